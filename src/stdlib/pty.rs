//! `pty`: opening a pseudo-terminal, and starting a program on one. `ruby/pty.rb` builds on these.

use std::os::fd::{AsFd, IntoRawFd};

use crate::builtins::process::Launch;
use crate::os::descriptor::set_nonblocking;
use crate::os::{Io, system};
use crate::runtime::{Core, Result, Value, Vm, methods};

pub fn install(_: &mut Vm) -> Result<()> {
    let module = Core::Object.get().define_module("PTY");
    module
        .metaclass()
        .define_private(methods! { "open_ends" => open_ends, "start_on" => start_on });
    Ok(())
}

/// The descriptors of the master and the slave, and the slave's path.
fn open_ends(vm: &mut Vm, _: Value) -> Result<Vec<Value>> {
    let open = || -> std::io::Result<_> {
        let (master, slave) = system::open_pseudo_terminal()?;
        set_nonblocking(master.as_fd(), true)?;
        let path = rustix::termios::ttyname(&slave, Vec::new())?;
        Ok(vec![
            master.into_raw_fd().into(),
            slave.into_raw_fd().into(),
            path.to_string_lossy().into_owned().into(),
        ])
    };
    open().map_err(|error| vm.system_error(error, "", "openpty"))
}

fn start_on(vm: &mut Vm, _: Value, slave: Io, command: &[Value]) -> Result<i32> {
    let mut launch = Launch::parse(vm, command, true)?;
    let slave = slave.check_open(vm)?.try_clone_to_owned();
    launch.run_on_terminal(slave.map_err(|error| vm.system_error(error, "", "dup"))?);
    launch.spawn(vm)
}
