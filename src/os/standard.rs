//! The streams that the process starts with.

use std::cell::OnceCell;
use std::io::Write;
use std::rc::Rc;

use super::channel::Channel;
use super::mode::Mode;
use super::{Io, descriptor};
use crate::runtime::{Core, Result, Static, Unwind, Value, Vm, sym};

static STDIN: Static<OnceCell<Io>> = Static::new(OnceCell::new());

pub static STDOUT: Static<OnceCell<Io>> = Static::new(OnceCell::new());

/// What balas itself has still to say on descriptor 2, whatever has become of `STDERR`.
static REPORTS: Static<OnceCell<Rc<Channel>>> = Static::new(OnceCell::new());

pub static STDERR: Static<OnceCell<Io>> = Static::new(OnceCell::new());

/// The stream that started with a standard descriptor, if it still has it.
pub fn stream_of(descriptor: i32) -> Option<Io> {
    let stream = [&STDIN, &STDOUT, &STDERR].get(descriptor as usize)?.get()?;
    (stream.descriptor() == descriptor).then(|| stream.clone())
}

/// The stream that `STDIN` starts as.
pub fn standard_input() -> Io {
    STDIN
        .get_or_init(|| standard_stream(0, "STDIN", libc::O_RDONLY))
        .clone()
}

pub fn standard_stream(descriptor: i32, name: &'static str, flags: i32) -> Io {
    let io = Io::blank(Core::Io.get());
    io.attach(descriptor, Mode::of_flags(flags));
    io.links.borrow_mut().path = format!("<{name}>").into();
    Core::Object.get().constant(name, io.clone());
    io
}

/// Writes out what STDOUT holds, as far as that needs no wait. Its own next write reports a failure.
pub fn drain_stdout() {
    if let Some(stdout) = STDOUT.get() {
        stdout.channel.offer();
    }
}

/// Comes before a write to another descriptor. If both lead to one terminal, pipe or file, they must stay in order.
pub fn keep_order(vm: &mut Vm, other: i32) -> Result<()> {
    let Some(stdout) = STDOUT.get().filter(|stdout| stdout.channel.offer()) else {
        return Ok(());
    };
    if descriptor::identity(other) == descriptor::identity(stdout.descriptor()) {
        stdout.channel.deliver(vm)?;
    }
    Ok(())
}

/// Queues a report for the process's own stderr. The next `flush_all` writes it.
pub fn queue_report(text: &str) -> Rc<Channel> {
    let channel = REPORTS.get_or_init(Channel::new);
    channel.descriptor.set(libc::STDERR_FILENO);
    // A file is never full, and one write keeps a report whole among those of other processes.
    if descriptor::metadata(libc::STDERR_FILENO).is_ok_and(|file| file.is_file()) {
        _ = std::io::stderr().write_all(text.as_bytes());
    } else {
        channel.output.borrow_mut().extend(text.bytes());
    }
    channel.clone()
}

/// Writes a report to the process's own stderr, letting other threads run until there is room for it.
pub fn write_report(vm: &mut Vm, text: &str) -> Result<()> {
    keep_order(vm, libc::STDERR_FILENO)?;
    let channel = queue_report(text);
    channel.deliver(vm)?;
    // What is left has no reader.
    channel.output.borrow_mut().clear();
    Ok(())
}

/// Writes out what STDOUT holds, and raises if it cannot, as on a full disk.
pub fn flush_stdout(vm: &mut Vm) -> Result<()> {
    STDOUT.get().map_or(Ok(()), |stdout| stdout.flush(vm))
}

/// Marks the EPIPE that is being raised as one from a standard stream.
pub fn mark_closed_pipe(vm: &mut Vm, unwind: Unwind) -> Unwind {
    match vm.take_exception(unwind) {
        Ok(exception) => {
            exception.set_ivar(sym!("signo"), libc::SIGPIPE);
            vm.jump(crate::runtime::Jump::Raise(exception))
        }
        Err(unwind) => unwind,
    }
}

/// Whether an exception says that the reader of stdout or stderr has gone. Uncaught, it ends the program quietly.
pub fn is_closed_pipe(exception: &Value) -> bool {
    exception.is_a(Core::SystemCallError.get()) && exception.ivar(sym!("signo")).is_some()
}
