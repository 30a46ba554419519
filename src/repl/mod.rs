//! The prompt: on its own, after a script, inside a crash, and at a breakpoint.
//!
//! A `Session` reads entries from the `Console`, and runs each as a command or as Ruby in a `Place`.

mod breakpoints;
mod commands;
mod completion;
mod console;
mod editor;
mod entry;
mod failures;
mod history;
mod output;
mod pager;
mod place;
mod preset;
mod results;
mod session;
mod stack;
mod streams;
mod tenancy;
mod terminal_lock;
mod transcript;

pub use breakpoints::{LIBRARIES, install};
pub use commands::stopping::stop;

use crate::eval::Binding;
use crate::report;
use crate::runtime::{Core, Jump, Result, Value, Vm, sym};
use session::{Occasion, Session, ends_the_prompt};
use stack::Stack;

/// When the prompt opens once the main program has ended.
#[derive(Clone, Copy)]
pub struct Opening {
    pub always: bool,
    pub after_crash: bool,
}

/// Opens the prompt if it is due, and gives the result with which the process ends.
pub fn after_program(vm: &mut Vm, result: Result<Value>, opening: Opening) -> Result<Value> {
    if !opening.always && !opening.after_crash {
        return result;
    }
    let exception = match result {
        Ok(_) => None,
        Err(unwind) => Some(vm.take_exception(unwind)?),
    };
    let crash = exception
        .as_ref()
        .filter(|exception| !ends_the_prompt(exception));
    let is_signal = crash.is_none()
        && exception
            .as_ref()
            .is_some_and(|it| !it.is_a(Core::SystemExit.get()));
    let stack = crash
        .filter(|_| opening.after_crash)
        .and_then(|crash| Stack::of_error(vm, crash));
    let mut ending = Ok(Value::NIL);
    if stack.is_some() || opening.always && !is_signal {
        if let Some(crash) = crash {
            report::print(vm, crash);
            crash.set_ivar(sym!("reported"), true);
        }
        let occasion = if stack.is_some() {
            Occasion::Crash
        } else {
            Occasion::Plain
        };
        let mut session = Session::new(occasion, &Binding::top_level(vm)?, stack);
        if let Some(crash) = crash {
            session.note_error(vm, crash);
        }
        ending = session.run(vm, opening.always).map(|()| Value::NIL);
    }
    match exception {
        // A program that failed keeps its status, however the prompt is left.
        Some(exception) if ending.is_ok() || !failures::is_success(&exception) => {
            let _exit = vm.rescue(ending, Core::SystemExit)?;
            Err(vm.jump(Jump::Raise(exception)))
        }
        _ => ending,
    }
}

/// Whether the report of an uncaught error was printed before the prompt opened.
pub fn has_reported(exception: &Value) -> bool {
    exception.ivar(sym!("reported")).is_some()
}
