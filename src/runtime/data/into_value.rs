//! Rust values as Ruby values, and shorthands for the way back.

use num_bigint::BigInt;

use super::{Hash, Range, Str, Sym};
use crate::runtime::{Array, Class, Proc, Value};
use crate::text::Encoding;

macro_rules! conversions {
    ($($source:ty => |$name:pat_param| $value:expr;)*) => {$(
        impl From<$source> for Value {
            #[inline]
            fn from($name: $source) -> Self {
                $value
            }
        }
    )*};
}

conversions! {
    () => |()| Self::NIL;
    bool => |truth| Self::bool(truth);
    i64 => |number| Self::int(number);
    i32 => |number| Self::int(number.into());
    u32 => |number| Self::int(number.into());
    u8 => |number| Self::int(number.into());
    u64 => |number| i64::try_from(number).map_or_else(|_| BigInt::from(number).into(), Self::int);
    i128 => |number| i64::try_from(number).map_or_else(|_| BigInt::from(number).into(), Self::int);
    usize => |number| (number as u64).into();
    f64 => |number| Self::float(number);
    std::cmp::Ordering => |order| Self::int(order as i64);
    Sym => |symbol| Self::symbol(symbol);
    &str => |text| Str::new(text).into();
    String => |text| Str::from_vec(text.into_bytes(), Encoding::Utf8).into();
    &Value => |value| value.clone();
    Vec<Value> => |values| Array::from(values).into();
}

impl<T: Into<Value>> From<Option<T>> for Value {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::NIL, Into::into)
    }
}

macro_rules! casts {
    ($($name:ident: $handle:ty,)*) => {
        impl Value {$(
            #[inline(always)]
            pub fn $name(&self) -> Option<&$handle> {
                self.cast()
            }
        )*}
    };
}

casts! {
    as_str: Str,
    as_array: Array,
    as_hash: Hash,
    as_range: Range,
    as_class: Class,
    as_proc: Proc,
}
