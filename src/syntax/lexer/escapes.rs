//! What a backslash means in each kind of literal.

use super::literals::{Ending, Literal};
use super::{Lexer, is_space};
use crate::syntax::token::{Text, Tok};

/// Delimiters that keep their backslash in a regexp, since they mean something else without it.
const REGEXP_METACHARACTERS: &[u8] = b"$*+.?^|)]}>";

impl Lexer<'_> {
    /// Reads a backslash and what it escapes.
    pub(super) fn backslash(&mut self, literal: &mut Literal) {
        let text = &mut literal.text;
        let (open, close) = match literal.ending {
            Ending::Delimiter { open, close, .. } => (Some(open), Some(close)),
            Ending::Heredoc(_) if literal.interpolates => (None, None),
            Ending::Heredoc(_) => return self.copy_to(self.at + 1, text),
        };
        let is_crlf = self.rest().starts_with(b"\\\r\n");
        let escaped_at = self.at + 1 + usize::from(is_crlf);
        let Some(&escaped) = self.text.get(escaped_at) else {
            return self.copy_to(self.at + 1, text);
        };
        let is_delimiter = [open, close].contains(&Some(escaped));
        let in_words = literal.kind == Tok::WordsOpen;
        if escaped == b'\n' && (literal.interpolates || in_words) {
            text.bytes.extend(in_words.then_some(b'\n'));
            self.pass_line_feed(escaped_at);
            if let Ending::Heredoc(heredoc) = &mut literal.ending {
                (heredoc.at_line_start, heredoc.is_continued) = (true, true);
            }
        } else if literal.kind == Tok::RegexpOpen {
            if Some(escaped) == close && !REGEXP_METACHARACTERS.contains(&escaped) {
                self.at += 1;
                self.copy_to(self.at + 1, text);
            } else {
                self.regexp_escape(escaped, text);
            }
        } else if is_delimiter || escaped == b'\\' || (in_words && is_space(escaped)) {
            self.at += 1;
            self.copy_to(self.at + 1, text);
        } else if literal.interpolates {
            self.escape(text);
        } else {
            self.copy_to(self.at + 1, text);
        }
    }

    /// Checks an escape and keeps it for the regexp engine; control and meta escapes become hex.
    fn regexp_escape(&mut self, escaped: u8, text: &mut Text) {
        let start = self.at;
        let is_doubtful = match escaped {
            b'C' | b'M' => self.byte(start + 2) != b'-',
            _ => matches!(escaped, b'u' | b'x'),
        };
        match escaped {
            _ if is_doubtful && self.may_be_in_comment(text) => self.copy_to(start + 2, text),
            b'c' | b'C' | b'M' => {
                let byte = self.byte_escape();
                text.bytes.extend(format!("\\x{byte:02X}").bytes());
            }
            b'u' | b'x' => {
                let mut meaning = Text::default();
                self.escape(&mut meaning);
                text.unicode |= meaning.unicode;
                text.bytes.extend_from_slice(&self.text[start..self.at]);
            }
            _ => self.copy_to(start + 1 + usize::from(escaped.is_ascii()), text),
        }
    }

    /// Whether this is in a comment of a regexp, where any escape is plain text, depends on flags that
    /// are yet to come. So after a `#`, the engine is the judge.
    fn may_be_in_comment(&self, text: &Text) -> bool {
        memchr::memrchr2(b'#', b'\n', &text.bytes).is_some_and(|at| text.bytes[at] == b'#')
    }

    /// Reads an escape as in double quotes.
    pub(super) fn escape(&mut self, text: &mut Text) {
        match self.byte(self.at + 1) {
            b'u' => self.unicode_escape(text),
            0x80.. => {
                let width = self.text[self.at + 2..]
                    .iter()
                    .take_while(|&&byte| byte & 0xc0 == 0x80);
                let end = self.at + 2 + width.count();
                self.at += 1;
                self.check_encoding(self.at, end);
                self.copy_to(end, text);
            }
            _ => text.bytes.push(self.byte_escape()),
        }
    }

    /// Reads an escape that stands for one byte, with any `\C-` and `\M-` before it.
    fn byte_escape(&mut self) -> u8 {
        let start = self.at;
        let (mut control, mut meta) = (false, false);
        let byte = loop {
            let (flag, length) = match self.rest() {
                [b'\\', b'c', ..] => (&mut control, 2),
                [b'\\', b'C', b'-', ..] => (&mut control, 3),
                [b'\\', b'M', b'-', ..] => (&mut meta, 3),
                [b'\\', b'C' | b'M' | b'u' | 0x80..=0xff, ..]
                | [b'\\']
                | [0x80..=0xff, ..]
                | [] => break None,
                [b'\\', ..] => break Some(self.simple_escape()),
                [plain, ..] => {
                    self.at += 1;
                    break Some(*plain);
                }
            };
            if std::mem::replace(flag, true) {
                break None;
            }
            self.at += length;
        };
        let Some(byte) = byte else {
            self.at = self.at.max(start + 1);
            self.fail(start, self.at + 1, "Invalid escape character syntax");
            return 0;
        };
        let byte = match byte {
            b'?' if control => 0x7f,
            _ if control => byte & 0x9f,
            _ => byte,
        };
        if meta { byte | 0x80 } else { byte }
    }

    fn simple_escape(&mut self) -> u8 {
        let start = self.at;
        let letter = self.text[start + 1];
        self.at += 2;
        match letter {
            b'0'..=b'7' => {
                self.at -= 1;
                self.digits(8, 3).unwrap_or(0) as u8
            }
            b'x' => self.digits(16, 2).unwrap_or_else(|| {
                self.fail(start, self.at, "invalid hex escape sequence");
                0
            }) as u8,
            b'a' => 0x07,
            b'b' => 0x08,
            b'e' => 0x1b,
            b'f' => 0x0c,
            b'n' => b'\n',
            b'r' => b'\r',
            b's' => b' ',
            b't' => b'\t',
            b'v' => 0x0b,
            other => other,
        }
    }

    /// Reads at least one digit and at most `most`.
    fn digits(&mut self, radix: u32, most: usize) -> Option<u32> {
        let digits = self
            .rest()
            .iter()
            .take(most)
            .map_while(|&byte| char::from(byte).to_digit(radix));
        digits
            .inspect(|_| self.at += 1)
            .reduce(|value, digit| value * radix + digit)
    }

    fn unicode_escape(&mut self, text: &mut Text) {
        let start = self.at;
        self.at += 2;
        let mut add = |code: Option<u32>| {
            let character = code.and_then(char::from_u32)?;
            text.bytes
                .extend(character.encode_utf8(&mut [0; 4]).bytes());
            text.unicode |= !character.is_ascii();
            Some(())
        };
        let is_valid = if self.byte(self.at) == b'{' {
            self.at += 1;
            loop {
                self.at = self.skip_blanks(self.at);
                if self.byte(self.at) == b'}' {
                    self.at += 1;
                    break true;
                }
                if add(self.digits(16, 6)).is_none() || self.byte(self.at).is_ascii_hexdigit() {
                    break false;
                }
            }
        } else {
            add(self.digits(16, 4)).is_some() && self.at == start + "\\u0000".len()
        };
        if !is_valid {
            self.fail(start, self.at, "invalid Unicode escape sequence");
        }
    }
}
