//! Where a pattern is: `index`, `partition`, `start_with?`, `match` and their kin.

use crate::builtins::regexp::{self, Needle, Regexp, Search};
use crate::regexp::Span;
use crate::runtime::{Args, Array, Core, Result, Str, Sym, Value, Vm, methods, raise, sym};
use crate::text::Chars;

pub fn install() {
    Core::String.get().define(methods! {
        "index" => index,
        "rindex" => rindex,
        "byteindex" => byteindex,
        "byterindex" => byterindex,
        "partition" => partition,
        "rpartition" => rpartition,
        "start_with?" => starts_with,
        "=~" => match_operator,
        "match" => match_at,
        "match?" => matches_at,
    });
    Core::Symbol.get().define(methods! {
        "start_with?" => symbol_starts_with,
        "=~" => symbol_match_operator,
        "match" => symbol_match_at,
        "match?" => symbol_matches_at,
    });
}

#[derive(Clone, Copy)]
pub enum Direction {
    Forward,
    Backward,
    InPlace,
}

/// Searches from a byte offset, if there is one. A Regexp sets `$~`.
#[inline]
pub fn locate(
    vm: &mut Vm,
    this: &Str,
    needle: &Needle,
    from: Option<usize>,
    direction: Direction,
) -> Result<Option<Span>> {
    let mut search = Search::new(vm, needle, this)?;
    let is_found = match (from, direction) {
        (None, _) => false,
        (Some(from), Direction::Forward) => search.find(vm, from)?,
        (Some(from), Direction::Backward) => search.find_last(vm, from)?,
        (Some(from), Direction::InPlace) => search.find_at(vm, from)?,
    };
    if needle.regexp().is_some() {
        search.publish(vm, is_found);
    }
    Ok(is_found.then_some(search.found.whole))
}

fn from_start(position: i64, length: impl FnOnce() -> usize) -> Option<usize> {
    usize::try_from(position)
        .ok()
        .or_else(|| length().checked_sub(position.unsigned_abs() as usize))
}

fn index(vm: &mut Vm, this: Str, needle: Value, position: Option<i64>) -> Result<Option<usize>> {
    let needle = Needle::new(vm, &needle)?;
    let index = from_start(position.unwrap_or(0), || Chars::of(vm, &this).count());
    let from = index.and_then(|index| Chars::of(vm, &this).offset(index));
    Ok(locate(vm, &this, &needle, from, Direction::Forward)?
        .map(|span| Chars::of(vm, &this).index(span.start)))
}

fn rindex(vm: &mut Vm, this: Str, needle: Value, position: Option<i64>) -> Result<Option<usize>> {
    let needle = Needle::new(vm, &needle)?;
    let index = from_start(position.unwrap_or(i64::MAX), || {
        Chars::of(vm, &this).count()
    });
    let from = index.map(|index| {
        Chars::of(vm, &this)
            .offset(index)
            .unwrap_or(this.bytes(vm).len())
    });
    Ok(locate(vm, &this, &needle, from, Direction::Backward)?
        .map(|span| Chars::of(vm, &this).index(span.start)))
}

fn byteindex(
    vm: &mut Vm,
    this: Str,
    needle: Value,
    position: Option<i64>,
) -> Result<Option<usize>> {
    let (needle, length) = (Needle::new(vm, &needle)?, this.bytes(vm).len());
    let from = from_start(position.unwrap_or(0), || length).filter(|&from| from <= length);
    check_boundary(vm, &this, from)?;
    Ok(locate(vm, &this, &needle, from, Direction::Forward)?.map(|span| span.start))
}

fn byterindex(
    vm: &mut Vm,
    this: Str,
    needle: Value,
    position: Option<i64>,
) -> Result<Option<usize>> {
    let (needle, length) = (Needle::new(vm, &needle)?, this.bytes(vm).len());
    let from = from_start(position.unwrap_or(i64::MAX), || length).map(|from| from.min(length));
    check_boundary(vm, &this, from)?;
    Ok(locate(vm, &this, &needle, from, Direction::Backward)?.map(|span| span.start))
}

fn check_boundary(vm: &mut Vm, this: &Str, offset: Option<usize>) -> Result<()> {
    match offset {
        Some(offset) if !Chars::of(vm, this).is_boundary(offset) => {
            raise!(
                vm,
                IndexError,
                "offset {offset} does not land on character boundary"
            )
        }
        _ => Ok(()),
    }
}

fn partition(vm: &mut Vm, this: Str, separator: Value) -> Result<Array> {
    let needle = separator_needle(vm, &separator)?;
    let span = locate(vm, &this, &needle, Some(0), Direction::Forward)?;
    Ok(three_parts(
        vm,
        &this,
        &needle,
        span.ok_or(this.bytes(vm).len()),
    ))
}

fn rpartition(vm: &mut Vm, this: Str, separator: Value) -> Result<Array> {
    let needle = separator_needle(vm, &separator)?;
    let span = locate(
        vm,
        &this,
        &needle,
        Some(this.bytes(vm).len()),
        Direction::Backward,
    )?;
    Ok(three_parts(vm, &this, &needle, span.ok_or(0)))
}

fn separator_needle(vm: &mut Vm, separator: &Value) -> Result<Needle> {
    let needle = Needle::try_new(vm, separator)?;
    needle.ok_or_else(|| {
        vm.error(
            Core::TypeError,
            format!("type mismatch: {} given", separator.class_name()),
        )
    })
}

/// `middle` is the separator that was found, or else the offset to cut at.
fn three_parts(vm: &mut Vm, this: &Str, needle: &Needle, middle: Result<Span, usize>) -> Array {
    let (span, length) = (
        middle.clone().unwrap_or_else(|offset| offset..offset),
        this.bytes(vm).len(),
    );
    let separator = match needle {
        Needle::Text(text) if middle.is_ok() => text.copy(vm),
        _ => this.byte_slice(vm, span.clone()),
    };
    [
        this.byte_slice(vm, 0..span.start),
        separator,
        this.byte_slice(vm, span.end..length),
    ]
    .into_iter()
    .collect()
}

fn starts_with(vm: &mut Vm, this: Str, prefixes: &[Value]) -> Result<bool> {
    for prefix in prefixes {
        let is_found = match prefix.as_str() {
            Some(text) if text.is_ascii(vm) && this.encoding().is_ascii_compatible() => {
                this.bytes(vm).starts_with(text.bytes(vm))
            }
            _ => {
                let needle = Needle::new(vm, prefix)?;
                locate(vm, &this, &needle, Some(0), Direction::InPlace)?.is_some()
            }
        };
        if is_found {
            return Ok(true);
        }
    }
    Ok(false)
}

fn match_operator(vm: &mut Vm, this: Str, other: Value) -> Result<Value> {
    match other.cast() {
        Some(regexp) => {
            regexp::match_operator(vm, Regexp::clone(regexp), this.into()).map(Value::from)
        }
        None if other.as_str().is_some() => raise!(vm, TypeError, "type mismatch: String given"),
        None => vm.send(&other, sym!("=~"), &[this.into()]),
    }
}

/// A Regexp, or the source of one.
fn to_regexp(vm: &mut Vm, pattern: &Value) -> Result<Regexp> {
    match Needle::of_pattern(vm, pattern)? {
        Needle::Regexp(regexp) => Ok(regexp),
        Needle::Text(source) => Regexp::new(vm, &source, 0),
    }
}

fn match_at(vm: &mut Vm, this: Str, args: Args) -> Result<Value> {
    let Some((pattern, rest)) = args.values.split_first() else {
        return Err(vm.arity_error(0, 1, Some(2)));
    };
    let regexp = to_regexp(vm, pattern)?;
    let matched = if rest.is_empty() && regexp.value().is_exactly(Core::Regexp) {
        regexp::match_at(vm, regexp, this.into(), None, None)?
    } else {
        vm.send(
            regexp.value(),
            sym!("match"),
            &[&[this.into()], rest].concat(),
        )?
    };
    match args.block.filter(|_| !matched.is_nil()) {
        Some(block) => block.call1(vm, matched),
        None => Ok(matched),
    }
}

fn matches_at(vm: &mut Vm, this: Str, pattern: Value, position: Option<i64>) -> Result<bool> {
    let regexp = to_regexp(vm, &pattern)?;
    regexp::matches_at(vm, regexp, this.into(), position)
}

fn symbol_matches_at(
    vm: &mut Vm,
    this: Sym,
    pattern: Value,
    position: Option<i64>,
) -> Result<bool> {
    matches_at(vm, this.to_str(), pattern, position)
}

fn symbol_match_at(vm: &mut Vm, this: Sym, args: Args) -> Result<Value> {
    match_at(vm, this.to_str(), args)
}

fn symbol_match_operator(vm: &mut Vm, this: Sym, other: Value) -> Result<Value> {
    match_operator(vm, this.to_str(), other)
}

fn symbol_starts_with(vm: &mut Vm, this: Sym, prefixes: &[Value]) -> Result<bool> {
    starts_with(vm, this.to_str(), prefixes)
}
