//! What a stream may do, and how its text is converted.

use libc::{O_ACCMODE, O_RDONLY, O_WRONLY};

use crate::runtime::{Vm, default_external, default_internal};
use crate::text::Encoding;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Newline {
    #[default]
    Unchanged,
    /// CRLF and CR are read as LF.
    Universal,
    /// LF is written as CRLF.
    Crlf,
    /// LF is written as CR.
    Cr,
}

#[derive(Clone, Copy, Default)]
pub struct Mode {
    pub readable: bool,
    pub writable: bool,
    pub binary: bool,
    /// Whether output is shown at once although `sync` is false.
    pub terminal: bool,
    pub newline: Newline,
    pub encodings: Encodings,
}

impl Mode {
    pub fn of_flags(flags: i32) -> Self {
        Self {
            readable: flags & O_ACCMODE != O_WRONLY,
            writable: flags & O_ACCMODE != O_RDONLY,
            ..Self::default()
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Encodings {
    /// `None` follows `Encoding.default_external` when reading, and converts nothing when writing.
    pub external: Option<Encoding>,
    pub internal: Option<Encoding>,
}

impl Encodings {
    pub const BINARY: Self = Self {
        external: Some(Encoding::Binary),
        internal: None,
    };

    /// Fills in the defaults. An `internal` of `Some(None)` refuses `Encoding.default_internal`.
    pub fn resolve(
        vm: &mut Vm,
        external: Option<Encoding>,
        internal: Option<Option<Encoding>>,
    ) -> Self {
        let outside = external.unwrap_or_else(|| default_external(vm));
        match internal
            .unwrap_or_else(|| default_internal(vm))
            .filter(|_| outside != Encoding::Binary)
        {
            Some(inside) => Self {
                external: Some(outside),
                internal: Some(inside).filter(|&own| own != outside),
            },
            None => Self {
                external,
                internal: None,
            },
        }
    }
}
