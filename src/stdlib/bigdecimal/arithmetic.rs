//! BigDecimal's operators, comparisons and rounding.

use std::cmp::Ordering;

use super::conversion::{operand, shortened, to_integer};
use super::decimal::{Bounded, Decimal, GROUP, Rounding};
use super::settings::{self, Trap};
use super::text::FLOAT_DIGITS;
use super::{BigDecimal, Precision, deliver, fitting, wrap};
use crate::builtins::numeric::{apply_coerced, compare_coerced};
use crate::runtime::{
    Array, Class, OrNil, Result, Sym, Value, Vm, convert_to_int, methods, raise, sym,
};

pub fn install(class: &Class) {
    class.define(methods! {
        "+" => |vm: &mut Vm, this: BigDecimal, other: Value| add(vm, this, other, Precision::ANY),
        "-" => |vm: &mut Vm, this: BigDecimal, other: Value| subtract(vm, this, other, Precision::ANY),
        "*" => |vm: &mut Vm, this: BigDecimal, other: Value| multiply(vm, this, other, Precision::ANY),
        "/" => |vm: &mut Vm, this: BigDecimal, other: Value| divide(vm, this, other, None),
        "add" => add,
        "sub" => subtract,
        "mult" => multiply,
        "quo" => divide,
        "div" => divide_to_precision,
        "%" | "modulo" => modulo,
        "divmod" => divmod,
        "remainder" => remainder,
        "sqrt" => square_root,
        "+@" => |_: &mut Vm, this: BigDecimal| this,
        "-@" => |vm: &mut Vm, this: BigDecimal| limit_and_deliver(vm, this.negated(), Precision::ANY),
        "abs" => |vm: &mut Vm, this: BigDecimal| limit_and_deliver(vm, this.with_sign(false), Precision::ANY),
        "<=>" => compare,
        "==" | "===" | "eql?" => is_equal,
        "<" => |vm: &mut Vm, this: BigDecimal, other: Value| relate(vm, this, sym!("<"), other, Ordering::is_lt),
        "<=" => |vm: &mut Vm, this: BigDecimal, other: Value| relate(vm, this, sym!("<="), other, Ordering::is_le),
        ">" => |vm: &mut Vm, this: BigDecimal, other: Value| relate(vm, this, sym!(">"), other, Ordering::is_gt),
        ">=" => |vm: &mut Vm, this: BigDecimal, other: Value| relate(vm, this, sym!(">="), other, Ordering::is_ge),
        "round" => round,
        "truncate" => |vm: &mut Vm, this: BigDecimal, places: Option<Value>| cut(vm, &this, places, Rounding::Down),
        "floor" => |vm: &mut Vm, this: BigDecimal, places: Option<Value>| cut(vm, &this, places, Rounding::Floor),
        "ceil" => |vm: &mut Vm, this: BigDecimal, places: Option<Value>| cut(vm, &this, places, Rounding::Ceiling),
        "fix" => |vm: &mut Vm, this: BigDecimal| deliver(vm, this.rounded(0, Rounding::Down)),
        "frac" => fraction,
    });
    class.define_private(methods! { "reciprocal" => reciprocal });
}

fn limit_and_deliver(vm: &mut Vm, mut number: Decimal, precision: Precision) -> Result<Value> {
    let count = precision.or_limit(vm);
    if count > 0 {
        number = number.limited(count, settings::rounding(vm));
    }
    deliver(vm, number)
}

/// Runs `body` on the operand as a decimal, or else leaves the operation to the operand's `coerce`.
#[inline]
fn with_operand(
    vm: &mut Vm,
    this: &BigDecimal,
    operator: Sym,
    other: &Value,
    body: impl FnOnce(&mut Vm, &Decimal) -> Result<Value>,
) -> Result<Value> {
    match operand(vm, this, other)? {
        Some(other) => body(vm, &other),
        None => apply_coerced(vm, this.value(), operator, other),
    }
}

/// The end of the four basic operations. They pass a NaN on in silence, and word their own complaints.
fn conclude(
    vm: &mut Vm,
    operands: [&Decimal; 2],
    result: Bounded<Decimal>,
    precision: Precision,
) -> Result<Value> {
    let result = fitting(vm, result)?;
    if result.is_finite() {
        if result.exponent() > settings::MAX_EXPONENT {
            settings::trap(vm, Trap::Infinity, "Exponent overflow")?;
        }
        return limit_and_deliver(vm, result, precision);
    }
    if result.is_infinite() {
        let sign = if result.is_negative { "-" } else { "" };
        let message = format!("Computation results to '{sign}Infinity'");
        settings::trap(vm, Trap::Infinity, &message)?;
    } else if !operands.iter().any(|operand| operand.is_nan()) {
        settings::trap(vm, Trap::NotANumber, "Computation results to 'NaN'")?;
    }
    Ok(wrap(vm, result))
}

fn add(vm: &mut Vm, this: BigDecimal, other: Value, precision: Precision) -> Result<Value> {
    with_operand(vm, &this, sym!("+"), &other, |vm, other| {
        let sum = this.sum_within(other, precision.or_limit(vm));
        conclude(vm, [&this, other], sum, precision)
    })
}

fn subtract(vm: &mut Vm, this: BigDecimal, other: Value, precision: Precision) -> Result<Value> {
    with_operand(vm, &this, sym!("-"), &other, |vm, other| {
        let difference = this.sum_within(&other.negated(), precision.or_limit(vm));
        conclude(vm, [&this, other], difference, precision)
    })
}

fn multiply(vm: &mut Vm, this: BigDecimal, other: Value, precision: Precision) -> Result<Value> {
    with_operand(vm, &this, sym!("*"), &other, |vm, other| {
        conclude(vm, [&this, other], this.product(other), precision)
    })
}

/// The quotient to `count` significant digits. With no count it has as many as Ruby gives: twice
/// those of the longer operand and at least 32, in whole groups.
pub fn quotient(
    vm: &mut Vm,
    dividend: &Decimal,
    divisor: &Decimal,
    count: i64,
) -> Bounded<Decimal> {
    let rounding = settings::rounding(vm);
    if count == 0 {
        let longest = dividend.precision().max(divisor.precision());
        let groups = (2 * longest.max(FLOAT_DIGITS) + GROUP - 1) / GROUP;
        let places = (groups - dividend.top_group() + divisor.top_group()) * GROUP;
        // Ruby looks only at the next digit here, so 0.555... is a tie.
        let cut = dividend.quotient(divisor, places + 1, Rounding::Down)?;
        return Ok(cut.rounded(places, rounding));
    }
    // The quotient's exponent is the difference of the two, or one more if the dividend's digits
    // read as the larger fraction.
    let as_fraction = |number: &Decimal| Decimal {
        power: -number.length,
        ..number.with_sign(false)
    };
    let is_larger = as_fraction(dividend).compare(&as_fraction(divisor)) != Some(Ordering::Less);
    let exponent = dividend.exponent() - divisor.exponent() + i64::from(is_larger);
    dividend.quotient(divisor, count - exponent, rounding)
}

fn divide(
    vm: &mut Vm,
    this: BigDecimal,
    other: Value,
    precision: Option<Precision>,
) -> Result<Value> {
    let precision = precision.unwrap_or(Precision::ANY);
    let other = shortened(vm, other, precision)?;
    with_operand(vm, &this, sym!("/"), &other, |vm, other| {
        let count = precision.or_limit(vm);
        let result = quotient(vm, &this, other, count);
        if other.is_zero() && this.is_finite() && !this.is_zero() {
            settings::trap(vm, Trap::ZeroDivide, "Divide by zero")?;
            let infinity = fitting(vm, result)?;
            return deliver(vm, infinity);
        }
        conclude(vm, [&this, other], result, precision)
    })
}

/// One over the number, cut off after so many groups below those that the number has.
fn reciprocal(vm: &mut Vm, this: BigDecimal, groups: Precision) -> Result<Value> {
    let places = (this.top_group() + groups.0) * GROUP;
    let result = Decimal::of_integer(1.into()).quotient(&this, places, Rounding::Down);
    let result = fitting(vm, result)?;
    limit_and_deliver(vm, result, Precision::ANY)
}

/// `div`, which gives an Integer when it has no precision.
fn divide_to_precision(
    vm: &mut Vm,
    this: BigDecimal,
    other: Value,
    OrNil(precision): OrNil<Precision>,
) -> Result<Value> {
    if precision.is_some() {
        return divide(vm, this, other, precision);
    }
    with_operand(vm, &this, sym!("div"), &other, |vm, other| {
        let (whole, _) = floored_division(vm, &this, other)?;
        to_integer(vm, &whole)
    })
}

fn floored_division(vm: &mut Vm, this: &Decimal, other: &Decimal) -> Result<(Decimal, Decimal)> {
    let is_opposed = this.is_negative != other.is_negative;
    if this.is_nan() || other.is_nan() || (this.is_infinite() && other.is_infinite()) {
        Ok((Decimal::NAN, Decimal::NAN))
    } else if other.is_zero() {
        raise!(vm, ZeroDivisionError, "divided by 0")
    } else if this.is_infinite() {
        Ok((Decimal::infinity(is_opposed), Decimal::NAN))
    } else if this.is_zero() {
        Ok((Decimal::zero(false), Decimal::zero(false)))
    } else if other.is_infinite() {
        Ok((Decimal::zero(false), this.clone()))
    } else {
        fitting(vm, this.divided_with_rest(other, Rounding::Floor))
    }
}

fn modulo(vm: &mut Vm, this: BigDecimal, other: Value) -> Result<Value> {
    with_operand(vm, &this, sym!("%"), &other, |vm, other| {
        let (_, rest) = floored_division(vm, &this, other)?;
        limit_and_deliver(vm, rest, Precision::ANY)
    })
}

fn divmod(vm: &mut Vm, this: BigDecimal, other: Value) -> Result<Value> {
    with_operand(vm, &this, sym!("divmod"), &other, |vm, other| {
        let (whole, rest) = floored_division(vm, &this, other)?;
        Ok(Array::pair(deliver(vm, whole)?, deliver(vm, rest)?).into())
    })
}

fn remainder(vm: &mut Vm, this: BigDecimal, other: Value) -> Result<Value> {
    with_operand(vm, &this, sym!("remainder"), &other, |vm, other| {
        if !this.is_finite() || other.is_nan() || other.is_zero() {
            return deliver(vm, Decimal::NAN);
        }
        if other.is_infinite() {
            return Ok(this.to_value());
        }
        let (_, rest) = fitting(vm, this.divided_with_rest(other, Rounding::Down))?;
        deliver(vm, rest.with_sign(this.is_negative && !this.is_zero()))
    })
}

fn square_root(vm: &mut Vm, this: BigDecimal, Precision(count): Precision) -> Result<Value> {
    if this.is_nan() {
        raise!(vm, FloatDomainError, "sqrt of 'NaN'(Not a Number)");
    }
    if this.is_negative && !this.is_zero() {
        raise!(vm, FloatDomainError, "sqrt of negative value");
    }
    if this.is_zero() || this.is_infinite() {
        return deliver(vm, Decimal::clone(&this));
    }
    let root = this.square_root(count + this.length + FLOAT_DIGITS);
    let root = fitting(vm, root)?;
    limit_and_deliver(vm, root, Precision::ANY)
}

fn compare(vm: &mut Vm, this: BigDecimal, other: Value) -> Result<Value> {
    match operand(vm, &this, &other)? {
        Some(other) => Ok(this.compare(&other).map(|order| order as i64).into()),
        None => compare_coerced(vm, this.value(), sym!("<=>"), &other),
    }
}

fn is_equal(vm: &mut Vm, this: BigDecimal, other: Value) -> Result<bool> {
    match operand(vm, &this, &other)? {
        Some(other) => Ok(this.compare(&other) == Some(Ordering::Equal)),
        None => Ok(compare_coerced(vm, this.value(), sym!("=="), &other)?.is_truthy()),
    }
}

fn relate(
    vm: &mut Vm,
    this: BigDecimal,
    operator: Sym,
    other: Value,
    holds: fn(Ordering) -> bool,
) -> Result<Value> {
    match operand(vm, &this, &other)? {
        Some(other) => Ok(this.compare(&other).is_some_and(holds).into()),
        None => compare_coerced(vm, this.value(), operator, &other)?
            .non_nil()
            .ok_or_else(|| vm.comparison_error(this.value(), &other)),
    }
}

/// Gives an Integer only when no mode is named and no places are kept.
fn round(
    vm: &mut Vm,
    this: BigDecimal,
    places: Option<Value>,
    mode: Option<Value>,
) -> Result<Value> {
    let (places, mode) = match places {
        Some(options) if mode.is_none() && options.as_hash().is_some() => (0, Some(options)),
        Some(places) => (convert_to_int(vm, &places)?, mode),
        None => (0, None),
    };
    let rounding = match &mode {
        Some(mode) => settings::rounding_named(vm, mode)?,
        None => settings::rounding(vm),
    };
    let result = this.rounded(places.into(), rounding);
    if mode.is_none() && places < 1 {
        return to_integer(vm, &result);
    }
    deliver(vm, result)
}

/// `truncate`, `floor` and `ceil`, which give an Integer when they have no argument.
fn cut(vm: &mut Vm, this: &Decimal, places: Option<Value>, rounding: Rounding) -> Result<Value> {
    let Some(places) = places else {
        return to_integer(vm, &this.rounded(0, rounding));
    };
    let places = convert_to_int(vm, &places)?;
    deliver(vm, this.rounded(places.into(), rounding))
}

fn fraction(vm: &mut Vm, this: BigDecimal) -> Result<Value> {
    if !this.is_finite() {
        return deliver(vm, Decimal::clone(&this));
    }
    let rest = fitting(vm, this.sum(&this.rounded(0, Rounding::Down).negated()))?;
    deliver(vm, rest.with_sign(this.is_negative))
}
