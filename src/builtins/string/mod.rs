//! String.

pub mod chars;

use crate::runtime::Vm;

pub fn install(_vm: &mut Vm) {}
