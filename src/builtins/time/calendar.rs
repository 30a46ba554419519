//! Days by number: the Julian and the Gregorian calendar, and the reform from one to the other.
//!
//! A day's number is its Julian day number. Both calendars are computed with years that begin in
//! March, so that a leap day comes last and the months' lengths follow one formula (Howard Hinnant,
//! "chrono-Compatible Low-Level Date Algorithms"). A reform skips some dates but no numbers, so
//! every question about a month or a year is answered from the number of its first day.

/// The number of 1970-01-01.
pub const UNIX_EPOCH: i64 = 2_440_588;
const GREGORIAN_CYCLE: i64 = 146_097;
const JULIAN_CYCLE: i64 = 1461;
/// The numbers of March 1 of the year 0.
const GREGORIAN_ORIGIN: i64 = 1_721_120;
const JULIAN_ORIGIN: i64 = 1_721_118;

/// Julian before the day with this number, and Gregorian from it on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Calendar(pub i64);

/// Sunday is 0.
pub fn weekday(number: i64) -> i64 {
    (number + 1).rem_euclid(7)
}

/// The year that began in March, and the days since then.
fn since_march(year: i64, month: i64, day: i64) -> (i64, i64) {
    let days = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
    (year - i64::from(month < 3), days)
}

/// The month is within 1..=12; the day may run over.
pub fn gregorian_number(year: i64, month: i64, day: i64) -> i64 {
    let (year, days) = since_march(year, month, day);
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    GREGORIAN_ORIGIN + year * 365 + leap_days + days
}

fn julian_number(year: i64, month: i64, day: i64) -> i64 {
    let (year, days) = since_march(year, month, day);
    JULIAN_ORIGIN + year * 365 + year.div_euclid(4) + days
}

impl Calendar {
    pub const GREGORIAN: Self = Self(i64::MIN);
    pub const JULIAN: Self = Self(i64::MAX);
    pub const ITALY: Self = Self(2_299_161);
    pub const ENGLAND: Self = Self(2_361_222);

    pub fn is_julian_on(self, number: i64) -> bool {
        number < self.0
    }

    /// The year, the month and the day of the month.
    #[inline]
    pub fn date(self, number: i64) -> (i64, i64, i64) {
        let (centuries, days) = if self.is_julian_on(number) {
            (0, number - JULIAN_ORIGIN)
        } else {
            let quarters = 4 * (number - GREGORIAN_ORIGIN) + 3;
            (
                quarters.div_euclid(GREGORIAN_CYCLE),
                quarters.rem_euclid(GREGORIAN_CYCLE) / 4,
            )
        };
        let quarters = 4 * days + 3;
        let year = centuries * 100 + quarters.div_euclid(JULIAN_CYCLE);
        let days = quarters.rem_euclid(JULIAN_CYCLE) / 4;
        let months = (5 * days + 2) / 153;
        (
            year + i64::from(months >= 10),
            (months + 2) % 12 + 1,
            days - (153 * months + 2) / 5 + 1,
        )
    }

    /// The number of a date, or of the reform if that skipped it.
    fn on_or_after(self, year: i64, month: i64, day: i64) -> i64 {
        match gregorian_number(year, month, day) {
            number if number >= self.0 => number,
            _ => julian_number(year, month, day).min(self.0),
        }
    }

    pub fn year_start(self, year: i64) -> i64 {
        self.on_or_after(year, 1, 1)
    }

    fn month_end(self, year: i64, month: i64) -> i64 {
        self.on_or_after(year + month / 12, month % 12 + 1, 1) - 1
    }

    /// A negative month or day counts from the end.
    pub fn civil(self, year: i64, month: i64, day: i64) -> Option<i64> {
        let month = if month < 0 { month + 13 } else { month };
        if !(1..=12).contains(&month) || !(-31..=31).contains(&day) {
            return None;
        }
        let number = match day {
            ..0 => self.month_end(year, month) + 1 + day,
            _ => self.on_or_after(year, month, day),
        };
        let found = self.date(number);
        (found.1 == month && (day < 0 || found.2 == day)).then_some(number)
    }

    /// The date, or the last before it if the month is too short or the reform skipped it.
    pub fn on_or_before(self, year: i64, month: i64, day: i64) -> i64 {
        let number = self.on_or_after(year, month, day);
        let is_skipped = number == self.0 && gregorian_number(year, month, day) < number;
        (number - i64::from(is_skipped)).min(self.month_end(year, month))
    }

    /// A negative day counts from the end.
    pub fn ordinal(self, year: i64, day: i64) -> Option<i64> {
        nth(self.year_start(year)..self.year_start(year + 1), day, 1)
    }

    /// The Monday of the week that holds the year's fourth day.
    fn commercial_start(self, year: i64) -> i64 {
        let fourth = self.year_start(year) + 3;
        fourth - fourth.rem_euclid(7)
    }

    /// By the ISO 8601 week, in which Monday is 1. A negative week or day counts from the end.
    pub fn commercial(self, year: i64, week: i64, day: i64) -> Option<i64> {
        let days = self.commercial_start(year)..self.commercial_start(year + 1);
        let monday = nth(days, week, 7)?;
        nth(monday..monday + 7, day, 1)
    }

    /// The year and the number of the ISO 8601 week.
    pub fn commercial_week(self, number: i64) -> (i64, i64) {
        let thursday = number - number.rem_euclid(7) + 3;
        let year = self.date(thursday).0;
        (year, (thursday - self.year_start(year)) / 7 + 1)
    }

    /// By weeks that begin on the weekday `first`; the days before the year's first such are week 0.
    pub fn numbered_week(self, year: i64, week: i64, day: i64, first: i64) -> Option<i64> {
        let start = self.year_start(year);
        let week_one = start + (first - weekday(start)).rem_euclid(7);
        let number = week_one + (week - 1) * 7 + (day - first).rem_euclid(7);
        (start..self.year_start(year + 1))
            .contains(&number)
            .then_some(number)
    }
}

/// The first day of a stretch of `length` days, counted from 1 at the start or from -1 at the end.
fn nth(days: std::ops::Range<i64>, count: i64, length: i64) -> Option<i64> {
    let number = match count {
        ..0 => days.end.checked_add(count.checked_mul(length)?)?,
        _ => days.start.checked_add((count - 1).checked_mul(length)?)?,
    };
    days.contains(&number).then_some(number)
}
