//! The editor as `Readline.readline` uses it: one line of any text, completed by the program's own block.
//! `stdlib/ruby/readline.rb` is the rest of that library.

use std::io::{PipeReader, Read};
use std::os::fd::AsRawFd;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use rustix::termios::{LocalModes, OptionalActions, tcgetattr, tcsetattr};
use rustyline::completion::{Completer, Pair, longest_common_prefix};
use rustyline::config::BellStyle;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Context, EditMode};
use unicode_width::UnicodeWidthStr;

use super::helper::Line;
use crate::repl::completion::Completions;
use crate::repl::output::Screen;
use crate::runtime::{Array, Block, Core, Result, Str, Value, Vm, methods, sym};
use crate::{os, scheduler};

pub fn install(_: &mut Vm) -> Result<()> {
    let module = Core::Object.get().define_module("Readline");
    module.metaclass().define_private(methods! {
        "edit_line" => edit_line,
        "capable_screen?" => |_: &mut Vm, _: Value| Screen::current().is_capable,
    });
    Ok(())
}

struct Helper(Line);

impl rustyline::Helper for Helper {}

impl rustyline::validate::Validator for Helper {}

impl rustyline::highlight::Highlighter for Helper {}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        text: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let found = self.0.complete(text[..cursor].into()).unwrap_or_default();
        let start = cursor.saturating_sub(found.typed);
        Ok(match text.is_char_boundary(start) {
            true => (start, candidates(found.words)),
            false => (cursor, Vec::new()),
        })
    }
}

fn candidate(word: String) -> Pair {
    Pair {
        display: word.clone(),
        replacement: word,
    }
}

fn candidates(words: Vec<String>) -> Vec<Pair> {
    let mut candidates = words.into_iter().map(candidate).collect();
    fit_on_screen(&mut candidates);
    candidates
}

/// Cuts a list to what one screen shows, so that the editor never starts to page.
fn fit_on_screen(candidates: &mut Vec<Pair>) {
    let screen = Screen::current();
    let widest = candidates
        .iter()
        .map(|pair| pair.display.width())
        .max()
        .unwrap_or(0)
        .max("(999999 more)".len());
    let room =
        ((screen.columns / (widest + 2)).max(1) * screen.rows.saturating_sub(4)).clamp(2, 2000);
    if candidates.len() > room {
        let replacement = longest_common_prefix(candidates).unwrap_or_default().into();
        let display = format!("({} more)", candidates.len() - (room - 1));
        candidates.truncate(room - 1);
        candidates.push(Pair {
            display,
            replacement,
        });
    }
}

fn texts(vm: &mut Vm, list: &Array) -> Result<Vec<String>> {
    list.iter()
        .map(|text| Ok(vm.convert_to_str(&text)?.to_text(vm)))
        .collect()
}

/// Gives the line, nil at the end of input, or `:interrupted`. The block is given the text before the cursor, and
/// answers with how many of its bytes to replace, followed by the candidates.
fn edit_line(
    vm: &mut Vm,
    _: Value,
    prompt: Str,
    draft: Str,
    history: Array,
    like_vi: bool,
    complete: Block,
) -> Result<Value> {
    os::flush_all(vm);
    let (prompt, draft) = (prompt.to_text(vm), draft.to_text(vm));
    let history = texts(vm, &history)?;
    let ((ask, questions), (answer, answers)) = (channel(), channel());
    let start = || -> std::io::Result<_> {
        let (mode, (doorbell, bell)) = (tcgetattr(std::io::stdin())?, std::io::pipe()?);
        let helper = Helper(Line { bell, ask, answers });
        let read = move || read(helper, (&prompt, &draft), &history, like_vi);
        Ok((mode, doorbell, std::thread::Builder::new().spawn(read)?))
    };
    let (mode, doorbell, reader) = start().map_err(|error| vm.system_error(error, "", ""))?;

    scheduler::block_terminal_signals(true);
    let served = serve(vm, doorbell, (questions, answer), complete);
    if served.is_err() {
        dismiss(&reader);
        let _ = tcsetattr(std::io::stdin(), OptionalActions::Now, &mode);
    }
    scheduler::block_terminal_signals(false);
    served?;
    Ok(match reader.join() {
        Ok(Ok(line)) => line.into(),
        Ok(Err(ReadlineError::Interrupted)) => sym!("interrupted").into(),
        Ok(Err(ReadlineError::Io(error))) if error.kind() == std::io::ErrorKind::InvalidData => {
            return Err(vm.error(Core::IoError, "the input is not UTF-8"));
        }
        _ => Value::NIL,
    })
}

fn read(
    helper: Helper,
    (prompt, draft): (&str, &str),
    history: &[String],
    like_vi: bool,
) -> rustyline::Result<String> {
    let config = Config::builder()
        .max_history_size(usize::MAX)?
        .completion_type(CompletionType::List)
        .completion_prompt_limit(usize::MAX)
        .bell_style(BellStyle::None)
        .edit_mode(if like_vi {
            EditMode::Vi
        } else {
            EditMode::Emacs
        })
        .build();
    let recalled = MemHistory::with_config(&config);
    let mut editor = rustyline::Editor::with_history(config, recalled)?;
    editor.set_helper(Some(helper));
    for entry in history {
        editor.add_history_entry(entry)?;
    }
    editor.readline_with_initial(prompt, (draft, ""))
}

/// Lets the program run on, and completes words, until the editor has finished.
fn serve(
    vm: &mut Vm,
    mut doorbell: PipeReader,
    (questions, answer): (Receiver<String>, Sender<Completions>),
    complete: Block,
) -> Result<()> {
    loop {
        let mut watched = [libc::pollfd {
            fd: doorbell.as_raw_fd(),
            events: libc::POLLIN,
            revents: 0,
        }];
        scheduler::wait_for_descriptors(vm, &mut watched, None)?;
        let (Ok(()), Ok(text)) = (doorbell.read_exact(&mut [0]), questions.try_recv()) else {
            return Ok(());
        };
        let found = complete.call1(vm, text.into())?;
        let found = found.as_array().map_or_else(Vec::new, |list| list.to_vec());
        let mut completions = Completions::default();
        if let Some((typed, words)) = found.split_first() {
            completions.typed = vm.convert_to_i64(typed)?.max(0) as usize;
            completions.words = texts(vm, &Array::from(words.to_vec()))?;
        }
        let _ = answer.send(completions);
    }
}

/// Ends a read that the program has abandoned, as by a timeout, so that it takes no more keys. The editor gives up
/// on SIGINT, and has its own handler for that while the terminal is raw.
fn dismiss(reader: &JoinHandle<rustyline::Result<String>>) {
    let is_raw = || {
        tcgetattr(std::io::stdin()).is_ok_and(|mode| !mode.local_modes.contains(LocalModes::ICANON))
    };
    for _ in 0..20 {
        std::thread::sleep(Duration::from_millis(25));
        if reader.is_finished() {
            return;
        }
        if is_raw() {
            let _ = os::system::kill(std::process::id() as i32, libc::SIGINT);
        }
    }
}
