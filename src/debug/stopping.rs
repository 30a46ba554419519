//! Deciding, at each thing that happens, whether the program stops.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::methods::is_named;
use super::{Breakpoint, STATE, Target, all, goals, pursue};
use crate::builtins::kernel::MustReturn;
use crate::eval::Binding;
use crate::runtime::{
    Code, CodeKind, Core, Frame, Jump, Occurrence, Result, Static, Value, Vm, hooks, journal,
};
use crate::syntax::{Source, Span};
use crate::text::Encoding;

pub enum Reason {
    /// The innermost frame is about to run a line.
    Line,
    /// It returns this.
    Return(Value),
    Raise(Value),
    /// A watched variable has changed from the one to the other.
    Change(Value, Value),
}

pub struct Stop {
    pub reason: Reason,
    /// Those that were hit.
    pub breakpoints: Vec<Rc<Breakpoint>>,
    /// Whether a step has come to its end.
    pub has_arrived: bool,
    /// What a condition raised, which counts as true.
    pub trouble: Option<Value>,
}

/// Whose code a thread is running.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attention {
    Program,
    /// The debugger's own: a condition, or the printing of a value. Nothing stops in it.
    Aside,
    /// What the user has typed. The program stops in what that calls.
    Entry,
}

/// By the number of the thread, innermost last.
static ATTENTION: Static<RefCell<Vec<(u32, Attention)>>> = Static::new(RefCell::new(Vec::new()));
static STOP: Static<Cell<Option<Stop>>> = Static::new(Cell::new(None));

fn attention() -> Attention {
    let all = ATTENTION.borrow();
    let own = all.iter().rfind(|(thread, _)| *thread == journal::thread());
    own.map_or(Attention::Program, |&(_, attention)| attention)
}

/// Says whose code `body` runs. A step that was begun in an entry ends with it.
pub fn attending<T>(vm: &mut Vm, attention: Attention, body: impl FnOnce(&mut Vm) -> T) -> T {
    /// Ends the attention even when a panic unwinds.
    struct Attending(u32);
    impl Drop for Attending {
        fn drop(&mut self) {
            let all = &mut *ATTENTION.borrow_mut();
            let own = all.iter().rposition(|(thread, _)| *thread == self.0);
            own.map(|index| all.remove(index));
        }
    }
    let guard = Attending(journal::thread());
    ATTENTION.borrow_mut().push((guard.0, attention));
    // A step that a breakpoint's commands have interrupted goes on after them.
    let suspended = (attention == Attention::Entry)
        .then(|| goals::own(vm).inspect(|_| pursue(None)))
        .flatten();
    let result = body(vm);
    drop(guard);
    if attention == Attention::Entry {
        if suspended.is_some() || goals::own(vm).is_some() {
            pursue(suspended.map(Rc::unwrap_or_clone));
        }
        overlook_changes(vm);
    }
    result
}

fn overlook_changes(vm: &mut Vm) {
    for breakpoint in all() {
        if let Target::Watch(watch) = &breakpoint.target {
            watch.take_change(vm);
        }
    }
}

/// Why the program has stopped, for `Hooks::on_stop`.
pub fn take_stop() -> Option<Stop> {
    STOP.take()
}

/// See `Hooks::stops_at`.
pub fn stops_at(code: &Code, statement: Span, is_first: bool) -> bool {
    let state = STATE.borrow();
    let mut targets = state.breakpoints.iter().map(|it| &it.target);
    (state.goal.as_ref()).is_some_and(|goal| goal.may_stop_in(code, is_first))
        | targets.any(|target| match target {
            Target::Line(line) => line.includes(&code.source, statement),
            Target::Method(method) => is_first && method.may_run(code),
            Target::Error(_) => false,
            Target::Watch(watch) => watch.may_change_in(code),
        })
}

/// See `Hooks::on_occurrence`.
pub fn observe(vm: &mut Vm, frame: &Frame, occurrence: Occurrence) -> Result<()> {
    let Some(code) = frame.code() else {
        return Ok(());
    };
    let attention = attention();
    // A report runs `inspect` where it must return.
    if attention == Attention::Aside || vm.is_loading_core() || vm.state::<MustReturn>().0 {
        return Ok(());
    }
    let is_typed = attention == Attention::Entry && code.kind == CodeKind::Eval;
    let end = Span::new(
        code.span.range().end.saturating_sub(1),
        code.span.range().end,
    );
    let look_at_watches = |vm: &mut Vm, span| match is_typed {
        true => Ok(false).inspect(|_| overlook_changes(vm)),
        false => stop_for_changes(vm, frame, span),
    };
    match occurrence {
        Occurrence::Before(span) => before(vm, frame, code, span, look_at_watches),
        Occurrence::After(span) => look_at_watches(vm, span).map(drop),
        Occurrence::Raise(_) if is_typed => Ok(()),
        Occurrence::Raise(error) => {
            let classes = error.dispatch_class().ancestors();
            let hit = matching(
                |target| matches!(target, Target::Error(name) if classes.iter().any(|it| is_named(it, name))),
            );
            consider(vm, frame, None, Reason::Raise(error.clone()), hit, false).map(drop)
        }
        Occurrence::End(value) => {
            let mut stopped = Ok(false);
            if let Some(value) = value {
                if goals::own(vm).is_some_and(|goal| goal.ends_with(frame)) {
                    let reason = Reason::Return(value.clone());
                    stopped = consider(vm, frame, Some(end), reason, Vec::new(), true);
                } else if code.source.is_users() {
                    stopped = look_at_watches(vm, end);
                }
            }
            if let Some(goal) = goals::own(vm) {
                let returns = value.is_some() && stopped.is_ok();
                goal.outlive(vm, frame, returns, matches!(stopped, Ok(true)));
            }
            stopped.map(drop)
        }
    }
}

fn matching(is_hit: impl Fn(&Target) -> bool) -> Vec<Rc<Breakpoint>> {
    let state = STATE.borrow();
    let hit = state.breakpoints.iter().filter(|it| is_hit(&it.target));
    hit.cloned().collect()
}

fn before(
    vm: &mut Vm,
    frame: &Frame,
    code: &Code,
    span: Span,
    look_at_watches: impl Fn(&mut Vm, Span) -> Result<bool>,
) -> Result<()> {
    if look_at_watches(vm, span)? {
        return Ok(());
    }
    let is_first = || code.statements.iter().all(|it| it.1.start >= span.start);
    let hit = matching(|target| match target {
        Target::Line(line) => line.includes(&code.source, span),
        Target::Method(method) => method.may_run(code) && is_first() && method.is_running(frame),
        _ => false,
    });
    let has_arrived = goals::own(vm)
        .is_some_and(|goal| goal.arrives(frame, code.source.line_of(span.start), is_first()));
    consider(vm, frame, Some(span), Reason::Line, hit, has_arrived).map(drop)
}

fn stop_for_changes(vm: &mut Vm, frame: &Frame, span: Span) -> Result<bool> {
    let mut has_stopped = false;
    for breakpoint in matching(|target| matches!(target, Target::Watch(_))) {
        if let Target::Watch(watch) = &breakpoint.target
            && let Some((old, new)) = watch.take_change(vm)
        {
            // What it now holds may be changed from other code.
            if old.is_immediate() != new.is_immediate() {
                super::change(|_| ());
            }
            let (reason, hit) = (Reason::Change(old, new), vec![breakpoint.clone()]);
            has_stopped |= consider(vm, frame, Some(span), reason, hit, false)?;
        }
    }
    Ok(has_stopped)
}

/// Stops if a step has arrived or a breakpoint's condition holds, and says whether it did.
fn consider(
    vm: &mut Vm,
    frame: &Frame,
    site: Option<Span>,
    reason: Reason,
    candidates: Vec<Rc<Breakpoint>>,
    has_arrived: bool,
) -> Result<bool> {
    if candidates.is_empty() && !has_arrived {
        return Ok(false);
    }
    site.inspect(|site| frame.set_site(*site));
    let mut stop = Stop {
        reason,
        breakpoints: Vec::new(),
        has_arrived,
        trouble: None,
    };
    for breakpoint in candidates {
        let verdict = match &breakpoint.request.condition {
            Some(condition) => judge(vm, frame, condition)?,
            None => Ok(true),
        };
        if verdict.unwrap_or_else(|error| stop.trouble.insert(error).is_truthy()) {
            breakpoint.hits.update(|hits| hits + 1);
            stop.breakpoints.push(breakpoint);
        }
    }
    if stop.breakpoints.is_empty() && !has_arrived {
        return Ok(false);
    }
    if has_arrived {
        pursue(None);
    }
    STOP.set(Some(stop));
    (hooks().on_stop)(vm).map(|()| true)
}

/// Whether a condition holds in a frame, or the error that it raised. An `exit` or a signal goes on to the program.
fn judge(vm: &mut Vm, frame: &Frame, condition: &str) -> Result<Result<bool, Value>> {
    let Some(location) = frame.location() else {
        return Ok(Ok(true));
    };
    let (binding, start) = (Binding::new(frame.env(), location), journal::position());
    let source = Source::new("(condition)".into(), condition.into(), 1);
    let (last_match, pending) = (vm.last_match(), vm.current_exception());
    let result = attending(vm, Attention::Aside, |vm| {
        binding.eval_under(vm, source, Encoding::Utf8, frame.this(), None)
    });
    journal::disown_steps(start);
    vm.set_last_match(last_match);
    vm.set_current_exception(pending);
    match result.map_err(|unwind| vm.take_exception(unwind)) {
        Ok(value) => Ok(Ok(value.is_truthy())),
        Err(Ok(error))
            if error.is_a(Core::SystemExit.get()) || error.is_a(Core::SignalException.get()) =>
        {
            Err(vm.jump(Jump::Raise(error)))
        }
        Err(error) => error.map(Err),
    }
}
