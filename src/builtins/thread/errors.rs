//! Raising in another thread or fiber, and asking where one is.

use crate::builtins::exception::backtrace_slice;
use crate::runtime::{Args, Backtrace, Core, Result, Value, Vm, make_exception, methods, sym};
use crate::scheduler::fiber::Fiber;
use crate::scheduler::requests::{self, Request};
use crate::scheduler::thread::Thread;

pub fn install() {
    Core::Thread.get().define(methods! {
        "raise" => raise_in_thread,
        "backtrace" => |vm: &mut Vm, this: Thread, range: &[Value]| thread_backtrace(vm, &this, range, false),
        "backtrace_locations" => |vm: &mut Vm, this: Thread, range: &[Value]| thread_backtrace(vm, &this, range, true),
        "set_trace_func" | "add_trace_func" => |vm: &mut Vm, _: Thread, _: Value| -> Result<()> {
            Err(vm.unsupported("a trace function for one thread"))
        },
    });
    Core::Fiber.get().define(methods! {
        "raise" => raise_in_fiber,
        "backtrace" => |vm: &mut Vm, this: Fiber, range: &[Value]| backtrace(vm, &this, range, false),
        "backtrace_locations" => |vm: &mut Vm, this: Fiber, range: &[Value]| backtrace(vm, &this, range, true),
    });
}

/// Unlike `Kernel#raise`, this does not fall back on the caller's `$!`.
fn exception_for(vm: &mut Vm, args: Args) -> Result<Value> {
    if args.values.is_empty() {
        return vm.send(Core::RuntimeError.get().value(), sym!("new"), &["".into()]);
    }
    make_exception(vm, args)
}

fn raise_in_thread(vm: &mut Vm, this: Thread, args: Args) -> Result<()> {
    if !this.is_alive() {
        return Ok(());
    }
    let exception = exception_for(vm, args)?;
    // The error that the other thread may be handling has not caused this one.
    let cause = crate::runtime::sym!("cause");
    let is_own = crate::scheduler::turns::current(vm).same(&this);
    if !is_own && !exception.is_frozen() && exception.ivar(cause).is_none() {
        let handled = vm.current_exception();
        if !handled.leads_to(&exception) {
            exception.set_ivar(cause, handled);
        }
    }
    requests::send(vm, &this, Request::Raise(exception))
}

fn raise_in_fiber(vm: &mut Vm, this: Fiber, args: Args) -> Result<Value> {
    let exception = exception_for(vm, args)?;
    this.raise(vm, exception)
}

fn thread_backtrace(
    vm: &mut Vm,
    thread: &Thread,
    range: &[Value],
    as_locations: bool,
) -> Result<Value> {
    thread.fiber(vm).map_or(Ok(Value::NIL), |fiber| {
        backtrace(vm, &fiber, range, as_locations)
    })
}

fn backtrace(vm: &mut Vm, fiber: &Fiber, range: &[Value], as_locations: bool) -> Result<Value> {
    if fiber.is_terminated() {
        return Ok(Value::NIL);
    }
    let frames = fiber.with_execution(vm, |execution| Backtrace::of_execution(execution, false));
    backtrace_slice(
        vm,
        &frames.unwrap_or_else(|| Backtrace::from_frames(Vec::new())),
        0,
        range,
        as_locations,
    )
}
