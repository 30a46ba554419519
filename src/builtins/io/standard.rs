//! The standard streams, and the special variables of input and output.

use std::cell::{Cell, OnceCell};
use std::io::IsTerminal;

use super::mode::Mode;
use super::stream::Io;
use crate::runtime::{
    Core, Result, Static, Str, Sym, Unwind, Value, Vm, convert_to_int, raise, sym,
};

static STDIN: Static<OnceCell<Io>> = Static::new(OnceCell::new());
static STDOUT: Static<OnceCell<Io>> = Static::new(OnceCell::new());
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

/// The stream that `STDIN` starts as.
pub fn standard_input() -> Io {
    STDIN
        .get_or_init(|| standard_stream(0, "STDIN", libc::O_RDONLY))
        .clone()
}

fn standard_stream(descriptor: i32, name: &'static str, flags: i32) -> Io {
    let io = Io::blank(Core::Io.get());
    io.attach(descriptor, Mode::of_flags(flags));
    io.links.borrow_mut().path = format!("<{name}>").into();
    Core::Object.get().constant(name, io.clone());
    io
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

/// Writes out what STDOUT holds. Its own next write reports a failure.
pub fn drain_stdout() {
    if let Some(stdout) = STDOUT.get() {
        let _ = stdout.channel.drain();
    }
}

/// Writes out what STDOUT holds, and raises if it cannot, as on a full disk.
pub fn flush_stdout(vm: &mut Vm) -> Result<()> {
    STDOUT.get().map_or(Ok(()), |stdout| stdout.flush(vm))
}

/// Marks the EPIPE that is being raised as one from a standard stream.
pub(super) fn mark_closed_pipe(vm: &mut Vm, unwind: Unwind) -> Unwind {
    match vm.take_exception(unwind) {
        Ok(exception) => {
            exception.set_ivar(sym!("signo"), libc::SIGPIPE);
            vm.jump(crate::runtime::Jump::Raise(exception))
        }
        Err(unwind) => unwind,
    }
}

/// Whether an exception says that the reader of stdout or stderr has gone. Uncaught, it ends the program quietly.
pub fn is_closed_pipe(exception: &Value) -> bool {
    exception.is_a(Core::SystemCallError.get()) && exception.ivar(sym!("signo")).is_some()
}
