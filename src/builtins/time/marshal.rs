//! A Time in Marshal's format: two words of UTC fields, with the rest in hidden instance variables of the String.

use num_bigint::BigInt;

use super::civil::{Civil, wall_seconds};
use super::seconds::{NANOS, Seconds};
use super::zone::find_timezone;
use super::{Moment, Zone, fields};
use crate::runtime::{Class, Core, FromValue, Result, Str, Sym, Value, Vm, methods, raise, sym};
use crate::text::Encoding;

const FIRST_YEAR: i64 = 1900;
const LAST_YEAR: i64 = FIRST_YEAR + 0xffff;
/// What Marshal adds to a small count to write it in one byte.
const COUNT_BIAS: u8 = 5;

pub fn install() {
    Core::Time
        .get()
        .define_private(methods! { "_dump" => dump });
    Core::Time
        .get()
        .metaclass()
        .define_private(methods! { "_load" => load });
}

fn dump(vm: &mut Vm, this: Value, _depth: Option<Value>) -> Result<Value> {
    let moment: Moment = FromValue::from_value(vm, &this)?;
    let (utc, nanos) = (Civil::at(moment.instant.whole), moment.instant.nanos);
    let year = utc.year().clamp(FIRST_YEAR, LAST_YEAR);
    let date = 1 << 31
        | i64::from(moment.is_utc()) << 30
        | (year - FIRST_YEAR) << 14
        | (utc.month() - 1) << 10
        | utc.day() << 5
        | utc.hour();
    let clock = utc.minute() << 26 | utc.second() << 20 | i64::from(nanos / 1000);
    let mut bytes = [date, clock]
        .map(|word| (word as u32).to_le_bytes())
        .concat();
    if year != utc.year() {
        let excess = BigInt::from(utc.year() - year).to_bytes_le().1;
        bytes.push(excess.len() as u8 + COUNT_BIAS);
        bytes.extend(excess);
    }
    let text = Value::from(Str::from_vec(bytes, Encoding::Binary));
    for (name, value) in this.ivars() {
        text.set_ivar(name, value);
    }
    let below_micro = Seconds {
        whole: 0,
        nanos: nanos % 1000,
        rest: moment.instant.rest.clone(),
    };
    if !below_micro.is_whole() {
        let (top, bottom) = below_micro.fraction();
        text.set_ivar(sym!("nano_num"), top);
        text.set_ivar(sym!("nano_den"), bottom);
    }
    if below_micro.nanos > 0 {
        let [hundreds, tens, ones] = [100, 10, 1].map(|unit| (nanos / unit % 10) as u8);
        let packed = [hundreds << 4 | tens, ones << 4];
        text.set_ivar(
            sym!("submicro"),
            Str::from_slice(&packed[..if ones == 0 { 1 } else { 2 }], Encoding::Binary),
        );
    }
    if !moment.is_utc() {
        text.set_ivar(sym!("offset"), moment.offset.to_number(vm));
    }
    let zone = match &moment.zone {
        Zone::Object(object) => vm.send(object, sym!("name"), &[])?,
        _ => fields::zone(&moment),
    };
    text.set_ivar(sym!("zone"), zone);
    Ok(text)
}

/// The instant to the microsecond, and whether the Time was in UTC.
fn decode(bytes: &[u8]) -> Option<(i128, bool)> {
    let (date, rest) = bytes.split_first_chunk()?;
    let (clock, rest) = rest.split_first_chunk()?;
    let [date, clock] = [date, clock].map(|word| i64::from(u32::from_le_bytes(*word)));
    if date >> 31 == 0 {
        return Some((i128::from(date) * NANOS + i128::from(clock) * 1000, false));
    }
    let excess = i64::try_from(BigInt::from_bytes_le(
        num_bigint::Sign::Plus,
        rest.get(1..).unwrap_or_default(),
    ))
    .ok()?;
    let year = FIRST_YEAR + (date >> 14 & 0xffff);
    let (year, month) = (
        year.checked_add(if year == FIRST_YEAR { -excess } else { excess })?,
        date >> 10 & 15,
    );
    let fields = [
        year.checked_add(month / 12)?,
        month % 12 + 1,
        date >> 5 & 31,
        date & 31,
        clock >> 26,
        clock >> 20 & 63,
    ];
    Some((
        wall_seconds(fields).checked_mul(NANOS)? + i128::from(clock & 0xfffff) * 1000,
        date >> 30 & 1 == 1,
    ))
}

fn load(vm: &mut Vm, this: Class, text: Str) -> Result<Value> {
    let Some((nanos, is_utc)) = decode(text.bytes(vm)) else {
        raise!(vm, TypeError, "marshaled time format differ");
    };
    let detail = |name: &str| text.value().ivar_or_nil(Sym::new(name));
    let mut instant = Seconds::from_nanos(vm, nanos)?;
    if let (Some(top), Some(bottom)) = (
        detail("nano_num").to_big(),
        detail("nano_den")
            .to_big()
            .filter(|bottom| *bottom > BigInt::ZERO),
    ) {
        instant = Seconds::from_fraction(vm, top, bottom)?.add(vm, &instant, 1)?;
    }
    let name = detail("zone").as_str().cloned();
    let object = name
        .as_ref()
        .map(|name| find_timezone(vm, &this, name.value()))
        .transpose()?
        .flatten();
    let zone = match object {
        _ if is_utc => Zone::Utc,
        Some(object) => Zone::Object(object),
        None => {
            let zone = Zone::from_value(vm, &this, &detail("offset"));
            vm.rescue(zone, Core::StandardError)?.unwrap_or(Zone::Local)
        }
    };
    let zone = match (zone, name) {
        (Zone::Fixed(offset), Some(name)) => Zone::Named(offset, name.to_sym(vm)),
        (zone, _) => zone,
    };
    let time = zone.at(vm, instant)?.into_time(&this);
    for (name, value) in text.value().ivars() {
        time.set_ivar(name, value);
    }
    Ok(time)
}
