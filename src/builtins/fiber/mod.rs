//! Fiber: its state, and the methods that make and describe one.

mod storage;
mod switching;

use std::cell::{Cell, RefCell};

use crate::runtime::{
    Args, Block, Class, Core, Coroutine, Execution, Hash, Keywords, Native, Obj, Proc, Result,
    Trace, Tracer, Value, Vm, methods, raise,
};
pub use switching::{Message, Strand, describe_escape, resume, suspend};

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
    switching::install(class);
}

pub type Fiber = Obj<FiberData>;

/// What a fiber does with the arguments of its first resumption. Its own block comes with them.
pub type Body = fn(&mut Vm, Args) -> Result<Value>;

#[derive(Clone, Copy, Default, PartialEq)]
enum Status {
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
    status: Cell<Status>,
    body: Cell<Option<Body>>,
    block: RefCell<Option<Proc>>,
    coroutine: RefCell<Option<Coroutine>>,
    /// The fiber that `Fiber.yield` goes back to, and the one that this is the resumer of.
    resumer: RefCell<Option<Fiber>>,
    resumed: RefCell<Option<Fiber>>,
    /// The id of the strand that it belongs to.
    strand: Cell<u64>,
    blocking: Cell<bool>,
    killed: Cell<bool>,
    /// Killed, and not yet unwinding.
    must_die: Cell<bool>,
    storage: RefCell<Option<Hash>>,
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
        fiber.storage.replace(storage::inherit(vm));
        fiber.blocking.set(true);
        fiber
    }

    fn prepare(&self, vm: &mut Vm, body: Body) {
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
    fn check_initialized(&self, vm: &mut Vm) -> Result<()> {
        if self.status.get() == Status::Uninitialized {
            raise!(vm, FiberError, "uninitialized Fiber");
        }
        Ok(())
    }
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
        _ => storage::inherit(vm),
    });
    this.blocking
        .set(blocking.is_some_and(|blocking| blocking.is_truthy()));
    this.block.replace(Some(block.to_proc()));
    this.prepare(vm, call_block);
    Ok(this)
}

/// Calls the block of `args` with the rest of them.
pub fn call_block(vm: &mut Vm, args: Args) -> Result<Value> {
    args.block.map_or(Ok(Value::NIL), |block| {
        block.call_with(vm, args.with_block(None))
    })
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
