//! Permutations, combinations and products. Each is a sequence of tuples of positions.

use num_bigint::BigInt;

use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Array, Block, Core, OrNil, Result, Value, Vm, methods, raise};

pub fn install() {
    Core::Array.get().define(methods! {
        "permutation" => permutation,
        "combination" => combination,
        "repeated_permutation" => repeated_permutation,
        "repeated_combination" => repeated_combination,
        "product" => product,
    });
}

/// Yields the elements at the first `length` positions, again and again until `advance` finds no more.
fn yield_tuples(
    vm: &mut Vm,
    this: Array,
    block: Block,
    (mut positions, length): (Vec<usize>, usize),
    advance: impl Fn(&mut [usize], usize) -> Option<()>,
) -> Result<Value> {
    let elements = this.to_vec();
    loop {
        vm.poll()?;
        let tuple: Array = positions[..length]
            .iter()
            .map(|&at| &elements[at])
            .collect();
        block.call1(vm, tuple.into())?;
        if advance(&mut positions, elements.len()).is_none() {
            return Ok(this.into());
        }
    }
}

/// The length of a tuple that repeats no element, if there are any such.
fn distinct_length(this: &Array, length: i64) -> Option<usize> {
    usize::try_from(length)
        .ok()
        .filter(|&length| length <= this.len())
}

/// The length of a tuple that may repeat elements, if there are any such.
fn repeating_length(vm: &mut Vm, this: &Array, length: i64) -> Result<Option<usize>> {
    let length = usize::try_from(length)
        .ok()
        .filter(|&length| length == 0 || !this.is_empty());
    vm.check_array_size(length.unwrap_or(0))?;
    Ok(length)
}

/// The size of an enumerator, from the number of elements and the length of a tuple.
fn tuple_count(
    vm: &mut Vm,
    this: &Value,
    values: &[Value],
    count: fn(&mut Vm, u64, u64) -> Result<BigInt>,
) -> Result<Value> {
    let size = vm.convert_to_array(this)?.len() as i64;
    let length = values
        .first()
        .filter(|length| !length.is_nil())
        .map_or(Ok(size), |length| vm.convert_to_i64(length))?;
    Ok(if length < 0 {
        Value::int(0)
    } else {
        count(vm, size as u64, length as u64)?.into()
    })
}

/// Builds a number from 1 in `steps` steps, which Ctrl-C can interrupt.
fn build_up(vm: &mut Vm, steps: u64, step: impl Fn(BigInt, u64) -> BigInt) -> Result<BigInt> {
    (0..steps).try_fold(BigInt::from(1), |number, done| {
        vm.poll().map(|()| step(number, done))
    })
}

fn binomial(vm: &mut Vm, size: u64, length: u64) -> Result<BigInt> {
    let Some(others) = size.checked_sub(length) else {
        return Ok(BigInt::ZERO);
    };
    build_up(vm, length.min(others), |number, done| {
        number * (size - done) / (done + 1)
    })
}

fn permutations(vm: &mut Vm, size: u64, length: u64) -> Result<BigInt> {
    build_up(vm, length.min(size + 1), |number, done| {
        number * (size - done)
    })
}

fn power(vm: &mut Vm, size: u64, length: u64) -> Result<BigInt> {
    build_up(
        vm,
        if size < 2 { length.min(1) } else { length },
        |number, _| number * size,
    )
}

fn multisets(vm: &mut Vm, size: u64, length: u64) -> Result<BigInt> {
    binomial(vm, (size + length).saturating_sub(1), length)
}

fn permutation(
    vm: &mut Vm,
    this: Array,
    OrNil(length): OrNil<i64>,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(
            vm,
            Size::With(|vm, this, values| tuple_count(vm, this, values, permutations)),
        );
    };
    let Some(length) = distinct_length(&this, length.unwrap_or(this.len() as i64)) else {
        return Ok(this.into());
    };
    let start = ((0..this.len()).collect(), length);
    yield_tuples(vm, this, block, start, |positions, _| {
        // With the unused positions in falling order, the next full permutation has the next prefix.
        positions[length..].reverse();
        let pivot = positions.windows(2).rposition(|pair| pair[0] < pair[1])?;
        let successor = positions
            .iter()
            .rposition(|&other| other > positions[pivot])?;
        positions.swap(pivot, successor);
        positions[pivot + 1..].reverse();
        Some(())
    })
}

fn combination(vm: &mut Vm, this: Array, length: i64, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(
            vm,
            Size::With(|vm, this, values| tuple_count(vm, this, values, binomial)),
        );
    };
    let Some(length) = distinct_length(&this, length) else {
        return Ok(this.into());
    };
    yield_tuples(
        vm,
        this,
        block,
        ((0..length).collect(), length),
        |positions, size| {
            let moving = (0..length).rfind(|&slot| positions[slot] < size - length + slot)?;
            let next = positions[moving] + 1;
            positions[moving..]
                .iter_mut()
                .zip(next..)
                .for_each(|(slot, at)| *slot = at);
            Some(())
        },
    )
}

/// Counts up by one, where each digit has a base of its own.
fn count_up(digits: &mut [usize], base: impl Fn(usize) -> usize) -> Option<()> {
    let moving = (0..digits.len()).rfind(|&slot| digits[slot] + 1 < base(slot))?;
    digits[moving] += 1;
    digits[moving + 1..].fill(0);
    Some(())
}

fn repeated_permutation(
    vm: &mut Vm,
    this: Array,
    length: i64,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(
            vm,
            Size::With(|vm, this, values| tuple_count(vm, this, values, power)),
        );
    };
    let Some(length) = repeating_length(vm, &this, length)? else {
        return Ok(this.into());
    };
    yield_tuples(
        vm,
        this,
        block,
        (vec![0; length], length),
        |positions, size| count_up(positions, |_| size),
    )
}

fn repeated_combination(
    vm: &mut Vm,
    this: Array,
    length: i64,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(
            vm,
            Size::With(|vm, this, values| tuple_count(vm, this, values, multisets)),
        );
    };
    let Some(length) = repeating_length(vm, &this, length)? else {
        return Ok(this.into());
    };
    yield_tuples(
        vm,
        this,
        block,
        (vec![0; length], length),
        |positions, size| {
            let moving = positions.iter().rposition(|&at| at + 1 < size)?;
            let next = positions[moving] + 1;
            positions[moving..].fill(next);
            Some(())
        },
    )
}

fn product(vm: &mut Vm, this: Array, others: &[Value], block: Option<Block>) -> Result<Array> {
    let mut factors = vec![this.to_vec()];
    for other in others {
        factors.push(vm.convert_to_array(other)?.to_vec());
    }
    let result = if block.is_some() { this } else { Array::new() };
    if factors.iter().any(Vec::is_empty) {
        return Ok(result);
    }
    if block.is_none() {
        match factors.iter().try_fold(1_i64, |count, factor| {
            count.checked_mul(factor.len() as i64)
        }) {
            Some(count) => vm.check_array_size(count as usize)?,
            None => raise!(vm, RangeError, "too big to product"),
        }
    }
    let mut positions = vec![0; factors.len()];
    loop {
        vm.poll()?;
        let tuple: Array = factors
            .iter()
            .zip(&positions)
            .map(|(factor, &at)| &factor[at])
            .collect();
        match block {
            Some(block) => drop(block.call1(vm, tuple.into())?),
            None => result.push(vm, tuple),
        }
        if count_up(&mut positions, |slot| factors[slot].len()).is_none() {
            return Ok(result);
        }
    }
}
