//! Array#pack.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::directive::{Count, Directive, Layout, NumberKind, Template};
use super::transfer;
use crate::runtime::{Array, Core, Keywords, Result, Str, Value, Vm, methods, raise};
use crate::text::Encoding;

pub fn install() {
    Core::Array.get().define(methods! { "pack" => pack });
}

fn pack(vm: &mut Vm, this: Array, template: Str, keywords: Keywords) -> Result<Str> {
    let [buffer] = keywords.only(vm, ["buffer"])?;
    let buffer = match buffer.and_then(Value::non_nil) {
        None => Str::from_slice(&[], Encoding::Binary),
        Some(buffer) => match buffer.as_str() {
            Some(text) => text.clone(),
            None => raise!(
                vm,
                TypeError,
                "buffer must be String, not {}",
                buffer.class_name()
            ),
        },
    };
    vm.check_frozen(&buffer)?;
    let mut packer = Packer {
        items: this,
        taken: 0,
        output: std::mem::take(buffer.edit(vm)),
    };
    let encoding = packer.run(vm, Template::new(vm, &template));
    *buffer.edit(vm) = packer.output;
    if let Some(encoding) = encoding? {
        buffer.set_encoding(encoding);
    }
    Ok(buffer)
}

struct Packer {
    items: Array,
    taken: usize,
    output: Vec<u8>,
}

impl Packer {
    /// Gives the encoding of the result, unless it is raw bytes.
    fn run(&mut self, vm: &mut Vm, mut template: Template) -> Result<Option<Encoding>> {
        let mut encoding = Some(Encoding::UsAscii);
        while let Some(Directive {
            letter,
            count,
            layout,
        }) = template.next(vm)?
        {
            encoding = match (letter, encoding) {
                (b'U', Some(_)) | (_, Some(Encoding::Utf8)) => Some(Encoding::Utf8),
                (b'm' | b'M' | b'u', _) => encoding,
                _ => None,
            };
            let length = self.output.len();
            match letter {
                _ if layout.is_some() || matches!(letter, b'U' | b'w') => {
                    for _ in 0..count.or_all(self.items.len().saturating_sub(self.taken)) {
                        let item = self.take(vm)?;
                        match layout {
                            Some(layout) => self.number(vm, layout, &item)?,
                            None if letter == b'U' => self.code_point(vm, &item)?,
                            None => self.compressed(vm, &item)?,
                        }
                    }
                }
                b'a' | b'A' | b'Z' => self.padded(vm, letter, count)?,
                b'b' | b'B' | b'h' | b'H' => self.digits(vm, letter, count)?,
                b'm' | b'M' | b'u' => self.encoded(vm, letter, count)?,
                b'x' => self.resize(vm, length + count.or_all(0), 0)?,
                b'@' => self.resize(vm, count.or_all(0), 0)?,
                b'X' if count.or_all(0) > length => {
                    raise!(vm, ArgumentError, "X outside of string")
                }
                b'X' => self.output.truncate(length - count.or_all(0)),
                _ => return Err(template.refuse(vm, "pack", letter)),
            }
            vm.check_string_size(self.output.len())?;
        }
        Ok(encoding)
    }

    fn take(&mut self, vm: &mut Vm) -> Result<Value> {
        self.taken += 1;
        self.items
            .get(self.taken - 1)
            .ok_or_else(|| vm.error(Core::ArgumentError, "too few arguments"))
    }

    fn take_text(&mut self, vm: &mut Vm) -> Result<Str> {
        self.take(vm)?
            .non_nil()
            .map_or_else(|| Ok(Str::new("")), |item| vm.convert_to_str(&item))
    }

    fn resize(&mut self, vm: &mut Vm, length: usize, filler: u8) -> Result<()> {
        vm.check_string_size(length)?;
        self.output.resize(length, filler);
        Ok(())
    }

    fn number(&mut self, vm: &mut Vm, layout: Layout, item: &Value) -> Result<()> {
        let bits = match (layout.kind, layout.size) {
            (NumberKind::Float, 4) => (vm.convert_to_f64(item)? as f32).to_bits().into(),
            (NumberKind::Float, _) => vm.convert_to_f64(item)?.to_bits(),
            _ => {
                let integer = vm.convert_to_integer(item)?;
                let low_bits = |big: &BigInt| (big & BigInt::from(u64::MAX)).to_u64();
                integer
                    .as_int()
                    .map(|small| small as u64)
                    .or_else(|| low_bits(integer.as_big()?))
                    .unwrap_or(0)
            }
        };
        match layout.big_endian {
            true => self
                .output
                .extend_from_slice(&bits.to_be_bytes()[8 - layout.size..]),
            false => self
                .output
                .extend_from_slice(&bits.to_le_bytes()[..layout.size]),
        }
        Ok(())
    }

    /// UTF-8 in its first form, which has room for 31 bits.
    fn code_point(&mut self, vm: &mut Vm, item: &Value) -> Result<()> {
        let integer = vm.convert_to_integer(item)?;
        match vm.convert_to_i64(&integer)? {
            code @ 0..0x80 => self.output.push(code as u8),
            code @ 0x80..0x8000_0000 => {
                let followers = (code.ilog2() - 1) / 5;
                self.output
                    .push((0xff80 >> followers | code >> (6 * followers)) as u8);
                self.output.extend(
                    (0..followers)
                        .rev()
                        .map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3f),
                );
            }
            _ => raise!(vm, RangeError, "pack(U): value out of range"),
        }
        Ok(())
    }

    /// Base 128, with the high bit set on all but the last byte.
    fn compressed(&mut self, vm: &mut Vm, item: &Value) -> Result<()> {
        let number = vm.convert_to_integer(item)?.to_big().unwrap_or_default();
        if number.is_negative() {
            raise!(vm, ArgumentError, "can't compress negative numbers");
        }
        let digits = number.magnitude().to_radix_le(128);
        self.output.extend(
            digits
                .iter()
                .enumerate()
                .rev()
                .map(|(place, digit)| digit | u8::from(place > 0) << 7),
        );
        Ok(())
    }

    fn padded(&mut self, vm: &mut Vm, letter: u8, count: Count) -> Result<()> {
        let text = self.take_text(vm)?;
        let bytes = text.bytes(vm);
        let width = count.or_all(bytes.len() + usize::from(letter == b'Z'));
        let end = self.output.len() + width;
        self.output
            .extend_from_slice(&bytes[..width.min(bytes.len())]);
        self.resize(vm, end, if letter == b'A' { b' ' } else { 0 })
    }

    /// A string of bits or of hexadecimal digits; a capital letter puts the high one first.
    fn digits(&mut self, vm: &mut Vm, letter: u8, count: Count) -> Result<()> {
        let text = self.take_text(vm)?;
        let bytes = text.bytes(vm);
        let (wanted, is_bits) = (
            count.or_all(bytes.len()),
            letter.eq_ignore_ascii_case(&b'b'),
        );
        let width = if is_bits { 1 } else { 4 };
        for chunk in bytes[..wanted.min(bytes.len())].chunks(8 / width) {
            self.output
                .push(chunk.iter().enumerate().fold(0, |byte, (index, &digit)| {
                    let value = match digit {
                        _ if is_bits => digit & 1,
                        b'a'..=b'z' | b'A'..=b'Z' => ((digit & 15) + 9) & 15,
                        _ => digit & 15,
                    };
                    byte | value
                        << if letter.is_ascii_lowercase() {
                            index * width
                        } else {
                            8 - width - index * width
                        }
                }));
        }
        let missing = match wanted.checked_sub(bytes.len()) {
            Some(missing) if is_bits => missing.div_ceil(2),
            Some(_) => wanted.div_ceil(2) - bytes.len().div_ceil(2),
            None => 0,
        };
        self.resize(vm, self.output.len() + missing, 0)
    }

    fn encoded(&mut self, vm: &mut Vm, letter: u8, count: Count) -> Result<()> {
        let (item, count) = (self.take(vm)?, count.or_all(1));
        let text = if letter == b'M' {
            vm.to_s(&item)?
        } else {
            vm.convert_to_str(&item)?
        };
        let (bytes, output) = (text.bytes(vm), &mut self.output);
        let per_line = if count <= 2 { 45 } else { count / 3 * 3 };
        match letter {
            b'M' => transfer::encode_quoted(bytes, if count <= 1 { 72 } else { count }, output),
            b'u' => transfer::encode_uu(bytes, per_line.min(63), output),
            _ if count == 0 => transfer::encode_base64(bytes, output),
            _ => {
                for line in bytes.chunks(per_line) {
                    transfer::encode_base64(line, output);
                    output.push(b'\n');
                }
            }
        }
        Ok(())
    }
}
