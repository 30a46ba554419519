//! The walk that finds a text's lines and branches, in the order and with the extents that Ruby gives them.

use std::cell::RefCell;
use std::rc::Rc;

use bstr::ByteSlice;
use rustc_hash::FxHashSet;

use super::leading::{Order, fixed_truth};
use super::probes::{Probe, Probes, is_empty};
use super::{Counter, FileCounts, Fork, Meter, Modes, extent};
use crate::runtime::{Value, ensure_stack};
use crate::syntax::ast::{self, BlockArg, Expr, ExprKind, Program, TargetKind};
use crate::syntax::{Source, Span};

struct Survey<'a> {
    source: &'a Source,
    modes: Modes,
    meter: &'a Rc<Meter>,
    file: &'a Rc<RefCell<FileCounts>>,
    order: Order,
    probes: Probes,
    /// The line of the last statement in this body. Another on that line does not count.
    last_line: Option<i32>,
    /// The leading parts that have been counted. Nested statements can share one.
    counted: FxHashSet<*const Expr>,
}

pub fn survey(
    source: &Source,
    program: &Program,
    modes: Modes,
    meter: &Rc<Meter>,
    file: &Rc<RefCell<FileCounts>>,
) -> Probes {
    let last_line = source.line_of((source.text.len() as u32).saturating_sub(1));
    if !source.text.is_empty() {
        let count = &mut file.borrow_mut().line_count;
        *count = (last_line.max(0) as usize).max(*count);
    }
    let mut survey = Survey {
        source,
        modes,
        meter,
        file,
        order: Order {
            freezes_strings: program.frozen_string_literal == Some(true),
        },
        probes: Probes::default(),
        last_line: None,
        counted: FxHashSet::default(),
    };
    survey.statements(&program.scope.body, true);
    survey.probes
}

fn is_falsy(value: &Value) -> bool {
    !value.is_truthy()
}

fn written(body: Option<&Expr>) -> Option<Span> {
    body.filter(|body| !is_empty(body)).map(|body| body.span)
}

impl Survey<'_> {
    fn statements(&mut self, body: &Expr, is_used: bool) {
        let ExprKind::Sequence(list) = &body.kind else {
            self.line(body, is_used);
            return self.expression(body, is_used);
        };
        for (index, statement) in list.iter().enumerate() {
            self.statements(statement, is_used && index + 1 == list.len());
        }
    }

    fn line(&mut self, statement: &Expr, is_used: bool) {
        let line = Some(self.source.line_of(statement.span.start));
        if !self.modes.lines || std::mem::replace(&mut self.last_line, line) == line {
            return;
        }
        let leading = self.order.leading(statement);
        let has_no_live_arm = matches!(&leading.kind, ExprKind::If(_));
        if has_no_live_arm
            || !is_used && self.order.is_idle(statement)
            || !self.counted.insert(leading)
        {
            return;
        }
        let line = self.source.line_of(leading.span.start);
        let lines = &mut self.file.borrow_mut().lines;
        let counter = lines
            .entry(line)
            .or_insert_with(|| Counter::new(self.meter));
        self.probes.add(statement, Probe::Start(counter.clone()));
    }

    /// The body of a method, a block or a class.
    fn body(&mut self, body: &Expr, has_lines: bool) {
        let around = self.last_line.take();
        if has_lines {
            self.statements(body, true);
        } else {
            self.expression(body, true);
        }
        self.last_line = around;
    }

    /// Visits the children of an expression, of which `body` can become a method.
    fn with_callable(&mut self, expr: &Expr, body: &Expr, has_lines: bool) {
        self.all_but(expr, body);
        self.body(body, has_lines);
        if self.modes.methods {
            self.probes.add(body, Probe::Call(self.file.clone()));
        }
    }

    fn all_but(&mut self, expr: &Expr, body: &Expr) {
        expr.each_child(&mut |child| {
            if !std::ptr::eq(child, body) {
                self.expression(child, true);
            }
        });
    }

    fn expression(&mut self, expr: &Expr, is_used: bool) {
        ensure_stack(32 << 10, || self.by_kind(expr, is_used));
    }

    fn by_kind(&mut self, expr: &Expr, is_used: bool) {
        use ExprKind::*;
        match &expr.kind {
            Defined(_) => {}
            Sequence(_) => self.statements(expr, is_used),
            Paren(inner) | AtStart(inner) => self.statements(inner, is_used),
            And(left, right) | Or(left, right) => {
                self.expression(left, true);
                self.expression(right, is_used);
            }
            If(branch) => {
                // With its keyword first, it counts as a statement even where it is a value.
                if branch.condition.span.start > expr.span.start {
                    self.line(expr, is_used);
                }
                self.conditional(branch, expr.span, is_used);
            }
            While(repeat) => self.repeat(repeat, expr.span),
            For(each) => {
                self.all_but(expr, &each.body);
                self.body(&each.body, true);
            }
            Case(case) => self.case_when(case, expr.span, is_used),
            CaseIn(case) => self.case_in(case, expr.span, is_used),
            Begin(begin) => self.begin(begin, is_used),
            Def(def) => {
                let is_endless = def.scope.body.span.end == def.span.end;
                self.with_callable(expr, &def.scope.body, !is_endless);
            }
            Class { body, .. } | Module { body, .. } | SingletonClass { body, .. } => {
                self.all_but(expr, &body.body);
                self.body(&body.body, true);
            }
            Lambda(block) | AtExit(block) => self.with_callable(expr, &block.scope.body, true),
            Super(call) if let Some(BlockArg::Literal(block)) = &call.block => {
                self.with_callable(expr, &block.scope.body, true);
            }
            Call(call) => self.call(expr, call),
            Assign(assign)
                if let TargetKind::Attribute {
                    receiver,
                    safe: true,
                    ..
                } = &assign.target.kind =>
            {
                self.expression(receiver, true);
                self.safe_call(expr, receiver, expr.span);
                self.expression(&assign.value, true);
            }
            _ => expr.each_child(&mut |child| self.expression(child, true)),
        }
    }

    fn call(&mut self, expr: &Expr, call: &ast::Call) {
        let block = match &call.block {
            Some(BlockArg::Literal(block)) => Some(block),
            _ => None,
        };
        expr.each_child(&mut |child| {
            if block.is_some_and(|block| std::ptr::eq(child, &block.scope.body)) {
                self.body(child, true);
                if self.modes.methods {
                    self.probes.add(child, Probe::Call(self.file.clone()));
                }
                return;
            }
            self.expression(child, true);
            if call.safe
                && call
                    .receiver
                    .as_ref()
                    .is_some_and(|it| std::ptr::eq(it, child))
            {
                let end = block.map_or(expr.span.end, |block| block.span.start);
                let text = self.source.slice(Span { end, ..expr.span });
                let end = expr.span.start + text.trim_ascii_end().len() as u32;
                self.safe_call(expr, child, Span { end, ..expr.span });
            }
        });
    }

    /// Lists a fork, and gives its index. `None` if branches are not measured.
    fn fork(&mut self, kind: &'static str, span: Span) -> Option<usize> {
        let forks = &mut self.file.borrow_mut().forks;
        self.modes.branches.then(|| {
            forks.push(Fork {
                kind,
                extent: extent(self.source, span),
                arms: Vec::new(),
            });
            forks.len() - 1
        })
    }

    fn arm(&mut self, fork: Option<usize>, kind: &'static str, span: Span) -> Option<Rc<Counter>> {
        let (fork, counter) = (fork?, Counter::new(self.meter));
        let arm = (kind, extent(self.source, span), counter.clone());
        self.file.borrow_mut().forks[fork].arms.push(arm);
        Some(counter)
    }

    /// An arm that is taken whenever `body` starts.
    fn arm_at(&mut self, fork: Option<usize>, kind: &'static str, span: Span, body: &Expr) {
        if let Some(counter) = self.arm(fork, kind, span) {
            self.probes.add(body, Probe::Start(counter));
        }
    }

    /// An arm that is taken whenever the value of `tested` passes `test`.
    fn arm_after(
        &mut self,
        fork: Option<usize>,
        (kind, span): (&'static str, Span),
        tested: &Expr,
        test: fn(&Value) -> bool,
    ) {
        if let Some(counter) = self.arm(fork, kind, span) {
            self.probes.add(tested, Probe::Outcome(test, counter));
        }
    }

    fn safe_call(&mut self, call: &Expr, receiver: &Expr, span: Span) {
        let fork = self.fork("&.", span);
        if matches!(receiver.kind, ExprKind::SelfRef) {
            // A wrapped `self` would lose the right to call private methods.
            self.arm_at(fork, "then", span, call);
            self.arm(fork, "else", span);
        } else {
            self.arm_after(fork, ("then", span), receiver, |value| !value.is_nil());
            self.arm_after(fork, ("else", span), receiver, Value::is_nil);
        }
    }

    /// `span`, stretched back to the last `keyword` before it.
    fn with_keyword(&self, keyword: &str, span: Span) -> Span {
        let before = &self.source.text[..span.start as usize];
        let start = before.rfind(keyword).map_or(span.start, |at| at as u32);
        Span { start, ..span }
    }

    /// An empty `else` reaches from its keyword to the end of the whole; one that is absent is the whole.
    fn else_span(&self, otherwise: Option<&Expr>, whole: Span) -> Span {
        let start = whole.end;
        written(otherwise).unwrap_or_else(|| match otherwise {
            Some(_) => self.with_keyword("else", Span { start, ..whole }),
            None => whole,
        })
    }

    fn conditional(&mut self, branch: &ast::If, span: Span, is_used: bool) {
        let (then, otherwise) = (branch.then.as_ref(), branch.otherwise.as_ref());
        let condition = &branch.condition;
        if let Some(truth) = fixed_truth(condition) {
            let live = if truth { then } else { otherwise };
            return live.into_iter().for_each(|it| self.statements(it, is_used));
        }
        self.expression(condition, true);
        let before_condition = Span {
            end: condition.span.start,
            ..span
        };
        let is_unless = then.is_none()
            || otherwise.is_some() && self.source.slice(before_condition).starts_with(b"unless");
        let (kind, on_truth, on_falsity) = if is_unless {
            let body = written(otherwise).unwrap_or(span);
            (
                "unless",
                ("else", self.else_span(then, span)),
                ("then", body),
            )
        } else {
            let start = condition.span.end;
            let body = written(then).unwrap_or(Span { start, end: start });
            (
                "if",
                ("then", body),
                ("else", self.else_span(otherwise, span)),
            )
        };
        let fork = self.fork(kind, span);
        self.arm_after(fork, on_truth, condition, Value::is_truthy);
        self.arm_after(fork, on_falsity, condition, is_falsy);
        for arm in then.into_iter().chain(otherwise) {
            self.statements(arm, is_used);
        }
    }

    fn repeat(&mut self, repeat: &ast::While, span: Span) {
        let fork = self.fork(if repeat.until { "until" } else { "while" }, span);
        let body = &repeat.body;
        self.arm_at(fork, "body", written(Some(body)).unwrap_or(span), body);
        self.statements(body, false);
        self.expression(&repeat.condition, true);
    }

    fn case_when(&mut self, case: &ast::Case, span: Span, is_used: bool) {
        if let Some(subject) = &case.subject {
            self.expression(subject, true);
        }
        let fork = self.fork("case", span);
        for when in &case.whens {
            let tests = when.tests.iter().map(|test| test.span).reduce(Span::to);
            let arm = written(Some(&when.body))
                .unwrap_or_else(|| self.with_keyword("when", tests.unwrap_or(span)));
            self.arm_at(fork, "when", arm, &when.body);
            when.tests.iter().for_each(|it| self.expression(it, true));
            self.statements(&when.body, is_used);
        }
        self.case_else(fork, &case.otherwise, span, is_used);
    }

    fn case_in(&mut self, case: &ast::CaseIn, span: Span, is_used: bool) {
        self.expression(&case.subject, true);
        let fork = self.fork("case", span);
        for arm in &case.arms {
            let guard = arm.guard.as_ref().map(|guard| &guard.condition);
            let head = guard.map_or(arm.pattern.span, |it| arm.pattern.span.to(it.span));
            let place = written(Some(&arm.body)).unwrap_or_else(|| self.with_keyword("in", head));
            self.arm_at(fork, "in", place, &arm.body);
            guard.into_iter().for_each(|it| self.statements(it, true));
            self.statements(&arm.body, is_used);
        }
        self.case_else(fork, &case.otherwise, span, is_used);
    }

    fn case_else(&mut self, fork: Option<usize>, arm: &Option<Expr>, whole: Span, is_used: bool) {
        let span = self.else_span(arm.as_ref(), whole);
        if let Some(body) = arm {
            self.arm_at(fork, "else", span, body);
            self.statements(body, is_used);
        } else if let Some(counter) = self.arm(fork, "else", span) {
            self.probes.add_absent(arm, Probe::Start(counter));
        }
    }

    fn begin(&mut self, begin: &ast::Begin, is_used: bool) {
        if let [rescue] = &begin.rescues[..]
            && rescue.span == rescue.body.span
        {
            // The two sides of the modifier are no statements.
            self.expression(&begin.body, true);
            return self.expression(&rescue.body, true);
        }
        let is_guarded = !begin.rescues.is_empty();
        if let Some(cleanup) = &begin.ensure {
            let around = self.last_line.take();
            self.statements(cleanup, false);
            self.last_line = around;
        }
        for rescue in &begin.rescues {
            let around = self.last_line.take();
            rescue
                .classes
                .iter()
                .for_each(|it| self.expression(it, true));
            self.statements(&rescue.body, true);
            self.last_line = around;
        }
        self.statements(&begin.body, is_used || is_guarded);
        if let Some(otherwise) = &begin.otherwise {
            self.statements(otherwise, true);
        }
    }
}
