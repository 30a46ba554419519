//! Merging Hashes, mapping their keys and values, and converting them.

use super::create::duplicate;
use crate::builtins::array::flattened;
use crate::builtins::enumerable::pair_of;
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Array, Block, Core, Hash, Result, Value, Vm, methods};

pub fn install() {
    Core::Hash.get().define(methods! {
        "keys" => keys,
        "values" => values,
        "to_a" => to_a,
        "flatten" => flatten,
        "to_h" => to_h,
        "to_hash" => itself,
        "deconstruct_keys" => deconstruct_keys,
        "invert" => invert,
        "merge" => merge,
        "merge!" | "update" => update,
        "transform_values" => transform_values,
        "transform_values!" => transform_values_in_place,
        "transform_keys" => transform_keys,
        "transform_keys!" => transform_keys_in_place,
    });
}

fn keys(vm: &mut Vm, this: Hash) -> Array {
    this.list(vm, |key, _| key.clone())
}

fn values(vm: &mut Vm, this: Hash) -> Array {
    this.list(vm, |_, value| value.clone())
}

fn to_a(vm: &mut Vm, this: Hash) -> Array {
    this.list(vm, |key, value| Array::pair(key, value).into())
}

fn flatten(vm: &mut Vm, this: Hash, levels: Option<i64>) -> Result<Array> {
    let pairs = to_a(vm, this);
    Ok(flattened(vm, &pairs, levels.unwrap_or(1))?.0)
}

fn to_h(vm: &mut Vm, this: Hash, block: Option<Block>) -> Result<Hash> {
    let Some(block) = block else {
        let is_plain = this.value().class().same(Core::Hash.get());
        return Ok(if is_plain {
            this
        } else {
            duplicate(&this, Core::Hash.get())
        });
    };
    let mapped = Hash::with_capacity(this.len());
    for (key, value) in this.iter() {
        let answer = block.call2(vm, key, value)?;
        let (key, value) = pair_of(vm, &answer, None)?;
        mapped.set(vm, key, value)?;
    }
    Ok(mapped)
}

fn itself(_: &mut Vm, this: Hash) -> Hash {
    this
}

fn deconstruct_keys(_: &mut Vm, this: Hash, _keys: Value) -> Hash {
    this
}

fn invert(vm: &mut Vm, this: Hash) -> Result<Hash> {
    let inverse = Hash::with_capacity(this.len());
    this.iter()
        .try_for_each(|(key, value)| inverse.set(vm, value, key))?;
    Ok(inverse)
}

fn merge(vm: &mut Vm, this: Hash, others: &[Value], block: Option<Block>) -> Result<Hash> {
    update(vm, duplicate(&this, &this.value().class()), others, block)
}

fn update(vm: &mut Vm, this: Hash, others: &[Value], block: Option<Block>) -> Result<Hash> {
    vm.check_frozen(&this)?;
    for other in others {
        for (key, mut value) in vm.convert_to_hash(other)?.iter() {
            if let Some(block) = block
                && let Some(old) = this.get(vm, &key)?
            {
                value = block.call(vm, &[key.clone(), old, value])?;
                vm.check_frozen(&this)?;
            }
            this.set(vm, key, value)?;
        }
    }
    Ok(this)
}

fn transform_values(vm: &mut Vm, this: Hash, block: Option<Block>) -> Result<Value> {
    transform_values_in_place(vm, this.copy(), block)
}

fn transform_values_in_place(vm: &mut Vm, this: Hash, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    vm.check_frozen(&this)?;
    let mut entries = this.iter();
    while let Some((_, value)) = entries.next() {
        let answer = block.call1(vm, value)?;
        vm.check_frozen(&this)?;
        entries.set_current(answer);
    }
    Ok(this.to_value())
}

/// What the table, or else the block, makes of a key.
fn renamed(vm: &mut Vm, key: &Value, table: Option<&Hash>, block: Option<Block>) -> Result<Value> {
    match (table.map_or(Ok(None), |table| table.get(vm, key))?, block) {
        (Some(new), _) => Ok(new),
        (None, Some(block)) => block.call1(vm, key.clone()),
        (None, None) => Ok(key.clone()),
    }
}

fn transform_keys(
    vm: &mut Vm,
    this: Hash,
    table: Option<Hash>,
    block: Option<Block>,
) -> Result<Value> {
    if table.is_none() && block.is_none() {
        return enumerator(vm, Size::OfReceiver);
    }
    let mapped = Hash::with_capacity(this.len());
    for (key, value) in this.iter() {
        let key = renamed(vm, &key, table.as_ref(), block)?;
        mapped.set(vm, key, value)?;
    }
    Ok(mapped.into())
}

fn transform_keys_in_place(
    vm: &mut Vm,
    this: Hash,
    table: Option<Hash>,
    block: Option<Block>,
) -> Result<Value> {
    if table.is_none() && block.is_none() {
        return enumerator(vm, Size::OfReceiver);
    }
    vm.check_frozen(&this)?;
    let new_keys = this.empty_like();
    for (old, value) in this.copy().iter() {
        let new = renamed(vm, &old, table.as_ref(), block)?;
        vm.check_frozen(&this)?;
        if !new_keys.contains(vm, &old)? {
            this.delete(vm, &old)?;
        }
        this.set(vm, new.clone(), value)?;
        new_keys.add_member(vm, new)?;
    }
    Ok(this.into())
}
