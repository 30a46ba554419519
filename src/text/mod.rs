//! Text as bytes in an encoding: characters, their conversion, identifiers and quoting. It knows no Ruby objects.

pub mod chars;
mod charset;
mod encoding;
pub mod identifiers;
pub mod json;
pub mod quoting;

pub use chars::{Chars, Scan};
pub use charset::Charset;
pub use encoding::{Encoding, Layout};
