//! The same day or instant in another calendar, zone or class.

use super::construction::offset_argument;
use super::{Classes, Date, Day, classes};
use crate::builtins::time::calendar::Calendar;
use crate::builtins::time::{Moment, NANOS, Seconds, Zone};
use crate::runtime::{Core, Result, Value, Vm, methods};

pub fn install(Classes { date, date_time }: &Classes) {
    date.define(methods! {
        "new_start" => |_: &mut Vm, this: Date, start: Option<Calendar>| under(&this, start.unwrap_or(Calendar::ITALY)),
        "italy" => |_: &mut Vm, this: Date| under(&this, Calendar::ITALY),
        "england" => |_: &mut Vm, this: Date| under(&this, Calendar::ENGLAND),
        "julian" => |_: &mut Vm, this: Date| under(&this, Calendar::JULIAN),
        "gregorian" => |_: &mut Vm, this: Date| under(&this, Calendar::GREGORIAN),
        "to_date" => itself,
        "to_datetime" => |vm: &mut Vm, this: Day| midnight(this).into_date(&classes(vm).date_time),
        "to_time" => local_midnight,
    });
    date_time.define(methods! {
        "new_offset" => new_offset,
        "to_date" => |vm: &mut Vm, this: Day| midnight(this).into_date(&classes(vm).date),
        "to_datetime" => itself,
        "to_time" => to_time,
    });
    Core::Time.get().define(methods! {
        "to_date" => |vm: &mut Vm, this: Moment| midnight(day_at(&this)).into_date(&classes(vm).date),
        "to_datetime" => |vm: &mut Vm, this: Moment| day_at(&this).into_date(&classes(vm).date_time),
        "to_time" => itself,
    });
}

fn itself(_: &mut Vm, this: Value) -> Value {
    this
}

fn midnight(day: Day) -> Day {
    Day::midnight(day.number, day.calendar)
}

fn under(date: &Date, calendar: Calendar) -> Value {
    Day {
        calendar,
        ..date.day()
    }
    .into_date(&date.value().class())
}

fn new_offset(vm: &mut Vm, this: Date, offset: Option<Value>) -> Result<Value> {
    let offset = offset_argument(vm, &offset.unwrap_or(0.into()))?;
    Ok(this
        .day()
        .at_offset(offset)
        .into_date(&this.value().class()))
}

/// What is finer than a nanosecond is dropped.
fn day_at(moment: &Moment) -> Day {
    let wall = Seconds {
        rest: None,
        ..moment.wall
    };
    Day::on_wall(&wall, moment.offset.whole, Calendar::ITALY)
}

fn local_midnight(vm: &mut Vm, this: Day) -> Result<Value> {
    let wall = Seconds::from_value(vm, &midnight(this).unix_seconds(), NANOS)?;
    Ok(Zone::Local
        .on_wall(vm, wall, false)?
        .into_time(Core::Time.get()))
}

fn to_time(vm: &mut Vm, this: Day) -> Result<Value> {
    let whole = Seconds::from_value(vm, &this.unix_seconds(), NANOS)?.whole;
    let zone = Zone::from_value(vm, Core::Time.get(), &this.offset.into())?;
    Ok(zone
        .at(
            vm,
            Seconds {
                whole,
                ..this.clock
            },
        )?
        .into_time(Core::Time.get()))
}
