//! The grammar's actions: they build nodes, and refuse what is wrong in one node by itself.
//!
//! No action fails. The first fault is noted and a placeholder stands in, which keeps the
//! generated parser small.

mod assignments;
mod calls;
mod control;
mod definitions;
mod literals;
mod operators;
mod patterns;

use std::borrow::Cow;

pub use assignments::TargetItem;
pub use calls::{CallTail, Item};
pub use definitions::ParamItem;
pub use patterns::PatternItem;

use super::ast::*;
use super::error::{SyntaxError, Warning};
use super::lexer::Charset;
use super::source::Span;
use super::token::{Text, Token};
use super::{MAX_DEPTH, too_deep};

pub struct Builder<'s> {
    source: &'s [u8],
    texts: Vec<Text>,
    charset: Charset,
    pub error: Option<SyntaxError>,
    pub warnings: Vec<Warning>,
}

pub fn push<T>(mut list: Vec<T>, last: T) -> Vec<T> {
    list.push(last);
    list
}

/// Extends a span over a body, unless that is empty and so has no place.
fn through(span: Span, body: &Expr) -> Span {
    if body.span == Span::default() {
        span
    } else {
        span.to(body.span)
    }
}

impl<'s> Builder<'s> {
    pub fn new(source: &'s [u8], texts: Vec<Text>, charset: Charset) -> Builder<'s> {
        Builder {
            source,
            texts,
            charset,
            error: None,
            warnings: Vec::new(),
        }
    }

    /// Every node is made here. One that is too tall is cut off, so no tree that could overflow
    /// the stack is ever built, even to be dropped.
    fn node(&mut self, kind: ExprKind, span: Span) -> Expr {
        let expr = Expr::new(kind, span);
        if expr.height <= MAX_DEPTH {
            return expr;
        }
        self.error.get_or_insert_with(|| {
            too_deep(Span {
                start: span.start,
                end: span.start + 1,
            })
        });
        Expr::new(ExprKind::Nil, span)
    }

    fn fail(&mut self, span: Span, message: impl Into<String>) {
        self.error
            .get_or_insert_with(|| SyntaxError::new(span, message));
    }

    fn warn(&mut self, span: Span, message: impl Into<String>) {
        self.warnings.push(Warning {
            span,
            message: message.into(),
            verbose_only: false,
        });
    }

    fn bytes(&self, span: Span) -> &'s [u8] {
        &self.source[span.range()]
    }

    fn spelling(&self, span: Span) -> Cow<'s, str> {
        // Checking alone is much quicker than `from_utf8_lossy`.
        let bytes = self.bytes(span);
        str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed)
    }

    fn name(&self, token: Token) -> Name {
        Name::from(&*self.spelling(token.span))
    }

    fn ident(&self, token: Token) -> Ident {
        Ident {
            name: self.name(token),
            span: token.span,
        }
    }

    /// A label without its colon.
    pub fn label_name(&self, label: Token) -> Ident {
        self.ident(Token {
            span: Span {
                end: label.span.end - 1,
                ..label.span
            },
            ..label
        })
    }

    pub fn sequence(&mut self, mut statements: Vec<Expr>) -> Expr {
        let span = match &statements[..] {
            [] => Span::default(),
            [_] => return statements.swap_remove(0),
            [first, .., last] => first.span.to(last.span),
        };
        self.node(ExprKind::Sequence(statements), span)
    }

    pub fn paren(&mut self, open: Token, inner: Expr, close: Token) -> Expr {
        self.node(ExprKind::Paren(Box::new(inner)), open.span.to(close.span))
    }

    /// Refuses an expression that always jumps away where a value is needed.
    fn check_value(&mut self, expr: &Expr) {
        if let Some(jump) = void_part(expr) {
            self.fail(jump, "unexpected void value expression");
        }
    }

    /// Refuses a call without parentheses where its arguments would be in doubt.
    fn check_not_command(&mut self, expr: &Expr) {
        if let ExprKind::Call(call) = &expr.kind
            && call.style == CallStyle::Command
            && !matches!(call.block, Some(BlockArg::Literal(_)))
        {
            let message = format!("the arguments of `{}` need parentheses here", call.name);
            self.fail(expr.span, message);
        }
    }

    fn check_operand(&mut self, expr: &Expr) {
        self.check_value(expr);
        self.check_not_command(expr);
    }
}

/// The jump that keeps an expression from ever having a value.
fn void_part(expr: &Expr) -> Option<Span> {
    use ExprKind::*;
    match &expr.kind {
        Return(_) | Break(_) | Next(_) | Redo | Retry | Match { raises: true, .. } => {
            Some(expr.span)
        }
        Paren(inner) => void_part(inner),
        Sequence(statements) => void_part(statements.last()?),
        If(node) => void_part(node.then.as_ref()?).and(void_part(node.otherwise.as_ref()?)),
        Begin(node) if node.rescues.is_empty() => void_part(&node.body),
        _ => None,
    }
}
