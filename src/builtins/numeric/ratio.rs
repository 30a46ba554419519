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

/// By Lehmer's method: the library's binary one takes a pass over the digits for every bit.
pub fn greatest_common_divisor(left: &BigInt, right: &BigInt) -> BigInt {
    let (mut left, mut right) = (left.abs(), right.abs());
    while !right.is_zero() {
        if let (Some(left), Some(right)) = (left.to_u128(), right.to_u128()) {
            return left.gcd(&right).into();
        }
        (left, right) = match leading_steps(&left, &right) {
            Some([a, b, c, d]) => (&left * a + &right * b, left * c + right * d),
            None => {
                let rest = left % &right;
                (right, rest)
            }
        };
    }
    left
}

/// The matrix of those of Euclid's steps whose quotients the leading bits alone settle, if there are any.
fn leading_steps(left: &BigInt, right: &BigInt) -> Option<[i128; 4]> {
    let shift = left.bits().checked_sub(120).filter(|_| left > right)?;
    let (mut high, mut low) = ((left >> shift).to_i128()?, (right >> shift).to_i128()?);
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while low + c > 0 && low + d > 0 {
        let quotient = (high + a) / (low + c);
        if quotient != (high + b) / (low + d) {
            break;
        }
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (high, low) = (low, high - quotient * low);
    }
    (b != 0).then_some([a, b, c, d])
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
