//! The `time` library: reading a Time from text, and writing it for mail and HTTP.

use super::day::{Day, within_year};
use super::parsing::read_by_format;
use super::reading::standards::{self, Standard};
use super::reading::{Fields, Key, zone};
use super::{classes, completion};
use crate::builtins::time::calendar::Calendar;
use crate::builtins::time::civil::{Civil, wall_seconds};
use crate::builtins::time::strftime::render;
use crate::builtins::time::{Moment, NANOS, Seconds, Zone, clock, wall_time};
use crate::runtime::{Block, Class, Core, Result, Str, Sym, Value, Vm, methods, raise, sym};
use crate::text::Encoding;

/// The fields of a Time, the largest first, with the method that reads each and its least value.
const PARTS: [(Key, &str, i64); 6] = [
    (Key::Year, "year", 1970),
    (Key::Month, "mon", 1),
    (Key::Day, "day", 1),
    (Key::Hour, "hour", 0),
    (Key::Minute, "min", 0),
    (Key::Second, "sec", 0),
];

pub fn install(_vm: &mut Vm) -> Result<()> {
    let time = Core::Time.get();
    time.define_singleton(methods! {
        "parse" => parse,
        "strptime" => strptime,
        "xmlschema" | "iso8601" => read_xml,
        "rfc2822" | "rfc822" => read_mail,
        "httpdate" => read_http,
        "zone_offset" => zone_offset,
    });
    time.define(methods! { "rfc2822" | "rfc822" => write_mail, "httpdate" => write_http });
    Ok(())
}

fn write_mail(vm: &mut Vm, this: Moment) -> Result<Str> {
    let format = if this.is_utc() {
        "%a, %d %b %Y %T -0000"
    } else {
        "%a, %d %b %Y %T %z"
    };
    Ok(Str::from_vec(
        render(vm, &this, format.as_bytes())?,
        Encoding::Utf8,
    ))
}

fn write_http(vm: &mut Vm, this: Moment) -> Result<Str> {
    let utc = Zone::Utc.at(vm, this.instant)?;
    Ok(Str::from_vec(
        render(vm, &utc, b"%a, %d %b %Y %T GMT")?,
        Encoding::Utf8,
    ))
}

/// The offset of a zone that mail knows, or of the local one if it has that name in that year.
fn known_offset(vm: &mut Vm, name: &[u8], year: Option<i64>) -> Result<Option<i64>> {
    if let Some(offset) = zone::mail_offset(name) {
        return Ok(Some(offset));
    }
    let year = year.unwrap_or_else(|| Civil::at(clock().whole).year());
    for month in [1, 7] {
        let wall = Seconds::from_nanos(
            vm,
            wall_seconds([year, month, 1, 0, 0, 0]).saturating_mul(NANOS),
        )?;
        let moment = Zone::Local.on_wall(vm, wall, false)?;
        if moment
            .zone_name
            .is_some_and(|local| local.bytes().eq_ignore_ascii_case(name))
        {
            return Ok(Some(moment.offset.whole));
        }
    }
    Ok(None)
}

fn zone_offset(vm: &mut Vm, _: Class, name: Str, year: Option<i64>) -> Result<Option<i64>> {
    let name = name.bytes(vm).to_vec();
    known_offset(vm, &name, year)
}

fn written_offset(vm: &mut Vm, fields: &Fields) -> Result<Option<i64>> {
    match &fields.zone {
        Some(name) => known_offset(vm, name, fields.small(Key::Year)),
        None => Ok(None),
    }
}

/// An instant as the text's zone shows it: as a local Time, if that has the same offset.
fn seen_from(
    vm: &mut Vm,
    instant: Seconds,
    fields: &Fields,
    offset: Option<i64>,
) -> Result<Moment> {
    if fields.zone.as_deref().is_some_and(zone::means_utc) {
        return Zone::Utc.at(vm, instant);
    }
    let local = Zone::Local.at(vm, instant)?;
    match offset {
        Some(offset) if offset != local.offset.whole => {
            Zone::from_value(vm, Core::Time.get(), &offset.into())?.at(vm, local.instant)
        }
        _ => Ok(local),
    }
}

fn fraction(vm: &mut Vm, fields: &Fields) -> Result<Seconds> {
    match &fields.fraction {
        Some(part) => Seconds::from_fraction(vm, &part.numerator * NANOS, part.denominator.clone()),
        None => Ok(Seconds::default()),
    }
}

/// Fields that are missing are at their least.
fn moment(vm: &mut Vm, fields: &Fields, offset: Option<i64>) -> Result<Moment> {
    let mut parts =
        PARTS.map(|(key, _, least)| fields.number(key).cloned().unwrap_or(least.into()));
    let fraction = fraction(vm, fields)?;
    let Some(offset) = offset else {
        let wall = wall_time(vm, &parts)?.add(vm, &fraction, 1)?;
        return Zone::Local.on_wall(vm, wall, false);
    };
    // Away from UTC, Ruby lets the hour run over into the next days.
    let hours = fields.small(Key::Hour).filter(|_| offset != 0);
    if hours.is_some() {
        parts[3] = 0.into();
    }
    let shift = Seconds::of(hours.unwrap_or(0) * 3600 - offset);
    let instant = wall_time(vm, &parts)?
        .add(vm, &shift, 1)?
        .add(vm, &fraction, 1)?;
    seen_from(vm, instant, fields, Some(offset))
}

/// Takes the fields that are larger than any given from `now`, which need not be a Time.
fn borrow_fields(
    vm: &mut Vm,
    class: &Class,
    fields: &mut Fields,
    now: Option<Value>,
    offset: Option<i64>,
) -> Result<()> {
    let missing = PARTS
        .iter()
        .take_while(|(key, ..)| fields.number(*key).is_none())
        .count();
    if missing == 0 {
        return Ok(());
    }
    let now = now.map_or_else(|| vm.send(class.value(), sym!("now"), &[]), Ok)?;
    if now.is_nil() {
        return Ok(());
    }
    let offset: Vec<Value> = offset.map(Value::int).into_iter().collect();
    let now = vm.try_send(&now, sym!("getlocal"), &offset)?.unwrap_or(now);
    for (key, reader, _) in &PARTS[..missing] {
        let part = vm.send(&now, Sym::new(reader), &[])?;
        fields.set(*key, vm.convert_to_integer(&part)?);
    }
    Ok(())
}

fn set_date(fields: &mut Fields, number: Value) {
    let day = Day::midnight(number, Calendar::GREGORIAN);
    fields.set(Key::Year, day.year());
    fields.set(Key::Month, day.civil().month());
    fields.set(Key::Day, day.civil().day());
}

/// The Time that loose fields name. The block gets a year that was given, and may correct it.
fn complete(
    vm: &mut Vm,
    class: &Class,
    text: &Str,
    mut fields: Fields,
    now: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    if let (Some(block), Some(year)) = (block, fields.number(Key::Year).cloned()) {
        let year = block.call1(vm, year)?;
        fields.set(Key::Year, vm.convert_to_integer(&year)?);
    }
    let (day_of_year, offset) = (fields.small(Key::DayOfYear), written_offset(vm, &fields)?);
    if day_of_year.is_none()
        && fields.fraction.is_none()
        && PARTS.iter().all(|(key, ..)| fields.number(*key).is_none())
    {
        raise!(
            vm,
            ArgumentError,
            "no time information in {}",
            vm.inspect_text(text.value())?
        );
    }
    let day_of_year = day_of_year.filter(|_| {
        fields
            .number(Key::Month)
            .and(fields.number(Key::Day))
            .is_none()
    });
    if day_of_year.is_some() {
        fields.set(Key::Month, 1);
        fields.set(Key::Day, 1);
    }
    borrow_fields(vm, class, &mut fields, now, offset)?;
    if let Some(day) = day_of_year {
        let year = fields
            .number(Key::Year)
            .cloned()
            .unwrap_or(PARTS[0].2.into());
        let number = within_year(&year, Calendar::GREGORIAN, |calendar, year| {
            calendar.ordinal(year, day)
        });
        match number {
            Some(number) => set_date(&mut fields, number),
            None => raise!(vm, ArgumentError, "yday {day} out of range"),
        }
    }
    Ok(moment(vm, &fields, offset)?.into_time(class))
}

/// It goes through `Date._parse`, which gems redefine to read dates the American way.
fn parse(
    vm: &mut Vm,
    this: Class,
    text: Str,
    now: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    let date = classes(vm).date;
    let hash = vm.send(
        date.value(),
        sym!("_parse"),
        &[text.to_value(), block.is_none().into()],
    )?;
    let fields = Fields::from_hash(vm, &hash)?;
    complete(vm, &this, &text, fields, now, block)
}

fn strptime(
    vm: &mut Vm,
    this: Class,
    text: Str,
    format: Str,
    now: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    let Some(mut fields) = read_by_format(vm, &text, &format)? else {
        raise!(
            vm,
            ArgumentError,
            "invalid date or strptime format - '{}' '{}'",
            text.text(vm),
            format.text(vm)
        );
    };
    if let Some(seconds) = fields.number(Key::Timestamp) {
        let (seconds, fraction) = (
            Seconds::from_value(vm, seconds, NANOS)?,
            fraction(vm, &fields)?,
        );
        let instant = seconds.add(vm, &fraction, if seconds.whole < 0 { -1 } else { 1 })?;
        let offset = written_offset(vm, &fields)?;
        return Ok(seen_from(vm, instant, &fields, offset)?.into_time(&this));
    }
    let has = |key| fields.number(key).is_some();
    let has_date = has(Key::Month) && has(Key::Day);
    let is_by_iso_week =
        has(Key::WeekYear) && !has(Key::Year) || (has(Key::Week) || has(Key::WeekDay)) && !has_date;
    let is_by_week = (has(Key::SundayWeek) || has(Key::MondayWeek)) && !has_date;
    if (is_by_week || is_by_iso_week)
        && let Some(number) = completion::day_number(vm, &fields, Calendar::GREGORIAN)?
    {
        if !is_by_week {
            // With an ISO week, Ruby gives local midnight, whatever clock and zone were read.
            fields = Fields::default();
        }
        set_date(&mut fields, number);
    }
    complete(vm, &this, &text, fields, now, block)
}

fn read_strictly(vm: &mut Vm, text: &Value, standard: &Standard, fault: &str) -> Result<Fields> {
    let string = vm.try_to_str(text)?;
    match string.and_then(|text| standard.read(text.bytes(vm))) {
        Some(fields) => Ok(fields),
        None => raise!(vm, ArgumentError, "{fault}: {}", vm.inspect_text(text)?),
    }
}

fn read_xml(vm: &mut Vm, this: Class, text: Value) -> Result<Value> {
    let fields = read_strictly(
        vm,
        &text,
        &standards::TIME_XML_SCHEMA,
        "invalid xmlschema format",
    )?;
    let offset = written_offset(vm, &fields)?;
    Ok(moment(vm, &fields, offset)?.into_time(&this))
}

fn read_mail(vm: &mut Vm, this: Class, text: Value) -> Result<Value> {
    let fields = read_strictly(
        vm,
        &text,
        &standards::TIME_RFC_2822,
        "not RFC 2822 compliant date",
    )?;
    let offset = written_offset(vm, &fields)?;
    Ok(moment(vm, &fields, offset)?.into_time(&this))
}

fn read_http(vm: &mut Vm, this: Class, text: Value) -> Result<Value> {
    let mut fields = read_strictly(
        vm,
        &text,
        &standards::TIME_HTTP,
        "not RFC 2616 compliant date",
    )?;
    fields.set_zone(b"UTC");
    Ok(moment(vm, &fields, Some(0))?.into_time(&this))
}
