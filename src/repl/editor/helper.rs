//! The hooks through which rustyline hands over keys, takes a new line to edit, and has the entry drawn.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::{PipeWriter, Write};
use std::sync::mpsc::{Receiver, Sender};

use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::line_buffer::LineBuffer;
use rustyline::validate::Validator;
use rustyline::{
    Changeset, Cmd, ConditionalEventHandler, Context, EditMode, Event, EventContext, InputMode,
    RepeatCount,
};

use super::Shared;
use super::keys::Keymap;
use super::menu::Menu;
use crate::repl::completion::Completions;

/// The way to the interpreter's thread, which waits on the bell.
pub struct Line {
    pub bell: PipeWriter,
    pub ask: Sender<String>,
    pub answers: Receiver<Completions>,
}

/// The bytes that the bell is rung with.
const COMPLETE: u8 = 0;
pub const WATCH_SIZE: u8 = 1;

impl Line {
    pub fn complete(&self, text: String) -> Option<Completions> {
        self.ask.send(text).ok()?;
        (&self.bell).write_all(&[COMPLETE]).ok()?;
        self.answers.recv().ok()
    }
}

pub struct Keys(pub Shared);

impl ConditionalEventHandler for Keys {
    fn handle(
        &self,
        event: &Event,
        count: RepeatCount,
        _: bool,
        editor: &EventContext,
    ) -> Option<Cmd> {
        let keymap = match (editor.mode(), editor.input_mode()) {
            (EditMode::Vi, InputMode::Command) => Keymap::ViCommand,
            (EditMode::Vi, _) => Keymap::ViInsert,
            _ => Keymap::Emacs,
        };
        let count = usize::from(count).max(1);
        self.0.lock().press(*event.get(0)?, count, keymap)
    }
}

pub struct Helper {
    pub typing: Shared,
    pub line: Line,
    pub is_size_watched: Cell<bool>,
}

impl rustyline::Helper for Helper {}

impl Validator for Helper {}

impl Hinter for Helper {
    type Hint = String;
}

impl Completer for Helper {
    type Candidate = String;

    /// Always gives one candidate, so that `update` is called.
    fn complete(&self, _: &str, _: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let typing = &mut *self.typing.lock();
        if std::mem::take(&mut typing.wants_completions) {
            let before = &typing.draft.text()[..typing.draft.cursor()];
            let found = self.line.complete(before.into()).unwrap_or_default();
            typing.menu = Menu::open(&mut typing.draft, found);
        }
        Ok((0, vec![String::new()]))
    }

    fn update(&self, line: &mut LineBuffer, _: usize, _: &str, changes: &mut Changeset) {
        let (before, after) = self.typing.lock().draft.lend();
        line.update(&[&before[..], &after].concat(), before.len(), changes);
    }
}

impl Highlighter for Helper {
    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(
        &'s self,
        prompt: &'p str,
        is_own: bool,
    ) -> Cow<'b, str> {
        self.typing.lock().count = (!is_own).then(|| prompt.into());
        "".into()
    }

    fn highlight<'a>(&self, line: &'a str, cursor: usize) -> Cow<'a, str> {
        let mut typing = self.typing.lock();
        let frame = typing.draw(line, cursor);
        if typing.has_several_rows() && !self.is_size_watched.replace(true) {
            let _ = (&self.line.bell).write_all(&[WATCH_SIZE]);
        }
        frame.into()
    }

    /// Every change and every move is drawn in full.
    fn highlight_char(&self, _: &str, _: usize, _: CmdKind) -> bool {
        true
    }
}
