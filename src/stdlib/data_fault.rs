//! Where a parser of data found its fault, kept on the exception so that a report can quote the place.

use crate::runtime::{Fault, Result, Str, Value, Vm, methods};

/// Blames the byte at `offset` of `text`, whose first line has the number `first_line`.
pub fn blame(vm: &mut Vm, exception: &Value, text: &Str, offset: usize, first_line: usize) {
    let text = text.snapshot(vm);
    Fault::Data {
        text,
        offset,
        first_line,
    }
    .attach_to(exception);
}

/// `csv` is written in Ruby, which cannot set hidden variables.
pub fn install_for_csv(vm: &mut Vm) -> Result<()> {
    vm.class_at("CSV")?
        .define_module("Native")
        .define_singleton(methods! { "blame" => blame_row });
    Ok(())
}

fn blame_row(vm: &mut Vm, _: Value, error: Value, row: Str, offset: i64, line: i64) -> Value {
    blame(
        vm,
        &error,
        &row,
        offset.max(0) as usize,
        line.max(1) as usize,
    );
    error
}
