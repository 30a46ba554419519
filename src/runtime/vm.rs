//! The interpreter's state. Holding `&mut Vm` is the right to run Ruby code.

use std::any::{Any, TypeId};
use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};

use super::globals::Globals;
use super::{
    Core, Frame, Hooks, Jump, MissingReason, Object, Result, StackBounds, Static, Sym, Value,
    hooks, journal,
};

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
    /// The address of the builtin's frame whose call or return a TracePoint is being told of. To Ruby it has
    /// not started yet, or has ended, so backtraces leave it out.
    pub announced_frame: Option<usize>,
}

/// The id of the program's first execution.
pub const MAIN_EXECUTION: u64 = 1;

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
            announced_frame: None,
        }
    }

    /// The id of the one that is running.
    pub fn running_id() -> u64 {
        RUNNING.get()
    }

    pub fn id(&self) -> u64 {
        self.id
    }

    /// Whether it is the program's first, which is never abandoned.
    #[inline(always)]
    pub fn is_main(&self) -> bool {
        self.id == MAIN_EXECUTION
    }
}

pub struct Vm {
    pub execution: Execution,
    pub(super) jump: Jump,
    main: Value,
    /// `$VERBOSE`: `None` silences all warnings.
    pub verbose: Option<bool>,
    /// `Warning[:deprecated]`
    pub warns_deprecated: bool,
    pub(super) globals: Globals,
    pub(super) missing_reason: MissingReason,
    pub(super) refined_names: FxHashSet<Sym>,
    is_tracing: bool,
    core_loads: u32,
    states: FxHashMap<TypeId, Box<dyn Any>>,
}

impl Vm {
    /// The interpreter, with its core classes but no methods yet. A process can have one, once.
    pub fn new(hooks: &'static Hooks) -> Option<Self> {
        if !hooks.install() {
            return None;
        }
        super::memory::prepare_for_exhaustion(hooks.flush_output);
        Core::create_all();
        Some(Self {
            execution: Execution::new(None),
            jump: Jump::None,
            main: Object::new(Core::Object.get()).into(),
            verbose: Some(false),
            warns_deprecated: false,
            globals: Globals::default(),
            missing_reason: MissingReason::default(),
            refined_names: FxHashSet::default(),
            is_tracing: false,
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
        if journal::is_on() {
            journal::note_switch(self.execution.id);
        }
        self.execution.stack = other.stack.map(StackBounds::install_quickly);
        std::mem::swap(&mut self.execution, other);
        RUNNING.set(self.execution.id);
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

    pub fn load_core_file(&mut self, file: &str) -> Result<()> {
        self.core_loads += 1;
        let result = (hooks().load_core_file)(self, file);
        self.core_loads -= 1;
        result
    }

    /// Whether a part of the core that is written in Ruby is being loaded. Programs must not notice that.
    pub fn is_loading_core(&self) -> bool {
        self.core_loads > 0
    }

    /// Whether `Hooks::on_event` hears of events. For `Line`, see `Code::trace_lines` too.
    pub fn set_tracing(&mut self, on: bool) {
        self.is_tracing = on;
        self.watch_calls(on);
    }

    pub fn is_tracing(&self) -> bool {
        self.is_tracing
    }

    #[inline]
    pub fn trace(&mut self, event: Event, value: &Value) -> Result<()> {
        if self.is_tracing && !self.is_loading_core() {
            (hooks().on_event)(self, event, value)
        } else {
            Ok(())
        }
    }
}
