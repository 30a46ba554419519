//! Typed handles on heap objects.

use std::any::TypeId;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;

use super::heap::{self, Flag, Header, Kind, Vtable};
use super::{Tracer, Value, allocator};
use crate::runtime::Class;

/// A Rust type that lives in the Ruby heap, behind an `Obj`. It takes at most 232 bytes: box what is larger.
pub trait Native: Sized + 'static {
    /// What a TypeError calls the type.
    const NAME: &'static str;
    /// Only the runtime's own types set this.
    const KIND: Kind = Kind::Other;

    /// Shows the collector the values that this owns, so that cycles through it can be freed.
    fn trace(&self, _tracer: &mut Tracer) {}
}

/// A counted reference to a heap object that holds a `T`.
#[repr(transparent)]
pub struct Obj<T: Native>(Value, PhantomData<T>);

impl<T: Native> Obj<T> {
    const VTABLE: &'static Vtable = &Vtable {
        type_id: TypeId::of::<T>(),
        trace: heap::trace_as::<T>,
        destroy: heap::destroy_as::<T>,
    };

    /// A Ruby object of the given class.
    #[inline]
    pub fn wrap(class: &Class, content: T) -> Self {
        Self::with_room(Some(class.clone()), 0, |_, _| content)
    }

    /// An object of the interpreter's own. It has no class, so Ruby code must never be handed it.
    #[inline]
    pub fn internal(content: T) -> Self {
        Self::with_room(None, 0, |_, _| content)
    }

    /// How many values can follow the payload in the largest cell.
    pub(in crate::runtime) const MAX_ROOM: usize =
        (allocator::MAX_CELL - heap::payload_offset::<T>() - size_of::<T>()) / size_of::<Value>();

    /// An object followed in its cell by space for at least `room` values (at most `MAX_ROOM`).
    /// `build` learns where that space is and how many fit.
    #[inline(always)]
    pub(in crate::runtime) fn with_room(
        class: Option<Class>,
        room: usize,
        build: impl FnOnce(*mut Value, usize) -> T,
    ) -> Self {
        const { assert!(align_of::<T>() <= 8) };
        let fixed = heap::payload_offset::<T>() + size_of::<T>();
        let size_class =
            allocator::size_class_for(fixed + room.min(Self::MAX_ROOM) * size_of::<Value>());
        let cell = allocator::allocate(size_class);
        let room = (allocator::size_of_class(size_class) - fixed) / size_of::<Value>();
        // SAFETY: the cell is fresh and large enough for all that is written.
        unsafe {
            heap::payload::<T>(cell).write(build(cell.byte_add(fixed).cast(), room));
            cell.write(Header::new(T::KIND, size_class, class));
            if T::KIND == Kind::Other {
                cell.add(1).cast::<&Vtable>().write(Self::VTABLE);
            }
            Self(Value::from_cell(cell), PhantomData)
        }
    }

    #[inline(always)]
    pub(super) fn from_value(value: &Value) -> Option<&Self> {
        let header = value.header().filter(|header| header.kind() == T::KIND)?;
        // SAFETY: the kind, and for `Other` the type's id, say that the cell holds a `T`.
        unsafe {
            (T::KIND != Kind::Other || heap::vtable(header).type_id == TypeId::of::<T>())
                .then(|| &*std::ptr::from_ref(value).cast::<Self>())
        }
    }

    /// The object that holds `content`.
    ///
    /// # Safety
    /// `content` must be the payload of a live cell.
    #[inline(always)]
    pub(in crate::runtime) unsafe fn containing(content: *const T) -> Self {
        // SAFETY: by the contract above.
        Self::clone(&ManuallyDrop::new(unsafe { Self::taking_over(content) }))
    }

    /// `containing`, with a count that the caller gives up.
    ///
    /// # Safety
    /// `content` must be the payload of a cell on which the caller holds a count.
    #[inline(always)]
    pub(in crate::runtime) unsafe fn taking_over(content: *const T) -> Self {
        // SAFETY: by the contract above.
        Self(
            ManuallyDrop::into_inner(unsafe { Self::uncounted_around(content) }),
            PhantomData,
        )
    }

    /// `containing`, without taking a count.
    ///
    /// # Safety
    /// `content` must be the payload of a cell that stays alive while the result is used.
    #[inline(always)]
    pub(in crate::runtime) unsafe fn uncounted_around(content: *const T) -> ManuallyDrop<Value> {
        // SAFETY: the header stands at a fixed distance before the payload.
        ManuallyDrop::new(unsafe {
            Value::from_cell(content.byte_sub(heap::payload_offset::<T>()).cast())
        })
    }

    #[inline(always)]
    pub(super) fn header(&self) -> &Header {
        // SAFETY: a handle always points to a cell.
        unsafe { self.0.header().unwrap_unchecked() }
    }

    /// `None` for an internal object.
    pub(in crate::runtime) fn class_if_any(&self) -> Option<Class> {
        // SAFETY: the reference is given up at once.
        unsafe { self.header().class() }.cloned()
    }

    #[inline(always)]
    pub fn value(&self) -> &Value {
        &self.0
    }

    #[inline(always)]
    pub fn to_value(&self) -> Value {
        self.clone().into()
    }

    /// Whether both are the one object.
    #[inline(always)]
    pub fn same(&self, other: &Self) -> bool {
        self.0.word() == other.0.word()
    }

    #[inline(always)]
    pub fn is_frozen(&self) -> bool {
        self.header().has(Flag::Frozen)
    }

    /// The same object, frozen.
    #[inline]
    pub fn frozen(self) -> Self {
        self.header().set(Flag::Frozen, true);
        self
    }
}

impl<T: Native> Clone for Obj<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        let count = &self.header().count;
        count.set(count.get().wrapping_add(1));
        // SAFETY: the count just taken is the copy's.
        Self(
            ManuallyDrop::into_inner(unsafe { self.0.uncounted() }),
            PhantomData,
        )
    }
}

impl<T: Native> Deref for Obj<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the handle keeps alive a cell that holds a `T`.
        unsafe { &*heap::payload::<T>(self.0.word() as *const Header) }
    }
}

impl<T: Native> From<Obj<T>> for Value {
    #[inline(always)]
    fn from(object: Obj<T>) -> Self {
        object.0
    }
}

impl<T: Native> AsRef<Value> for Obj<T> {
    #[inline(always)]
    fn as_ref(&self) -> &Value {
        &self.0
    }
}

impl AsRef<Value> for Value {
    #[inline(always)]
    fn as_ref(&self) -> &Value {
        self
    }
}
