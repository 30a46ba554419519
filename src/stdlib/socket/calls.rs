//! Safe forms of the system calls that make, name and set up a socket.
#![allow(unsafe_code)]

use std::io::Result;
use std::os::fd::{AsRawFd, BorrowedFd, FromRawFd, OwnedFd};

use libc::{sockaddr, sockaddr_storage, sockaddr_un, socklen_t};

use crate::os::descriptor::checked;

/// The room for a path in a Unix address.
pub const PATH_SIZE: usize = size_of::<sockaddr_un>() - std::mem::offset_of!(sockaddr_un, sun_path);
/// Whether an address starts with its length and its family, a byte each, as on the BSDs.
pub const HAS_LENGTH_BYTE: bool = std::mem::offset_of!(sockaddr, sa_family) == 1;
const LONGEST_OPTION: usize = 1024;

/// A `sockaddr` of any family, aligned as C needs it.
#[repr(C, align(8))]
pub struct Address {
    storage: [u8; size_of::<sockaddr_storage>()],
    pub length: socklen_t,
}

impl Address {
    /// Room for a call to fill in.
    pub fn blank() -> Self {
        Self {
            storage: [0; _],
            length: size_of::<sockaddr_storage>() as socklen_t,
        }
    }

    pub fn of(bytes: &[u8]) -> Result<Self> {
        let mut address = Self::blank();
        let room = address.storage.get_mut(..bytes.len());
        room.ok_or(rustix::io::Errno::INVAL)?.copy_from_slice(bytes);
        address.length = bytes.len() as socklen_t;
        Ok(address)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.storage[..self.storage.len().min(self.length as usize)]
    }

    pub fn pointer(&mut self) -> *mut sockaddr {
        self.storage.as_mut_ptr().cast()
    }
}

pub fn socket(family: i32, kind: i32, protocol: i32) -> Result<OwnedFd> {
    // SAFETY: the call takes no address, and its result is a new descriptor.
    unsafe { checked(libc::socket(family, kind, protocol)).map(|new| OwnedFd::from_raw_fd(new)) }
}

pub fn pair(family: i32, kind: i32, protocol: i32) -> Result<[OwnedFd; 2]> {
    let mut ends = [0; 2];
    // SAFETY: the call fills in two new descriptors.
    unsafe {
        checked(libc::socketpair(family, kind, protocol, ends.as_mut_ptr()))?;
        Ok(ends.map(|new| OwnedFd::from_raw_fd(new)))
    }
}

pub fn bind(socket: BorrowedFd, address: &[u8]) -> Result<()> {
    let mut address = Address::of(address)?;
    // SAFETY: the length is within the address.
    checked(unsafe { libc::bind(socket.as_raw_fd(), address.pointer(), address.length) }).map(drop)
}

pub fn connect(socket: BorrowedFd, address: &[u8]) -> Result<()> {
    let mut address = Address::of(address)?;
    // SAFETY: the length is within the address.
    checked(unsafe { libc::connect(socket.as_raw_fd(), address.pointer(), address.length) })
        .map(drop)
}

pub fn listen(socket: BorrowedFd, backlog: i32) -> Result<()> {
    // SAFETY: the call takes no address.
    checked(unsafe { libc::listen(socket.as_raw_fd(), backlog) }).map(drop)
}

pub fn shutdown(socket: BorrowedFd, how: i32) -> Result<()> {
    // SAFETY: the call takes no address.
    checked(unsafe { libc::shutdown(socket.as_raw_fd(), how) }).map(drop)
}

pub fn accept(server: BorrowedFd) -> Result<(OwnedFd, Address)> {
    let mut peer = Address::blank();
    // SAFETY: the call writes no more than the length says, and its result is a new descriptor.
    unsafe {
        let new = libc::accept(server.as_raw_fd(), peer.pointer(), &raw mut peer.length);
        Ok((OwnedFd::from_raw_fd(checked(new)?), peer))
    }
}

pub fn address(socket: BorrowedFd, of_peer: bool) -> Result<Address> {
    let mut found = Address::blank();
    let call = if of_peer {
        libc::getpeername
    } else {
        libc::getsockname
    };
    // SAFETY: the call writes no more than the length says.
    checked(unsafe { call(socket.as_raw_fd(), found.pointer(), &raw mut found.length) })?;
    Ok(found)
}

pub fn option(socket: BorrowedFd, level: i32, name: i32) -> Result<Vec<u8>> {
    // Eight times what the call is told, since Linux counts the room for SO_GET_FILTER in instructions.
    let mut value = vec![0; LONGEST_OPTION * 8];
    let (socket, mut length) = (socket.as_raw_fd(), LONGEST_OPTION as socklen_t);
    let room = value.as_mut_ptr().cast();
    // SAFETY: the call writes no more than the length says.
    checked(unsafe { libc::getsockopt(socket, level, name, room, &raw mut length) })?;
    value.truncate(length as usize);
    Ok(value)
}

pub fn set_option(socket: BorrowedFd, level: i32, name: i32, value: &[u8]) -> Result<()> {
    let (socket, length) = (socket.as_raw_fd(), value.len() as socklen_t);
    // SAFETY: the pointer and the length come from one slice.
    checked(unsafe { libc::setsockopt(socket, level, name, value.as_ptr().cast(), length) })
        .map(drop)
}

/// The effective user and group of the process at the other end of a Unix socket.
#[cfg(target_os = "linux")]
pub fn peer_ids(socket: BorrowedFd) -> Result<(u32, u32)> {
    let credentials = option(socket, libc::SOL_SOCKET, libc::SO_PEERCRED)?;
    match credentials.as_chunks().0 {
        &[_process, user, group] => Ok((u32::from_ne_bytes(user), u32::from_ne_bytes(group))),
        _ => Err(rustix::io::Errno::INVAL.into()),
    }
}

#[cfg(not(target_os = "linux"))]
pub fn peer_ids(socket: BorrowedFd) -> Result<(u32, u32)> {
    let (mut user, mut group) = (0, 0);
    // SAFETY: the addresses are those of locals of the right types.
    checked(unsafe { libc::getpeereid(socket.as_raw_fd(), &raw mut user, &raw mut group) })?;
    Ok((user, group))
}
