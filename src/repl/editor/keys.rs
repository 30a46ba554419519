//! What keys do: Enter, indentation, pastes, and text that arrives faster than anyone types.
//!
//! The editor reads ahead into a buffer that it keeps to itself. To learn whether more follows an Enter, the
//! terminal is told not to wait: the editor then hands over any further keys, and stops as at the end of input.

use rustix::termios::{OptionalActions, SpecialCodeIndex, tcgetattr, tcsetattr};
use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, Movement,
    RepeatCount,
};

use super::{Editor, HeldKey, Outcome, Shared};
use crate::repl::entry::{Context, is_closer};
use crate::repl::output::{self, Screen};

/// This many unread bytes are a paste that the terminal has not marked as one.
const FLOOD: u64 = 256;

#[derive(Default)]
enum Mode {
    #[default]
    Editing,
    /// Ctrl-R.
    Searching,
    Pasting(String),
    /// The entry is finished, unless more is waiting.
    Peeking(String),
    /// Taking all that is waiting, for an [`Outcome::Burst`].
    Draining {
        settled: String,
        text: String,
    },
}

/// The state of one read, which the editor's hooks share.
#[derive(Default)]
pub struct Typing {
    pub screen: Screen,
    pub context: Context,
    pub above: String,
    /// The editor's text when it was last drawn.
    pub text: String,
    /// Text to put in place of all from an offset to the cursor. Only a completion can make such an edit.
    pub edit: Option<(usize, String)>,
    pub held_key: Option<HeldKey>,
    pub is_last_drawing: bool,
    /// Whether keys were waiting when the read began. A Ctrl-D among them has turned into a NUL.
    was_typed_ahead: Option<bool>,
    mode: Mode,
}

pub struct Keys(pub Shared);

impl ConditionalEventHandler for Keys {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, editor: &EventContext) -> Option<Cmd> {
        let key = *event.get(0)?;
        if key == KeyEvent::ctrl('C') && editor.has_hint() && editor.pos() == editor.line().len() {
            // The editor would leave the hint on the screen, as though it had been typed.
            output::write("\x1b[J");
        }
        self.0.lock().press(key, editor.line(), editor.pos())
    }
}

fn unread_bytes() -> u64 {
    rustix::io::ioctl_fionread(std::io::stdin()).unwrap_or(0)
}

/// Makes the terminal's reads give up after so many tenths of a second, until the editor restores its mode.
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

fn with_newlines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl Typing {
    pub fn new(screen: Screen, context: Context, above: String) -> Self {
        Self {
            screen,
            context,
            above,
            ..Self::default()
        }
    }

    pub fn is_editing(&self) -> bool {
        matches!(self.mode, Mode::Editing)
    }

    /// The first drawing comes just after the terminal has left its line mode.
    pub fn note_drawing(&mut self, text: &str) {
        self.was_typed_ahead
            .get_or_insert_with(|| unread_bytes() > 0);
        text.clone_into(&mut self.text);
    }

    /// What the read came to, if the editor itself does not know.
    pub fn take_outcome(&mut self) -> Option<Outcome> {
        match std::mem::take(&mut self.mode) {
            Mode::Peeking(entry) => Some(Outcome::Entry(entry)),
            Mode::Draining { settled, text } => Some(Outcome::Burst {
                settled,
                text: with_newlines(&text),
            }),
            Mode::Pasting(pasted) => {
                self.text += &with_newlines(&pasted);
                None
            }
            Mode::Editing | Mode::Searching => None,
        }
    }

    fn press(&mut self, key: KeyEvent, text: &str, cursor: usize) -> Option<Cmd> {
        let character = character_of(key);
        let is_paste_mark = matches!(
            key.0,
            KeyCode::BracketedPasteStart | KeyCode::BracketedPasteEnd
        );
        self.edit = None;
        match &mut self.mode {
            Mode::Pasting(pasted) if is_paste_mark => {
                let pasted = with_newlines(pasted);
                self.mode = Mode::Editing;
                Some(self.replace(text, cursor, cursor, pasted))
            }
            Mode::Pasting(pasted) => {
                pasted.extend(character.or(match key {
                    KeyEvent(KeyCode::Char(letter), Modifiers::CTRL) => {
                        Some(char::from(letter as u8 & 0x1f))
                    }
                    _ => None,
                }));
                Some(Cmd::Noop)
            }
            Mode::Peeking(entry) if character.is_some() || is_paste_mark => {
                // The LF of a CRLF pairs up with this.
                let text = entry.chars().chain(['\r']).chain(character).collect();
                Some(self.drain(String::new(), text))
            }
            Mode::Draining { text, .. } if character.is_some() || is_paste_mark => {
                text.extend(character);
                Some(Cmd::Noop)
            }
            Mode::Draining { text, .. } if key.0 == KeyCode::Backspace => {
                if !text.ends_with(['\r', '\n']) {
                    text.pop();
                }
                Some(Cmd::Noop)
            }
            Mode::Peeking(_) | Mode::Draining { .. } => {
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
            Mode::Searching => {
                let searches_on = matches!(
                    key,
                    KeyEvent(KeyCode::Char('R' | 'S'), Modifiers::CTRL)
                        | KeyEvent(KeyCode::Backspace, _)
                );
                if !searches_on && character.is_none_or(char::is_control) {
                    self.mode = Mode::Editing;
                }
                None
            }
            Mode::Editing => self.edit(key, text, cursor),
        }
    }

    fn edit(&mut self, key: KeyEvent, text: &str, cursor: usize) -> Option<Cmd> {
        let line_start = text[..cursor].rfind('\n').map_or(0, |at| at + 1);
        let line = &text[line_start..cursor];
        match (character_of(key), key) {
            (Some(character), _) if cursor == text.len() && unread_bytes() >= FLOOD => {
                Some(self.drain(String::new(), format!("{text}{character}")))
            }
            (Some('\r' | '\n'), _) => Some(self.enter(text, line_start, cursor)),
            (Some('\t'), _) if self.is_in_literal(&text[..line_start]) => {
                Some(Cmd::Insert(1, "\t".into()))
            }
            (Some('\t'), _) if line.trim().is_empty() => Some(Cmd::Insert(1, "  ".into())),
            (Some(character), _) if character != '\t' => {
                let longer = format!("{line}{character}");
                let moves = is_closer(line) != is_closer(&longer) || longer.trim_start() == ".";
                moves.then(|| {
                    self.replace(
                        text,
                        line_start,
                        cursor,
                        self.indented(&text[..line_start], &longer),
                    )
                })
            }
            (_, KeyEvent(KeyCode::Enter, Modifiers::ALT)) => {
                Some(self.break_line(text, line_start, cursor))
            }
            (_, KeyEvent(KeyCode::Char('@'), Modifiers::CTRL))
                if self.was_typed_ahead == Some(true) =>
            {
                Some(Cmd::EndOfFile)
            }
            (_, KeyEvent(KeyCode::Char('R'), Modifiers::CTRL)) => {
                self.mode = Mode::Searching;
                None
            }
            (_, KeyEvent(KeyCode::BracketedPasteStart, _)) => {
                self.mode = Mode::Pasting(String::new());
                Some(Cmd::Noop)
            }
            _ => None,
        }
    }

    fn enter(&mut self, text: &str, line_start: usize, cursor: usize) -> Cmd {
        let is_on_last_line = !text[cursor..].trim_end().contains('\n');
        if !is_on_last_line
            || !self
                .context
                .is_complete([&self.above, text].concat().as_bytes())
        {
            return self.break_line(text, line_start, cursor);
        }
        if cursor < text.len() {
            return Cmd::AcceptLine;
        }
        let line = self.indented(&text[..line_start], &text[line_start..]);
        self.mode = Mode::Peeking([&text[..line_start], &line].concat());
        limit_wait(0);
        self.edit = Some((line_start, line));
        Cmd::Complete
    }

    fn break_line(&mut self, text: &str, line_start: usize, cursor: usize) -> Cmd {
        let line = self.indented(&text[..line_start], &text[line_start..cursor]) + "\n";
        let rest = text[cursor..].lines().next().unwrap_or_default();
        let margin = self
            .context
            .indentation(&[&self.above, &text[..line_start], &line].concat(), rest);
        self.replace(text, line_start, cursor, line + &margin.unwrap_or_default())
    }

    fn is_in_literal(&self, lines: &str) -> bool {
        self.context
            .outline([&self.above, lines].concat().as_bytes())
            .in_literal
    }

    fn indented(&self, lines: &str, line: &str) -> String {
        match self
            .context
            .indentation(&[&self.above, lines].concat(), line)
        {
            Some(margin) => margin + line.trim_start_matches([' ', '\t']),
            None => line.into(),
        }
    }

    /// Puts `new` in place of the text from `start` to the cursor. What outgrows the screen leaves the editor.
    fn replace(&mut self, text: &str, start: usize, cursor: usize, new: String) -> Cmd {
        let mut whole = [&text[..start], &new, &text[cursor..]].concat();
        if Editor::has_room(self.screen, &whole)
            || cursor < text.len() && Editor::has_room(self.screen, &new)
        {
            self.edit = Some((start, new));
            return Cmd::Complete;
        }
        let last_line = whole.split_off(whole.rfind('\n').map_or(0, |at| at + 1));
        self.drain(whole, last_line)
    }

    fn drain(&mut self, settled: String, text: String) -> Cmd {
        self.mode = Mode::Draining { settled, text };
        // A long paste comes in pieces, with pauses between them.
        limit_wait(1);
        Cmd::Kill(Movement::WholeBuffer)
    }
}
