//! Array's `shuffle`, `shuffle!` and `sample`.

use rustc_hash::FxHashMap;

use super::source::Source;
use crate::runtime::{
    Args, Array, Core, FromValue, Keywords, Result, Value, Vm, methods, raise, sym,
};

/// Up to this many, each draw is of a place among the elements that are left in their order.
const FEW: usize = 10;

pub fn install() {
    Core::Array.get().define(
        methods! { "shuffle" => shuffle, "shuffle!" => shuffle_in_place, "sample" => sample },
    );
}

fn source(vm: &mut Vm, keywords: Keywords) -> Result<Source> {
    match keywords.only(vm, ["random"])? {
        [Some(random)] => FromValue::from_value(vm, &random),
        [None] => Ok(Source::shared(vm)),
    }
}

/// An index in `0..count`. A generator that is no Random is asked by `rand`.
fn index_below(vm: &mut Vm, source: &Source, count: usize) -> Result<usize> {
    let Source::Bytes(object) = source else {
        return Ok(source.up_to(vm, count as u64 - 1)? as usize);
    };
    let answer = vm.call_public(object, sym!("rand"), Args::new(&[count.into()]))?;
    let answer = vm.convert_to_integer(&answer)?;
    match vm.convert_to_i64(&answer)? {
        index @ ..0 => raise!(vm, RangeError, "random number too small {index}"),
        index if index as usize >= count => raise!(vm, RangeError, "random number too big {index}"),
        index => Ok(index as usize),
    }
}

fn shuffle(vm: &mut Vm, this: Array, keywords: Keywords) -> Result<Array> {
    let copy = Array::from_slice(this.items(vm));
    shuffle_in_place(vm, copy, keywords)
}

fn shuffle_in_place(vm: &mut Vm, this: Array, keywords: Keywords) -> Result<Array> {
    vm.check_frozen(&this)?;
    let (source, mut items) = (source(vm, keywords)?, this.to_vec());
    for last in (1..items.len()).rev() {
        items.swap(last, index_below(vm, &source, last + 1)?);
        if this.len() != items.len() {
            raise!(vm, RuntimeError, "modified during shuffle");
        }
    }
    this.replace(vm, items);
    Ok(this)
}

fn sample(vm: &mut Vm, this: Array, count: Option<i64>, keywords: Keywords) -> Result<Value> {
    let (source, length) = (source(vm, keywords)?, this.len());
    let Some(count) = count else {
        return Ok(this
            .get(if length < 2 {
                0
            } else {
                index_below(vm, &source, length)?
            })
            .into());
    };
    let Ok(count) = usize::try_from(count).map(|count| count.min(length)) else {
        raise!(vm, ArgumentError, "negative sample number");
    };
    let (chosen, mut taken, mut moved) = (
        Array::with_capacity(count),
        Vec::new(),
        FxHashMap::default(),
    );
    for turn in 0..count {
        let mut index = index_below(vm, &source, length - turn)?;
        if count <= FEW {
            index = taken
                .iter()
                .fold(index, |index, &gone| index + usize::from(gone <= index));
            taken.insert(taken.partition_point(|&gone| gone < index), index);
        } else {
            // A shuffle of the front, which only notes the elements that have moved.
            let displaced = moved.get(&turn).copied().unwrap_or(turn);
            index = moved
                .insert(turn + index, displaced)
                .unwrap_or(turn + index);
        }
        chosen.extend(vm, this.get(index).as_slice());
    }
    Ok(chosen.into())
}
