//! The constants and special variables of input and output.

use std::cell::Cell;
use std::io::IsTerminal;

use crate::os::mode::Mode;
use crate::os::standard::{STDERR, STDOUT, standard_input, standard_stream};
use crate::runtime::{Result, Static, Str, Sym, Value, Vm, convert_to_int, raise, sym};

/// `$.`
pub(super) static LAST_LINE_NUMBER: Static<Cell<i64>> = Static::new(Cell::new(0));

pub(super) fn install(vm: &mut Vm) {
    let stdin = standard_input();
    let stdout = standard_stream(1, "STDOUT", libc::O_WRONLY);
    let stderr = standard_stream(2, "STDERR", libc::O_WRONLY);
    stdout.mode.update(|mode| Mode {
        terminal: std::io::stdout().is_terminal(),
        ..mode
    });
    stderr.sync.set(true);
    STDOUT.get_or_init(|| stdout.clone());
    STDERR.get_or_init(|| stderr.clone());

    vm.define_global("$stdin", stdin, None, None);
    vm.define_global("$stdout", stdout, None, Some(set_output));
    vm.define_global("$stderr", stderr, None, Some(set_output));
    vm.alias_global(sym!("$>"), sym!("$stdout"));
    vm.define_global("$/", Str::ascii("\n").frozen(), None, Some(set_separator));
    vm.alias_global(sym!("$-0"), sym!("$/"));
    vm.define_global("$\\", Value::NIL, None, Some(set_separator));
    vm.define_global("$,", Value::NIL, None, Some(set_separator));
    vm.define_global(
        "$.",
        0,
        Some(|_, _| Ok(LAST_LINE_NUMBER.get().into())),
        Some(set_line_number),
    );
    vm.define_global(
        "$_",
        Value::NIL,
        Some(|vm, _| Ok(vm.last_line())),
        Some(set_last_line),
    );
}

fn set_output(vm: &mut Vm, name: Sym, value: Value) -> Result<Value> {
    if !vm.responds_to(&value, sym!("write"), false)? {
        raise!(
            vm,
            TypeError,
            "{name} must have write method, {} given",
            value.class_name()
        );
    }
    Ok(value)
}

fn set_separator(vm: &mut Vm, name: Sym, value: Value) -> Result<Value> {
    if !value.is_nil() {
        if value.as_str().is_none() {
            raise!(vm, TypeError, "value of {name} must be String");
        }
        vm.warn_deprecated(&format!("'{name}' is deprecated"))?;
    }
    Ok(value)
}

fn set_line_number(vm: &mut Vm, _: Sym, value: Value) -> Result<Value> {
    LAST_LINE_NUMBER.set(convert_to_int(vm, &value)?.into());
    super::argf::set_line_number(vm, LAST_LINE_NUMBER.get());
    Ok(value)
}

fn set_last_line(vm: &mut Vm, _: Sym, value: Value) -> Result<Value> {
    vm.set_last_line(value);
    Ok(Value::NIL)
}
