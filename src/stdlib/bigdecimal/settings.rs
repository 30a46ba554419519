//! The rounding mode, the limit on digits and the exception modes. Each fiber has its own, in the
//! locals that `ruby/bigdecimal.rb` sets.

use super::decimal::{Category, Decimal, Rounding};
use crate::runtime::{Result, Sym, Value, Vm, raise, sym};
use crate::scheduler::fiber;

/// The bits of `BigDecimal::EXCEPTION_INFINITY` and its kin.
#[derive(Clone, Copy)]
pub enum Trap {
    Infinity = 1,
    NotANumber = 2,
    Underflow = 4,
    ZeroDivide = 16,
}

/// A number with an exponent beyond this is an infinity or a zero.
pub const MAX_EXPONENT: i64 = 1_000_000_000_000_000_000;

/// In the order of `BigDecimal::ROUND_UP`, which is 1, and its kin.
const ROUNDINGS: [Rounding; 7] = [
    Rounding::Up,
    Rounding::Down,
    Rounding::HalfUp,
    Rounding::HalfDown,
    Rounding::Ceiling,
    Rounding::Floor,
    Rounding::HalfEven,
];

fn setting(vm: &mut Vm, key: Sym) -> Option<i64> {
    let locals = fiber::current(vm).locals.borrow();
    locals.as_ref()?.get_symbol(key)?.as_int()
}

fn rounding_numbered(number: i64) -> Option<Rounding> {
    ROUNDINGS
        .get(usize::try_from(number).ok()?.checked_sub(1)?)
        .copied()
}

pub fn rounding(vm: &mut Vm) -> Rounding {
    setting(vm, sym!("BigDecimal.rounding_mode"))
        .and_then(rounding_numbered)
        .unwrap_or(Rounding::HalfUp)
}

/// How many digits results are rounded to. Zero is no limit.
pub fn limit(vm: &mut Vm) -> i64 {
    setting(vm, sym!("BigDecimal.precision_limit"))
        .map_or(0, |limit| limit.clamp(0, i32::MAX.into()))
}

/// Raises if the program has asked to hear of this kind of result.
pub fn trap(vm: &mut Vm, kind: Trap, message: &str) -> Result<()> {
    if setting(vm, sym!("BigDecimal.exception_mode")).unwrap_or(0) & kind as i64 != 0 {
        raise!(vm, FloatDomainError, "{message}");
    }
    Ok(())
}

/// How Ruby complains of an infinity or NaN that it is given or asked to convert.
pub fn complaint(number: &Decimal) -> &'static str {
    match (number.is_nan(), number.is_negative) {
        (true, _) => "Computation results in 'NaN' (Not a Number)",
        (false, true) => "Computation results in '-Infinity'",
        (false, false) => "Computation results in 'Infinity'",
    }
}

/// Brings a result into range, and raises for one that an exception mode forbids.
#[inline]
pub fn admit(vm: &mut Vm, number: Decimal) -> Result<Decimal> {
    match number.category {
        Category::Infinite => trap(vm, Trap::Infinity, complaint(&number))?,
        Category::NotANumber => trap(vm, Trap::NotANumber, complaint(&number))?,
        _ if number.exponent() > MAX_EXPONENT => {
            trap(vm, Trap::Infinity, "exponent overflow")?;
            return Ok(Decimal::infinity(number.is_negative));
        }
        _ if number.exponent() < -MAX_EXPONENT => {
            trap(vm, Trap::Underflow, "exponent underflow")?;
            return Ok(Decimal::zero(number.is_negative));
        }
        _ => {}
    }
    Ok(number)
}

/// The mode that a constant, a Symbol or `{half: :even}` names.
pub fn rounding_named(vm: &mut Vm, name: &Value) -> Result<Rounding> {
    if let Some(options) = name.as_hash() {
        let Some(half) = options.get_symbol(sym!("half")).and_then(Value::non_nil) else {
            return Ok(rounding(vm));
        };
        let half = vm.to_s(&half)?.to_text(vm);
        return Ok(match &*half.to_ascii_lowercase() {
            "up" => Rounding::HalfUp,
            "down" => Rounding::HalfDown,
            "even" => Rounding::HalfEven,
            _ => raise!(vm, ArgumentError, "invalid rounding mode ({half})"),
        });
    }
    let known = match name.as_sym().map(Sym::bytes) {
        Some(b"up") => Some(Rounding::Up),
        Some(b"down" | b"truncate") => Some(Rounding::Down),
        Some(b"half_up" | b"default") => Some(Rounding::HalfUp),
        Some(b"half_down") => Some(Rounding::HalfDown),
        Some(b"half_even" | b"banker") => Some(Rounding::HalfEven),
        Some(b"ceiling" | b"ceil") => Some(Rounding::Ceiling),
        Some(b"floor") => Some(Rounding::Floor),
        Some(_) => None,
        None => rounding_numbered(vm.convert_to_i64(name)?),
    };
    match known {
        Some(rounding) => Ok(rounding),
        None => raise!(vm, ArgumentError, "invalid rounding mode"),
    }
}

/// The constant for a mode, however it is named.
pub fn rounding_number(vm: &mut Vm, _: Value, name: Value) -> Result<usize> {
    let rounding = rounding_named(vm, &name)?;
    Ok(ROUNDINGS
        .iter()
        .take_while(|other| **other != rounding)
        .count()
        + 1)
}
