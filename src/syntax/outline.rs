//! What the prompt needs to colour and indent a text that may be unfinished or wrong.

use super::ast::Name;
use super::lexer::{Charset, Closer, lex};
use super::source::Span;
use super::token::Tok;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    Keyword,
    /// `nil`, `true`, `false`, `self` and the like.
    KeywordValue,
    Identifier,
    /// The name after a `def`.
    DefinedMethod,
    Constant,
    /// An instance, class or global variable.
    Variable,
    Number,
    Str,
    /// Also a label.
    Symbol,
    Regexp,
    /// `#{` and its `}`.
    Interpolation,
    Comment,
    Punctuation,
}

pub struct Outline {
    /// In the order of the text, never empty and never overlapping. What lies between is blank.
    pub tokens: Vec<(Span, TokenClass)>,
    /// The brackets and keywords that are still open at the end of the text, outermost first.
    pub openers: Vec<Span>,
    /// Whether the text ends inside a string, heredoc or other literal.
    pub in_literal: bool,
    /// Whether the last line ends in a backslash. Ruby accepts that, but a prompt should read on.
    pub continues: bool,
}

/// `locals` are the names in sight, which decide what `a /2` or `a -1` means.
pub fn outline(text: &[u8], locals: &[Name]) -> Outline {
    let lexed = lex(text, locals, Charset::AnyByte);
    let mut tokens: Vec<_> = lexed
        .comments
        .iter()
        .map(|&span| (span, TokenClass::Comment))
        .collect();
    tokens.extend(
        lexed
            .heredoc_ends
            .iter()
            .map(|&span| (span, TokenClass::Str)),
    );

    // The classes of the open literals and braces, innermost last.
    let mut open = Vec::new();
    let mut in_def_header = false;
    for token in &lexed.tokens {
        let class = match token.kind {
            Tok::Text | Tok::WordEnd => open.last().copied(),
            Tok::StringEnd | Tok::LabelEnd | Tok::BraceEnd => open.pop(),
            Tok::Method if in_def_header => Some(TokenClass::DefinedMethod),
            kind => {
                open.extend(opened_class(kind));
                opened_class(kind)
            }
        };
        in_def_header = token.kind == Tok::Def || (in_def_header && token.kind != Tok::Method);
        tokens.push((
            token.span,
            class.unwrap_or_else(|| plain_class(token.kind, &text[token.span.range()])),
        ));
    }

    // Heredocs come out of order, and a string can enclose the body of one.
    tokens.sort_by_key(|(span, _)| span.start);
    let mut reached = 0;
    tokens.retain_mut(|(span, _)| {
        span.start = span.start.max(reached);
        reached = reached.max(span.end);
        span.start < span.end
    });

    let unclosed = lexed
        .constructs
        .iter()
        .filter(|construct| construct.last_token.is_none());
    let in_literal = unclosed
        .clone()
        .next_back()
        .is_some_and(|last| last.expects == Closer::Quote);
    let openers = unclosed
        .filter(|construct| construct.expects != Closer::Quote)
        .map(|construct| construct.opener)
        .collect();
    Outline {
        tokens,
        openers,
        in_literal,
        continues: lexed.ends_in_backslash,
    }
}

fn opened_class(kind: Tok) -> Option<TokenClass> {
    match kind {
        Tok::StringOpen | Tok::ShellOpen | Tok::WordsOpen => Some(TokenClass::Str),
        Tok::SymbolOpen => Some(TokenClass::Symbol),
        Tok::RegexpOpen => Some(TokenClass::Regexp),
        Tok::Interpolation => Some(TokenClass::Interpolation),
        Tok::Brace | Tok::BlockBrace => Some(TokenClass::Punctuation),
        _ => None,
    }
}

fn plain_class(kind: Tok, spelling: &[u8]) -> TokenClass {
    match kind {
        Tok::Identifier | Tok::Method => TokenClass::Identifier,
        Tok::Constant => TokenClass::Constant,
        Tok::Variable => TokenClass::Variable,
        Tok::Number => TokenClass::Number,
        Tok::Symbol | Tok::Label => TokenClass::Symbol,
        Tok::KeywordValue => TokenClass::KeywordValue,
        _ if spelling.first().is_some_and(u8::is_ascii_alphabetic) => TokenClass::Keyword,
        _ => TokenClass::Punctuation,
    }
}
