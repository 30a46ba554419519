//! Forking, waiting for child processes, and `$?`.

use std::os::fd::AsRawFd;
use std::time::Duration;

use super::{standard, system};
use crate::runtime::{Core, Object, Result, Value, Vm, sym};
use crate::{os, scheduler};

/// `$?` belongs to the thread.
fn status_holder(vm: &mut Vm) -> Result<Value> {
    vm.send(Core::Thread.get().value(), sym!("current"), &[])
}

pub fn last_status(vm: &mut Vm) -> Result<Value> {
    Ok(status_holder(vm)?.ivar_or_nil(sym!("child_status")))
}

pub fn record_status(vm: &mut Vm, _: Value, status: Value) -> Result<Value> {
    status_holder(vm)?.set_ivar(sym!("child_status"), &status);
    Ok(status)
}

pub fn record(vm: &mut Vm, child: i32, raw: i32) -> Result<Value> {
    let status = Value::from(Object::new(&vm.class_at("Process::Status")?));
    status.set_ivar(sym!("__pid"), child);
    status.set_ivar(sym!("__status"), raw);
    record_status(vm, Value::NIL, status)
}

/// Sets `$?` as a shell would for a command that it could not run.
pub fn record_failed_start(vm: &mut Vm) -> Result<()> {
    record(vm, -1, 127 << 8).map(drop)
}

/// `waitpid`, while other threads run. The inner result is the system's.
pub fn await_child(vm: &mut Vm, child: i32, flags: i32) -> Result<std::io::Result<(i32, i32)>> {
    let mut pause = Duration::from_micros(200);
    loop {
        match system::wait_for(child, flags | libc::WNOHANG) {
            Ok((0, _)) if flags & libc::WNOHANG == 0 => standard::drain_stdout(),
            result => return Ok(result),
        }
        match exit_notice(child).filter(|_| flags == 0) {
            Some(notice) => {
                let mut watched = [libc::pollfd {
                    fd: notice.as_raw_fd(),
                    events: libc::POLLIN,
                    revents: 0,
                }];
                scheduler::wait_for_descriptors(vm, &mut watched, None)?;
            }
            None => scheduler::sleep(vm, Some(pause))?,
        }
        pause = (pause * 2).min(Duration::from_millis(10));
    }
}

/// A descriptor that becomes readable when the child ends, where the system has such things.
#[cfg(target_os = "linux")]
fn exit_notice(child: i32) -> Option<std::os::fd::OwnedFd> {
    let child = rustix::process::Pid::from_raw(child.max(0))?;
    rustix::process::pidfd_open(child, rustix::process::PidfdFlags::empty()).ok()
}

#[cfg(not(target_os = "linux"))]
fn exit_notice(_child: i32) -> Option<std::os::fd::OwnedFd> {
    None
}

/// Waits for a child to end, and sets and gives `$?`. That is nil if something else has waited for it first.
pub fn reap(vm: &mut Vm, child: i32) -> Result<Value> {
    match await_child(vm, child, 0)? {
        Ok((child, raw)) => record(vm, child, raw),
        Err(_) => record_status(vm, Value::NIL, Value::NIL),
    }
}

/// Forks, and gives the child's id to the parent and 0 to the child.
pub fn fork_now(vm: &mut Vm) -> Result<i32> {
    os::flush_all(vm);
    let child = system::fork().map_err(|error| vm.system_error(error, "", "fork(2)"))?;
    if child == 0 {
        scheduler::after_fork(vm);
    }
    Ok(child)
}
