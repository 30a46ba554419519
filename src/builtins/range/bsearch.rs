//! `Range#bsearch`.

use std::cmp::Ordering;

use num_integer::Integer;

use crate::builtins::enumerator::{Size, enumerator};
use crate::builtins::numeric::{is_numeric, to_float};
use crate::runtime::{Block, Core, Range, Result, Unpacked, Value, Vm, methods, raise};

pub fn install() {
    Core::Range.get().define(methods! { "bsearch" => bsearch });
}

struct Search<'a> {
    block: Block<'a>,
    found: Value,
}

impl Search<'_> {
    /// Where what is sought lies from a candidate.
    fn probe(&mut self, vm: &mut Vm, candidate: Value) -> Result<Ordering> {
        let answer = self.block.call1(vm, candidate.clone())?;
        let side = match answer.unpack() {
            Unpacked::Bool(true) => Ordering::Less,
            Unpacked::Bool(false) | Unpacked::Nil => Ordering::Greater,
            _ if is_numeric(&answer) => vm.compare(&answer, &Value::int(0))?,
            _ => raise!(
                vm,
                TypeError,
                "wrong argument type {} (must be numeric, true, false or nil)",
                answer.class_name()
            ),
        };
        if side.is_eq() || answer.same(&Value::TRUE) {
            self.found = candidate;
        }
        Ok(side)
    }

    /// Searches `low..=high`.
    fn bisect<T: Integer + Clone>(
        mut self,
        vm: &mut Vm,
        mut low: T,
        mut high: T,
        value: impl Fn(T) -> Value,
    ) -> Result<Value> {
        while low <= high {
            let middle = (low.clone() + high.clone()).div_floor(&(T::one() + T::one()));
            match self.probe(vm, value(middle.clone()))? {
                Ordering::Equal => break,
                Ordering::Less => high = middle - T::one(),
                Ordering::Greater => low = middle + T::one(),
            }
        }
        Ok(self.found)
    }
}

/// The place of a Float among all Floats.
fn rank(number: f64) -> i128 {
    i128::from(number.abs().to_bits()) * if number < 0.0 { -1 } else { 1 }
}

fn unrank(rank: i128) -> Value {
    f64::from_bits(rank.unsigned_abs() as u64)
        .copysign(rank as f64)
        .into()
}

fn bsearch(vm: &mut Vm, this: Range, block: Option<Block>) -> Result<Value> {
    let (first, last, gap) = (this.first(), this.last(), u8::from(this.is_exclusive()));
    let has_floats = first.as_float().is_some() || last.as_float().is_some();
    let is_whole =
        |end: &Value, other: &Value| end.is_integer() && (other.is_integer() || other.is_nil());
    if !has_floats && !is_whole(&first, &last) && !is_whole(&last, &first) {
        raise!(
            vm,
            TypeError,
            "can't do binary search for {}",
            first.class_name()
        );
    }
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    let mut search = Search {
        block,
        found: Value::NIL,
    };
    if let (Some(low), Some(high)) = (first.as_int(), last.as_int()) {
        return search.bisect(vm, low, high - i64::from(gap), Value::int);
    }
    if has_floats {
        let low = if first.is_nil() {
            f64::NEG_INFINITY
        } else {
            to_float(vm, &first)?
        };
        let high = if last.is_nil() {
            f64::INFINITY
        } else {
            to_float(vm, &last)?
        };
        return search.bisect(vm, rank(low), rank(high) - i128::from(gap), unrank);
    }
    let (mut low, mut high) = (first.to_big(), last.to_big().map(|last| last - gap));
    // An open end is closed by going ever further out, until what is sought lies inwards.
    let mut reach = num_bigint::BigInt::from(1);
    loop {
        let (candidate, inwards, open) = match (&mut low, &mut high) {
            (Some(low), Some(high)) => {
                return search.bisect(vm, low.clone(), high.clone(), Value::from);
            }
            (Some(low), high) => (&*low + &reach, Ordering::Less, high),
            (low, high) => (
                high.clone().unwrap_or_default() - &reach,
                Ordering::Greater,
                low,
            ),
        };
        match search.probe(vm, candidate.clone().into())? {
            Ordering::Equal => return Ok(search.found),
            side if side == inwards => *open = Some(candidate),
            _ => reach *= 2,
        }
    }
}
