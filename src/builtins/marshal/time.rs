//! A Time in a dump: eight bytes of its fields in UTC, with its offset, zone and nanoseconds as hidden variables.

use num_bigint::{BigInt, Sign};

use super::dump::call_original;
use super::input::Input;
use super::output::Output;
use crate::runtime::{Class, Core, Encoding, Result, Str, Sym, Value, Vm, methods, raise, sym};

pub fn install() {
    Core::Time
        .get()
        .define_private(methods! { "_dump" => dump });
    Core::Time
        .get()
        .metaclass()
        .define_private(methods! { "_load" => load });
}

/// The years that fit the field. How far another lies outside them is written after the eight bytes.
const FIRST_YEAR: i64 = 1900;
const LAST_YEAR: i64 = FIRST_YEAR + 0xffff;
/// Set in the first word unless the two words are seconds and microseconds, as before Ruby 1.8.
const HAS_FIELDS: u32 = 1 << 31;
const IS_UTC: u32 = 1 << 30;

fn ask(vm: &mut Vm, time: &Value, name: &str) -> Result<Value> {
    call_original(vm, Core::Time, time, Sym::new(name), &[])
}

fn dump(vm: &mut Vm, this: Value, _limit: Option<Value>) -> Result<Value> {
    let utc = ask(vm, &this, "getutc")?;
    let mut field = |name| ask(vm, &utc, name).and_then(|value| vm.convert_to_i64(&value));
    let (year, month, day, hour) = (field("year")?, field("mon")?, field("day")?, field("hour")?);
    let (minute, second, nanoseconds) = (field("min")?, field("sec")?, field("nsec")?);
    let is_utc = ask(vm, &this, "utc?")?.is_truthy();
    let near_year = year.clamp(FIRST_YEAR, LAST_YEAR);
    let date = ((near_year - FIRST_YEAR) << 14 | (month - 1) << 10 | day << 5 | hour) as u32;
    let clock = (minute << 26 | second << 20 | (nanoseconds / 1000)) as u32;
    let flags = if is_utc {
        HAS_FIELDS | IS_UTC
    } else {
        HAS_FIELDS
    };
    let mut out = Output([(flags | date).to_le_bytes(), clock.to_le_bytes()].concat());
    if year != near_year {
        out.bytes(&BigInt::from(year.abs_diff(near_year)).to_bytes_le().1);
    }
    let data = Value::from(Str::from_vec(out.0, Encoding::Binary));
    this.ivars()
        .into_iter()
        .for_each(|(name, value)| _ = data.set_ivar(name, value));
    dump_nanoseconds(vm, &this, &data, nanoseconds % 1000)?;
    if !is_utc {
        data.set_ivar(sym!("offset"), ask(vm, &this, "utc_offset")?);
    }
    let zone = ask(vm, &this, "zone")?;
    data.set_ivar(
        sym!("zone"),
        if zone.is_nil() || zone.as_str().is_some() {
            zone
        } else {
            vm.send(&zone, sym!("name"), &[])?
        },
    );
    Ok(data)
}

/// What lies below the microsecond: as an exact fraction, and its whole part in packed decimal digits.
fn dump_nanoseconds(vm: &mut Vm, time: &Value, data: &Value, whole: i64) -> Result<()> {
    let fraction = ask(vm, time, "subsec")?;
    let nanoseconds = vm.send(&fraction, sym!("*"), &[1_000_000_000.into()])?;
    let rest = vm.send(&nanoseconds, sym!("%"), &[1000.into()])?;
    let numerator = vm.send(&rest, sym!("numerator"), &[])?;
    if numerator.as_int() != Some(0) {
        data.set_ivar(sym!("nano_num"), numerator);
        data.set_ivar(sym!("nano_den"), vm.send(&rest, sym!("denominator"), &[])?);
    }
    if whole != 0 {
        let digits = [
            ((whole / 100) << 4 | (whole / 10 % 10)) as u8,
            ((whole % 10) << 4) as u8,
        ];
        data.set_ivar(
            sym!("submicro"),
            Str::from_slice(&digits[..1 + usize::from(digits[1] != 0)], Encoding::Binary),
        );
    }
    Ok(())
}

fn load(vm: &mut Vm, class: Class, data: Str) -> Result<Value> {
    let Some(words) = data
        .bytes(vm)
        .first_chunk()
        .copied()
        .map(u64::from_le_bytes)
    else {
        raise!(vm, TypeError, "marshaled time format differ");
    };
    let (date, clock) = (words as u32, (words >> 32) as u32);
    if date & HAS_FIELDS == 0 {
        return vm.send(class.value(), sym!("at"), &[date.into(), clock.into()]);
    }
    let bits = |word: u32, shift: u32, width: u32| i64::from(word >> shift & ((1 << width) - 1));
    let mut year = BigInt::from(FIRST_YEAR + bits(date, 14, 16));
    if data.bytes(vm).len() > 8 {
        let sign = if bits(date, 14, 16) == 0 {
            Sign::Minus
        } else {
            Sign::Plus
        };
        let distance = Input::Text(data.clone(), 8).bytes(vm)?;
        year += BigInt::from_bytes_le(sign, distance.bytes(vm));
    }
    let rest = [
        bits(date, 10, 4) + 1,
        bits(date, 5, 5),
        bits(date, 0, 5),
        bits(clock, 26, 6),
        bits(clock, 20, 6),
    ];
    let mut fields: Vec<Value> = std::iter::once(year.into())
        .chain(rest.map(Value::from))
        .collect();
    fields.push(microseconds(vm, data.value(), bits(clock, 0, 20))?);
    let time = vm.send(class.value(), sym!("utc"), &fields)?;
    if date & IS_UTC == 0 {
        restore_zone(vm, &time, data.value())?;
    }
    data.value()
        .ivars()
        .into_iter()
        .for_each(|(name, value)| _ = time.set_ivar(name, value));
    Ok(time)
}

fn microseconds(vm: &mut Vm, data: &Value, whole: i64) -> Result<Value> {
    let part = |name| data.ivar(name).and_then(|part| part.to_big());
    let (Some(numerator), Some(denominator)) = (part(sym!("nano_num")), part(sym!("nano_den")))
    else {
        return Ok(whole.into());
    };
    let denominator: BigInt = denominator * 1000;
    let parts = [
        (numerator + &denominator * whole).into(),
        denominator.into(),
    ];
    vm.send(Core::Kernel.get().value(), sym!("Rational"), &parts)
}

/// Makes the time local if that gives the offset and zone that it had, and else fixes its offset.
fn restore_zone(vm: &mut Vm, time: &Value, data: &Value) -> Result<()> {
    ask(vm, time, "localtime")?;
    let Some(offset) = data.ivar(sym!("offset")) else {
        return Ok(());
    };
    let (local_offset, local_zone) = (ask(vm, time, "utc_offset")?, ask(vm, time, "zone")?);
    if !vm.equal(&offset, &local_offset)?
        || !vm.equal(&data.ivar_or_nil(sym!("zone")), &local_zone)?
    {
        call_original(vm, Core::Time, time, sym!("localtime"), &[offset])?;
    }
    Ok(())
}
