//! Process, signals and ENV.

mod children;
mod clocks;
mod environment;
mod identity;
mod launch;
mod limits;
mod popen;
mod signal_names;
mod signals;

pub use identity::keep_program_name;
pub use launch::Launch;

use crate::runtime::{Core, Visibility, Vm};

pub fn install(vm: &mut Vm) {
    children::install(vm);
    clocks::install();
    environment::install();
    identity::install(vm);
    limits::install();
    popen::install();
    signal_names::install();
    signals::install();
    let process = Core::Process.get();
    process.constants_in_ruby("process_status", &["Status"]);
    process.constants_in_ruby("process", &["Tms", "Waiter", "UID", "GID", "Sys"]);
    process.metaclass().methods_in_ruby(
        "process",
        Visibility::Public,
        &["times", "detach", "daemon", "warmup"],
    );
}
