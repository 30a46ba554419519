//! The ends of a Range, and how much lies between them.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::iteration::{cannot_iterate, integers, to_a};
use super::{as_enumerable, small_bounds};
use crate::builtins::numeric::{Progression, is_numeric};
use crate::runtime::{
    Args, Array, Block, Core, Flow, Range, Result, Value, Vm, methods, raise, sym,
};

pub fn install() {
    Core::Range.get().define(methods! {
        "first" => first,
        "last" => last,
        "min" => min,
        "max" => max,
        "minmax" => minmax,
        "size" => size,
        "count" => count,
        #[hidden] "sum" => sum,
    });
}

/// The first number of a range of Integers of any size, and the one after its last, which is no smaller.
fn integer_bounds(range: &Range) -> Option<(BigInt, BigInt)> {
    let first = range.first().to_big()?;
    let end = (range.last().to_big()? + u8::from(!range.is_exclusive())).max(first.clone());
    Some((first, end))
}

fn check_count(vm: &mut Vm, count: i64) -> Result<()> {
    if count < 0 {
        raise!(vm, ArgumentError, "negative array size (or size too big)");
    }
    Ok(())
}

fn first(vm: &mut Vm, this: Range, count: Option<i64>) -> Result<Value> {
    if this.first().is_nil() {
        raise!(
            vm,
            RangeError,
            "cannot get the first element of beginless range"
        );
    }
    let Some(count) = count else {
        return Ok(this.first());
    };
    check_count(vm, count)?;
    if let Some((first, end)) =
        small_bounds(&this).filter(|_| this.value().has_builtin(sym!("each")))
    {
        return integers(vm, first, end.min(first.saturating_add(count)));
    }
    let each = (this.value(), sym!("each"), Args::default());
    let (_, taken) = vm.iterate(each, None, Array::new(), move |vm, _, taken, element| {
        if count > 0 {
            taken.push(vm, element.packed());
        }
        Ok(Flow::stop_if(taken.len() >= count as usize))
    })?;
    Ok(taken.into())
}

fn last(vm: &mut Vm, this: Range, count: Option<i64>) -> Result<Value> {
    if this.last().is_nil() {
        raise!(
            vm,
            RangeError,
            "cannot get the last element of endless range"
        );
    }
    let Some(count) = count else {
        return Ok(this.last());
    };
    if count < 0 {
        raise!(vm, ArgumentError, "negative array size");
    }
    if let Some((first, end)) =
        integer_bounds(&this).filter(|_| this.value().has_builtin(sym!("each")))
    {
        let count = i64::try_from(&end - first).map_or(count, |size| size.min(count));
        vm.check_array_size(count as usize)?;
        return Ok((-count..0)
            .map(|back| &end + back)
            .collect::<Array>()
            .into());
    }
    let all = to_a(vm, this)?;
    vm.send(&all, sym!("last"), &[count.into()])
}

fn min(vm: &mut Vm, this: Range, count: Option<Value>, block: Option<Block>) -> Result<Value> {
    let (start, end) = (this.first(), this.last());
    if start.is_nil() {
        raise!(vm, RangeError, "cannot get the minimum of beginless range");
    }
    if block.is_some() {
        if end.is_nil() {
            raise!(
                vm,
                RangeError,
                "cannot get the minimum of endless range with custom comparison method"
            );
        }
        return as_enumerable(
            vm,
            &this,
            sym!("min"),
            Args::new(count.as_slice()).with_block(block),
        );
    }
    if let Some(count) = count {
        let count = vm.convert_to_i64(&count)?;
        return first(vm, this, Some(count));
    }
    let is_empty = !end.is_nil() && is_backwards(vm.compare(&start, &end)?, &this);
    Ok(if is_empty { Value::NIL } else { start })
}

fn is_backwards(order: Ordering, range: &Range) -> bool {
    order.is_gt() || order.is_eq() && range.is_exclusive()
}

fn max(vm: &mut Vm, this: Range, count: Option<Value>, block: Option<Block>) -> Result<Value> {
    let (start, end) = (this.first(), this.last());
    if end.is_nil() {
        raise!(vm, RangeError, "cannot get the maximum of endless range");
    }
    if block.is_some() || count.is_some() || this.is_exclusive() && !is_numeric(&end) {
        if start.is_nil() {
            raise!(
                vm,
                RangeError,
                "cannot get the maximum of beginless range with custom comparison method"
            );
        }
        return as_enumerable(
            vm,
            &this,
            sym!("max"),
            Args::new(count.as_slice()).with_block(block),
        );
    }
    let order = if start.is_nil() {
        Ordering::Less
    } else {
        vm.compare(&start, &end)?
    };
    if order.is_le() && this.is_exclusive() && !end.is_integer() {
        raise!(vm, TypeError, "cannot exclude non Integer end value");
    }
    if is_backwards(order, &this) {
        Ok(Value::NIL)
    } else if !this.is_exclusive() {
        Ok(end)
    } else if start.is_integer() {
        vm.send(&end, sym!("-"), &[Value::int(1)])
    } else {
        raise!(
            vm,
            TypeError,
            "cannot exclude end value with non Integer begin value"
        )
    }
}

fn minmax(vm: &mut Vm, this: Range, block: Option<Block>) -> Result<Value> {
    if block.is_some() {
        return as_enumerable(vm, &this, sym!("minmax"), Args::default().with_block(block));
    }
    Ok(Array::pair(
        vm.send(this.value(), sym!("min"), &[])?,
        vm.send(this.value(), sym!("max"), &[])?,
    )
    .into())
}

pub fn size(vm: &mut Vm, this: Range) -> Result<Value> {
    if let Some((first, end)) = small_bounds(&this) {
        return Ok((i128::from(end) - i128::from(first)).max(0).into());
    }
    let (first, last) = (this.first(), this.last());
    if first.is_integer() && (last.is_nil() || is_numeric(&last)) {
        Progression {
            first,
            last,
            step: Value::int(1),
            exclusive: this.is_exclusive(),
        }
        .size(vm)
    } else if vm.responds_to(&first, sym!("succ"), false)? {
        Ok(Value::NIL)
    } else {
        Err(cannot_iterate(vm, &first))
    }
}

fn count(vm: &mut Vm, this: Range, args: Args) -> Result<Value> {
    if args.values.is_empty() && args.block.is_none() {
        if this.first().is_nil() || this.last().is_nil() {
            return Ok(f64::INFINITY.into());
        } else if this.first().is_integer() && this.last().is_integer() {
            return size(vm, this);
        }
    }
    as_enumerable(vm, &this, sym!("count"), args)
}

fn sum(vm: &mut Vm, this: Range, initial: Option<Value>, block: Option<Block>) -> Result<Value> {
    if let (None, None, Some(first), Some(last)) =
        (&initial, block, this.first().as_int(), this.last().as_int())
    {
        let end = (last + i64::from(!this.is_exclusive())).max(first);
        return Ok(((i128::from(end) - i128::from(first))
            * (i128::from(end) + i128::from(first) - 1)
            / 2)
        .into());
    }
    let start = initial.as_ref().map_or(Some(BigInt::ZERO), Value::to_big);
    match (block, start, integer_bounds(&this)) {
        (None, Some(start), Some((first, end))) => {
            Ok((start + (&end - &first) * (end + first - 1_u8) / 2_u8).into())
        }
        _ => as_enumerable(
            vm,
            &this,
            sym!("sum"),
            Args::new(initial.as_slice()).with_block(block),
        ),
    }
}
