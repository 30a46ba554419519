//! The cache with which one mention of an instance variable finds its slot.
#![allow(unsafe_code)]

use std::cell::{Cell, OnceCell};
use std::hint::cold_path;
use std::mem::ManuallyDrop;

use super::Shape;
use crate::runtime::memory::SlotPlan;
use crate::runtime::{NilPlace, Sym, Value, journal};

#[derive(Clone, Copy)]
struct Sighting {
    shape: Shape,
    index: u32,
    /// The shape after a write; for a read, `Shape::NONE` says that the variable is not set.
    after: Shape,
}

/// A method of a base class meets objects of many shapes.
const SHAPES_KEPT: usize = 6;

struct Sightings {
    list: [Cell<Sighting>; SHAPES_KEPT],
    next: Cell<usize>,
}

impl Default for Sightings {
    fn default() -> Self {
        let empty = Sighting {
            shape: Shape::IMPOSSIBLE,
            index: 0,
            after: Shape::NONE,
        };
        Self {
            list: [empty; SHAPES_KEPT].map(Cell::new),
            next: Cell::new(0),
        }
    }
}

/// Remembers where one instance variable is in the last shapes seen. One cache either reads or writes.
pub struct IvarCache {
    first: Cell<SlotPlan>,
    /// Apart, so that the nodes which never need it stay small.
    others: OnceCell<Box<Sightings>>,
    pub name: Sym,
    /// Where the variable is read, which marks the nil of one that is not set.
    place: NilPlace,
}

impl IvarCache {
    pub fn new(name: Sym) -> Self {
        Self::read_at(name, NilPlace::default())
    }

    pub fn read_at(name: Sym, place: NilPlace) -> Self {
        Self {
            first: Cell::new(SlotPlan::NONE),
            others: OnceCell::new(),
            name,
            place,
        }
    }

    /// The variable, without a count.
    ///
    /// # Safety
    /// The result must not be used after the variable has been assigned.
    #[inline(always)]
    pub unsafe fn peek(&self, object: &Value) -> ManuallyDrop<Value> {
        // SAFETY: by the contract above.
        unsafe {
            if let Some(value) = self.peek_if_known(object) {
                return value;
            }
            cold_path();
            self.peek_slowly(object)
        }
    }

    /// `peek`, for an object of the shape that the cache saw last.
    ///
    /// # Safety
    /// As for `peek`.
    #[inline(always)]
    pub unsafe fn peek_if_known(&self, object: &Value) -> Option<ManuallyDrop<Value>> {
        // SAFETY: by the contract above.
        unsafe { self.first.get().peek(object) }
    }

    #[inline(always)]
    pub fn read(&self, object: &Value) -> Value {
        // SAFETY: it is cloned at once.
        Value::clone(&*unsafe { self.peek(object) })
    }

    #[inline(never)]
    unsafe fn peek_slowly(&self, object: &Value) -> ManuallyDrop<Value> {
        let value = match object.shape() {
            Shape::NONE => object.ivar_holder().and_then(|holder| {
                // SAFETY: it is cloned at once.
                match unsafe { self.peek_if_known(holder.value()) } {
                    Some(value) => Some(Value::clone(&value)),
                    None => self.read_plain(holder.value()),
                }
            }),
            _ => self.read_plain(object),
        };
        let value = value.unwrap_or_else(|| self.place.unset_in(object));
        // SAFETY: the object keeps the value alive.
        unsafe { value.uncounted() }
    }

    #[inline(always)]
    fn read_plain(&self, object: &Value) -> Option<Value> {
        let shape = object.shape();
        if shape == Shape::UNSHARED {
            return object.ivar(self.name);
        }
        let seen = self
            .sighting(shape)
            .unwrap_or_else(|| self.learn_read(shape));
        // SAFETY: an object of this shape is a plain one that has the slot.
        (seen.after != Shape::NONE).then(|| unsafe {
            self.first.set(SlotPlan::existing(shape, seen.index));
            (*object.slot(seen.index as usize)).clone()
        })
    }

    #[cold]
    #[inline(never)]
    fn learn_read(&self, shape: Shape) -> Sighting {
        let index = shape.index_of(self.name).map(|index| index as u32);
        let seen = Sighting {
            shape,
            index: index.unwrap_or(0),
            after: index.map_or(Shape::NONE, |_| shape),
        };
        // SAFETY: the shape has the slot.
        self.remember(
            seen,
            index.map(|index| unsafe { SlotPlan::existing(shape, index) }),
        );
        seen
    }

    /// Gives the value back if the object is frozen.
    #[inline(always)]
    pub fn write(&self, object: &Value, value: Value) -> Result<(), Value> {
        match self.first.get().store(object, value) {
            Ok(()) => Ok(()),
            Err(value) => {
                cold_path();
                self.write_slowly(object, value)
            }
        }
    }

    /// `write`, while the journal is on.
    #[inline(always)]
    pub fn write_logging(&self, object: &Value, value: Value) -> Result<(), Value> {
        let plan = self.first.get();
        match plan.exchange(object, value) {
            Ok(old) => {
                let old = if plan.adds() { Value::UNDEFINED } else { old };
                journal::note_ivar(object, self.name, old);
                Ok(())
            }
            Err(value) => {
                object.will_assign(self.name);
                self.write_slowly(object, value)
            }
        }
    }

    #[inline(never)]
    fn write_slowly(&self, object: &Value, value: Value) -> Result<(), Value> {
        if object.is_frozen() {
            return Err(value);
        }
        let holder = object.ivar_holder();
        let plain = holder.as_ref();
        let shape = plain.map_or(Shape::NONE, |plain| plain.value().shape());
        let value = match plain.filter(|plain| !plain.value().same(object)) {
            Some(holder) => match self.first.get().store(holder.value(), value) {
                Ok(()) => return Ok(()),
                Err(value) => value,
            },
            None => value,
        };
        if let (Some(seen), Some(plain)) = (self.sighting(shape), plain) {
            if !plain.has_inline_room(seen.index as usize) && plain.value().same(object) {
                object.class().expect_ivars(seen.index as usize + 1);
            }
            plain.store(seen.index as usize, value);
            plain.set_shape(seen.after);
            // SAFETY: the write has shown that the shape after has the slot.
            let plan = unsafe { SlotPlan::like(plain, shape, seen.index) };
            self.first.set(plan.unwrap_or(self.first.get()));
            return Ok(());
        }
        let index = object.set_ivar(self.name, value) as u32;
        if let Some(plain) = plain
            && let after = plain.value().shape()
            && after != Shape::UNSHARED
        {
            // SAFETY: as above.
            let plan = unsafe { SlotPlan::like(plain, shape, index) };
            self.remember(
                Sighting {
                    shape,
                    index,
                    after,
                },
                plan,
            );
        }
        Ok(())
    }

    #[inline(always)]
    fn sighting(&self, shape: Shape) -> Option<Sighting> {
        let mut list = self.others.get()?.list.iter().map(Cell::get);
        list.find(|seen| seen.shape == shape)
    }

    /// The first shape that a plan can serve takes no further room.
    fn remember(&self, seen: Sighting, plan: Option<SlotPlan>) {
        let before = plan.map(|plan| self.first.replace(plan));
        if before.is_none_or(SlotPlan::is_in_use) {
            let others = self.others.get_or_init(Box::default);
            others.list[others.next.replace((others.next.get() + 1) % SHAPES_KEPT)].set(seen);
        }
    }
}
