//! The logos tokens: spellings only, with no regard to what they mean where they stand.

use logos::Logos;

/// A token of ordinary code.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
pub enum Code {
    #[regex(br"[ \t\r\x0b\x0c]+")]
    Space,
    #[token(b"\n")]
    Newline,
    #[token(b"\\\n")]
    #[token(b"\\\r\n")]
    Continuation,
    #[regex(br"#[^\n]*", allow_greedy = true)]
    Comment,
    /// NUL, Ctrl-D and Ctrl-Z end a script.
    #[regex(br"[\x00\x04\x1a]")]
    EndOfScript,
    #[regex(br"[a-zA-Z_\x80-\xff][a-zA-Z0-9_\x80-\xff]*")]
    Word,
    #[regex(br"(@|@@|\$)[a-zA-Z0-9_\x80-\xff]*")]
    #[regex(br#"\$([~*$?!@/\\;,.=:<>"&`'+]|-[a-zA-Z0-9_]|-[\xc0-\xff][\x80-\xbf]*)"#)]
    Variable,
    #[regex(br"[0-9][0-9_]*(\.[0-9][0-9_]*)?([eE][+-]?[0-9][0-9_]*)?")]
    #[regex(br"0([xX][0-9a-fA-F_]*|[bBoOdD][0-9_]*)")]
    Number,
    #[regex(br#"["'`]"#)]
    Quote,
    #[token(b"(")]
    ParenOpen,
    #[token(b")")]
    ParenClose,
    #[token(b"[")]
    BracketOpen,
    #[token(b"]")]
    BracketClose,
    #[token(b"{")]
    BraceOpen,
    #[token(b"}")]
    BraceClose,
    #[token(b",")]
    Comma,
    #[token(b";")]
    Semicolon,
    #[regex(br"&?\.")]
    Dot,
    #[regex(br"\.\.\.?")]
    Dots,
    #[token(b":")]
    Colon,
    #[token(b"::")]
    Colons,
    #[token(b"?")]
    Question,
    #[token(b"->")]
    Arrow,
    #[token(b"=>")]
    Rocket,
    #[token(b"=")]
    Assign,
    #[regex(br"([-+*/%&|^]|\*\*|<<|>>|&&|\|\|)=")]
    OpAssign,
    #[regex(br"===?|=~|!=|!~|<=>")]
    Equality,
    #[regex(br"[<>]=?")]
    Order,
    #[regex(br"<<|>>")]
    Shift,
    #[regex(br"[-+]")]
    Sign,
    #[token(b"*")]
    Star,
    #[token(b"**")]
    Stars,
    #[token(b"/")]
    Slash,
    #[token(b"%")]
    Percent,
    #[token(b"&")]
    Ampersand,
    #[token(b"&&")]
    AndAnd,
    #[token(b"|")]
    Bar,
    #[token(b"||")]
    OrOr,
    #[token(b"^")]
    Caret,
    #[regex(br"[!~]")]
    Bang,
}

/// A piece of the body of a string, regexp or word list.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
pub enum Content {
    /// A run with nothing in it that could be a delimiter.
    #[regex(br"[a-zA-Z0-9\x80-\xff]+")]
    Plain,
    #[token(b"\\")]
    Backslash,
    #[token(b"#{")]
    Interpolation,
    #[regex(br"#(@|@@|\$)[a-zA-Z_\x80-\xff][a-zA-Z0-9_\x80-\xff]*")]
    #[regex(br#"#\$([~*$?!@/\\;,.=:<>"&`'+]|[0-9]+|-[a-zA-Z0-9_])"#)]
    Variable,
    #[regex(br"\r?\n")]
    Newline,
}

/// A name after a dot, a colon, `def`, `alias` or `undef`, where keywords and operators are names.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
pub enum MethodName {
    #[regex(br"[a-zA-Z_\x80-\xff][a-zA-Z0-9_\x80-\xff]*")]
    Word,
    #[regex(br"\[\]=?|[-+!~]@?|\*\*?|[/%&|^`]|<<|>>|<=>|[<>]=?|===?|=~|!=|!~")]
    Operator,
}

/// The token at `start` and where it ends, or `None` if no token starts there.
pub fn token_at<'s, T>(text: &'s [u8], start: usize) -> Option<(T, usize)>
where
    T: Logos<'s, Source = [u8], Extras = ()>,
{
    let mut lexer = T::lexer(text.get(start..)?);
    let token = lexer.next()?.ok()?;
    Some((token, start + lexer.span().end))
}
