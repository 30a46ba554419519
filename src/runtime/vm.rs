//! The interpreter's state. Holding `&mut Vm` is the right to run Ruby code.

use std::any::{Any, TypeId};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};

use super::globals::Globals;
use super::{
    Core, Frame, Interrupt, Jump, MissingReason, Object, Result, StackBounds, Static, Str, Sym,
    Value,
};
use crate::syntax::ast::RegexpFlags;

/// What the runtime and the evaluator need from the builtins, which stand above them.
#[derive(Clone, Copy)]
pub struct Hooks {
    /// Loads, once, a file of the Ruby that implements the core.
    pub load_core_file: fn(&mut Vm, &'static str) -> Result<()>,
    /// Whether requiring the path of an `autoload` would still load something.
    pub autoload_is_pending: fn(&mut Vm, &Str) -> bool,
    /// Sleeps a moment if the execution with this id is where another thread stands. Says whether it did.
    pub wait_for_thread: fn(&mut Vm, u64) -> Result<bool>,
    pub regexp_literal: fn(&mut Vm, &Str, RegexpFlags) -> Result<Value>,
}

/// What a tracer can hear of. The innermost frame is the one concerned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event {
    Line,
    Call,
    Return,
    BuiltinCall,
    BuiltinReturn,
    BlockCall,
    BlockReturn,
    Class,
    End,
    Raise,
    Rescue,
}

/// Told of an event and its value: what is returned or raised.
pub type TraceHook = fn(&mut Vm, Event, &Value) -> Result<()>;

/// Gives the text of the arguments of each frame that has any.
type ArgumentRenderer = fn(&mut Vm, &super::Backtrace) -> Vec<Option<String>>;

type InterruptHandler = fn(&mut Vm) -> Result<()>;

/// The part of the state that each fiber has for itself.
pub struct Execution {
    pub(super) frame: *const Frame,
    id: u64,
    /// Up to date only while the fiber is not running.
    stack: Option<StackBounds>,
    /// `$!`
    pub exception: Value,
    /// The tags of the open `catch` blocks.
    pub catch_tags: Vec<Value>,
    /// `$~` and `$_` for the blocks that this runs but whose method runs, or ran, elsewhere.
    pub(super) borrowed_specials: FxHashMap<usize, [Value; 2]>,
    /// The innermost of the values lent out by `Vm::owning`.
    pub(super) owned: *const super::exec::Owned<'static>,
    pub(super) recursions: FxHashSet<(Sym, u64, u64)>,
}

/// The id of the program's first execution.
pub(super) const MAIN_EXECUTION: u64 = 1;

static RUNNING: Static<Cell<u64>> = Static::new(Cell::new(MAIN_EXECUTION));

impl Execution {
    /// For a fiber that will start on the given stack.
    pub fn new(stack: Option<StackBounds>) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(MAIN_EXECUTION);
        Self {
            frame: std::ptr::null(),
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            stack,
            exception: Value::NIL,
            catch_tags: Vec::new(),
            owned: std::ptr::null(),
            borrowed_specials: FxHashMap::default(),
            recursions: FxHashSet::default(),
        }
    }

    /// The id of the one that is running.
    pub fn running_id() -> u64 {
        RUNNING.get()
    }

    pub fn id(&self) -> u64 {
        self.id
    }
}

pub struct Vm {
    pub execution: Execution,
    pub(super) jump: Jump,
    main: Value,
    pub hooks: Hooks,
    /// `$VERBOSE`: `None` silences all warnings.
    pub verbose: Option<bool>,
    /// `Warning[:deprecated]`
    pub warns_deprecated: bool,
    /// `--backtrace-args`: renders the arguments of a captured frame for its backtrace line.
    pub backtrace_arguments: Option<ArgumentRenderer>,
    /// Renders the report of an error that ends a thread. Without it, that is `full_message`.
    pub error_report: Option<fn(&mut Vm, &Value) -> String>,
    pub(super) globals: Globals,
    pub(super) missing_reason: MissingReason,
    pub(super) interrupt_handlers: [Option<InterruptHandler>; Interrupt::COUNT],
    pub(super) refined_names: FxHashSet<Sym>,
    /// The executions that are suspended inside a Rust closure that is gone.
    pub(super) stranded: Vec<u64>,
    tracer: Option<TraceHook>,
    core_loads: u32,
    states: FxHashMap<TypeId, Box<dyn Any>>,
}

impl Vm {
    /// The interpreter, with its core classes but no methods yet. A process can have one, once.
    pub fn new(hooks: Hooks) -> Option<Self> {
        static TAKEN: AtomicBool = AtomicBool::new(false);
        if TAKEN.swap(true, Ordering::SeqCst) {
            return None;
        }
        Core::create_all();
        Some(Self {
            execution: Execution::new(None),
            jump: Jump::None,
            main: Object::new(Core::Object.get()).into(),
            hooks,
            verbose: Some(false),
            warns_deprecated: false,
            backtrace_arguments: None,
            error_report: None,
            globals: Globals::default(),
            missing_reason: MissingReason::default(),
            interrupt_handlers: [None; Interrupt::COUNT],
            refined_names: FxHashSet::default(),
            stranded: Vec::new(),
            tracer: None,
            core_loads: 0,
            states: FxHashMap::default(),
        })
    }

    /// The top-level `self`.
    pub fn main(&self) -> Value {
        self.main.clone()
    }

    /// The interpreter-wide state of some part of the builtins, made on first use. Its values are never collected.
    pub fn state<T: Default + 'static>(&mut self) -> &mut T {
        let state = self
            .states
            .entry(TypeId::of::<T>())
            .or_insert_with(|| Box::new(T::default()));
        state
            .downcast_mut()
            .expect("states are stored under their own type")
    }

    /// Exchanges the running fiber's state for `other`. Call it just before switching stacks.
    #[inline]
    pub fn swap_execution(&mut self, other: &mut Execution) {
        self.execution.stack = other.stack.map(StackBounds::install_quickly);
        std::mem::swap(&mut self.execution, other);
        RUNNING.set(self.execution.id);
    }

    /// Whether a suspended fiber has lost Rust state that it needs. It must be leaked, never resumed or unwound.
    #[inline]
    pub fn is_stranded(&self, execution: &Execution) -> bool {
        self.stranded.contains(&execution.id)
    }

    /// Runs `body`, and if a bug of ours panics in it, makes the interpreter usable again.
    pub fn catch_panic<T>(&mut self, body: impl FnOnce(&mut Vm) -> T) -> std::thread::Result<T> {
        let (frame, core_loads) = (self.execution.frame, self.core_loads);
        let owned = self.execution.owned;
        let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| body(self)));
        if result.is_err() {
            (self.execution.frame, self.core_loads) = (frame, core_loads);
            self.execution.owned = owned;
            self.execution.recursions.clear();
        }
        result
    }

    /// `$!`
    pub fn current_exception(&self) -> Value {
        self.execution.exception.clone()
    }

    pub fn set_current_exception(&mut self, exception: Value) {
        self.execution.exception = exception;
    }

    pub fn load_core_file(&mut self, file: &'static str) -> Result<()> {
        self.core_loads += 1;
        let result = (self.hooks.load_core_file)(self, file);
        self.core_loads -= 1;
        result
    }

    /// Whether a part of the core that is written in Ruby is being loaded. Programs must not notice that.
    pub fn is_loading_core(&self) -> bool {
        self.core_loads > 0
    }

    /// Sets the function that hears of every event but `Line`, for which see `Code::trace_lines`.
    pub fn set_tracer(&mut self, tracer: Option<TraceHook>) {
        self.tracer = tracer;
        self.watch_calls(tracer.is_some());
    }

    pub fn is_tracing(&self) -> bool {
        self.tracer.is_some()
    }

    #[inline]
    pub fn trace(&mut self, event: Event, value: &Value) -> Result<()> {
        match self.tracer {
            Some(tracer) if !self.is_loading_core() => tracer(self, event, value),
            _ => Ok(()),
        }
    }
}
