//! The entry that is being edited: its text, its cursor, and the changes that can be undone.
//!
//! rustyline is *lent* the cursor's line. What it then does to that line is followed here.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

/// How many bytes of a line are lent on each side of the cursor. rustyline counts rows in 16 bits.
const REACH: usize = 16 << 10;

struct Change {
    inserted: Range<usize>,
    removed: String,
    /// Whether it is one word, typed letter by letter.
    is_word: bool,
}

#[derive(Default)]
pub struct Draft {
    text: String,
    cursor: usize,
    lent: Range<usize>,
    changes: Vec<Change>,
}

/// What stands on the screen for a character. The terminal would obey a control character, not show it.
fn picture(character: char) -> char {
    match character {
        '\n' | '\t' => character,
        '\0'..='\x1f' => char::from_u32(0x2400 + character as u32).unwrap_or(character),
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

pub fn visible(text: &str) -> String {
    text.chars().map(picture).collect()
}

/// How many bytes of each text match, where the second may hold pictures.
fn shared(real: impl Iterator<Item = char>, shown: impl Iterator<Item = char>) -> (usize, usize) {
    real.zip(shown)
        .take_while(|&(real, shown)| picture(real) == shown)
        .fold((0, 0), |(left, right), (real, shown)| {
            (left + real.len_utf8(), right + shown.len_utf8())
        })
}

impl Draft {
    pub fn new(text: String) -> Self {
        Self {
            cursor: text.len(),
            text,
            ..Self::default()
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn lent(&self) -> Range<usize> {
        self.lent.clone()
    }

    pub fn is_at_end(&self) -> bool {
        self.cursor == self.text.len()
    }

    /// The cursor's line, without its newline.
    pub fn line(&self) -> Range<usize> {
        let (before, after) = self.text.split_at(self.cursor);
        before.rfind('\n').map_or(0, |at| at + 1)
            ..self.cursor + after.find('\n').unwrap_or(after.len())
    }

    /// The cursor's line as rustyline is to hold it, in two parts that meet at the cursor.
    pub fn lend(&mut self) -> (String, String) {
        let line = self.line();
        let earliest = self.cursor.saturating_sub(REACH);
        self.lent = line.start.max(self.text.ceil_char_boundary(earliest))
            ..line
                .end
                .min(self.text.floor_char_boundary(self.cursor + REACH));
        (
            visible(&self.text[self.lent.start..self.cursor]),
            visible(&self.text[self.cursor..self.lent.end]),
        )
    }

    /// Takes on what rustyline has made of the lent line.
    pub fn follow(&mut self, line: &str, cursor: usize) {
        let Range { start, end } = self.lent();
        let old = &self.text[start..end];
        let head = shared(old.chars(), line.chars());
        let tail = shared(old[head.0..].chars().rev(), line[head.1..].chars().rev());
        let (gone, new) = (
            start + head.0..end - tail.0,
            &line[head.1..line.len() - tail.1],
        );
        self.lent.end = end - gone.len() + new.len();
        self.replace(gone, new);
        self.cursor = start + shared(self.text[start..].chars(), line[..cursor].chars()).0;
    }

    pub fn move_to(&mut self, cursor: usize) {
        self.cursor = self.text.floor_char_boundary(cursor);
    }

    /// Goes so many lines down, or up, as far as there are any. Tells whether it moved.
    pub fn move_by_lines(&mut self, count: isize) -> bool {
        let width = |character: char| character.width().unwrap_or(1);
        let (from, mut line) = (self.cursor, self.line());
        let mut column: usize = self.text[line.start..from].chars().map(width).sum();
        for _ in 0..count.abs() {
            match count < 0 {
                true if line.start > 0 => self.cursor = line.start - 1,
                false if line.end < self.text.len() => self.cursor = line.end + 1,
                _ => break,
            }
            line = self.line();
        }
        if self.cursor == from {
            return false;
        }
        self.cursor = line.start;
        for character in self.text[line].chars() {
            let Some(left) = column.checked_sub(width(character)) else {
                break;
            };
            (column, self.cursor) = (left, self.cursor + character.len_utf8());
        }
        true
    }

    /// Leaves the cursor after the new text. The letters of one word are undone together.
    pub fn replace(&mut self, range: Range<usize>, new: &str) {
        let inserted = range.start..range.start + new.len();
        self.cursor = inserted.end;
        if self.text[range.clone()] == *new {
            return;
        }
        let is_word = range.is_empty() && new.chars().count() == 1;
        let is_letter = is_word && !new.starts_with(char::is_whitespace);
        match self.changes.last_mut() {
            Some(last) if is_letter && last.is_word && last.inserted.end == range.start => {
                last.inserted.end = inserted.end;
            }
            _ => self.changes.push(Change {
                inserted,
                is_word,
                removed: self.text[range.clone()].into(),
            }),
        }
        self.text.replace_range(range, new);
    }

    pub fn insert(&mut self, new: &str) {
        self.replace(self.cursor..self.cursor, new);
    }

    pub fn replace_all(&mut self, new: &str) {
        self.replace(0..self.text.len(), new);
    }

    pub fn undo(&mut self) {
        if let Some(Change {
            inserted, removed, ..
        }) = self.changes.pop()
        {
            self.cursor = inserted.start + removed.len();
            self.text.replace_range(inserted, &removed);
        }
    }
}
