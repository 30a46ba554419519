//! How a program ends: `at_exit` blocks, the report of an uncaught error, and the exit status.

use crate::builtins::{kernel, object_space};
use crate::os::{self, signals, standard, system};
use crate::runtime::{Core, Result, Value, Vm, sym};
use crate::{repl, report, scheduler};

/// Runs what is due at exit and gives the exit status. A program that a signal ended dies of it here.
pub fn finish(vm: &mut Vm, result: Result<Value>) -> i32 {
    let uncaught = exception_of(vm, result);
    let mut deciding = uncaught.clone();
    let mut step = |vm: &mut Vm, run: &dyn Fn(&mut Vm) -> Result<Value>| {
        vm.set_current_exception(deciding.clone().unwrap_or_default());
        let result = run(vm);
        if let Some(exception) = exception_of(vm, result) {
            tell(vm, &exception);
            deciding = Some(exception);
        }
    };
    if let Some(handler) = signals::take_exit_trap(vm) {
        step(vm, &|vm| vm.send(&handler, sym!("call"), &[Value::int(0)]));
    }
    while let Some(handler) = kernel::take_exit_handler(vm) {
        step(vm, &|vm| handler.block().call(vm, &[]));
    }
    scheduler::finish_all(vm);
    if let Some(exception) = &uncaught {
        tell(vm, exception);
    }
    step(vm, &|vm| object_space::run_finalizers(vm).map(Value::from));
    if !uncaught.as_ref().is_some_and(is_signal) {
        step(vm, &|vm| standard::flush_stdout(vm).map(Value::from));
    }
    os::flush_all(vm);
    match deciding.map_or(0, |exception| status_of(&exception)) {
        0 => report::failures::is_abandoned(vm).into(),
        status => status,
    }
}

/// See `Hooks::finish_child`.
pub fn finish_child(vm: &mut Vm, result: Result<Value>) -> ! {
    let status = finish(vm, result);
    system::exit_at_once(status)
}

fn exception_of(vm: &mut Vm, result: Result<Value>) -> Option<Value> {
    let unwind = result.err()?;
    vm.take_exception(unwind)
        .map_err(|other| vm.take_jump(other))
        .ok()
        .inspect(|exception| {
            if is_signal(exception) {
                os::channel::hurry();
            }
        })
}

fn is_signal(exception: &Value) -> bool {
    exception.is_a(Core::SignalException.get())
}

fn tell(vm: &mut Vm, exception: &Value) {
    let is_quiet = exception.is_a(Core::SystemExit.get())
        || exception.class().same(Core::SignalException.get())
        || standard::is_closed_pipe(exception)
        || repl::has_reported(exception);
    if !is_quiet {
        report::failures::print_uncaught(vm, exception);
    }
}

fn status_of(exception: &Value) -> i32 {
    if exception.is_a(Core::SystemExit.get()) {
        return exception.ivar_or_nil(sym!("status")).as_int().unwrap_or(0) as i32;
    }
    match exception.ivar_or_nil(sym!("signo")).as_int() {
        Some(signal) => signals::die_of_signal(signal as i32),
        None => 1,
    }
}
