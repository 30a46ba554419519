//! Pages of equal-sized cells. Walking the pages is how the collector finds every object,
//! so making and freeing one costs a list operation and nothing more.

use std::cell::{Cell, RefCell};
use std::ptr::null_mut;
use std::time::Duration;

use super::heap::{Flag, Header, Kind};
use super::{IS_PLAIN, Static, Value, collector, plain};

const SIZES: [usize; 16] = [
    32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 208, 224, 256,
];
pub(super) const MAX_CELL: usize = 256;
const PAGE_WORDS: usize = 1024;
const PAGE_BYTES: usize = PAGE_WORDS * 8;

/// The smallest size class for each number of words.
const CLASS_FOR_WORDS: [u8; MAX_CELL / 8 + 1] = {
    let mut table = [0; MAX_CELL / 8 + 1];
    let (mut words, mut class) = (0, 0);
    while words < table.len() {
        if SIZES[class] < words * 8 {
            class += 1;
        }
        table[words] = class as u8;
        words += 1;
    }
    table
};

#[repr(C)]
struct FreeCell {
    /// Zero, which reads as a header of the kind `Free`.
    count_and_bits: u64,
    next: *mut FreeCell,
}

#[derive(Clone, Copy)]
struct Page {
    start: *mut [u64; PAGE_WORDS],
    size_class: usize,
}

impl Page {
    fn cells(self) -> impl DoubleEndedIterator<Item = *mut Header> {
        let size = SIZES[self.size_class];
        (0..PAGE_BYTES / size).map(move |index| self.start.wrapping_byte_add(index * size).cast())
    }

    fn live_cells(self) -> impl Iterator<Item = *mut Header> {
        // SAFETY: every cell of a page starts with a header or with a `FreeCell`'s zero.
        self.cells()
            .filter(|&cell| unsafe { *cell.cast::<u32>().add(1) } != Kind::Free as u32)
    }
}

static FREE_LISTS: Static<[Cell<*mut FreeCell>; 16]> =
    Static::new([const { Cell::new(null_mut()) }; 16]);
/// How many cells have ever been handed out.
static ALLOCATED: Static<Cell<usize>> = Static::new(Cell::new(0));
/// The pages in which new objects are made.
static PAGES: Static<RefCell<Vec<Page>>> = Static::new(RefCell::new(Vec::new()));
/// The pages that a collection has left nearly full. Only a full collection looks at them again.
static SETTLED_PAGES: Static<RefCell<Vec<Page>>> = Static::new(RefCell::new(Vec::new()));

#[inline(always)]
pub(super) const fn size_class_for(bytes: usize) -> usize {
    CLASS_FOR_WORDS[bytes.div_ceil(8)] as usize
}

#[inline(always)]
pub(super) fn size_of_class(size_class: usize) -> usize {
    SIZES[size_class & 15]
}

/// Uninitialised memory for one cell.
#[inline(always)]
pub(super) fn allocate(size_class: usize) -> *mut Header {
    ALLOCATED.set(ALLOCATED.get().wrapping_add(1));
    if IS_PLAIN {
        return plain::allocate(size_of_class(size_class));
    }
    let list = &FREE_LISTS[size_class & 15];
    let mut cell = list.get();
    if cell.is_null() {
        cell = add_page(size_class);
    }
    // SAFETY: the list holds free cells.
    list.set(unsafe { (*cell).next });
    cell.cast()
}

/// # Safety
/// The cell's contents must have been destroyed.
#[inline(always)]
pub(super) unsafe fn free(cell: *mut Header) {
    if IS_PLAIN {
        // SAFETY: by the contract above.
        return unsafe { plain::free(cell) };
    }
    // SAFETY: the header's bits stay readable until they are overwritten here.
    unsafe { push_free(cell, (*cell).size_class()) }
}

#[inline(always)]
unsafe fn push_free(cell: *mut Header, size_class: usize) {
    let list = &FREE_LISTS[size_class & 15];
    // SAFETY: the cell is unused and at least as large as a `FreeCell`.
    unsafe {
        cell.cast::<FreeCell>().write(FreeCell {
            count_and_bits: 0,
            next: list.get(),
        })
    };
    list.set(cell.cast());
}

#[cold]
#[inline(never)]
fn add_page(size_class: usize) -> *mut FreeCell {
    let start = Box::into_raw(Box::<[u64; PAGE_WORDS]>::new_uninit()).cast();
    let page = Page { start, size_class };
    for cell in page.cells().rev() {
        // SAFETY: the page is new.
        unsafe { push_free(cell, size_class) }
    }
    PAGES.borrow_mut().push(page);
    collector::note_growth(PAGE_BYTES);
    FREE_LISTS[size_class].get()
}

/// Visits every live cell. `visit` must not allocate.
fn each_live_cell(mut visit: impl FnMut(*mut Header)) {
    if IS_PLAIN {
        return plain::cells().into_iter().for_each(visit);
    }
    for page in PAGES.borrow().iter().chain(SETTLED_PAGES.borrow().iter()) {
        page.live_cells().for_each(&mut visit);
    }
}

/// Flags the cells that a collection will judge, and gives them: all if it `is_full`, and else the young ones outside
/// settled pages.
pub(super) fn choose_candidates(is_full: bool) -> Vec<*mut Header> {
    if is_full {
        PAGES.borrow_mut().append(&mut SETTLED_PAGES.borrow_mut());
    }
    // Room that is never filled costs nothing, whereas growing would touch the list twice over.
    let most = PAGES
        .borrow()
        .iter()
        .map(|page| PAGE_BYTES / SIZES[page.size_class])
        .sum();
    let mut candidates = Vec::with_capacity(most);
    let mut consider = |cell: *mut Header| {
        // SAFETY: the cell is live.
        let header = unsafe { &*cell };
        if is_full || !header.has(Flag::Old) {
            header.set(Flag::Old, false);
            header.set(Flag::Candidate, true);
            candidates.push(cell);
        }
    };
    if IS_PLAIN {
        each_live_cell(&mut consider);
    }
    for page in PAGES.borrow().iter() {
        page.live_cells().for_each(&mut consider);
    }
    candidates
}

/// The sizes, in bytes, that a sweep leaves.
pub(super) struct Swept {
    pub settled: usize,
    pub unsettled: usize,
    /// The free cells of the unsettled pages.
    pub free: usize,
}

/// Gives empty pages back, sets nearly full ones aside, and links the free cells of the others in address order.
pub(super) fn sweep() -> Swept {
    FREE_LISTS.iter().for_each(|list| list.set(null_mut()));
    let (mut pages, mut settled, mut free) = (PAGES.borrow_mut(), SETTLED_PAGES.borrow_mut(), 0);
    pages.retain(|page| {
        let size = SIZES[page.size_class];
        match page.live_cells().count() * size {
            // SAFETY: a page came from a box.
            0 => drop(unsafe { Box::from_raw(page.start) }),
            used if used >= PAGE_BYTES / 8 * 7 => settled.push(*page),
            used => {
                // SAFETY: a cell whose first word is zero is free.
                page.cells().rev().for_each(|cell| unsafe {
                    if *cell.cast::<u64>() == 0 {
                        push_free(cell, page.size_class);
                    }
                });
                free += PAGE_BYTES - used;
                return true;
            }
        }
        false
    });
    Swept {
        settled: if IS_PLAIN {
            plain::bytes()
        } else {
            settled.len() * PAGE_BYTES
        },
        unsettled: pages.len() * PAGE_BYTES,
        free,
    }
}

/// Every heap object that has a class.
pub fn live_objects() -> Vec<Value> {
    let mut objects = Vec::new();
    each_live_cell(|cell| {
        // SAFETY: the cell is live, and the count taken here is the clone's.
        unsafe {
            if (*cell).class().is_some() {
                let uncounted = std::mem::ManuallyDrop::new(Value::from_cell(cell));
                objects.push(Value::clone(&uncounted));
            }
        }
    });
    objects
}

pub struct HeapStatistics {
    pub pages: usize,
    pub allocated_cells: usize,
    pub collections: usize,
    pub full_collections: usize,
    pub time_collecting: Duration,
}

pub fn heap_statistics() -> HeapStatistics {
    let (collections, full_collections, time_collecting) = collector::totals();
    HeapStatistics {
        pages: PAGES.borrow().len() + SETTLED_PAGES.borrow().len(),
        allocated_cells: ALLOCATED.get(),
        collections,
        full_collections,
        time_collecting,
    }
}

/// How many cells are in use, and how many are free. It walks the whole heap.
pub fn count_cells() -> (usize, usize) {
    let (mut live, mut all) = (0, 0);
    for page in PAGES.borrow().iter().chain(SETTLED_PAGES.borrow().iter()) {
        live += page.live_cells().count();
        all += page.cells().count();
    }
    (live, all - live)
}
