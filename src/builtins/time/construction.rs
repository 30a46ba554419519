//! Making a Time from the clock, from a number of seconds or from its fields.

use super::civil::{MONTHS, wall_seconds};
use super::seconds::{NANOS, Seconds, too_far};
use super::{Moment, Time, Zone, moment_of, parse};
use crate::runtime::{Class, Core, Keywords, Result, Sym, Value, Vm, methods, raise, sym};

pub fn install() {
    let time = Core::Time.get();
    time.define_singleton(methods! {
        "now" => now,
        "at" => at,
        "utc" | "gm" => |vm: &mut Vm, this: Class, fields: &[Value]| from_list(vm, &this, fields, Zone::Utc),
        "local" | "mktime" => |vm: &mut Vm, this: Class, fields: &[Value]| from_list(vm, &this, fields, Zone::Local),
    });
    time.define_private(
        methods! { "initialize" => initialize, "initialize_copy" => initialize_copy },
    );
}

pub fn clock() -> Seconds {
    let now = rustix::time::clock_gettime(rustix::time::ClockId::Realtime);
    Seconds {
        whole: now.tv_sec,
        nanos: now.tv_nsec as u32,
        rest: None,
    }
}

fn now(vm: &mut Vm, this: Class, keywords: Keywords) -> Result<Value> {
    let [zone] = keywords.only(vm, ["in"])?;
    let zone = Zone::from_value(vm, &this, &zone.unwrap_or_default())?;
    Ok(zone.at(vm, clock())?.into_time(&this))
}

fn at(
    vm: &mut Vm,
    this: Class,
    time: Value,
    subsecond: Option<Value>,
    unit: Option<Value>,
    keywords: Keywords,
) -> Result<Value> {
    let [zone] = keywords.only(vm, ["in"])?;
    let (instant, own_zone) = match (moment_of(&time), subsecond) {
        (Some(moment), None) => (moment.instant, moment.zone),
        (None, None) => (Seconds::from_value(vm, &time, NANOS)?, Zone::Local),
        (_, Some(count)) => {
            let unit = unit_nanos(vm, &unit.unwrap_or(sym!("usec").into()))?;
            let (seconds, subsecond) = (
                Seconds::from_value(vm, &time, NANOS)?,
                Seconds::from_value(vm, &count, unit)?,
            );
            (seconds.add(vm, &subsecond, 1)?, Zone::Local)
        }
    };
    let zone = zone
        .and_then(Value::non_nil)
        .map_or(Ok(own_zone), |zone| Zone::from_value(vm, &this, &zone))?;
    Ok(zone.at(vm, instant)?.into_time(&this))
}

fn unit_nanos(vm: &mut Vm, unit: &Value) -> Result<i128> {
    match unit.as_sym().map(Sym::bytes) {
        Some(b"millisecond") => Ok(1_000_000),
        Some(b"usec" | b"microsecond") => Ok(1_000),
        Some(b"nsec" | b"nanosecond") => Ok(1),
        _ => raise!(
            vm,
            ArgumentError,
            "unexpected unit: {}",
            vm.to_s(unit)?.text(vm)
        ),
    }
}

/// A String is read as a decimal Integer; anything else is left as it is.
fn unquote(vm: &mut Vm, value: &Value) -> Result<Value> {
    match value.as_str() {
        Some(text) => crate::builtins::numeric::text_to_integer(vm, text, 10),
        None => Ok(value.clone()),
    }
}

/// A number too large for the field's bits gets a message that does not name the field.
fn check_field(vm: &mut Vm, number: i64, name: &str, least: i64, most: i64) -> Result<i64> {
    match number {
        _ if (least..=most).contains(&number) => Ok(number),
        0.. if number.leading_zeros() >= most.leading_zeros() => {
            raise!(vm, ArgumentError, "{name} out of range")
        }
        _ => raise!(vm, ArgumentError, "argument out of range"),
    }
}

fn field(vm: &mut Vm, value: &Value, name: &str, least: i64, most: i64) -> Result<i64> {
    if value.is_nil() {
        return Ok(least);
    }
    let number = unquote(vm, value)?;
    let number = vm.convert_to_i64(&number)?;
    check_field(vm, number, name, least, most)
}

fn month(vm: &mut Vm, value: &Value) -> Result<i64> {
    let Some(text) = vm.try_to_str(value)? else {
        return field(vm, value, "mon", 1, 12);
    };
    match MONTHS
        .iter()
        .position(|name| name.as_bytes()[..3].eq_ignore_ascii_case(text.bytes(vm)))
    {
        Some(index) => Ok(index as i64 + 1),
        None => field(vm, text.value(), "mon", 1, 12),
    }
}

/// The time on the wall for a year and up to six more fields, the last of which is microseconds.
pub fn wall_time(vm: &mut Vm, fields: &[Value]) -> Result<Seconds> {
    let [year, mon, day, hour, minute, second, micros] =
        std::array::from_fn(|index| fields.get(index).cloned().unwrap_or_default());
    let year = unquote(vm, &year)?;
    let year = vm
        .convert_to_integer(&year)?
        .as_int()
        .ok_or_else(|| too_far(vm))?;
    let (mon, day, hour) = (
        month(vm, &mon)?,
        field(vm, &day, "mday", 1, 31)?,
        field(vm, &hour, "hour", 0, 24)?,
    );
    let minute = field(vm, &minute, "min", 0, 59)?;
    let mut exact = |value: &Value, unit: i128| {
        let number = unquote(vm, value)?.non_nil();
        number
            .map(|number| Seconds::from_value(vm, &number, unit))
            .transpose()
    };
    let (second, micros) = (
        exact(&second, NANOS)?.unwrap_or_default(),
        exact(&micros, 1_000)?,
    );
    check_field(vm, second.whole, "sec", 0, 60)?;
    let subsecond = micros.unwrap_or_else(|| second.subsecond());
    for (name, is_wrong) in [
        ("min", hour == 24 && minute > 0),
        ("sec", hour == 24 && second.whole > 0),
        ("subsecx", subsecond.whole != 0),
    ] {
        if is_wrong {
            raise!(vm, ArgumentError, "{name} out of range");
        }
    }
    let whole = wall_seconds([year, mon, day, hour, minute, second.whole]);
    Seconds::from_nanos(vm, whole.saturating_mul(NANOS))?.add(vm, &subsecond, 1)
}

/// `Time.utc` and `Time.local`. Ten values are in the order of `to_a`.
fn from_list(vm: &mut Vm, class: &Class, values: &[Value], zone: Zone) -> Result<Value> {
    let (wall, is_first) = match values.len() {
        1..=7 => (wall_time(vm, values)?, false),
        8 => (wall_time(vm, &values[..6])?, false),
        10 => (
            wall_time(vm, &values[..6].iter().rev().cloned().collect::<Vec<_>>())?,
            values[8].is_truthy(),
        ),
        count => return Err(vm.arity_error(count, 1, Some(8))),
    };
    Ok(zone.on_wall(vm, wall, is_first)?.into_time(class))
}

fn initialize(vm: &mut Vm, this: Time, values: &[Value], keywords: Keywords) -> Result<Time> {
    let [named_zone, precision] = keywords.only(vm, ["in", "precision"])?;
    if values.len() > 7 {
        return Err(vm.arity_error(values.len(), 0, Some(7)));
    }
    vm.check_frozen(&this)?;
    if this.0.borrow().is_some() {
        raise!(
            vm,
            TypeError,
            "already initialized {}",
            this.value().class_name()
        );
    }
    let (named_zone, zone) = (
        named_zone.and_then(Value::non_nil),
        values.get(6).cloned().and_then(Value::non_nil),
    );
    if named_zone.is_some() && zone.is_some() {
        raise!(
            vm,
            ArgumentError,
            "timezone argument given as positional and keyword arguments"
        );
    }
    let (fields, zone) = match values.first().and_then(Value::as_str) {
        Some(text) if values.len() == 1 => {
            let (fields, written_zone) = parse::fields(vm, text, precision)?;
            (fields, written_zone.or(named_zone))
        }
        _ => (
            values.iter().take(6).cloned().collect(),
            zone.or(named_zone),
        ),
    };
    let season = zone
        .as_ref()
        .and_then(Value::as_sym)
        .filter(|season| matches!(season.bytes(), b"dst" | b"std"));
    let zone = Zone::from_value(
        vm,
        &this.value().class(),
        &zone.filter(|_| season.is_none()).unwrap_or_default(),
    )?;
    let moment = if fields.is_empty() {
        zone.at(vm, clock())?
    } else {
        let wall = wall_time(vm, &fields)?;
        zone.on_wall(vm, wall, season == Some(sym!("dst")))?
    };
    this.0.replace(Some(moment));
    Ok(this)
}

fn initialize_copy(vm: &mut Vm, this: Time, source: Moment) -> Result<Time> {
    vm.check_frozen(&this)?;
    this.0.replace(Some(source));
    Ok(this)
}
