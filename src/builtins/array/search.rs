//! Finding elements by their value.

use std::cmp::Ordering;

use super::iterate::backwards;
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Array, Block, Core, Result, Value, Vm, methods, raise};

pub fn install() {
    Core::Array.get().define(methods! {
        "include?" => includes,
        "rindex" => rindex,
        "assoc" => row_with::<0>,
        "rassoc" => row_with::<1>,
        "bsearch" => bsearch,
        "bsearch_index" => bsearch_index,
    });
}

fn includes(vm: &mut Vm, this: Array, wanted: Value) -> Result<bool> {
    let mut start = 0;
    while let Some(rest) = this.items(vm).get(start..)
        && let Some(skipped) = rest
            .iter()
            .position(|element| vm.equal_at_once(element, &wanted) != Some(false))
    {
        let candidate = rest[skipped].clone();
        if vm.equal(&candidate, &wanted)? {
            return Ok(true);
        }
        start += skipped + 1;
    }
    Ok(false)
}

fn rindex(vm: &mut Vm, this: Array, wanted: Option<Value>, block: Option<Block>) -> Result<Value> {
    match (&wanted, block) {
        (None, None) => return enumerator(vm, Size::Unknown),
        (Some(_), Some(_)) => vm.warn("given block not used")?,
        _ => {}
    }
    for (index, element) in backwards(&this) {
        let matches = match (&wanted, block) {
            (Some(wanted), _) => vm.equal(&element, wanted)?,
            (None, Some(block)) => block.call1(vm, element)?.is_truthy(),
            (None, None) => false,
        };
        if matches {
            return Ok(index.into());
        }
    }
    Ok(Value::NIL)
}

/// The first element that is an Array with `wanted` in the given column.
fn row_with<const COLUMN: usize>(vm: &mut Vm, this: Array, wanted: Value) -> Result<Option<Array>> {
    for element in this.iter() {
        if let Some(row) = vm.try_to_array(&element)?
            && let Some(cell) = row.get(COLUMN)
            && vm.equal(&cell, &wanted)?
        {
            return Ok(Some(row));
        }
    }
    Ok(None)
}

fn bisect(vm: &mut Vm, this: &Array, block: Block) -> Result<Option<usize>> {
    let (mut low, mut high, mut satisfied) = (0, this.len(), None);
    while low < high {
        let middle = low.midpoint(high);
        let answer = block.call1(vm, this.get(middle).into())?;
        let direction = if answer.same(&Value::TRUE) {
            satisfied = Some(middle);
            Ordering::Less
        } else if !answer.is_truthy() {
            Ordering::Greater
        } else if answer.as_int().is_some() || answer.is_a(Core::Numeric.get()) {
            vm.compare(&answer, &Value::int(0))?
        } else {
            let class = answer.class_name();
            raise!(
                vm,
                TypeError,
                "wrong argument type {class} (must be numeric, true, false or nil)"
            );
        };
        match direction {
            Ordering::Less => high = middle,
            Ordering::Equal => return Ok(Some(middle)),
            Ordering::Greater => low = middle + 1,
        }
    }
    Ok(satisfied)
}

fn bsearch(vm: &mut Vm, this: Array, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    Ok(bisect(vm, &this, block)?
        .and_then(|index| this.get(index))
        .into())
}

fn bsearch_index(vm: &mut Vm, this: Array, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    Ok(bisect(vm, &this, block)?.into())
}
