//! The system's clocks.

use crate::os::system;
use crate::runtime::{Array, Core, Result, Sym, Value, Vm, convert_to_int, methods, raise};

const CLOCKS: &[(&str, libc::clockid_t)] = &[
    ("CLOCK_REALTIME", libc::CLOCK_REALTIME),
    ("CLOCK_MONOTONIC", libc::CLOCK_MONOTONIC),
    ("CLOCK_PROCESS_CPUTIME_ID", libc::CLOCK_PROCESS_CPUTIME_ID),
    ("CLOCK_THREAD_CPUTIME_ID", libc::CLOCK_THREAD_CPUTIME_ID),
    #[cfg(target_os = "macos")]
    ("CLOCK_UPTIME_RAW", libc::CLOCK_UPTIME_RAW),
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    ("CLOCK_MONOTONIC_RAW", libc::CLOCK_MONOTONIC_RAW),
    #[cfg(target_os = "linux")]
    ("CLOCK_REALTIME_COARSE", libc::CLOCK_REALTIME_COARSE),
    #[cfg(target_os = "linux")]
    ("CLOCK_MONOTONIC_COARSE", libc::CLOCK_MONOTONIC_COARSE),
    #[cfg(target_os = "linux")]
    ("CLOCK_BOOTTIME", libc::CLOCK_BOOTTIME),
];

/// The clocks that Ruby names by how it would emulate them: the real one behind each, and its step in nanoseconds.
const EMULATED: &[(&str, libc::clockid_t, i128)] = &[
    (
        "GETTIMEOFDAY_BASED_CLOCK_REALTIME",
        libc::CLOCK_REALTIME,
        1000,
    ),
    (
        "TIME_BASED_CLOCK_REALTIME",
        libc::CLOCK_REALTIME,
        1_000_000_000,
    ),
    (
        "TIMES_BASED_CLOCK_MONOTONIC",
        libc::CLOCK_MONOTONIC,
        10_000_000,
    ),
    (
        "GETRUSAGE_BASED_CLOCK_PROCESS_CPUTIME_ID",
        libc::CLOCK_PROCESS_CPUTIME_ID,
        1000,
    ),
    (
        "TIMES_BASED_CLOCK_PROCESS_CPUTIME_ID",
        libc::CLOCK_PROCESS_CPUTIME_ID,
        10_000_000,
    ),
    (
        "CLOCK_BASED_CLOCK_PROCESS_CPUTIME_ID",
        libc::CLOCK_PROCESS_CPUTIME_ID,
        1000,
    ),
];

pub(super) fn install() {
    let process = Core::Process.get();
    process.define_singleton(methods! {
        "clock_gettime" => |vm: &mut Vm, _: Value, clock: Value, unit: Option<Value>| read(vm, &clock, unit, false),
        "clock_getres" => |vm: &mut Vm, _: Value, clock: Value, unit: Option<Value>| read(vm, &clock, unit, true),
    });
    process
        .metaclass()
        .define_private(methods! { "processor_times" => processor_times });
    for &(name, clock) in CLOCKS {
        process.constant(name, clock);
    }
}

fn nanoseconds(vm: &mut Vm, clock: &Value, resolution: bool) -> Result<i128> {
    let result = match clock.as_sym().map(Sym::text) {
        None => system::read_clock(convert_to_int(vm, clock)?, resolution),
        Some(name) => match (
            CLOCKS.iter().find(|own| own.0 == name),
            EMULATED.iter().find(|own| own.0 == name),
        ) {
            (Some(&(_, clock)), _) => system::read_clock(clock as _, resolution),
            (_, Some(&(_, _, step))) if resolution => Ok(step),
            (_, Some(&(_, clock, step))) => {
                system::read_clock(clock as _, false).map(|time| time - time % step)
            }
            _ => Err(rustix::io::Errno::INVAL.into()),
        },
    };
    result.map_err(|error| {
        vm.system_error(
            error,
            "",
            if resolution {
                "clock_getres"
            } else {
                "clock_gettime"
            },
        )
    })
}

fn read(vm: &mut Vm, clock: &Value, unit: Option<Value>, resolution: bool) -> Result<Value> {
    let time = nanoseconds(vm, clock, resolution)?;
    let Some(unit) = unit.and_then(Value::non_nil) else {
        return Ok((time as f64 / 1e9).into());
    };
    Ok(match unit.as_sym().map(Sym::bytes).unwrap_or_default() {
        b"float_second" => (time as f64 / 1e9).into(),
        b"float_millisecond" => (time as f64 / 1e6).into(),
        b"float_microsecond" => (time as f64 / 1e3).into(),
        b"second" => (time / 1_000_000_000).into(),
        b"millisecond" => (time / 1_000_000).into(),
        b"microsecond" => (time / 1000).into(),
        b"nanosecond" => time.into(),
        b"hertz" if resolution => (1e9 / time as f64).into(),
        _ => raise!(
            vm,
            ArgumentError,
            "unexpected unit: {}",
            vm.to_s(&unit)?.to_text(vm)
        ),
    })
}

fn processor_times(_: &mut Vm, _: Value) -> Array {
    [libc::RUSAGE_SELF, libc::RUSAGE_CHILDREN]
        .into_iter()
        .flat_map(system::processor_times)
        .collect()
}
