//! A string as bytes, whatever its encoding.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::runtime::{Core, Result, Str, Value, Vm, methods, raise, refuse};
use crate::text::Chars;

pub fn install() {
    Core::String.get().define(methods! {
        "bytesize" => |vm: &mut Vm, this: Str| this.bytes(vm).len(),
        "empty?" => |vm: &mut Vm, this: Str| this.bytes(vm).is_empty(),
        "getbyte" => getbyte,
        "setbyte" => setbyte,
        "byteslice" => byteslice,
        "bytesplice" => bytesplice,
        "append_as_bytes" => append_as_bytes,
        "sum" => sum,
    });
}

/// An index that may count from the end, as an offset up to `length` itself.
#[inline]
fn resolve(index: i64, length: usize) -> Option<usize> {
    usize::try_from(if index < 0 {
        index + length as i64
    } else {
        index
    })
    .ok()
    .filter(|&offset| offset <= length)
}

#[inline]
fn low_byte(integer: &Value) -> Option<u8> {
    integer
        .as_int()
        .map(|number| number as u8)
        .or_else(|| (integer.as_big()? & BigInt::from(0xff)).to_u8())
}

fn getbyte(vm: &mut Vm, this: Str, index: i64) -> Option<u8> {
    let bytes = this.bytes(vm);
    bytes.get(resolve(index, bytes.len())?).copied()
}

fn setbyte(vm: &mut Vm, this: Str, index: i64, value: Value) -> Result<Value> {
    let byte = low_byte(&vm.convert_to_integer(&value)?).unwrap_or_default();
    let length = this.bytes(vm).len();
    let Some(offset) = resolve(index, length).filter(|&offset| offset < length) else {
        raise!(vm, IndexError, "index {index} out of string");
    };
    vm.check_frozen(&this)?;
    this.set_byte(vm, offset, byte);
    Ok(value)
}

fn span(start: i64, count: i64, length: usize) -> Option<Range<usize>> {
    let start = resolve(start, length)?;
    Some(start..start + usize::try_from(count).ok()?.min(length - start))
}

fn byteslice(vm: &mut Vm, this: Str, start: Value, count: Option<Value>) -> Result<Option<Str>> {
    let range = match (start.as_range(), count) {
        (Some(range), None) => range.indices(vm, this.bytes(vm).len())?,
        (_, None) => span(vm.convert_to_i64(&start)?, 1, this.bytes(vm).len())
            .filter(|range| !range.is_empty()),
        (_, Some(count)) => span(
            vm.convert_to_i64(&start)?,
            vm.convert_to_i64(&count)?,
            this.bytes(vm).len(),
        ),
    };
    // Converting the ends of a Range may have shortened the string.
    Ok(range
        .filter(|range| range.end <= this.bytes(vm).len())
        .map(|range| this.byte_slice(vm, range)))
}

/// The start and the count that a Range, or a pair of integers, gives.
fn selection(vm: &mut Vm, string: &Str, arguments: &[Value]) -> Result<(i64, i64)> {
    let selector = match arguments {
        [] => return Ok((0, i64::MAX)),
        [start, count, ..] => return Ok((vm.convert_to_i64(start)?, vm.convert_to_i64(count)?)),
        [selector] => selector,
    };
    let Some(range) = selector.as_range() else {
        refuse!(
            vm,
            selector,
            "wrong argument type {} (expected Range)",
            selector.type_label()
        );
    };
    let Some(indices) = range.indices(vm, string.bytes(vm).len())? else {
        let shown = vm.inspect_text(selector)?;
        raise!(vm, RangeError, "{shown} out of range");
    };
    Ok((indices.start as i64, indices.len() as i64))
}

fn whole_characters(vm: &mut Vm, string: &Str, (start, count): (i64, i64)) -> Result<Range<usize>> {
    if count < 0 {
        raise!(vm, IndexError, "negative length {count}");
    }
    let chars = Chars::of(vm, string);
    let Some(range) = span(start, count, chars.bytes.len()) else {
        raise!(vm, IndexError, "index {start} out of string");
    };
    if let Some(offset) = [range.start, range.end]
        .into_iter()
        .find(|&offset| !chars.is_boundary(offset))
    {
        raise!(
            vm,
            IndexError,
            "offset {offset} does not land on character boundary"
        );
    }
    Ok(range)
}

fn bytesplice(vm: &mut Vm, this: Str, arguments: &[Value]) -> Result<Str> {
    let width = match arguments {
        [first, _, _] if first.is_integer() => 2,
        [_, _] | [_, _, _] => 1,
        [_, _, _, _, _] => 2,
        _ => raise!(
            vm,
            ArgumentError,
            "wrong number of arguments (given {}, expected 2, 3, or 5)",
            arguments.len()
        ),
    };
    let target = selection(vm, &this, &arguments[..width])?;
    let other = vm.convert_to_str(&arguments[width])?;
    let source = selection(vm, &other, &arguments[width + 1..])?;
    let (target, source) = (
        whole_characters(vm, &this, target)?,
        whole_characters(vm, &other, source)?,
    );
    let encoding = this.common_encoding(vm, &other)?;
    vm.check_frozen(&this)?;
    let part = other.byte_slice(vm, source);
    this.splice(vm, target, &part)?;
    this.set_encoding(encoding);
    Ok(this)
}

fn append_as_bytes(vm: &mut Vm, this: Str, parts: &[Value]) -> Result<Str> {
    vm.check_frozen(&this)?;
    let mut bytes = Vec::new();
    for part in parts {
        match (part.as_str(), low_byte(part)) {
            (Some(text), _) => bytes.extend_from_slice(text.bytes(vm)),
            (_, Some(byte)) => bytes.push(byte),
            _ => refuse!(
                vm,
                part,
                "wrong argument type {} (expected String or Integer)",
                part.class_name()
            ),
        }
        vm.check_string_size(this.bytes(vm).len() + bytes.len())?;
    }
    this.push_bytes(vm, &bytes);
    Ok(this)
}

fn sum(vm: &mut Vm, this: Str, bits: Option<i64>) -> u64 {
    let total: u64 = this.bytes(vm).iter().copied().map(u64::from).sum();
    match bits.unwrap_or(16) {
        bits @ 1..64 => total & ((1 << bits) - 1),
        _ => total,
    }
}
