//! What a single key does. rustyline's own bindings edit the cursor's line; whatever reaches beyond it is done here.

use rustyline::{Cmd, KeyCode, KeyEvent, Modifiers};

use super::recall::{Search, Towards};
use super::typing::{Mode, Typing};
use crate::repl::entry::is_closer;
use crate::repl::output::Screen;
use crate::repl::transcript;

/// Lends rustyline the cursor's line anew. A completion is the only command that lets us set its buffer.
pub const RELOAD: Cmd = Cmd::Complete;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keymap {
    Emacs,
    ViInsert,
    ViCommand,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Type(char),
    Enter,
    /// Enter, as though on the last line.
    Run,
    BreakLine,
    OpenAbove,
    OpenBelow,
    /// Whether it cycles forwards.
    Complete(bool),
    Abort,
    Up,
    Down,
    PageUp,
    PageDown,
    Back,
    On,
    /// Right, which also takes the hint.
    Right,
    EraseBack,
    EraseOn,
    CutBack,
    CutOn,
    CutRest,
    Yank,
    Join,
    Undo,
    Recall(Towards),
    Oldest,
    Newest,
    Search(Towards),
    Paste,
    /// Ctrl-V, Ctrl-X and vi's `d`, which wait for a second key.
    Quote,
    Extend,
    Delete,
    /// Ctrl-D.
    End,
    Suspend,
    /// Left to rustyline.
    Other,
}

pub fn action_of(KeyEvent(code, modifiers): KeyEvent, keymap: Keymap) -> Action {
    use KeyCode::Char;
    const NONE: Modifiers = Modifiers::NONE;
    const CTRL: Modifiers = Modifiers::CTRL;
    const ALT: Modifiers = Modifiers::ALT;
    match (keymap, modifiers, code) {
        (Keymap::ViCommand, NONE, Char(letter)) => match letter {
            'k' | '-' => Action::Up,
            'j' | '+' => Action::Down,
            'b' | 'B' => Action::Back,
            'w' | 'W' => Action::On,
            'O' => Action::OpenAbove,
            'o' => Action::OpenBelow,
            'J' => Action::Join,
            'd' => Action::Delete,
            'u' => Action::Undo,
            '/' | '?' => Action::Search(Towards::Older),
            _ => Action::Other,
        },
        (Keymap::ViCommand, NONE, KeyCode::Enter) | (Keymap::ViCommand, CTRL, Char('J')) => {
            Action::Run
        }
        (Keymap::ViCommand, NONE, KeyCode::Backspace) => Action::Back,
        (Keymap::Emacs, CTRL, Char('B')) | (Keymap::Emacs, ALT, Char('b' | 'B')) => Action::Back,
        (Keymap::Emacs, CTRL, Char('F')) | (Keymap::Emacs, ALT, Char('f' | 'F')) => Action::On,
        (Keymap::Emacs, CTRL, Char('K')) => Action::CutRest,
        (Keymap::Emacs, CTRL, Char('X')) => Action::Extend,
        (Keymap::Emacs, ALT, Char('d' | 'D')) => Action::CutOn,
        (Keymap::Emacs, ALT, Char('<')) => Action::Oldest,
        (Keymap::Emacs, ALT, Char('>')) => Action::Newest,
        (_, NONE, Char(character)) => Action::Type(character),
        (_, NONE, KeyCode::Enter) | (_, CTRL, Char('J')) => Action::Enter,
        (_, ALT, KeyCode::Enter) => Action::BreakLine,
        (_, NONE, KeyCode::Tab) => Action::Complete(true),
        (_, NONE, KeyCode::BackTab) => Action::Complete(false),
        (_, NONE, KeyCode::Up) => Action::Up,
        (_, NONE, KeyCode::Down) => Action::Down,
        (_, NONE, KeyCode::PageUp) => Action::PageUp,
        (_, NONE, KeyCode::PageDown) => Action::PageDown,
        (_, NONE, KeyCode::Right) => Action::Right,
        (_, _, KeyCode::Right) => Action::On,
        (_, _, KeyCode::Left) => Action::Back,
        (_, NONE, KeyCode::Backspace) => Action::EraseBack,
        (_, NONE, KeyCode::Delete) => Action::EraseOn,
        (_, ALT, KeyCode::Backspace) | (_, CTRL, Char('U' | 'W')) => Action::CutBack,
        (_, _, KeyCode::BracketedPasteStart) => Action::Paste,
        (_, CTRL, Char(letter)) => match letter {
            'D' => Action::End,
            'G' => Action::Abort,
            'N' => Action::Recall(Towards::Newer),
            'P' => Action::Recall(Towards::Older),
            'Q' | 'V' => Action::Quote,
            'R' => Action::Search(Towards::Older),
            'S' => Action::Search(Towards::Newer),
            'Y' => Action::Yank,
            'Z' => Action::Suspend,
            '_' => Action::Undo,
            _ => Action::Other,
        },
        _ => Action::Other,
    }
}

impl Action {
    /// Whether text follows it. In vi's command mode, rustyline would take a digit of that text for a count.
    fn leads_to_text(self) -> bool {
        matches!(
            self,
            Self::Run | Self::OpenAbove | Self::OpenBelow | Self::Search(_) | Self::Paste
        )
    }
}

impl Typing {
    /// Gives the command for rustyline to carry out, or None to leave the key to it.
    pub fn perform(&mut self, action: Action, count: usize, keymap: Keymap) -> Option<Cmd> {
        let (last_action, menu) = (self.last_action.replace(action), self.menu.take());
        let (cursor, lent, line) = (self.draft.cursor(), self.draft.lent(), self.draft.line());
        let text = self.draft.text();
        // The characters on either side, if they are beyond rustyline's reach.
        let before = (cursor == lent.start && cursor > 0)
            .then(|| text.floor_char_boundary(cursor - 1)..cursor);
        let after = (cursor == lent.end && cursor < text.len())
            .then(|| cursor..text.ceil_char_boundary(cursor + 1));
        match action {
            _ if keymap == Keymap::ViCommand && action.leads_to_text() => {
                self.mode = Mode::Restarting(action, cursor);
                return Some(Cmd::AcceptLine);
            }
            Action::Type(character) if count == 1 => self.type_and_indent(character)?,
            Action::Enter => self.enter(),
            Action::Run => {
                self.draft.move_to(usize::MAX);
                self.enter();
            }
            Action::BreakLine => self.break_line(),
            Action::OpenAbove if line.start == 0 => {
                self.draft.replace(0..0, "\n");
                self.draft.move_to(0);
            }
            Action::OpenAbove | Action::OpenBelow => {
                let is_above = action == Action::OpenAbove;
                self.draft
                    .move_to(if is_above { line.start - 1 } else { line.end });
                self.break_line();
            }
            Action::Complete(is_forward) => match menu {
                Some(mut menu) => {
                    menu.step(&mut self.draft, is_forward);
                    self.menu = Some(menu);
                }
                None if is_forward => self.tab(),
                None => {}
            },
            Action::Abort => menu?.choose(&mut self.draft, None),
            Action::Up => self.move_or_recall(-(count as isize), Towards::Older),
            Action::Down => self.move_or_recall(count as isize, Towards::Newer),
            Action::PageUp | Action::PageDown => {
                let page = Screen::current().rows as isize - 1;
                let is_up = action == Action::PageUp;
                self.draft.move_by_lines(if is_up { -page } else { page });
            }
            Action::Right if self.draft.is_at_end() && menu.is_none() => {
                let hint = self.hint(Screen::current()).to_owned();
                self.draft.insert(&hint);
            }
            Action::Back => self.draft.move_to(before?.start),
            Action::On | Action::Right => self.draft.move_to(after?.end),
            Action::EraseBack => self.draft.replace(before?, ""),
            Action::End if text.is_empty() => return Some(Cmd::EndOfFile),
            Action::End if keymap != Keymap::Emacs => return self.perform(Action::Run, 1, keymap),
            Action::End if lent.is_empty() && after.is_none() => {}
            Action::EraseOn | Action::End => self.draft.replace(after?, ""),
            Action::CutRest if text.contains('\n') => {
                let range = after.unwrap_or(cursor..line.end);
                let earlier = self.cut.take().filter(|_| last_action == Some(action));
                self.cut = Some(earlier.unwrap_or_default() + &text[range.clone()]);
                self.draft.replace(range, "");
            }
            Action::CutBack | Action::CutOn | Action::CutRest => {
                self.cut = None;
                let range = if action == Action::CutBack {
                    before
                } else {
                    after
                };
                self.draft.replace(range?, "");
            }
            Action::Yank => self.draft.insert(self.cut.as_ref()?),
            Action::Join => {
                let next = text.get(line.end + 1..)?.trim_start_matches([' ', '\t']);
                self.draft.replace(line.end..text.len() - next.len(), " ");
                self.draft.move_to(line.end);
            }
            Action::Undo => (0..count).for_each(|_| self.draft.undo()),
            Action::Recall(towards) => self.recall.step(&mut self.draft, towards, false),
            Action::Oldest => self.recall.go_to_oldest(&mut self.draft),
            Action::Newest => self.recall.go_back(&mut self.draft),
            Action::Search(_) => self.mode = Mode::Searching(Search::default()),
            Action::Paste => self.mode = Mode::Pasting(String::new()),
            Action::Quote | Action::Extend => self.mode = Mode::After(action),
            Action::Delete if line.is_empty() => self.mode = Mode::After(action),
            Action::Suspend => {
                self.mode = Mode::Suspending;
                return Some(Cmd::Interrupt);
            }
            Action::Type(_) | Action::Delete | Action::Other => return None,
        }
        Some(RELOAD)
    }

    fn move_or_recall(&mut self, lines: isize, towards: Towards) {
        if !self.draft.move_by_lines(lines) {
            self.recall.step(&mut self.draft, towards, true);
        }
    }

    /// The lines above the cursor's, and its own as far as the cursor.
    fn up_to_cursor(&self) -> (&str, &str) {
        self.draft.text()[..self.draft.cursor()].split_at(self.draft.line().start)
    }

    fn tab(&mut self) {
        let (above, line) = self.up_to_cursor();
        if self.context.outline(above.as_bytes()).in_literal {
            self.draft.insert("\t");
        } else if line.trim().is_empty() {
            self.draft.insert("  ");
        } else {
            self.wants_completions = true;
        }
    }

    /// Types a character that changes its line's depth, as the last of `end` does. None for any other.
    fn type_and_indent(&mut self, character: char) -> Option<()> {
        let (_, line) = self.up_to_cursor();
        let longer = format!("{line}{character}");
        let moves = is_closer(line) != is_closer(&longer) || longer.trim_start() == ".";
        moves.then(|| self.indent_and_add(&character.to_string(), ""))
    }

    /// Adds `more` to the line at the cursor, indents the line, and adds `ending`.
    fn indent_and_add(&mut self, more: &str, ending: &str) {
        let (above, line) = self.up_to_cursor();
        let line = [line, more].concat();
        let line = match self.context.indentation(above, &line) {
            Some(margin) => margin + line.trim_start_matches([' ', '\t']),
            None => line,
        };
        self.draft
            .replace(above.len()..self.draft.cursor(), &(line + ending));
    }

    fn enter(&mut self) {
        let (text, cursor) = (self.draft.text(), self.draft.cursor());
        if transcript::is_transcript(text.as_bytes()) {
            // The rest of it is probably on its way.
            return self.drain(['\r']);
        }
        let is_on_last_line = !text[cursor..].trim_end().contains('\n');
        if is_on_last_line && self.is_from_transcript && text.contains('\n') {
            // Its entries run one by one, as they did where it was copied from.
            return self.drain(['\r']);
        }
        if !is_on_last_line || !self.context.is_complete(text.as_bytes()) {
            return self.break_line();
        }
        if self.draft.is_at_end() {
            self.indent_and_add("", "");
        }
        self.mode = Mode::Peeking;
    }

    fn break_line(&mut self) {
        self.indent_and_add("", "\n");
        let (above, rest) = self.draft.text().split_at(self.draft.cursor());
        let rest = rest.lines().next().unwrap_or_default();
        let margin = self.context.indentation(above, rest);
        self.draft.insert(&margin.unwrap_or_default());
    }

    /// If the entry was copied from a prompt's screen, keeps only its code.
    pub fn drop_transcript(&mut self) {
        if transcript::is_transcript(self.draft.text().as_bytes()) {
            let code = transcript::code(&self.context, self.draft.text());
            let first = transcript::first_entry(&self.context, self.draft.text());
            self.is_from_transcript = first.code.trim() != code.trim();
            self.draft.replace_all(&code);
        }
    }
}
