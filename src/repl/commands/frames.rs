//! The commands that walk and show the frames of an error or a breakpoint.

use super::{Done, Failure, refusal};
use crate::repl::output::{self, BOLD, FAINT, Screen};
use crate::repl::pager;
use crate::repl::results::Echo;
use crate::repl::session::{Occasion, Session};
use crate::repl::stack::Stack;
use crate::report::{self, Renderer, Style};
use crate::runtime::{
    CapturedFrame, Core, FrameValues, Hash, Jump, Method, Result, SavedArgs, Value, Vm, sym,
};

fn no_frames() -> Failure {
    refusal("There are no frames: nothing has failed, and nothing is stopped.")
}

/// The picked frames, or else those of the last error.
fn latest(session: &Session) -> Done<&Stack> {
    session
        .picked()
        .or(session.failure.as_ref())
        .ok_or_else(no_frames)
}

/// Makes the latest frames the picked ones.
fn enter(session: &mut Session) -> Done<&mut Stack> {
    session.end_visits();
    session.is_in_failure |= session.stack.is_none() && session.failure.is_some();
    if session.is_in_failure {
        session.failure.as_mut()
    } else {
        session.stack.as_mut()
    }
    .ok_or_else(no_frames)
}

fn number(argument: &str, absent: usize) -> Done<usize> {
    if argument.is_empty() {
        Ok(absent)
    } else {
        argument
            .parse()
            .map_err(|_| refusal(format!("`{argument}` is not a number from 0 up.")))
    }
}

fn style(vm: &mut Vm, stack: &Stack) -> Style {
    Style {
        selected: Some(stack.selected()),
        ..Style::for_stream(vm, &std::io::stdout())
    }
}

/// The selected frame's number, call and place.
fn heading(vm: &mut Vm, renderer: &mut Renderer, stack: &Stack) -> String {
    let (screen, frame) = (Screen::current(), stack.frame());
    let call = frame.call_text(vm, renderer, screen.columns / 2);
    format!(
        "{:>3}  {}  {}\n",
        stack.selected(),
        screen.styled(BOLD, &call),
        screen.styled(FAINT, &frame.place())
    )
}

fn show_around(vm: &mut Vm, stack: &Stack, reach: i32) -> Done {
    let (mut renderer, style) = (Renderer::new(vm, &stack.frames), style(vm, stack));
    let text = heading(vm, &mut renderer, stack)
        + &report::render_source(vm, &stack.frames, stack.position(), reach, &style);
    Ok(pager::show(vm, &text)?)
}

/// What is shown on arriving in a frame.
pub fn show_place(session: &mut Session, vm: &mut Vm) -> Done {
    session
        .picked()
        .map_or(Ok(()), |stack| show_around(vm, stack, 2))
}

pub fn whereami(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let reach = number(argument, 5)?.try_into().unwrap_or(i32::MAX);
    match session.shown() {
        Some(stack) => show_around(vm, stack, reach),
        None if session.visits.is_empty() => Ok(output::say(vm, "At the top level.")?),
        None => Ok(output::say(vm, "In an object. `cd ..` leaves it.")?),
    }
}

fn pick(session: &mut Session, vm: &mut Vm, number: usize) -> Done {
    enter(session)?.select(number);
    show_place(session, vm)
}

pub fn frame(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let stack = latest(session)?;
    let (number, last) = (number(argument, stack.selected())?, stack.last());
    if number > last {
        return Err(refusal(format!(
            "There is no frame {number}: they go from 0 to {last}."
        )));
    }
    pick(session, vm, number)
}

pub fn up(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let (stack, steps) = (latest(session)?, number(argument, 1)?);
    if stack.selected() == stack.last() {
        return Err(refusal("This is the outermost frame."));
    }
    pick(session, vm, stack.selected().saturating_add(steps))
}

pub fn down(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let (stack, steps) = (latest(session)?, number(argument, 1)?);
    if stack.selected() == 0 && session.picked().is_some() {
        return Err(refusal("This is the innermost frame."));
    }
    pick(session, vm, stack.selected().saturating_sub(steps))
}

/// With a count, it lists so many frames, from the innermost, and folds none.
pub fn backtrace(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let stack = latest(session)?;
    let style = style(vm, stack);
    let text = match stack.errors.get(stack.link) {
        _ if !argument.is_empty() => {
            let count = number(argument, 0)?;
            let end = stack
                .frames
                .iter()
                .position(|frame| frame.number == Some(count));
            let frames = &stack.frames[..end.unwrap_or(stack.frames.len())];
            report::render_frames(
                vm,
                frames,
                &Style {
                    full: true,
                    ..style
                },
            )
        }
        Some(error) => report::render(vm, error, &style),
        None => report::render_frames(vm, &stack.frames, &style),
    };
    Ok(pager::show(vm, &text)?)
}

pub fn last_error(session: &mut Session, vm: &mut Vm, _: &str) -> Done {
    let error = session
        .last_error
        .clone()
        .non_nil()
        .ok_or_else(|| refusal("Nothing has failed."))?;
    report::print(vm, &error);
    Ok(())
}

/// From the place and not the frame, so that the locals made at the prompt are among them.
pub fn locals(session: &mut Session, vm: &mut Vm, _: &str) -> Done {
    let stack = session.shown().filter(|_| session.visits.is_empty());
    let place = stack
        .and_then(Stack::place)
        .unwrap_or_else(|| session.place());
    let mut renderer = Renderer::new(vm, stack.map_or(&[], |stack| &stack.frames));
    let mut text = stack
        .map(|stack| heading(vm, &mut renderer, stack))
        .unwrap_or_default();
    let receiver =
        (!place.receiver.same(&vm.main())).then(|| ("self".into(), place.receiver.clone()));
    let locals = place
        .local_names()
        .into_iter()
        .filter_map(|name| Some((name.text(), place.local(&name.text())?)));
    for (name, value) in receiver.into_iter().chain(locals) {
        let room = Screen::current()
            .columns
            .saturating_sub(name.len() + 9)
            .max(20);
        text += &format!(
            "     {name} = {}\n",
            renderer.show_named(vm, &name, &value, room)
        );
    }
    Ok(pager::show(
        vm,
        if text.is_empty() {
            "There are no locals."
        } else {
            &text
        },
    )?)
}

pub fn cause(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let stack = latest(session)?;
    let link = number(argument, stack.link + 1)?;
    let error = stack
        .errors
        .get(link)
        .cloned()
        .ok_or_else(|| match stack.errors.len() {
            0 => refusal("The program is stopped at a breakpoint, not by an error."),
            1 => refusal("This error has no cause."),
            count => refusal(format!(
                "The chain goes from 0 to {}. `cause 0` goes back to its start.",
                count - 1
            )),
        })?;
    let stack = stack
        .of_link(vm, link)
        .ok_or_else(|| refusal("That error was never raised, so it has no frames."))?;
    *enter(session)? = stack;
    show_error(session, vm, &error)
}

fn show_error(session: &mut Session, vm: &mut Vm, error: &Value) -> Done {
    let headline = Renderer::for_exception(vm, error).show(vm, error, Screen::current().columns);
    output::say(vm, &headline)?;
    show_place(session, vm)
}

pub fn postmortem(session: &mut Session, vm: &mut Vm, code: &str) -> Done {
    let error = if code.is_empty() {
        session.last_error.clone()
    } else {
        session.evaluate(vm, code)?
    };
    let stack = Some(&error)
        .filter(|error| error.is_a(Core::Exception.get()))
        .and_then(|error| Stack::of_error(vm, error));
    session.failure =
        Some(stack.ok_or_else(|| refusal("That takes an error that has been raised."))?);
    session.is_in_failure = true;
    session.end_visits();
    show_error(session, vm, &error)
}

/// The method that a frame is in, with its receiver and the arguments as they were passed.
fn call_of(frame: &CapturedFrame) -> Option<(Method, Value, SavedArgs)> {
    let env = match &frame.values {
        FrameValues::Env(env) => env.frame().method_frame()?.env(),
        FrameValues::Call(call) => {
            return Some((frame.method.clone()?, call.0.clone(), call.1.clone()));
        }
        FrameValues::Omitted => return None,
    };
    let parameters = &env.code().parameters;
    let mut values = Vec::new();
    for slot in 0..parameters.keyword_slot() {
        match env.passed(slot) {
            rest if parameters.rest && slot == parameters.rest_slot() => {
                values.extend(rest.as_array()?.iter())
            }
            value => values.push(value),
        }
    }
    let rest = parameters
        .keyword_rest
        .then(|| env.passed(parameters.keyword_rest_slot()));
    let keywords = rest
        .and_then(|rest| Some(rest.as_hash()?.copy()))
        .unwrap_or_else(Hash::new);
    for (slot, keyword) in (parameters.keyword_slot()..).zip(&parameters.keywords) {
        keywords.set_symbol(keyword.name, env.passed(slot));
    }
    let has_keywords = !keywords.is_empty();
    values.extend(has_keywords.then(|| keywords.into()));
    let frame = env.frame();
    let arguments = SavedArgs {
        values,
        keywords: has_keywords,
        block: frame.block().map(|block| block.to_proc()),
    };
    Some((frame.own_method()?, frame.this().clone(), arguments))
}

fn call_again(
    vm: &mut Vm,
    (old, receiver, arguments): (Method, Value, SavedArgs),
) -> Result<Value> {
    match old.owner.own_method(old.name) {
        // Not by name, which would start again from a subclass that came here through `super`.
        Some(method) if method.code().is_some() => vm.invoke(&method, &receiver, arguments.args()),
        _ => vm.call(&receiver, old.name, arguments.args()),
    }
}

pub fn rerun(session: &mut Session, vm: &mut Vm, _: &str) -> Done {
    let frame = latest(session).map(Stack::frame);
    let call = frame.as_ref().ok().and_then(|it| call_of(&it.captured));
    // The block of a test runs on an object of its own, whatever method it is written in.
    let is_in_method =
        matches!((&frame, &call), (Ok(frame), Some(call)) if frame.receiver().same(&call.1));
    let result = match session.again.clone().filter(|_| !is_in_method) {
        Some(again) => session.run_and_print(vm, Echo::Screenful, |_, vm| {
            vm.send(&again, sym!("call"), &[])
        }),
        None => {
            frame?;
            let call = call.ok_or_else(|| {
                refusal("This frame is not in a method. `down` goes to the one that it called.")
            })?;
            session.run_and_print(vm, Echo::Screenful, |_, vm| call_again(vm, call))
        }
    };
    let Err(Failure::Raised(unwind)) = result else {
        return result;
    };
    // The new failure is entered. Those of a crash stay behind it, since they alone have the callers.
    let error = vm.take_exception(unwind)?;
    crate::repl::failures::adopt(session, vm, &error)?;
    if (session.is_in_failure || matches!(session.occasion, Occasion::Crash | Occasion::Failure))
        && let Some(stack) = Stack::of_error(vm, &error)
    {
        (session.failure, session.is_in_failure) = (Some(stack), true);
        session.end_visits();
    }
    Err(vm.jump(Jump::Raise(error)).into())
}
