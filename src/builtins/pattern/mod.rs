//! The methods of String that take a pattern.

use crate::runtime::Vm;

pub fn install(_vm: &mut Vm) {}
