//! Which part of a statement runs first. Ruby counts the statement on that part's line.

use super::probes::is_empty;
use crate::syntax::ast::{
    Arg, ConstantBase, Expr, ExprKind, HashItem, StrPart, Target, TargetKind,
};

/// The truth of a condition that is a literal. The arm that it rules out is not counted at all.
pub fn fixed_truth(condition: &Expr) -> Option<bool> {
    match &condition.kind {
        ExprKind::Nil | ExprKind::False => Some(false),
        ExprKind::True | ExprKind::Integer(_) | ExprKind::Float(_) => Some(true),
        ExprKind::Symbol(parts) if is_plain(parts) => Some(true),
        _ => None,
    }
}

fn is_plain(parts: &[StrPart]) -> bool {
    parts
        .iter()
        .all(|part| matches!(part, StrPart::Text { .. }))
}

fn is_blank(part: &StrPart) -> bool {
    matches!(part, StrPart::Text { bytes, .. } if bytes.is_empty())
}

#[derive(Clone, Copy)]
pub struct Order {
    pub freezes_strings: bool,
}

impl Order {
    /// Whether the value is known before the program runs.
    fn is_fixed(self, expr: &Expr) -> bool {
        use ExprKind::*;
        match &expr.kind {
            Nil | True | False | Line | Encoding | Integer(_) | BigInteger(_) | Float(_)
            | Rational(_) | Imaginary(_) => true,
            Symbol(parts) => is_plain(parts),
            Regexp(regexp) => is_plain(&regexp.parts),
            Str(parts) => self.freezes_strings && is_plain(parts),
            _ => false,
        }
    }

    /// Whether an Array or Hash literal is made in one step.
    fn is_fixed_collection(self, expr: &Expr) -> bool {
        let mut all = matches!(expr.kind, ExprKind::Array(_) | ExprKind::Hash(_));
        if all {
            expr.each_child(&mut |child| all &= self.is_fixed(child));
        }
        all
    }

    /// Whether there is nothing to run if the value is not used.
    pub fn is_idle(self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::SelfRef | ExprKind::Local(_) | ExprKind::InstanceVar(_) => true,
            ExprKind::Str(parts) => is_plain(parts),
            _ => self.is_fixed(expr) || self.is_fixed_collection(expr),
        }
    }

    pub fn leading(self, mut expr: &Expr) -> &Expr {
        while let Some(part) = self.first_part(expr).filter(|part| !is_empty(part)) {
            expr = part;
        }
        expr
    }

    fn first_part(self, expr: &Expr) -> Option<&Expr> {
        use ExprKind::*;
        match &expr.kind {
            _ if self.is_fixed_collection(expr) => None,
            Array(list) => list.first(),
            Sequence(list) => list.iter().find(|it| !self.is_idle(it)).or(list.last()),
            Hash(items) => match items.first()? {
                HashItem::Pair(key, value) if self.is_fixed(key) && self.is_fixed(value) => None,
                item => first_of_item(item),
            },
            Str(parts) => match parts.iter().find(|part| !is_blank(part))? {
                StrPart::Code(code) => Some(code),
                StrPart::Text { .. } => None,
            },
            Paren(first) | Splat(first) | And(first, _) | Or(first, _) => Some(first),
            MatchCaptures { call, .. } => Some(call),
            Match { value, .. } => Some(value),
            Range { from, .. } => from.as_deref(),
            Assign(assign) => receiver_of(&assign.target).or(Some(&assign.value)),
            OpAssign(assign) => receiver_of(&assign.target),
            Call(call) => call.receiver.as_ref(),
            Yield(args) => match args.first()? {
                Arg::Positional(first) | Arg::Splat(first) => Some(first),
                Arg::Keywords(items, _) => items.first().and_then(first_of_item),
                Arg::Forward(_) => None,
            },
            Return(value) | Break(value) | Next(value) => value.as_deref(),
            If(branch) => match fixed_truth(&branch.condition) {
                Some(true) => branch.then.as_ref(),
                Some(false) => branch.otherwise.as_ref(),
                None => Some(&branch.condition),
            },
            For(each) => Some(&each.collection),
            Case(case) => case.subject.as_ref().or(case.whens.first()?.tests.first()),
            Begin(begin) => Some(&begin.body),
            _ => None,
        }
    }
}

fn first_of_item(item: &HashItem) -> Option<&Expr> {
    match item {
        HashItem::Pair(key, _) => Some(key),
        HashItem::Splat(_) => None,
    }
}

fn receiver_of(target: &Target) -> Option<&Expr> {
    match &target.kind {
        TargetKind::Attribute { receiver, .. } | TargetKind::Index { receiver, .. } => {
            Some(receiver)
        }
        TargetKind::Constant(constant) => match &constant.base {
            ConstantBase::Expr(base) => Some(base),
            _ => None,
        },
        TargetKind::Multiple(targets) => targets.before.iter().find_map(receiver_of),
        _ => None,
    }
}
