//! What one thread asks of another: to raise, to die, or to run a signal handler.

use std::any::Any;

use super::pause;
use super::thread::{self, Thread};
use super::turns::{self, current, scheduler};
use crate::runtime::{
    Args, Backtrace, Core, Fault, Jump, Result, Unwind, Value, Vm, Waiter, make_exception, sym,
};

pub enum Request {
    Raise(Value),
    Kill,
    /// No mask puts off this and those below.
    Run(fn(&mut Vm) -> Result<()>),
    Deadlock,
    Panic(Box<dyn Any + Send>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Timing {
    Immediate,
    OnBlocking,
    Never,
}

/// When the exceptions of each class are raised.
pub type Mask = Vec<(Value, Timing)>;

impl Request {
    pub fn timing(&self, masks: &[Mask]) -> Timing {
        let class = match self {
            Self::Raise(exception) => exception.dispatch_class(),
            // Ruby queues a kill as an Integer, so only a mask for Object puts it off.
            Self::Kill => Core::Integer.get().clone(),
            _ => return Timing::Immediate,
        };
        let in_mask = |mask: &Mask| {
            class.find_ancestor(|ancestor| {
                mask.iter()
                    .find(|(key, _)| key.same(ancestor.value()))
                    .map(|entry| entry.1)
            })
        };
        masks
            .iter()
            .rev()
            .find_map(in_mask)
            .unwrap_or(Timing::Immediate)
    }
}

fn first_due(thread: &Thread, blocking: bool) -> Option<usize> {
    thread.requests.borrow().iter().position(|request| {
        match request.timing(&thread.masks.borrow()) {
            Timing::Immediate => true,
            Timing::OnBlocking => blocking,
            Timing::Never => false,
        }
    })
}

pub fn is_any_due(thread: &Thread, blocking: bool) -> bool {
    first_due(thread, blocking).is_some()
}

/// Leaves a request that a thread will serve when it next runs.
pub fn post(vm: &mut Vm, thread: &Thread, request: Request) {
    let is_put_off =
        matches!(&request, Request::Raise(exception) if pause::puts_off(vm, thread, exception));
    if thread.is_alive() && !is_put_off {
        thread.requests.borrow_mut().push_back(request);
        scheduler(vm).rouse(thread);
    }
}

/// `post`, serving the request at once if it is for the running thread.
pub fn send(vm: &mut Vm, thread: &Thread, request: Request) -> Result<()> {
    post(vm, thread, request);
    if current(vm).same(thread) {
        serve(vm, false)
    } else {
        Ok(())
    }
}

/// Serves the running thread's requests that are due. `blocking` says that it is at a call that waits.
pub fn serve(vm: &mut Vm, blocking: bool) -> Result<()> {
    let thread = current(vm);
    while let Some(request) =
        first_due(&thread, blocking).and_then(|index| thread.requests.borrow_mut().remove(index))
    {
        match request {
            Request::Raise(exception) => {
                let exception = make_exception(vm, Args::new(&[exception]))?;
                return Err(vm.raise(exception));
            }
            Request::Kill => return Err(die(vm, &thread)),
            Request::Run(handler) => handler(vm)?,
            Request::Deadlock => return Err(deadlock_error(vm)),
            Request::Panic(payload) => std::panic::resume_unwind(payload),
        }
    }
    Ok(())
}

/// Runs `handler` in the main thread as soon as it can: at once, if that is the running one.
pub fn run_in_main_thread(vm: &mut Vm, handler: fn(&mut Vm) -> Result<()>) -> Result<()> {
    let main = scheduler(vm).main.clone();
    if current(vm).same(&main) {
        return handler(vm);
    }
    post(vm, &main, Request::Run(handler));
    turns::pass(vm)
}

fn deadlock_error(vm: &mut Vm) -> Unwind {
    let base = Core::Exception.get();
    let known = base
        .subclasses()
        .into_iter()
        .find(|class| class.name().is_some_and(|name| name == "fatal"));
    let class = known.unwrap_or_else(|| {
        let class = Core::Object.get().define_class("fatal", base);
        Core::Object.get().remove_constant(sym!("fatal"));
        class
    });
    let threads: Vec<Thread> = scheduler(vm).threads.values().cloned().collect();
    let mut message = format!(
        "No live threads left. Deadlock?\n{} threads, {0} sleeps",
        threads.len()
    );
    for thread in &threads {
        message += &format!("\n* {}", thread::describe(vm, thread, "sleep_forever"));
    }
    let waiter = |thread: &Thread| {
        let stack = thread
            .fiber(vm)?
            .with_execution(vm, |execution| Backtrace::of_execution(execution, false))?;
        Some(Waiter {
            thread: thread.value().clone(),
            stack,
        })
    };
    let waiters = threads.iter().filter_map(waiter).collect();
    vm.error_with(&class, message, &[])
        .blaming(vm, Fault::Deadlock(waiters))
}

pub fn die(vm: &mut Vm, thread: &Thread) -> Unwind {
    thread.requests.borrow_mut().clear();
    thread.dying.set(true);
    vm.jump(Jump::Kill)
}
