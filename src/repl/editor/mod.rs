//! The line editor. It reads on a system thread of its own, while the interpreter's thread runs the program's
//! background threads, serves signals and answers requests for completions.
//!
//! rustyline reads the keys and edits one line at a time, since it can neither scroll nor keep a margin. The entry as
//! a whole is a `Draft`, which the `View` draws.

mod draft;
mod helper;
mod inputrc;
mod keys;
mod menu;
pub mod readline;
mod recall;
mod typing;
mod view;

use std::io::{PipeReader, Read, stdin};
use std::os::fd::AsRawFd;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustix::process::{Signal, kill_current_process_group};
use rustix::termios::{InputModes, LocalModes, OptionalActions, Termios, tcgetattr, tcsetattr};
use rustyline::config::BellStyle;
use rustyline::history::MemHistory;
use rustyline::{ColorMode, CompletionType, Config, EditMode, Event, EventHandler};

use super::completion::{self, Completions};
use super::entry::{Context, PARSER_STACK};
use super::output;
use super::place::Place;
use super::session::ends_the_prompt;
use crate::os::terminal;
use crate::runtime::{Core, Jump, Result, Vm, ensure_stack};
use crate::{report, scheduler};
use helper::{Helper, Keys, Line, WATCH_SIZE};
use inputrc::Settings;
use typing::Typing;
pub use view::finished;

/// How many milliseconds vi's Esc waits for the rest of an arrow key. A letter that comes sooner is taken with it.
const ESCAPE_TIMEOUT: u16 = 50;
/// How often the window is measured while the entry has several rows. rustyline keeps the signal to itself.
const SIZE_INTERVAL: Duration = Duration::from_millis(150);

pub struct Request<'a> {
    pub prompt: &'a str,
    pub draft: String,
    pub place: &'a Place,
    pub context: &'a Context,
    pub history: &'a [String],
}

pub enum Outcome {
    Entry(String),
    /// More came at once than anyone types, and none of it is on the screen. It may hold several entries.
    Burst(String),
    /// What had been typed when bytes came that are not UTF-8.
    Garbled(String),
    Cancelled,
    End,
}

/// A key that ended a burst, and is due after its text.
#[derive(Clone, Copy)]
pub enum HeldKey {
    Cancel,
    End,
    Previous,
}

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Typing>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Typing> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Editor {
    lines: Box<rustyline::Editor<Helper, MemHistory>>,
    typing: Shared,
}

impl Editor {
    pub fn new() -> Option<Self> {
        let mut config = Config::builder()
            .completion_type(CompletionType::List)
            .bell_style(BellStyle::None)
            .color_mode(ColorMode::Forced);
        let settings = Settings::of_user();
        if settings.is_like_vi {
            let timeout = settings.escape_timeout.unwrap_or(ESCAPE_TIMEOUT);
            config = config.edit_mode(EditMode::Vi).keyseq_timeout(Some(timeout));
        }
        let lines = rustyline::Editor::with_history(config.build(), MemHistory::new());
        let (mut lines, typing) = (Box::new(lines.ok()?), Shared::default());
        lines.bind_sequence(
            Event::Any,
            EventHandler::Conditional(Box::new(Keys(typing.clone()))),
        );
        Some(Self { lines, typing })
    }

    /// Gives the editor back with what it read, unless it has broken down.
    pub fn read(
        mut self,
        vm: &mut Vm,
        request: Request,
    ) -> Result<Option<(Self, Outcome, Option<HeldKey>)>> {
        let Ok(mode) = tcgetattr(stdin()) else {
            return Ok(None);
        };
        {
            let mut typing = self.typing.lock();
            let known = &mut typing.recall.entries;
            known.extend(request.history.iter().skip(known.len()).cloned());
            typing.begin(request.prompt, request.context.clone(), request.draft);
        }
        loop {
            let read = self.read_aside(vm, &mode, (request.place, request.context));
            let _ = tcsetattr(stdin(), OptionalActions::Now, &mode);
            let Some((editor, outcome)) = read? else {
                return Ok(None);
            };
            self = editor;
            if let Some(outcome) = outcome {
                let held_key = self.typing.lock().held_key;
                return Ok(Some((self, outcome, held_key)));
            }
            // Left to itself, rustyline would come back from Ctrl-Z and erase what the shell has written meanwhile.
            let _ = kill_current_process_group(Signal::TSTP);
            output::start_row(vm);
        }
    }

    /// Reads on another thread, and serves it from this one. The terminal is left out of its `mode`.
    fn read_aside(
        mut self,
        vm: &mut Vm,
        mode: &Termios,
        surroundings: (&Place, &Context),
    ) -> Result<Option<(Self, Option<Outcome>)>> {
        let Ok((doorbell, bell)) = std::io::pipe() else {
            return Ok(None);
        };
        let loan = terminal::Loan::prepare(mode.clone(), [doorbell.as_raw_fd(), bell.as_raw_fd()]);
        // This is the mode that rustyline goes back to. An echo would move the cursor before the last drawing.
        let mut quiet = mode.clone();
        quiet.local_modes -= LocalModes::ECHO | LocalModes::ICANON | LocalModes::ISIG;
        quiet.input_modes -= InputModes::ICRNL;
        let _ = tcsetattr(stdin(), OptionalActions::Now, &quiet);
        let ((ask, questions), (answer, answers)) = (channel(), channel());
        self.lines.set_helper(Some(Helper {
            typing: self.typing.clone(),
            line: Line { bell, ask, answers },
            is_size_watched: false.into(),
        }));
        let typing = self.typing.clone();
        // An unoptimised parser takes several times the stack.
        let spawned = std::thread::Builder::new()
            .stack_size(PARSER_STACK * 10)
            .spawn(move || {
                let outcome = self.edit();
                // This closes the bell, which tells the other thread.
                self.lines.set_helper(None);
                (self, outcome)
            });
        let Ok(reader) = spawned else { return Ok(None) };

        loan.start();
        let served = serve(vm, doorbell, &typing, (&questions, &answer), surroundings);
        if served.is_err() {
            // The reader is left waiting, so the terminal is put right from here.
            terminal::restore();
        }
        terminal::end_loan();
        served?;
        Ok(reader.join().ok())
    }

    /// None after Ctrl-Z.
    fn edit(&mut self) -> Option<Outcome> {
        let prompt = self.typing.lock().prompt();
        loop {
            let (before, after) = self.typing.lock().draft.lend();
            let result = self.lines.readline_with_initial(&prompt, (&before, &after));
            let mut typing = self.typing.lock();
            if !typing.restarts() {
                return typing.finish(result);
            }
        }
    }
}

/// Lets the program run on, completes words and follows the window's size, until the editor has finished.
fn serve(
    vm: &mut Vm,
    mut doorbell: PipeReader,
    typing: &Shared,
    (questions, answer): (&Receiver<String>, &Sender<Completions>),
    (place, context): (&Place, &Context),
) -> Result<()> {
    let (mut patience, mut ring) = (None, [0]);
    loop {
        let mut watched = [libc::pollfd {
            fd: doorbell.as_raw_fd(),
            events: libc::POLLIN,
            revents: 0,
        }];
        if let Err(unwind) = scheduler::wait_for_descriptors(vm, &mut watched, patience) {
            match vm.take_exception(unwind)? {
                exception if ends_the_prompt(&exception) => {
                    return Err(vm.jump(Jump::Raise(exception)));
                }
                exception if exception.is_a(Core::Interrupt.get()) => {}
                exception => report::print(vm, &exception),
            }
        } else if watched[0].revents == 0 {
            // The editor's thread may hold the lock while it waits for completions from this one.
            if let Ok(mut typing) = typing.0.try_lock() {
                ensure_stack(PARSER_STACK, || typing.redraw());
            }
        } else if doorbell.read_exact(&mut ring).is_err() {
            return Ok(());
        } else if ring == [WATCH_SIZE] {
            patience = Some(SIZE_INTERVAL);
        } else if let Ok(text) = questions.recv() {
            let completions = vm.catch_panic(|vm| completion::complete(vm, place, context, &text));
            let _ = answer.send(completions.unwrap_or_default());
        }
    }
}
