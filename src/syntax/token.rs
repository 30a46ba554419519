//! The tokens that the grammar reads. Each meaning of an ambiguous spelling is a kind of its own.

use super::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Tok,
    pub span: Span,
    /// For `Text`, the index of its unescaped [`Text`].
    pub text: u32,
    /// For `Identifier`, whether it names a local in sight.
    pub is_local: bool,
}

/// A run of a literal's content.
#[derive(Debug, Default)]
pub struct Text {
    pub bytes: Vec<u8>,
    /// Whether a `\u` escape gave a character beyond ASCII.
    pub unicode: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tok {
    Identifier,
    Constant,
    /// A name that can only be a method's: it follows a dot or `def`, or ends in `?` or `!`.
    Method,
    /// A name with a sigil.
    Variable,
    Label,
    Number,
    /// Also a bare name after `alias` or `undef`.
    Symbol,
    /// `nil`, `self`, `__FILE__`, `redo` and the like.
    KeywordValue,
    StringOpen,
    SymbolOpen,
    ShellOpen,
    RegexpOpen,
    /// `%w`, `%W`, `%i` or `%I`.
    WordsOpen,
    Text,
    Interpolation,
    WordEnd,
    /// Includes a regexp's options.
    StringEnd,
    LabelEnd,
    /// Unwritten: the start of arguments without parentheses.
    Command,
    /// Unwritten: the end of a command, a pattern or an endless method.
    Close,
    /// `(`, a bar, or unwritten.
    ParamsOpen,
    ParamsEnd,
    /// A line end that counts, `;`, or the `do` of a loop.
    Terminator,
    Comma,
    /// Also `&.`.
    Dot,
    Colons,
    PrefixColons,
    Paren,
    CallParen,
    ParenEnd,
    Bracket,
    IndexBracket,
    BracketEnd,
    Brace,
    BlockBrace,
    BraceEnd,
    Arrow,
    Rocket,
    MatchRocket,
    Assign,
    OpAssign,
    DefAssign,
    Question,
    Colon,
    Dots,
    PrefixDots,
    Forward,
    OrOr,
    AndAnd,
    Equality,
    Order,
    /// Also the binary `^`.
    BitOr,
    BitAnd,
    Shift,
    Sum,
    Product,
    Power,
    Negate,
    /// `!`, `~` or a prefix `+`.
    Unary,
    Splat,
    DoubleSplat,
    BlockPass,
    Pin,
    Superclass,
    SingletonShift,
    Alias,
    AndOr,
    /// `BEGIN` or `END`.
    Hook,
    Begin,
    Case,
    CaseIn,
    Class,
    Def,
    Defined,
    Do,
    Else,
    Elsif,
    End,
    Ensure,
    For,
    ForIn,
    If,
    /// Also `unless`.
    IfModifier,
    Module,
    Not,
    OperatorIn,
    Rescue,
    RescueModifier,
    /// The modifier on the right of an assignment, where it binds tighter.
    AssignmentRescue,
    /// `return`, `break` or `next`.
    Jump,
    Super,
    Then,
    Undef,
    Unless,
    When,
    /// Also `until`.
    While,
    WhileModifier,
    Yield,
}
