//! `monitor`: a lock that its owner may enter again. MonitorMixin is in `ruby/monitor.rb`.

use std::cell::Cell;

use crate::runtime::{Block, Core, Native, Obj, Result, Value, Vm, methods, raise, sym};
use crate::scheduler::mutex::{Mutex, MutexData};

type Monitor = Obj<MonitorData>;

struct MonitorData {
    mutex: Mutex,
    /// How often the owner has entered. It means nothing while the mutex is free, which the death
    /// of a thread can bring about at any depth.
    depth: Cell<usize>,
}

impl Native for MonitorData {
    const NAME: &'static str = "monitor";
}

pub fn install(_: &mut Vm) -> Result<()> {
    let object = Core::Object.get();
    let class = object.define_class("Monitor", object);
    class.set_allocator(|vm, class| {
        let mutex = Mutex::wrap(&vm.class_at("Thread::Mutex")?, MutexData::default());
        let depth = Cell::new(0);
        Ok(Monitor::wrap(class, MonitorData { mutex, depth }).into())
    });
    class.define(methods! {
        "enter" | "mon_enter" => enter,
        "try_enter" | "mon_try_enter" | "try_mon_enter" => try_enter,
        "exit" | "mon_exit" => exit,
        "synchronize" | "mon_synchronize" => synchronize,
        "mon_locked?" => |_: &mut Vm, this: Monitor| this.mutex.is_locked(),
        "mon_owned?" => |vm: &mut Vm, this: Monitor| this.mutex.is_owned(vm),
        "mon_check_owner" => |vm: &mut Vm, this: Monitor| check_owner(vm, &this),
        "wait_for_cond" => wait_for_condition,
    });
    Ok(())
}

fn enter(vm: &mut Vm, this: Monitor) -> Result<()> {
    if !this.mutex.is_owned(vm) {
        this.mutex.lock(vm)?;
        this.depth.set(0);
    }
    this.depth.set(this.depth.get() + 1);
    Ok(())
}

fn try_enter(vm: &mut Vm, this: Monitor) -> bool {
    if this.mutex.try_lock(vm) {
        this.depth.set(0);
    } else if !this.mutex.is_owned(vm) {
        return false;
    }
    this.depth.set(this.depth.get() + 1);
    true
}

fn check_owner(vm: &mut Vm, this: &Monitor) -> Result<()> {
    if !this.mutex.is_owned(vm) {
        raise!(vm, ThreadError, "current fiber not owner");
    }
    Ok(())
}

fn exit(vm: &mut Vm, this: Monitor) -> Result<()> {
    check_owner(vm, &this)?;
    this.depth.set(this.depth.get().saturating_sub(1));
    if this.depth.get() == 0 {
        this.mutex.unlock(vm)?;
    }
    Ok(())
}

fn synchronize(vm: &mut Vm, this: Monitor, block: Block) -> Result<Value> {
    enter(vm, this.clone())?;
    let result = block.yield_values(vm, []);
    vm.ensure(result, |vm| exit(vm, this))
}

/// Gives up every level of the lock while it waits. False if the time ran out.
fn wait_for_condition(
    vm: &mut Vm,
    this: Monitor,
    condition: Value,
    seconds: Value,
) -> Result<bool> {
    check_owner(vm, &this)?;
    let depth = this.depth.get();
    let woken = vm.send(&condition, sym!("wait"), &[this.mutex.to_value(), seconds]);
    if this.mutex.is_owned(vm) {
        this.depth.set(depth);
    }
    Ok(woken?.is_truthy())
}
