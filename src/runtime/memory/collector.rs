//! The cycle collector. Counting frees nearly everything at once; this finds the rest.
//!
//! It needs no roots. Subtracting the counts that heap objects hold on each other leaves a positive
//! count only on objects held from outside, such as by a Rust variable. What those cannot reach is
//! garbage. So an edge that `trace` forgets leaks, and nothing worse.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::heap::{self, Flag, Header};
use super::{Native, Obj, Static, Value, allocator};
use crate::runtime::{Coroutine, Interrupt, Vm};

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

/// The heap may grow by this much, or by what survived the last collection if that is more,
/// before the next. So the collector's share of the time does not grow with the live heap.
const MIN_ALLOWANCE: usize = 1 << 20;

static ALLOWANCE: Static<Cell<usize>> = Static::new(Cell::new(MIN_ALLOWANCE));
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
    let mut coroutines = Coroutine::before_collection(vm);
    let mut tracer = Tracer {
        pass: Pass::Subtract,
        unvisited: Vec::new(),
        edges: 0,
    };
    let mut garbage = Vec::new();
    let mut live_bytes = 0;
    // SAFETY: every cell visited is live, and no Ruby code runs until all counts are whole again.
    unsafe {
        allocator::each_live_cell(|cell| heap::trace(cell, &mut tracer));
        (tracer.pass, tracer.edges) = (Pass::Mark, 0);
        allocator::each_live_cell(|cell| {
            if (*cell).count.get() > 0 && !(*cell).has(Flag::Marked) {
                (*cell).set(Flag::Marked, true);
                heap::trace(cell, &mut tracer);
                while let Some(reached) = tracer.unvisited.pop() {
                    heap::trace(reached, &mut tracer);
                }
            }
        });
        // A stack must be unwound before what it uses is freed, so unreachable coroutines live through this round.
        coroutines.retain(|&coroutine| {
            let value = Coroutine::uncounted_around(coroutine);
            !value.has_flag(Flag::Marked)
        });
        for &coroutine in &coroutines {
            tracer.visit(&Coroutine::uncounted_around(coroutine));
        }
        while let Some(reached) = tracer.unvisited.pop() {
            heap::trace(reached, &mut tracer);
        }
        live_bytes += tracer.edges * size_of::<Value>() / 2;
        allocator::each_live_cell(|cell| {
            if (*cell).has(Flag::Marked) {
                (*cell).set(Flag::Marked, false);
                live_bytes += allocator::size_of_class((*cell).size_class());
            } else {
                garbage.push(cell);
            }
        });
        tracer.pass = Pass::Restore;
        for &cell in &garbage {
            heap::trace(cell, &mut tracer);
            // An extra count keeps each cell in place while its neighbours let go of it.
            (*cell).count.set((*cell).count.get() + 1);
        }
        garbage.iter().for_each(|&cell| heap::destroy(cell));
        garbage.iter().for_each(|&cell| allocator::free(cell));
        for coroutine in coroutines {
            (*coroutine).abandon();
            // This is the count that its visit added.
            drop(ManuallyDrop::into_inner(Coroutine::uncounted_around(
                coroutine,
            )));
        }
    }
    vm.unwind_abandoned();
    allocator::release_empty_pages();
    COLLECTIONS.set(COLLECTIONS.get() + 1);
    ALLOWANCE.set(if STRESS.get() {
        0
    } else {
        live_bytes.max(MIN_ALLOWANCE)
    });
}
