//! The tokens of a text under the names that Ripper gives them.

use super::lexer::{Charset, lex};
use super::source::Span;
use super::token::{Tok, Token};

/// In the order of the text, and covering all of it.
pub fn scanner_events(text: &[u8]) -> Vec<(Span, &'static str)> {
    let lexed = lex(text, &[], Charset::AnyByte);
    let mut events: Vec<_> = lexed
        .comments
        .iter()
        .map(|&span| (span, "comment"))
        .collect();
    events.extend(lexed.heredoc_ends.iter().map(|&span| (span, "heredoc_end")));
    let mut closers = Vec::new();
    for token in &lexed.tokens {
        let spelling = &text[token.span.range()];
        let name = match (token.kind, pair(token.kind, spelling)) {
            (_, Some((opener, closer))) => {
                closers.push(closer);
                Some(opener)
            }
            (Tok::StringEnd | Tok::BraceEnd, _) => closers.pop().flatten(),
            (Tok::LabelEnd, _) => closers.pop().map(|_| "label_end"),
            (Tok::Symbol, _) if matches!(spelling, [b':', _, ..]) => {
                let (start, end) = (token.span.start as usize, token.span.end as usize);
                events.push((Span::new(start, start + 1), "symbeg"));
                events.push((Span::new(start + 1, end), by_spelling(&spelling[1..])));
                None
            }
            (kind, _) => Some(single(kind, spelling)),
        };
        events.extend(name.map(|name| (token.span, name)));
    }
    events.retain(|(span, _)| span.start < span.end);
    events.sort_by_key(|(span, _)| span.start);
    with_blanks(text, events)
}

/// Where each written token starts, with the name of its [`Tok`], or `Local` for a local variable.
pub fn token_roles(text: &[u8]) -> Vec<(u32, String)> {
    let tokens = lex(text, &[], Charset::AnyByte).tokens.into_iter();
    let written = tokens.filter(|token| token.span.start < token.span.end);
    let role = |token: Token| match token.is_local {
        true => "Local".into(),
        false => format!("{:?}", token.kind),
    };
    written
        .map(|token| (token.span.start, role(token)))
        .collect()
}

/// The names of a token that opens something and of its closer. A heredoc's closer is listed apart.
fn pair(kind: Tok, spelling: &[u8]) -> Option<(&'static str, Option<&'static str>)> {
    let (opener, closer) = match (kind, spelling) {
        (Tok::StringOpen | Tok::ShellOpen, [b'<', ..]) => return Some(("heredoc_beg", None)),
        (Tok::StringOpen, _) => ("tstring_beg", "tstring_end"),
        (Tok::ShellOpen, _) => ("backtick", "tstring_end"),
        (Tok::WordsOpen, [_, b'w', ..]) => ("qwords_beg", "tstring_end"),
        (Tok::WordsOpen, [_, b'i', ..]) => ("qsymbols_beg", "tstring_end"),
        (Tok::WordsOpen, [_, b'I', ..]) => ("symbols_beg", "tstring_end"),
        (Tok::WordsOpen, _) => ("words_beg", "tstring_end"),
        (Tok::SymbolOpen, _) => ("symbeg", "tstring_end"),
        (Tok::RegexpOpen, _) => ("regexp_beg", "regexp_end"),
        (Tok::Interpolation, _) => ("embexpr_beg", "embexpr_end"),
        (Tok::Brace | Tok::BlockBrace, _) => ("lbrace", "rbrace"),
        _ => return None,
    };
    Some((opener, Some(closer)))
}

fn single(kind: Tok, spelling: &[u8]) -> &'static str {
    match (kind, spelling) {
        (Tok::Text, _) => "tstring_content",
        (Tok::WordEnd, _) => "words_sep",
        (Tok::Label, _) => "label",
        (Tok::Number, [.., b'i']) => "imaginary",
        (Tok::Number, [.., b'r']) => "rational",
        (Tok::Number, [b'0', b'x' | b'X', ..]) => "int",
        (Tok::Number, _) if spelling.iter().any(|byte| b".eE".contains(byte)) => "float",
        (Tok::Number, _) => "int",
        (Tok::Identifier | Tok::Method | Tok::Constant | Tok::Variable | Tok::Symbol, _) => {
            by_spelling(spelling)
        }
        (_, [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..]) => "kw",
        _ => by_spelling(spelling),
    }
}

fn by_spelling(spelling: &[u8]) -> &'static str {
    match spelling {
        b"(" => "lparen",
        b")" => "rparen",
        b"[" => "lbracket",
        b"]" => "rbracket",
        b"," => "comma",
        b"." => "period",
        b";" => "semicolon",
        b"->" => "tlambda",
        b"\n" | b"\r\n" => "nl",
        [b'@', b'@', ..] => "cvar",
        [b'@', ..] => "ivar",
        [b'$', b'1'..=b'9' | b'&' | b'`' | b'\'' | b'+', ..] => "backref",
        [b'$', ..] => "gvar",
        [b'A'..=b'Z', ..] => "const",
        [b'a'..=b'z' | b'_' | 0x80.., ..] => "ident",
        _ => "op",
    }
}

/// Fills the gaps, and trims a string that encloses the body of a heredoc.
fn with_blanks(text: &[u8], events: Vec<(Span, &'static str)>) -> Vec<(Span, &'static str)> {
    let (mut all, mut reached) = (Vec::new(), 0);
    for (span, name) in events
        .into_iter()
        .chain([(Span::new(text.len(), text.len()), "sp")])
    {
        let gap = text.get(reached..span.start as usize).unwrap_or_default();
        for blank in gap.chunk_by(|left, right| *left != b'\n' && *right != b'\n') {
            all.push((
                Span::new(reached, reached + blank.len()),
                if blank == b"\n" { "ignored_nl" } else { "sp" },
            ));
            reached += blank.len();
        }
        let mut end = span.end as usize;
        if matches!(name, "comment" | "heredoc_end")
            && text.get(end) == Some(&b'\n')
            && !text[..end].ends_with(b"\n")
        {
            end += 1;
        }
        if reached < end {
            all.push((Span::new(reached, end), name));
            reached = end;
        }
    }
    all
}
