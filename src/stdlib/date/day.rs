//! The contents of a Date or a DateTime, and exact arithmetic on them.
//!
//! A day's number is any Integer, while `Calendar` computes in 64 bits. Far from the reform only
//! one calendar applies, and it repeats, weekdays included, after `PERIOD` days. So a far day or
//! year is folded: whole periods are taken off before computing, and put back afterwards.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use crate::builtins::numeric::Ratio;
use crate::builtins::time::calendar::{Calendar, UNIX_EPOCH};
use crate::builtins::time::civil::{Civil, DAY};
use crate::builtins::time::{NANOS, Seconds};
use crate::runtime::{Result, Value, Vm};

/// A whole number of weeks, of Julian cycles and of Gregorian cycles.
pub const PERIOD: i64 = 1461 * 146_097;
pub const DAY_NANOS: i128 = DAY as i128 * NANOS;
const NEAR_DAYS: i64 = 1 << 48;
const NEAR_YEARS: i64 = 1 << 40;

#[derive(Clone)]
pub struct Day {
    /// The Julian day number of the date on the wall.
    pub number: Value,
    /// Since midnight on the wall.
    pub clock: Seconds,
    /// Seconds east of UTC, at most a day either way.
    pub offset: i64,
    pub calendar: Calendar,
}

impl Default for Day {
    fn default() -> Self {
        Self::midnight(0.into(), Calendar::ITALY)
    }
}

pub fn big(integer: &Value) -> BigInt {
    integer.to_big().unwrap_or_default()
}

/// The sum of two Integers.
#[inline]
pub fn sum(left: &Value, right: &Value) -> Value {
    left.add_ints(right)
        .unwrap_or_else(|| (big(left) + big(right)).into())
}

/// A day's number or a year, less some periods.
pub struct Folded {
    /// The one that applies to what is left.
    pub calendar: Calendar,
    pub near: i64,
    periods: Option<BigInt>,
}

fn period_years(calendar: Calendar) -> i64 {
    if calendar == Calendar::JULIAN {
        4 * 146_097
    } else {
        400 * 1461
    }
}

impl Folded {
    #[inline]
    fn new(count: &Value, calendar: Calendar, limit: i64, period: fn(Calendar) -> i64) -> Self {
        match count.as_int().filter(|count| count.abs() < limit) {
            Some(near) => Self {
                calendar,
                near,
                periods: None,
            },
            None => Self::far(&big(count), calendar, period),
        }
    }

    #[cold]
    fn far(count: &BigInt, calendar: Calendar, period: fn(Calendar) -> i64) -> Self {
        let calendar = match calendar {
            Calendar::JULIAN | Calendar::GREGORIAN => calendar,
            _ if count.is_negative() => Calendar::JULIAN,
            _ => Calendar::GREGORIAN,
        };
        let (periods, near) = count.div_mod_floor(&period(calendar).into());
        Self {
            calendar,
            near: near.try_into().unwrap_or_default(),
            periods: Some(periods),
        }
    }

    pub fn year(year: &Value, calendar: Calendar) -> Self {
        Self::new(year, calendar, NEAR_YEARS, period_years)
    }

    fn unfold(&self, near: i64, period: i64) -> Value {
        match &self.periods {
            Some(periods) => (periods * period + near).into(),
            None => near.into(),
        }
    }

    pub fn full_year(&self, near: i64) -> Value {
        self.unfold(near, period_years(self.calendar))
    }

    pub fn full_number(&self, near: i64) -> Value {
        self.unfold(near, PERIOD)
    }
}

/// The number of a day that `find` picks within a year of any size.
pub fn within_year(
    year: &Value,
    calendar: Calendar,
    find: impl FnOnce(Calendar, i64) -> Option<i64>,
) -> Option<Value> {
    let year = Folded::year(year, calendar);
    find(year.calendar, year.near).map(|near| year.full_number(near))
}

impl Day {
    pub fn midnight(number: Value, calendar: Calendar) -> Self {
        Self {
            number,
            clock: Seconds::default(),
            offset: 0,
            calendar,
        }
    }

    /// The day on whose wall it is so many seconds after 1970 began.
    pub fn on_wall(wall: &Seconds, offset: i64, calendar: Calendar) -> Self {
        let epoch = Self {
            number: UNIX_EPOCH.into(),
            clock: wall.subsecond(),
            offset,
            calendar,
        };
        epoch.plus_seconds(wall.whole)
    }

    #[inline]
    pub fn folded(&self) -> Folded {
        Folded::new(&self.number, self.calendar, NEAR_DAYS, |_| PERIOD)
    }

    /// Its years are folded.
    #[inline]
    pub fn civil(&self) -> Civil {
        let folded = self.folded();
        Civil::on(folded.calendar, folded.near, self.clock.whole)
    }

    pub fn year(&self) -> Value {
        self.folded().full_year(self.civil().year())
    }

    pub fn is_julian(&self) -> bool {
        let folded = self.folded();
        folded.calendar.is_julian_on(folded.near)
    }

    pub fn plus_days(self, days: &Value) -> Self {
        Self {
            number: sum(&self.number, days),
            ..self
        }
    }

    pub fn plus_seconds(mut self, seconds: i64) -> Self {
        let seconds = self.clock.whole + seconds;
        self.clock.whole = seconds.rem_euclid(DAY);
        self.plus_days(&seconds.div_euclid(DAY).into())
    }

    /// Adds `top / bottom` nanoseconds. The divisor is positive.
    pub fn plus_nanos(self, vm: &mut Vm, top: BigInt, bottom: BigInt) -> Result<Self> {
        let (own_top, own_bottom) = self.clock.fraction();
        let (top, bottom) = (top * &own_bottom + own_top * &bottom, bottom * own_bottom);
        let (days, rest) = top.div_mod_floor(&(&bottom * DAY_NANOS));
        let clock = Seconds::from_fraction(vm, rest, bottom)?;
        Ok(Self {
            clock,
            ..self.plus_days(&days.into())
        })
    }

    /// A day that the other month lacks becomes the last before it.
    pub fn plus_months(self, months: &Value) -> Self {
        let civil = self.civil();
        let months = sum(months, &(civil.month() - 1).into());
        let (years, month) = match months.as_int() {
            Some(months) => (months.div_euclid(12).into(), months.rem_euclid(12)),
            None => {
                let (years, month) = big(&months).div_mod_floor(&12.into());
                (years.into(), month.try_into().unwrap_or_default())
            }
        };
        let year = Folded::year(&sum(&self.year(), &years), self.calendar);
        let near = year
            .calendar
            .on_or_before(year.near, month + 1, civil.day());
        Self {
            number: year.full_number(near),
            ..self
        }
    }

    /// The same instant on another wall.
    pub fn at_offset(self, offset: i64) -> Self {
        let shift = offset - self.offset;
        Self {
            offset,
            ..self.plus_seconds(shift)
        }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        if self.offset != other.offset {
            return self.compare(&other.clone().at_offset(self.offset));
        }
        let days = match (self.number.as_int(), other.number.as_int()) {
            (Some(own), Some(others)) => own.cmp(&others),
            _ => big(&self.number).cmp(&big(&other.number)),
        };
        days.then_with(|| self.clock.compare(&other.clock))
    }

    /// The days from another instant to this one.
    pub fn since(&self, other: &Self) -> Ratio {
        let ((top, bottom), (other_top, other_bottom)) =
            (self.clock.fraction(), other.clock.fraction());
        let whole = (big(&self.number) - big(&other.number)) * DAY - self.offset + other.offset;
        let common = &bottom * &other_bottom;
        let nanos = whole * NANOS * &common + top * other_bottom - other_top * bottom;
        Ratio::new(nanos, common * DAY_NANOS)
    }

    /// The astronomical Julian day, which is counted in UTC from a noon.
    pub fn astronomical(&self) -> Ratio {
        self.since(&Self::default().plus_seconds(DAY / 2))
    }

    pub fn unix_seconds(&self) -> Value {
        let seconds = self.clock.whole - self.offset;
        match self.number.as_int() {
            Some(number) => {
                (i128::from(number - UNIX_EPOCH) * i128::from(DAY) + i128::from(seconds)).into()
            }
            None => ((big(&self.number) - UNIX_EPOCH) * DAY + seconds).into(),
        }
    }
}
