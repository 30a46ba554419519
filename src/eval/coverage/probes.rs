//! The probes of one text, and the nodes that they become.

use std::cell::RefCell;
use std::mem::{Discriminant, discriminant};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Counter, FileCounts};
use crate::eval::nodes::node;
use crate::eval::nodes::operand::Operand;
use crate::runtime::{Exec, Frame, Value};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind};

#[derive(Clone)]
pub enum Probe {
    /// Counts each time that the expression starts.
    Start(Rc<Counter>),
    /// Counts each time that its value passes the test.
    Outcome(fn(&Value) -> bool, Rc<Counter>),
    /// Counts a call, if the expression is running as the body of a method.
    Call(Rc<RefCell<FileCounts>>),
}

/// Names an expression. What is not written has no span, but is boxed in the tree and so keeps its address.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Written(Span, Discriminant<ExprKind>),
    Empty(*const Expr),
    Absent(*const Option<Expr>),
}

impl Key {
    fn of(expr: &Expr) -> Self {
        if is_empty(expr) {
            Self::Empty(expr)
        } else {
            Self::Written(expr.span, discriminant(&expr.kind))
        }
    }
}

pub fn is_empty(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Sequence(statements) if statements.is_empty())
}

#[derive(Default)]
pub struct Probes(FxHashMap<Key, Vec<Probe>>);

impl Probes {
    pub(super) fn add(&mut self, expr: &Expr, probe: Probe) {
        self.0.entry(Key::of(expr)).or_default().push(probe);
    }

    pub(super) fn add_absent(&mut self, otherwise: &Option<Expr>, probe: Probe) {
        self.0.insert(Key::Absent(otherwise), vec![probe]);
    }

    /// Wraps what `expr` was lowered to.
    pub fn wrap(&self, expr: &Expr, lowered: Operand) -> Operand {
        match self.0.get(&Key::of(expr)) {
            Some(probes) => probes.iter().fold(lowered.into_exec(), wrap).into(),
            None => lowered,
        }
    }

    /// The node that stands in for the `else` that a `case` lacks.
    pub fn absent(&self, otherwise: &Option<Expr>) -> Option<Exec> {
        let probes = self.0.get(&Key::Absent(otherwise))?;
        Some(probes.iter().fold(Operand::NIL.into_exec(), wrap))
    }
}

fn wrap(exec: Exec, probe: &Probe) -> Exec {
    match probe.clone() {
        Probe::Start(counter) => node(move |vm, frame| {
            counter.hit();
            exec.eval(vm, frame)
        }),
        Probe::Outcome(test, counter) => node(move |vm, frame| {
            let value = exec.eval(vm, frame)?;
            if test(&value) {
                counter.hit();
            }
            Ok(value)
        }),
        Probe::Call(file) => node(move |vm, frame| {
            count_call(&file.borrow(), frame);
            exec.eval(vm, frame)
        }),
    }
}

fn count_call(file: &FileCounts, frame: &Frame) -> Option<()> {
    let span = frame.code()?.span;
    let known = file.methods.get(&span)?;
    let method = frame.method()?;
    // A block that has been made a method can still be called as a block.
    method.code().filter(|code| code.span == span)?;
    let mut namesakes = known.iter().filter(|it| it.name == method.original_name);
    let own = namesakes.clone().find(|it| it.owner.same(&method.home));
    own.or_else(|| namesakes.next())?.calls.hit();
    Some(())
}
