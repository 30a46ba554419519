//! The editor's hooks for colour, hints and completion.

use std::borrow::Cow;
use std::io::{PipeWriter, Write};
use std::sync::mpsc::{Receiver, Sender};

use rustyline::Context;
use rustyline::completion::{Completer, Pair, longest_common_prefix};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::SearchDirection;
use rustyline::validate::Validator;
use unicode_width::UnicodeWidthStr;

use super::Shared;
use crate::repl::completion::Completions;
use crate::repl::output::{FAINT, Screen};

/// The way to the interpreter's thread, which waits on the bell.
pub struct Line {
    pub bell: PipeWriter,
    pub ask: Sender<String>,
    pub answers: Receiver<Completions>,
}

impl Line {
    pub fn complete(&self, text: String) -> Option<Completions> {
        self.ask.send(text).ok()?;
        (&self.bell).write_all(&[0]).ok()?;
        self.answers.recv().ok()
    }
}

pub struct Helper {
    pub typing: Shared,
    pub line: Line,
}

impl rustyline::Helper for Helper {}

impl Validator for Helper {}

fn candidate(word: String) -> Pair {
    Pair {
        display: word.clone(),
        replacement: word,
    }
}

pub fn candidates(words: Vec<String>) -> Vec<Pair> {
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

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        text: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let mut typing = self.typing.lock();
        if let Some((start, replacement)) = typing.edit.take() {
            return Ok((start, vec![candidate(replacement)]));
        }
        let found = self
            .line
            .complete([&typing.above, &text[..cursor]].concat())
            .unwrap_or_default();
        Ok((cursor.saturating_sub(found.typed), candidates(found.words)))
    }
}

impl Hinter for Helper {
    type Hint = String;

    /// The rest of the latest one-line entry that starts in the same way. Without colour it would look typed.
    fn hint(&self, text: &str, cursor: usize, context: &Context) -> Option<String> {
        let mut typing = self.typing.lock();
        typing.note_drawing(text);
        if !typing.is_editing()
            || !typing.screen.has_colour
            || !typing.above.is_empty()
            || cursor < text.len()
        {
            return None;
        }
        let mut before = context.history().len();
        loop {
            let found = context
                .history()
                .starts_with(text, before.checked_sub(1)?, SearchDirection::Reverse)
                .ok()??;
            let rest = found.entry.get(text.len()..)?;
            if !found.entry.contains(char::is_control) && rest.len() < typing.screen.columns * 2 {
                return Some(rest.into());
            }
            before = found.idx;
        }
    }
}

impl Highlighter for Helper {
    fn highlight<'a>(&self, text: &'a str, cursor: usize) -> Cow<'a, str> {
        let typing = self.typing.lock();
        let cursor = (typing.is_editing() && !typing.is_last_drawing).then_some(cursor);
        typing
            .screen
            .highlight(&typing.context, &typing.above, text, cursor)
            .into()
    }

    fn highlight_hint<'a>(&self, hint: &'a str) -> Cow<'a, str> {
        self.typing.lock().screen.styled(FAINT, hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        let mut typing = self.typing.lock();
        typing.is_last_drawing = kind == CmdKind::ForcedRefresh;
        typing.screen.has_colour
    }
}
