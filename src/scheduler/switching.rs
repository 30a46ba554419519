//! Passing control from fiber to fiber.
//!
//! A fiber that gives up control keeps no count on itself or its successor on its stack, so it can be collected.

use std::any::Any;
use std::cell::{Cell, LazyCell, RefCell};
use std::sync::atomic::{AtomicU64, Ordering};

use super::fiber::{Fiber, FiberData, Status, current, inherit_storage};
use crate::runtime::{
    Args, Array, Backtrace, Core, Coroutine, Entry, Jump, Result, SavedArgs, Static, Trace, Tracer,
    Unwind, Value, Vm, VmCell, raise, sym,
};

/// What a fiber finds when it gets control.
pub enum Message {
    One(Value),
    /// What an enumerator's method yielded, when that was not exactly one value.
    Several(Array),
    /// From `Fiber#raise`.
    Raise(Value),
    /// The exception that ended another fiber.
    Failed(Value),
    /// The whole thread is being killed.
    Kill,
    Panic(Box<dyn Any + Send>),
}

impl Message {
    pub fn into_value(self) -> Value {
        match self {
            Self::One(value) => value,
            Self::Several(values) => values.into(),
            _ => Value::NIL,
        }
    }
}

/// The fibers of one thread: its first, and the one that has control.
#[derive(Clone)]
pub struct Strand {
    root: Fiber,
    pub fiber: Fiber,
}

impl Trace for Strand {
    fn trace(&self, tracer: &mut Tracer) {
        self.root.trace(tracer);
        self.fiber.trace(tracer);
    }
}

struct Switchboard {
    strand: Strand,
    message: Option<Message>,
}

impl Default for Switchboard {
    fn default() -> Self {
        Self {
            strand: Strand::on(Coroutine::root()),
            message: None,
        }
    }
}

/// A static, since `Vm::state` would take a third of the time of a switch.
#[inline]
fn switchboard(vm: &mut Vm) -> &mut Switchboard {
    static BOARD: Static<LazyCell<VmCell<Switchboard>>> =
        Static::new(LazyCell::new(VmCell::default));
    BOARD.get_mut(vm)
}

impl Strand {
    fn on(coroutine: Coroutine) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        let data = FiberData {
            status: Cell::new(Status::Running),
            coroutine: RefCell::new(Some(coroutine)),
            blocking: Cell::new(true),
            ..FiberData::default()
        };
        let root = Fiber::wrap(Core::Fiber.get(), data);
        root.strand.set(NEXT_ID.fetch_add(1, Ordering::Relaxed));
        Self {
            fiber: root.clone(),
            root,
        }
    }

    /// The strand of a new thread; `None` if there is no stack for it.
    pub fn new(vm: &mut Vm, entry: Entry, args: SavedArgs) -> Option<Self> {
        let storage = inherit_storage(vm);
        let strand = Self::on(Coroutine::new(vm, entry, args)?);
        strand.root.storage.replace(storage);
        Some(strand)
    }

    #[inline]
    pub fn running(vm: &mut Vm) -> &Self {
        &switchboard(vm).strand
    }

    pub fn id(&self) -> u64 {
        self.root.strand.get()
    }

    /// The coroutine that continues this strand.
    pub fn coroutine(&self) -> Coroutine {
        let coroutine = self.fiber.coroutine.borrow().clone();
        coroutine.expect("the fiber that has control has a stack")
    }

    /// Makes this the running strand, short of switching to its coroutine. Gives the one before.
    pub fn install(self, vm: &mut Vm) -> Self {
        std::mem::replace(&mut switchboard(vm).strand, self)
    }

    /// Marks the end of its thread.
    pub fn finish(&self) {
        self.root.status.set(Status::Terminated);
    }
}

/// Makes `target` the running fiber and gives its coroutine. The one before is left with `status`.
#[inline]
fn hand_over(
    vm: &mut Vm,
    target: Fiber,
    status: Status,
    message: Option<Message>,
) -> Option<Coroutine> {
    let coroutine = target.coroutine.borrow().clone();
    target.status.set(Status::Running);
    let board = switchboard(vm);
    board.message = message;
    std::mem::replace(&mut board.strand.fiber, target)
        .status
        .set(status);
    coroutine
}

/// Runs `target` until control comes back, with a message that is `One` or `Several`.
#[inline(always)]
fn switch(vm: &mut Vm, target: Fiber, status: Status, message: Message) -> Result<Message> {
    if let Some(coroutine) = hand_over(vm, target, status, Some(message)) {
        vm.switch_to(coroutine)?;
    }
    let board = switchboard(vm);
    let must_die = board.strand.fiber.must_die.take();
    match board.message.take().unwrap_or(Message::One(Value::NIL)) {
        Message::Panic(payload) => std::panic::resume_unwind(payload),
        Message::Kill => Err(vm.jump(Jump::Kill)),
        _ if must_die => Err(vm.jump(Jump::Kill)),
        Message::Raise(exception) => Err(vm.raise(exception)),
        Message::Failed(exception) => {
            Backtrace::continue_here(vm, &exception);
            Err(vm.jump(Jump::Raise(exception)))
        }
        values => Ok(values),
    }
}

/// The fiber that resumed the running one, which ceases to be its resumer.
#[inline]
fn take_resumer(vm: &mut Vm) -> Option<Fiber> {
    let resumer = current(vm).resumer.take()?;
    resumer.resumed.take();
    Some(resumer)
}

/// The last in the chain of resumptions that starts at `fiber`.
fn innermost(fiber: &Fiber) -> Fiber {
    std::iter::successors(Some(fiber.clone()), |fiber| fiber.resumed.borrow().clone())
        .last()
        .unwrap_or(fiber.clone())
}

/// The exception for a jump that has reached the bottom of a fiber or a thread.
pub fn describe_escape(vm: &mut Vm, jump: Jump) -> Value {
    let (message, reason, value) = match jump {
        Jump::Raise(exception) => return exception,
        Jump::Return { value, .. } => ("unexpected return", sym!("return"), value),
        Jump::Break { value, .. } => ("break from proc-closure", sym!("break"), value),
        _ => ("break from proc-closure", sym!("break"), Value::NIL),
    };
    let details = [(sym!("reason"), reason.into()), (sym!("exit_value"), value)];
    let unwind = vm.error_with(Core::LocalJumpError.get(), message.into(), &details);
    vm.take_exception(unwind).unwrap_or_default()
}

/// The whole life of a fiber.
fn run(vm: &mut Vm, args: Args) -> Option<Coroutine> {
    let body = current(vm).body.get()?;
    let message = match vm.catch_panic(|vm| body(vm, args)) {
        Ok(Ok(value)) => Message::One(value),
        Ok(Err(unwind)) => match vm.take_jump(unwind) {
            Jump::Abandon => return None,
            Jump::Kill if current(vm).killed.get() => Message::One(Value::NIL),
            Jump::Kill => Message::Kill,
            other => Message::Failed(describe_escape(vm, other)),
        },
        Err(payload) => Message::Panic(payload),
    };
    current(vm).coroutine.take();
    let next = take_resumer(vm).unwrap_or_else(|| innermost(&Strand::running(vm).root));
    hand_over(vm, next, Status::Terminated, Some(message))
}

#[cold]
fn refuse(vm: &mut Vm, message: &str) -> Unwind {
    vm.error(Core::FiberError, message)
}

/// Raises unless the strand with this id is the one that is running.
#[inline]
pub fn check_strand(vm: &mut Vm, id: u64) -> Result<()> {
    if id != Strand::running(vm).id() {
        return Err(refuse(vm, "fiber called across threads"));
    }
    Ok(())
}

impl Fiber {
    /// Checks that control can pass to this fiber, and gives it a stack if it is new.
    #[inline]
    fn make_ready(&self, vm: &mut Vm, args: Args) -> Result<()> {
        self.check_initialized(vm)?;
        check_strand(vm, self.strand.get())?;
        if self.status.get() == Status::Created {
            let args = SavedArgs {
                block: self.block.borrow().clone(),
                ..args.with_block(None).save()
            };
            let Some(coroutine) = Coroutine::new(vm, run, args) else {
                return Err(refuse(
                    vm,
                    "can't allocate machine stack to fiber: Cannot allocate memory",
                ));
            };
            self.coroutine.replace(Some(coroutine));
        }
        if self.coroutine.borrow().is_some() {
            Ok(())
        } else {
            Err(refuse(vm, "dead fiber called"))
        }
    }

    /// Makes a suspended fiber raise, and runs it.
    pub fn raise(&self, vm: &mut Vm, exception: Value) -> Result<Value> {
        let target = innermost(self);
        let message = Message::Raise(exception.clone());
        match target.status.get() {
            _ if current(vm).same(&target) => Err(vm.raise(exception)),
            Status::Created => Err(refuse(vm, "cannot raise exception on unborn fiber")),
            Status::Terminated => Err(refuse(vm, "dead fiber called")),
            Status::Waiting => transfer(vm, target, Args::default(), message),
            _ => resume(vm, &target, Args::default(), message).map(Message::into_value),
        }
    }
}

/// Runs a fiber until it yields or ends. A new fiber is given `args`, and any other `message`.
pub fn resume(vm: &mut Vm, fiber: &Fiber, args: Args, message: Message) -> Result<Message> {
    let fault = match fiber.status.get() {
        Status::Uninitialized | Status::Created | Status::Yielding => None,
        Status::Terminated => Some("attempt to resume a terminated fiber"),
        _ if current(vm).same(fiber) => Some("attempt to resume the current fiber"),
        _ if fiber.resumer.borrow().is_some() => {
            Some("attempt to resume a resumed fiber (double resume)")
        }
        _ if fiber.resumed.borrow().is_some() => Some("attempt to resume a resuming fiber"),
        Status::Running => Some("fiber called across threads"),
        Status::Waiting => Some("attempt to resume a transferring fiber"),
    };
    if let Some(fault) = fault {
        return Err(refuse(vm, fault));
    }
    fiber.make_ready(vm, args)?;
    let resumer = current(vm).clone();
    resumer.resumed.replace(Some(fiber.clone()));
    fiber.resumer.replace(Some(resumer));
    switch(vm, fiber.clone(), Status::Waiting, message)
}

/// `Fiber.yield`.
pub fn suspend(vm: &mut Vm, message: Message) -> Result<Value> {
    let Some(resumer) = take_resumer(vm) else {
        return Err(refuse(vm, "attempt to yield on a not resumed fiber"));
    };
    switch(vm, resumer, Status::Yielding, message).map(Message::into_value)
}

pub fn transfer(vm: &mut Vm, fiber: Fiber, args: Args, message: Message) -> Result<Value> {
    if fiber.resumed.borrow().is_some() {
        raise!(vm, FiberError, "attempt to transfer to a resuming fiber");
    }
    if fiber.status.get() == Status::Yielding {
        raise!(vm, FiberError, "attempt to transfer to a yielding fiber");
    }
    if current(vm).same(&fiber) {
        return Ok(message.into_value());
    }
    fiber.make_ready(vm, args)?;
    switch(vm, fiber, Status::Waiting, message).map(Message::into_value)
}
