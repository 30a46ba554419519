//! Which statements have probes, and what a debugger hears of.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use super::node::Duties;
use super::{Code, CodeKind, Frame, NodeRef, Result};
use crate::runtime::{Static, Value, Vm, hooks, journal};
use crate::syntax::Span;

/// What a debugger is told of a frame of Ruby code.
#[derive(Clone, Copy)]
pub enum Occurrence<'a> {
    /// A statement that `Hooks::stops_at` has chosen is about to run.
    Before(Span),
    /// It has run, and left by no jump.
    After(Span),
    /// A frame that has a twin is ending. With no value, it is being unwound, and no Ruby may run.
    End(Option<&'a Value>),
    Raise(&'a Value),
}

static ALL_CODE: Static<RefCell<Vec<Weak<Code>>>> = Static::new(RefCell::new(Vec::new()));
static TRACING_LINES: Static<Cell<bool>> = Static::new(Cell::new(false));
static DEBUGGING: Static<Cell<bool>> = Static::new(Cell::new(false));

impl Code {
    /// Lists new code, and gives it the probes that are wanted now.
    pub(super) fn enlist(self: &Rc<Self>) {
        if TRACING_LINES.get() || DEBUGGING.get() || journal::is_on() {
            self.set_probes();
        }
        let all = &mut *ALL_CODE.borrow_mut();
        if all.len() == all.capacity() {
            all.retain(|code| code.strong_count() > 0);
            all.reserve(all.len());
        }
        all.push(Rc::downgrade(self));
    }

    /// Makes every statement of all code, present and future, report a line event, or stops that.
    pub fn trace_lines(on: bool) {
        if TRACING_LINES.replace(on) != on {
            Self::renew_probes();
        }
    }

    /// Says whether the debugger hears of anything. If so, it is asked anew at which statements it may stop.
    pub fn debug(on: bool) {
        if DEBUGGING.replace(on) || on {
            Self::renew_probes();
        }
    }

    /// All the code that is in use, oldest first.
    pub fn all() -> Vec<Rc<Self>> {
        ALL_CODE.borrow().iter().filter_map(Weak::upgrade).collect()
    }

    pub(in crate::runtime) fn renew_probes() {
        Self::all().iter().for_each(|code| code.set_probes());
    }

    /// The first statement on each line, in order. A method with none has its body, so that it can be stopped in.
    fn lines(&self) -> Vec<(NodeRef, Span)> {
        let mut lines = self.statements.to_vec();
        lines.sort_by_key(|(_, span)| (span.start, !span.end));
        lines.dedup_by_key(|(_, span)| self.source.line_of(span.start));
        if lines.is_empty() && self.kind == CodeKind::Method {
            lines.push((self.body.as_ref(), self.span));
        }
        lines
    }

    #[allow(unsafe_code)]
    fn set_probes(&self) {
        let logs = journal::is_on() && self.source.is_users();
        let is_wanted = logs || !self.source.internal && (TRACING_LINES.get() || DEBUGGING.get());
        let lines = if is_wanted { self.lines() } else { Vec::new() };
        let body = self.body.as_ref();
        // SAFETY: all of these are nodes that this code owns.
        unsafe {
            for write in &self.writes {
                write.set_logging(journal::is_on());
            }
            for node in self.statements.iter().map(|&(node, _)| node).chain([body]) {
                node.change_duties(None, |_| Duties::default());
            }
            for (index, (node, span)) in lines.into_iter().enumerate() {
                let is_endless = self.kind == CodeKind::Method && span.end == self.span.end;
                node.change_duties(Some(span), |known| Duties {
                    traces: TRACING_LINES.get() && !is_endless,
                    stops: known.stops
                        || DEBUGGING.get() && (hooks().stops_at)(self, span, index == 0),
                    logs_step: logs,
                    logs_frame: false,
                });
            }
            body.change_duties(None, |known| Duties {
                logs_frame: logs,
                ..known
            });
        }
    }
}

impl Vm {
    /// Whether the end of a frame that has a twin is of interest.
    #[inline(always)]
    pub(super) fn observes_ends() -> bool {
        DEBUGGING.get() || journal::is_on()
    }

    #[cold]
    #[inline(never)]
    pub(super) fn observe_end(&mut self, frame: &Frame, result: Result<Value>) -> Result<Value> {
        let told = match DEBUGGING.get() {
            true => (hooks().on_occurrence)(self, frame, Occurrence::End(result.as_ref().ok())),
            false => Ok(()),
        };
        journal::note_end_of_twin(frame);
        told.and(result)
    }

    pub(in crate::runtime) fn observe_raise(&mut self, exception: &Value) -> Result<()> {
        match DEBUGGING.get().then(|| self.ruby_frame()).flatten() {
            Some(frame) if !super::stack::is_exhausted() => {
                let env = frame.env();
                (hooks().on_occurrence)(self, env.frame(), Occurrence::Raise(exception))
            }
            _ => Ok(()),
        }
    }
}
