//! Coroutines: the stacks on which fibers and green threads run, and the switch between them.
//!
//! Any coroutine can switch to any other. The process's own stack, the *root*, does all the resuming: another
//! coroutine names its successor and suspends itself, and the root passes control on. What each has for itself, such
//! as its frames and `$!`, is an `Execution`, which a switch swaps in and out of the `Vm`.
//!
//! No stack points into another: what a coroutine is started with is saved in the heap, and a block reaches it only
//! as a Proc. So stacks can be resumed and ended in any order.
//!
//! A suspended stack holds counts, so it cannot just be freed. One that nothing can resume is *abandoned*: it is
//! resumed with `Jump::Abandon`, which unwinds it without running any Ruby, while all that it reaches is still alive.
//! To tell that a coroutine is part of a dead cycle, the collector must see the counts on its stack. It sees those of
//! frames and call sites, and those lent out by `Vm::owning`. Any other count looks like one from outside, and keeps its
//! object alive. So a builtin in which fibers often wait, as in `each`, borrows its receiver.
#![allow(unsafe_code)]

use std::cell::{Cell, LazyCell, RefCell};
use std::ptr::{self, null, null_mut};

use corosensei::stack::DefaultStack;
use corosensei::{CoroutineResult, Yielder};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::frame::{SITE_HOLDS_CALL, SITE_HOLDS_RECEIVER};
use super::{Args, Block, Env, Jump, Proc, Result, SavedArgs, StackBounds};
use crate::runtime::{
    Execution, IS_PLAIN, Method, Native, Obj, Static, Trace, Tracer, Vm, collect_for_resources,
    note_growth,
};

/// An internal object: Ruby code never holds one.
pub type Coroutine = Obj<CoroutineData>;

/// What a coroutine runs. It names the coroutine that goes on after it, unless it was abandoned.
pub type Entry = fn(&mut Vm, Args) -> Option<Coroutine>;

/// The state is boxed, and null once the coroutine has ended.
pub struct CoroutineData(Cell<*mut State>);

struct State {
    /// `None` for the root.
    machine: Option<corosensei::Coroutine<*mut Vm, (), Option<Coroutine>>>,
    /// Null for the root, and until the coroutine has started.
    yielder: *const Yielder<*mut Vm, ()>,
    /// A blank while the coroutine runs.
    execution: Execution,
    args: SavedArgs,
}

/// A link in the list of the Rust values on a stack that the collector knows of.
pub(in crate::runtime) struct Owned<'a> {
    content: &'a dyn Trace,
    outer: *const Owned<'static>,
}

/// Enough to serve the coroutines that are abandoned between two collections.
const MAX_SPARE_STACKS: usize = 256;
/// What each further stack counts for towards the next collection: about the pages that it touches.
const STACK_WEIGHT: usize = 8 << 10;

static RUNNING: Static<Cell<Option<Coroutine>>> = Static::new(Cell::new(None));
static ROOT: Static<Cell<Option<*const CoroutineData>>> = Static::new(Cell::new(None));
/// Every coroutine that has a stack, without a count.
static LIVING: Static<RefCell<FxHashSet<*const CoroutineData>>> =
    Static::new(RefCell::new(FxHashSet::with_hasher(FxBuildHasher)));
/// The most that have lived at once since the last collection.
static MOST_LIVING: Static<Cell<usize>> = Static::new(Cell::new(0));
static ABANDONED: Static<RefCell<Vec<*mut State>>> = Static::new(RefCell::new(Vec::new()));
static ABANDONING: Static<Cell<bool>> = Static::new(Cell::new(false));
static SPARE_STACKS: Static<RefCell<Vec<DefaultStack>>> = Static::new(RefCell::new(Vec::new()));

/// A stack takes two of the mappings that the system allows a process, and the allocator must not go short of them.
static MAX_STACKS: Static<LazyCell<usize>> = Static::new(LazyCell::new(|| {
    let setting = std::fs::read_to_string("/proc/sys/vm/max_map_count").unwrap_or_default();
    setting
        .trim()
        .parse()
        .unwrap_or(65_530usize)
        .saturating_sub(2_000)
        / 2
}));

fn take_stack() -> Option<DefaultStack> {
    let living = LIVING.borrow().len();
    if living >= MOST_LIVING.get() {
        MOST_LIVING.set(living + 1);
        note_growth(STACK_WEIGHT);
    }
    SPARE_STACKS.borrow_mut().pop().or_else(|| {
        let is_allowed = living <= MAX_SPARE_STACKS || living < **MAX_STACKS;
        is_allowed.then(|| DefaultStack::new(StackBounds::FIBER_STACK).ok())?
    })
}

impl State {
    fn boxed(execution: Execution, args: SavedArgs) -> *mut Self {
        Box::into_raw(Box::new(Self {
            machine: None,
            yielder: null(),
            execution,
            args,
        }))
    }

    /// # Safety
    /// `state` must come from `boxed`, have ended or never started, and not be used again.
    unsafe fn free(state: *mut Self) {
        // SAFETY: by the contract above.
        let Some(mut machine) = unsafe { Box::from_raw(state) }.machine else {
            return;
        };
        machine.force_unwind();
        let spares = &mut *SPARE_STACKS.borrow_mut();
        if !IS_PLAIN && spares.len() < MAX_SPARE_STACKS {
            spares.push(machine.into_stack());
        }
    }
}

impl Coroutine {
    /// The coroutine of the process's own stack. Call it once, before any other is made.
    pub fn root() -> Self {
        let root = Self::internal(CoroutineData(Cell::new(State::boxed(
            Execution::new(None),
            SavedArgs::default(),
        ))));
        RUNNING.set(Some(root.clone()));
        ROOT.set(Some(&raw const *root));
        // The root is never abandoned.
        std::mem::forget(root.clone());
        root
    }

    /// A coroutine that will call `entry` with `args`; `None` if there is no stack for it even after a collection.
    pub fn new(vm: &mut Vm, entry: Entry, args: SavedArgs) -> Option<Self> {
        vm.unwind_abandoned();
        let stack = take_stack().or_else(|| {
            collect_for_resources(vm);
            take_stack()
        })?;
        let state = State::boxed(Execution::new(Some(StackBounds::of(&stack))), args);
        // SAFETY: the state outlives its machine, its arguments never change, and whoever resumes lends its `Vm`.
        unsafe {
            (*state).machine = Some(corosensei::Coroutine::with_stack(
                stack,
                move |yielder, vm: *mut Vm| {
                    (*state).yielder = yielder;
                    entry(&mut *vm, (*state).args.args())
                },
            ));
        }
        let coroutine = Self::internal(CoroutineData(Cell::new(state)));
        LIVING.borrow_mut().insert(&raw const *coroutine);
        Some(coroutine)
    }

    /// The frames and other state of a suspended coroutine, unless it has ended.
    #[inline]
    pub fn execution<'a>(&'a self, _vm: &'a Vm) -> Option<&'a Execution> {
        // SAFETY: the state changes only under `&mut Vm`, or when this object is dropped.
        let state = self.0.get();
        (!state.is_null()).then(|| unsafe { &(*state).execution })
    }

    /// The running execution, and all the suspended ones.
    pub fn executions(vm: &Vm) -> impl Iterator<Item = &Execution> {
        let living = LIVING.borrow();
        // SAFETY: these are live, and their states change only under `&mut Vm`. The running one's is a blank.
        let others = (living.iter().copied().chain(ROOT.get()))
            .filter_map(|data| Some(&unsafe { (*data).0.get().as_ref() }?.execution));
        let all: Vec<_> = others.chain([&vm.execution]).collect();
        all.into_iter()
    }

    /// Gives all the coroutines that have a stack, for a collection that is starting.
    pub(in crate::runtime) fn before_collection() -> Vec<*const CoroutineData> {
        MOST_LIVING.set(0);
        LIVING.borrow().iter().copied().collect()
    }
}

impl CoroutineData {
    fn take_state(&self) -> Option<*mut State> {
        let state = self.0.replace(null_mut());
        (!state.is_null()).then(|| {
            LIVING.borrow_mut().remove(&ptr::from_ref(self));
            state
        })
    }

    /// Queues the stack for `Vm::unwind_abandoned`. Nothing may refer to the coroutine but garbage.
    pub(in crate::runtime) fn abandon(&self) {
        ABANDONED.borrow_mut().extend(self.take_state());
    }
}

impl Drop for CoroutineData {
    fn drop(&mut self) {
        self.abandon();
    }
}

impl Native for CoroutineData {
    const NAME: &'static str = "coroutine";

    /// Shows the counts of frames and of `Vm::owning`. Those of other Rust variables keep their objects alive.
    fn trace(&self, tracer: &mut Tracer) {
        let state = self.0.get();
        // SAFETY: the state is live, and a suspended stack has all its frames and their blocks.
        unsafe {
            if state.is_null() || (*state).machine.is_none() {
                return;
            }
            (*state).args.trace(tracer);
            (*state).execution.exception.trace(tracer);
            let mut owned = (*state).execution.owned;
            while let Some(link) = owned.as_ref() {
                link.content.trace(tracer);
                owned = link.outer;
            }
            for frame in (*state).execution.frames() {
                if !frame.env.get().is_null() {
                    Env::uncounted_around(frame.env.get()).trace(tracer);
                } else if let Some(code) = frame.code().filter(|_| !frame.has_raw_arguments()) {
                    std::slice::from_raw_parts(frame.slots.get(), code.names.len()).trace(tracer);
                }
                if frame.info & SITE_HOLDS_CALL != 0 {
                    Method::uncounted_around(frame.method).trace(tracer);
                    frame.args().values.trace(tracer);
                }
                if frame.info & SITE_HOLDS_RECEIVER != 0 {
                    frame.this().trace(tracer);
                }
                // A block can be passed on from frame to frame; its Proc is counted where the block was written.
                let is_callers = |block: &Block| {
                    block.is_literal()
                        && block
                            .outer_frame()
                            .is_some_and(|outer| ptr::eq(outer, frame.caller))
                };
                if let Some(block) = frame
                    .block()
                    .filter(is_callers)
                    .filter(|block| !block.0.proc.get().is_null())
                {
                    Proc::uncounted_around(block.0.proc.get()).trace(tracer);
                }
            }
        }
    }
}

#[inline]
fn running_state() -> *mut State {
    // SAFETY: the reference is given up at once.
    unsafe { &*RUNNING.as_ptr() }
        .as_ref()
        .map_or(null_mut(), |running| running.0.get())
}

impl Vm {
    /// Lends `content` to `body`. If the fiber is abandoned in there, `content` does not keep it alive.
    #[inline(always)]
    pub fn owning<T: Trace, R>(&mut self, content: T, body: impl FnOnce(&mut Vm, &T) -> R) -> R {
        let link = Owned {
            content: &content,
            outer: self.execution.owned,
        };
        self.execution.owned = ptr::from_ref(&link).cast();
        let result = body(self, &content);
        self.execution.owned = link.outer;
        result
    }

    /// `owning`, at next to no cost where there is nothing to own.
    #[inline(always)]
    pub fn owning_any<T: Trace, R>(
        &mut self,
        content: Option<T>,
        body: impl FnOnce(&mut Vm, Option<&T>) -> R,
    ) -> R {
        let link = content.as_ref().map(|content| Owned {
            content,
            outer: self.execution.owned,
        });
        if let Some(link) = &link {
            self.execution.owned = ptr::from_ref(link).cast();
        }
        let result = body(self, content.as_ref());
        if let Some(link) = &link {
            self.execution.owned = link.outer;
        }
        result
    }

    /// Runs `target` until something switches back. It fails with `Jump::Abandon` if nothing ever will.
    pub fn switch_to(&mut self, target: Coroutine) -> Result<()> {
        if !ABANDONING.get() {
            // Other stacks will use the `Vm`, so the compiler must assume nothing about it across the switch.
            std::hint::black_box(ptr::from_mut(self));
            let own = running_state();
            // SAFETY: the running coroutine's state is live, and is freed only after its stack has been unwound.
            unsafe {
                self.hand_over(own, target);
                match (*own).yielder.as_ref() {
                    Some(yielder) => _ = yielder.suspend(()),
                    None => self.dispatch_until(own),
                }
            }
            std::hint::black_box(ptr::from_mut(self));
        }
        if ABANDONING.get() {
            Err(self.jump(Jump::Abandon))
        } else {
            Ok(())
        }
    }

    /// Makes `target` the running coroutine, short of changing stacks. Gives the one before.
    ///
    /// # Safety
    /// `own` must be the state of the running coroutine.
    #[inline]
    unsafe fn hand_over(&mut self, own: *mut State, target: Coroutine) -> Option<Coroutine> {
        let other = target.0.get();
        assert!(!other.is_null(), "a coroutine that has ended cannot run");
        if other != own {
            // SAFETY: both states are live and distinct.
            unsafe {
                self.swap_execution(&mut (*other).execution);
                ptr::swap(&raw mut (*own).execution, &raw mut (*other).execution);
            }
        }
        RUNNING.replace(Some(target))
    }

    /// On the root's stack: resumes one coroutine after another until the root's turn comes.
    ///
    /// # Safety
    /// `root` must be the root's state.
    unsafe fn dispatch_until(&mut self, root: *mut State) {
        while running_state() != root {
            let state = running_state();
            // SAFETY: every coroutine but the root has a machine, which is suspended while the root runs.
            unsafe {
                let machine = (*state).machine.as_mut().unwrap_unchecked();
                if let CoroutineResult::Return(next) = machine.resume(self) {
                    let next = next.expect("a coroutine that ends names the next");
                    if let Some(state) = self
                        .hand_over(state, next)
                        .and_then(|ended| ended.take_state())
                    {
                        State::free(state);
                    }
                }
            }
        }
    }

    /// Unwinds the stacks that nothing can resume, without running any Ruby.
    pub(in crate::runtime) fn unwind_abandoned(&mut self) {
        if ABANDONED.borrow().is_empty() || ABANDONING.replace(true) {
            return;
        }
        let jump = std::mem::take(&mut self.jump);
        while let Some(state) = { ABANDONED.borrow_mut().pop() } {
            // SAFETY: the queue owns the state, which keeps alive all that its suspended stack borrows.
            unsafe {
                if let Some(machine) = (*state)
                    .machine
                    .as_mut()
                    .filter(|machine| machine.started())
                {
                    self.swap_execution(&mut (*state).execution);
                    machine.resume(self);
                    self.swap_execution(&mut (*state).execution);
                }
                State::free(state);
            }
        }
        self.jump = jump;
        ABANDONING.set(false);
    }
}
