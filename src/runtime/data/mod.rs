//! How symbols, strings, hashes, numbers and ranges are stored. Their Ruby methods are in `builtins`.

mod chilled;
mod default_encodings;
mod hash;
mod into_value;
mod mortal_symbol;
mod number;
mod range;
mod string;
mod string_pool;
mod symbol;

pub use chilled::Chill;
pub use default_encodings::*;
pub use hash::{Hash, HashData, HashDefault, OldPair, RECURSIVE_HASH, combine_hashes};
pub use mortal_symbol::MortalSymbol;
pub use number::{BigData, BigInteger, BoxedFloat};
pub use range::{Range, RangeData};
pub use string::{Str, StrData};
pub use symbol::Sym;
pub(crate) use symbol::sym;
