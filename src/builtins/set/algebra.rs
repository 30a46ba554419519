//! What takes two sets: union and its kin, and the comparisons.

use std::cmp::Ordering;
use std::slice::from_ref;

use super::members::absorb;
use super::protocol::{adder, is_set, remover, sibling, size, stream, tester, walk};
use super::table::Table;
use crate::runtime::{Class, Core, Flow, Result, Value, Vm, methods, raise, sym};

pub fn define(class: &Class) {
    class.define(methods! {
        "|" | "+" | "union" => union,
        "-" | "difference" => difference,
        "&" | "intersection" => intersection,
        "^" => symmetric_difference,
        "intersect?" => intersects,
        "disjoint?" => |vm: &mut Vm, this: Value, other: Value| intersects(vm, this, other).map(|some| !some),
        "subset?" | "<=" => |vm: &mut Vm, this: Value, other: Value| stands(vm, &this, &other, Ordering::is_le),
        "proper_subset?" | "<" => |vm: &mut Vm, this: Value, other: Value| stands(vm, &this, &other, Ordering::is_lt),
        "superset?" | ">=" => |vm: &mut Vm, this: Value, other: Value| stands(vm, &this, &other, Ordering::is_ge),
        "proper_superset?" | ">" => |vm: &mut Vm, this: Value, other: Value| stands(vm, &this, &other, Ordering::is_gt),
        "<=>" => compare,
        "==" => equal,
        "eql?" => is_eql,
        "hash" => |vm: &mut Vm, this: Value| vm.hash_code(Table::of(&this).value()),
    });
}

fn union(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    let all = vm.send(&this, sym!("dup"), &[])?;
    absorb(vm, &all, &other)?;
    Ok(all)
}

fn difference(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    let rest = vm.send(&this, sym!("dup"), &[])?;
    vm.send(&rest, sym!("subtract"), &[other])
}

/// Which of the two to walk and which to look things up in. Only a set can be the second.
fn by_cost<'a>(vm: &mut Vm, this: &'a Value, other: &'a Value) -> Result<[&'a Value; 2]> {
    let other_is_larger = is_set(vm, other)? && size(vm, other)? > size(vm, this)?;
    Ok(if other_is_larger {
        [this, other]
    } else {
        [other, this]
    })
}

fn intersection(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    let common = sibling(vm, &this, &[])?;
    let [walked, searched] = by_cost(vm, &this, &other)?;
    let (has, add) = (tester(searched), adder(&common));
    walk(vm, walked, &mut |vm, item| {
        if has(vm, &item)? {
            add(vm, item)
        } else {
            Ok(Flow::Next)
        }
    })?;
    Ok(common.clone())
}

fn symmetric_difference(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    let odd = sibling(vm, &this, &[other])?;
    let (has, add, remove) = (tester(&odd), adder(&odd), remover(&odd));
    walk(vm, &this, &mut |vm, item| {
        if has(vm, &item)? {
            remove(vm, item)
        } else {
            add(vm, item)
        }
    })?;
    Ok(odd.clone())
}

fn is_within(vm: &mut Vm, part: &Value, whole: &Value) -> Result<bool> {
    let has = tester(whole);
    walk(vm, part, &mut |vm, item| {
        Ok(Flow::stop_if(!has(vm, &item)?))
    })
}

fn intersects(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    if !other.is_a(Core::Enumerable.get()) {
        raise!(vm, ArgumentError, "value must be enumerable");
    }
    let [walked, searched] = by_cost(vm, &this, &other)?;
    let is_disjoint = stream(vm, walked, (None, searched), |vm, _, set, item| {
        tester(set)(vm, &item).map(Flow::stop_if)
    })?;
    Ok(!is_disjoint)
}

/// The order of inclusion, if the sets have one and it is `wanted`. Their sizes allow one answer only, and the members
/// are read just to confirm it.
fn inclusion(
    vm: &mut Vm,
    this: &Value,
    other: &Value,
    wanted: fn(Ordering) -> bool,
) -> Result<Option<Ordering>> {
    let order = size(vm, this)?.cmp(&size(vm, other)?);
    let (part, whole) = if order.is_lt() {
        (this, other)
    } else {
        (other, this)
    };
    Ok((wanted(order) && is_within(vm, part, whole)?).then_some(order))
}

fn stands(vm: &mut Vm, this: &Value, other: &Value, wanted: fn(Ordering) -> bool) -> Result<bool> {
    if !is_set(vm, other)? {
        raise!(vm, ArgumentError, "value must be a set");
    }
    Ok(inclusion(vm, this, other, wanted)?.is_some())
}

fn compare(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    if !is_set(vm, &other)? {
        return Ok(Value::NIL);
    }
    let order = inclusion(vm, &this, &other, |_| true)?;
    Ok(order.map(|order| order as i64).into())
}

fn equal(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    if other.class().same(&this.class()) {
        // A Hash knows how it compares keys, and copes with holding itself.
        return vm.equal(Table::of(&this).value(), Table::of(&other).value());
    }
    Ok(is_set(vm, &other)? && inclusion(vm, &this, &other, Ordering::is_eq)?.is_some())
}

fn is_eql(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    let (own, others) = (Table::of(&this), Table::of(&other));
    Ok(is_set(vm, &other)?
        && vm
            .send(own.value(), sym!("eql?"), from_ref(others.value()))?
            .is_truthy())
}
