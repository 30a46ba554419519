//! Running a block over the elements. The block may change the array, so its length is read at every step.

use crate::builtins::enumerable::{cycle_size, sorted, sorted_by};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Array, Block, Core, Result, Value, Vm, methods};

pub fn install() {
    Core::Array.get().define(methods! {
        "each" => each,
        "each_index" => each_index,
        "reverse_each" => reverse_each,
        "cycle" => cycle,
        "map" | "collect" => map,
        "map!" | "collect!" => map_in_place,
        "select!" | "filter!" => filter_or_nil::<true>,
        "reject!" => filter_or_nil::<false>,
        "keep_if" => filter_in_place::<true>,
        "delete_if" => filter_in_place::<false>,
        "compact!" => compact_in_place,
        "delete" => delete,
        "sort!" => sort_in_place,
        "sort_by!" => sort_by_in_place,
    });
}

fn each(vm: &mut Vm, this: &Array, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let mut index = 0;
    while let Some(element) = this.get(index) {
        block.yield_values(vm, [element])?;
        index += 1;
    }
    Ok(this.to_value())
}

fn each_index(vm: &mut Vm, this: &Array, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    for index in (0..).take_while(|&index| index < this.len()) {
        block.yield_values(vm, [Value::int(index as i64)])?;
    }
    Ok(this.to_value())
}

/// The elements with their positions, from the last to the first.
pub fn backwards(this: &Array) -> impl Iterator<Item = (usize, Value)> {
    let mut index = this.len();
    std::iter::from_fn(move || {
        index = index.min(this.len()).checked_sub(1)?;
        Some((index, this.get(index)?))
    })
}

fn reverse_each(vm: &mut Vm, this: &Array, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    for (_, element) in backwards(this) {
        block.call1(vm, element)?;
    }
    Ok(this.to_value())
}

fn cycle(vm: &mut Vm, this: &Array, rounds: Option<Value>, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::With(cycle_size));
    };
    let rounds = rounds
        .and_then(Value::non_nil)
        .map_or(Ok(i64::MAX), |rounds| vm.convert_to_i64(&rounds))?;
    for _ in (0..rounds).take_while(|_| !this.is_empty()) {
        vm.poll()?;
        this.iter()
            .try_for_each(|element| block.call1(vm, element).map(drop))?;
    }
    Ok(Value::NIL)
}

fn map(vm: &mut Vm, this: &Array, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let mapped = Array::with_capacity(this.len());
    while let Some(element) = this.get(mapped.len()) {
        let answer = block.call1(vm, element)?;
        mapped.push(vm, answer);
    }
    Ok(mapped.into())
}

fn map_in_place(vm: &mut Vm, this: Array, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    vm.check_frozen(&this)?;
    for (index, element) in this.iter().enumerate() {
        let answer = block.call1(vm, element)?;
        vm.check_frozen(&this)?;
        this.set(vm, index, answer);
    }
    Ok(this.into())
}

/// Drops what `keeps` refuses, and says whether there was any. An error leaves the elements not yet judged.
fn retain(
    vm: &mut Vm,
    this: &Array,
    mut keeps: impl FnMut(&mut Vm, &Value) -> Result<bool>,
) -> Result<bool> {
    let (mut judged, mut kept) = (0, 0);
    let outcome = this.iter().try_for_each(|element| {
        let stays = keeps(vm, &element)?;
        if !stays || kept < judged {
            vm.check_frozen(this)?;
        }
        if stays && kept < judged {
            this.set(vm, kept, element);
        }
        (judged, kept) = (judged + 1, kept + usize::from(stays));
        Ok(())
    });
    if !this.is_frozen() {
        this.splice(vm, kept..judged, &[]);
    }
    outcome.map(|()| kept < judged)
}

fn filter_or_nil<const KEEP: bool>(
    vm: &mut Vm,
    this: Array,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    vm.check_frozen(&this)?;
    let changed = retain(vm, &this, |vm, element| {
        Ok(block.call1(vm, element.clone())?.is_truthy() == KEEP)
    })?;
    Ok(changed.then_some(this).into())
}

fn filter_in_place<const KEEP: bool>(
    vm: &mut Vm,
    this: Array,
    block: Option<Block>,
) -> Result<Value> {
    Ok(filter_or_nil::<KEEP>(vm, this.clone(), block)?
        .non_nil()
        .unwrap_or(this.into()))
}

fn compact_in_place(vm: &mut Vm, this: Array) -> Result<Option<Array>> {
    vm.check_frozen(&this)?;
    Ok(retain(vm, &this, |_, element| Ok(!element.is_nil()))?.then_some(this))
}

fn delete(vm: &mut Vm, this: Array, unwanted: Value, block: Option<Block>) -> Result<Value> {
    let mut deleted = None;
    retain(vm, &this, |vm, element| {
        let matches = vm.equal(element, &unwanted)?;
        if matches {
            deleted = Some(element.clone());
        }
        Ok(!matches)
    })?;
    match (deleted, block) {
        (None, Some(block)) => block.call1(vm, unwanted),
        (deleted, _) => Ok(deleted.into()),
    }
}

fn sort_in_place(vm: &mut Vm, this: Array, block: Option<Block>) -> Result<Array> {
    vm.check_frozen(&this)?;
    let elements = sorted(vm, this.to_vec(), block)?;
    vm.check_frozen(&this)?;
    this.replace(vm, elements);
    Ok(this)
}

fn sort_by_in_place(vm: &mut Vm, this: Array, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    vm.check_frozen(&this)?;
    if this.len() > 1 {
        let elements = sorted_by(vm, &this, block)?;
        vm.check_frozen(&this)?;
        this.replace(vm, elements);
    }
    Ok(this.into())
}
