//! The frames that were running at some moment, and Ruby's lines for them.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use super::{
    Code, Core, Env, Execution, Frame, Method, Native, Obj, SavedArgs, Sym, Trace, Tracer, Value,
    Vm, sym,
};
use crate::syntax::{Source, Span};

/// A place in a program. It prints as `path:line`.
#[derive(Clone)]
pub struct Location {
    pub source: Rc<Source>,
    pub span: Span,
}

impl Location {
    /// `[path, line]`, as `source_location` gives it.
    pub fn to_pair(&self) -> super::Array {
        super::Array::pair(&self.source.path[..], self.line())
    }

    pub fn line(&self) -> i32 {
        self.source.line_of(self.span.start)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}", self.source.path, self.line())
    }
}

/// The values of a captured frame.
#[derive(Clone)]
pub enum FrameValues {
    /// Only the place was asked for.
    Omitted,
    /// Ruby code: its receiver, arguments and locals.
    Env(Env),
    /// A builtin, or Ruby code that refused these arguments.
    Call(Box<(Value, SavedArgs)>),
}

#[derive(Clone)]
pub struct CapturedFrame {
    /// `None` for a builtin.
    pub code: Option<Rc<Code>>,
    /// The method in which the code is written, or the builtin.
    pub method: Option<Method>,
    /// The name or operator of the call that the frame was making.
    pub site: Span,
    /// Whether Ruby leaves the frame out of a backtrace: `raise`, `send`, `method_missing`, an attribute.
    pub hidden: bool,
    pub values: FrameValues,
}

impl CapturedFrame {
    #[inline(always)]
    pub fn of(frame: &Frame, with_values: bool) -> Self {
        let values = match (with_values, frame.has_raw_arguments()) {
            (false, _) => FrameValues::Omitted,
            (true, false) => FrameValues::Env(frame.env()),
            (true, true) => FrameValues::Call(Box::new((
                frame.this().clone(),
                frame.args().with_block(None).save(),
            ))),
        };
        let code = frame.shared_code();
        let site = match &code {
            Some(code) if frame.site() == Span::default() => code.span,
            _ => frame.site(),
        };
        Self {
            code,
            method: frame.home().own_method(),
            site,
            hidden: frame.is_hidden(),
            values,
        }
    }

    /// The place, unless the frame is a builtin's, be it one written in Ruby.
    pub fn location(&self) -> Option<Location> {
        let code = self.code.as_ref().filter(|code| !code.source.internal)?;
        Some(Location {
            source: code.source.clone(),
            span: self.site,
        })
    }

    /// The method's name alone, or `<main>` and the like.
    pub fn base_label(&self) -> String {
        match (&self.code, &self.method) {
            (Some(code), _) => code.label.to_string(),
            (None, method) => method
                .as_ref()
                .map(|method| method.original_name.to_string())
                .unwrap_or_default(),
        }
    }

    /// Ruby's label: `Till#add`, `block in Till.open`, `<main>`.
    pub fn label(&self) -> String {
        let owner = self
            .method
            .as_ref()
            .and_then(|method| match method.home.attached() {
                Some(attached) => attached
                    .as_class()
                    .filter(|class| class.has_permanent_name())?
                    .name()
                    .map(|name| name + "."),
                None => method
                    .home
                    .name()
                    .filter(|_| method.home.has_permanent_name())
                    .map(|name| name + "#"),
            });
        let blocks = match self.code.as_ref().map_or(0, |code| code.block_depth) {
            0 => String::new(),
            1 => "block in ".into(),
            depth => format!("block ({depth} levels) in "),
        };
        format!("{blocks}{}{}", owner.unwrap_or_default(), self.base_label())
    }
}

impl Trace for CapturedFrame {
    fn trace(&self, tracer: &mut Tracer) {
        self.method.trace(tracer);
        match &self.values {
            FrameValues::Omitted => {}
            FrameValues::Env(env) => env.trace(tracer),
            FrameValues::Call(call) => {
                call.0.trace(tracer);
                call.1.trace(tracer);
            }
        }
    }
}

/// Captured frames, innermost first.
pub type Backtrace = Obj<BacktraceData>;

pub struct BacktraceData {
    pub frames: Vec<CapturedFrame>,
    /// For an error that left a fiber or a thread: the frames of the code that resumed or joined it.
    pub continuation: RefCell<Vec<CapturedFrame>>,
    /// The locals that a `rescue` or an `ensure` may have assigned since the error was raised.
    pub overwritten: RefCell<Vec<Overwritten>>,
}

/// What a local held before a clause ran.
#[derive(Clone)]
pub struct Overwritten {
    /// The address of its frame's twin.
    pub frame: usize,
    pub slot: usize,
    pub value: Value,
}

impl Trace for Overwritten {
    fn trace(&self, tracer: &mut Tracer) {
        self.value.trace(tracer);
    }
}

impl Native for BacktraceData {
    const NAME: &'static str = "backtrace";

    fn trace(&self, tracer: &mut Tracer) {
        self.frames.trace(tracer);
        self.continuation.trace(tracer);
        self.overwritten.trace(tracer);
    }
}

/// One line of a Ruby backtrace.
pub struct BacktraceLine {
    /// The index of its frame.
    pub index: usize,
    /// A builtin borrows the place of its caller.
    pub location: Option<Location>,
}

impl Backtrace {
    /// The running frames, with their values.
    pub fn capture(vm: &Vm) -> Self {
        Self::of_execution(&vm.execution, true)
    }

    pub fn of_execution(execution: &Execution, with_values: bool) -> Self {
        Self::innermost(execution, with_values, execution.frames().count())
    }

    /// Enough of the frames to make so many of the first lines.
    pub fn innermost(execution: &Execution, with_values: bool, lines: usize) -> Self {
        let (mut frames, mut placed) = (Vec::with_capacity(lines.min(1 << 12)), 0);
        for frame in execution.frames() {
            let mut captured = CapturedFrame::of(frame, with_values);
            captured.hidden |= execution.announced_frame == Some(frame.address());
            // A frame with a place of its own makes a line, and the lines inside it need no frame outside it.
            let has_place = captured
                .code
                .as_ref()
                .is_some_and(|code| !code.source.internal);
            placed += usize::from(has_place && !captured.hidden);
            frames.push(captured);
            if placed == lines {
                break;
            }
        }
        Self::from_frames(frames)
    }

    pub fn from_frames(frames: Vec<CapturedFrame>) -> Self {
        Self::wrap(
            Core::BasicObject.get(),
            BacktraceData {
                frames,
                continuation: RefCell::default(),
                overwritten: RefCell::default(),
            },
        )
    }

    /// The same moment, seen in only some of its frames.
    pub fn with_frames(&self, own: Vec<CapturedFrame>, continuation: Vec<CapturedFrame>) -> Self {
        let part = Self::from_frames(own);
        part.continuation.replace(continuation);
        part.overwritten.replace(self.overwritten.borrow().clone());
        part
    }

    /// Keeps what these locals of a frame hold, before a clause that assigns them handles the exception.
    #[cold]
    pub fn keep_locals(exception: &Value, frame: &Frame, names: &[Sym]) {
        const MOST: usize = 64;
        let (Some(backtrace), Some(env)) = (Self::of(exception), frame.existing_env()) else {
            return;
        };
        let mut kept = backtrace.overwritten.borrow_mut();
        for (home, slot) in names.iter().filter_map(|&name| env.find_local(name)) {
            let frame = home.address();
            if kept.len() < MOST && !kept.iter().any(|it| (it.frame, it.slot) == (frame, slot)) {
                let value = home.local(slot);
                kept.push(Overwritten { frame, slot, value });
            }
        }
    }

    /// The frames of an exception that has been raised.
    pub fn of(exception: &Value) -> Option<Self> {
        exception.ivar(sym!("frames"))?.cast().cloned()
    }

    pub fn attach_to(self, exception: &Value) {
        exception.set_ivar(sym!("frames"), self);
    }

    /// Adds the running frames to an error that has come out of a fiber or a thread. Only reports show them.
    pub fn continue_here(vm: &Vm, exception: &Value) {
        if let Some(backtrace) = Self::of(exception) {
            backtrace
                .continuation
                .borrow_mut()
                .extend(vm.frames().map(|frame| CapturedFrame::of(frame, true)));
        }
    }
}

impl BacktraceData {
    pub(super) fn keeps(&self, env: &Env) -> bool {
        let is_it =
            |frame: &CapturedFrame| matches!(&frame.values, FrameValues::Env(own) if own.same(env));
        self.frames.iter().rev().any(is_it)
    }

    /// The frames that Ruby would list. Of a run of the core's own Ruby, that is the call that entered it.
    pub fn lines(&self) -> Vec<BacktraceLine> {
        let mut lines = Vec::new();
        let (mut location, mut in_core) = (None, false);
        for (index, frame) in self
            .frames
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, frame)| !frame.hidden)
        {
            let own = frame.location();
            if own.is_some() || !in_core {
                location = own.clone().or(location);
                lines.push(BacktraceLine {
                    index,
                    location: location.clone(),
                });
            }
            in_core = own.is_none() && (in_core || frame.code.is_some());
        }
        lines.reverse();
        lines
    }

    /// `path:line:in 'label'`, with `arguments` after the label.
    pub fn format_line(&self, line: &BacktraceLine, arguments: &str) -> String {
        let label = self.frames[line.index].label();
        match &line.location {
            Some(location) => format!("{location}:in '{label}{arguments}'"),
            None => format!("balas:in '{label}{arguments}'"),
        }
    }
}
