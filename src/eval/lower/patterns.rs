//! Lowering `case` with `in`, and lone patterns.

use super::{Lowerer, Position};
use crate::eval::nodes::node;
use crate::eval::nodes::patterns::{HashRest, Matching, Mismatch, Pattern, Variable};
use crate::runtime::{Exec, Sym, Value, ensure_stack, sym};
use crate::syntax::Span;
use crate::syntax::ast::{self, CaseIn, Expr, HashPatternRest, Ident, PatternKind};

struct Arm {
    pattern: Pattern,
    /// A condition, and the truth that it must have.
    guard: Option<(Exec, bool)>,
    body: Exec,
}

impl Lowerer {
    pub(super) fn case_in(&mut self, case: &CaseIn, position: Position, span: Span) -> Exec {
        let subject = self.value(&case.subject);
        let arm = |arm: &ast::InArm| Arm {
            pattern: self.pattern(&arm.pattern),
            guard: arm
                .guard
                .as_ref()
                .map(|guard| (self.value(&guard.condition), !guard.unless)),
            body: self.branch(&arm.body, position),
        };
        let arms: Vec<Arm> = case.arms.iter().map(arm).collect();
        let otherwise = case
            .otherwise
            .as_ref()
            .map(|otherwise| self.branch(otherwise, position));
        let unmatched = self.absent_else(&case.otherwise);
        node(move |vm, frame| {
            let subject = subject.eval(vm, frame)?;
            let mut matching = Matching::new(frame, &subject);
            for Arm {
                pattern,
                guard,
                body,
            } in &arms
            {
                frame.set_site(span);
                if !matching.matches(vm, pattern, &subject)? {
                    continue;
                }
                match guard {
                    Some((condition, wanted)) if condition.test(vm, frame)? != *wanted => {
                        matching.mismatch = Mismatch::Guard
                    }
                    _ => return body.eval(vm, frame),
                }
            }
            frame.set_site(span);
            if let Some(unmatched) = &unmatched {
                unmatched.eval(vm, frame)?;
            }
            match &otherwise {
                Some(otherwise) => otherwise.eval(vm, frame),
                None => Err(matching.error(vm, arms.len() == 1)),
            }
        })
    }

    pub(super) fn lone_pattern(
        &mut self,
        value: &Expr,
        pattern: &ast::Pattern,
        raises: bool,
    ) -> Exec {
        let (subject, span, pattern) = (self.value(value), pattern.span, self.pattern(pattern));
        node(move |vm, frame| {
            let subject = subject.eval(vm, frame)?;
            let mut matching = Matching::new(frame, &subject);
            frame.set_site(span);
            match matching.matches(vm, &pattern, &subject)? {
                matched if !raises => Ok(Value::bool(matched)),
                true => Ok(Value::NIL),
                false => Err(matching.error(vm, true)),
            }
        })
    }

    fn variable(&mut self, name: &str) -> Variable {
        let (depth, slot) = self.resolve_for_writing(name);
        Variable(depth, slot)
    }

    fn optional_variable(&mut self, ident: Option<&Ident>) -> Option<Variable> {
        ident.map(|ident| self.variable(&ident.name))
    }

    fn patterns(&mut self, patterns: &[ast::Pattern]) -> Vec<Pattern> {
        patterns
            .iter()
            .map(|pattern| self.pattern(pattern))
            .collect()
    }

    fn value_pattern(&mut self, value: &Expr) -> Pattern {
        Pattern::Value(
            self.operand(value).into(),
            self.site(sym!("==="), value.span),
        )
    }

    fn pattern(&mut self, pattern: &ast::Pattern) -> Pattern {
        let (constant, shape) = ensure_stack(16 << 10, || match &pattern.kind {
            PatternKind::Value(value) => (&None, self.value_pattern(value)),
            PatternKind::Bind(name) => (&None, Pattern::Bind(self.variable(name))),
            PatternKind::Capture(inner, ident) => (
                &None,
                Pattern::All(vec![
                    self.pattern(inner),
                    Pattern::Bind(self.variable(&ident.name)),
                ]),
            ),
            PatternKind::Alternatives(choices) => (&None, Pattern::Any(self.patterns(choices))),
            PatternKind::Array(array) => {
                let rest = array
                    .rest
                    .as_ref()
                    .map(|rest| self.optional_variable(rest.as_ref()));
                (
                    &array.constant,
                    Pattern::Array {
                        before: self.patterns(&array.before),
                        rest,
                        after: self.patterns(&array.after),
                    },
                )
            }
            PatternKind::Find(find) => {
                let (before, after) = (
                    self.optional_variable(find.before.as_ref()),
                    self.optional_variable(find.after.as_ref()),
                );
                (
                    &find.constant,
                    Pattern::Find {
                        before,
                        middle: self.patterns(&find.middle),
                        after,
                    },
                )
            }
            PatternKind::Hash(hash) => {
                let pairs = hash
                    .pairs
                    .iter()
                    .map(|(key, value)| (Sym::new(&key.name), self.pattern(value)))
                    .collect();
                let rest = match &hash.rest {
                    Some(HashPatternRest::Bind(ident)) => {
                        HashRest::Bound(self.variable(&ident.name))
                    }
                    Some(HashPatternRest::Nothing) => HashRest::Forbidden,
                    None if hash.pairs.is_empty() => HashRest::Forbidden,
                    _ => HashRest::Ignored,
                };
                (&hash.constant, Pattern::Hash { pairs, rest })
            }
        });
        match constant {
            Some(constant) => Pattern::All(vec![self.value_pattern(constant), shape]),
            None => shape,
        }
    }
}
