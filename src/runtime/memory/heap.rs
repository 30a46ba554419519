//! What every heap cell starts with, and how a cell of each kind is traced and destroyed.

use std::any::TypeId;
use std::cell::{Cell, RefCell, UnsafeCell};

use super::{ArrayData, Native, Slots, Static, Tracer, allocator};
use crate::runtime::classes::forget_attachments;
use crate::runtime::{
    BigData, BoxedFloat, Class, ClassData, EnvData, HashData, MethodData, MortalSymbol, ProcData,
    RangeData, StrData,
};

/// The payloads that the interpreter tests for often. All others are `Other` and carry a vtable.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    Free,
    Object,
    Array,
    Str,
    Hash,
    Float,
    BigInteger,
    Range,
    Class,
    Proc,
    Env,
    Method,
    Symbol,
    Other,
}

#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Flag {
    Frozen = 1 << 4,
    /// The object has an entry in the table of attachments.
    Attached = 1 << 5,
    /// It has lived through a collection.
    Old = 1 << 6,
    /// The collection that is under way is judging it.
    Candidate = 1 << 7,
    /// A String that will be frozen in a later Ruby: see `data/chilled.rs`.
    Chilled = 1 << 8,
}

const KIND_MASK: u32 = 0xf;
pub(super) const SIZE_SHIFT: u32 = 9;
pub(super) const SHAPE_SHIFT: u32 = 13;

#[repr(C)]
pub(super) struct Header {
    pub count: Cell<u32>,
    /// From the low end: the kind (4 bits), flags (5), size class (4) and shape (19).
    pub bits: Cell<u32>,
    /// `None` for the interpreter's own objects, which Ruby code never holds.
    class: UnsafeCell<Option<Class>>,
}

pub(super) struct Vtable {
    pub type_id: TypeId,
    pub trace: unsafe fn(*mut Header, &mut Tracer),
    pub destroy: unsafe fn(*mut Header),
}

impl Header {
    #[inline(always)]
    pub fn new(kind: Kind, size_class: usize, class: Option<Class>) -> Self {
        let bits = kind as u32 | (size_class as u32) << SIZE_SHIFT;
        Self {
            count: Cell::new(1),
            bits: Cell::new(bits),
            class: UnsafeCell::new(class),
        }
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        // SAFETY: the low bits are only ever written from a `Kind`.
        unsafe { std::mem::transmute((self.bits.get() & KIND_MASK) as u8) }
    }

    #[inline(always)]
    pub fn size_class(&self) -> usize {
        (self.bits.get() >> SIZE_SHIFT & 0xf) as usize
    }

    #[inline(always)]
    pub fn has(&self, flag: Flag) -> bool {
        self.bits.get() & flag as u32 != 0
    }

    #[inline(always)]
    pub fn set(&self, flag: Flag, on: bool) {
        let others = self.bits.get() & !(flag as u32);
        self.bits
            .set(if on { others | flag as u32 } else { others });
    }

    /// # Safety
    /// The reference must be given up before `set_class` is called.
    #[inline(always)]
    pub unsafe fn class(&self) -> Option<&Class> {
        // SAFETY: by the contract above.
        unsafe { (*self.class.get()).as_ref() }
    }

    pub fn set_class(&self, class: Class) {
        // SAFETY: no reference from `class` is live, by its contract.
        drop(unsafe { self.class.get().replace(Some(class)) });
    }
}

/// Where the payload of a cell holding a `T` starts.
#[inline(always)]
pub(super) const fn payload_offset<T: Native>() -> usize {
    size_of::<Header>()
        + if matches!(T::KIND, Kind::Other) {
            size_of::<&Vtable>()
        } else {
            0
        }
}

#[inline(always)]
pub(super) unsafe fn payload<T: Native>(cell: *const Header) -> *mut T {
    // SAFETY: the caller knows that the cell holds a `T`.
    unsafe { cell.byte_add(payload_offset::<T>()) as *mut T }
}

#[inline(always)]
pub(super) unsafe fn vtable(cell: *const Header) -> &'static Vtable {
    // SAFETY: the caller knows that the kind is `Other`, where the vtable follows the header.
    unsafe { *(cell.add(1) as *const &'static Vtable) }
}

pub(super) unsafe fn trace_as<T: Native>(cell: *mut Header, tracer: &mut Tracer) {
    // SAFETY: the caller knows that the cell holds a `T`.
    unsafe { (*payload::<T>(cell)).trace(tracer) }
}

#[inline]
pub(super) unsafe fn destroy_as<T: Native>(cell: *mut Header) {
    // SAFETY: the caller knows that the cell holds a `T` that is no longer used.
    unsafe { payload::<T>(cell).drop_in_place() }
}

/// Calls `$function::<T>` for the payload type of a cell, or its vtable's `$entry`.
macro_rules! by_kind {
    ($cell:ident, $function:ident, $entry:ident $(, $argument:ident)?) => {
        match (*$cell).kind() {
            Kind::Object => $function::<Slots>($cell $(, $argument)?),
            Kind::Array => $function::<ArrayData>($cell $(, $argument)?),
            Kind::Str => $function::<StrData>($cell $(, $argument)?),
            Kind::Hash => $function::<HashData>($cell $(, $argument)?),
            Kind::Float => $function::<BoxedFloat>($cell $(, $argument)?),
            Kind::BigInteger => $function::<BigData>($cell $(, $argument)?),
            Kind::Range => $function::<RangeData>($cell $(, $argument)?),
            Kind::Class => $function::<ClassData>($cell $(, $argument)?),
            Kind::Proc => $function::<ProcData>($cell $(, $argument)?),
            Kind::Env => $function::<EnvData>($cell $(, $argument)?),
            Kind::Method => $function::<MethodData>($cell $(, $argument)?),
            Kind::Symbol => $function::<MortalSymbol>($cell $(, $argument)?),
            Kind::Other => (vtable($cell).$entry)($cell $(, $argument)?),
            Kind::Free => {}
        }
    };
}

/// Shows the tracer every count that a live cell holds.
#[inline]
pub(super) unsafe fn trace(cell: *mut Header, tracer: &mut Tracer) {
    // SAFETY: the cell is live and its kind names its payload.
    unsafe {
        if let Some(class) = (*cell).class() {
            tracer.visit(class.value());
        }
        if (*cell).has(Flag::Attached) {
            crate::runtime::classes::trace_attachments(cell as u64, tracer);
        }
        by_kind!(cell, trace_as, trace, tracer);
    }
}

/// Drops all that a cell holds, leaving the cell itself to be freed.
#[inline(always)]
pub(super) unsafe fn destroy(cell: *mut Header) {
    // SAFETY: nothing uses the cell again, and its kind names its payload.
    unsafe {
        if (*cell).has(Flag::Attached) {
            forget_attachments(cell as u64);
        }
        by_kind!(cell, destroy_as, destroy);
        (*cell).class.get().drop_in_place();
    }
}

/// Past this depth of cells freeing cells, the rest wait in a list, so a long chain cannot overflow the stack.
const MAX_RELEASE_DEPTH: u32 = 48;
static RELEASE_DEPTH: Static<Cell<u32>> = Static::new(Cell::new(0));
static ANY_DEFERRED: Static<Cell<bool>> = Static::new(Cell::new(false));
static DEFERRED: Static<RefCell<Vec<*mut Header>>> = Static::new(RefCell::new(Vec::new()));

/// Frees a cell whose count has reached zero. It is `extern "C"` so that dropping a value cannot unwind.
#[inline(never)]
pub(super) unsafe extern "C" fn release(cell: *mut Header) {
    let depth = RELEASE_DEPTH.get();
    if depth >= MAX_RELEASE_DEPTH {
        return defer(cell);
    }
    RELEASE_DEPTH.set(depth + 1);
    // SAFETY: nothing refers to the cell.
    unsafe {
        destroy(cell);
        allocator::free(cell);
    }
    if depth == 0 && ANY_DEFERRED.get() {
        release_deferred();
    }
    RELEASE_DEPTH.set(depth);
}

#[cold]
fn defer(cell: *mut Header) {
    ANY_DEFERRED.set(true);
    DEFERRED.borrow_mut().push(cell);
}

#[cold]
fn release_deferred() {
    while let Some(cell) = { DEFERRED.borrow_mut().pop() } {
        // SAFETY: the cell's count reached zero before it was deferred.
        unsafe { release(cell) }
    }
    ANY_DEFERRED.set(false);
}
