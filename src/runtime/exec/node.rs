//! The executable tree. A node carries its own function pointers, so a child is one word,
//! and a tracer can be patched in without costing anything while it is off.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr::NonNull;

use super::{Frame, Result};
use crate::runtime::{Value, Vm};

pub trait Node: Sized + 'static {
    /// Whether `test` is written out and is quicker than `eval`.
    const TESTS: bool = false;

    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value>;

    /// Evaluates for a condition.
    #[inline(always)]
    fn test(&self, vm: &mut Vm, frame: &Frame) -> Result<bool> {
        Ok(self.eval(vm, frame)?.is_truthy())
    }
}

type EvalFn = unsafe fn(NodeRef, &mut Vm, &Frame) -> Result<Value>;
type TestFn = unsafe fn(NodeRef, &mut Vm, &Frame) -> Result<bool>;

struct Head {
    eval: Cell<EvalFn>,
    vtable: &'static Vtable,
}

struct Vtable {
    eval: EvalFn,
    test: TestFn,
    tests: bool,
    drop: unsafe fn(NodeRef),
}

#[repr(C)]
struct Boxed<N> {
    head: Head,
    node: N,
}

impl<N: Node> Boxed<N> {
    const VTABLE: &'static Vtable = &Vtable {
        eval: Self::eval,
        test: if N::TESTS { Self::test } else { test_by_eval },
        tests: N::TESTS,
        drop: Self::drop,
    };

    unsafe fn eval(this: NodeRef, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        // SAFETY: this function is only ever stored in a `Boxed<N>`.
        unsafe { this.0.cast::<Self>().as_ref() }
            .node
            .eval(vm, frame)
    }

    unsafe fn test(this: NodeRef, vm: &mut Vm, frame: &Frame) -> Result<bool> {
        // SAFETY: as in `eval`.
        unsafe { this.0.cast::<Self>().as_ref() }
            .node
            .test(vm, frame)
    }

    unsafe fn drop(this: NodeRef) {
        // SAFETY: as in `eval`, and the node came from a box.
        drop(unsafe { Box::from_raw(this.0.cast::<Self>().as_ptr()) });
    }
}

unsafe fn test_by_eval(this: NodeRef, vm: &mut Vm, frame: &Frame) -> Result<bool> {
    // SAFETY: the caller's node is alive.
    Ok(unsafe { (this.0.as_ref().eval.get())(this, vm, frame) }?.is_truthy())
}

unsafe fn eval_traced(this: NodeRef, vm: &mut Vm, frame: &Frame) -> Result<Value> {
    vm.trace_line(frame, this)?;
    // SAFETY: the caller's node is alive.
    unsafe { (this.0.as_ref().vtable.eval)(this, vm, frame) }
}

/// Identifies a node that something else owns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NodeRef(NonNull<Head>);

impl NodeRef {
    /// # Safety
    /// The node must be alive.
    pub(super) unsafe fn set_traced(self, traced: bool) {
        // SAFETY: by the contract above.
        let head = unsafe { self.0.as_ref() };
        head.eval.set(if traced {
            eval_traced
        } else {
            head.vtable.eval
        });
    }
}

/// An owned node of any type.
pub struct Exec(NodeRef);

impl Exec {
    pub fn new<N: Node>(node: N) -> Self {
        let head = Head {
            eval: Cell::new(Boxed::<N>::eval),
            vtable: Boxed::<N>::VTABLE,
        };
        Self(NodeRef(
            NonNull::from(Box::leak(Box::new(Boxed { head, node }))).cast(),
        ))
    }

    #[inline(always)]
    fn head(&self) -> &Head {
        // SAFETY: this owns the node.
        unsafe { self.0.0.as_ref() }
    }

    #[inline(always)]
    pub fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        // SAFETY: the function is the node's own.
        unsafe { (self.head().eval.get())(self.0, vm, frame) }
    }

    #[inline(always)]
    pub fn test(&self, vm: &mut Vm, frame: &Frame) -> Result<bool> {
        // SAFETY: the function is the node's own.
        unsafe { (self.head().vtable.test)(self.0, vm, frame) }
    }

    /// Whether `test` is quicker than `eval`.
    pub fn tests(&self) -> bool {
        self.head().vtable.tests
    }

    pub fn as_ref(&self) -> NodeRef {
        self.0
    }
}

impl Drop for Exec {
    fn drop(&mut self) {
        // SAFETY: this owns the node.
        unsafe { (self.head().vtable.drop)(self.0) }
    }
}
