//! Numbers, strings, symbols and regexps.

use bstr::ByteSlice;
use num_bigint::BigInt;

use super::Builder;
use crate::syntax::ast::*;
use crate::syntax::lexer::Charset;
use crate::syntax::source::Span;
use crate::syntax::token::{Text, Token};

pub(super) fn symbol_named(name: &[u8], span: Span) -> Expr {
    Expr::new(
        ExprKind::Symbol(vec![StrPart::Text {
            bytes: name.to_vec(),
            unicode: false,
        }]),
        span,
    )
}

fn append(parts: &mut Vec<StrPart>, part: StrPart) {
    match (parts.last_mut(), part) {
        (
            Some(StrPart::Text { bytes, unicode }),
            StrPart::Text {
                bytes: more,
                unicode: also,
            },
        ) => {
            bytes.extend(more);
            *unicode |= also;
        }
        (None, part) => *parts = vec![part],
        (_, part) => parts.push(part),
    }
}

fn at_least_empty_text(parts: Vec<StrPart>) -> Vec<StrPart> {
    if parts.is_empty() {
        vec![StrPart::Text {
            bytes: Vec::new(),
            unicode: false,
        }]
    } else {
        parts
    }
}

/// An integer's digits, with any sign and base prefix but no underscores.
fn integer(spelling: &str) -> Result<BigInt, String> {
    let unsigned = spelling.trim_start_matches(['+', '-']);
    let (radix, base, prefix) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, "hexadecimal", 2),
        [b'0', b'b' | b'B', ..] => (2, "binary", 2),
        [b'0', b'o' | b'O', ..] => (8, "octal", 2),
        [b'0', b'd' | b'D', ..] => (10, "decimal", 2),
        [b'0', _, ..] => (8, "octal", 1),
        _ => (10, "decimal", 0),
    };
    match BigInt::parse_bytes(&unsigned.as_bytes()[prefix..], radix) {
        Some(size) if spelling.starts_with('-') => Ok(-size),
        Some(size) => Ok(size),
        None if unsigned.len() == prefix => Err(format!(
            "invalid {base} number; numeric literal without digits"
        )),
        None => Err(format!("invalid digit in {base} number")),
    }
}

fn real_number(spelling: &str) -> Result<ExprKind, String> {
    let unsigned = spelling.trim_start_matches(['+', '-']).as_bytes();
    if let (Ok(small), [b'1'..=b'9', ..] | [_]) = (spelling.parse(), unsigned) {
        return Ok(ExprKind::Integer(small));
    }
    let is_float = !spelling.contains(['x', 'X']) && spelling.contains(['.', 'e', 'E']);
    let malformed = || "invalid floating-point number".to_owned();
    if is_float && matches!(unsigned, [b'0', b'0'..=b'9', ..]) {
        return Err(malformed());
    }
    if let Some(digits) = spelling.strip_suffix('r') {
        let Some((whole, fraction)) = digits.split_once('.') else {
            return Ok(ExprKind::Rational(Box::new((integer(digits)?, 1.into()))));
        };
        let numerator = format!("{whole}{fraction}")
            .parse()
            .map_err(|_| malformed())?;
        return Ok(ExprKind::Rational(Box::new((
            numerator,
            BigInt::from(10).pow(fraction.len() as u32),
        ))));
    }
    if is_float {
        return spelling
            .parse()
            .map(ExprKind::Float)
            .map_err(|_| malformed());
    }
    let value = integer(spelling)?;
    Ok(i64::try_from(&value)
        .map_or_else(|_| ExprKind::BigInteger(Box::new(value)), ExprKind::Integer))
}

impl Builder<'_> {
    pub fn number(&mut self, token: Token) -> Expr {
        let spelling = self.spelling(token.span).replace('_', "");
        let real = spelling.strip_suffix('i');
        let kind = real_number(real.unwrap_or(&spelling)).unwrap_or_else(|message| {
            self.fail(token.span, message);
            ExprKind::Nil
        });
        let number = self.node(kind, token.span);
        if real.is_some() {
            self.node(ExprKind::Imaginary(Box::new(number)), token.span)
        } else {
            number
        }
    }

    pub fn keyword_value(&mut self, word: Token) -> Expr {
        let kind = match self.bytes(word.span) {
            b"true" => ExprKind::True,
            b"false" => ExprKind::False,
            b"self" => ExprKind::SelfRef,
            b"redo" => ExprKind::Redo,
            b"retry" => ExprKind::Retry,
            b"__FILE__" => ExprKind::File,
            b"__LINE__" => ExprKind::Line,
            b"__ENCODING__" => ExprKind::Encoding,
            _ => ExprKind::Nil,
        };
        self.node(kind, word.span)
    }

    pub fn add_text(&mut self, mut parts: Vec<StrPart>, token: Token) -> Vec<StrPart> {
        let Text { bytes, unicode } = std::mem::take(&mut self.texts[token.text as usize]);
        append(&mut parts, StrPart::Text { bytes, unicode });
        parts
    }

    pub fn string(&mut self, open: Token, parts: Vec<StrPart>, close: Token) -> Expr {
        self.node(
            ExprKind::Str(at_least_empty_text(parts)),
            open.span.to(close.span),
        )
    }

    pub fn adjacent_strings(&mut self, first: Expr, others: Vec<Expr>) -> Expr {
        let (mut joined, mut span) = (Vec::new(), first.span);
        for string in std::iter::once(first).chain(others) {
            span = span.to(string.span);
            if let ExprKind::Str(parts) = string.kind {
                parts.into_iter().for_each(|part| append(&mut joined, part));
            }
        }
        self.node(ExprKind::Str(joined), span)
    }

    pub fn shell(&mut self, open: Token, parts: Vec<StrPart>, close: Token) -> Expr {
        self.node(
            ExprKind::Shell(at_least_empty_text(parts)),
            open.span.to(close.span),
        )
    }

    pub fn symbol(&mut self, token: Token) -> Expr {
        let spelling = self.bytes(token.span);
        match spelling.strip_prefix(b":").unwrap_or(spelling) {
            [operator @ (b'!' | b'~'), b'@'] => symbol_named(&[*operator], token.span),
            name => symbol_named(name, token.span),
        }
    }

    pub fn quoted_symbol(&mut self, open: Token, parts: Vec<StrPart>, close: Token) -> Expr {
        let span = open.span.to(close.span);
        if let [StrPart::Text { bytes, .. }] = &parts[..]
            && self.charset == Charset::Utf8
            && !bytes.is_utf8()
        {
            let name = bytes.escape_bytes();
            self.fail(
                span,
                format!("invalid symbol in encoding UTF-8 :\"{name}\""),
            );
        }
        self.node(ExprKind::Symbol(at_least_empty_text(parts)), span)
    }

    pub fn words(&mut self, open: Token, words: Vec<Vec<StrPart>>, close: Token) -> Expr {
        let span = open.span.to(close.span);
        let are_symbols = matches!(self.bytes(open.span), [_, b'i' | b'I', ..]);
        let kind = if are_symbols {
            ExprKind::Symbol
        } else {
            ExprKind::Str
        };
        let words = words
            .into_iter()
            .map(|parts| self.node(kind(parts), span))
            .collect();
        self.node(ExprKind::Array(words), span)
    }

    pub fn regexp(&mut self, open: Token, parts: Vec<StrPart>, close: Token) -> Expr {
        let mut flags = RegexpFlags::default();
        for &option in &self.bytes(close.span)[1..] {
            match option {
                b'i' => flags.ignore_case = true,
                b'x' => flags.extended = true,
                b'm' => flags.multiline = true,
                b'o' => flags.once = true,
                b'n' | b'e' | b's' | b'u' => flags.encoding = Some(option),
                _ => self.fail(
                    close.span,
                    format!("unknown regexp option - {}", char::from(option)),
                ),
            }
        }
        let regexp = Regexp {
            parts: at_least_empty_text(parts),
            flags,
        };
        self.node(ExprKind::Regexp(Box::new(regexp)), open.span.to(close.span))
    }
}
