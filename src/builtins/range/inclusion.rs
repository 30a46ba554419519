//! Whether a value, or another Range, lies in a Range.

use std::cmp::Ordering;

use super::{as_enumerable, order, small_bounds};
use crate::builtins::numeric::is_numeric;
use crate::runtime::{Args, Core, Range, Result, Value, Vm, methods, raise, refuse, sym};

pub fn install() {
    Core::Range.get().define(methods! {
        "===" => covers_value,
        "cover?" => covers,
        "include?" | "member?" => includes,
        "overlap?" => overlaps,
    });
}

/// Whether a value comes before an end, or is an end that is included. A nil on either side is no bound.
fn reaches(vm: &mut Vm, value: &Value, end: &Value, exclusive: bool) -> Result<bool> {
    Ok(value.is_nil() || end.is_nil() || precedes(vm, value, end, exclusive)?)
}

fn precedes(vm: &mut Vm, left: &Value, right: &Value, strictly: bool) -> Result<bool> {
    Ok(order(vm, left, right)?.is_some_and(|order| order.is_lt() || order.is_eq() && !strictly))
}

fn covers_value(vm: &mut Vm, this: Range, value: Value) -> Result<bool> {
    if let (Some((first, end)), Some(number)) = (small_bounds(&this), value.as_int()) {
        return Ok((first..end).contains(&number));
    }
    let (first, last) = (this.first(), this.last());
    Ok((first.is_nil() || precedes(vm, &first, &value, false)?)
        && (last.is_nil() || precedes(vm, &value, &last, this.is_exclusive())?))
}

fn covers(vm: &mut Vm, this: Range, value: Value) -> Result<bool> {
    let Some(inner) = value.as_range() else {
        return covers_value(vm, this, value);
    };
    let (first, last) = (inner.first(), inner.last());
    if last.is_nil() && !this.last().is_nil()
        || first.is_nil() && !this.first().is_nil()
        || !reaches(vm, &first, &last, inner.is_exclusive())?
        || !first.is_nil() && !covers_value(vm, this.clone(), first)?
    {
        return Ok(false);
    }
    let ends = if this.last().is_nil() && !last.is_nil() {
        Some(Ordering::Greater)
    } else {
        order(vm, &this.last(), &last)?
    };
    match ends {
        None => Ok(false),
        Some(Ordering::Greater) => Ok(true),
        Some(Ordering::Equal) => Ok(inner.is_exclusive() || !this.is_exclusive()),
        Some(Ordering::Less) if this.is_exclusive() || !inner.is_exclusive() => Ok(false),
        Some(Ordering::Less) => {
            let greatest = vm.send(&value, sym!("max"), &[]);
            match vm
                .rescue(greatest, Core::TypeError)?
                .ok()
                .and_then(Value::non_nil)
            {
                Some(greatest) => precedes(vm, &greatest, &this.last(), false),
                None => Ok(false),
            }
        }
    }
}

/// Whether values of this kind lie on a line, so that there is no need to go through them.
fn is_linear(vm: &mut Vm, end: &Value) -> Result<bool> {
    Ok(is_numeric(end)
        || end.is_a(Core::Time.get())
        || vm
            .try_convert(end, Core::Integer, sym!("to_int"))?
            .is_some())
}

fn includes(vm: &mut Vm, this: Range, value: Value) -> Result<bool> {
    let (first, last) = (this.first(), this.last());
    let is_unbounded = first.is_nil() && last.is_nil();
    if is_linear(vm, if is_unbounded { &value } else { &first })? || is_linear(vm, &last)? {
        return covers_value(vm, this, value);
    }
    if first.is_nil() || last.is_nil() {
        raise!(
            vm,
            TypeError,
            "cannot determine inclusion in beginless/endless ranges"
        );
    }
    let (Some(first), Some(last)) = (first.as_str(), last.as_str()) else {
        return Ok(as_enumerable(vm, &this, sym!("include?"), Args::new(&[value]))?.is_truthy());
    };
    let Some(text) = vm.try_to_str(&value)? else {
        return Ok(false);
    };
    if let ([low @ ..0x80], [high @ ..0x80]) = (first.bytes(vm), last.bytes(vm)) {
        let end = high + u8::from(!this.is_exclusive());
        return Ok(matches!(text.bytes(vm), [letter] if (*low..end).contains(letter)));
    }
    Ok(as_enumerable(vm, &this, sym!("include?"), Args::new(&[text.into()]))?.is_truthy())
}

fn overlaps(vm: &mut Vm, this: Range, other: Value) -> Result<bool> {
    let Some(other) = other.as_range() else {
        refuse!(
            vm,
            other,
            "wrong argument type {} (expected Range)",
            other.class_name()
        );
    };
    for (from, to) in [
        (other, &this),
        (&this, other),
        (&this, &this),
        (other, other),
    ] {
        if !reaches(vm, &from.first(), &to.last(), to.is_exclusive())? {
            return Ok(false);
        }
    }
    for (own, others) in [(this.first(), other.first()), (this.last(), other.last())] {
        if !own.is_nil() && !others.is_nil() {
            return Ok(order(vm, &own, &others)?.is_some());
        }
    }
    Ok(true)
}
