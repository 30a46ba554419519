//! The state of an IO, and the buffered transfer of its bytes.

use std::cell::{Cell, RefCell};
use std::os::fd::{BorrowedFd, RawFd};
use std::os::unix::fs::MetadataExt;
use std::rc::Rc;
use std::time::Duration;

use rustix::fs::SeekFrom;
use rustix::io::Errno;

use super::channel::{CLOSED, Channel, UNINITIALIZED};
use super::mode::Mode;
use super::{descriptor, diversion, standard};
use crate::runtime::{
    Class, Core, Interrupt, Native, Obj, Result, Trace, Tracer, Unwind, Value, Vm, fallibly, raise,
    sym,
};
use crate::scheduler;

pub type Io = Obj<Stream>;

const FIRST_READ: usize = 8 << 10;
const LARGEST_READ: usize = 64 << 10;
const OUTPUT_CAPACITY: usize = 8 << 10;

/// Bytes that have been read from the descriptor but not yet by the program.
#[derive(Default)]
pub struct Input {
    bytes: Vec<u8>,
    start: usize,
    /// Whether only `read(length)` has filled the buffer. Ruby reads no further than asked there.
    is_hidden: bool,
}

impl Input {
    #[inline]
    pub fn unread(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    /// Consumes up to `count` bytes.
    #[inline]
    pub fn take(&mut self, count: usize) -> &[u8] {
        let start = self.start;
        self.start += count.min(self.bytes.len() - start);
        &self.bytes[start..self.start]
    }

    pub fn take_all(&mut self) -> Vec<u8> {
        let Self {
            mut bytes, start, ..
        } = std::mem::take(self);
        bytes.drain(..start);
        bytes.shrink_to_fit();
        bytes
    }

    pub fn push_front(&mut self, bytes: &[u8]) {
        let start = self.start.saturating_sub(bytes.len());
        self.bytes.splice(start..self.start, bytes.iter().copied());
        self.start = start;
    }
}

pub struct Stream {
    pub channel: Rc<Channel>,
    pub input: RefCell<Input>,
    pub mode: Cell<Mode>,
    pub sync: Cell<bool>,
    /// Whether it is anything but a regular file. Found out on first use.
    may_block: Cell<Option<bool>>,
    /// Whether it leads to the file of standard input. Found out with `may_block`.
    shares_input: Cell<bool>,
    /// How many threads are in `flush`.
    flushers: Cell<usize>,
    pub line_number: Cell<i64>,
    /// The child process of `IO.popen`.
    pub child: Cell<Option<i32>>,
    pub links: RefCell<Links>,
}

/// The Ruby objects that a stream holds.
#[derive(Clone, Default)]
pub struct Links {
    pub path: Value,
    /// The keywords for `String#encode`, if there are any.
    pub conversion: Value,
    pub timeout: Value,
    /// The other pipe of a two-way `IO.popen`.
    pub writer: Option<Io>,
}

impl Native for Stream {
    const NAME: &'static str = "IO";

    fn trace(&self, tracer: &mut Tracer) {
        let links = self.links.borrow();
        links.path.trace(tracer);
        links.conversion.trace(tracer);
        links.timeout.trace(tracer);
        links.writer.trace(tracer);
    }
}

impl Io {
    pub fn blank(class: &Class) -> Self {
        Self::wrap(
            class,
            Stream {
                channel: Channel::new(),
                input: RefCell::default(),
                mode: Cell::default(),
                sync: Cell::new(false),
                may_block: Cell::new(None),
                shares_input: Cell::new(false),
                flushers: Cell::new(0),
                line_number: Cell::new(0),
                child: Cell::new(None),
                links: RefCell::default(),
            },
        )
    }

    /// The value itself or what its `to_io` gives.
    pub fn convert(vm: &mut Vm, value: &Value) -> Result<Self> {
        let converted = vm.convert(value, Core::Io, sym!("to_io"))?;
        converted
            .cast()
            .cloned()
            .ok_or_else(|| vm.conversion_error(value, Core::Io))
    }

    pub fn try_convert(vm: &mut Vm, value: &Value) -> Result<Option<Self>> {
        Ok(vm
            .try_convert(value, Core::Io, sym!("to_io"))?
            .and_then(|io| io.cast().cloned()))
    }

    /// The stream that takes this one's output.
    #[inline]
    pub fn write_side(&self) -> Self {
        self.links.borrow().writer.as_ref().unwrap_or(self).clone()
    }

    /// The stream that takes this one's output, checked and ready for it.
    #[inline]
    pub fn for_writing(&self, vm: &mut Vm) -> Result<Self> {
        let io = self.write_side();
        io.check_open(vm)?;
        if !io.mode.get().writable {
            raise!(vm, IoError, "not opened for writing");
        }
        io.give_back_input();
        Ok(io)
    }
}

impl Stream {
    pub fn attach(&self, descriptor: RawFd, mode: Mode) {
        self.channel.descriptor.set(descriptor);
        self.mode.set(mode);
        self.may_block.set(None);
        self.input.take();
    }

    #[inline]
    pub fn descriptor(&self) -> RawFd {
        self.channel.descriptor.get()
    }

    pub fn path(&self) -> Value {
        self.links.borrow().path.clone()
    }

    #[inline]
    pub fn check_open(&self, vm: &mut Vm) -> Result<BorrowedFd<'static>> {
        match self.descriptor() {
            CLOSED => Err(vm.error(Core::IoError, "closed stream")),
            UNINITIALIZED => Err(vm.error(Core::IoError, "uninitialized stream")),
            _ => Ok(self.channel.fd()),
        }
    }

    pub fn is_closed(&self, vm: &mut Vm) -> Result<bool> {
        if self.descriptor() == CLOSED {
            Ok(true)
        } else {
            self.check_open(vm).map(|_| false)
        }
    }

    #[inline]
    pub fn check_readable(&self, vm: &mut Vm) -> Result<()> {
        self.check_open(vm)?;
        let mode = self.mode.get();
        if !mode.readable {
            raise!(vm, IoError, "not opened for reading");
        }
        if mode.writable {
            self.flush(vm)
        } else {
            Ok(())
        }
    }

    /// Raises for a failed system call on this stream.
    #[cold]
    pub fn failure(&self, vm: &mut Vm, error: impl Into<std::io::Error>, function: &str) -> Unwind {
        match self.path().as_str().map(|path| path.to_text(vm)) {
            Some(path) => vm.system_error(error, function, &path),
            None => vm.system_error(error, "", ""),
        }
    }

    /// Has reads go ahead without a wait, as on a listening socket, where they fail at once.
    pub fn expect_no_input(&self) {
        self.may_block.set(Some(false));
    }

    fn may_block(&self) -> bool {
        let may_block = self.may_block.get().unwrap_or_else(|| {
            descriptor::metadata(self.descriptor()).is_ok_and(|status| {
                let file = Some((status.dev(), status.ino()));
                self.shares_input.set(file == diversion::original(0));
                !status.is_file()
            })
        });
        self.may_block.set(Some(may_block));
        may_block
    }

    /// Lets other threads run until the descriptor is ready, and gives the events that it is ready for.
    pub fn wait(&self, vm: &mut Vm, events: i16, timeout: Option<Duration>) -> Result<i16> {
        let mut watched = [libc::pollfd {
            fd: self.descriptor(),
            events,
            revents: 0,
        }];
        if !scheduler::poll_now(&mut watched) {
            standard::drain_stdout();
            scheduler::wait_for_descriptors(vm, &mut watched, timeout)?;
            self.check_open(vm)?;
            // The prompt has borrowed the number meanwhile, or given it back.
            if self.descriptor() != watched[0].fd {
                return self.wait(vm, events, timeout);
            }
        }
        Ok(watched[0].revents)
    }

    fn wait_within_timeout(&self, vm: &mut Vm, events: i16) -> Result<()> {
        let timeout = self.links.borrow().timeout.clone();
        let timeout = time_limit(vm, &timeout)?;
        if self.wait(vm, events, timeout)? == 0 && timeout.is_some() {
            return Err(vm.error_at("IO::TimeoutError", "Blocking operation timed out!"));
        }
        Ok(())
    }

    #[inline]
    pub fn buffered(&self) -> usize {
        self.input.borrow().unread().len()
    }

    /// Reads once more from the descriptor. False at the end of the file.
    pub fn fill(&self, vm: &mut Vm) -> Result<bool> {
        let room = (self.input.borrow().bytes.len() * 2).clamp(FIRST_READ, LARGEST_READ);
        self.fill_up_to(vm, room)
    }

    /// `fill`, taking at most `room` bytes.
    pub fn fill_up_to(&self, vm: &mut Vm, room: usize) -> Result<bool> {
        vm.check_string_size(self.buffered().saturating_add(room))?;
        if self.descriptor() == 0 {
            standard::drain_stdout();
        }
        loop {
            vm.poll()?;
            if self.may_block() {
                self.wait_within_timeout(vm, libc::POLLIN)?;
            }
            if self.shares_input.get() {
                diversion::note_read();
            }
            let descriptor = self.check_open(vm)?;
            match self.read_into_buffer(descriptor, room) {
                Ok(count) => return Ok(count > 0),
                Err(Errno::INTR | Errno::AGAIN) => {}
                Err(error) => return Err(self.failure(vm, error, "io_fread")),
            }
        }
    }

    fn read_into_buffer(&self, descriptor: BorrowedFd, room: usize) -> rustix::io::Result<usize> {
        let Input {
            bytes,
            start,
            is_hidden,
        } = &mut *self.input.borrow_mut();
        *is_hidden = false;
        bytes.drain(..std::mem::take(start));
        let length = bytes.len();
        fallibly(|| bytes.try_reserve(room)).map_err(|_| Errno::NOMEM)?;
        bytes.resize(length + room, 0);
        let mut result = rustix::io::read(descriptor, &mut bytes[length..]);
        if result == Err(Errno::IO) {
            // Linux can tell of a pseudo-terminal's end while its last bytes are still on their way.
            result = rustix::io::read(descriptor, &mut bytes[length..]);
        }
        bytes.truncate(length + result.unwrap_or(0));
        result
    }

    /// Buffers `count` bytes, or as many as are left. Says whether there were enough.
    #[inline]
    pub fn buffer_at_least(&self, vm: &mut Vm, count: usize) -> Result<bool> {
        while self.buffered() < count {
            if !self.fill(vm)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `buffer_at_least`, but it takes no more from a pipe or a terminal, where a child process may want the rest.
    pub fn buffer_for_read(&self, vm: &mut Vm, count: usize) -> Result<()> {
        let is_hidden = !self.has_visible_input();
        while self.buffered() < count {
            let missing = (count - self.buffered()).min(LARGEST_READ);
            if !if self.may_block() {
                self.fill_up_to(vm, missing)?
            } else {
                self.fill(vm)?
            } {
                break;
            }
        }
        self.input.borrow_mut().is_hidden = is_hidden;
        Ok(())
    }

    /// Whether Ruby too would hold buffered input now, and so refuse `sysread` and `sysseek`.
    pub fn has_visible_input(&self) -> bool {
        self.buffered() > 0 && !self.input.borrow().is_hidden
    }

    /// Moves the descriptor back to where the program has read to, if it can seek.
    #[inline]
    pub fn give_back_input(&self) {
        let ahead = self.buffered() as i64;
        if ahead > 0 && rustix::fs::seek(self.channel.fd(), SeekFrom::Current(-ahead)).is_ok() {
            self.input.take();
        }
    }

    /// Makes the descriptor agree with what the program has seen and written.
    pub fn settle(&self, vm: &mut Vm) -> Result<BorrowedFd<'static>> {
        self.check_open(vm)?;
        self.flush(vm)?;
        self.give_back_input();
        self.check_open(vm)
    }

    /// Adds to the pending output. `finish_write` must follow.
    #[inline]
    pub fn push(&self, bytes: &[u8]) {
        self.channel.output.borrow_mut().extend(bytes);
    }

    #[inline]
    pub fn finish_write(&self, vm: &mut Vm) -> Result<()> {
        if self.sync.get()
            || self.mode.get().terminal
            || self.channel.output.borrow().len() >= OUTPUT_CAPACITY
        {
            self.flush(vm)
        } else {
            Ok(())
        }
    }

    pub fn flush(&self, vm: &mut Vm) -> Result<()> {
        if self.channel.output.borrow().is_empty() {
            return Ok(());
        }
        self.flushers.set(self.flushers.get() + 1);
        let result = self.write_pending(vm);
        self.flushers.set(self.flushers.get() - 1);
        let mut output = self.channel.output.borrow_mut();
        // What a buffered stream could not write is kept for another try.
        if result.is_err() && self.sync.get() && self.flushers.get() == 0 {
            output.clear();
        }
        if output.is_empty() && output.capacity() > 4 * OUTPUT_CAPACITY {
            output.shrink_to_fit();
        }
        result
    }

    fn write_pending(&self, vm: &mut Vm) -> Result<()> {
        if self.descriptor() != 1 && (self.sync.get() || self.may_block()) {
            standard::keep_order(vm, self.descriptor())?;
        }
        while !self.channel.output.borrow().is_empty() {
            self.check_open(vm)?;
            match self.channel.write_front(|bytes| self.write_once(vm, bytes)) {
                Ok(()) if self.channel.output.borrow().is_empty() => break,
                Ok(()) => vm.poll()?,
                Err(error) => self.recover(vm, error)?,
            }
        }
        Ok(())
    }

    /// It blocks only if no other thread could run meanwhile. A signal ends the call then.
    fn write_once(&self, vm: &mut Vm, bytes: &[u8]) -> rustix::io::Result<usize> {
        if (scheduler::has_other_threads(vm) || Interrupt::is_pending()) && self.may_block() {
            descriptor::write_at_once(self.descriptor(), bytes)
        } else {
            rustix::io::write(self.channel.fd(), bytes)
        }
    }

    /// Waits until a failed write is worth trying again, or raises.
    fn recover(&self, vm: &mut Vm, error: Errno) -> Result<()> {
        match error {
            Errno::INTR => vm.poll(),
            Errno::AGAIN => self.wait_within_timeout(vm, libc::POLLOUT),
            _ => {
                let unwind = self.failure(vm, error, "io_write");
                if !matches!(self.descriptor(), 1 | 2) {
                    return Err(unwind);
                }
                // Else the exit would fail again.
                self.channel.output.borrow_mut().clear();
                Err(match error {
                    Errno::PIPE => standard::mark_closed_pipe(vm, unwind),
                    _ => unwind,
                })
            }
        }
    }

    /// One successful `write`, past the buffer.
    pub fn write_some(&self, vm: &mut Vm, bytes: &[u8]) -> Result<usize> {
        loop {
            self.check_open(vm)?;
            match self.write_once(vm, bytes) {
                Ok(written) => return Ok(written),
                Err(error) => self.recover(vm, error)?,
            }
        }
    }

    /// Flushes and closes the descriptor, which is closed even if the flush fails.
    pub fn close_descriptor(&self, vm: &mut Vm) -> Result<()> {
        let flushed = self.flush(vm);
        let descriptor = self.channel.descriptor.replace(CLOSED);
        self.input.take();
        self.channel.output.take();
        if descriptor < 0 {
            return flushed;
        }
        scheduler::notify_closed(vm, descriptor);
        // The standard descriptors stay open, so that no file takes their numbers.
        let closed = if descriptor > 2 && self.channel.autoclose.get() {
            descriptor::close(descriptor)
        } else {
            Ok(())
        };
        flushed?;
        closed.map_err(|error| self.failure(vm, error, "fptr_finalize_flush"))
    }
}

/// A time limit in seconds; nil and infinity are none.
pub fn time_limit(vm: &mut Vm, seconds: &Value) -> Result<Option<Duration>> {
    let is_endless = seconds.is_nil() || seconds.as_float() == Some(f64::INFINITY);
    (!is_endless)
        .then(|| scheduler::interval(vm, seconds))
        .transpose()
}
