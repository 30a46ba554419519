//! The ways in which a program opens the prompt: `binding.irb`, `binding.pry`, `debugger`, `IRB.start`.

use super::session::{Occasion, Session};
use super::stack::Stack;
use crate::builtins::load::{self, Library};
use crate::eval::Binding;
use crate::runtime::{Core, Result, Value, Vm, methods};

pub const FEATURES: &[(&str, Library)] = &[
    (
        "debug",
        Library {
            install: None,
            text: None,
        },
    ),
    (
        "irb",
        Library {
            install: Some(|_| define_console("IRB")),
            text: None,
        },
    ),
    (
        "pry",
        Library {
            install: Some(|_| define_console("Pry")),
            text: None,
        },
    ),
];

pub fn install(vm: &mut Vm) {
    Core::Binding
        .get()
        .define(methods! { #[hidden] "irb" | "pry" | "break" => stop_in });
    Core::Kernel
        .get()
        .define_private(methods! { #[hidden] "debugger" => debugger });
    load::add_libraries(vm, FEATURES);
}

/// What a project's `bin/console` calls.
fn define_console(name: &'static str) -> Result<()> {
    fn start(vm: &mut Vm, _: Value, _script: Option<Value>) -> Result<()> {
        Session::new(Occasion::Plain, &Binding::fresh_top(vm)?, None).run(vm, true)
    }
    Core::Object
        .get()
        .define_module(name)
        .define_singleton(methods! { #[hidden] "start" => start });
    Ok(())
}

fn debugger(vm: &mut Vm, _: Value) -> Result<()> {
    let binding = Binding::of_caller(vm)?;
    stop_in(vm, binding)
}

fn stop_in(vm: &mut Vm, binding: Binding) -> Result<()> {
    let stack = Stack::running(vm, &binding);
    Session::new(Occasion::Breakpoint, &binding, stack).run(vm, false)
}
