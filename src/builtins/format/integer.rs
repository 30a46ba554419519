//! The directives `%d`, `%x`, `%o` and `%b`.

use std::slice::from_ref;

use num_bigint::BigInt;
use num_traits::Signed;

use super::Spec;
use crate::runtime::{Core, Result, Value, Vm, sym};

pub fn write(
    vm: &mut Vm,
    output: &mut Vec<u8>,
    letter: u8,
    mut spec: Spec,
    value: &Value,
) -> Result<()> {
    let value = match value.as_float() {
        _ if value.is_integer() => value.clone(),
        Some(float) if float.abs() < 1e18 => Value::int(float as i64),
        _ => vm.send(Core::Kernel.get().value(), sym!("Integer"), from_ref(value))?,
    };
    let (radix, prefix) = match letter {
        b'x' => (16, "0x"),
        b'X' => (16, "0X"),
        b'o' => (8, "0"),
        b'b' => (2, "0b"),
        b'B' => (2, "0B"),
        _ => (10, ""),
    };
    let prefix = if spec.alternate { prefix } else { "" };
    let least = spec.precision.unwrap_or(0);
    spec.zeros &= spec.precision.is_none();
    let negative = value.as_int().map_or_else(
        || value.as_big().is_some_and(Signed::is_negative),
        i64::is_negative,
    );
    if negative && radix != 10 && spec.positive_sign.is_none() {
        let mut digits = complement(&value.to_big().unwrap_or_default(), radix);
        if letter == b'X' {
            digits.make_ascii_uppercase();
        }
        let prefix = format!("{}..", if radix == 8 { "" } else { prefix });
        spec.number(
            output,
            false,
            &prefix,
            (digits[0], least.saturating_sub(2)),
            &digits,
        );
        return Ok(());
    }
    let (mut small, mut large) = ([0; 64], Vec::new());
    let digits = match value.as_int() {
        Some(number) => small_digits(number.unsigned_abs(), radix.into(), &mut small),
        None => {
            large.extend(
                value
                    .as_big()
                    .map(|big| big.magnitude().to_str_radix(radix))
                    .unwrap_or_default()
                    .bytes(),
            );
            &mut large[..]
        }
    };
    if letter == b'X' {
        digits.make_ascii_uppercase();
    }
    let (prefix, digits): (_, &[u8]) = match &*digits {
        b"0" if spec.precision == Some(0) && prefix != "0" => ("", b""),
        b"0" => ("", b"0"),
        digits if radix == 8 && least > digits.len() => ("", digits),
        digits => (prefix, digits),
    };
    spec.number(output, negative, prefix, (b'0', least), digits);
    Ok(())
}

#[inline]
pub fn small_digits(mut number: u64, radix: u64, buffer: &mut [u8; 64]) -> &mut [u8] {
    let mut start = buffer.len();
    loop {
        let quotient = if radix == 10 {
            number / 10
        } else {
            number >> radix.trailing_zeros()
        };
        start -= 1;
        buffer[start] = b"0123456789abcdef"[(number - quotient * radix) as usize];
        number = quotient;
        if number == 0 {
            return &mut buffer[start..];
        }
    }
}

/// A negative number in two's complement, with just one of the digits that repeat for ever on its left.
fn complement(number: &BigInt, radix: u32) -> Vec<u8> {
    let bits_per_digit = u64::from(radix.trailing_zeros());
    let length = (!number).bits().div_ceil(bits_per_digit) + 1;
    ((BigInt::from(1) << (length * bits_per_digit)) + number)
        .to_str_radix(radix)
        .into_bytes()
}
