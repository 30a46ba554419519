//! Running a block over the entries, and keeping some of them.

use super::create::duplicate;
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Block, Core, Hash, Result, Value, Vm, methods};

pub fn install() {
    Core::Hash.get().define(methods! {
        "each" | "each_pair" => each,
        "each_key" => each_key,
        "each_value" => each_value,
        "select" | "filter" => filter::<true>,
        "reject" => filter::<false>,
        "select!" | "filter!" => filter_or_nil::<true>,
        "reject!" => filter_or_nil::<false>,
        "keep_if" => filter_in_place::<true>,
        "delete_if" => filter_in_place::<false>,
        "compact" => compact,
        "compact!" => compact_in_place,
        "slice" => slice,
        "except" => except,
    });
}

fn each(vm: &mut Vm, this: &Hash, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    for (key, value) in this.iter() {
        block.call_pair(vm, key, value)?;
    }
    Ok(this.to_value())
}

fn each_key(vm: &mut Vm, this: &Hash, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    for (key, _) in this.iter() {
        block.call1(vm, key)?;
    }
    Ok(this.to_value())
}

fn each_value(vm: &mut Vm, this: &Hash, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    for (_, value) in this.iter() {
        block.call1(vm, value)?;
    }
    Ok(this.to_value())
}

/// Deletes the entries that `keeps` refuses, and gives the receiver if there were any.
fn retain(
    vm: &mut Vm,
    this: Hash,
    keeps: impl Fn(&mut Vm, Value, Value) -> Result<bool>,
) -> Result<Value> {
    vm.check_frozen(&this)?;
    let (before, mut entries) = (this.len(), this.iter());
    while let Some((key, value)) = entries.next() {
        if !keeps(vm, key, value)? {
            vm.check_frozen(&this)?;
            entries.delete_current();
        }
    }
    Ok((this.len() != before).then(|| this.clone()).into())
}

fn filter<const KEEP: bool>(vm: &mut Vm, this: Hash, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    // The block is free to change the receiver, so the walk is over a copy.
    let (source, kept) = (this.copy(), this.empty_like());
    let mut entries = source.iter();
    while let Some((key, value)) = entries.next() {
        if block.call2(vm, key, value)?.is_truthy() == KEEP {
            entries.copy_current(&kept);
        }
    }
    Ok(kept.into())
}

fn filter_or_nil<const KEEP: bool>(vm: &mut Vm, this: Hash, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    retain(vm, this, |vm, key, value| {
        Ok(block.call2(vm, key, value)?.is_truthy() == KEEP)
    })
}

fn filter_in_place<const KEEP: bool>(
    vm: &mut Vm,
    this: Hash,
    block: Option<Block>,
) -> Result<Value> {
    Ok(filter_or_nil::<KEEP>(vm, this.clone(), block)?
        .non_nil()
        .unwrap_or(this.into()))
}

fn compact(vm: &mut Vm, this: Hash) -> Result<Hash> {
    let copy = duplicate(&this, &this.value().class());
    compact_in_place(vm, copy.clone()).map(|_| copy)
}

fn compact_in_place(vm: &mut Vm, this: Hash) -> Result<Value> {
    retain(vm, this, |_, _, value| Ok(!value.is_nil()))
}

fn slice(vm: &mut Vm, this: Hash, keys: &[Value]) -> Result<Hash> {
    let chosen = this.empty_like();
    for key in keys {
        if let Some(value) = this.get(vm, key)? {
            chosen.set(vm, key.clone(), value)?;
        }
    }
    Ok(chosen)
}

fn except(vm: &mut Vm, this: Hash, keys: &[Value]) -> Result<Hash> {
    let rest = this.copy();
    for key in keys {
        rest.delete(vm, key)?;
    }
    Ok(rest)
}
