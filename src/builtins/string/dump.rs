//! `String#dump`, a literal in plain ASCII, and `undump`, which reads one back.

use bstr::ByteSlice;

use crate::runtime::{Core, Result, Str, Vm, methods, raise};
use crate::text::quoting::{NAMED_ESCAPES, quote};
use crate::text::{Encoding, chars};

pub fn install() {
    Core::String.get().define(methods! {
        "dump" => |vm: &mut Vm, this: Str| dump(vm, &this),
        "undump" => undump,
    });
}

pub fn dump(vm: &Vm, string: &Str) -> Str {
    let encoding = string.encoding();
    let mut output = quote(string.bytes(vm), encoding == Encoding::Utf8);
    if encoding.is_ascii_compatible() {
        return Str::from_vec(output, encoding);
    }
    output.extend(format!(".dup.force_encoding(\"{}\")", encoding.name()).bytes());
    Str::from_vec(output, Encoding::Binary)
}

fn undump(vm: &mut Vm, this: Str) -> Result<Str> {
    if !this.encoding().is_ascii_compatible() {
        raise!(
            vm,
            CompatibilityError,
            "ASCII incompatible encoding: {}",
            this.encoding().name()
        );
    }
    let reader = Reader {
        rest: this.bytes(vm),
        output: Vec::new(),
        has_unicode: false,
        has_high_bytes: false,
    };
    reader
        .read(this.encoding())
        .map_err(|message| vm.error(Core::RuntimeError, message))
}

const MALFORMED: &str =
    "invalid dumped string; not wrapped with '\"' nor '\"...\".force_encoding(\"...\")' form";

struct Reader<'a> {
    rest: &'a [u8],
    output: Vec<u8>,
    has_unicode: bool,
    has_high_bytes: bool,
}

impl Reader<'_> {
    fn read(mut self, encoding: Encoding) -> Result<Str, &'static str> {
        if !self.rest.is_ascii() {
            return Err("non-ASCII character detected");
        }
        if self.rest.contains(&0) {
            return Err("string contains null byte");
        }
        if self.rest.len() < 2 || !self.skip(b"\"") {
            return Err(MALFORMED);
        }
        loop {
            match *self
                .rest
                .split_off_first()
                .ok_or("unterminated dumped string")?
            {
                b'"' => break,
                b'\\' => self.escape()?,
                byte => self.output.push(byte),
            }
        }
        let encoding = match (self.rest, self.has_unicode) {
            ([], true) => Encoding::Utf8,
            ([], false) => encoding,
            (_, true) => {
                return Err("dumped string contained Unicode escape but used force_encoding");
            }
            (_, false) => self.forced_encoding()?,
        };
        Ok(Str::from_vec(self.output, encoding))
    }

    fn skip(&mut self, expected: &[u8]) -> bool {
        self.rest
            .strip_prefix(expected)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn forced_encoding(&mut self) -> Result<Encoding, &'static str> {
        self.skip(b".dup");
        let name = self
            .rest
            .strip_prefix(b".force_encoding(\"")
            .and_then(|rest| rest.strip_suffix(b"\")"));
        Encoding::find(&name.ok_or(MALFORMED)?.to_str_lossy())
            .ok_or("dumped string has unknown encoding name")
    }

    fn hex(&mut self, least: usize, most: usize) -> Option<u32> {
        let count = self
            .rest
            .iter()
            .take(most)
            .take_while(|byte| byte.is_ascii_hexdigit())
            .count();
        let digits = self.rest.split_off(..count).filter(|_| count >= least)?;
        u32::from_str_radix(digits.to_str().ok()?, 16).ok()
    }

    fn escape(&mut self) -> Result<(), &'static str> {
        match *self.rest.split_off_first().ok_or("invalid escape")? {
            byte @ (b'\\' | b'"' | b'#') => self.output.push(byte),
            b'x' => {
                let byte = self.hex(2, 2).ok_or("invalid hex escape")? as u8;
                self.has_high_bytes |= !byte.is_ascii();
                self.output.push(byte);
            }
            b'u' if self.skip(b"{") => loop {
                self.rest = self.rest.trim_ascii_start();
                if self.rest.is_empty() {
                    return Err("unterminated Unicode escape");
                } else if self.skip(b"}") {
                    break;
                }
                self.code_point(1, 6)?;
            },
            b'u' => self.code_point(4, 4)?,
            letter => match NAMED_ESCAPES.iter().find(|&&(_, own)| own == letter) {
                Some(&(control, _)) => self.output.push(control),
                None => self.output.extend([b'\\', letter]),
            },
        }
        if self.has_unicode && self.has_high_bytes {
            Err("hex escape and Unicode escape are mixed")
        } else {
            Ok(())
        }
    }

    fn code_point(&mut self, least: usize, most: usize) -> Result<(), &'static str> {
        let code = self.hex(least, most).ok_or("invalid Unicode escape")?;
        let fault = if code > 0x10ffff {
            "invalid Unicode codepoint (too large)"
        } else {
            "invalid Unicode codepoint"
        };
        self.output
            .extend_from_slice(&chars::encode(code, Encoding::Utf8).ok_or(fault)?);
        self.has_unicode = true;
        Ok(())
    }
}
