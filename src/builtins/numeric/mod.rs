//! Numeric, Integer and Float.

use crate::runtime::Vm;

pub fn install(_vm: &mut Vm) {}

/// `Float#to_s`.
pub fn float_to_s(number: f64) -> String {
    format!("{number:?}")
}
