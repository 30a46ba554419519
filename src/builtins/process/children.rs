//! The methods that start child processes, wait for them and end this one.

use super::launch::Launch;
use crate::os::children::{await_child, fork_now, last_status, reap, record, record_status};
use crate::os::{self, system};
use crate::runtime::{
    Array, Block, Core, OrNil, Result, Value, Vm, boolean_option, convert_to_int, hooks, methods,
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
    kernel.define_module_functions(
        methods! { "system" => |vm: &mut Vm, _: Value, values: &[Value]| {
            os::children::keeping_statuses(|| system(vm, values))
        } },
    );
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

fn system(vm: &mut Vm, values: &[Value]) -> Result<Option<bool>> {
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

fn fork(vm: &mut Vm, _: Value, block: Option<Block>) -> Result<Option<i64>> {
    let child = vm.send(Core::Process.get().value(), sym!("_fork"), &[])?;
    match (vm.convert_to_i64(&child)?, block) {
        (0, Some(block)) => {
            let result = block.call(vm, &[]);
            (hooks().finish_child)(vm, result)
        }
        (child, _) => Ok((child != 0).then_some(child)),
    }
}

fn exit_at_once(vm: &mut Vm, _: Value, status: Option<Value>) -> Result<()> {
    let status = match status.unwrap_or(Value::FALSE) {
        success if success.same(&Value::TRUE) => 0,
        failure if failure.same(&Value::FALSE) => 1,
        number => convert_to_int(vm, &number)?,
    };
    crate::builtins::kernel::check_may_end(vm)?;
    os::channel::hurry();
    os::flush_all(vm);
    os::terminal::restore();
    system::exit_at_once(status)
}
