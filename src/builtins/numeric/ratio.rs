//! Exact fractions, as Rust computes with them, and their way to and from Ruby's numbers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Float, One, Signed, ToPrimitive, Zero};

use crate::runtime::{Value, Vm, sym};

/// A fraction in lowest terms, with a positive denominator.
#[derive(Clone, PartialEq, Eq)]
pub struct Ratio {
    pub numerator: BigInt,
    pub denominator: BigInt,
}

impl Ratio {
    /// The denominator must not be zero.
    pub fn new(numerator: BigInt, denominator: BigInt) -> Self {
        let divisor = greatest_common_divisor(&numerator, &denominator) * denominator.signum();
        Self {
            numerator: numerator / &divisor,
            denominator: denominator / divisor,
        }
    }

    /// The exact value of a finite float.
    pub fn of_float(number: f64) -> Self {
        let (mantissa, exponent, sign) = number.integer_decode();
        let numerator = BigInt::from(mantissa) * sign;
        Self::new(
            numerator << exponent.max(0),
            BigInt::one() << (-exponent).max(0),
        )
    }

    /// An Integer or a Rational.
    pub fn of_value(value: &Value) -> Option<Self> {
        if let Some(numerator) = value.to_big() {
            return Some(Self {
                numerator,
                denominator: BigInt::one(),
            });
        }
        Some(Self {
            numerator: value.ivar(sym!("__numerator"))?.to_big()?,
            denominator: value.ivar(sym!("__denominator"))?.to_big()?,
        })
    }

    pub fn to_rational(&self, vm: &mut Vm) -> Value {
        super::rational::make_rational(
            vm,
            self.numerator.clone().into(),
            self.denominator.clone().into(),
        )
    }

    /// An Integer if it is whole, and else a Rational.
    pub fn to_number(&self, vm: &mut Vm) -> Value {
        if self.denominator.is_one() {
            self.numerator.clone().into()
        } else {
            self.to_rational(vm)
        }
    }
}

/// By Euclid's method: the library's binary one takes a pass over the digits for every bit.
pub fn greatest_common_divisor(left: &BigInt, right: &BigInt) -> BigInt {
    let (mut left, mut right) = (left.magnitude().clone(), right.magnitude().clone());
    while !right.is_zero() {
        if let (Some(left), Some(right)) = (left.to_u128(), right.to_u128()) {
            return left.gcd(&right).into();
        }
        left %= &right;
        std::mem::swap(&mut left, &mut right);
    }
    left.into()
}

/// The float nearest to a quotient, however large its parts.
pub fn quotient_to_f64(top: &BigInt, bottom: &BigInt) -> f64 {
    if top.is_zero() || bottom.is_zero() {
        let sign = |number: &BigInt| number.signum().to_f64().unwrap_or_default();
        return sign(top) / sign(bottom);
    }
    // A quotient of 63 or 64 bits, whose last bit tells of any remainder, rounds as the exact one does.
    let shift = 63 + bottom.bits() as i64 - top.bits() as i64;
    let (quotient, rest) =
        (top.magnitude() << shift.max(0)).div_rem(&(bottom.magnitude() << (-shift).max(0)));
    let mantissa = quotient.to_u64().unwrap_or(u64::MAX) | u64::from(!rest.is_zero());
    let size = libm::ldexp(mantissa as f64, (-shift).clamp(-5000, 5000) as i32);
    if top.sign() == bottom.sign() {
        size
    } else {
        -size
    }
}
