//! The syntax tree. Names of variables keep their sigils (`@a`, `@@a`, `$a`).

use std::rc::Rc;

use num_bigint::BigInt;

use super::error::Warning;
use super::source::Span;

pub type Name = Rc<str>;

/// The local that holds an anonymous `*` parameter. Like the next three it is listed in
/// [`Scope::locals`], and no program can spell it.
pub const ANONYMOUS_REST: &str = "*";
pub const ANONYMOUS_KEYWORD_REST: &str = "**";
pub const ANONYMOUS_BLOCK: &str = "&";
/// The parameter that `it` reads, which is not a local named `it`.
pub const IT_PARAMETER: &str = "<it>";

#[derive(Clone, Debug)]
pub struct Program {
    /// `BEGIN` blocks are already moved to the front of its body.
    /// Its locals leave out those that the options gave.
    pub scope: Scope,
    /// The name in a magic `encoding:` comment, as written.
    pub encoding: Option<String>,
    pub frozen_string_literal: Option<bool>,
    /// Where the data after the `__END__` line starts.
    pub data_offset: Option<u32>,
    pub warnings: Vec<Warning>,
}

/// A body and the locals that it declares: parameters first, then in order of first appearance.
#[derive(Clone, Debug)]
pub struct Scope {
    pub locals: Vec<Name>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The height of this subtree as it was built, which the parser keeps under a limit.
    pub(super) height: u32,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Nil,
    True,
    False,
    SelfRef,
    /// `__FILE__`
    File,
    /// `__LINE__`
    Line,
    /// `__ENCODING__`
    Encoding,
    Integer(i64),
    /// An integer that does not fit an `i64`.
    BigInteger(Box<BigInt>),
    Float(f64),
    /// Numerator and denominator, not reduced: `1.5r` is 15 and 10.
    Rational(Box<(BigInt, BigInt)>),
    /// Holds an integer, float or rational literal.
    Imaginary(Box<Expr>),
    /// Neighbouring text is joined, so a string without interpolation is exactly one `Text`.
    Str(Vec<StrPart>),
    Symbol(Vec<StrPart>),
    /// Backticks or `%x`.
    Shell(Vec<StrPart>),
    Regexp(Box<Regexp>),
    /// Elements may be `Splat`. Also `%w` and `%i`, and the bare list in `a = 1, 2` or `return 1, 2`.
    Array(Vec<Expr>),
    Hash(Vec<HashItem>),
    Range {
        from: Option<Box<Expr>>,
        to: Option<Box<Expr>>,
        exclusive: bool,
    },
    /// `*value` in an array, or in the list of a `when` or `rescue`.
    Splat(Box<Expr>),
    Lambda(Box<Block>),

    Local(Name),
    InstanceVar(Name),
    ClassVar(Name),
    Global(Name),
    /// `$1`
    NthRef(u32),
    /// `$&`, `` $` ``, `$'` or `$+`, by its second character.
    BackRef(char),
    Constant(Box<Constant>),

    Assign(Box<Assign>),
    OpAssign(Box<OpAssign>),

    Call(Box<Call>),
    Super(Box<Super>),
    Yield(Vec<Arg>),
    /// `/(?<name>.)/ =~ text`: after the call, each name is assigned its capture, or nil.
    MatchCaptures {
        call: Box<Expr>,
        names: Box<[Name]>,
    },

    /// Statements in order. An empty body is an empty sequence, whose value is nil.
    Sequence(Vec<Expr>),
    Paren(Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    Defined(Box<Expr>),
    /// Also `unless` (with its branches swapped), the modifiers and `?:`.
    If(Box<If>),
    While(Box<While>),
    For(Box<For>),
    Case(Box<Case>),
    CaseIn(Box<CaseIn>),
    /// `value in pattern`, or `value => pattern`, which raises.
    Match {
        value: Box<Expr>,
        pattern: Box<Pattern>,
        raises: bool,
    },
    /// A range in a condition. An integer literal as an end is already a comparison with `$.`.
    FlipFlop {
        from: Box<Expr>,
        to: Box<Expr>,
        exclusive: bool,
    },
    /// A regexp literal in a condition, to be matched against `$_`.
    MatchLastLine(Box<Expr>),
    /// `begin`, any body that has `rescue` or `ensure`, and the `rescue` modifier.
    Begin(Box<Begin>),
    Return(Option<Box<Expr>>),
    Break(Option<Box<Expr>>),
    Next(Option<Box<Expr>>),
    Redo,
    Retry,

    Def(Rc<Def>),
    Class {
        path: Box<Constant>,
        superclass: Option<Box<Expr>>,
        body: Rc<Scope>,
    },
    Module {
        path: Box<Constant>,
        body: Rc<Scope>,
    },
    SingletonClass {
        object: Box<Expr>,
        body: Rc<Scope>,
    },
    /// Both names are `Symbol` nodes.
    Alias {
        new: Box<Expr>,
        old: Box<Expr>,
    },
    AliasGlobal {
        new: Name,
        old: Name,
    },
    /// The names are `Symbol` nodes.
    Undef(Vec<Expr>),
    /// `BEGIN { }`, which shares the program's scope.
    AtStart(Box<Expr>),
    /// `END { }`, as a block without parameters.
    AtExit(Box<Block>),
}

#[derive(Clone, Debug)]
pub enum StrPart {
    /// Unescaped bytes; a regexp's keep their escapes. `unicode` says that a `\u` escape gave a
    /// character beyond ASCII, which makes the literal UTF-8.
    Text {
        bytes: Vec<u8>,
        unicode: bool,
    },
    Code(Expr),
}

#[derive(Clone, Debug)]
pub struct Regexp {
    pub parts: Vec<StrPart>,
    pub flags: RegexpFlags,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RegexpFlags {
    pub ignore_case: bool,
    pub extended: bool,
    pub multiline: bool,
    pub once: bool,
    /// The last of `n`, `e`, `s` and `u`.
    pub encoding: Option<u8>,
}

#[derive(Clone, Debug)]
pub enum HashItem {
    /// The value of `{ x: }` is filled in.
    Pair(Expr, Expr),
    /// A bare `**` reads the local [`ANONYMOUS_KEYWORD_REST`].
    Splat(Expr),
}

#[derive(Clone, Debug)]
pub struct Constant {
    pub base: ConstantBase,
    pub name: Name,
    pub name_span: Span,
}

#[derive(Clone, Debug)]
pub enum ConstantBase {
    /// `Name`
    Lexical,
    /// `::Name`
    Top,
    /// `base::Name`
    Expr(Expr),
}

/// A method call. Operators are calls too: `-@`, `!` (also for `not`), `!=`, `[]`.
#[derive(Clone, Debug)]
pub struct Call {
    pub receiver: Option<Expr>,
    pub name: Name,
    /// The name or operator; for `a[i]`, from bracket to bracket.
    pub name_span: Span,
    pub args: Vec<Arg>,
    pub block: Option<BlockArg>,
    /// `&.`
    pub safe: bool,
    pub style: CallStyle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallStyle {
    /// A bare identifier that could have been a local.
    Identifier,
    /// No argument list: `a.b`, `a?`, `a { }`.
    NoArguments,
    Parens,
    /// Arguments without parentheses.
    Command,
    Operator,
    Index,
}

#[derive(Clone, Debug)]
pub enum Arg {
    Positional(Expr),
    /// A bare `*` reads the local [`ANONYMOUS_REST`].
    Splat(Expr),
    /// Pairs without braces, and `**`. Always last.
    Keywords(Vec<HashItem>, Span),
    /// `...`, which passes on the three anonymous locals, the block included. Always last.
    Forward(Span),
}

#[derive(Clone, Debug)]
pub enum BlockArg {
    Literal(Box<Block>),
    /// `&value`. A bare `&` reads the local [`ANONYMOUS_BLOCK`].
    Pass(Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Super {
    /// `None` for a bare `super`, which passes on the method's parameters.
    pub args: Option<Vec<Arg>>,
    pub block: Option<BlockArg>,
}

#[derive(Clone, Debug)]
pub struct Block {
    /// How many locals the scope around it has declared before it, if nothing else there bears on its meaning.
    pub outer_locals: Option<u32>,
    pub params: Params,
    pub scope: Scope,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Def {
    /// The `object` of `def object.name`.
    pub singleton: Option<Expr>,
    pub name: Name,
    pub name_span: Span,
    pub params: Params,
    pub scope: Scope,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Params {
    pub required: Vec<Param>,
    pub optional: Vec<OptionalParam>,
    pub rest: Option<Ident>,
    pub post: Vec<Param>,
    pub keywords: Vec<KeywordParam>,
    pub keyword_rest: Option<Ident>,
    /// `**nil`
    pub no_keywords: bool,
    pub block: Option<Ident>,
    /// `...`: `rest`, `keyword_rest` and `block` are then the anonymous ones.
    pub forwards: bool,
    /// `|a, |`
    pub trailing_comma: bool,
    /// `|; a|`
    pub block_locals: Vec<Ident>,
    pub style: ParamStyle,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ParamStyle {
    /// No list was written and none is implied.
    #[default]
    Absent,
    Written,
    /// `required` is `_1` up to the highest one used.
    Numbered,
    /// `required` is [`IT_PARAMETER`] alone.
    It,
}

#[derive(Clone, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

/// Names that start with `_` may repeat in a list. The first one is the local.
#[derive(Clone, Debug)]
pub enum Param {
    Named(Ident),
    /// `(a, (b, *c))`: every leaf is a `Local` target.
    Destructure(Box<Targets>, Span),
}

#[derive(Clone, Debug)]
pub struct OptionalParam {
    pub ident: Ident,
    pub default: Expr,
}

#[derive(Clone, Debug)]
pub struct KeywordParam {
    pub ident: Ident,
    pub default: Option<Expr>,
}

/// In a multiple assignment, `target` is `Multiple`.
#[derive(Clone, Debug)]
pub struct Assign {
    pub target: Target,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub struct OpAssign {
    /// Never `Multiple`.
    pub target: Target,
    pub operator: AssignOperator,
    pub operator_span: Span,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub enum AssignOperator {
    And,
    Or,
    /// The method's name: `+` for `+=`.
    Binary(Name),
}

#[derive(Clone, Debug)]
pub struct Target {
    pub kind: TargetKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TargetKind {
    Local(Name),
    InstanceVar(Name),
    ClassVar(Name),
    Global(Name),
    Constant(Box<Constant>),
    /// `receiver.name`; the name has no `=`.
    Attribute {
        receiver: Box<Expr>,
        name: Name,
        name_span: Span,
        safe: bool,
    },
    /// `receiver[args]`, with positional and splat arguments only.
    Index {
        receiver: Box<Expr>,
        args: Vec<Arg>,
    },
    Multiple(Box<Targets>),
}

#[derive(Clone, Debug, Default)]
pub struct Targets {
    pub before: Vec<Target>,
    /// `Some(None)` is a bare `*`.
    pub rest: Option<Option<Target>>,
    pub after: Vec<Target>,
}

#[derive(Clone, Debug)]
pub struct If {
    pub condition: Expr,
    pub then: Option<Expr>,
    pub otherwise: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct While {
    pub condition: Expr,
    pub body: Expr,
    pub until: bool,
    /// `begin ... end while condition`
    pub body_first: bool,
}

/// The body opens no scope.
#[derive(Clone, Debug)]
pub struct For {
    pub target: Target,
    pub collection: Expr,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub subject: Option<Expr>,
    pub whens: Vec<When>,
    pub otherwise: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct When {
    /// May hold `Splat`.
    pub tests: Vec<Expr>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct CaseIn {
    pub subject: Expr,
    pub arms: Vec<InArm>,
    pub otherwise: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct InArm {
    pub pattern: Pattern,
    pub guard: Option<Guard>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct Guard {
    pub condition: Expr,
    pub unless: bool,
}

#[derive(Clone, Debug)]
pub struct Begin {
    pub body: Expr,
    pub rescues: Vec<Rescue>,
    pub otherwise: Option<Expr>,
    pub ensure: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Rescue {
    /// Empty for StandardError. May hold `Splat`.
    pub classes: Vec<Expr>,
    pub target: Option<Target>,
    pub body: Expr,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    /// Matched with `===`: a literal, range, constant, lambda or pinned expression.
    Value(Box<Expr>),
    Bind(Name),
    /// `pattern => name`
    Capture(Box<Pattern>, Ident),
    Alternatives(Vec<Pattern>),
    Array(Box<ArrayPattern>),
    Find(Box<FindPattern>),
    Hash(Box<HashPattern>),
}

#[derive(Clone, Debug)]
pub struct ArrayPattern {
    pub constant: Option<Expr>,
    pub before: Vec<Pattern>,
    /// `Some(None)` is a bare `*` or a trailing comma.
    pub rest: Option<Option<Ident>>,
    pub after: Vec<Pattern>,
}

/// `[*before, middle, *after]`
#[derive(Clone, Debug)]
pub struct FindPattern {
    pub constant: Option<Expr>,
    pub before: Option<Ident>,
    pub middle: Vec<Pattern>,
    pub after: Option<Ident>,
}

#[derive(Clone, Debug)]
pub struct HashPattern {
    pub constant: Option<Expr>,
    /// The pattern of a lone `key:` is filled in as `Bind`.
    pub pairs: Vec<(Ident, Pattern)>,
    pub rest: Option<HashPatternRest>,
}

#[derive(Clone, Debug)]
pub enum HashPatternRest {
    /// `**nil`
    Nothing,
    /// `**`
    Anything,
    Bind(Ident),
}
