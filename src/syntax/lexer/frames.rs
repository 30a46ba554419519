//! The stack of open constructs, and the unwritten tokens that open and close commands.

use super::{Lexer, State};
use crate::syntax::source::Span;
use crate::syntax::token::Tok;
use crate::syntax::{MAX_DEPTH, too_deep};

/// A construct with a written opener and closer. Diagnostics and indentation read these.
#[derive(Clone, Copy, Debug)]
pub struct Construct {
    pub opener: Span,
    pub expects: Closer,
    /// The index of the opener among the tokens.
    pub first_token: usize,
    /// The index of the closer.
    pub last_token: Option<usize>,
    pub parent: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closer {
    End,
    Paren,
    Bracket,
    Brace,
    Bar,
    Quote,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Program,
    /// Statements up to `end`.
    Body,
    /// Statements in parentheses or a block's braces.
    Group(Closer),
    /// The parentheses of `def (object).name`.
    Singleton,
    Interpolation,
    /// Arguments, an array or a hash.
    List(Closer),
    Literal,
    Params(ParamList),
    /// Between `?` and `:`.
    Ternary,

    /// Between `for` and `in`.
    ForTargets,
    /// Up to a loop's `do` or line end.
    LoopHeader,
    /// Between `case` and its first clause.
    CaseSubject,
    /// The clauses of a `case`.
    Case,
    /// After `class` or `module`.
    ClassName,
    /// After `class Name <` or `class <<`.
    ClassHeader,
    DefHeader,
    /// Between `->` and its body.
    LambdaHeader,

    Command,
    /// The arguments of `return`, `break` or `next`.
    JumpArguments,
    EndlessDef,
    Pattern,
    /// Before the first name of an `alias`.
    AliasNew,
    AliasOld,
    Undef,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ParamList {
    Parens,
    Bars,
    Bare,
    /// A destructuring parameter.
    Nested,
}

impl Kind {
    fn closer(self) -> Option<Closer> {
        use Kind::*;
        match self {
            Group(closer) | List(closer) => Some(closer),
            Singleton | Params(ParamList::Parens | ParamList::Nested) => Some(Closer::Paren),
            Params(ParamList::Bars) => Some(Closer::Bar),
            Interpolation => Some(Closer::Brace),
            Literal => Some(Closer::Quote),
            Body | ForTargets | LoopHeader | CaseSubject | Case | ClassName | ClassHeader
            | DefHeader => Some(Closer::End),
            _ => None,
        }
    }
}

pub(super) struct Frame {
    pub kind: Kind,
    first_token: usize,
    /// The innermost construct at or around this frame.
    construct: Option<usize>,
    pub has_scope: bool,
    pub in_pattern: bool,
    /// Whether this is the right side of an `=`, or a parameter's default.
    pub assigning: bool,
    /// Between `rescue` and the start of its body.
    pub in_rescue_list: bool,
    /// The current statement's first token, until its first `=`.
    pub targets_start: Option<usize>,
}

impl Frame {
    pub fn new(kind: Kind, first_token: usize, construct: Option<usize>) -> Frame {
        Frame {
            kind,
            first_token,
            construct,
            has_scope: false,
            in_pattern: kind == Kind::Pattern,
            assigning: false,
            in_rescue_list: false,
            targets_start: Some(first_token + usize::from(kind != Kind::Program)),
        }
    }
}

impl Lexer<'_> {
    /// Opens a frame whose opener is the last token.
    pub(super) fn open(&mut self, kind: Kind) {
        let first_token = self.out.tokens.len() - 1;
        let opener = self.out.tokens[first_token].span;
        if self.outer.len() >= MAX_DEPTH as usize {
            self.report(too_deep(opener));
            self.finished = true;
        }
        let parent = self.top.construct;
        let mut frame = Frame::new(kind, first_token, parent);
        if let Some(expects) = kind.closer() {
            frame.construct = Some(self.out.constructs.len());
            let construct = Construct {
                opener,
                expects,
                first_token,
                last_token: None,
                parent,
            };
            self.out.constructs.push(construct);
        }
        self.outer.push(std::mem::replace(&mut self.top, frame));
    }

    /// Closes the top frame, whose closer is the last token.
    pub(super) fn close(&mut self) {
        let Some(outer) = self.outer.pop() else {
            return;
        };
        let frame = std::mem::replace(&mut self.top, outer);
        if frame.has_scope {
            self.locals.close();
        }
        if let (Some(_), Some(index)) = (frame.kind.closer(), frame.construct) {
            self.out.constructs[index].last_token = Some(self.out.tokens.len() - 1);
        }
        self.last_closed = frame.first_token;
    }

    /// Ends the top frame at the last token, and opens another there that keeps its locals.
    pub(super) fn reopen(&mut self, kind: Kind) {
        let has_scope = std::mem::take(&mut self.top.has_scope);
        self.close();
        self.open(kind);
        self.top.has_scope = has_scope;
    }

    /// Emits a written closer. One that fits nothing closes nothing, and the grammar refuses it.
    pub(super) fn close_with(&mut self, closer: Closer, kind: Tok, end: usize) {
        self.emit(kind, end, State::End);
        if self.top.kind.closer() == Some(closer) {
            self.close();
        }
    }

    /// Closes the top frame if it is one that has no written closer.
    pub(super) fn close_one_unwritten(&mut self) -> bool {
        match self.top.kind {
            Kind::Command | Kind::JumpArguments | Kind::EndlessDef | Kind::Pattern => {
                self.imply(Tok::Close)
            }
            Kind::Params(ParamList::Bare) => self.imply(Tok::ParamsEnd),
            Kind::Undef => {}
            _ => return false,
        }
        self.close();
        true
    }

    pub(super) fn close_unwritten(&mut self) {
        while self.close_one_unwritten() {}
    }

    pub(super) fn close_endless_defs(&mut self) {
        while self.top.kind == Kind::EndlessDef {
            self.close_one_unwritten();
        }
    }

    /// Called before each token that starts a value. After a name, that makes the name a command.
    pub(super) fn start_value(&mut self) {
        let kind = match self.state {
            State::Argument | State::Local => Kind::Command,
            State::Jump => Kind::JumpArguments,
            _ => return,
        };
        let here = Span::new(self.at, self.at);
        if self.top.kind == Kind::ClassName {
            return self.terminate(here);
        }
        self.push(Tok::Command, here);
        self.open(kind);
        self.state = State::Begin;
    }

    /// Ends a statement, and with it the header of a loop, class or method.
    pub(super) fn terminate(&mut self, span: Span) {
        self.close_unwritten();
        if self.last_kind() != Some(Tok::Terminator) {
            self.push(Tok::Terminator, span);
        }
        match self.top.kind {
            Kind::LoopHeader | Kind::DefHeader => self.top.kind = Kind::Body,
            Kind::ClassName | Kind::ClassHeader => {
                self.top.kind = Kind::Body;
                self.open_gate();
            }
            _ => {}
        }
        self.start_statement();
    }

    pub(super) fn start_statement(&mut self) {
        self.state = State::Begin;
        self.top.assigning = false;
        self.top.in_rescue_list = false;
        self.top.targets_start = Some(self.out.tokens.len());
    }

    pub(super) fn open_gate(&mut self) {
        self.locals.open_gate();
        self.top.has_scope = true;
    }

    pub(super) fn open_block_scope(&mut self) {
        self.locals.open_block();
        self.top.has_scope = true;
    }

    /// At `=` or a `for`'s `in`: declares the bare names in a list such as `a, (b, *c), d.e`.
    pub(super) fn declare_targets(&mut self) {
        let Some(start) = self.top.targets_start.take() else {
            return;
        };
        let tokens = self.out.tokens.get(start..).unwrap_or_default();
        let mut names = Vec::new();
        let mut brackets = Vec::new();
        let mut starts_target = true;
        for (index, token) in tokens.iter().enumerate() {
            let next = tokens.get(index + 1).map(|next| next.kind);
            let ends_target = matches!(next, None | Some(Tok::Comma | Tok::ParenEnd));
            match token.kind {
                Tok::Identifier if starts_target && ends_target => names.push(token.span),
                Tok::Paren
                | Tok::CallParen
                | Tok::Bracket
                | Tok::IndexBracket
                | Tok::Command
                | Tok::Brace
                | Tok::BlockBrace
                | Tok::Interpolation => {
                    brackets.push((names.len(), starts_target && token.kind == Tok::Paren));
                }
                Tok::ParenEnd | Tok::BracketEnd | Tok::BraceEnd | Tok::Close => {
                    let (outside, is_target_list) = brackets.pop().unwrap_or_default();
                    if !(is_target_list && ends_target) {
                        names.truncate(outside);
                    }
                }
                _ => {}
            }
            starts_target = matches!(token.kind, Tok::Comma | Tok::Splat | Tok::Paren);
        }
        for name in names {
            self.locals.declare(&self.spelling(name));
        }
    }
}
