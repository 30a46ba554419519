//! Values, the heap and its collector, classes, frames, calls and exceptions.

mod argument_kinds;
mod backtrace;
mod builtin;
mod classes;
mod convert;
mod data;
mod exception;
mod exec;
mod fault;
mod globals;
mod hooks;
pub mod journal;
mod memory;
mod nil_origin;
mod protocol;
mod raising;
mod refinements;
mod vm;
mod warning;

pub use argument_kinds::*;
pub use backtrace::*;
pub use builtin::*;
pub use classes::*;
pub use data::*;
pub(crate) use exception::{raise, refuse};
pub use exec::*;
pub use fault::{Fault, Waiter};
pub use globals::*;
pub use hooks::{Hooks, Library, Origin, hooks};
pub use memory::*;
pub use nil_origin::*;
pub use raising::make_exception;
pub use vm::*;
