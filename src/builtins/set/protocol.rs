//! How one Set method reaches a set or a collection.
//!
//! A subclass that redefines `add`, `delete`, `include?` or `each` expects the other methods to go through it. So
//! each operation here looks once whether the method is still ours, and then uses the table or sends the message.

use std::slice::from_ref;

use super::table::{Table, Visit, gather, visit_all};
use crate::runtime::{Args, Block, Core, Flow, Result, Sym, Value, Vm, raise, sym};

/// The set's table, unless the method of that name has been redefined.
#[inline]
pub fn shortcut(set: &Value, name: Sym) -> Option<Table> {
    (set.has_builtin(name) && set.is_a(super::class())).then(|| Table::of(set))
}

/// Whether it is a Set, or a proxy that claims to be one.
pub fn is_set(vm: &mut Vm, value: &Value) -> Result<bool> {
    if value.is_a(super::class()) {
        return Ok(true);
    }
    if value.has_builtin(sym!("is_a?")) {
        return Ok(false);
    }
    let claim = vm.try_send(value, sym!("is_a?"), &[super::class().to_value()])?;
    Ok(claim.is_some_and(|claim| claim.is_truthy()))
}

pub fn size(vm: &mut Vm, set: &Value) -> Result<i64> {
    if let Some(table) = shortcut(set, sym!("size")) {
        return table.len(vm);
    }
    let size = vm.send(set, sym!("size"), &[])?;
    vm.convert_to_i64(&size)
}

pub fn adder(set: &Value) -> impl Fn(&mut Vm, Value) -> Result<Flow> {
    let table = shortcut(set, sym!("add"));
    move |vm, item| {
        match &table {
            Some(table) => table.insert(vm, item)?,
            None => drop(vm.send(set, sym!("add"), &[item])?),
        }
        Ok(Flow::Next)
    }
}

pub fn remover(set: &Value) -> impl Fn(&mut Vm, Value) -> Result<Flow> {
    let table = shortcut(set, sym!("delete"));
    move |vm, item| {
        match &table {
            Some(table) => table.remove(vm, &item)?,
            None => drop(vm.send(set, sym!("delete"), &[item])?),
        }
        Ok(Flow::Next)
    }
}

pub fn tester(set: &Value) -> impl Fn(&mut Vm, &Value) -> Result<bool> {
    let table = shortcut(set, sym!("include?"));
    move |vm, item| match &table {
        Some(table) => table.contains(vm, item),
        None => Ok(vm.send(set, sym!("include?"), from_ref(item))?.is_truthy()),
    }
}

/// Visits what a set or any other collection holds, and says whether it got to the end.
pub fn walk(vm: &mut Vm, source: &Value, visit: Visit) -> Result<bool> {
    if let Some(items) = source.as_array()
        && source.is_exactly(Core::Array)
    {
        return visit_all(vm, items.iter(), visit);
    }
    if let Some(table) = shortcut(source, sym!("each")) {
        return table.walk(vm, visit);
    }
    let method = walking_method(vm, source)?;
    let items = gather(vm, source, method)?;
    visit_all(vm, items.iter(), visit)
}

/// `walk` for a step that may end an endless collection. It is given the block, the set and an item.
pub fn stream(
    vm: &mut Vm,
    source: &Value,
    (block, set): (Option<Block>, &Value),
    step: fn(&mut Vm, Option<Block>, &Value, Value) -> Result<Flow>,
) -> Result<bool> {
    if source.is_exactly(Core::Array) || shortcut(source, sym!("each")).is_some() {
        return walk(vm, source, &mut |vm, item| step(vm, block, set, item));
    }
    let call = (source, walking_method(vm, source)?, Args::default());
    let (outcome, _) = vm.iterate(call, block, set.clone(), move |vm, block, set, yielded| {
        step(
            vm,
            block,
            set,
            yielded.values.first().cloned().unwrap_or_default(),
        )
    })?;
    Ok(outcome.is_some())
}

/// `each_entry` is preferred because it packs the values of one `yield` into one member.
pub fn walking_method(vm: &mut Vm, source: &Value) -> Result<Sym> {
    for method in [sym!("each_entry"), sym!("each")] {
        if vm.responds_to(source, method, false)? {
            return Ok(method);
        }
    }
    raise!(vm, ArgumentError, "value must be enumerable")
}

/// A new set of the same class, from the collection if one is given.
pub fn sibling(vm: &mut Vm, set: &Value, source: &[Value]) -> Result<Value> {
    vm.send(set.class().value(), sym!("new"), source)
}
