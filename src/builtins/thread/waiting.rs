//! `sleep`, and the methods that stop and wake a thread.

use std::time::Instant;

use crate::runtime::{Class, Core, OrNil, Result, Value, Vm, methods, raise};
use crate::scheduler::thread::{State, Thread};
use crate::scheduler::turns::{self, Wait, scheduler};
use crate::scheduler::waiting::{doze, interval, sleep};

pub fn install(class: &Class) {
    Core::Kernel
        .get()
        .define_module_functions(methods! { "sleep" => sleep_from_ruby });
    class.define_singleton(
        methods! { "stop" => stop, "pass" => |vm: &mut Vm, _: Value| turns::pass(vm) },
    );
    class.define(methods! { "wakeup" => wakeup, "run" => run });
}

pub fn whole_seconds_since(start: Instant) -> i64 {
    start.elapsed().as_secs_f64().round() as i64
}

fn sleep_from_ruby(vm: &mut Vm, _: Value, OrNil(seconds): OrNil<Value>) -> Result<i64> {
    let duration = seconds.map(|seconds| interval(vm, &seconds)).transpose()?;
    let start = Instant::now();
    sleep(vm, duration)?;
    Ok(whole_seconds_since(start))
}

fn stop(vm: &mut Vm, _: Value) -> Result<()> {
    if scheduler(vm).threads.len() == 1 {
        raise!(
            vm,
            ThreadError,
            "stopping only thread\n\tnote: use sleep to stop forever"
        );
    }
    doze(vm, Wait::OtherThread).map(drop)
}

fn wakeup(vm: &mut Vm, this: Thread) -> Result<Thread> {
    if this.state.get() == State::Dead {
        raise!(vm, ThreadError, "killed thread");
    }
    scheduler(vm).wake(&this);
    Ok(this)
}

fn run(vm: &mut Vm, this: Thread) -> Result<Thread> {
    let this = wakeup(vm, this)?;
    turns::pass(vm)?;
    Ok(this)
}
