//! The line editor. It reads on a system thread of its own, while the interpreter's thread runs the program's
//! background threads, serves signals and answers requests for completions.

mod helper;
mod keys;
pub mod readline;

use std::io::{ErrorKind, PipeReader, Read};
use std::os::fd::AsRawFd;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustix::termios::tcgetattr;
use rustyline::config::BellStyle;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{ColorMode, CompletionType, Config, Event, EventHandler};

use super::completion::{self, Completions};
use super::entry::{Context, PARSER_STACK};
use super::output::{BOLD, Screen};
use super::place::Place;
use super::session::ends_the_prompt;
use crate::os::terminal;
use crate::runtime::{Core, Jump, Result, Vm};
use crate::{report, scheduler};
use helper::{Helper, Line};
use keys::{Keys, Typing};

/// The editor counts rows in 16 bits, and redraws all of them at every key.
const LONGEST_RECALLED: usize = 32 << 10;

pub struct Request<'a> {
    pub prompt: &'a str,
    /// The earlier lines of the entry, which cannot be edited any more.
    pub above: &'a str,
    pub draft: String,
    pub place: &'a Place,
    pub context: &'a Context,
    pub history: &'a [String],
}

pub enum Outcome {
    Entry(String),
    /// More came at once than the editor should handle, and none of it is on the screen. The `settled` lines are
    /// the start of an entry; `text` is as typed, and may hold several.
    Burst {
        settled: String,
        text: String,
    },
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
    /// How many entries of the history it has been given.
    recalled: usize,
}

impl Editor {
    pub fn new() -> Option<Self> {
        let config = Config::builder()
            .max_history_size(usize::MAX)
            .ok()?
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .completion_prompt_limit(usize::MAX)
            .bell_style(BellStyle::None)
            .color_mode(ColorMode::Forced)
            .build();
        let history = MemHistory::with_config(&config);
        let mut lines = Box::new(rustyline::Editor::with_history(config, history).ok()?);
        let typing = Shared::default();
        lines.bind_sequence(
            Event::Any,
            EventHandler::Conditional(Box::new(Keys(typing.clone()))),
        );
        Some(Self {
            lines,
            typing,
            recalled: 0,
        })
    }

    /// Whether a text can be edited as a whole. The editor cannot scroll.
    pub fn has_room(screen: Screen, text: &str) -> bool {
        screen
            .fitting(text, screen.rows.saturating_sub(1).max(1))
            .len()
            == text.len()
    }

    /// Gives the editor back with what it read, unless it has broken down.
    pub fn read(
        mut self,
        vm: &mut Vm,
        request: Request,
    ) -> Result<Option<(Self, Outcome, Option<HeldKey>)>> {
        for entry in request
            .history
            .iter()
            .skip(self.recalled)
            .filter(|entry| entry.len() <= LONGEST_RECALLED)
        {
            let _ = self.lines.add_history_entry(entry);
        }
        self.recalled = request.history.len();
        let screen = Screen::current();
        *self.typing.lock() = Typing::new(screen, request.context.clone(), request.above.into());
        let (Ok((doorbell, bell)), Ok(mode)) = (std::io::pipe(), tcgetattr(std::io::stdin()))
        else {
            return Ok(None);
        };
        let loan = terminal::Loan::prepare(mode, [doorbell.as_raw_fd(), bell.as_raw_fd()]);
        let ((ask, questions), (answer, answers)) = (channel(), channel());
        self.lines.set_helper(Some(Helper {
            typing: self.typing.clone(),
            line: Line { bell, ask, answers },
        }));
        let (prompt, draft) = (
            (
                request.prompt.to_owned(),
                screen.styled(BOLD, request.prompt),
            ),
            request.draft,
        );
        // An unoptimised parser takes several times the stack.
        let spawned = std::thread::Builder::new()
            .stack_size(PARSER_STACK * 10)
            .spawn(move || {
                let result = self.lines.readline_with_initial(&prompt, (&draft, ""));
                // This closes the bell, which tells the other thread.
                self.lines.set_helper(None);
                (self, result)
            });
        let Ok(reader) = spawned else { return Ok(None) };

        loan.start();
        let served = serve(
            vm,
            doorbell,
            (&questions, &answer),
            (request.place, request.context),
        );
        if served.is_err() {
            // The reader is left waiting, so the terminal is put right from here.
            terminal::restore();
        }
        terminal::end_loan();
        served?;
        let Ok((editor, result)) = reader.join() else {
            return Ok(None);
        };
        let mut typing = std::mem::take(&mut *editor.typing.lock());
        let outcome = typing.take_outcome().unwrap_or_else(|| match result {
            Ok(text) => Outcome::Entry(text),
            Err(ReadlineError::Interrupted) => Outcome::Cancelled,
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                Outcome::Garbled(typing.text)
            }
            Err(_) => Outcome::End,
        });
        Ok(Some((editor, outcome, typing.held_key)))
    }
}

/// Lets the program run on, and completes words, until the editor has finished.
fn serve(
    vm: &mut Vm,
    mut doorbell: PipeReader,
    (questions, answer): (&Receiver<String>, &Sender<Completions>),
    (place, context): (&Place, &Context),
) -> Result<()> {
    loop {
        let mut watched = [libc::pollfd {
            fd: doorbell.as_raw_fd(),
            events: libc::POLLIN,
            revents: 0,
        }];
        if let Err(unwind) = scheduler::wait_for_descriptors(vm, &mut watched, None) {
            match vm.take_exception(unwind)? {
                exception if ends_the_prompt(&exception) => {
                    return Err(vm.jump(Jump::Raise(exception)));
                }
                exception if exception.is_a(Core::Interrupt.get()) => {}
                exception => report::print(vm, &exception),
            }
        } else if doorbell.read_exact(&mut [0]).is_err() {
            return Ok(());
        } else if let Ok(text) = questions.recv() {
            let completions = vm.catch_panic(|vm| completion::complete(vm, place, context, &text));
            let _ = answer.send(completions.unwrap_or_default());
        }
    }
}
