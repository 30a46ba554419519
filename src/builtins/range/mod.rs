//! Range: making, comparing and showing one. Its storage is in the runtime.

mod bsearch;
mod extent;
mod inclusion;
mod iteration;

use std::cmp::Ordering;
use std::slice::from_ref;

use super::numeric::compare_numbers;
use crate::runtime::{
    Args, Core, Range, Result, Str, Sym, Value, Vm, combine_hashes, methods, operators_are_intact,
    sym,
};

pub fn install(_vm: &mut Vm) {
    let range = Core::Range.get();
    range.set_allocator(|_, class| Ok(Range::of_class(class).into()));
    range.define_private(
        methods! { "initialize" => initialize, "initialize_copy" => initialize_copy },
    );
    range.define(methods! {
        "begin" => |_: &mut Vm, this: Range| this.first(),
        "end" => |_: &mut Vm, this: Range| this.last(),
        "exclude_end?" => |_: &mut Vm, this: Range| this.is_exclusive(),
        "==" => |vm: &mut Vm, this: Range, other: Value| matches(vm, &this, &other, sym!("=="), Vm::equal),
        "eql?" => |vm: &mut Vm, this: Range, other: Value| matches(vm, &this, &other, sym!("eql?"), Vm::eql),
        "hash" => hash,
        "to_s" => to_s,
        "inspect" => inspect,
    });
    bsearch::install();
    extent::install();
    inclusion::install();
    iteration::install();
}

/// `left <=> right`; `None` if they do not compare.
#[inline]
fn order(vm: &mut Vm, left: &Value, right: &Value) -> Result<Option<Ordering>> {
    if let Some(order) = compare_numbers(left, right).filter(|_| operators_are_intact()) {
        return Ok(Some(order));
    }
    let answer = vm.send(left, sym!("<=>"), from_ref(right))?.non_nil();
    answer
        .map(|answer| vm.ordering_of(&answer, left, right))
        .transpose()
}

/// The first number of a range of small Integers, and the one after its last.
#[inline]
fn small_bounds(range: &Range) -> Option<(i64, i64)> {
    Some((
        range.first().as_int()?,
        range.last().as_int()? + i64::from(!range.is_exclusive()),
    ))
}

/// Runs Enumerable's version of a method that Range overrides.
fn as_enumerable(vm: &mut Vm, range: &Range, name: Sym, args: Args) -> Result<Value> {
    match Core::Enumerable.get().find_method(name) {
        Some(method) => vm.invoke(&method, range.value(), args),
        None => Err(vm.no_method_error(range.value(), name, args.values)),
    }
}

fn initialize(
    vm: &mut Vm,
    this: Range,
    first: Value,
    last: Value,
    exclusive: Option<bool>,
) -> Result<()> {
    vm.check_frozen(&this)?;
    if !this.first().is_nil() || !this.last().is_nil() {
        return Err(vm.name_error(
            Core::NameError,
            "'initialize' called twice".into(),
            sym!("initialize"),
            this.value(),
        ));
    }
    this.initialize(vm, first, last, exclusive.unwrap_or(false))?;
    if this.value().is_exactly(Core::Range) {
        this.value().freeze();
    }
    Ok(())
}

fn initialize_copy(vm: &mut Vm, this: Range, source: Range) -> Result<Range> {
    vm.check_frozen(&this)?;
    this.initialize(vm, source.first(), source.last(), source.is_exclusive())?;
    Ok(this)
}

fn matches(
    vm: &mut Vm,
    this: &Range,
    other: &Value,
    operation: Sym,
    same: fn(&mut Vm, &Value, &Value) -> Result<bool>,
) -> Result<bool> {
    let Some(other) = other
        .as_range()
        .filter(|other| other.is_exclusive() == this.is_exclusive())
    else {
        return Ok(false);
    };
    let answer = vm.guard_recursion(operation, this.value(), other.value(), |vm| {
        Ok(same(vm, &this.first(), &other.first())? && same(vm, &this.last(), &other.last())?)
    })?;
    Ok(answer.unwrap_or(true))
}

fn hash(vm: &mut Vm, this: Range) -> Result<i64> {
    let ends = vm.deeper(|vm| {
        Ok(combine_hashes(
            vm.hash_code(&this.first())?,
            vm.hash_code(&this.last())?,
        ))
    })?;
    Ok(combine_hashes(ends, this.is_exclusive().into()))
}

fn join(vm: &mut Vm, range: &Range, first: &Str, last: &Str) -> Result<Str> {
    let text = first.copy(vm);
    text.append(
        vm,
        &Str::ascii(if range.is_exclusive() { "..." } else { ".." }),
    )?;
    text.append(vm, last)?;
    Ok(text)
}

fn to_s(vm: &mut Vm, this: Range) -> Result<Str> {
    let (first, last) = (vm.to_s(&this.first())?, vm.to_s(&this.last())?);
    join(vm, &this, &first, &last)
}

fn inspect(vm: &mut Vm, this: Range) -> Result<Str> {
    let shown = vm.guard_recursion(sym!("inspect"), this.value(), &Value::NIL, |vm| {
        let mut show = |end: Value, other: Value| {
            if end.is_nil() && !other.is_nil() {
                Ok(Str::ascii(""))
            } else {
                vm.inspect(&end)
            }
        };
        let (first, last) = (
            show(this.first(), this.last())?,
            show(this.last(), this.first())?,
        );
        join(vm, &this, &first, &last)
    })?;
    Ok(shown.unwrap_or_else(|| {
        Str::ascii(if this.is_exclusive() {
            "(... ... ...)"
        } else {
            "(... .. ...)"
        })
    }))
}
