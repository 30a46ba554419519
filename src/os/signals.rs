//! Catching signals. The system's handler only takes a note; Ruby's runs later, in the main thread.

use std::sync::atomic::{AtomicU32, Ordering};

use rustc_hash::FxHashMap;

use super::signal_names::HIGHEST_SIGNAL;
use super::system;
use crate::runtime::{Core, Interrupt, Result, Value, Vm, sym};
use crate::scheduler;
use crate::scheduler::requests::{self, Request};
use crate::scheduler::thread::Thread;

/// The signals that raise an exception unless they are trapped.
pub const RAISING: [i32; 7] = [
    libc::SIGINT,
    libc::SIGHUP,
    libc::SIGTERM,
    libc::SIGQUIT,
    libc::SIGALRM,
    libc::SIGUSR1,
    libc::SIGUSR2,
];

/// How many of each signal have come and not been served.
static PENDING: [AtomicU32; HIGHEST_SIGNAL as usize + 1] = [const { AtomicU32::new(0) }; _];

#[derive(Default)]
pub struct Traps {
    /// What `trap` was last given for each signal: something to call, nil, or the name of an action.
    pub commands: FxHashMap<i32, Value>,
    pub is_serving: bool,
    /// The thread of the prompt that has taken Ctrl-C, and the trap that it has set aside.
    prompt: Option<(Thread, Option<Value>)>,
}

impl Traps {
    /// The thread that Ctrl-C interrupts. An entry that sets a trap of its own has that until it ends.
    fn interrupted_thread(&self) -> Option<Thread> {
        let (thread, set_aside) = self.prompt.as_ref()?;
        let is_unchanged = match (self.commands.get(&libc::SIGINT), set_aside) {
            (Some(now), Some(before)) => now.same(before),
            (now, _) => now.is_none(),
        };
        (is_unchanged && thread.is_alive()).then(|| thread.clone())
    }
}

/// What SIGINT did before the prompt took it. `None` if it needed no change.
pub struct CtrlC(Option<libc::sighandler_t>);

/// Has Ctrl-C raise Interrupt in a thread, whatever the program has trapped.
pub fn take_ctrl_c(vm: &mut Vm, thread: Thread) -> CtrlC {
    let traps = vm.state::<Traps>();
    let trap = traps.commands.get(&libc::SIGINT).cloned();
    let is_unheard =
        trap.is_some() && [libc::SIG_IGN, libc::SIG_DFL].contains(&system::action(libc::SIGINT));
    traps.prompt = Some((thread, trap));
    CtrlC(
        is_unheard
            .then(|| system::set_action(libc::SIGINT, noting()).ok())
            .flatten(),
    )
}

impl CtrlC {
    pub fn give_back(self, vm: &mut Vm) {
        let traps = vm.state::<Traps>();
        if let (Some(action), Some(_)) = (self.0, traps.interrupted_thread()) {
            let _ = system::set_action(libc::SIGINT, action);
        }
        traps.prompt = None;
    }
}

/// In a forked child, Ctrl-C is the program's again.
pub fn after_fork(vm: &mut Vm) {
    vm.state::<Traps>().prompt = None;
}

fn interrupt(vm: &mut Vm) -> Result<()> {
    let exception = vm.send(Core::Interrupt.get().value(), sym!("new"), &["".into()])?;
    Err(vm.raise(exception))
}

pub fn noting() -> libc::sighandler_t {
    extern "C" fn note(signal: i32) {
        if let Some(count) = PENDING.get(signal as usize) {
            count.fetch_add(1, Ordering::SeqCst);
        }
        Interrupt::Signal.request();
    }
    note as extern "C" fn(i32) as libc::sighandler_t
}

fn next_pending() -> Option<i32> {
    PENDING
        .iter()
        .position(|count| count.load(Ordering::SeqCst) > 0)
        .map(|signal| signal as i32)
}

pub fn is_any_pending() -> bool {
    next_pending().is_some()
}

/// Handlers do not interrupt one another.
fn serve(vm: &mut Vm) -> Result<()> {
    if std::mem::replace(&mut vm.state::<Traps>().is_serving, true) {
        return Ok(());
    }
    let result = std::iter::from_fn(next_pending).try_for_each(|signal| {
        PENDING[signal as usize].fetch_sub(1, Ordering::SeqCst);
        scheduler::mutex::in_trap_context(vm, |vm| respond(vm, signal))
    });
    vm.state::<Traps>().is_serving = false;
    if next_pending().is_some() {
        Interrupt::Signal.request();
    }
    result
}

fn respond(vm: &mut Vm, signal: i32) -> Result<()> {
    if signal == libc::SIGINT
        && let Some(thread) = vm.state::<Traps>().interrupted_thread()
    {
        return requests::send(vm, &thread, Request::Run(interrupt));
    }
    let command = vm
        .state::<Traps>()
        .commands
        .get(&signal)
        .cloned()
        .unwrap_or_else(|| "DEFAULT".into());
    let exception = match command.as_str().map(|text| text.to_text(vm)).as_deref() {
        Some("DEFAULT") if signal == libc::SIGINT => return interrupt(vm),
        Some("DEFAULT") => vm.send(
            Core::SignalException.get().value(),
            sym!("new"),
            &[signal.into()],
        )?,
        Some("EXIT") => vm.send(
            Core::SystemExit.get().value(),
            sym!("new"),
            &["exit".into()],
        )?,
        Some("IGNORE" | "SYSTEM_DEFAULT") => return Ok(()),
        Some(_) => return vm.send(&vm.main(), sym!("eval"), &[command]).map(drop),
        None if command.is_nil() => return Ok(()),
        None => return vm.send(&command, sym!("call"), &[signal.into()]).map(drop),
    };
    Err(vm.raise(exception))
}

/// What `trap("EXIT")` has asked to be called, with 0, when the program ends.
pub fn take_exit_trap(vm: &mut Vm) -> Option<Value> {
    vm.state::<Traps>()
        .commands
        .remove(&0)
        .filter(|command| !command.is_nil() && command.as_str().is_none())
}

/// Ends the process as the signal would have with no handler, so that its parent sees which it was.
pub fn die_of_signal(number: i32) -> ! {
    let _ = system::set_action(number, libc::SIG_DFL);
    let _ = system::kill(std::process::id() as i32, number);
    system::exit_at_once(1)
}

pub fn catch_raising_signals() {
    for signal in RAISING {
        // One that the parent had us ignore, as `nohup` does, stays ignored.
        if system::set_action(signal, noting()).is_ok_and(|before| before == libc::SIG_IGN) {
            let _ = system::set_action(signal, libc::SIG_IGN);
        }
    }
}

/// See `Hooks::on_signal`.
pub fn serve_in_main_thread(vm: &mut Vm) -> Result<()> {
    scheduler::run_in_main_thread(vm, serve)
}
