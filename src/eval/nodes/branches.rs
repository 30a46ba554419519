//! Sequences, conditions and loops.

use std::hint::cold_path;

use super::node;
use super::variables::run_statement;
use crate::runtime::{
    Arms, Exec, Frame, Interrupt, Jump, MarkedNil, Node, Result, Unwind, Value, Vm, ensure_stack,
};
use crate::syntax::Span;

/// A node used as a condition, through whichever of its two ways is quicker.
struct Condition<const TESTS: bool>(Exec);

impl<const TESTS: bool> Condition<TESTS> {
    #[inline(always)]
    fn holds(&self, vm: &mut Vm, frame: &Frame) -> Result<bool> {
        if TESTS {
            self.0.test(vm, frame)
        } else {
            Ok(self.0.eval(vm, frame)?.is_truthy())
        }
    }
}

macro_rules! with_condition {
    ($name:ident => $body:expr) => {
        if $name.tests() {
            let $name = Condition::<true>($name);
            $body
        } else {
            let $name = Condition::<false>($name);
            $body
        }
    };
}

/// Runs the statements, then gives the value of `last`.
pub fn sequence(statements: Vec<Exec>, last: Exec) -> Exec {
    fn unrolled<const N: usize>(statements: Vec<Exec>, last: Exec) -> Exec {
        match <[Exec; N]>::try_from(statements) {
            Ok(statements) => run_all(statements, last),
            Err(statements) => run_all(statements, last),
        }
    }
    fn run_all(statements: impl AsRef<[Exec]> + 'static, last: Exec) -> Exec {
        node(move |vm, frame| {
            for statement in statements.as_ref() {
                run_statement(statement, vm, frame)?;
            }
            last.eval(vm, frame)
        })
    }
    match statements.len() {
        0 => last,
        1 => unrolled::<1>(statements, last),
        2 => unrolled::<2>(statements, last),
        3 => unrolled::<3>(statements, last),
        4 => unrolled::<4>(statements, last),
        5 => unrolled::<5>(statements, last),
        _ => unrolled::<6>(statements, last),
    }
}

/// A condition that can often be decided with no call, so that its node needs no native frame.
pub trait Decide: Node {
    /// `None` leaves it to `test`, and must have had no effect.
    fn decide(&self, vm: &mut Vm, frame: &Frame) -> Option<bool>;
}

struct Branch<C>(C, Arms);

impl<C: Decide> Branch<C> {
    #[inline(always)]
    fn go(&self, holds: bool, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        let Arms {
            then,
            otherwise,
            nil,
        } = &self.1;
        match (holds, then, otherwise) {
            (true, Some(then), _) => then.eval(vm, frame),
            (false, _, Some(otherwise)) => otherwise.eval(vm, frame),
            _ => Ok((*nil).into()),
        }
    }

    #[inline(never)]
    fn test_and_go(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        self.go(self.0.test(vm, frame)?, vm, frame)
    }
}

impl<C: Decide> Node for Branch<C> {
    #[inline(always)]
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        match self.0.decide(vm, frame) {
            Some(holds) => self.go(holds, vm, frame),
            None => self.test_and_go(vm, frame),
        }
    }
}

/// The `Node::BRANCH` of a condition.
pub fn branch<C: Decide>(condition: C, arms: Arms) -> Exec {
    Exec::new(Branch(condition, arms))
}

/// `if`, with a condition that stays a node of its own.
pub fn conditional(condition: Exec, arms: Arms) -> Exec {
    let nil = arms.nil;
    with_condition!(condition => match (arms.then, arms.otherwise) {
        (Some(then), Some(otherwise)) => node(move |vm, frame| {
            if condition.holds(vm, frame)? { then.eval(vm, frame) } else { otherwise.eval(vm, frame) }
        }),
        (Some(then), None) => {
            node(move |vm, frame| if condition.holds(vm, frame)? { then.eval(vm, frame) } else { Ok(nil.into()) })
        }
        (None, Some(otherwise)) => {
            node(move |vm, frame| if condition.holds(vm, frame)? { Ok(nil.into()) } else { otherwise.eval(vm, frame) })
        }
        (None, None) => node(move |vm, frame| condition.holds(vm, frame).map(|_| nil.into())),
    })
}

/// `left && right` if `AND`, else `left || right`.
struct Logic<const AND: bool, const LEFT: bool, const RIGHT: bool>(
    Condition<LEFT>,
    Condition<RIGHT>,
);

impl<const AND: bool, const LEFT: bool, const RIGHT: bool> Node for Logic<AND, LEFT, RIGHT> {
    const TESTS: bool = true;

    #[inline(always)]
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        let left = self.0.0.eval(vm, frame)?;
        if left.is_truthy() != AND {
            return Ok(left);
        }
        drop(left);
        self.1.0.eval(vm, frame)
    }

    #[inline(always)]
    fn test(&self, vm: &mut Vm, frame: &Frame) -> Result<bool> {
        if self.0.holds(vm, frame)? == AND {
            self.1.holds(vm, frame)
        } else {
            Ok(!AND)
        }
    }
}

pub fn logic<const AND: bool>(left: Exec, right: Exec) -> Exec {
    with_condition!(left => with_condition!(right => Exec::new(Logic::<AND, _, _>(left, right))))
}

/// `while`, or `until` if not `wanted`.
pub fn repeat(
    condition: Exec,
    wanted: bool,
    body: Exec,
    body_first: bool,
    (span, nil): (Span, MarkedNil),
) -> Exec {
    with_condition!(condition => node(move |vm, frame| {
        let mut skip_condition = body_first;
        loop {
            let Err(unwind) = (|| loop {
                if !std::mem::take(&mut skip_condition) && condition.holds(vm, frame)? != wanted {
                    return Ok(());
                }
                if Interrupt::is_pending() {
                    cold_path();
                    frame.set_site(span);
                    vm.poll()?;
                }
                body.eval(vm, frame)?.discard();
            })() else {
                return Ok(nil.into());
            };
            match loop_jump(vm, unwind)? {
                Jump::BreakLoop(value) => return Ok(value),
                jump => skip_condition = matches!(jump, Jump::Redo),
            }
        }
    }))
}

/// Takes a jump that is meant for the innermost loop.
#[inline(always)]
fn loop_jump(vm: &mut Vm, unwind: Unwind) -> Result<Jump> {
    match vm.pending_jump(&unwind) {
        Jump::BreakLoop(_) | Jump::NextIteration | Jump::Redo => Ok(vm.take_jump(unwind)),
        _ => Err(unwind),
    }
}

/// The body of a block that has a `redo`.
pub fn redoable(body: Exec) -> Exec {
    node(move |vm, frame| {
        loop {
            match body.eval(vm, frame) {
                Err(unwind) if matches!(vm.pending_jump(&unwind), Jump::Redo) => {
                    drop(vm.take_jump(unwind))
                }
                result => return result,
            }
            vm.poll()?;
        }
    })
}

/// Stands every so many levels in a deep tree, and sees to the stack for the next ones.
struct Deep(Option<Exec>);

impl Node for Deep {
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        vm.deeper(|vm| {
            self.0
                .as_ref()
                .map_or(Ok(Value::NIL), |inner| inner.eval(vm, frame))
        })
    }
}

impl Drop for Deep {
    fn drop(&mut self) {
        ensure_stack(0, || drop(self.0.take()));
    }
}

pub fn deep(inner: Exec) -> Exec {
    Exec::new(Deep(Some(inner)))
}
