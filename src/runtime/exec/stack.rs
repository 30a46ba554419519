//! The native stack, which grows by segments up to a limit, and interrupts.
//!
//! Each call compares its address with one word. Whatever wants the interpreter's attention (a signal,
//! a timer, the collector, a tracer) raises that word, so it costs calls nothing while it is unused.

use std::cell::{Cell, RefCell};
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicU32, AtomicUsize, compiler_fence};

use corosensei::stack::{DefaultStack, Stack};

use super::{Result, Unwind};
use crate::runtime::memory::collect_some;
use crate::runtime::{Core, Static, Vm, hooks};

/// Unoptimised code needs several times the stack.
const SCALE: usize = if cfg!(debug_assertions) { 8 } else { 1 };
/// What is left below the floor for code that does not check: one builtin, or a few dozen nodes.
const RESERVE: usize = SCALE * (96 << 10);
const SEGMENT: usize = SCALE * (1 << 20);
/// What one fiber may use. It is enough for some 30,000 plain calls, where Ruby manages 10,000.
const MAX_STACK: usize = SCALE * (16 << 20);

/// The stack of one fiber.
#[derive(Clone, Copy)]
pub struct StackBounds {
    /// The address below which a call moves to a new segment.
    floor: usize,
    /// The size of the segments added so far.
    grown: usize,
}

impl StackBounds {
    /// The size for a fiber's first segment.
    pub const FIBER_STACK: usize = RESERVE * 2;

    pub fn of(stack: &impl Stack) -> Self {
        Self {
            floor: stack.limit().get() + RESERVE,
            grown: 0,
        }
    }

    /// Makes these the bounds in force, and returns the ones before.
    fn install(self) -> Self {
        let before = BOUNDS.replace(self);
        refresh_limit();
        before
    }

    /// `install` without a memory fence, for switching fibers. Calls may then miss a request that another system
    /// thread makes at that instant, so the timer repeats its own.
    #[inline]
    pub(in crate::runtime) fn install_quickly(self) -> Self {
        LIMIT.store(self.floor, Relaxed);
        compiler_fence(SeqCst);
        let before = BOUNDS.replace(self);
        if WATCHING_CALLS.get() || Interrupt::is_pending() {
            refresh_limit();
        }
        before
    }
}

/// Nothing is known of the process's own stack, so the first call leaves it.
static BOUNDS: Static<Cell<StackBounds>> = Static::new(Cell::new(StackBounds {
    floor: usize::MAX,
    grown: 0,
}));
static SPARE_SEGMENTS: Static<RefCell<Vec<DefaultStack>>> = Static::new(RefCell::new(Vec::new()));
static WATCHING_CALLS: Static<Cell<bool>> = Static::new(Cell::new(false));
static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);
static PENDING: AtomicU32 = AtomicU32::new(0);

#[inline(always)]
pub(super) fn needs_attention(address: usize) -> bool {
    address < LIMIT.load(Relaxed)
}

fn refresh_limit() {
    LIMIT.store(
        if WATCHING_CALLS.get() {
            usize::MAX
        } else {
            BOUNDS.get().floor
        },
        SeqCst,
    );
    if PENDING.load(SeqCst) != 0 {
        LIMIT.store(usize::MAX, SeqCst);
    }
}

#[inline(always)]
fn room() -> usize {
    let marker = 0u8;
    (&raw const marker as usize).saturating_sub(BOUNDS.get().floor)
}

pub(super) fn is_exhausted() -> bool {
    room() == 0 && BOUNDS.get().grown >= MAX_STACK
}

fn size_of_segment(segment: &DefaultStack) -> usize {
    segment.base().get() - segment.limit().get()
}

/// Gives `body` back if the system has no memory for a segment.
fn on_new_segment<T, F: FnOnce() -> T>(size: usize, body: F) -> Result<T, F> {
    let spare = SPARE_SEGMENTS
        .borrow_mut()
        .pop_if(|spare| size_of_segment(spare) >= size);
    let Some(mut segment) = spare.or_else(|| DefaultStack::new(size).ok()) else {
        return Err(body);
    };
    /// Restores the bounds even when a panic unwinds.
    struct Restore(StackBounds);
    impl Drop for Restore {
        fn drop(&mut self) {
            self.0.install();
        }
    }
    let _restore = Restore(
        StackBounds {
            grown: BOUNDS.get().grown + SEGMENT,
            ..StackBounds::of(&segment)
        }
        .install(),
    );
    let result = corosensei::on_stack(&mut segment, body);
    let spares = &mut *SPARE_SEGMENTS.borrow_mut();
    if spares.len() < 2 {
        spares.push(segment);
    }
    Ok(result)
}

/// Runs Rust code that may need `bytes` of stack (as an optimised build counts them) and cannot raise.
#[inline]
pub fn ensure_stack<T>(bytes: usize, body: impl FnOnce() -> T) -> T {
    if room() > bytes * SCALE {
        return body();
    }
    on_new_segment((bytes * SCALE + RESERVE).next_multiple_of(SEGMENT), body)
        .unwrap_or_else(|body| body())
}

/// Something that the interpreter must see to at its next call or loop iteration.
#[derive(Clone, Copy)]
pub enum Interrupt {
    Collect,
    Signal,
    /// A green thread's turn is over, or another thread has a request for this one.
    Timer,
    /// The time that a report gives to a program's `inspect` is over.
    Deadline,
    /// An allocation has failed, and was served from the reserve.
    Memory,
}

impl Interrupt {
    const ALL: [Self; 5] = [
        Self::Collect,
        Self::Signal,
        Self::Timer,
        Self::Deadline,
        Self::Memory,
    ];

    /// Safe to call from a signal handler or from another thread.
    pub fn request(self) {
        PENDING.fetch_or(1 << self as u32, SeqCst);
        LIMIT.store(usize::MAX, SeqCst);
    }

    /// Takes back a request that has not been served.
    pub fn withdraw(self) {
        PENDING.fetch_and(!(1 << self as u32), SeqCst);
        refresh_limit();
    }

    /// Whether any is waiting.
    #[inline(always)]
    pub fn is_pending() -> bool {
        PENDING.load(Relaxed) != 0
    }
}

impl Vm {
    /// Runs a step of a recursion in Rust. Endless recursion becomes a SystemStackError.
    #[inline]
    pub fn deeper<T>(&mut self, body: impl FnOnce(&mut Vm) -> Result<T>) -> Result<T> {
        if room() > 0 {
            return body(self);
        }
        let (mut body, mut result) = (Some(body), None);
        self.grow_stack(&mut |vm| result = body.take().map(|body| body(vm)));
        result.unwrap_or_else(|| Err(self.stack_overflow()))
    }

    pub(super) fn stack_overflow(&mut self) -> Unwind {
        self.error(Core::SystemStackError, "stack level too deep")
    }

    /// Does not call `body` if the stack may not grow.
    #[cold]
    fn grow_stack(&mut self, body: &mut dyn FnMut(&mut Vm)) {
        if BOUNDS.get().grown < MAX_STACK {
            let _ = on_new_segment(SEGMENT, || body(self));
        }
    }

    /// Serves pending interrupts. A builtin that can loop for long without calling Ruby calls this.
    #[inline(always)]
    pub fn poll(&mut self) -> Result<()> {
        if Interrupt::is_pending() {
            self.serve_interrupts()
        } else {
            Ok(())
        }
    }

    #[cold]
    #[inline(never)]
    fn serve_interrupts(&mut self) -> Result<()> {
        for interrupt in Interrupt::ALL {
            let bit = 1 << interrupt as u32;
            if PENDING.fetch_and(!bit, SeqCst) & bit == 0 {
                continue;
            }
            refresh_limit();
            match interrupt {
                Interrupt::Collect => collect_some(self),
                Interrupt::Signal => (hooks().on_signal)(self)?,
                Interrupt::Timer => (hooks().on_timer)(self)?,
                Interrupt::Deadline => (hooks().on_deadline)(self)?,
                Interrupt::Memory => {
                    return Err(self.error(Core::NoMemoryError, "failed to allocate memory"));
                }
            }
        }
        Ok(())
    }

    /// Makes every call take the attentive way, where a tracer hears of it.
    pub(in crate::runtime) fn watch_calls(&mut self, on: bool) {
        WATCHING_CALLS.set(on);
        refresh_limit();
    }
}
