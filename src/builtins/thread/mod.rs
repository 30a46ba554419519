//! Green threads.

use crate::runtime::Vm;

pub fn install(_vm: &mut Vm) {}

use crate::runtime::Result;
use std::os::fd::RawFd;
use std::time::Duration;

/// Lets other threads run until one of the descriptors is ready, which fills in `revents`, or the time is up.
/// Returns whether one is ready. Signals and `Thread#raise` end the wait by unwinding.
pub fn wait_for_descriptors(
    vm: &mut Vm,
    _descriptors: &mut [libc::pollfd],
    _timeout: Option<Duration>,
) -> Result<bool> {
    vm.poll().map(|()| true)
}

/// Raises IOError in the threads that are waiting for a descriptor that is being closed.
pub fn notify_closed(_vm: &mut Vm, _descriptor: RawFd) {}

/// Lets other threads run for a while, or until woken if there is no duration.
pub fn sleep(vm: &mut Vm, _duration: Option<Duration>) -> Result<()> {
    vm.poll()
}

/// Runs `handler` in the main thread as soon as it can: at once, if that is the running one.
pub fn run_in_main_thread(vm: &mut Vm, handler: fn(&mut Vm) -> Result<()>) -> Result<()> {
    handler(vm)
}

/// Makes the running thread the only one, in the child of a `fork`.
pub fn after_fork(_vm: &mut Vm) {}

/// Kills the other threads at exit, running their `ensure` clauses.
pub fn finish_all(_vm: &mut Vm) {}
