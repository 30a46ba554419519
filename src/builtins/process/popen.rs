//! Streams to and from a child process: `IO.popen` and backticks.

use std::os::fd::{AsRawFd, IntoRawFd, OwnedFd};

use super::launch::Launch;
use crate::builtins::io::mode::Request;
use crate::builtins::io::opening::pipe_ends;
use crate::builtins::io::{closing, reading};
use crate::os::mode::Mode;
use crate::os::{Io, children, descriptor};
use crate::runtime::{
    Block, Class, Core, Hash, Keywords, OrNil, Result, Str, Value, Vm, hooks, methods,
};

pub fn install() {
    Core::Io
        .get()
        .define_singleton(methods! { "popen" => popen });
    Core::Kernel
        .get()
        .define_module_functions(methods! { "`" => backtick });
}

/// The keywords of `popen` that are for the stream. The others are for the process.
const STREAM_KEYWORDS: &[&str] = &[
    "mode",
    "flags",
    "encoding",
    "external_encoding",
    "internal_encoding",
    "binmode",
    "textmode",
    "newline",
    "universal_newline",
    "crlf_newline",
    "cr_newline",
    "invalid",
    "undef",
    "replace",
    "fallback",
    "xml",
];

fn popen(vm: &mut Vm, class: Class, mut values: &[Value], block: Option<Block>) -> Result<Value> {
    let options = values
        .last()
        .and_then(Value::as_hash)
        .filter(|_| values.len() > 1)
        .cloned();
    values = &values[..values.len() - usize::from(options.is_some())];
    let environment = values
        .first()
        .and_then(Value::as_hash)
        .filter(|_| values.len() > 1)
        .cloned();
    values = &values[usize::from(environment.is_some())..];
    let ([command] | [command, _]) = values else {
        return Err(vm.arity_error(values.len(), 1, Some(2)));
    };
    let request = Request::parse(
        vm,
        values.get(1).cloned(),
        Keywords(options.as_ref()),
        libc::O_RDONLY,
    )?;

    let mut launch = match vm.try_to_array(command)? {
        Some(words) => Some(Launch::parse(vm, &words.to_vec(), false)?),
        None => match vm.convert_to_str(command)? {
            dash if dash.bytes(vm) == b"-" => None,
            line => Some(Launch::parse(vm, &[line.into()], true)?),
        },
    };
    if let Some(launch) = &mut launch {
        environment.map_or(Ok(()), |environment| {
            launch.add_environment(vm, &environment)
        })?;
        for (key, value) in options
            .iter()
            .flat_map(|options: &Hash| options.iter())
            .collect::<Vec<_>>()
        {
            if !key
                .as_sym()
                .is_some_and(|name| STREAM_KEYWORDS.contains(&&*name.text()))
            {
                launch.add_option(vm, &key, &value)?;
            }
        }
    }
    match (connect(vm, &class, launch, request)?, block) {
        (Some(io), block) => closing::lend(vm, io.into(), block),
        (None, Some(block)) => {
            let result = block.call1(vm, Value::NIL);
            (hooks().finish_child)(vm, result)
        }
        (None, None) => Ok(Value::NIL),
    }
}

/// Starts a command, or forks if there is none, with pipes to it. The forked child gets `None`.
fn connect(
    vm: &mut Vm,
    class: &Class,
    launch: Option<Launch>,
    request: Request,
) -> Result<Option<Io>> {
    let mode = request.mode;
    let (reader, child_output) = mode.readable.then(|| pipe_ends(vm)).transpose()?.unzip();
    let (child_input, writer) = mode.writable.then(|| pipe_ends(vm)).transpose()?.unzip();
    let child_ends = [(0, child_input), (1, child_output)]
        .into_iter()
        .filter_map(|(number, end)| Some((number, end?)));
    let child = match launch {
        Some(mut launch) => {
            child_ends.for_each(|(number, end)| launch.connect(number, end));
            launch.spawn(vm)?
        }
        None => match children::fork_now(vm)? {
            0 => {
                for (number, end) in child_ends {
                    descriptor::duplicate_onto(end.as_raw_fd(), number)
                        .map_err(|error| vm.system_error(error, "", ""))?;
                }
                return Ok(None);
            }
            child => child,
        },
    };
    let mut ends = [
        (
            reader,
            Mode {
                writable: false,
                ..mode
            },
        ),
        (
            writer,
            Mode {
                readable: false,
                ..mode
            },
        ),
    ]
    .into_iter()
    .filter_map(|(end, mode): (Option<OwnedFd>, _)| {
        let io = Io::blank(class);
        io.attach(end?.into_raw_fd(), mode);
        io.sync.set(true);
        io.links.borrow_mut().conversion = request.conversion.clone();
        Some(io)
    });
    Ok(ends.next().inspect(|io| {
        io.child.set(Some(child));
        let writer = ends.next();
        io.links.borrow_mut().writer = writer;
    }))
}

fn backtick(vm: &mut Vm, _: Value, command: Str) -> Result<Option<Str>> {
    let launch = Launch::parse(vm, &[command.into()], true)?;
    let request = Request::of_flags(vm, libc::O_RDONLY)?;
    let Some(io) = connect(vm, Core::Io.get(), Some(launch), request)? else {
        return Ok(None);
    };
    let output = reading::read(vm, io.clone(), OrNil(None), OrNil(None))?;
    closing::close(vm, io).map(|()| output)
}
