//! `fcntl`, `io/nonblock` and `io/wait`.

use std::time::Duration;

use rustix::fs::OFlags;

use crate::os::Io;
use crate::os::descriptor::set_nonblocking;
use crate::runtime::{Block, Core, Result, Str, Value, Vm, methods};

pub fn install_fcntl(_: &mut Vm) -> Result<()> {
    let module = Core::Object.get().define_module("Fcntl");
    module.constant("VERSION", Str::new("1.2.0").frozen());
    macro_rules! constants {
        ($($name:ident)*) => { $(module.constant(stringify!($name), i64::from(libc::$name));)* };
    }
    constants!(F_DUPFD F_DUPFD_CLOEXEC F_GETFD F_SETFD F_GETFL F_SETFL F_GETLK F_SETLK F_SETLKW FD_CLOEXEC);
    constants!(F_RDLCK F_UNLCK F_WRLCK O_CREAT O_EXCL O_NOCTTY O_TRUNC O_APPEND O_NONBLOCK O_NDELAY);
    constants!(O_RDONLY O_RDWR O_WRONLY O_ACCMODE);
    #[cfg(target_os = "linux")]
    constants!(F_GETPIPE_SZ F_SETPIPE_SZ);
    Ok(())
}

pub fn install_nonblock(_: &mut Vm) -> Result<()> {
    Core::Io.get().define(methods! {
        "nonblock?" => is_nonblocking,
        "nonblock=" => set,
        "nonblock" => set_for_a_while,
    });
    Ok(())
}

pub fn install_wait(_: &mut Vm) -> Result<()> {
    Core::Io.get().define(methods! {
        "nread" => count_ready,
        "ready?" => is_ready,
    });
    Ok(())
}

/// How many bytes can be read without waiting.
fn count_ready(vm: &mut Vm, this: Io) -> Result<usize> {
    this.check_readable(vm)?;
    match this.buffered() {
        0 => Ok(rustix::io::ioctl_fionread(this.check_open(vm)?).unwrap_or(0) as usize),
        buffered => Ok(buffered),
    }
}

fn is_ready(vm: &mut Vm, this: Io) -> Result<bool> {
    this.check_readable(vm)?;
    Ok(this.buffered() > 0 || this.wait(vm, libc::POLLIN, Some(Duration::ZERO))? != 0)
}

fn is_nonblocking(vm: &mut Vm, this: Io) -> Result<bool> {
    let flags = rustix::fs::fcntl_getfl(this.check_open(vm)?);
    Ok(flags
        .map_err(|error| this.failure(vm, error, "fcntl"))?
        .contains(OFlags::NONBLOCK))
}

fn set(vm: &mut Vm, this: Io, on: bool) -> Result<()> {
    set_nonblocking(this.check_open(vm)?, on).map_err(|error| this.failure(vm, error, "fcntl"))
}

fn set_for_a_while(vm: &mut Vm, this: Io, on: Option<bool>, block: Block) -> Result<Value> {
    let before = is_nonblocking(vm, this.clone())?;
    set(vm, this.clone(), on.unwrap_or(true))?;
    let result = block.call1(vm, this.to_value());
    vm.ensure(result, |vm| set(vm, this, before))
}
