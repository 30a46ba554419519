//! A date and a time of day, field by field.

use super::calendar::{self, Calendar, UNIX_EPOCH, gregorian_number};

pub const DAY: i64 = 86_400;
const CYCLE_YEARS: i64 = 400;
/// After this many seconds, the Gregorian dates and the days of the week repeat.
pub const CYCLE: i64 = 146_097 * DAY;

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
    calendar: Calendar,
    number: i64,
    date: (i64, i64, i64),
    second_of_day: i64,
}

impl Civil {
    #[inline]
    pub fn on(calendar: Calendar, number: i64, second_of_day: i64) -> Self {
        Self {
            calendar,
            number,
            date: calendar.date(number),
            second_of_day,
        }
    }

    #[inline]
    pub fn at(wall_seconds: i64) -> Self {
        let number = UNIX_EPOCH + wall_seconds.div_euclid(DAY);
        Self::on(Calendar::GREGORIAN, number, wall_seconds.rem_euclid(DAY))
    }

    pub fn year(self) -> i64 {
        self.date.0
    }

    pub fn month(self) -> i64 {
        self.date.1
    }

    pub fn day(self) -> i64 {
        self.date.2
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
        calendar::weekday(self.number)
    }

    pub fn day_of_year(self) -> i64 {
        self.number - self.calendar.year_start(self.year()) + 1
    }

    /// The year and the number of the ISO 8601 week.
    pub fn iso_week(self) -> (i64, i64) {
        self.calendar.commercial_week(self.number)
    }

    /// The number of the week, if week 1 begins on the year's first weekday `first`.
    pub fn week(self, first: i64) -> i64 {
        (self.day_of_year() + 6 - (self.weekday() + 7 - first) % 7) / 7
    }
}

/// The reverse of `Civil::at`. The month is within 1..=12; the smaller fields may run over.
pub fn wall_seconds([year, month, day, hour, minute, second]: [i64; 6]) -> i128 {
    let days = gregorian_number(year.rem_euclid(CYCLE_YEARS), month, day) - UNIX_EPOCH;
    let within_cycle = days * DAY + hour * 3600 + minute * 60 + second;
    i128::from(year.div_euclid(CYCLE_YEARS)) * i128::from(CYCLE) + i128::from(within_cycle)
}
