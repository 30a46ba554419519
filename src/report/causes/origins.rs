//! Following a value back to the expression that made it, through locals, arguments and one-step methods.

use std::rc::Rc;

use super::super::operands::{Operand, operands};
use super::super::tree::{contains, unwrapped};
use super::Scene;
use crate::runtime::{Env, Sym};
use crate::syntax::ast::{Expr, ExprKind, TargetKind};

const LONGEST_TRAIL: usize = 6;

/// An expression that gave a value, and the variables that it saw, where those are still known.
pub struct Step<'a> {
    pub expr: &'a Expr,
    pub env: Option<&'a Env>,
}

impl<'a> Scene<'a, '_> {
    /// The expressions that an operand's value came through, starting with the operand. It ends where there is doubt.
    pub(super) fn trail(&mut self, operand: &Operand<'a>) -> Vec<Step<'a>> {
        let mut trail = Vec::new();
        let mut next = operand.expr.map(|expr| (expr, Some(self.position)));
        while let Some((expr, position)) = next.filter(|_| trail.len() < LONGEST_TRAIL) {
            let expr = unwrapped(expr);
            trail.push(Step {
                expr,
                env: position.and_then(|position| self.frames[position].env()),
            });
            next = match &expr.kind {
                ExprKind::Local(name) => self.behind_local(expr, name, position, operand),
                ExprKind::InstanceVar(name) => self.sole_value(name).map(|value| (value, None)),
                ExprKind::Call(call) if call.receiver.is_none() => {
                    self.sole_result(&call.name).map(|result| (result, None))
                }
                _ => None,
            };
        }
        trail
    }

    /// The one assignment that sets a local, or else the argument that it was passed as.
    fn behind_local(
        &mut self,
        expr: &Expr,
        name: &str,
        position: Option<usize>,
        operand: &Operand,
    ) -> Option<(&'a Expr, Option<usize>)> {
        let node = self.tree.node_of(expr)?;
        let mut assignments = self.tree.assignments_to(name);
        assignments.retain(|(other, _)| {
            other.shares_gate_with(node)
                && other.block().is_none_or(|block| contains(block, expr.span))
        });
        let env = position.and_then(|position| self.frames[position].env());
        let home = env.and_then(|env| env.find_local(Sym::new(name)));
        let is_parameter = home.is_some_and(|(frame, slot)| {
            frame
                .code()
                .is_some_and(|code| slot < code.parameters.count())
        });
        match &assignments[..] {
            [(assignment, target)]
                if !is_parameter && matches!(target.kind, TargetKind::Local(_)) =>
            {
                let ExprKind::Assign(assign) = &assignment.expr().kind else {
                    return None;
                };
                // An assignment in a branch that the use is not in may never have run.
                let has_run = assignment.ancestors().all(|around| {
                    contains(around.span(), expr.span)
                        || matches!(
                            around.expr().kind,
                            ExprKind::Sequence(_) | ExprKind::Paren(_)
                        )
                });
                (has_run && std::ptr::eq(&assign.target, *target))
                    .then_some((&assign.value, position))
            }
            [] if is_parameter => {
                let caller = position? + 1;
                let frame = self.frames.get(caller)?;
                let place = frame
                    .location
                    .as_ref()
                    .filter(|place| Rc::ptr_eq(&place.source, self.tree.source))?;
                let given = operands(self.vm, frame, self.tree.at(place.span)?);
                let mut same = given
                    .iter()
                    .filter(|other| !other.is_receiver && other.value.same(&operand.value));
                let only = same.next().filter(|_| {
                    same.next().is_none() && home.is_some_and(|(frame, _)| frame.outer().is_none())
                })?;
                Some((only.expr?, Some(caller)))
            }
            _ => None,
        }
    }

    /// The value of the only assignment to an instance variable, if the object has had it.
    fn sole_value(&self, name: &str) -> Option<&'a Expr> {
        self.env.frame().this().ivar(Sym::new(name))?;
        match &self.tree.assignments_to(name)[..] {
            [(assignment, target)] => match &assignment.expr().kind {
                ExprKind::Assign(assign) if std::ptr::eq(&assign.target, *target) => {
                    Some(&assign.value)
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// The last statement of the only method of this name, if it has no `return`.
    fn sole_result(&self, name: &str) -> Option<&'a Expr> {
        let mut definitions = self
            .tree
            .nodes()
            .filter_map(|node| match &node.expr().kind {
                ExprKind::Def(definition) if *definition.name == *name => Some(definition),
                _ => None,
            });
        let definition = definitions
            .next()
            .filter(|_| definitions.next().is_none())?;
        let is_return = |expr: &Expr| {
            matches!(expr.kind, ExprKind::Return(_)) && contains(definition.span, expr.span)
        };
        match &definition.scope.body.kind {
            _ if self.tree.nodes().any(|node| is_return(node.expr())) => None,
            ExprKind::Sequence(statements) => statements.last(),
            _ => Some(&definition.scope.body),
        }
    }
}
