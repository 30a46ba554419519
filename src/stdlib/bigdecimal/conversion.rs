//! Making a BigDecimal of other values, and other values of it.

use std::borrow::Cow;

use super::decimal::{Category, Decimal};
use super::settings::{self, Trap};
use super::text::{self, FLOAT_DIGITS, Style};
use super::{BigDecimal, Precision, arithmetic, deliver, fitting, wrap};
use crate::builtins::numeric::{Ratio, coercion_error};
use crate::runtime::{
    Array, Class, Core, FromValue, Keywords, OrNil, Result, Str, Value, Vm, boolean_option,
    methods, raise, refuse, sym,
};

pub fn install(class: &Class) {
    Core::Kernel
        .get()
        .define_module_functions(methods! { "BigDecimal" => big_decimal });
    class.define_singleton(methods! { "interpret_loosely" => interpret_loosely });
    class.define(methods! {
        "coerce" => coerce,
        "to_i" | "to_int" => |vm: &mut Vm, this: BigDecimal| to_integer(vm, &this),
        "to_f" => to_float,
        "to_r" => to_rational,
        "to_s" => to_s,
        "inspect" => |vm: &mut Vm, this: BigDecimal| to_s(vm, this, OrNil(None)),
    });
}

/// The zeros, the infinities and NaN that come of floats, which are each one object.
#[derive(Default)]
struct SpecialFloats(Vec<BigDecimal>);

fn of_ratio(vm: &mut Vm, ratio: Ratio, count: i64) -> Result<Decimal> {
    let [top, bottom] = [ratio.numerator, ratio.denominator].map(Decimal::of_integer);
    let quotient = arithmetic::quotient(vm, &top, &bottom, count);
    fitting(vm, quotient)
}

/// The other side of an operation, if it is a real number of the core. A Rational gets as many
/// digits as `this` has room for.
#[inline]
pub fn operand<'a>(
    vm: &mut Vm,
    this: &Decimal,
    other: &'a Value,
) -> Result<Option<Cow<'a, Decimal>>> {
    if let Some(other) = other.cast::<Decimal>() {
        return Ok(Some(Cow::Borrowed(&**other)));
    }
    Ok(Some(Cow::Owned(if let Some(integer) = other.to_big() {
        Decimal::of_integer(integer)
    } else if let Some(float) = other.as_float() {
        text::of_float(float, 0)
    } else if let Some(ratio) = Ratio::of_value(other) {
        of_ratio(vm, ratio, this.grouped_length())?
    } else {
        return Ok(None);
    })))
}

/// A Float or a Rational as a divisor, which has only as many digits as the quotient is to have.
pub fn shortened(vm: &mut Vm, divisor: Value, Precision(count): Precision) -> Result<Value> {
    let number = if count == 0 || divisor.is_integer() {
        return Ok(divisor);
    } else if let Some(float) = divisor.as_float().filter(|_| count <= FLOAT_DIGITS) {
        text::of_float(float, count)
    } else if let Some(ratio) = Ratio::of_value(&divisor) {
        of_ratio(vm, ratio, count)?
    } else {
        return Ok(divisor);
    };
    Ok(wrap(vm, number))
}

fn coerce(vm: &mut Vm, this: BigDecimal, other: Value) -> Result<Array> {
    match operand(vm, &this, &other)? {
        Some(Cow::Borrowed(_)) => Ok(Array::pair(other.clone(), this)),
        Some(Cow::Owned(number)) => Ok(Array::pair(wrap(vm, number), this)),
        None => Err(coercion_error(vm, this.value(), &other)),
    }
}

fn big_decimal(
    vm: &mut Vm,
    _: Value,
    value: Value,
    precision: Option<Value>,
    keywords: Keywords,
) -> Result<Value> {
    let [raises] = keywords.only(vm, ["exception"])?;
    let raises = raises.map_or(Ok(true), |raises| boolean_option(vm, "exception", &raises))?;
    let result = precision
        .map(|precision| Precision::from_value(vm, &precision))
        .transpose()
        .and_then(|precision| convert(vm, &value, precision));
    if raises {
        return result;
    }
    let result = vm
        .rescue(result, Core::ArgumentError)
        .map(Result::unwrap_or_default);
    Ok(vm.rescue(result, Core::TypeError)?.unwrap_or_default())
}

fn convert(vm: &mut Vm, value: &Value, precision: Option<Precision>) -> Result<Value> {
    let number = if let Some(string) = value.as_str() {
        parse(vm, string)?
    } else if let Some(number) = value.cast::<Decimal>() {
        if precision.is_none() && number.is_finite() {
            return Ok(value.clone());
        }
        Decimal::clone(number)
    } else if let Some(integer) = value.to_big() {
        Decimal::of_integer(integer)
    } else if let Some(float) = value.as_float() {
        return convert_float(vm, float, precision);
    } else if let Some(ratio) = Ratio::of_value(value) {
        let Some(precision) = precision else {
            raise!(vm, ArgumentError, "can't omit precision for a Rational.");
        };
        let count = precision.or_limit(vm);
        of_ratio(vm, ratio, count)?
    } else if value.class_name() == "Complex" {
        let imaginary = vm.send(value, sym!("imaginary"), &[])?;
        if !vm.equal(&imaginary, &Value::int(0))? {
            let message = "Unable to make a BigDecimal from non-zero imaginary number";
            return Err(vm.error(Core::ArgumentError, message));
        }
        let real = vm.send(value, sym!("real"), &[])?;
        return convert(vm, &real, precision);
    } else if let Some(string) = vm.try_to_str(value)? {
        parse(vm, &string)?
    } else {
        let label = value.type_label();
        refuse!(vm, value, "can't convert {label} into BigDecimal");
    };
    deliver(vm, number)
}

fn convert_float(vm: &mut Vm, float: f64, precision: Option<Precision>) -> Result<Value> {
    if float == 0.0 || !float.is_finite() {
        let number = settings::admit(vm, text::of_float(float, 0))?;
        let mut known = vm.state::<SpecialFloats>().0.iter();
        if let Some(known) = known.find(|known| ***known == number) {
            return Ok(known.to_value());
        }
        let made = wrap(vm, number);
        vm.state::<SpecialFloats>().0.extend(made.cast().cloned());
        return Ok(made);
    }
    match precision {
        None => raise!(vm, ArgumentError, "can't omit precision for a Float."),
        Some(Precision(count @ ..=FLOAT_DIGITS)) => Ok(wrap(vm, text::of_float(float, count))),
        Some(_) => raise!(vm, ArgumentError, "precision too large."),
    }
}

fn read(vm: &mut Vm, string: &Str) -> Result<(Decimal, bool)> {
    if string.bytes(vm).contains(&0) {
        raise!(vm, ArgumentError, "string contains null byte");
    }
    let (number, is_whole_text) = text::parse(string.bytes(vm));
    // Text that is too small is zero, whatever the exception modes say.
    if number.exponent() < -settings::MAX_EXPONENT {
        return Ok((Decimal::zero(number.is_negative), is_whole_text));
    }
    Ok((number, is_whole_text))
}

fn parse(vm: &mut Vm, string: &Str) -> Result<Decimal> {
    let (number, is_whole_text) = read(vm, string)?;
    if !is_whole_text {
        let text = string.to_text(vm);
        raise!(
            vm,
            ArgumentError,
            "invalid value for BigDecimal(): \"{text}\""
        );
    }
    Ok(number)
}

fn interpret_loosely(vm: &mut Vm, _: Value, string: Str) -> Result<Value> {
    let (number, _) = read(vm, &string)?;
    deliver(vm, number)
}

fn check_finite(vm: &mut Vm, number: &Decimal) -> Result<()> {
    if !number.is_finite() {
        return Err(vm.error(Core::FloatDomainError, settings::complaint(number)));
    }
    Ok(())
}

pub fn to_integer(vm: &mut Vm, number: &Decimal) -> Result<Value> {
    check_finite(vm, number)?;
    match number.to_integer() {
        Ok(integer) => Ok(integer.into()),
        Err(_) => raise!(vm, FloatDomainError, "Infinity"),
    }
}

fn to_rational(vm: &mut Vm, this: BigDecimal) -> Result<Value> {
    check_finite(vm, &this)?;
    let (numerator, denominator) = fitting(vm, this.to_fraction())?;
    Ok(Ratio::new(numerator, denominator).to_rational(vm))
}

fn to_float(vm: &mut Vm, this: BigDecimal) -> Result<f64> {
    let float = text::to_float(&this);
    if this.category == Category::Finite && (float == 0.0 || float.is_infinite()) {
        let kind = if float == 0.0 {
            Trap::Underflow
        } else {
            Trap::Infinity
        };
        settings::trap(vm, kind, "BigDecimal to Float conversion")?;
    }
    Ok(float)
}

fn to_s(vm: &mut Vm, this: BigDecimal, OrNil(format): OrNil<Value>) -> Result<Str> {
    let mut style = Style::default();
    if let Some(format) = format {
        if let Some(format) = format.as_str() {
            style = Style::parse(format.bytes(vm));
        } else if let group @ 1.. = vm.convert_to_i64(&format)? {
            style.group = group as usize;
        } else {
            raise!(vm, ArgumentError, "argument must be positive");
        }
    }
    Ok(Str::ascii(&fitting(vm, style.write(&this))?))
}
