//! Text that is safe for a terminal: escaping, clipping, wrapping and colour.

use std::fmt::Write;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Whether a character could move the cursor, end a line, reorder the text around it, or pass unseen.
fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202f}' | '\u{2060}'..='\u{2069}')
        || matches!(
            character,
            '\u{a0}' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}'
        )
}

/// One line of text, with control characters and invalid bytes spelt as Ruby escapes.
pub fn escape(bytes: impl AsRef<[u8]>) -> String {
    let mut text = String::new();
    for chunk in bytes.as_ref().utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' => text += "\\n",
                '\r' => text += "\\r",
                '\t' => text += "\\t",
                '\x1b' => text += "\\e",
                _ if !is_unsafe(character) => text.push(character),
                _ if character.is_ascii() => _ = write!(text, "\\x{:02X}", character as u32),
                _ => _ = write!(text, "\\u{:04X}", character as u32),
            }
        }
        for byte in chunk.invalid() {
            _ = write!(text, "\\x{byte:02X}");
        }
    }
    text
}

pub fn width(text: &str) -> usize {
    text.width()
}

/// The text, or as much of it as fits in `room` columns with an ellipsis.
pub fn clip(text: &str, room: usize) -> String {
    // Counting a mark of no width as one column bounds the length in bytes too.
    let mut used = 0;
    let mut kept = 0;
    for (at, character) in text.char_indices() {
        if used < room {
            kept = at;
        }
        used += character.width().unwrap_or(1).max(1);
        if used > room {
            return format!("{}…", &text[..kept]);
        }
    }
    text.into()
}

/// Joins pieces with a space, starting a new line where the next would pass `room` columns.
pub fn fill(pieces: impl IntoIterator<Item = impl AsRef<str>>, room: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        let piece = piece.as_ref();
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(piece) <= room => *line += &format!(" {piece}"),
            _ => lines.push(piece.into()),
        }
    }
    lines
}

/// Breaks a text into rows of `room` columns: between words, or else between the parts of a path or a name.
pub fn wrap(mut text: &str, room: usize) -> Vec<String> {
    let mut rows = Vec::new();
    while width(text) > room {
        let mut used = 0;
        let fits = text.char_indices().find_map(|(at, character)| {
            used += character.width().unwrap_or(0);
            (used > room && at > 0).then_some(at)
        });
        let Some(fits) = fits else { break };
        let mut places = (1..=fits).rev().filter(|&at| text.is_char_boundary(at));
        let is_joint = |&at: &usize| {
            text[..at].ends_with('/') || text[..at].ends_with("::") || text[at..].starts_with('#')
        };
        let end = (places.clone().find(|&at| text[at..].starts_with(' ')))
            .or_else(|| places.clone().find(is_joint))
            .or_else(|| places.find(|&at| text[..at].ends_with(['_', '-'])))
            .unwrap_or(fits);
        rows.push(text[..end].trim_end().into());
        text = text[end..].trim_start();
    }
    rows.push(text.into());
    rows
}

/// Puts a comma after each piece but the last.
pub fn with_commas(mut pieces: Vec<String>) -> Vec<String> {
    pieces
        .iter_mut()
        .rev()
        .skip(1)
        .for_each(|piece| piece.push(','));
    pieces
}

/// `1 frame`, `2 frames`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A path as it is best opened from the working folder.
pub fn short_path(path: &str) -> String {
    let folder = std::env::current_dir()
        .ok()
        .filter(|folder| folder.parent().is_some());
    let inside = folder.and_then(|folder| {
        std::path::Path::new(path)
            .strip_prefix(folder)
            .ok()?
            .to_str()
    });
    clip(&escape(inside.unwrap_or(path)), 300)
}

/// What a piece of a report is, which decides its colour.
#[derive(Clone, Copy)]
pub enum Tone {
    Error,
    Strong,
    Quiet,
    Mark,
    Help,
}

impl Tone {
    pub fn paint(self, text: &str, colour: bool) -> String {
        let code = match self {
            Self::Error => "1;31",
            Self::Strong => "1",
            Self::Quiet => "2",
            Self::Mark => "33",
            Self::Help => "1;36",
        };
        if colour && !text.is_empty() {
            format!("\x1b[{code}m{text}\x1b[0m")
        } else {
            text.into()
        }
    }
}
