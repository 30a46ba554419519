//! Long calls that cannot be interrupted, such as a name lookup or a key derivation.
//!
//! Each runs on a system thread of its own, which knows nothing of Ruby. The Ruby thread waits on a pipe as on any
//! other descriptor. If it is interrupted or runs out of time, the system thread finishes alone, and its answer is
//! dropped.
#![allow(unsafe_code)]

use std::io::Write;
use std::os::fd::AsRawFd;
use std::time::Duration;

use crate::os::standard;
use crate::runtime::{Result, Vm};
use crate::scheduler;

const STACK_SIZE: usize = 512 << 10;

/// Runs `work` on a system thread while Ruby's threads go on. `None` if the time is up first.
pub fn in_background<T: Send + 'static>(
    vm: &mut Vm,
    limit: Option<Duration>,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<Option<T>> {
    let (bell, mut ringer) =
        std::io::pipe().map_err(|error| vm.system_error(error, "", "pipe(2)"))?;
    let (sender, answers) = std::sync::mpsc::channel();
    let spawned = std::thread::Builder::new()
        .stack_size(STACK_SIZE)
        .spawn(move || {
            block_all_signals();
            // Both fail only if nobody waits any longer.
            let _ = sender.send(work());
            let _ = ringer.write(&[0]);
        });
    spawned.map_err(|error| vm.system_error(error, "", "pthread_create"))?;
    let mut watched = [libc::pollfd {
        fd: bell.as_raw_fd(),
        events: libc::POLLIN,
        revents: 0,
    }];
    standard::drain_stdout();
    scheduler::wait_for_descriptors(vm, &mut watched, limit)?;
    Ok(answers.try_recv().ok())
}

/// Signals are meant to end the interpreter's waits, so this thread must take none.
fn block_all_signals() {
    // SAFETY: the set is initialised before it is read, and no pointer outlives the calls.
    unsafe {
        let mut all: libc::sigset_t = std::mem::zeroed();
        libc::sigfillset(&raw mut all);
        libc::pthread_sigmask(libc::SIG_BLOCK, &raw const all, std::ptr::null_mut());
    }
}
