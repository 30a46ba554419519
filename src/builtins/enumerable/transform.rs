//! The methods that make a new collection from all the elements.

use std::cell::Cell;

use super::source::{Collection, Item, Source, gather, takes_several};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{
    Args, Array, Block, Core, Flow, Hash, Result, Trace, Tracer, Value, Vm, methods, raise, refuse,
    sym, yielding,
};

pub fn install() {
    Core::Enumerable.get().define(methods! {
        "map" | "collect" => map,
        "flat_map" | "collect_concat" => flat_map,
        "to_a" | "entries" => to_a,
        "to_h" => to_h,
        "zip" => zip,
    });
}

fn map(vm: &mut Vm, this: Collection, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let has_each_of = |class| this.builtin_each(vm, class).is_some();
    if ![Core::Array, Core::Range, Core::Hash]
        .into_iter()
        .any(has_each_of)
    {
        return map_through_each(vm, &this, block);
    }
    let mapped = Array::with_capacity(this.expected());
    let mapped = this.yield_each(vm, block, mapped, |vm, block, mapped, item| {
        let answer = match item {
            Item::Entry(key, value) if takes_several(block) => block.call2(vm, key, value)?,
            _ => item.spread(vm, block)?,
        };
        gather(vm, mapped, answer)
    })?;
    Ok(mapped.into())
}

/// A program's `each` may ask its block's arity to choose what to yield. Of all Enumerable, only `map` passes it on.
fn map_through_each(vm: &mut Vm, this: &Collection, block: Block) -> Result<Value> {
    let body = yielding(|vm, block, mapped: &Array, yielded| {
        vm.poll()?;
        let answer = block.call(vm, yielded.values)?;
        gather(vm, mapped, answer).map(Value::from)
    });
    vm.with_block(Some(block), Array::new(), body, |vm, closure, mapped| {
        closure.take_arity_of(block);
        vm.call(&this.0, sym!("each"), Args::default().with_block(closure))?;
        Ok(mapped.to_value())
    })
}

fn flat_map(vm: &mut Vm, this: Collection, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let mapped = this.yield_each(vm, block, Array::new(), |vm, block, mapped, item| {
        let answer = item.spread(vm, block)?;
        let Some(several) = vm.try_to_array(&answer)? else {
            return gather(vm, mapped, answer);
        };
        vm.check_array_size(mapped.len() + several.len())?;
        mapped.concat(vm, &several);
        Ok(())
    })?;
    Ok(mapped.into())
}

fn to_a(vm: &mut Vm, this: Collection, args: Args) -> Result<Array> {
    let elements = Array::with_capacity(this.expected());
    this.walk_with(
        vm,
        args.with_block(None),
        elements,
        |vm, _, elements, item| gather(vm, elements, item.value()),
    )
}

/// The first elements that an object's `each` yields.
pub fn take_from(vm: &mut Vm, source: &Value, count: usize) -> Result<Array> {
    if count == 0 {
        return Ok(Array::new());
    }
    Collection(source.clone()).walk(vm, None, Array::new(), move |vm, _, taken, item| {
        gather(vm, taken, item.value())?;
        Ok(Flow::stop_if(taken.len() >= count))
    })
}

/// The key and the value that `to_h` reads from an element. An Array's errors name the `position`.
pub fn pair_of(vm: &mut Vm, element: &Value, position: Option<usize>) -> Result<(Value, Value)> {
    match (vm.try_to_array(element)?, position) {
        (Some(pair), _) if pair.len() == 2 => Ok((pair.at(0), pair.at(1))),
        (Some(other), Some(at)) => {
            raise!(
                vm,
                ArgumentError,
                "wrong array length at {at} (expected 2, was {})",
                other.len()
            )
        }
        (Some(other), None) => {
            raise!(
                vm,
                ArgumentError,
                "element has wrong array length (expected 2, was {})",
                other.len()
            )
        }
        (None, _) => {
            let place = position.map(|at| format!(" at {at}")).unwrap_or_default();
            refuse!(
                vm,
                element,
                "wrong element type {}{place} (expected array)",
                element.class_name()
            )
        }
    }
}

fn to_h(vm: &mut Vm, this: Collection, args: Args) -> Result<Hash> {
    this.walk_with(vm, args, Hash::new(), |vm, block, hash, item| {
        let element = match block {
            Some(block) => item.spread(vm, block)?,
            None => item.value(),
        };
        let (key, value) = pair_of(vm, &element, None)?;
        hash.set(vm, key, value)
    })
}

/// One argument of `zip`, which is read no further than the receiver goes.
#[derive(Clone)]
enum Column {
    Array(Array),
    /// With whether it has ended.
    Enumerator(Value, Cell<bool>),
}

impl Trace for Column {
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Self::Array(array) => array.trace(tracer),
            Self::Enumerator(enumerator, _) => enumerator.trace(tracer),
        }
    }
}

impl Column {
    fn new(vm: &mut Vm, source: &Value) -> Result<Self> {
        if let Some(array) = vm.try_to_array(source)? {
            return Ok(Self::Array(array));
        }
        if !vm.responds_to(source, sym!("each"), false)? {
            refuse!(
                vm,
                source,
                "wrong argument type {} (must respond to :each)",
                source.class_name()
            );
        }
        vm.send(source, sym!("to_enum"), &[sym!("each").into()])
            .map(|enumerator| Self::Enumerator(enumerator, Cell::new(false)))
    }

    fn read(&self, vm: &mut Vm, row: usize) -> Result<Value> {
        match self {
            Self::Array(array) => Ok(array.get(row).into()),
            Self::Enumerator(_, has_ended) if has_ended.get() => Ok(Value::NIL),
            Self::Enumerator(enumerator, has_ended) => {
                let next = vm.send(enumerator, sym!("next"), &[]);
                Ok(vm.rescue(next, Core::StopIteration)?.unwrap_or_else(|_| {
                    has_ended.set(true);
                    Value::NIL
                }))
            }
        }
    }
}

fn zip(
    vm: &mut Vm,
    this: Collection,
    others: &[Value],
    block: Option<Block>,
) -> Result<Option<Array>> {
    let columns = others
        .iter()
        .map(|other| Column::new(vm, other))
        .collect::<Result<Vec<_>>>()?;
    let state = (columns, Array::new(), Cell::new(0));
    let (_, rows, _) = this.walk(
        vm,
        block,
        state,
        |vm, block, (columns, rows, next), item| {
            let position = next.replace(next.get() + 1);
            let row = Array::with_capacity(columns.len() + 1);
            row.push(vm, item.value());
            for column in columns {
                let cell = column.read(vm, position)?;
                row.push(vm, cell);
            }
            match block {
                Some(block) => block.call1(vm, row.into()).map(drop),
                None => gather(vm, rows, row.into()),
            }
        },
    )?;
    Ok(block.is_none().then_some(rows))
}
