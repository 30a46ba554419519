//! An exact number of seconds.

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::builtins::numeric::{Ratio, float_to_integer};
use crate::runtime::{Core, Fault, Result, Unwind, Value, Vm, sym};

pub const NANOS: i128 = 1_000_000_000;

/// Sums of a few such numbers fit in 64 bits.
const LIMIT: i64 = 1 << 60;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Seconds {
    /// Rounded down.
    pub whole: i64,
    pub nanos: u32,
    /// A fraction of a nanosecond, as adding a Float leaves.
    pub rest: Option<Rc<Ratio>>,
}

#[cold]
pub fn too_far(vm: &mut Vm) -> Unwind {
    vm.error(
        Core::RangeError,
        "time out of range: balas supports 36 billion years either side of 1970",
    )
}

impl Seconds {
    pub fn of(whole: i64) -> Self {
        Self {
            whole,
            ..Self::default()
        }
    }

    #[inline]
    pub fn from_nanos(vm: &mut Vm, nanos: i128) -> Result<Self> {
        // Dividing 128 bits is slow, and 64 reach 292 years either side of 1970.
        let (whole, nanos) = match i64::try_from(nanos) {
            Ok(nanos) => (
                nanos.div_euclid(NANOS as i64).into(),
                nanos.rem_euclid(NANOS as i64).into(),
            ),
            Err(_) => nanos.div_mod_floor(&NANOS),
        };
        if whole.abs() > LIMIT.into() {
            return Err(too_far(vm));
        }
        Ok(Self {
            whole: whole as i64,
            nanos: nanos as u32,
            rest: None,
        })
    }

    /// `top / bottom` nanoseconds. The divisor is positive.
    pub fn from_fraction(vm: &mut Vm, top: BigInt, bottom: BigInt) -> Result<Self> {
        let (nanos, rest) = top.div_mod_floor(&bottom);
        let seconds = Self::from_nanos(vm, nanos.to_i128().unwrap_or(i128::MAX))?;
        Ok(Self {
            rest: (!rest.is_zero()).then(|| Ratio::new(rest, bottom).into()),
            ..seconds
        })
    }

    /// Any exact number, of units that are so many nanoseconds long.
    #[inline]
    pub fn from_value(vm: &mut Vm, value: &Value, unit: i128) -> Result<Self> {
        if let Some(count) = value.as_int() {
            return Self::from_nanos(vm, i128::from(count) * unit);
        }
        let count = exact_number(vm, value)?;
        Self::from_fraction(vm, count.numerator * unit, count.denominator)
    }

    pub fn total_nanos(&self) -> i128 {
        i128::from(self.whole) * NANOS + i128::from(self.nanos)
    }

    /// The top and the bottom of the number of nanoseconds.
    pub fn fraction(&self) -> (BigInt, BigInt) {
        match &self.rest {
            Some(rest) => (
                &rest.denominator * self.total_nanos() + &rest.numerator,
                rest.denominator.clone(),
            ),
            None => (self.total_nanos().into(), 1.into()),
        }
    }

    pub fn is_whole(&self) -> bool {
        self.nanos == 0 && self.rest.is_none()
    }

    /// What follows the decimal point.
    pub fn subsecond(&self) -> Self {
        Self {
            whole: 0,
            ..self.clone()
        }
    }

    /// `self + other * sign`.
    #[inline]
    pub fn add(&self, vm: &mut Vm, other: &Self, sign: i8) -> Result<Self> {
        let whole = self.whole + other.whole * i64::from(sign);
        if other.is_whole() && whole.abs() <= LIMIT {
            return Ok(Self {
                whole,
                ..self.clone()
            });
        }
        self.add_exactly(vm, other, sign)
    }

    fn add_exactly(&self, vm: &mut Vm, other: &Self, sign: i8) -> Result<Self> {
        if other.rest.is_none() {
            let sum = Self::from_nanos(
                vm,
                self.total_nanos() + other.total_nanos() * i128::from(sign),
            )?;
            return Ok(Self {
                rest: self.rest.clone(),
                ..sum
            });
        }
        let ((top, bottom), (other_top, other_bottom)) = (self.fraction(), other.fraction());
        Self::from_fraction(
            vm,
            top * &other_bottom + other_top * &bottom * sign,
            bottom * other_bottom,
        )
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        (self.whole, self.nanos)
            .cmp(&(other.whole, other.nanos))
            .then_with(|| match (&self.rest, &other.rest) {
                (Some(own), Some(others)) => (&own.numerator * &others.denominator)
                    .cmp(&(&others.numerator * &own.denominator)),
                (own, others) => own.is_some().cmp(&others.is_some()),
            })
    }

    pub fn to_ratio(&self) -> Ratio {
        let (top, bottom) = self.fraction();
        Ratio::new(top, bottom * NANOS)
    }

    pub fn to_f64(&self) -> f64 {
        if self.is_whole() {
            return self.whole as f64;
        }
        // Ruby rounds the nanoseconds first, which shows in the last digit.
        if self.rest.is_none() {
            return self.total_nanos() as f64 / NANOS as f64;
        }
        let (top, bottom) = self.fraction();
        crate::builtins::numeric::quotient_to_f64(&top, &(bottom * NANOS))
    }

    /// An Integer or a Rational.
    pub fn to_number(&self, vm: &mut Vm) -> Value {
        if self.is_whole() {
            self.whole.into()
        } else {
            self.to_ratio().to_rational(vm)
        }
    }

    /// So many digits of the subsecond, cut off and not rounded.
    pub fn decimals(&self, count: usize) -> String {
        let mut digits = format!("{:09}", self.nanos);
        if let (Some(rest), Some(more @ 1..)) = (&self.rest, count.checked_sub(9)) {
            let scaled = &rest.numerator * BigInt::from(10).pow(more as u32) / &rest.denominator;
            let scaled = scaled.to_string();
            digits += &"0".repeat(more.saturating_sub(scaled.len()));
            digits += &scaled;
        }
        digits.truncate(count);
        digits += &"0".repeat(count - digits.len());
        digits
    }
}

fn exact_number(vm: &mut Vm, value: &Value) -> Result<Ratio> {
    if let Some(number) = value.as_float() {
        float_to_integer(vm, number)?;
        return Ok(Ratio::of_float(number));
    }
    let mut exact = Ratio::of_value(value);
    // A String or nil has `to_r` too, and is told from a number by lacking `to_int`.
    if exact.is_none() && vm.responds_to(value, sym!("to_int"), false)? {
        let converted = match vm.try_send(value, sym!("to_r"), &[])? {
            None => vm.try_send(value, sym!("to_int"), &[])?,
            rational => rational,
        };
        exact = converted.as_ref().and_then(Ratio::of_value);
    }
    exact.ok_or_else(|| {
        vm.error(
            Core::TypeError,
            format!("can't convert {} into an exact number", value.class_name()),
        )
        .blaming(vm, Fault::Refused(value.clone()))
    })
}
