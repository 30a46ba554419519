//! The variations on `each`.

use std::cell::Cell;

use super::source::{Collection, Item, Source, gather, with_its_block};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{
    Args, Array, Block, Core, Flow, Memo, Result, Value, Vm, methods, raise, sym,
};

pub fn install() {
    Core::Enumerable.get().define(methods! {
        "each_with_index" => each_with_index,
        "each_with_object" => each_with_object,
        "each_entry" => each_entry,
        "reverse_each" => reverse_each,
        "each_slice" => each_slice,
        "each_cons" => each_cons,
        "cycle" => cycle,
    });
}

fn each_with_index(vm: &mut Vm, this: Collection, args: Args) -> Result<Value> {
    if args.block.is_none() {
        return enumerator(vm, Size::OfReceiver);
    }
    this.yield_and_return(vm, args, Cell::new(0), |vm, block, next, item| {
        let index = next.replace(next.get() + 1);
        block
            .call2(vm, item.value(), Value::int(index))
            .map(Flow::NextWith)
    })
}

fn each_with_object(
    vm: &mut Vm,
    this: Collection,
    memo: Value,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    this.yield_each(vm, block, memo, |vm, block, memo, item| {
        block
            .call2(vm, item.value(), memo.clone())
            .map(Flow::NextWith)
    })
}

fn each_entry(vm: &mut Vm, this: Collection, args: Args) -> Result<Value> {
    if args.block.is_none() {
        return enumerator(vm, Size::OfReceiver);
    }
    this.yield_and_return(vm, args, (), |vm, block, (), item| match item {
        Item::One(value) => block.call1(vm, value).map(drop),
        other => other.offer(vm, block).map(drop),
    })
}

fn reverse_each(vm: &mut Vm, this: Collection, args: Args) -> Result<Value> {
    let Some(block) = args.block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let args = args.with_block(None);
    let elements = this.walk_with(vm, args, Array::new(), |vm, _, elements, item| {
        gather(vm, elements, item.value())
    })?;
    while let Some(element) = elements.pop(vm) {
        block.call1(vm, element)?;
    }
    Ok(this.0)
}

/// What the receiver's `size` gives, unless it has none or does not know.
fn known_size(vm: &mut Vm, this: &Value) -> Result<Option<Value>> {
    Ok(vm
        .try_send(this, sym!("size"), &[])?
        .and_then(Value::non_nil))
}

fn group_length(vm: &mut Vm, length: i64, complaint: &str) -> Result<usize> {
    if length <= 0 {
        raise!(vm, ArgumentError, "{complaint}");
    }
    Ok(length as usize)
}

fn slice_count(vm: &mut Vm, this: &Value, values: &[Value]) -> Result<Value> {
    let (Some(size), [length]) = (known_size(vm, this)?, values) else {
        return Ok(Value::NIL);
    };
    if size.as_float().is_some_and(f64::is_infinite) {
        return Ok(size);
    }
    let length = vm.convert_to_i64(length)?;
    let padded = vm.send(&size, sym!("+"), &[Value::int(length.saturating_sub(1))])?;
    vm.send(&padded, sym!("div"), &[Value::int(length)])
}

fn each_slice(vm: &mut Vm, this: Collection, length: i64, block: Option<Block>) -> Result<Value> {
    let length = group_length(vm, length, "invalid slice size")?;
    let Some(block) = block else {
        return enumerator(vm, Size::With(slice_count));
    };
    let fresh = move || Array::with_capacity(length.min(256));
    let step = with_its_block(move |vm, block, slice: &Memo<Array>, item| {
        let filled = slice.get();
        gather(vm, &filled, item.value())?;
        if filled.len() < length {
            return Ok(Flow::Next);
        }
        slice.replace(fresh());
        block.call1(vm, filled.into()).map(Flow::NextWith)
    });
    vm.owning(this, |vm, this| {
        let rest = this.walk(vm, Some(block), Memo::new(fresh()), step)?;
        let rest = rest.into_inner();
        if !rest.is_empty() {
            block.call1(vm, rest.into())?;
        }
        Ok(this.0.clone())
    })
}

fn window_count(vm: &mut Vm, this: &Value, values: &[Value]) -> Result<Value> {
    let (Some(size), [length]) = (known_size(vm, this)?, values) else {
        return Ok(Value::NIL);
    };
    let overlap = vm.convert_to_i64(length)?.saturating_sub(1);
    let count = vm.send(&size, sym!("-"), &[Value::int(overlap)])?;
    Ok(if vm.compare(&count, &Value::int(0))?.is_lt() {
        Value::int(0)
    } else {
        count
    })
}

fn each_cons(vm: &mut Vm, this: Collection, length: i64, block: Option<Block>) -> Result<Value> {
    let length = group_length(vm, length, "invalid size")?;
    let Some(block) = block else {
        return enumerator(vm, Size::With(window_count));
    };
    let args = Args::default().with_block(block);
    this.yield_and_return(vm, args, Array::new(), move |vm, block, window, item| {
        gather(vm, window, item.value())?;
        if window.len() < length {
            return Ok(Flow::Next);
        }
        let full = Array::from_slice(window.items(vm));
        window.splice(vm, 0..1, &[]);
        block.call1(vm, full.into()).map(Flow::NextWith)
    })
}

/// The size of the enumerator that `cycle` gives.
pub fn cycle_size(vm: &mut Vm, this: &Value, values: &[Value]) -> Result<Value> {
    let Some(size) = known_size(vm, this)? else {
        return Ok(Value::NIL);
    };
    match values.first().filter(|rounds| !rounds.is_nil()) {
        _ if size.as_int() == Some(0) => Ok(size),
        None => Ok(f64::INFINITY.into()),
        Some(rounds) => match vm.convert_to_i64(rounds)? {
            ..=0 => Ok(Value::int(0)),
            rounds => vm.send(&size, sym!("*"), &[rounds.into()]),
        },
    }
}

fn cycle(
    vm: &mut Vm,
    this: Collection,
    rounds: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::With(cycle_size));
    };
    let rounds = rounds
        .and_then(Value::non_nil)
        .map_or(Ok(i64::MAX), |rounds| vm.convert_to_i64(&rounds))?;
    if rounds <= 0 {
        return Ok(Value::NIL);
    }
    let seen = this.yield_each(vm, block, Array::new(), |vm, block, seen, item| {
        item.offer(vm, block)?;
        gather(vm, seen, item.value())
    })?;
    for _ in (1..rounds).take_while(|_| !seen.is_empty()) {
        vm.poll()?;
        seen.yield_each(vm, block, (), |vm, block, (), item| {
            item.spread(vm, block).map(drop)
        })?;
    }
    Ok(Value::NIL)
}
