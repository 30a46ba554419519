//! Thread::Mutex.

use std::time::Instant;

use super::waiting::whole_seconds_since;
use crate::runtime::{Block, Class, Core, OrNil, Result, Value, Vm, methods, raise};
use crate::scheduler::mutex::{Mutex, MutexData};
use crate::scheduler::turns::Wait;
use crate::scheduler::waiting;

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
        .then(|| whole_seconds_since(start)))
}
