//! The report of an uncaught error.

use crate::builtins::{exception, io};
use crate::runtime::{Keywords, Value, Vm};

/// Prints the report of an exception to stderr.
pub fn print(vm: &mut Vm, exception: &Value) {
    io::flush_all(vm);
    match exception::full_message(vm, exception.clone(), Keywords::default()) {
        Ok(text) => eprint!("{text}"),
        Err(unwind) => drop(vm.take_jump(unwind)),
    }
}
