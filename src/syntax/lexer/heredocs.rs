//! Heredocs. A body is read at its opener, and skipped when the opener's line ends.

use super::literals::{Ending, Literal};
use super::{Lexer, State};
use crate::syntax::source::Span;
use crate::syntax::token::Tok;
use crate::text::identifiers::is_word_byte;

const TAB_WIDTH: usize = 8;

pub(super) struct Heredoc<'s> {
    pub terminator: &'s [u8],
    pub at_line_start: bool,
    /// Whether a backslash joined this line to the last, so that it cannot end the heredoc.
    pub is_continued: bool,
    /// `<<-` or `<<~`
    allows_indent: bool,
    /// `<<~`
    dedents: bool,
    /// The line feed after the opener.
    line_feed: usize,
    /// The texts that start with a line's indentation, and its length in bytes.
    indents: Vec<(usize, usize)>,
    least_indent: Option<usize>,
}

impl<'s> Lexer<'s> {
    /// Opens the heredoc that the current `<<` starts, if it starts one.
    pub(super) fn heredoc(&mut self) -> bool {
        let style = self.byte(self.at + 2);
        let allows_indent = matches!(style, b'-' | b'~');
        let start = self.at + 2 + usize::from(allows_indent);
        let quote = self.byte(start);
        let (terminator, end) = if matches!(quote, b'"' | b'\'' | b'`') {
            let rest = &self.text[start + 1..];
            let length = memchr::memchr2(quote, b'\n', rest).filter(|&at| rest[at] == quote);
            let Some(length) = length else {
                self.fail(
                    self.at,
                    start + 1,
                    "unterminated here document identifier meets end of line",
                );
                return false;
            };
            (&rest[..length], start + length + 2)
        } else {
            let length = self.text[start..]
                .iter()
                .take_while(|&&byte| is_word_byte(byte))
                .count();
            if length == 0 {
                return false;
            }
            (&self.text[start..start + length], start + length)
        };
        let (line_feed, body) = self.heredoc_skip.take().unwrap_or_else(|| {
            let body = self.next_line(end);
            (body - 1, body)
        });
        let heredoc = Heredoc {
            terminator,
            at_line_start: true,
            is_continued: false,
            allows_indent,
            dedents: style == b'~',
            line_feed,
            indents: Vec::new(),
            least_indent: None,
        };
        let kind = if quote == b'`' {
            Tok::ShellOpen
        } else {
            Tok::StringOpen
        };
        self.push_literal(kind, end, quote != b'\'', Ending::Heredoc(heredoc));
        self.at = body;
        true
    }

    /// At the start of a heredoc's line, notes its indentation. True if the line ends the heredoc.
    pub(super) fn heredoc_line(&mut self, literal: &mut Literal<'s>) -> bool {
        if !matches!(&literal.ending, Ending::Heredoc(heredoc) if heredoc.at_line_start) {
            return false;
        }
        self.flush(literal);
        let Ending::Heredoc(heredoc) = &mut literal.ending else {
            return false;
        };
        heredoc.at_line_start = false;
        let content_start = if heredoc.allows_indent {
            self.skip_blanks(self.at)
        } else {
            self.at
        };
        let (line, content) = (self.line_from(self.at), self.line_from(content_start));
        let may_end = !std::mem::take(&mut heredoc.is_continued) && self.at < self.text.len();
        if may_end && [line, content].contains(&heredoc.terminator) {
            self.dedent(heredoc);
            self.out
                .heredoc_ends
                .push(Span::new(self.at, self.at + line.len()));
            self.heredoc_skip = Some((heredoc.line_feed, self.next_line(self.at)));
            self.push(Tok::StringEnd, literal.opener);
            self.close();
            (self.at, self.state, self.spaced) = (literal.opener.end as usize, State::End, false);
            return true;
        }
        if heredoc.dedents {
            let indent = &self.text[self.at..content_start];
            if !content.is_empty() {
                let width = indent.iter().fold(0, |width, &byte| advance(width, byte));
                heredoc.least_indent =
                    Some(heredoc.least_indent.map_or(width, |least| least.min(width)));
            }
            if !indent.is_empty() {
                heredoc.indents.push((self.out.texts.len(), indent.len()));
            }
        }
        false
    }

    fn dedent(&mut self, heredoc: &Heredoc) {
        let least = heredoc.least_indent.unwrap_or(0);
        for &(index, length) in &heredoc.indents {
            let bytes = &mut self.out.texts[index].bytes;
            let mut width = 0;
            let fits = |&&byte: &&u8| {
                width = advance(width, byte);
                width <= least
            };
            let removed = bytes[..length].iter().take_while(fits).count();
            bytes.drain(..removed);
        }
    }
}

/// The column after a space or tab.
fn advance(column: usize, blank: u8) -> usize {
    if blank == b'\t' {
        (column / TAB_WIDTH + 1) * TAB_WIDTH
    } else {
        column + 1
    }
}
