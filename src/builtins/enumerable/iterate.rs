//! The variations on `each`.

use super::source::{Collection, Source, gather};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Args, Array, Block, Core, Flow, Result, Value, Vm, methods, raise, sym};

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
    let Some(block) = args.block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let mut index = -1;
    this.walk_and_return(vm, args, |vm, item| {
        index += 1;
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
    this.walk(vm, |vm, item| {
        block
            .call2(vm, item.value(), memo.clone())
            .map(Flow::NextWith)
    })?;
    Ok(memo)
}

fn each_entry(vm: &mut Vm, this: Collection, args: Args) -> Result<Value> {
    let Some(block) = args.block else {
        return enumerator(vm, Size::OfReceiver);
    };
    this.walk_and_return(vm, args, |vm, item| {
        item.offer(vm, block).map(|_| Flow::Next)
    })
}

fn reverse_each(vm: &mut Vm, this: Collection, args: Args) -> Result<Value> {
    let Some(block) = args.block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let elements = Array::new();
    this.walk_with(vm, args, |vm, item| {
        gather(vm, &elements, item.value()).map(|()| Flow::Next)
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
    let fresh = || Array::with_capacity(length.min(256));
    let mut slice = fresh();
    let this = this.walk_and_return(vm, Args::default(), |vm, item| {
        gather(vm, &slice, item.value())?;
        if slice.len() < length {
            return Ok(Flow::Next);
        }
        block
            .call1(vm, std::mem::replace(&mut slice, fresh()).into())
            .map(Flow::NextWith)
    })?;
    if !slice.is_empty() {
        block.call1(vm, slice.into())?;
    }
    Ok(this)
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
    let window = Array::new();
    this.walk_and_return(vm, Args::default(), |vm, item| {
        gather(vm, &window, item.value())?;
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
    let seen = Array::new();
    if rounds > 0 {
        this.for_each(vm, |vm, item| {
            item.offer(vm, block)?;
            gather(vm, &seen, item.value())
        })?;
    }
    for _ in (1..rounds).take_while(|_| !seen.is_empty()) {
        vm.poll()?;
        seen.for_each(vm, |vm, item| item.spread(vm, block).map(drop))?;
    }
    Ok(Value::NIL)
}
