//! Asking the system which descriptors are ready.
#![allow(unsafe_code)]

use std::os::fd::BorrowedFd;
use std::time::Duration;

use libc::{POLLIN, POLLNVAL, POLLOUT, POLLPRI, pollfd};
use rustix::event::{PollFd, PollFlags, Timespec};
use smallvec::SmallVec;

/// Fills in `revents`, waiting at most `limit` for one to be set. Returns whether one is. For a few descriptors it
/// does not allocate.
pub fn poll_descriptors(descriptors: &mut [pollfd], limit: Duration) -> bool {
    descriptors.iter_mut().for_each(|entry| entry.revents = 0);
    let is_open = |entry: &pollfd| entry.fd >= 0;
    let borrow = |entry: &pollfd| {
        // SAFETY: the number is not -1, and polling one that is closed only reports that.
        let descriptor = unsafe { BorrowedFd::borrow_raw(entry.fd) };
        // The flags are unsigned with Linux's own calls, and signed with a libc.
        PollFd::from_borrowed_fd(descriptor, PollFlags::from_bits_truncate(entry.events as _))
    };
    let mut polled: SmallVec<[PollFd; 4]> = descriptors
        .iter()
        .filter(|entry| is_open(entry))
        .map(borrow)
        .collect();
    let ready = rustix::event::poll(&mut polled, Timespec::try_from(limit).ok().as_ref())
        .is_ok_and(|count| count > 0);
    for (entry, polled) in descriptors
        .iter_mut()
        .filter(|entry| is_open(entry))
        .zip(&polled)
    {
        entry.revents = polled.revents().bits() as _;
    }
    // Apple's `poll` does not support devices such as `/dev/tty`, and says that they are not open.
    if cfg!(target_vendor = "apple")
        && descriptors
            .iter()
            .any(|entry| entry.revents & POLLNVAL != 0)
    {
        return select(descriptors, limit).unwrap_or(ready);
    }
    ready
}

/// `poll_descriptors` with no wait.
pub fn poll_now(descriptors: &mut [pollfd]) -> bool {
    poll_descriptors(descriptors, Duration::ZERO)
}

/// `poll_descriptors` by `select`. `None`, with nothing changed, if a descriptor is closed or too high for it.
fn select(descriptors: &mut [pollfd], limit: Duration) -> Option<bool> {
    const EVENTS: [i16; 3] = [POLLIN, POLLOUT, POLLPRI];
    let highest = descriptors.iter().map(|entry| entry.fd).max()?;
    if !(0..libc::FD_SETSIZE as i32).contains(&highest) {
        return None;
    }
    let mut timeout = libc::timeval {
        tv_sec: limit.as_secs() as _,
        tv_usec: limit.subsec_micros() as _,
    };
    // SAFETY: all zeros is an empty set, every number is within a set's size, and the addresses are those of locals.
    unsafe {
        let mut sets: [libc::fd_set; 3] = std::mem::zeroed();
        for (set, event) in sets.iter_mut().zip(EVENTS) {
            for entry in descriptors
                .iter()
                .filter(|entry| entry.fd >= 0 && entry.events & event != 0)
            {
                libc::FD_SET(entry.fd, set);
            }
        }
        let [readable, writable, urgent] = &mut sets;
        let count = libc::select(highest + 1, readable, writable, urgent, &raw mut timeout);
        if count < 0 && std::io::Error::last_os_error().raw_os_error() != Some(libc::EINTR) {
            return None;
        }
        for entry in descriptors.iter_mut().filter(|entry| entry.fd >= 0) {
            let found = sets
                .iter()
                .zip(EVENTS)
                .filter(|(set, _)| count > 0 && libc::FD_ISSET(entry.fd, *set));
            entry.revents = found.fold(0, |all, (_, event)| all | event) & entry.events;
        }
        Some(count > 0)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    use super::*;

    #[test]
    fn select_answers_as_poll_does() {
        let (reader, mut writer) = std::io::pipe().unwrap();
        let watch = |fd, events| pollfd {
            fd,
            events,
            revents: 0,
        };
        let mut watched = [
            watch(reader.as_raw_fd(), POLLIN),
            watch(writer.as_raw_fd(), POLLOUT),
            watch(-1, POLLIN),
        ];
        assert_eq!(
            select(&mut watched[..1], Duration::from_millis(1)),
            Some(false)
        );
        assert_eq!(select(&mut watched, Duration::ZERO), Some(true));
        assert_eq!(watched.map(|entry| entry.revents), [0, POLLOUT, 0]);
        writer.write_all(b"x").unwrap();
        assert_eq!(select(&mut watched, Duration::ZERO), Some(true));
        assert_eq!(watched.map(|entry| entry.revents), [POLLIN, POLLOUT, 0]);
    }
}
