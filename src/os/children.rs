//! Forking, waiting for child processes, and `$?`.

use std::os::fd::AsRawFd;
use std::time::Duration;

use rustc_hash::FxHashMap;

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

/// The children that `reap` is waiting for. Should a wait for any child meet one, it leaves the raw status here.
#[derive(Default)]
struct Reserved(FxHashMap<i32, Option<i32>>);

/// `waitpid` without waiting, which passes over the children that are reserved for others.
fn check_child(vm: &mut Vm, child: i32, flags: i32) -> std::io::Result<(i32, i32)> {
    let reserved = &mut vm.state::<Reserved>().0;
    if let Some(raw) = reserved.get_mut(&child).and_then(Option::take) {
        return Ok((child, raw));
    }
    loop {
        let (found, raw) = system::wait_for(child, flags | libc::WNOHANG)?;
        match reserved.get_mut(&found) {
            Some(status) if child <= 0 && !libc::WIFSTOPPED(raw) => *status = Some(raw),
            _ => return Ok((found, raw)),
        }
    }
}

/// Runs `body` with the system keeping the statuses of children, which it does not while CHLD is ignored.
pub fn keeping_statuses<T>(body: impl FnOnce() -> T) -> T {
    if system::action(libc::SIGCHLD) != libc::SIG_IGN {
        return body();
    }
    let _ = system::set_action(libc::SIGCHLD, libc::SIG_DFL);
    let result = body();
    if system::action(libc::SIGCHLD) == libc::SIG_DFL {
        let _ = system::set_action(libc::SIGCHLD, libc::SIG_IGN);
    }
    result
}

/// `waitpid`, while other threads run. The inner result is the system's.
pub fn await_child(vm: &mut Vm, child: i32, flags: i32) -> Result<std::io::Result<(i32, i32)>> {
    let mut pause = Duration::from_micros(200);
    loop {
        match check_child(vm, child, flags) {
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
    vm.state::<Reserved>().0.insert(child, None);
    let awaited = await_child(vm, child, 0);
    vm.state::<Reserved>().0.remove(&child);
    match awaited? {
        Ok((child, raw)) => record(vm, child, raw),
        Err(_) => record_status(vm, Value::NIL, Value::NIL),
    }
}

/// Forks, and gives the child's id to the parent and 0 to the child.
pub fn fork_now(vm: &mut Vm) -> Result<i32> {
    os::channel::deliver_all(vm)?;
    let child = system::fork().map_err(|error| vm.system_error(error, "", "fork(2)"))?;
    if child == 0 {
        os::terminal::after_fork();
        os::signals::after_fork(vm);
        scheduler::after_fork(vm);
    }
    Ok(child)
}
