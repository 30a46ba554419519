//! Float's constants, predicates, conversions and text.

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::{generic, to_float};
use crate::runtime::{Array, Core, Result, Str, Unwind, Value, Vm, methods};

pub fn install() {
    let float = Core::Float.get();
    float.define(methods! {
        "to_s" | "inspect" => to_s,
        "to_i" | "to_int" => float_to_integer,
        "to_f" => generic::itself,
        "coerce" => coerce,
        "eql?" => is_eql,
        "hash" => hash,
        "abs" | "magnitude" => |_: &mut Vm, this: f64| this.abs(),
        "zero?" => |_: &mut Vm, this: f64| this == 0.0,
        "positive?" => |_: &mut Vm, this: f64| this > 0.0,
        "negative?" => |_: &mut Vm, this: f64| this < 0.0,
        "nan?" => |_: &mut Vm, this: f64| this.is_nan(),
        "finite?" => |_: &mut Vm, this: f64| this.is_finite(),
        "infinite?" => |_: &mut Vm, this: f64| this.is_infinite().then(|| this.signum() as i64),
        "next_float" => |_: &mut Vm, this: f64| this.next_up(),
        "prev_float" => |_: &mut Vm, this: f64| this.next_down(),
    });
    float.constant("INFINITY", f64::INFINITY);
    float.constant("NAN", f64::NAN);
    float.constant("EPSILON", f64::EPSILON);
    float.constant("MAX", f64::MAX);
    float.constant("MIN", f64::MIN_POSITIVE);
    float.constant("DIG", f64::DIGITS);
    float.constant("MANT_DIG", f64::MANTISSA_DIGITS);
    float.constant("RADIX", f64::RADIX);
    float.constant("MAX_EXP", f64::MAX_EXP);
    float.constant("MIN_EXP", f64::MIN_EXP);
    float.constant("MAX_10_EXP", f64::MAX_10_EXP);
    float.constant("MIN_10_EXP", f64::MIN_10_EXP);
}

/// `Float#to_s`.
pub fn float_to_s(number: f64) -> String {
    if number.is_nan() {
        return "NaN".into();
    }
    if number.is_infinite() {
        return if number > 0.0 {
            "Infinity"
        } else {
            "-Infinity"
        }
        .into();
    }
    if number == 0.0
        || (1e-4..1e15).contains(&number.abs())
        || number.abs() > 1.0 && number.fract() != 0.0
    {
        return ryu::Buffer::new().format_finite(number).into();
    }
    let scientific = format!("{number:e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    let point = if mantissa.contains('.') { "" } else { ".0" };
    format!(
        "{mantissa}{point}e{:+03}",
        exponent.parse::<i32>().unwrap_or_default()
    )
}

/// `Float#to_i`.
#[inline]
pub fn float_to_integer(vm: &mut Vm, number: f64) -> Result<Value> {
    if number.abs() < 9e18 {
        return Ok(Value::int(number as i64));
    }
    BigInt::from_f64(number)
        .map(Value::from)
        .ok_or_else(|| not_finite(vm, number))
}

pub fn not_finite(vm: &mut Vm, number: f64) -> Unwind {
    vm.error(Core::FloatDomainError, float_to_s(number))
}

fn to_s(_: &mut Vm, this: f64) -> Str {
    Str::ascii(&float_to_s(this))
}

fn coerce(vm: &mut Vm, this: Value, other: Value) -> Result<Array> {
    Ok(Array::pair(to_float(vm, &other)?, this))
}

fn is_eql(_: &mut Vm, this: f64, other: Value) -> bool {
    other.as_float() == Some(this)
}

fn hash(vm: &mut Vm, this: f64) -> i64 {
    // Adding zero turns -0.0 into 0.0, to which it is `eql?`.
    vm.builtin_hash_code(&Value::float(this + 0.0))
}
