//! A descriptor with its pending output, and the list of those that must be flushed at exit.

use std::cell::{Cell, RefCell};
use std::os::fd::{BorrowedFd, RawFd};
use std::rc::{Rc, Weak};

use rustix::event::{PollFd, PollFlags};
use rustix::io::Errno;

use super::descriptor;
use crate::runtime::{Static, Vm};

pub const CLOSED: RawFd = -1;
pub const UNINITIALIZED: RawFd = -2;

pub struct Channel {
    pub descriptor: Cell<RawFd>,
    pub output: RefCell<Vec<u8>>,
    pub autoclose: Cell<bool>,
}

static CHANNELS: Static<RefCell<Vec<Weak<Channel>>>> = Static::new(RefCell::new(Vec::new()));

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

    /// Writes the pending output, blocking the whole process if need be. What cannot be written stays pending.
    pub fn drain(&self) -> rustix::io::Result<()> {
        let mut output = self.output.borrow_mut();
        while !output.is_empty() {
            match rustix::io::write(self.fd(), &output) {
                Ok(written) => drop(output.drain(..written)),
                Err(Errno::INTR) => {}
                Err(Errno::AGAIN) => {
                    let _ =
                        rustix::event::poll(&mut [PollFd::new(&self.fd(), PollFlags::OUT)], None);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        // Nobody is left to hear of a failure.
        let _ = self.drain();
        if self.autoclose.get() && self.descriptor.get() > 2 {
            let _ = descriptor::close(self.descriptor.get());
        }
    }
}

/// Writes out all buffered output. Called before any exit, report, prompt or child process.
pub fn flush_all(_vm: &mut Vm) {
    flush_idle();
}

/// Passes over what is being changed, so it can be called from within an allocation.
pub fn flush_idle() {
    let Ok(channels) = CHANNELS.try_borrow() else {
        return;
    };
    for channel in channels.iter().filter_map(Weak::upgrade) {
        if channel.output.try_borrow_mut().is_ok() {
            // The stream's own next write or flush reports the failure.
            let _ = channel.drain();
        }
    }
}
