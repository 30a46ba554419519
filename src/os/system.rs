//! The system calls on processes and signals for which `rustix` and `std` have no safe form.
#![allow(unsafe_code)]

use std::ffi::{CString, OsStr};
use std::io::Result;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};

use super::descriptor::{self, checked};

/// Declares safe wrappers for C functions that take only numbers and return -1 when they fail.
macro_rules! numeric_calls {
    ($($name:ident($($argument:ident: $kind:ty),*);)*) => {$(
        pub fn $name($($argument: $kind),*) -> Result<i32> {
            // SAFETY: the call takes no address.
            checked(unsafe { libc::$name($($argument as _),*) })
        }
    )*};
}

numeric_calls! {
    kill(process: i32, signal: i32);
    setsid();
    getsid(process: i32);
    getpgid(process: i32);
    setpgid(process: i32, group: i32);
    setpriority(kind: i32, id: i32, priority: i32);
    setreuid(real: i64, effective: i64);
    setregid(real: i64, effective: i64);
}

pub fn priority(kind: i32, id: i32) -> Result<i32> {
    prime_errno();
    // SAFETY: the call takes no address.
    checked(unsafe { libc::getpriority(kind as _, id as _) })
        .or_else(|error| unless_primed(error).map(|()| -1))
}

pub fn set_groups(groups: &[u32]) -> Result<i32> {
    // SAFETY: the pointer and the length come from one slice.
    checked(unsafe { libc::setgroups(groups.len() as _, groups.as_ptr()) })
}

pub fn exit_at_once(status: i32) -> ! {
    // SAFETY: it does not return.
    unsafe { libc::_exit(status) }
}

/// The child that has changed state, or 0, and its raw status.
pub fn wait_for(process: i32, flags: i32) -> Result<(i32, i32)> {
    let mut status = 0;
    // SAFETY: the address is that of a local of the right type.
    checked(unsafe { libc::waitpid(process, &raw mut status, flags) }).map(|child| (child, status))
}

/// Sets what a signal does, and gives what it did. A handler interrupts system calls instead of restarting them.
pub fn set_action(signal: i32, handler: libc::sighandler_t) -> Result<libc::sighandler_t> {
    // SAFETY: all zeros is a valid `sigaction`. The callers' one handler touches only atomics.
    unsafe {
        let (mut action, mut before): (libc::sigaction, libc::sigaction) = std::mem::zeroed();
        action.sa_sigaction = handler;
        checked(libc::sigaction(signal, &raw const action, &raw mut before))
            .map(|_| before.sa_sigaction)
    }
}

/// What a signal does.
pub fn action(signal: i32) -> libc::sighandler_t {
    // SAFETY: all zeros is a valid `sigaction`, and the address is that of a local.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut current);
        current.sa_sigaction
    }
}

/// A clock's time, or its resolution, in nanoseconds.
pub fn read_clock(clock: i32, resolution: bool) -> Result<i128> {
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    let call = if resolution {
        libc::clock_getres
    } else {
        libc::clock_gettime
    };
    // SAFETY: the address is that of a local of the right type.
    checked(unsafe { call(clock as _, &raw mut time) })?;
    Ok(i128::from(time.tv_sec) * 1_000_000_000 + i128::from(time.tv_nsec))
}

/// The user and the system time, in seconds, of this process or of its children.
pub fn processor_times(whose: i32) -> [f64; 2] {
    // SAFETY: all zeros is a valid `rusage`, and the address is that of a local.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(whose, &raw mut usage);
        usage
    };
    [usage.ru_utime, usage.ru_stime].map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
}

/// FreeBSD's limits are signed.
pub type Limit = libc::rlim_t;

pub fn limit(resource: i32) -> Result<[Limit; 2]> {
    let mut limit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: the address is that of a local of the right type.
    checked(unsafe { libc::getrlimit(resource as _, &raw mut limit) })
        .map(|_| [limit.rlim_cur, limit.rlim_max])
}

pub fn set_limit(resource: i32, [rlim_cur, rlim_max]: [Limit; 2]) -> Result<()> {
    // SAFETY: the address is that of a temporary of the right type.
    checked(unsafe { libc::setrlimit(resource as _, &libc::rlimit { rlim_cur, rlim_max }) })
        .map(drop)
}

pub fn make_fifo(path: &[u8], permissions: i32) -> Result<()> {
    let path = CString::new(path)?;
    // SAFETY: the path ends in a NUL.
    checked(unsafe { libc::mkfifo(path.as_ptr(), permissions as _) }).map(drop)
}

/// The master and the slave of a new pseudo-terminal. Children inherit neither.
pub fn open_pseudo_terminal() -> Result<(OwnedFd, OwnedFd)> {
    use std::ptr::null_mut;
    let (mut master, mut slave) = (-1, -1);
    // SAFETY: the addresses are those of locals, and on success each holds a new descriptor.
    let ends = unsafe {
        checked(libc::openpty(
            &raw mut master,
            &raw mut slave,
            null_mut(),
            null_mut(),
            null_mut(),
        ))?;
        (OwnedFd::from_raw_fd(master), OwnedFd::from_raw_fd(slave))
    };
    for end in [&ends.0, &ends.1] {
        rustix::io::fcntl_setfd(end, rustix::io::FdFlags::CLOEXEC)?;
    }
    Ok(ends)
}

/// Zero until it is first asked for, as it is again in a forked child.
static PROCESS_ID: AtomicU32 = AtomicU32::new(0);

/// This process's id, with no system call after the first.
pub fn process_id() -> u32 {
    if PROCESS_ID.load(Ordering::Relaxed) == 0 {
        PROCESS_ID.store(std::process::id(), Ordering::Relaxed);
    }
    PROCESS_ID.load(Ordering::Relaxed)
}

pub fn fork() -> Result<i32> {
    PROCESS_ID.store(0, Ordering::Relaxed);
    // SAFETY: the interpreter has one thread, which the child keeps.
    checked(unsafe { libc::fork() })
}

static VARIABLE_CHANGES: AtomicU64 = AtomicU64::new(0);

/// A number that stays the same for as long as the environment does.
pub fn environment_version() -> u64 {
    VARIABLE_CHANGES.load(Ordering::Relaxed)
}

/// Sets or removes a variable. The name must be non-empty and free of `=`, and neither may hold a NUL.
pub fn set_variable(name: &OsStr, value: Option<&OsStr>) {
    VARIABLE_CHANGES.fetch_add(1, Ordering::Relaxed);
    // SAFETY: no other thread reads the environment, since callers wait for `background` to be idle.
    unsafe {
        match value {
            Some(value) => std::env::set_var(name, value),
            None => std::env::remove_var(name),
        }
    }
}

/// Has the child run `prepare`, which must make only plain system calls, just before its program starts.
pub fn before_exec(
    command: &mut Command,
    prepare: impl FnMut() -> Result<()> + Send + Sync + 'static,
) {
    // SAFETY: by the contract above, it takes no lock and does not allocate.
    unsafe { command.pre_exec(prepare) };
}

/// A `sysconf` value; `None` if it has no limit.
pub fn configuration(name: i32) -> Result<Option<i64>> {
    prime_errno();
    // SAFETY: the call takes no address.
    match unsafe { libc::sysconf(name) } {
        -1 => unless_primed(std::io::Error::last_os_error()).map(|()| None),
        value => Ok(Some(value as _)),
    }
}

/// A limit of an open file, or `None` where there is none.
pub fn file_configuration(file: BorrowedFd, name: i32) -> Result<Option<i64>> {
    prime_errno();
    // SAFETY: the call takes no address.
    match unsafe { libc::fpathconf(file.as_raw_fd(), name) } {
        -1 => unless_primed(std::io::Error::last_os_error()).map(|()| None),
        limit => Ok(Some(limit as _)),
    }
}

/// A setting of the system that is text, or `None` if it has no value.
pub fn configuration_text(name: i32) -> Result<Option<Vec<u8>>> {
    let mut text = Vec::<u8>::new();
    loop {
        prime_errno();
        // SAFETY: the pointer and the length come from one vector.
        match unsafe { libc::confstr(name, text.as_mut_ptr().cast(), text.len()) } {
            0 => return unless_primed(std::io::Error::last_os_error()).map(|()| None),
            size if size > text.len() => text.resize(size, 0),
            size => return Ok(Some(text[..size - 1].to_vec())),
        }
    }
}

/// The system's name, host name, release, version and machine.
pub fn system_names() -> [String; 5] {
    // SAFETY: all zeros is a valid `utsname`, and the address is that of a local.
    let names = unsafe {
        let mut names: libc::utsname = std::mem::zeroed();
        libc::uname(&raw mut names);
        names
    };
    [
        names.sysname,
        names.nodename,
        names.release,
        names.version,
        names.machine,
    ]
    .map(|field| {
        field
            .iter()
            .take_while(|&&byte| byte != 0)
            .map(|&byte| char::from(byte as u8))
            .collect()
    })
}

/// Sets `errno` to EBADF by a call that is sure to fail, ahead of one for which -1 can also be an answer.
fn prime_errno() {
    let _ = descriptor::close(-1);
}

fn unless_primed(error: std::io::Error) -> Result<()> {
    if error.raw_os_error() == Some(libc::EBADF) {
        Ok(())
    } else {
        Err(error)
    }
}

/// How many processors this process may run on.
pub fn processor_count() -> i64 {
    #[cfg(target_os = "linux")]
    // SAFETY: all zeros is an empty set, and the size is the set's.
    unsafe {
        let mut allowed: libc::cpu_set_t = std::mem::zeroed();
        if libc::sched_getaffinity(0, size_of_val(&allowed), &raw mut allowed) == 0 {
            return libc::CPU_COUNT(&allowed).into();
        }
    }
    // SAFETY: the call takes no address.
    unsafe { libc::sysconf(libc::_SC_NPROCESSORS_ONLN) }.max(1) as _
}
