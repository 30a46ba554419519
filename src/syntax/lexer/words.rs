//! Identifiers, labels, keywords, variables and symbols.

use super::frames::{Closer, Kind, ParamList};
use super::raw::{Code, MethodName, token_at};
use super::{Lexer, State};
use crate::syntax::source::Span;
use crate::syntax::token::Tok;
use crate::text::identifiers::starts_as_constant;

impl Lexer<'_> {
    pub(super) fn word(&mut self, end: usize) {
        self.check_word(self.at, end);
        let plain_end = end;
        let end = self.with_suffix(end, false);
        if self.state != State::End && self.label_ends_at(end) {
            self.start_value();
            if self.at_parameter_name() || (self.top.in_pattern && self.no_pattern_at(end + 1)) {
                self.locals.declare(&self.spelling(Span::new(self.at, end)));
            }
            self.emit(Tok::Label, end + 1, State::Begin);
            return self.after_label();
        }
        if self.keyword(end) {
            return;
        }
        self.start_value();
        let name = self.spelling(Span::new(self.at, end));
        if end != plain_end {
            self.emit(Tok::Method, end, State::Argument);
        } else if starts_as_constant(&name) {
            self.constant(end);
        } else if self.top.in_pattern || self.at_parameter_name() {
            self.locals.declare(&name);
            self.emit(Tok::Identifier, end, State::End);
        } else {
            if self.top.in_rescue_list && self.last_kind() == Some(Tok::MatchRocket) {
                self.locals.declare(&name);
            }
            let is_local =
                self.locals.sees(&name) || matches!(name.as_bytes(), [b'_', b'1'..=b'9']);
            self.emit(
                Tok::Identifier,
                end,
                if is_local {
                    State::Local
                } else {
                    State::Argument
                },
            );
        }
    }

    /// Whether the key of a hash pattern that ends at `at` stands alone, and so binds its name.
    fn no_pattern_at(&self, at: usize) -> bool {
        let at = self.skip_blanks(at);
        let words: [&[u8]; 5] = [b"then", b"if", b"unless", b"and", b"or"];
        b",)]};#\r\n\0".contains(&self.byte(at))
            || words.iter().any(|word| self.starts_with_word(at, word))
    }

    fn constant(&mut self, end: usize) {
        let takes_arguments = !self.top.in_pattern;
        self.emit(
            Tok::Constant,
            end,
            if takes_arguments {
                State::Argument
            } else {
                State::End
            },
        );
    }

    /// Extends a word by its `?` or `!`, or by the `=` of a setter where that can be part of it.
    pub(super) fn with_suffix(&self, end: usize, allows_setter: bool) -> usize {
        let has_suffix = match &self.text[end..] {
            [b'?' | b'!', b'=', b'~' | b'=', ..] => self.text[end] == b'?',
            [b'?' | b'!', b'=', ..] => false,
            [b'?' | b'!', ..] => true,
            [b'=', b'=', b'>', ..] => allows_setter,
            [b'=', b'~' | b'>' | b'=', ..] => false,
            [b'=', ..] => allows_setter,
            _ => false,
        };
        end + usize::from(has_suffix)
    }

    /// A label stands only in a list, or starts one: `puts:a` passes a symbol.
    pub(super) fn label_ends_at(&self, colon: usize) -> bool {
        let is_listed = match self.top.kind {
            Kind::List(_)
            | Kind::Params(_)
            | Kind::Pattern
            | Kind::Command
            | Kind::JumpArguments => true,
            Kind::Ternary => false,
            _ => matches!(self.state, State::Argument | State::Local),
        };
        is_listed && self.byte(colon) == b':' && self.byte(colon + 1) != b':'
    }

    pub(super) fn after_label(&mut self) {
        // Where no bracket is open, `in a:` and `def f a:` end with their line.
        let ends_with_line = matches!(self.top.kind, Kind::Pattern | Kind::Params(ParamList::Bare));
        self.state = if ends_with_line {
            State::Middle
        } else {
            State::Begin
        };
        self.top.assigning |= matches!(self.top.kind, Kind::Params(_));
    }

    /// Reads the word as a keyword, if it is one.
    fn keyword(&mut self, end: usize) -> bool {
        let is_modifier = self.state != State::Begin || self.top.in_pattern;
        match &self.text[self.at..end] {
            b"nil" | b"true" | b"false" | b"self" | b"redo" | b"retry" | b"__FILE__"
            | b"__LINE__" | b"__ENCODING__" => self.value(Tok::KeywordValue, end, State::End),
            b"return" | b"break" | b"next" => self.value(Tok::Jump, end, State::Jump),
            b"super" => self.value(Tok::Super, end, State::Argument),
            b"yield" => self.value(Tok::Yield, end, State::Argument),
            b"BEGIN" | b"END" => self.value(Tok::Hook, end, State::End),
            b"defined?" => self.word_operator(Tok::Defined, end),
            b"not" => self.word_operator(Tok::Not, end),
            b"if" | b"unless" if is_modifier => self.divider(Tok::IfModifier, end),
            b"while" | b"until" if is_modifier => self.divider(Tok::WhileModifier, end),
            b"rescue" if is_modifier => self.rescue_modifier(end),
            b"if" => self.opener(Tok::If, end, Kind::Body),
            b"unless" => self.opener(Tok::Unless, end, Kind::Body),
            b"while" | b"until" => self.opener(Tok::While, end, Kind::LoopHeader),
            b"for" => self.opener(Tok::For, end, Kind::ForTargets),
            b"begin" => self.opener(Tok::Begin, end, Kind::Body),
            b"case" => self.opener(Tok::Case, end, Kind::CaseSubject),
            b"class" => self.opener(Tok::Class, end, Kind::ClassName),
            b"module" => self.opener(Tok::Module, end, Kind::ClassName),
            b"alias" => self.opener(Tok::Alias, end, Kind::AliasNew),
            b"undef" => self.opener(Tok::Undef, end, Kind::Undef),
            b"def" => {
                self.opener(Tok::Def, end, Kind::DefHeader);
                self.state = State::DefName;
            }
            b"and" | b"or" => self.divider(Tok::AndOr, end),
            b"else" => self.divider(Tok::Else, end),
            b"elsif" => self.divider(Tok::Elsif, end),
            b"ensure" => self.divider(Tok::Ensure, end),
            b"then" => {
                self.out
                    .tokens
                    .pop_if(|token| token.kind == Tok::Terminator);
                self.divider(Tok::Then, end);
            }
            b"when" => self.case_clause(Tok::When, end),
            b"rescue" => {
                self.divider(Tok::Rescue, end);
                self.top.in_rescue_list = true;
                self.state = State::Middle;
            }
            b"in" => self.keyword_in(end),
            b"do" => self.keyword_do(end),
            b"end" => {
                self.close_unwritten();
                if self.top.kind == Kind::ClassName {
                    self.terminate(Span::new(self.at, self.at));
                }
                self.close_with(Closer::End, Tok::End, end);
            }
            _ => return false,
        }
        true
    }

    /// Emits a token that starts a value.
    pub(super) fn value(&mut self, kind: Tok, end: usize, state: State) {
        self.start_value();
        self.emit(kind, end, state);
    }

    pub(super) fn opener(&mut self, kind: Tok, end: usize, frame: Kind) {
        self.value(kind, end, State::Begin);
        self.open(frame);
    }

    /// Emits a token that ends every open command.
    pub(super) fn divider(&mut self, kind: Tok, end: usize) {
        self.close_unwritten();
        self.emit(kind, end, State::Begin);
        self.start_statement();
    }

    fn word_operator(&mut self, kind: Tok, end: usize) {
        self.value(kind, end, State::Begin);
        // Without parentheses the operand reaches a `rescue`, which no assignment can then claim.
        self.top.assigning &= self.byte(end) == b'(' || matches!(self.top.kind, Kind::Params(_));
    }

    fn rescue_modifier(&mut self, end: usize) {
        while !self.top.assigning && self.close_one_unwritten() {}
        let kind = if self.top.assigning {
            Tok::AssignmentRescue
        } else {
            Tok::RescueModifier
        };
        self.emit(kind, end, State::Begin);
        self.start_statement();
    }

    fn case_clause(&mut self, kind: Tok, end: usize) {
        self.divider(kind, end);
        if self.top.kind == Kind::CaseSubject {
            self.top.kind = Kind::Case;
        }
    }

    fn keyword_in(&mut self, end: usize) {
        let starts_statement = self.state == State::Begin;
        self.close_unwritten();
        match self.top.kind {
            Kind::ForTargets => {
                self.declare_targets();
                self.top.kind = Kind::LoopHeader;
                return self.divider(Tok::ForIn, end);
            }
            Kind::CaseSubject => self.case_clause(Tok::CaseIn, end),
            _ if starts_statement => self.divider(Tok::CaseIn, end),
            _ => self.divider(Tok::OperatorIn, end),
        }
        self.open(Kind::Pattern);
    }

    /// A `do` block belongs to the outermost command, unless a loop or a lambda claims the word.
    fn keyword_do(&mut self, end: usize) {
        while matches!(
            self.top.kind,
            Kind::Command | Kind::Pattern | Kind::Params(ParamList::Bare)
        ) {
            self.close_one_unwritten();
        }
        if self.top.kind == Kind::LoopHeader {
            self.terminate(Span::new(self.at, end));
            self.at = end;
        } else {
            self.open_block(Tok::Do, end, Kind::Body);
        }
    }

    pub(super) fn variable(&mut self, mut end: usize) {
        if let [b'$', group @ ..] = &self.text[self.at..end]
            && matches!(group, [b'1'..=b'9', ..])
        {
            end = self.at
                + 1
                + group
                    .iter()
                    .take_while(|byte| byte.is_ascii_digit())
                    .count();
        }
        self.check_variable(self.at, end);
        self.value(Tok::Variable, end, State::End);
    }

    fn check_variable(&mut self, start: usize, end: usize) {
        self.check_word(start, end);
        let (role, name) = match &self.text[start..end] {
            [b'@', b'@', name @ ..] => ("a class", name),
            [b'@', name @ ..] => ("an instance", name),
            [_, name @ ..] => ("a global", name),
            [] => return,
        };
        let is_group_number = self.text[start] == b'$'
            && name.iter().all(u8::is_ascii_digit)
            && !matches!(name, [b'0', _, ..]);
        let fault = match name.first() {
            None => " without identifiers",
            Some(b'0'..=b'9') if !is_group_number => "",
            _ => return,
        };
        let spelling = self.spelling(Span::new(start, end));
        self.fail(
            start,
            end,
            format!("'{spelling}'{fault} is not allowed as {role} variable name"),
        );
    }

    /// Where the method name at `start` ends.
    pub(super) fn method_name_end(&mut self, start: usize, allows_setter: bool) -> Option<usize> {
        match token_at(self.text, start)? {
            (MethodName::Operator, end) => Some(end),
            (MethodName::Word, end) => {
                self.check_encoding(start, end);
                Some(self.with_suffix(end, allows_setter))
            }
        }
    }

    /// Reads the symbol that the current `:` starts, if it starts one.
    pub(super) fn symbol(&mut self) -> bool {
        let start = self.at + 1;
        if let quote @ (b'"' | b'\'') = self.byte(start) {
            self.open_literal(Tok::SymbolOpen, start + 1, quote == b'"');
            return true;
        }
        let end = match token_at(self.text, start) {
            Some((Code::Variable, end)) => {
                self.check_variable(start, end);
                Some(end)
            }
            _ => self.method_name_end(start, true),
        };
        end.inspect(|&end| self.value(Tok::Symbol, end, State::End))
            .is_some()
    }

    /// Reads the token as a name, if only a name can stand here.
    pub(super) fn name(&mut self, code: Code, code_end: usize) -> bool {
        match (self.state, self.top.kind) {
            (State::DefName, _) => return self.def_name(code, code_end),
            (State::Dot, _) => return self.name_after_dot(),
            (_, Kind::AliasNew) => self.top.kind = Kind::AliasOld,
            (_, Kind::AliasOld) => self.close(),
            (State::Begin, Kind::Undef) => {}
            _ => return false,
        }
        self.state = State::Begin;
        if self.rest().starts_with(b"%s(") {
            return false;
        }
        let end = self.method_name_end(self.at, true);
        end.inspect(|&end| self.emit(Tok::Symbol, end, State::End))
            .is_some()
    }

    fn name_after_dot(&mut self) -> bool {
        let Some(end) = self.method_name_end(self.at, false) else {
            return false;
        };
        self.check_word(self.at, end);
        let name = self.spelling(Span::new(self.at, end));
        let may_be_constant = self.last_kind() != Some(Tok::Dot) && !name.ends_with(['?', '!']);
        if may_be_constant && starts_as_constant(&name) {
            self.constant(end);
        } else {
            self.emit(Tok::Method, end, State::Argument);
        }
        true
    }
}
