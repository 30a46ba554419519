//! An unfinished entry as tokens, and the shapes that can be read backwards from its end.

use crate::repl::entry::Context;
use crate::syntax::TokenClass;

pub struct Token<'a> {
    pub text: &'a str,
    pub class: TokenClass,
    /// Its place among the entry's tokens.
    pub index: usize,
    /// Whether it follows the token before with no blank.
    pub is_joined: bool,
    pub starts_line: bool,
    /// Whether it opens something that the entry has not closed.
    pub is_open: bool,
}

pub type Tokens<'a> = &'a [Token<'a>];

impl Token<'_> {
    pub fn is(&self, punctuation: &[&str]) -> bool {
        self.class == TokenClass::Punctuation && punctuation.contains(&self.text)
    }

    pub fn is_dot(&self) -> bool {
        self.is(&[".", "&.", "::"])
    }

    pub fn ends_operand(&self) -> bool {
        self.nesting() < 0 || !matches!(self.class, TokenClass::Punctuation | TokenClass::Keyword)
    }

    /// 1 for an opening bracket, and -1 for a closing one.
    pub fn nesting(&self) -> i32 {
        i32::from(self.is(&["(", "[", "{"])) - i32::from(self.is(&[")", "]", "}"]))
    }
}

/// Without comments and newlines.
pub fn tokens_of<'a>(context: &Context, text: &'a str) -> Vec<Token<'a>> {
    let outline = context.outline(text.as_bytes());
    let (mut tokens, mut reached) = (Vec::new(), 0);
    for (span, class) in outline.tokens {
        let (Some(gap), Some(spelling)) = (
            text.get(reached..span.start as usize),
            text.get(span.range()),
        ) else {
            continue;
        };
        let is_blank = class == TokenClass::Punctuation && spelling.trim().is_empty();
        if class != TokenClass::Comment && !is_blank {
            tokens.push(Token {
                text: spelling,
                class,
                index: tokens.len(),
                is_joined: gap.is_empty(),
                starts_line: gap.contains('\n'),
                is_open: outline.openers.iter().any(|it| it.start == span.start),
            });
            reached = span.end as usize;
        }
    }
    tokens
}

/// Splits tokens that end in a bracket: what precedes its partner, the partner, and what lies between the two.
pub fn brackets<'a>(tokens: Tokens<'a>) -> Option<(Tokens<'a>, &'a Token<'a>, Tokens<'a>)> {
    let mut depth = 0;
    let opener = tokens.iter().rposition(|token| {
        depth += token.nesting();
        depth == 0
    })?;
    let inside = tokens.get(opener + 1..tokens.len() - 1)?;
    Some((&tokens[..opener], &tokens[opener], inside))
}

/// The parts between the commas that no bracket encloses.
pub fn items<'a>(tokens: Tokens<'a>) -> Vec<Tokens<'a>> {
    let mut depth = 0;
    let is_separator = |token: &Token| {
        depth += token.nesting();
        depth == 0 && token.is(&[","])
    };
    tokens.split(is_separator).collect()
}

/// A call or an index whose arguments are being written.
pub struct OpenCall<'a> {
    /// Up to the method's name, or up to the `[`.
    pub callee: Tokens<'a>,
    pub is_index: bool,
    /// Those before the one that is being written.
    pub arguments: Vec<Tokens<'a>>,
}

/// The call of which the last token starts an argument.
pub fn open_call<'a>(tokens: Tokens<'a>) -> Option<OpenCall<'a>> {
    let mut depth = 0;
    for pair in tokens.windows(2).rev() {
        let (token, next) = (&pair[0], &pair[1]);
        depth += token.nesting();
        let takes_bare_arguments = token.class == TokenClass::Identifier
            && !next.is_joined
            && (next.class != TokenClass::Punctuation || next.is(&["["]));
        let ends_statement = token.is(&[";"])
            || token.class == TokenClass::Keyword
            || next.starts_line && !token.is(&[","]);
        let callee = match depth {
            1 if token.is_joined && token.is(&["(", "["]) => &tokens[..token.index],
            1 => return None,
            0 if ends_statement => return None,
            0 if takes_bare_arguments => &tokens[..next.index],
            _ => continue,
        };
        let mut arguments = items(&tokens[next.index..]);
        return (arguments.pop()?.len() == 1).then(|| OpenCall {
            callee,
            is_index: token.is(&["["]),
            arguments,
        });
    }
    None
}
