//! Reading all that a file has to give, even if it is a pipe or a terminal that gives it slowly.

use std::io;
use std::os::fd::{AsFd, AsRawFd};
use std::path::Path;

use rustix::buffer::spare_capacity;
use rustix::fs::{FileType, Mode, OFlags};
use rustix::io::Errno;

use crate::runtime::{Result, Vm};
use crate::scheduler;

/// The outer error is an exception that came during a wait, as from a signal.
pub fn read_path(vm: &mut Vm, path: &Path) -> Result<io::Result<Vec<u8>>> {
    let flags = OFlags::RDONLY | OFlags::CLOEXEC | OFlags::NONBLOCK;
    match rustix::fs::open(path, flags, Mode::empty()) {
        Ok(file) => read(vm, file),
        Err(error) => Ok(Err(error.into())),
    }
}

pub fn read(vm: &mut Vm, file: impl AsFd) -> Result<io::Result<Vec<u8>>> {
    let size = rustix::fs::fstat(&file)
        .ok()
        .filter(|status| FileType::from_raw_mode(status.st_mode) == FileType::RegularFile)
        .map(|status| status.st_size as usize);
    let mut bytes = Vec::new();
    loop {
        if bytes.len() == bytes.capacity() {
            // A byte to spare lets the read that finds the end do without more room.
            let room = bytes.len().max(size.map_or(4096, |size| size + 1));
            vm.check_string_size(bytes.len() + room)?;
            bytes.reserve_exact(room);
        }
        if size.is_none() {
            let mut watched = [libc::pollfd {
                fd: file.as_fd().as_raw_fd(),
                events: libc::POLLIN,
                revents: 0,
            }];
            vm.poll()?;
            scheduler::wait_for_descriptors(vm, &mut watched, None)?;
        }
        match rustix::io::read(&file, spare_capacity(&mut bytes)) {
            Ok(0) => return Ok(Ok(bytes)),
            Ok(_) | Err(Errno::INTR | Errno::AGAIN) => {}
            Err(error) => return Ok(Err(error.into())),
        }
    }
}
