//! Bytes that do not belong in a program, and what most likely put them there.

use bstr::ByteSlice;

use super::Lexer;
use crate::syntax::error::SyntaxError;
use crate::syntax::source::Span;

/// What the text's encoding allows beyond ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Utf8,
    Ascii,
    AnyByte,
}

impl Charset {
    pub fn named(encoding: Option<&str>) -> Charset {
        match encoding.map(str::to_ascii_lowercase).as_deref() {
            None | Some("utf-8") => Charset::Utf8,
            Some("us-ascii" | "ascii") => Charset::Ascii,
            Some(_) => Charset::AnyByte,
        }
    }
}

/// Characters that pages and word processors put in place of ASCII, with the cure for each.
fn lookalike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '“' | '”' | '„' => ("curly quote", "replace it with a straight `\"`"),
        '‘' | '’' => ("curly quote", "replace it with a straight `'`"),
        '\u{a0}' | '\u{202f}' => ("no-break space", "replace it with an ordinary space"),
        '\u{200b}' | '\u{2060}' | '\u{feff}' => ("invisible character", "delete it"),
        '–' | '—' | '−' => ("typographic dash", "replace it with `-`"),
        _ => return None,
    })
}

impl Lexer<'_> {
    /// Unmarked UTF-16 has a NUL beside its first letter, which would end the script in silence.
    pub(super) fn check_for_utf16(&mut self) {
        if let [1..=0xff, 0, 1..=0xff, 0, ..] | [0, 1..=0xff, 0, 1..=0xff, ..] = self.text {
            let message = "this text looks like UTF-16 without a byte-order mark";
            self.report(SyntaxError::new(Span::new(0, 1), message).with_help("save it as UTF-8"));
        }
    }

    pub(super) fn check_encoding(&mut self, start: usize, end: usize) {
        let bytes = &self.text[start..end];
        let (name, offset) = match self.charset {
            Charset::Utf8 => (
                "UTF-8",
                str::from_utf8(bytes).err().map(|error| error.valid_up_to()),
            ),
            Charset::Ascii => ("US-ASCII", bytes.find_non_ascii_byte()),
            Charset::AnyByte => return,
        };
        let Some(offset) = offset else { return };
        let message = format!(
            "invalid multibyte character '\\x{:02X}' ({name})",
            bytes[offset]
        );
        let help = match self.charset {
            Charset::Utf8 => {
                "the file is not UTF-8 and may be Windows-1252: save it as UTF-8, or start it with \
                 `# encoding: windows-1252`"
            }
            _ => "the source encoding allows ASCII only",
        };
        let span = Span::new(start + offset, start + offset + 1);
        self.report(SyntaxError::new(span, message).with_help(help));
    }

    /// Ruby takes a pasted curly quote for a letter and fails later, on a baffling name.
    pub(super) fn check_word(&mut self, start: usize, end: usize) {
        let word = &self.text[start..end];
        if word.is_ascii() {
            return;
        }
        self.check_encoding(start, end);
        for (from, to, character) in word.char_indices() {
            if let Some((name, help)) =
                lookalike(character).filter(|_| self.charset == Charset::Utf8)
            {
                let message = format!("unexpected {name} (U+{:04X})", u32::from(character));
                let span = Span::new(start + from, start + to);
                return self.report(SyntaxError::new(span, message).with_help(help));
            }
        }
    }

    /// Reports and skips a byte that starts no token.
    pub(super) fn stray_byte(&mut self) {
        let span = Span::new(self.at, self.at + 1);
        let error = match self.rest() {
            [b'\\'] => SyntaxError::new(span, "unexpected end-of-input after a backslash").with_incomplete(true),
            [b'\\', ..] => SyntaxError::new(span, "unexpected backslash")
                .with_help("a backslash continues a line only as its very last character"),
            [0x1b, b'[', ..] => SyntaxError::new(span, "unexpected terminal colour code (ESC)")
                .with_help("it was probably copied from a terminal: delete it, up to and including its `m`"),
            _ => SyntaxError::new(span, format!("invalid character 0x{:02X}", self.text[self.at])),
        };
        self.report(error);
        self.at += 1;
    }
}
