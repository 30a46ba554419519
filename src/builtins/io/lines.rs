//! Reading a stream line by line.

use super::encodings::transcode;
use super::reading::required;
use super::standard::LAST_LINE_NUMBER;
use crate::builtins::enumerator::{Size, enumerator};
use crate::os::mode::Newline;
use crate::os::{Io, Stream};
use crate::runtime::{
    Array, Block, Core, Keywords, Result, Str, Value, Vm, convert_to_int, methods, raise, sym,
};
use crate::text::{Encoding, Layout};

pub(super) fn install() {
    Core::Io.get().define(methods! {
        "gets" => gets,
        "readline" => readline,
        "each_line" | "each" => each_line,
        "readlines" => readlines,
        "lineno" => lineno,
        "lineno=" => set_lineno,
    });
}

enum Separator {
    Newline,
    Paragraph,
    Text(Str),
    None,
}

/// The arguments of `gets` and its kin: where a line ends.
pub(super) struct LineShape {
    separator: Separator,
    limit: Option<usize>,
    chomp: bool,
}

impl LineShape {
    pub fn parse(vm: &mut Vm, values: &[Value], keywords: Keywords) -> Result<Self> {
        let (separator, limit) = match values {
            [] => (vm.stored_global(sym!("$/")), None),
            [only] if only.is_nil() => (Value::NIL, None),
            [only] => match vm.try_to_str(only)? {
                Some(separator) => (separator.into(), None),
                None => (vm.stored_global(sym!("$/")), Some(only)),
            },
            [separator, limit] => (
                separator.clone(),
                Some(limit).filter(|limit| !limit.is_nil()),
            ),
            _ => return Err(vm.arity_error(values.len(), 0, Some(2))),
        };
        let separator = match separator
            .non_nil()
            .map(|text| vm.convert_to_str(&text))
            .transpose()?
        {
            None => Separator::None,
            Some(text) => match text.bytes(vm) {
                b"\n" => Separator::Newline,
                b"" => Separator::Paragraph,
                _ => Separator::Text(text),
            },
        };
        let limit = limit.map(|limit| vm.convert_to_i64(limit)).transpose()?;
        let chomp = keywords
            .0
            .and_then(|hash| hash.get_symbol(sym!("chomp")))
            .is_some_and(|on| on.is_truthy());
        Ok(Self {
            separator,
            limit: limit.and_then(|limit| limit.try_into().ok()),
            chomp,
        })
    }

    /// A limit of zero would give empty lines for ever.
    pub fn check_progress(&self, vm: &mut Vm, method: &str) -> Result<()> {
        if self.limit == Some(0) {
            raise!(vm, ArgumentError, "invalid limit: 0 for {method}");
        }
        Ok(())
    }
}

/// An ASCII control character in a stream's encoding.
pub(super) fn control(encoding: Encoding, character: &'static [u8; 7]) -> &'static [u8] {
    match encoding.layout() {
        Layout::Utf16 {
            little_endian: true,
        }
        | Layout::Utf32 {
            little_endian: true,
        } => &character[3..3 + encoding.unit()],
        _ => &character[4 - encoding.unit()..4],
    }
}

pub(super) const LF: &[u8; 7] = b"\0\0\0\n\0\0\0";
const CR: &[u8; 7] = b"\0\0\0\r\0\0\0";

impl Stream {
    /// The next line, which is counted in `lineno` and `$.`.
    pub(super) fn read_line(&self, vm: &mut Vm, shape: &LineShape) -> Result<Option<Str>> {
        self.check_readable(vm)?;
        let encoding = self.external(vm);
        let limit = shape.limit.unwrap_or(usize::MAX);
        if limit == 0 {
            return Ok(Some(Str::from_slice(b"", encoding)));
        }
        let newline = control(encoding, LF);
        let found = match &shape.separator {
            Separator::Newline
                if self.mode.get().newline == Newline::Universal && newline.len() == 1 =>
            {
                self.find_any_newline(vm, limit)?
            }
            Separator::Newline => self.find(vm, newline, encoding, limit)?,
            Separator::Paragraph => {
                self.skip_all(vm, newline)?;
                self.find(vm, &newline.repeat(2), encoding, limit)?
            }
            Separator::Text(text) => {
                let separator = self.separator_bytes(vm, text, encoding)?;
                self.find(vm, &separator, encoding, limit)?
            }
            Separator::None => self.buffer_at_least(vm, limit).map(|_| None)?,
        };
        let is_cut = found.is_none() && self.buffered() >= limit;
        let ending = match found {
            Some(ending) => ending,
            None if is_cut => self
                .character_end(vm, limit, encoding)
                .map(|end| end..end)?,
            None => self.buffered()..self.buffered(),
        };
        if ending.end == 0 {
            return Ok(None);
        }
        let line = {
            let mut input = self.input.borrow_mut();
            let mut line = input.take(ending.end);
            if shape.chomp && !ending.is_empty() {
                line = line.get(..ending.start).unwrap_or(line);
                if matches!(shape.separator, Separator::Newline) {
                    line = line.strip_suffix(control(encoding, CR)).unwrap_or(line);
                }
            }
            Str::from_slice(line, encoding)
        };
        if matches!(shape.separator, Separator::Paragraph) && !is_cut {
            self.skip_all(vm, newline)?;
        }
        if !is_cut {
            self.line_number.update(|number| number + 1);
            LAST_LINE_NUMBER.set(self.line_number.get());
        }
        self.decode(vm, line).map(Some)
    }

    fn separator_bytes(&self, vm: &mut Vm, text: &Str, encoding: Encoding) -> Result<Vec<u8>> {
        let fits =
            text.encoding() == encoding || text.is_ascii(vm) && encoding.is_ascii_compatible();
        if fits {
            return Ok(text.bytes(vm).to_vec());
        }
        if self.mode.get().encodings.internal.is_none() {
            raise!(
                vm,
                ArgumentError,
                "encoding mismatch: {} IO with {} RS",
                encoding.label(),
                text.encoding().label()
            );
        }
        Ok(transcode(vm, text, encoding, &Value::NIL)?
            .bytes(vm)
            .to_vec())
    }

    /// Buffers input until `separator` is found in it, the end is reached, or there are `limit` bytes.
    #[inline]
    fn find(
        &self,
        vm: &mut Vm,
        separator: &[u8],
        encoding: Encoding,
        limit: usize,
    ) -> Result<Option<std::ops::Range<usize>>> {
        let unit = encoding.unit();
        let mut from = 0;
        loop {
            let input = self.input.borrow();
            let window = &input.unread()[..input.unread().len().min(limit)];
            let fresh = window.get(from..).unwrap_or_default();
            let found = match separator {
                [byte] => memchr::memchr(*byte, fresh),
                _ => memchr::memmem::find(fresh, separator),
            };
            match found.map(|index| from + index) {
                Some(start) if start % unit == 0 => {
                    return Ok(Some(start..start + separator.len()));
                }
                Some(start) => from = start + 1,
                None => {
                    let is_full = window.len() == limit;
                    from = (window.len() + 1).saturating_sub(separator.len()).max(from);
                    drop(input);
                    if is_full || !self.fill(vm)? {
                        return Ok(None);
                    }
                }
            }
        }
    }

    /// `find` for whichever of LF, CRLF and CR comes first.
    fn find_any_newline(
        &self,
        vm: &mut Vm,
        limit: usize,
    ) -> Result<Option<std::ops::Range<usize>>> {
        let mut offset = 0;
        while offset < limit && self.buffer_at_least(vm, offset + 1)? {
            let byte_at = |index| self.input.borrow().unread().get(index).copied();
            match byte_at(offset) {
                Some(b'\r')
                    if self.buffer_at_least(vm, offset + 2)?
                        && byte_at(offset + 1) == Some(b'\n') =>
                {
                    return Ok(Some(offset..offset + 2));
                }
                Some(b'\r' | b'\n') => return Ok(Some(offset..offset + 1)),
                _ => offset += 1,
            }
        }
        Ok(None)
    }

    fn skip_all(&self, vm: &mut Vm, skipped: &[u8]) -> Result<()> {
        while self.buffer_at_least(vm, skipped.len())?
            && self.input.borrow().unread().starts_with(skipped)
        {
            self.input.borrow_mut().take(skipped.len());
        }
        Ok(())
    }

    /// The first place at or after `limit` that does not split a character.
    fn character_end(&self, vm: &mut Vm, limit: usize, encoding: Encoding) -> Result<usize> {
        let starts = (limit.saturating_sub(3)..limit).rev();
        for start in starts.filter(|start| start % encoding.unit() == 0) {
            if let Some(length) = self.buffer_character(vm, start, encoding)? {
                return Ok(limit.max(start + length));
            }
        }
        Ok(limit)
    }

    pub(super) fn read_lines(&self, vm: &mut Vm, shape: &LineShape) -> Result<Array> {
        shape.check_progress(vm, "readlines")?;
        let lines = Array::new();
        while let Some(line) = self.read_line(vm, shape)? {
            lines.push(vm, line);
        }
        Ok(lines)
    }

    pub(super) fn yield_lines(&self, vm: &mut Vm, shape: &LineShape, block: Block) -> Result<()> {
        while let Some(line) = self.read_line(vm, shape)? {
            block.call1(vm, line.into())?;
        }
        Ok(())
    }
}

fn gets(vm: &mut Vm, this: Io, values: &[Value], keywords: Keywords) -> Result<Option<Str>> {
    let shape = LineShape::parse(vm, values, keywords)?;
    let line = this.read_line(vm, &shape)?;
    vm.set_last_line(line.clone().into());
    Ok(line)
}

fn readline(vm: &mut Vm, this: Io, values: &[Value], keywords: Keywords) -> Result<Str> {
    keywords.only(vm, ["chomp"])?;
    let line = gets(vm, this, values, keywords)?;
    required(vm, line)
}

fn each_line(
    vm: &mut Vm,
    this: Io,
    values: &[Value],
    keywords: Keywords,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    let shape = LineShape::parse(vm, values, keywords)?;
    shape.check_progress(vm, "each_line")?;
    this.yield_lines(vm, &shape, block).map(|()| this.into())
}

fn readlines(vm: &mut Vm, this: Io, values: &[Value], keywords: Keywords) -> Result<Array> {
    let shape = LineShape::parse(vm, values, keywords)?;
    this.read_lines(vm, &shape)
}

fn lineno(vm: &mut Vm, this: Io) -> Result<i64> {
    this.check_readable(vm).map(|()| this.line_number.get())
}

fn set_lineno(vm: &mut Vm, this: Io, number: Value) -> Result<Value> {
    this.check_readable(vm)?;
    this.line_number.set(convert_to_int(vm, &number)?.into());
    Ok(number)
}
