//! The headers of methods, blocks and lambdas.

use super::frames::{Kind, ParamList};
use super::raw::Code;
use super::{Lexer, State};
use crate::syntax::source::Span;
use crate::syntax::token::Tok;
use crate::text::identifiers::starts_as_constant;

impl Lexer<'_> {
    /// Reads what follows `def`: the method's name, or the object before its dot.
    pub(super) fn def_name(&mut self, code: Code, end: usize) -> bool {
        let may_be_object = self.last_kind() == Some(Tok::Def);
        if may_be_object && code == Code::ParenOpen {
            self.opener(Tok::Paren, end, Kind::Singleton);
            return true;
        }
        let dot_follows = match self.text[self.skip_blanks(end)..] {
            [b'.', b'.', ..] => false,
            [b'.', ..] | [b':', b':', ..] => true,
            _ => false,
        };
        if may_be_object && dot_follows && matches!(code, Code::Word | Code::Variable) {
            let kind = match &*self.spelling(Span::new(self.at, end)) {
                _ if code == Code::Variable => Tok::Variable,
                "self" | "nil" | "true" | "false" => Tok::KeywordValue,
                name if starts_as_constant(name) => Tok::Constant,
                _ => Tok::Identifier,
            };
            self.emit(kind, end, State::DefDot);
            return true;
        }
        let Some(end) = self.method_name_end(self.at, true) else {
            return false;
        };
        self.check_word(self.at, end);
        self.emit(Tok::Method, end, State::Signature);
        self.open_gate();
        true
    }

    /// Handles the token after a part of a header. False if it is still to be read as code.
    pub(super) fn definition_header(&mut self, code: Code, end: usize) -> bool {
        let in_def = self.top.kind == Kind::DefHeader;
        match (self.state, code) {
            (State::DefDot, Code::Dot | Code::Colons) => self.emit(Tok::Dot, end, State::DefName),
            (State::Signature | State::DefBody, Code::Assign) if in_def => {
                self.emit(Tok::DefAssign, end, State::Begin);
                self.reopen(Kind::EndlessDef);
                self.top.assigning = true;
            }
            (State::Signature, Code::ParenOpen) => self.open_params(ParamList::Parens, end),
            (
                State::Signature,
                Code::Word | Code::Star | Code::Stars | Code::Ampersand | Code::Dots,
            ) if &self.text[self.at..end] != b"do" || self.byte(end) == b':' => {
                self.open_params(ParamList::Bare, self.at);
                return false;
            }
            (State::DefBody, _) => {
                self.top.kind = Kind::Body;
                self.start_statement();
                return false;
            }
            _ => return false,
        }
        true
    }

    pub(super) fn open_params(&mut self, list: ParamList, end: usize) {
        self.emit(Tok::ParamsOpen, end, State::Begin);
        self.open(Kind::Params(list));
    }

    pub(super) fn close_params(&mut self, end: usize) {
        self.emit(Tok::ParamsEnd, end, State::End);
        self.close();
        match self.top.kind {
            Kind::DefHeader => self.state = State::DefBody,
            Kind::LambdaHeader => {}
            _ => self.start_statement(),
        }
    }

    /// Whether a name here is a parameter's, and not part of a default value.
    pub(super) fn at_parameter_name(&self) -> bool {
        matches!(self.top.kind, Kind::Params(_)) && !self.top.assigning
    }

    pub(super) fn lambda(&mut self, end: usize) {
        self.opener(Tok::Arrow, end, Kind::LambdaHeader);
        self.open_block_scope();
        self.state = State::Signature;
    }

    /// Opens the body of a block or lambda.
    pub(super) fn open_block(&mut self, kind: Tok, end: usize, frame: Kind) {
        self.emit(kind, end, State::Begin);
        if self.top.kind == Kind::LambdaHeader {
            self.reopen(frame);
        } else {
            self.open(frame);
            self.open_block_scope();
        }
    }
}
