//! A date as text.

use super::day::{big, sum};
use super::reading::ERAS;
use super::{Classes, Date, Day};
use crate::builtins::numeric::Ratio;
use crate::builtins::time::Seconds;
use crate::builtins::time::calendar::Calendar;
use crate::builtins::time::civil::Civil;
use crate::builtins::time::strftime::{Dialect, Subject, render, strftime};
use crate::runtime::{Result, Str, Value, Vm, methods};
use crate::text::Encoding;

const DATE: &str = "%Y-%m-%d";
const DATE_AND_TIME: &str = "%Y-%m-%dT%H:%M:%S%:z";

pub fn install(Classes { date, date_time }: &Classes) {
    date.define(methods! {
        "strftime" => |vm: &mut Vm, this: Day, format: Option<Str>| formatted(vm, &this, format, DATE),
        "to_s" | "iso8601" | "xmlschema" => |vm: &mut Vm, this: Day| ascii(vm, &this, DATE),
        "rfc3339" => |vm: &mut Vm, this: Day| ascii(vm, &this, DATE_AND_TIME),
        "rfc2822" | "rfc822" => |vm: &mut Vm, this: Day| ascii(vm, &this, "%a, %-d %b %Y %T %z"),
        "httpdate" => |vm: &mut Vm, this: Day| ascii(vm, &this.at_offset(0), "%a, %d %b %Y %T GMT"),
        "ctime" | "asctime" => |vm: &mut Vm, this: Day| ascii(vm, &this, "%c"),
        "jisx0301" => |vm: &mut Vm, this: Day| ascii(vm, &this, &japanese_date(&this)),
        "inspect" => inspect,
    });
    date_time.define(methods! {
        "strftime" => |vm: &mut Vm, this: Day, format: Option<Str>| formatted(vm, &this, format, DATE_AND_TIME),
        "to_s" => |vm: &mut Vm, this: Day| ascii(vm, &this, DATE_AND_TIME),
        "iso8601" | "xmlschema" | "rfc3339" => |vm: &mut Vm, this: Day, digits: Option<i64>| {
            with_clock(vm, &this, DATE, digits)
        },
        "jisx0301" => |vm: &mut Vm, this: Day, digits: Option<i64>| {
            with_clock(vm, &this, &japanese_date(&this), digits)
        },
    });
}

impl Subject for Day {
    fn dialect(&self) -> Dialect {
        Dialect::Date
    }

    fn civil(&self) -> Civil {
        self.civil()
    }

    fn full_year(&self, year: i64) -> Value {
        self.folded().full_year(year)
    }

    fn subsecond(&self) -> &Seconds {
        &self.clock
    }

    fn unix_seconds(&self) -> Value {
        self.unix_seconds()
    }

    fn offset(&self) -> i64 {
        self.offset
    }

    fn zone_name(&self, _: &mut Vm) -> Result<Vec<u8>> {
        Ok(zone_name(self.offset).into())
    }
}

pub fn zone_name(offset: i64) -> String {
    let (sign, minutes) = (if offset < 0 { '-' } else { '+' }, offset.abs() / 60);
    format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
}

fn ascii(vm: &mut Vm, day: &Day, format: &str) -> Result<Str> {
    Ok(Str::from_vec(
        render(vm, day, format.as_bytes())?,
        Encoding::UsAscii,
    ))
}

fn formatted(vm: &mut Vm, day: &Day, format: Option<Str>, default: &str) -> Result<Str> {
    match format {
        Some(format) => strftime(vm, day, &format),
        None => ascii(vm, day, default),
    }
}

fn with_clock(vm: &mut Vm, day: &Day, date: &str, digits: Option<i64>) -> Result<Str> {
    match digits {
        Some(digits @ 1..) => ascii(vm, day, &format!("{date}T%T.%{digits}N%:z")),
        _ => ascii(vm, day, &[date, "T%T%:z"].concat()),
    }
}

/// The format of the date in its Japanese era, or in none before Japan took up this calendar.
fn japanese_date(day: &Day) -> String {
    let number = big(&day.number);
    match ERAS.iter().rfind(|era| number >= era.first_day.into()) {
        Some(era) => {
            let year = big(&sum(&day.year(), &(-era.year_zero).into()));
            format!("{}{year:02}.%m.%d", char::from(era.letter))
        }
        None => DATE.into(),
    }
}

/// The nanoseconds within the second, as an Integer or a Rational.
pub fn nanoseconds(vm: &mut Vm, day: &Day) -> Value {
    let (top, bottom) = day.clock.subsecond().fraction();
    Ratio::new(top, bottom).to_number(vm)
}

fn inspect(vm: &mut Vm, this: Date) -> Result<Str> {
    let (day, utc) = (this.day(), this.day().at_offset(0));
    let (text, nanos) = (vm.to_s(this.value())?.to_text(vm), nanoseconds(vm, &day));
    let start = match day.calendar {
        Calendar::JULIAN => "Inf".into(),
        Calendar::GREGORIAN => "-Inf".into(),
        Calendar(number) => number.to_string(),
    };
    let text = format!(
        "#<{}: {text} (({}j,{}s,{}n),{:+}s,{start}j)>",
        this.value().class_name(),
        big(&utc.number),
        utc.clock.whole,
        vm.inspect_text(&nanos)?,
        day.offset,
    );
    Ok(if text.is_ascii() {
        Str::ascii(&text)
    } else {
        Str::new(&text)
    })
}
