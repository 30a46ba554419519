//! JSON text to Ruby values.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::runtime::{Array, Hash, Result, Str, Sym, Unwind, Value, Vm, sym};
use crate::stdlib::data_fault::blame;
use crate::text::Encoding;

/// How much of the text an error quotes.
const QUOTED_BYTES: usize = 32;
const MOST_CACHED_KEYS: usize = 512;

struct Parser<'a> {
    source: &'a Str,
    /// A copy of the source's bytes, which hooks cannot change.
    text: &'a [u8],
    at: usize,
    /// Zero is no limit.
    max_nesting: i64,
    allow_nan: bool,
    allow_trailing_comma: bool,
    symbolize_names: bool,
    freeze: bool,
    /// Procs that give what stands for a finished Hash, a finished Array, a String and a decimal's text.
    on_object: Option<Value>,
    on_array: Option<Value>,
    on_string: Option<Value>,
    on_decimal: Option<Value>,
    keys: FxHashMap<&'a [u8], Value>,
    /// The elements and pairs of the open containers, so that each is made at its final size.
    pending: Vec<Value>,
}

/// `source` is UTF-8.
pub fn parse(vm: &mut Vm, _: Value, source: Str, options: Hash) -> Result<Value> {
    let option = |name: Sym| options.get_symbol(name).filter(Value::is_truthy);
    let max_nesting = match options.get_symbol(sym!("max_nesting")) {
        Some(limit) if limit.is_truthy() => vm.convert_to_i64(&limit)?,
        Some(_) => 0,
        None => 100,
    };
    let text = source.bytes(vm).to_vec();
    let mut parser = Parser {
        source: &source,
        text: &text,
        at: 0,
        max_nesting,
        allow_nan: option(sym!("allow_nan")).is_some(),
        allow_trailing_comma: option(sym!("allow_trailing_comma")).is_some(),
        symbolize_names: option(sym!("symbolize_names")).is_some(),
        freeze: option(sym!("freeze")).is_some(),
        on_object: option(sym!("on_object")),
        on_array: option(sym!("on_array")),
        on_string: option(sym!("on_string")),
        on_decimal: option(sym!("on_decimal")),
        keys: FxHashMap::default(),
        pending: Vec::new(),
    };
    let value = parser.required_value(vm, 0)?;
    match parser.peek() {
        None => Ok(value),
        Some(_) => Err(parser.unexpected(vm, parser.at)),
    }
}

fn converted(vm: &mut Vm, hook: &Option<Value>, value: Value) -> Result<Value> {
    match hook {
        Some(hook) => vm.send(hook, sym!("call"), &[value]),
        None => Ok(value),
    }
}

fn code_unit(digits: Option<&[u8]>) -> Option<u32> {
    digits?.iter().try_fold(0, |code, digit| {
        Some(code * 16 + char::from(*digit).to_digit(16)?)
    })
}

impl<'a> Parser<'a> {
    #[cold]
    fn error(&self, vm: &mut Vm, fault: &str, at: usize) -> Unwind {
        let rest = &self.text[at..self.text.len().min(at + QUOTED_BYTES)];
        let quote = String::from_utf8_lossy(rest);
        let message = format!("{fault} at '{}'", quote.trim_end_matches('\u{fffd}'));
        self.fail(vm, "JSON::ParserError", message)
    }

    /// The message may quote from further back, but the place that is blamed is where reading stopped.
    #[cold]
    fn fail(&self, vm: &mut Vm, class: &str, message: String) -> Unwind {
        let made = vm
            .class_at(class)
            .and_then(|class| vm.send(&class.into(), sym!("new"), &[message.into()]));
        match made {
            Ok(exception) => {
                blame(vm, &exception, self.source, self.at, 1);
                vm.raise(exception)
            }
            Err(unwind) => unwind,
        }
    }

    fn unexpected(&self, vm: &mut Vm, at: usize) -> Unwind {
        self.error(vm, "unexpected token", at)
    }

    /// The next byte after blanks and comments.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.at)? {
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                b'/' if self.skip_comment().is_some() => {}
                byte => return Some(byte),
            }
        }
    }

    #[cold]
    fn skip_comment(&mut self) -> Option<()> {
        let closer: &[u8] = match self.text.get(self.at + 1)? {
            b'/' => b"\n",
            b'*' => b"*/",
            _ => return None,
        };
        self.at += 2 + memchr::memmem::find(&self.text[self.at + 2..], closer)? + closer.len();
        Some(())
    }

    #[inline]
    fn take(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn word(&mut self, word: &str, value: Value) -> Option<Value> {
        self.text[self.at..].starts_with(word.as_bytes()).then(|| {
            self.at += word.len();
            value
        })
    }

    /// As in Ruby, a fault is reported at the start of the array element or document that it is in.
    fn required_value(&mut self, vm: &mut Vm, depth: i64) -> Result<Value> {
        self.peek();
        let start = self.at;
        self.value(vm, depth)?
            .ok_or_else(|| self.unexpected(vm, start))
    }

    fn value(&mut self, vm: &mut Vm, depth: i64) -> Result<Option<Value>> {
        let value = match self.peek() {
            Some(b'"') => self.string(vm)?,
            Some(opener @ (b'[' | b'{')) => {
                let depth = depth + 1;
                if self.max_nesting != 0 && depth > self.max_nesting {
                    let message = format!("nesting of {depth} is too deep");
                    return Err(self.fail(vm, "JSON::NestingError", message));
                }
                self.at += 1;
                vm.deeper(|vm| {
                    if opener == b'[' {
                        self.array(vm, depth).map(Some)
                    } else {
                        self.object(vm, depth)
                    }
                })?
            }
            Some(b'n') => self.word("null", Value::NIL),
            Some(b't') => self.word("true", Value::TRUE),
            Some(b'f') => self.word("false", Value::FALSE),
            Some(b'N' | b'I') => self.not_finite(vm)?,
            Some(b'-') if self.text.get(self.at + 1) == Some(&b'I') => self.not_finite(vm)?,
            Some(b'-' | b'0'..=b'9') => self.number(vm)?,
            _ => None,
        };
        Ok(value.inspect(|value| {
            if self.freeze {
                value.freeze();
            }
        }))
    }

    fn not_finite(&mut self, vm: &mut Vm) -> Result<Option<Value>> {
        let start = self.at;
        let words = [
            ("NaN", f64::NAN),
            ("Infinity", f64::INFINITY),
            ("-Infinity", f64::NEG_INFINITY),
        ];
        match words
            .into_iter()
            .find_map(|(word, number)| self.word(word, number.into()))
        {
            Some(_) if !self.allow_nan => {
                self.at = start;
                Err(self.unexpected(vm, start))
            }
            number => Ok(number),
        }
    }

    fn array(&mut self, vm: &mut Vm, depth: i64) -> Result<Value> {
        let base = self.pending.len();
        while !self.take(b']') {
            if self.pending.len() > base && !self.take(b',') {
                return Err(self.unexpected(vm, self.at));
            }
            let element = self.required_value(vm, depth)?;
            self.pending.push(element);
            self.skip_trailing_comma(b']');
        }
        let array = Array::from_slice(&self.pending[base..]);
        self.pending.truncate(base);
        converted(vm, &self.on_array, array.into())
    }

    fn object(&mut self, vm: &mut Vm, depth: i64) -> Result<Option<Value>> {
        let base = self.pending.len();
        while !self.take(b'}') {
            if (self.pending.len() > base && !self.take(b',')) || self.peek() != Some(b'"') {
                return Ok(None);
            }
            let Some(key) = self.key(vm)?.filter(|_| self.take(b':')) else {
                return Ok(None);
            };
            let Some(value) = self.value(vm, depth)? else {
                return Ok(None);
            };
            self.pending.extend([key, value]);
            self.skip_trailing_comma(b'}');
        }
        let hash = Hash::with_capacity((self.pending.len() - base) / 2);
        let mut pairs = self.pending.drain(base..);
        while let (Some(key), Some(value)) = (pairs.next(), pairs.next()) {
            hash.set(vm, key, value)?;
        }
        converted(vm, &self.on_object, hash.into()).map(Some)
    }

    fn digits(&mut self) -> Option<&'a [u8]> {
        let rest = &self.text[self.at..];
        let count = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.at += count;
        (count > 0).then(|| &rest[..count])
    }

    #[inline]
    fn skip_trailing_comma(&mut self, closer: u8) {
        let before = self.at;
        if self.allow_trailing_comma && !(self.take(b',') && self.peek() == Some(closer)) {
            self.at = before;
        }
    }

    fn take_any(&mut self, bytes: &[u8]) -> bool {
        let found = self
            .text
            .get(self.at)
            .is_some_and(|byte| bytes.contains(byte));
        self.at += usize::from(found);
        found
    }

    /// Passes over a number, and says whether it is an integer.
    fn scan_number(&mut self) -> Option<bool> {
        self.take_any(b"-");
        self.digits()
            .filter(|digits| digits.len() == 1 || digits[0] != b'0')?;
        let end_of_integer = self.at;
        if self.take_any(b".") {
            self.digits()?;
        }
        if self.take_any(b"eE") {
            self.take_any(b"+-");
            self.digits()?;
        }
        Some(self.at == end_of_integer)
    }

    fn number(&mut self, vm: &mut Vm) -> Result<Option<Value>> {
        let start = self.at;
        let Some(is_integer) = self.scan_number() else {
            return Ok(None);
        };
        let text = str::from_utf8(&self.text[start..self.at]).unwrap_or_default();
        Ok(if is_integer {
            text.parse()
                .ok()
                .map(Value::int)
                .or_else(|| text.parse::<BigInt>().ok().map(Value::from))
        } else if self.on_decimal.is_some() {
            Some(converted(vm, &self.on_decimal, text.into())?)
        } else {
            text.parse().ok().map(Value::float)
        })
    }

    /// Passes over a string. Gives what is between its quotes, and whether that has an escape.
    #[inline]
    fn scan_string(&mut self) -> Option<(&'a [u8], bool)> {
        let (start, mut escaped) = (self.at + 1, false);
        let mut at = start;
        loop {
            match *self.text.get(at)? {
                b'"' => break,
                b'\\' => {
                    match self.text.get(at + 1)? {
                        b'u' => _ = code_unit(self.text.get(at + 2..at + 6))?,
                        0..0x20 => return None,
                        _ => {}
                    }
                    (escaped, at) = (true, at + 2);
                }
                0..0x20 => return None,
                _ => at += 1,
            }
        }
        self.at = at + 1;
        Some((&self.text[start..at], escaped))
    }

    fn string(&mut self, vm: &mut Vm) -> Result<Option<Value>> {
        let Some((raw, escaped)) = self.scan_string() else {
            return Ok(None);
        };
        let mut text = self.decode(vm, raw, escaped)?;
        if self.freeze {
            text = Str::pooled(text.bytes(vm), Encoding::Utf8, None);
        }
        converted(vm, &self.on_string, text.into()).map(Some)
    }

    fn key(&mut self, vm: &mut Vm) -> Result<Option<Value>> {
        let Some((raw, escaped)) = self.scan_string() else {
            return Ok(None);
        };
        if let Some(key) = self.keys.get(raw) {
            return Ok(Some(key.clone()));
        }
        let text = self.decode(vm, raw, escaped)?;
        let text = Value::from(if self.freeze {
            Str::pooled(text.bytes(vm), Encoding::Utf8, None)
        } else {
            text.frozen()
        });
        let key = if self.symbolize_names {
            vm.send(&text, sym!("to_sym"), &[])?
        } else {
            text
        };
        if self.keys.len() < MOST_CACHED_KEYS {
            self.keys.insert(raw, key.clone());
        }
        Ok(Some(key))
    }

    /// `raw` is the string that has just been scanned.
    fn decode(&self, vm: &mut Vm, mut raw: &[u8], escaped: bool) -> Result<Str> {
        if !escaped {
            return Ok(Str::from_slice(raw, Encoding::Utf8));
        }
        let mut bytes = Vec::with_capacity(raw.len());
        while let Some(at) = memchr::memchr(b'\\', raw) {
            bytes.extend_from_slice(&raw[..at]);
            raw = &raw[at..];
            let mut length = 2;
            match raw[1] {
                b'b' => bytes.push(8),
                b'f' => bytes.push(12),
                b'n' => bytes.push(b'\n'),
                b'r' => bytes.push(b'\r'),
                b't' => bytes.push(b'\t'),
                b'u' => {
                    let mut code = code_unit(raw.get(2..6)).unwrap_or_default();
                    length = 6;
                    if (0xD800..0xDC00).contains(&code) {
                        if raw.len() < 12 {
                            return Err(self.error(
                                vm,
                                "incomplete surrogate pair",
                                self.at - 1 - raw.len(),
                            ));
                        }
                        if let Some(low) =
                            code_unit(raw.get(8..12)).filter(|_| raw[6..].starts_with(b"\\u"))
                        {
                            (code, length) = (0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF), 12);
                        }
                    }
                    push_code_point(&mut bytes, code);
                }
                other => bytes.push(other),
            }
            raw = &raw[length..];
        }
        bytes.extend_from_slice(raw);
        Ok(Str::from_vec(bytes, Encoding::Utf8))
    }
}

/// A lone surrogate keeps its three bytes, which makes the string invalid, as in Ruby.
fn push_code_point(bytes: &mut Vec<u8>, code: u32) {
    match char::from_u32(code) {
        Some(character) => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        None => bytes.extend([
            0xED,
            0x80 | (code >> 6 & 0x3F) as u8,
            0x80 | (code & 0x3F) as u8,
        ]),
    }
}
