//! Puts a parser's failure into words, and looks for the opener that lost its closer.

use super::error::SyntaxError;
use super::lexer::{Closer, Construct, Lexed};
use super::source::{Source, Span};
use super::token::{Tok, Token};

/// How much of a token a message quotes.
const QUOTED_CHARACTERS: usize = 30;

pub struct Failure<'a> {
    pub source: &'a Source,
    pub lexed: &'a Lexed,
}

impl Failure<'_> {
    /// The error for the token at `index`, or for the end of the text. `expected` holds the
    /// grammar's names for the tokens that could have stood there.
    pub fn unexpected(&self, index: usize, expected: &[String]) -> SyntaxError {
        let expects = |name: &str| expected.iter().any(|known| known.trim_matches('"') == name);
        let tokens = &self.lexed.tokens;
        let written = (index..tokens.len()).find(|&at| !tokens[at].span.range().is_empty());
        let index = written.unwrap_or(tokens.len());
        let token = tokens.get(index);
        let open = self.open_construct(index);
        let lacks_closer = open
            .filter(|open| self.shows_lost_closer(open, token))
            .map(|open| self.suspect(open, index));

        let hint = if expects("number")
            && !expects(";")
            && !expects(",")
            && !expects(")")
            && !expects("]")
        {
            "; expected an expression".to_owned()
        } else if expects("method") && !expects("number") {
            "; expected a method name".to_owned()
        } else if expects(":") {
            "; expected a `:` after the true branch of a `?`".to_owned()
        } else if let Some(open) = lacks_closer {
            format!(
                "; expected {} to close the `{}`",
                self.closer_words(open),
                self.quote(open.opener)
            )
        } else {
            String::new()
        };
        let (span, found) = match token {
            Some(token) => (token.span, self.describe(token)),
            None => (self.last_written_span(), "end-of-input".to_owned()),
        };
        let in_parameters =
            expects("identifier") && expects("**") && !expects("number") && !expects("constant");
        let message = match token.map(|token| token.kind) {
            Some(Tok::Constant | Tok::Variable) if in_parameters => {
                let role = match self.source.slice(span) {
                    [b'@', b'@', ..] => "a class variable",
                    [b'@', ..] => "an instance variable",
                    [b'$', ..] => "a global variable",
                    _ => "a constant",
                };
                format!("invalid formal argument; formal argument cannot be {role}")
            }
            _ => format!("unexpected {found}{hint}"),
        };
        let error = SyntaxError::new(span, message).with_incomplete(token.is_none());
        if let Some(quote) = self.lost_quote(span) {
            return label_lost_quote(error, quote);
        }
        match (lacks_closer, token) {
            (Some(open), _) => {
                let (opener, closer) = (self.quote(open.opener), self.closer_words(open));
                let error =
                    error.with_label(open.opener, format!("this `{opener}` lacks {closer}"));
                match self.else_if_within(open) {
                    Some(span) => error
                        .with_label(span, "this opens a second `if`")
                        .with_help("write `elsif` for `else if`"),
                    None => error,
                }
            }
            (None, Some(Token { kind: Tok::End, .. })) if open.is_none() => {
                self.extra_end(error, index)
            }
            _ => error,
        }
    }

    /// Adds to the token layer's error the quote that most likely began the trouble.
    pub fn lexical(&self, error: SyntaxError) -> SyntaxError {
        match self.lost_quote(error.span) {
            Some(quote) => label_lost_quote(error, quote),
            None => error,
        }
    }

    fn last_written_span(&self) -> Span {
        let is_written =
            |token: &&Token| token.kind != Tok::Terminator && !token.span.range().is_empty();
        self.lexed
            .tokens
            .iter()
            .rfind(is_written)
            .map_or(Span::default(), |token| token.span)
    }

    fn quote(&self, span: Span) -> String {
        String::from_utf8_lossy(self.source.slice(span))
            .chars()
            .take(QUOTED_CHARACTERS)
            .collect()
    }

    fn describe(&self, token: &Token) -> String {
        let text = self.quote(token.span);
        match token.kind {
            Tok::Terminator if text == "\n" => "end of line".into(),
            Tok::Identifier => format!("local variable or method `{text}`"),
            Tok::Constant => format!("constant `{text}`"),
            Tok::Variable => format!("variable `{text}`"),
            Tok::Label => format!("label `{text}`"),
            Tok::Number => format!("number `{text}`"),
            Tok::Symbol => format!("symbol `{text}`"),
            Tok::StringOpen | Tok::ShellOpen | Tok::Text => "string literal".into(),
            Tok::SymbolOpen => "symbol".into(),
            Tok::RegexpOpen => "regular expression".into(),
            Tok::LabelEnd => "`:` after a string".into(),
            _ => format!("'{text}'"),
        }
    }

    fn closer_words(&self, construct: &Construct) -> &'static str {
        match construct.expects {
            Closer::End => "an `end`",
            Closer::Paren => "a `)`",
            Closer::Bracket => "a `]`",
            Closer::Brace => "a `}`",
            Closer::Bar => "a `|`",
            Closer::Quote => "its closing quote",
        }
    }

    /// The innermost construct that is open at a token.
    fn open_construct(&self, index: usize) -> Option<&Construct> {
        let is_open = |construct: &&Construct| {
            construct.first_token < index && construct.last_token.is_none_or(|last| last >= index)
        };
        self.lexed.constructs.iter().rfind(is_open)
    }

    /// Whether an unexpected token is best explained by `open` never being closed.
    fn shows_lost_closer(&self, open: &Construct, token: Option<&Token>) -> bool {
        match token.map(|token| token.kind) {
            None => true,
            Some(Tok::End | Tok::ParenEnd | Tok::BracketEnd | Tok::BraceEnd) => {
                open.last_token.is_none_or(|last| {
                    token.is_some_and(|token| self.lexed.tokens[last].span != token.span)
                })
            }
            Some(_) => open.expects != Closer::End && open.last_token.is_none(),
        }
    }

    fn line(&self, span: Span) -> i32 {
        self.source.line_of(span.start)
    }

    fn indent(&self, span: Span) -> usize {
        let line = self.source.line_text(self.line(span));
        line.len() - line.trim_ascii_start().len()
    }

    /// The closer of a construct, if it is the first thing on a later line.
    fn closer_on_own_line(&self, construct: &Construct) -> Option<Span> {
        let last = construct
            .last_token
            .filter(|_| construct.expects != Closer::Quote)?;
        let closer = self.lexed.tokens[last].span;
        let is_first = self.line(closer) > self.line(construct.opener)
            && self.source.column_of(closer.start) as usize == self.indent(closer) + 1;
        is_first.then_some(closer)
    }

    /// `open` was never closed, but more likely something inside it took its closer: the first
    /// construct whose closer lines up with an outer opener and not with its own.
    fn suspect<'c>(&'c self, open: &'c Construct, index: usize) -> &'c Construct {
        let constructs = &self.lexed.constructs;
        let took_closer = |inner: &&Construct| {
            let is_inside = (open.first_token + 1..index).contains(&inner.first_token);
            is_inside
                && inner.expects == open.expects
                && self
                    .closer_on_own_line(inner)
                    .zip(inner.parent)
                    .is_some_and(|(closer, parent)| {
                        let indent = self.indent(closer);
                        indent < self.indent(inner.opener)
                            && indent <= self.indent(constructs[parent].opener)
                    })
        };
        constructs
            .iter()
            .filter(took_closer)
            .min_by_key(|inner| inner.last_token)
            .unwrap_or(open)
    }

    /// An `else if` on one line, whose `if` stands directly in `open` or is `open`.
    fn else_if_within(&self, open: &Construct) -> Option<Span> {
        let constructs = &self.lexed.constructs;
        constructs.iter().find_map(|inner| {
            let [before, opener] = self
                .lexed
                .tokens
                .get(inner.first_token.checked_sub(1)?..)?
                .first_chunk()?;
            let parent = inner.parent.map(|parent| constructs[parent].first_token);
            let is_within =
                inner.first_token == open.first_token || parent == Some(open.first_token);
            let is_pair = before.kind == Tok::Else && opener.kind == Tok::If;
            (is_within && is_pair && self.line(before.span) == self.line(opener.span))
                .then(|| before.span.to(opener.span))
        })
    }

    /// One `end` too many: the first that stands deeper than its opener is the likely extra.
    fn extra_end(&self, error: SyntaxError, index: usize) -> SyntaxError {
        let before = self.lexed.constructs.iter().filter(|construct| {
            construct.expects == Closer::End
                && construct.last_token.is_some_and(|last| last < index)
        });
        let early = before.filter_map(|construct| {
            let closer = self.closer_on_own_line(construct)?;
            let is_deeper = self.indent(closer) > self.indent(construct.opener)
                && self.indent(closer) + 1
                    != self.source.column_of(construct.opener.start) as usize;
            is_deeper.then_some((closer, construct.opener))
        });
        match early.min_by_key(|(closer, _)| closer.start) {
            Some((closer, opener)) => {
                let (word, line) = (self.quote(opener), self.line(opener));
                error.with_label(
                    closer,
                    format!("this `end` closes the `{word}` on line {line}"),
                )
            }
            None => error.with_help("nothing is open here for `end` to close"),
        }
    }

    /// A lost quote turns strings inside out: each then runs to the first quote of a later line.
    /// Follows such strings back from the line of the error to the first.
    fn lost_quote(&self, error: Span) -> Option<Span> {
        let (mut line, mut first) = (self.line(error), None);
        for string in self.lexed.constructs.iter().rev() {
            let is_quoted = matches!(self.source.slice(string.opener), b"\"" | b"'");
            let Some(last) = string
                .last_token
                .filter(|_| is_quoted && string.opener.start < error.start)
            else {
                continue;
            };
            let (from, to) = (
                self.line(string.opener),
                self.line(self.lexed.tokens[last].span),
            );
            if to < line {
                break;
            }
            if from < to {
                (line, first) = (from, Some(string.opener));
            }
        }
        first
    }
}

fn label_lost_quote(error: SyntaxError, quote: Span) -> SyntaxError {
    error.with_label(
        quote,
        "this string runs past the end of its line; is its closing quote missing?",
    )
}
