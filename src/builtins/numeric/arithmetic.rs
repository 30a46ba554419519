//! Adding, multiplying and dividing Integers and Floats.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::coerce::{Operands, apply_coerced, operands};
use super::power::check_bits;
use super::ratio::quotient_to_f64;
use super::{float_to_integer, generic, is_numeric};
use crate::runtime::{Array, Core, Result, Unpacked, Unwind, Value, Vm, methods, sym};

pub fn install() {
    for class in [Core::Integer, Core::Float] {
        class.get().define(methods! {
            "+" => add,
            "-" => subtract,
            "*" => multiply,
            "/" => divide,
            "%" | "modulo" => modulo,
            "divmod" => divmod,
                        "-@" => negate,
        });
    }
    Core::Float
        .get()
        .define(methods! { "fdiv" | "quo" => fdiv });
    Core::Integer.get().define(methods! {
        "div" => div,
    "fdiv" => fdiv,
        "ceildiv" => ceildiv,
        "remainder" => remainder,
    });
}

#[cold]
pub fn zero_division(vm: &mut Vm) -> Unwind {
    vm.error(Core::ZeroDivisionError, "divided by 0")
}

pub fn add(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    Ok(match operands(&this, &other) {
        Operands::Small(left, right) => (left + right).into(),
        Operands::Big(left, right) => (&*left + &*right).into(),
        Operands::Floats(left, right) => (left + right).into(),
        Operands::Foreign => apply_coerced(vm, &this, sym!("+"), &other)?,
    })
}

pub fn subtract(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    Ok(match operands(&this, &other) {
        Operands::Small(left, right) => (left - right).into(),
        Operands::Big(left, right) => (&*left - &*right).into(),
        Operands::Floats(left, right) => (left - right).into(),
        Operands::Foreign => apply_coerced(vm, &this, sym!("-"), &other)?,
    })
}

fn multiply(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    Ok(match operands(&this, &other) {
        Operands::Small(left, right) => (i128::from(left) * i128::from(right)).into(),
        Operands::Big(left, right) => {
            check_bits(
                vm,
                left.bits() + right.bits(),
                Core::RangeError,
                "product is too large",
            )?;
            (&*left * &*right).into()
        }
        Operands::Floats(left, right) => (left * right).into(),
        Operands::Foreign => apply_coerced(vm, &this, sym!("*"), &other)?,
    })
}

fn divide(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    Ok(match operands(&this, &other) {
        Operands::Small(_, 0) => return Err(zero_division(vm)),
        Operands::Small(left, right) => Integer::div_floor(&left, &right).into(),
        Operands::Big(_, right) if right.is_zero() => return Err(zero_division(vm)),
        Operands::Big(left, right) => left.div_floor(&right).into(),
        Operands::Floats(left, right) => (left / right).into(),
        Operands::Foreign => apply_coerced(vm, &this, sym!("/"), &other)?,
    })
}

fn div(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    match operands(&this, &other) {
        Operands::Floats(_, 0.0) => Err(zero_division(vm)),
        Operands::Floats(left, right) => float_to_integer(vm, (left / right).floor()),
        Operands::Foreign => apply_coerced(vm, &this, sym!("div"), &other),
        _ => divide(vm, this, other),
    }
}

fn ceildiv(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    let opposite = subtract(vm, Value::int(0), other)?;
    let quotient = div(vm, this, opposite)?;
    vm.send(&quotient, sym!("-@"), &[])
}

/// The remainder that has the sign of the divisor.
fn float_modulo(left: f64, right: f64) -> f64 {
    let rest = left % right;
    if rest != 0.0 && (rest < 0.0) != (right < 0.0) {
        rest + right
    } else {
        rest
    }
}

fn modulo(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    Ok(match operands(&this, &other) {
        Operands::Small(_, 0) | Operands::Floats(_, 0.0) => return Err(zero_division(vm)),
        Operands::Small(left, right) => left.mod_floor(&right).into(),
        Operands::Big(_, right) if right.is_zero() => return Err(zero_division(vm)),
        Operands::Big(left, right) => left.mod_floor(&right).into(),
        Operands::Floats(left, right) => float_modulo(left, right).into(),
        Operands::Foreign => apply_coerced(vm, &this, sym!("%"), &other)?,
    })
}

fn divmod(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    let pair = match operands(&this, &other) {
        Operands::Small(_, 0) | Operands::Floats(_, 0.0) => return Err(zero_division(vm)),
        Operands::Small(left, right) => {
            let (quotient, rest) = left.div_mod_floor(&right);
            Array::pair(quotient, rest)
        }
        Operands::Big(_, right) if right.is_zero() => return Err(zero_division(vm)),
        Operands::Big(left, right) => {
            let (quotient, rest) = left.div_mod_floor(&right);
            Array::pair(quotient, rest)
        }
        Operands::Floats(left, right) => {
            let (truncated, rest) = (left % right, float_modulo(left, right));
            let quotient = if left.is_infinite() && right.is_finite() {
                left
            } else {
                ((left - truncated) / right).round() - f64::from(u8::from(rest != truncated))
            };
            Array::pair(float_to_integer(vm, quotient)?, rest)
        }
        Operands::Foreign => return apply_coerced(vm, &this, sym!("divmod"), &other),
    };
    Ok(pair.into())
}

fn remainder(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    match operands(&this, &other) {
        Operands::Small(_, 0) => Err(zero_division(vm)),
        Operands::Small(left, right) => Ok((left % right).into()),
        Operands::Big(_, right) if right.is_zero() => Err(zero_division(vm)),
        Operands::Big(left, right) => Ok((&*left % &*right).into()),
        _ if this.as_big().is_some() && !is_numeric(&other) => {
            apply_coerced(vm, &this, sym!("remainder"), &other)
        }
        _ => generic::remainder(vm, this, other),
    }
}

fn fdiv(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    let is_exact = |number: i64| number.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS;
    Ok(match operands(&this, &other) {
        Operands::Small(left, right) if is_exact(left) && is_exact(right) => {
            (left as f64 / right as f64).into()
        }
        Operands::Small(left, right) => quotient_to_f64(&left.into(), &right.into()).into(),
        Operands::Big(left, right) => quotient_to_f64(&left, &right).into(),
        Operands::Floats(left, right) => (left / right).into(),
        Operands::Foreign if this.is_integer() => {
            let quotient = apply_coerced(vm, &this, sym!("fdiv"), &other)?;
            vm.convert_to_f64(&quotient)?.into()
        }
        Operands::Foreign => apply_coerced(vm, &this, sym!("/"), &other)?,
    })
}

pub fn negate(_: &mut Vm, this: Value) -> Value {
    match this.unpack() {
        Unpacked::Int(number) => (-number).into(),
        Unpacked::Big(big) => Value::from(BigInt::zero() - &big.0),
        Unpacked::Float(number) => (-number).into(),
        _ => this,
    }
}
