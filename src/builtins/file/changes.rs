//! Changing files: their names, links, permissions, owners, times, sizes and locks.

use std::os::unix::fs as unix;
use std::time::Duration;

use rustix::fs::{AtFlags, CWD, FlockOperation, Mode, Timespec, Timestamps};
use rustix::io::Errno;

use crate::builtins::time;
use crate::os::{Io, Path, system};
use crate::runtime::{Core, Fault, Result, Value, Vm, convert_to_int, methods};
use crate::scheduler;

pub(super) fn install() {
    Core::File.get().define_singleton(methods! {
        "delete" | "unlink" => delete,
        "rename" => rename,
        "link" => link,
        "symlink" => symlink,
        "mkfifo" => mkfifo,
        "truncate" => truncate,
        "chmod" => chmod,
        "lchmod" => lchmod,
        "chown" => chown,
        "lchown" => lchown,
        "utime" => |vm: &mut Vm, _: Value, accessed: Value, modified: Value, paths: &[Value]| {
            set_times(vm, [accessed, modified], paths, AtFlags::empty())
        },
        "lutime" => |vm: &mut Vm, _: Value, accessed: Value, modified: Value, paths: &[Value]| {
            set_times(vm, [accessed, modified], paths, AtFlags::SYMLINK_NOFOLLOW)
        },
        "umask" => umask,
    });
    Core::File.get().define(methods! {
        "chmod" => chmod_stream,
        "chown" => chown_stream,
        "truncate" => truncate_stream,
        "flock" => flock,
    });
}

/// Makes one change to each path, and counts them.
fn apply<E: Into<std::io::Error>>(
    vm: &mut Vm,
    paths: &[Value],
    change: impl Fn(&std::path::Path) -> Result<(), E>,
) -> Result<usize> {
    let paths: Vec<Path> = paths
        .iter()
        .map(|path| Path::convert(vm, path))
        .collect::<Result<_>>()?;
    for path in &paths {
        change(path.as_os()).map_err(|error| path.failure(vm, error, "apply2files"))?;
    }
    Ok(paths.len())
}

fn delete(vm: &mut Vm, _: Value, paths: &[Value]) -> Result<usize> {
    apply(vm, paths, |path| std::fs::remove_file(path))
}

fn report_pair(
    vm: &mut Vm,
    result: std::io::Result<()>,
    function: &str,
    from: &Path,
    to: &Path,
) -> Result<i64> {
    result.map(|()| 0).map_err(|error| {
        let is_missing = error.kind() == std::io::ErrorKind::NotFound;
        let unwind = vm.system_error(error, function, &format!("({from}, {to})"));
        if !is_missing {
            return unwind;
        }
        let missing = if std::fs::symlink_metadata(from.as_os()).is_ok() {
            to
        } else {
            from
        };
        unwind.blaming(vm, Fault::NoFile(missing.to_string()))
    })
}

fn rename(vm: &mut Vm, _: Value, from: Path, to: Path) -> Result<i64> {
    report_pair(
        vm,
        std::fs::rename(from.as_os(), to.as_os()),
        "rb_file_s_rename",
        &from,
        &to,
    )
}

fn link(vm: &mut Vm, _: Value, from: Path, to: Path) -> Result<i64> {
    report_pair(
        vm,
        std::fs::hard_link(from.as_os(), to.as_os()),
        "rb_file_s_link",
        &from,
        &to,
    )
}

fn symlink(vm: &mut Vm, _: Value, from: Path, to: Path) -> Result<i64> {
    report_pair(
        vm,
        unix::symlink(from.as_os(), to.as_os()),
        "rb_file_s_symlink",
        &from,
        &to,
    )
}

fn permissions(vm: &mut Vm, bits: &Value) -> Result<Mode> {
    Ok(Mode::from_bits_truncate(convert_to_int(vm, bits)? as _))
}

fn mkfifo(vm: &mut Vm, _: Value, path: Path, bits: Option<Value>) -> Result<i64> {
    let bits = bits.map_or(Ok(0o666), |bits| convert_to_int(vm, &bits))?;
    system::make_fifo(&path.bytes, bits)
        .map(|()| 0)
        .map_err(|error| path.failure(vm, error, "rb_file_s_mkfifo"))
}

fn truncate(vm: &mut Vm, _: Value, path: Path, length: i64) -> Result<i64> {
    let file = std::fs::File::options().write(true).open(path.as_os());
    let result = file.and_then(|file| Ok(rustix::fs::ftruncate(file, length as u64)?));
    result
        .map(|()| 0)
        .map_err(|error| path.failure(vm, error, "rb_file_s_truncate"))
}

fn chmod(vm: &mut Vm, _: Value, bits: Value, paths: &[Value]) -> Result<usize> {
    let mode = permissions(vm, &bits)?;
    apply(vm, paths, |path| rustix::fs::chmod(path, mode))
}

fn lchmod(vm: &mut Vm, _: Value, bits: Value, paths: &[Value]) -> Result<usize> {
    let mode = permissions(vm, &bits)?;
    apply(vm, paths, |path| match path.is_symlink() {
        true => rustix::fs::chmodat(CWD, path, mode, AtFlags::SYMLINK_NOFOLLOW),
        false => rustix::fs::chmod(path, mode),
    })
}

/// A user and a group for `chown`. Nil and -1 leave one as it is.
fn owners(vm: &mut Vm, user: Value, group: Value) -> Result<(Option<u32>, Option<u32>)> {
    let mut convert = |id: Value| {
        let id = id.non_nil().map(|id| vm.convert_to_i64(&id)).transpose()?;
        Ok(id.filter(|&id| id != -1).map(|id| id as u32))
    };
    Ok((convert(user)?, convert(group)?))
}

fn chown(vm: &mut Vm, _: Value, user: Value, group: Value, paths: &[Value]) -> Result<usize> {
    let (user, group) = owners(vm, user, group)?;
    apply(vm, paths, |path| unix::chown(path, user, group))
}

fn lchown(vm: &mut Vm, _: Value, user: Value, group: Value, paths: &[Value]) -> Result<usize> {
    let (user, group) = owners(vm, user, group)?;
    apply(vm, paths, |path| unix::lchown(path, user, group))
}

fn set_times(
    vm: &mut Vm,
    [accessed, modified]: [Value; 2],
    paths: &[Value],
    flags: AtFlags,
) -> Result<usize> {
    let mut convert = |time: Value| {
        let parts = if time.is_nil() {
            (0, rustix::fs::UTIME_NOW as _)
        } else {
            time::to_unix(vm, &time)?
        };
        Ok(Timespec {
            tv_sec: parts.0,
            tv_nsec: parts.1 as _,
        })
    };
    let times = Timestamps {
        last_access: convert(accessed)?,
        last_modification: convert(modified)?,
    };
    apply(vm, paths, |path| {
        rustix::fs::utimensat(CWD, path, &times, flags)
    })
}

fn umask(vm: &mut Vm, _: Value, bits: Option<Value>) -> Result<i64> {
    let wanted = bits.map(|bits| permissions(vm, &bits)).transpose()?;
    let before = rustix::process::umask(Mode::empty());
    rustix::process::umask(wanted.unwrap_or(before));
    Ok(before.bits().into())
}

fn chmod_stream(vm: &mut Vm, this: Io, bits: Value) -> Result<i64> {
    let mode = permissions(vm, &bits)?;
    rustix::fs::fchmod(this.check_open(vm)?, mode)
        .map(|()| 0)
        .map_err(|error| this.failure(vm, error, "rb_file_chmod"))
}

fn chown_stream(vm: &mut Vm, this: Io, user: Value, group: Value) -> Result<i64> {
    let (user, group) = owners(vm, user, group)?;
    unix::fchown(this.check_open(vm)?, user, group)
        .map(|()| 0)
        .map_err(|error| this.failure(vm, error, "rb_file_chown"))
}

fn truncate_stream(vm: &mut Vm, this: Io, length: i64) -> Result<i64> {
    let descriptor = this.for_writing(vm)?.settle(vm)?;
    rustix::fs::ftruncate(descriptor, length as u64)
        .map(|()| 0)
        .map_err(|error| this.failure(vm, error, "rb_file_truncate"))
}

/// Waits by trying again and again, since the holder of the lock may be another thread.
fn flock(vm: &mut Vm, this: Io, request: i64) -> Result<Value> {
    let operation = match request as i32 & !libc::LOCK_NB {
        libc::LOCK_SH => FlockOperation::NonBlockingLockShared,
        libc::LOCK_EX => FlockOperation::NonBlockingLockExclusive,
        libc::LOCK_UN => FlockOperation::NonBlockingUnlock,
        _ => return Err(this.failure(vm, Errno::INVAL, "rb_file_flock")),
    };
    loop {
        match rustix::fs::flock(this.settle(vm)?, operation) {
            Ok(()) => return Ok(0.into()),
            Err(Errno::WOULDBLOCK) if request as i32 & libc::LOCK_NB != 0 => {
                return Ok(Value::FALSE);
            }
            Err(Errno::WOULDBLOCK | Errno::INTR) => {
                scheduler::sleep(vm, Some(Duration::from_millis(10)))?
            }
            Err(error) => return Err(this.failure(vm, error, "rb_file_flock")),
        }
    }
}
