//! Waiting for streams to be ready, and declining to wait.

use libc::{POLLERR, POLLHUP, POLLIN, POLLNVAL, POLLOUT, POLLPRI};

use crate::os::stream::time_limit;
use crate::os::{Io, standard};
use crate::runtime::{
    Array, Class, Core, Keywords, Result, Sym, Value, Vm, boolean_option, methods, raise, sym,
};
use crate::scheduler;

pub(super) fn install() {
    let io = Core::Io.get();
    io.define(methods! {
        "wait" => wait,
        "wait_readable" => wait_readable,
        "wait_writable" => wait_writable,
        "wait_priority" => wait_priority,
        "timeout" => |_: &mut Vm, this: Io| this.links.borrow().timeout.clone(),
        "timeout=" => set_timeout,
    });
    io.define_singleton(methods! { "select" => select });
    Core::Kernel
        .get()
        .define_module_functions(methods! { "select" => select });
    for (name, events) in [
        ("READABLE", POLLIN),
        ("PRIORITY", POLLPRI),
        ("WRITABLE", POLLOUT),
    ] {
        io.constant(name, i32::from(events));
    }
    io.constants_on_demand(&["TimeoutError"], |_| {
        Core::Io
            .get()
            .define_class("TimeoutError", Core::IoError.get());
    });
    io.constants_on_demand(WAIT_CONSTANTS, define_wait_errors);
}

const WAIT_CONSTANTS: &[&str] = &[
    "WaitReadable",
    "EAGAINWaitReadable",
    "EWOULDBLOCKWaitReadable",
    "EINPROGRESSWaitReadable",
    "WaitWritable",
    "EAGAINWaitWritable",
    "EWOULDBLOCKWaitWritable",
    "EINPROGRESSWaitWritable",
];

fn define_wait_errors(vm: &mut Vm) {
    let io = Core::Io.get();
    for names in WAIT_CONSTANTS.chunks(4) {
        let marker = io.define_module(names[0]);
        let mut define = |name, parent| -> Class {
            let parent = vm
                .class_at(parent)
                .unwrap_or_else(|_| Core::SystemCallError.get().clone());
            let class = io.define_class(name, &parent);
            class.include(&marker);
            class
        };
        io.constant(names[2], define(names[1], "Errno::EAGAIN"));
        define(names[3], "Errno::EINPROGRESS");
    }
}

pub(super) fn raises_when_blocked(vm: &mut Vm, keywords: Keywords) -> Result<bool> {
    let [flag] = keywords.only(vm, ["exception"])?;
    flag.map_or(Ok(true), |flag| boolean_option(vm, "exception", &flag))
}

/// The answer of `read_nonblock` or `write_nonblock` when it would have to wait for `events`.
pub(super) fn would_block(vm: &mut Vm, raises: bool, events: i16) -> Result<Value> {
    let (symbol, class, message) = match events {
        POLLIN => (
            "wait_readable",
            "IO::EAGAINWaitReadable",
            "read would block",
        ),
        _ => (
            "wait_writable",
            "IO::EAGAINWaitWritable",
            "write would block",
        ),
    };
    if !raises {
        return Ok(Sym::from_static(symbol).into());
    }
    let class = vm.class_at(class)?;
    let exception = vm.send(class.value(), sym!("new"), &[message.into()])?;
    Err(vm.raise(exception))
}

fn set_timeout(vm: &mut Vm, this: Io, seconds: Value) -> Result<Io> {
    time_limit(vm, &seconds)?;
    this.links.borrow_mut().timeout = seconds;
    Ok(this)
}

/// Which of the `wanted` events a `poll` has found. A hang-up or an error lets a read or a write go ahead.
fn ready_events(wanted: i16, found: i16) -> i16 {
    let ended = if found & POLLERR != 0 {
        POLLIN | POLLOUT
    } else if found & POLLHUP != 0 {
        POLLIN
    } else {
        0
    };
    wanted & (found | ended)
}

fn wait_for(vm: &mut Vm, io: &Io, events: i16, timeout: Option<Value>) -> Result<i16> {
    let timeout = time_limit(vm, &timeout.unwrap_or_default())?;
    io.check_open(vm)?;
    if events & POLLIN != 0 && io.buffered() > 0 {
        return Ok(POLLIN);
    }
    Ok(ready_events(events, io.wait(vm, events, timeout)?))
}

fn wait_readable(vm: &mut Vm, this: Io, timeout: Option<Value>) -> Result<Value> {
    this.check_readable(vm)?;
    if this.buffered() > 0 {
        return Ok(Value::TRUE);
    }
    Ok((wait_for(vm, &this, POLLIN, timeout)? != 0)
        .then_some(this)
        .into())
}

fn wait_writable(vm: &mut Vm, this: Io, timeout: Option<Value>) -> Result<Option<Io>> {
    let io = this.for_writing(vm)?;
    Ok((wait_for(vm, &io, POLLOUT, timeout)? != 0).then_some(this))
}

fn wait_priority(vm: &mut Vm, this: Io, timeout: Option<Value>) -> Result<Option<Io>> {
    this.check_readable(vm)?;
    Ok((wait_for(vm, &this, POLLPRI, timeout)? != 0).then_some(this))
}

/// `wait(events, timeout)` gives the events that are ready; `wait(timeout, *modes)` gives the stream.
fn wait(vm: &mut Vm, this: Io, values: &[Value]) -> Result<Value> {
    if let [events, timeout] = values
        && values.iter().all(|value| value.as_sym().is_none())
    {
        let events = vm.convert_to_i64(events)?;
        if events <= 0 {
            raise!(vm, ArgumentError, "Events must be positive integer!");
        }
        let ready = wait_for(vm, &this, events as i16, Some(timeout.clone()))?;
        return Ok((ready != 0).then_some(i32::from(ready)).into());
    }
    let (mut events, mut timeout) = (0, None);
    for value in values {
        match value.as_sym().map(Sym::text).as_deref() {
            Some("r" | "read" | "readable") => events |= POLLIN,
            Some("w" | "write" | "writable") => events |= POLLOUT,
            Some("rw" | "read_write" | "readable_writable") => events |= POLLIN | POLLOUT,
            Some(other) => raise!(vm, ArgumentError, "unsupported mode: {other}"),
            None if timeout.is_some() => raise!(vm, ArgumentError, "timeout given more than once"),
            None => timeout = Some(value.clone()),
        }
    }
    let events = if events == 0 { POLLIN } else { events };
    if events & POLLIN != 0 && this.buffered() > 0 {
        return Ok(Value::TRUE);
    }
    Ok((wait_for(vm, &this, events, timeout)? != 0)
        .then_some(this)
        .into())
}

fn select(
    vm: &mut Vm,
    _: Value,
    readers: Value,
    writers: Option<Value>,
    failing: Option<Value>,
    timeout: Option<Value>,
) -> Result<Option<Array>> {
    let timeout = time_limit(vm, &timeout.unwrap_or_default())?;
    let (mut watched, mut members) = (Vec::new(), Vec::new());
    let groups = [
        (Some(readers), POLLIN),
        (writers, POLLOUT),
        (failing, POLLPRI),
    ];
    for (group, (list, events)) in groups.into_iter().enumerate() {
        let Some(list) = list.and_then(Value::non_nil) else {
            continue;
        };
        for member in list
            .as_array()
            .ok_or_else(|| vm.wrong_type(&list, "Array"))?
            .to_vec()
        {
            let io = Io::convert(vm, &member)?;
            let io = if events == POLLOUT {
                io.write_side()
            } else {
                io
            };
            io.check_open(vm)?;
            watched.push(libc::pollfd {
                fd: io.descriptor(),
                events,
                revents: 0,
            });
            members.push((group, member, events == POLLIN && io.buffered() > 0));
        }
    }
    if !scheduler::poll_now(&mut watched) && !members.iter().any(|(_, _, buffered)| *buffered) {
        standard::drain_stdout();
        if watched.is_empty() {
            return scheduler::sleep(vm, timeout).map(|()| None);
        }
        if !scheduler::wait_for_descriptors(vm, &mut watched, timeout)? {
            return Ok(None);
        }
    }
    let ready = [Array::new(), Array::new(), Array::new()];
    for (entry, (group, member, buffered)) in watched.iter().zip(members) {
        if entry.revents & POLLNVAL != 0 {
            return Err(vm.system_error(rustix::io::Errno::BADF, "", ""));
        }
        if buffered || ready_events(entry.events, entry.revents) != 0 {
            ready[group].push(vm, member);
        }
    }
    Ok(Some(ready.into_iter().collect()))
}
