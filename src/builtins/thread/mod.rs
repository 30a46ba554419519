//! Green threads: coroutines that take turns at blocking calls and on a timer.

mod condition;
mod errors;
mod lifecycle;
mod mutex;
mod properties;
mod queue;
mod requests;
mod scheduler;
mod ticker;
mod waiting;

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use super::fiber::Strand;
use crate::runtime::{ConstantValue, Core, Hash, Native, Obj, Proc, Sym, Trace, Tracer, Value, Vm};
pub use lifecycle::{after_fork, finish_all};
pub use requests::run_in_main_thread;
use requests::{Mask, Request};
use scheduler::Wait;
use waiting::WaitList;
pub use waiting::{interval, notify_closed, sleep, wait_for_descriptors, wait_for_execution};

/// The classes that have a name both under Thread and at the top level.
const SYNCHRONIZERS: &[&str] = &["Mutex", "Queue", "SizedQueue", "ConditionVariable"];

pub fn install(_vm: &mut Vm) {
    let class = Core::Thread.get();
    class.forbid_instances();
    errors::install();
    lifecycle::install(class);
    properties::install(class);
    requests::install(class);
    waiting::install(class);
    class.constants_on_demand(SYNCHRONIZERS, define_synchronizers);
    Core::Object
        .get()
        .constants_on_demand(SYNCHRONIZERS, define_synchronizers);
}

fn define_synchronizers(vm: &mut Vm) {
    vm.state::<Synchronizers>();
}

/// Making it defines the classes, so that happens once.
struct Synchronizers;

impl Default for Synchronizers {
    fn default() -> Self {
        let (thread, object) = (Core::Thread.get(), Core::Object.get());
        let queue = queue::define(thread);
        let classes = [
            mutex::define(thread),
            queue.clone(),
            queue::define_sized(thread, &queue),
            condition::define(thread),
        ];
        for (name, class) in SYNCHRONIZERS.iter().zip(classes) {
            // A program may have put a class of its own under the short name.
            if object
                .own_constant(Sym::from_static(name))
                .is_some_and(|constant| is_promise(&constant.value))
            {
                object.constant(name, class);
            }
        }
        Self
    }
}

fn is_promise(value: &ConstantValue) -> bool {
    matches!(value, ConstantValue::Deferred(_))
}

type Thread = Obj<ThreadData>;

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Uninitialized,
    Runnable,
    Waiting,
    Dead,
}

#[derive(Default)]
struct ThreadData {
    serial: Cell<u64>,
    state: Cell<State>,
    /// What it waits for, while it is `Waiting`.
    wait: Cell<Wait>,
    /// Whether its last wait was ended by a wake-up call, as opposed to its time or a request.
    woken: Cell<bool>,
    /// Whether it is unwinding after `kill`.
    dying: Cell<bool>,
    /// `None` while it is running, when the fibers have it.
    strand: RefCell<Option<Strand>>,
    requests: RefCell<VecDeque<Request>>,
    /// The arguments of the open `handle_interrupt` calls, innermost last.
    masks: RefCell<Vec<Mask>>,
    details: Box<Details>,
}

#[derive(Default)]
struct Details {
    block: RefCell<Option<Proc>>,
    result: RefCell<Value>,
    /// The exception that ended it.
    failure: RefCell<Option<Value>>,
    joiners: WaitList,
    mutexes: RefCell<Vec<mutex::Mutex>>,
    name: RefCell<Value>,
    priority: Cell<i8>,
    variables: RefCell<Option<Hash>>,
    /// `None` for the default group.
    group: RefCell<Option<Value>>,
    reports: Cell<bool>,
    aborts: Cell<bool>,
}

impl Native for ThreadData {
    const NAME: &'static str = "VM/thread";

    /// The scheduler holds every living thread, so only what a dead one keeps can be part of garbage.
    fn trace(&self, tracer: &mut Tracer) {
        self.strand.trace(tracer);
        self.details.block.trace(tracer);
        self.details.result.trace(tracer);
        self.details.failure.trace(tracer);
        self.details.variables.trace(tracer);
    }
}

impl Thread {
    fn is_alive(&self) -> bool {
        matches!(self.state.get(), State::Runnable | State::Waiting)
    }

    /// The fiber that has control in this thread.
    fn fiber(&self, vm: &mut Vm) -> Option<super::fiber::Fiber> {
        match &*self.strand.borrow() {
            Some(strand) => Some(strand.fiber.clone()),
            None => self.is_alive().then(|| super::fiber::current(vm).clone()),
        }
    }
}

/// `Thread.current`
pub fn running(vm: &mut Vm) -> Value {
    scheduler::current(vm).into()
}
