//! A thread's life and end.

use super::requests::{self, Request};
use super::switching::{self, Strand};
use super::thread::{self, State, Thread};
use super::turns::{self, Wait, current, scheduler};
use super::{fiber, mutex};
use crate::runtime::{Args, Core, Coroutine, Hash, Jump, Result, Value, Vm, hooks, sym};

/// The whole life of a thread.
pub fn run(vm: &mut Vm, args: Args) -> Option<Coroutine> {
    let thread = current(vm);
    let lived = vm.catch_panic(|vm| {
        let result = requests::serve(vm, false).and_then(|()| fiber::call_block(vm, args));
        if scheduler(vm).main.same(&thread) {
            // A `fork` has made it the main thread of a child.
            (hooks().finish_child)(vm, result);
        }
        match result.map_err(|unwind| vm.take_jump(unwind)) {
            Ok(value) => drop(thread.details.result.replace(value)),
            Err(Jump::Abandon) => return None,
            Err(Jump::Kill) => {}
            Err(other) => {
                let exception = switching::describe_escape(vm, other);
                fail(vm, &thread, exception);
            }
        }
        Some(())
    });
    let main = scheduler(vm).main.clone();
    match lived {
        Ok(lived) => lived?,
        Err(payload) => requests::post(vm, &main, Request::Panic(payload)),
    }
    bury(vm, &thread);
    turns::hand_over(vm)
}

/// Deals with the exception that ends a thread.
fn fail(vm: &mut Vm, thread: &Thread, exception: Value) {
    let is_exit = exception.is_a(Core::SystemExit.get());
    if !is_exit
        && thread.details.reports.get()
        && let Err(unwind) = report(vm, thread, &exception)
    {
        vm.take_jump(unwind);
    }
    if is_exit || thread.details.aborts.get() || scheduler(vm).aborts {
        let main = scheduler(vm).main.clone();
        requests::post(vm, &main, Request::Raise(exception.clone()));
    }
    thread.details.failure.replace(Some(exception));
}

fn describe_failure(vm: &mut Vm, exception: &Value) -> Result<String> {
    if let Some(report) = (hooks().error_report)(vm, exception) {
        return Ok(report);
    }
    let keywords = Hash::new();
    keywords.set_symbol(sym!("highlight"), false);
    let text = vm.call(
        exception,
        sym!("full_message"),
        Args {
            values: &[keywords.into()],
            keywords: true,
            block: None,
        },
    )?;
    Ok(vm.to_s(&text)?.to_text(vm))
}

fn report(vm: &mut Vm, thread: &Thread, exception: &Value) -> Result<()> {
    let stderr = vm.global(sym!("$stderr"))?;
    let text = describe_failure(vm, exception)?;
    let thread = thread::describe(vm, thread, "run");
    let ending = if text.ends_with('\n') { "" } else { "\n" };
    let report = format!(
        "{thread} terminated with exception (report_on_exception is true):\n{text}{ending}"
    );
    vm.send(&stderr, sym!("write"), &[report.into()]).map(drop)
}

/// Marks a thread as dead, and lets go of what it holds.
pub fn bury(vm: &mut Vm, thread: &Thread) {
    thread.state.set(State::Dead);
    thread.requests.take();
    match &*thread.strand.borrow() {
        Some(strand) => strand.finish(),
        None => Strand::running(vm).finish(),
    }
    scheduler(vm).threads.remove(&thread.serial.get());
    mutex::release_all(vm, thread);
    thread.details.joiners.wake_all(vm);
}

/// Makes the running thread the only one, in the child of a `fork`.
pub fn after_fork(vm: &mut Vm) {
    let others = scheduler(vm).isolate();
    others
        .iter()
        .for_each(|thread| thread.state.set(State::Dead));
    others.iter().for_each(|thread| bury(vm, thread));
}

/// Kills the other threads at exit, running their `ensure` clauses.
pub fn finish_all(vm: &mut Vm) {
    let own = current(vm);
    loop {
        let others: Vec<Thread> = scheduler(vm)
            .threads
            .values()
            .filter(|thread| !thread.same(&own))
            .cloned()
            .collect();
        if others.is_empty() {
            return;
        }
        for thread in others.iter().filter(|thread| !thread.dying.get()) {
            requests::post(vm, thread, Request::Kill);
        }
        for thread in &others {
            if let Err(unwind) = thread
                .details
                .joiners
                .wait_until(vm, Wait::OtherThread, || !thread.is_alive())
            {
                // Ctrl-C or a deadlock: there is no use in waiting longer.
                vm.take_jump(unwind);
                return;
            }
        }
    }
}
