//! Running a program's own code for a report: under a time limit, and with no way out but returning.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::builtins::kernel::MustReturn;
use crate::runtime::{Interrupt, Jump, Result, Value, Vm};
use crate::scheduler;

pub const LIMIT: Duration = Duration::from_millis(250);
/// An `ensure` clause may spin too, so the interruption is repeated.
const REPEAT: Duration = Duration::from_millis(5);

/// The thread that is running under the limit.
#[derive(Default)]
struct Limited(Option<Value>);

/// The result of `body`, unless it raises, exits, throws or runs out of time.
pub fn attempt<T>(vm: &mut Vm, body: impl FnOnce(&mut Vm) -> Result<T>) -> Option<T> {
    let (done, waiting) = mpsc::channel::<()>();
    let watch = move || {
        let mut patience = LIMIT;
        while waiting.recv_timeout(patience) == Err(RecvTimeoutError::Timeout) {
            Interrupt::Deadline.request();
            patience = REPEAT;
        }
    };
    let timer = std::thread::Builder::new().spawn(watch).ok()?;
    let running = scheduler::running(vm);
    let outer = vm.state::<Limited>().0.replace(running);
    vm.state::<MustReturn>().0 = true;
    let exception = vm.current_exception();
    let result = body(vm).map_err(|unwind| vm.take_jump(unwind));
    drop(done);
    _ = timer.join();
    Interrupt::Deadline.withdraw();
    vm.state::<MustReturn>().0 = outer.is_some();
    vm.state::<Limited>().0 = outer;
    vm.set_current_exception(exception);
    result.ok()
}

/// Unwinds as a killed thread does, which no `rescue` can stop.
pub fn expire(vm: &mut Vm) -> Result<()> {
    let running = scheduler::running(vm);
    let is_due = vm
        .state::<Limited>()
        .0
        .as_ref()
        .is_some_and(|limited| limited.same(&running));
    if is_due && !vm.is_loading_core() {
        Err(vm.jump(Jump::Kill))
    } else {
        Ok(())
    }
}
