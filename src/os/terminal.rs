//! The terminal while the prompt's editor has it, and the program's threads run on.
//!
//! Such a thread may fork, or end the process with no unwinding. The editor hears of neither, so what it has changed
//! is noted here.

use std::cell::RefCell;
use std::os::fd::RawFd;

use rustix::stdio::{stdin, stdout};
use rustix::termios::{OptionalActions, Termios, tcgetattr, tcsetattr};

use super::{descriptor, system};
use crate::runtime::Static;
use crate::scheduler;

/// How things stood before the editor started.
pub struct Loan {
    mode: Termios,
    /// The ends of the editor's pipe. It may have closed one, so each is noted with the file that it stood for.
    pipe: [(RawFd, Option<descriptor::Identity>); 2],
    /// The editor installs handlers of its own for these signals.
    actions: [(i32, libc::sighandler_t); 2],
}

static LOAN: Static<RefCell<Option<Loan>>> = Static::new(RefCell::new(None));

impl Loan {
    pub fn prepare(mode: Termios, pipe: [RawFd; 2]) -> Self {
        Self {
            mode,
            pipe: pipe.map(|end| (end, descriptor::identity(end))),
            actions: [libc::SIGINT, libc::SIGWINCH].map(|signal| (signal, system::action(signal))),
        }
    }

    /// Notes that the editor has the terminal, and leaves the terminal's signals to it.
    pub fn start(self) {
        LOAN.replace(Some(self));
        scheduler::block_terminal_signals(true);
    }
}

/// Ends the loan, leaving the terminal as it is.
pub fn end_loan() {
    if LOAN.take().is_some() {
        scheduler::block_terminal_signals(false);
    }
}

/// In a forked child, which has no editor.
pub fn after_fork() {
    for &(end, file) in LOAN.borrow().iter().flat_map(|loan| &loan.pipe) {
        if file.is_some() && descriptor::identity(end) == file {
            let _ = descriptor::close(end);
        }
    }
    for &(signal, action) in LOAN.borrow().iter().flat_map(|loan| &loan.actions) {
        let _ = system::set_action(signal, action);
    }
    end_loan();
}

/// Runs `start` with no signals blocked, since a new program would inherit that.
pub fn with_signals<T>(start: impl FnOnce() -> T) -> T {
    if LOAN.borrow().is_none() {
        return start();
    }
    scheduler::block_terminal_signals(false);
    let result = start();
    scheduler::block_terminal_signals(true);
    result
}

/// Puts the terminal back as it was before the loan, if there is one. Gives the editor's mode.
pub fn restore() -> Option<Termios> {
    let before = LOAN.borrow().as_ref()?.mode.clone();
    let editing = tcgetattr(stdin()).ok();
    set(&before, b"\x1b[?2004l\n");
    editing
}

/// Undoes `restore`.
pub fn resume(editing: &Termios) {
    set(editing, b"\x1b[?2004h");
}

/// The `escape` turns bracketed paste on or off.
fn set(mode: &Termios, escape: &[u8]) {
    let _ = tcsetattr(stdin(), OptionalActions::Now, mode);
    let _ = rustix::io::write(stdout(), escape);
}
