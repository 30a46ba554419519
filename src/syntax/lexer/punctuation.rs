//! Operators and brackets, most of which mean one thing before a value and another after it.

use super::frames::{Closer, Kind, ParamList};
use super::raw::Code;
use super::{Lexer, State};
use crate::syntax::locals::capture_names;
use crate::syntax::source::Span;
use crate::syntax::token::Tok;

impl Lexer<'_> {
    /// Reads one token of ordinary code.
    pub(super) fn code(&mut self, code: Code, end: usize) {
        let first = self.text[self.at];
        let is_prefix = self.is_prefix(end);
        match code {
            Code::Word => self.word(end),
            Code::Variable => self.variable(end),
            Code::Number => self.number(self.at, end),
            Code::Quote if first == b'`' => self.open_literal(Tok::ShellOpen, end, true),
            Code::Quote => self.open_literal(Tok::StringOpen, end, first == b'"'),
            Code::ParenOpen => self.open_paren(end),
            Code::ParenClose => self.close_paren(end),
            Code::BracketOpen => self.open_bracket(end),
            Code::BraceOpen => self.open_brace(end),
            Code::BracketClose => {
                self.close_unwritten();
                self.close_with(Closer::Bracket, Tok::BracketEnd, end);
            }
            Code::BraceClose => {
                self.close_unwritten();
                self.close_with(Closer::Brace, Tok::BraceEnd, end);
            }
            Code::Comma => self.comma(end),
            Code::Semicolon => {
                self.terminate(Span::new(self.at, end));
                self.at = end;
            }
            Code::Dot => self.emit(Tok::Dot, end, State::Dot),
            Code::Colons if is_prefix => self.value(Tok::PrefixColons, end, State::Dot),
            Code::Colons => self.emit(Tok::Colons, end, State::Dot),
            Code::Dots => self.dots(end),
            Code::Colon => self.colon(end),
            Code::Question => self.question_mark(end),
            Code::Arrow => self.lambda(end),
            Code::Rocket => self.rocket(end),
            Code::Slash if is_prefix => self.open_literal(Tok::RegexpOpen, end, true),
            Code::Percent if is_prefix => self.percent_literal(),
            Code::OpAssign if self.expects_value() && first == b'/' => {
                self.open_literal(Tok::RegexpOpen, self.at + 1, true)
            }
            Code::OpAssign if self.expects_value() && first == b'%' => self.percent_literal(),
            Code::OpAssign => self.assign(Tok::OpAssign, end),
            Code::Assign => self.assign(Tok::Assign, end),
            Code::Sign if is_prefix => self.sign(end),
            Code::Bang => self.value(Tok::Unary, end, State::Begin),
            Code::Star if is_prefix => {
                self.value(Tok::Splat, end, State::Begin);
                self.top.assigning = false;
            }
            Code::Stars if is_prefix => self.value(Tok::DoubleSplat, end, State::Begin),
            Code::Ampersand if is_prefix => self.value(Tok::BlockPass, end, State::Begin),
            Code::Caret if self.top.in_pattern => self.operator(Tok::Pin, end),
            Code::Bar | Code::OrOr => self.bars(code, end),
            Code::Shift if first == b'<' && self.last_kind() == Some(Tok::Class) => {
                self.top.kind = Kind::ClassHeader;
                self.operator(Tok::SingletonShift, end);
            }
            Code::Shift if first == b'<' && is_prefix && self.heredoc() => {}
            Code::Order if self.top.kind == Kind::ClassName && &self.text[self.at..end] == b"<" => {
                self.top.kind = Kind::ClassHeader;
                self.operator(Tok::Superclass, end);
            }
            Code::Equality => {
                if &self.text[self.at..end] == b"=~" {
                    self.declare_captures();
                }
                self.operator(Tok::Equality, end);
            }
            Code::Order => self.operator(Tok::Order, end),
            Code::Shift => self.operator(Tok::Shift, end),
            Code::Sign => self.operator(Tok::Sum, end),
            Code::Star | Code::Slash | Code::Percent => self.operator(Tok::Product, end),
            Code::Stars => self.operator(Tok::Power, end),
            Code::Ampersand => self.operator(Tok::BitAnd, end),
            Code::AndAnd => self.operator(Tok::AndAnd, end),
            Code::Caret => self.operator(Tok::BitOr, end),
            Code::Space
            | Code::Newline
            | Code::Continuation
            | Code::Comment
            | Code::EndOfScript => self.at = end,
        }
    }

    pub(super) fn operator(&mut self, kind: Tok, end: usize) {
        self.emit(kind, end, State::Begin);
    }

    pub(super) fn expects_value(&self) -> bool {
        matches!(self.state, State::Begin | State::Middle | State::Jump)
    }

    /// Whether the operator that ends at `end` starts a value, as in `puts -1` and not `puts - 1`.
    fn is_prefix(&self, end: usize) -> bool {
        self.expects_value()
            || (self.state == State::Argument && self.spaced && !self.is_space_or_end(end))
    }

    fn open_list(&mut self, kind: Tok, end: usize, closer: Closer) {
        let in_pattern = self.top.in_pattern && self.last_kind() != Some(Tok::Pin);
        self.emit(kind, end, State::Begin);
        let holds_statements = kind == Tok::Paren && !in_pattern;
        self.open(if holds_statements {
            Kind::Group(closer)
        } else {
            Kind::List(closer)
        });
        self.top.in_pattern = in_pattern;
    }

    fn open_paren(&mut self, end: usize) {
        let last = self.last_kind();
        let follows_name =
            matches!(self.state, State::Argument | State::Local) || last == Some(Tok::Constant);
        if self.state == State::Dot || (follows_name && !self.spaced) {
            self.open_list(Tok::CallParen, end, Closer::Paren);
        } else if matches!(last, Some(Tok::Defined | Tok::Not)) && !self.spaced {
            self.opener(Tok::CallParen, end, Kind::Group(Closer::Paren));
        } else if self.at_parameter_name() {
            self.opener(Tok::Paren, end, Kind::Params(ParamList::Nested));
        } else {
            self.start_value();
            self.open_list(Tok::Paren, end, Closer::Paren);
        }
    }

    fn close_paren(&mut self, end: usize) {
        self.close_unwritten();
        let kind = self.top.kind;
        if kind == Kind::Params(ParamList::Parens) {
            return self.close_params(end);
        }
        self.close_with(Closer::Paren, Tok::ParenEnd, end);
        if kind == Kind::Singleton {
            self.state = State::DefDot;
        }
    }

    fn open_bracket(&mut self, end: usize) {
        if self.expects_value() || (self.state == State::Argument && self.spaced) {
            self.start_value();
            self.open_list(Tok::Bracket, end, Closer::Bracket);
        } else {
            self.open_list(Tok::IndexBracket, end, Closer::Bracket);
        }
    }

    fn open_brace(&mut self, end: usize) {
        let in_lambda = self
            .outer
            .last()
            .is_some_and(|frame| frame.kind == Kind::LambdaHeader);
        let ends_lambda_params = in_lambda && self.top.kind == Kind::Params(ParamList::Bare);
        if ends_lambda_params || self.follows_spaced_arguments() {
            self.close_one_unwritten();
        } else if self.expects_value() {
            self.start_value();
            return self.open_list(Tok::Brace, end, Closer::Brace);
        }
        self.open_block(Tok::BlockBrace, end, Kind::Group(Closer::Brace));
    }

    /// Whether this is just after `name (argument)`, where a brace block belongs to `name`.
    fn follows_spaced_arguments(&self) -> bool {
        self.top.kind == Kind::Command
            && self.last_kind() == Some(Tok::ParenEnd)
            && self
                .out
                .tokens
                .get(self.last_closed)
                .is_some_and(|open| open.kind == Tok::Paren)
    }

    fn comma(&mut self, end: usize) {
        self.close_endless_defs();
        self.top.assigning = false;
        self.operator(Tok::Comma, end);
    }

    fn dots(&mut self, end: usize) {
        if !self.expects_value() {
            return self.operator(Tok::Dots, end);
        }
        let ends_arguments = self.top.kind == Kind::List(Closer::Paren)
            && self.text[end..].trim_ascii_start().starts_with(b")");
        if end - self.at == "...".len() && (ends_arguments || self.at_parameter_name()) {
            self.emit(Tok::Forward, end, State::End);
        } else {
            self.value(Tok::PrefixDots, end, State::Begin);
        }
    }

    fn colon(&mut self, end: usize) {
        if self.state == State::End || self.is_space_or_end(end) {
            self.close_endless_defs();
        }
        let in_ternary = self.top.kind == Kind::Ternary;
        if (in_ternary && self.state != State::Begin) || !self.symbol() {
            self.operator(Tok::Colon, end);
            if in_ternary {
                self.close();
            }
        }
    }

    fn question_mark(&mut self, end: usize) {
        if matches!(self.state, State::End | State::Local) || !self.character_literal() {
            self.operator(Tok::Question, end);
            self.open(Kind::Ternary);
        }
    }

    fn rocket(&mut self, end: usize) {
        self.close_endless_defs();
        match self.top.kind {
            Kind::List(_) | Kind::Command | Kind::JumpArguments | Kind::Pattern => {
                self.operator(Tok::Rocket, end)
            }
            _ if self.top.in_rescue_list => self.operator(Tok::MatchRocket, end),
            _ => {
                self.divider(Tok::MatchRocket, end);
                self.open(Kind::Pattern);
            }
        }
    }

    fn assign(&mut self, kind: Tok, end: usize) {
        if let Some(target) = self
            .out
            .tokens
            .last()
            .filter(|last| last.kind == Tok::Identifier)
        {
            self.locals.declare(&self.spelling(target.span));
        }
        if !matches!(
            self.top.kind,
            Kind::List(_) | Kind::Command | Kind::JumpArguments
        ) {
            self.declare_targets();
        }
        self.top.assigning = true;
        self.operator(kind, end);
    }

    fn bars(&mut self, code: Code, end: usize) {
        if self.top.kind == Kind::Params(ParamList::Bars) {
            self.close_params(self.at + 1);
        } else if matches!(self.last_kind(), Some(Tok::BlockBrace | Tok::Do)) {
            self.open_params(ParamList::Bars, self.at + 1);
        } else {
            self.operator(
                if code == Code::Bar {
                    Tok::BitOr
                } else {
                    Tok::OrOr
                },
                end,
            );
        }
    }

    /// At `=~`: declares the named groups of a regexp literal on its left.
    fn declare_captures(&mut self) {
        if let [.., open, text, end] = self.out.tokens[..]
            && (open.kind, text.kind, end.kind) == (Tok::RegexpOpen, Tok::Text, Tok::StringEnd)
        {
            let extended = self.text[end.span.range()].contains(&b'x');
            for name in capture_names(&self.out.texts[text.text as usize].bytes, extended) {
                self.locals.declare(&name);
            }
        }
    }
}
