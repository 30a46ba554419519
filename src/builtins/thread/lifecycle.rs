//! Starting a thread, and waiting for its end.

use crate::runtime::{Args, Backtrace, Class, Core, OrNil, Result, Value, Vm, methods, raise, sym};
use crate::scheduler::lifecycle::run;
use crate::scheduler::switching::Strand;
use crate::scheduler::thread::{State, Thread, ThreadData};
use crate::scheduler::turns::{self, Wait, current, scheduler};
use crate::scheduler::waiting;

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
    scheduler(vm).admit(&this);
    Ok(this)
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
        turns::pass(vm)?;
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
