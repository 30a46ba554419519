//! Stepping: where `step`, `next`, `until` and `finish` are to stop.
//!
//! A goal names a frame by its twin. When that frame ends, by a return or an error, the goal passes to its caller.

use std::rc::Rc;

use super::{STATE, change};
use crate::runtime::{Code, CodeKind, Env, Frame, Vm};
use crate::scheduler::thread::Thread;
use crate::scheduler::turns;

#[derive(Clone)]
pub enum Aim {
    AnyLine,
    /// The start of a method with this name, whoever has written it.
    Into(String),
    /// The next line of a frame, or of a block that is written in it from `line` on.
    Over {
        frame: Env,
        line: i32,
        /// No line before this one counts.
        least: i32,
        /// A block that has just ended, and whose next run counts too.
        again: Option<Rc<Code>>,
    },
    /// The end of a frame.
    Out(Env),
}

#[derive(Clone)]
pub struct Goal {
    aim: Aim,
    thread: Thread,
    /// How many times the aim must be reached.
    count: usize,
    enters_libraries: bool,
    /// The frame and the line of the statement that is about to run, if the program stands before one.
    origin: Option<(Env, i32)>,
}

impl Aim {
    pub fn over(frame: Env, line: i32) -> Self {
        Self::Over {
            frame,
            line,
            least: 0,
            again: None,
        }
    }
}

impl Goal {
    /// A goal for the running thread.
    pub fn new(vm: &mut Vm, aim: Aim, count: usize) -> Self {
        Self {
            aim,
            thread: turns::current(vm),
            count,
            enters_libraries: false,
            origin: None,
        }
    }

    pub fn entering_libraries(self, enters_libraries: bool) -> Self {
        Self {
            enters_libraries,
            ..self
        }
    }

    pub fn starting_before(self, origin: Option<(Env, i32)>) -> Self {
        Self { origin, ..self }
    }

    fn may_enter(&self, code: &Code) -> bool {
        code.source.is_users() || self.enters_libraries && !code.source.internal
    }

    pub(super) fn may_stop_in(&self, code: &Code, is_first: bool) -> bool {
        match &self.aim {
            Aim::AnyLine => self.may_enter(code),
            Aim::Into(name) => is_first && code.kind == CodeKind::Method && *code.label == **name,
            Aim::Over { frame, again, .. } => {
                is_written_in(code, frame.code())
                    || again.as_deref().is_some_and(|it| std::ptr::eq(it, code))
            }
            Aim::Out(_) => false,
        }
    }

    fn is_reached(&self, running: &Frame, code: &Code, at: i32) -> bool {
        let Aim::Over {
            frame,
            line,
            least,
            again,
        } = &self.aim
        else {
            return true;
        };
        let is_in_later_block = || {
            at > *line
                && code.source.line_of(code.span.start) >= *line
                && running.outwards().any(|it| it.is_twin_of(frame.frame()))
        };
        at >= *least && (running.is_twin_of(frame.frame()) || is_in_later_block())
            || again.as_deref().is_some_and(|it| std::ptr::eq(it, code))
    }

    fn go_on(&self, aim: Aim, count: usize) {
        pursue(Some(Self {
            aim,
            count,
            origin: None,
            ..self.clone()
        }));
    }

    /// Whether to stop before a statement.
    pub(super) fn arrives(&self, frame: &Frame, line: i32, is_first: bool) -> bool {
        let is_reached =
            |code: &Code| self.may_stop_in(code, is_first) && self.is_reached(frame, code, line);
        if !frame.code().is_some_and(is_reached) {
            return false;
        }
        match &self.aim {
            _ if self.count <= 1 => return true,
            Aim::Over { .. } => self.go_on(Aim::over(frame.env(), line), self.count - 1),
            // The probes stay as they are.
            _ => {
                STATE.borrow_mut().goal = Some(Rc::new(Self {
                    count: self.count - 1,
                    ..self.clone()
                }))
            }
        }
        false
    }

    pub(super) fn ends_with(&self, frame: &Frame) -> bool {
        matches!(&self.aim, Aim::Out(own) if self.count <= 1 && frame.is_twin_of(own.frame()))
    }

    /// Passes the goal on, if it is of a frame that is ending. `has_stopped` says that the program has stopped there.
    pub(super) fn outlive(&self, vm: &Vm, ending: &Frame, returns: bool, has_stopped: bool) {
        let (Aim::Over { frame, .. } | Aim::Out(frame)) = &self.aim else {
            return;
        };
        if !ending.is_twin_of(frame.frame()) {
            return;
        }
        let mut callers = vm.frames().skip(1).filter(|it| {
            !it.has_raw_arguments() && it.code().is_some_and(|code| !code.source.internal)
        });
        let is_open = |frame: &&Frame| frame.code().is_some_and(|code| self.may_enter(code));
        let nearest = callers.next();
        let direct = nearest.filter(is_open);
        let line = |frame: &Frame| frame.location().map_or(0, |place| place.line());
        let (aim, count) = match (&self.aim, direct, direct.or_else(|| callers.find(is_open))) {
            (Aim::Out(_), _, Some(caller)) if returns => (
                Aim::Out(caller.env()),
                self.count - usize::from(!has_stopped),
            ),
            (Aim::Over { least: 1.., .. }, _, Some(caller)) => {
                (Aim::over(caller.env(), i32::MAX), 1)
            }
            (Aim::Over { .. }, Some(caller), _) => {
                let aim = Aim::Over {
                    frame: caller.env(),
                    line: line(caller),
                    least: 0,
                    again: (ending.shared_code()).filter(|code| code.kind == CodeKind::Block),
                };
                (aim, self.count)
            }
            // A library has called it, or an error is on its way out: the user's code may go on anywhere.
            _ => (Aim::AnyLine, 1),
        };
        self.go_on(aim, count);
    }
}

/// Whether `code` is `around`, or a block within it.
pub(super) fn is_written_in(code: &Code, around: &Code) -> bool {
    std::ptr::eq(code, around)
        || code.kind == CodeKind::Block
            && Rc::ptr_eq(&code.source, &around.source)
            && code.label == around.label
            && code.span.start >= around.span.start
            && code.span.end <= around.span.end
}

/// Sets where the program is to stop once it goes on, or takes that back.
pub fn pursue(goal: Option<Goal>) {
    if goal.is_some() || STATE.borrow().goal.is_some() {
        change(|state| state.goal = goal.map(Rc::new));
    }
}

/// The goal, if it is the running thread's.
pub(super) fn own(vm: &mut Vm) -> Option<Rc<Goal>> {
    let goal = STATE.borrow().goal.clone()?;
    if !goal.thread.is_alive() {
        pursue(None);
    }
    goal.thread.same(&turns::current(vm)).then_some(goal)
}

/// Takes back the goal, unless it is another thread's.
pub fn abandon_step(vm: &mut Vm) {
    if own(vm).is_some() {
        pursue(None);
    }
}

/// Whether a step has set out from just before this very line, so that a `debugger` on it would stop there twice.
pub fn has_just_stopped_at(vm: &mut Vm, frame: &Env, at: i32) -> bool {
    own(vm).is_some_and(|goal| {
        (goal.origin.as_ref()).is_some_and(|(own, line)| own.same(frame) && *line == at)
    })
}
