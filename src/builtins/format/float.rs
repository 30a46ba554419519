//! The directives `%f`, `%e`, `%g` and `%a`.

use std::slice::from_ref;

use num_bigint::BigInt;
use num_traits::Signed;

use super::Spec;
use super::integer::small_digits;
use crate::runtime::{Core, Result, Value, Vm, raise, sym};

/// No Float has a digit other than zero past this many.
const MAX_DIGITS: usize = 1100;
const MAX_EXACT_PRECISION: usize = 1 << 20;
const POWERS_OF_TEN: [f64; 23] = {
    let (mut powers, mut index) = ([1.0; 23], 1);
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10.0;
        index += 1;
    }
    powers
};

pub fn write(
    vm: &mut Vm,
    output: &mut Vec<u8>,
    letter: u8,
    spec: Spec,
    value: &Value,
) -> Result<()> {
    let precision = spec.precision.unwrap_or(6);
    let number = match value.as_float() {
        Some(number) => number,
        None => {
            if letter == b'f'
                && let Some((numerator, denominator)) = fraction(vm, value)?
            {
                let digits = exact_digits(vm, &numerator, &denominator, precision)?;
                let text = with_point(digits.as_bytes(), precision, false);
                spec.number(output, numerator.is_negative(), "", (b'0', 0), &text);
                return Ok(());
            }
            vm.send(Core::Kernel.get().value(), sym!("Float"), from_ref(value))?
                .as_float()
                .unwrap_or(f64::NAN)
        }
    };
    let (negative, magnitude) = (number.is_sign_negative() && !number.is_nan(), number.abs());
    if !number.is_finite() {
        let word = if number.is_nan() { b"NaN" } else { b"Inf" };
        Spec {
            zeros: false,
            ..spec
        }
        .number(output, negative, "", (b'0', 0), word);
        return Ok(());
    }
    let mut text = match letter.to_ascii_lowercase() {
        b'f' => fixed(magnitude, precision, spec.alternate),
        b'e' => {
            let (digits, exponent) = significant(magnitude, precision + 1);
            scientific(&digits, exponent, spec.alternate)
        }
        b'g' => general(magnitude, precision.max(1), spec.alternate),
        _ => hexadecimal(magnitude, spec),
    };
    if letter.is_ascii_uppercase() {
        text.make_ascii_uppercase();
    }
    let prefix = match letter {
        b'a' => "0x",
        b'A' => "0X",
        _ => "",
    };
    spec.number(output, negative, prefix, (b'0', 0), &text);
    Ok(())
}

/// The numerator and denominator of an Integer or a Rational, which `%f` prints exactly.
fn fraction(vm: &mut Vm, value: &Value) -> Result<Option<(BigInt, BigInt)>> {
    if value.is_integer() {
        return Ok(value.to_big().zip(Some(1.into())));
    }
    if value.class_name() != "Rational" {
        return Ok(None);
    }
    let numerator = vm.send(value, sym!("numerator"), &[])?.to_big();
    Ok(numerator.zip(
        vm.send(value, sym!("denominator"), &[])?
            .to_big()
            .filter(Signed::is_positive),
    ))
}

fn exact_digits(
    vm: &mut Vm,
    numerator: &BigInt,
    denominator: &BigInt,
    precision: usize,
) -> Result<String> {
    if precision > MAX_EXACT_PRECISION {
        raise!(vm, ArgumentError, "precision too big");
    }
    let scaled = numerator.abs() * BigInt::from(10).pow(precision as u32);
    Ok(((scaled + (denominator >> 1u8)) / denominator).to_string())
}

/// The digits with a point before the last `places` of them.
fn with_point(digits: &[u8], places: usize, always: bool) -> Vec<u8> {
    let mut text = Vec::with_capacity(digits.len().max(places) + 6);
    text.resize((places + 1).saturating_sub(digits.len()), b'0');
    text.extend_from_slice(digits);
    if places > 0 || always {
        text.insert(text.len() - places, b'.');
    }
    text
}

/// `magnitude * 10 ** shift`, rounded, if that has 1 to 14 digits. There Ruby takes what lies within
/// rounding error of a tie for a tie, and rounds it to even: `%.2f` makes 2.68 of 2.675.
fn round_short(magnitude: f64, shift: i64) -> Option<u64> {
    let power = POWERS_OF_TEN.get(shift.unsigned_abs() as usize)?;
    let scaled = if shift < 0 {
        magnitude / power
    } else {
        magnitude * power
    };
    if !(1.0..1e14).contains(&scaled) {
        return None;
    }
    let whole = scaled as u64;
    let excess = scaled - whole as f64 - 0.5;
    let tolerance = (2.0 * scaled + 7.0 * POWERS_OF_TEN[whole.ilog10() as usize]) * f64::EPSILON;
    Some(
        whole
            + if excess.abs() <= tolerance {
                whole % 2
            } else {
                u64::from(excess > 0.0)
            },
    )
}

fn fixed(magnitude: f64, places: usize, always_point: bool) -> Vec<u8> {
    if let Some(rounded) = round_short(magnitude, places as i64) {
        return with_point(
            small_digits(rounded, 10, &mut [0; 64]),
            places,
            always_point,
        );
    }
    let mut text = format!("{magnitude:.*}", places.min(MAX_DIGITS)).into_bytes();
    text.resize(text.len() + places.saturating_sub(MAX_DIGITS), b'0');
    text.extend((places == 0 && always_point).then_some(b'.'));
    text
}

/// The first `count` digits, and the power of ten of the first.
fn significant(magnitude: f64, count: usize) -> (Vec<u8>, i64) {
    let split = |text: String| {
        let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
        (
            mantissa
                .bytes()
                .filter(u8::is_ascii_digit)
                .collect::<Vec<u8>>(),
            exponent.parse().unwrap_or(0),
        )
    };
    let (_, exponent) = split(format!("{magnitude:e}"));
    let (mut digits, exponent) = match round_short(magnitude, count as i64 - 1 - exponent) {
        Some(rounded) => {
            let digits = rounded.to_string().into_bytes();
            let carried = digits.len() as i64 - count as i64;
            (digits, exponent + carried)
        }
        None => split(format!("{magnitude:.*e}", (count - 1).min(MAX_DIGITS))),
    };
    digits.resize(count, b'0');
    (digits, exponent)
}

fn scientific(digits: &[u8], exponent: i64, always_point: bool) -> Vec<u8> {
    let mut text = with_point(digits, digits.len() - 1, always_point);
    text.extend(format!("e{exponent:+03}").bytes());
    text
}

fn general(magnitude: f64, count: usize, keep_zeros: bool) -> Vec<u8> {
    let (mut digits, exponent) = significant(magnitude, count);
    let is_plain = (-4..count as i64).contains(&exponent);
    let least = if is_plain {
        exponent.max(0) as usize + 1
    } else {
        1
    };
    while !keep_zeros && digits.len() > least && digits.ends_with(b"0") {
        digits.pop();
    }
    if is_plain {
        with_point(
            &digits,
            (digits.len() as i64 - 1 - exponent) as usize,
            keep_zeros,
        )
    } else {
        scientific(&digits, exponent, keep_zeros)
    }
}

fn hexadecimal(magnitude: f64, spec: Spec) -> Vec<u8> {
    let (bits, biased) = (
        magnitude.to_bits() & ((1 << 52) - 1),
        (magnitude.to_bits() >> 52) as i64,
    );
    let (mut mantissa, mut exponent) = match (biased, bits) {
        (0, 0) => (0, 0),
        (0, _) => (
            bits << (bits.leading_zeros() - 11),
            -1011 - i64::from(bits.leading_zeros()),
        ),
        _ => (bits | 1 << 52, biased - 1023),
    };
    if let Some(places @ ..13) = spec.precision {
        let unit = 1u64 << (52 - 4 * places);
        mantissa = (mantissa + unit / 2 - 1 + (mantissa / unit) % 2) / unit * unit;
        if mantissa >> 53 != 0 {
            (mantissa, exponent) = (mantissa >> 1, exponent + 1);
        }
    }
    let mut digits = format!("{mantissa:014x}").into_bytes();
    let needed = digits.iter().rposition(|&digit| digit != b'0').unwrap_or(0);
    digits.resize(spec.precision.unwrap_or(needed) + 1, b'0');
    let mut text = with_point(&digits, digits.len() - 1, spec.alternate);
    text.extend(format!("p{exponent:+}").bytes());
    text
}
