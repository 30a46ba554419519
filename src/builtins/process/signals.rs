//! `trap` and `Process.kill`.

use super::signal_names::{define_for_signal, number_named};
use crate::os::signal_names::{HIGHEST_SIGNAL, full_name};
use crate::os::signals::{RAISING, Traps, catch_raising_signals, noting};
use crate::os::{self, system};
use crate::runtime::{Block, Core, Result, Sym, Value, Vm, convert_to_int, methods, raise};

const RESERVED: [i32; 5] = [
    libc::SIGSEGV,
    libc::SIGBUS,
    libc::SIGILL,
    libc::SIGFPE,
    libc::SIGVTALRM,
];

pub(super) fn install() {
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
    catch_raising_signals();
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
        _ => system::set_action(number, action)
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
    os::channel::flush_idle();
    for target in std::iter::once(&first).chain(others) {
        let target = convert_to_int(vm, target)?;
        let target = if number < 0 {
            target.wrapping_neg()
        } else {
            target
        };
        system::kill(target, number.wrapping_abs())
            .map_err(|error| vm.system_error(error, "", ""))?;
    }
    vm.poll().map(|()| others.len() + 1)
}
