//! Process, signals and ENV.

pub mod accounts;
mod children;
mod clocks;
mod environment;
mod identity;
mod launch;
mod limits;
mod signal_names;
mod signals;
pub mod sys;

pub use children::set_child_finisher;
pub(super) use children::{finish_child, fork_now, reap};
pub use identity::keep_program_name;
pub(super) use launch::Launch;
pub use signals::{die_of_signal, take_exit_trap};

use crate::runtime::{Core, Visibility, Vm};

pub fn install(vm: &mut Vm) {
    children::install(vm);
    clocks::install();
    environment::install();
    identity::install(vm);
    limits::install();
    signal_names::install();
    signals::install(vm);
    let process = Core::Process.get();
    process.constants_in_ruby("process_status", &["Status"]);
    process.constants_in_ruby("process", &["Tms", "Waiter", "UID", "GID", "Sys"]);
    process.metaclass().methods_in_ruby(
        "process",
        Visibility::Public,
        &["times", "detach", "daemon", "warmup"],
    );
}
