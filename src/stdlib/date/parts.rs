//! Reading the parts of a date.

use super::day::sum;
use super::text::zone_name;
use super::{Classes, Date, Day, has_clock};
use crate::builtins::numeric::Ratio;
use crate::builtins::time::calendar::Calendar;
use crate::builtins::time::civil::DAY;
use crate::runtime::{Builtin, Hash, Result, Str, Sym, Value, Vm, methods, raise};

/// The numbers of the days that the modified Julian and the Lilian count call 0.
const MODIFIED_ORIGIN: i64 = 2_400_001;
const LILIAN_ORIGIN: i64 = 2_299_160;

const CLOCK: &[Builtin] = methods! {
    "hour" => |_: &mut Vm, this: Day| this.clock.whole / 3600,
    "min" | "minute" => |_: &mut Vm, this: Day| this.clock.whole / 60 % 60,
    "sec" | "second" => |_: &mut Vm, this: Day| this.clock.whole % 60,
};

pub fn install(Classes { date, date_time }: &Classes) {
    date.define(methods! {
        "year" => |_: &mut Vm, this: Day| this.year(),
        "month" | "mon" => |_: &mut Vm, this: Day| this.civil().month(),
        "day" | "mday" => |_: &mut Vm, this: Day| this.civil().day(),
        "yday" => |_: &mut Vm, this: Day| this.civil().day_of_year(),
        "wday" => |_: &mut Vm, this: Day| this.civil().weekday(),
        "cwyear" => |_: &mut Vm, this: Day| this.folded().full_year(this.civil().iso_week().0),
        "cweek" => |_: &mut Vm, this: Day| this.civil().iso_week().1,
        "cwday" => |_: &mut Vm, this: Day| (this.civil().weekday() + 6) % 7 + 1,
        "jd" => |_: &mut Vm, this: Day| this.number,
        "mjd" => |_: &mut Vm, this: Day| sum(&this.number, &(-MODIFIED_ORIGIN).into()),
        "ld" => |_: &mut Vm, this: Day| sum(&this.number, &(-LILIAN_ORIGIN).into()),
        "ajd" => |vm: &mut Vm, this: Day| this.astronomical().to_rational(vm),
        "amjd" => astronomical_modified,
        "day_fraction" => day_fraction,
        "start" => |_: &mut Vm, this: Day| start(this.calendar),
        "julian?" => |_: &mut Vm, this: Day| this.is_julian(),
        "gregorian?" => |_: &mut Vm, this: Day| !this.is_julian(),
        "leap?" => is_leap,
        "sunday?" => is_weekday::<0>,
        "monday?" => is_weekday::<1>,
        "tuesday?" => is_weekday::<2>,
        "wednesday?" => is_weekday::<3>,
        "thursday?" => is_weekday::<4>,
        "friday?" => is_weekday::<5>,
        "saturday?" => is_weekday::<6>,
        "deconstruct_keys" => |vm: &mut Vm, this: Day, keys: Value| deconstruct(vm, &this, &keys, &KEYS[..5]),
    });
    date.define_private(CLOCK);
    date_time.define(CLOCK);
    date_time.define(methods! {
        "sec_fraction" | "second_fraction" => |vm: &mut Vm, this: Day| second_fraction(vm, &this),
        "offset" => |vm: &mut Vm, this: Day| Ratio::new(this.offset.into(), DAY.into()).to_rational(vm),
        "zone" => |_: &mut Vm, this: Day| Str::ascii(&zone_name(this.offset)),
        "deconstruct_keys" => |vm: &mut Vm, this: Day, keys: Value| deconstruct(vm, &this, &keys, &KEYS),
    });
}

pub fn start(calendar: Calendar) -> f64 {
    match calendar {
        Calendar::JULIAN => f64::INFINITY,
        Calendar::GREGORIAN => f64::NEG_INFINITY,
        Calendar(number) => number as f64,
    }
}

fn astronomical_modified(vm: &mut Vm, this: Day) -> Value {
    this.since(&Day::midnight(MODIFIED_ORIGIN.into(), this.calendar))
        .to_rational(vm)
}

/// A Rational, but the Integer 0 for a plain Date.
fn day_fraction(vm: &mut Vm, this: Date) -> Value {
    let day = this.day();
    let fraction = day.since(&Day {
        clock: Default::default(),
        ..day.clone()
    });
    if has_clock(vm, &this.value().class()) {
        fraction.to_rational(vm)
    } else {
        fraction.to_number(vm)
    }
}

fn second_fraction(vm: &mut Vm, day: &Day) -> Value {
    day.clock.subsecond().to_ratio().to_rational(vm)
}

fn is_leap(_: &mut Vm, this: Day) -> bool {
    let calendar = if this.is_julian() {
        this.folded().calendar
    } else {
        Calendar::GREGORIAN
    };
    calendar.civil(this.civil().year(), 2, 29).is_some()
}

fn is_weekday<const WEEKDAY: i64>(_: &mut Vm, this: Day) -> bool {
    this.civil().weekday() == WEEKDAY
}

type Key = (&'static str, fn(&mut Vm, &Day) -> Value);

const KEYS: [Key; 10] = [
    ("year", |_, day| day.year()),
    ("month", |_, day| day.civil().month().into()),
    ("day", |_, day| day.civil().day().into()),
    ("yday", |_, day| day.civil().day_of_year().into()),
    ("wday", |_, day| day.civil().weekday().into()),
    ("hour", |_, day| day.civil().hour().into()),
    ("min", |_, day| day.civil().minute().into()),
    ("sec", |_, day| day.civil().second().into()),
    ("sec_fraction", second_fraction),
    ("zone", |_, day| Str::ascii(&zone_name(day.offset)).into()),
];

fn deconstruct(vm: &mut Vm, day: &Day, keys: &Value, known: &[Key]) -> Result<Hash> {
    let wanted: Vec<&Key> = match keys.as_array() {
        Some(keys) => keys
            .iter()
            .filter_map(|key| key.as_sym())
            .filter_map(|key| {
                known
                    .iter()
                    .find(|(name, _)| name.as_bytes() == key.bytes())
            })
            .collect(),
        None if keys.is_nil() => known.iter().collect(),
        None => raise!(
            vm,
            TypeError,
            "wrong argument type {} (expected Array or nil)",
            keys.class_name()
        ),
    };
    let hash = Hash::new();
    for (name, read) in wanted {
        hash.set_symbol(Sym::new(name), read(vm, day));
    }
    Ok(hash)
}
