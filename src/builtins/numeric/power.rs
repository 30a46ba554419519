//! Powers and roots, and the limit on the size of an Integer.

use std::f64::consts::PI;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Ratio;
use super::arithmetic::zero_division;
use super::coerce::{Operands, Whole, apply_coerced, operands};
use super::rational::small_power;
use crate::runtime::{Core, FromValue, Result, Value, Vm, methods, raise, sym};

const MAX_BITS: u64 = 1 << 32;
/// Of a power, leaving out its factors of two. One of `MAX_BITS` would take hours.
const MAX_MULTIPLIED_BITS: u64 = 1 << 26;

pub fn install() {
    Core::Integer
        .get()
        .define(methods! { "**" => power, "pow" => pow });
    Core::Integer
        .get()
        .define_singleton(methods! { "sqrt" => sqrt });
    Core::Float.get().define(methods! { "**" => power });
}

/// Refuses to make an Integer of more bits than the limit, or than memory holds.
pub fn check_bits(vm: &mut Vm, bits: u64, class: Core, message: &str) -> Result<()> {
    if bits > MAX_BITS {
        return Err(vm.error(class, message));
    }
    vm.check_string_size((bits / 8) as usize)
}

fn power(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    match operands(&this, &other) {
        Operands::Small(base, exponent) => match u32::try_from(exponent)
            .ok()
            .and_then(|times| base.checked_pow(times))
        {
            Some(result) => Ok(result.into()),
            None if exponent < 0
                && base.abs() > 1
                && let Some(fraction) = small_power(vm, [base.into(), 1], exponent) =>
            {
                Ok(fraction)
            }
            None => integer_power(vm, &base.into(), &exponent.into()),
        },
        Operands::Big(base, exponent) => integer_power(vm, &base, &exponent),
        Operands::Floats(base, exponent) if base < 0.0 && exponent.fract().abs() > 0.0 => {
            complex_power(vm, (-base).powf(exponent), exponent)
        }
        Operands::Floats(base, 2.0) => Ok((base * base).into()),
        Operands::Floats(base, exponent) => Ok(base.powf(exponent).into()),
        Operands::Foreign => apply_coerced(vm, &this, sym!("**"), &other),
    }
}

fn integer_power(vm: &mut Vm, base: &BigInt, exponent: &BigInt) -> Result<Value> {
    if base.magnitude().is_one() {
        return Ok(Value::int(if base.is_negative() && exponent.is_odd() {
            -1
        } else {
            1
        }));
    }
    if base.is_zero() {
        return if exponent.is_negative() {
            Err(zero_division(vm))
        } else {
            Ok(Value::int(exponent.is_zero().into()))
        };
    }
    let times = exponent.magnitude().to_u32();
    let bits = times.map_or(u64::MAX, |times| base.bits().saturating_mul(times.into()));
    check_bits(vm, bits, Core::ArgumentError, "exponent is too large")?;
    let result = big_power(vm, base, times.unwrap_or_default())?;
    if exponent.is_negative() {
        Ok(Ratio::new(BigInt::one(), result).to_rational(vm))
    } else {
        Ok(result.into())
    }
}

/// Factors of two become one shift, and an interrupt is heard between squarings.
fn big_power(vm: &mut Vm, base: &BigInt, times: u32) -> Result<BigInt> {
    let twos = base.trailing_zeros().unwrap_or(0);
    let (odd, mut result) = (base >> twos, BigInt::one());
    if !odd.magnitude().is_one() && odd.bits() * u64::from(times) > MAX_MULTIPLIED_BITS && times > 1
    {
        raise!(vm, ArgumentError, "exponent is too large");
    }
    for bit in (0..u32::BITS - times.leading_zeros()).rev() {
        vm.poll()?;
        result = &result * &result;
        if times >> bit & 1 == 1 {
            result *= &odd;
        }
    }
    Ok(result << (twos * u64::from(times)))
}

/// The Complex of that length, turned by so many half turns. A right angle is exact.
fn complex_power(vm: &mut Vm, length: f64, half_turns: f64) -> Result<Value> {
    let parts = match half_turns.rem_euclid(2.0) {
        0.5 => [0.0, length],
        1.5 => [0.0, -length],
        _ => [
            length * (half_turns * PI).cos(),
            length * (half_turns * PI).sin(),
        ],
    };
    let complex = vm.constant_at("Complex")?;
    vm.send(&complex, sym!("rect"), &parts.map(Value::float))
}

fn pow(vm: &mut Vm, this: Value, exponent: Value, modulus: Option<Value>) -> Result<Value> {
    let Some(modulus) = modulus else {
        return power(vm, this, exponent);
    };
    if let (Some(base), Some(exponent @ 0..), Some(modulus @ 1..)) =
        (this.as_int(), exponent.as_int(), modulus.as_int())
    {
        return Ok(small_modular_power(
            base.rem_euclid(modulus) as u64,
            exponent as u64,
            modulus as u64,
        )
        .into());
    }
    let Some(exponent) = exponent.to_big() else {
        raise!(
            vm,
            TypeError,
            "Integer#pow() 2nd argument not allowed unless a 1st argument is integer"
        );
    };
    if exponent.is_negative() {
        raise!(
            vm,
            RangeError,
            "Integer#pow() 1st argument cannot be negative when 2nd argument specified"
        );
    }
    let Some(modulus) = modulus.to_big() else {
        raise!(
            vm,
            TypeError,
            "Integer#pow() 2nd argument not allowed unless all arguments are integers"
        );
    };
    if modulus.is_zero() {
        return Err(zero_division(vm));
    }
    let base = this.to_big().unwrap_or_default();
    if modulus
        .bits()
        .saturating_pow(2)
        .saturating_mul(exponent.bits())
        < 1 << 42
    {
        return Ok(base.modpow(&exponent, &modulus).into());
    }
    // This takes seconds or more, so it goes in steps between which a signal can end it.
    let (base, mut result) = (base.mod_floor(&modulus), BigInt::from(1));
    for bit in (0..exponent.bits()).rev() {
        result = (&result * &result).mod_floor(&modulus);
        if exponent.bit(bit) {
            result = (result * &base).mod_floor(&modulus);
        }
        vm.poll()?;
    }
    Ok(result.into())
}

fn small_modular_power(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let multiply =
        |left: u64, right: u64| (u128::from(left) * u128::from(right) % u128::from(modulus)) as u64;
    let mut result = 1 % modulus;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = multiply(result, base);
        }
        base = multiply(base, base);
        exponent >>= 1;
    }
    result
}

fn sqrt(vm: &mut Vm, _: Value, number: Value) -> Result<Value> {
    if let Some(small @ 0..) = number.as_int() {
        return Ok(small.isqrt().into());
    }
    let Whole(number) = FromValue::from_value(vm, &number)?;
    if number.is_negative() {
        return Err(vm.error_at(
            "Math::DomainError",
            "Numerical argument is out of domain - \"isqrt\"",
        ));
    }
    Ok(number.sqrt().into())
}
