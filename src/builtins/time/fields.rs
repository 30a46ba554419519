//! Reading the parts of a Time.

use super::{Civil, Instant, Moment, Zone};
use crate::runtime::{Array, Core, Hash, Result, Sym, Value, Vm, methods, raise};

pub fn install() {
    Core::Time.get().define(methods! {
        "year" => |_: &mut Vm, this: Civil| this.year(),
        "month" | "mon" => |_: &mut Vm, this: Civil| this.month(),
        "day" | "mday" => |_: &mut Vm, this: Civil| this.day(),
        "hour" => |_: &mut Vm, this: Civil| this.hour(),
        "min" => |_: &mut Vm, this: Civil| this.minute(),
        "sec" => |_: &mut Vm, this: Civil| this.second(),
        "wday" => |_: &mut Vm, this: Civil| this.weekday(),
        "yday" => |_: &mut Vm, this: Civil| this.day_of_year(),
        "usec" | "tv_usec" => |_: &mut Vm, Instant(this): Instant| this.nanos / 1000,
        "nsec" | "tv_nsec" => |_: &mut Vm, Instant(this): Instant| this.nanos,
        "subsec" => |vm: &mut Vm, Instant(this): Instant| this.subsecond().to_number(vm),
        "to_i" | "tv_sec" => |_: &mut Vm, Instant(this): Instant| this.whole,
        "to_f" => |_: &mut Vm, Instant(this): Instant| this.to_f64(),
        "to_r" => |vm: &mut Vm, Instant(this): Instant| this.to_ratio().to_rational(vm),
        "utc_offset" | "gmt_offset" | "gmtoff" => |vm: &mut Vm, this: Moment| this.offset.to_number(vm),
        "utc?" | "gmt?" => |_: &mut Vm, this: Moment| this.is_utc(),
        "isdst" | "dst?" => |_: &mut Vm, this: Moment| this.is_dst,
        "zone" => |_: &mut Vm, this: Moment| zone(&this),
        "sunday?" => is_weekday::<0>,
        "monday?" => is_weekday::<1>,
        "tuesday?" => is_weekday::<2>,
        "wednesday?" => is_weekday::<3>,
        "thursday?" => is_weekday::<4>,
        "friday?" => is_weekday::<5>,
        "saturday?" => is_weekday::<6>,
        "to_a" => to_a,
        "deconstruct_keys" => deconstruct_keys,
    });
}

pub fn zone(moment: &Moment) -> Value {
    match &moment.zone {
        Zone::Object(object) => object.clone(),
        _ => moment.zone_name.map(Sym::to_str).into(),
    }
}

fn is_weekday<const WEEKDAY: i64>(_: &mut Vm, this: Civil) -> bool {
    this.weekday() == WEEKDAY
}

fn to_a(_: &mut Vm, this: Moment) -> Array {
    let civil = this.civil();
    let numbers = [
        civil.second(),
        civil.minute(),
        civil.hour(),
        civil.day(),
        civil.month(),
        civil.year(),
        civil.weekday(),
        civil.day_of_year(),
    ];
    numbers
        .into_iter()
        .map(Value::int)
        .chain([this.is_dst.into(), zone(&this)])
        .collect()
}

fn field(vm: &mut Vm, moment: &Moment, name: Sym) -> Option<Value> {
    let civil = moment.civil();
    Some(match name.bytes() {
        b"year" => civil.year().into(),
        b"month" | b"mon" => civil.month().into(),
        b"day" => civil.day().into(),
        b"yday" => civil.day_of_year().into(),
        b"wday" => civil.weekday().into(),
        b"hour" => civil.hour().into(),
        b"min" => civil.minute().into(),
        b"sec" => civil.second().into(),
        b"subsec" => moment.instant.subsecond().to_number(vm),
        b"dst" => moment.is_dst.into(),
        b"zone" => zone(moment),
        _ => return None,
    })
}

fn deconstruct_keys(vm: &mut Vm, this: Moment, keys: Value) -> Result<Hash> {
    let names: Vec<Sym> = match keys.as_array() {
        Some(keys) => keys.iter().filter_map(|key| key.as_sym()).collect(),
        None if keys.is_nil() => "year month day yday wday hour min sec subsec dst zone"
            .split(' ')
            .map(Sym::new)
            .collect(),
        None => raise!(
            vm,
            TypeError,
            "wrong argument type {} (expected Array or nil)",
            keys.class_name()
        ),
    };
    let hash = Hash::new();
    for name in names {
        if let Some(value) = field(vm, &this, name) {
            hash.set_symbol(name, value);
        }
    }
    Ok(hash)
}
