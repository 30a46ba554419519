//! `round`, `floor`, `ceil` and `truncate`, to any number of digits.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::coerce::widen;
use super::power::check_bits;
use super::ratio::quotient_to_f64;
use super::rational::{parts_of, reduced};
use super::{Ratio, float_to_integer};
use crate::runtime::{Builtin, Core, Keywords, Result, Value, Vm, methods, raise};

pub fn install() {
    for class in [Core::Integer, Core::Float] {
        class.get().define(methods! {
            "round" => round,
            "floor" => |vm: &mut Vm, this: Value, digits: Option<i64>| round_as(vm, this, digits, Mode::Floor),
            "ceil" => |vm: &mut Vm, this: Value, digits: Option<i64>| round_as(vm, this, digits, Mode::Ceiling),
            "truncate" => |vm: &mut Vm, this: Value, digits: Option<i64>| round_as(vm, this, digits, Mode::Truncate),
        });
    }
}

pub const OF_RATIONALS: &[Builtin] = methods! {
    "round" => |vm: &mut Vm, this: &Value, digits: Option<Value>, keywords: Keywords| {
        let mode = half_mode(vm, keywords)?;
        round_rational(vm, this, digits, mode)
    },
    "floor" => |vm: &mut Vm, this: &Value, digits: Option<Value>| round_rational(vm, this, digits, Mode::Floor),
    "ceil" => |vm: &mut Vm, this: &Value, digits: Option<Value>| round_rational(vm, this, digits, Mode::Ceiling),
    "truncate" => |vm: &mut Vm, this: &Value, digits: Option<Value>| round_rational(vm, this, digits, Mode::Truncate),
    "to_i" => |vm: &mut Vm, this: &Value| round_rational(vm, this, None, Mode::Truncate),
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Floor,
    Ceiling,
    Truncate,
    HalfUp,
    HalfDown,
    HalfEven,
}

impl Mode {
    /// Whether an inexact magnitude goes up to the next whole one, given how its fraction compares with a half.
    fn goes_up(self, is_negative: bool, is_odd: bool, fraction: Ordering) -> bool {
        match self {
            Self::Floor => is_negative,
            Self::Ceiling => !is_negative,
            Self::Truncate => false,
            Self::HalfUp => fraction.is_ge(),
            Self::HalfDown => fraction.is_gt(),
            Self::HalfEven => fraction.is_gt() || fraction.is_eq() && is_odd,
        }
    }

    /// The rounded quotient. The divisor is positive.
    fn divide<T: Integer + Signed + Clone>(self, top: &T, bottom: &T) -> T {
        let (whole, rest) = top.abs().div_rem(bottom);
        let goes_up = !rest.is_zero()
            && self.goes_up(
                top.is_negative(),
                whole.is_odd(),
                rest.cmp(&(bottom.clone() - rest.clone())),
            );
        (if goes_up { whole + T::one() } else { whole }) * top.signum()
    }

    fn to_whole(self, number: f64) -> f64 {
        match self {
            Self::Floor => number.floor(),
            Self::Ceiling => number.ceil(),
            Self::HalfUp => number.round(),
            Self::HalfEven => number.round_ties_even(),
            Self::HalfDown if number.fract().abs() != 0.5 => number.round(),
            Self::HalfDown | Self::Truncate => number.trunc(),
        }
    }

    /// Rounds to a multiple of `1 / scale`. A Float counts as the decimal that it is nearest to, so each
    /// boundary is scaled back and compared with it, since scaling the Float itself may cross one.
    /// Ruby 3.4 takes no such care when it rounds upwards.
    fn to_fraction(self, number: f64, scale: f64) -> f64 {
        let size = number.abs();
        let scaled = size * scale;
        let nearest = scaled.round();
        let whole = match self {
            Self::HalfUp if (nearest + 0.5) / scale <= size => nearest + 1.0,
            Self::HalfUp => nearest,
            Self::HalfDown if (nearest - 0.5) / scale >= size => nearest - 1.0,
            Self::HalfDown => nearest,
            Self::HalfEven if (scaled.floor() + 0.5) / scale == size => {
                (scaled.floor() + 0.5).round_ties_even()
            }
            Self::HalfEven => nearest,
            Self::Ceiling => return (number * scale).ceil() / scale,
            Self::Truncate if number < 0.0 => scaled.floor(),
            Self::Floor if number < 0.0 => {
                scaled.ceil() - f64::from(u8::from((scaled.ceil() - 1.0) / scale >= size))
            }
            _ => scaled.floor() + f64::from(u8::from((scaled.floor() + 1.0) / scale <= size)),
        };
        (whole / scale).copysign(number)
    }
}

fn round(vm: &mut Vm, this: Value, digits: Option<i64>, keywords: Keywords) -> Result<Value> {
    let mode = half_mode(vm, keywords)?;
    round_as(vm, this, digits, mode)
}

#[inline]
fn half_mode(vm: &mut Vm, keywords: Keywords) -> Result<Mode> {
    let [half] = keywords.only(vm, ["half"])?;
    let Some(half) = half.and_then(Value::non_nil) else {
        return Ok(Mode::HalfUp);
    };
    let name = match half.as_sym() {
        Some(name) => name.to_string(),
        None => match vm.try_to_str(&half)? {
            Some(name) => name.to_text(vm),
            None => vm.to_s(&half)?.to_text(vm),
        },
    };
    Ok(match name.to_ascii_lowercase().as_str() {
        "up" => Mode::HalfUp,
        "down" => Mode::HalfDown,
        "even" => Mode::HalfEven,
        _ => raise!(vm, ArgumentError, "invalid rounding mode: {name}"),
    })
}

/// Ten to this power, if it is small.
fn small_scale(zeros: u64) -> Option<i64> {
    (zeros <= 18).then(|| 10_i64.pow(zeros as u32))
}

fn round_rational(vm: &mut Vm, this: &Value, digits: Option<Value>, mode: Mode) -> Result<Value> {
    /// Scaling by a power too large to compute could only give the number back, or zero.
    const MOST_DIGITS: u64 = 10_000_000;
    let digits = match &digits {
        None => 0,
        Some(digits) if let Some(small) = digits.as_int() => small,
        Some(digits) if let Some(big) = digits.as_big() => {
            if big.is_positive() {
                i64::MAX
            } else {
                i64::MIN
            }
        }
        Some(_) => raise!(vm, TypeError, "not an integer"),
    };
    let ([top, bottom], zeros) = (parts_of(this), digits.unsigned_abs());
    if zeros > MOST_DIGITS {
        return Ok(if digits > 0 {
            this.clone()
        } else {
            Value::int(0)
        });
    }
    if let (Some(top), Some(bottom), Some(scale)) =
        (top.as_int(), bottom.as_int(), small_scale(zeros))
    {
        match (digits, top.checked_mul(scale)) {
            (0, _) => return Ok(mode.divide(&top, &bottom).into()),
            (1.., Some(top)) => {
                return reduced::<i128>(vm, mode.divide(&top, &bottom).into(), scale.into());
            }
            _ => {}
        }
    }
    let [top, bottom] = [top, bottom].map(|part| part.to_big().unwrap_or_default());
    let scale = BigInt::from(10).pow(zeros as u32);
    if digits > 0 {
        reduced(vm, mode.divide(&(top * &scale), &bottom), scale)
    } else {
        Ok((mode.divide(&top, &(bottom * &scale)) * scale).into())
    }
}

#[inline]
fn round_as(vm: &mut Vm, this: Value, digits: Option<i64>, mode: Mode) -> Result<Value> {
    let digits = digits.unwrap_or(0);
    if i32::try_from(digits).is_err() {
        let size = if digits < 0 { "small" } else { "big" };
        raise!(
            vm,
            RangeError,
            "integer {digits} too {size} to convert to 'int'"
        );
    }
    match (this.as_float(), digits) {
        (Some(number), 0) => float_to_integer(vm, mode.to_whole(number)),
        (Some(number), 1..) => Ok(round_fraction(number, digits, mode).into()),
        (Some(number), _) => {
            let first = if matches!(mode, Mode::Floor | Mode::Ceiling) {
                mode
            } else {
                Mode::Truncate
            };
            let whole = float_to_integer(vm, first.to_whole(number))?;
            round_integer(vm, &whole, digits.unsigned_abs(), mode)
        }
        (None, 0..) => Ok(this),
        (None, _) => round_integer(vm, &this, digits.unsigned_abs(), mode),
    }
}

fn round_integer(vm: &mut Vm, number: &Value, zeros: u64, mode: Mode) -> Result<Value> {
    if let (Some(number), Some(unit)) = (number.as_int(), small_scale(zeros)) {
        return Ok((mode.divide(&number, &unit) * unit).into());
    }
    let number = widen(number).unwrap_or_default();
    let is_dwarfed = zeros * 3 > number.bits() + 1;
    if number.is_zero() || is_dwarfed && !mode.goes_up(number.is_negative(), false, Ordering::Less)
    {
        return Ok(Value::int(0));
    }
    check_bits(vm, zeros * 64, Core::ArgumentError, "exponent is too large")?;
    let unit = BigInt::from(10).pow(zeros as u32);
    Ok((mode.divide(&*number, &unit) * unit).into())
}

/// Rounds to a positive number of decimal places.
fn round_fraction(number: f64, digits: i64, mode: Mode) -> f64 {
    /// So many significant digits tell any two Floats apart, so dropping later ones changes nothing.
    const TELLING_DIGITS: f64 = 17.0;
    /// Up to this many places, scaling as a Float tells which side of a half the number is on.
    const SCALED_PLACES: i64 = 14;
    let digits_kept = number.abs().log10() + digits as f64;
    if !digits_kept.is_finite() || digits_kept >= TELLING_DIGITS {
        return number;
    }
    let is_directed = matches!(mode, Mode::Floor | Mode::Ceiling | Mode::Truncate);
    if digits <= SCALED_PLACES || is_directed && digits <= f64::MAX_10_EXP.into() {
        let rounded = mode.to_fraction(number, 10_f64.powf(digits as f64));
        // What is far too small to show does not even leave its sign.
        return if rounded == 0.0 && digits_kept < -1.5 {
            0.0
        } else {
            rounded
        };
    }
    let (exact, scale) = (Ratio::of_float(number), BigInt::from(10).pow(digits as u32));
    let units = mode.divide(&(exact.numerator * &scale), &exact.denominator);
    quotient_to_f64(&units, &scale)
}
