//! One opening of the prompt: its loop, and what it remembers between entries.

use std::io::{IsTerminal, stdin};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::commands::{self, Failure};
use super::console::{Console, Input};
use super::entry::implied_receiver;
use super::history::xdg_file;
use super::output::{self, FAINT, Screen};
use super::place::{PROMPT_PATH, Place};
use super::results;
use super::stack::Stack;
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
    pub last_value: Value,
    pub last_error: Value,
    pub last_code: String,
    /// The entries that ran at the top level without an error.
    pub worked: Vec<String>,
    pub saved_files: Vec<PathBuf>,
    pub is_measuring: bool,
    pub is_over: bool,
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
            last_value: Value::NIL,
            last_error: Value::NIL,
            last_code: String::new(),
            worked: Vec::new(),
            saved_files: Vec::new(),
            is_measuring: false,
            is_over: false,
        }
    }

    /// `is_asked_for` says that the user wants a prompt of their own, even if a pipe feeds it.
    pub fn run(mut self, vm: &mut Vm, is_asked_for: bool) -> Result<()> {
        let ending = self.converse(vm, is_asked_for);
        super::failures::keep_failing(vm, self.occasion, ending)
    }

    fn converse(&mut self, vm: &mut Vm, is_asked_for: bool) -> Result<()> {
        self.guarded(vm, |session, vm| session.open(vm, is_asked_for))?;
        while !self.is_over {
            self.guarded(vm, Self::take_entry)?;
        }
        Ok(())
    }

    fn take_entry(&mut self, vm: &mut Vm) -> Result<(), Failure> {
        let place = self.place();
        place.set_specials(vm, [&self.last_value, &self.last_error])?;
        let (prompt, context) = (self.prompt(), place.context());
        match with_console(vm, |vm, console| {
            console.read(vm, &prompt, &place, &context)
        })? {
            Input::Entry(bytes) => {
                let entry = String::from_utf8(bytes).map_err(|_| {
                    Failure::Refused("An entry that is not UTF-8 was skipped.".into())
                })?;
                return match context.command(&entry) {
                    Some((command, argument)) => commands::run(command, self, vm, argument),
                    None => self.run_code(vm, entry.strip_suffix('\n').unwrap_or(&entry)),
                };
            }
            Input::Cancelled => {}
            Input::End if self.is_in_failure && stdin().is_terminal() => self.is_in_failure = false,
            Input::End => self.is_over = true,
        }
        Ok(())
    }

    fn open(&mut self, vm: &mut Vm, is_asked_for: bool) -> Result<(), Failure> {
        let is_first = !std::mem::replace(&mut vm.state::<Common>().has_opened, true);
        if is_first {
            vm.state::<Common>().console = Some(Console::open(vm, is_asked_for));
        }
        let is_terminal = stdin().is_terminal();
        if self.occasion == Occasion::Breakpoint {
            commands::show_place(self, vm)?;
        }
        if is_first && is_terminal {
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
        if is_first && (is_terminal || is_asked_for) {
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
    fn guarded(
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
        self.picked()
            .and_then(Stack::place)
            .unwrap_or_else(|| self.home.clone())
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
        match self.picked() {
            Some(stack) => {
                let label: String = stack.frame().label().chars().take(LONGEST).collect();
                format!("[{}] {label} >> ", stack.selected())
            }
            None => ">> ".into(),
        }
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
        let is_silent = words.next_back() == Some((";", TokenClass::Punctuation));
        // In a method of Till, `class Till` would make Till::Till, and mend nothing.
        let names_a_class = matches!(first, ("class" | "module", TokenClass::Keyword))
            && words
                .next()
                .is_some_and(|(_, class)| class == TokenClass::Constant);
        if names_a_class && !place.is_top_level() {
            place = self.top_level(vm)?;
        }
        self.last_code = code.into();
        let source = typed_source(vm, code);
        let stands_alone =
            self.picked().is_none() || names_a_class || first.0 == "def" && place.is_top_level();
        self.run_and_print(vm, is_silent, |session, vm| {
            let value = place.evaluate(vm, source)?;
            session.worked.extend(stands_alone.then(|| code.to_owned()));
            Ok(value)
        })
    }

    /// Runs Ruby on the user's behalf, and makes its value the last one.
    pub fn run_and_print(
        &mut self,
        vm: &mut Vm,
        is_silent: bool,
        body: impl FnOnce(&mut Self, &mut Vm) -> Result<Value>,
    ) -> Result<(), Failure> {
        let start = Instant::now();
        self.last_value = body(self, vm)?;
        let elapsed = start.elapsed();
        self.has_just_failed = false;
        if !is_silent {
            results::print(vm, &self.last_value)?;
        }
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
        self.place().evaluate(vm, source)
    }
}
