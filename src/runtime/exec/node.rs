//! The executable tree. A node carries its own function pointers, so a child is one word,
//! and a tracer can be patched in without costing anything while it is off.
#![allow(unsafe_code)]

mod probe;

use std::cell::Cell;
use std::ptr::NonNull;

pub(super) use probe::Duties;

use super::{Frame, Result};
use crate::runtime::{MarkedNil, Value, Vm};

pub trait Node: Sized + 'static {
    /// Whether `test` is written out and is quicker than `eval`.
    const TESTS: bool = false;
    /// Makes one node of this condition and the arms that it chooses between.
    const BRANCH: Option<fn(Self, Arms) -> Exec> = None;

    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value>;

    /// Runs before each `eval`. The node may take a `Way` here, which then runs in place of both.
    #[inline(always)]
    fn adapt(_this: Placed<Self>) {}

    /// Whether it assigns, and so has an `eval_logging`. Lowering must list such a node in its code's `writes`.
    const WRITES: bool = false;

    /// Takes the place of `eval` while the journal is on.
    #[inline(always)]
    fn eval_logging(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        self.eval(vm, frame)
    }

    /// Evaluates for a condition.
    #[inline(always)]
    fn test(&self, vm: &mut Vm, frame: &Frame) -> Result<bool> {
        Ok(self.eval(vm, frame)?.is_truthy())
    }
}

/// Another `eval` for a node, which gives the same results and is quicker for what the node has seen so far.
pub trait Way<N> {
    fn eval(node: &N, vm: &mut Vm, frame: &Frame) -> Result<Value>;
}

/// A node in its place in the tree.
pub struct Placed<'a, N>(&'a Boxed<N>);

impl<'a, N: Node> Placed<'a, N> {
    pub fn node(&self) -> &'a N {
        &self.0.node
    }

    #[inline(always)]
    pub fn take<W: Way<N>>(self) {
        self.0.head.set_own_eval(Boxed::<N>::eval_by::<W>);
    }
}

/// What a condition chooses between. An arm that is missing gives `nil`.
pub struct Arms {
    pub then: Option<Exec>,
    pub otherwise: Option<Exec>,
    pub nil: MarkedNil,
}

type EvalFn = unsafe fn(NodeRef, &mut Vm, &Frame) -> Result<Value>;
type TestFn = unsafe fn(NodeRef, &mut Vm, &Frame) -> Result<bool>;

struct Head {
    eval: Cell<EvalFn>,
    /// A static one, or the start of the node's probe.
    vtable: Cell<NonNull<Vtable>>,
}

impl Head {
    #[inline(always)]
    fn vtable(&self) -> &Vtable {
        // SAFETY: a probe lives as long as its node.
        unsafe { self.vtable.get().as_ref() }
    }
}

struct Vtable {
    eval: EvalFn,
    eval_logging: Option<EvalFn>,
    is_probe: bool,
    test: TestFn,
    tests: bool,
    branch: Option<unsafe fn(NodeRef, Arms) -> Exec>,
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
        eval_logging: if N::WRITES {
            Some(Self::eval_logging)
        } else {
            None
        },
        is_probe: false,
        test: if N::TESTS { Self::test } else { test_by_eval },
        tests: N::TESTS,
        branch: if N::BRANCH.is_some() {
            Some(Self::branch)
        } else {
            None
        },
        drop: Self::drop,
    };

    unsafe fn eval(this: NodeRef, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        // SAFETY: this function is only ever stored in a `Boxed<N>`.
        let boxed = unsafe { this.0.cast::<Self>().as_ref() };
        N::adapt(Placed(boxed));
        boxed.node.eval(vm, frame)
    }

    unsafe fn eval_by<W: Way<N>>(this: NodeRef, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        // SAFETY: as in `eval`.
        W::eval(&unsafe { this.0.cast::<Self>().as_ref() }.node, vm, frame)
    }

    unsafe fn branch(this: NodeRef, arms: Arms) -> Exec {
        // SAFETY: as in `drop`.
        let boxed = unsafe { Box::from_raw(this.0.cast::<Self>().as_ptr()) };
        N::BRANCH.expect("only such a node has this function")(boxed.node, arms)
    }

    unsafe fn eval_logging(this: NodeRef, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        // SAFETY: as in `eval`.
        unsafe { this.0.cast::<Self>().as_ref() }
            .node
            .eval_logging(vm, frame)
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

/// Identifies a node that something else owns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NodeRef(NonNull<Head>);

/// An owned node of any type.
pub struct Exec(NodeRef);

impl Exec {
    pub fn new<N: Node>(node: N) -> Self {
        let head = Head {
            eval: Cell::new(Boxed::<N>::VTABLE.eval),
            vtable: Cell::new(Boxed::<N>::VTABLE.into()),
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
        unsafe { (self.head().vtable().test)(self.0, vm, frame) }
    }

    /// The node, if it is an `N` that has no probe and has taken no other way. Its parent may then do its work in line.
    #[inline(always)]
    pub fn as_plain<N: Node>(&self) -> Option<&N> {
        let is_plain = std::ptr::fn_addr_eq(self.head().eval.get(), Boxed::<N>::eval as EvalFn);
        // SAFETY: the function is stored only in a `Boxed<N>`, or is merged with one that reads its node alike.
        is_plain.then(|| &unsafe { self.0.0.cast::<Boxed<N>>().as_ref() }.node)
    }

    /// Whether `test` is quicker than `eval`.
    pub fn tests(&self) -> bool {
        self.head().vtable().tests
    }

    /// One node for this condition and its arms, if it is of a kind that has one. The condition moves into it.
    pub fn fuse(self, arms: Arms) -> Result<Self, (Self, Arms)> {
        match self.head().vtable().branch {
            // SAFETY: the function is the node's own, and takes over the box.
            Some(branch) => Ok(unsafe { branch(std::mem::ManuallyDrop::new(self).0, arms) }),
            None => Err((self, arms)),
        }
    }

    pub fn as_ref(&self) -> NodeRef {
        self.0
    }
}

impl Drop for Exec {
    fn drop(&mut self) {
        // SAFETY: this owns the node.
        unsafe { (self.head().vtable().drop)(self.0) }
    }
}
