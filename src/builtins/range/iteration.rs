//! Going through a Range: forwards, backwards and by steps.

use std::cell::Cell;
use std::cmp::Ordering;
use std::slice::from_ref;

use super::{as_enumerable, extent, order, small_bounds};
use crate::builtins::enumerator::{Size, enumerator};
use crate::builtins::numeric::{Progression, count_down, count_up, is_numeric};
use crate::runtime::{
    Args, Array, Block, Core, Fault, FromValue, Range, Result, Unwind, Value, Vm, methods, raise,
    sym, yielding,
};

pub fn install() {
    Core::Range.get().define(methods! {
        "each" => each,
        "reverse_each" => reverse_each,
        "step" => step,
        "%" => |vm: &mut Vm, this: Range, by: Value, block: Option<Block>| step(vm, this, Some(by), block),
        "to_a" | "entries" => to_a,
    });
}

#[cold]
pub fn cannot_iterate(vm: &mut Vm, start: &Value) -> Unwind {
    vm.error(
        Core::TypeError,
        format!("can't iterate from {}", start.class_name()),
    )
    .blaming(vm, Fault::Refused(start.clone()))
}

fn progression(range: &Range, step: Value) -> Progression {
    Progression {
        first: range.first(),
        last: range.last(),
        step,
        exclusive: range.is_exclusive(),
    }
}

fn each(vm: &mut Vm, this: Range, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    match small_bounds(&this) {
        Some((first, end)) => count_up(vm, first, end, block)?,
        None => each_element(vm, &this, block)?,
    }
    Ok(this.into())
}

fn each_element(vm: &mut Vm, range: &Range, block: Block) -> Result<()> {
    let (first, last) = (range.first(), range.last());
    if first.is_integer() && (last.is_nil() || last.is_integer()) {
        return progression(range, Value::int(1)).each_by_sending(vm, true, block);
    }
    if let (Some(first), Some(last)) = (first.as_sym(), last.as_sym()) {
        let values = [last.to_str().into(), range.is_exclusive().into()];
        let intern = yielding(|vm, block, (), name| {
            let symbol = vm.convert_to_sym(&name.packed())?;
            block.call1(vm, symbol.into())
        });
        return vm.with_block(Some(block), (), intern, |vm, closure, ()| {
            let args = Args::new(&values).with_block(closure);
            vm.call(first.to_str().value(), sym!("upto"), args)
                .map(drop)
        });
    }
    if !last.is_nil()
        && let Some(text) = vm.try_to_str(&first)?
    {
        let values = [last, range.is_exclusive().into()];
        return vm
            .call(
                text.value(),
                sym!("upto"),
                Args::new(&values).with_block(block),
            )
            .map(drop);
    }
    if !vm.responds_to(&first, sym!("succ"), false)? {
        return Err(cannot_iterate(vm, &first));
    }
    each_towards(vm, range, Ordering::Less, block, |vm, value| {
        vm.send(value, sym!("succ"), &[])
    })
}

/// Yields values for as long as they are on `side` of the end.
fn each_towards(
    vm: &mut Vm,
    range: &Range,
    side: Ordering,
    block: Block,
    next: impl Fn(&mut Vm, &Value) -> Result<Value>,
) -> Result<()> {
    let (mut value, last) = (range.first(), range.last());
    loop {
        match if last.is_nil() {
            Some(side)
        } else {
            order(vm, &value, &last)?
        } {
            Some(place) if place == side => block.call1(vm, value.clone())?,
            Some(Ordering::Equal) if !range.is_exclusive() => {
                return block.call1(vm, value).map(drop);
            }
            _ => return Ok(()),
        };
        value = next(vm, &value)?;
    }
}

fn reverse_size(vm: &mut Vm, this: &Value, _: &[Value]) -> Result<Value> {
    let range: Range = FromValue::from_value(vm, this)?;
    let (first, last) = (range.first(), range.last());
    if first.is_nil() && last.is_integer() {
        Ok(f64::INFINITY.into())
    } else if last.is_nil() || first.is_nil() || first.is_integer() != is_numeric(&last) {
        Err(cannot_iterate(vm, &last))
    } else {
        extent::size(vm, range)
    }
}

fn reverse_each(vm: &mut Vm, this: Range, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::With(reverse_size));
    };
    let (first, last) = (this.first(), this.last());
    if let Some((first, end)) = small_bounds(&this) {
        count_down(vm, end - 1, first, block)?;
    } else if last.is_nil() {
        return Err(cannot_iterate(vm, &last));
    } else if let Some(end) = last
        .to_big()
        .filter(|_| first.is_nil() || first.is_integer())
    {
        let top = Value::from(end - u8::from(this.is_exclusive()));
        Progression::inclusive(&top, &first, -1).each_by_sending(vm, false, block)?;
    } else {
        return as_enumerable(
            vm,
            &this,
            sym!("reverse_each"),
            Args::default().with_block(block),
        );
    }
    Ok(this.into())
}

fn step(vm: &mut Vm, this: Range, step: Option<Value>, block: Option<Block>) -> Result<Value> {
    let (first, last) = (this.first(), this.last());
    let is_text = first.as_str().is_some() || first.is_symbol();
    let has_numbers = is_numeric(if first.is_nil() { &last } else { &first });
    let Some(step) = step.or((is_text || has_numbers).then(|| Value::int(1))) else {
        raise!(vm, ArgumentError, "step is required for non-numeric ranges");
    };
    let is_arithmetic = has_numbers && is_numeric(&step);
    if is_arithmetic && !first.is_nil() && vm.equal(&step, &Value::int(0))? {
        raise!(vm, ArgumentError, "step can't be 0");
    }
    let is_arithmetic = is_arithmetic && (last.is_nil() || is_numeric(&last));
    match (block, step.as_int()) {
        (None, _) if is_arithmetic => return progression(&this, step).into_sequence(vm),
        (None, _) if first.is_nil() => raise!(
            vm,
            ArgumentError,
            "#step for non-numeric beginless ranges is meaningless"
        ),
        (None, _) => return enumerator(vm, Size::Unknown),
        _ if first.is_nil() => raise!(
            vm,
            ArgumentError,
            "#step iteration for beginless ranges is meaningless"
        ),
        (Some(block), _) if is_arithmetic => progression(&this, step).each(vm, block)?,
        (Some(block), Some(gap)) if is_text => each_nth(vm, &this, gap, block)?,
        (Some(block), _) => each_sum(vm, &this, &step, block)?,
    }
    Ok(this.into())
}

fn each_nth(vm: &mut Vm, range: &Range, gap: i64, block: Block) -> Result<()> {
    let sift = yielding(move |vm, block, wait: &Cell<i64>, element| {
        wait.set(wait.get() - 1);
        if wait.get() != 0 {
            return vm.poll().map(|()| Value::NIL);
        }
        wait.set(gap);
        block.call1(vm, element.packed())
    });
    vm.with_block(Some(block), Cell::new(1), sift, |vm, sieve, _| {
        each_element(vm, range, sieve)
    })
}

/// Steps by `+`. A step that leads away from the end yields nothing.
fn each_sum(vm: &mut Vm, range: &Range, step: &Value, block: Block) -> Result<()> {
    let add = |vm: &mut Vm, value: &Value| vm.send(value, sym!("+"), from_ref(step));
    let (first, last) = (range.first(), range.last());
    if last.is_nil() {
        return each_towards(vm, range, Ordering::Less, block, add);
    }
    match order(vm, &first, &last)? {
        Some(Ordering::Equal) if !range.is_exclusive() => block.call1(vm, first).map(drop),
        Some(Ordering::Equal) | None => Ok(()),
        Some(side) => {
            let second = add(vm, &first)?;
            if order(vm, &first, &second)? == Some(side) {
                each_towards(vm, range, side, block, add)
            } else {
                Ok(())
            }
        }
    }
}

pub fn to_a(vm: &mut Vm, this: Range) -> Result<Value> {
    if this.last().is_nil() {
        raise!(vm, RangeError, "cannot convert endless range to an array");
    }
    match small_bounds(&this).filter(|_| this.value().has_builtin(sym!("each"))) {
        Some((first, end)) => integers(vm, first, end),
        None => as_enumerable(vm, &this, sym!("to_a"), Args::default()),
    }
}

/// The Array of `first...end`.
pub fn integers(vm: &mut Vm, first: i64, end: i64) -> Result<Value> {
    vm.check_array_size(end.saturating_sub(first).max(0) as usize)?;
    Ok((first..end).collect::<Array>().into())
}
