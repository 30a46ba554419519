//! The numbers that do not fit in a word.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::runtime::{Core, Kind, Native, Obj, Value};

/// An Integer outside `Value::MIN_INT..=Value::MAX_INT`; a smaller one is never boxed.
pub type BigInteger = Obj<BigData>;

pub struct BigData(pub BigInt);

impl Native for BigData {
    const NAME: &'static str = "Integer";
    const KIND: Kind = Kind::BigInteger;
}

pub struct BoxedFloat(pub f64);

impl Native for BoxedFloat {
    const NAME: &'static str = "Float";
    const KIND: Kind = Kind::Float;
}

impl BoxedFloat {
    #[inline(never)]
    pub(in crate::runtime) fn boxed(number: f64) -> Value {
        Obj::wrap(Core::Float.get(), Self(number)).frozen().into()
    }
}

impl From<BigInt> for Value {
    fn from(number: BigInt) -> Self {
        match number.to_i64() {
            Some(small @ Self::MIN_INT..=Self::MAX_INT) => Self::int(small),
            _ => Obj::wrap(Core::Integer.get(), BigData(number))
                .frozen()
                .into(),
        }
    }
}

impl Value {
    /// The digits of an Integer too large for `as_int`.
    #[inline]
    pub fn as_big(&self) -> Option<&BigInt> {
        self.cast::<BigData>().map(|big| &big.0)
    }

    /// An Integer of either size.
    pub fn to_big(&self) -> Option<BigInt> {
        self.as_int()
            .map(BigInt::from)
            .or_else(|| self.as_big().cloned())
    }

    /// An Integer or a Float as the nearest `f64`.
    pub fn as_real(&self) -> Option<f64> {
        let integer = self.as_int().map(|number| number as f64);
        integer
            .or_else(|| self.as_float())
            .or_else(|| self.as_big()?.to_f64())
    }
}
