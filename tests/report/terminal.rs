//! Running balas with its stderr on a terminal of a given size.
#![allow(unsafe_code, reason = "opening a pseudo-terminal is a system call")]

use std::fs::File;
use std::io::Read;
use std::os::fd::{FromRawFd, OwnedFd};
use std::process::{Command, ExitStatus};
use std::ptr::{null, null_mut};

use crate::pty::Master;

/// What the command wrote to stderr, and how it ended.
pub fn run(mut command: Command, columns: u16, rows: u16) -> (String, ExitStatus) {
    let size = libc::winsize {
        ws_row: rows,
        ws_col: columns,
        ws_xpixel: 0,
        ws_ypixel: 0,
    };
    let (mut ours, mut theirs) = (0, 0);
    // SAFETY: the pointers are valid, and on success the two descriptors are new and ours alone.
    let (screen, terminal) = unsafe {
        let size = (&raw const size).cast_mut();
        assert_eq!(
            libc::openpty(
                &mut ours,
                &mut theirs,
                null_mut(),
                null::<libc::termios>().cast_mut(),
                size
            ),
            0
        );
        (File::from_raw_fd(ours), OwnedFd::from_raw_fd(theirs))
    };
    rustix::io::fcntl_setfd(&terminal, rustix::io::FdFlags::CLOEXEC).unwrap();
    let mut child = command.stderr(terminal).spawn().unwrap();
    drop(command);
    let mut bytes = Vec::new();
    Master(screen).read_to_end(&mut bytes).unwrap();
    (
        String::from_utf8(bytes).unwrap().replace("\r\n", "\n"),
        child.wait().unwrap(),
    )
}
