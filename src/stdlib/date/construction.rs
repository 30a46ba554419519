//! Making a date from numbers or from the clock, and telling whether numbers name one.

use num_traits::{ToPrimitive, Zero};

use super::arithmetic::{advance, exact, nearest};
use super::day::{DAY_NANOS, Folded, within_year};
use super::reading::zone;
use super::{Classes, Date, Day, has_clock, invalid_date};
use crate::builtins::numeric::is_numeric;
use crate::builtins::time::calendar::Calendar;
use crate::builtins::time::civil::DAY;
use crate::builtins::time::{NANOS, Zone, clock};
use crate::runtime::{Class, FromValue, Result, Value, Vm, methods, raise, sym};

pub fn install(Classes { date, date_time }: &Classes) {
    date.define_singleton(methods! {
        "civil" => |vm: &mut Vm, this: Class, values: &[Value]| CIVIL.make(vm, &this, values),
        "ordinal" => |vm: &mut Vm, this: Class, values: &[Value]| ORDINAL.make(vm, &this, values),
        "commercial" => |vm: &mut Vm, this: Class, values: &[Value]| COMMERCIAL.make(vm, &this, values),
        "jd" => |vm: &mut Vm, this: Class, values: &[Value]| NUMBERED.make(vm, &this, values),
        "valid_civil?" | "valid_date?" => |vm: &mut Vm, _: Class, values: &[Value]| CIVIL.is_valid(vm, values),
        "valid_ordinal?" => |vm: &mut Vm, _: Class, values: &[Value]| ORDINAL.is_valid(vm, values),
        "valid_commercial?" => |vm: &mut Vm, _: Class, values: &[Value]| COMMERCIAL.is_valid(vm, values),
        "valid_jd?" => |vm: &mut Vm, _: Class, values: &[Value]| NUMBERED.is_valid(vm, values),
        "leap?" | "gregorian_leap?" => |vm: &mut Vm, _: Class, year: Value| is_leap(vm, &year, Calendar::GREGORIAN),
        "julian_leap?" => |vm: &mut Vm, _: Class, year: Value| is_leap(vm, &year, Calendar::JULIAN),
        "today" => today,
    });
    date.define_private(methods! { "initialize" => initialize, "initialize_copy" => assign });
    date_time.define_singleton(methods! { "now" => now });
    date_time.define_private(methods! { "initialize" => initialize_with_clock });
}

/// The `start` argument: the number of the first Gregorian day, or an infinity.
impl FromValue for Calendar {
    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        let start = vm.convert_to_f64(value)?;
        // The reforms of history lie between 1582 and 1930.
        if start.is_infinite() || (2_298_874.0..=2_426_355.0).contains(&start) {
            return Ok(Self(start as i64));
        }
        vm.warn_verbose("invalid start is ignored")?;
        Ok(Self::ITALY)
    }
}

/// An offset in seconds; one that is unknown or over a day counts as 0.
pub fn checked_offset(vm: &mut Vm, seconds: Option<i64>) -> Result<i64> {
    let seconds = seconds.filter(|seconds| (-DAY..=DAY).contains(seconds));
    if seconds.is_none() {
        vm.warn_verbose("invalid offset is ignored")?;
    }
    Ok(seconds.unwrap_or(0))
}

/// The `offset` argument: a zone's name, or a fraction of a day.
pub fn offset_argument(vm: &mut Vm, value: &Value) -> Result<i64> {
    let seconds = match value.as_str() {
        Some(name) => zone::offset(name.bytes(vm)),
        None if value.as_int() == Some(0) => Some(0),
        None if value.as_float().is_some_and(|days| !days.is_finite()) => None,
        None => {
            let days = exact(vm, value)?;
            nearest(days.numerator * DAY, &days.denominator).to_i64()
        }
    };
    checked_offset(vm, seconds)
}

/// The seconds since midnight. A negative field counts from the end, and 24:00:00 is the next day.
pub fn second_of_day([hour, minute, second]: [i64; 3]) -> Option<i64> {
    if [hour, minute, second] == [24, 0, 0] {
        return Some(DAY);
    }
    let within = |count: i64, limit: i64| {
        (-limit..limit)
            .contains(&count)
            .then(|| count.rem_euclid(limit))
    };
    Some(within(hour, 24)? * 3600 + within(minute, 60)? * 60 + within(second, 60)?)
}

/// A way to name a day by numbers.
struct Naming {
    /// What errors call the numbers.
    fields: &'static [&'static str],
    /// The first number, if it is left out. The others are then 1.
    origin: i64,
    find: fn(&Value, [i64; 2], Calendar) -> Option<Value>,
}

const CIVIL: Naming = Naming {
    fields: &["year", "month", "day"],
    origin: -4712,
    find: |year, [month, day], calendar| {
        within_year(year, calendar, |calendar, year| {
            calendar.civil(year, month, day)
        })
    },
};
const ORDINAL: Naming = Naming {
    fields: &["year", "yday"],
    origin: -4712,
    find: |year, [day, _], calendar| {
        within_year(year, calendar, |calendar, year| calendar.ordinal(year, day))
    },
};
const COMMERCIAL: Naming = Naming {
    fields: &["year", "cweek", "cwday"],
    origin: -4712,
    find: |year, [week, day], calendar| {
        within_year(year, calendar, |calendar, year| {
            calendar.commercial(year, week, day)
        })
    },
};
const NUMBERED: Naming = Naming {
    fields: &["jd"],
    origin: 0,
    find: |number, _, _| Some(number.clone()),
};

const CLOCK_FIELDS: [(&str, i128); 3] = [
    ("hour", 3600 * NANOS),
    ("minute", 60 * NANOS),
    ("second", NANOS),
];

/// A Numeric's whole part, and what is left over if anything is.
#[inline]
fn split(vm: &mut Vm, number: &Value, name: &str) -> Result<(Value, Option<Value>)> {
    if number.is_integer() {
        return Ok((number.clone(), None));
    }
    if !is_numeric(number) {
        raise!(vm, TypeError, "invalid {name} (not numeric)");
    }
    let whole = vm.send(number, sym!("floor"), &[])?;
    let whole = vm.convert_to_integer(&whole)?;
    let rest = vm.send(number, sym!("-"), std::slice::from_ref(&whole))?;
    let is_whole = exact(vm, &rest)?.numerator.is_zero();
    Ok((whole, (!is_whole).then_some(rest)))
}

impl Naming {
    /// The number of the day, if there is one, and the fraction that the last field had.
    fn number(
        &self,
        vm: &mut Vm,
        values: &[Value],
        calendar: Calendar,
    ) -> Result<(Option<Value>, Option<Value>)> {
        let (mut first, mut others, mut fraction) = (Value::int(self.origin), [1; 2], None);
        for (index, (value, name)) in values.iter().zip(self.fields).enumerate() {
            let (whole, rest) = split(vm, value, name)?;
            match index {
                0 => first = whole,
                _ => others[index - 1] = vm.convert_to_i64(&whole)?,
            }
            fraction = rest.filter(|_| index + 1 == self.fields.len());
        }
        Ok(((self.find)(&first, others, calendar), fraction))
    }

    /// The arguments are the day's fields, then for a DateTime the clock's and an offset, then a start.
    fn read(&self, vm: &mut Vm, values: &[Value], has_clock: bool) -> Result<Day> {
        let count = self.fields.len();
        let start = if has_clock { count + 4 } else { count };
        if values.len() > start + 1 {
            return Err(vm.arity_error(values.len(), 0, Some(start + 1)));
        }
        let calendar = calendar_argument(vm, values.get(start))?;
        let (number, fraction) = self.number(vm, values, calendar)?;
        let mut fraction = fraction.map(|rest| (rest, DAY_NANOS));
        let (mut clock, mut offset) = ([0; 3], 0);
        if has_clock {
            let given = values.iter().skip(count).zip(CLOCK_FIELDS);
            for (field, (value, (name, unit))) in clock.iter_mut().zip(given) {
                if fraction.is_some() {
                    return Err(vm.error_at("Date::Error", "invalid fraction"));
                }
                let (whole, rest) = split(vm, value, name)?;
                (*field, fraction) = (vm.convert_to_i64(&whole)?, rest.map(|rest| (rest, unit)));
            }
            if let Some(value) = values.get(count + 3) {
                offset = offset_argument(vm, value)?;
            }
        }
        let (Some(number), Some(seconds)) = (number, second_of_day(clock)) else {
            return Err(invalid_date(vm));
        };
        let day = Day {
            offset,
            ..Day::midnight(number, calendar).plus_seconds(seconds)
        };
        match fraction {
            Some((rest, unit)) => advance(vm, day, &rest, unit),
            None => Ok(day),
        }
    }

    fn make(&self, vm: &mut Vm, class: &Class, values: &[Value]) -> Result<Value> {
        let has_clock = has_clock(vm, class);
        Ok(self.read(vm, values, has_clock)?.into_date(class))
    }

    fn is_valid(&self, vm: &mut Vm, values: &[Value]) -> Result<bool> {
        let count = self.fields.len();
        if !(count..=count + 1).contains(&values.len()) {
            return Err(vm.arity_error(values.len(), count, Some(count + 1)));
        }
        let calendar = calendar_argument(vm, values.get(count))?;
        Ok(
            values[..count].iter().all(is_numeric)
                && self.number(vm, values, calendar)?.0.is_some(),
        )
    }
}

pub fn calendar_argument(vm: &mut Vm, start: Option<&Value>) -> Result<Calendar> {
    start.map_or(Ok(Calendar::ITALY), |start| Calendar::from_value(vm, start))
}

pub fn assign(vm: &mut Vm, this: Date, day: Day) -> Result<Date> {
    vm.check_frozen(&this)?;
    this.0.replace(day);
    Ok(this)
}

/// Unlike `Date.civil`, it drops a fraction of a day.
fn initialize(vm: &mut Vm, this: Date, values: &[Value]) -> Result<Date> {
    let day = CIVIL.read(vm, values, false)?;
    assign(vm, this, Day::midnight(day.number, day.calendar))
}

fn initialize_with_clock(vm: &mut Vm, this: Date, values: &[Value]) -> Result<Date> {
    let day = CIVIL.read(vm, values, true)?;
    assign(vm, this, day)
}

fn is_leap(vm: &mut Vm, year: &Value, calendar: Calendar) -> Result<bool> {
    if !is_numeric(year) {
        raise!(vm, TypeError, "invalid year (not numeric)");
    }
    let (year, fraction) = split(vm, year, "year")?;
    Ok(fraction.is_none()
        && calendar
            .civil(Folded::year(&year, calendar).near, 2, 29)
            .is_some())
}

/// Now, on the local wall.
pub fn present(vm: &mut Vm, calendar: Calendar) -> Result<Day> {
    let moment = Zone::Local.at(vm, clock())?;
    Ok(Day::on_wall(&moment.wall, moment.offset.whole, calendar))
}

fn today(vm: &mut Vm, this: Class, start: Option<Calendar>) -> Result<Value> {
    let now = present(vm, start.unwrap_or(Calendar::ITALY))?;
    Ok(Day::midnight(now.number, now.calendar).into_date(&this))
}

fn now(vm: &mut Vm, this: Class, start: Option<Calendar>) -> Result<Value> {
    Ok(present(vm, start.unwrap_or(Calendar::ITALY))?.into_date(&this))
}
