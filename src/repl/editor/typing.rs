//! The state of one read, and the keys that come in runs: pastes, searches, and text faster than anyone types.
//!
//! rustyline reads ahead into a buffer that it keeps to itself. To learn whether more follows an Enter, the
//! terminal is told not to wait: rustyline then hands over any further keys, and stops as at the end of input.

use std::io::ErrorKind;

use rustix::process::{Signal, getpid, kill_process};
use rustix::termios::{OptionalActions, SpecialCodeIndex, tcgetattr, tcsetattr};
use rustyline::error::ReadlineError;
use rustyline::{Cmd, KeyCode, KeyEvent, Modifiers, Movement};

use super::draft::Draft;
use super::keys::{Action, Keymap, RELOAD, action_of};
use super::menu::Menu;
use super::recall::{Recall, Search};
use super::view::{self, Extras, View};
use super::{HeldKey, Outcome};
use crate::repl::entry::{Context, PARSER_STACK};
use crate::repl::output::{self, Screen};
use crate::runtime::ensure_stack;

/// This many unread bytes are a paste that the terminal has not marked as one.
const FLOOD: u64 = 256;

#[derive(Default)]
pub enum Mode {
    #[default]
    Editing,
    /// The first key of two has come.
    After(Action),
    Searching(Search),
    Pasting(String),
    /// The entry is finished, unless more is waiting.
    Peeking,
    /// Taking all that is waiting, for an [`Outcome::Burst`].
    Draining(String),
    /// rustyline is returning, to start again in vi's insert mode. The action is then due, at this cursor.
    Restarting(Action, usize),
    Suspending,
}

/// What rustyline's hooks share.
#[derive(Default)]
pub struct Typing {
    pub context: Context,
    pub draft: Draft,
    pub recall: Recall,
    pub menu: Option<Menu>,
    pub mode: Mode,
    pub wants_completions: bool,
    /// What Ctrl-K has cut from an entry of several lines, unless rustyline has cut something since.
    pub cut: Option<String>,
    pub last_action: Option<Action>,
    /// The prompt that rustyline shows while a repeat count is typed.
    pub count: Option<String>,
    pub held_key: Option<HeldKey>,
    /// Whether the draft is the code of a transcript of several entries.
    pub is_from_transcript: bool,
    view: View,
    /// Whether keys were waiting when the read began. A Ctrl-D among them has turned into a NUL.
    was_typed_ahead: Option<bool>,
}

fn unread_bytes() -> u64 {
    rustix::io::ioctl_fionread(std::io::stdin()).unwrap_or(0)
}

/// Makes the terminal's reads give up after so many tenths of a second, until rustyline restores its mode.
fn limit_wait(tenths: u8) {
    if let Ok(mut mode) = tcgetattr(std::io::stdin()) {
        mode.special_codes[SpecialCodeIndex::VMIN] = 0;
        mode.special_codes[SpecialCodeIndex::VTIME] = tenths;
        let _ = tcsetattr(std::io::stdin(), OptionalActions::Now, &mode);
    }
}

/// The character that a key stands for in a text.
fn character_of(key: KeyEvent) -> Option<char> {
    match key {
        KeyEvent(KeyCode::Char(character), Modifiers::NONE) => Some(character),
        KeyEvent(KeyCode::Enter, Modifiers::NONE) => Some('\r'),
        KeyEvent(KeyCode::Char('J'), Modifiers::CTRL) => Some('\n'),
        KeyEvent(KeyCode::Tab, Modifiers::NONE) => Some('\t'),
        _ => None,
    }
}

/// The same, with control characters.
fn literal_of(key: KeyEvent) -> Option<char> {
    match key {
        KeyEvent(KeyCode::Char(letter), Modifiers::CTRL) => Some(char::from(letter as u8 & 0x1f)),
        KeyEvent(KeyCode::Esc, _) => Some('\x1b'),
        _ => character_of(key),
    }
}

fn with_newlines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl Typing {
    /// Starts on a new entry.
    pub fn begin(&mut self, prompt: &str, context: Context, text: String) {
        self.recall.end_walk();
        *self = Self {
            context,
            draft: Draft::new(text),
            view: View::new(prompt),
            recall: std::mem::take(&mut self.recall),
            cut: self.cut.take(),
            ..Self::default()
        };
        ensure_stack(PARSER_STACK, || self.drop_transcript());
    }

    pub fn prompt(&self) -> String {
        self.view.prompt().into()
    }

    /// Without colour a hint would look typed.
    pub fn hint(&self, screen: Screen) -> &str {
        let is_wanted = matches!(self.mode, Mode::Editing) && self.menu.is_none();
        if is_wanted && screen.has_colour && self.draft.is_at_end() {
            self.recall.hint(self.draft.text(), screen.columns * 2)
        } else {
            ""
        }
    }

    /// What rustyline is to write in place of its line.
    pub fn draw(&mut self, line: &str, cursor: usize) -> String {
        // The first drawing comes just after the terminal has left its line mode.
        self.was_typed_ahead
            .get_or_insert_with(|| unread_bytes() > 0);
        match self.mode {
            Mode::Peeking => limit_wait(0),
            // A long paste comes in pieces, with pauses between them.
            Mode::Draining(_) => limit_wait(1),
            _ => {}
        }
        self.draft.follow(line, cursor);
        self.frame(Screen::current())
    }

    /// Whether a change of the window's size calls for `redraw`.
    pub fn has_several_rows(&self) -> bool {
        self.view.has_several_rows()
    }

    /// Draws the entry again if the window has another size. rustyline does so only if its own line wraps.
    pub fn redraw(&mut self) {
        let screen = Screen::current();
        if self.view.is_outdated(screen) && matches!(self.mode, Mode::Editing | Mode::Searching(_))
        {
            // rustyline misses a signal that comes between two reads, and would place the cursor by the old width.
            let _ = kill_process(getpid(), Signal::WINCH);
            let above = self.view.start_at_cursor();
            let frame = self.frame(screen);
            output::write(&(frame + &self.view.return_to_cursor(above)));
        }
    }

    fn frame(&mut self, screen: Screen) -> String {
        let hint = self.hint(screen).to_owned();
        let extras = Extras {
            hint: &hint,
            footer: match (&self.mode, &self.menu) {
                (Mode::Searching(search), _) => vec![search.status()],
                (_, Some(menu)) => menu.rows(screen),
                _ => Vec::new(),
            },
            count: self.count.as_deref(),
        };
        self.view.frame(screen, &self.context, &self.draft, extras)
    }

    /// Tells whether rustyline has returned only to be started again, and prepares for that.
    pub fn restarts(&mut self) -> bool {
        let Mode::Restarting(action, cursor) = self.mode else {
            return false;
        };
        output::write(&self.view.erase(false));
        self.mode = Mode::Editing;
        self.draft.move_to(cursor);
        self.perform(action, 1, Keymap::ViInsert);
        true
    }

    /// Leaves the whole entry on the screen, and tells what the read came to. None after Ctrl-Z.
    pub fn finish(&mut self, result: rustyline::Result<String>) -> Option<Outcome> {
        let is_interrupted = matches!(result, Err(ReadlineError::Interrupted));
        let mut shown = self.view.erase(is_interrupted);
        if let Mode::Pasting(pasted) = &self.mode {
            self.draft.insert(&with_newlines(pasted));
        }
        let text = self.draft.text().to_owned();
        if !matches!(self.mode, Mode::Draining(_)) {
            shown += &view::finished(self.view.prompt(), &self.context, &text);
        }
        output::write(&shown);
        Some(match (std::mem::take(&mut self.mode), result) {
            (Mode::Suspending, _) => return None,
            (Mode::Draining(text), _) => Outcome::Burst(with_newlines(&text)),
            (Mode::Peeking, _) | (_, Ok(_)) => Outcome::Entry(text),
            (_, Err(ReadlineError::Interrupted)) => Outcome::Cancelled,
            (_, Err(ReadlineError::Io(error))) if error.kind() == ErrorKind::InvalidData => {
                Outcome::Garbled(text)
            }
            (_, Err(_)) => Outcome::End,
        })
    }

    /// Gives the command for rustyline to carry out, or None to leave the key to it.
    pub fn press(&mut self, key: KeyEvent, count: usize, keymap: Keymap) -> Option<Cmd> {
        let character = character_of(key);
        let is_paste_mark = matches!(
            key.0,
            KeyCode::BracketedPasteStart | KeyCode::BracketedPasteEnd
        );
        match &mut self.mode {
            Mode::Pasting(pasted) if is_paste_mark => {
                let pasted = with_newlines(pasted);
                self.mode = Mode::Editing;
                self.draft.insert(&pasted);
                self.drop_transcript();
                Some(RELOAD)
            }
            Mode::Pasting(pasted) => {
                pasted.extend(literal_of(key));
                Some(Cmd::Noop)
            }
            // The LF of a CRLF pairs up with this.
            Mode::Peeking if character.is_some() || is_paste_mark => {
                self.drain(['\r'].into_iter().chain(character));
                Some(Cmd::Repaint)
            }
            Mode::Draining(text) if character.is_some() || is_paste_mark => {
                text.extend(character);
                Some(Cmd::Noop)
            }
            Mode::Draining(text) if key.0 == KeyCode::Backspace => {
                if !text.ends_with(['\r', '\n']) {
                    text.pop();
                }
                Some(Cmd::Noop)
            }
            Mode::Peeking | Mode::Draining(_) => {
                self.held_key = match key {
                    KeyEvent(KeyCode::Char('C'), Modifiers::CTRL) => Some(HeldKey::Cancel),
                    KeyEvent(KeyCode::Char('D' | '@'), Modifiers::CTRL) => Some(HeldKey::End),
                    KeyEvent(KeyCode::Up, _) | KeyEvent(KeyCode::Char('P'), Modifiers::CTRL) => {
                        Some(HeldKey::Previous)
                    }
                    _ => None,
                };
                Some(Cmd::AcceptLine)
            }
            &mut Mode::After(first) => {
                self.mode = Mode::Editing;
                self.second_key(first, key, keymap)
            }
            Mode::Searching(_) => self.search(key, keymap),
            _ if key == KeyEvent::ctrl('@') && self.was_typed_ahead == Some(true) => {
                self.perform(Action::End, 1, keymap)
            }
            _ if character.is_some()
                && keymap != Keymap::ViCommand
                && self.draft.is_at_end()
                && unread_bytes() >= FLOOD =>
            {
                self.drain(character);
                Some(Cmd::Repaint)
            }
            _ => self.perform(action_of(key, keymap), count, keymap),
        }
    }

    fn second_key(&mut self, first: Action, key: KeyEvent, keymap: Keymap) -> Option<Cmd> {
        match (first, key) {
            (Action::Quote, _) => self.draft.insert(&String::from_iter(literal_of(key))),
            (Action::Extend, KeyEvent(KeyCode::Char('U'), Modifiers::CTRL)) => self.draft.undo(),
            (Action::Extend, KeyEvent(KeyCode::Backspace, _)) => {
                return Some(Cmd::Kill(Movement::BeginningOfLine));
            }
            (Action::Delete, KeyEvent(KeyCode::Char('d'), Modifiers::NONE)) => {
                let is_last = self.draft.is_at_end();
                let join = if is_last {
                    Action::EraseBack
                } else {
                    Action::EraseOn
                };
                return self.perform(join, 1, keymap);
            }
            _ => {}
        }
        Some(RELOAD)
    }

    fn search(&mut self, key: KeyEvent, keymap: Keymap) -> Option<Cmd> {
        let Mode::Searching(mut search) = std::mem::take(&mut self.mode) else {
            return None;
        };
        let towards = match action_of(key, keymap) {
            Action::Search(towards) => Some(towards),
            Action::Type(character) => {
                search.wanted.push(character);
                None
            }
            Action::EraseBack => {
                search.wanted.pop();
                None
            }
            Action::Abort => {
                self.recall.go_back(&mut self.draft);
                return Some(RELOAD);
            }
            Action::Enter => return self.perform(Action::Run, 1, keymap),
            Action::Complete(_) => return Some(RELOAD),
            action => return self.perform(action, 1, keymap),
        };
        self.recall.search(&mut self.draft, &mut search, towards);
        self.mode = Mode::Searching(search);
        Some(RELOAD)
    }

    pub fn drain(&mut self, more: impl IntoIterator<Item = char>) {
        self.mode = Mode::Draining(self.draft.text().chars().chain(more).collect());
    }
}
