//! Variables, and assignments, whose targets are parsed as expressions and converted here.

use super::Builder;
use crate::syntax::ast::*;
use crate::syntax::source::Span;
use crate::syntax::token::Token;
use crate::text::identifiers::is_word_byte;

/// The highest group number that Ruby lets `$n` name.
const LAST_GROUP: u32 = (1 << 30) - 1;

pub enum TargetItem {
    One(Target),
    Splat(Span, Option<Target>),
}

impl Builder<'_> {
    pub fn variable(&mut self, token: Token) -> Expr {
        let name = self.name(token);
        let kind = match name.as_bytes() {
            [b'@', b'@', ..] => ExprKind::ClassVar(name),
            [b'@', ..] => ExprKind::InstanceVar(name),
            [_, mark @ (b'&' | b'`' | b'\'' | b'+')] => ExprKind::BackRef(char::from(*mark)),
            [_, b'1'..=b'9', ..] => match name[1..].parse() {
                Ok(group @ ..=LAST_GROUP) => ExprKind::NthRef(group),
                _ => {
                    self.warn(
                        token.span,
                        format!("'{name}' is too big for a number variable, always nil"),
                    );
                    ExprKind::NthRef(LAST_GROUP)
                }
            },
            _ => ExprKind::Global(name),
        };
        self.node(kind, token.span)
    }

    pub fn constant(&mut self, base: ConstantBase, name: Token) -> Expr {
        let span = match &base {
            ConstantBase::Expr(base) => base.span.to(name.span),
            _ => name.span,
        };
        let constant = Constant {
            base,
            name: self.name(name),
            name_span: name.span,
        };
        self.node(ExprKind::Constant(Box::new(constant)), span)
    }

    pub fn top_constant(&mut self, colons: Token, name: Token) -> Expr {
        Expr {
            span: colons.span.to(name.span),
            ..self.constant(ConstantBase::Top, name)
        }
    }

    pub fn target(&mut self, expr: Expr) -> Target {
        let span = expr.span;
        let spelling = |builder: &Self| builder.spelling(span);
        let kind = match expr.kind {
            ExprKind::InstanceVar(name) => Ok(TargetKind::InstanceVar(name)),
            ExprKind::ClassVar(name) => Ok(TargetKind::ClassVar(name)),
            ExprKind::Global(name) => Ok(TargetKind::Global(name)),
            ExprKind::Constant(constant) => Ok(TargetKind::Constant(constant)),
            ExprKind::Call(call) => call_target(*call).map_err(String::from),
            ExprKind::SelfRef => Err("Can't change the value of self".into()),
            ExprKind::Nil
            | ExprKind::True
            | ExprKind::False
            | ExprKind::File
            | ExprKind::Line
            | ExprKind::Encoding => Err(format!("Can't assign to {}", spelling(self))),
            ExprKind::NthRef(_) | ExprKind::BackRef(_) => {
                Err(format!("Can't set variable {}", spelling(self)))
            }
            _ => Err(NOT_A_TARGET.into()),
        };
        let kind = kind.unwrap_or_else(|message: String| {
            self.fail(span, message);
            TargetKind::Multiple(Box::default())
        });
        Target { kind, span }
    }

    /// A target in a multiple assignment.
    pub fn listed_target(&mut self, expr: Expr) -> Target {
        let target = self.target(expr);
        if let TargetKind::Attribute { safe: true, .. } = target.kind {
            self.fail(target.span, "&. inside multiple assignment destination");
        }
        target
    }

    pub fn splat_target(&mut self, star: Token, expr: Option<Expr>) -> TargetItem {
        let span = expr
            .as_ref()
            .map_or(star.span, |expr| star.span.to(expr.span));
        TargetItem::Splat(span, expr.map(|expr| self.listed_target(expr)))
    }

    pub fn targets(&mut self, items: Vec<TargetItem>) -> Target {
        let spans = items
            .iter()
            .map(|(TargetItem::One(Target { span, .. }) | TargetItem::Splat(span, _))| *span);
        let span = spans.reduce(Span::to).unwrap_or_default();
        Target {
            kind: TargetKind::Multiple(self.target_list(items)),
            span,
        }
    }

    pub(super) fn target_list(&mut self, items: Vec<TargetItem>) -> Box<Targets> {
        let mut targets = Box::<Targets>::default();
        for item in items {
            match (item, &targets.rest) {
                (TargetItem::One(target), None) => targets.before.push(target),
                (TargetItem::One(target), Some(_)) => targets.after.push(target),
                (TargetItem::Splat(_, target), None) => targets.rest = Some(target),
                (TargetItem::Splat(span, _), Some(_)) => {
                    self.fail(span, "multiple splats in multiple assignment")
                }
            }
        }
        targets
    }

    pub fn assign(&mut self, target: Expr, value: Expr) -> Expr {
        let target = self.target(target);
        self.assign_multiple(target, value)
    }

    pub fn assign_multiple(&mut self, target: Target, value: Expr) -> Expr {
        self.check_value(&value);
        let span = target.span.to(value.span);
        self.node(ExprKind::Assign(Box::new(Assign { target, value })), span)
    }

    pub fn op_assign(&mut self, target: Expr, token: Token, value: Expr) -> Expr {
        self.check_value(&value);
        let (span, target) = (target.span.to(value.span), self.target(target));
        let operator = match self.spelling(token.span).trim_end_matches('=') {
            "&&" => AssignOperator::And,
            "||" => AssignOperator::Or,
            method => AssignOperator::Binary(method.into()),
        };
        let assign = OpAssign {
            target,
            operator,
            operator_span: token.span,
            value,
        };
        self.node(ExprKind::OpAssign(Box::new(assign)), span)
    }
}

const NOT_A_TARGET: &str = "unexpected write target; this cannot be assigned to";

fn call_target(call: Call) -> Result<TargetKind, &'static str> {
    let Call {
        receiver,
        name,
        name_span,
        args,
        block,
        safe,
        style,
    } = call;
    match (style, receiver.map(Box::new), block) {
        (CallStyle::Identifier, ..) => Ok(TargetKind::Local(name)),
        (CallStyle::NoArguments, Some(receiver), None) if name.bytes().all(is_word_byte) => {
            Ok(TargetKind::Attribute {
                receiver,
                name,
                name_span,
                safe,
            })
        }
        (CallStyle::Index, _, Some(_)) => Err(
            "unexpected block arg given in index assignment; blocks are not allowed in index \
             assignment expressions",
        ),
        (CallStyle::Index, Some(receiver), None) => match args.last() {
            Some(Arg::Keywords(..) | Arg::Forward(_)) => Err(
                "unexpected keyword arg given in index assignment; keywords are not allowed in \
                 index assignment expressions",
            ),
            _ => Ok(TargetKind::Index { receiver, args }),
        },
        _ => Err(NOT_A_TARGET),
    }
}
