//! A lock. It belongs to a fiber, and is released when that fiber's thread ends.

use std::cell::{Cell, RefCell};

use super::requests::{self, Timing};
use super::thread::Thread;
use super::turns::{Wait, current};
use super::waiting::WaitList;
use crate::runtime::{Core, Native, Obj, Result, Static, Vm, raise};

pub type Mutex = Obj<MutexData>;

#[derive(Default)]
pub struct MutexData {
    /// The id of the execution that holds it.
    pub owner: Cell<Option<u64>>,
    pub thread: RefCell<Option<Thread>>,
    pub waiters: WaitList,
}

impl Native for MutexData {
    const NAME: &'static str = "mutex";
}

/// The id of the execution that is running a signal's handler.
static TRAPPED: Static<Cell<Option<u64>>> = Static::new(Cell::new(None));

/// Runs a signal's handler. It may take no lock, since it may have interrupted the very code that would release it.
pub fn in_trap_context<T>(vm: &mut Vm, handler: impl FnOnce(&mut Vm) -> T) -> T {
    let before = TRAPPED.replace(Some(vm.execution.id()));
    let result = handler(vm);
    TRAPPED.set(before);
    result
}

impl Mutex {
    pub fn is_locked(&self) -> bool {
        self.owner.get().is_some()
    }

    pub fn is_owned(&self, vm: &Vm) -> bool {
        self.owner.get() == Some(vm.execution.id())
    }

    #[inline]
    pub fn try_lock(&self, vm: &mut Vm) -> bool {
        if self.is_locked() {
            return false;
        }
        let thread = current(vm);
        thread.details.mutexes.borrow_mut().push(self.clone());
        self.owner.set(Some(vm.execution.id()));
        self.thread.replace(Some(thread));
        true
    }

    #[inline]
    pub fn lock(&self, vm: &mut Vm) -> Result<()> {
        if TRAPPED.get() == Some(vm.execution.id()) {
            raise!(vm, ThreadError, "can't be called from trap context");
        }
        while !self.try_lock(vm) {
            if self.is_owned(vm) {
                raise!(vm, ThreadError, "deadlock; recursive locking");
            }
            if self
                .thread
                .borrow()
                .clone()
                .is_some_and(|thread| thread.same(&current(vm)))
            {
                raise!(
                    vm,
                    ThreadError,
                    "deadlock; lock already owned by another fiber belonging to the same thread"
                );
            }
            self.waiters
                .wait_until(vm, Wait::OtherThread, || !self.is_locked())?;
        }
        Ok(())
    }

    #[inline]
    pub fn unlock(&self, vm: &mut Vm) -> Result<()> {
        if !self.is_locked() {
            raise!(
                vm,
                ThreadError,
                "Attempt to unlock a mutex which is not locked"
            );
        }
        if !self.is_owned(vm) {
            raise!(
                vm,
                ThreadError,
                "Attempt to unlock a mutex which is locked by another thread/fiber"
            );
        }
        self.release(vm);
        Ok(())
    }

    #[inline]
    pub fn release(&self, vm: &mut Vm) {
        self.owner.set(None);
        if let Some(thread) = self.thread.take() {
            let held = &mut *thread.details.mutexes.borrow_mut();
            if let Some(index) = held.iter().rposition(|mutex| mutex.same(self)) {
                held.swap_remove(index);
            }
        }
        self.waiters.wake_one(vm);
    }

    /// Takes the lock back after a sleep. Whatever the thread is asked meanwhile waits until it has it.
    pub fn relock(&self, vm: &mut Vm) -> Result<()> {
        let thread = current(vm);
        thread
            .masks
            .borrow_mut()
            .push(vec![(Core::BasicObject.get().to_value(), Timing::Never)]);
        let locked = self.lock(vm);
        thread.masks.borrow_mut().pop();
        locked.and_then(|()| requests::serve(vm, false))
    }
}

/// Unlocks what a dead thread held.
pub fn release_all(vm: &mut Vm, thread: &Thread) {
    thread
        .details
        .mutexes
        .take()
        .iter()
        .for_each(|mutex| mutex.release(vm));
}
