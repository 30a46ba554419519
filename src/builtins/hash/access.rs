//! Reading, storing and deleting single entries.

use crate::builtins::array::dig_into;
use crate::runtime::{Args, Array, Block, Core, Hash, Proc, Result, Unwind, Value, Vm, methods};

pub fn install() {
    Core::Hash.get().define(methods! {
        "size" | "length" => size,
        "empty?" => is_empty,
        "[]" => index,
        "fetch" => fetch,
        "dig" => dig,
        "values_at" => values_at,
        "fetch_values" => fetch_values,
        "key?" | "has_key?" | "include?" | "member?" => has_key,
        "value?" | "has_value?" => has_value,
        "key" => key_of,
        "assoc" => assoc,
        "rassoc" => rassoc,
        "to_proc" => to_proc,
        #[hidden] "[]=" => store,
        "store" => store,
        "delete" => delete,
        "shift" => shift,
        "clear" => clear,
    });
}

fn size(_: &mut Vm, this: Hash) -> i64 {
    this.len() as i64
}

fn is_empty(_: &mut Vm, this: Hash) -> bool {
    this.is_empty()
}

fn index(vm: &mut Vm, this: Hash, key: Value) -> Result<Value> {
    this.index(vm, &key)
}

#[inline]
fn fetch(
    vm: &mut Vm,
    this: Hash,
    key: Value,
    default: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    if default.is_some() && block.is_some() {
        vm.warn("block supersedes default value argument")?;
    }
    match (this.get(vm, &key)?, block, default) {
        (Some(value), ..) | (None, None, Some(value)) => Ok(value),
        (None, Some(block), _) => block.call1(vm, key),
        (None, None, None) => Err(missing_key(vm, &this, &key)),
    }
}

#[cold]
fn missing_key(vm: &mut Vm, this: &Hash, key: &Value) -> Unwind {
    const LONGEST: usize = 65;
    let shown = vm.inspect_text(key);
    let mut shown = match vm.rescue(shown, Core::Exception) {
        Ok(shown) => shown.unwrap_or_else(|_| key.default_to_s()),
        Err(unwind) => return unwind,
    };
    if shown.chars().count() > LONGEST {
        shown = shown
            .chars()
            .take(LONGEST - 3)
            .chain("...".chars())
            .collect();
    }
    vm.key_error(format!("key not found: {shown}"), key, this.value())
}

fn dig(vm: &mut Vm, this: Hash, key: Value, path: &[Value]) -> Result<Value> {
    let found = this.index(vm, &key)?;
    dig_into(vm, (this.value(), &key), found, path)
}

fn values_at(vm: &mut Vm, this: Hash, keys: &[Value]) -> Result<Array> {
    keys.iter().map(|key| this.index(vm, key)).collect()
}

fn fetch_values(vm: &mut Vm, this: Hash, keys: &[Value], block: Option<Block>) -> Result<Array> {
    keys.iter()
        .map(|key| fetch(vm, this.clone(), key.clone(), None, block))
        .collect()
}

fn has_key(vm: &mut Vm, this: Hash, key: Value) -> Result<bool> {
    this.contains(vm, &key)
}

fn entry_with_value(vm: &mut Vm, this: &Hash, wanted: &Value) -> Result<Option<(Value, Value)>> {
    for (key, value) in this.iter() {
        if vm.equal(&value, wanted)? {
            return Ok(Some((key, value)));
        }
    }
    Ok(None)
}

fn has_value(vm: &mut Vm, this: Hash, wanted: Value) -> Result<bool> {
    Ok(entry_with_value(vm, &this, &wanted)?.is_some())
}

fn key_of(vm: &mut Vm, this: Hash, wanted: Value) -> Result<Option<Value>> {
    Ok(entry_with_value(vm, &this, &wanted)?.map(|(key, _)| key))
}

fn rassoc(vm: &mut Vm, this: Hash, wanted: Value) -> Result<Option<Array>> {
    Ok(entry_with_value(vm, &this, &wanted)?.map(|(key, value)| Array::pair(key, value)))
}

/// Unlike a lookup, it also finds a key that is only `==`, as `1.0` is to `1`.
fn assoc(vm: &mut Vm, this: Hash, wanted: Value) -> Result<Option<Array>> {
    if let Some(value) = this.get(vm, &wanted)? {
        return Ok(Some(Array::pair(wanted, value)));
    }
    for (key, value) in this.iter() {
        if vm.equal(&wanted, &key)? {
            return Ok(Some(Array::pair(key, value)));
        }
    }
    Ok(None)
}

fn to_proc(_: &mut Vm, this: Hash) -> Proc {
    Proc::of_function(true, 1, this.into(), |vm, hash, args: Args| {
        match args.values {
            [key] => vm.convert_to_hash(hash)?.index(vm, key),
            others => Err(vm.arity_error(others.len(), 1, Some(1))),
        }
    })
}

fn store(vm: &mut Vm, this: Hash, key: Value, value: Value) -> Result<Value> {
    vm.check_frozen(&this)?;
    this.set(vm, key, value.clone())?;
    Ok(value)
}

fn delete(vm: &mut Vm, this: Hash, key: Value, block: Option<Block>) -> Result<Value> {
    vm.check_frozen(&this)?;
    match (this.delete(vm, &key)?, block) {
        (None, Some(block)) => block.call1(vm, key),
        (deleted, _) => Ok(deleted.into()),
    }
}

fn shift(vm: &mut Vm, this: Hash) -> Result<Option<Array>> {
    vm.check_frozen(&this)?;
    Ok(this.shift().map(|(key, value)| Array::pair(key, value)))
}

fn clear(vm: &mut Vm, this: Hash) -> Result<Hash> {
    vm.check_frozen(&this)?;
    this.clear();
    Ok(this)
}
