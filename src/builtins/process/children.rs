//! Starting child processes, waiting for them and ending this one.

use std::os::fd::AsRawFd;
use std::time::Duration;

use super::launch::Launch;
use super::sys;
use crate::builtins::{io, thread};
use crate::runtime::{
    Array, Block, Core, Object, OrNil, Result, Value, Vm, boolean_option, convert_to_int, methods,
    raise, read_only, sym,
};

pub(super) fn install(vm: &mut Vm) {
    let (kernel, process) = (Core::Kernel.get(), Core::Process.get());
    let shared: &[_] = methods! {
        "spawn" => |vm: &mut Vm, _: Value, values: &[Value]| Launch::parse(vm, values, true)?.spawn(vm),
        "exec" => |vm: &mut Vm, _: Value, values: &[Value]| Launch::parse(vm, values, true)?.exec(vm),
        "fork" => fork,
        "exit!" => exit_at_once,
    };
    kernel.define_module_functions(shared);
    kernel.define_module_functions(methods! { "system" => system });
    process.define_singleton(shared);
    process.define_singleton(methods! {
        "_fork" => |vm: &mut Vm, _: Value| fork_now(vm),
        "last_status" => |vm: &mut Vm, _: Value| last_status(vm),
        "wait" | "waitpid" => wait,
        "wait2" | "waitpid2" => wait2,
        "waitall" => wait_for_all,
    });
    process
        .metaclass()
        .define_private(methods! { "record_status" => record_status });
    process.constant("WNOHANG", libc::WNOHANG);
    process.constant("WUNTRACED", libc::WUNTRACED);
    vm.define_global(
        "$?",
        Value::NIL,
        Some(|vm, _| last_status(vm)),
        Some(read_only),
    );
}

/// `$?` belongs to the thread.
fn status_holder(vm: &mut Vm) -> Result<Value> {
    vm.send(Core::Thread.get().value(), sym!("current"), &[])
}

fn last_status(vm: &mut Vm) -> Result<Value> {
    Ok(status_holder(vm)?.ivar_or_nil(sym!("child_status")))
}

fn record_status(vm: &mut Vm, _: Value, status: Value) -> Result<Value> {
    status_holder(vm)?.set_ivar(sym!("child_status"), &status);
    Ok(status)
}

fn record(vm: &mut Vm, child: i32, raw: i32) -> Result<Value> {
    let status = Value::from(Object::new(&vm.class_at("Process::Status")?));
    status.set_ivar(sym!("__pid"), child);
    status.set_ivar(sym!("__status"), raw);
    record_status(vm, Value::NIL, status)
}

/// Sets `$?` as a shell would for a command that it could not run.
pub(super) fn record_failed_start(vm: &mut Vm) -> Result<()> {
    record(vm, -1, 127 << 8).map(drop)
}

/// `waitpid`, while other threads run. The inner result is the system's.
fn await_child(vm: &mut Vm, child: i32, flags: i32) -> Result<std::io::Result<(i32, i32)>> {
    let mut pause = Duration::from_micros(200);
    loop {
        match sys::wait_for(child, flags | libc::WNOHANG) {
            Ok((0, _)) if flags & libc::WNOHANG == 0 => io::drain_stdout(),
            result => return Ok(result),
        }
        match exit_notice(child).filter(|_| flags == 0) {
            Some(notice) => {
                let mut watched = [libc::pollfd {
                    fd: notice.as_raw_fd(),
                    events: libc::POLLIN,
                    revents: 0,
                }];
                thread::wait_for_descriptors(vm, &mut watched, None)?;
            }
            None => thread::sleep(vm, Some(pause))?,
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

fn wait2(
    vm: &mut Vm,
    _: Value,
    child: Option<Value>,
    OrNil(flags): OrNil<i64>,
) -> Result<Option<Array>> {
    let child = child.map_or(Ok(-1), |child| convert_to_int(vm, &child))?;
    match await_child(vm, child, flags.unwrap_or(0) as i32)? {
        Ok((0, _)) => record_status(vm, Value::NIL, Value::NIL).map(|_| None),
        Ok((child, raw)) => Ok(Some(Array::pair(child, record(vm, child, raw)?))),
        Err(error) => Err(vm.system_error(error, "", "")),
    }
}

fn wait(
    vm: &mut Vm,
    this: Value,
    child: Option<Value>,
    flags: OrNil<i64>,
) -> Result<Option<Value>> {
    Ok(wait2(vm, this, child, flags)?.map(|pair| pair.at(0)))
}

fn wait_for_all(vm: &mut Vm, _: Value) -> Result<Array> {
    let ended = Array::new();
    while let Ok((child, raw)) = await_child(vm, -1, 0)? {
        let status = record(vm, child, raw)?;
        ended.push(vm, Array::pair(child, status));
    }
    Ok(ended)
}

fn system(vm: &mut Vm, _: Value, values: &[Value]) -> Result<Option<bool>> {
    let (mut values, mut raises) = (values.to_vec(), false);
    if let Some(last) = values.last_mut()
        && let Some(options) = last.as_hash().map(|options| options.copy())
        && let Some(flag) = options.delete(vm, &sym!("exception").into())?
    {
        (*last, raises) = (options.into(), boolean_option(vm, "exception", &flag)?);
    }
    let launch = Launch::parse(vm, &values, true)?;
    let (label, started) = (launch.label(), launch.spawn(vm));
    let child = if raises {
        Ok(started?)
    } else {
        vm.rescue(started, Core::SystemCallError)?
    };
    let Ok(child) = child else { return Ok(None) };
    let status = reap(vm, child)?;
    let succeeded = status.ivar_or_nil(sym!("__status")).as_int() == Some(0);
    if raises && !succeeded {
        let shown = vm.to_s(&status)?.to_text(vm);
        raise!(
            vm,
            RuntimeError,
            "Command failed with {}: {label}",
            shown.trim_start_matches(&format!("pid {child} "))
        );
    }
    Ok(Some(succeeded))
}

/// Forks, and gives the child's id to the parent and 0 to the child.
pub fn fork_now(vm: &mut Vm) -> Result<i32> {
    io::flush_all(vm);
    let child = sys::fork().map_err(|error| vm.system_error(error, "", "fork(2)"))?;
    if child == 0 {
        thread::after_fork(vm);
    }
    Ok(child)
}

fn fork(vm: &mut Vm, _: Value, block: Option<Block>) -> Result<Option<i64>> {
    let child = vm.send(Core::Process.get().value(), sym!("_fork"), &[])?;
    match (vm.convert_to_i64(&child)?, block) {
        (0, Some(block)) => {
            let result = block.call(vm, &[]);
            finish_child(vm, result)
        }
        (child, _) => Ok((child != 0).then_some(child)),
    }
}

/// Ends a program that came to the given result, and gives its exit status.
type Finisher = fn(&mut Vm, Result<Value>) -> i32;

#[derive(Default)]
struct ChildFinisher(Option<Finisher>);

/// Says how a forked child ends once its block has: by running `at_exit` blocks and reporting an error.
pub fn set_child_finisher(vm: &mut Vm, finisher: Finisher) {
    vm.state::<ChildFinisher>().0 = Some(finisher);
}

pub fn finish_child(vm: &mut Vm, result: Result<Value>) -> ! {
    let status = match vm.state::<ChildFinisher>().0 {
        Some(finisher) => finisher(vm, result),
        None => result.is_err().into(),
    };
    io::flush_all(vm);
    sys::exit_at_once(status)
}

fn exit_at_once(vm: &mut Vm, _: Value, status: Option<Value>) -> Result<()> {
    let status = match status.unwrap_or(Value::FALSE) {
        success if success.same(&Value::TRUE) => 0,
        failure if failure.same(&Value::FALSE) => 1,
        number => convert_to_int(vm, &number)?,
    };
    crate::builtins::kernel::check_may_end(vm)?;
    io::flush_all(vm);
    sys::exit_at_once(status)
}
