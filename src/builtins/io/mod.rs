//! IO, ARGF and printing.

use crate::runtime::Vm;

pub fn install(_vm: &mut Vm) {}

/// Writes out all buffered output. Called before any exit, report, prompt or child process.
pub fn flush_all(_vm: &mut Vm) {}
