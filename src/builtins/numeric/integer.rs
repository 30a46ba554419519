//! Integer's predicates, neighbours, digits and text.

use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::arithmetic::{add, negate, subtract};
use super::coerce::{Operands, operands};
use super::generic;
use super::ratio::greatest_common_divisor;
use crate::runtime::{Array, Core, Result, Str, Value, Vm, methods, raise, sym};
use crate::text::Encoding;

pub fn install() {
    Core::Integer.get().define(methods! {
        "to_s" | "inspect" => to_s,
        "to_i" | "to_int" | "ord" => generic::itself,
        "to_f" => to_f,
        "chr" => chr,
        "coerce" => coerce,
        "integer?" => generic::always,
        "zero?" => is_zero,
        "even?" => is_even,
        "odd?" => is_odd,
        "succ" | "next" => successor,
        "pred" => predecessor,
        "abs" | "magnitude" => abs,
        "digits" => digits,
        "gcd" => gcd,
        "lcm" => lcm,
        "gcdlcm" => gcdlcm,
    });
    Core::Integer
        .get()
        .define_singleton(methods! { "try_convert" => try_convert });
}

/// `Integer#to_s`. The radix must be within 2..=36.
pub fn integer_to_s(number: &Value, radix: u32) -> Str {
    let Some(small) = number.as_int() else {
        let text = number.as_big().map(|big| big.to_str_radix(radix));
        return Str::from_vec(text.unwrap_or_default().into_bytes(), Encoding::UsAscii);
    };
    // A constant radix lets the compiler avoid dividing.
    if radix == 10 {
        small_to_s(small, 10)
    } else {
        small_to_s(small, radix.into())
    }
}

#[inline(always)]
fn small_to_s(number: i64, radix: u64) -> Str {
    let mut text = [b'-'; 65];
    let (mut start, mut rest) = (text.len(), number.unsigned_abs());
    while start == text.len() || rest > 0 {
        start -= 1;
        text[start] = b"0123456789abcdefghijklmnopqrstuvwxyz"[(rest % radix) as usize];
        rest /= radix;
    }
    Str::from_slice(&text[start - usize::from(number < 0)..], Encoding::UsAscii)
}

fn to_s(vm: &mut Vm, this: Value, radix: Option<i64>) -> Result<Str> {
    match radix.unwrap_or(10) {
        radix @ 2..=36 => Ok(integer_to_s(&this, radix as u32)),
        radix => raise!(vm, ArgumentError, "invalid radix {radix}"),
    }
}

fn to_f(_: &mut Vm, this: f64) -> f64 {
    this
}

fn chr(vm: &mut Vm, this: Value, encoding: Option<Value>) -> Result<Value> {
    let Some(number) = this.as_int() else {
        raise!(vm, RangeError, "bignum out of char range");
    };
    let encoding = match (number, encoding) {
        (0..0x80, None) => return Ok(Str::from_slice(&[number as u8], Encoding::UsAscii).into()),
        (0x80..0x100, None) => return Ok(Str::from_slice(&[number as u8], Encoding::Binary).into()),
        (0..=0xffff_ffff, Some(encoding)) => encoding,
        (0..=0xffff_ffff, None) => {
            vm.send(Core::Encoding.get().value(), sym!("default_internal"), &[])?
        }
        _ => Value::NIL,
    };
    if encoding.is_nil() {
        raise!(vm, RangeError, "{number} out of char range");
    }
    let text = vm.send(&"".into(), sym!("force_encoding"), &[encoding])?;
    // Appending would turn such a string into a binary one.
    if text
        .as_str()
        .is_some_and(|text| text.encoding() == Encoding::UsAscii)
        && (0x80..0x100).contains(&number)
    {
        raise!(vm, RangeError, "invalid codepoint 0x{number:X} in US-ASCII");
    }
    vm.send(&text, sym!("<<"), &[this])
}

fn coerce(vm: &mut Vm, this: Value, other: Value) -> Result<Array> {
    if other.is_integer() {
        Ok(Array::pair(other, this))
    } else {
        generic::coerce(vm, this, other)
    }
}

fn is_zero(_: &mut Vm, this: Value) -> bool {
    this.as_int() == Some(0)
}

fn is_even(_: &mut Vm, this: Value) -> bool {
    this.as_int().map_or_else(
        || this.as_big().is_some_and(Integer::is_even),
        |small| small & 1 == 0,
    )
}

fn is_odd(vm: &mut Vm, this: Value) -> bool {
    !is_even(vm, this)
}

fn successor(vm: &mut Vm, this: Value) -> Result<Value> {
    add(vm, this, Value::int(1))
}

fn predecessor(vm: &mut Vm, this: Value) -> Result<Value> {
    subtract(vm, this, Value::int(1))
}

fn abs(vm: &mut Vm, this: Value) -> Value {
    match this.as_int() {
        Some(small) => small.abs().into(),
        None if this.as_big().is_some_and(Signed::is_negative) => negate(vm, this),
        None => this,
    }
}

fn digits(vm: &mut Vm, this: Value, radix: Option<Value>) -> Result<Array> {
    let radix = vm.convert_to_integer(&radix.unwrap_or(Value::int(10)))?;
    if let Operands::Small(number @ 0.., radix @ 2..) = operands(&this, &radix) {
        let quotients = std::iter::successors(Some(number), |rest| {
            Some(rest / radix).filter(|&rest| rest > 0)
        });
        return Ok(quotients.map(|rest| rest % radix).collect());
    }
    let (mut rest, base) = (
        this.to_big().unwrap_or_default(),
        radix.to_big().unwrap_or_default(),
    );
    if base.is_negative() {
        raise!(vm, ArgumentError, "negative radix");
    } else if base.bits() < 2 {
        raise!(vm, ArgumentError, "invalid radix {base}");
    } else if rest.is_negative() {
        return Err(vm.error_at("Math::DomainError", "out of domain"));
    }
    vm.check_array_size((rest.bits() / (base.bits() - 1)) as usize)?;
    if let Some(radix @ ..=256) = radix.as_int() {
        return Ok(rest.to_radix_le(radix as u32).1.into_iter().collect());
    }
    let digits = Array::new();
    while digits.is_empty() || !rest.is_zero() {
        let (quotient, digit) = rest.div_rem(&base);
        digits.push(vm, digit);
        rest = quotient;
        vm.poll()?;
    }
    Ok(digits)
}

fn gcd(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    match operands(&this, &other) {
        Operands::Small(left, right) => Ok(left.gcd(&right).into()),
        Operands::Big(left, right) => Ok(greatest_common_divisor(&left, &right).into()),
        _ => raise!(vm, TypeError, "not an integer"),
    }
}

fn lcm(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    match operands(&this, &other) {
        Operands::Small(left, right) => Ok(i128::from(left).lcm(&right.into()).into()),
        Operands::Big(left, right) => Ok((&*left / greatest_common_divisor(&left, &right)
            * &*right)
            .abs()
            .into()),
        _ => raise!(vm, TypeError, "not an integer"),
    }
}

fn gcdlcm(vm: &mut Vm, this: Value, other: Value) -> Result<Array> {
    Ok(Array::pair(
        gcd(vm, this.clone(), other.clone())?,
        lcm(vm, this, other)?,
    ))
}

fn try_convert(vm: &mut Vm, _: Value, value: Value) -> Result<Option<Value>> {
    vm.try_convert(&value, Core::Integer, sym!("to_int"))
}
