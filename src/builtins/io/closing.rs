//! Closing streams, wholly or one way.

use crate::os::channel::CLOSED;
use crate::os::mode::Mode;
use crate::os::{Io, children};
use crate::runtime::{Block, Core, Jump, Result, Value, Vm, methods, raise, sym};

pub(super) fn install() {
    Core::Io.get().define(methods! {
        "close" => close,
        "closed?" => is_closed,
        "close_read" => close_read,
        "close_write" => close_write,
    });
}

/// Yields a stream and closes it afterwards; without a block, just gives it.
pub fn lend(vm: &mut Vm, io: Value, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else { return Ok(io) };
    let result = block.call1(vm, io.clone());
    vm.ensure(result, |vm| close_if_open(vm, &io))
}

/// Calls the object's own `close`, and lets it off if it says that it is closed already.
pub(super) fn close_if_open(vm: &mut Vm, io: &Value) -> Result<()> {
    if vm
        .try_send(io, sym!("closed?"), &[])?
        .is_some_and(|closed| closed.is_truthy())
    {
        return Ok(());
    }
    let closed = vm.try_send(io, sym!("close"), &[]);
    let Err(error) = vm.rescue(closed, Core::IoError)? else {
        return Ok(());
    };
    match error.ivar_or_nil(sym!("message")).as_str() {
        Some(message) if message.bytes(vm) == b"closed stream" => Ok(()),
        _ => Err(vm.jump(Jump::Raise(error))),
    }
}

pub fn close(vm: &mut Vm, this: Io) -> Result<()> {
    if this.is_closed(vm)? {
        return Ok(());
    }
    let writer = this.links.borrow_mut().writer.take();
    let closed = writer.map_or(Ok(()), |writer| writer.close_descriptor(vm));
    let closed = vm.ensure(closed, |vm| this.close_descriptor(vm));
    vm.ensure(closed, |vm| {
        this.child
            .take()
            .map_or(Ok(()), |child| children::reap(vm, child).map(drop))
    })
}

fn is_closed(vm: &mut Vm, this: Io) -> Result<bool> {
    this.is_closed(vm)
}

fn close_read(vm: &mut Vm, this: Io) -> Result<()> {
    if this.is_closed(vm)? {
        return Ok(());
    }
    let writer = this.links.borrow_mut().writer.take();
    if let Some(writer) = writer {
        this.close_descriptor(vm)?;
        this.attach(writer.channel.descriptor.replace(CLOSED), writer.mode.get());
        this.channel.output.swap(&writer.channel.output);
        return Ok(());
    }
    if this.mode.get().writable && this.child.get().is_none() {
        raise!(vm, IoError, "closing non-duplex IO for reading");
    }
    if this.mode.get().writable {
        Ok(())
    } else {
        close(vm, this)
    }
}

fn close_write(vm: &mut Vm, this: Io) -> Result<()> {
    if this.is_closed(vm)? {
        return Ok(());
    }
    let writer = this.links.borrow_mut().writer.take();
    if let Some(writer) = writer {
        this.mode.update(|mode| Mode {
            writable: false,
            ..mode
        });
        return writer.close_descriptor(vm);
    }
    if this.mode.get().readable && this.child.get().is_none() {
        raise!(vm, IoError, "closing non-duplex IO for writing");
    }
    if this.mode.get().readable {
        Ok(())
    } else {
        close(vm, this)
    }
}
