//! The bodies of strings, symbols, regexps and word lists.

use bstr::ByteSlice;

use super::frames::Kind;
use super::heredocs::Heredoc;
use super::raw::{Content, token_at};
use super::{Lexer, State, is_space};
use crate::syntax::error::SyntaxError;
use crate::syntax::source::Span;
use crate::syntax::token::{Text, Tok, Token};
use crate::text::identifiers::is_word_byte;

/// A literal that is being read.
pub(super) struct Literal<'s> {
    /// The kind of its opening token.
    pub kind: Tok,
    pub opener: Span,
    pub interpolates: bool,
    pub ending: Ending<'s>,
    /// The content since the last token, and where it starts.
    pub text: Text,
    pub text_start: usize,
}

pub(super) enum Ending<'s> {
    /// `open` and `close` are the same unless they are brackets, which nest.
    Delimiter {
        open: u8,
        close: u8,
        depth: usize,
    },
    Heredoc(Heredoc<'s>),
}

impl<'s> Lexer<'s> {
    /// Opens a literal whose opener ends with its delimiter, at `end`.
    pub(super) fn open_literal(&mut self, kind: Tok, end: usize, interpolates: bool) {
        let open = self.text[end - 1];
        let close = match open {
            b'(' => b')',
            b'[' => b']',
            b'{' => b'}',
            b'<' => b'>',
            same => same,
        };
        self.push_literal(
            kind,
            end,
            interpolates,
            Ending::Delimiter {
                open,
                close,
                depth: 0,
            },
        );
    }

    pub(super) fn push_literal(
        &mut self,
        kind: Tok,
        end: usize,
        interpolates: bool,
        ending: Ending<'s>,
    ) {
        let opener = Span::new(self.at, end);
        self.opener(kind, end, Kind::Literal);
        let text = Text::default();
        self.literals.push(Literal {
            kind,
            opener,
            interpolates,
            ending,
            text,
            text_start: end,
        });
    }

    pub(super) fn percent_literal(&mut self) {
        let letter = Some(self.byte(self.at + 1)).filter(u8::is_ascii_alphanumeric);
        let end = self.at + 2 + usize::from(letter.is_some());
        let has_delimiter = self
            .text
            .get(end - 1)
            .is_some_and(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
        let (kind, interpolates) = match letter.filter(|_| has_delimiter) {
            None if has_delimiter => (Tok::StringOpen, true),
            Some(b'Q') => (Tok::StringOpen, true),
            Some(b'q') => (Tok::StringOpen, false),
            Some(b'W' | b'I') => (Tok::WordsOpen, true),
            Some(b'w' | b'i') => (Tok::WordsOpen, false),
            Some(b'r') => (Tok::RegexpOpen, true),
            Some(b'x') => (Tok::ShellOpen, true),
            Some(b's') => (Tok::SymbolOpen, false),
            _ => {
                self.fail(self.at, end, "unknown type of %string");
                return self.operator(Tok::Product, self.at + 1);
            }
        };
        self.open_literal(kind, end, interpolates);
    }

    /// Reads the `?a` that the current `?` starts, if it starts one.
    pub(super) fn character_literal(&mut self) -> bool {
        let start = self.at + 1;
        let Some((_, width, _)) = self.text[start..].char_indices().next() else {
            return false;
        };
        let first = self.text[start];
        if is_space(first) || (is_word_byte(first) && is_word_byte(self.byte(start + width))) {
            return false;
        }
        self.value(Tok::StringOpen, start, State::End);
        let mut text = Text::default();
        if first == b'\\' {
            self.escape(&mut text);
        } else {
            self.check_encoding(start, start + width);
            self.copy_to(start + width, &mut text);
        }
        self.push_text(text, start);
        self.imply(Tok::StringEnd);
        true
    }

    pub(super) fn copy_to(&mut self, end: usize, text: &mut Text) {
        text.bytes.extend_from_slice(&self.text[self.at..end]);
        self.at = end;
    }

    fn push_text(&mut self, text: Text, start: usize) {
        let (span, index) = (Span::new(start, self.at), self.out.texts.len() as u32);
        self.out.tokens.push(Token {
            kind: Tok::Text,
            span,
            text: index,
            is_local: false,
        });
        self.out.texts.push(text);
    }

    /// Emits the content read so far.
    pub(super) fn flush(&mut self, literal: &mut Literal) {
        if !literal.text.bytes.is_empty() {
            self.push_text(std::mem::take(&mut literal.text), literal.text_start);
        }
        literal.text_start = self.at;
    }

    /// Reads the innermost literal up to its end or its next `#{`.
    pub(super) fn literal_content(&mut self) {
        let Some(mut literal) = self.literals.pop() else {
            return self.close();
        };
        literal.text_start = self.at;
        loop {
            if self.heredoc_line(&mut literal) {
                return;
            }
            let Some(&byte) = self.text.get(self.at) else {
                return self.unterminated(literal);
            };
            if let Ending::Delimiter { open, close, depth } = &mut literal.ending {
                if byte == *close && *depth == 0 {
                    return self.close_literal(literal);
                }
                *depth = *depth + usize::from(byte == *open) - usize::from(byte == *close);
            }
            if literal.kind == Tok::WordsOpen && is_space(byte) {
                self.end_word(&mut literal);
                if byte == b'\n' {
                    self.pass_line_feed(self.at)
                } else {
                    self.at += 1
                }
                literal.text_start = self.at;
                continue;
            }
            match token_at(self.text, self.at) {
                Some((Content::Plain, end)) => {
                    self.check_encoding(self.at, end);
                    self.copy_to(end, &mut literal.text);
                }
                Some((Content::Backslash, _)) => self.backslash(&mut literal),
                Some((Content::Newline, end)) => {
                    literal.text.bytes.push(b'\n');
                    self.pass_line_feed(end - 1);
                    if let Ending::Heredoc(heredoc) = &mut literal.ending {
                        heredoc.at_line_start = true;
                    }
                }
                Some((Content::Interpolation, end)) if literal.interpolates => {
                    self.flush(&mut literal);
                    self.literals.push(literal);
                    self.emit(Tok::Interpolation, end, State::Begin);
                    return self.open(Kind::Interpolation);
                }
                Some((Content::Variable, end)) if literal.interpolates => {
                    self.flush(&mut literal);
                    self.at += 1;
                    self.emit(Tok::Variable, end, State::End);
                    literal.text_start = end;
                }
                _ => self.copy_to(self.at + 1, &mut literal.text),
            }
        }
    }

    fn end_word(&mut self, literal: &mut Literal) {
        self.flush(literal);
        if !matches!(self.last_kind(), Some(Tok::WordsOpen | Tok::WordEnd)) {
            self.imply(Tok::WordEnd);
        }
    }

    fn close_literal(&mut self, mut literal: Literal) {
        self.flush(&mut literal);
        let mut end = self.at + 1;
        match literal.kind {
            Tok::WordsOpen => self.end_word(&mut literal),
            Tok::RegexpOpen => {
                end += self.text[end..]
                    .iter()
                    .take_while(|byte| byte.is_ascii_alphabetic())
                    .count()
            }
            _ => {}
        }
        self.emit(Tok::StringEnd, end, State::End);
        self.close();
        self.spaced = false;
        let is_quoted = matches!(self.text[literal.opener.range()], [b'"' | b'\'']);
        if is_quoted && self.label_ends_at(end) {
            self.out.tokens.pop();
            self.push(Tok::LabelEnd, Span::new(end - 1, end + 1));
            self.at = end + 1;
            self.after_label();
        }
    }

    fn unterminated(&mut self, mut literal: Literal) {
        self.flush(&mut literal);
        let message = match (&literal.ending, literal.kind) {
            (Ending::Heredoc(heredoc), _) => format!(
                "unterminated heredoc; can't find string \"{}\" anywhere before EOF",
                heredoc.terminator.as_bstr()
            ),
            (_, Tok::RegexpOpen) => "unterminated regexp meets end of file".into(),
            (_, Tok::WordsOpen) => "unterminated list meets end of file".into(),
            _ => "unterminated string meets end of file".into(),
        };
        self.report(SyntaxError::new(literal.opener, message).with_incomplete(true));
        self.finished = true;
    }
}
