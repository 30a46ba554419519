//! Operators, and the special readings of ranges and regexps in a condition.

use super::Builder;
use crate::syntax::ast::*;
use crate::syntax::locals::capture_names;
use crate::syntax::source::Span;
use crate::syntax::token::{Tok, Token};

fn operator_call(
    receiver: Expr,
    name: Name,
    name_span: Span,
    args: Vec<Arg>,
    style: CallStyle,
) -> ExprKind {
    let receiver = Some(receiver);
    ExprKind::Call(Box::new(Call {
        receiver,
        name,
        name_span,
        args,
        block: None,
        safe: false,
        style,
    }))
}

/// The locals that `expr =~ text` assigns.
fn captured_names(expr: &Expr) -> Vec<Name> {
    match &expr.kind {
        ExprKind::Paren(inner) => captured_names(inner),
        ExprKind::Regexp(regexp) => match &regexp.parts[..] {
            [StrPart::Text { bytes, .. }] => capture_names(bytes, regexp.flags.extended),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

impl Builder<'_> {
    pub fn binary(&mut self, left: Expr, operator: Token, right: Expr) -> Expr {
        self.check_operand(&left);
        self.check_operand(&right);
        let (name, span) = (self.name(operator), left.span.to(right.span));
        let names = if &*name == "=~" {
            captured_names(&left)
        } else {
            Vec::new()
        };
        let args = vec![Arg::Positional(right)];
        let call = self.node(
            operator_call(left, name, operator.span, args, CallStyle::Operator),
            span,
        );
        if names.is_empty() {
            return call;
        }
        self.node(
            ExprKind::MatchCaptures {
                call: Box::new(call),
                names: names.into(),
            },
            span,
        )
    }

    pub fn unary(&mut self, operator: Token, mut operand: Expr) -> Expr {
        self.check_value(&operand);
        let name = match self.bytes(operator.span) {
            b"-" => "-@",
            b"+" => "+@",
            b"~" => "~",
            _ => {
                self.read_as_condition(&mut operand, false);
                "!"
            }
        };
        let span = operator.span.to(operand.span);
        let call = operator_call(
            operand,
            name.into(),
            operator.span,
            Vec::new(),
            CallStyle::Operator,
        );
        self.node(call, span)
    }

    /// `not(x)`, which is an operand, unlike `not x`.
    pub fn not_call(&mut self, word: Token, mut operand: Expr, close: Token) -> Expr {
        self.read_as_condition(&mut operand, false);
        let call = operator_call(
            operand,
            "!".into(),
            word.span,
            Vec::new(),
            CallStyle::Parens,
        );
        self.node(call, word.span.to(close.span))
    }

    pub fn logical(&mut self, left: Expr, operator: Token, right: Expr) -> Expr {
        self.check_value(&left);
        if operator.kind != Tok::AndOr {
            self.check_not_command(&right);
        }
        let span = left.span.to(right.span);
        let is_and = matches!(self.bytes(operator.span), b"&&" | b"and");
        let kind = if is_and { ExprKind::And } else { ExprKind::Or };
        self.node(kind(Box::new(left), Box::new(right)), span)
    }

    pub fn range(&mut self, from: Option<Expr>, dots: Token, to: Option<Expr>) -> Expr {
        let mut span = dots.span;
        for end in from.iter().chain(&to) {
            self.check_operand(end);
            span = span.to(end.span);
        }
        let exclusive = self.bytes(dots.span) == b"...";
        self.node(
            ExprKind::Range {
                from: from.map(Box::new),
                to: to.map(Box::new),
                exclusive,
            },
            span,
        )
    }

    pub fn defined(&mut self, word: Token, end: Span, operand: Expr) -> Expr {
        self.node(ExprKind::Defined(Box::new(operand)), word.span.to(end))
    }

    pub fn one_line_match(&mut self, mut value: Expr, operator: Token, pattern: Pattern) -> Expr {
        // `not` may stand among operands, but it is looser than a match: `not (a in b)`.
        if let ExprKind::Call(call) = &mut value.kind
            && call.style == CallStyle::Operator
            && self.bytes(call.name_span) == b"not"
            && let Some(operand) = call.receiver.take()
        {
            let word = Token {
                span: call.name_span,
                ..operator
            };
            let test = self.one_line_match(operand, operator, pattern);
            return self.unary(word, test);
        }
        self.check_operand(&value);
        let (span, raises) = (
            value.span.to(pattern.span),
            operator.kind == Tok::MatchRocket,
        );
        self.node(
            ExprKind::Match {
                value: Box::new(value),
                pattern: Box::new(pattern),
                raises,
            },
            span,
        )
    }

    pub(super) fn condition(&mut self, mut expr: Expr) -> Expr {
        self.check_value(&expr);
        self.read_as_condition(&mut expr, true);
        expr
    }

    fn read_as_condition(&mut self, expr: &mut Expr, warns: bool) {
        let span = expr.span;
        match &mut expr.kind {
            ExprKind::Paren(inner) => self.read_as_condition(inner, warns),
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                self.read_as_condition(left, warns);
                self.read_as_condition(right, warns);
            }
            ExprKind::Range {
                from: Some(from),
                to: Some(to),
                exclusive,
            } => {
                let (from, to) = (self.flip_flop_end(from), self.flip_flop_end(to));
                let kind = ExprKind::FlipFlop {
                    from,
                    to,
                    exclusive: *exclusive,
                };
                *expr = self.node(kind, span);
            }
            ExprKind::Regexp(regexp) => {
                if warns && matches!(regexp.parts[..], [StrPart::Text { .. }]) {
                    self.warn(span, "regex literal in condition");
                }
                let kind = ExprKind::MatchLastLine(Box::new(take(expr)));
                *expr = self.node(kind, span);
            }
            ExprKind::Str(_) if warns => self.warn(span, "string literal in condition"),
            ExprKind::Assign(assign) if warns && is_plain_literal(&assign.value) => self.warn(
                assign.value.span,
                "found '= literal' in conditional, should be ==",
            ),
            _ => {}
        }
    }

    fn flip_flop_end(&mut self, end: &mut Expr) -> Box<Expr> {
        let mut end = take(end);
        let span = end.span;
        if !matches!(end.kind, ExprKind::Integer(_)) {
            self.read_as_condition(&mut end, false);
            return Box::new(end);
        }
        self.warn(span, "integer literal in flip-flop");
        let line_number = vec![Arg::Positional(
            self.node(ExprKind::Global("$.".into()), span),
        )];
        Box::new(self.node(
            operator_call(end, "==".into(), span, line_number, CallStyle::Operator),
            span,
        ))
    }
}

pub(super) fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::new(ExprKind::Nil, expr.span))
}

fn is_plain_literal(expr: &Expr) -> bool {
    use ExprKind::*;
    match &expr.kind {
        Nil | True | False | Integer(_) | BigInteger(_) | Float(_) => true,
        Str(parts) | Symbol(parts) => matches!(parts[..], [StrPart::Text { .. }]),
        _ => false,
    }
}
