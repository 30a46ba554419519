//! Removing things from the ends of a string.

use std::ops::Range;

use super::compare::suffix_start;
use super::lines::record_separator;
use super::{check_not_dummy, check_valid};
use crate::runtime::{Core, Fault, Result, Str, Value, Vm, methods};
use crate::text::{Chars, Scan, chars};

/// Makes a method of a function that says which bytes stay.
macro_rules! copying {
    ($kept:ident $(, $argument:ident: $type:ty)?) => {
        |vm: &mut Vm, this: Str $(, $argument: $type)?| -> Result<Str> {
            let range = $kept(vm, &this $(, $argument)?)?;
            Ok(this.byte_slice(vm, range))
        }
    };
}

macro_rules! in_place {
    ($kept:ident $(, $argument:ident: $type:ty)?) => {
        |vm: &mut Vm, this: Str $(, $argument: $type)?| -> Result<Option<Str>> {
            vm.check_frozen(&this)?;
            let range = $kept(vm, &this $(, $argument)?)?;
            Ok(keep(vm, this, range))
        }
    };
}

pub fn install() {
    Core::String.get().define(methods! {
        "strip" => copying!(strip),
        "strip!" => in_place!(strip),
        "lstrip" => copying!(lstrip),
        "lstrip!" => in_place!(lstrip),
        "rstrip" => copying!(rstrip),
        "rstrip!" => in_place!(rstrip),
        "chop" => copying!(chop),
        "chop!" => in_place!(chop),
        "chomp" => copying!(chomp, separator: Option<Value>),
        "chomp!" => in_place!(chomp, separator: Option<Value>),
        "delete_prefix" => copying!(delete_prefix, prefix: Str),
        "delete_prefix!" => in_place!(delete_prefix, prefix: Str),
        "delete_suffix" => copying!(delete_suffix, suffix: Str),
        "delete_suffix!" => in_place!(delete_suffix, suffix: Str),
    });
}

fn keep(vm: &mut Vm, this: Str, range: Range<usize>) -> Option<Str> {
    (range.len() < this.bytes(vm).len()).then(|| {
        this.keep(vm, range);
        this
    })
}

fn is_blank(code: u32) -> bool {
    matches!(code, 0 | 0x09..=0x0d | 0x20)
}

fn lstrip(vm: &mut Vm, this: &Str) -> Result<Range<usize>> {
    let (bytes, encoding) = (this.bytes(vm), this.encoding());
    let (mut start, end) = (0, bytes.len());
    if encoding.unit() == 1 {
        start = bytes
            .iter()
            .take_while(|&&byte| is_blank(byte.into()))
            .count();
    }
    while start < end && !encoding.is_single_byte() {
        match chars::decode(&bytes[start..], encoding) {
            Some((code, length)) if is_blank(code) => start += length,
            Some(_) => break,
            None => return check_valid(vm, this).map(|()| start..end),
        }
    }
    Ok(start..end)
}

fn rstrip(vm: &mut Vm, this: &Str) -> Result<Range<usize>> {
    check_not_dummy(vm, this)?;
    if this.scan(vm) == Scan::Broken {
        let message = format!("invalid byte sequence in {}", this.encoding().name());
        let unwind = vm.error(Core::CompatibilityError, message);
        return Err(unwind.blaming(vm, Fault::BrokenText(this.clone())));
    }
    let mut rest = Chars::of(vm, this);
    if rest.encoding.unit() == 1 {
        return Ok(0..rest
            .bytes
            .iter()
            .rposition(|&byte| !is_blank(byte.into()))
            .map_or(0, |last| last + 1));
    }
    while let Some(shorter) = without_last(rest, is_blank) {
        rest = shorter;
    }
    Ok(0..rest.bytes.len())
}

fn strip(vm: &mut Vm, this: &Str) -> Result<Range<usize>> {
    let (start, end) = (lstrip(vm, this)?.start, rstrip(vm, this)?.end);
    Ok(start..end.max(start))
}

/// The text without its last character, if that passes the test.
#[inline]
fn without_last(text: Chars, test: impl Fn(u32) -> bool) -> Option<Chars> {
    let last = text.previous(text.bytes.len());
    test(chars::decode(&text.bytes[last..], text.encoding)?.0).then(|| text.before(last))
}

fn without_return(text: Chars) -> Option<Chars> {
    without_last(text, |code| code == b'\r'.into())
}

/// The text without the LF or CRLF that it ends with.
pub(super) fn without_newline(text: Chars) -> Option<Chars> {
    let line = without_last(text, |code| code == b'\n'.into())?;
    Some(without_return(line).unwrap_or(line))
}

/// Only the ends matter here, so a loop of changes must not scan the whole string each time.
fn unscanned<'a>(vm: &'a Vm, string: &'a Str) -> Chars<'a> {
    Chars::new(string.bytes(vm), string.encoding())
}

fn chop(vm: &mut Vm, this: &Str) -> Result<Range<usize>> {
    let text = unscanned(vm, this);
    Ok(0..without_newline(text)
        .map_or_else(|| text.previous(text.bytes.len()), |line| line.bytes.len()))
}

fn chomp(vm: &mut Vm, this: &Str, separator: Option<Value>) -> Result<Range<usize>> {
    let Some(separator) = record_separator(vm, separator)? else {
        return Ok(0..this.bytes(vm).len());
    };
    let mut text = unscanned(vm, this);
    if separator.bytes(vm).is_empty() {
        while let Some(shorter) = without_newline(text) {
            text = shorter;
        }
    } else if without_last(Chars::of(vm, &separator), |code| code == b'\n'.into())
        .is_some_and(|rest| rest.bytes.is_empty())
    {
        text = without_newline(text)
            .or_else(|| without_return(text))
            .unwrap_or(text);
    } else {
        return delete_suffix(vm, this, separator);
    }
    Ok(0..text.bytes.len())
}

fn delete_prefix(vm: &mut Vm, this: &Str, prefix: Str) -> Result<Range<usize>> {
    this.common_encoding(vm, &prefix)?;
    let (text, prefix) = (unscanned(vm, this), prefix.bytes(vm));
    let matches = text.bytes.starts_with(prefix) && text.is_boundary(prefix.len());
    Ok(if matches { prefix.len() } else { 0 }..text.bytes.len())
}

fn delete_suffix(vm: &mut Vm, this: &Str, suffix: Str) -> Result<Range<usize>> {
    if suffix.scan(vm) == Scan::Broken {
        return Ok(0..this.bytes(vm).len());
    }
    this.common_encoding(vm, &suffix)?;
    let text = unscanned(vm, this);
    Ok(0..suffix_start(text, suffix.bytes(vm)).unwrap_or(text.bytes.len()))
}
