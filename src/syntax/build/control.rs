//! Conditionals, loops and exception handling.

use super::operators::take;
use super::{Builder, Item, through};
use crate::syntax::ast::*;
use crate::syntax::source::Span;
use crate::syntax::token::Token;

fn unboxed<T>(list: impl IntoIterator<Item = Box<T>>) -> Vec<T> {
    list.into_iter().map(|item| *item).collect()
}

impl Builder<'_> {
    fn conditional(
        &mut self,
        span: Span,
        test: Expr,
        then: Option<Expr>,
        otherwise: Option<Expr>,
    ) -> Expr {
        let condition = self.condition(test);
        self.node(
            ExprKind::If(Box::new(If {
                condition,
                then,
                otherwise,
            })),
            span,
        )
    }

    #[allow(
        clippy::vec_box,
        reason = "the parser keeps its symbols small by boxing them"
    )]
    pub fn if_chain(
        &mut self,
        word: Token,
        test: Expr,
        then: Expr,
        elsifs: Vec<Box<(Token, Expr, Expr)>>,
        mut otherwise: Option<Expr>,
        end: Token,
    ) -> Expr {
        for (word, test, then) in elsifs.into_iter().rev().map(|elsif| *elsif) {
            otherwise = Some(self.conditional(word.span.to(end.span), test, Some(then), otherwise));
        }
        self.conditional(word.span.to(end.span), test, Some(then), otherwise)
    }

    pub fn unless(
        &mut self,
        word: Token,
        test: Expr,
        body: Expr,
        otherwise: Option<Expr>,
        end: Token,
    ) -> Expr {
        self.conditional(word.span.to(end.span), test, otherwise, Some(body))
    }

    pub fn if_modifier(&mut self, body: Expr, word: Token, test: Expr) -> Expr {
        let span = body.span.to(test.span);
        match self.bytes(word.span) {
            b"if" => self.conditional(span, test, Some(body), None),
            _ => self.conditional(span, test, None, Some(body)),
        }
    }

    pub fn ternary(&mut self, test: Expr, then: Expr, otherwise: Expr) -> Expr {
        self.check_not_command(&otherwise);
        self.conditional(
            test.span.to(otherwise.span),
            test,
            Some(then),
            Some(otherwise),
        )
    }

    fn repeat(
        &mut self,
        span: Span,
        word: Token,
        test: Expr,
        body: Expr,
        body_first: bool,
    ) -> Expr {
        let (condition, until) = (self.condition(test), self.bytes(word.span) == b"until");
        self.node(
            ExprKind::While(Box::new(While {
                condition,
                body,
                until,
                body_first,
            })),
            span,
        )
    }

    pub fn while_loop(&mut self, word: Token, test: Expr, body: Expr, end: Token) -> Expr {
        self.repeat(word.span.to(end.span), word, test, body, false)
    }

    pub fn while_modifier(&mut self, body: Expr, word: Token, test: Expr) -> Expr {
        // A `rescue` modifier also makes a `Begin`, but one with no `end` after its handler.
        let is_written = |begin: &Begin| {
            begin
                .rescues
                .iter()
                .all(|rescue| rescue.span.end < body.span.end)
        };
        let body_first = matches!(&body.kind, ExprKind::Begin(begin) if is_written(begin));
        self.repeat(body.span.to(test.span), word, test, body, body_first)
    }

    pub fn for_loop(
        &mut self,
        word: Token,
        target: Target,
        collection: Expr,
        body: Expr,
        end: Token,
    ) -> Expr {
        self.check_value(&collection);
        self.node(
            ExprKind::For(Box::new(For {
                target,
                collection,
                body,
            })),
            word.span.to(end.span),
        )
    }

    pub fn when(&mut self, tests: Vec<Item>, body: Expr) -> Box<When> {
        Box::new(When {
            tests: self.values(tests),
            body,
        })
    }

    pub fn case_when(
        &mut self,
        word: Token,
        subject: Option<Expr>,
        whens: impl IntoIterator<Item = Box<When>>,
        otherwise: Option<Expr>,
        end: Token,
    ) -> Expr {
        let subject = subject.inspect(|subject| self.check_value(subject));
        let case = Case {
            subject,
            whens: unboxed(whens),
            otherwise,
        };
        self.node(ExprKind::Case(Box::new(case)), word.span.to(end.span))
    }

    pub fn case_in(
        &mut self,
        word: Token,
        subject: Expr,
        arms: impl IntoIterator<Item = Box<InArm>>,
        otherwise: Option<Expr>,
        end: Token,
    ) -> Expr {
        self.check_value(&subject);
        let case = CaseIn {
            subject,
            arms: unboxed(arms),
            otherwise,
        };
        self.node(ExprKind::CaseIn(Box::new(case)), word.span.to(end.span))
    }

    pub fn guard(&mut self, word: Token, test: Expr) -> Guard {
        Guard {
            condition: self.condition(test),
            unless: self.bytes(word.span) == b"unless",
        }
    }

    pub fn rescue(
        &mut self,
        word: Token,
        classes: Option<Vec<Item>>,
        target: Option<Expr>,
        body: Expr,
    ) -> Box<Rescue> {
        let classes = self.values(classes.unwrap_or_default());
        let span = classes
            .iter()
            .chain(&target)
            .chain([&body])
            .fold(word.span, through);
        Box::new(Rescue {
            classes,
            target: target.map(|target| self.target(target)),
            body,
            span,
        })
    }

    /// Statements with their `rescue`, `else` and `ensure` clauses, if they have any.
    pub fn body(
        &mut self,
        body: Expr,
        rescues: impl IntoIterator<Item = Box<Rescue>>,
        otherwise: Option<(Token, Expr)>,
        ensure: Option<(Token, Expr)>,
    ) -> Expr {
        let rescues = unboxed(rescues);
        if let (Some((word, _)), []) = (&otherwise, &rescues[..]) {
            self.fail(
                word.span,
                "unexpected `else` in `begin` block; else without rescue is useless",
            );
        }
        let clauses = otherwise
            .iter()
            .chain(&ensure)
            .map(|(word, body)| through(word.span, body));
        let Some(span) = rescues
            .iter()
            .map(|rescue| rescue.span)
            .chain(clauses)
            .reduce(Span::to)
        else {
            return body;
        };
        let span = through(span, &body);
        let [otherwise, ensure] = [otherwise, ensure].map(|clause| clause.map(|(_, body)| body));
        self.node(
            ExprKind::Begin(Box::new(Begin {
                body,
                rescues,
                otherwise,
                ensure,
            })),
            span,
        )
    }

    pub fn begin(&mut self, word: Token, body: Expr, end: Token) -> Expr {
        let span = word.span.to(end.span);
        if matches!(body.kind, ExprKind::Begin(_)) {
            return Expr { span, ..body };
        }
        let begin = Begin {
            body,
            rescues: Vec::new(),
            otherwise: None,
            ensure: None,
        };
        self.node(ExprKind::Begin(Box::new(begin)), span)
    }

    /// The modifier in `a = body rescue handler`. The handler may be a command if the body is one.
    pub fn rescue_assigned(&mut self, body: Expr, handler: Expr) -> Expr {
        let is_command = match &body.kind {
            ExprKind::Call(call) => call.style == CallStyle::Command,
            kind => matches!(kind, ExprKind::Yield(_) | ExprKind::Super(_)),
        };
        if !is_command {
            self.check_not_command(&handler);
        }
        self.rescue_modifier(body, handler)
    }

    fn rescue_modifier(&mut self, body: Expr, handler: Expr) -> Expr {
        let span = body.span.to(handler.span);
        let rescue = Rescue {
            classes: Vec::new(),
            target: None,
            span: handler.span,
            body: handler,
        };
        let begin = Begin {
            body,
            rescues: vec![rescue],
            otherwise: None,
            ensure: None,
        };
        self.node(ExprKind::Begin(Box::new(begin)), span)
    }

    /// After a multiple assignment, the modifier guards the right side alone.
    pub fn rescue_statement(&mut self, mut body: Expr, handler: Expr) -> Expr {
        if let ExprKind::Assign(assign) = &mut body.kind
            && let TargetKind::Multiple(_) = assign.target.kind
        {
            let span = body.span.to(handler.span);
            assign.value = self.rescue_modifier(take(&mut assign.value), handler);
            return self.node(body.kind, span);
        }
        self.rescue_modifier(body, handler)
    }

    pub fn at_start_or_exit(&mut self, word: Token, body: Expr, close: Token) -> Expr {
        let span = word.span.to(close.span);
        let kind = match self.bytes(word.span) {
            b"BEGIN" => ExprKind::AtStart(Box::new(body)),
            _ => ExprKind::AtExit(self.block(word, None, body, close)),
        };
        self.node(kind, span)
    }
}
