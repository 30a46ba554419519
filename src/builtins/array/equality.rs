//! Comparing and hashing Arrays. The guard against recursion is put up only at the first nested object.

use std::cmp::Ordering;
use std::slice::from_ref;

use crate::builtins::comparable::compare_at_once;
use crate::runtime::{
    Array, Core, RECURSIVE_HASH, Result, Sym, Value, Vm, combine_hashes, methods, sym,
};

pub fn install() {
    Core::Array.get().define(methods! {
        "==" => equal,
        "eql?" => is_eql,
        "<=>" => compare,
        "hash" => hash,
    });
}

#[inline]
fn eql_at_once(vm: &Vm, left: &Value, right: &Value) -> Option<bool> {
    if left.same(right) || left.is_immediate() {
        return Some(left.same(right));
    }
    let (text, other) = (left.as_str()?, right.as_str()?);
    left.is_exactly(Core::String)
        .then(|| text.equals(vm, other))
}

/// `Vm::eql`, with no call for Strings.
pub fn eql(vm: &mut Vm, left: &Value, right: &Value) -> Result<bool> {
    eql_at_once(vm, left, right).map_or_else(|| vm.eql(left, right), Ok)
}

#[inline(always)]
fn all_match(
    vm: &mut Vm,
    (this, other): (&Array, &Array),
    operation: Sym,
    at_once: impl Fn(&Vm, &Value, &Value) -> Option<bool>,
    by_call: fn(&mut Vm, &Value, &Value) -> Result<bool>,
) -> Result<bool> {
    const LONG: usize = 16;
    if this.same(other) || this.len() != other.len() {
        return Ok(this.same(other));
    }
    if this.len() >= LONG && this.is_copy_of(other) {
        return Ok(true);
    }
    let mut answers = this
        .items(vm)
        .iter()
        .zip(other.items(vm))
        .map(|(left, right)| {
            if left.same(right) {
                Some(true)
            } else {
                at_once(vm, left, right)
            }
        });
    let start = match answers
        .by_ref()
        .enumerate()
        .find(|(_, answer)| *answer != Some(true))
    {
        None => return Ok(true),
        Some((_, Some(_))) => return Ok(false),
        Some((start, None)) => start,
    };
    let answer = vm.guard_recursion(operation, this.value(), other.value(), |vm| {
        for (left, right) in (start..).map_while(|at| this.get(at).zip(other.get(at))) {
            if !by_call(vm, &left, &right)? {
                return Ok(false);
            }
        }
        Ok(this.len() == other.len())
    })?;
    Ok(answer.unwrap_or(true))
}

fn equal(vm: &mut Vm, this: Array, other: Value) -> Result<bool> {
    match other.as_array() {
        Some(other) => all_match(vm, (&this, other), sym!("=="), Vm::equal_at_once, Vm::equal),
        None => {
            Ok(vm.responds_to(&other, sym!("to_ary"), false)? && vm.equal(&other, this.value())?)
        }
    }
}

fn is_eql(vm: &mut Vm, this: Array, other: Value) -> Result<bool> {
    other.as_array().map_or(Ok(false), |other| {
        all_match(vm, (&this, other), sym!("eql?"), eql_at_once, eql)
    })
}

fn compare(vm: &mut Vm, this: Array, other: Value) -> Result<Value> {
    let Some(other) = vm.try_to_array(&other)? else {
        return Ok(Value::NIL);
    };
    if this.same(&other) {
        return Ok(Value::int(0));
    }
    let pairs = this.items(vm).iter().zip(other.items(vm));
    let mut orders = pairs
        .map(|(left, right)| compare_at_once(vm, left, right))
        .enumerate();
    let difference = match orders.find(|(_, order)| *order != Some(Ordering::Equal)) {
        None => None,
        Some((_, Some(order))) => Some(order.into()),
        Some((start, None)) => first_difference(vm, &this, &other, start)?,
    };
    Ok(difference.unwrap_or_else(|| this.len().cmp(&other.len()).into()))
}

/// The first answer of `<=>` that is not zero.
fn first_difference(
    vm: &mut Vm,
    this: &Array,
    other: &Array,
    start: usize,
) -> Result<Option<Value>> {
    let difference = vm.guard_recursion(sym!("<=>"), this.value(), other.value(), |vm| {
        for (left, right) in (start..).map_while(|at| this.get(at).zip(other.get(at))) {
            let answer = vm.send(&left, sym!("<=>"), from_ref(&right))?;
            if answer.as_int() != Some(0) {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    })?;
    Ok(difference.flatten())
}

fn hash(vm: &mut Vm, this: Array) -> Result<i64> {
    let (mut code, mut start) = (combine_hashes(7, this.len() as i64), 0);
    for element in this.items(vm) {
        if !element.is_immediate() && !element.is_exactly(Core::String) {
            break;
        }
        (code, start) = (
            combine_hashes(code, vm.builtin_hash_code(element)),
            start + 1,
        );
    }
    if start == this.len() {
        return Ok(code);
    }
    let whole = vm.guard_recursion(sym!("hash"), this.value(), &Value::NIL, |vm| {
        for element in (start..).map_while(|at| this.get(at)) {
            code = match vm.hash_code(&element)? {
                RECURSIVE_HASH => return Ok(RECURSIVE_HASH),
                next => combine_hashes(code, next),
            };
        }
        Ok(code)
    })?;
    Ok(whole.unwrap_or(RECURSIVE_HASH))
}
