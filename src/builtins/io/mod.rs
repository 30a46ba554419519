//! IO, ARGF and printing.

mod channel;
mod encodings;
mod lines;
mod mode;
mod printing;
mod reading;
mod standard;
mod stream;
pub(super) mod sys;
mod waiting;
mod writing;

pub use channel::flush_all;
pub use standard::{drain_stdout, flush_stdout, is_closed_pipe};
pub use stream::{Io, Stream};

use crate::runtime::{Core, Result, Value, Vm, raise};

pub fn install(vm: &mut Vm) {
    Core::Io
        .get()
        .set_allocator(|_, class| Ok(Io::blank(class).into()));
    encodings::install();
    lines::install();
    printing::install();
    reading::install();
    waiting::install();
    writing::install();
    standard::install(vm);
}

/// An argument for a C `int`.
pub(super) fn convert_to_int(vm: &mut Vm, value: &Value) -> Result<i32> {
    let number = vm.convert_to_i64(value)?;
    let Ok(narrow) = i32::try_from(number) else {
        let size = if number < 0 { "small" } else { "big" };
        raise!(
            vm,
            RangeError,
            "integer {number} too {size} to convert to 'int'"
        );
    };
    Ok(narrow)
}
