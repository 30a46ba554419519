//! Probes: what a tracer, a debugger or the journal patches into a statement.
//!
//! A node has no room for one. So a probe begins with a copy of the node's vtable and takes its place, and the node's
//! `eval` is pointed at a function that does the probe's duties around the node's own. A probe with no duties stays,
//! since one of those functions may be running, but `eval` is the node's own again.

use std::cell::Cell;
use std::ptr::NonNull;

use super::{EvalFn, Head, NodeRef, Vtable, test_by_eval};
use crate::runtime::{Event, Frame, Occurrence, Result, Value, Vm, hooks, journal};
use crate::syntax::Span;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::runtime) struct Duties {
    /// Gives a tracer a line event.
    pub traces: bool,
    /// Tells the debugger before and after.
    pub stops: bool,
    /// Logs the statement.
    pub logs_step: bool,
    /// Logs the start and the end of the frame, of which the node is the whole body.
    pub logs_frame: bool,
}

#[repr(C)]
struct Probe {
    vtable: Vtable,
    original: NonNull<Vtable>,
    /// What `eval` would be without the probe.
    own_eval: Cell<EvalFn>,
    span: Cell<Span>,
    duties: Cell<Duties>,
    pin: journal::Pin,
}

impl Head {
    #[inline(always)]
    fn probe(&self) -> Option<&Probe> {
        // SAFETY: only the vtable at the start of a probe says that it is one.
        (self.vtable().is_probe).then(|| unsafe { self.vtable.get().cast().as_ref() })
    }

    /// Changes how the node itself runs, and leaves any probe in place.
    #[inline(never)]
    pub(super) fn set_own_eval(&self, eval: EvalFn) {
        if let Some(probe) = self.probe() {
            probe.own_eval.set(eval);
            if probe.duties.get() != Duties::default() {
                return;
            }
        }
        self.eval.set(eval);
    }

    fn add_probe(&self) {
        let probe = Box::new(Probe {
            vtable: Vtable {
                test: test_by_eval,
                drop: drop_probed,
                is_probe: true,
                ..*self.vtable()
            },
            original: self.vtable.get(),
            own_eval: self.eval.clone(),
            span: Cell::default(),
            duties: Cell::default(),
            pin: journal::Pin::default(),
        });
        self.vtable.set(NonNull::from(Box::leak(probe)).cast());
    }
}

impl NodeRef {
    /// Changes the duties of the node's probe. `span` is the statement's.
    ///
    /// # Safety
    /// The node must be alive.
    pub(in crate::runtime) unsafe fn change_duties(
        self,
        span: Option<Span>,
        change: impl FnOnce(Duties) -> Duties,
    ) {
        // SAFETY: by the contract above.
        let head = unsafe { self.0.as_ref() };
        let duties = change(head.probe().map(|it| it.duties.get()).unwrap_or_default());
        if duties != Duties::default() && head.probe().is_none() {
            head.add_probe();
        }
        let Some(probe) = head.probe() else { return };
        probe.duties.set(duties);
        probe.span.set(span.unwrap_or(probe.span.get()));
        head.eval.set(match (duties.logs_frame, duties.logs_step) {
            _ if duties.traces || duties.stops => eval_probed,
            (true, true) => eval_logged::<true, true>,
            (true, false) => eval_logged::<true, false>,
            (false, true) => eval_logged::<false, true>,
            (false, false) => probe.own_eval.get(),
        });
    }

    /// Makes a node that assigns log what it replaces, or stops that.
    ///
    /// # Safety
    /// The node must be alive.
    pub(in crate::runtime) unsafe fn set_logging(self, on: bool) {
        // SAFETY: by the contract above.
        let head = unsafe { self.0.as_ref() };
        if let Some(logging) = head.vtable().eval_logging {
            head.set_own_eval(if on { logging } else { head.vtable().eval });
        }
    }

    /// # Safety
    /// The node must have a probe, and be alive while the result is used.
    #[inline(always)]
    unsafe fn probe<'a>(self) -> &'a Probe {
        // SAFETY: by the contract above.
        unsafe { self.0.as_ref().vtable.get().cast().as_ref() }
    }
}

unsafe fn drop_probed(this: NodeRef) {
    // SAFETY: the node owns its probe, which came from a box, and is not used again.
    unsafe {
        let probe: Box<Probe> = Box::from_raw(this.0.as_ref().vtable.get().cast().as_ptr());
        (probe.original.as_ref().drop)(this);
    }
}

unsafe fn eval_logged<const FRAME: bool, const STEP: bool>(
    this: NodeRef,
    vm: &mut Vm,
    frame: &Frame,
) -> Result<Value> {
    /// Apart, so that the usual way through a step saves no registers.
    #[cold]
    #[inline(never)]
    unsafe fn with_room(this: NodeRef, vm: &mut Vm, frame: &Frame, eval: EvalFn) -> Result<Value> {
        journal::make_room_for_step();
        // SAFETY: the function is the node's own.
        unsafe { eval(this, vm, frame) }
    }
    // SAFETY: this function is only ever stored in a node that has a probe, and the journal has room.
    unsafe {
        if !journal::has_room_for_step() {
            return with_room(this, vm, frame, eval_logged::<FRAME, STEP>);
        }
        let probe = this.probe();
        journal::note_progress(frame, FRAME, STEP.then_some(probe.span.get()));
        let result = probe.own_eval.get()(this, vm, frame);
        if FRAME {
            journal::note_end_of_body(frame, &probe.pin);
        }
        result
    }
}

unsafe fn eval_probed(this: NodeRef, vm: &mut Vm, frame: &Frame) -> Result<Value> {
    // SAFETY: as in `eval_logged`.
    let probe = unsafe { this.probe() };
    let (duties, span) = (probe.duties.get(), probe.span.get());
    if duties.logs_frame || duties.logs_step {
        journal::make_room_for_step();
        // SAFETY: there is room now.
        unsafe {
            journal::note_progress(frame, duties.logs_frame, duties.logs_step.then_some(span))
        }
    }
    let mut run = || {
        if duties.traces {
            frame.set_site(span);
            vm.trace(Event::Line, &Value::NIL)?;
        }
        if duties.stops {
            (hooks().on_occurrence)(vm, frame, Occurrence::Before(span))?;
        }
        // SAFETY: the function is the node's own. It is read only now, since a stop may have changed it.
        let value = unsafe { probe.own_eval.get()(this, vm, frame) }?;
        if probe.duties.get().stops {
            (hooks().on_occurrence)(vm, frame, Occurrence::After(span))?;
        }
        Ok(value)
    };
    let result = run();
    if duties.logs_frame {
        journal::note_end_of_body(frame, &probe.pin);
    }
    result
}
