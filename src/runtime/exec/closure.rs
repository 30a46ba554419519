//! Closures: blocks whose body is written in Rust, such as the one that `map` gives to a program's `each`.
//!
//! The program may do with such a block what it may do with any: keep it after `map` has returned, call it from
//! within itself, or hand it to threads that are still inside it when `map` is timed out. So a closure borrows
//! nothing from the builtin that made it. Its body is `Fn + Copy + 'static`, which lets it capture only plain
//! numbers, and it is given all else at each call:
//!
//! - Its *state*, which lives in the heap, where the collector sees it. Several calls can be under way at once, so
//!   the state is shared, and what changes is in a `Cell` or a `Memo`.
//! - The builtin's own block. That stays on the stack for as long as the closure does. When a Proc is made of the
//!   closure, which is the only way for it to reach another fiber or a later time, one is made of that block too.
//!
//! The invariant is that no stack ever points into another. So any fiber can be resumed, killed or abandoned
//! whatever has become of the rest, and no builtin need wait for the callers of its block.

use std::cell::{Cell, OnceCell, RefCell};

use super::block::ProcFn;
use super::{Args, Block, BlockData, Jump, Proc, Result, ensure_stack};
use crate::runtime::{Core, Native, Obj, Sym, Trace, Tracer, Value, Vm, sym};

/// A closure as a block on the stack refers to it.
pub(super) struct Closure<'a> {
    pub call: &'a dyn Fn(&mut Vm, Args) -> Result<Value>,
    /// Gives the body and the captured value of a Proc that does the same.
    pub keep: &'a dyn Fn() -> (ProcFn, Value),
    pub arity: Cell<i64>,
}

/// The body of a closure whose state is an `S`. It is given the builtin's block, the state, and what was yielded.
pub trait ClosureBody<S, R>:
    Fn(&mut Vm, Option<Block>, &S, Args) -> Result<R> + Copy + 'static
{
}

impl<S, R, F: Fn(&mut Vm, Option<Block>, &S, Args) -> Result<R> + Copy + 'static> ClosureBody<S, R>
    for F
{
}

/// The body of a closure whose builtin must have a block.
#[inline(always)]
pub fn yielding<S: 'static, R: 'static>(
    body: impl Fn(&mut Vm, Block, &S, Args) -> Result<R> + Copy + 'static,
) -> impl ClosureBody<S, R> {
    move |vm: &mut Vm, block: Option<Block>, state: &S, yielded: Args| {
        body(
            vm,
            block.expect("the closure was given a block"),
            state,
            yielded,
        )
    }
}

struct Captures<S, F> {
    state: S,
    body: F,
    /// The builtin's block, once the closure is kept.
    block: OnceCell<Proc>,
}

impl<S: Trace + 'static, F: 'static> Native for Captures<S, F> {
    const NAME: &'static str = "closure";

    fn trace(&self, tracer: &mut Tracer) {
        self.state.trace(tracer);
        if let Some(block) = self.block.get() {
            block.trace(tracer);
        }
    }
}

impl<S: Trace + 'static, F: ClosureBody<S, Value>> Captures<S, F> {
    fn call_kept(vm: &mut Vm, captures: &Value, args: Args) -> Result<Value> {
        let this = captures.cast::<Self>().expect("it was kept with this type");
        let block = this.block.get().map(|proc| proc.block());
        (this.body)(vm, block, &this.state, args)
    }
}

/// A part of a closure's state that changes. It cannot be borrowed while Ruby runs, which could call the closure.
#[derive(Clone, Default)]
pub struct Memo<T>(RefCell<T>);

impl<T: Clone> Memo<T> {
    #[inline(always)]
    pub fn new(content: T) -> Self {
        Self(RefCell::new(content))
    }

    #[inline(always)]
    pub fn get(&self) -> T {
        self.0.borrow().clone()
    }

    /// Gives what it held.
    #[inline(always)]
    pub fn replace(&self, content: T) -> T {
        self.0.replace(content)
    }

    /// `change` must not run Ruby.
    #[inline(always)]
    pub fn change<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        change(&mut self.0.borrow_mut())
    }

    #[inline(always)]
    pub fn into_inner(self) -> T {
        self.0.into_inner()
    }
}

impl<T: Trace> Trace for Memo<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

/// Whether an iteration goes on.
pub enum Flow {
    Next,
    /// Goes on, and gives this to the method that yielded.
    NextWith(Value),
    Stop,
}

impl From<()> for Flow {
    #[inline(always)]
    fn from((): ()) -> Self {
        Self::Next
    }
}

impl Flow {
    #[inline(always)]
    pub fn stop_if(is_done: bool) -> Self {
        if is_done { Self::Stop } else { Self::Next }
    }
}

/// The id of the execution in which an iteration is under way, if it still is. Its address names the iteration.
type Place = Cell<Option<u64>>;

impl Vm {
    /// Runs `call` with a closure and its state. `block` is the block that `body` is given.
    pub fn with_block<S: Trace + 'static, F: ClosureBody<S, Value>, T>(
        &mut self,
        block: Option<Block>,
        state: S,
        body: F,
        call: impl FnOnce(&mut Vm, Block, &S) -> T,
    ) -> T {
        let captures = Obj::internal(Captures {
            state,
            body,
            block: OnceCell::new(),
        });
        self.owning(captures, |vm, captures| {
            let closure = Closure {
                arity: Cell::new(-1),
                call: &|vm, args| body(vm, block, &captures.state, args),
                keep: &|| {
                    if let Some(block) = block {
                        // That block may be a closure too, or be written in a method that was given one.
                        _ = captures
                            .block
                            .set(ensure_stack(16 << 10, || block.to_proc()));
                    }
                    (Captures::<S, F>::call_kept, captures.to_value())
                },
            };
            vm.owning(BlockData::of_closure(&closure), |vm, lent| {
                call(vm, lent.block(), &captures.state)
            })
        })
    }

    /// Calls a method with a closure that can end the call, as `break` does. Gives what the method returns, or `None`
    /// if `step` stopped it, and the state as it is then.
    pub fn iterate<S: Trace + Clone + 'static>(
        &mut self,
        (receiver, method, args): (&Value, Sym, Args),
        block: Option<Block>,
        state: S,
        step: impl ClosureBody<S, Flow>,
    ) -> Result<(Option<Value>, S)> {
        let place: Place = Cell::new(Some(self.execution.id()));
        self.with_block(
            block,
            (place, state),
            move |vm, block, (place, state): &(Place, S), yielded| {
                vm.poll()?;
                match step(vm, block, state, yielded)? {
                    Flow::Next => Ok(Value::NIL),
                    Flow::NextWith(value) => Ok(value),
                    Flow::Stop if place.get() == Some(vm.execution.id()) => {
                        Err(vm.jump(Jump::Stop(place.as_ptr() as usize)))
                    }
                    Flow::Stop => Err(vm.error_with(
                        Core::LocalJumpError.get(),
                        "unexpected break".into(),
                        &[(sym!("reason"), sym!("break").into())],
                    )),
                }
            },
            |vm, closure, (place, state)| {
                let result = vm.call(receiver, method, args.with_block(closure));
                place.set(None);
                match result.map_err(|unwind| vm.take_jump(unwind)) {
                    Ok(value) => Ok((Some(value), state.clone())),
                    Err(Jump::Stop(own)) if own == place.as_ptr() as usize => {
                        Ok((None, state.clone()))
                    }
                    Err(other) => Err(vm.jump(other)),
                }
            },
        )
    }
}
