//! The Gregorian calendar, for any year: jiff's ends at 9999, so years are moved into it by whole cycles.

use jiff::SignedDuration;
use jiff::civil::{Date, date};

pub const DAY: i64 = 86_400;
const CYCLE_YEARS: i64 = 400;
/// After this many seconds, the dates and the days of the week repeat.
pub const CYCLE: i64 = 146_097 * DAY;
const EPOCH: Date = date(1970, 1, 1);

pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
pub const WEEKDAYS: [&str; 7] = [
    "Sunday",
    "Monday",
    "Tuesday",
    "Wednesday",
    "Thursday",
    "Friday",
    "Saturday",
];

/// What a clock and a calendar on the wall show.
#[derive(Clone, Copy)]
pub struct Civil {
    date: Date,
    skipped_years: i64,
    second_of_day: i64,
}

impl Civil {
    pub fn at(wall_seconds: i64) -> Self {
        let days = wall_seconds.rem_euclid(CYCLE) / DAY;
        Self {
            date: EPOCH.saturating_add(SignedDuration::from_secs(days * DAY)),
            skipped_years: wall_seconds.div_euclid(CYCLE) * CYCLE_YEARS,
            second_of_day: wall_seconds.rem_euclid(DAY),
        }
    }

    pub fn year(self) -> i64 {
        i64::from(self.date.year()) + self.skipped_years
    }

    pub fn month(self) -> i64 {
        self.date.month().into()
    }

    pub fn day(self) -> i64 {
        self.date.day().into()
    }

    pub fn hour(self) -> i64 {
        self.second_of_day / 3600
    }

    pub fn minute(self) -> i64 {
        self.second_of_day / 60 % 60
    }

    pub fn second(self) -> i64 {
        self.second_of_day % 60
    }

    /// Sunday is 0.
    pub fn weekday(self) -> i64 {
        self.date.weekday().to_sunday_zero_offset().into()
    }

    pub fn day_of_year(self) -> i64 {
        self.date.day_of_year().into()
    }

    /// The year and the number of the ISO 8601 week.
    pub fn iso_week(self) -> (i64, i64) {
        let week = self.date.iso_week_date();
        (
            i64::from(week.year()) + self.skipped_years,
            week.week().into(),
        )
    }
}

/// The reverse of `Civil::at`. The month is within 1..=12; the smaller fields may run over.
pub fn wall_seconds([year, month, day, hour, minute, second]: [i64; 6]) -> i128 {
    let month_start = date(year.rem_euclid(CYCLE_YEARS) as i16, month as i8, 1)
        .duration_since(EPOCH)
        .as_secs();
    let within_cycle = month_start + (day - 1) * DAY + hour * 3600 + minute * 60 + second;
    i128::from(year.div_euclid(CYCLE_YEARS)) * i128::from(CYCLE) + i128::from(within_cycle)
}
