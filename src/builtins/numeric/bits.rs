//! An Integer as an endless string of two's complement bits.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::coerce::{Operands, Whole, coerce, coercion_error, operands, widen};
use super::power::check_bits;
use crate::runtime::{Core, Range, Result, Sym, Value, Vm, methods, raise, sym};

pub fn install() {
    Core::Integer.get().define(methods! {
        "&" => and,
        "|" => or,
        "^" => xor,
        "~" => complement,
        "<<" => shift_left,
        ">>" => shift_right,
        "[]" => slice,
        "allbits?" => has_all_bits,
        "anybits?" => has_any_bits,
        "nobits?" => has_no_bits,
        "bit_length" => bit_length,
        "size" => size,
    });
}

macro_rules! bitwise {
    ($($name:ident, $operator:tt, $method:literal;)*) => {$(
        fn $name(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
            match operands(&this, &other) {
                Operands::Small(left, right) => Ok((left $operator right).into()),
                Operands::Big(left, right) => Ok((&*left $operator &*right).into()),
                _ => combine_coerced(vm, &this, sym!($method), &other),
            }
        }
    )*};
}

bitwise! {
    and, &, "&";
    or, |, "|";
    xor, ^, "^";
}

fn combine_coerced(vm: &mut Vm, this: &Value, operator: Sym, other: &Value) -> Result<Value> {
    let (left, right) = coerce(vm, this, other)?;
    vm.try_send(&left, operator, &[right])?
        .ok_or_else(|| coercion_error(vm, this, other))
}

fn complement(_: &mut Vm, this: Value) -> Value {
    this.as_int().map_or_else(
        || this.as_big().map(|big| !big).into(),
        |small| Value::int(!small),
    )
}

/// A number of bits. One beyond 64 bits has the same effect as the largest that fits.
fn bit_count(vm: &mut Vm, count: &Value) -> Result<i64> {
    let count = vm.convert_to_integer(count)?;
    let is_negative = count.as_big().is_some_and(Signed::is_negative);
    Ok(count.as_int().unwrap_or(if is_negative {
        Value::MIN_INT
    } else {
        Value::MAX_INT
    }))
}

fn shift(vm: &mut Vm, number: &Value, leftwards: i64) -> Result<Value> {
    match (number.as_int(), leftwards) {
        (Some(0), _) => return Ok(Value::int(0)),
        (Some(small), ..=0) => return Ok((small >> (-leftwards).min(63)).into()),
        (Some(small), 1..=64) => return Ok((i128::from(small) << leftwards).into()),
        _ => {}
    }
    let (number, distance) = (widen(number).unwrap_or_default(), leftwards.unsigned_abs());
    if leftwards <= 0 {
        return Ok((&*number >> distance.min(number.bits())).into());
    }
    check_bits(
        vm,
        number.bits() + distance,
        Core::RangeError,
        "shift width too big",
    )?;
    Ok((&*number << distance).into())
}

fn shift_left(vm: &mut Vm, this: Value, count: Value) -> Result<Value> {
    let count = bit_count(vm, &count)?;
    shift(vm, &this, count)
}

fn shift_right(vm: &mut Vm, this: Value, count: Value) -> Result<Value> {
    let count = bit_count(vm, &count)?;
    shift(vm, &this, -count)
}

/// `length` bits from `start` upwards; all of them if the length is negative.
fn field(vm: &mut Vm, number: &Value, start: i64, length: i64) -> Result<Value> {
    let shifted = shift(vm, number, -start)?;
    let bits = widen(&shifted).unwrap_or_default();
    if length < 0 || !bits.is_negative() && bits.bits() <= length as u64 {
        return Ok(shifted);
    }
    check_bits(vm, length as u64, Core::RangeError, "shift width too big")?;
    Ok((&*bits & ((BigInt::one() << length) - 1_u8)).into())
}

fn slice(vm: &mut Vm, this: Value, index: Value, length: Option<Value>) -> Result<Value> {
    if let Some(length) = length {
        let (start, length) = (bit_count(vm, &index)?, bit_count(vm, &length)?);
        return field(vm, &this, start, length);
    }
    if let Some(range) = index.as_range() {
        return slice_by_range(vm, &this, range);
    }
    let index = bit_count(vm, &index)?;
    let is_set = index >= 0
        && match this.as_int() {
            Some(small) => small >> index.min(63) & 1 == 1,
            None => this.as_big().is_some_and(|big| big.bit(index as u64)),
        };
    Ok(Value::int(is_set.into()))
}

fn slice_by_range(vm: &mut Vm, this: &Value, range: &Range) -> Result<Value> {
    let start = range
        .first()
        .non_nil()
        .map(|start| bit_count(vm, &start))
        .transpose()?;
    let end = range
        .last()
        .non_nil()
        .map(|end| bit_count(vm, &end))
        .transpose()?;
    let closing = i64::from(!range.is_exclusive());
    match (start, end) {
        (Some(start), Some(end)) if end >= start => {
            field(vm, this, start, (end - start).saturating_add(closing))
        }
        (Some(start), _) => shift(vm, this, -start),
        (None, Some(end)) if field(vm, this, 0, (end + closing).max(0))?.as_int() == Some(0) => {
            Ok(Value::int(0))
        }
        (None, _) => raise!(
            vm,
            ArgumentError,
            "The beginless range for Integer#[] results in infinity"
        ),
    }
}

fn has_all_bits(_: &mut Vm, Whole(this): Whole, Whole(mask): Whole) -> bool {
    this & &mask == mask
}

fn has_any_bits(_: &mut Vm, Whole(this): Whole, Whole(mask): Whole) -> bool {
    !(this & mask).is_zero()
}

fn has_no_bits(_: &mut Vm, Whole(this): Whole, Whole(mask): Whole) -> bool {
    (this & mask).is_zero()
}

fn bit_length(_: &mut Vm, this: Value) -> u64 {
    if let Some(small) = this.as_int() {
        return (i64::BITS - (small ^ small >> 63).leading_zeros()).into();
    }
    this.as_big().map_or(0, |big| {
        if big.is_negative() {
            (!big).bits()
        } else {
            big.bits()
        }
    })
}

fn size(_: &mut Vm, this: Value) -> u64 {
    this.as_big().map_or(8, |big| big.bits().div_ceil(8))
}
