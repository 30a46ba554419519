//! String's `[]`, `slice!` and `[]=`, which select by index, range, text or Regexp.

use super::locating::{Direction, locate};
use crate::builtins::regexp::{Match, Needle, Regexp, Search};
use crate::regexp::Span;
use crate::runtime::{Core, Result, Str, Sym, Value, Vm, methods, raise};
use crate::text::Chars;

pub fn install() {
    Core::String
        .get()
        .define(methods! { "[]" | "slice" => slice, "slice!" => cut, "[]=" => assign });
    Core::Symbol
        .get()
        .define(methods! { "[]" | "slice" => symbol_slice });
}

/// The bytes of up to `count` characters from an index, which may be that of the end.
#[inline]
fn characters(vm: &Vm, this: &Str, index: i64, count: usize) -> Option<Span> {
    let chars = Chars::of(vm, this);
    let start = match usize::try_from(index) {
        Ok(index) => chars.offset(index),
        Err(_) => chars.offset_from_end(index.unsigned_abs() as usize),
    };
    start.map(|start| start..chars.advance(start, count))
}

#[inline]
fn byte_span(vm: &Vm, this: &Str, index: usize, count: usize) -> Option<Span> {
    let chars = Chars::of(vm, this);
    chars
        .offset(index)
        .map(|start| start..chars.advance(start, count))
}

fn first_match(vm: &mut Vm, this: &Str, regexp: &Regexp) -> Result<Option<Match>> {
    let needle = Needle::Regexp(regexp.clone());
    let mut search = Search::new(vm, &needle, this)?;
    let is_found = search.find(vm, 0)?;
    Ok(search.publish(vm, is_found))
}

/// A conversion can run Ruby code that shortens the string after a part was chosen.
fn clipped(vm: &Vm, this: &Str, span: Span) -> Span {
    let length = this.bytes(vm).len();
    span.start.min(length)..span.end.min(length)
}

#[inline]
fn select(
    vm: &mut Vm,
    this: &Str,
    selector: &Value,
    second: Option<&Value>,
) -> Result<Option<Span>> {
    if selector.as_int().is_none() {
        if let Some(regexp) = selector.cast() {
            let Some(matched) = first_match(vm, this, regexp)? else {
                return Ok(None);
            };
            let index = second.map_or(Ok(0), |group| matched.group_index(vm, group))?;
            let span = matched
                .group_at(index)
                .map_or(Ok(None), |number| matched.span(vm, number))?;
            return Ok(span.map(|span| clipped(vm, this, span)));
        }
        if let (Some(text), None) = (selector.as_str(), second) {
            return locate(
                vm,
                this,
                &Needle::Text(text.clone()),
                Some(0),
                Direction::Forward,
            );
        }
        if let (Some(range), None) = (selector.as_range(), second) {
            if let Some(first @ ..0) = range.first().as_int()
                && let Some(last @ ..0) = range
                    .last()
                    .non_nil()
                    .map_or(Some(-1), |last| last.as_int())
            {
                // Both ends count from the back, so the length is not needed.
                let is_cut = range.is_exclusive() && !range.last().is_nil();
                let count = (last - first + i64::from(!is_cut)).max(0);
                return Ok(characters(vm, this, first, count as usize));
            }
            let offsets = range.offsets(vm, Chars::of(vm, this).count())?;
            return Ok(offsets.and_then(|(index, count)| byte_span(vm, this, index, count)));
        }
    }
    let index = vm.convert_to_i64(selector)?;
    Ok(match second {
        None => characters(vm, this, index, 1).filter(|span| !span.is_empty()),
        Some(count) => usize::try_from(vm.convert_to_i64(count)?)
            .ok()
            .and_then(|count| characters(vm, this, index, count)),
    })
}

fn selected_text(vm: &mut Vm, this: &Str, selector: &Value, span: Span) -> Str {
    match selector.as_str() {
        Some(text) => text.copy(vm),
        None => this.byte_slice(vm, span),
    }
}

fn slice(vm: &mut Vm, this: Str, selector: Value, second: Option<Value>) -> Result<Option<Str>> {
    Ok(select(vm, &this, &selector, second.as_ref())?
        .map(|span| selected_text(vm, &this, &selector, span)))
}

fn symbol_slice(
    vm: &mut Vm,
    this: Sym,
    selector: Value,
    second: Option<Value>,
) -> Result<Option<Str>> {
    slice(vm, this.to_str(), selector, second)
}

fn cut(vm: &mut Vm, this: Str, selector: Value, second: Option<Value>) -> Result<Option<Str>> {
    vm.check_frozen(&this)?;
    let Some(span) = select(vm, &this, &selector, second.as_ref())? else {
        return Ok(None);
    };
    let (text, length) = (
        selected_text(vm, &this, &selector, span.clone()),
        this.bytes(vm).len(),
    );
    if span.start == 0 {
        // The rest shares the buffer, so that eating a string from the front takes linear time.
        let rest = this.byte_slice(vm, span.end..length);
        this.replace(vm, &rest);
    } else {
        this.splice_bytes(vm, span, &[]);
    }
    Ok(Some(text))
}

fn assign(
    vm: &mut Vm,
    this: Str,
    selector: Value,
    second: Value,
    third: Option<Value>,
) -> Result<Value> {
    let (second, value) = match third {
        Some(value) => (Some(second), value),
        None => (None, second),
    };
    let span = target(vm, &this, &selector, second.as_ref())?;
    let replacement = vm.convert_to_str(&value)?;
    vm.check_frozen(&this)?;
    let span = clipped(vm, &this, span);
    let encoding = this.common_encoding(vm, &replacement)?;
    let bytes = replacement.bytes(vm).to_vec();
    vm.check_string_size(this.bytes(vm).len() + bytes.len())?;
    this.set_encoding(encoding);
    this.splice_bytes(vm, span, &bytes);
    Ok(value)
}

/// `select` for `[]=`, where a part that is not there is an error.
fn target(vm: &mut Vm, this: &Str, selector: &Value, second: Option<&Value>) -> Result<Span> {
    if let Some(regexp) = selector.cast() {
        let Some(matched) = first_match(vm, this, regexp)? else {
            raise!(vm, IndexError, "regexp not matched")
        };
        let index = second.map_or(Ok(0), |group| matched.group_index(vm, group))?;
        let Some(number) = matched.group_at(index) else {
            raise!(vm, IndexError, "index {index} out of regexp")
        };
        let Some(span) = matched.span(vm, number)? else {
            raise!(vm, IndexError, "regexp group {number} not matched")
        };
        return Ok(span);
    }
    if second.is_none() && (selector.as_str().is_some() || selector.as_range().is_some()) {
        return match select(vm, this, selector, None)? {
            Some(span) => Ok(span),
            None if selector.as_str().is_some() => raise!(vm, IndexError, "string not matched"),
            None => raise!(
                vm,
                RangeError,
                "{} out of range",
                vm.inspect_text(selector)?
            ),
        };
    }
    let (index, count) = (
        vm.convert_to_i64(selector)?,
        second.map_or(Ok(1), |count| vm.convert_to_i64(count))?,
    );
    let Ok(count) = usize::try_from(count) else {
        raise!(vm, IndexError, "negative length {count}")
    };
    characters(vm, this, index, count)
        .ok_or_else(|| vm.error(Core::IndexError, format!("index {index} out of string")))
}
