//! The token layer: turns logos's spellings into tokens that have one meaning each, so that the
//! grammar needs no context. It knows three things: a [`State`] left by the last token, a stack of
//! open constructs, and the locals in sight.
//!
//! After an error it notes the first one and reads on, so that the prompt can colour any text.

mod definitions;
mod escapes;
mod frames;
mod heredocs;
mod literals;
mod numbers;
mod punctuation;
mod raw;
mod strays;
mod words;

use std::borrow::Cow;

pub use frames::{Closer, Construct};
use frames::{Frame, Kind, ParamList};
use literals::Literal;
use raw::{Code, token_at};
pub use strays::Charset;

use super::ast::Name;
use super::error::SyntaxError;
use super::locals::Locals;
use super::source::Span;
use super::token::{Text, Tok, Token};

/// All that the token layer finds in a text.
#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<Token>,
    pub texts: Vec<Text>,
    pub constructs: Vec<Construct>,
    pub comments: Vec<Span>,
    /// The lines that end heredocs. The `StringEnd` of a heredoc has the span of its opener.
    pub heredoc_ends: Vec<Span>,
    pub data_offset: Option<u32>,
    pub ends_in_backslash: bool,
    /// The first error, and how many tokens came before it.
    pub error: Option<(SyntaxError, usize)>,
}

pub fn lex(text: &[u8], locals: &[Name], charset: Charset) -> Lexed {
    lex_from(text, 0, locals, charset)
}

/// `lex`, for the text from the offset `at` on.
pub fn lex_from(text: &[u8], at: usize, locals: &[Name], charset: Charset) -> Lexed {
    let mut lexer = Lexer {
        text,
        charset,
        at,
        state: State::Begin,
        spaced: false,
        line_end: None,
        heredoc_skip: None,
        top: Frame::new(Kind::Program, 0, None),
        outer: Vec::new(),
        last_closed: 0,
        literals: Vec::new(),
        locals: Locals::seeded(locals),
        finished: false,
        out: Lexed::default(),
    };
    lexer.check_for_utf16();
    while !lexer.finished {
        lexer.step();
    }
    lexer.out
}

/// What the last token leads the reader to expect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// A value; line ends do not count.
    Begin,
    /// A value or a line end.
    Middle,
    /// After `return`, `break` or `next`.
    Jump,
    /// After a name that may take arguments without parentheses.
    Argument,
    /// After a local: an operator, though a value makes it a command after all.
    Local,
    /// After a value.
    End,
    /// After `.` or `::`.
    Dot,
    /// After `def` or `def object.`.
    DefName,
    /// After `def object`.
    DefDot,
    /// After `def name` or `->`.
    Signature,
    /// After `def name(...)`.
    DefBody,
}

/// A line end that counts unless the next line starts with a dot.
#[derive(Clone, Copy)]
struct LineEnd {
    span: Span,
    /// Where the line after it, and after any comment lines, starts.
    next_line: usize,
    blank_follows: bool,
}

struct Lexer<'s> {
    text: &'s [u8],
    charset: Charset,
    at: usize,
    state: State,
    /// Whether white space stands before the current token.
    spaced: bool,
    line_end: Option<LineEnd>,
    /// A line feed that heredoc bodies follow, and where they end.
    heredoc_skip: Option<(usize, usize)>,
    top: Frame,
    outer: Vec<Frame>,
    /// The first token of the frame that closed last.
    last_closed: usize,
    literals: Vec<Literal<'s>>,
    locals: Locals,
    finished: bool,
    out: Lexed,
}

impl<'s> Lexer<'s> {
    fn step(&mut self) {
        if self.top.kind == Kind::Literal {
            return self.literal_content();
        }
        if self.at_line_start() && self.line_directive() {
            return;
        }
        let Some((code, end)) = token_at(self.text, self.at) else {
            return if self.at < self.text.len() {
                self.stray_byte()
            } else {
                self.finish()
            };
        };
        match code {
            Code::EndOfScript => return self.finish(),
            Code::Newline => self.newline(),
            Code::Space => self.at = end,
            Code::Continuation => {
                self.pass_line_feed(end - 1);
                self.out.ends_in_backslash = self.at == self.text.len();
            }
            Code::Comment => {
                self.out.comments.push(Span::new(self.at, end));
                self.at = end;
            }
            _ => {
                self.settle_line_end(Some(code));
                if !self.name(code, end) && !self.definition_header(code, end) {
                    self.code(code, end);
                }
                self.spaced = false;
                return;
            }
        }
        self.spaced = true;
    }

    fn at_line_start(&self) -> bool {
        self.at == 0 || self.text[self.at - 1] == b'\n'
    }

    /// Reads `=begin` or `__END__`, if the line is one.
    fn line_directive(&mut self) -> bool {
        if self.starts_with_word(self.at, b"=begin") {
            self.embedded_document();
            return true;
        }
        if !self.rest().starts_with(b"__END__") || self.line_from(self.at) != b"__END__" {
            return false;
        }
        self.out.data_offset = Some(self.next_line(self.at) as u32);
        self.out.comments.push(Span::new(self.at, self.text.len()));
        self.finish();
        true
    }

    fn starts_with_word(&self, at: usize, word: &[u8]) -> bool {
        self.text[at..].starts_with(word) && self.is_space_or_end(at + word.len())
    }

    fn embedded_document(&mut self) {
        let start = self.at;
        while self.at < self.text.len() && !self.starts_with_word(self.at, b"=end") {
            self.at = self.next_line(self.at);
        }
        if self.at == self.text.len() {
            let opener = Span::new(start, start + "=begin".len());
            let error = SyntaxError::new(opener, "embedded document meets end of file");
            self.report(
                error
                    .with_help("end it with a line that says `=end`")
                    .with_incomplete(true),
            );
        }
        self.at = self.next_line(self.at);
        self.out.comments.push(Span::new(start, self.at));
        if let Some(line_end) = &mut self.line_end {
            line_end.next_line = self.at;
        }
    }

    fn newline(&mut self) {
        let feed = self.at;
        self.pass_line_feed(feed);
        if let Some(line_end) = &mut self.line_end {
            line_end.blank_follows |= self.text[line_end.next_line..feed].trim_ascii().is_empty();
            line_end.next_line = self.at;
        } else if !matches!(self.state, State::Begin | State::Dot | State::DefName)
            && self.top.kind != Kind::AliasOld
        {
            let span = Span::new(feed, feed + 1);
            self.line_end = Some(LineEnd {
                span,
                next_line: self.at,
                blank_follows: false,
            });
        }
    }

    /// Moves past the line feed at `feed`, and past the heredoc bodies that follow it.
    fn pass_line_feed(&mut self, feed: usize) {
        let skip = self
            .heredoc_skip
            .take_if(|(skipped_at, _)| *skipped_at <= feed);
        self.at = skip.map_or(feed + 1, |(_, resume)| resume.max(feed + 1));
    }

    /// Decides whether a waiting line end counts, now that the token after it is known.
    fn settle_line_end(&mut self, next: Option<Code>) {
        let Some(line_end) = self.line_end.take() else {
            return;
        };
        if next == Some(Code::Dot) && !line_end.blank_follows {
            return;
        }
        self.close_unwritten();
        let is_ignored = match self.top.kind {
            Kind::List(_) | Kind::Params(ParamList::Parens | ParamList::Nested) => matches!(
                next,
                None | Some(
                    Code::ParenClose | Code::BracketClose | Code::BraceClose | Code::Semicolon
                )
            ),
            Kind::Params(_) => matches!(next, None | Some(Code::Bar | Code::Semicolon)),
            Kind::Group(Closer::Paren) => next == Some(Code::ParenClose),
            Kind::DefHeader => next == Some(Code::Assign),
            Kind::Ternary => matches!(next, None | Some(Code::Colon)),
            _ => false,
        };
        if !is_ignored {
            self.terminate(line_end.span);
        }
    }

    fn finish(&mut self) {
        self.settle_line_end(None);
        let may_end = matches!(
            self.last_kind(),
            Some(Tok::Label | Tok::LabelEnd | Tok::Dots | Tok::Splat | Tok::DoubleSplat)
        );
        if may_end || !matches!(self.state, State::Begin | State::Dot) {
            self.close_unwritten();
        }
        self.finished = true;
    }

    fn rest(&self) -> &'s [u8] {
        &self.text[self.at..]
    }

    /// The byte at `at`, or zero past the end.
    fn byte(&self, at: usize) -> u8 {
        self.text.get(at).copied().unwrap_or(0)
    }

    fn is_space_or_end(&self, at: usize) -> bool {
        self.text.get(at).is_none_or(|&byte| is_space(byte))
    }

    fn skip_blanks(&self, at: usize) -> usize {
        at + self.text[at..]
            .iter()
            .take_while(|byte| matches!(byte, b' ' | b'\t'))
            .count()
    }

    /// Where the line after the one that holds `at` starts.
    fn next_line(&self, at: usize) -> usize {
        memchr::memchr(b'\n', &self.text[at..]).map_or(self.text.len(), |feed| at + feed + 1)
    }

    /// The rest of the line from `at`, without its line end.
    fn line_from(&self, at: usize) -> &'s [u8] {
        let line = &self.text[at..self.next_line(at)];
        line.strip_suffix(b"\n")
            .map_or(line, |line| line.strip_suffix(b"\r").unwrap_or(line))
    }

    fn spelling(&self, span: Span) -> Cow<'s, str> {
        String::from_utf8_lossy(&self.text[span.range()])
    }

    fn last_kind(&self) -> Option<Tok> {
        self.out.tokens.last().map(|token| token.kind)
    }

    fn push(&mut self, kind: Tok, span: Span) {
        self.out.tokens.push(Token {
            kind,
            span,
            text: 0,
            is_local: false,
        });
    }

    /// Emits the text up to `end` as one token.
    fn emit(&mut self, kind: Tok, end: usize, state: State) {
        self.out.tokens.push(Token {
            kind,
            span: Span::new(self.at, end),
            text: 0,
            is_local: state == State::Local,
        });
        self.at = end;
        self.state = state;
    }

    /// Emits a token that has no spelling, just after the last one.
    fn imply(&mut self, kind: Tok) {
        let at = self.out.tokens.last().map_or(0, |token| token.span.end);
        self.push(kind, Span { start: at, end: at });
    }

    fn fail(&mut self, start: usize, end: usize, message: impl Into<String>) {
        self.report(SyntaxError::new(
            Span::new(start, end.min(self.text.len())),
            message,
        ));
    }

    fn report(&mut self, error: SyntaxError) {
        self.out.error.get_or_insert((error, self.out.tokens.len()));
    }
}

fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0b
}
