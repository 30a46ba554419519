//! Where jumps, definitions and anonymous arguments may stand.

use super::Resolver;
use crate::syntax::ParseOptions;
use crate::syntax::ast::*;
use crate::syntax::source::Span;

/// The anonymous parameters, each with the words for it.
const ANONYMOUS: [(&str, &str); 3] = [
    (ANONYMOUS_REST, "rest"),
    (ANONYMOUS_KEYWORD_REST, "keyword rest"),
    (ANONYMOUS_BLOCK, "block"),
];

/// What encloses a node.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    /// In a `def` of this text, where constants and classes cannot be defined.
    pub in_def: bool,
    /// Under `defined?`, where nothing jumps.
    pub in_defined: bool,
    pub may_return: bool,
    pub may_break: bool,
    pub may_retry: bool,
    pub may_yield: bool,
    pub may_forward: bool,
    /// Which of [`ANONYMOUS`] the method has.
    pub method_has: [bool; 3],
    /// Which of them a block in the method has.
    pub block_has: [bool; 3],
}

fn anonymous_params(params: &Params) -> [bool; 3] {
    let is_anonymous = |ident: &Ident| ANONYMOUS.iter().any(|(name, _)| **name == *ident.name);
    [&params.rest, &params.keyword_rest, &params.block]
        .map(|param| !params.forwards && param.as_ref().is_some_and(is_anonymous))
}

impl Context {
    pub fn outermost(options: &ParseOptions) -> Context {
        let method_has =
            ANONYMOUS.map(|(name, _)| options.locals.iter().any(|local| **local == *name));
        Context {
            may_return: true,
            may_yield: options.in_method,
            may_forward: method_has == [true; 3],
            method_has,
            ..Context::default()
        }
    }

    pub fn method_body(params: &Params) -> Context {
        Context {
            in_def: true,
            may_return: true,
            may_yield: true,
            may_forward: params.forwards,
            method_has: anonymous_params(params),
            ..Context::default()
        }
    }

    pub fn class_body(may_return: bool) -> Context {
        Context {
            may_return,
            ..Context::default()
        }
    }

    pub fn in_loop(self) -> Context {
        Context {
            may_break: true,
            ..self
        }
    }

    pub fn in_block(self, params: &Params) -> Context {
        let own = anonymous_params(params);
        let block_has = std::array::from_fn(|index| own[index] || self.block_has[index]);
        Context {
            may_return: true,
            may_break: true,
            may_retry: false,
            block_has,
            ..self
        }
    }
}

impl Resolver<'_> {
    pub(super) fn check_placement(&mut self, expr: &Expr) {
        let context = self.context;
        let message = match &expr.kind {
            ExprKind::Local(name) => return self.check_anonymous(name, expr.span),
            ExprKind::AtStart(_) => "BEGIN blocks allowed only at toplevel",
            ExprKind::Class { .. } if context.in_def => {
                "unexpected class definition in method body"
            }
            ExprKind::Module { .. } if context.in_def => {
                "unexpected module definition in method body"
            }
            _ if context.in_defined => return,
            ExprKind::Return(_) if !context.may_return => "Invalid return in class/module body",
            ExprKind::Break(_) if !context.may_break => "Invalid break",
            ExprKind::Next(_) if !context.may_break => "Invalid next",
            ExprKind::Redo if !context.may_break => "Invalid redo",
            ExprKind::Retry if !context.may_retry => "Invalid retry without rescue",
            ExprKind::Yield(_) if !context.may_yield => "Invalid yield",
            _ => return,
        };
        self.fail(expr.span, message);
    }

    fn check_anonymous(&mut self, name: &str, span: Span) {
        let Some(index) = ANONYMOUS.iter().position(|(mark, _)| *mark == name) else {
            return;
        };
        let words = ANONYMOUS[index].1;
        if !self.context.method_has[index] {
            self.fail(
                span,
                format!("unexpected `{name}`; no anonymous {words} parameter"),
            );
        } else if self.context.block_has[index] {
            self.fail(
                span,
                format!("anonymous {words} parameter is also used within block"),
            );
        }
    }

    pub(super) fn check_forwarding(&mut self, span: Span) {
        if !self.context.may_forward {
            self.fail(
                span,
                "unexpected ... when the parent method is not forwarding",
            );
        } else if self.context.block_has.contains(&true) {
            self.fail(
                span,
                "an anonymous parameter that `...` passes on is also used within block",
            );
        }
    }
}
