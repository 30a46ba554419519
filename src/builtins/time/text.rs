//! A Time as text.

use super::strftime::{Dialect, Subject, render, strftime};
use super::zone::utc_time;
use super::{Civil, Moment, Seconds, Zone};
use crate::runtime::{Core, Result, Str, Sym, Value, Vm, methods};
use crate::text::Encoding;

pub fn install() {
    Core::Time.get().define(methods! {
        "strftime" => |vm: &mut Vm, this: Moment, format: Str| strftime(vm, &this, &format),
        "to_s" => to_s,
        "inspect" => inspect,
        "ctime" | "asctime" => |vm: &mut Vm, this: Moment| ascii(vm, &this, "%c"),
        "xmlschema" | "iso8601" => xmlschema,
    });
}

impl Subject for Moment {
    fn dialect(&self) -> Dialect {
        Dialect::Time {
            is_utc: self.is_utc(),
        }
    }

    fn civil(&self) -> Civil {
        self.civil()
    }

    fn subsecond(&self) -> &Seconds {
        &self.wall
    }

    fn unix_seconds(&self) -> Value {
        self.instant.whole.into()
    }

    fn offset(&self) -> i64 {
        self.offset.to_f64().round() as i64
    }

    fn zone_name(&self, vm: &mut Vm) -> Result<Vec<u8>> {
        zone_abbreviation(vm, self)
    }
}

fn zone_abbreviation(vm: &mut Vm, moment: &Moment) -> Result<Vec<u8>> {
    let Zone::Object(object) = &moment.zone else {
        return Ok(moment.zone_name.map(Sym::bytes).unwrap_or_default().into());
    };
    let time = utc_time(vm, moment.instant.whole)?;
    for (method, values) in [
        ("abbr", &[time.clone()][..]),
        ("strftime", &["%Z".into(), time]),
        ("name", &[]),
    ] {
        if let Some(name) = vm.try_send(object, Sym::new(method), values)? {
            return Ok(vm.to_s(&name)?.bytes(vm).into());
        }
    }
    Ok(Vec::new())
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
