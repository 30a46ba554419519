//! The methods that put the elements in order or pick the extremes.

use std::cmp::Ordering;

use super::sort::{arrange, compare_by, order_of, sorted};
use super::source::{Collection, Source};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Array, Block, Core, Fault, Memo, OrNil, Result, Value, Vm, methods, raise};

const MIN: bool = false;
const MAX: bool = true;

pub fn install() {
    Core::Enumerable.get().define(methods! {
        "sort" => sort::<Collection>,
        "sort_by" => sort_by,
        "min" => extreme::<Collection, MIN>,
        "max" => extreme::<Collection, MAX>,
        "minmax" => minmax::<Collection>,
        "min_by" => extreme_by::<MIN>,
        "max_by" => extreme_by::<MAX>,
        "minmax_by" => minmax_by,
    });
    Core::Array.get().define(methods! {
        "sort" => sort::<Array>,
        "min" => extreme::<Array, MIN>,
        "max" => extreme::<Array, MAX>,
        "minmax" => minmax::<Array>,
    });
}

fn sort<S: Source>(vm: &mut Vm, this: S, block: Option<Block>) -> Result<Vec<Value>> {
    let elements = this.elements(vm)?;
    sorted(vm, elements, block)
}

fn sort_by(vm: &mut Vm, this: Collection, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    sorted_by(vm, &this, block).map(Value::from)
}

pub fn sorted_by(vm: &mut Vm, this: &impl Source, block: Block) -> Result<Vec<Value>> {
    let room = || Vec::with_capacity(this.expected());
    let lists = Memo::new((room(), room()));
    let lists = this.yield_each(vm, block, lists, |vm, block, lists, item| {
        let key = item.offer(vm, block)?;
        lists.change(|(keys, elements)| {
            keys.push(key);
            elements.push(item.value());
        });
        Ok(())
    })?;
    let (keys, elements) = lists.into_inner();
    let order = order_of(vm, &keys, None).map_err(|unwind| {
        unwind.blaming_elements(vm, |fault| {
            let Some(Fault::Incomparable(one, other)) = fault else {
                return Vec::new();
            };
            let position = |culprit: &Value| keys.iter().position(|key| key.same(culprit));
            let places = [one, other].into_iter().filter_map(|key| position(&key));
            places
                .map(|at| (elements[at].clone(), keys[at].clone()))
                .collect()
        })
    })?;
    Ok(arrange(elements, &order))
}

/// The best element or key so far.
type Best = Memo<Option<Value>>;

/// Whether a candidate goes beyond the best so far; the first of equals stays.
#[inline(always)]
fn beats(
    vm: &mut Vm,
    block: Option<Block>,
    candidate: &Value,
    best: &Best,
    greatest: bool,
) -> Result<bool> {
    let Some(best) = best.get() else {
        return Ok(true);
    };
    let wanted = if greatest {
        Ordering::Greater
    } else {
        Ordering::Less
    };
    Ok(compare_by(vm, block, candidate, &best)? == wanted)
}

/// The `count` values at one end of what `sort` gives, outermost first.
fn outermost(
    vm: &mut Vm,
    count: i64,
    greatest: bool,
    sort: impl FnOnce(&mut Vm) -> Result<Vec<Value>>,
) -> Result<Value> {
    if count < 0 {
        raise!(vm, ArgumentError, "negative size ({count})");
    }
    let mut values = if count == 0 { Vec::new() } else { sort(vm)? };
    if greatest {
        values.reverse();
    }
    Ok(values
        .into_iter()
        .take(count as usize)
        .collect::<Array>()
        .into())
}

fn extreme<S: Source, const GREATEST: bool>(
    vm: &mut Vm,
    this: S,
    OrNil(count): OrNil<i64>,
    block: Option<Block>,
) -> Result<Value> {
    if let (Some(count @ 1..), None) = (count, block)
        && let Some(numbers) = this.small_integers(vm)
    {
        // Only those that are kept need sorting.
        let sign = if GREATEST { -1 } else { 1 };
        let mut numbers: Vec<i64> = numbers.map(|number| number * sign).collect();
        if numbers.len() > count as usize {
            numbers.select_nth_unstable(count as usize);
            numbers.truncate(count as usize);
        }
        numbers.sort_unstable();
        return Ok(numbers
            .iter()
            .map(|number| number * sign)
            .collect::<Array>()
            .into());
    }
    if let Some(count) = count {
        return outermost(vm, count, GREATEST, |vm| sort(vm, this, block));
    }
    if block.is_none()
        && let Some(numbers) = this.small_integers(vm)
    {
        return Ok(if GREATEST {
            numbers.max()
        } else {
            numbers.min()
        }
        .into());
    }
    let best = this.walk(vm, block, Best::default(), |vm, block, best, item| {
        let element = item.value();
        if beats(vm, block, &element, best, GREATEST)? {
            best.replace(Some(element));
        }
        Ok(())
    })?;
    Ok(best.into_inner().into())
}

fn minmax<S: Source>(vm: &mut Vm, this: S, block: Option<Block>) -> Result<Array> {
    if block.is_none()
        && let Some(numbers) = this.small_integers(vm)
    {
        let widen =
            |(least, greatest): (i64, i64), number| (least.min(number), greatest.max(number));
        let (least, greatest) = numbers.fold((i64::MAX, i64::MIN), widen);
        return Ok(Array::pair(least, greatest));
    }
    let ends = (Best::default(), Best::default());
    let (least, greatest) = this.walk(vm, block, ends, |vm, block, (least, greatest), item| {
        let element = item.value();
        if beats(vm, block, &element, least, MIN)? {
            least.replace(Some(element.clone()));
        }
        if beats(vm, block, &element, greatest, MAX)? {
            greatest.replace(Some(element));
        }
        Ok(())
    })?;
    Ok(Array::pair(least.into_inner(), greatest.into_inner()))
}

/// The best key so far, and its element.
type Leader = (Best, Memo<Value>);

/// Makes an element the leader if its key beats the leader's.
#[inline(always)]
fn challenge(
    vm: &mut Vm,
    leader: &Leader,
    key: Value,
    element: impl FnOnce() -> Value,
    greatest: bool,
) -> Result<()> {
    match beats(vm, None, &key, &leader.0, greatest) {
        Ok(false) => {}
        Ok(true) => {
            leader.0.replace(Some(key));
            leader.1.replace(element());
        }
        Err(unwind) => {
            let pair = vec![(leader.1.get(), leader.0.get().into()), (element(), key)];
            return Err(unwind.blaming_elements(vm, |fault| match fault {
                Some(Fault::Incomparable(..)) => pair,
                _ => Vec::new(),
            }));
        }
    }
    Ok(())
}

fn extreme_by<const GREATEST: bool>(
    vm: &mut Vm,
    this: Collection,
    OrNil(count): OrNil<i64>,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    if let Some(count) = count {
        return outermost(vm, count, GREATEST, |vm| sorted_by(vm, &this, block));
    }
    let best = this.yield_each(vm, block, Leader::default(), |vm, block, best, item| {
        let key = item.offer(vm, block)?;
        challenge(vm, best, key, || item.value(), GREATEST)
    })?;
    Ok(best.1.into_inner())
}

fn minmax_by(vm: &mut Vm, this: Collection, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let ends = (Leader::default(), Leader::default());
    let (least, greatest) =
        this.yield_each(vm, block, ends, |vm, block, (least, greatest), item| {
            let (key, element) = (item.offer(vm, block)?, item.value());
            challenge(vm, least, key.clone(), || element.clone(), MIN)?;
            challenge(vm, greatest, key, || element, MAX)
        })?;
    Ok(Array::pair(least.1.into_inner(), greatest.1.into_inner()).into())
}
