//! A date in Marshal's format, and in those that earlier Rubies wrote.

use num_integer::Integer;

use super::arithmetic::advance;
use super::construction::{assign, checked_offset, offset_argument};
use super::day::{DAY_NANOS, PERIOD, big};
use super::parts::start;
use super::text::nanoseconds;
use super::{Classes, Date, Day};
use crate::builtins::numeric::is_numeric;
use crate::builtins::time::NANOS;
use crate::builtins::time::calendar::Calendar;
use crate::builtins::time::civil::DAY;
use crate::runtime::{Class, FromValue, Result, Value, Vm, methods, raise, sym};

pub fn install(classes: &Classes) {
    classes
        .date
        .define(methods! { "marshal_dump" => dump, "marshal_load" => load });
    classes
        .date
        .define_singleton(methods! { "_load" => load_text });
}

/// The instant in UTC as periods, days, seconds and nanoseconds; then the offset and the start.
fn dump(vm: &mut Vm, this: Date) -> Value {
    let (day, utc) = (this.day(), this.day().at_offset(0));
    let (periods, days) = big(&utc.number).div_mod_floor(&PERIOD.into());
    let parts = Value::from(vec![
        Value::from(periods),
        days.into(),
        utc.clock.whole.into(),
        nanoseconds(vm, &utc),
        day.offset.into(),
        start(day.calendar).into(),
    ]);
    copy_variables(this.value(), &parts);
    parts
}

fn copy_variables(source: &Value, target: &Value) {
    for (name, value) in source.ivars() {
        target.set_ivar(name, value);
    }
}

fn load(vm: &mut Vm, this: Date, parts: Value) -> Result<Date> {
    vm.check_frozen(&this)?;
    let Some(list) = parts.as_array() else {
        raise!(vm, TypeError, "expected an array");
    };
    let (utc, offset, start) = match &list.to_vec()[..] {
        [periods, days, seconds, nanos, offset, start] => {
            let (periods, days) = (
                vm.convert_to_integer(periods)?,
                vm.convert_to_integer(days)?,
            );
            let midnight = Day::default().plus_days(&(big(&periods) * PERIOD + big(&days)).into());
            let second = advance(vm, midnight, seconds, NANOS)?;
            let offset = vm.convert_to_i64(offset)?;
            (
                advance(vm, second, nanos, 1)?,
                checked_offset(vm, Some(offset))?,
                start.clone(),
            )
        }
        // Ruby 1.8 and 1.9.2: the astronomical day, and the offset in days.
        [days, offset, start] => {
            let noon = Day::default().plus_seconds(DAY / 2);
            (
                advance(vm, noon, days, DAY_NANOS)?,
                offset_argument(vm, offset)?,
                start.clone(),
            )
        }
        // Ruby 1.6: the day's number, and a start or whether the date is Gregorian.
        [days, start] => {
            let start = match start {
                _ if is_numeric(start) => start.clone(),
                _ if start.is_truthy() => f64::NEG_INFINITY.into(),
                _ => f64::INFINITY.into(),
            };
            (advance(vm, Day::default(), days, DAY_NANOS)?, 0, start)
        }
        _ => raise!(vm, TypeError, "invalid size"),
    };
    let calendar = Calendar::from_value(vm, &start)?;
    copy_variables(&parts, this.value());
    assign(
        vm,
        this,
        Day {
            calendar,
            ..utc.at_offset(offset)
        },
    )
}

fn load_text(vm: &mut Vm, this: Class, text: Value) -> Result<Date> {
    let marshal = vm.constant_at("Marshal")?;
    let parts = vm.send(&marshal, sym!("load"), &[text])?;
    let date = Date::from_value(vm, &Day::default().into_date(&this))?;
    load(vm, date, parts)
}
