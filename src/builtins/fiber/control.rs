//! Fiber's methods that pass control.

use crate::runtime::{Args, Class, Jump, Result, Value, Vm, methods, raise};
use crate::scheduler::fiber::{Fiber, Status};
use crate::scheduler::switching::{Message, Strand, resume, suspend, transfer};

pub fn install(class: &Class) {
    class.define_singleton(methods! { "yield" => yield_from_ruby });
    class.define(
        methods! { "resume" => resume_from_ruby, "transfer" => transfer_from_ruby, "kill" => kill },
    );
}

fn yield_from_ruby(vm: &mut Vm, _: Value, args: Args) -> Result<Value> {
    suspend(vm, Message::One(args.packed()))
}

fn resume_from_ruby(vm: &mut Vm, this: Fiber, args: Args) -> Result<Value> {
    resume(vm, &this, args, Message::One(args.packed())).map(Message::into_value)
}

fn transfer_from_ruby(vm: &mut Vm, this: Fiber, args: Args) -> Result<Value> {
    transfer(vm, this, args, Message::One(args.packed()))
}

fn kill(vm: &mut Vm, this: Fiber) -> Result<Fiber> {
    this.check_initialized(vm)?;
    if this.strand.get() != Strand::running(vm).id() {
        raise!(
            vm,
            FiberError,
            "Attempt to kill a fiber belonging to another thread"
        );
    }
    if this.killed.replace(true) {
        return Ok(this);
    }
    let nothing = Message::One(Value::NIL);
    this.must_die.set(matches!(
        this.status.get(),
        Status::Yielding | Status::Waiting
    ));
    match this.status.get() {
        Status::Running => return Err(vm.jump(Jump::Kill)),
        Status::Yielding => drop(resume(vm, &this, Args::default(), nothing)?),
        // It dies when the fiber that it resumed gives control back.
        Status::Waiting if this.resumed.borrow().is_some() => {}
        Status::Waiting => drop(transfer(vm, this.clone(), Args::default(), nothing)?),
        _ => this.status.set(Status::Terminated),
    }
    Ok(this)
}
