//! Comparing and hashing Hashes. The order of the entries never matters.

use crate::builtins::array::eql;
use crate::runtime::{
    Core, Hash, RECURSIVE_HASH, Result, Sym, Value, Vm, combine_hashes, methods, sym,
};

pub fn install() {
    Core::Hash.get().define(methods! {
        "==" => equal,
        "eql?" => is_eql,
        "hash" => hash,
        "<=" => is_subset,
        "<" => is_proper_subset,
        ">=" => is_superset,
        ">" => is_proper_superset,
    });
}

type Likeness = fn(&mut Vm, &Value, &Value) -> Result<bool>;

fn is_within(vm: &mut Vm, this: &Hash, other: &Hash, alike: Likeness) -> Result<bool> {
    for (key, value) in this.iter() {
        match other.get(vm, &key)? {
            Some(counterpart) if alike(vm, &value, &counterpart)? => {}
            _ => return Ok(false),
        }
    }
    Ok(true)
}

fn matches(
    vm: &mut Vm,
    this: &Hash,
    other: &Value,
    operation: Sym,
    alike: Likeness,
) -> Result<bool> {
    let Some(other) = other.as_hash() else {
        return Ok(
            vm.responds_to(other, sym!("to_hash"), false)? && alike(vm, other, this.value())?
        );
    };
    if this.same(other) || this.is_empty() && other.is_empty() {
        return Ok(true);
    }
    if this.len() != other.len() || this.is_by_identity() != other.is_by_identity() {
        return Ok(false);
    }
    let answer = vm.guard_recursion(operation, this.value(), other.value(), |vm| {
        is_within(vm, this, other, alike)
    })?;
    Ok(answer.unwrap_or(true))
}

fn equal(vm: &mut Vm, this: Hash, other: Value) -> Result<bool> {
    matches(vm, &this, &other, sym!("=="), Vm::equal)
}

fn is_eql(vm: &mut Vm, this: Hash, other: Value) -> Result<bool> {
    matches(vm, &this, &other, sym!("eql?"), eql)
}

fn hash(vm: &mut Vm, this: Hash) -> Result<i64> {
    let code = vm.guard_recursion(sym!("hash"), this.value(), &Value::NIL, |vm| {
        let mut sum = 0_i64;
        for (key, value) in this.iter() {
            sum = match (vm.hash_code(&key)?, vm.hash_code(&value)?) {
                (RECURSIVE_HASH, _) | (_, RECURSIVE_HASH) => return Ok(RECURSIVE_HASH),
                (key, value) => sum.wrapping_add(combine_hashes(key, value)),
            };
        }
        Ok(combine_hashes(this.len() as i64, sum))
    })?;
    Ok(code.unwrap_or(RECURSIVE_HASH))
}

fn is_subset(vm: &mut Vm, this: Hash, other: Hash) -> Result<bool> {
    Ok(this.len() <= other.len() && is_within(vm, &this, &other, Vm::equal)?)
}

fn is_proper_subset(vm: &mut Vm, this: Hash, other: Hash) -> Result<bool> {
    Ok(this.len() < other.len() && is_within(vm, &this, &other, Vm::equal)?)
}

fn is_superset(vm: &mut Vm, this: Hash, other: Hash) -> Result<bool> {
    is_subset(vm, other, this)
}

fn is_proper_superset(vm: &mut Vm, this: Hash, other: Hash) -> Result<bool> {
    is_proper_subset(vm, other, this)
}
