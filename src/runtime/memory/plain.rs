//! The heap of the `plain-heap` feature, for memory checkers: each cell is an allocation of its own.

use std::alloc::{Layout, alloc, dealloc};
use std::cell::{Cell, RefCell};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::heap::Header;
use super::{Static, collector};

/// Whether all memory comes from the system, and none is kept for reuse.
pub const IS_PLAIN: bool = cfg!(feature = "plain-heap");

/// The collector hears of growth in steps of about a page, as it does otherwise.
const STEP: usize = 8 << 10;

static CELLS: Static<RefCell<FxHashMap<*mut Header, Layout>>> =
    Static::new(RefCell::new(FxHashMap::with_hasher(FxBuildHasher)));
static GROWTH: Static<Cell<usize>> = Static::new(Cell::new(0));

pub(super) fn allocate(size: usize) -> *mut Header {
    let layout = Layout::array::<u64>(size / 8).expect("a cell is small");
    // SAFETY: no cell is empty.
    let cell = unsafe { alloc(layout) }.cast();
    CELLS.borrow_mut().insert(cell, layout);
    GROWTH.set(GROWTH.get() + size);
    if GROWTH.get() >= STEP {
        collector::note_growth(GROWTH.take());
    }
    cell
}

/// # Safety
/// The cell must not be used again.
pub(super) unsafe fn free(cell: *mut Header) {
    let layout = CELLS.borrow_mut().remove(&cell);
    // SAFETY: it was allocated so.
    unsafe { dealloc(cell.cast(), layout.expect("a cell is freed once")) }
}

pub(super) fn cells() -> Vec<*mut Header> {
    CELLS.borrow().keys().copied().collect()
}

pub(super) fn bytes() -> usize {
    CELLS.borrow().values().map(Layout::size).sum()
}
