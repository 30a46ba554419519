//! Sending and catching signals. The system's handler only takes a note; Ruby's runs later, in the main thread.

use std::sync::atomic::{AtomicU32, Ordering};

use rustc_hash::FxHashMap;

use super::signal_names::{HIGHEST_SIGNAL, define_for_signal, full_name, number_named};
use super::sys;
use crate::builtins::{io, thread};
use crate::runtime::{
    Block, Core, Interrupt, Result, Sym, Value, Vm, convert_to_int, methods, raise, sym,
};

/// The signals that raise an exception unless they are trapped.
const RAISING: [i32; 7] = [
    libc::SIGINT,
    libc::SIGHUP,
    libc::SIGTERM,
    libc::SIGQUIT,
    libc::SIGALRM,
    libc::SIGUSR1,
    libc::SIGUSR2,
];
const RESERVED: [i32; 5] = [
    libc::SIGSEGV,
    libc::SIGBUS,
    libc::SIGILL,
    libc::SIGFPE,
    libc::SIGVTALRM,
];

/// How many of each signal have come and not been served.
static PENDING: [AtomicU32; HIGHEST_SIGNAL as usize + 1] = [const { AtomicU32::new(0) }; _];

#[derive(Default)]
struct Traps {
    /// What `trap` was last given for each signal: something to call, nil, or the name of an action.
    commands: FxHashMap<i32, Value>,
    is_serving: bool,
}

pub(super) fn install(vm: &mut Vm) {
    Core::Kernel
        .get()
        .define_module_functions(methods! { "trap" => trap });
    Core::Process
        .get()
        .define_singleton(methods! { "kill" => kill });
    Core::Object.get().constants_on_demand(&["Signal"], |_| {
        let module = Core::Object.get().define_module("Signal");
        module.define_module_functions(methods! { "trap" => trap });
        define_for_signal(&module);
    });
    vm.on_interrupt(Interrupt::Signal, |vm| {
        thread::run_in_main_thread(vm, serve)
    });
    for signal in RAISING {
        // One that the parent had us ignore, as `nohup` does, stays ignored.
        if sys::set_action(signal, noting()).is_ok_and(|before| before == libc::SIG_IGN) {
            let _ = sys::set_action(signal, libc::SIG_IGN);
        }
    }
}

fn noting() -> libc::sighandler_t {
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

/// Handlers do not interrupt one another.
fn serve(vm: &mut Vm) -> Result<()> {
    if std::mem::replace(&mut vm.state::<Traps>().is_serving, true) {
        return Ok(());
    }
    let result = std::iter::from_fn(next_pending).try_for_each(|signal| {
        PENDING[signal as usize].fetch_sub(1, Ordering::SeqCst);
        respond(vm, signal)
    });
    vm.state::<Traps>().is_serving = false;
    if next_pending().is_some() {
        Interrupt::Signal.request();
    }
    result
}

fn respond(vm: &mut Vm, signal: i32) -> Result<()> {
    let command = vm
        .state::<Traps>()
        .commands
        .get(&signal)
        .cloned()
        .unwrap_or_else(|| "DEFAULT".into());
    let exception = match command.as_str().map(|text| text.to_text(vm)).as_deref() {
        Some("DEFAULT") if signal == libc::SIGINT => {
            vm.send(Core::Interrupt.get().value(), sym!("new"), &["".into()])?
        }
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

fn trap(
    vm: &mut Vm,
    _: Value,
    signal: Value,
    command: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    let number = if signal.is_integer() {
        convert_to_int(vm, &signal)?
    } else {
        number_named(vm, &signal)?
    };
    if number < 0 && !signal.is_integer() {
        raise!(
            vm,
            ArgumentError,
            "negative signal name: {}",
            vm.to_s(&signal)?.to_text(vm)
        );
    }
    if !(0..=HIGHEST_SIGNAL).contains(&number) {
        raise!(vm, ArgumentError, "invalid signal number ({number})");
    }
    if RESERVED.contains(&number) {
        raise!(
            vm,
            ArgumentError,
            "can't trap reserved signal: {}",
            full_name(number)
        );
    }
    let Some(command) = command.or_else(|| Some(block?.to_proc().into())) else {
        raise!(
            vm,
            ArgumentError,
            "tried to create Proc object without a block"
        );
    };
    let word = command
        .as_sym()
        .map(Sym::to_str)
        .or_else(|| command.as_str().cloned())
        .map(|word| word.to_text(vm));
    let (command, action) = match word.as_deref() {
        Some("" | "SIG_IGN" | "IGNORE") => ("IGNORE".into(), libc::SIG_IGN),
        Some("SIG_DFL" | "DEFAULT") if RAISING.contains(&number) => ("DEFAULT".into(), noting()),
        Some("SIG_DFL" | "DEFAULT") if number == libc::SIGPIPE => ("DEFAULT".into(), libc::SIG_IGN),
        Some("SIG_DFL" | "DEFAULT") => ("DEFAULT".into(), libc::SIG_DFL),
        Some("SYSTEM_DEFAULT") => ("SYSTEM_DEFAULT".into(), libc::SIG_DFL),
        Some(word) => (word.into(), noting()),
        None if command.is_nil() => (command, libc::SIG_IGN),
        None => (command, noting()),
    };
    let before = match number {
        0 => noting(),
        _ => sys::set_action(number, action)
            .map_err(|error| vm.system_error(error, "", &full_name(number)))?,
    };
    Ok(vm
        .state::<Traps>()
        .commands
        .insert(number, command)
        .unwrap_or_else(|| match before {
            libc::SIG_IGN if number != libc::SIGPIPE => "IGNORE".into(),
            libc::SIG_DFL | libc::SIG_IGN if number != libc::SIGCHLD => "SYSTEM_DEFAULT".into(),
            _ => "DEFAULT".into(),
        }))
}

fn kill(vm: &mut Vm, _: Value, signal: Value, first: Value, others: &[Value]) -> Result<usize> {
    let number = if signal.is_integer() {
        convert_to_int(vm, &signal)?
    } else {
        number_named(vm, &signal)?
    };
    // The signal may be one that ends this process on the spot.
    io::flush_all(vm);
    for target in std::iter::once(&first).chain(others) {
        let target = convert_to_int(vm, target)?;
        let target = if number < 0 {
            target.wrapping_neg()
        } else {
            target
        };
        sys::kill(target, number.wrapping_abs()).map_err(|error| vm.system_error(error, "", ""))?;
    }
    vm.poll().map(|()| others.len() + 1)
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
    let _ = sys::set_action(number, libc::SIG_DFL);
    let _ = sys::kill(std::process::id() as i32, number);
    sys::exit_at_once(1)
}
