//! Reads the template of `pack` and `unpack`.

use std::ffi::c_long;

use crate::runtime::{Core, Result, Str, Unwind, Vm, raise};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    Absent,
    Star,
    Exactly(usize),
}

impl Count {
    /// The count, which is `all` for a star and 1 if none is written.
    pub fn or_all(self, all: usize) -> usize {
        match self {
            Self::Absent => 1,
            Self::Star => all,
            Self::Exactly(count) => count,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NumberKind {
    Signed,
    Unsigned,
    Float,
}

/// How a number of fixed size is laid out.
#[derive(Clone, Copy)]
pub struct Layout {
    pub kind: NumberKind,
    pub size: usize,
    pub big_endian: bool,
}

pub struct Directive {
    pub letter: u8,
    pub count: Count,
    pub layout: Option<Layout>,
}

pub struct Template {
    text: Vec<u8>,
    position: usize,
}

const SIZED_INTEGERS: &str = "sSiIlLqQjJ";

impl Template {
    pub fn new(vm: &Vm, text: &Str) -> Self {
        Self {
            text: text.bytes(vm).to_vec(),
            position: 0,
        }
    }

    fn take_if(&mut self, wanted: impl Fn(&u8) -> bool) -> Option<u8> {
        let byte = self.text.get(self.position).copied().filter(wanted)?;
        self.position += 1;
        Some(byte)
    }

    pub fn next(&mut self, vm: &mut Vm) -> Result<Option<Directive>> {
        let letter = loop {
            match self.take_if(|_| true) {
                None => return Ok(None),
                Some(b'#') => while self.take_if(|&byte| byte != b'\n').is_some() {},
                Some(b' ' | b'\t'..=b'\r') => {}
                Some(letter) => break letter,
            }
        };
        let (mut native, mut big_endian) = (false, None);
        while let Some(modifier) = self.take_if(|byte| b"_!<>".contains(byte)) {
            if !SIZED_INTEGERS.as_bytes().contains(&letter) {
                raise!(
                    vm,
                    ArgumentError,
                    "'{}' allowed only after types {SIZED_INTEGERS}",
                    char::from(modifier)
                );
            } else if matches!(modifier, b'_' | b'!') {
                native = true;
            } else if big_endian.replace(modifier == b'>').is_some() {
                raise!(vm, RangeError, "Can't use both '<' and '>'");
            }
        }
        let mut count = self
            .take_if(|&byte| byte == b'*')
            .map_or(Count::Absent, |_| Count::Star);
        while count != Count::Star
            && let Some(digit) = self.take_if(u8::is_ascii_digit)
        {
            let before = if let Count::Exactly(before) = count {
                before
            } else {
                0
            };
            let after = before
                .saturating_mul(10)
                .saturating_add(usize::from(digit - b'0'));
            if after > isize::MAX as usize {
                raise!(vm, RangeError, "pack length too big");
            }
            count = Count::Exactly(after);
        }
        let big_endian = big_endian.unwrap_or(cfg!(target_endian = "big"));
        Ok(Some(Directive {
            letter,
            count,
            layout: layout(letter, native, big_endian),
        }))
    }

    /// The error for a letter that `operation` has no meaning for.
    pub fn refuse(&self, vm: &mut Vm, operation: &str, letter: u8) -> Unwind {
        let show = |byte: &u8| match byte {
            b' '..=b'~' => char::from(*byte).to_string(),
            _ => format!("\\x{byte:02X}"),
        };
        match letter {
            b'p' | b'P' => vm.unsupported(&format!(
                "the pointer directive '{}' of {operation}",
                show(&letter)
            )),
            b'%' => vm.error(Core::ArgumentError, "% is not supported"),
            _ => {
                let template: String = self.text.iter().map(show).collect();
                vm.error(
                    Core::ArgumentError,
                    format!(
                        "unknown {operation} directive '{}' in '{template}'",
                        show(&letter)
                    ),
                )
            }
        }
    }
}

fn layout(letter: u8, native: bool, big_endian: bool) -> Option<Layout> {
    use NumberKind::{Float, Signed, Unsigned};
    let by_case = if letter.is_ascii_lowercase() {
        Signed
    } else {
        Unsigned
    };
    let (kind, size, big_endian) = match letter {
        b'c' | b'C' => (by_case, 1, big_endian),
        b's' | b'S' => (by_case, 2, big_endian),
        b'l' | b'L' if native => (by_case, size_of::<c_long>(), big_endian),
        b'i' | b'I' | b'l' | b'L' => (by_case, 4, big_endian),
        b'q' | b'Q' => (by_case, 8, big_endian),
        b'j' | b'J' => (by_case, size_of::<usize>(), big_endian),
        b'n' | b'v' => (Unsigned, 2, letter == b'n'),
        b'N' | b'V' => (Unsigned, 4, letter == b'N'),
        b'f' | b'F' => (Float, 4, big_endian),
        b'd' | b'D' => (Float, 8, big_endian),
        b'e' | b'g' => (Float, 4, letter == b'g'),
        b'E' | b'G' => (Float, 8, letter == b'G'),
        _ => return None,
    };
    Some(Layout {
        kind,
        size,
        big_endian,
    })
}
