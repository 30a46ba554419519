//! A green thread: its state, and what it keeps.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use super::fiber::{self, Fiber};
use super::mutex::Mutex;
use super::requests::{Mask, Request};
use super::switching::Strand;
use super::turns::{self, Wait};
use super::waiting::WaitList;
use crate::runtime::{Hash, Native, Obj, Proc, Trace, Tracer, Value, Vm};

pub type Thread = Obj<ThreadData>;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum State {
    #[default]
    Uninitialized,
    Runnable,
    Waiting,
    Dead,
}

#[derive(Default)]
pub struct ThreadData {
    pub serial: Cell<u64>,
    pub state: Cell<State>,
    /// What it waits for, while it is `Waiting`.
    pub wait: Cell<Wait>,
    /// Whether its last wait was ended by a wake-up call, as opposed to its time or a request.
    pub woken: Cell<bool>,
    /// Whether it is unwinding after `kill`.
    pub dying: Cell<bool>,
    /// `None` while it is running, when the fibers have it.
    pub strand: RefCell<Option<Strand>>,
    pub requests: RefCell<VecDeque<Request>>,
    /// The arguments of the open `handle_interrupt` calls, innermost last.
    pub masks: RefCell<Vec<Mask>>,
    pub details: Box<Details>,
}

#[derive(Default)]
pub struct Details {
    pub block: RefCell<Option<Proc>>,
    pub result: RefCell<Value>,
    /// The exception that ended it.
    pub failure: RefCell<Option<Value>>,
    pub joiners: WaitList,
    pub mutexes: RefCell<Vec<Mutex>>,
    pub name: RefCell<Value>,
    pub priority: Cell<i8>,
    pub variables: RefCell<Option<Hash>>,
    /// `None` for the default group.
    pub group: RefCell<Option<Value>>,
    pub reports: Cell<bool>,
    pub aborts: Cell<bool>,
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
    pub fn is_alive(&self) -> bool {
        matches!(self.state.get(), State::Runnable | State::Waiting)
    }

    /// The fiber that has control in this thread.
    pub fn fiber(&self, vm: &mut Vm) -> Option<Fiber> {
        match &*self.strand.borrow() {
            Some(strand) => Some(strand.fiber.clone()),
            None => self.is_alive().then(|| fiber::current(vm).clone()),
        }
    }
}

/// `Thread.current`
pub fn running(vm: &mut Vm) -> Value {
    turns::current(vm).into()
}

pub fn describe(vm: &Vm, thread: &Thread, status: &str) -> String {
    let name = thread
        .details
        .name
        .borrow()
        .as_str()
        .map(|name| format!("@{}", name.text(vm)));
    fiber::describe(
        thread.value(),
        &name.unwrap_or_default(),
        thread.details.block.borrow().as_ref(),
        status,
    )
}
