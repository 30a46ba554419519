//! Where a parser of data found its fault, kept on the exception so that a report can quote the place.
//!
//! The hidden instance variables are `data_text`, `data_line` and `data_column`, and `data_first_line`, which is the
//! number of the text's first line: a parser that reads by rows keeps only the row at fault. All count from one, and
//! columns count characters.

use bstr::ByteSlice;

use crate::runtime::{Result, Str, Value, Vm, methods, sym};

/// Blames the byte at `offset` of `text`.
pub fn blame(vm: &mut Vm, exception: &Value, text: &Str, offset: usize, first_line: usize) {
    let bytes = text.bytes(vm);
    let before = &bytes[..offset.min(bytes.len())];
    let line = first_line.saturating_add(memchr::memchr_iter(b'\n', before).count());
    let line_start = before.rfind_byte(b'\n').map_or(0, |at| at + 1);
    let column = before[line_start..].chars().count() + 1;
    exception.set_ivar(sym!("data_text"), text.snapshot(vm));
    exception.set_ivar(sym!("data_first_line"), first_line);
    exception.set_ivar(sym!("data_line"), line);
    exception.set_ivar(sym!("data_column"), column);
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
