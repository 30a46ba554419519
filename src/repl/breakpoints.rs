//! The ways in which a program opens the prompt: `binding.irb`, `binding.pry`, `debugger`, `IRB.start`.

use super::session::{Occasion, Session};
use super::stack::Stack;
use crate::eval::Binding;
use crate::runtime::{Core, Library, Origin, Result, Value, Vm, methods};

/// The prompt's part of the library manifest.
pub const LIBRARIES: &[Library] = &[
    Library::new("balas/failures", Origin::Native(super::failures::install)),
    Library::new("debug", Origin::Embedded),
    Library::new("irb", Origin::Native(|_| define_console("IRB"))),
    Library::new("pry", Origin::Native(|_| define_console("Pry"))),
    Library::new("readline", Origin::Native(super::editor::readline::install))
        .defining(&["Readline"]),
    Library::new("reline", Origin::Embedded).defining(&["Reline"]),
];

pub fn install() {
    Core::Binding
        .get()
        .define(methods! { #[hidden] "irb" | "pry" | "break" => stop_in });
    Core::Kernel
        .get()
        .define_private(methods! { #[hidden] "debugger" => debugger });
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
