//! The table of commands, and telling a command from Ruby.

mod documentation;
mod editing;
mod frames;
mod listing;
mod past_values;
mod patching;
mod points;
mod source;
pub mod stepping;
pub mod stopping;
pub mod travel;
mod visiting;

use std::fmt::Write;
use std::path::Path;

use super::entry::Context;
use super::output::{self, BOLD, Screen};
use super::place::Place;
use super::session::{Occasion, Session, with_console};
use super::{breakpoints, pager, results};
use crate::runtime::{Core, Unwind, Vm, sym};
use crate::syntax::TokenClass;

/// Why a step of the prompt did not finish.
pub enum Failure {
    /// With what to tell the user.
    Refused(String),
    Raised(Unwind),
}

impl From<Unwind> for Failure {
    fn from(unwind: Unwind) -> Self {
        Self::Raised(unwind)
    }
}

impl Failure {
    pub fn of_file(verb: &str, path: &Path, error: &std::io::Error) -> Self {
        Self::Refused(format!(
            "Cannot {verb} {}: {}",
            path.display(),
            crate::builtins::exception::reason(error)
        ))
    }
}

type Done<T = ()> = Result<T, Failure>;

fn refusal(message: impl Into<String>) -> Failure {
    Failure::Refused(message.into())
}

/// What follows a command's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    /// With anything after it, the name is Ruby's.
    Nothing,
    Words,
    Path,
    /// Ruby, which can go on for several lines.
    Code,
}

pub struct Command {
    /// The name, and its aliases.
    names: &'static [&'static str],
    usage: &'static str,
    summary: &'static str,
    pub takes: Takes,
    run: fn(&mut Session, &mut Vm, &str) -> Done,
}

macro_rules! commands {
    ($($($name:literal)|+, $takes:ident $usage:literal, $run:path, $summary:literal;)*) => {
        &[$(Command { names: &[$($name),+], usage: $usage, summary: $summary, takes: Takes::$takes, run: $run }),*]
    };
}

const COMMANDS: &[Command] = commands! {
    "ls", Words "[VALUE] [-g TEXT]", listing::list, "methods, constants and variables";
    "show_source" | "show-source" | "$", Words "[-s] [NAME]", source::show,
        "the source of a method or class; -s for its super";
    "show_doc" | "show-doc" | "?" | "ri", Words "[NAME]", documentation::show, "the documentation of a method or class";
    "cd", Words "[VALUE | .. | -]", visiting::cd, "make a value self, or go back";
    "more", Code "[CODE]", more, "the whole of the last value, or of CODE's";
    "history", Words "[COUNT | TEXT]", history, "earlier entries";
    "edit", Words "[-w] [NAME]", editing::edit, "edit in $EDITOR, then run; -w writes a method's file";
    "save", Path "[-f] FILE", editing::save, "the entries that worked, as a script";
    "measure", Code "[CODE]", measure, "time CODE, or every entry";
    "reset", Nothing "", editing::reset, "forget what was defined here";
    "bt" | "backtrace" | "where", Words "[N]", frames::backtrace, "the frames of the error or breakpoint";
    "frame" | "f", Words "[N]", frames::frame, "pick a frame, and evaluate in it";
    "up", Words "[N]", frames::up, "pick the caller";
    "down", Words "[N]", frames::down, "pick the callee";
    "locals", Nothing "", frames::locals, "the frame's arguments and variables";
    "whereami" | "@", Words "[N]", frames::whereami, "the source around the frame";
    "cause", Words "[N]", frames::cause, "go to the error's cause; 0 goes back";
    "rerun", Nothing "", frames::rerun, "call the frame's method again, as it was called";
    "wtf?" | "wtf", Nothing "", frames::last_error, "the report of the last error";
    "postmortem", Code "[ERROR]", frames::postmortem, "go into the last error, or a rescued one";
    "continue" | "cont" | "c", Nothing "", resume, "leave the frames, or resume the program";
    "detach" | "disable_irb" | "disable-pry", Nothing "", detach, "resume, and stop no more";
    "exit" | "exit-all" | "irb_exit", Nothing "", exit, "close this prompt";
    "quit" | "q" | "exit-program" | "quit-program" | "!!!", Nothing "", quit, "end the program, even at a breakpoint";
    "help", Words "[COMMAND]", help, "this list";
};

/// `help debug` lists these.
const DEBUGGING: &[Command] = commands! {
    "step" | "s", Code "[back] [N] | CODE", stepping::step,
        "go to the next line, into calls; also `library`, `into NAME`";
    "next" | "n", Words "[back] [N]", stepping::next, "go to the next line of this frame";
    "finish" | "fin", Words "[back] [N]", stepping::finish, "run to the end of this frame, and show its value";
    "until", Words "[LINE]", stepping::until, "run to a later line of this frame";
    "break" | "b", Words "[PLACE]", points::break_at, "stop at LINE, FILE:LINE or a method; takes `if:`, `do:`";
    "catch", Words "CLASS", points::catch, "stop when such an error is raised";
    "watch", Words "NAME", points::watch, "stop when a local or instance variable changes";
    "delete" | "del", Words "[N]", points::delete, "delete one breakpoint, or all";
    "display", Code "[CODE]", stopping::display, "show a value at every stop";
    "undisplay", Words "[N]", stopping::undisplay, "stop showing one, or all";
    "info", Words "[TOPIC]", points::info, "variables; or `breakpoints`, `globals`, `threads`";
    "list" | "l", Words "[LINE | -]", points::list, "more of the source";
    "record", Words "[on | off]", travel::record, "record the program, so that steps can go back";
    "why", Code "VARIABLE", travel::why, "the line that last wrote it; also `a.b`, `a[i]`";
    "goto", Nothing "", travel::go_to, "go back to that line; `step reset` returns";
};

fn all() -> impl Iterator<Item = &'static Command> {
    COMMANDS.iter().chain(DEBUGGING)
}

/// The names that a local or a method could take from a command.
pub fn shadowable() -> impl Iterator<Item = &'static str> {
    let names = all().flat_map(|command| command.names.iter().copied());
    names.filter(|name| !name.contains(['-', '!']) && !matches!(*name, "next" | "break" | "until"))
}

/// The names that completion offers.
pub fn names() -> impl Iterator<Item = &'static str> {
    shadowable().filter(|name| !matches!(*name, "cont" | "fin" | "del") && name.len() > 1)
}

fn named(name: &str) -> Option<&'static Command> {
    all().find(|command| command.names.contains(&name))
}

/// Ruby wins: by an assignment, or by a local or method that has taken the name. `%name` is always the command.
pub fn recognize<'a>(text: &'a str, shadowed: &[&str]) -> Option<(&'static Command, &'a str)> {
    let text = text.trim();
    let (word, argument) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let argument = argument.trim_start();
    let name = word.strip_prefix('%').unwrap_or(word);
    // As in pry, more question marks are allowed.
    let command = named(if name.trim_end_matches(['?', '!']) == "wtf" {
        "wtf?"
    } else {
        name
    })?;
    let fits = match command.takes {
        Takes::Nothing => argument.is_empty(),
        Takes::Words | Takes::Path => !text.contains('\n'),
        Takes::Code => true,
    };
    // These two are common names in Ruby, which `method_missing` may answer.
    let is_number = argument.parse::<usize>().is_ok();
    let fits = match word {
        "f" => is_number,
        "where" => is_number || argument.is_empty(),
        _ => fits,
    };
    let fits = fits && (name != word || !stepping::is_rubys(command.names[0], argument));
    (fits && (!is_assignment(argument) || matches!(name, "$" | "?")) && !shadowed.contains(&word))
        .then_some((command, argument))
}

/// Refuses a command that has an argument and takes none, unless Ruby has a use for its name, as for `exit 3`.
pub fn check_usage(entry: &str, place: &Place, context: &Context) -> Done {
    let Some((word, argument)) = entry.trim().split_once(' ') else {
        return Ok(());
    };
    let Some((command, _)) = context
        .command(word)
        .filter(|(command, _)| command.takes == Takes::Nothing)
    else {
        return Ok(());
    };
    let name = word.trim_start_matches('%');
    let tokens = context.outline(name.as_bytes()).tokens;
    let is_rubys = matches!(tokens[..], [(_, TokenClass::Keyword)]) || place.could_answer(name);
    if is_rubys && name == word || is_assignment(entry.trim()[word.len()..].trim_start()) {
        return Ok(());
    }
    let advice = match (command.names[0], argument.trim().parse::<u32>()) {
        ("continue", Ok(line)) => format!(
            "`until {line}` runs to that line of this frame, and `break {line}` stops there in any."
        ),
        (usage, _) => format!("Usage: {usage}"),
    };
    Err(refusal(format!("`{name}` takes no argument. {advice}")))
}

fn is_assignment(argument: &str) -> bool {
    argument
        .trim_start_matches(|it| "+-*/%&|^<>".contains(it))
        .starts_with('=')
        || argument.starts_with(',')
}

pub fn run(command: &Command, session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    (command.run)(session, vm, argument)
}

fn help(_: &mut Session, vm: &mut Vm, name: &str) -> Done {
    let screen = Screen::current();
    let row = |command: &Command| {
        let (name, usage) = (command.names[0], command.usage);
        let gap = " ".repeat(23_usize.saturating_sub(name.len() + usage.len()));
        format!(
            "{} {usage}{gap}{}\n",
            screen.styled(BOLD, name),
            command.summary
        )
    };
    if matches!(name, "debug" | "debugging") {
        let rows: String = DEBUGGING.iter().map(row).collect();
        let notes = "Short forms: s, n, c, b, l, q. An empty line repeats a step.";
        return Ok(pager::show(vm, &(rows + notes))?);
    }
    if name.is_empty() {
        let rows: String = COMMANDS
            .iter()
            .filter(|command| command.names[0] != "help")
            .map(row)
            .collect();
        let notes = "`help debug` lists step, next, break, watch, why and their kin.\n\
                     _ is the last value, _ex_ the last error. A final ; hides the value.\n\
                     Tab completes, Ctrl-R searches. If ls is a name of yours, %ls is the command.";
        return Ok(pager::show(vm, &(rows + notes))?);
    }
    let command = named(name)
        .ok_or_else(|| refusal(format!("There is no command `{name}`. `help` lists them.")))?;
    let mut text = row(command);
    if command.names.len() > 1 {
        text += &format!("Also: {}", command.names[1..].join(", "));
    }
    Ok(output::say(vm, &text)?)
}

fn more(session: &mut Session, vm: &mut Vm, code: &str) -> Done {
    let value = match code {
        "" => session.last_value.clone(),
        _ => session.evaluate(vm, code)?,
    };
    Ok(results::print_whole(vm, &value)?)
}

fn history(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    const USUAL: usize = 20;
    let (count, wanted) = argument
        .parse()
        .map_or((USUAL, argument), |count| (count, ""));
    let (screen, context) = (Screen::current(), session.place().context());
    let mut text = String::new();
    with_console(vm, |_, console| {
        // The last is this command.
        let earlier = console
            .history
            .entries
            .split_last()
            .map_or(&[][..], |(_, earlier)| earlier);
        let found: Vec<_> = earlier
            .iter()
            .zip(1..)
            .filter(|(entry, _)| entry.contains(wanted))
            .collect();
        for (entry, number) in &found[found.len().saturating_sub(count)..] {
            let entry = screen
                .highlight(&context, "", entry, None)
                .replace('\n', "\n       ");
            let _ = writeln!(
                text,
                "{}  {entry}",
                screen.styled(output::FAINT, &format!("{number:5}"))
            );
        }
        Ok(())
    })?;
    if text.is_empty() {
        return Err(refusal("There is no such entry."));
    }
    Ok(pager::show(vm, &text)?)
}

fn measure(session: &mut Session, vm: &mut Vm, code: &str) -> Done {
    let was_measuring = session.is_measuring;
    session.is_measuring = match code.trim_start_matches(':') {
        "" => !was_measuring,
        "on" | "time" => true,
        "off" => false,
        _ => {
            session.is_measuring = true;
            // irb takes a block.
            let block = code
                .strip_prefix("do")
                .filter(|rest| rest.starts_with(char::is_whitespace));
            let code = match code
                .strip_prefix('{')
                .and_then(|rest| rest.strip_suffix('}'))
            {
                Some(body) => body.to_owned(),
                None => block.map_or(code.into(), |rest| format!("begin{rest}")),
            };
            let result = session.run_code(vm, &code);
            session.is_measuring = was_measuring;
            return result;
        }
    };
    Ok(output::say(
        vm,
        if session.is_measuring {
            "Every entry is timed."
        } else {
            "Entries are not timed."
        },
    )?)
}

fn resume(session: &mut Session, _: &mut Vm, _: &str) -> Done {
    if !std::mem::take(&mut session.is_in_failure) {
        if session.occasion == Occasion::Plain {
            return Err(refusal("Nothing is stopped. `exit` closes the prompt."));
        }
        session.is_over = true;
    }
    session.end_visits();
    Ok(())
}

fn detach(session: &mut Session, vm: &mut Vm, _: &str) -> Done {
    breakpoints::set_detached(vm, true);
    crate::debug::clear();
    exit(session, vm, "")
}

fn exit(session: &mut Session, _: &mut Vm, _: &str) -> Done {
    session.is_over = true;
    Ok(())
}

fn quit(_: &mut Session, vm: &mut Vm, _: &str) -> Done {
    Err(vm
        .error_with(
            Core::SystemExit.get(),
            "exit".into(),
            &[(sym!("status"), 0.into())],
        )
        .into())
}
