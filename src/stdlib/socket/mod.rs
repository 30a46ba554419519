//! `socket`: the system calls under `ruby/socket.rb`, as the private module `System`.
//!
//! No call on a socket ever blocks. One that would gives nil, and the Ruby half then waits through the scheduler and
//! tries again, so the blocking and the `_nonblock` form of a method are the same call. An address crosses as the
//! bytes of its `sockaddr`.

mod calls;
mod constants;
mod lookup;
mod messages;

use std::io::{Error, ErrorKind};
use std::os::fd::{AsFd, IntoRawFd, OwnedFd};

use rustix::io::FdFlags;

use crate::os::mode::{Encodings, Mode};
use crate::os::stream::time_limit;
use crate::os::{Io, descriptor};
use crate::runtime::{
    Array, Core, FromValue, OrNil, Result, Str, Value, Vm, collect_for_resources, convert_to_int,
    methods, raise,
};
use crate::text::Encoding;

pub fn install(_: &mut Vm) -> Result<()> {
    let object = Core::Object.get();
    let basic = object.define_class("BasicSocket", Core::Io.get());
    let socket = object.define_class("Socket", &basic);
    constants::install(&socket.define_module("Constants"));
    let system = basic.define_module("System");
    system.constant("PATH_SIZE", calls::PATH_SIZE);
    system.constant("HAS_LENGTH_BYTE", calls::HAS_LENGTH_BYTE);
    system.define_singleton(methods! {
        "open" => open,
        "pair" => pair,
        "adopt" => adopt,
        "bind" => bind,
        "connect" => connect,
        "listen" => listen,
        "accept" => accept,
        "address" => address,
        "option" => option,
        "set_option" => set_option,
        "shutdown" => shutdown,
        "close_half" => close_half,
        "wait" => wait,
        "peer_ids" => peer_ids,
    });
    messages::install(&system);
    lookup::install(&system);
    Ok(())
}

/// An argument that C takes as an `int`.
#[derive(Clone, Copy)]
struct Int(i32);

impl FromValue for Int {
    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        convert_to_int(vm, value).map(Self)
    }
}

fn binary(bytes: &[u8]) -> Str {
    Str::from_slice(bytes, Encoding::Binary)
}

/// Raises for a failed call, with `detail` after the system's own words.
fn reported<T>(vm: &mut Vm, result: std::io::Result<T>, detail: &str) -> Result<T> {
    result.map_err(|error| vm.system_error(error, "", detail))
}

/// `reported`, but a call that would have to wait gives `None`.
fn unless_blocked<T>(vm: &mut Vm, result: std::io::Result<T>, detail: &str) -> Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
            Ok(None)
        }
        result => reported(vm, result, detail).map(Some),
    }
}

/// Makes a call that takes descriptors. If there are none left, garbage may hold some.
fn with_descriptors<T>(vm: &mut Vm, call: impl Fn() -> std::io::Result<T>) -> std::io::Result<T> {
    call().or_else(|error| match error.raw_os_error() {
        Some(libc::EMFILE | libc::ENFILE) => {
            collect_for_resources(vm);
            call()
        }
        _ => Err(error),
    })
}

fn attach(io: &Io, descriptor: i32) {
    let mode = Mode {
        binary: true,
        encodings: Encodings::BINARY,
        ..Mode::of_flags(libc::O_RDWR)
    };
    io.attach(descriptor, mode);
    io.sync.set(true);
}

fn attach_new(vm: &mut Vm, io: &Io, socket: OwnedFd) -> Result<()> {
    let prepared = rustix::io::fcntl_setfd(&socket, FdFlags::CLOEXEC)
        .and_then(|()| descriptor::set_nonblocking(socket.as_fd(), true));
    reported(vm, prepared.map_err(Error::from), "fcntl(2)")?;
    attach(io, socket.into_raw_fd());
    Ok(())
}

fn open(vm: &mut Vm, _: Value, io: Io, family: Int, kind: Int, protocol: Int) -> Result<()> {
    let made = with_descriptors(vm, || calls::socket(family.0, kind.0, protocol.0));
    let socket = reported(vm, made, "socket(2)")?;
    attach_new(vm, &io, socket)
}

fn pair(
    vm: &mut Vm,
    _: Value,
    left: Io,
    right: Io,
    family: Int,
    kind: Int,
    protocol: Int,
) -> Result<()> {
    let made = with_descriptors(vm, || calls::pair(family.0, kind.0, protocol.0));
    let [one, other] = reported(vm, made, "socketpair(2)")?;
    attach_new(vm, &left, one)?;
    attach_new(vm, &right, other)
}

fn adopt(vm: &mut Vm, _: Value, io: Io, Int(number): Int) -> Result<()> {
    let kind = calls::option(descriptor::borrow(number), libc::SOL_SOCKET, libc::SO_TYPE);
    if kind.as_ref().err().and_then(Error::raw_os_error) == Some(libc::ENOTSOCK) {
        raise!(vm, ArgumentError, "not a socket file descriptor");
    }
    reported(vm, kind, "not a socket file descriptor")?;
    attach(&io, number);
    Ok(())
}

fn bind(vm: &mut Vm, _: Value, io: Io, address: Str, place: Str) -> Result<i64> {
    let bound = calls::bind(io.check_open(vm)?, address.bytes(vm));
    let detail = format!("bind(2) for {}", place.text(vm));
    reported(vm, bound, &detail).map(|()| 0)
}

/// Starts to connect, and gives the `errno`, or 0 if it is connected already.
fn connect(vm: &mut Vm, _: Value, io: Io, address: Str) -> Result<i32> {
    let socket = io.check_open(vm)?;
    let started = descriptor::set_nonblocking(socket, true)
        .map_err(Error::from)
        .and_then(|()| calls::connect(socket, address.bytes(vm)));
    Ok(started.map_or_else(|error| error.raw_os_error().unwrap_or(libc::EINVAL), |()| 0))
}

fn listen(vm: &mut Vm, _: Value, io: Io, Int(backlog): Int) -> Result<i64> {
    let listening = calls::listen(io.check_open(vm)?, backlog);
    reported(vm, listening, "listen(2)")?;
    io.expect_no_input();
    Ok(0)
}

/// Puts the next connection into `target`, and gives its peer's address.
fn accept(vm: &mut Vm, _: Value, io: Io, target: Io) -> Result<Option<Str>> {
    let server = io.check_open(vm)?;
    let accepted = with_descriptors(vm, || {
        descriptor::set_nonblocking(server, true)?;
        calls::accept(server)
    });
    let Some((socket, peer)) = unless_blocked(vm, accepted, "accept(2)")? else {
        return Ok(None);
    };
    attach_new(vm, &target, socket)?;
    Ok(Some(binary(peer.bytes())))
}

fn address(vm: &mut Vm, _: Value, io: Io, of_peer: bool) -> Result<Str> {
    let found = calls::address(io.check_open(vm)?, of_peer);
    let call = ["getsockname(2)", "getpeername(2)"][usize::from(of_peer)];
    reported(vm, found, call).map(|address| binary(address.bytes()))
}

fn option(vm: &mut Vm, _: Value, io: Io, level: Int, name: Int) -> Result<Str> {
    let found = calls::option(io.check_open(vm)?, level.0, name.0);
    reported(vm, found, "getsockopt(2)").map(|bytes| binary(&bytes))
}

fn set_option(vm: &mut Vm, _: Value, io: Io, level: Int, name: Int, value: Str) -> Result<i64> {
    let set = calls::set_option(io.check_open(vm)?, level.0, name.0, value.bytes(vm));
    reported(vm, set, "setsockopt(2)").map(|()| 0)
}

fn shutdown(vm: &mut Vm, _: Value, io: Io, Int(how): Int) -> Result<i64> {
    let shut = calls::shutdown(io.check_open(vm)?, how);
    reported(vm, shut, "shutdown(2)").map(|()| 0)
}

/// Ends reading or writing, and says whether the other is still open.
fn close_half(vm: &mut Vm, _: Value, io: Io, Int(how): Int) -> Result<bool> {
    io.flush(vm)?;
    // A socket that is not connected has nothing to shut down, and still closes its half.
    let _ = calls::shutdown(io.check_open(vm)?, how);
    io.mode.update(|mode| Mode {
        readable: mode.readable && how != libc::SHUT_RD,
        writable: mode.writable && how != libc::SHUT_WR,
        ..mode
    });
    Ok(io.mode.get().readable || io.mode.get().writable)
}

/// Waits for the descriptor itself, whatever is buffered. False if the time is up first.
fn wait(vm: &mut Vm, _: Value, io: Io, events: Int, OrNil(seconds): OrNil<Value>) -> Result<bool> {
    let limit = time_limit(vm, &seconds.unwrap_or_default())?;
    io.check_open(vm)?;
    Ok(io.wait(vm, events.0 as i16, limit)? != 0)
}

fn peer_ids(vm: &mut Vm, _: Value, io: Io) -> Result<Array> {
    let found = calls::peer_ids(io.check_open(vm)?);
    reported(vm, found, "getpeereid").map(|(user, group)| Array::pair(user, group))
}
