//! Plain objects: a row of instance variables, whose names the object's shape knows.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::heap::{Flag, Header, Kind, SHAPE_SHIFT, SIZE_SHIFT};
use super::{Native, Obj, Trace, Tracer, Value, allocator};
use crate::runtime::{Class, Shape};

pub type Object = Obj<Slots>;

/// Points at the space that follows it in the cell or, once that is outgrown, at a boxed slice.
/// The first word of the outgrown space then holds the slice's length. Unused slots hold nil.
pub struct Slots(Cell<*mut Value>);

impl Native for Slots {
    const NAME: &'static str = "Object";
    const KIND: Kind = Kind::Object;

    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: all slots are initialised.
        unsafe { &*self.all() }.trace(tracer);
    }
}

impl Slots {
    #[inline(always)]
    fn inline_start(&self) -> *mut Value {
        std::ptr::from_ref(self).wrapping_add(1) as *mut Value
    }

    #[inline(always)]
    fn inline_capacity(&self) -> usize {
        // SAFETY: `Slots` exist only as the payload of a cell.
        let header = unsafe { &*std::ptr::from_ref(self).cast::<Header>().sub(1) };
        (allocator::size_of_class(header.size_class()) - size_of::<Header>() - size_of::<Self>())
            / 8
    }

    #[inline(always)]
    fn is_inline(&self) -> bool {
        self.0.get() == self.inline_start()
    }

    #[inline(always)]
    fn all(&self) -> *mut [Value] {
        // SAFETY: outgrown inline space holds the length.
        let length = if self.is_inline() {
            self.inline_capacity()
        } else {
            unsafe { *self.inline_start().cast() }
        };
        std::ptr::slice_from_raw_parts_mut(self.0.get(), length)
    }

    #[cold]
    fn make_room_for(&self, index: usize) {
        let old = self.all();
        if index < old.len() {
            return;
        }
        let mut grown = Vec::with_capacity((index + 1).next_power_of_two().max(4));
        // SAFETY: the values move to the new slice, and the old one is freed or reused without dropping them.
        unsafe {
            grown.extend((*old).iter().map(|value| std::ptr::read(value)));
            grown.resize_with(grown.capacity(), Value::default);
            if !self.is_inline() {
                drop(Box::from_raw(old as *mut [ManuallyDrop<Value>]));
            }
            self.inline_start().cast::<usize>().write(grown.len());
        }
        self.0.set(Box::into_raw(grown.into_boxed_slice()).cast());
    }
}

impl Drop for Slots {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the slots are initialised and owned, and outside the cell they are a box.
        unsafe {
            if self.is_inline() {
                self.all().drop_in_place()
            } else {
                drop(Box::from_raw(self.all()))
            }
        }
    }
}

impl Object {
    /// An instance of `class` with no instance variables.
    #[inline]
    pub fn new(class: &Class) -> Self {
        Self::blank(Some(class.clone()), class.expected_ivars())
    }

    #[inline(always)]
    pub(in crate::runtime) fn blank(class: Option<Class>, room: usize) -> Self {
        let object = Self::with_room(class, room, |start, capacity| {
            for index in 0..capacity {
                // SAFETY: the cell has this much room. Volatile keeps so short a loop from being vectorised.
                unsafe { start.add(index).write_volatile(Value::NIL) }
            }
            Slots(Cell::new(start))
        });
        object.set_shape(Shape::EMPTY);
        object
    }

    #[inline(always)]
    pub(in crate::runtime) fn set_shape(&self, shape: Shape) {
        let bits = &self.header().bits;
        bits.set(bits.get() & ((1 << SHAPE_SHIFT) - 1) | shape.id() << SHAPE_SHIFT);
    }

    #[inline(always)]
    pub(in crate::runtime) fn has_inline_room(&self, index: usize) -> bool {
        index < self.inline_capacity()
    }

    /// Stores into a slot that the object's shape, or the shape that it is about to take, has.
    #[inline(always)]
    pub(in crate::runtime) fn store(&self, index: usize, value: Value) {
        if !self.has_inline_room(index) {
            self.make_room_for(index);
        }
        // SAFETY: there is room, and no reference to a slot is ever handed out.
        drop(unsafe { self.0.get().add(index).replace(value) });
    }

    pub(in crate::runtime) fn load(&self, index: usize) -> Value {
        // SAFETY: all slots are initialised.
        unsafe { &*self.all() }
            .get(index)
            .cloned()
            .unwrap_or_default()
    }
}

impl Value {
    /// The shape of a plain object; `Shape::NONE` for any other value.
    #[inline(always)]
    pub fn shape(&self) -> Shape {
        self.header().map_or(Shape::NONE, |header| {
            Shape::from_id(header.bits.get() >> SHAPE_SHIFT)
        })
    }

    /// # Safety
    /// This must be a plain object whose shape has a slot at `index`, and the pointer is good only until it changes.
    #[inline(always)]
    pub unsafe fn slot(&self, index: usize) -> *mut Value {
        // SAFETY: by the contract above.
        unsafe {
            (*super::heap::payload::<Slots>(self.word() as *const Header))
                .0
                .get()
                .add(index)
        }
    }
}

/// How to reach one slot of the plain objects whose headers show certain bits.
#[derive(Clone, Copy)]
pub(in crate::runtime) struct SlotPlan {
    /// The bits that a write tests, and what they must be. A read tests only the shape.
    mask: u32,
    expected: u32,
    /// What a write adds to the bits, which gives the object its next shape.
    change: u32,
    index: u32,
}

impl SlotPlan {
    const SHAPE: u32 = u32::MAX << SHAPE_SHIFT;
    /// Serves no object.
    pub const NONE: Self = Self {
        mask: Self::SHAPE,
        expected: Shape::IMPOSSIBLE.id() << SHAPE_SHIFT,
        change: 0,
        index: 0,
    };

    /// # Safety
    /// The shape must have the slot.
    pub unsafe fn existing(shape: Shape, index: u32) -> Self {
        Self {
            mask: Self::SHAPE | Flag::Frozen as u32,
            expected: shape.id() << SHAPE_SHIFT,
            change: 0,
            index,
        }
    }

    /// Repeats the write that has just taken `object` from the shape `before` to the one that it has. A write that
    /// adds a variable is repeated only where there is surely room: in cells of the same size.
    ///
    /// # Safety
    /// The object's shape must have the slot, and the plan must not be used for reading.
    pub unsafe fn like(object: &Object, before: Shape, index: u32) -> Option<Self> {
        // SAFETY: with the changes below, a write finds the slot.
        let (plan, after) = (
            unsafe { Self::existing(before, index) },
            object.value().shape(),
        );
        if after == before {
            return Some(plan);
        }
        object.has_inline_room(index as usize).then(|| Self {
            mask: plan.mask | 0xf << SIZE_SHIFT,
            expected: plan.expected | (object.header().size_class() as u32) << SIZE_SHIFT,
            change: (after.id() << SHAPE_SHIFT).wrapping_sub(plan.expected),
            index,
        })
    }

    pub fn is_in_use(self) -> bool {
        self.expected != Self::NONE.expected
    }

    /// The slot's value, without a count.
    ///
    /// # Safety
    /// The result must not be used after the slot has been assigned.
    #[inline(always)]
    pub unsafe fn peek(self, object: &Value) -> Option<ManuallyDrop<Value>> {
        let bits = object.header()?.bits.get();
        // SAFETY: an object of this shape is a plain one that has the slot.
        (bits & Self::SHAPE == self.expected)
            .then(|| unsafe { (*object.slot(self.index as usize)).uncounted() })
    }

    /// Gives the value back if the object is frozen, or not one that the plan serves.
    #[inline(always)]
    pub fn store(self, object: &Value, value: Value) -> Result<(), Value> {
        self.exchange(object, value).map(drop)
    }

    /// Whether a write adds the variable.
    #[inline(always)]
    pub fn adds(self) -> bool {
        self.change != 0
    }

    /// `store`, which gives what the slot held.
    #[inline(always)]
    pub fn exchange(self, object: &Value, value: Value) -> Result<Value, Value> {
        let serves = |header: &&Header| header.bits.get() & self.mask == self.expected;
        let Some(header) = object.header().filter(serves) else {
            return Err(value);
        };
        header.bits.set(header.bits.get().wrapping_add(self.change));
        // SAFETY: an object with these bits is a plain one that has room for the slot.
        Ok(unsafe { object.slot(self.index as usize).replace(value) })
    }
}
