//! Reading elements by position.

use std::ops::Range as Span;

use crate::runtime::{Array, Block, Core, Range, Result, Unwind, Value, Vm, methods, raise, sym};

pub fn install() {
    Core::Array.get().define(methods! {
        "length" | "size" => length,
        "empty?" => is_empty,
        #[hidden] "[]" => slice,
        "slice" => slice,
        "at" => at,
        "fetch" => fetch,
        "fetch_values" => fetch_values,
        "values_at" => values_at,
        "dig" => dig,
        "first" => first,
        "last" => last,
        "take" => take,
        "drop" => drop_first,
    });
}

fn length(_: &mut Vm, this: Array) -> i64 {
    this.len() as i64
}

fn is_empty(_: &mut Vm, this: Array) -> bool {
    this.is_empty()
}

/// The position that an index names, which may be past the end; `None` if it is before the start.
#[inline]
pub fn position(this: &Array, index: i64) -> Option<usize> {
    usize::try_from(if index < 0 {
        index + this.len() as i64
    } else {
        index
    })
    .ok()
}

/// The positions that `this[start, count]` reads; `None` where that gives nil.
pub fn span(this: &Array, start: i64, count: i64) -> Option<Span<usize>> {
    let start = position(this, start)?;
    Some(
        start
            ..start
                + this
                    .len()
                    .checked_sub(start)?
                    .min(usize::try_from(count).ok()?),
    )
}

/// A copy of the elements in a span, as far as they still exist: converting an index may have removed some.
pub fn part(vm: &Vm, this: &Array, span: Span<usize>) -> Array {
    let end = span.end.min(this.len());
    this.part(vm, span.start.min(end)..end)
}

/// The start and the length of a range that must not begin before the array.
pub fn offsets(vm: &mut Vm, this: &Array, range: &Range) -> Result<(usize, usize)> {
    range
        .offsets(vm, this.len())?
        .ok_or_else(|| out_of_range(vm, range.value()))
}

fn out_of_range(vm: &mut Vm, range: &Value) -> Unwind {
    match vm.inspect_text(range) {
        Ok(shown) => vm.error(Core::RangeError, format!("{shown} out of range")),
        Err(unwind) => unwind,
    }
}

/// A number of elements, as `first` and `pop` take it.
pub fn amount(vm: &mut Vm, count: i64) -> Result<usize> {
    usize::try_from(count).or_else(|_| raise!(vm, ArgumentError, "negative array size"))
}

fn slice(vm: &mut Vm, this: Array, index: Value, count: Option<Value>) -> Result<Value> {
    let span = if let Some(count) = count {
        let (start, count) = (vm.convert_to_i64(&index)?, vm.convert_to_i64(&count)?);
        span(&this, start, count)
    } else if let Some(index) = index.as_int() {
        return Ok(this.at(index));
    } else if let Some(range) = index.as_range() {
        range.indices(vm, this.len())?
    } else if index.is_a(Core::Enumerator.get())
        && index.class_name() == "Enumerator::ArithmeticSequence"
    {
        return slice_by_steps(vm, &this, &index).map(Value::from);
    } else {
        return Ok(this.at(vm.convert_to_i64(&index)?));
    };
    Ok(span.map(|span| part(vm, &this, span)).into())
}

fn slice_by_steps(vm: &mut Vm, this: &Array, sequence: &Value) -> Result<Option<Array>> {
    let step = vm.send(sequence, sym!("step"), &[])?;
    let step = vm.convert_to_i64(&step)?;
    if step == 0 {
        raise!(vm, ArgumentError, "slice step cannot be zero");
    }
    let (mut low, mut high) = (
        vm.send(sequence, sym!("begin"), &[])?,
        vm.send(sequence, sym!("end"), &[])?,
    );
    let mut exclusive = vm.send(sequence, sym!("exclude_end?"), &[])?.is_truthy();
    if step < 0 {
        std::mem::swap(&mut low, &mut high);
        if exclusive && !low.is_nil() {
            (low, exclusive) = (vm.convert_to_i64(&low)?.saturating_add(1).into(), false);
        }
    }
    let stride = step.unsigned_abs() as usize;
    let covered = match Range::new(vm, low, high, exclusive)?.offsets(vm, this.len())? {
        Some((start, count)) if start <= this.len() && (stride == 1 || count <= this.len()) => {
            part(vm, this, start..start + count)
        }
        _ if stride == 1 => return Ok(None),
        _ => return Err(out_of_range(vm, sequence)),
    };
    if step < 0 {
        covered.reverse(vm);
    }
    Ok(Some(covered.items(vm).iter().step_by(stride).collect()))
}

fn at(_: &mut Vm, this: Array, index: i64) -> Value {
    this.at(index)
}

fn fetch(
    vm: &mut Vm,
    this: Array,
    index: Value,
    default: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    if default.is_some() && block.is_some() {
        vm.warn("block supersedes default value argument")?;
    }
    let number = vm.convert_to_i64(&index)?;
    match (
        position(&this, number).and_then(|at| this.get(at)),
        block,
        default,
    ) {
        (Some(element), ..) | (None, None, Some(element)) => Ok(element),
        (None, Some(block), _) => block.call1(vm, index),
        (None, None, None) => {
            let length = this.len() as i64;
            raise!(
                vm,
                IndexError,
                "index {number} outside of array bounds: {}...{length}",
                -length
            )
        }
    }
}

fn fetch_values(
    vm: &mut Vm,
    this: Array,
    indices: &[Value],
    block: Option<Block>,
) -> Result<Array> {
    indices
        .iter()
        .map(|index| fetch(vm, this.clone(), index.clone(), None, block))
        .collect()
}

fn values_at(vm: &mut Vm, this: Array, selectors: &[Value]) -> Result<Array> {
    let chosen = Array::with_capacity(selectors.len());
    for selector in selectors {
        if let Some(range) = selector.as_range() {
            let (start, count) = offsets(vm, &this, range)?;
            let length = chosen.len() + count;
            vm.check_array_size(length)?;
            let present = part(vm, &this, start..start + count);
            chosen.concat(vm, &present);
            chosen.resize(vm, length, &Value::NIL);
        } else {
            let element = this.at(vm.convert_to_i64(selector)?);
            chosen.push(vm, element);
        }
    }
    Ok(chosen)
}

fn dig(vm: &mut Vm, this: Array, index: i64, path: &[Value]) -> Result<Value> {
    dig_into(vm, (this.value(), &index.into()), this.at(index), path)
}

/// The rest of a `dig`, from the collection and the key of its first step, and the value found there.
pub fn dig_into(
    vm: &mut Vm,
    first: (&Value, &Value),
    mut found: Value,
    path: &[Value],
) -> Result<Value> {
    if found.is_nil() {
        return vm.end_dig(found, first.0, first.1, 0);
    }
    for (depth, key) in path.iter().enumerate() {
        let next = match (found.as_array(), found.as_hash()) {
            (Some(array), _) if found.has_builtin(sym!("dig")) => array.at(vm.convert_to_i64(key)?),
            (_, Some(hash)) if found.has_builtin(sym!("dig")) => hash.index(vm, key)?,
            _ => match vm.try_send(&found, sym!("dig"), &path[depth..])? {
                Some(end) => return Ok(end),
                None => raise!(
                    vm,
                    TypeError,
                    "{} does not have #dig method",
                    found.class_name()
                ),
            },
        };
        if next.is_nil() {
            return vm.end_dig(next, &found, key, depth + 1);
        }
        found = next;
    }
    Ok(found)
}

fn first(vm: &mut Vm, this: Array, count: Option<i64>) -> Result<Value> {
    let Some(count) = count else {
        return Ok(this.at(0));
    };
    let count = amount(vm, count)?;
    Ok(part(vm, &this, 0..count).into())
}

fn last(vm: &mut Vm, this: Array, count: Option<i64>) -> Result<Value> {
    let Some(count) = count else {
        return Ok(this.at(-1));
    };
    let count = amount(vm, count)?;
    Ok(part(vm, &this, this.len().saturating_sub(count)..this.len()).into())
}

fn take(vm: &mut Vm, this: Array, count: i64) -> Result<Array> {
    if count < 0 {
        raise!(vm, ArgumentError, "attempt to take negative size");
    }
    Ok(part(vm, &this, 0..count as usize))
}

fn drop_first(vm: &mut Vm, this: Array, count: i64) -> Result<Array> {
    if count < 0 {
        raise!(vm, ArgumentError, "attempt to drop negative size");
    }
    Ok(part(vm, &this, count as usize..this.len()))
}
