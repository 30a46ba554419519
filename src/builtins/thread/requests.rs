//! `Thread#kill`, and `handle_interrupt`, which puts off what other threads ask.

use crate::runtime::{Block, Class, Core, Hash, Object, Result, Value, Vm, methods, raise, sym};
use crate::scheduler::requests::{Mask, Request, Timing, die, post, send, serve};
use crate::scheduler::thread::Thread;
use crate::scheduler::turns::{current, scheduler};

pub fn install(class: &Class) {
    class.define_singleton(methods! {
        "handle_interrupt" => handle_interrupt,
        "pending_interrupt?" => |vm: &mut Vm, _: Value, class: Option<Value>| {
            let thread = current(vm);
            is_pending(vm, thread, class)
        },
        "kill" => |vm: &mut Vm, _: Value, thread: Thread| kill(vm, thread),
        "exit" => |vm: &mut Vm, _: Value| {
            let thread = current(vm);
            kill(vm, thread)
        },
    });
    class.define(
        methods! { "kill" | "terminate" | "exit" => kill, "pending_interrupt?" => is_pending },
    );
}

fn kill(vm: &mut Vm, this: Thread) -> Result<Thread> {
    if this.dying.get() || !this.is_alive() {
        return Ok(this);
    }
    if scheduler(vm).main.same(&this) {
        let exit = Value::from(Object::new(Core::SystemExit.get()));
        vm.send(&exit, sym!("initialize"), &[Value::int(0), "exit".into()])?;
        send(vm, &this, Request::Raise(exit))?;
    } else if current(vm).same(&this) {
        return Err(die(vm, &this));
    } else {
        post(vm, &this, Request::Kill);
    }
    Ok(this)
}

fn handle_interrupt(vm: &mut Vm, _: Value, timings: Hash, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        raise!(vm, ArgumentError, "block is needed.")
    };
    let mut mask = Mask::new();
    for (class, timing) in timings.iter() {
        mask.push(match timing.as_sym().map(|name| name.bytes()) {
            Some(b"immediate") => (class, Timing::Immediate),
            Some(b"on_blocking") => (class, Timing::OnBlocking),
            Some(b"never") => (class, Timing::Never),
            _ => raise!(vm, ArgumentError, "unknown mask signature"),
        });
    }
    let thread = current(vm);
    thread.masks.borrow_mut().push(mask);
    let result = serve(vm, false).and_then(|()| block.call1(vm, Value::NIL));
    vm.ensure(result, |vm| {
        thread.masks.borrow_mut().pop();
        serve(vm, false)
    })
}

fn is_pending(vm: &mut Vm, this: Thread, class: Option<Value>) -> Result<bool> {
    let requests = this.requests.borrow();
    let Some(class) = class.filter(|_| !requests.is_empty()) else {
        return Ok(!requests.is_empty());
    };
    let Some(class) = class.as_class() else {
        drop(requests);
        raise!(vm, TypeError, "class or module required for rescue clause")
    };
    Ok(requests
        .iter()
        .any(|request| matches!(request, Request::Raise(exception) if exception.is_a(class))))
}
