//! String#unpack and String#unpack1.

use num_bigint::{BigInt, Sign};

use super::directive::{Count, Directive, Layout, NumberKind, Template};
use super::transfer;
use crate::runtime::{Array, Block, Core, Keywords, Result, Str, Value, Vm, methods, raise};
use crate::text::Encoding;

pub fn install() {
    Core::String
        .get()
        .define(methods! { "unpack" => unpack, "unpack1" => unpack1 });
}

fn unpack(
    vm: &mut Vm,
    this: Str,
    template: Str,
    keywords: Keywords,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        let values = Array::new();
        Unpacker::new(vm, this, keywords, Sink::Array(&values))?.run(vm, &template)?;
        return Ok(values.into());
    };
    let subject = this.snapshot(vm);
    Unpacker::new(vm, subject, keywords, Sink::Block(block))?
        .run(vm, &template)
        .map(Value::from)
}

fn unpack1(vm: &mut Vm, this: Str, template: Str, keywords: Keywords) -> Result<Option<Value>> {
    let mut first = None;
    Unpacker::new(vm, this, keywords, Sink::First(&mut first))?.run(vm, &template)?;
    Ok(first)
}

enum Sink<'a> {
    Array(&'a Array),
    Block(Block<'a>),
    First(&'a mut Option<Value>),
}

struct Unpacker<'a> {
    subject: Str,
    position: usize,
    sink: Sink<'a>,
}

impl<'a> Unpacker<'a> {
    fn new(vm: &mut Vm, subject: Str, keywords: Keywords, sink: Sink<'a>) -> Result<Self> {
        let [offset] = keywords.only(vm, ["offset"])?;
        match usize::try_from(offset.map_or(Ok(0), |offset| vm.convert_to_i64(&offset))?) {
            Err(_) => raise!(vm, ArgumentError, "offset can't be negative"),
            Ok(position) if position > subject.bytes(vm).len() => {
                raise!(vm, ArgumentError, "offset outside of string")
            }
            Ok(position) => Ok(Self {
                subject,
                position,
                sink,
            }),
        }
    }

    fn rest<'b>(&'b self, vm: &'b Vm) -> &'b [u8] {
        &self.subject.bytes(vm)[self.position..]
    }

    fn is_satisfied(&self) -> bool {
        matches!(self.sink, Sink::First(Some(_)))
    }

    /// Hands on a value that took `length` bytes.
    fn give(&mut self, vm: &mut Vm, (value, length): (Value, usize)) -> Result<()> {
        self.position += length;
        match &mut self.sink {
            Sink::Array(values) => {
                vm.check_array_size(values.len())?;
                values.push(vm, value);
            }
            Sink::Block(block) => drop(block.call1(vm, value)?),
            Sink::First(first) => **first = Some(value),
        }
        Ok(())
    }

    fn run(mut self, vm: &mut Vm, template: &Str) -> Result<()> {
        let mut template = Template::new(vm, template);
        while !self.is_satisfied()
            && let Some(Directive {
                letter,
                count,
                layout,
            }) = template.next(vm)?
        {
            let rest = self.rest(vm);
            match letter {
                _ if layout.is_some() || matches!(letter, b'U' | b'w') => {
                    self.numbers(vm, letter, count, layout)?
                }
                b'a' | b'A' | b'Z' => self.give(vm, padded(rest, letter, count))?,
                b'b' | b'B' | b'h' | b'H' => self.give(vm, digits(rest, letter, count))?,
                b'm' | b'M' | b'u' => {
                    let Some(decoded) = decoded(rest, letter, count) else {
                        raise!(vm, ArgumentError, "invalid base64")
                    };
                    self.give(vm, decoded)?;
                }
                b'x' | b'X' | b'@' => {
                    let distance = count.or_all(rest.len());
                    let target = match letter {
                        b'x' => self.position.checked_add(distance),
                        b'X' => self.position.checked_sub(distance),
                        _ => Some(if count == Count::Absent { 0 } else { distance }),
                    };
                    match target.filter(|&target| target <= self.position + rest.len()) {
                        Some(target) => self.position = target,
                        None => raise!(
                            vm,
                            ArgumentError,
                            "{} outside of string",
                            char::from(letter)
                        ),
                    }
                }
                _ => return Err(template.refuse(vm, "unpack", letter)),
            }
        }
        Ok(())
    }

    fn numbers(
        &mut self,
        vm: &mut Vm,
        letter: u8,
        count: Count,
        layout: Option<Layout>,
    ) -> Result<()> {
        let mut wanted = count.or_all(usize::MAX);
        while wanted > 0 && !self.is_satisfied() {
            let rest = self.rest(vm);
            let read = match layout {
                Some(layout) => number(rest, layout),
                None if letter == b'w' => compressed(rest),
                None => {
                    code_point(rest).map_err(|message| vm.error(Core::ArgumentError, message))?
                }
            };
            let Some(read) = read else { break };
            self.give(vm, read)?;
            wanted -= 1;
        }
        if let Sink::Array(values) = self.sink
            && layout.is_some()
            && count != Count::Star
            && wanted > 0
        {
            vm.check_array_size(values.len() + wanted)?;
            values.resize(vm, values.len() + wanted, &Value::NIL);
        }
        Ok(())
    }
}

fn number(bytes: &[u8], layout: Layout) -> Option<(Value, usize)> {
    let bytes = bytes.get(..layout.size)?.iter();
    let append = |bits: u64, &byte| bits << 8 | u64::from(byte);
    let bits = if layout.big_endian {
        bytes.fold(0, append)
    } else {
        bytes.rev().fold(0, append)
    };
    let unused = 64 - 8 * layout.size;
    let value = match (layout.kind, layout.size) {
        (NumberKind::Unsigned, _) => bits.into(),
        (NumberKind::Signed, _) => Value::int((bits << unused) as i64 >> unused),
        (NumberKind::Float, 4) => Value::float(f32::from_bits(bits as u32).into()),
        (NumberKind::Float, _) => Value::float(f64::from_bits(bits)),
    };
    Some((value, layout.size))
}

fn compressed(bytes: &[u8]) -> Option<(Value, usize)> {
    let length = bytes.iter().position(u8::is_ascii)? + 1;
    let digits: Vec<u8> = bytes[..length].iter().map(|byte| byte & 0x7f).collect();
    Some((
        BigInt::from_radix_be(Sign::Plus, &digits, 128)?.into(),
        length,
    ))
}

fn code_point(bytes: &[u8]) -> Result<Option<(Value, usize)>, String> {
    const MALFORMED: &str = "malformed UTF-8 character";
    let Some(&first) = bytes.first() else {
        return Ok(None);
    };
    let length = match first.leading_ones() as usize {
        0 => return Ok(Some((first.into(), 1))),
        1 | 7.. => return Err(MALFORMED.into()),
        length => length,
    };
    let Some(followers) = bytes.get(1..length) else {
        return Err(format!(
            "{MALFORMED} (expected {length} bytes, given {} bytes)",
            bytes.len()
        ));
    };
    let append =
        |code: u32, byte: &u8| (byte >> 6 == 2).then(|| code << 6 | u32::from(byte & 0x3f));
    let code = followers
        .iter()
        .try_fold(u32::from(first & 0x7f >> length), append)
        .ok_or(MALFORMED)?;
    if code < 0x80.max(1 << (5 * length - 4)) {
        return Err("redundant UTF-8 sequence".into());
    }
    Ok(Some((code.into(), length)))
}

fn padded(bytes: &[u8], letter: u8, count: Count) -> (Value, usize) {
    let field = &bytes[..count.or_all(bytes.len()).min(bytes.len())];
    let end = match letter {
        b'A' => field
            .iter()
            .rposition(|byte| !matches!(byte, b' ' | 0))
            .map_or(0, |last| last + 1),
        b'Z' => memchr::memchr(0, field).unwrap_or(field.len()),
        _ => field.len(),
    };
    let used = if letter == b'Z' && count == Count::Star {
        field.len().min(end + 1)
    } else {
        field.len()
    };
    (
        Str::from_slice(&field[..end], Encoding::Binary).into(),
        used,
    )
}

/// Bits or hexadecimal digits; a capital letter puts the high one first.
fn digits(bytes: &[u8], letter: u8, count: Count) -> (Value, usize) {
    fn spell<const EACH: usize>(bytes: &[u8], shifts: [u8; EACH], count: Count) -> (Value, usize) {
        let count = count.or_all(usize::MAX).min(bytes.len() * EACH);
        let (taken, mask) = (count.div_ceil(EACH), (1 << (8 / EACH)) - 1);
        let spelt =
            |byte: &u8| shifts.map(|shift| b"0123456789abcdef"[usize::from(byte >> shift) & mask]);
        let mut digits = bytes[..taken]
            .iter()
            .map(spelt)
            .collect::<Vec<_>>()
            .into_flattened();
        digits.truncate(count);
        (Str::from_vec(digits, Encoding::UsAscii).into(), taken)
    }
    match letter {
        b'b' => spell(bytes, [0, 1, 2, 3, 4, 5, 6, 7], count),
        b'B' => spell(bytes, [7, 6, 5, 4, 3, 2, 1, 0], count),
        b'h' => spell(bytes, [0, 4], count),
        _ => spell(bytes, [4, 0], count),
    }
}

fn decoded(text: &[u8], letter: u8, count: Count) -> Option<(Value, usize)> {
    let (bytes, used) = match letter {
        b'u' => transfer::decode_uu(text),
        b'M' => (transfer::decode_quoted(text), text.len()),
        _ if count == Count::Exactly(0) => (transfer::decode_strict_base64(text)?, text.len()),
        _ => (transfer::decode_base64(text), text.len()),
    };
    let encoding = if letter == b'M' && bytes.is_ascii() {
        Encoding::UsAscii
    } else {
        Encoding::Binary
    };
    Some((Str::from_vec(bytes, encoding).into(), used))
}
