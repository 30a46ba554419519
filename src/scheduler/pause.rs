//! A thread that is stopped at a breakpoint, and what must not befall it there.
//!
//! The other threads run on. But the time of a pause does not count for the timeouts that were running when it
//! began, and what an older thread raises in the stopped one is put off until the pause ends. Threads that start
//! during the pause are the work of what is typed there, so a timeout around an entry behaves as anywhere.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::requests::{self, Request};
use super::thread::Thread;
use super::turns::{Wait, current, scheduler};
use super::waiting::WaitList;
use crate::runtime::{Core, Result, Value, Vm};

/// Names a pause, to end it by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PauseId(u64);

struct Pause {
    id: PauseId,
    thread: Thread,
    /// The serial number of the youngest thread at its start.
    youngest: u64,
    put_off: Vec<Value>,
}

#[derive(Default)]
struct Pauses {
    open: Vec<Pause>,
    begun: u64,
    countdowns: Rc<WaitList>,
}

fn tell_countdowns(vm: &mut Vm) {
    vm.state::<Pauses>().countdowns.clone().wake_all(vm);
}

/// Notes that the running thread is stopped.
pub fn begin(vm: &mut Vm) -> PauseId {
    let thread = current(vm);
    let youngest = scheduler(vm).threads.keys().last().copied().unwrap_or(0);
    let pauses = vm.state::<Pauses>();
    pauses.begun += 1;
    let id = PauseId(pauses.begun);
    pauses.open.push(Pause {
        id,
        thread,
        youngest,
        put_off: Vec::new(),
    });
    tell_countdowns(vm);
    id
}

pub fn end(vm: &mut Vm, id: PauseId) {
    let open = &mut vm.state::<Pauses>().open;
    let ended: Vec<_> = open.extract_if(.., |pause| pause.id == id).collect();
    for pause in ended {
        for exception in pause.put_off {
            requests::post(vm, &pause.thread, Request::Raise(exception));
        }
    }
    tell_countdowns(vm);
}

/// Keeps an exception that the running thread raises in a stopped one, and says whether it did.
pub(super) fn puts_off(vm: &mut Vm, target: &Thread, exception: &Value) -> bool {
    let sender = current(vm);
    if sender.same(target) || exception.is_a(Core::SystemExit.get()) {
        return false;
    }
    let mut open = vm.state::<Pauses>().open.iter_mut();
    open.find(|pause| pause.thread.same(target) && sender.serial.get() <= pause.youngest)
        .map(|pause| pause.put_off.push(exception.clone()))
        .is_some()
}

/// Sleeps for a time, not counting the pauses that are younger than the running thread.
pub fn count_down(vm: &mut Vm, mut left: Duration) -> Result<()> {
    let serial = current(vm).serial.get();
    let countdowns = vm.state::<Pauses>().countdowns.clone();
    loop {
        let mut open = vm.state::<Pauses>().open.iter();
        let is_held = open.any(|pause| serial <= pause.youngest && pause.thread.is_alive());
        if !is_held && left.is_zero() {
            return Ok(());
        }
        let (start, wait) = (
            Instant::now(),
            Wait::Outside.within((!is_held).then_some(left)),
        );
        countdowns.while_listed(vm, |vm| super::turns::block(vm, wait))?;
        if !is_held {
            left = left.saturating_sub(start.elapsed());
        }
    }
}
