//! Comparable, and the comparison that everything which orders values uses.

use std::cmp::Ordering;
use std::slice::from_ref;

use crate::runtime::{Core, Result, Value, Vm, methods, operators_are_intact, raise, sym};

pub fn install(_vm: &mut Vm) {
    Core::Comparable.get().define(methods! {
        "==" => equal,
        "<" => less,
        "<=" => at_most,
        ">" => greater,
        ">=" => at_least,
        "between?" => is_between,
        "clamp" => clamp,
    });
}

/// `<=>` for the numbers, Strings and Symbols whose answer needs no call.
#[inline(always)]
pub fn compare_at_once(vm: &Vm, left: &Value, right: &Value) -> Option<Ordering> {
    if !operators_are_intact() {
        return None;
    }
    if let (Some(left), Some(right)) = (left.as_int(), right.as_int()) {
        return Some(left.cmp(&right));
    }
    if let (Some(left), Some(right)) = (left.as_float(), right.as_float()) {
        return left.partial_cmp(&right);
    }
    compare_texts(vm, left, right)
}

fn compare_texts(vm: &Vm, left: &Value, right: &Value) -> Option<Ordering> {
    let order = match (left.as_str(), right.as_str()) {
        (Some(left), Some(right)) => left.bytes(vm).cmp(right.bytes(vm)),
        _ => left.as_sym()?.bytes().cmp(right.as_sym()?.bytes()),
    };
    // The same bytes in two encodings may still differ.
    let is_settled = order.is_ne() || vm.equal_at_once(left, right) == Some(true);
    (is_settled && left.has_builtin(sym!("<=>"))).then_some(order)
}

/// `left <=> right`, or ArgumentError if they do not compare.
#[inline]
fn compare(vm: &mut Vm, left: &Value, right: &Value) -> Result<Ordering> {
    match compare_at_once(vm, left, right) {
        Some(order) => Ok(order),
        None => vm.compare(left, right),
    }
}

fn equal(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    if this.same(&other) {
        return Ok(true);
    }
    let answer = vm.guard_recursion(sym!("Comparable#=="), &this, &other, |vm| {
        vm.send(&this, sym!("<=>"), from_ref(&other))
    })?;
    match answer.and_then(Value::non_nil) {
        Some(answer) => Ok(vm.ordering_of(&answer, &this, &other)?.is_eq()),
        None => Ok(false),
    }
}

fn less(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    Ok(compare(vm, &this, &other)?.is_lt())
}

fn at_most(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    Ok(compare(vm, &this, &other)?.is_le())
}

fn greater(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    Ok(compare(vm, &this, &other)?.is_gt())
}

fn at_least(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    Ok(compare(vm, &this, &other)?.is_ge())
}

fn is_between(vm: &mut Vm, this: Value, min: Value, max: Value) -> Result<bool> {
    Ok(compare(vm, &this, &min)?.is_ge() && compare(vm, &this, &max)?.is_le())
}

fn clamp(vm: &mut Vm, this: Value, first: Value, second: Option<Value>) -> Result<Value> {
    let (min, max) = match (second, first.as_range()) {
        (Some(max), _) => (first, max),
        (None, Some(range)) if range.is_exclusive() && !range.last().is_nil() => {
            raise!(vm, ArgumentError, "cannot clamp with an exclusive range")
        }
        (None, Some(range)) => (range.first(), range.last()),
        (None, None) => return Err(vm.wrong_type(&first, "Range")),
    };
    if !min.is_nil() && !max.is_nil() && compare(vm, &min, &max)?.is_gt() {
        raise!(
            vm,
            ArgumentError,
            "min argument must be less than or equal to max argument"
        );
    }
    if !min.is_nil() {
        match compare(vm, &this, &min)? {
            Ordering::Less => return Ok(min),
            Ordering::Equal => return Ok(this),
            Ordering::Greater => {}
        }
    }
    Ok(if !max.is_nil() && compare(vm, &this, &max)?.is_gt() {
        max
    } else {
        this
    })
}
