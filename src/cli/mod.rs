//! The command line: options, starting a program, and exit statuses.

mod ending;
mod hooks;
mod line_loop;
mod options;
mod program;
mod script;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::io::Write;

use crate::runtime::{Vm, ensure_stack};
use crate::{builtins, debug, os, repl, report, stdlib};
use options::{Options, Request};

pub(crate) use hooks::HOOKS;

/// Does what `balas` does when given these arguments, and returns its exit status.
///
/// A Ruby program owns its process: its signals, environment, working folder and standard streams.
/// So this works once in a process; a second call prints a message and returns 1.
///
/// ```
/// assert_eq!(balas::run(["-e", "exit 6 * 7"]), 42);
/// ```
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    run_extended(arguments, || ())
}

/// `extend` may add to the core before the program starts.
fn run_extended(arguments: impl IntoIterator<Item = impl Into<OsString>>, extend: fn()) -> u8 {
    let options = match Options::parse(arguments.into_iter().map(Into::into)) {
        Ok(Request::Run(options)) => options,
        Ok(Request::Print(text)) => {
            return std::io::stdout().write_all(text.as_bytes()).is_err().into();
        }
        Err(message) => return complain(&message),
    };
    let from_environment = || {
        std::env::var("BALAS_TRACE")
            .ok()
            .filter(|name| !name.is_empty())
    };
    let form = options.trace.clone().or_else(from_environment);
    let form = match form.as_deref().map(report::Form::named).transpose() {
        Ok(form) => form.unwrap_or_default(),
        Err(message) => return complain(&message),
    };
    let Some(vm) = Vm::new(&HOOKS) else {
        return complain("a process can run only one program");
    };
    // Nothing is freed at the end, since the process is about to exit.
    let vm = report::install_panic_hook(Box::leak(Box::new(vm)));
    ensure_stack(512 << 10, || {
        builtins::install(vm);
        stdlib::install();
        repl::install();
        report::install();
        extend();
        report::configure(vm, form, options.backtrace_args);
        let status = vm.catch_panic(|vm| {
            let result = script::run(vm, *options);
            let status = ending::finish(vm, result) as u8;
            tell_of_unknown_files();
            status
        });
        status.unwrap_or_else(|_| {
            _ = vm.catch_panic(os::flush_all);
            report::PANIC_STATUS
        })
    })
}

/// A breakpoint in a misspelt file would otherwise pass in silence.
fn tell_of_unknown_files() {
    for breakpoint in debug::all() {
        if let debug::Target::Line(line) = &breakpoint.target
            && !line.is_found()
        {
            complain(&format!("no loaded file had the breakpoint {line}"));
        }
    }
}

/// Prints one line about a fault in the command itself, and gives the status for that.
fn complain(message: &str) -> u8 {
    let _ = writeln!(std::io::stderr(), "balas: {message}");
    1
}
