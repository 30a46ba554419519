//! The methods that deal the elements into groups.

use super::source::{Collection, Source, gather};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Array, Block, Core, Hash, Result, Value, Vm, methods, sym};

pub fn install() {
    Core::Enumerable.get().define(methods! {
        "partition" => partition,
        "group_by" => group_by,
        "tally" => tally,
    });
}

fn partition(vm: &mut Vm, this: Collection, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let sides = (Array::new(), Array::new());
    let (chosen, others) =
        this.yield_each(vm, block, sides, |vm, block, (chosen, others), item| {
            let side = if item.offer(vm, block)?.is_truthy() {
                chosen
            } else {
                others
            };
            gather(vm, side, item.value())
        })?;
    Ok(Array::pair(chosen, others).into())
}

fn group_by(vm: &mut Vm, this: Collection, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let groups = this.yield_each(vm, block, Hash::new(), |vm, block, groups, item| {
        let key = item.offer(vm, block)?;
        let element = item.value();
        let group = groups.get_or_set(vm, key, || Array::from_iter([&element]).into())?;
        match group.as_ref().and_then(Value::as_array) {
            Some(group) => gather(vm, group, element),
            None => Ok(()),
        }
    })?;
    Ok(groups.into())
}

fn tally(vm: &mut Vm, this: Collection, counts: Option<Hash>) -> Result<Hash> {
    let counts = counts.unwrap_or_default();
    vm.check_frozen(&counts)?;
    this.walk(vm, None, counts, |vm, _, counts, item| {
        let element = item.value();
        match counts.increment(vm, &element)? {
            None => Ok(()),
            Some(large) if large.is_integer() => {
                let count = vm.send(&large, sym!("+"), &[Value::int(1)])?;
                counts.set(vm, element, count)
            }
            Some(other) => Err(vm.wrong_type(&other, "Integer")),
        }
    })
}
