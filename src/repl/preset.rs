//! Commands that a breakpoint gives the prompt, as in `debugger(pre: "bt ;; locals")`. They run as if typed, so after
//! one that resumes the program, the rest wait for the next stop.

use std::collections::VecDeque;

use crate::runtime::Vm;

/// What ends the commands of `do:`. It is not shown.
pub const RESUME: &str = "%continue";

#[derive(Default)]
struct Preset(VecDeque<String>);

/// The commands in a text. With `resumes`, the program goes on after the last.
pub fn parse(text: &str, resumes: bool) -> Vec<String> {
    let pieces = text.split(";;").flat_map(str::lines).map(str::trim);
    let mut commands: Vec<_> = pieces.filter(|piece| !piece.is_empty()).collect();
    if resumes {
        commands.pop_if(|last| matches!(*last, "continue" | "cont" | "c" | "exit"));
        commands.push(RESUME);
    }
    commands.into_iter().map(String::from).collect()
}

/// Puts commands before any that wait.
pub fn feed(vm: &mut Vm, commands: Vec<String>) {
    let waiting = &mut vm.state::<Preset>().0;
    for command in commands.into_iter().rev() {
        waiting.push_front(command);
    }
}

pub fn next(vm: &mut Vm) -> Option<String> {
    vm.state::<Preset>().0.pop_front()
}

pub fn is_pending(vm: &mut Vm) -> bool {
    !vm.state::<Preset>().0.is_empty()
}

/// Whether the program will go on with nothing typed.
pub fn resumes(vm: &mut Vm) -> bool {
    vm.state::<Preset>().0.iter().any(|it| it == RESUME)
}
