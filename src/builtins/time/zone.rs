//! Zones: UTC, the local one, fixed offsets and timezone objects.

use super::civil::{DAY, wall_seconds};
use super::seconds::{NANOS, Seconds};
use super::{Moment, local, moment_of};
use crate::builtins::numeric::to_integer;
use crate::runtime::{Class, Core, Result, Sym, Value, Vm, raise, refuse, sym};

#[derive(Clone)]
pub enum Zone {
    Utc,
    Local,
    Fixed(Seconds),
    /// The offset and the name that a local Time had when it was marshalled.
    Named(Seconds, Sym),
    /// An object with `utc_to_local` and `local_to_utc`.
    Object(Value),
}

impl Zone {
    /// What a zone argument means. `class` may know zones by name, through `find_timezone`.
    pub fn from_value(vm: &mut Vm, class: &Class, value: &Value) -> Result<Self> {
        if value.is_nil() {
            return Ok(Self::Local);
        }
        let is_plain = value.is_integer() || value.is_exactly(Core::String);
        if !is_plain
            && (vm.responds_to(value, sym!("utc_to_local"), false)?
                || vm.responds_to(value, sym!("local_to_utc"), false)?)
        {
            return Ok(Self::Object(value.clone()));
        }
        let Some(text) = vm.try_to_str(value)? else {
            let offset = Seconds::from_value(vm, value, NANOS)?;
            return checked_offset(vm, offset).map(Self::Fixed);
        };
        match parse_offset(text.bytes(vm)).filter(|_| text.encoding().is_ascii_compatible()) {
            Some(Self::Fixed(offset)) => checked_offset(vm, offset).map(Self::Fixed),
            Some(zone) => Ok(zone),
            None => match find_timezone(vm, class, text.value())? {
                Some(object) => Ok(Self::Object(object)),
                None => raise!(
                    vm,
                    ArgumentError,
                    r#""+HH:MM", "-HH:MM", "UTC" or "A".."I","K".."Z" expected for utc_offset: {}"#,
                    text.text(vm)
                ),
            },
        }
    }

    /// An instant as it is seen here.
    pub fn at(self, vm: &mut Vm, instant: Seconds) -> Result<Moment> {
        let (offset, is_dst, name) = match &self {
            Self::Utc => (Seconds::default(), false, Some(sym!("UTC"))),
            Self::Fixed(offset) => (offset.clone(), false, None),
            Self::Named(offset, name) => (offset.clone(), false, Some(*name)),
            Self::Local => {
                let (offset, is_dst, name) = local::at(instant.whole);
                (Seconds::of(offset), is_dst, Some(name))
            }
            Self::Object(object) => {
                let wall = ask(vm, object, sym!("utc_to_local"), instant.whole)?;
                return Self::of_object(vm, object, instant.clone(), wall - instant.whole);
            }
        };
        Moment::new(vm, instant, self, offset, is_dst, name)
    }

    fn of_object(vm: &mut Vm, object: &Value, instant: Seconds, offset: i64) -> Result<Moment> {
        let offset = checked_offset(vm, Seconds::of(offset))?;
        let utc = utc_time(vm, instant.whole)?;
        let is_dst = vm
            .try_send(object, sym!("dst?"), &[utc])?
            .is_some_and(|answer| answer.is_truthy());
        Moment::new(
            vm,
            instant,
            Self::Object(object.clone()),
            offset,
            is_dst,
            None,
        )
    }

    /// The moment at which the wall clock here shows a time: the first, or else the last.
    pub fn on_wall(self, vm: &mut Vm, wall: Seconds, is_first: bool) -> Result<Moment> {
        let offset = match &self {
            Self::Utc => Seconds::default(),
            Self::Fixed(offset) | Self::Named(offset, _) => offset.clone(),
            Self::Local => Seconds::of(local::offset_on_wall(
                &local::current(),
                wall.whole,
                is_first,
            )),
            Self::Object(object) => {
                let whole = ask(vm, object, sym!("local_to_utc"), wall.whole)?;
                return Self::of_object(
                    vm,
                    object,
                    Seconds {
                        whole,
                        ..wall.clone()
                    },
                    wall.whole - whole,
                );
            }
        };
        let instant = wall.add(vm, &offset, -1)?;
        self.at(vm, instant)
    }
}

pub fn find_timezone(vm: &mut Vm, class: &Class, name: &Value) -> Result<Option<Value>> {
    Ok(vm
        .try_send(
            class.value(),
            sym!("find_timezone"),
            std::slice::from_ref(name),
        )?
        .and_then(Value::non_nil))
}

/// What a timezone object is shown.
pub fn utc_time(vm: &mut Vm, seconds: i64) -> Result<Value> {
    Ok(Zone::Utc
        .at(vm, Seconds::of(seconds))?
        .into_time(Core::Time.get()))
}

/// Has a timezone object convert a time. The answer counts as a wall clock, except for a Time that is meant as UTC.
fn ask(vm: &mut Vm, object: &Value, method: Sym, seconds: i64) -> Result<i64> {
    let time = utc_time(vm, seconds)?;
    let Some(answer) = vm.try_send(object, method, &[time])? else {
        refuse!(
            vm,
            object,
            "can't convert {} into an exact number",
            object.class_name()
        );
    };
    if let Some(moment) = moment_of(&answer) {
        return Ok(if method == sym!("local_to_utc") {
            moment.instant.whole
        } else {
            moment.wall.whole
        });
    }
    if !vm.responds_to(&answer, sym!("year"), false)? {
        let answer = to_integer(vm, &answer)?;
        return Ok(Seconds::from_value(vm, &answer, NANOS)?.whole);
    }
    let mut fields = [0; 6];
    for (field, name) in fields
        .iter_mut()
        .zip(["year", "mon", "mday", "hour", "min", "sec"])
    {
        let value = vm.send(&answer, Sym::new(name), &[])?;
        *field = vm.convert_to_i64(&value)?;
    }
    if !(1..=12).contains(&fields[1]) || fields[2..].iter().any(|field| !(0..=60).contains(field)) {
        raise!(vm, ArgumentError, "argument out of range");
    }
    Ok(Seconds::from_nanos(vm, wall_seconds(fields).saturating_mul(NANOS))?.whole)
}

fn checked_offset(vm: &mut Vm, offset: Seconds) -> Result<Seconds> {
    if offset.whole >= DAY || offset.compare(&Seconds::of(-DAY)).is_le() {
        raise!(vm, ArgumentError, "utc_offset out of range");
    }
    Ok(offset)
}

fn parse_offset(text: &[u8]) -> Option<Zone> {
    let hours =
        |count: u8, sign: i64| Some(Zone::Fixed(Seconds::of(i64::from(count) * 3600 * sign)));
    let (sign, digits) = match *text {
        [b'Z'] => return Some(Zone::Utc),
        _ if text.eq_ignore_ascii_case(b"UTC") => return Some(Zone::Utc),
        [letter @ b'A'..=b'I'] => return hours(letter - b'A' + 1, 1),
        [letter @ b'K'..=b'M'] => return hours(letter - b'A', 1),
        [letter @ b'N'..=b'Y'] => return hours(letter - b'M', -1),
        [sign @ (b'+' | b'-'), ref digits @ ..] => (if sign == b'+' { 1 } else { -1 }, digits),
        _ => return None,
    };
    let pairs: Vec<&[u8]> = if digits.contains(&b':') {
        digits.split(|&byte| byte == b':').collect()
    } else {
        digits.chunks(2).collect()
    };
    if !(1..=3).contains(&pairs.len()) {
        return None;
    }
    let mut size = 0;
    for (pair, unit) in pairs.into_iter().zip([3600, 60, 1]) {
        let &[tens @ b'0'..=b'9', ones @ b'0'..=b'9'] = pair else {
            return None;
        };
        if unit < 3600 && tens > b'5' {
            return None;
        }
        size += i64::from((tens - b'0') * 10 + ones - b'0') * unit;
    }
    Some(if size == 0 && sign < 0 {
        Zone::Utc
    } else {
        Zone::Fixed(Seconds::of(size * sign))
    })
}
