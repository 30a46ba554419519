//! Arrays as sets: union, intersection and difference, by `eql?`.

use super::eql;
use crate::runtime::{Array, Core, Hash, Result, Value, Vm, methods};

pub fn install() {
    Core::Array.get().define(methods! {
        "-" => minus,
        "&" => and,
        "|" => or,
        "difference" => difference,
        "intersection" => intersection,
        "union" => union,
        "intersect?" => intersects,
    });
}

/// Up to this many elements are searched in order, without being hashed.
const FEW: usize = 16;

enum Members {
    Few(Array),
    Many(Hash),
}

impl Members {
    /// An empty set with room for `size`.
    fn new(size: usize) -> Self {
        if size <= FEW {
            Self::Few(Array::with_capacity(size))
        } else {
            Self::Many(Hash::with_capacity(size))
        }
    }

    /// The elements of an array, which will be searched `searches` times.
    fn of(vm: &mut Vm, array: &Array, searches: usize) -> Result<Self> {
        if array.len().min(searches) <= FEW {
            return Ok(Self::Few(array.clone()));
        }
        let hash = Hash::with_capacity(array.len());
        array
            .iter()
            .try_for_each(|element| hash.add_member(vm, element).map(drop))?;
        Ok(Self::Many(hash))
    }

    fn contains(&self, vm: &mut Vm, value: &Value) -> Result<bool> {
        match self {
            Self::Many(hash) => hash.contains(vm, value),
            Self::Few(array) if value.is_immediate() => {
                Ok(array.items(vm).iter().any(|member| member.same(value)))
            }
            Self::Few(array) => {
                for member in array.iter() {
                    if eql(vm, value, &member)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
        }
    }

    /// Says whether the value is new.
    fn add(&self, vm: &mut Vm, value: &Value) -> Result<bool> {
        match self {
            Self::Many(hash) => hash.add_member(vm, value.clone()),
            Self::Few(_) if self.contains(vm, value)? => Ok(false),
            Self::Few(array) => {
                array.push(vm, value);
                Ok(true)
            }
        }
    }
}

fn select(
    vm: &mut Vm,
    this: &Array,
    mut keeps: impl FnMut(&mut Vm, &Value) -> Result<bool>,
) -> Result<Array> {
    let kept = Array::new();
    for element in this.iter() {
        if keeps(vm, &element)? {
            kept.push(vm, element);
        }
    }
    Ok(kept)
}

fn minus(vm: &mut Vm, this: Array, other: Array) -> Result<Array> {
    let unwanted = Members::of(vm, &other, this.len())?;
    select(
        vm,
        &this,
        |vm, element| Ok(!unwanted.contains(vm, element)?),
    )
}

fn and(vm: &mut Vm, this: Array, other: Array) -> Result<Array> {
    let (wanted, seen) = (
        Members::of(vm, &other, this.len())?,
        Members::new(this.len().min(other.len())),
    );
    select(vm, &this, |vm, element| {
        Ok(wanted.contains(vm, element)? && seen.add(vm, element)?)
    })
}

fn or(vm: &mut Vm, this: Array, other: Value) -> Result<Array> {
    union(vm, this, &[other])
}

/// Applies an operator to a copy of the receiver and each argument in turn.
fn chain(
    vm: &mut Vm,
    this: &Array,
    others: &[Value],
    operator: fn(&mut Vm, Array, Array) -> Result<Array>,
) -> Result<Array> {
    others
        .iter()
        .try_fold(Array::from_slice(this.items(vm)), |result, other| {
            let other = vm.convert_to_array(other)?;
            operator(vm, result, other)
        })
}

fn difference(vm: &mut Vm, this: Array, others: &[Value]) -> Result<Array> {
    chain(vm, &this, others, minus)
}

fn intersection(vm: &mut Vm, this: Array, others: &[Value]) -> Result<Array> {
    chain(vm, &this, others, and)
}

fn union(vm: &mut Vm, this: Array, others: &[Value]) -> Result<Array> {
    let all = chain(vm, &this, others, |vm, all, other| {
        vm.check_array_size(all.len() + other.len())?;
        all.concat(vm, &other);
        Ok(all)
    })?;
    let seen = Members::new(all.len());
    select(vm, &all, |vm, element| seen.add(vm, element))
}

fn intersects(vm: &mut Vm, this: Array, other: Array) -> Result<bool> {
    let wanted = Members::of(vm, &other, this.len())?;
    for element in this.iter() {
        if wanted.contains(vm, &element)? {
            return Ok(true);
        }
    }
    Ok(false)
}
