//! The cycle collector. Counting frees nearly everything at once; this finds the rest.
//!
//! It needs no roots. Subtracting the counts that heap objects hold on each other leaves a positive
//! count only on objects held from outside, such as by a Rust variable. What those cannot reach is
//! garbage. So an edge that `trace` forgets leaks, and nothing worse.
//!
//! The same holds for any part of the heap, with the rest counting as outside. So most collections look
//! only at the objects made since the last, and that needs no write barrier.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::heap::{self, Flag, Header};
use super::{Native, Obj, Static, Value, allocator};
use crate::runtime::{Coroutine, CoroutineData, Interrupt, Vm};

/// Shows the collector the values that something owns.
pub trait Trace {
    fn trace(&self, tracer: &mut Tracer);
}

enum Pass {
    Subtract,
    /// Restores the counts held by reachable objects and marks what they hold.
    Mark,
    /// Restores the counts held by garbage.
    Restore,
}

pub struct Tracer {
    pass: Pass,
    unvisited: Vec<*mut Header>,
    edges: usize,
}

impl Tracer {
    fn mark_reached(&mut self) {
        while let Some(reached) = self.unvisited.pop() {
            // SAFETY: only live cells are reached.
            unsafe { heap::trace(reached, self) };
        }
    }

    /// Reports one count. Report only values that the object owns alone (never through an `Rc`), once each.
    #[inline]
    pub fn visit(&mut self, value: &Value) {
        self.edges += 1;
        let Some(header) = value.header() else { return };
        let count = header.count.get();
        match self.pass {
            Pass::Subtract => header.count.set(count - 1),
            Pass::Restore => header.count.set(count + 1),
            Pass::Mark => {
                header.count.set(count + 1);
                if !header.has(Flag::Marked) {
                    header.set(Flag::Marked, true);
                    self.unvisited.push(value.bits() as *mut Header);
                }
            }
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

/// Before the next collection the heap may grow by this much, or by a fixed share of its size if that is
/// more. So the collector's share of the time does not grow with the live heap.
const MIN_ALLOWANCE: usize = 512 << 10;

static ALLOWANCE: Static<Cell<usize>> = Static::new(Cell::new(MIN_ALLOWANCE));
/// Once old objects take this much, the next collection looks at them too.
static OLD_LIMIT: Static<Cell<usize>> = Static::new(Cell::new(MIN_ALLOWANCE * 4));
static OLD_BYTES: Static<Cell<usize>> = Static::new(Cell::new(0));
static ENABLED: Static<Cell<bool>> = Static::new(Cell::new(true));
static STRESS: Static<Cell<bool>> = Static::new(Cell::new(false));
static COLLECTIONS: Static<Cell<usize>> = Static::new(Cell::new(0));

/// Counts bytes that the heap has taken, and asks for a collection when it has had its allowance.
pub(in crate::runtime) fn note_growth(bytes: usize) {
    ALLOWANCE.set(ALLOWANCE.get().saturating_sub(bytes));
    if ALLOWANCE.get() == 0 && ENABLED.get() {
        Interrupt::Collect.request();
    }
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

pub(super) fn collections() -> usize {
    COLLECTIONS.get()
}

/// Frees all cyclic garbage. Holding the `Vm` proves that no object's contents are borrowed.
pub fn collect(vm: &mut Vm) {
    OLD_LIMIT.set(0);
    collect_some(vm);
}

/// Frees the cyclic garbage among young objects, or among all if the old ones have grown enough.
pub(in crate::runtime) fn collect_some(vm: &mut Vm) {
    let coroutines = Coroutine::before_collection(vm);
    let is_full =
        OLD_BYTES.get() >= OLD_LIMIT.get() || STRESS.get() && COLLECTIONS.get().is_multiple_of(4);
    let survey = allocator::survey(is_full);
    // SAFETY: the cells are live and unmarked.
    let (survivor_bytes, edges) = unsafe { free_unreachable(survey.young, coroutines) };
    vm.unwind_abandoned();
    let free_bytes = allocator::sweep();
    let old_bytes = survey.old_bytes + survivor_bytes;
    // Tracing costs time for each edge, and an edge outside a cell is memory that the pages do not show.
    let weight = old_bytes.max(edges * size_of::<Value>());
    OLD_BYTES.set(old_bytes);
    if is_full {
        OLD_LIMIT.set(old_bytes + weight.max(MIN_ALLOWANCE * 4));
    }
    let allowance = (weight / 6).max(MIN_ALLOWANCE);
    ALLOWANCE.set(if STRESS.get() {
        0
    } else {
        allowance.saturating_sub(free_bytes).max(allowance / 4)
    });
    COLLECTIONS.set(COLLECTIONS.get() + 1);
}

/// Frees those of `cells` that only each other hold, and marks the others. Returns the size of those,
/// and the number of their edges.
///
/// # Safety
/// `cells` must be all the live cells that are unmarked, and `coroutines` all that have a stack.
unsafe fn free_unreachable(
    mut cells: Vec<*mut Header>,
    mut coroutines: Vec<*const CoroutineData>,
) -> (usize, usize) {
    let mut tracer = Tracer {
        pass: Pass::Subtract,
        unvisited: Vec::new(),
        edges: 0,
    };
    let mut survivor_bytes = 0;
    // SAFETY: every cell visited is live, and no Ruby code runs until all counts are whole again.
    unsafe {
        cells
            .iter()
            .for_each(|&cell| heap::trace(cell, &mut tracer));
        (tracer.pass, tracer.edges) = (Pass::Mark, 0);
        for &cell in &cells {
            if (*cell).count.get() > 0 && !(*cell).has(Flag::Marked) {
                (*cell).set(Flag::Marked, true);
                heap::trace(cell, &mut tracer);
                tracer.mark_reached();
            }
        }
        // A stack must be unwound before what it uses is freed, so unreachable coroutines live through this round.
        coroutines
            .retain(|&coroutine| !Coroutine::uncounted_around(coroutine).has_flag(Flag::Marked));
        coroutines
            .iter()
            .for_each(|&coroutine| tracer.visit(&Coroutine::uncounted_around(coroutine)));
        tracer.mark_reached();
        let edges = tracer.edges;
        tracer.pass = Pass::Restore;
        cells.retain(|&cell| {
            let is_garbage = !(*cell).has(Flag::Marked);
            if is_garbage {
                heap::trace(cell, &mut tracer);
                // An extra count keeps each cell in place while its neighbours let go of it.
                (*cell).count.set((*cell).count.get() + 1);
            } else {
                survivor_bytes += allocator::size_of_class((*cell).size_class());
            }
            is_garbage
        });
        cells.iter().for_each(|&cell| heap::destroy(cell));
        cells.iter().for_each(|&cell| allocator::free(cell));
        for coroutine in coroutines {
            (*coroutine).abandon();
            // This is the count that its visit added.
            drop(ManuallyDrop::into_inner(Coroutine::uncounted_around(
                coroutine,
            )));
        }
        (survivor_bytes, edges)
    }
}
