//! One opening of the prompt: its loop, and what it remembers between entries.

use std::io::{IsTerminal, stdin};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::commands::{self, Failure, stepping, stopping, travel};
use super::console::{Console, Input};
use super::entry::{Context, implied_receiver};
use super::history::xdg_file;
use super::output::{self, BOLD, FAINT, Screen};
use super::place::{PROMPT_PATH, Place};
use super::results::Echo;
use super::stack::Stack;
use super::streams::{self, Feed};
use super::{breakpoints, preset, tenancy};
use crate::debug::{self, Attention};
use crate::eval::Binding;
use crate::report::{self, TraceFrame};
use crate::runtime::{Backtrace, Core, Jump, Result, Unwind, Value, Vm, sym};
use crate::scheduler;
use crate::syntax::{Source, TokenClass};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    Plain,
    Crash,
    Breakpoint,
    /// An error that a test runner or a framework has rescued.
    Failure,
}

/// What all the sessions of a process share.
#[derive(Default)]
struct Common {
    /// Absent while some thread is using it.
    console: Option<Console>,
    has_opened: bool,
    has_started_up: bool,
    has_greeted: bool,
    has_told_of_no_terminal: bool,
    has_told_of_frames: bool,
    lines_typed: i32,
}

pub struct Session {
    pub occasion: Occasion,
    /// Where entries run while no frame is picked.
    pub home: Place,
    /// The frames of the crash or the breakpoint for which the prompt opened. One of them is always picked.
    pub stack: Option<Stack>,
    /// The frames of the last error at this prompt.
    pub failure: Option<Stack>,
    /// Whether a frame of `failure` is picked.
    pub is_in_failure: bool,
    /// Whether the last Ruby to run raised.
    pub has_just_failed: bool,
    /// What `rerun` calls in the block of a test, which is no method.
    pub again: Option<Value>,
    /// At a failure, the Proc for `failures::adopt`.
    pub adopter: Option<Value>,
    /// The objects that `cd` has gone into, outermost first, and those before the last `cd`.
    pub visits: Vec<Place>,
    pub earlier_visits: Vec<Place>,
    /// How many of them the prompt opened in. Ctrl-D leaves the others, and then the prompt.
    first_visits: usize,
    /// Whether a breakpoint starts by showing its source.
    pub shows_code: bool,
    /// The commands to run before any is typed.
    pub opening: Vec<String>,
    pub last_value: Value,
    pub last_error: Value,
    pub last_code: String,
    /// The entries that ran at the top level without an error.
    pub worked: Vec<String>,
    pub saved_files: Vec<PathBuf>,
    pub is_measuring: bool,
    pub is_over: bool,
    pub debugging: stopping::Debugging,
}

/// `exit`, and every signal but Ctrl-C.
pub fn ends_the_prompt(exception: &Value) -> bool {
    exception.is_a(Core::SystemExit.get())
        || exception.is_a(Core::SignalException.get()) && !exception.is_a(Core::Interrupt.get())
}

/// Lends out the console, once no other thread of the program is reading from it.
pub fn with_console<T>(
    vm: &mut Vm,
    body: impl FnOnce(&mut Vm, &mut Console) -> Result<T>,
) -> Result<T> {
    let mut console = loop {
        match vm.state::<Common>().console.take() {
            Some(console) => break console,
            None => scheduler::sleep(vm, Some(Duration::from_millis(20)))?,
        }
    };
    let result = vm.catch_panic(|vm| body(vm, &mut console));
    if result.is_err() {
        // It may be what the bug tripped on.
        console.drop_waiting_text();
    }
    vm.state::<Common>().console = Some(console);
    result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Typed text as a source, with the next line numbers.
pub fn typed_source(vm: &mut Vm, code: &str) -> Source {
    let typed = &mut vm.state::<Common>().lines_typed;
    let first_line = typed.saturating_add(1);
    *typed = typed.saturating_add(code.lines().count() as i32);
    Source::new(PROMPT_PATH.into(), format!("{code}\n").into(), first_line)
}

impl Session {
    pub fn new(occasion: Occasion, binding: &Binding, stack: Option<Stack>) -> Self {
        Self {
            occasion,
            home: Place::new(binding),
            stack,
            failure: None,
            is_in_failure: false,
            has_just_failed: false,
            again: None,
            adopter: None,
            visits: Vec::new(),
            earlier_visits: Vec::new(),
            first_visits: 0,
            shows_code: true,
            opening: Vec::new(),
            last_value: Value::NIL,
            last_error: Value::NIL,
            last_code: String::new(),
            worked: Vec::new(),
            saved_files: Vec::new(),
            is_measuring: false,
            is_over: false,
            debugging: Default::default(),
        }
    }

    /// `is_asked_for` says that the user wants a prompt of their own, even if a pipe feeds it.
    pub fn run(mut self, vm: &mut Vm, is_asked_for: bool) -> Result<()> {
        if self.is_passed_over(vm) || stopping::is_needless(&self, vm) {
            return Ok(());
        }
        let ending = stopping::hold(&mut self, vm, |session, vm| {
            tenancy::hold(vm, session.occasion, |vm| {
                session.converse(vm, is_asked_for)
            })
        });
        super::failures::keep_failing(vm, self.occasion, ending)
    }

    fn is_passed_over(&self, vm: &mut Vm) -> bool {
        matches!(self.occasion, Occasion::Breakpoint | Occasion::Failure)
            && breakpoints::is_detached(vm)
    }

    fn converse(&mut self, vm: &mut Vm, is_asked_for: bool) -> Result<()> {
        // `detach` may have been typed in another thread, while this one waited for its turn.
        if self.is_passed_over(vm) {
            return Ok(());
        }
        preset::feed(vm, std::mem::take(&mut self.opening));
        self.first_visits = self.visits.len();
        self.guarded(vm, |session, vm| session.open(vm, is_asked_for))?;
        while !self.is_over {
            self.guarded(vm, Self::take_entry)?;
        }
        Ok(())
    }

    fn read(&self, vm: &mut Vm, place: &Place, context: &Context) -> Result<Input> {
        let prompt = self.prompt();
        if let Some(command) = preset::next(vm) {
            if command != preset::RESUME {
                let screen = Screen::current();
                let shown = screen.highlight(context, "", &command, None);
                output::say(vm, &(screen.styled(BOLD, &prompt) + &shown))?;
            }
            return Ok(Input::Entry(command.into()));
        }
        if streams::feed(vm) == Feed::Nothing {
            self.tell_of_no_terminal(vm);
            return Ok(Input::End);
        }
        with_console(vm, |vm, console| console.read(vm, &prompt, place, context))
    }

    fn tell_of_no_terminal(&self, vm: &mut Vm) {
        if !std::mem::replace(&mut vm.state::<Common>().has_told_of_no_terminal, true) {
            let place = self
                .stack
                .as_ref()
                .map(|stack| format!(" at {}", stack.frame().place()));
            let message = format!(
                "balas: no prompt{}: standard input is the program's, and there is no terminal",
                place.unwrap_or_default()
            );
            output::complain(vm, &message);
        }
    }

    fn take_entry(&mut self, vm: &mut Vm) -> Result<(), Failure> {
        tenancy::await_turn(vm)?;
        let place = self.place();
        place.set_specials(vm, [&self.last_value, &self.last_error])?;
        let context = place.context();
        match self.read(vm, &place, &context)? {
            Input::Entry(bytes) => {
                let entry = String::from_utf8(bytes).map_err(|_| {
                    Failure::Refused("An entry that is not UTF-8 was skipped.".into())
                })?;
                breakpoints::set_detached(vm, false);
                let entry = stepping::or_repeated(vm, entry);
                let command = context.command(&entry);
                let run = |session: &mut Self, vm: &mut Vm| {
                    if let Some((command, argument)) = command {
                        return commands::run(command, session, vm, argument);
                    }
                    commands::check_usage(&entry, &place, &context)?;
                    session.run_code(vm, entry.strip_suffix('\n').unwrap_or(&entry))
                };
                return match self.debugging.is_in_the_past() {
                    true => travel::run_in_the_past(self, vm, &entry, command, run),
                    false => run(self, vm),
                };
            }
            Input::End if stdin().is_terminal() && travel::come_back(self) => {}
            Input::Cancelled => {}
            Input::End if self.visits.len() > self.first_visits && stdin().is_terminal() => {
                drop(self.visits.pop())
            }
            Input::End if self.is_in_failure && stdin().is_terminal() => self.is_in_failure = false,
            Input::End => self.is_over = true,
        }
        Ok(())
    }

    fn open(&mut self, vm: &mut Vm, is_asked_for: bool) -> Result<(), Failure> {
        if !std::mem::replace(&mut vm.state::<Common>().has_opened, true) {
            vm.state::<Common>().console = Some(Console::new(vm));
        }
        if streams::feed(vm) == Feed::Nothing && !preset::is_pending(vm) {
            return Ok(());
        }
        let is_terminal = stdin().is_terminal();
        // What a pipe feeds to a crash or a breakpoint has nothing to do with the user's files.
        let starts_up = (is_terminal || is_asked_for)
            && !std::mem::replace(&mut vm.state::<Common>().has_started_up, true);
        if starts_up {
            with_console(vm, |_, console| {
                console.keep_history();
                Ok(())
            })?;
        }
        if self.occasion == Occasion::Breakpoint && self.shows_code {
            stopping::show_stop(self, vm)?;
        }
        if is_terminal
            && !preset::resumes(vm)
            && !std::mem::replace(&mut vm.state::<Common>().has_greeted, true)
        {
            let greeting = match self.occasion {
                Occasion::Plain => concat!(
                    "balas ",
                    env!("CARGO_PKG_VERSION"),
                    ". Type Ruby, or `help`. Ctrl-D leaves."
                ),
                Occasion::Crash => {
                    "You are in the frame that failed. Try `locals`, `up`, `rerun` or `help`."
                }
                Occasion::Failure => {
                    "Stopped at the failure. Try `rerun`, `continue`, `detach` or `help`."
                }
                Occasion::Breakpoint => {
                    "Stopped. `continue` or Ctrl-D resumes; `help` lists the commands."
                }
            };
            output::say(vm, &Screen::current().styled(FAINT, greeting))?;
        }
        if starts_up {
            self.run_start_up_file(vm)
        } else {
            Ok(())
        }
    }

    fn run_start_up_file(&mut self, vm: &mut Vm) -> Result<(), Failure> {
        let Some(path) =
            xdg_file("XDG_CONFIG_HOME", ".config", "init.rb").filter(|path| path.exists())
        else {
            return Ok(());
        };
        let text = std::fs::read(&path).map_err(|error| Failure::of_file("read", &path, &error))?;
        let source = Source::from_file_bytes(path.to_string_lossy().into_owned(), text);
        Ok(self.top_level(vm)?.evaluate(vm, source).map(drop)?)
    }

    /// Runs one step, and tells of whatever went wrong in it. Only what must end the prompt comes out.
    pub(super) fn guarded(
        &mut self,
        vm: &mut Vm,
        step: impl FnOnce(&mut Self, &mut Vm) -> Result<(), Failure>,
    ) -> Result<()> {
        let before = vm.current_exception();
        let result = vm.catch_panic(|vm| match step(self, vm) {
            Ok(()) => Ok(()),
            Err(Failure::Refused(message)) => {
                output::complain(vm, &message);
                Ok(())
            }
            Err(Failure::Raised(unwind)) => self.tell_error(vm, unwind),
        });
        vm.set_current_exception(before);
        result.unwrap_or_else(|_| {
            output::complain(vm, "The prompt goes on, with your variables.");
            Ok(())
        })
    }

    fn tell_error(&mut self, vm: &mut Vm, unwind: Unwind) -> Result<()> {
        // A `return` or `throw` at a breakpoint goes where it would from that line of the program.
        let exception = vm.take_exception(unwind)?;
        if ends_the_prompt(&exception) {
            return Err(vm.jump(Jump::Raise(exception)));
        }
        super::failures::adopt(self, vm, &exception)?;
        output::start_row(vm);
        if exception.is_exactly(Core::Interrupt) {
            output::complain(vm, "Interrupted. `bt` shows where.");
        } else {
            report::print(vm, &exception);
        }
        if let Some(advice) = self.advice_on_name(&exception) {
            output::complain(vm, &advice);
            self.last_error = exception;
            return Ok(());
        }
        self.note_error(vm, &exception);
        let has_frames = self.picked().is_none()
            && self
                .shown()
                .is_some_and(|stack| stack.selected() < stack.last());
        if has_frames
            && !exception.is_exactly(Core::Interrupt)
            && stdin().is_terminal()
            && !std::mem::replace(&mut vm.state::<Common>().has_told_of_frames, true)
        {
            let tip = "`frame` goes inside the call that failed, and `rerun` tries it again.";
            output::write(&(Screen::current().styled(FAINT, tip) + "\n"));
        }
        Ok(())
    }

    /// For an entry that asks for a variable of the last error's frames without having picked one.
    fn advice_on_name(&self, exception: &Value) -> Option<String> {
        let is_own = Backtrace::of(exception)?.lines().len() == 1;
        let stack = self.failure.as_ref().filter(|_| {
            is_own && self.picked().is_none() && exception.is_exactly(Core::NameError)
        })?;
        let name = exception.ivar(sym!("name"))?.as_sym()?;
        let has_it = |frame: &&TraceFrame| {
            frame.is_users()
                && frame
                    .env()
                    .is_some_and(|env| env.find_local(name).is_some())
        };
        let number = stack.frames.iter().find(has_it)?.number?;
        Some(format!(
            "`{name}` is a variable of the earlier error. `frame {number}` goes to it."
        ))
    }

    /// A slip made while looking into an error does not take that error's frames away.
    pub fn note_error(&mut self, vm: &mut Vm, exception: &Value) {
        self.last_error = exception.clone();
        if !self.is_in_failure
            && let Some(stack) =
                Stack::of_error(vm, exception).filter(|_| !exception.is_a(Core::SyntaxError.get()))
        {
            (self.failure, self.has_just_failed) = (Some(stack), true);
        }
    }

    /// The frames of which one is picked.
    pub fn picked(&self) -> Option<&Stack> {
        if self.is_in_failure {
            self.failure.as_ref()
        } else {
            self.stack.as_ref()
        }
    }

    /// The frames that commands show: the picked ones, or else those of an error that has just happened.
    pub fn shown(&self) -> Option<&Stack> {
        self.picked()
            .or(self.failure.as_ref().filter(|_| self.has_just_failed))
    }

    /// Where entries run now.
    pub fn place(&self) -> Place {
        let visited = self.visits.last().cloned();
        visited
            .or_else(|| self.picked()?.place())
            .unwrap_or_else(|| self.home.clone())
    }

    /// Makes an object `self`.
    pub fn visit(&mut self, object: Value) {
        self.visits.push(self.place().inside(object));
    }

    /// Comes with any move to another frame.
    pub fn end_visits(&mut self) {
        self.visits.clear();
        self.earlier_visits.clear();
    }

    pub fn top_level(&self, vm: &mut Vm) -> Result<Place> {
        if self.home.is_top_level() {
            Ok(self.home.clone())
        } else {
            Ok(Place::new(&Binding::top_level(vm)?))
        }
    }

    fn prompt(&self) -> String {
        const LONGEST: usize = 40;
        let short = |text: String| text.chars().take(LONGEST).collect::<String>();
        let frame = self
            .picked()
            .map(|stack| format!("[{}] {} ", stack.selected(), short(stack.frame().label())));
        let object = self
            .visits
            .last()
            .map(|place| match place.receiver.as_class() {
                Some(module) => format!("({}) ", short(module.display_name())),
                None => format!("(#<{}>) ", short(place.receiver.class_name())),
            });
        let time = if self.debugging.is_in_the_past() {
            "(past) "
        } else {
            ""
        };
        frame.unwrap_or_default() + &object.unwrap_or_default() + time + ">> "
    }

    /// Evaluates an entry and prints its value.
    pub fn run_code(&mut self, vm: &mut Vm, code: &str) -> Result<(), Failure> {
        let code = &[implied_receiver(code.as_bytes()), code].concat();
        let mut place = self.place();
        let tokens = place.context().outline(code.as_bytes()).tokens;
        let words = tokens
            .iter()
            .filter(|(_, class)| *class != TokenClass::Comment);
        let mut words = words
            .filter_map(|(span, class)| Some((code.get(span.range())?, *class)))
            .filter(|(word, _)| !word.trim().is_empty());
        let Some(first) = words.next() else {
            return Ok(());
        };
        let echo = Echo::of(&place, code, words.next_back());
        // In a method of Till, `class Till` would make Till::Till, and mend nothing.
        let is_in_module = !self.visits.is_empty() && place.receiver.as_class().is_some();
        let names_a_class = !is_in_module
            && matches!(first, ("class" | "module", TokenClass::Keyword))
            && words
                .next()
                .is_some_and(|(_, class)| class == TokenClass::Constant);
        if names_a_class && !place.is_top_level() {
            place = self.top_level(vm)?;
        }
        self.last_code = code.into();
        let source = typed_source(vm, code);
        let stands_alone = self.picked().is_none() && self.visits.is_empty()
            || names_a_class
            || first.0 == "def" && place.is_top_level();
        self.run_and_print(vm, echo, |session, vm| {
            let value = place.evaluate(vm, source)?;
            session.worked.extend(stands_alone.then(|| code.to_owned()));
            Ok(value)
        })
    }

    /// Runs Ruby on the user's behalf, and makes its value the last one.
    pub fn run_and_print(
        &mut self,
        vm: &mut Vm,
        echo: Echo,
        body: impl FnOnce(&mut Self, &mut Vm) -> Result<Value>,
    ) -> Result<(), Failure> {
        let start = Instant::now();
        self.last_value = tenancy::running(vm, |vm| {
            debug::attending(vm, Attention::Entry, |vm| body(self, vm))
        })?;
        let elapsed = start.elapsed();
        self.has_just_failed = false;
        echo.print(vm, &self.last_value)?;
        if self.is_measuring {
            output::say(
                vm,
                &Screen::current().styled(FAINT, &format!("took {elapsed:.2?}")),
            )?;
        }
        Ok(())
    }

    /// The value of a command's argument.
    pub fn evaluate(&self, vm: &mut Vm, code: &str) -> Result<Value> {
        let source = typed_source(vm, code);
        tenancy::running(vm, |vm| self.place().evaluate(vm, source))
    }
}
