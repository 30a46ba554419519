//! The methods that read text: `Date._parse` and its kin give the fields, `Date.parse` the date.

use super::construction::calendar_argument;
use super::reading::standards::{self, Standard};
use super::reading::{Fields, free_form, strptime};
use super::{Classes, completion, has_clock, invalid_date};
use crate::builtins::time::calendar::Calendar;
use crate::runtime::{Class, Hash, Keywords, Result, Str, Value, Vm, methods, raise};
use crate::text::{Encoding, Scan};

const DEFAULT_LIMIT: i64 = 128;

/// The two methods of each standard, as `"_iso8601", "iso8601" => ISO_8601`.
macro_rules! standard_methods {
    ($($($raw:literal)|+, $($name:literal)|+ => $standard:ident,)*) => {
        methods! {$(
            $($raw)|+ => |vm: &mut Vm, _: Class, text: Value, keywords: Keywords| -> Result<Hash> {
                let (fields, encoding) = read_standard(vm, &standards::$standard, text, keywords)?;
                Ok(fields.to_hash(vm, encoding))
            },
            $($name)|+ => |vm: &mut Vm, this: Class, text: Option<Value>, start: Option<Value>, keywords: Keywords| {
                parse_standard(vm, &this, &standards::$standard, text, start, keywords)
            }
        ),*}
    };
}

pub fn install(classes: &Classes) {
    classes.date.define_singleton(methods! {
        "_parse" => parse_fields,
        "parse" => parse,
        "_strptime" => scan_fields,
        "strptime" => scan,
    });
    classes.date.define_singleton(standard_methods! {
        "_iso8601", "iso8601" => ISO_8601,
        "_rfc3339", "rfc3339" => RFC_3339,
        "_xmlschema", "xmlschema" => XML_SCHEMA,
        "_rfc2822" | "_rfc822", "rfc2822" | "rfc822" => RFC_2822,
        "_httpdate", "httpdate" => HTTP,
        "_jisx0301", "jisx0301" => JIS_X_0301,
    });
}

fn check_encoding(vm: &mut Vm, text: &Str, role: &str) -> Result<()> {
    if !text.encoding().is_ascii_compatible() {
        raise!(
            vm,
            ArgumentError,
            "{role} should have ASCII compatible encoding"
        );
    }
    Ok(())
}

fn check_text(vm: &mut Vm, text: &Str, keywords: Keywords) -> Result<()> {
    let limit = match keywords.0.and_then(|_| keywords.get("limit")) {
        Some(limit) if limit.is_nil() => i64::MAX,
        Some(limit) => vm.convert_to_i64(&limit)?,
        None => DEFAULT_LIMIT,
    };
    let length = text.bytes(vm).len();
    if usize::try_from(limit).is_ok_and(|limit| length > limit) {
        raise!(
            vm,
            ArgumentError,
            "string length ({length}) exceeds the limit {limit}"
        );
    }
    check_encoding(vm, text, "string")?;
    if matches!(text.scan(vm), Scan::Broken) {
        raise!(
            vm,
            ArgumentError,
            "invalid byte sequence in {}",
            text.encoding().name()
        );
    }
    Ok(())
}

/// With no fields, as when no text was given, the date is day 0.
fn build(
    vm: &mut Vm,
    class: &Class,
    fields: Option<Fields>,
    start: Option<Value>,
) -> Result<Value> {
    let calendar: Calendar = calendar_argument(vm, start.as_ref())?;
    let day = match fields {
        None => super::Day::midnight(0.into(), calendar),
        Some(fields) if has_clock(vm, class) => completion::date_and_time(vm, &fields, calendar)?,
        Some(fields) => completion::date(vm, &fields, calendar)?,
    };
    Ok(day.into_date(class))
}

fn read_free_form(
    vm: &mut Vm,
    text: &Str,
    completes: Option<bool>,
    keywords: Keywords,
) -> Result<Fields> {
    check_text(vm, text, keywords)?;
    let is_utf8 = text.encoding() == Encoding::Utf8;
    Ok(free_form::read(
        text.bytes(vm),
        is_utf8,
        completes.unwrap_or(true),
    ))
}

fn parse_fields(
    vm: &mut Vm,
    _: Class,
    text: Str,
    completes: Option<bool>,
    keywords: Keywords,
) -> Result<Hash> {
    Ok(read_free_form(vm, &text, completes, keywords)?.to_hash(vm, text.encoding()))
}

fn parse(
    vm: &mut Vm,
    this: Class,
    text: Option<Str>,
    completes: Option<bool>,
    start: Option<Value>,
    keywords: Keywords,
) -> Result<Value> {
    let fields = text
        .map(|text| read_free_form(vm, &text, completes, keywords))
        .transpose()?;
    build(vm, &this, fields, start)
}

pub fn read_by_format(vm: &mut Vm, text: &Str, format: &Str) -> Result<Option<Fields>> {
    check_encoding(vm, text, "string")?;
    check_encoding(vm, format, "format")?;
    let fields = strptime::read(text.bytes(vm), format.bytes(vm));
    Ok(fields.map(|fields| fields.finish(vm)))
}

fn format_for(vm: &mut Vm, class: &Class, format: Option<Str>) -> Str {
    format.unwrap_or_else(|| {
        Str::ascii(if has_clock(vm, class) {
            "%FT%T%z"
        } else {
            "%F"
        })
    })
}

fn scan_fields(vm: &mut Vm, this: Class, text: Str, format: Option<Str>) -> Result<Option<Hash>> {
    let format = format_for(vm, &this, format);
    Ok(read_by_format(vm, &text, &format)?.map(|fields| fields.to_hash(vm, text.encoding())))
}

fn scan(
    vm: &mut Vm,
    this: Class,
    text: Option<Str>,
    format: Option<Str>,
    start: Option<Value>,
) -> Result<Value> {
    let format = format_for(vm, &this, format);
    let fields = match text {
        Some(text) => Some(read_by_format(vm, &text, &format)?.ok_or_else(|| invalid_date(vm))?),
        None => None,
    };
    build(vm, &this, fields, start)
}

/// Text that does not follow the standard has no fields, and neither has nil.
fn read_standard(
    vm: &mut Vm,
    standard: &Standard,
    text: Value,
    keywords: Keywords,
) -> Result<(Fields, Encoding)> {
    if text.is_nil() {
        return Ok((Fields::default(), Encoding::UsAscii));
    }
    let text: Str = crate::runtime::FromValue::from_value(vm, &text)?;
    check_text(vm, &text, keywords)?;
    Ok((
        standard.read(text.bytes(vm)).unwrap_or_default(),
        text.encoding(),
    ))
}

fn parse_standard(
    vm: &mut Vm,
    class: &Class,
    standard: &Standard,
    text: Option<Value>,
    start: Option<Value>,
    keywords: Keywords,
) -> Result<Value> {
    let fields = text
        .map(|text| read_standard(vm, standard, text, keywords))
        .transpose()?;
    build(vm, class, fields.map(|(fields, _)| fields), start)
}
