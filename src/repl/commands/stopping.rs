//! A prompt at which the debugger has stopped the program: opening it, and what each stop shows.

use super::travel::{self, Past};
use super::{Done, frames, refusal};
use crate::debug::{self, Attention, Reason, Seen, Stop, past};
use crate::eval::Binding;
use crate::repl::output::{self, FAINT, Screen};
use crate::repl::preset;
use crate::repl::session::{Occasion, Session};
use crate::repl::stack::Stack;
use crate::report::{self, Renderer, TraceFrame};
use crate::runtime::{Backtrace, Env, Result, Value, Vm, journal};
use crate::syntax::Source;

/// The debugger's part of a session.
#[derive(Default)]
pub struct Debugging {
    /// There is none where the program itself has asked for the prompt.
    stop: Option<Stop>,
    /// The position of the journal when the prompt opened.
    pub(super) opened_at: u64,
    pub(super) past: Option<Past>,
    /// The moment that `why` last found.
    pub(super) answer: Option<u64>,
    /// The frame's place, and the lines around it that `list` showed last.
    pub(super) listed: Option<(String, i32, i32)>,
}

/// The expressions of `display`, with their numbers.
#[derive(Default)]
struct Displays {
    list: Vec<(usize, String)>,
    numbered: usize,
}

impl Debugging {
    pub fn is_in_the_past(&self) -> bool {
        self.past.is_some()
    }
}

/// See `Hooks::on_stop`.
pub fn stop(vm: &mut Vm) -> Result<()> {
    let Some(stop) = debug::take_stop() else {
        return Ok(());
    };
    let binding = Binding::of_caller(vm)?;
    let stack = match stop.reason {
        Reason::Raise(_) => Stack::of_frames(report::frames_of(&Backtrace::capture(vm))),
        _ => Stack::running(vm, &binding),
    };
    let mut session = Session::new(Occasion::Breakpoint, &binding, stack);
    match &stop.reason {
        Reason::Return(value) => session.last_value = value.clone(),
        Reason::Raise(error) => session.last_error = error.clone(),
        _ => {}
    }
    let requests = || stop.breakpoints.iter().map(|it| &it.request);
    for commands in requests().flat_map(|it| [&it.first, &it.instead]).flatten() {
        session.opening.extend(preset::parse(commands, false));
    }
    if !stop.has_arrived && stop.trouble.is_none() && requests().all(|it| it.instead.is_some()) {
        session.opening = preset::parse(&session.opening.join("\n"), true);
    }
    session.debugging.stop = Some(stop);
    session.run(vm, false)
}

/// The innermost frame of a running program, if it is about to run a line or stands at a `debugger`.
pub(super) fn frame_at_line(session: &Session) -> Option<(Env, i32)> {
    let stop = session.debugging.stop.as_ref();
    let frames = &session.stack.as_ref()?.frames;
    let frame = frames.iter().find(|frame| frame.number == Some(0))?;
    (session.occasion == Occasion::Breakpoint
        && stop.is_none_or(|stop| matches!(stop.reason, Reason::Line)))
    .then(|| Some((frame.env()?.clone(), frame.location.as_ref()?.line())))?
}

/// The same, only if the debugger has stopped it.
pub(super) fn line_ahead(session: &Session) -> Option<(Env, i32)> {
    frame_at_line(session).filter(|_| session.debugging.stop.is_some())
}

/// Whether a prompt is not to open: in a copy of the past, or where a step has only just shown it.
pub fn is_needless(session: &Session, vm: &mut Vm) -> bool {
    let is_plain_call = session.debugging.stop.is_none() && session.opening.is_empty();
    past::is_copy()
        || is_plain_call
            && frame_at_line(session)
                .is_some_and(|(frame, line)| debug::has_just_stopped_at(vm, &frame, line))
}

/// Runs the whole life of a prompt. Nothing stops in its own work, and none of that is stepped back through.
pub fn hold(
    session: &mut Session,
    vm: &mut Vm,
    body: impl FnOnce(&mut Session, &mut Vm) -> Result<()>,
) -> Result<()> {
    if session.opening.last().is_none_or(|it| it != preset::RESUME) {
        debug::abandon_step(vm);
    }
    session.debugging.opened_at = journal::position();
    let result = debug::attending(vm, Attention::Aside, |vm| body(session, vm));
    travel::come_back(session);
    if session.occasion != Occasion::Plain {
        journal::disown_steps(session.debugging.opened_at);
    }
    note_values(session, vm);
    result
}

/// Remembers the variables of the innermost frames, for the next stop to compare with.
pub(super) fn note_values(session: &Session, vm: &mut Vm) {
    const FRAMES: usize = 3;
    let frames = session.picked().into_iter().flat_map(|stack| &stack.frames);
    let own = frames
        .filter(|frame| frame.is_users())
        .filter_map(TraceFrame::env);
    for (depth, env) in own.take(FRAMES).enumerate() {
        Seen::note(vm, env, depth == 0);
    }
}

pub(super) fn room_beside(name: &str) -> usize {
    let columns = Screen::current().columns;
    columns.saturating_sub(name.len() + 9).max(20)
}

/// Why the program has stopped, unless that is a step.
fn headline(vm: &mut Vm, renderer: &mut Renderer, stop: &Stop) -> String {
    let (screen, mut text) = (Screen::current(), String::new());
    let room = screen.columns / 3;
    for breakpoint in &stop.breakpoints {
        let detail = match (&stop.reason, &breakpoint.target) {
            (Reason::Raise(error), _) => format!(": {}", renderer.show(vm, error, room * 2)),
            (Reason::Change(old, new), debug::Target::Watch(watch)) => {
                let [old, new] =
                    [old, new].map(|it| renderer.show_named(vm, &watch.name, it, room));
                format!(": {old} -> {new}")
            }
            _ => String::new(),
        };
        text += &(screen.styled(FAINT, &format!("Stopped by {breakpoint}")) + &detail + "\n");
    }
    if let Some(error) = &stop.trouble {
        let error = renderer.show(vm, error, room * 2);
        text += &format!("Its condition raised {error}\n");
    }
    text
}

fn say_if_any(vm: &mut Vm, text: &str) -> Done {
    if !text.is_empty() {
        output::say(vm, text)?;
    }
    Ok(())
}

/// What a stop starts with.
pub fn show_stop(session: &mut Session, vm: &mut Vm) -> Done {
    let (Some(stop), Some(stack)) = (&session.debugging.stop, &session.stack) else {
        return show_moment(session, vm);
    };
    let mut renderer = Renderer::new(vm, &stack.frames);
    let headline = headline(vm, &mut renderer, stop);
    let returned = match &stop.reason {
        Reason::Return(value) => format!("=> {}", renderer.show(vm, value, room_beside(""))),
        _ => String::new(),
    };
    say_if_any(vm, &headline)?;
    show_moment(session, vm)?;
    say_if_any(vm, &returned)
}

/// The source of the picked frame, its variables that have changed since the last stop, and the displays.
pub(super) fn show_moment(session: &mut Session, vm: &mut Vm) -> Done {
    const MOST_CHANGES: usize = 8;
    frames::show_place(session, vm)?;
    if let Some(stack) = session.picked()
        && let Some(env) = stack.frame().env()
    {
        let mut changed = Seen::changes(vm, env);
        let arguments = stack.frame().arguments();
        // The heading has the arguments, and a fresh frame's unassigned locals are no news.
        changed.retain(|(name, value)| {
            let is_shown = |it: &report::Argument| it.name == name.text() && it.value.same(value);
            !arguments.iter().any(is_shown) && (past::is_copy() || !value.is_unmarked_nil())
        });
        let more = changed.len().saturating_sub(MOST_CHANGES);
        changed.truncate(MOST_CHANGES);
        let names = changed.into_iter().map(|(name, it)| (name.to_string(), it));
        let mut text = variable_rows(vm, &stack.frames, names.collect());
        if more > 0 {
            text += &format!("     … {more} more; `info` shows all\n");
        }
        say_if_any(vm, &text)?;
    }
    note_values(session, vm);
    let displays = vm.state::<Displays>().list.clone();
    show_displays(session, vm, &displays)
}

pub(super) fn variable_rows(
    vm: &mut Vm,
    frames: &[TraceFrame],
    variables: Vec<(String, Value)>,
) -> String {
    if variables.is_empty() {
        return String::new();
    }
    let mut renderer = Renderer::new(vm, frames);
    let row = |(name, value): (String, Value)| {
        let value = renderer.show_named(vm, &name, &value, room_beside(&name));
        format!("     {name} = {value}\n")
    };
    variables.into_iter().map(row).collect()
}

fn show_displays(session: &Session, vm: &mut Vm, displays: &[(usize, String)]) -> Done {
    for (number, code) in displays {
        let source = Source::new("(display)".into(), code.clone().into(), 1);
        let result = session.place().evaluate(vm, source);
        let mut renderer = Renderer::new(vm, session.picked().map_or(&[], |it| &it.frames));
        let value = match result {
            Ok(value) => renderer.show_named(vm, code, &value, room_beside(code)),
            Err(unwind) => format!("({})", vm.take_exception(unwind)?.class_name()),
        };
        output::say(vm, &format!("{number:>3}: {code} = {value}"))?;
    }
    Ok(())
}

pub fn display(session: &mut Session, vm: &mut Vm, code: &str) -> Done {
    let displays = vm.state::<Displays>();
    let mut shown = displays.list.clone();
    if !code.is_empty() {
        displays.numbered += 1;
        shown = vec![(displays.numbered, code.into())];
        displays.list.extend(shown.clone());
    } else if shown.is_empty() {
        return Err(refusal("Nothing is displayed. Try `display total`."));
    }
    travel::look(session, vm, |session, vm| {
        show_displays(session, vm, &shown)
    })
}

pub fn undisplay(_: &mut Session, vm: &mut Vm, number: &str) -> Done {
    let list = &mut vm.state::<Displays>().list;
    let before = list.len();
    list.retain(|(own, _)| !number.is_empty() && number.parse() != Ok(*own));
    if list.len() == before && !number.is_empty() {
        return Err(refusal(format!(
            "There is no display {number}. `display` lists them."
        )));
    }
    Ok(())
}
