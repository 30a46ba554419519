//! How control leaves an expression early: by an exception, `return`, `break`, `throw` and their kin.

use super::Frame;
use crate::runtime::{Value, Vm};

/// Says that control is unwinding. What for is the `Jump` in the `Vm`, which keeps a `Result` to one register.
#[derive(Debug)]
pub struct Unwind(());

pub type Result<T, E = Unwind> = std::result::Result<T, E>;

#[derive(Default)]
pub enum Jump {
    #[default]
    None,
    Raise(Value),
    /// Leaves the frame at this address: `return`, or `next` in a block.
    Return {
        frame: usize,
        value: Value,
    },
    /// Ends the call, made by the frame at this address, that was given the block.
    Break {
        frame: usize,
        value: Value,
    },
    BreakLoop(Value),
    NextIteration,
    Redo,
    Retry,
    Throw {
        tag: Value,
        value: Value,
    },
    /// Ends the `Vm::iterate` with this token.
    Stop(usize),
    /// Ends a fiber or a thread, running `ensure` clauses.
    Kill,
    /// Discards a fiber's stack without running any Ruby.
    Abandon,
}

impl Vm {
    #[inline]
    pub fn jump(&mut self, jump: Jump) -> Unwind {
        match std::mem::replace(&mut self.jump, jump) {
            none @ Jump::None => std::mem::forget(none),
            overtaken => drop(overtaken),
        }
        Unwind(())
    }

    /// Stops the unwinding and says what it was for. `jump` resumes it.
    #[inline]
    pub fn take_jump(&mut self, _unwind: Unwind) -> Jump {
        std::mem::take(&mut self.jump)
    }

    #[inline]
    pub fn pending_jump(&self, _unwind: &Unwind) -> &Jump {
        &self.jump
    }

    /// Takes the exception that is being raised. Any other jump goes on.
    pub fn take_exception(&mut self, unwind: Unwind) -> Result<Value> {
        match self.take_jump(unwind) {
            Jump::Raise(exception) => Ok(exception),
            other => Err(self.jump(other)),
        }
    }

    /// Runs `cleanup` however `result` came about, as `ensure` does.
    pub fn ensure<T>(
        &mut self,
        result: Result<T>,
        cleanup: impl FnOnce(&mut Vm) -> Result<()>,
    ) -> Result<T> {
        let unwind = match result {
            Ok(value) => return cleanup(self).map(|()| value),
            Err(unwind) => unwind,
        };
        let jump = self.take_jump(unwind);
        let before = self.current_exception();
        match &jump {
            Jump::Abandon => return Err(self.jump(jump)),
            Jump::Raise(exception) => self.set_current_exception(exception.clone()),
            _ => {}
        }
        let cleaned = cleanup(self);
        self.set_current_exception(before);
        cleaned?;
        Err(self.jump(jump))
    }

    /// Ends a `return` or `next` that was meant for `frame`.
    #[inline(never)]
    pub(super) fn land_return(&mut self, frame: &Frame) -> Result<Value> {
        match &mut self.jump {
            Jump::Return {
                frame: target,
                value,
            } if *target == frame.address() => {
                let value = std::mem::take(value);
                // What is left holds only nil.
                std::mem::forget(std::mem::take(&mut self.jump));
                Ok(value)
            }
            _ => Err(Unwind(())),
        }
    }

    /// Ends a `break` out of a block that `frame` passed.
    #[inline(never)]
    pub fn land_break(&mut self, unwind: Unwind, frame: &Frame) -> Result<Value> {
        match self.take_jump(unwind) {
            Jump::Break {
                frame: target,
                value,
            } if target == frame.address() => Ok(value),
            other => Err(self.jump(other)),
        }
    }
}
