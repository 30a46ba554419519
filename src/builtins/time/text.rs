//! A Time as text.

use super::Moment;
use super::strftime::render;
use crate::runtime::{Core, Result, Str, Vm, methods, raise};
use crate::text::Encoding;

pub fn install() {
    Core::Time.get().define(methods! {
        "strftime" => strftime,
        "to_s" => to_s,
        "inspect" => inspect,
        "ctime" | "asctime" => |vm: &mut Vm, this: Moment| ascii(vm, &this, "%c"),
        "xmlschema" | "iso8601" => xmlschema,
    });
}

fn strftime(vm: &mut Vm, this: Moment, format: Str) -> Result<Str> {
    if !format.encoding().is_ascii_compatible() {
        raise!(
            vm,
            ArgumentError,
            "format should have ASCII compatible encoding"
        );
    }
    let directives = format.bytes(vm).to_vec();
    Ok(Str::from_vec(
        render(vm, &this, &directives)?,
        format.encoding(),
    ))
}

fn ascii(vm: &mut Vm, moment: &Moment, format: &str) -> Result<Str> {
    Ok(Str::from_vec(
        render(vm, moment, format.as_bytes())?,
        Encoding::UsAscii,
    ))
}

fn to_s(vm: &mut Vm, this: Moment) -> Result<Str> {
    ascii(
        vm,
        &this,
        if this.is_utc() {
            "%F %T UTC"
        } else {
            "%F %T %z"
        },
    )
}

fn inspect(vm: &mut Vm, this: Moment) -> Result<Str> {
    let subsecond = if this.instant.rest.is_some() {
        let fraction = this.instant.subsecond().to_ratio();
        format!(" {}/{}", fraction.numerator, fraction.denominator)
    } else {
        format!(".{}", this.instant.decimals(9))
            .trim_end_matches(['0', '.'])
            .into()
    };
    let zone = match this.offset.whole.abs() % 60 {
        _ if this.is_utc() => "UTC".into(),
        0 => "%z".into(),
        seconds => format!("%z{seconds:02}"),
    };
    ascii(vm, &this, &format!("%F %T{subsecond} {zone}"))
}

fn xmlschema(vm: &mut Vm, this: Moment, digits: Option<i64>) -> Result<Str> {
    let subsecond = digits
        .filter(|&digits| digits > 0)
        .map(|digits| format!(".%{digits}N"))
        .unwrap_or_default();
    let format = format!(
        "%FT%T{subsecond}{}",
        if this.is_utc() { "Z" } else { "%:z" }
    );
    Ok(Str::from_vec(
        render(vm, &this, format.as_bytes())?,
        Encoding::Utf8,
    ))
}
