//! What text says about a date, as `Date._parse` shows it.

use num_bigint::BigInt;
use smallvec::SmallVec;

use super::{integer, zone};
use crate::builtins::numeric::Ratio;
use crate::runtime::{Hash, Result, Str, Sym, Value, Vm, sym};
use crate::stdlib::date::arithmetic::exact;
use crate::text::Encoding;

macro_rules! keys {
    ($($(#[$doc:meta])* $key:ident => $name:literal,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Key { $($(#[$doc])* $key),* }

        impl Key {
            const ALL: &[Self] = &[$(Self::$key),*];

            fn name(self) -> Sym {
                match self { $(Self::$key => sym!($name)),* }
            }
        }
    };
}

keys! {
    Year => "year",
    Month => "mon",
    Day => "mday",
    DayOfYear => "yday",
    /// Sunday is 0.
    Weekday => "wday",
    WeekYear => "cwyear",
    Week => "cweek",
    /// Of the ISO 8601 week: Monday is 1.
    WeekDay => "cwday",
    SundayWeek => "wnum0",
    MondayWeek => "wnum1",
    Hour => "hour",
    Minute => "min",
    Second => "sec",
    Fraction => "sec_fraction",
    Timestamp => "seconds",
    Zone => "zone",
    Offset => "offset",
    Leftover => "leftover",
}

#[derive(Default)]
pub struct Fields {
    /// In the order of finding. A key that has a field of its own below holds nil here.
    entries: SmallVec<[(Key, Value); 10]>,
    pub fraction: Option<Ratio>,
    pub zone: Option<SmallVec<[u8; 16]>>,
    leftover: Vec<u8>,
}

impl Fields {
    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.entries.iter().map(|entry| entry.0)
    }

    pub fn number(&self, key: Key) -> Option<&Value> {
        let (_, value) = self.entries.iter().find(|(known, _)| *known == key)?;
        (!value.is_nil()).then_some(value)
    }

    /// A huge number is given as one that is merely out of every field's range.
    pub fn small(&self, key: Key) -> Option<i64> {
        const HUGE: i64 = 1 << 48;
        self.number(key)
            .map(|number| number.as_int().map_or(HUGE, |number| number.min(HUGE)))
    }

    pub fn set(&mut self, key: Key, value: impl Into<Value>) {
        match self.entries.iter_mut().find(|(known, _)| *known == key) {
            Some((_, old)) => *old = value.into(),
            None => self.entries.push((key, value.into())),
        }
    }

    pub fn set_digits(&mut self, key: Key, digits: &[u8]) {
        self.set(key, integer(digits, false));
    }

    /// The digits after a second's decimal point.
    pub fn set_fraction(&mut self, digits: &[u8], is_negative: bool) {
        let top = integer(digits, is_negative).to_big().unwrap_or_default();
        self.fraction = Some(Ratio::new(top, BigInt::from(10).pow(digits.len() as u32)));
        self.set(Key::Fraction, ());
    }

    pub fn set_zone(&mut self, name: &[u8]) {
        self.zone = Some(SmallVec::from_slice(name));
        self.set(Key::Zone, ());
    }

    /// Adds the offset that the zone means, or nil if it is unknown.
    pub fn derive_offset(&mut self) {
        if let Some(name) = self
            .zone
            .as_ref()
            .filter(|_| self.number(Key::Offset).is_none())
        {
            self.set(Key::Offset, zone::offset(name));
        }
    }

    pub fn set_leftover(&mut self, text: &[u8]) {
        self.leftover = text.into();
        self.set(Key::Leftover, ());
    }

    pub fn to_hash(&self, vm: &mut Vm, encoding: Encoding) -> Hash {
        let hash = Hash::with_capacity(self.entries.len());
        for (key, value) in &self.entries {
            let value = match key {
                Key::Fraction => self
                    .fraction
                    .as_ref()
                    .map(|part| part.to_rational(vm))
                    .into(),
                Key::Zone => self
                    .zone
                    .as_ref()
                    .map(|name| Str::from_slice(name, encoding))
                    .into(),
                Key::Leftover => Str::from_slice(&self.leftover, encoding).into(),
                _ => value.clone(),
            };
            hash.set_symbol(key.name(), value);
        }
        hash
    }

    pub fn from_hash(vm: &mut Vm, hash: &Value) -> Result<Self> {
        let hash: Hash = crate::runtime::FromValue::from_value(vm, hash)?;
        let mut fields = Self::default();
        for &key in Key::ALL {
            let Some(value) = hash.get_symbol(key.name()).and_then(Value::non_nil) else {
                continue;
            };
            match key {
                Key::Fraction => fields.fraction = Some(exact(vm, &value)?),
                Key::Zone => fields.set_zone(vm.to_s(&value)?.bytes(vm)),
                Key::Leftover => {}
                _ => fields.set(key, vm.convert_to_integer(&value)?),
            }
        }
        Ok(fields)
    }
}
