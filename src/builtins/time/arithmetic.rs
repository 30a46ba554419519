//! Making one Time of another: by adding, rounding or changing the zone. And comparing two.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;

use super::seconds::{NANOS, Seconds};
use super::{Instant, Moment, Time, Zone, moment_of, read};
use crate::runtime::{
    Core, FromValue, OrNil, Result, Value, Vm, combine_hashes, methods, raise, sym,
};

pub fn install() {
    Core::Time.get().define(methods! {
        "+" => add,
        "-" => subtract,
        "<=>" => compare,
        "eql?" => is_eql,
        "hash" => hash,
        "floor" => |vm: &mut Vm, this: Value, digits: OrNil<i64>| round(vm, &this, digits, BigInt::div_floor),
        "ceil" => |vm: &mut Vm, this: Value, digits: OrNil<i64>| round(vm, &this, digits, Integer::div_ceil),
        "round" => |vm: &mut Vm, this: Value, digits: OrNil<i64>| round(vm, &this, digits, divide_half_up),
        "utc" | "gmtime" => make_utc,
        "localtime" => make_local,
        "getutc" | "getgm" => |vm: &mut Vm, this: Value| in_zone(vm, &this, Zone::Utc),
        "getlocal" => in_local_zone,
    });
}

fn contents(vm: &mut Vm, time: &Value) -> Result<Moment> {
    FromValue::from_value(vm, time)
}

fn shift(vm: &mut Vm, this: &Value, amount: &Value, sign: i8) -> Result<Value> {
    let (instant, zone) = read(vm, this, |moment| {
        (moment.instant.clone(), moment.zone.clone())
    })?;
    let amount = Seconds::from_value(vm, amount, NANOS)?;
    let instant = instant.add(vm, &amount, sign)?;
    Ok(zone.at(vm, instant)?.into_time(Core::Time.get()))
}

fn instant_of(value: &Value) -> Option<Seconds> {
    let time: &Time = value.cast()?;
    Some(time.0.borrow().as_ref()?.instant.clone())
}

fn add(vm: &mut Vm, this: Value, amount: Value) -> Result<Value> {
    if instant_of(&amount).is_some() {
        raise!(vm, TypeError, "time + time?");
    }
    shift(vm, &this, &amount, 1)
}

fn subtract(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    match instant_of(&other) {
        Some(other) => {
            let Instant(own) = FromValue::from_value(vm, &this)?;
            Ok(own.add(vm, &other, -1)?.to_f64().into())
        }
        None => shift(vm, &this, &other, -1),
    }
}

fn compare(vm: &mut Vm, this: Value, other: Value) -> Result<Option<Ordering>> {
    if let Some(other) = instant_of(&other) {
        return read(vm, &this, |own| Some(own.instant.compare(&other)));
    }
    let answer = vm.guard_recursion(sym!("<=>"), &this, &other, |vm| {
        vm.send(&other, sym!("<=>"), std::slice::from_ref(&this))
    })?;
    answer
        .and_then(Value::non_nil)
        .map(|answer| Ok(vm.ordering_of(&answer, &this, &other)?.reverse()))
        .transpose()
}

fn hash(_: &mut Vm, this: Moment) -> i64 {
    combine_hashes(
        combine_hashes(1, this.instant.whole),
        this.instant.nanos.into(),
    )
}

fn is_eql(_: &mut Vm, this: Moment, other: Value) -> bool {
    moment_of(&other).is_some_and(|other| other.instant == this.instant)
}

fn divide_half_up(top: &BigInt, bottom: &BigInt) -> BigInt {
    (top * 2_u8 + bottom).div_floor(&(bottom * 2_u8))
}

fn round(
    vm: &mut Vm,
    this: &Value,
    OrNil(digits): OrNil<i64>,
    divide: fn(&BigInt, &BigInt) -> BigInt,
) -> Result<Value> {
    let scale = match digits.unwrap_or(0) {
        ..0 => raise!(vm, ArgumentError, "negative ndigits given"),
        digits @ ..100_000 => BigInt::from(10).pow(digits as u32),
        _ => raise!(vm, ArgumentError, "ndigits too large"),
    };
    let moment = contents(vm, this)?;
    let (top, bottom) = moment.instant.fraction();
    let instant = Seconds::from_fraction(
        vm,
        divide(&(top * &scale), &(bottom * NANOS)) * NANOS,
        scale,
    )?;
    Ok(moment.zone.at(vm, instant)?.into_time(Core::Time.get()))
}

fn in_zone(vm: &mut Vm, this: &Value, zone: Zone) -> Result<Value> {
    let instant = contents(vm, this)?.instant;
    Ok(zone.at(vm, instant)?.into_time(&this.class()))
}

fn in_local_zone(vm: &mut Vm, this: Value, zone: Option<Value>) -> Result<Value> {
    let zone = Zone::from_value(vm, &this.class(), &zone.unwrap_or_default())?;
    in_zone(vm, &this, zone)
}

fn move_to(vm: &mut Vm, this: Time, zone: Zone) -> Result<Time> {
    let moment = contents(vm, this.value())?;
    if !matches!(
        (&moment.zone, &zone),
        (Zone::Utc, Zone::Utc) | (Zone::Local | Zone::Object(_), Zone::Local)
    ) {
        vm.check_frozen(&this)?;
        this.0.replace(Some(zone.at(vm, moment.instant)?));
    }
    Ok(this)
}

fn make_utc(vm: &mut Vm, this: Time) -> Result<Time> {
    move_to(vm, this, Zone::Utc)
}

fn make_local(vm: &mut Vm, this: Time, zone: Option<Value>) -> Result<Time> {
    let zone = Zone::from_value(vm, &this.value().class(), &zone.unwrap_or_default())?;
    move_to(vm, this, zone)
}
