//! The ways in which a thread waits: for a time, for a descriptor, or in line with others.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::os::fd::RawFd;
use std::time::Duration;

use super::poll_descriptors;
use super::requests::{self, Request};
use super::switching::Strand;
use super::thread::Thread;
use super::turns::{self, Wait, current, scheduler};
use crate::runtime::{Core, Fault, Result, Value, Vm, hooks, raise, sym};

/// Threads that wait for one thing, in the order in which they came.
#[derive(Default)]
pub struct WaitList {
    /// Sorted by ticket.
    pub waiters: RefCell<VecDeque<(u64, Thread)>>,
    pub next_ticket: Cell<u64>,
}

impl WaitList {
    pub fn len(&self) -> usize {
        self.waiters.borrow().len()
    }

    /// Runs `wait` with the running thread on the list.
    pub fn while_listed<T>(
        &self,
        vm: &mut Vm,
        wait: impl FnOnce(&mut Vm) -> Result<T>,
    ) -> Result<T> {
        let ticket = self.next_ticket.replace(self.next_ticket.get() + 1);
        self.waiters.borrow_mut().push_back((ticket, current(vm)));
        let result = wait(vm);
        let place = self
            .waiters
            .borrow()
            .binary_search_by_key(&ticket, |&(ticket, _)| ticket);
        match place {
            Ok(index) => drop(self.waiters.borrow_mut().remove(index)),
            // It was called and will not come, so the next in line must be.
            Err(_) if result.is_err() => self.wake_one(vm),
            Err(_) => {}
        }
        result
    }

    /// Waits until `is_ready`. Returns false if the time is up first.
    #[inline]
    pub fn wait_until(&self, vm: &mut Vm, wait: Wait, is_ready: impl Fn() -> bool) -> Result<bool> {
        while !is_ready() {
            if wait.is_over() {
                return Ok(false);
            }
            self.while_listed(vm, |vm| turns::block(vm, wait))?;
        }
        Ok(true)
    }

    #[inline]
    pub fn wake_one(&self, vm: &mut Vm) {
        while let Some((_, thread)) = { self.waiters.borrow_mut().pop_front() } {
            if thread.is_alive() {
                return scheduler(vm).wake(&thread);
            }
        }
    }

    pub fn wake_all(&self, vm: &mut Vm) {
        for (_, thread) in self.waiters.take() {
            scheduler(vm).wake(&thread);
        }
    }
}

/// Lets other threads run until one of the descriptors is ready, which fills in `revents`, or the time is up.
/// Returns whether one is ready. Signals and `Thread#raise` end the wait by unwinding.
pub fn wait_for_descriptors(
    vm: &mut Vm,
    descriptors: &mut [libc::pollfd],
    timeout: Option<Duration>,
) -> Result<bool> {
    let wait = Wait::Outside.within(timeout);
    while !poll_descriptors(descriptors, Duration::ZERO) {
        if wait.is_over() {
            return vm.poll().map(|()| false);
        }
        let thread = current(vm);
        scheduler(vm)
            .watches
            .extend(descriptors.iter().map(|&entry| (thread.clone(), entry)));
        let waited = turns::block(vm, wait);
        scheduler(vm)
            .watches
            .retain(|(watcher, _)| !watcher.same(&thread));
        waited?;
    }
    Ok(true)
}

/// Raises IOError in the threads that are waiting for a descriptor that is being closed.
pub fn notify_closed(vm: &mut Vm, descriptor: RawFd) {
    let watches = &mut scheduler(vm).watches;
    let mut watchers: Vec<Thread> = watches
        .extract_if(.., |(_, entry)| entry.fd == descriptor)
        .map(|(thread, _)| thread)
        .collect();
    watchers.dedup_by(|one, other| one.same(other));
    for thread in watchers {
        let close = |vm: &mut Vm| raise!(vm, IoError, "stream closed in another thread");
        requests::post(vm, &thread, Request::Run(close));
    }
}

/// Sleeps until woken or the time is up. Returns whether it was woken.
pub fn doze(vm: &mut Vm, wait: Wait) -> Result<bool> {
    let thread = current(vm);
    thread.woken.set(false);
    loop {
        turns::block(vm, wait)?;
        if thread.woken.get() || wait.is_over() {
            return Ok(thread.woken.get());
        }
    }
}

/// Lets other threads run for a while, or until woken if there is no duration.
pub fn sleep(vm: &mut Vm, duration: Option<Duration>) -> Result<()> {
    (hooks().flush_output)();
    doze(vm, Wait::Outside.within(duration)).map(drop)
}

/// A number of seconds, as `sleep` takes it.
pub fn interval(vm: &mut Vm, value: &Value) -> Result<Duration> {
    let seconds = match value.as_real() {
        Some(seconds) => seconds,
        None => {
            let parts = vm.try_send(value, sym!("divmod"), &[Value::int(1)])?;
            let Some(parts) = parts.as_ref().and_then(Value::as_array) else {
                let message = format!("can't convert {} into time interval", value.class_name());
                let unwind = vm.error(Core::TypeError, message);
                return Err(unwind.blaming(vm, Fault::mismatch(value, Core::Float)));
            };
            let nanoseconds = vm.send(&parts.at(1), sym!("*"), &[Value::int(1_000_000_000)])?;
            vm.convert_to_i64(&parts.at(0))? as f64 + vm.convert_to_i64(&nanoseconds)? as f64 / 1e9
        }
    };
    if seconds < 0.0 {
        raise!(vm, ArgumentError, "time interval must not be negative");
    }
    match Duration::try_from_secs_f64(seconds) {
        Ok(duration) if seconds < i64::MAX as f64 => Ok(duration),
        _ if seconds.is_nan() => raise!(vm, RangeError, "NaN out of Time range"),
        _ if seconds.is_infinite() => raise!(vm, RangeError, "Inf out of Time range"),
        _ => raise!(vm, RangeError, "{seconds:.6} out of Time range"),
    }
}

/// A wait for another thread that lasts at most so many seconds, which may be any number.
pub fn wait_of_seconds(seconds: f64) -> Wait {
    Duration::try_from_secs_f64(seconds.max(0.0))
        .map_or(Wait::Outside, |limit| Wait::Outside.within(Some(limit)))
}

/// See `Hooks::wait_for_thread`.
pub fn wait_for_execution(vm: &mut Vm, id: u64) -> Result<bool> {
    let threads: Vec<_> = scheduler(vm).threads.values().cloned().collect();
    let is_elsewhere = threads.iter().any(|thread| {
        let coroutine = thread.strand.borrow().as_ref().map(Strand::coroutine);
        coroutine.is_some_and(|coroutine| {
            coroutine
                .execution(vm)
                .is_some_and(|execution| execution.id() == id)
        })
    });
    if is_elsewhere {
        sleep(vm, Some(Duration::from_millis(1)))?;
    }
    Ok(is_elsewhere)
}
