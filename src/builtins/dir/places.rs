//! The working directory and the home, and making and removing directories.

use std::os::fd::BorrowedFd;
use std::os::unix::ffi::{OsStrExt, OsStringExt};

use rustix::fs::Mode;

use super::listing::Dir;
use crate::builtins::file::home_directory;
use crate::os::{Path, descriptor};
use crate::runtime::{
    Block, Core, OrNil, Result, Str, Value, Vm, convert_to_int, methods, raise, system_text,
};
use crate::text::Encoding;

pub(super) fn install() {
    Core::Dir.get().define_singleton(methods! {
        "pwd" | "getwd" => pwd,
        "home" => home,
        "chdir" => chdir,
        "fchdir" => fchdir,
        "chroot" => chroot,
        "mkdir" => mkdir,
        "rmdir" | "delete" | "unlink" => rmdir,
    });
    Core::Dir.get().define(methods! {
        "chdir" => |vm: &mut Vm, this: Dir, block: Option<Block>| {
            this.descriptor(vm).and_then(|descriptor| enter_descriptor(vm, descriptor, block))
        },
    });
}

/// How many `chdir` blocks are running.
#[derive(Default)]
struct OpenBlocks(usize);

fn working_directory(vm: &mut Vm) -> Result<std::path::PathBuf> {
    std::env::current_dir().map_err(|error| vm.system_error(error, "", "getcwd"))
}

fn pwd(vm: &mut Vm, _: Value) -> Result<Str> {
    working_directory(vm).map(|path| system_text(vm, path.as_os_str().as_bytes()))
}

fn home(vm: &mut Vm, _: Value, OrNil(user): OrNil<Str>) -> Result<Str> {
    let user = user.map(|name| name.bytes(vm).to_vec()).unwrap_or_default();
    home_directory(vm, &user).map(|path| system_text(vm, &path))
}

/// Changes directory by `enter`: for good, or for as long as the block runs.
fn change(
    vm: &mut Vm,
    enter: impl FnOnce(&mut Vm) -> Result<()>,
    block: Option<Block>,
    yielded: &[Value],
) -> Result<Value> {
    let Some(block) = block else {
        if vm.state::<OpenBlocks>().0 > 0 {
            vm.warn("conflicting chdir during another chdir block")?;
        }
        return enter(vm).map(|()| 0.into());
    };
    let before = working_directory(vm)?;
    enter(vm)?;
    vm.state::<OpenBlocks>().0 += 1;
    let result = block.call(vm, yielded);
    vm.state::<OpenBlocks>().0 -= 1;
    vm.ensure(result, |vm| {
        std::env::set_current_dir(&before)
            .map_err(|error| vm.system_error(error, "dir_chdir0", &before.to_string_lossy()))
    })
}

fn chdir(vm: &mut Vm, _: Value, path: Option<Path>, block: Option<Block>) -> Result<Value> {
    let default = || std::env::var_os("HOME").or_else(|| std::env::var_os("LOGDIR"));
    let Some(path) = path.or_else(|| {
        Some(Path {
            bytes: default()?.into_vec(),
            encoding: Encoding::Utf8,
        })
    }) else {
        raise!(vm, ArgumentError, "HOME/LOGDIR not set");
    };
    let enter = |vm: &mut Vm| {
        std::env::set_current_dir(path.as_os())
            .map_err(|error| path.failure(vm, error, "dir_chdir0"))
    };
    change(vm, enter, block, &[path.to_str().into()])
}

fn enter_descriptor(vm: &mut Vm, descriptor: BorrowedFd, block: Option<Block>) -> Result<Value> {
    change(
        vm,
        |vm| {
            rustix::process::fchdir(descriptor)
                .map_err(|error| vm.system_error(error, "", "fchdir"))
        },
        block,
        &[],
    )
}

fn fchdir(vm: &mut Vm, _: Value, descriptor: Value, block: Option<Block>) -> Result<Value> {
    let descriptor = descriptor::borrow(convert_to_int(vm, &descriptor)?);
    enter_descriptor(vm, descriptor, block)
}

fn chroot(vm: &mut Vm, _: Value, path: Path) -> Result<i64> {
    std::os::unix::fs::chroot(path.as_os())
        .map(|()| 0)
        .map_err(|error| path.failure(vm, error, "dir_s_chroot"))
}

fn mkdir(vm: &mut Vm, _: Value, path: Path, permissions: Option<i64>) -> Result<i64> {
    let mode = Mode::from_bits_truncate(permissions.unwrap_or(0o777) as _);
    rustix::fs::mkdir(path.as_os(), mode)
        .map(|()| 0)
        .map_err(|error| path.failure(vm, error, "dir_s_mkdir"))
}

fn rmdir(vm: &mut Vm, _: Value, path: Path) -> Result<i64> {
    std::fs::remove_dir(path.as_os())
        .map(|()| 0)
        .map_err(|error| path.failure(vm, error, "dir_s_rmdir"))
}
