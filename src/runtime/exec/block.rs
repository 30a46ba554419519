//! Blocks and Procs.
//!
//! Most blocks are called and forgotten, so a block is only a few words on the stack of the code that passes it: its
//! code, and the frame in which it was written. A `Block` borrows those words, and so cannot outlive the call.
//!
//! Whatever wants to keep a block, or to hand it to another fiber, calls `to_proc`. That copies the words into the heap
//! and points the copy at the frame's twin (see `Env`), so a Proc never points into a stack. The block remembers its
//! Proc, since `&block` must give the same object each time. A Proc contains a block, so calling either is the same.
//!
//! A block can also be `&:name`, or be written in Rust: see `closure.rs`.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::hint::cold_path;
use std::mem::ManuallyDrop;
use std::ptr::{self, null};
use std::rc::Rc;

use super::closure::Closure;
use super::{Activation, Args, Code, Env, Frame, LazyCode, Result};
use crate::runtime::{
    Class, Core, Kind, Method, Native, Obj, Scope, Sym, Trace, Tracer, Value, Vm, raise,
};

pub type Proc = Obj<ProcData>;

/// The body of a Proc that is written in Rust. It is given the value that the Proc captured.
pub type ProcFn = fn(&mut Vm, &Value, Args) -> Result<Value>;

#[derive(Clone, Copy)]
enum Body {
    /// In a Proc, both hold a count and `outer` is on the heap.
    Code {
        code: *const Code,
        outer: *const Frame,
    },
    /// Becomes `Code` when that is first needed, and holds its counts in the same way.
    Waiting {
        code: *const LazyCode,
        outer: *const Frame,
    },
    /// Only on the stack. Its Proc is a `Function`.
    Closure(*const Closure<'static>),
    Symbol(Sym),
    Function {
        function: ProcFn,
        arity: i32,
    },
}

pub struct BlockData {
    body: Cell<Body>,
    /// On the stack: the Proc made of this block, if any, with a count. In a Proc: itself.
    pub(super) proc: Cell<*const ProcData>,
    lambda: bool,
    in_proc: bool,
}

/// The block of a call.
#[derive(Clone, Copy)]
pub struct Block<'a>(pub(super) &'a BlockData);

impl BlockData {
    #[inline(always)]
    fn on_stack(body: Body) -> Self {
        Self {
            body: Cell::new(body),
            proc: Cell::new(null()),
            lambda: false,
            in_proc: false,
        }
    }

    pub(super) fn of_closure<'a>(closure: &'a Closure) -> LiteralBlock<'a> {
        LiteralBlock(
            Self::on_stack(Body::Closure(ptr::from_ref(closure).cast())),
            std::marker::PhantomData,
        )
    }

    /// `literal`, for code that has not been lowered.
    #[inline(always)]
    pub fn waiting<'a>(code: &'a Rc<LazyCode>, frame: &'a Frame) -> LiteralBlock<'a> {
        let code = Rc::as_ptr(code);
        LiteralBlock(
            Self::on_stack(Body::Waiting { code, outer: frame }),
            std::marker::PhantomData,
        )
    }

    /// Lowers the code if it is waiting.
    #[cold]
    #[inline(never)]
    fn wake(&self) {
        let Body::Waiting { code: lazy, outer } = self.body.get() else {
            return;
        };
        // SAFETY: as in `lowered`. A Proc trades its count on the one for a count on the other.
        unsafe {
            let lowered = (*lazy).get_inside((*outer).code());
            let code = Rc::as_ptr(lowered);
            if self.in_proc {
                Rc::increment_strong_count(code);
                Rc::decrement_strong_count(lazy);
            }
            self.body.set(Body::Code { code, outer });
        }
    }

    /// A block that is written in `frame`'s code.
    #[inline(always)]
    pub fn literal<'a>(code: &'a Code, frame: &'a Frame) -> LiteralBlock<'a> {
        LiteralBlock(
            Self::on_stack(Body::Code { code, outer: frame }),
            std::marker::PhantomData,
        )
    }
}

/// A block on the stack, which cannot outlive what it points to.
pub struct LiteralBlock<'a>(BlockData, std::marker::PhantomData<&'a Frame>);

impl LiteralBlock<'_> {
    #[inline(always)]
    pub fn block(&self) -> Block<'_> {
        Block(&self.0)
    }
}

impl Trace for LiteralBlock<'_> {
    fn trace(&self, tracer: &mut Tracer) {
        if !self.0.proc.get().is_null() {
            // SAFETY: a block on the stack holds a count on its Proc.
            unsafe { Proc::uncounted_around(self.0.proc.get()) }.trace(tracer);
        }
    }
}

impl Drop for BlockData {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.proc.get().is_null() && !self.in_proc {
            cold_path();
            // SAFETY: a block on the stack holds a count on its Proc.
            drop(ManuallyDrop::into_inner(unsafe {
                Proc::uncounted_around(self.proc.get())
            }));
        }
    }
}

impl<'a> Block<'a> {
    #[inline(always)]
    pub(super) fn to_pointer(block: Option<Block>) -> *const BlockData {
        block.map_or(null(), |block| ptr::from_ref(block.0))
    }

    #[inline(always)]
    fn activation(self) -> Option<Activation<'a>> {
        if let Body::Waiting { .. } = self.0.body.get() {
            self.0.wake();
        }
        self.lowered()
    }

    /// `activation`, unless the code is waiting.
    #[inline(always)]
    fn lowered(self) -> Option<Activation<'a>> {
        let Body::Code { code, outer } = self.0.body.get() else {
            return None;
        };
        // SAFETY: a block on the stack is outlived by its code and frame, and a Proc holds counts on them.
        let (code, outer) = unsafe { (&*code, &*outer) };
        Some(Activation {
            code,
            this: outer.this(),
            method: None,
            outer: Some(outer),
            strict: self.0.lambda,
            scope: None,
        })
    }

    /// The frame in which a block of Ruby code was written.
    pub fn outer_frame(self) -> Option<&'a Frame> {
        match self.0.body.get() {
            // SAFETY: as in `lowered`.
            Body::Code { outer, .. } | Body::Waiting { outer, .. } => Some(unsafe { &*outer }),
            _ => None,
        }
    }

    pub fn code(self) -> Option<Rc<Code>> {
        // SAFETY: all code lives in an `Rc`.
        self.activation()
            .map(|activation| unsafe { Code::share(activation.code) })
    }

    /// The name, if this is `&:name`.
    pub fn symbol(self) -> Option<Sym> {
        if let Body::Symbol(name) = self.0.body.get() {
            Some(name)
        } else {
            None
        }
    }

    pub fn is_lambda(self) -> bool {
        self.0.lambda
    }

    /// Whether it is written at the call, and not a Proc passed with `&`.
    pub fn is_literal(self) -> bool {
        !self.0.in_proc
    }

    #[inline]
    pub fn arity(self) -> i64 {
        self.arity_as(self.is_lambda())
    }

    /// The arity that it has as a lambda if `strict`, and else as a proc.
    pub fn arity_as(self, strict: bool) -> i64 {
        match (self.activation(), self.0.body.get()) {
            (Some(activation), _) => activation.code.parameters.arity(strict),
            (_, Body::Symbol(_)) => -2,
            // SAFETY: a block on the stack is outlived by its closure.
            (_, Body::Closure(closure)) => unsafe { &*closure }.arity.get(),
            (_, Body::Function { arity, .. }) => arity.into(),
            _ => -1,
        }
    }

    /// Makes a closure report the arity of the block that it stands in for.
    pub fn take_arity_of(self, other: Block) {
        if let Body::Closure(closure) = self.0.body.get() {
            // SAFETY: a block on the stack is outlived by its closure.
            unsafe { &*closure }.arity.set(other.arity());
        }
    }

    /// `yield a, b`, the quickest way.
    #[inline(always)]
    pub fn yield_values<const N: usize>(self, vm: &mut Vm, values: [Value; N]) -> Result<Value> {
        if let Some(activation) = self.lowered()
            && activation.code.quick_arity == N
        {
            return activation.run_quickly(vm, values, None);
        }
        cold_path();
        match vm.execution.is_main() {
            true => self.call(vm, &values.map(|value| value)),
            false => self.call_owning(vm, values),
        }
    }

    #[inline(never)]
    fn call_owning<const N: usize>(self, vm: &mut Vm, values: [Value; N]) -> Result<Value> {
        vm.owning(values, |vm, values| self.call(vm, values))
    }

    /// `yield value`.
    #[inline(never)]
    pub fn call1(self, vm: &mut Vm, value: Value) -> Result<Value> {
        self.yield_values(vm, [value])
    }

    /// `yield first, second`.
    #[inline(never)]
    pub fn call2(self, vm: &mut Vm, first: Value, second: Value) -> Result<Value> {
        self.yield_values(vm, [first, second])
    }

    /// `yield [first, second]`, without making the Array if the block would only take it apart.
    pub fn call_pair(self, vm: &mut Vm, first: Value, second: Value) -> Result<Value> {
        match self.activation() {
            Some(activation) if activation.code.quick_arity == 2 && !activation.strict => {
                self.call2(vm, first, second)
            }
            _ => self.call1(vm, crate::runtime::Array::pair(first, second).into()),
        }
    }

    /// `yield(*values)`.
    #[inline(never)]
    pub fn call(self, vm: &mut Vm, values: &[Value]) -> Result<Value> {
        let Some(activation) = self.activation() else {
            return self.call_foreign(vm, Args::new(values));
        };
        match (activation.code.quick_arity, values, activation.strict) {
            (0, [], _) | (0, _, false) => activation.run_quickly(vm, [], None),
            (1, [value], _) | (1, [value, ..], false) => self.call1(vm, value.clone()),
            (2, [first, second], _) => self.call2(vm, first.clone(), second.clone()),
            (2, [pair], false) if let Some(pair) = pair.as_array() => {
                self.call2(vm, pair.at(0), pair.at(1))
            }
            _ => activation.run(vm, Args::new(values)),
        }
    }

    /// Calls it with keywords or a block of its own too.
    #[inline]
    pub fn call_with(self, vm: &mut Vm, args: Args) -> Result<Value> {
        match self.activation() {
            None => self.call_foreign(vm, args),
            Some(_) if !args.keywords && args.block.is_none() => self.call(vm, args.values),
            Some(activation) => activation.run(vm, args),
        }
    }

    /// Calls it with another `self` and another place for `def`, as `instance_exec` and `class_exec` do.
    pub fn call_under(self, vm: &mut Vm, this: &Value, scope: &Scope, args: Args) -> Result<Value> {
        match self.activation() {
            Some(activation) => Activation {
                this,
                scope: Some(scope),
                ..activation
            }
            .run(vm, args),
            None => self.call_foreign(vm, args),
        }
    }

    /// Calls it as the body of a method made by `define_method`.
    pub(super) fn call_as_method(
        self,
        vm: &mut Vm,
        method: &Method,
        this: &Value,
        args: Args,
    ) -> Result<Value> {
        let Some(activation) = self.activation() else {
            return self.call_foreign(vm, args);
        };
        Activation {
            this,
            method: Some(method),
            strict: true,
            ..activation
        }
        .call(vm, args)
    }

    fn call_foreign(self, vm: &mut Vm, args: Args) -> Result<Value> {
        match self.0.body.get() {
            // SAFETY: a block on the stack is outlived by its closure.
            Body::Closure(closure) => (unsafe { &*closure }.call)(vm, args),
            Body::Symbol(name) => match args.split_first() {
                Some((receiver, args)) => match vm.refined_for_caller(receiver, name) {
                    Some(refined) => vm.invoke(&refined, receiver, args),
                    None => vm.call_public(receiver, name, args),
                },
                None => raise!(vm, ArgumentError, "no receiver given"),
            },
            Body::Function { function, .. } => {
                // SAFETY: only the block of a Proc is a function, and it is part of that Proc.
                let proc = unsafe { &*self.0.proc.get() };
                vm.deeper(|vm| function(vm, &proc.captured, args))
            }
            Body::Code { .. } | Body::Waiting { .. } => unreachable!("Ruby code has an activation"),
        }
    }

    /// The Proc of this block: the same one every time.
    pub fn to_proc(self) -> Proc {
        if self.0.proc.get().is_null() {
            let proc = ManuallyDrop::new(self.new_proc(Core::Proc.get(), false, Value::NIL));
            self.0.proc.set(&raw const **proc);
        }
        // SAFETY: the block holds a count on its Proc, or is part of it.
        unsafe { Proc::containing(self.0.proc.get()) }
    }

    /// A new Proc that runs the same code, as `lambda`, `dup` and `Proc.new` in a subclass make.
    pub fn copy(self, class: &Class, lambda: bool) -> Proc {
        match self.0.body.get() {
            Body::Closure(_) => self.to_proc().block().copy(class, lambda),
            Body::Function { .. } => self.new_proc(class, lambda, self.to_proc().captured.clone()),
            _ => self.new_proc(class, lambda, Value::NIL),
        }
    }

    fn new_proc(self, class: &Class, lambda: bool, captured: Value) -> Proc {
        if let Body::Closure(closure) = self.0.body.get() {
            // SAFETY: a block on the stack is outlived by its closure.
            let (function, captured) = (unsafe { &*closure }.keep)();
            let arity = self.arity() as i32;
            return Proc::build(class, Body::Function { function, arity }, lambda, captured);
        }
        let mut body = self.0.body.get();
        // SAFETY: all code lives in an `Rc`, and the block keeps it and the frame alive.
        unsafe {
            match body {
                Body::Code { code, .. } => Rc::increment_strong_count(code),
                Body::Waiting { code, .. } => Rc::increment_strong_count(code),
                _ => {}
            }
            if let Body::Code { outer, .. } | Body::Waiting { outer, .. } = &mut body {
                *outer = ManuallyDrop::new((**outer).env()).frame();
            }
        }
        Proc::build(class, body, lambda, captured)
    }
}

pub struct ProcData {
    block: BlockData,
    /// What a Proc written in Rust holds on to.
    pub captured: Value,
}

impl ProcData {
    #[inline(always)]
    pub fn block(&self) -> Block<'_> {
        Block(&self.block)
    }

    fn env(&self) -> Option<ManuallyDrop<Value>> {
        // SAFETY: a Proc's outer frame is part of an `Env` on which it holds a count.
        self.block()
            .outer_frame()
            .map(|outer| unsafe { Env::uncounted_around(outer.env.get()) })
    }

    /// Whether both run the same code over the same variables.
    pub fn is_equivalent(&self, other: &Self) -> bool {
        self.block.wake();
        other.block.wake();
        self.block.lambda == other.block.lambda
            && match (self.block.body.get(), other.block.body.get()) {
                (
                    Body::Code { code, outer },
                    Body::Code {
                        code: other_code,
                        outer: other_outer,
                    },
                ) => (code, outer) == (other_code, other_outer),
                (Body::Symbol(name), Body::Symbol(other_name)) => name == other_name,
                (Body::Function { .. }, Body::Function { .. }) => {
                    self.captured.same(&other.captured)
                }
                _ => ptr::eq(self, other),
            }
    }
}

impl Proc {
    fn build(class: &Class, body: Body, lambda: bool, captured: Value) -> Self {
        let block = BlockData {
            body: Cell::new(body),
            proc: Cell::new(null()),
            lambda,
            in_proc: true,
        };
        let proc = Self::wrap(class, ProcData { block, captured });
        proc.block.proc.set(&raw const *proc);
        proc
    }

    /// `name.to_proc`.
    pub fn of_symbol(name: Sym) -> Self {
        Self::build(Core::Proc.get(), Body::Symbol(name), true, Value::NIL)
    }

    /// A Proc written in Rust.
    pub fn of_function(lambda: bool, arity: i64, captured: Value, function: ProcFn) -> Self {
        Self::build(
            Core::Proc.get(),
            Body::Function {
                function,
                arity: arity as i32,
            },
            lambda,
            captured,
        )
    }
}

impl Native for ProcData {
    const NAME: &'static str = "Proc";
    const KIND: Kind = Kind::Proc;

    fn trace(&self, tracer: &mut Tracer) {
        self.captured.trace(tracer);
        if let Some(env) = self.env() {
            env.trace(tracer);
        }
    }
}

impl Drop for ProcData {
    fn drop(&mut self) {
        drop(self.env().map(ManuallyDrop::into_inner));
        // SAFETY: this is the count that `new_proc` took.
        unsafe {
            match self.block.body.get() {
                Body::Code { code, .. } => Rc::decrement_strong_count(code),
                Body::Waiting { code, .. } => Rc::decrement_strong_count(code),
                _ => {}
            }
        }
    }
}
