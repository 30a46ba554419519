//! The prompt in the past: `record`, moving back and forth, `why`, and where an entry runs while there.

use super::past_values::{LastEntry, reads_last_value};
use super::{Command, Done, Failure, refusal, stopping};
use crate::debug::Seen;
use crate::debug::past::{self, Arrival, Limit, Move, Present, Stride};
use crate::debug::why::{Subject, Write, last_write};
use crate::eval::check_syntax;
use crate::repl::output::{self, BOLD, FAINT, Screen};
use crate::repl::session::{Occasion, Session};
use crate::repl::stack::Stack;
use crate::report::{self, Renderer, Style};
use crate::runtime::{Backtrace, Vm, journal};
use crate::syntax::Source;
use crate::syntax::ast::{Expr, ExprKind};

/// Where the prompt stands, and what it has put aside. The session's `stack` has the frames of the moment.
pub struct Past {
    moment: u64,
    present: Present,
    stack: Option<Stack>,
    was_in_failure: bool,
    last_entry: Option<LastEntry>,
}

#[derive(Default)]
struct HasExplained(bool);

pub(super) fn not_in_the_past() -> Failure {
    refusal("That cannot be done in the past. `step reset` returns to the present.")
}

fn note(vm: &mut Vm, text: &str) -> Done {
    Ok(output::say(vm, &Screen::current().styled(FAINT, text))?)
}

/// Runs something that reads values: here, or in the past in a copy of the process. Of what it does there, only
/// the picked frame, the answer of `why` and the values that were seen come back.
pub(super) fn look(
    session: &mut Session,
    vm: &mut Vm,
    body: impl FnOnce(&mut Session, &mut Vm) -> Done,
) -> Done {
    attempt(session, vm, body).map(drop)
}

/// `look`, which says whether `body` ran to its end.
fn attempt(
    session: &mut Session,
    vm: &mut Vm,
    body: impl FnOnce(&mut Session, &mut Vm) -> Done,
) -> Done<bool> {
    let moment = session.debugging.past.as_ref().map(|past| past.moment);
    let Some(moment) = moment.filter(|_| !past::is_copy()) else {
        return body(session, vm).map(|()| true);
    };
    if !past::reaches(moment) {
        come_back(session);
        return Err(refusal(
            "Other threads have pushed that moment out of the recording. This is the present.",
        ));
    }
    let reply = past::visit(vm, moment, |vm| {
        let mut has_worked = false;
        let body =
            |session: &mut Session, vm: &mut Vm| body(session, vm).map(|()| has_worked = true);
        if let Err(unwind) = session.guarded(vm, body) {
            vm.take_jump(unwind);
            output::complain(vm, "That ended only a copy of the past.");
        }
        let selected = session.stack.as_ref().map_or(0, Stack::selected);
        let answer = session.debugging.answer.unwrap_or(u64::MAX);
        [
            vec![has_worked.into(), selected as u64, answer],
            Seen::to_words(vm),
        ]
        .concat()
    })?;
    if let ([_, selected, answer, seen @ ..], Some(stack)) = (&reply[..], &mut session.stack) {
        stack.select(*selected as usize);
        session.debugging.answer = Some(*answer).filter(|answer| *answer != u64::MAX);
        Seen::take_words(vm, seen);
    }
    Ok(reply.first() == Some(&1))
}

/// Runs an entry that was typed in the past, by `run`. `command` is the one that it is, with its argument.
pub fn run_in_the_past(
    session: &mut Session,
    vm: &mut Vm,
    entry: &str,
    command: Option<(&Command, &str)>,
    run: impl FnOnce(&mut Session, &mut Vm) -> Done,
) -> Done {
    let (name, code) = command.map_or(("", entry.trim()), |it| (it.0.names[0], it.1));
    match name {
        "continue" | "detach" | "exit" => {
            come_back(session);
            match session.occasion {
                Occasion::Plain if !session.is_in_failure => Ok(()),
                _ => run(session, vm),
            }
        }
        "watch" | "until" | "edit" | "reset" | "cd" | "cause" | "postmortem" => {
            Err(not_in_the_past())
        }
        // These run none of the program's code, or do that through `look`.
        "step" | "next" | "finish" | "goto" | "record" | "break" | "catch" | "delete"
        | "display" | "undisplay" | "list" | "quit" | "help" | "history" | "save" | "wtf?" => {
            run(session, vm)
        }
        _ => {
            let place = session.place();
            let needs_value = (name, code) == ("more", "") || reads_last_value(&place, code);
            let last = (session.debugging.past.as_ref()).and_then(|past| past.last_entry.clone());
            let has_worked = attempt(session, vm, |session, vm| {
                if let Some(last) = last.filter(|_| needs_value) {
                    last.recall(session, vm)?;
                }
                run(session, vm)
            })?;
            let is_ruby = name.is_empty() && !matches!(code, "" | "_") && !code.starts_with('#');
            if let Some(past) = (session.debugging.past.as_mut()).filter(|_| has_worked && is_ruby)
            {
                let code = code.into();
                past.last_entry = Some(LastEntry { code, place });
            }
            Ok(())
        }
    }
}

/// Returns to the present, and says whether the prompt was away.
pub fn come_back(session: &mut Session) -> bool {
    let Some(past) = session.debugging.past.take() else {
        return false;
    };
    (session.stack, session.is_in_failure) = (past.stack, past.was_in_failure);
    true
}

pub(super) fn reset(session: &mut Session, vm: &mut Vm) -> Done {
    if !come_back(session) {
        return Err(refusal("This is the present."));
    }
    note(vm, "Back in the present.")?;
    stopping::show_moment(session, vm)
}

fn require_recording() -> Done {
    match journal::is_on() {
        true => Ok(()),
        false => Err(refusal(
            "Nothing is recorded. Run with --record, or type `record on` and go on from here.",
        )),
    }
}

/// For the frames of an error, the present is when it was raised.
fn present(session: &Session) -> Done<Present> {
    require_recording()?;
    if let Some(past) = &session.debugging.past {
        return Ok(past.present.clone());
    }
    let error = (session.shown()).and_then(|stack| stack.errors.get(stack.link));
    let position = match (error, session.occasion) {
        (Some(error), _) => past::moment_of(error)
            .ok_or_else(|| refusal("The recording does not reach back to this error."))?,
        (None, Occasion::Plain) => journal::position(),
        (None, _) => session.debugging.opened_at,
    };
    let at_line = stopping::frame_at_line(session).filter(|_| error.is_none());
    Ok(Present {
        position,
        at_line_of: at_line.map(|(frame, _)| frame),
    })
}

/// Where the recording begins, as the end of a sentence.
fn beginning(vm: &Vm) -> String {
    let extent = past::extent(vm);
    let Some(start) = &extent.start else {
        return "holds no line of this thread yet".into();
    };
    let place = format!(
        "{}:{}",
        report::short_path(&start.source.path),
        start.line()
    );
    let steps = report::count(extent.steps, "step");
    let loss = match extent.is_whole {
        true => "",
        false => "; older ones have been dropped",
    };
    format!("begins at {place}, and holds {steps}{loss}")
}

fn arrive(
    session: &mut Session,
    vm: &mut Vm,
    present: Present,
    (moment, frames): (u64, &Backtrace),
) -> Done {
    if !session.debugging.is_in_the_past() {
        stopping::note_values(session, vm);
        if !std::mem::replace(&mut vm.state::<HasExplained>().0, true) {
            let text = format!(
                "The recording {}.\nNothing that you type in the past is kept. `step reset` returns.",
                beginning(vm)
            );
            note(vm, &text)?;
        }
    }
    come_back(session);
    session.end_visits();
    let stack = Stack::of_frames(report::frames_of(frames));
    session.debugging.past = Some(Past {
        moment,
        present,
        last_entry: None,
        stack: std::mem::replace(&mut session.stack, stack),
        was_in_failure: std::mem::take(&mut session.is_in_failure),
    });
    look(session, vm, stopping::show_moment)
}

pub(super) fn stride(
    session: &mut Session,
    vm: &mut Vm,
    stride: Stride,
    is_backwards: bool,
    count: usize,
) -> Done {
    let present = present(session)?;
    let way = Move {
        from: session.debugging.past.as_ref().map(|past| past.moment),
        frame: (session.shown()).and_then(|stack| stack.frame().env().cloned()),
        is_calling: (session.shown()).is_some_and(|stack| {
            (stack.frames[..stack.position()].iter()).any(|frame| frame.is_users())
        }),
        stride,
        is_backwards,
        count,
    };
    match past::travel(vm, &present, &way) {
        Arrival::Present => reset(session, vm),
        Arrival::Nowhere(limit) => Err(refusal(explain(vm, limit))),
        Arrival::Moment(moment, frames, limit) => {
            arrive(session, vm, present, (moment, &frames))?;
            let text = limit.map(|limit| explain(vm, limit));
            text.map_or(Ok(()), |text| note(vm, &text))
        }
    }
}

fn explain(vm: &Vm, limit: Limit) -> String {
    let lead = match limit {
        Limit::Start => "Nothing earlier is recorded.",
        Limit::OldCall => "The call of this frame is not recorded.",
        Limit::StartOfOtherThread => return "Nothing earlier is recorded in this thread.".into(),
        Limit::NoCaller => return "This frame has no caller in your code.".into(),
    };
    format!("{lead} The recording {}.", beginning(vm))
}

pub fn record(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let text = match (argument, journal::is_on()) {
        ("" | "on", true) => format!("The recording {}.", beginning(vm)),
        ("", false) => "Nothing is recorded. `record on` starts.".into(),
        ("on", false) => {
            journal::switch(vm, true);
            // The line ahead has missed its step.
            if stopping::frame_at_line(session).is_some()
                && let Some(frame) = vm.ruby_frame().filter(|it| it.runs_users_code())
            {
                journal::note_step(frame, frame.site());
            }
            session.debugging.opened_at = journal::position();
            "The recording begins here.".into()
        }
        ("off", _) => {
            come_back(session);
            past::forget(vm);
            session.debugging.answer = None;
            "Nothing is recorded.".into()
        }
        _ => return Err(refusal("Usage: record [on | off]")),
    };
    Ok(output::say(vm, &text)?)
}

fn subject_of(session: &Session, vm: &mut Vm, code: &str) -> Done<Subject> {
    let place = session.shown().and_then(Stack::place);
    let place = place
        .filter(|_| session.visits.is_empty())
        .unwrap_or_else(|| session.place());
    let (env, source) = (
        place.binding.env(),
        Source::new(String::new(), code.into(), 1),
    );
    let mut failure = None;
    let mut value_of = |vm: &mut Vm, expr: &Expr| {
        let part = Source::new("(why)".into(), source.slice(expr.span).into(), 1);
        let value = place.evaluate(vm, part);
        value.map_err(|unwind| failure = Some(unwind)).ok()
    };
    let subject = check_syntax(&source, &place.binding.parse_options(), |program| {
        let expr = match &program.scope.body.kind {
            ExprKind::Sequence(statements) if statements.len() == 1 => &statements[0],
            _ => &program.scope.body,
        };
        Subject::of(vm, (&env, &place.receiver), expr, &mut value_of)
    });
    match (failure, subject) {
        (Some(unwind), _) => Err(unwind.into()),
        (None, Ok(Some(subject))) => Ok(subject),
        _ => Err(refusal(
            "`why` takes a variable, an attribute or an element that is in sight, as in `why order.items[0]`.",
        )),
    }
}

/// The call that made a write, with its arguments as they came, and the line.
fn describe(vm: &mut Vm, lead: &str, write: &Write) -> String {
    let (screen, mut frames) = (Screen::current(), report::frames_of(&write.frames));
    frames.truncate(1);
    report::recall_arguments(vm, &mut frames);
    let mut renderer = Renderer::new(vm, &frames);
    let Some(frame) = frames.first() else {
        return String::new();
    };
    let call = frame.call_text(vm, &mut renderer, screen.columns / 2);
    let style = Style::for_stream(vm, &std::io::stdout());
    format!(
        "{lead}\n     {}  {}\n{}",
        screen.styled(BOLD, &call),
        screen.styled(FAINT, &frame.place()),
        report::render_source(vm, &frames, 0, 0, &style)
    )
}

pub fn why(session: &mut Session, vm: &mut Vm, code: &str) -> Done {
    require_recording()?;
    let subject = subject_of(session, vm, code)?;
    let (now, value) = (past::now(), subject.value(vm));
    let written = last_write(vm, &subject, now);
    let changed = (value.clone().filter(|value| !value.is_immediate()))
        .and_then(|value| last_write(vm, &Subject::Contents(value), now))
        .filter(|change| {
            written
                .as_ref()
                .is_none_or(|it| it.position < change.position)
        });
    let frames = session.shown().map_or(&[][..], |stack| &stack.frames);
    let mut text = value.map_or(String::new(), |value| {
        let rows = stopping::variable_rows(vm, frames, vec![(code.into(), value)]);
        rows.trim_start().into()
    });
    text += &match &written {
        Some(write) if write.is_argument => describe(vm, "It was passed by", write),
        Some(write) => describe(vm, "It was written by", write),
        None => {
            let since = match subject {
                Subject::Element(..) => {
                    "It has been there since its collection was made, or is older than"
                }
                _ => "No line has written it in",
            };
            format!("{since} the recording, which {}.\n", beginning(vm))
        }
    };
    if let Some(change) = &changed {
        text += &describe(vm, "It was last changed in place by", change);
    }
    output::say(vm, &text)?;
    session.debugging.answer = changed.or(written).map(|write| write.moment);
    match session.debugging.answer {
        Some(_) => note(vm, "`goto` goes there."),
        None => Ok(()),
    }
}

pub fn go_to(session: &mut Session, vm: &mut Vm, _: &str) -> Done {
    let moment = (session.debugging.answer)
        .ok_or_else(|| refusal("`goto` goes to the line that `why` has found. Ask `why` first."))?;
    let present = present(session)?;
    let frames = past::frames_at(vm, moment)
        .ok_or_else(|| refusal("The recording no longer reaches back to that line."))?;
    arrive(session, vm, present, (moment, &frames))
}
