//! The same elements in another order or another nesting.

use rustc_hash::FxHashSet;

use crate::builtins::enumerable::take_from;
use crate::runtime::{Array, Block, Core, OrNil, Result, Value, Vm, methods, raise, refuse, sym};

pub fn install() {
    Core::Array.get().define(methods! {
        "reverse" => reverse,
        "reverse!" => reverse_in_place,
        "rotate" => rotate,
        "rotate!" => rotate_in_place,
        "flatten" => flatten,
        "flatten!" => flatten_in_place,
        "transpose" => transpose,
        "zip" => zip,
    });
}

fn reverse(vm: &mut Vm, this: Array) -> Array {
    let reversed = Array::from_slice(this.items(vm));
    reversed.reverse(vm);
    reversed
}

fn reverse_in_place(vm: &mut Vm, this: Array) -> Result<Array> {
    vm.check_frozen(&this)?;
    this.reverse(vm);
    Ok(this)
}

fn rotate(vm: &mut Vm, this: Array, count: Option<i64>) -> Array {
    let split = count
        .unwrap_or(1)
        .checked_rem_euclid(this.len() as i64)
        .unwrap_or(0);
    let (front, back) = this.items(vm).split_at(split as usize);
    Array::joined(back, front)
}

fn rotate_in_place(vm: &mut Vm, this: Array, count: Option<i64>) -> Result<Array> {
    vm.check_frozen(&this)?;
    let split = count
        .unwrap_or(1)
        .checked_rem_euclid(this.len() as i64)
        .unwrap_or(0) as usize;
    // Elements go round the shorter way, so that a turn by one takes constant time.
    if split <= this.len() / 2 {
        for _ in 0..split {
            let first = this.shift(vm);
            this.will_grow(vm);
            this.push(vm, first);
        }
    } else {
        for _ in split..this.len() {
            let last = this.pop(vm);
            this.unshift(vm, last.into());
        }
    }
    Ok(this)
}

/// The elements with `levels` of nesting undone (all, if negative), and whether there was any.
pub fn flattened(vm: &mut Vm, this: &Array, levels: i64) -> Result<(Array, bool)> {
    // A cycle leads this deep sooner or later, so shallower arrays need no record.
    const WATCHED_DEPTH: usize = 16;
    let is_unlimited = !(0..=Array::MAX_LENGTH as i64).contains(&levels);
    let (flat, mut was_nested) = (Array::with_capacity(this.len()), false);
    let (mut current, mut index) = (this.clone(), 0);
    let (mut outer, mut open) = (Vec::new(), FxHashSet::default());
    loop {
        let Some(element) = current.get(index) else {
            open.remove(&current.value().bits());
            let Some(resumed) = outer.pop() else {
                return Ok((flat, was_nested));
            };
            (current, index) = resumed;
            continue;
        };
        index += 1;
        let is_leaf = outer.len() as i64 == levels
            || element.is_immediate()
            || element.is_exactly(Core::String);
        let Some(inner) = (if is_leaf {
            None
        } else {
            vm.try_to_array(&element)?
        }) else {
            flat.push(vm, element);
            continue;
        };
        if is_unlimited && outer.len() >= WATCHED_DEPTH && !open.insert(inner.value().bits()) {
            raise!(vm, ArgumentError, "tried to flatten recursive array");
        }
        vm.poll()?;
        vm.check_array_size(flat.len().max(outer.len() * 2) + inner.len())?;
        outer.push((
            std::mem::replace(&mut current, inner),
            std::mem::take(&mut index),
        ));
        was_nested = true;
    }
}

fn flatten(vm: &mut Vm, this: Array, OrNil(levels): OrNil<i64>) -> Result<Array> {
    Ok(flattened(vm, &this, levels.unwrap_or(-1))?.0)
}

fn flatten_in_place(vm: &mut Vm, this: Array, OrNil(levels): OrNil<i64>) -> Result<Option<Array>> {
    vm.check_frozen(&this)?;
    let (flat, was_nested) = flattened(vm, &this, levels.unwrap_or(-1))?;
    if was_nested {
        vm.check_frozen(&this)?;
        this.replace(vm, flat.to_vec());
    }
    Ok(was_nested.then_some(this))
}

fn transpose(vm: &mut Vm, this: Array) -> Result<Array> {
    let mut columns: Option<Vec<Array>> = None;
    for row in this.iter() {
        let row = vm.convert_to_array(&row)?;
        if columns.is_none() {
            vm.check_array_size(row.len() * this.len())?;
        }
        let columns = columns.get_or_insert_with(|| {
            (0..row.len())
                .map(|_| Array::with_capacity(this.len()))
                .collect()
        });
        if row.len() != columns.len() {
            raise!(
                vm,
                IndexError,
                "element size differs ({} should be {})",
                row.len(),
                columns.len()
            );
        }
        columns
            .iter()
            .zip(row.iter())
            .for_each(|(column, cell)| column.push(vm, cell));
    }
    Ok(columns.into_iter().flatten().collect())
}

fn zip(vm: &mut Vm, this: Array, others: &[Value], block: Option<Block>) -> Result<Option<Array>> {
    let mut columns = vec![this.clone()];
    for other in others {
        columns.push(match vm.try_to_array(other)? {
            Some(array) => array,
            None if vm.responds_to(other, sym!("each"), false)? => {
                take_from(vm, other, this.len())?
            }
            None => refuse!(
                vm,
                other,
                "wrong argument type {} (must respond to :each)",
                other.class_name()
            ),
        });
    }
    let row = |at: usize| {
        columns
            .iter()
            .map(|column| column.get(at))
            .collect::<Array>()
    };
    let Some(block) = block else {
        return Ok(Some((0..this.len()).map(row).collect()));
    };
    let takes_cells = block.arity() > 1 && columns.len() == 2;
    for at in (0..).take_while(|&at| at < this.len()) {
        if takes_cells {
            block.call2(vm, this.get(at).into(), columns[1].get(at).into())?;
        } else {
            block.call1(vm, row(at).into())?;
        }
    }
    Ok(None)
}
