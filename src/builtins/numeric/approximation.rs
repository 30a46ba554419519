//! The Rationals that stand for other numbers: a Float's exact value, and the simplest one near a number.

use num_bigint::BigInt;
use num_traits::Signed;
use num_traits::float::FloatCore;

use super::rational::{Operator, Part, big, calculate, make_rational, parts_of, small};
use crate::runtime::{Result, Value, Vm, raise};

pub fn exact_value(vm: &mut Vm, number: f64) -> Result<Value> {
    if !number.is_finite() {
        let text = vm.to_s(&number.into())?.to_text(vm);
        raise!(vm, FloatDomainError, "{text}");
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

/// The fraction with the smallest parts that is no further from a Rational than `margin`.
pub fn simplest_within(vm: &mut Vm, this: Value, margin: Value) -> Result<Value> {
    let [width, _] = parts_of(&margin);
    if !width.is_integer() {
        return Err(vm.wrong_type(&margin, "Rational"));
    }
    let mut low = parts_of(&calculate(vm, &this, Operator::Subtract, &margin)?);
    let mut high = parts_of(&calculate(vm, &this, Operator::Add, &margin)?);
    if width.to_big().is_some_and(|width| width.is_negative()) {
        std::mem::swap(&mut low, &mut high);
    }
    let [top, bottom] = match (small(&low), small(&high)) {
        (Some(low), Some(high)) => simplest(low, high).map(Value::from),
        _ => simplest(big(&low), big(&high)).map(Value::from),
    };
    Ok(make_rational(vm, top, bottom))
}

/// Follows the continued fractions of two bounds up to where they differ.
fn simplest<T: Part>(mut low: [T; 2], mut high: [T; 2]) -> [T; 2] {
    let negated = |[top, bottom]: [T; 2]| [-top, bottom];
    if low == high {
        return low;
    }
    if (low[0].clone() * high[1].clone() + high[0].clone() * low[1].clone()).is_negative() {
        return negated(simplest(negated(high), negated(low)));
    }
    // The last two fractions that the terms so far have made.
    let (mut before, mut last) = ([T::zero(), T::one()], [T::one(), T::zero()]);
    loop {
        let ceiling = num_integer::Integer::div_ceil(&low[0], &low[1]);
        let is_done = ceiling.clone() * high[1].clone() < high[0];
        let term = if is_done { ceiling } else { ceiling - T::one() };
        let next = [0, 1].map(|part| term.clone() * last[part].clone() + before[part].clone());
        if is_done {
            return next;
        }
        before = std::mem::replace(&mut last, next);
        let remainder_inverted =
            |[top, bottom]: [T; 2]| [bottom.clone(), top - term.clone() * bottom];
        (low, high) = (remainder_inverted(high), remainder_inverted(low));
    }
}
