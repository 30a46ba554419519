//! The methods of StringScanner that tell of its last match.

use super::{Scanner, ScannerData};
use crate::builtins::regexp::undefined_group;
use crate::regexp::Span;
use crate::runtime::{Array, Class, Hash, Result, Str, Value, Vm, methods};

pub fn install(class: &Class) {
    class.define(methods! {
        "matched?" => is_matched,
        "matched" => matched,
        "matched_size" => matched_size,
        "pre_match" => pre_match,
        "post_match" => post_match,
        "[]" => index,
        "size" => size,
        "captures" => captures,
        "values_at" => values_at,
        "named_captures" => named_captures,
    });
}

impl ScannerData {
    fn span(&self, number: usize) -> Option<Span> {
        self.matched_from
            .get()
            .and_then(|_| self.found.borrow().group(number))
    }

    fn optional_text(&self, vm: &mut Vm, span: Option<Span>) -> Result<Option<Str>> {
        span.map_or(Ok(None), |span| self.text(vm, span))
    }

    /// How many groups the last match has, with the whole as one.
    fn size(&self) -> Option<usize> {
        self.matched_from
            .get()
            .map(|_| self.found.borrow().groups.len() + 1)
    }
}

fn is_matched(_: &mut Vm, this: Scanner) -> bool {
    this.matched_from.get().is_some()
}

fn matched(vm: &mut Vm, this: Scanner) -> Result<Option<Str>> {
    this.optional_text(vm, this.span(0))
}

fn matched_size(_: &mut Vm, this: Scanner) -> Option<usize> {
    this.span(0).map(|whole| whole.len())
}

fn pre_match(vm: &mut Vm, this: Scanner) -> Result<Option<Str>> {
    this.optional_text(vm, this.span(0).map(|whole| 0..whole.start))
}

fn post_match(vm: &mut Vm, this: Scanner) -> Result<Option<Str>> {
    this.optional_text(vm, this.span(0).map(|whole| whole.end..usize::MAX))
}

fn index(vm: &mut Vm, this: Scanner, group: Value) -> Result<Option<Str>> {
    let Some(size) = this.size() else {
        return Ok(None);
    };
    let number = match group.as_sym().or_else(|| Some(group.as_str()?.to_sym(vm))) {
        Some(name) => {
            let regexp = this.regexp.borrow().clone();
            let numbers = regexp
                .as_ref()
                .and_then(|regexp| regexp.program()?.groups_named(name.bytes()));
            let numbers = numbers.ok_or_else(|| undefined_group(vm, name.bytes()))?;
            Some(this.found.borrow().choose(numbers))
        }
        None => {
            let index = vm.convert_to_i64(&group)?;
            usize::try_from(if index < 0 {
                index + size as i64
            } else {
                index
            })
            .ok()
        }
    };
    this.optional_text(vm, number.and_then(|number| this.span(number)))
}

fn size(_: &mut Vm, this: Scanner) -> Option<usize> {
    this.size()
}

fn captures(vm: &mut Vm, this: Scanner) -> Result<Option<Array>> {
    let texts = |size| {
        (1..size)
            .map(|number| this.optional_text(vm, this.span(number)))
            .collect()
    };
    this.size().map(texts).transpose()
}

fn values_at(vm: &mut Vm, this: Scanner, groups: &[Value]) -> Result<Option<Array>> {
    let texts = |_| {
        groups
            .iter()
            .map(|group| index(vm, this.clone(), group.clone()))
            .collect()
    };
    this.size().map(texts).transpose()
}

fn named_captures(vm: &mut Vm, this: Scanner) -> Result<Hash> {
    let (hash, regexp) = (Hash::new(), this.regexp.borrow().clone());
    for (name, numbers) in regexp.iter().flat_map(|regexp| regexp.named_groups()) {
        let number = this.found.borrow().choose(numbers);
        let text = this.optional_text(vm, this.span(number))?;
        hash.set(vm, name.into(), text.into())?;
    }
    Ok(hash)
}
