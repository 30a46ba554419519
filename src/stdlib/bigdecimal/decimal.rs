//! Decimal numbers of any size, and exact arithmetic on them. Nothing here knows Ruby's objects.
//!
//! A finite number is `digits` times ten to the `power`. `digits` never ends in a zero, so each
//! number has one form: equal numbers hash alike, and `1e1000000` takes no room. Only an operation
//! that must spell such zeros out can grow large, and those all go through `shifted`, which refuses
//! what would take minutes.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

/// The most digits that an operation may produce.
pub const MAX_DIGITS: i64 = 20_000_000;

/// Ruby keeps digits in groups of nine, and sizes its quotients by them.
pub const GROUP: i64 = 9;

/// A result would have more than `MAX_DIGITS` digits.
pub struct TooLong;

pub type Bounded<T> = Result<T, TooLong>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Category {
    Zero,
    Finite,
    Infinite,
    NotANumber,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    Up,
    Down,
    HalfUp,
    HalfDown,
    Ceiling,
    Floor,
    HalfEven,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Decimal {
    pub category: Category,
    pub is_negative: bool,
    /// Zero unless the category is `Finite`, as are the next two.
    pub digits: BigUint,
    pub power: i64,
    /// How many digits `digits` has.
    pub length: i64,
}

/// `digits` followed by `zeros` zeros.
fn shifted(digits: &BigUint, zeros: i64) -> Bounded<BigUint> {
    match zeros {
        ..=0 => Ok(digits.clone()),
        1..=19 => Ok(digits * 10_u64.pow(zeros as u32)),
        20..=MAX_DIGITS => Ok(digits * power_of_ten(zeros)),
        _ => Err(TooLong),
    }
}

fn power_of_ten(zeros: i64) -> BigUint {
    match 10_u128.checked_pow(zeros as u32) {
        Some(small) => small.into(),
        None => BigUint::from(5_u8).pow(zeros as u32) << zeros,
    }
}

fn count_digits(digits: &BigUint) -> i64 {
    if let Some(small) = digits.to_u128() {
        return i64::from(small.ilog10()) + 1;
    }
    // The leading bits settle it, unless the number is very near a power of ten.
    let dropped = digits.bits() - 64;
    let leading = (digits >> dropped).to_f64().unwrap_or(1.0);
    let logarithm = leading.log10() + dropped as f64 * std::f64::consts::LOG10_2;
    let nearest = logarithm.round();
    if (logarithm - nearest).abs() > 1e-6 {
        return logarithm as i64 + 1;
    }
    nearest as i64 + i64::from(*digits >= power_of_ten(nearest as i64))
}

/// Takes the zeros off the end of a number that is not zero, and counts them.
fn strip_zeros(digits: &mut BigUint) -> i64 {
    let mut zeros = 0;
    if let Some(mut small) = digits.to_u64() {
        while small % 10 == 0 {
            small /= 10;
            zeros += 1;
        }
        if zeros > 0 {
            *digits = small.into();
        }
        return zeros;
    }
    // The step doubles while it divides and then halves, so a long run takes few divisions.
    let (mut step, mut is_growing) = (1, true);
    while step > 0 {
        let is_possible = digits.trailing_zeros().unwrap_or(0) >= step as u64;
        match is_possible.then(|| digits.div_rem(&power_of_ten(step))) {
            Some((quotient, rest)) if rest.is_zero() => {
                *digits = quotient;
                zeros += step;
            }
            _ => is_growing = false,
        }
        step = if is_growing { step * 2 } else { step / 2 };
    }
    zeros
}

impl Decimal {
    pub const NAN: Self = Self::special(Category::NotANumber, false);

    const fn special(category: Category, is_negative: bool) -> Self {
        Self {
            category,
            is_negative,
            digits: BigUint::ZERO,
            power: 0,
            length: 0,
        }
    }

    pub const fn zero(is_negative: bool) -> Self {
        Self::special(Category::Zero, is_negative)
    }

    pub const fn infinity(is_negative: bool) -> Self {
        Self::special(Category::Infinite, is_negative)
    }

    pub fn new(is_negative: bool, mut digits: BigUint, power: i64) -> Self {
        if digits.is_zero() {
            return Self::zero(is_negative);
        }
        let zeros = strip_zeros(&mut digits);
        Self {
            category: Category::Finite,
            is_negative,
            length: count_digits(&digits),
            digits,
            power: power + zeros,
        }
    }

    pub fn of_integer(number: BigInt) -> Self {
        let (sign, digits) = number.into_parts();
        Self::new(sign == Sign::Minus, digits, 0)
    }

    pub fn is_nan(&self) -> bool {
        self.category == Category::NotANumber
    }

    pub fn is_zero(&self) -> bool {
        self.category == Category::Zero
    }

    pub fn is_infinite(&self) -> bool {
        self.category == Category::Infinite
    }

    pub fn is_finite(&self) -> bool {
        matches!(self.category, Category::Zero | Category::Finite)
    }

    /// The `3` of `0.123e3`.
    pub fn exponent(&self) -> i64 {
        self.length + self.power
    }

    /// How many digits follow the point.
    pub fn scale(&self) -> i64 {
        (-self.power).max(0)
    }

    /// How many digits the number has when it is written without an exponent.
    pub fn precision(&self) -> i64 {
        self.exponent().max(0) + self.scale()
    }

    /// The group of the first digit: 1 for the nine digits before the point, 0 for the nine after.
    pub fn top_group(&self) -> i64 {
        (self.exponent() + GROUP - 1).div_euclid(GROUP)
    }

    /// How many digits there are in the groups that the number touches.
    pub fn grouped_length(&self) -> i64 {
        (self.top_group() - self.power.div_euclid(GROUP)).max(1) * GROUP
    }

    pub fn with_sign(&self, is_negative: bool) -> Self {
        Self {
            is_negative: is_negative && !self.is_nan(),
            ..self.clone()
        }
    }

    pub fn negated(&self) -> Self {
        self.with_sign(!self.is_negative)
    }

    fn signed(&self, magnitude: BigUint) -> BigInt {
        let sign = if self.is_negative {
            Sign::Minus
        } else {
            Sign::Plus
        };
        BigInt::from_biguint(sign, magnitude)
    }

    /// The whole part of a finite number.
    pub fn to_integer(&self) -> Bounded<BigInt> {
        let whole = self.rounded(0, Rounding::Down);
        Ok(self.signed(shifted(&whole.digits, whole.power)?))
    }

    /// A numerator and a denominator, not yet in lowest terms.
    pub fn to_fraction(&self) -> Bounded<(BigInt, BigInt)> {
        Ok((
            self.signed(shifted(&self.digits, self.power)?),
            shifted(&BigUint::one(), -self.power)?.into(),
        ))
    }

    /// The digits of both numbers at the lower of their powers, and that power.
    fn aligned(&self, other: &Self) -> Bounded<(BigUint, BigUint, i64)> {
        let power = self.power.min(other.power);
        Ok((
            shifted(&self.digits, self.power - power)?,
            shifted(&other.digits, other.power - power)?,
            power,
        ))
    }

    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let rank = |number: &Self| {
            let size = match number.category {
                Category::Zero => 0,
                Category::Finite => 1,
                Category::Infinite => 2,
                Category::NotANumber => return None,
            };
            Some(if number.is_negative { -size } else { size })
        };
        let by_rank = rank(self)?.cmp(&rank(other)?);
        if by_rank.is_ne() || self.category != Category::Finite {
            return Some(by_rank);
        }
        let by_size = match self.exponent().cmp(&other.exponent()) {
            Ordering::Equal if self.power == other.power => self.digits.cmp(&other.digits),
            Ordering::Equal => {
                let (left, right, _) = self.aligned(other).ok()?;
                left.cmp(&right)
            }
            by_exponent => by_exponent,
        };
        Some(if self.is_negative {
            by_size.reverse()
        } else {
            by_size
        })
    }

    /// Rounds to so many places after the point, which may be fewer than none.
    pub fn rounded(&self, places: i64, rounding: Rounding) -> Self {
        let dropped = (-self.power).saturating_sub(places);
        if dropped <= 0 || self.category != Category::Finite {
            return self.clone();
        }
        // What is dropped is never zero, since the digits do not end in one.
        let (kept, to_half) = if dropped > self.length {
            (BigUint::ZERO, Ordering::Less)
        } else {
            let unit = power_of_ten(dropped);
            let (kept, rest) = self.digits.div_rem(&unit);
            (kept, (rest << 1_u8).cmp(&unit))
        };
        let goes_up = match rounding {
            Rounding::Up => true,
            Rounding::Down => false,
            Rounding::HalfUp => to_half.is_ge(),
            Rounding::HalfDown => to_half.is_gt(),
            Rounding::Ceiling => !self.is_negative,
            Rounding::Floor => self.is_negative,
            Rounding::HalfEven => to_half.is_gt() || (to_half.is_eq() && kept.is_odd()),
        };
        Self::new(self.is_negative, kept + u8::from(goes_up), -places)
    }

    /// Rounds to so many significant digits. Zero is no limit.
    pub fn limited(self, count: i64, rounding: Rounding) -> Self {
        if count == 0 || self.length <= count {
            return self;
        }
        self.rounded(count - self.exponent(), rounding)
    }

    pub fn sum(&self, other: &Self) -> Bounded<Self> {
        use Category::{Finite, Infinite, NotANumber, Zero};
        let is_opposed = self.is_negative != other.is_negative;
        Ok(match (self.category, other.category) {
            (NotANumber, _) | (_, NotANumber) => Self::NAN,
            (Infinite, Infinite) if is_opposed => Self::NAN,
            (Zero, Zero) => Self::zero(self.is_negative && other.is_negative),
            (Infinite, _) | (_, Zero) => self.clone(),
            (_, Infinite) | (Zero, _) => other.clone(),
            (Finite, Finite) => {
                let (left, right, power) = self.aligned(other)?;
                match is_opposed.then(|| left.cmp(&right)) {
                    None => Self::new(self.is_negative, left + right, power),
                    Some(Ordering::Equal) => Self::zero(false),
                    Some(Ordering::Greater) => Self::new(self.is_negative, left - right, power),
                    Some(Ordering::Less) => Self::new(other.is_negative, right - left, power),
                }
            }
        })
    }

    /// A sum that is right once it is limited to `count` digits. A term too small to do more than
    /// tip the rounding is moved closer, so that the zeros between the two are never spelt out.
    pub fn sum_within(&self, other: &Self, count: i64) -> Bounded<Self> {
        if count > 0 && self.category == Category::Finite && other.category == Category::Finite {
            for (large, small) in [(self, other), (other, self)] {
                let unseen = large.power.min(large.exponent() - count) - 3;
                if small.exponent() < unseen {
                    return large.sum(&Self::new(small.is_negative, BigUint::one(), unseen));
                }
            }
        }
        self.sum(other)
    }

    pub fn product(&self, other: &Self) -> Bounded<Self> {
        use Category::{Infinite, NotANumber, Zero};
        let is_negative = self.is_negative != other.is_negative;
        Ok(match (self.category, other.category) {
            (NotANumber, _) | (_, NotANumber) | (Infinite, Zero) | (Zero, Infinite) => Self::NAN,
            (Infinite, _) | (_, Infinite) => Self::infinity(is_negative),
            _ if self.length + other.length > MAX_DIGITS => return Err(TooLong),
            _ => Self::new(
                is_negative,
                &self.digits * &other.digits,
                self.power + other.power,
            ),
        })
    }

    /// The quotient, rounded to so many places after the point.
    pub fn quotient(&self, divisor: &Self, places: i64, rounding: Rounding) -> Bounded<Self> {
        use Category::{Finite, Infinite, NotANumber, Zero};
        let is_negative = self.is_negative != divisor.is_negative;
        Ok(match (self.category, divisor.category) {
            (NotANumber, _) | (_, NotANumber) | (Infinite, Infinite) | (Zero, Zero) => Self::NAN,
            (Infinite, _) | (_, Zero) => Self::infinity(is_negative),
            (Zero, _) | (_, Infinite) => Self::zero(is_negative),
            (Finite, Finite) if divisor.digits.is_one() => {
                let mut exact = self.with_sign(is_negative);
                exact.power -= divisor.power;
                exact.rounded(places, rounding)
            }
            (Finite, Finite) => {
                let zeros = (self.power - divisor.power + places + 1).max(0);
                let (whole, rest) = shifted(&self.digits, zeros)?.div_rem(&divisor.digits);
                // One more digit records that something was left, so that nothing above a half
                // is taken for a half.
                let digits = whole * 10_u8 + u8::from(!rest.is_zero());
                Self::new(is_negative, digits, self.power - divisor.power - zeros - 1)
                    .rounded(places, rounding)
            }
        })
    }

    /// The quotient of finite numbers, rounded to a whole number, and what that leaves.
    pub fn divided_with_rest(&self, divisor: &Self, rounding: Rounding) -> Bounded<(Self, Self)> {
        let whole = self.quotient(divisor, 0, rounding)?;
        let rest = self.sum(&whole.product(divisor)?.negated())?;
        Ok((whole, rest))
    }

    /// The root of a positive finite number, cut off after at least `count` digits.
    pub fn square_root(&self, count: i64) -> Bounded<Self> {
        let zeros = (2 * count - self.length).max(0);
        let zeros = zeros + (self.power - zeros).rem_euclid(2);
        let root = shifted(&self.digits, zeros)?.sqrt();
        Ok(Self::new(false, root, (self.power - zeros) / 2))
    }
}
