//! The system calls on descriptors that `rustix` cannot make from a bare number.
#![allow(unsafe_code)]

use std::io::{Error, Result};
use std::os::fd::{AsRawFd, BorrowedFd, FromRawFd, RawFd};

use rustix::fs::OFlags;

use crate::scheduler::poll_now;

/// A descriptor for one system call. A number that is not open makes that call fail with EBADF.
pub fn borrow(descriptor: RawFd) -> BorrowedFd<'static> {
    let number = if descriptor < 0 {
        RawFd::MAX
    } else {
        descriptor
    };
    // SAFETY: the number is not -1, and the kernel checks it on every use. Ruby lets a program name any descriptor.
    unsafe { BorrowedFd::borrow_raw(number) }
}

/// The result of a C function that returns -1 and sets `errno` when it fails.
pub fn checked(result: i32) -> Result<i32> {
    if result == -1 {
        Err(Error::last_os_error())
    } else {
        Ok(result)
    }
}

pub fn close(descriptor: RawFd) -> Result<()> {
    // SAFETY: closing touches no memory of ours.
    checked(unsafe { libc::close(descriptor) }).map(drop)
}

pub fn duplicate_onto(source: RawFd, target: RawFd) -> Result<()> {
    // SAFETY: duplicating touches no memory of ours.
    checked(unsafe { libc::dup2(source, target) }).map(drop)
}

/// `fcntl` for the commands whose argument is a number; `None` for any other.
pub fn control(descriptor: RawFd, command: i32, argument: i32) -> Option<Result<i32>> {
    use libc::{F_DUPFD, F_DUPFD_CLOEXEC, F_GETFD, F_GETFL, F_SETFD, F_SETFL};
    let known = matches!(
        command,
        F_DUPFD | F_DUPFD_CLOEXEC | F_GETFD | F_SETFD | F_GETFL | F_SETFL
    );
    #[cfg(target_os = "linux")]
    let known = known || matches!(command, libc::F_GETPIPE_SZ | libc::F_SETPIPE_SZ);
    // SAFETY: none of these commands takes its argument as an address.
    known.then(|| checked(unsafe { libc::fcntl(descriptor, command, argument) }))
}

pub fn set_nonblocking(descriptor: BorrowedFd, on: bool) -> rustix::io::Result<()> {
    let mut flags = rustix::fs::fcntl_getfl(descriptor)?;
    flags.set(OFlags::NONBLOCK, on);
    rustix::fs::fcntl_setfl(descriptor, flags)
}

/// The status of an open file, which takes no spare descriptor to read.
pub fn metadata(descriptor: RawFd) -> Result<std::fs::Metadata> {
    // SAFETY: as for `borrow`, and the file is never dropped, so it closes nothing.
    let file = unsafe { std::fs::File::from_raw_fd(borrow(descriptor).as_raw_fd()) };
    std::mem::ManuallyDrop::new(file).metadata()
}

/// A device and an inode.
pub type Identity = (u64, u64);

pub fn identity(descriptor: RawFd) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    let status = metadata(descriptor).ok()?;
    Some((status.dev(), status.ino()))
}

/// What to poll for to learn that a descriptor has room for output.
pub fn watch_for_room(fd: RawFd) -> [libc::pollfd; 1] {
    [libc::pollfd {
        fd,
        events: libc::POLLOUT,
        revents: 0,
    }]
}

/// Writes what can be written at once, even to a descriptor that blocks. Its mode is shared with other processes, so
/// it cannot be changed; but one that polls as ready takes `PIPE_BUF` bytes.
pub fn write_at_once(descriptor: RawFd, bytes: &[u8]) -> rustix::io::Result<usize> {
    let borrowed = borrow(descriptor);
    if rustix::fs::fcntl_getfl(borrowed)?.contains(OFlags::NONBLOCK) {
        rustix::io::write(borrowed, bytes)
    } else if poll_now(&mut watch_for_room(descriptor)) {
        rustix::io::write(borrowed, &bytes[..bytes.len().min(rustix::pipe::PIPE_BUF)])
    } else {
        Err(rustix::io::Errno::AGAIN)
    }
}
