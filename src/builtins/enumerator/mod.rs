//! Enumerator.

use crate::runtime::Vm;

pub fn install(_vm: &mut Vm) {}

use crate::runtime::{Result, Value};

/// How an enumerator answers `size`.
#[derive(Clone, Copy)]
pub enum Size {
    Unknown,
    /// As the receiver's own `size` does, if it has one.
    OfReceiver,
    /// Computed from the receiver and the arguments.
    With(fn(&mut Vm, &Value, &[Value]) -> Result<Value>),
}

/// An Enumerator over the running builtin, with its receiver and arguments: what it returns when given no block.
pub fn enumerator(vm: &mut Vm, _size: Size) -> Result<Value> {
    Err(vm.unsupported("Enumerator"))
}
