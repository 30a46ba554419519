//! Fiber: its state, and the methods that make and describe one.

mod control;
mod storage;

use crate::runtime::{Args, Block, Class, Core, Keywords, Result, Value, Vm, methods, raise};
use crate::scheduler::fiber::{self, Fiber, FiberData, Status, call_block, current, describe};

pub fn install(_vm: &mut Vm) {
    let class = Core::Fiber.get();
    class.set_allocator(|_, class| Ok(Fiber::wrap(class, FiberData::default()).into()));
    class.define_singleton(methods! {
        "current" => |vm: &mut Vm, _: Value| current(vm).clone(),
        "blocking?" => blocking_level,
        "blocking" => while_blocking,
        "scheduler" | "current_scheduler" => |_: &mut Vm, _: Value| (),
        "set_scheduler" => set_scheduler,
        "schedule" => schedule,
    });
    class.define_private(methods! { "initialize" => initialize });
    class.define(methods! {
        "alive?" => is_alive,
        "blocking?" => |_: &mut Vm, this: Fiber| this.blocking.get(),
        "inspect" | "to_s" => inspect,
    });
    storage::install(class);
    control::install(class);
}

fn initialize(vm: &mut Vm, this: Fiber, keywords: Keywords, block: Option<Block>) -> Result<Fiber> {
    let [blocking, storage] = keywords.only(vm, ["blocking", "storage"])?;
    let Some(block) = block else {
        raise!(
            vm,
            ArgumentError,
            "tried to create Proc object without a block"
        )
    };
    if this.status.get() != Status::Uninitialized {
        raise!(vm, RuntimeError, "cannot initialize twice");
    }
    this.storage.replace(match storage {
        Some(given) if !given.same(&Value::TRUE) => storage::validate(vm, &given)?,
        _ => fiber::inherit_storage(vm),
    });
    this.blocking
        .set(blocking.is_some_and(|blocking| blocking.is_truthy()));
    this.block.replace(Some(block.to_proc()));
    this.prepare(vm, call_block);
    Ok(this)
}

fn is_alive(vm: &mut Vm, this: Fiber) -> Result<bool> {
    this.check_initialized(vm)?;
    Ok(!this.is_terminated())
}

fn blocking_level(vm: &mut Vm, _: Value) -> Value {
    if current(vm).blocking.get() {
        Value::int(1)
    } else {
        Value::FALSE
    }
}

fn while_blocking(vm: &mut Vm, _: Class, block: Block) -> Result<Value> {
    let fiber = current(vm).clone();
    let before = fiber.blocking.replace(true);
    let result = block.call1(vm, fiber.to_value());
    fiber.blocking.set(before);
    result
}

fn set_scheduler(vm: &mut Vm, _: Value, scheduler: Value) -> Result<()> {
    if scheduler.is_nil() {
        Ok(())
    } else {
        Err(vm.unsupported("the fiber scheduler"))
    }
}

fn schedule(vm: &mut Vm, _: Value, _: Args) -> Result<()> {
    raise!(vm, RuntimeError, "No scheduler is available!")
}

fn inspect(vm: &mut Vm, this: Fiber) -> Result<String> {
    this.check_initialized(vm)?;
    let status = match this.status.get() {
        Status::Uninitialized | Status::Created => "(created)",
        Status::Running => "(resumed)",
        Status::Waiting if this.resumed.borrow().is_some() => "(suspended by resuming)",
        Status::Yielding | Status::Waiting => "(suspended)",
        Status::Terminated => "(terminated)",
    };
    Ok(describe(
        this.value(),
        "",
        this.block.borrow().as_ref(),
        status,
    ))
}
