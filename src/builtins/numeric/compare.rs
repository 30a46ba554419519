//! Comparing Integers and Floats, exactly.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::coerce::{Operands, compare_coerced, operands};
use crate::runtime::{Core, Result, Sym, Value, Vm, methods, sym};

pub fn install() {
    for class in [Core::Integer, Core::Float] {
        class.get().define(methods! {
            "==" | "===" => equal,
            "<=>" => compare,
            "<" => less,
            "<=" => less_or_equal,
            ">" => greater,
            ">=" => greater_or_equal,
        });
    }
}

/// The order of two Integers or Floats; `None` for NaN and for anything else.
#[inline]
pub fn compare_numbers(left: &Value, right: &Value) -> Option<Ordering> {
    match operands(left, right) {
        Operands::Small(left, right) => Some(left.cmp(&right)),
        Operands::Big(left, right) => Some(left.cmp(&right)),
        // A large Integer may only round to the Float that it seems to equal.
        Operands::Floats(first, second) if first == second && first.abs() > 1e15 => {
            let exact = |value: &Value| value.to_big().or_else(|| BigInt::from_f64(first));
            Some(match (exact(left), exact(right)) {
                (Some(left), Some(right)) => left.cmp(&right),
                (left, right) if first > 0.0 => right.is_some().cmp(&left.is_some()),
                (left, right) => left.is_some().cmp(&right.is_some()),
            })
        }
        Operands::Floats(left, right) => left.partial_cmp(&right),
        Operands::Foreign => None,
    }
}

fn equal(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    match compare_numbers(&this, &other) {
        Some(order) => Ok(order.is_eq()),
        None if other.is_nil() || other.as_real().is_some() => Ok(false),
        None => Ok(vm.send(&other, sym!("=="), &[this])?.is_truthy()),
    }
}

fn compare(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    let order = compare_numbers(&this, &other);
    if order.is_some() || other.as_real().is_some() {
        return Ok(order.into());
    }
    if let Some(infinity) = this.as_float().filter(|number| number.is_infinite())
        && let Some(answer) = vm.try_send(&other, sym!("infinite?"), &[])?
    {
        let side = if infinity > 0.0 {
            Ordering::Greater
        } else {
            Ordering::Less
        };
        let is_same =
            answer.is_truthy() && vm.ordering_of(&answer, &this, &other)?.is_lt() == side.is_lt();
        return Ok(if is_same { Ordering::Equal } else { side }.into());
    }
    compare_coerced(vm, &this, sym!("<=>"), &other)
}

macro_rules! relations {
    ($($name:ident, $operator:literal, $holds:ident;)*) => {$(
        fn $name(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
            match compare_numbers(&this, &other) {
                Some(order) => Ok(order.$holds().into()),
                None => relate_unordered(vm, &this, sym!($operator), &other),
            }
        }
    )*};
}

relations! {
    less, "<", is_lt;
    less_or_equal, "<=", is_le;
    greater, ">", is_gt;
    greater_or_equal, ">=", is_ge;
}

fn relate_unordered(vm: &mut Vm, this: &Value, operator: Sym, other: &Value) -> Result<Value> {
    if other.as_real().is_some() {
        return Ok(Value::FALSE);
    }
    compare_coerced(vm, this, operator, other)?
        .non_nil()
        .ok_or_else(|| vm.comparison_error(this, other))
}
