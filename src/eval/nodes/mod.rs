//! The nodes that programs spend their time in.

pub mod arguments;
pub mod branches;
pub mod calls;
pub mod cases;
pub mod constants;
pub mod operand;
pub mod operators;
pub mod patterns;
mod plain_call;
pub mod rescue;
pub mod supers;
pub mod text;
pub mod variables;

use crate::runtime::{Exec, Frame, Node, Result, Value, Vm};

struct Closure<F>(F);

impl<F: Fn(&mut Vm, &Frame) -> Result<Value> + 'static> Node for Closure<F> {
    #[inline(always)]
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        (self.0)(vm, frame)
    }
}

/// A node made of a closure.
pub fn node(eval: impl Fn(&mut Vm, &Frame) -> Result<Value> + 'static) -> Exec {
    Exec::new(Closure(eval))
}

struct Predicate<F>(F);

impl<F: Fn(&mut Vm, &Frame) -> Result<bool> + 'static> Node for Predicate<F> {
    const TESTS: bool = true;

    #[inline(always)]
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        (self.0)(vm, frame).map(Value::bool)
    }

    #[inline(always)]
    fn test(&self, vm: &mut Vm, frame: &Frame) -> Result<bool> {
        (self.0)(vm, frame)
    }
}

/// A node whose value is true or false.
pub fn predicate(test: impl Fn(&mut Vm, &Frame) -> Result<bool> + 'static) -> Exec {
    Exec::new(Predicate(test))
}

struct Writer<F>(F);

impl<F: Fn(&mut Vm, &Frame, bool) -> Result<Value> + 'static> Node for Writer<F> {
    const WRITES: bool = true;

    #[inline(always)]
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        (self.0)(vm, frame, false)
    }

    #[inline(always)]
    fn eval_logging(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        (self.0)(vm, frame, true)
    }
}

/// A node that assigns. The closure is told whether to log that, and must be inlined, so that the test goes.
pub fn writer(eval: impl Fn(&mut Vm, &Frame, bool) -> Result<Value> + 'static) -> Exec {
    Exec::new(Writer(eval))
}
