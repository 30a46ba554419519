//! The process's allocator, and what happens when the system has no more memory for it.
//!
//! Rust cannot unwind from a failed allocation. So some address space is kept in reserve: a failure gives part of it
//! back, tries again and asks for `Interrupt::Memory`, which raises NoMemoryError at the next call.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use libmimalloc_sys as mimalloc;
use rustix::process::{Resource, getrlimit};

use super::IS_PLAIN;
use crate::runtime::Interrupt;

/// Smaller allocations are taken for granted. Larger ones come from the system, which grows them without a copy.
pub(in crate::runtime) const LARGE: usize = 64 << 20;
/// The smallest block that comes from the system.
const SYSTEM: usize = if IS_PLAIN { 1 } else { LARGE };
/// Every block of mimalloc's is aligned to this, and asking for no more is much quicker.
const WORD: usize = size_of::<usize>();
/// Enough for mimalloc to place one more segment.
const PIECE: Layout = Layout::new::<[u8; 96 << 20]>();

static ALLOCATED: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static RESERVE: [Cell<*mut u8>; 2] = const { [const { Cell::new(null_mut()) }; 2] };
    static IS_CAPPED: Cell<bool> = const { Cell::new(false) };
    /// Set while the caller can cope with a failure.
    static MAY_FAIL: Cell<bool> = const { Cell::new(false) };
    /// A size that the system has granted since the last collection or large allocation.
    static GRANTED: Cell<usize> = const { Cell::new(0) };
    static FAREWELL: Cell<Option<fn()>> = const { Cell::new(None) };
}

/// The global allocator with which a program that runs out of memory gets a NoMemoryError.
pub struct Allocator;

// SAFETY: a block's size says which allocator it came from, and every request is passed on to that one.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size());
        // SAFETY: the caller's contract is the same.
        insist(move || unsafe {
            match layout.size() {
                ..SYSTEM if layout.align() <= WORD => mimalloc::mi_malloc(layout.size()).cast(),
                ..SYSTEM => mimalloc::mi_malloc_aligned(layout.size(), layout.align()).cast(),
                _ => system().alloc(layout),
            }
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size());
        // SAFETY: the caller's contract is the same.
        insist(move || unsafe {
            match layout.size() {
                ..SYSTEM => mimalloc::mi_zalloc_aligned(layout.size(), layout.align()).cast(),
                _ => system().alloc_zeroed(layout),
            }
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract is the same.
        unsafe {
            match layout.size() {
                ..SYSTEM => mimalloc::mi_free(block.cast()),
                _ => System.dealloc(block, layout),
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size.saturating_sub(layout.size()));
        // SAFETY: the caller's contract is the same, and a failed attempt leaves the block as it was.
        unsafe {
            match (layout.size(), size) {
                (..SYSTEM, ..SYSTEM) => insist(move || {
                    mimalloc::mi_realloc_aligned(block.cast(), size, layout.align()).cast()
                }),
                (SYSTEM.., SYSTEM..) => insist(move || system().realloc(block, layout, size)),
                _ => {
                    let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, layout.size().min(size));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}

/// Another thread's update may be lost, which spares each allocation a locked instruction.
#[inline(always)]
fn count(bytes: usize) {
    ALLOCATED.store(allocated_bytes().wrapping_add(bytes), Relaxed);
}

/// About how much has been allocated so far, whether or not it has been freed.
#[inline(always)]
pub(in crate::runtime) fn allocated_bytes() -> usize {
    ALLOCATED.load(Relaxed)
}

#[cold]
fn system() -> System {
    GRANTED.set(0);
    System
}

#[inline(always)]
fn insist(attempt: impl Fn() -> *mut u8) -> *mut u8 {
    let block = attempt();
    if block.is_null() {
        draw_on_reserve(attempt)
    } else {
        block
    }
}

#[cold]
#[inline(never)]
fn draw_on_reserve(attempt: impl Fn() -> *mut u8) -> *mut u8 {
    if MAY_FAIL.get() {
        return null_mut();
    }
    Interrupt::Memory.request();
    while release_piece() {
        let block = attempt();
        if !block.is_null() {
            return block;
        }
    }
    if let Some(farewell) = FAREWELL.take() {
        farewell();
    }
    _ = rustix::io::write(
        rustix::stdio::stderr(),
        b"balas: failed to allocate memory (NoMemoryError)\n",
    );
    // SAFETY: it only ends the process.
    unsafe { libc::_exit(1) }
}

fn release_piece() -> bool {
    let piece = RESERVE.with(|pieces| {
        pieces
            .iter()
            .map(|piece| piece.replace(null_mut()))
            .find(|at| !at.is_null())
    });
    // SAFETY: `replenish` allocated it so.
    piece
        .map(|piece| unsafe { System.dealloc(piece, PIECE) })
        .is_some()
}

/// Takes the reserve if the process's memory is capped, which is when allocations fail. Should even the reserve not
/// be enough one day, `farewell` runs before the process exits. It must not allocate.
pub fn prepare_for_exhaustion(farewell: fn()) {
    FAREWELL.set(Some(farewell));
    IS_CAPPED.set(
        [Resource::As, Resource::Data]
            .into_iter()
            .any(|resource| getrlimit(resource).current.is_some()),
    );
    replenish();
}

/// Takes back the reserve, as far as that leaves the program room.
pub(super) fn replenish() {
    GRANTED.set(0);
    RESERVE.with(|pieces| {
        for piece in pieces {
            if IS_CAPPED.get() && piece.get().is_null() && system_grants(PIECE.size() * 3) {
                // SAFETY: the size is not zero.
                piece.set(unsafe { System.alloc(PIECE) });
            }
        }
    });
}

/// Returns what mimalloc holds free to the system. It would otherwise often take fresh memory before using that.
pub(super) fn give_back_spare() {
    unsafe extern "C" {
        safe fn mi_collect(force: bool);
    }
    mi_collect(true);
}

/// Memory that is reserved and never touched costs nothing.
fn system_grants(bytes: usize) -> bool {
    Layout::array::<u8>(bytes.max(1)).is_ok_and(|layout| {
        // SAFETY: the size is not zero, and the block is freed as it was allocated.
        unsafe {
            let block = std::hint::black_box(System.alloc(layout));
            if !block.is_null() {
                System.dealloc(block, layout);
            }
            !block.is_null()
        }
    })
}

/// Whether `bytes` more can be had. It asks for some extra, so a buffer that grows bit by bit seldom asks again.
pub(in crate::runtime) fn has_room_for(bytes: usize) -> bool {
    if bytes < LARGE || bytes <= GRANTED.get() {
        return true;
    }
    let granted = [bytes.saturating_add(bytes / 8), bytes]
        .into_iter()
        .find(|&size| system_grants(size));
    GRANTED.set(granted.unwrap_or(0));
    granted.is_some()
}

/// Runs code that allocates only through `try_reserve`, which can then fail.
pub fn fallibly<T>(body: impl FnOnce() -> T) -> T {
    let before = MAY_FAIL.replace(true);
    let result = body();
    MAY_FAIL.set(before);
    result
}

/// Makes room for `extra` more items. A buffer that cannot double grows a little, and NoMemoryError is on its way.
#[cold]
pub(in crate::runtime) fn grow_buffer<T>(buffer: &mut Vec<T>, extra: usize) {
    if fallibly(|| buffer.try_reserve(extra)).is_err() {
        Interrupt::Memory.request();
        buffer.reserve_exact(extra + (1 << 16));
    }
}
