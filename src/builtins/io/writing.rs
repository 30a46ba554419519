//! Writing bytes to a stream.

use rustix::io::Errno;

use super::waiting::{raises_when_blocked, would_block};
use crate::os::descriptor::set_nonblocking;
use crate::os::{Io, Stream, standard};
use crate::runtime::{Core, Keywords, Result, Str, Value, Vm, methods};

pub(super) fn install() {
    Core::Io.get().define(methods! {
        "write" => write,
        "syswrite" => syswrite,
        "write_nonblock" => write_nonblock,
        "pwrite" => pwrite,
        "flush" => flush,
        "fsync" | "fdatasync" => fsync,
        "sync" => sync,
        "sync=" => set_sync,
    });
}

impl Stream {
    /// Adds text to the pending output, converted, and gives its length. `finish_write` must follow.
    #[inline]
    pub fn push_text(&self, vm: &mut Vm, text: Str) -> Result<usize> {
        let text = if self.writes_verbatim() {
            text
        } else {
            self.encode(vm, text)?
        };
        self.push(text.bytes(vm));
        Ok(text.bytes(vm).len())
    }
}

pub(super) fn write(vm: &mut Vm, this: Io, values: &[Value]) -> Result<usize> {
    let (mut total, mut target) = (0, None);
    for value in values {
        let text = vm.to_s(value)?;
        if values.len() > 1 || !text.bytes(vm).is_empty() {
            total += target.insert(this.for_writing(vm)?).push_text(vm, text)?;
        }
    }
    target
        .map_or(Ok(()), |io| io.finish_write(vm))
        .map(|()| total)
}

fn syswrite(vm: &mut Vm, this: Io, value: Value) -> Result<usize> {
    let text = vm.to_s(&value)?;
    let io = this.for_writing(vm)?;
    if io.descriptor() != 1 && !io.channel.output.borrow().is_empty() {
        vm.warn("syswrite for buffered IO")?;
    }
    if matches!(io.descriptor(), 1 | 2) {
        standard::keep_order(vm, io.descriptor())?;
    }
    let bytes = text.bytes(vm).to_vec();
    io.write_some(vm, &bytes)
}

fn write_nonblock(vm: &mut Vm, this: Io, value: Value, keywords: Keywords) -> Result<Value> {
    let raises = raises_when_blocked(vm, keywords)?;
    let text = vm.to_s(&value)?;
    let io = this.for_writing(vm)?;
    let descriptor = io.settle(vm)?;
    match set_nonblocking(descriptor, true)
        .and_then(|()| rustix::io::write(descriptor, text.bytes(vm)))
    {
        Ok(written) => Ok(written.into()),
        Err(Errno::AGAIN) => would_block(vm, raises, libc::POLLOUT),
        Err(error) => Err(io.failure(vm, error, "io_write_nonblock")),
    }
}

fn pwrite(vm: &mut Vm, this: Io, value: Value, offset: i64) -> Result<usize> {
    let text = vm.to_s(&value)?;
    let io = this.for_writing(vm)?;
    let descriptor = io.settle(vm)?;
    rustix::io::pwrite(descriptor, text.bytes(vm), offset as u64)
        .map_err(|error| io.failure(vm, error, "rb_io_pwrite"))
}

fn flush(vm: &mut Vm, this: Io) -> Result<Io> {
    this.write_side().settle(vm).map(|_| this)
}

fn fsync(vm: &mut Vm, this: Io) -> Result<i64> {
    let descriptor = this.write_side().settle(vm)?;
    rustix::fs::fsync(descriptor)
        .map(|()| 0)
        .map_err(|error| this.failure(vm, error, "rb_io_fsync"))
}

fn sync(vm: &mut Vm, this: Io) -> Result<bool> {
    let io = this.write_side();
    io.check_open(vm).map(|_| io.sync.get())
}

fn set_sync(vm: &mut Vm, this: Io, sync: Value) -> Result<Value> {
    let io = this.write_side();
    io.check_open(vm)?;
    io.sync.set(sync.is_truthy());
    Ok(sync)
}
