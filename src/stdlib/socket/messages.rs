//! Sending and receiving one message, with its address and its control data.
#![allow(unsafe_code)]

use std::io::Error;
use std::os::fd::{AsRawFd, BorrowedFd};

use libc::{MSG_DONTWAIT, cmsghdr, iovec, msghdr};
use rustix::io::{Errno, FdFlags};

use super::calls::Address;
use super::{Int, binary, reported, unless_blocked};
use crate::os::{Io, descriptor};
use crate::runtime::{
    Array, Class, OrNil, Result, Str, Value, Vm, convert_to_int, fallibly, methods, raise,
};
use crate::text::Encoding;

/// More than a socket's buffer holds, so a larger request would get no more.
const LONGEST_MESSAGE: usize = 16 << 20;
const MOST_CONTROL_DATA: usize = 1 << 20;

pub(super) fn install(system: &Class) {
    system.define_singleton(methods! { "transmit" => transmit, "receive" => receive });
}

/// One control message, such as the descriptors that cross a Unix socket.
struct Control {
    level: i32,
    kind: i32,
    data: Vec<u8>,
}

/// Zeroed room for control messages, aligned for their headers.
fn control_room(size: usize) -> Vec<u64> {
    vec![0; size.div_ceil(8)]
}

fn header(part: &mut iovec, room: &mut [u64], size: usize) -> msghdr {
    // SAFETY: all zeros is a valid `msghdr`.
    let mut header: msghdr = unsafe { std::mem::zeroed() };
    header.msg_iov = part;
    header.msg_iovlen = 1;
    if size > 0 {
        header.msg_control = room.as_mut_ptr().cast();
        header.msg_controllen = size as _;
    }
    header
}

fn count_of(result: isize) -> std::io::Result<usize> {
    usize::try_from(result).map_err(|_| Error::last_os_error())
}

fn send_message(
    socket: BorrowedFd,
    data: &[u8],
    flags: i32,
    target: Option<&[u8]>,
    controls: &[Control],
) -> std::io::Result<usize> {
    if controls.iter().any(|it| it.data.len() > MOST_CONTROL_DATA) {
        return Err(Errno::NOBUFS.into());
    }
    let mut target = target.map(Address::of).transpose()?;
    // SAFETY: it only computes a size.
    let space = |control: &Control| unsafe { libc::CMSG_SPACE(control.data.len() as _) } as usize;
    let size = controls.iter().map(space).sum();
    let mut room = control_room(size);
    let mut part = iovec {
        iov_base: data.as_ptr().cast_mut().cast(),
        iov_len: data.len(),
    };
    let mut header = header(&mut part, &mut room, size);
    if let Some(target) = &mut target {
        header.msg_name = target.pointer().cast();
        header.msg_namelen = target.length;
    }
    let mut entry = header.msg_control.cast::<cmsghdr>();
    for control in controls {
        // SAFETY: the room is the sum of these spaces, each of which keeps the next header aligned.
        unsafe {
            (*entry).cmsg_level = control.level;
            (*entry).cmsg_type = control.kind;
            (*entry).cmsg_len = libc::CMSG_LEN(control.data.len() as _) as _;
            libc::CMSG_DATA(entry).copy_from(control.data.as_ptr(), control.data.len());
            entry = entry.byte_add(space(control));
        }
    }
    // SAFETY: everything that the header points to outlives the call, which only reads it.
    count_of(unsafe { libc::sendmsg(socket.as_raw_fd(), &raw const header, flags | MSG_DONTWAIT) })
}

/// Gives the number of bytes sent. `rest` is the address or nil, then a level, a type and data for each control.
fn transmit(
    vm: &mut Vm,
    _: Value,
    io: Io,
    call: Str,
    data: Str,
    Int(flags): Int,
    rest: &[Value],
) -> Result<Option<usize>> {
    let target = rest.first().and_then(Value::as_str);
    let mut controls = Vec::new();
    for [level, kind, data] in rest.get(1..).unwrap_or_default().as_chunks().0 {
        controls.push(Control {
            level: convert_to_int(vm, level)?,
            kind: convert_to_int(vm, kind)?,
            data: vm.convert_to_str(data)?.bytes(vm).to_vec(),
        });
    }
    let socket = io.check_open(vm)?;
    let target = target.map(|address| address.bytes(vm));
    let sent = send_message(socket, data.bytes(vm), flags, target, &controls);
    let call = call.to_text(vm);
    unless_blocked(vm, sent, &call)
}

/// The control messages that `recvmsg` has put behind the header.
#[allow(
    clippy::unnecessary_cast,
    reason = "the lengths have 32 bits on other systems"
)]
fn controls_of(header: &msghdr) -> Vec<Control> {
    let mut controls = Vec::new();
    let end = header.msg_control.addr() + header.msg_controllen as usize;
    // SAFETY: the macros stay within the room, and the data of a truncated message is cut at its end.
    unsafe {
        let mut next = libc::CMSG_FIRSTHDR(header);
        while let Some(entry) = next.as_ref() {
            let start = libc::CMSG_DATA(next);
            let length = end.min(next.addr() + entry.cmsg_len as usize);
            controls.push(Control {
                level: entry.cmsg_level,
                kind: entry.cmsg_type,
                data: std::slice::from_raw_parts(start, length.saturating_sub(start.addr())).into(),
            });
            next = libc::CMSG_NXTHDR(header, next);
        }
    }
    controls
}

/// Gives the data, the sender's address, the flags, and `[level, type, data]` for each control message.
fn receive(
    vm: &mut Vm,
    _: Value,
    io: Io,
    call: Str,
    Int(length): Int,
    Int(flags): Int,
    OrNil(control_size): OrNil<Int>,
) -> Result<Option<Array>> {
    let socket = io.check_open(vm)?;
    if io.has_visible_input() {
        let name = call.to_text(vm).replace("from(2)", "").replace("(2)", "");
        raise!(vm, IoError, "{name} for buffered IO");
    }
    let sizes = [length, control_size.map_or(0, |size| size.0)].map(usize::try_from);
    let [Ok(length), Ok(control_size)] = sizes else {
        raise!(vm, ArgumentError, "negative string size (or size too big)");
    };
    let (mut data, length) = (Vec::<u8>::new(), length.min(LONGEST_MESSAGE));
    let reserved = fallibly(|| data.try_reserve_exact(length));
    reported(vm, reserved.map_err(|_| Errno::NOMEM.into()), "")?;
    data.resize(length, 0);
    let control_size = control_size.min(MOST_CONTROL_DATA);
    let (mut sender, mut room) = (Address::blank(), control_room(control_size));
    let mut part = iovec {
        iov_base: data.as_mut_ptr().cast(),
        iov_len: length,
    };
    let mut header = header(&mut part, &mut room, control_size);
    header.msg_name = sender.pointer().cast();
    header.msg_namelen = sender.length;
    // SAFETY: each pointer in the header has the room that its length says.
    let count = unsafe { libc::recvmsg(socket.as_raw_fd(), &raw mut header, flags | MSG_DONTWAIT) };
    let (count, call) = (count_of(count), call.to_text(vm));
    let Some(count) = unless_blocked(vm, count, &call)? else {
        return Ok(None);
    };
    data.truncate(count);
    data.shrink_to_fit();
    sender.length = header.msg_namelen;
    let mut fields: Vec<Value> = vec![
        Str::from_vec(data, Encoding::Binary).into(),
        binary(sender.bytes()).into(),
        header.msg_flags.into(),
    ];
    for Control { level, kind, data } in controls_of(&header) {
        if (level, kind) == (libc::SOL_SOCKET, libc::SCM_RIGHTS) {
            for &number in data.as_chunks().0 {
                let received = descriptor::borrow(i32::from_ne_bytes(number));
                // It was opened just now, so this cannot fail.
                let _ = rustix::io::fcntl_setfd(received, FdFlags::CLOEXEC);
            }
        }
        fields.push(vec![level.into(), kind.into(), binary(&data).into()].into());
    }
    Ok(Some(fields.into()))
}
