//! Comparing strings, and finding one in another.

use std::cmp::Ordering;

use super::case::folded;
use crate::runtime::{Core, Result, Str, Value, Vm, methods, sym};
use crate::text::{Chars, Scan, chars};

pub fn install() {
    Core::String.get().define(methods! {
        "==" | "===" => equal,
        "eql?" => |vm: &mut Vm, this: Str, other: Value| other.as_str().is_some_and(|other| this.equals(vm, other)),
        "hash" => |vm: &mut Vm, this: Value| vm.builtin_hash_code(&this),
        "<=>" => order,
        "casecmp" => casecmp,
        "casecmp?" => casecmp_equal,
        "include?" => includes,
        "end_with?" => ends_with,
    });
}

fn equal(vm: &mut Vm, this: Str, other: Value) -> Result<bool> {
    match other.as_str() {
        Some(other) => Ok(this.equals(vm, other)),
        None => Ok(!other.is_nil()
            && vm.responds_to(&other, sym!("to_str"), false)?
            && vm.equal(&other, this.value())?),
    }
}

/// `<=>` between two strings.
#[inline]
pub fn compare(vm: &Vm, left: &Str, right: &Str) -> Ordering {
    left.bytes(vm)
        .cmp(right.bytes(vm))
        .then_with(|| match left.equals(vm, right) {
            true => Ordering::Equal,
            false => (left.encoding() as u8).cmp(&(right.encoding() as u8)),
        })
}

fn order(vm: &mut Vm, this: Str, other: Value) -> Result<Option<Ordering>> {
    if let Some(other) = vm.try_to_str(&other)? {
        return Ok(Some(compare(vm, &this, &other)));
    }
    let ask = |vm: &mut Vm| vm.try_send(&other, sym!("<=>"), &[this.to_value()]);
    let answer = vm
        .guard_recursion(sym!("<=>"), this.value(), &other, ask)?
        .flatten()
        .and_then(Value::non_nil);
    answer
        .map(|answer| Ok(vm.ordering_of(&answer, this.value(), &other)?.reverse()))
        .transpose()
}

fn comparable(vm: &mut Vm, this: &Str, other: &Value) -> Result<Option<Str>> {
    Ok(vm
        .try_to_str(other)?
        .filter(|other| this.compatible_encoding(vm, other).is_some()))
}

pub fn casecmp(vm: &mut Vm, this: Str, other: Value) -> Result<Option<Ordering>> {
    let Some(other) = comparable(vm, &this, &other)? else {
        return Ok(None);
    };
    let (left, right) = (Chars::of(vm, &this), Chars::of(vm, &other));
    if left.is_single_byte() && right.is_single_byte() {
        let lower = u8::to_ascii_lowercase;
        // Whole pieces are compared many bytes at a time.
        const PIECE: usize = 32;
        let pieces = left
            .bytes
            .as_chunks::<PIECE>()
            .0
            .iter()
            .zip(right.bytes.as_chunks::<PIECE>().0);
        let alike = pieces
            .take_while(|(left, right)| left.eq_ignore_ascii_case(*right))
            .count()
            * PIECE;
        let (left, right) = (&left.bytes[alike..], &right.bytes[alike..]);
        return Ok(Some(left.iter().map(lower).cmp(right.iter().map(lower))));
    }
    let key = |character| match chars::decode(character, this.encoding()) {
        Some((code @ ..0x80, _)) => Ok((code as u8).to_ascii_lowercase()),
        _ => Err(character),
    };
    Ok(Some(left.iter().map(key).cmp(right.iter().map(key))))
}

pub fn casecmp_equal(vm: &mut Vm, this: Str, other: Value) -> Result<Option<bool>> {
    let Some(other) = comparable(vm, &this, &other)? else {
        return Ok(None);
    };
    if this.is_ascii(vm) && other.is_ascii(vm) {
        return Ok(Some(this.bytes(vm).eq_ignore_ascii_case(other.bytes(vm))));
    }
    let (left, right) = (folded(vm, &this)?, folded(vm, &other)?);
    Ok(Some(left.equals(vm, &right)))
}

/// The first place from `offset` on where `needle` starts at a character.
#[inline]
pub(super) fn find(haystack: Chars, needle: &[u8], mut offset: usize) -> Option<usize> {
    loop {
        let rest = haystack.bytes.get(offset..)?;
        offset += match needle {
            &[byte] => memchr::memchr(byte, rest)?,
            _ => memchr::memmem::find(rest, needle)?,
        };
        if haystack.is_boundary(offset) {
            return Some(offset);
        }
        offset += 1;
    }
}

fn includes(vm: &mut Vm, this: Str, other: Str) -> Result<bool> {
    this.common_encoding(vm, &other)?;
    Ok(other.scan(vm) != Scan::Broken && find(Chars::of(vm, &this), other.bytes(vm), 0).is_some())
}

/// Where `suffix` starts, if the string ends with it.
pub(super) fn suffix_start(string: Chars, suffix: &[u8]) -> Option<usize> {
    string
        .bytes
        .strip_suffix(suffix)
        .map(<[u8]>::len)
        .filter(|&start| string.is_boundary(start))
}

pub fn ends_with(vm: &mut Vm, this: Str, suffixes: &[Value]) -> Result<bool> {
    for suffix in suffixes {
        let suffix = vm.convert_to_str(suffix)?;
        this.common_encoding(vm, &suffix)?;
        if suffix_start(Chars::of(vm, &this), suffix.bytes(vm)).is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}
