//! A path as an argument.

use std::ffi::OsStr;
use std::fmt;
use std::os::unix::ffi::OsStrExt;

use crate::runtime::{FromValue, Result, Str, Unwind, Value, Vm, raise, sym};
use crate::text::Encoding;

/// A String, or what `to_path` or `to_str` gives, with no NUL in it.
#[derive(Clone)]
pub struct Path {
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
}

impl FromValue for Path {
    const CLASS_NAME: &'static str = "Path";

    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        Self::convert(vm, value)
    }
}

impl Path {
    pub fn convert(vm: &mut Vm, value: &Value) -> Result<Self> {
        let text = Self::text_of(vm, value)?;
        if text.bytes(vm).contains(&0) {
            raise!(vm, ArgumentError, "path name contains null byte");
        }
        Ok(Self {
            bytes: text.bytes(vm).to_vec(),
            encoding: text.encoding(),
        })
    }

    /// The String behind a path, before the check for NUL.
    pub fn text_of(vm: &mut Vm, value: &Value) -> Result<Str> {
        let named = if value.as_str().is_some() {
            None
        } else {
            vm.try_send(value, sym!("to_path"), &[])?
        };
        let text = vm.convert_to_str(named.as_ref().unwrap_or(value))?;
        if !text.encoding().is_ascii_compatible() {
            let shown = vm.inspect_text(text.value())?;
            raise!(
                vm,
                CompatibilityError,
                "path name must be ASCII-compatible ({}): {shown}",
                text.encoding().name()
            );
        }
        Ok(text)
    }

    pub fn as_os(&self) -> &std::path::Path {
        OsStr::from_bytes(&self.bytes).as_ref()
    }

    pub fn to_str(&self) -> Str {
        self.sibling(&self.bytes)
    }

    /// A String in this path's encoding, or in UTF-8 if that is US-ASCII and the bytes are not.
    pub fn sibling(&self, bytes: &[u8]) -> Str {
        let fits = self.encoding != Encoding::UsAscii || bytes.is_ascii();
        Str::from_slice(bytes, if fits { self.encoding } else { Encoding::Utf8 })
    }

    /// Raises for a system call that failed on this path.
    #[cold]
    pub fn failure(&self, vm: &mut Vm, error: impl Into<std::io::Error>, function: &str) -> Unwind {
        vm.system_error(error, function, &self.to_string())
    }
}

impl fmt::Display for Path {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.as_os().display().fmt(formatter)
    }
}
