//! A fiber: a stack of its own that runs when control is passed to it.

use std::cell::{Cell, RefCell};

use super::switching::Strand;
use crate::runtime::{
    Args, Core, Coroutine, Execution, Hash, Native, Obj, Proc, Result, Trace, Tracer, Value, Vm,
    raise,
};

pub type Fiber = Obj<FiberData>;

/// What a fiber does with the arguments of its first resumption. Its own block comes with them.
pub type Body = fn(&mut Vm, Args) -> Result<Value>;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Status {
    #[default]
    Uninitialized,
    Created,
    Running,
    /// In `Fiber.yield`.
    Yielding,
    /// In `resume` or `transfer`.
    Waiting,
    Terminated,
}

#[derive(Default)]
pub struct FiberData {
    pub status: Cell<Status>,
    pub body: Cell<Option<Body>>,
    pub block: RefCell<Option<Proc>>,
    pub coroutine: RefCell<Option<Coroutine>>,
    /// The fiber that `Fiber.yield` goes back to, and the one that this is the resumer of.
    pub resumer: RefCell<Option<Fiber>>,
    pub resumed: RefCell<Option<Fiber>>,
    /// The id of the strand that it belongs to.
    pub strand: Cell<u64>,
    pub blocking: Cell<bool>,
    pub killed: Cell<bool>,
    /// Killed, and not yet unwinding.
    pub must_die: Cell<bool>,
    pub storage: RefCell<Option<Hash>>,
    /// What `Thread#[]` reads.
    pub locals: RefCell<Option<Hash>>,
}

impl Native for FiberData {
    const NAME: &'static str = "fiber";

    fn trace(&self, tracer: &mut Tracer) {
        self.block.trace(tracer);
        self.coroutine.trace(tracer);
        self.resumer.trace(tracer);
        self.resumed.trace(tracer);
        self.storage.trace(tracer);
        self.locals.trace(tracer);
    }
}

/// The running fiber.
#[inline]
pub fn current(vm: &mut Vm) -> &Fiber {
    &Strand::running(vm).fiber
}

impl Fiber {
    /// A fiber of the running thread whose body is written in Rust.
    pub fn of_function(vm: &mut Vm, body: Body) -> Self {
        let fiber = Self::wrap(Core::Fiber.get(), FiberData::default());
        fiber.prepare(vm, body);
        fiber.storage.replace(inherit_storage(vm));
        fiber.blocking.set(true);
        fiber
    }

    pub fn prepare(&self, vm: &mut Vm, body: Body) {
        self.status.set(Status::Created);
        self.body.set(Some(body));
        self.strand.set(Strand::running(vm).id());
    }

    pub fn is_terminated(&self) -> bool {
        self.status.get() == Status::Terminated
    }

    /// Shows `read` the fiber's frames, if it has started and not ended.
    pub fn with_execution<T>(&self, vm: &mut Vm, read: impl FnOnce(&Execution) -> T) -> Option<T> {
        if current(vm).same(self) {
            return Some(read(&vm.execution));
        }
        self.coroutine.borrow().as_ref()?.execution(vm).map(read)
    }

    #[inline]
    pub fn check_initialized(&self, vm: &mut Vm) -> Result<()> {
        if self.status.get() == Status::Uninitialized {
            raise!(vm, FiberError, "uninitialized Fiber");
        }
        Ok(())
    }
}

/// Calls the block of `args` with the rest of them.
pub fn call_block(vm: &mut Vm, args: Args) -> Result<Value> {
    args.block.map_or(Ok(Value::NIL), |block| {
        block.call_with(vm, args.with_block(None))
    })
}

/// `#<Class:0x... path:line tail>`, as fibers and threads print.
pub fn describe(object: &Value, name: &str, block: Option<&Proc>, tail: &str) -> String {
    let code = block
        .and_then(|proc| proc.block().code())
        .filter(|code| !code.source.internal);
    let place = code.map(|code| {
        format!(
            " {}:{}",
            code.source.path,
            code.source.line_of(code.span.start)
        )
    });
    let plain = object.default_to_s();
    format!(
        "{}{name}{} {tail}>",
        plain.strip_suffix('>').unwrap_or(&plain),
        place.unwrap_or_default()
    )
}

/// A copy of the running fiber's storage.
pub fn inherit_storage(vm: &mut Vm) -> Option<Hash> {
    current(vm).storage.borrow().as_ref().map(Hash::copy)
}
