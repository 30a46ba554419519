//! The date that some fields name.
//!
//! Text may name a day in several ways, and seldom gives every field. The way for which it gives
//! the most is taken. Fields larger than any given come from today, and the others are at their
//! least: "March" is the first of March of this year.

use super::arithmetic::advance;
use super::construction::{checked_offset, present, second_of_day};
use super::day::within_year;
use super::reading::{Fields, Key};
use super::{Day, invalid_date};
use crate::builtins::time::calendar::Calendar;
use crate::builtins::time::civil::Civil;
use crate::builtins::time::{NANOS, Seconds};
use crate::runtime::{Result, Value, Vm};

#[derive(Clone, Copy)]
enum Way {
    Ordinal,
    Civil,
    Commercial,
    /// By weeks that begin on this weekday.
    Weeks(i64),
}

impl Way {
    /// The largest first.
    fn keys(self) -> &'static [Key] {
        match self {
            Self::Ordinal => &[Key::Year, Key::DayOfYear],
            Self::Civil => &[Key::Year, Key::Month, Key::Day],
            Self::Commercial => &[Key::WeekYear, Key::Week, Key::WeekDay],
            Self::Weeks(0) => &[Key::Year, Key::SundayWeek, Key::Weekday],
            Self::Weeks(_) => &[Key::Year, Key::MondayWeek, Key::Weekday],
        }
    }

    /// The fields of a day, in the order of `keys`.
    fn of(self, day: Civil) -> [i64; 3] {
        match self {
            Self::Ordinal => [day.year(), day.day_of_year(), 0],
            Self::Civil => [day.year(), day.month(), day.day()],
            Self::Commercial => [day.iso_week().0, day.iso_week().1, 0],
            Self::Weeks(first) => [day.year(), day.week(first), 0],
        }
    }

    fn find(self, calendar: Calendar, year: i64, [large, small]: [Option<i64>; 2]) -> Option<i64> {
        match self {
            Self::Ordinal => calendar.ordinal(year, large.unwrap_or(1)),
            Self::Civil => calendar.civil(year, large.unwrap_or(1), small.unwrap_or(1)),
            Self::Commercial => calendar.commercial(year, large.unwrap_or(1), small.unwrap_or(1)),
            Self::Weeks(first) => {
                calendar.numbered_week(year, large.unwrap_or(0), small.unwrap_or(first), first)
            }
        }
    }
}

/// Either count of the weekday stands in for the other.
fn given(fields: &Fields, key: Key) -> Option<i64> {
    fields.small(key).or_else(|| match key {
        Key::Weekday => fields.small(Key::WeekDay).map(|day| day % 7),
        Key::WeekDay => fields
            .small(Key::Weekday)
            .map(|day| if day == 0 { 7 } else { day }),
        _ => None,
    })
}

/// The number of the day, or `None` if the fields say nothing about one.
pub fn day_number(vm: &mut Vm, fields: &Fields, calendar: Calendar) -> Result<Option<Value>> {
    let score = |way: &Way| {
        way.keys()
            .iter()
            .filter(|&&key| given(fields, key).is_some())
            .count()
    };
    // The last of equals wins.
    let ways = [
        Way::Weeks(1),
        Way::Weeks(0),
        Way::Commercial,
        Way::Civil,
        Way::Ordinal,
    ];
    let Some(way) = ways
        .into_iter()
        .max_by_key(score)
        .filter(|way| score(way) > 0)
    else {
        return Ok(None);
    };
    let keys = way.keys();
    let mut year = fields.number(keys[0]).cloned();
    let mut others = [1, 2].map(|index| given(fields, *keys.get(index)?));
    if year.is_none() {
        let today = present(vm, calendar)?;
        if let (Way::Commercial, None, Some(weekday)) = (way, others[0], fields.small(Key::Weekday))
        {
            let days = weekday - today.civil().weekday();
            return Ok(Some(today.plus_days(&days.into()).number));
        }
        let today = way.of(today.civil());
        year = Some(today[0].into());
        others[0].get_or_insert(today[1]);
    }
    let number = within_year(&year.unwrap_or_default(), calendar, |calendar, year| {
        way.find(calendar, year, others)
    });
    number.map(Some).ok_or_else(|| invalid_date(vm))
}

fn at_timestamp(vm: &mut Vm, seconds: &Value, offset: i64, calendar: Calendar) -> Result<Day> {
    let epoch = Day::on_wall(&Seconds::default(), 0, calendar);
    Ok(advance(vm, epoch, seconds, NANOS)?.at_offset(offset))
}

pub fn date(vm: &mut Vm, fields: &Fields, calendar: Calendar) -> Result<Day> {
    let number = match fields.number(Key::Timestamp) {
        Some(seconds) => {
            at_timestamp(
                vm,
                seconds,
                fields.small(Key::Offset).unwrap_or(0),
                calendar,
            )?
            .number
        }
        None => day_number(vm, fields, calendar)?.ok_or_else(|| invalid_date(vm))?,
    };
    Ok(Day::midnight(number, calendar))
}

pub fn date_and_time(vm: &mut Vm, fields: &Fields, calendar: Calendar) -> Result<Day> {
    let offset = checked_offset(vm, Some(fields.small(Key::Offset).unwrap_or(0)))?;
    if let Some(seconds) = fields.number(Key::Timestamp) {
        return at_timestamp(vm, seconds, offset, calendar);
    }
    let clock = [Key::Hour, Key::Minute, Key::Second].map(|key| fields.small(key));
    let number = match day_number(vm, fields, calendar)? {
        Some(number) => number,
        None if clock == [None; 3] => return Err(invalid_date(vm)),
        None => present(vm, calendar)?.number,
    };
    let [hour, minute, second] = clock.map(Option::unwrap_or_default);
    // A leap second is read as the one before it.
    let seconds = second_of_day([hour, minute, if second == 60 { 59 } else { second }]);
    let seconds = seconds.ok_or_else(|| invalid_date(vm))?;
    let day = Day {
        offset,
        ..Day::midnight(number, calendar).plus_seconds(seconds)
    };
    match &fields.fraction {
        Some(part) => day.plus_nanos(vm, &part.numerator * NANOS, part.denominator.clone()),
        None => Ok(day),
    }
}
