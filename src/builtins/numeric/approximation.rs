//! The Rationals that stand for other numbers: a Float's exact value, and the simplest one near a number.

use num_bigint::BigInt;
use num_traits::FromPrimitive;
use num_traits::float::FloatCore;

use super::float::not_finite;
use super::rational::{Part, big, make_rational, parts_of, small};
use crate::runtime::{Result, Value, Vm, sym};

pub fn exact_value(vm: &mut Vm, number: f64) -> Result<Value> {
    if !number.is_finite() {
        return Err(not_finite(vm, number));
    }
    if number == 0.0 {
        return Ok(make_rational(vm, Value::int(0), Value::int(1)));
    }
    let (mantissa, exponent, sign) = number.integer_decode();
    let twos = mantissa.trailing_zeros();
    let odd = (mantissa >> twos) as i64 * i64::from(sign);
    let exponent = i32::from(exponent) + twos as i32;
    let doubled = |number: i64, times: i32| match times {
        ..64 => Value::from(i128::from(number) << times.max(0)),
        _ => Value::from(BigInt::from(number) << times),
    };
    Ok(make_rational(
        vm,
        doubled(odd, exponent),
        doubled(1, -exponent),
    ))
}

/// The fraction with the smallest parts that is within `tolerance` of `number`. If either is a Float, the search
/// rounds as Floats do.
pub fn simplest_within(vm: &mut Vm, _: Value, number: Value, tolerance: Value) -> Result<Value> {
    let margin = [vm.send(&tolerance, sym!("abs"), &[])?];
    let size = vm.send(&number, sym!("abs"), &[])?;
    let low = vm.send(&size, sym!("-"), &margin)?;
    let high = vm.send(&size, sym!("+"), &margin)?;
    if vm.equal(&low, &high)? && !low.as_float().is_some_and(f64::is_nan) {
        return vm.send(&number, sym!("to_r"), &[]);
    }
    let is_negative = !vm.equal(&size, &number)?;
    let [top, bottom] = match (low.as_float(), high.as_float()) {
        (Some(low), Some(high)) => fraction_of(rounded_terms(vm, low, high)?, is_negative),
        _ => match (exact_parts(vm, &low)?, exact_parts(vm, &high)?) {
            (low, high) if let (Some(low), Some(high)) = (small(&low), small(&high)) => {
                fraction_of(exact_terms(low, high), is_negative)
            }
            (low, high) => fraction_of(exact_terms(big(&low), big(&high)), is_negative),
        },
    };
    Ok(make_rational(vm, top, bottom))
}

fn exact_parts(vm: &mut Vm, number: &Value) -> Result<[Value; 2]> {
    let parts = match parts_of(number) {
        [top, _] if top.is_nil() => parts_of(&vm.send(number, sym!("to_r"), &[])?),
        parts => parts,
    };
    match parts[0].is_integer() {
        true => Ok(parts),
        false => Err(vm.wrong_type(number, "Rational")),
    }
}

/// The terms that the continued fractions of two bounds share, and then the least that lies between theirs.
fn exact_terms<T: Part>(mut low: [T; 2], mut high: [T; 2]) -> Vec<T> {
    let mut terms = Vec::new();
    loop {
        let ceiling = num_integer::Integer::div_ceil(&low[0], &low[1]);
        let whole = ceiling.clone() - T::one();
        let is_between = ceiling.clone() * high[1].clone() < high[0];
        let is_empty = low[0].clone() * high[1].clone() >= high[0].clone() * low[1].clone();
        if is_between || is_empty {
            terms.push(ceiling);
            return terms;
        }
        let inverted_rest = |[top, bottom]: [T; 2]| [bottom.clone(), top - whole.clone() * bottom];
        (low, high) = (inverted_rest(high), inverted_rest(low));
        terms.push(whole);
    }
}

/// `exact_terms`, for Floats.
fn rounded_terms(vm: &mut Vm, mut low: f64, mut high: f64) -> Result<Vec<BigInt>> {
    let mut terms = Vec::new();
    loop {
        let Some(ceiling) = BigInt::from_f64(low.ceil()) else {
            return Err(not_finite(vm, low));
        };
        if low.ceil() < high || low >= high {
            terms.push(ceiling);
            return Ok(terms);
        }
        terms.push(ceiling - 1);
        let whole = low.ceil() - 1.0;
        (low, high) = (1.0 / (high - whole), 1.0 / (low - whole));
        vm.poll()?;
    }
}

/// The numerator and the denominator of a continued fraction.
fn fraction_of<T: Part>(terms: Vec<T>, is_negative: bool) -> [Value; 2] {
    let (top, bottom) = terms
        .into_iter()
        .rfold((T::one(), T::zero()), |(top, bottom), term| {
            (term * top.clone() + bottom, top)
        });
    [if is_negative { -top } else { top }.into(), bottom.into()]
}
