//! Resource limits and priorities.

use crate::os::system::{self, Limit};
use crate::runtime::{Array, Core, Result, Value, Vm, convert_to_int, methods, raise};

macro_rules! constants {
    ($($(#[$condition:meta])* $name:ident,)*) => {
        const NAMES: &[&str] =
            &[$($(#[$condition])* stringify!($name),)* "RLIM_INFINITY", "RLIM_SAVED_MAX", "RLIM_SAVED_CUR"];
        const NUMBERS: &[i32] = &[$($(#[$condition])* { libc::$name as i32 }),*];
    };
}

constants! {
    PRIO_PROCESS, PRIO_PGRP, PRIO_USER,
    RLIMIT_AS, RLIMIT_CORE, RLIMIT_CPU, RLIMIT_DATA, RLIMIT_FSIZE, RLIMIT_MEMLOCK, RLIMIT_NOFILE, RLIMIT_NPROC,
    RLIMIT_RSS, RLIMIT_STACK,
    #[cfg(target_os = "linux")] RLIMIT_MSGQUEUE,
    #[cfg(target_os = "linux")] RLIMIT_NICE,
    #[cfg(target_os = "linux")] RLIMIT_RTPRIO,
    #[cfg(target_os = "linux")] RLIMIT_RTTIME,
    #[cfg(target_os = "linux")] RLIMIT_SIGPENDING,
}

pub(super) fn install() {
    let process = Core::Process.get();
    process.define_singleton(methods! {
        "getrlimit" => limit,
        "setrlimit" => set_limit,
        "getpriority" => priority,
        "setpriority" => set_priority,
    });
    process.constants_on_demand(NAMES, |_| {
        for (index, name) in NAMES.iter().enumerate() {
            let number = NUMBERS
                .get(index)
                .map_or(libc::RLIM_INFINITY.into(), |&number| Value::from(number));
            Core::Process.get().constant(name, number);
        }
    });
}

pub(super) fn resource_named(name: &str) -> Option<i32> {
    NAMES
        .iter()
        .zip(NUMBERS)
        .find(|(own, _)| own.strip_prefix("RLIMIT_") == Some(name))
        .map(|(_, &number)| number)
}

fn name_in(vm: &mut Vm, value: &Value) -> Result<Option<String>> {
    match value.as_sym() {
        Some(name) => Ok(Some(name.to_string())),
        None if value.is_integer() => Ok(None),
        None => Ok(vm.try_to_str(value)?.map(|name| name.to_text(vm))),
    }
}

fn resource(vm: &mut Vm, value: &Value) -> Result<i32> {
    let Some(name) = name_in(vm, value)? else {
        return convert_to_int(vm, value);
    };
    resource_named(&name).ok_or_else(|| {
        vm.error(
            Core::ArgumentError,
            format!("invalid resource name: {name}"),
        )
    })
}

pub(super) fn amount(vm: &mut Vm, value: &Value) -> Result<Limit> {
    match name_in(vm, value)?.as_deref() {
        Some("INFINITY" | "SAVED_MAX" | "SAVED_CUR") => Ok(libc::RLIM_INFINITY),
        Some(name) => raise!(vm, ArgumentError, "invalid resource value: {name}"),
        None => {
            let number = vm.convert_to_integer(value)?;
            let unsigned = number.as_big().and_then(|big| Limit::try_from(big).ok());
            unsigned.map_or_else(
                || vm.convert_to_i64(&number).map(|number| number as Limit),
                Ok,
            )
        }
    }
}

fn limit(vm: &mut Vm, _: Value, name: Value) -> Result<Array> {
    let amounts = system::limit(resource(vm, &name)?)
        .map_err(|error| vm.system_error(error, "", "getrlimit"))?;
    Ok(amounts.into_iter().collect())
}

fn set_limit(vm: &mut Vm, _: Value, name: Value, soft: Value, hard: Option<Value>) -> Result<()> {
    let (resource, soft) = (resource(vm, &name)?, amount(vm, &soft)?);
    let hard = hard
        .and_then(Value::non_nil)
        .map_or(Ok(soft), |hard| amount(vm, &hard))?;
    system::set_limit(resource, [soft, hard])
        .map_err(|error| vm.system_error(error, "", "setrlimit"))
}

fn priority(vm: &mut Vm, _: Value, kind: i64, id: i64) -> Result<i32> {
    system::priority(kind as i32, id as i32)
        .map_err(|error| vm.system_error(error, "", "getpriority"))
}

fn set_priority(vm: &mut Vm, _: Value, kind: i64, id: i64, priority: i64) -> Result<i32> {
    system::setpriority(kind as i32, id as i32, priority as i32)
        .map_err(|error| vm.system_error(error, "", "setpriority"))
}
