//! A descriptor with its pending output, and the list of those that must be flushed at exit.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::os::fd::{BorrowedFd, RawFd};
use std::rc::{Rc, Weak};
use std::time::{Duration, Instant};

use rustix::io::Errno;

use super::{descriptor, signals};
use crate::runtime::{Result, Static, Vm};
use crate::scheduler;

pub const CLOSED: RawFd = -1;
pub const UNINITIALIZED: RawFd = -2;

pub struct Channel {
    pub descriptor: Cell<RawFd>,
    /// Any thread may write out the front of it, so it stays in order.
    pub output: RefCell<VecDeque<u8>>,
    pub autoclose: Cell<bool>,
}

static CHANNELS: Static<RefCell<Vec<Weak<Channel>>>> = Static::new(RefCell::new(Vec::new()));

/// How long a reader that takes nothing is waited for, by a process that must not be held up.
const BRIEF: Duration = Duration::from_millis(300);
static IS_HURRIED: Static<Cell<bool>> = Static::new(Cell::new(false));

impl Channel {
    pub fn new() -> Rc<Self> {
        let channel = Rc::new(Self {
            descriptor: Cell::new(UNINITIALIZED),
            output: RefCell::default(),
            autoclose: Cell::new(true),
        });
        let mut channels = CHANNELS.borrow_mut();
        if channels.len() == channels.capacity() {
            channels.retain(|known| known.strong_count() > 0);
            let living = channels.len();
            channels.reserve(living);
        }
        channels.push(Rc::downgrade(&channel));
        channel
    }

    pub fn fd(&self) -> BorrowedFd<'static> {
        descriptor::borrow(self.descriptor.get())
    }

    /// Hands the front of the pending output to `write`, and drops what that has written.
    pub fn write_front(
        &self,
        write: impl FnOnce(&[u8]) -> rustix::io::Result<usize>,
    ) -> rustix::io::Result<()> {
        let mut output = self.output.borrow_mut();
        let written = write(output.as_slices().0)?;
        if written == output.len() {
            output.clear();
        } else {
            output.drain(..written);
        }
        Ok(())
    }

    /// Writes what can be written without waiting. Says whether the rest lacks only room: a failure is left for the
    /// stream's own next write or flush to report.
    pub fn offer(&self) -> bool {
        while !self.output.borrow().is_empty() {
            match self.write_front(|bytes| descriptor::write_at_once(self.descriptor.get(), bytes))
            {
                Ok(()) | Err(Errno::INTR) => {}
                Err(error) => return error == Errno::AGAIN,
            }
        }
        false
    }

    /// `offer`, letting other threads run until there is room for the rest.
    pub fn deliver(&self, vm: &mut Vm) -> Result<()> {
        while self.offer() {
            let mut watched = descriptor::watch_for_room(self.descriptor.get());
            scheduler::wait_for_descriptors(vm, &mut watched, None)?;
        }
        Ok(())
    }

    /// `deliver` where no Ruby may run. If a signal is waiting, it gives up on a reader that has stalled.
    fn drain(&self, is_hurried: bool) {
        let mut progress = Instant::now();
        while self.offer() {
            if scheduler::poll_descriptors(
                &mut descriptor::watch_for_room(self.descriptor.get()),
                BRIEF / 3,
            ) {
                progress = Instant::now();
            } else if progress.elapsed() >= BRIEF && (is_hurried || signals::is_any_pending()) {
                return self.output.borrow_mut().clear();
            }
        }
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        // Nobody is left to hear of a failure.
        self.drain(IS_HURRIED.get());
        if self.autoclose.get() && self.descriptor.get() > 2 {
            let _ = descriptor::close(self.descriptor.get());
        }
    }
}

fn with_output() -> Vec<Rc<Channel>> {
    let channels = CHANNELS.borrow();
    let living = channels.iter().filter_map(Weak::upgrade);
    living
        .filter(|channel| {
            channel
                .output
                .try_borrow()
                .is_ok_and(|output| !output.is_empty())
        })
        .collect()
}

/// Writes out all buffered output, and runs no Ruby. Called before any exit, report or prompt.
pub fn flush_all(_vm: &mut Vm) {
    for channel in with_output() {
        channel.drain(IS_HURRIED.get());
    }
}

/// Says that the process is ending at once or by a signal, so that a stalled reader does not hold it up.
pub fn hurry() {
    IS_HURRIED.set(true);
}

/// Writes out all buffered output while other threads run. Called before a child process starts.
pub fn deliver_all(vm: &mut Vm) -> Result<()> {
    while let Some(full) = with_output().into_iter().find(|channel| channel.offer()) {
        full.deliver(vm)?;
    }
    Ok(())
}

/// Writes what needs no wait. It passes over what is being changed, so it can be called from within an allocation.
pub fn flush_idle() {
    let Ok(channels) = CHANNELS.try_borrow() else {
        return;
    };
    for channel in channels.iter().filter_map(Weak::upgrade) {
        if channel.output.try_borrow_mut().is_ok() {
            channel.offer();
        }
    }
}

/// Makes every stream but the standard ones seem closed, and leaves its descriptor alone.
pub fn disown_all() {
    for channel in CHANNELS.borrow().iter().filter_map(Weak::upgrade) {
        if channel.descriptor.get() > 2 {
            channel.descriptor.set(CLOSED);
            channel.output.take();
        }
    }
}
