//! A string as a sequence of characters, code points or bytes.

use std::ops::Range;

use super::check_valid;
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Array, Block, Core, Result, Str, Value, Vm, methods, raise};
use crate::text::{Chars, chars};

pub fn install() {
    Core::String.get().define(methods! {
        "length" | "size" => length,
        "chars" => characters,
        "each_char" => each_char,
        "bytes" => bytes,
        "each_byte" => each_byte,
        "codepoints" => code_points,
        "each_codepoint" => each_code_point,
        "ord" => ord,
        "chr" => chr,
        "reverse" => reverse,
        "reverse!" => reverse_in_place,
    });
}

/// Gives each piece to the block and returns the receiver, or with no block returns them in an Array.
/// `next` moves along a copy of the string, which the block cannot change.
#[inline]
pub(super) fn pieces(
    vm: &mut Vm,
    this: Str,
    block: Option<Block>,
    mut next: impl FnMut(&mut Vm, &Str, &mut usize) -> Result<Value>,
) -> Result<Value> {
    let (mut offset, end) = (0, this.bytes(vm).len());
    let source = this.snapshot(vm);
    let Some(block) = block else {
        let all = Array::new();
        while offset < end {
            let piece = next(vm, &source, &mut offset)?;
            all.push(vm, piece);
            vm.poll()?;
        }
        return Ok(all.into());
    };
    while offset < end {
        let piece = next(vm, &source, &mut offset)?;
        block.call1(vm, piece)?;
    }
    Ok(this.into())
}

/// The `length` bytes at `offset`, which then moves past them.
pub(super) fn take(offset: &mut usize, length: usize) -> Range<usize> {
    *offset += length;
    *offset - length..*offset
}

fn length(vm: &mut Vm, this: Str) -> usize {
    Chars::of(vm, &this).count()
}

fn characters(vm: &mut Vm, this: Str, block: Option<Block>) -> Result<Value> {
    pieces(vm, this, block, |vm, source, offset| {
        let range = take(offset, Chars::of(vm, source).length_at(*offset));
        Ok(source.byte_slice(vm, range).into())
    })
}

fn each_char(vm: &mut Vm, this: Str, block: Option<Block>) -> Result<Value> {
    if block.is_none() {
        enumerator(vm, Size::OfReceiver)
    } else {
        characters(vm, this, block)
    }
}

fn bytes(vm: &mut Vm, this: Str, block: Option<Block>) -> Result<Value> {
    if block.is_some() {
        return each_byte(vm, this, block);
    }
    vm.check_array_size(this.bytes(vm).len())?;
    Ok(this.bytes(vm).iter().copied().collect::<Array>().into())
}

fn each_byte(vm: &mut Vm, this: Str, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(
            vm,
            Size::With(|vm, this, _| Ok(this.as_str().map(|this| this.bytes(vm).len()).into())),
        );
    };
    let mut offset = 0;
    while let Some(&byte) = this.bytes(vm).get(offset) {
        block.call1(vm, byte.into())?;
        offset += 1;
    }
    Ok(this.into())
}

fn code_point_at(vm: &mut Vm, string: &Str, offset: usize) -> Result<(u32, usize)> {
    match chars::decode(&string.bytes(vm)[offset..], string.encoding()) {
        Some(decoded) => Ok(decoded),
        None => check_valid(vm, string).and_then(|()| raise!(vm, ArgumentError, "empty string")),
    }
}

fn code_points(vm: &mut Vm, this: Str, block: Option<Block>) -> Result<Value> {
    if Chars::of(vm, &this).is_single_byte() {
        return bytes(vm, this, block);
    }
    pieces(vm, this, block, |vm, source, offset| {
        let (code, length) = code_point_at(vm, source, *offset)?;
        *offset += length;
        Ok(code.into())
    })
}

fn each_code_point(vm: &mut Vm, this: Str, block: Option<Block>) -> Result<Value> {
    if block.is_none() {
        enumerator(vm, Size::OfReceiver)
    } else {
        code_points(vm, this, block)
    }
}

fn ord(vm: &mut Vm, this: Str) -> Result<u32> {
    match this.bytes(vm) {
        &[byte @ ..0x80, ..] if this.encoding().is_ascii_compatible() => Ok(byte.into()),
        _ => Ok(code_point_at(vm, &this, 0)?.0),
    }
}

fn chr(vm: &mut Vm, this: Str) -> Str {
    let length = chars::char_length(this.bytes(vm), this.encoding());
    this.byte_slice(vm, 0..length)
}

fn reverse(vm: &mut Vm, this: Str) -> Str {
    let chars = Chars::of(vm, &this);
    let mut reversed = chars.bytes.to_vec();
    if !chars.is_single_byte() {
        let mut offset = 0;
        for character in chars.iter() {
            reversed[take(&mut offset, character.len())].reverse();
        }
    }
    reversed.reverse();
    Str::from_vec(reversed, this.encoding())
}

fn reverse_in_place(vm: &mut Vm, this: Str) -> Result<Str> {
    vm.check_frozen(&this)?;
    let reversed = reverse(vm, this.clone());
    this.replace(vm, &reversed);
    Ok(this)
}
