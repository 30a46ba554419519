//! Long calls that cannot be interrupted, such as a name lookup or a key derivation.
//!
//! Each runs on a system thread of its own, which knows nothing of Ruby. The Ruby thread waits on a pipe as on any
//! other descriptor. If it is interrupted or runs out of time, the system thread finishes alone, and its answer is
//! dropped.
#![allow(unsafe_code)]

use std::io::Write;
use std::os::fd::AsRawFd;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicU32, AtomicUsize};
use std::time::Duration;

use super::standard;
use crate::runtime::{Result, Vm};
use crate::scheduler;

const STACK_SIZE: usize = 512 << 10;

/// How many system threads are at work, and the process that they belong to: a forked child has none.
static AT_WORK: AtomicUsize = AtomicUsize::new(0);
static OWNER: AtomicU32 = AtomicU32::new(0);

fn at_work() -> &'static AtomicUsize {
    if OWNER.swap(std::process::id(), SeqCst) != std::process::id() {
        AT_WORK.store(0, SeqCst);
    }
    &AT_WORK
}

/// Waits until no system thread is at work. A name lookup reads the environment, which must not change under it.
pub fn wait_until_idle(vm: &mut Vm) -> Result<()> {
    while at_work().load(SeqCst) > 0 {
        scheduler::sleep(vm, Some(Duration::from_millis(1)))?;
    }
    Ok(())
}

/// Runs `work` on a system thread while Ruby's threads go on. `None` if the time is up first.
pub fn in_background<T: Send + 'static>(
    vm: &mut Vm,
    limit: Option<Duration>,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<Option<T>> {
    let (bell, mut ringer) =
        std::io::pipe().map_err(|error| vm.system_error(error, "", "pipe(2)"))?;
    let (sender, answers) = std::sync::mpsc::channel();
    at_work().fetch_add(1, SeqCst);
    let spawned = std::thread::Builder::new()
        .stack_size(STACK_SIZE)
        .spawn(move || {
            block_all_signals();
            let answer = work();
            AT_WORK.fetch_sub(1, SeqCst);
            // Both fail only if nobody waits any longer.
            let _ = sender.send(answer);
            let _ = ringer.write(&[0]);
        });
    if let Err(error) = spawned {
        AT_WORK.fetch_sub(1, SeqCst);
        return Err(vm.system_error(error, "", "pthread_create"));
    }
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
