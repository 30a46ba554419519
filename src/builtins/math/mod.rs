//! Math.

use std::f64::consts::{E, LN_2, LOG10_2, PI};

use num_traits::{Signed, ToPrimitive};

use crate::runtime::{Array, Core, Result, Value, Vm, methods, raise};

pub fn install(_vm: &mut Vm) {
    let math = Core::Math.get();
    math.constant("PI", PI);
    math.constant("E", E);
    math.define_class("DomainError", Core::ArgumentError.get());
    math.define_module_functions(methods! {
        "sqrt" => sqrt,
        "cbrt" => |_: &mut Vm, _: Value, x: f64| libm::cbrt(x),
        "exp" => |_: &mut Vm, _: Value, x: f64| x.exp(),
        "log" => log,
        "log2" => |vm: &mut Vm, _: Value, x: Value| scaled(vm, &x, "log2").map(|(x, bits)| x.log2() + bits),
        "log10" => log10,
        "sin" => |_: &mut Vm, _: Value, x: f64| x.sin(),
        "cos" => |_: &mut Vm, _: Value, x: f64| x.cos(),
        "tan" => |_: &mut Vm, _: Value, x: f64| x.tan(),
        "asin" => |vm: &mut Vm, _: Value, x: f64| refuse(vm, x.abs() > 1.0, "asin").map(|()| x.asin()),
        "acos" => |vm: &mut Vm, _: Value, x: f64| refuse(vm, x.abs() > 1.0, "acos").map(|()| x.acos()),
        "atan" => |_: &mut Vm, _: Value, x: f64| x.atan(),
        "atan2" => |_: &mut Vm, _: Value, y: f64, x: f64| y.atan2(x),
        "sinh" => |_: &mut Vm, _: Value, x: f64| x.sinh(),
        "cosh" => |_: &mut Vm, _: Value, x: f64| x.cosh(),
        "tanh" => |_: &mut Vm, _: Value, x: f64| x.tanh(),
        "asinh" => |_: &mut Vm, _: Value, x: f64| libm::asinh(x),
        "acosh" => |vm: &mut Vm, _: Value, x: f64| refuse(vm, x < 1.0, "acosh").map(|()| libm::acosh(x)),
        "atanh" => |vm: &mut Vm, _: Value, x: f64| refuse(vm, x.abs() > 1.0, "atanh").map(|()| libm::atanh(x)),
        "hypot" => |_: &mut Vm, _: Value, x: f64, y: f64| x.hypot(y),
        "erf" => |_: &mut Vm, _: Value, x: f64| libm::erf(x),
        "erfc" => |_: &mut Vm, _: Value, x: f64| libm::erfc(x),
        "gamma" => gamma,
        "lgamma" => lgamma,
        "frexp" => frexp,
        "ldexp" => ldexp,
    });
}

#[inline]
fn refuse(vm: &mut Vm, is_outside: bool, function: &str) -> Result<()> {
    if is_outside {
        return Err(vm.error_at(
            "Math::DomainError",
            format!("Numerical argument is out of domain - {function}"),
        ));
    }
    Ok(())
}

fn sqrt(vm: &mut Vm, _: Value, x: f64) -> Result<f64> {
    refuse(vm, x < 0.0, "sqrt")?;
    Ok(x.abs().sqrt())
}

/// The argument of a logarithm, and how many times it had to be halved to fit a Float.
fn scaled(vm: &mut Vm, value: &Value, function: &str) -> Result<(f64, f64)> {
    if let Some(big) = value
        .as_big()
        .filter(|big| big.is_positive() && big.bits() >= f64::MAX_EXP as u64)
    {
        let halvings = big.bits() - u64::from(f64::MANTISSA_DIGITS);
        return Ok((
            (big >> halvings).to_f64().unwrap_or(f64::NAN),
            halvings as f64,
        ));
    }
    let x = vm.convert_to_f64(value)?;
    refuse(vm, x < 0.0, function)?;
    Ok((x, 0.0))
}

fn log(vm: &mut Vm, _: Value, x: Value, base: Option<Value>) -> Result<f64> {
    let mut natural =
        |value: &Value| scaled(vm, value, "log").map(|(x, bits)| x.ln() + bits * LN_2);
    Ok(natural(&x)? / base.as_ref().map_or(Ok(1.0), natural)?)
}

fn log10(vm: &mut Vm, _: Value, x: Value) -> Result<f64> {
    scaled(vm, &x, "log10").map(|(x, bits)| x.log10() + bits * LOG10_2)
}

fn gamma(vm: &mut Vm, _: Value, x: f64) -> Result<f64> {
    let is_whole = x == x.floor();
    refuse(vm, is_whole && x < 0.0, "gamma")?;
    // These factorials are exact as Floats.
    if is_whole && (1.0..=23.0).contains(&x) {
        return Ok((1..x as u32).map(f64::from).product());
    }
    Ok(libm::tgamma(x))
}

fn lgamma(vm: &mut Vm, _: Value, x: f64) -> Result<Array> {
    refuse(vm, x == f64::NEG_INFINITY, "lgamma")?;
    let (logarithm, sign) = libm::lgamma_r(x);
    Ok(Array::pair(
        logarithm,
        if x == 0.0 { x.signum() as i32 } else { sign },
    ))
}

fn frexp(_: &mut Vm, _: Value, x: f64) -> Array {
    let (fraction, exponent) = libm::frexp(x);
    Array::pair(fraction, exponent)
}

fn ldexp(vm: &mut Vm, _: Value, fraction: f64, exponent: i64) -> Result<f64> {
    match i32::try_from(exponent) {
        Ok(exponent) => Ok(libm::ldexp(fraction, exponent)),
        Err(_) => raise!(
            vm,
            RangeError,
            "integer {exponent} too big to convert to 'int'"
        ),
    }
}
