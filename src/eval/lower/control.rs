//! Lowering statements, conditions, loops and `begin`.
//!
//! A statement's node is listed for line events, so whatever is lowered as one must end up in the tree.

use super::bodies::Head;
use super::{Lowerer, Position};
use crate::eval::nodes::arguments::BlockSource;
use crate::eval::nodes::branches::{conditional, repeat, sequence};
use crate::eval::nodes::calls::positional_call;
use crate::eval::nodes::cases::Case;
use crate::eval::nodes::operand::Operand;
use crate::eval::nodes::rescue::{Clause, Rescue, ensure};
use crate::eval::nodes::text::interned;
use crate::eval::nodes::{node, predicate};
use crate::runtime::{Arms, CallSite, Exec, NilReason, Parameters, SiteKind, Sym, Value, sym};
use crate::syntax::Span;
use crate::syntax::ast::{self, Expr, ExprKind, StrPart, TargetKind};

impl Lowerer {
    fn statement(&mut self, expr: &Expr, position: Position) -> Exec {
        let exec = self.lower(expr, position).into_exec();
        if !matches!(expr.kind, ExprKind::Begin(_) | ExprKind::Sequence(_)) {
            self.scope.statements.push((exec.as_ref(), expr.span));
        }
        exec
    }

    /// The body of a method, a branch or a loop.
    pub(super) fn branch(&mut self, expr: &Expr, position: Position) -> Exec {
        self.statement(expr, position)
    }

    pub(super) fn parenthesised(&mut self, inner: &Expr, position: Position) -> Operand {
        match &inner.kind {
            ExprKind::Sequence(statements) if statements.len() == 1 => {
                self.lower(&statements[0], position)
            }
            _ => self.lower(inner, position),
        }
    }

    pub(super) fn statements(&mut self, statements: &[Expr], position: Position) -> Operand {
        let Some((last, leading)) = statements.split_last() else {
            return Operand::NIL;
        };
        let mut lowered = Vec::with_capacity(leading.len());
        for (index, statement) in leading.iter().enumerate() {
            if let Some(guard) = self.guard_clause(statement, &statements[index + 1..], position) {
                return sequence(lowered, guard).into();
            }
            lowered.push(self.statement(statement, Position::Discarded));
        }
        sequence(lowered, self.statement(last, position)).into()
    }

    /// Lowers `return x if c; rest` as `if c then x else rest end`, which needs no jump.
    fn guard_clause(
        &mut self,
        statement: &Expr,
        rest: &[Expr],
        position: Position,
    ) -> Option<Exec> {
        /// Longer runs of guards are left as they are, so that the tree stays shallow.
        const DEEPEST: u32 = 200;
        let ExprKind::If(branch) = &statement.kind else {
            return None;
        };
        let (exit, on_truth) = match (&branch.then, &branch.otherwise) {
            (Some(exit), None) => (exit, true),
            (None, Some(exit)) => (exit, false),
            _ => return None,
        };
        if self.level > DEEPEST || self.unit.probes.is_some() || !self.always_leaves(exit, position)
        {
            return None;
        }
        let condition = self.chooser(&branch.condition);
        let exit = Some(self.branch(exit, position));
        let rest = Some(
            self.descend(|lowerer| lowerer.statements(rest, position))
                .into_exec(),
        );
        let (then, otherwise) = if on_truth { (exit, rest) } else { (rest, exit) };
        let exec = condition(then, otherwise);
        self.scope.statements.push((exec.as_ref(), statement.span));
        Some(exec)
    }

    fn always_leaves(&self, expr: &Expr, position: Position) -> bool {
        match &expr.kind {
            ExprKind::Return(_) => self.return_is_plain(position),
            ExprKind::Next(_) => self.next_is_plain(position),
            ExprKind::Sequence(statements) => statements
                .last()
                .is_some_and(|last| self.always_leaves(last, position)),
            _ => false,
        }
    }

    pub(super) fn conditional(&mut self, branch: &ast::If, position: Position) -> Exec {
        let condition = self.chooser(&branch.condition);
        let then = branch.then.as_ref().map(|then| self.branch(then, position));
        let otherwise = branch
            .otherwise
            .as_ref()
            .map(|otherwise| self.branch(otherwise, position));
        condition(then, otherwise)
    }

    /// Lowers the condition of an `if`, and gives what joins it to the two arms.
    fn chooser(&mut self, expr: &Expr) -> impl FnOnce(Option<Exec>, Option<Exec>) -> Exec + use<> {
        let (condition, nil) = (self.value(expr), self.nil(NilReason::NoBranch, expr.span));
        // A node that is listed as a statement must stay where it is.
        let listed = self.scope.statements.last().map(|&(node, _)| node);
        move |then, otherwise| {
            let arms = Arms {
                then,
                otherwise,
                nil,
            };
            if listed == Some(condition.as_ref()) {
                return conditional(condition, arms);
            }
            condition
                .fuse(arms)
                .unwrap_or_else(|(condition, arms)| conditional(condition, arms))
        }
    }

    pub(super) fn while_loop(&mut self, each: &ast::While, span: Span) -> Exec {
        let before = std::mem::replace(&mut self.scope.in_loop, true);
        let (condition, body) = (
            self.value(&each.condition),
            self.branch(&each.body, Position::LoopTail),
        );
        self.scope.in_loop = before;
        let nil = self.nil(NilReason::LoopEnded, each.condition.span);
        repeat(condition, !each.until, body, each.body_first, (span, nil))
    }

    /// `collection.each` with a block that has no locals of its own.
    pub(super) fn for_loop(&mut self, each: &ast::For, span: Span) -> Exec {
        let collection = self.operand(&each.collection);
        let code = self.in_block(|lowerer| {
            let slot = lowerer.scope.add_hidden_slot();
            let (parameters, item) = match each.target.kind {
                TargetKind::Multiple(_) => {
                    let item = node(move |vm, frame| {
                        let all = frame.local(slot);
                        Ok(all.as_array().map_or(Value::NIL, |all| {
                            crate::runtime::Args::new(all.items(vm)).packed()
                        }))
                    });
                    (
                        Parameters {
                            rest: true,
                            ..Parameters::default()
                        },
                        item.into(),
                    )
                }
                _ => (
                    Parameters {
                        required: 1,
                        ..Parameters::default()
                    },
                    Operand::Local(slot),
                ),
            };
            let prologue = vec![lowerer.assign_operand(&each.target, item)];
            let body = lowerer.branch(&each.body, Position::Tail);
            lowerer.finish(
                Head {
                    parameters,
                    prologue,
                    destructured: 0..0,
                },
                body,
                span,
                span,
            )
        });
        let site = CallSite::new(sym!("each"), SiteKind::Explicit, span);
        positional_call(collection, Vec::new(), BlockSource::Literal(code), site)
    }

    pub(super) fn case_when(&mut self, case: &ast::Case, position: Position, span: Span) -> Exec {
        let subject = case.subject.as_ref().map(|subject| self.operand(subject));
        let mut lowered = Case::new(subject, self.nil(NilReason::NoWhen, span));
        for when in &case.whens {
            for test in &when.tests {
                let site = self.site(sym!("==="), test.span);
                match &test.kind {
                    ExprKind::Splat(list) => lowered.add_test(self.operand(list), None, true, site),
                    ExprKind::Str(parts)
                        if let [StrPart::Text { bytes, .. }] = &parts[..]
                            && bytes.is_ascii() =>
                    {
                        let text = Operand::Constant(interned(bytes, self.unit.encoding).into());
                        lowered.add_test(text, Some(bytes), false, site);
                    }
                    _ => lowered.add_test(self.operand(test), None, false, site),
                }
            }
            lowered.add_body(self.branch(&when.body, position));
        }
        lowered.finish(
            case.otherwise
                .as_ref()
                .map(|otherwise| self.branch(otherwise, position))
                .or_else(|| self.absent_else(&case.otherwise)),
        )
    }

    pub(super) fn flip_flop(&mut self, from: &Expr, to: &Expr, exclusive: bool) -> Exec {
        // Its state belongs to the method, so it lasts from one call of a block to the next.
        let depth = self.outer.iter().filter(|scope| !scope.is_running).count();
        let slot = self.scope_at(depth).add_hidden_slot();
        let (from, to) = (self.value(from), self.value(to));
        predicate(move |vm, frame| {
            let home = frame.up(depth);
            if !home.local(slot).is_truthy() {
                if !from.test(vm, frame)? {
                    return Ok(false);
                }
                home.set_local(slot, Value::TRUE);
                if exclusive {
                    return Ok(true);
                }
            }
            if to.test(vm, frame)? {
                home.set_local(slot, Value::FALSE);
            }
            Ok(true)
        })
    }

    pub(super) fn begin(&mut self, begin: &ast::Begin, position: Position) -> Exec {
        // A jump that is rewritten as a value would wrongly go on into `else`.
        let body_position = if begin.otherwise.is_some() {
            Position::Discarded
        } else {
            position
        };
        let mut body = self.branch(&begin.body, body_position);
        if !begin.rescues.is_empty() || begin.otherwise.is_some() {
            let clauses = begin
                .rescues
                .iter()
                .map(|rescue| self.rescue_clause(rescue, position))
                .collect();
            let otherwise = begin
                .otherwise
                .as_ref()
                .map(|otherwise| self.branch(otherwise, position));
            body = Exec::new(Rescue {
                body,
                clauses,
                otherwise,
            });
        }
        match &begin.ensure {
            Some(cleanup) => ensure(
                body,
                self.branch(cleanup, Position::Discarded),
                assigned_in(cleanup),
            ),
            None => body,
        }
    }

    fn rescue_clause(&mut self, rescue: &ast::Rescue, position: Position) -> Clause {
        let classes = self.elements(&rescue.classes);
        let target = rescue.target.as_ref().map(|target| self.sink(target));
        Clause {
            classes,
            target,
            body: self.branch(&rescue.body, position),
            assigned: assigned_in(&rescue.body),
            span: rescue.span,
        }
    }
}

/// The names of the locals that an expression assigns.
fn assigned_in(expr: &Expr) -> Box<[Sym]> {
    let (mut names, mut waiting) = (Vec::new(), vec![expr]);
    while let Some(expr) = waiting.pop() {
        for target in expr.targets() {
            if let ast::TargetKind::Local(name) = &target.kind {
                names.push(Sym::new(name));
            }
        }
        expr.each_child(&mut |child| waiting.push(child));
    }
    names.into()
}
