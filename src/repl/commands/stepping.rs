//! `step`, `next`, `finish` and `until`, and which entries are the debugger's and which Ruby's.

use super::{Done, refusal, stopping, travel};
use crate::debug::past::Stride;
use crate::debug::{self, Aim, Goal, MethodTarget};
use crate::repl::results::Echo;
use crate::repl::session::{Occasion, Session, typed_source};
use crate::runtime::{Env, Vm};

/// The last entry, if an empty line is to repeat it.
#[derive(Default)]
struct Repeated(Option<String>);

/// The entry, or for an empty one the step before it.
pub fn or_repeated(vm: &mut Vm, entry: String) -> String {
    let repeated = vm.state::<Repeated>().0.take();
    repeated
        .filter(|_| entry.trim().is_empty())
        .unwrap_or(entry)
}

pub(super) fn repeat(vm: &mut Vm, command: &str, argument: &str) {
    vm.state::<Repeated>().0 = Some(format!("%{command} {argument}"));
}

/// Whether what follows a command's name makes Ruby of the entry, as in `n + 1`, `until done` and `catch :out do`.
pub(super) fn is_rubys(command: &str, argument: &str) -> bool {
    let goes_on = argument.starts_with(|first| "+-*/%&|^<>?.!".contains(first));
    match command {
        _ if argument.is_empty() => false,
        "until" => argument.parse::<u32>().is_err(),
        "catch" => {
            let class = argument.split(": ").next().unwrap_or(argument);
            let is_named = class
                .trim_start_matches("::")
                .starts_with(|first: char| first.is_uppercase() || first == '/');
            !is_named || argument.ends_with(" do") || class.contains('{')
        }
        "list" => goes_on && argument != "-",
        "step" | "next" | "finish" | "info" | "delete" | "record" => goes_on,
        "break" => goes_on && argument.contains(' ') && !argument.contains(':'),
        _ => false,
    }
}

fn count(text: &str, usage: &str) -> Done<usize> {
    match text.parse() {
        _ if text.is_empty() => Ok(1),
        Ok(count @ 1..) => Ok(count),
        _ => Err(refusal(format!("Usage: {usage}"))),
    }
}

fn first_word(argument: &str) -> (&str, &str) {
    let (word, rest) = argument.split_once(' ').unwrap_or((argument, ""));
    (word, rest.trim_start())
}

/// Lets the program go on to where `aim` says, given the picked frame and its line.
fn go(
    session: &mut Session,
    vm: &mut Vm,
    (count, enters_libraries): (usize, bool),
    aim: impl FnOnce(Env, i32) -> Aim,
) -> Done {
    let stack = match (session.occasion, &session.stack) {
        (Occasion::Breakpoint, Some(stack)) => stack,
        (Occasion::Plain, _) => {
            return Err(refusal(
                "Nothing is stopped. `step CODE` steps into code that you type.",
            ));
        }
        _ => {
            return Err(refusal(
                "These frames have ended. `step CODE` steps into a call, and under --record `step back` goes back.",
            ));
        }
    };
    let frame = stack.frame();
    let (Some(env), Some(place)) = (frame.env(), &frame.location) else {
        return Err(refusal("This frame has not started. Go `up` first."));
    };
    let goal = Goal::new(vm, aim(env.clone(), place.line()), count)
        .entering_libraries(enters_libraries || !place.source.is_users())
        .starting_before(stopping::line_ahead(session));
    debug::pursue(Some(goal));
    session.is_over = true;
    Ok(())
}

fn stride(session: &mut Session, vm: &mut Vm, stride: Stride, argument: &str) -> Done {
    let name = match stride {
        Stride::Line => "step",
        Stride::Over => "next",
        Stride::Out => "finish",
    };
    let (is_backwards, number) = match first_word(argument) {
        ("back", number) => (true, number),
        _ => (false, argument),
    };
    let count = count(number, &format!("{name} [back] [COUNT]"))?;
    repeat(vm, name, argument);
    if is_backwards || session.debugging.is_in_the_past() {
        return travel::stride(session, vm, stride, is_backwards, count);
    }
    go(session, vm, (count, false), |frame, line| match stride {
        Stride::Line => Aim::AnyLine,
        Stride::Over => Aim::over(frame, line),
        Stride::Out => Aim::Out(frame),
    })
}

pub fn step(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let is_count = argument.bytes().all(|byte| byte.is_ascii_digit());
    match first_word(argument) {
        (word, _) if is_count || word == "back" => stride(session, vm, Stride::Line, argument),
        ("reset", "") => travel::reset(session, vm),
        _ if session.debugging.is_in_the_past() => Err(travel::not_in_the_past()),
        ("library", number) => {
            let count = count(number, "step library [COUNT]")?;
            repeat(vm, "step", argument);
            go(session, vm, (count, true), |_, _| Aim::AnyLine)
        }
        ("into", name) if MethodTarget::is_method_name(name) => {
            go(session, vm, (1, true), |_, _| Aim::Into(name.into()))
        }
        ("into", _) => Err(refusal("Usage: step into METHOD")),
        _ => step_through(session, vm, argument),
    }
}

/// Runs typed code, and stops at its first line. Of a single line, that says nothing, so it stops at the next.
fn step_through(session: &mut Session, vm: &mut Vm, code: &str) -> Done {
    let (place, source) = (session.place(), typed_source(vm, code));
    session.run_and_print(vm, Echo::Screenful, |_, vm| {
        let count = if code.contains('\n') { 1 } else { 2 };
        debug::pursue(Some(Goal::new(vm, Aim::AnyLine, count)));
        place.evaluate(vm, source)
    })
}

pub fn next(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    stride(session, vm, Stride::Over, argument)
}

pub fn finish(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    stride(session, vm, Stride::Out, argument)
}

pub fn until(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let wanted = count(argument, "until [LINE]")?;
    repeat(vm, "until", argument);
    go(session, vm, (1, false), |frame, line| Aim::Over {
        frame,
        line,
        least: match argument {
            "" => line.saturating_add(1),
            _ => wanted.try_into().unwrap_or(i32::MAX),
        },
        again: None,
    })
}
