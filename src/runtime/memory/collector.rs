//! The cycle collector. Counting frees nearly everything at once; this finds the rest.
//!
//! It needs no roots. Subtracting the counts that heap objects hold on each other leaves a positive
//! count only on objects held from outside, such as by a Rust variable. What those cannot reach is
//! garbage. So an edge that `trace` forgets leaks, and nothing worse.
//!
//! The same holds for any part of the heap, with the rest counting as outside. So most collections look
//! only at the objects made since the last, and that needs no write barrier.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use super::heap::{self, Flag, Header};
use super::{Native, Obj, Static, Value, allocator, exhaustion};
use crate::runtime::{Coroutine, CoroutineData, Interrupt, Vm};

/// Shows the collector the values that something owns.
pub trait Trace {
    fn trace(&self, tracer: &mut Tracer);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    /// Takes away the counts that candidates hold on each other.
    Subtract,
    /// Marks what is reachable as old, and gives back the counts that it holds.
    Mark,
    /// Gives back the counts that garbage holds.
    Restore,
}

pub struct Tracer {
    pass: Pass,
    unvisited: Vec<*mut Header>,
    edges: usize,
}

impl Tracer {
    /// Reports one count. Report only values that the object owns alone (never through an `Rc`), once each,
    /// and the same ones in every pass.
    #[inline]
    pub fn visit(&mut self, value: &Value) {
        self.edges += 1;
        let Some(header) = value.header().filter(|header| header.has(Flag::Candidate)) else {
            return;
        };
        if self.pass == Pass::Subtract {
            return header.count.set(header.count.get() - 1);
        }
        header.count.set(header.count.get() + 1);
        if self.pass == Pass::Mark {
            self.reach(header);
        }
    }

    #[inline]
    fn reach(&mut self, header: &Header) {
        if !header.has(Flag::Old) {
            header.set(Flag::Old, true);
            self.unvisited.push(std::ptr::from_ref(header).cast_mut());
        }
    }

    fn mark_reached(&mut self) {
        while let Some(reached) = self.unvisited.pop() {
            // SAFETY: only live cells are reached.
            unsafe { heap::trace(reached, self) };
        }
    }
}

impl Trace for Value {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self);
    }
}

impl<T: Native> Trace for Obj<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.value());
    }
}

impl<T: Trace> Trace for Option<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.as_slice().trace(tracer);
    }
}

impl<T: Trace> Trace for [T] {
    fn trace(&self, tracer: &mut Tracer) {
        self.iter().for_each(|item| item.trace(tracer));
    }
}

impl<T: Trace, const N: usize> Trace for [T; N] {
    fn trace(&self, tracer: &mut Tracer) {
        self.as_slice().trace(tracer);
    }
}

impl<T: Trace> Trace for Vec<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.as_slice().trace(tracer);
    }
}

impl<T: Trace> Trace for RefCell<T> {
    /// Contents that are being changed count as held from outside, in every pass alike.
    fn trace(&self, tracer: &mut Tracer) {
        if let Ok(content) = self.try_borrow() {
            content.trace(tracer);
        }
    }
}

/// What is `Copy` holds no count.
impl<T: Copy> Trace for Cell<T> {
    fn trace(&self, _: &mut Tracer) {}
}

impl Trace for () {
    fn trace(&self, _: &mut Tracer) {}
}

macro_rules! trace_tuple {
    ($($part:ident $index:tt),*) => {
        impl<$($part: Trace),*> Trace for ($($part,)*) {
            fn trace(&self, tracer: &mut Tracer) {
                $(self.$index.trace(tracer);)*
            }
        }
    };
}

trace_tuple!(A 0, B 1);
trace_tuple!(A 0, B 1, C 2);

/// The heap may grow by at least this much between collections, which keeps young garbage in the cache.
const MIN_ALLOWANCE: usize = 384 << 10;

static ALLOWANCE: Static<Cell<usize>> = Static::new(Cell::new(MIN_ALLOWANCE));
/// Once old objects take this much, the next collection looks at them too. It is a multiple of what the last
/// such collection left, so the collector's share of the time does not grow with the live heap.
static OLD_LIMIT: Static<Cell<usize>> = Static::new(Cell::new(MIN_ALLOWANCE * 4));
static OLD_BYTES: Static<Cell<usize>> = Static::new(Cell::new(0));
static ENABLED: Static<Cell<bool>> = Static::new(Cell::new(true));
static STRESS: Static<Cell<bool>> = Static::new(Cell::new(false));
static COLLECTIONS: Static<Cell<usize>> = Static::new(Cell::new(0));
static FULL_COLLECTIONS: Static<Cell<usize>> = Static::new(Cell::new(0));
static TIME_SPENT: Static<Cell<Duration>> = Static::new(Cell::new(Duration::ZERO));

/// Counts bytes that the heap has taken, and asks for a collection when it has had its allowance.
pub(in crate::runtime) fn note_growth(bytes: usize) {
    ALLOWANCE.set(ALLOWANCE.get().saturating_sub(bytes));
    if ALLOWANCE.get() == 0 && ENABLED.get() {
        Interrupt::Collect.request();
    }
}

static SPARED: Static<RefCell<Vec<Value>>> = Static::new(RefCell::new(Vec::new()));

/// Keeps an object alive until the next collection. Programs expect that of one that they have just made weak.
pub fn spare_until_collection(object: Value) {
    SPARED.borrow_mut().push(object);
    note_growth(allocator::MAX_CELL);
}

/// Returns whether it was enabled before.
pub fn set_collector_enabled(enabled: bool) -> bool {
    ENABLED.replace(enabled)
}

/// Under stress, each new page brings a collection. Returns the setting before.
pub fn set_collector_stress(stress: bool) -> bool {
    ALLOWANCE.set(0);
    STRESS.replace(stress)
}

/// The collections so far, the full ones among them, and the time that all took.
pub(super) fn totals() -> (usize, usize, Duration) {
    (COLLECTIONS.get(), FULL_COLLECTIONS.get(), TIME_SPENT.get())
}

/// Frees all cyclic garbage. Holding the `Vm` proves that no object's contents are borrowed.
pub fn collect(vm: &mut Vm) {
    OLD_LIMIT.set(0);
    collect_some(vm);
}

/// Frees all that can be, for a program that is out of descriptors or stacks. A recording may be what holds them.
pub fn collect_for_resources(vm: &mut Vm) {
    crate::runtime::journal::drop_entries();
    collect(vm);
}

/// Frees the cyclic garbage among young objects, or among all if the old ones have grown enough.
pub(in crate::runtime) fn collect_some(vm: &mut Vm) {
    let start = Instant::now();
    drop(SPARED.take());
    let coroutines = Coroutine::before_collection();
    let is_full =
        OLD_BYTES.get() >= OLD_LIMIT.get() || STRESS.get() && COLLECTIONS.get().is_multiple_of(4);
    // The lists of a full collection can take half as much again as the heap.
    let is_full = is_full && exhaustion::has_room_for(OLD_BYTES.get());
    if is_full {
        crate::runtime::end_epoch();
    }
    let candidates = allocator::choose_candidates(is_full);
    // SAFETY: these are the candidates and the coroutines.
    let edges = unsafe { free_unreachable(candidates, coroutines) };
    vm.unwind_abandoned();
    let swept = allocator::sweep();
    exhaustion::replenish();
    if is_full {
        exhaustion::give_back_spare();
    }
    let old_bytes = swept.settled + swept.unsettled - swept.free;
    OLD_BYTES.set(old_bytes);
    if is_full {
        // An edge costs time to trace even where it takes no room in a page.
        OLD_LIMIT.set(
            old_bytes
                + (old_bytes / 2)
                    .max(edges * size_of::<Value>() / 2)
                    .max(MIN_ALLOWANCE * 4),
        );
    }
    // Each collection reads the unsettled pages, so it must come more seldom as they grow.
    let allowance = (swept.unsettled / 2).max(MIN_ALLOWANCE);
    ALLOWANCE.set(if STRESS.get() {
        0
    } else {
        allowance.saturating_sub(swept.free).max(allowance / 4)
    });
    COLLECTIONS.set(COLLECTIONS.get() + 1);
    FULL_COLLECTIONS.set(FULL_COLLECTIONS.get() + usize::from(is_full));
    TIME_SPENT.set(TIME_SPENT.get() + start.elapsed());
}

/// Frees the candidates that only other candidates hold, and makes the rest old. Returns how many edges those have.
///
/// # Safety
/// `cells` must be all the candidates, and `coroutines` all that have a stack.
unsafe fn free_unreachable(
    mut cells: Vec<*mut Header>,
    mut coroutines: Vec<*const CoroutineData>,
) -> usize {
    let mut tracer = Tracer {
        pass: Pass::Subtract,
        unvisited: Vec::new(),
        edges: 0,
    };
    let is_garbage = |header: &Header| header.has(Flag::Candidate) && !header.has(Flag::Old);
    // SAFETY: every cell visited is live, and nothing takes or drops a count until all are whole again.
    unsafe {
        cells
            .iter()
            .for_each(|&cell| heap::trace(cell, &mut tracer));
        (tracer.pass, tracer.edges) = (Pass::Mark, 0);
        for &cell in &cells {
            if (*cell).count.get() > 0 {
                tracer.reach(&*cell);
                tracer.mark_reached();
            }
        }
        // A stack must be unwound before what it uses is freed, so unreachable coroutines live through this round.
        coroutines.retain(|&coroutine| {
            let coroutine = Coroutine::uncounted_around(coroutine);
            let header = coroutine.header().filter(|header| is_garbage(header));
            header.map(|header| tracer.reach(header)).is_some()
        });
        tracer.mark_reached();
        let edges = tracer.edges;
        tracer.pass = Pass::Restore;
        let garbage = cells.iter().filter(|&&cell| is_garbage(&*cell));
        garbage.for_each(|&cell| heap::trace(cell, &mut tracer));
        cells.retain(|&cell| {
            let is_garbage = is_garbage(&*cell);
            (*cell).set(Flag::Candidate, false);
            // An extra count keeps a garbage cell in place while its neighbours let go of it.
            (*cell).count.update(|count| count + u32::from(is_garbage));
            is_garbage
        });
        let coroutines: Vec<Coroutine> = coroutines
            .into_iter()
            .map(|coroutine| Coroutine::containing(coroutine))
            .collect();
        cells.iter().for_each(|&cell| heap::destroy(cell));
        cells.iter().for_each(|&cell| allocator::free(cell));
        coroutines.iter().for_each(|coroutine| coroutine.abandon());
        edges
    }
}
