//! A thread's start and end, and waiting for that end.

use super::scheduler::{self, Wait, current, scheduler};
use super::{Request, State, Thread, ThreadData, mutex, properties, requests, waiting};
use crate::builtins::fiber::{self, Strand};
use crate::builtins::process;
use crate::runtime::{
    Args, Backtrace, Class, Core, Coroutine, Hash, Interrupt, Jump, OrNil, Result, Value, Vm,
    methods, raise, sym,
};

pub fn install(class: &Class) {
    class.define_singleton(methods! { "new" => new, "start" | "fork" => start });
    class.define_private(methods! { "initialize" => initialize });
    class.define(methods! { "join" => join, "value" => value });
}

fn new(vm: &mut Vm, class: Class, args: Args) -> Result<Thread> {
    let thread = Thread::wrap(&class, ThreadData::default());
    vm.call(thread.value(), sym!("initialize"), args)?;
    if thread.state.get() == State::Uninitialized {
        raise!(
            vm,
            ThreadError,
            "uninitialized thread - check '{}#initialize'",
            class.display_name()
        );
    }
    Ok(thread)
}

fn start(vm: &mut Vm, class: Class, args: Args) -> Result<Thread> {
    if args.block.is_none() {
        raise!(
            vm,
            ArgumentError,
            "tried to create Proc object without a block"
        );
    }
    initialize(vm, Thread::wrap(&class, ThreadData::default()), args)
}

fn initialize(vm: &mut Vm, this: Thread, args: Args) -> Result<Thread> {
    if args.block.is_none() {
        raise!(vm, ThreadError, "must be called with a block");
    }
    if this.state.get() != State::Uninitialized {
        raise!(vm, ThreadError, "already initialized thread");
    }
    let (parent, args) = (current(vm), args.save());
    let group = parent.details.group.borrow().clone();
    if group.as_ref().is_some_and(Value::is_frozen) {
        raise!(
            vm,
            ThreadError,
            "can't start a new thread (frozen thread group)"
        );
    }
    this.details.block.replace(args.block.clone());
    let Some(strand) = Strand::new(vm, run, args) else {
        raise!(
            vm,
            ThreadError,
            "can't create Thread: Resource temporarily unavailable"
        );
    };
    this.strand.replace(Some(strand));
    this.masks.replace(parent.masks.borrow().clone());
    this.details.group.replace(group);
    this.details.priority.set(parent.details.priority.get());
    this.details.reports.set(scheduler(vm).reports);
    vm.on_interrupt(Interrupt::Timer, scheduler::tick);
    scheduler(vm).admit(&this);
    Ok(this)
}

/// The whole life of a thread.
fn run(vm: &mut Vm, args: Args) -> Option<Coroutine> {
    let thread = current(vm);
    let lived = vm.catch_panic(|vm| {
        let result = requests::serve(vm, false).and_then(|()| fiber::call_block(vm, args));
        if scheduler(vm).main.same(&thread) {
            // A `fork` has made it the main thread of a child.
            process::finish_child(vm, result);
        }
        match result.map_err(|unwind| vm.take_jump(unwind)) {
            Ok(value) => drop(thread.details.result.replace(value)),
            Err(Jump::Abandon) => return None,
            Err(Jump::Kill) => {}
            Err(other) => {
                let exception = fiber::describe_escape(vm, other);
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
    scheduler::hand_over(vm)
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
    if let Some(render) = vm.error_report {
        return Ok(render(vm, exception));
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
    let thread = properties::describe(vm, thread, "run");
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

fn join(vm: &mut Vm, this: Thread, OrNil(limit): OrNil<Value>) -> Result<Option<Thread>> {
    let wait = match limit {
        None => Wait::OtherThread,
        Some(limit) if limit.is_a(Core::Numeric.get()) => {
            waiting::wait_of_seconds(vm.convert_to_f64(&limit)?)
        }
        Some(limit) => raise!(
            vm,
            TypeError,
            "timeout must be non-negative Float or Integer, not {}",
            limit.class_name()
        ),
    };
    if current(vm).same(&this) {
        raise!(vm, ThreadError, "Target thread must not be current thread");
    }
    if scheduler(vm).main.same(&this) {
        raise!(vm, ThreadError, "Target thread must not be main thread");
    }
    if this.is_alive() && wait.is_over() {
        // A program that polls with `join(0)` is waiting for the other thread.
        scheduler::pass(vm)?;
    }
    if !this
        .details
        .joiners
        .wait_until(vm, wait, || !this.is_alive())?
    {
        return Ok(None);
    }
    let Some(exception) = this.details.failure.borrow().clone() else {
        return Ok(Some(this.clone()));
    };
    Backtrace::continue_here(vm, &exception);
    Err(vm.raise(exception))
}

fn value(vm: &mut Vm, this: Thread) -> Result<Value> {
    join(vm, this.clone(), OrNil(None))?;
    Ok(this.details.result.borrow().clone())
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
