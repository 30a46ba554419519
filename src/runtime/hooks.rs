//! The one way in which a layer calls one above it.
//!
//! `autoload` is the runtime's business but needs `require`; a thread that dies is the scheduler's but needs a
//! report. Each such need is a field here, and `cli/hooks.rs` fills them all in, once, before the program starts.

use std::sync::OnceLock;

use super::{Backtrace, Code, Event, Frame, Occurrence, Result, Str, Value, Vm};
use crate::syntax::Span;
use crate::syntax::ast::RegexpFlags;

pub struct Hooks {
    /// Makes the Regexp of a literal.
    pub regexp_literal: fn(&mut Vm, &Str, RegexpFlags) -> Result<Value>,
    /// Loads, once, a file of the Ruby that implements the core.
    pub load_core_file: fn(&mut Vm, &str) -> Result<()>,
    /// Told the path of each file that `require` has just run.
    pub on_required: fn(&mut Vm, &str) -> Result<()>,
    /// Whether requiring the path of an `autoload` would still load something.
    pub autoload_is_pending: fn(&mut Vm, &Str) -> bool,
    /// Sleeps a moment if the execution with this id is where another thread stands. Says whether it did.
    pub wait_for_thread: fn(&mut Vm, u64) -> Result<bool>,
    /// Serves `Interrupt::Signal`.
    pub on_signal: fn(&mut Vm) -> Result<()>,
    /// Serves `Interrupt::Timer`.
    pub on_timer: fn(&mut Vm) -> Result<()>,
    /// Serves `Interrupt::Deadline`.
    pub on_deadline: fn(&mut Vm) -> Result<()>,
    /// Told, while tracing is on, of an event and its value: what is returned or raised.
    pub on_event: fn(&mut Vm, Event, &Value) -> Result<()>,
    /// Whether the debugger may stop at a statement of some code, which is or is not its first.
    pub stops_at: fn(&Code, Span, bool) -> bool,
    /// Tells the debugger, while `Code::debug` is on, what happens in a frame.
    pub on_occurrence: fn(&mut Vm, &Frame, Occurrence) -> Result<()>,
    /// Hands a program that the debugger has stopped to the user.
    pub on_stop: fn(&mut Vm) -> Result<()>,
    /// Writes out all buffered output. It must not allocate, since it also runs when memory has run out.
    pub flush_output: fn(),
    /// The text of each frame's arguments under `--backtrace-args`, and otherwise nothing.
    pub backtrace_arguments: fn(&mut Vm, &Backtrace) -> Vec<Option<String>>,
    /// The report of an error that ends a thread, unless Ruby's own text was asked for.
    pub error_report: fn(&mut Vm, &Value) -> Option<String>,
    /// Ends a forked child whose code came to this result: runs its `at_exit` blocks and reports its error.
    pub finish_child: fn(&mut Vm, Result<Value>) -> !,
    /// The library manifest, in parts: each layer that has something to `require` gives one.
    pub libraries: &'static [&'static [Library]],
}

static HOOKS: OnceLock<&Hooks> = OnceLock::new();

impl Hooks {
    /// False if the process has its hooks already.
    pub(super) fn install(&'static self) -> bool {
        HOOKS.set(self).is_ok()
    }
}

pub fn hooks() -> &'static Hooks {
    HOOKS.get().expect("`Vm::new` installs the hooks")
}

/// A row of the library manifest: what is known of one name that `require` can be given.
pub struct Library {
    pub name: &'static str,
    pub origin: Origin,
    /// The top-level constants that it defines.
    pub constants: &'static [&'static str],
    /// The methods that it adds to the core, as `Class#instance_method` or `Class.class_method`.
    pub methods: &'static [&'static str],
}

/// Where a library comes from.
#[derive(Clone, Copy)]
pub enum Origin {
    /// The embedded Ruby file of its name. With no such file, it is part of the core and there is nothing to do.
    Embedded,
    /// This function, and then the embedded Ruby file of its name if there is one.
    Native(fn(&mut Vm) -> Result<()>),
    /// An installed Ruby's standard library.
    InstalledRuby,
    /// Nowhere: it is written in C for CRuby, and is not built in.
    Extension,
}

impl Library {
    pub const fn new(name: &'static str, origin: Origin) -> Self {
        Self {
            name,
            origin,
            constants: &[],
            methods: &[],
        }
    }

    pub const fn defining(self, constants: &'static [&'static str]) -> Self {
        Self { constants, ..self }
    }

    pub const fn adding(self, methods: &'static [&'static str]) -> Self {
        Self { methods, ..self }
    }
}
