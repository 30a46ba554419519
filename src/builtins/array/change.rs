//! Storing, adding and removing elements by position.

use std::ops::Range as Span;
use std::slice::from_ref;

use super::access::{amount, offsets, part, position, span};
use crate::runtime::{Array, Block, Core, Result, Value, Vm, methods, raise};

pub fn install() {
    Core::Array.get().define(methods! {
        // Ruby runs these operators, and `[]`, with no frame of their own.
        #[hidden] "[]=" => store,
        #[hidden] "<<" => push_one,
        "push" | "append" => push,
        "unshift" | "prepend" => unshift,
        "insert" => insert,
        "concat" => concat,
        "fill" => fill,
        "pop" => pop,
        "shift" => shift,
        "delete_at" => delete_at,
        "slice!" => slice_out,
        "clear" => clear,
    });
}

/// Ruby calls a longer array an error of the program, and not a lack of memory.
pub const LONGEST: usize = i64::MAX as usize / 8;

/// The position for an index that is written to.
fn target(vm: &mut Vm, this: &Array, index: i64) -> Result<usize> {
    match position(this, index) {
        Some(at) if at >= LONGEST => raise!(vm, IndexError, "index {index} too big"),
        Some(at) => Ok(at),
        None => raise!(
            vm,
            IndexError,
            "index {index} too small for array; minimum: -{}",
            this.len()
        ),
    }
}

/// Replaces `count` elements from `start`, padding with nil if that is past the end.
fn splice(vm: &mut Vm, this: &Array, start: usize, count: usize, values: &[Value]) -> Result<()> {
    if start >= LONGEST {
        raise!(vm, IndexError, "index {start} too big");
    }
    vm.check_array_size(this.len().max(start) + values.len())?;
    if start > this.len() {
        this.resize(vm, start, &Value::NIL);
    }
    this.splice(vm, start..start.saturating_add(count), values);
    Ok(())
}

fn store(
    vm: &mut Vm,
    this: Array,
    index: Value,
    second: Value,
    third: Option<Value>,
) -> Result<Value> {
    vm.check_frozen(&this)?;
    let (start, count, value) = match (third, index.as_range()) {
        (Some(value), _) => {
            let (start, count) = (vm.convert_to_i64(&index)?, vm.convert_to_i64(&second)?);
            if count < 0 {
                raise!(vm, IndexError, "negative length ({count})");
            }
            (target(vm, &this, start)?, count as usize, value)
        }
        (None, Some(range)) => {
            let (start, count) = offsets(vm, &this, range)?;
            (start, count, second)
        }
        (None, None) => {
            let index = vm.convert_to_i64(&index)?;
            let at = target(vm, &this, index)?;
            if at > this.len() {
                vm.check_array_size(at + 1)?;
            }
            this.set(vm, at, second.clone());
            return Ok(second);
        }
    };
    match vm.try_to_array(&value)? {
        Some(values) => splice(vm, &this, start, count, &values.to_vec())?,
        None => splice(vm, &this, start, count, from_ref(&value))?,
    }
    Ok(value)
}

fn push_one(vm: &mut Vm, this: Array, value: Value) -> Result<Array> {
    vm.check_frozen(&this)?;
    this.will_grow(vm);
    this.push(vm, value);
    Ok(this)
}

fn push(vm: &mut Vm, this: Array, values: &[Value]) -> Result<Array> {
    vm.check_frozen(&this)?;
    this.extend(vm, values);
    Ok(this)
}

fn unshift(vm: &mut Vm, this: Array, values: &[Value]) -> Result<Array> {
    vm.check_frozen(&this)?;
    for value in values.iter().rev() {
        this.unshift(vm, value.clone());
    }
    Ok(this)
}

fn insert(vm: &mut Vm, this: Array, index: Value, values: &[Value]) -> Result<Array> {
    vm.check_frozen(&this)?;
    let index = vm.convert_to_i64(&index)?;
    // A negative index names the element after which the values go.
    let gaps = this.len() as i64 + 1;
    match if index < 0 { index + gaps } else { index } {
        _ if values.is_empty() => Ok(this),
        ..0 => raise!(
            vm,
            IndexError,
            "index {index} too small for array; minimum: -{gaps}"
        ),
        0 => unshift(vm, this, values),
        at => splice(vm, &this, at as usize, 0, values).map(|()| this),
    }
}

fn concat(vm: &mut Vm, this: Array, others: &[Value]) -> Result<Array> {
    vm.check_frozen(&this)?;
    // Several are gathered first, since the receiver may be one of them.
    let added = match others {
        [only] => vm.convert_to_array(only)?,
        _ => others
            .iter()
            .try_fold(Array::new(), |all, other| concat(vm, all, from_ref(other)))?,
    };
    vm.check_array_size(this.len() + added.len())?;
    this.concat(vm, &added);
    Ok(this)
}

fn fill(vm: &mut Vm, this: Array, values: &[Value], block: Option<Block>) -> Result<Array> {
    let least = usize::from(block.is_none());
    let Some((filler, bounds)) = values
        .split_at_checked(least)
        .filter(|(_, bounds)| bounds.len() <= 2)
    else {
        return Err(vm.arity_error(values.len(), least, Some(least + 2)));
    };
    vm.check_frozen(&this)?;
    let span = span_to_fill(vm, &this, bounds)?;
    if span.end > LONGEST {
        raise!(vm, ArgumentError, "argument too big");
    }
    if span.end > this.len() {
        vm.check_array_size(span.end)?;
        this.resize(vm, span.end, &Value::NIL);
    }
    if let ([filler], true) = (filler, !span.is_empty() && span.end == this.len()) {
        this.truncate(vm, span.start);
        this.resize(vm, span.end, filler);
        return Ok(this);
    }
    for at in span {
        let value = match block {
            Some(block) => block.call1(vm, at.into())?,
            None => filler[0].clone(),
        };
        if at >= this.len() {
            break;
        }
        vm.check_frozen(&this)?;
        this.set(vm, at, value);
    }
    Ok(this)
}

fn span_to_fill(vm: &mut Vm, this: &Array, bounds: &[Value]) -> Result<Span<usize>> {
    if let [only] = bounds
        && let Some(range) = only.as_range()
    {
        return offsets(vm, this, range).map(|(start, count)| start..start + count);
    }
    let mut bound = |at: usize| {
        bounds
            .get(at)
            .filter(|bound| !bound.is_nil())
            .map(|bound| vm.convert_to_i64(bound))
            .transpose()
    };
    let start = position(this, bound(0)?.unwrap_or(0)).unwrap_or(0);
    Ok(match bound(1)? {
        None => start..this.len(),
        Some(..0) => 0..0,
        Some(count) => start..start + count as usize,
    })
}

/// Removes the elements in a span and gives them. At either end that moves none of the others.
fn cut(vm: &mut Vm, this: &Array, span: Span<usize>) -> Array {
    let removed = part(vm, this, span.clone());
    if span.start == 0 {
        (0..removed.len()).for_each(|_| drop(this.shift(vm)));
    } else {
        this.splice(vm, span, &[]);
    }
    removed
}

fn pop(vm: &mut Vm, this: Array, count: Option<i64>) -> Result<Value> {
    vm.check_frozen(&this)?;
    let Some(count) = count else {
        return Ok(this.pop(vm).into());
    };
    let count = amount(vm, count)?;
    Ok(cut(vm, &this, this.len().saturating_sub(count)..this.len()).into())
}

fn shift(vm: &mut Vm, this: Array, count: Option<i64>) -> Result<Value> {
    vm.check_frozen(&this)?;
    let Some(count) = count else {
        return Ok(this.shift(vm).into());
    };
    let count = amount(vm, count)?;
    Ok(cut(vm, &this, 0..count).into())
}

fn delete_at(vm: &mut Vm, this: Array, index: i64) -> Result<Option<Value>> {
    let Some(at) = position(&this, index).filter(|&at| at < this.len()) else {
        return Ok(None);
    };
    vm.check_frozen(&this)?;
    if at == 0 {
        return Ok(this.shift(vm));
    }
    let removed = this.get(at);
    this.splice(vm, at..at + 1, &[]);
    Ok(removed)
}

fn slice_out(vm: &mut Vm, this: Array, index: Value, count: Option<Value>) -> Result<Value> {
    vm.check_frozen(&this)?;
    let span = match (count, index.as_range()) {
        (Some(count), _) => {
            let (start, count) = (vm.convert_to_i64(&index)?, vm.convert_to_i64(&count)?);
            span(&this, start, count)
        }
        (None, Some(range)) => range.indices(vm, this.len())?,
        (None, None) => {
            let index = vm.convert_to_i64(&index)?;
            return delete_at(vm, this, index).map(Value::from);
        }
    };
    Ok(span.map(|span| cut(vm, &this, span)).into())
}

fn clear(vm: &mut Vm, this: Array) -> Result<Array> {
    vm.check_frozen(&this)?;
    this.truncate(vm, 0);
    Ok(this)
}
