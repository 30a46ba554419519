//! The default external and internal encodings. The locale is always taken to be UTF-8.

use std::cell::Cell;

use crate::runtime::{Static, Str, Vm};
use crate::text::Encoding;

pub const LOCALE: Encoding = Encoding::Utf8;

static EXTERNAL: Static<Cell<Encoding>> = Static::new(Cell::new(LOCALE));

static INTERNAL: Static<Cell<Option<Encoding>>> = Static::new(Cell::new(None));

#[inline]
pub fn default_external(_vm: &Vm) -> Encoding {
    EXTERNAL.get()
}

#[inline]
pub fn default_internal(_vm: &Vm) -> Option<Encoding> {
    INTERNAL.get()
}

/// The encoding of what `inspect` gives.
#[inline]
pub fn result_encoding(vm: &Vm) -> Encoding {
    let encoding = default_internal(vm).unwrap_or(default_external(vm));
    if encoding.is_ascii_compatible() {
        encoding
    } else {
        Encoding::UsAscii
    }
}

/// A name or a value that the system gave.
pub fn system_text(vm: &mut Vm, bytes: &[u8]) -> Str {
    let encoding = default_external(vm);
    Str::from_slice(
        bytes,
        if encoding == Encoding::UsAscii && !bytes.is_ascii() {
            Encoding::Binary
        } else {
            encoding
        },
    )
}

pub fn set_default_external(_vm: &mut Vm, encoding: Encoding) {
    EXTERNAL.set(encoding);
}

pub fn set_default_internal(_vm: &mut Vm, encoding: Option<Encoding>) {
    INTERNAL.set(encoding);
}
