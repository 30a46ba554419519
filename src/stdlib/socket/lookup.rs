//! Looking up hosts, services and this machine's interfaces.
//!
//! The resolver can take many seconds and cannot be interrupted, so whatever may reach it runs in the background.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char};
use std::ptr::{null, null_mut};

use super::calls::Address;
use super::{Int, binary, reported};
use crate::os::background::in_background;
use crate::os::descriptor::checked;
use crate::os::stream::time_limit;
use crate::os::system::system_names;
use crate::runtime::{Array, Class, OrNil, Result, Str, Value, Vm, convert_to_int, methods, raise};

pub(super) fn install(system: &Class) {
    system.define_singleton(methods! {
        "addresses" => addresses,
        "names" => names,
        "lookup_failure" => lookup_failure,
        "port_of_service" => port_of_service,
        "service_of_port" => service_of_port,
        "interfaces" => interfaces,
        "host_name" => |_: &mut Vm, _: Value| binary(system_names()[1].as_bytes()),
    });
}

fn c_string(vm: &mut Vm, text: &Str) -> Result<CString> {
    match CString::new(text.bytes(vm)) {
        Ok(text) => Ok(text),
        Err(_) => raise!(vm, ArgumentError, "string contains null byte"),
    }
}

/// # Safety
/// The pointer is null or that of a C string.
unsafe fn text_at(pointer: *const c_char) -> Option<String> {
    // SAFETY: by the contract above.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into())
}

struct Question {
    host: Option<CString>,
    service: Option<CString>,
    /// The family, the socket type and the protocol.
    kinds: [i32; 3],
}

struct Answer {
    address: Vec<u8>,
    kinds: [i32; 3],
    canonical_name: Option<String>,
}

impl Question {
    fn ask(&self, flags: i32) -> std::result::Result<Vec<Answer>, i32> {
        let pointer = |text: &Option<CString>| text.as_deref().map_or(null(), CStr::as_ptr);
        let (host, service) = (pointer(&self.host), pointer(&self.service));
        // SAFETY: all zeros is a valid `addrinfo`. The list is read only between the call and its release.
        unsafe {
            let (mut hints, mut list): (libc::addrinfo, _) = (std::mem::zeroed(), null_mut());
            [hints.ai_family, hints.ai_socktype, hints.ai_protocol] = self.kinds;
            hints.ai_flags = flags;
            match libc::getaddrinfo(host, service, &raw const hints, &raw mut list) {
                0 => {}
                code => return Err(code),
            }
            let answers = std::iter::successors(list.as_ref(), |entry| entry.ai_next.as_ref())
                .map(|entry| Answer {
                    address: bytes_at(entry.ai_addr, entry.ai_addrlen as usize),
                    kinds: [entry.ai_family, entry.ai_socktype, entry.ai_protocol],
                    canonical_name: text_at(entry.ai_canonname),
                })
                .collect();
            libc::freeaddrinfo(list);
            Ok(answers)
        }
    }
}

/// # Safety
/// The address is at least that long.
unsafe fn bytes_at(address: *const libc::sockaddr, length: usize) -> Vec<u8> {
    // SAFETY: by the contract above.
    unsafe { std::slice::from_raw_parts(address.cast(), length) }.to_vec()
}

/// Gives `[address, family, type, protocol, canonical name]` for each answer, the code of a failure, or nil if the
/// time is up. `hints` is the family, the type, the protocol and the flags.
fn addresses(
    vm: &mut Vm,
    _: Value,
    OrNil(host): OrNil<Str>,
    OrNil(service): OrNil<Str>,
    hints: Array,
    seconds: Value,
) -> Result<Value> {
    let mut hint = |index| convert_to_int(vm, &hints.at(index));
    let (kinds, flags) = ([hint(0)?, hint(1)?, hint(2)?], hint(3)?);
    let question = Question {
        host: host.map(|host| c_string(vm, &host)).transpose()?,
        service: service.map(|name| c_string(vm, &name)).transpose()?,
        kinds,
    };
    let limit = time_limit(vm, &seconds)?;
    let outcome = match question.ask(flags | libc::AI_NUMERICHOST) {
        Err(libc::EAI_NONAME) if flags & libc::AI_NUMERICHOST == 0 => {
            in_background(vm, limit, move || question.ask(flags))?
        }
        settled => Some(settled),
    };
    let row = |answer: Answer| {
        let [family, kind, protocol] = answer.kinds.map(Value::from);
        let (address, name) = (binary(&answer.address), answer.canonical_name);
        Value::from(vec![address.into(), family, kind, protocol, name.into()])
    };
    Ok(match outcome {
        Some(Ok(answers)) => answers.into_iter().map(row).collect::<Vec<_>>().into(),
        Some(Err(code)) => code.into(),
        None => Value::NIL,
    })
}

/// Gives the host and the service of an address, or the code of a failure.
fn names(vm: &mut Vm, _: Value, address: Str, Int(flags): Int) -> Result<Value> {
    let Ok(mut address) = Address::of(address.bytes(vm)) else {
        return Ok(libc::EAI_FAMILY.into());
    };
    let mut ask = move || {
        let (mut host, mut service): ([c_char; 1025], [c_char; 256]) = ([0; _], [0; _]);
        // SAFETY: each pointer has the room that its length says, and both texts end in a NUL.
        unsafe {
            let code = libc::getnameinfo(
                address.pointer(),
                address.length,
                host.as_mut_ptr(),
                (host.len() - 1) as _,
                service.as_mut_ptr(),
                (service.len() - 1) as _,
                flags,
            );
            (code, text_at(host.as_ptr()), text_at(service.as_ptr()))
        }
    };
    let outcome = if flags & libc::NI_NUMERICHOST == 0 {
        in_background(vm, None, ask)?
    } else {
        Some(ask())
    };
    Ok(match outcome {
        Some((0, host, service)) => Array::pair(host, service).into(),
        Some((code, ..)) => code.into(),
        None => libc::EAI_FAIL.into(),
    })
}

fn lookup_failure(_: &mut Vm, _: Value, Int(code): Int) -> Option<String> {
    // SAFETY: the call gives a C string for any code.
    unsafe { text_at(libc::gai_strerror(code)) }
}

fn port_of_service(vm: &mut Vm, _: Value, name: Str, protocol: Str) -> Result<Option<u32>> {
    let (name, protocol) = (c_string(vm, &name)?, c_string(vm, &protocol)?);
    // SAFETY: only the interpreter's thread makes this call, and its entry is read at once.
    let entry = unsafe { libc::getservbyname(name.as_ptr(), protocol.as_ptr()).as_ref() };
    Ok(entry.map(|entry| u16::from_be(entry.s_port as u16).into()))
}

fn service_of_port(vm: &mut Vm, _: Value, port: Int, protocol: Str) -> Result<Option<String>> {
    let (port, protocol) = ((port.0 as u16).to_be(), c_string(vm, &protocol)?);
    // SAFETY: only the interpreter's thread makes this call, and its entry is read at once.
    unsafe {
        let entry = libc::getservbyport(port.into(), protocol.as_ptr()).as_ref();
        Ok(entry.and_then(|entry| text_at(entry.s_name)))
    }
}

/// # Safety
/// The pointer is null or an address from `getifaddrs`.
unsafe fn interface_address(pointer: *const libc::sockaddr) -> Option<Str> {
    // SAFETY: by the contract above, the address is whole.
    unsafe {
        let address = pointer.as_ref()?;
        #[cfg(not(target_os = "linux"))]
        let length = usize::from(address.sa_len);
        #[cfg(target_os = "linux")]
        let length = match i32::from(address.sa_family) {
            libc::AF_INET6 => size_of::<libc::sockaddr_in6>(),
            libc::AF_PACKET => size_of::<libc::sockaddr_ll>(),
            _ => size_of::<libc::sockaddr>(),
        };
        Some(binary(&bytes_at(pointer, length)))
    }
}

/// Gives `[name, index, flags, address, netmask, broadcast or peer]` for each address of each interface.
fn interfaces(vm: &mut Vm, _: Value) -> Result<Vec<Value>> {
    let mut list = null_mut();
    // SAFETY: the address is that of a local of the right type.
    let listed = checked(unsafe { libc::getifaddrs(&raw mut list) });
    reported(vm, listed, "getifaddrs")?;
    // SAFETY: the list is read only before its release.
    unsafe {
        let rows = std::iter::successors(list.as_ref(), |entry| entry.ifa_next.as_ref())
            .map(|entry| {
                #[cfg(target_os = "linux")]
                let other_end = entry.ifa_ifu;
                #[cfg(not(target_os = "linux"))]
                let other_end = entry.ifa_dstaddr;
                Value::from(vec![
                    text_at(entry.ifa_name).into(),
                    libc::if_nametoindex(entry.ifa_name).into(),
                    entry.ifa_flags.into(),
                    interface_address(entry.ifa_addr).into(),
                    interface_address(entry.ifa_netmask).into(),
                    interface_address(other_end).into(),
                ])
            })
            .collect();
        libc::freeifaddrs(list);
        Ok(rows)
    }
}
