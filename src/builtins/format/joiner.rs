//! Builds a String from parts whose encodings may differ, without making a String of each.

use std::ops::Range;

use crate::runtime::{Result, Str, Vm};
use crate::text::Encoding;

pub struct Joiner {
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
}

impl Joiner {
    pub fn new(encoding: Encoding, capacity: usize) -> Self {
        Self {
            bytes: Vec::with_capacity(capacity),
            encoding,
        }
    }

    #[inline]
    pub fn push(&mut self, vm: &mut Vm, text: &Str) -> Result<()> {
        self.push_part(vm, text, 0..text.bytes(vm).len())
    }

    #[inline]
    pub fn push_part(&mut self, vm: &mut Vm, text: &Str, part: Range<usize>) -> Result<()> {
        self.admit(vm, text, part.clone())?;
        self.bytes.extend_from_slice(&text.bytes(vm)[part]);
        Ok(())
    }

    /// Takes on the encoding that is needed to hold a part of `text`, and checks that it will fit.
    #[inline]
    pub fn admit(&mut self, vm: &mut Vm, text: &Str, part: Range<usize>) -> Result<()> {
        vm.check_string_size(self.bytes.len() + part.len())?;
        if text.encoding() == self.encoding {
            Ok(())
        } else {
            self.admit_foreign(vm, text, part)
        }
    }

    fn admit_foreign(&mut self, vm: &mut Vm, text: &Str, part: Range<usize>) -> Result<()> {
        let both_extend_ascii =
            text.encoding().is_ascii_compatible() && self.encoding.is_ascii_compatible();
        if !both_extend_ascii || !text.bytes(vm)[part.clone()].is_ascii() {
            let part = text.byte_slice(vm, part);
            self.encoding =
                Str::from_slice(&self.bytes, self.encoding).common_encoding(vm, &part)?;
        }
        Ok(())
    }

    pub fn finish(self) -> Str {
        Str::from_vec(self.bytes, self.encoding)
    }
}
