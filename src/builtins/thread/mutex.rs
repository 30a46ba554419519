//! Thread::Mutex. A lock belongs to a fiber, and is released when that fiber's thread ends.

use std::cell::{Cell, RefCell};
use std::time::Instant;

use super::requests::{self, Timing};
use super::scheduler::{Wait, current};
use super::{Thread, WaitList, waiting};
use crate::runtime::{Block, Class, Core, Native, Obj, OrNil, Result, Value, Vm, methods, raise};

pub fn define(outer: &Class) -> Class {
    let class = outer.define_class("Mutex", Core::Object.get());
    class.set_allocator(|_, class| Ok(Mutex::wrap(class, MutexData::default()).into()));
    class.define(methods! {
        "lock" => |vm: &mut Vm, this: Mutex| this.lock(vm).map(|()| this),
        "unlock" => |vm: &mut Vm, this: Mutex| this.unlock(vm).map(|()| this),
        "try_lock" => |vm: &mut Vm, this: Mutex| this.try_lock(vm),
        "locked?" => |_: &mut Vm, this: Mutex| this.is_locked(),
        "owned?" => |vm: &mut Vm, this: Mutex| this.is_owned(vm),
        "synchronize" => synchronize,
        "sleep" => sleep,
    });
    class
}

pub type Mutex = Obj<MutexData>;

#[derive(Default)]
pub struct MutexData {
    /// The id of the execution that holds it.
    owner: Cell<Option<u64>>,
    thread: RefCell<Option<Thread>>,
    waiters: WaitList,
}

impl Native for MutexData {
    const NAME: &'static str = "mutex";
}

impl Mutex {
    fn is_locked(&self) -> bool {
        self.owner.get().is_some()
    }

    fn is_owned(&self, vm: &Vm) -> bool {
        self.owner.get() == Some(vm.execution.id())
    }

    #[inline]
    fn try_lock(&self, vm: &mut Vm) -> bool {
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
    fn lock(&self, vm: &mut Vm) -> Result<()> {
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
    fn unlock(&self, vm: &mut Vm) -> Result<()> {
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
    fn release(&self, vm: &mut Vm) {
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
    fn relock(&self, vm: &mut Vm) -> Result<()> {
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

fn synchronize(vm: &mut Vm, this: Mutex, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        raise!(vm, ThreadError, "must be called with a block")
    };
    this.lock(vm)?;
    let result = block.yield_values(vm, []);
    vm.ensure(result, |vm| this.unlock(vm))
}

/// Gives the seconds slept, or nil if the time ran out.
fn sleep(vm: &mut Vm, this: Mutex, OrNil(seconds): OrNil<Value>) -> Result<Option<i64>> {
    let limit = seconds
        .map(|seconds| waiting::interval(vm, &seconds))
        .transpose()?;
    this.unlock(vm)?;
    let start = Instant::now();
    let woken = waiting::doze(vm, Wait::OtherThread.within(limit));
    Ok(vm
        .ensure(woken, |vm| this.relock(vm))?
        .then(|| waiting::whole_seconds_since(start)))
}
