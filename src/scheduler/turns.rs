//! Whose turn it is: the queue of runnable threads, and the times and descriptors that the others wait for.

use std::cell::LazyCell;
use std::collections::{BTreeMap, VecDeque};
use std::time::{Duration, Instant};

use super::poll_descriptors;
use super::requests::{self, Request};
use super::switching::Strand;
use super::thread::{State, Thread, ThreadData};
use super::ticker::Ticker;
use crate::runtime::{Core, Coroutine, Interrupt, Result, Static, Vm, VmCell};

/// The ticks in a turn of a thread of normal priority.
const TURN: u32 = 4;
/// A signal that comes just before the process goes to sleep is noticed within this time.
const LONGEST_NAP: Duration = Duration::from_millis(500);

/// What ends a wait, besides a wake-up call or a request.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Wait {
    /// Nothing: if all threads wait like this, they are deadlocked.
    #[default]
    OtherThread,
    /// Something outside the program, such as a signal or a descriptor.
    Outside,
    Until(Instant),
}

impl Wait {
    /// A wait for at most `limit`, and `self` if there is none.
    pub fn within(self, limit: Option<Duration>) -> Self {
        limit.map_or(self, |limit| {
            Instant::now()
                .checked_add(limit)
                .map_or(Self::Outside, Self::Until)
        })
    }

    pub fn is_over(self) -> bool {
        matches!(self, Self::Until(deadline) if deadline <= Instant::now())
    }
}

pub struct Scheduler {
    pub main: Thread,
    pub current: Thread,
    /// The living threads, by their serial numbers.
    pub threads: BTreeMap<u64, Thread>,
    last_serial: u64,
    ready: VecDeque<Thread>,
    timers: BTreeMap<(Instant, u64), Thread>,
    /// The descriptors that threads wait for.
    pub watches: Vec<(Thread, libc::pollfd)>,
    ticker: Ticker,
    /// The ticks of the current turn so far.
    ticks: u32,
    /// The defaults of `Thread.report_on_exception` and its kin.
    pub reports: bool,
    pub aborts: bool,
    pub ignores_deadlock: bool,
}

impl Default for Scheduler {
    fn default() -> Self {
        let main = Thread::wrap(Core::Thread.get(), ThreadData::default());
        main.state.set(State::Runnable);
        main.details.reports.set(true);
        Self {
            threads: BTreeMap::from([(0, main.clone())]),
            last_serial: 0,
            current: main.clone(),
            main,
            ready: VecDeque::new(),
            timers: BTreeMap::new(),
            watches: Vec::new(),
            ticker: Ticker::default(),
            ticks: 0,
            reports: true,
            aborts: false,
            ignores_deadlock: false,
        }
    }
}

/// A static, since `Vm::state` would slow `Thread.current` and every lock.
#[inline]
pub fn scheduler(vm: &mut Vm) -> &mut Scheduler {
    static SCHEDULER: Static<LazyCell<VmCell<Scheduler>>> =
        Static::new(LazyCell::new(VmCell::default));
    SCHEDULER.get_mut(vm)
}

#[inline]
pub fn current(vm: &mut Vm) -> Thread {
    scheduler(vm).current.clone()
}

#[inline]
pub fn has_other_threads(vm: &mut Vm) -> bool {
    scheduler(vm).threads.len() > 1
}

impl Scheduler {
    /// Takes in a new thread.
    pub fn admit(&mut self, thread: &Thread) {
        thread.state.set(State::Runnable);
        self.last_serial += 1;
        thread.serial.set(self.last_serial);
        self.threads.insert(thread.serial.get(), thread.clone());
        self.ready.push_back(thread.clone());
        self.ticker.arm();
    }

    /// Ends a thread's wait, if it is in one. It will look again at what it waits for.
    pub fn rouse(&mut self, thread: &Thread) {
        if thread.state.get() == State::Waiting {
            if let Wait::Until(deadline) = thread.wait.get() {
                self.timers.remove(&(deadline, thread.serial.get()));
            }
            thread.state.set(State::Runnable);
            self.ready.push_back(thread.clone());
        }
    }

    /// `rouse`, ending a `sleep` too.
    pub fn wake(&mut self, thread: &Thread) {
        thread.woken.set(true);
        self.rouse(thread);
    }

    /// Forgets all threads but the running one, which becomes the main one. Gives the others.
    pub fn isolate(&mut self) -> Vec<Thread> {
        self.main = self.current.clone();
        self.ready.clear();
        self.timers.clear();
        self.watches.clear();
        self.ticker = Ticker::default();
        let others = self
            .threads
            .values()
            .filter(|thread| !thread.same(&self.main))
            .cloned()
            .collect();
        self.threads.retain(|_, thread| thread.same(&self.main));
        others
    }

    fn rouse_timers(&mut self) {
        if self.timers.is_empty() {
            return;
        }
        let now = Instant::now();
        while let Some(timer) = self
            .timers
            .first_entry()
            .filter(|timer| timer.key().0 <= now)
        {
            let thread = timer.remove();
            self.rouse(&thread);
        }
    }

    fn rouse_watchers(&mut self, limit: Duration) {
        let mut descriptors: Vec<libc::pollfd> =
            self.watches.iter().map(|&(_, entry)| entry).collect();
        if (!descriptors.is_empty() || !limit.is_zero())
            && poll_descriptors(&mut descriptors, limit)
        {
            for (index, _) in descriptors
                .iter()
                .enumerate()
                .filter(|(_, entry)| entry.revents != 0)
            {
                self.rouse(&self.watches[index].0.clone());
            }
        }
    }

    /// Sleeps until some thread may be able to run.
    fn idle(&mut self) {
        Interrupt::Timer.withdraw();
        if Interrupt::is_pending() {
            return self.rouse(&self.main.clone());
        }
        let next_timer = self
            .timers
            .first_key_value()
            .map(|(&(deadline, _), _)| deadline);
        if next_timer.is_none()
            && !self.ignores_deadlock
            && self
                .threads
                .values()
                .all(|thread| thread.wait.get() == Wait::OtherThread)
        {
            self.main.requests.borrow_mut().push_back(Request::Deadlock);
            return self.rouse(&self.main.clone());
        }
        let limit = next_timer.map_or(LONGEST_NAP, |deadline| {
            deadline.saturating_duration_since(Instant::now())
        });
        self.rouse_watchers(limit.min(LONGEST_NAP));
    }

    /// Waits for a thread that can run, and starts its turn.
    fn next_thread(&mut self) -> Thread {
        loop {
            self.rouse_timers();
            if let Some(next) = self.ready.pop_front() {
                self.ticks = 0;
                if self.threads.len() > 1 {
                    self.ticker.arm();
                }
                return next;
            }
            self.idle();
        }
    }
}

/// Makes the next thread the current one. Gives the coroutine to switch to, unless it is the running one.
pub fn hand_over(vm: &mut Vm) -> Option<Coroutine> {
    let next = scheduler(vm).next_thread();
    let strand: Strand = next.strand.take()?;
    let coroutine = strand.coroutine();
    crate::runtime::journal::set_thread(next.serial.get());
    let before = std::mem::replace(&mut scheduler(vm).current, next);
    before.strand.replace(Some(strand.install(vm)));
    Some(coroutine)
}

fn run_others(vm: &mut Vm) -> Result<()> {
    hand_over(vm).map_or(Ok(()), |coroutine| vm.switch_to(coroutine))
}

/// Lets the other runnable threads have a turn.
pub fn pass(vm: &mut Vm) -> Result<()> {
    let scheduler = scheduler(vm);
    scheduler.rouse_timers();
    scheduler.rouse_watchers(Duration::ZERO);
    scheduler.ready.push_back(scheduler.current.clone());
    run_others(vm)?;
    requests::serve(vm, false)
}

/// Waits once. It may end for no reason that concerns the caller, who must look again at what it waits for.
pub fn block(vm: &mut Vm, wait: Wait) -> Result<()> {
    let thread = current(vm);
    if requests::is_any_due(&thread, true) {
        return requests::serve(vm, true);
    }
    thread.state.set(State::Waiting);
    thread.wait.set(wait);
    if let Wait::Until(deadline) = wait {
        scheduler(vm)
            .timers
            .insert((deadline, thread.serial.get()), thread);
    }
    run_others(vm)?;
    requests::serve(vm, true)?;
    vm.poll()
}

/// Serves `Interrupt::Timer`.
pub fn tick(vm: &mut Vm) -> Result<()> {
    // Another thread must not see a class that is half defined.
    let may_switch = !vm.is_loading_core();
    let scheduler = scheduler(vm);
    if scheduler.threads.len() > 1 {
        scheduler.ticker.arm();
    }
    // Threads that keep waking each other leave no idle moment in which descriptors would be looked at.
    scheduler.rouse_watchers(Duration::ZERO);
    scheduler.ticks += 1;
    let priority = scheduler.current.details.priority.get();
    let turn = if priority < 0 {
        TURN >> -priority
    } else {
        TURN << priority
    };
    let is_over = scheduler.ticks >= turn && scheduler.current.state.get() == State::Runnable;
    if is_over && may_switch {
        pass(vm)
    } else {
        Ok(())
    }
}
