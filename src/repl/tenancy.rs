//! What an open prompt takes from the program, and gives back when it closes: the standard streams, Ctrl-C, the clocks
//! of its timeouts, and the turn at the keyboard among its threads and processes.
//!
//! The open prompts of a process are a stack, and only the top one reads entries. A thread that stops while another's
//! prompt is open waits for that to close. It goes first only if an entry there seems to be waiting for it.

use std::time::{Duration, Instant};

use super::session::Occasion;
use super::streams::{self, Feed};
use super::terminal_lock;
use crate::os::signals::{self, CtrlC};
use crate::runtime::{Result, Vm};
use crate::scheduler::thread::{State, Thread};
use crate::scheduler::turns::{self, Wait};
use crate::scheduler::{self, pause};

/// How often a prompt looks whether its turn has come.
pub const POLL: Duration = Duration::from_millis(20);
/// An entry that has run for this long may be waiting for a thread or a process that has stopped too.
pub const LONG_ENTRY: Duration = Duration::from_secs(1);

struct Tenant {
    id: u64,
    thread: Thread,
    occasion: Occasion,
    /// When the entry that is running began.
    running_since: Option<Instant>,
}

#[derive(Default)]
struct Tenants {
    open: Vec<Tenant>,
    admitted: u64,
    ctrl_c: Option<CtrlC>,
}

impl Tenant {
    /// Nothing is stopped at a plain prompt, which may stay open for good.
    fn gives_way(&self) -> bool {
        let waits_for_thread = self.thread.state.get() == State::Waiting
            && self.thread.wait.get() == Wait::OtherThread;
        self.occasion == Occasion::Plain
            || self
                .running_since
                .is_some_and(|start| waits_for_thread || start.elapsed() >= LONG_ENTRY)
    }
}

/// The threads that are not in a forked child leave their prompts behind.
fn open(vm: &mut Vm) -> &mut Vec<Tenant> {
    let open = &mut vm.state::<Tenants>().open;
    open.retain(|tenant| tenant.thread.is_alive());
    open
}

/// The innermost prompt of the running thread.
fn own(vm: &mut Vm) -> Option<&mut Tenant> {
    let thread = turns::current(vm);
    open(vm).iter_mut().rfind(|it| it.thread.same(&thread))
}

/// Waits until the top prompt, if there is one, is this thread's or passes a test.
fn wait_for_top(vm: &mut Vm, passes: fn(&Tenant) -> bool) -> Result<()> {
    let thread = turns::current(vm);
    let is_in_the_way = |top: &Tenant| !top.thread.same(&thread) && !passes(top);
    while open(vm).last().is_some_and(is_in_the_way) {
        scheduler::sleep(vm, Some(POLL))?;
    }
    Ok(())
}

fn give_back_ctrl_c(vm: &mut Vm) {
    if let Some(ctrl_c) = vm.state::<Tenants>().ctrl_c.take() {
        ctrl_c.give_back(vm);
    }
}

/// Takes the streams and Ctrl-C for the top prompt. An entry may have reopened or trapped them since the last time.
fn renew(vm: &mut Vm) -> Feed {
    give_back_ctrl_c(vm);
    let Some((thread, occasion)) = open(vm)
        .last()
        .map(|top| (top.thread.clone(), top.occasion))
    else {
        return Feed::Nothing;
    };
    let feed = streams::claim(vm, occasion == Occasion::Plain);
    if feed == Feed::Keyboard {
        vm.state::<Tenants>().ctrl_c = Some(signals::take_ctrl_c(vm, thread));
    }
    feed
}

/// Runs the whole life of a prompt.
pub fn hold(
    vm: &mut Vm,
    occasion: Occasion,
    body: impl FnOnce(&mut Vm) -> Result<()>,
) -> Result<()> {
    let pause = (occasion != Occasion::Plain).then(|| pause::begin(vm));
    // A stop within a signal's handler must not keep other signals waiting.
    let was_serving = std::mem::take(&mut vm.state::<signals::Traps>().is_serving);
    let result = wait_for_top(vm, Tenant::gives_way).and_then(|()| {
        let id = admit(vm, occasion);
        let result = move_in(vm, id).and_then(|()| body(vm));
        move_out(vm, id);
        result
    });
    vm.state::<signals::Traps>().is_serving |= was_serving;
    if let Some(pause) = pause {
        pause::end(vm, pause);
    }
    result
}

fn admit(vm: &mut Vm, occasion: Occasion) -> u64 {
    let thread = turns::current(vm);
    let tenants = vm.state::<Tenants>();
    tenants.admitted += 1;
    tenants.open.push(Tenant {
        id: tenants.admitted,
        thread,
        occasion,
        running_since: None,
    });
    tenants.admitted
}

fn move_in(vm: &mut Vm, id: u64) -> Result<()> {
    if renew(vm) == Feed::Keyboard {
        terminal_lock::take(vm)?;
        // A raw mode is otherwise the editor's, in another thread.
        if open(vm).len() == 1 {
            streams::cook(vm);
        }
    }
    streams::add_detours(vm, id);
    Ok(())
}

fn move_out(vm: &mut Vm, id: u64) {
    streams::remove_detours(id);
    open(vm).retain(|tenant| tenant.id != id);
    renew(vm);
    match open(vm).last() {
        None => {
            streams::give_back(vm);
            terminal_lock::release(vm);
        }
        Some(top) if top.running_since.is_some() => terminal_lock::loosen(vm),
        Some(_) => {}
    }
}

/// Waits until this prompt may read an entry.
pub fn await_turn(vm: &mut Vm) -> Result<()> {
    wait_for_top(vm, |_| false)?;
    match renew(vm) {
        Feed::Keyboard => terminal_lock::take(vm),
        _ => Ok(()),
    }
}

/// Runs Ruby on the user's behalf.
pub fn running<T>(vm: &mut Vm, body: impl FnOnce(&mut Vm) -> T) -> T {
    // The process that it was copied from keeps the keyboard.
    if crate::debug::past::is_copy() {
        return body(vm);
    }
    let before = own(vm).and_then(|own| own.running_since.replace(Instant::now()));
    terminal_lock::loosen(vm);
    let result = body(vm);
    if let Some(own) = own(vm) {
        own.running_since = before;
    }
    if renew(vm) == Feed::Keyboard {
        terminal_lock::tighten(vm);
    }
    result
}
