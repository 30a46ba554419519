//! Sorting. Every way is stable, and none minds a comparison that fails or contradicts itself.

use std::cmp::Ordering;

use crate::builtins::comparable::compare_at_once;
use crate::runtime::{Block, Result, Value, Vm, operators_are_intact, sym};

/// How the block, or else `<=>`, orders two values.
#[inline(always)]
pub fn compare_by(
    vm: &mut Vm,
    block: Option<Block>,
    left: &Value,
    right: &Value,
) -> Result<Ordering> {
    if let Some(block) = block {
        let answer = block.call2(vm, left.clone(), right.clone())?;
        return vm.ordering_of(&answer, left, right);
    }
    match compare_at_once(vm, left, right).or_else(|| compare_rows_at_once(vm, left, right)) {
        Some(order) => Ok(order),
        None => vm.compare(left, right),
    }
}

/// Orders keys such as `[-count, name]` without a call.
fn compare_rows_at_once(vm: &Vm, left: &Value, right: &Value) -> Option<Ordering> {
    let (own, other) = (left.as_array()?.items(vm), right.as_array()?.items(vm));
    if !left.has_builtin(sym!("<=>")) {
        return None;
    }
    let mut orders = own
        .iter()
        .zip(other)
        .map(|(own, other)| compare_at_once(vm, own, other));
    orders
        .find(|order| *order != Some(Ordering::Equal))
        .unwrap_or(Some(own.len().cmp(&other.len())))
}

pub fn sorted(vm: &mut Vm, mut values: Vec<Value>, block: Option<Block>) -> Result<Vec<Value>> {
    if block.is_none()
        && values.iter().all(|value| value.as_int().is_some())
        && has_plain_order(&values)
    {
        values.sort_unstable_by_key(Value::known_int);
        return Ok(values);
    }
    let order = order_of(vm, &values, block)?;
    Ok(arrange(values, &order))
}

pub fn arrange(mut values: Vec<Value>, order: &[u32]) -> Vec<Value> {
    order
        .iter()
        .map(|&from| std::mem::take(&mut values[from as usize]))
        .collect()
}

/// The positions of the keys, from the least to the greatest.
pub fn order_of(vm: &mut Vm, keys: &[Value], block: Option<Block>) -> Result<Vec<u32>> {
    if block.is_none()
        && has_plain_order(keys)
        && let Some(order) = order_of_integers(keys)
            .or_else(|| order_of_floats(keys))
            .or_else(|| order_of_strings(vm, keys))
    {
        return Ok(order);
    }
    let mut order: Vec<u32> = (0..keys.len() as u32).collect();
    merge_sort(&mut order, &mut Vec::new(), &mut |left, right| {
        vm.poll()?;
        compare_by(vm, block, &keys[left as usize], &keys[right as usize])
    })?;
    Ok(order)
}

/// Whether the class of the first key still has its own `<=>`.
fn has_plain_order(keys: &[Value]) -> bool {
    operators_are_intact() && keys.first().is_some_and(|key| key.has_builtin(sym!("<=>")))
}

/// Sorts by a Rust key, if `rank` has one for each of the Ruby keys.
fn order_by_rank<'a, R: Ord>(
    keys: &'a [Value],
    rank: impl Fn(&'a Value) -> Option<R>,
) -> Option<Vec<u32>> {
    let ranks = keys
        .iter()
        .zip(0..)
        .map(|(key, position)| Some((rank(key)?, position)));
    let mut ranked: Vec<(R, u32)> = ranks.collect::<Option<_>>()?;
    ranked.sort_unstable();
    Some(ranked.iter().map(|(_, position)| *position).collect())
}

fn order_of_integers(keys: &[Value]) -> Option<Vec<u32>> {
    order_by_rank(keys, Value::as_int)
}

fn order_of_floats(keys: &[Value]) -> Option<Vec<u32>> {
    order_by_rank(keys, |key| {
        let number = key.as_float().filter(|number| !number.is_nan())?;
        let magnitude = number.abs().to_bits() as i64;
        Some(if number < 0.0 { -magnitude } else { magnitude })
    })
}

fn order_of_strings(vm: &Vm, keys: &[Value]) -> Option<Vec<u32>> {
    let first = keys.first()?;
    let (class, encoding) = (first.dispatch_class(), first.as_str()?.encoding());
    order_by_rank(keys, |key| {
        let text = key.as_str().filter(|_| key.dispatch_class().same(&class))?;
        let is_comparable =
            text.encoding() == encoding || encoding.is_ascii_compatible() && text.is_ascii(vm);
        // Most comparisons end in the first eight bytes, which are then at hand.
        let (bytes, mut prefix) = (text.bytes(vm), [0; 8]);
        prefix
            .iter_mut()
            .zip(bytes)
            .for_each(|(slot, byte)| *slot = *byte);
        is_comparable.then_some((u64::from_be_bytes(prefix), bytes))
    })
}

fn merge_sort(
    run: &mut [u32],
    spare: &mut Vec<u32>,
    compare: &mut impl FnMut(u32, u32) -> Result<Ordering>,
) -> Result<()> {
    if run.len() < 2 {
        return Ok(());
    }
    let middle = run.len() / 2;
    merge_sort(&mut run[..middle], spare, compare)?;
    merge_sort(&mut run[middle..], spare, compare)?;
    spare.clear();
    spare.extend_from_slice(&run[..middle]);
    let (mut left, mut right) = (0, middle);
    while left < middle && right < run.len() {
        let takes_right = compare(spare[left], run[right])?.is_gt();
        run[left + right - middle] = if takes_right { run[right] } else { spare[left] };
        right += usize::from(takes_right);
        left += usize::from(!takes_right);
    }
    run[left + right - middle..right].copy_from_slice(&spare[left..]);
    Ok(())
}
