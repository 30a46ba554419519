//! The debugger's engine: breakpoints, stepping, and reading the recording. It knows no terminal.
//!
//! It asks for probes on just those statements at which the program may have to stop, so all other code runs at full
//! speed. When it does stop, it calls `Hooks::on_stop`. The front end there learns why from `take_stop`, looks
//! around, perhaps sets a `Goal`, and returns to let the program go on.

mod breakpoints;
mod copies;
mod goals;
mod lines;
mod methods;
pub mod past;
mod seen;
mod stopping;
mod timeline;
mod watches;
pub mod why;

use std::cell::RefCell;
use std::rc::Rc;

pub use breakpoints::{Breakpoint, Request, Target, add, all, remove};
pub use copies::arguments_at_call;
use copies::shallow_copy;
pub use goals::{Aim, Goal, abandon_step, has_just_stopped_at, pursue};
pub use lines::LineTarget;
pub use methods::{MethodTarget, Owner, is_constant_path};
pub use seen::Seen;
pub use stopping::{Attention, Reason, Stop, attending, observe, stops_at, take_stop};
pub use watches::{Variable, Watch};

use crate::runtime::{Code, Static};

/// A static, since code is given its probes where no `Vm` is at hand. No borrow of it lasts while Ruby runs.
static STATE: Static<RefCell<State>> = Static::new(RefCell::new(State {
    breakpoints: Vec::new(),
    numbered: 0,
    goal: None,
}));

struct State {
    breakpoints: Vec<Rc<Breakpoint>>,
    /// How many breakpoints there have been.
    numbered: usize,
    goal: Option<Rc<Goal>>,
}

/// Changes where the program may stop, and moves the probes to suit.
fn change<T>(change: impl FnOnce(&mut State) -> T) -> T {
    let result = change(&mut STATE.borrow_mut());
    let is_idle = {
        let state = STATE.borrow();
        state.breakpoints.is_empty() && state.goal.is_none()
    };
    Code::debug(!is_idle);
    result
}

/// Drops every breakpoint, and any step that is under way.
pub fn clear() {
    change(|state| (state.breakpoints, state.goal) = (Vec::new(), None));
}
