//! Time.

mod arithmetic;
pub mod calendar;
pub mod civil;
mod construction;
mod fields;
mod local;
mod marshal;
mod parse;
mod seconds;
pub mod strftime;
mod text;
mod zone;

use std::cell::RefCell;

use crate::runtime::{
    Class, Core, FromValue, Native, Obj, Result, Sym, Tracer, Unwind, Value, Vm, refuse,
};
use civil::Civil;
pub use construction::{clock, wall_time};
pub use seconds::{NANOS, Seconds};
pub use zone::Zone;

pub fn install(_vm: &mut Vm) {
    Core::Time
        .get()
        .set_allocator(|_, class| Ok(Time::wrap(class, TimeData::default()).into()));
    arithmetic::install();
    construction::install();
    fields::install();
    marshal::install();
    text::install();
}

/// The local Time at so many seconds and nanoseconds after the epoch.
pub fn from_unix(vm: &mut Vm, seconds: i64, nanoseconds: i64) -> Result<Value> {
    let instant = Seconds::from_nanos(vm, i128::from(seconds) * NANOS + i128::from(nanoseconds))?;
    Ok(Zone::Local.at(vm, instant)?.into_time(Core::Time.get()))
}

/// The seconds and nanoseconds after the epoch of a Time or a number, as `File.utime` takes them.
pub fn to_unix(vm: &mut Vm, time: &Value) -> Result<(i64, i64)> {
    let instant = match moment_of(time) {
        Some(moment) => moment.instant,
        None if super::numeric::is_numeric(time) => Seconds::from_value(vm, time, NANOS)?,
        None => refuse!(vm, time, "can't convert {} into time", time.class_name()),
    };
    Ok((instant.whole, instant.nanos.into()))
}

type Time = Obj<TimeData>;

#[derive(Default)]
struct TimeData(RefCell<Option<Moment>>);

impl Native for TimeData {
    const NAME: &'static str = "time";

    fn trace(&self, tracer: &mut Tracer) {
        if let Some(Moment {
            zone: Zone::Object(object),
            ..
        }) = &*self.0.borrow()
        {
            tracer.visit(object);
        }
    }
}

/// An instant as it is seen in a zone: the contents of a Time.
#[derive(Clone)]
pub struct Moment {
    pub instant: Seconds,
    zone: Zone,
    pub offset: Seconds,
    /// The instant plus the offset.
    pub wall: Seconds,
    is_dst: bool,
    pub zone_name: Option<Sym>,
}

impl Moment {
    fn new(
        vm: &mut Vm,
        instant: Seconds,
        zone: Zone,
        offset: Seconds,
        is_dst: bool,
        zone_name: Option<Sym>,
    ) -> Result<Self> {
        Ok(Self {
            wall: instant.add(vm, &offset, 1)?,
            instant,
            zone,
            offset,
            is_dst,
            zone_name,
        })
    }

    pub fn civil(&self) -> Civil {
        Civil::at(self.wall.whole)
    }

    pub fn is_utc(&self) -> bool {
        matches!(self.zone, Zone::Utc)
    }

    pub fn into_time(self, class: &Class) -> Value {
        Time::wrap(class, TimeData(Some(self).into())).into()
    }
}

pub fn moment_of(value: &Value) -> Option<Moment> {
    value.cast::<TimeData>()?.0.borrow().clone()
}

/// Reads from a Time's contents without copying them.
#[inline(always)]
fn read<T>(vm: &mut Vm, time: &Value, part: impl FnOnce(&Moment) -> T) -> Result<T> {
    #[cold]
    fn refusal(vm: &mut Vm, value: &Value) -> Unwind {
        match value.cast::<TimeData>() {
            Some(_) => vm.error(
                Core::TypeError,
                format!("uninitialized {}", value.class_name()),
            ),
            None => vm.wrong_type(value, TimeData::NAME),
        }
    }
    time.cast::<TimeData>()
        .and_then(|time| time.0.borrow().as_ref().map(part))
        .ok_or_else(|| refusal(vm, time))
}

impl FromValue for Civil {
    #[inline(always)]
    fn from_value(vm: &mut Vm, time: &Value) -> Result<Self> {
        read(vm, time, |moment| moment.wall.whole).map(Self::at)
    }
}

/// The instant of a Time.
struct Instant(Seconds);

impl FromValue for Instant {
    #[inline(always)]
    fn from_value(vm: &mut Vm, time: &Value) -> Result<Self> {
        read(vm, time, |moment| Self(moment.instant.clone()))
    }
}

impl FromValue for Moment {
    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        read(vm, value, Self::clone)
    }
}
