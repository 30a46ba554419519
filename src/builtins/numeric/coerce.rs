//! Bringing two operands to one kind: directly for Integer and Float, and else by `coerce`.

use std::borrow::Cow;
use std::slice::from_ref;

use num_bigint::BigInt;

use crate::runtime::{Core, Fault, FromValue, Result, Sym, Unwind, Value, Vm, raise, sym};

/// An Integer of either size, as a parameter. It is converted by `to_int`.
pub struct Whole(pub BigInt);

impl FromValue for Whole {
    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        Ok(Self(
            vm.convert_to_integer(value)?.to_big().unwrap_or_default(),
        ))
    }
}

pub enum Operands<'a> {
    Small(i64, i64),
    Big(Cow<'a, BigInt>, Cow<'a, BigInt>),
    Floats(f64, f64),
    Foreign,
}

/// An Integer of either size, without copying a large one.
pub fn widen(value: &Value) -> Option<Cow<'_, BigInt>> {
    match value.as_int() {
        Some(small) => Some(Cow::Owned(small.into())),
        None => value.as_big().map(Cow::Borrowed),
    }
}

#[inline]
pub fn operands<'a>(left: &'a Value, right: &'a Value) -> Operands<'a> {
    if let (Some(left), Some(right)) = (left.as_int(), right.as_int()) {
        return Operands::Small(left, right);
    }
    if left.is_integer()
        && right.is_integer()
        && let (Some(left), Some(right)) = (widen(left), widen(right))
    {
        return Operands::Big(left, right);
    }
    match (left.as_real(), right.as_real()) {
        (Some(left), Some(right)) => Operands::Floats(left, right),
        _ => Operands::Foreign,
    }
}

fn unpack_pair(vm: &mut Vm, pair: &Value) -> Result<(Value, Value)> {
    match pair.as_array() {
        Some(pair) if pair.len() == 2 => Ok((pair.at(0), pair.at(1))),
        _ => raise!(vm, TypeError, "coerce must return [x, y]"),
    }
}

#[cold]
pub fn coercion_error(vm: &mut Vm, left: &Value, right: &Value) -> Unwind {
    let shown = if right.is_special() || right.as_float().is_some() {
        vm.inspect_text(right)
    } else {
        Ok(right.class_name())
    };
    match shown {
        Ok(shown) => vm
            .error(
                Core::TypeError,
                format!("{shown} can't be coerced into {}", left.class_name()),
            )
            .blaming(vm, Fault::Mismatch(right.clone(), left.class().into())),
        Err(unwind) => unwind,
    }
}

/// `right.coerce(left)`.
pub fn coerce(vm: &mut Vm, left: &Value, right: &Value) -> Result<(Value, Value)> {
    match vm.try_send(right, sym!("coerce"), from_ref(left))? {
        Some(pair) => unpack_pair(vm, &pair),
        None => Err(coercion_error(vm, left, right)),
    }
}

/// Coerces the operands and applies the operator to the result.
pub fn apply_coerced(vm: &mut Vm, left: &Value, operator: Sym, right: &Value) -> Result<Value> {
    let (left, right) = coerce(vm, left, right)?;
    vm.send(&left, operator, &[right])
}

/// `apply_coerced` for a comparison: nil if the right operand does not coerce.
pub fn compare_coerced(vm: &mut Vm, left: &Value, operator: Sym, right: &Value) -> Result<Value> {
    let Some(pair) = vm
        .try_send(right, sym!("coerce"), from_ref(left))?
        .and_then(Value::non_nil)
    else {
        return Ok(Value::NIL);
    };
    let (left, right) = unpack_pair(vm, &pair)?;
    vm.send(&left, operator, &[right])
}

/// Asks any number `value > 0` or `value < 0`.
pub fn compare_with_zero(vm: &mut Vm, value: &Value, operator: Sym) -> Result<bool> {
    let zero = Value::int(0);
    match vm.try_send(value, operator, from_ref(&zero))? {
        Some(answer) => Ok(answer.is_truthy()),
        None => Err(vm.comparison_error(value, &zero)),
    }
}
