//! Reading entries: with the line editor on a terminal, and as plain lines anywhere else.
//!
//! Text that has arrived but is not yet part of an entry waits in the buffer of `STDIN`, so that the prompt and
//! the program's own `gets` take their lines from one queue.

use std::io::Write;
use std::time::Duration;

use super::editor::{self, Editor, HeldKey, Outcome, Request};
use super::entry::{Context, PARSER_STACK};
use super::history::History;
use super::output::{self, Screen};
use super::place::Place;
use super::streams::{self, Feed};
use super::transcript;
use crate::os::{self, Io};
use crate::runtime::{Core, Result, Vm, ensure_stack};

pub enum Input {
    Entry(Vec<u8>),
    Cancelled,
    End,
}

pub struct Console {
    stdin: Io,
    is_terminal: bool,
    editor: Option<Editor>,
    held_key: Option<HeldKey>,
    pub history: History,
    keeps_history: bool,
}

impl Console {
    pub fn new(vm: &mut Vm) -> Self {
        Self {
            stdin: streams::input(vm),
            is_terminal: false,
            editor: None,
            held_key: None,
            history: History::default(),
            keeps_history: false,
        }
    }

    /// Reads the user's history, and adds to it from now on.
    pub fn keep_history(&mut self) {
        if !std::mem::replace(&mut self.keeps_history, true) {
            (self.history, self.editor) = (History::open(), None);
        }
    }

    /// Entries can come from a pipe at one stop, and from the terminal at the next.
    fn follow_streams(&mut self, vm: &mut Vm) {
        self.stdin = streams::input(vm);
        self.is_terminal = streams::feed(vm) == Feed::Keyboard;
        self.editor = (self.is_terminal && Screen::current().is_capable)
            .then(|| self.editor.take().or_else(Editor::new))
            .flatten();
    }

    pub fn read(
        &mut self,
        vm: &mut Vm,
        prompt: &str,
        place: &Place,
        context: &Context,
    ) -> Result<Input> {
        os::flush_all(vm);
        self.follow_streams(vm);
        let input = match self.editor.take() {
            Some(editor) => self.read_edited(vm, editor, prompt, (place, context)),
            None => self.read_plain(vm, prompt, context),
        };
        let input = vm.rescue(input, Core::Interrupt)?.unwrap_or_else(|_| {
            self.drop_waiting_text();
            self.show("\n");
            Input::Cancelled
        });
        if let Input::Entry(entry) = &input
            && let Ok(entry) = str::from_utf8(entry)
            && !entry.trim().is_empty()
        {
            self.history.add(entry.trim_end());
        }
        Ok(input)
    }

    /// Whether keys that were typed or pasted wait for their turn.
    pub fn has_waiting_keys(&self) -> bool {
        self.stdin.buffered() > 0 || self.held_key.is_some()
    }

    pub fn drop_waiting_text(&self) {
        self.stdin.input.borrow_mut().take_all();
    }

    fn waiting_entry(&self, context: &Context) -> Option<usize> {
        let input = self.stdin.input.borrow();
        ensure_stack(PARSER_STACK, || context.entry_length(input.unread()))
    }

    fn take(&self, length: usize) -> Vec<u8> {
        self.stdin.input.borrow_mut().take(length).to_vec()
    }

    fn take_entry(&self, context: &Context, length: usize) -> Vec<u8> {
        let is_transcript = transcript::is_transcript(self.stdin.input.borrow().unread());
        let entry = self.take(length);
        match str::from_utf8(&entry) {
            Ok(text) if is_transcript => {
                (ensure_stack(PARSER_STACK, || transcript::code(context, text)) + "\n").into()
            }
            _ => entry,
        }
    }

    /// Shows something to a person at a terminal, even if the program's output goes elsewhere.
    fn show(&self, text: &str) {
        if self.is_terminal && Screen::current().is_terminal {
            output::write(text);
        } else if self.is_terminal {
            let _ = std::io::stderr().write_all(text.as_bytes());
        }
    }

    fn read_plain(&mut self, vm: &mut Vm, prompt: &str, context: &Context) -> Result<Input> {
        self.show(prompt);
        loop {
            let length = self.waiting_entry(context);
            // The next line, if it is on its way, may go on with a leading dot.
            let is_settled = |length| self.stdin.input.borrow().unread()[length..].contains(&b'\n');
            if let Some(length) = length
                && (self.is_terminal
                    || is_settled(length)
                    || self.stdin.wait(vm, libc::POLLIN, Some(Duration::ZERO))? == 0)
            {
                return Ok(Input::Entry(self.take_entry(context, length)));
            }
            if self.stdin.buffered() > 0 {
                self.show(".. ");
            }
            let filled = self.stdin.fill(vm);
            let filled = vm
                .rescue(filled, Core::SystemCallError)
                .map(|filled| filled.unwrap_or(false));
            if !vm.rescue(filled, Core::IoError)?.unwrap_or(false) {
                self.show("\n");
                // An unfinished entry is run too, so that its syntax error is told.
                let rest = self.take_entry(context, length.unwrap_or(usize::MAX));
                return Ok(if rest.is_empty() {
                    Input::End
                } else {
                    Input::Entry(rest)
                });
            }
        }
    }

    fn read_edited(
        &mut self,
        vm: &mut Vm,
        mut editor: Editor,
        prompt: &str,
        (place, context): (&Place, &Context),
    ) -> Result<Input> {
        output::start_row(vm);
        let input = loop {
            if let Some(length) = self.waiting_entry(context) {
                let entry = self.take_entry(context, length);
                let text = String::from_utf8_lossy(&entry);
                output::write(&editor::finished(prompt, context, &text));
                break Input::Entry(entry);
            }
            let mut draft = String::from_utf8_lossy(&self.take(usize::MAX)).into_owned();
            match self.held_key.take() {
                Some(HeldKey::Cancel) => break Input::Cancelled,
                Some(HeldKey::End) if draft.is_empty() => break Input::End,
                Some(HeldKey::Previous) if draft.is_empty() => {
                    draft.extend(self.history.entries.last().cloned())
                }
                _ => {}
            }
            let request = Request {
                prompt,
                draft,
                place,
                context,
                history: &self.history.entries,
            };
            let Some((returned, outcome, held_key)) = editor.read(vm, request)? else {
                self.editor = Editor::new();
                return self.read_plain(vm, prompt, context);
            };
            (editor, self.held_key) = (returned, held_key);
            match outcome {
                Outcome::Entry(text) => break Input::Entry(text.into()),
                Outcome::Burst(text) => self.stdin.input.borrow_mut().push_front(text.as_bytes()),
                Outcome::Garbled(text) => {
                    output::complain(vm, "Input that is not UTF-8 was skipped.");
                    self.stdin.input.borrow_mut().push_front(text.as_bytes());
                }
                Outcome::End => break Input::End,
                Outcome::Cancelled => break Input::Cancelled,
            }
        };
        self.editor = Some(editor);
        Ok(input)
    }
}
