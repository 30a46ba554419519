//! The storage of an Array. Short ones live in their cell, both ends grow and shrink in constant time,
//! and a long copy or slice shares its elements until one side changes.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ops::Range;
use std::ptr;

use super::exhaustion::{LARGE, grow_buffer};
use super::{Kind, Native, Obj, Trace, Tracer, Value, note_growth};
use crate::runtime::{Class, Core, Interrupt, Vm, journal};

pub type Array = Obj<ArrayData>;

pub struct ArrayData {
    /// The first element.
    start: Cell<*mut Value>,
    length: Cell<u32>,
    /// Room from `start` on.
    capacity: Cell<u32>,
    /// Unused room before `start`.
    slack: Cell<u32>,
    storage: Cell<Storage>,
    /// How much of this buffer `part` has copied, where `WHOLE` stands for its length.
    copied: Cell<u16>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Storage {
    /// In the space that follows in the cell.
    Inline,
    /// In a `Vec`'s buffer.
    Buffer,
    /// In a hidden array that never changes, which the first word of the inline space holds.
    /// The capacity and the slack are zero, so whatever asks for room gets a copy.
    Shared,
}

impl Native for ArrayData {
    const NAME: &'static str = "Array";
    const KIND: Kind = Kind::Array;

    fn trace(&self, tracer: &mut Tracer) {
        match self.owner() {
            Some(owner) => owner.trace(tracer),
            // SAFETY: nothing changes the array during a collection.
            None => unsafe { self.elements() }.trace(tracer),
        }
    }
}

impl Drop for ArrayData {
    #[inline]
    fn drop(&mut self) {
        if self.storage.get() != Storage::Shared {
            // SAFETY: the elements are owned and never used again.
            unsafe { Value::each_counted(self.elements(), |value| drop(ptr::read(value))) };
        }
        self.free_buffer();
    }
}

/// Below this length, copying is cheaper than sharing.
const WORTH_SHARING: usize = 64;

const WHOLE: usize = 1 << 14;

/// Arrays up to this long are made inside their cell.
const MAX_INLINE: usize = 11;

impl Array {
    /// No array grows past this. Whatever can multiply a size checks it first, with `Vm::check_array_size`.
    pub const MAX_LENGTH: usize = 1 << 30;

    pub fn new() -> Self {
        Self::with_capacity(3)
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Self {
        Self::of_class(Core::Array.get(), capacity)
    }

    /// An empty instance of Array or of a subclass.
    #[inline]
    pub fn of_class(class: &Class, capacity: usize) -> Self {
        let room = if capacity <= MAX_INLINE {
            capacity.max(1)
        } else {
            1
        };
        let array = Self::with_room(Some(class.clone()), room, |start, room| ArrayData {
            start: Cell::new(start),
            length: Cell::new(0),
            capacity: Cell::new(room as u32),
            slack: Cell::new(0),
            storage: Cell::new(Storage::Inline),
            copied: Cell::new(0),
        });
        if capacity > MAX_INLINE {
            array.relocate(0, capacity);
        }
        array
    }

    #[inline]
    pub fn from_slice(values: &[Value]) -> Self {
        let array = Self::with_capacity(values.len());
        array.append_clones(values);
        array
    }

    pub fn joined(first: &[Value], second: &[Value]) -> Self {
        let array = Self::with_capacity(first.len() + second.len());
        array.append_clones(first);
        array.append_clones(second);
        array
    }

    #[inline]
    pub fn pair(first: impl Into<Value>, second: impl Into<Value>) -> Self {
        let array = Self::with_capacity(2);
        array.append(first.into());
        array.append(second.into());
        array
    }

    /// A plain Array of a range of the elements, which must lie within them.
    pub fn part(&self, vm: &Vm, range: Range<usize>) -> Self {
        let items = &self.items(vm)[range];
        if items.len() < WORTH_SHARING {
            return Self::from_slice(items);
        }
        // A small part would keep a large array alive, and make its next change a copy. That pays only once the
        // copies have come to twice its size.
        if items.len() * 2 < self.len() && usize::from(self.copied.get()) < WHOLE * 2 {
            let share = items.len() as u64 * WHOLE as u64 / self.len() as u64;
            self.copied.update(|copied| copied + share as u16);
            return Self::from_slice(items);
        }
        let part = Self::with_capacity(0);
        part.share(self.lend(), items);
        part
    }

    /// Swaps all the elements for those of another array.
    pub fn replace_with(&self, vm: &mut Vm, other: &Self) {
        if self.same(other) {
            return;
        }
        self.truncate(vm, 0);
        if other.len() < WORTH_SHARING {
            self.concat(vm, other)
        } else {
            self.will_replace(vm, 0..0);
            self.share(other.lend(), other.items(vm))
        }
    }

    /// The hidden owner of the elements of a long array, made if need be. They do not move.
    fn lend(&self) -> Self {
        if let Some(owner) = self.owner() {
            return owner.clone();
        }
        debug_assert!(self.storage.get() == Storage::Buffer);
        let owner = Self::with_room(None, 1, |_, _| ArrayData {
            start: self.start.clone(),
            length: self.length.clone(),
            capacity: self.capacity.clone(),
            slack: self.slack.clone(),
            storage: Cell::new(self.storage.replace(Storage::Inline)),
            copied: Cell::new(0),
        });
        // SAFETY: the owner now keeps the elements alive, and never changes.
        self.share(owner.clone(), unsafe { owner.elements() });
        owner
    }

    /// Each element in turn, seeing changes made meanwhile, as `each` does.
    pub fn iter(&self) -> impl Iterator<Item = Value> + '_ {
        (0..).map_while(|index| self.get(index))
    }
}

impl Default for Array {
    fn default() -> Self {
        Self::new()
    }
}

impl From<Vec<Value>> for Array {
    fn from(values: Vec<Value>) -> Self {
        if values.len() <= MAX_INLINE {
            return values.into_iter().collect();
        }
        let array = Self::with_capacity(0);
        array.adopt(values);
        array
    }
}

impl<T: Into<Value>> FromIterator<T> for Array {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let values = values.into_iter();
        let array = Self::with_capacity(values.size_hint().0.min(Self::MAX_LENGTH));
        values.for_each(|value| array.append(value.into()));
        array
    }
}

/// Changes take `&mut Vm` so that no slice from `items` can be live. None of them checks for frozenness.
/// All but `push` and `store` tell the journal.
impl ArrayData {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length.get() as usize
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn items<'a>(&'a self, _vm: &'a Vm) -> &'a [Value] {
        // SAFETY: every change takes the `Vm` exclusively.
        unsafe { self.elements() }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Value> {
        // SAFETY: the slice is given up at once.
        unsafe { self.elements() }.get(index).cloned()
    }

    /// `array[index]`: a negative index counts from the end, and nil stands for nothing.
    #[inline(always)]
    pub fn at(&self, index: i64) -> Value {
        let index = if index < 0 {
            index + self.len() as i64
        } else {
            index
        };
        self.get(index as usize).unwrap_or_default()
    }

    /// Whether both hold the very same words, which is quicker to see than that their elements are equal.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        // SAFETY: a value is one word, and the slices are given up at once.
        let [own, others] = [self, other].map(|array| unsafe {
            std::slice::from_raw_parts(array.start.get().cast::<u64>(), array.len())
        });
        ptr::eq(own, others) || own == others
    }

    pub fn to_vec(&self) -> Vec<Value> {
        // SAFETY: the slice is given up at once.
        unsafe { self.elements() }.to_vec()
    }

    /// Stores at `index`, padding with nil if that is past the end.
    #[inline(always)]
    pub fn set(&self, vm: &mut Vm, index: usize, value: Value) {
        if index >= self.len() {
            self.resize(vm, index + 1, &Value::NIL);
        }
        if journal::logs_changes() {
            self.log_element(vm, index);
        }
        self.store(vm, index, value);
    }

    /// Stores at an `index` that is within the elements.
    #[inline(always)]
    pub fn store(&self, _vm: &mut Vm, index: usize, value: Value) {
        assert!(index < self.len());
        if self.storage.get() == Storage::Shared {
            std::hint::cold_path();
            self.reserve(0);
        }
        // SAFETY: the index is within the elements.
        drop(unsafe { self.start.get().add(index).replace(value) });
    }

    /// For an Array that is being built. One that a program holds needs `will_grow` first.
    #[inline(always)]
    pub fn push(&self, _vm: &mut Vm, value: impl Into<Value>) {
        self.append(value.into());
    }

    #[inline(always)]
    pub fn will_grow(&self, vm: &Vm) {
        self.will_replace(vm, self.len()..self.len());
    }

    pub fn extend(&self, vm: &mut Vm, values: &[Value]) {
        self.will_grow(vm);
        self.append_clones(values);
    }

    /// Appends the elements of `other`, which may be this array.
    pub fn concat(&self, vm: &mut Vm, other: &Self) {
        self.will_grow(vm);
        self.reserve(other.len());
        // SAFETY: with room reserved, appending moves nothing.
        self.append_clones(unsafe { other.elements() });
    }

    #[inline]
    pub fn pop(&self, vm: &mut Vm) -> Option<Value> {
        self.will_replace(vm, self.len().checked_sub(1)?..self.len());
        self.length.set(self.length.get() - 1);
        // SAFETY: the element has just left the array.
        Some(unsafe { self.take(self.start.get().add(self.len())) })
    }

    pub fn shift(&self, vm: &mut Vm) -> Option<Value> {
        if self.is_empty() {
            return None;
        }
        self.will_replace(vm, 0..1);
        self.length.set(self.length.get() - 1);
        if self.storage.get() != Storage::Shared {
            self.capacity.set(self.capacity.get() - 1);
            self.slack.set(self.slack.get() + 1);
        }
        // SAFETY: the first element leaves the array.
        Some(unsafe { self.take(self.start.replace(self.start.get().add(1))) })
    }

    pub fn unshift(&self, vm: &mut Vm, value: Value) {
        self.will_replace(vm, 0..0);
        if self.slack.get() == 0 {
            self.relocate(self.len() / 2 + 2, self.len() + self.len() / 4);
        }
        self.length.set(self.length.get() + 1);
        self.capacity.set(self.capacity.get() + 1);
        self.slack.set(self.slack.get() - 1);
        // SAFETY: there was unused room before the first element.
        unsafe {
            self.start.set(self.start.get().sub(1));
            self.start.get().write(value);
        }
    }

    /// Replaces a range, clipped to the elements, with `values`.
    pub fn splice(&self, vm: &mut Vm, range: Range<usize>, values: &[Value]) {
        let end = range.end.min(self.len());
        let from = range.start.min(end);
        if from < end || !values.is_empty() {
            self.will_replace(vm, from..end);
        }
        self.reserve(values.len().saturating_sub(end - from));
        let start = self.start.get();
        // SAFETY: the range is within the elements and there is room for the result. Dropping a value
        // runs no Ruby code, so nothing sees the gap.
        unsafe {
            ptr::slice_from_raw_parts_mut(start.add(from), end - from).drop_in_place();
            ptr::copy(
                start.add(end),
                start.add(from + values.len()),
                self.len() - end,
            );
            for (offset, value) in values.iter().enumerate() {
                start.add(from + offset).write(value.clone());
            }
        }
        self.length
            .set((self.len() - (end - from) + values.len()) as u32);
    }

    pub fn truncate(&self, vm: &mut Vm, length: usize) {
        match self.storage.get() {
            Storage::Shared if length < self.len() => {
                self.will_replace(vm, length..self.len());
                self.length.set(length as u32)
            }
            _ if length >= self.len() => {}
            _ => self.splice(vm, length..self.len(), &[]),
        }
    }

    /// Cuts the array to `length`, or pads it with `filler`.
    #[inline(never)]
    pub fn resize(&self, vm: &mut Vm, length: usize, filler: &Value) {
        let Some(extra) = length.checked_sub(self.len()) else {
            return self.truncate(vm, length);
        };
        self.will_grow(vm);
        self.reserve(extra);
        // With both in registers, the loop for an immediate value only stores.
        let (start, filler) = (self.start.get(), filler.clone());
        for index in self.len()..length {
            // SAFETY: there is room.
            unsafe { start.add(index).write(filler.clone()) }
        }
        self.length.set(length as u32);
    }

    /// Swaps all the elements for `values`.
    pub fn replace(&self, vm: &mut Vm, values: Vec<Value>) {
        self.will_replace(vm, 0..self.len());
        journal::logging_changes(false, || self.truncate(vm, 0));
        self.adopt(values);
    }

    pub fn reverse(&self, vm: &mut Vm) {
        self.will_replace(vm, 0..self.len());
        self.reserve(0);
        // SAFETY: no other slice of the elements is live.
        unsafe { std::slice::from_raw_parts_mut(self.start.get(), self.len()) }.reverse();
    }

    #[inline(always)]
    unsafe fn elements(&self) -> &[Value] {
        // SAFETY: the caller sees to it that the array does not change while the slice is used.
        unsafe { std::slice::from_raw_parts(self.start.get(), self.len()) }
    }

    /// # Safety
    /// `element` must have been one of the elements, and must be one no longer.
    #[inline(always)]
    unsafe fn take(&self, element: *mut Value) -> Value {
        // SAFETY: by the contract above; a shared element stays its owner's.
        unsafe {
            if self.storage.get() == Storage::Shared {
                (*element).clone()
            } else {
                element.read()
            }
        }
    }

    fn owner_slot(&self) -> *mut Array {
        ptr::from_ref(self).wrapping_add(1) as *mut Array
    }

    #[inline(always)]
    fn owner(&self) -> Option<&Array> {
        // SAFETY: every array's cell has the word, and it holds the owner while the storage is shared.
        (self.storage.get() == Storage::Shared).then(|| unsafe { &*self.owner_slot() })
    }

    /// Becomes a view of `items`, which are `owner`'s. The array must own no elements.
    fn share(&self, owner: Array, items: &[Value]) {
        self.use_buffer(items.as_ptr().cast_mut(), 0, 0);
        self.length.set(items.len() as u32);
        self.storage.set(Storage::Shared);
        // SAFETY: every array's cell has the word, and nothing is in it.
        unsafe { self.owner_slot().write(owner) };
    }

    #[inline(always)]
    fn append(&self, value: Value) {
        self.reserve(1);
        // SAFETY: there is room.
        unsafe { self.start.get().add(self.len()).write(value) };
        self.length.set(self.length.get() + 1);
    }

    #[inline]
    fn append_clones(&self, values: &[Value]) {
        self.reserve(values.len());
        let end = self.start.get().wrapping_add(self.len());
        // SAFETY: there is room, and each copy is given its count.
        unsafe {
            if values.len() <= MAX_INLINE {
                (0..values.len()).for_each(|at| end.add(at).write(values[at].clone()));
            } else {
                end.copy_from_nonoverlapping(values.as_ptr(), values.len());
                Value::each_counted(values, |value| std::mem::forget(value.clone()));
            }
        }
        self.length.set((self.len() + values.len()) as u32);
    }

    #[inline(always)]
    fn reserve(&self, extra: usize) {
        if self.len() + extra > self.capacity.get() as usize {
            self.grow(extra);
        }
    }

    #[inline(never)]
    fn grow(&self, extra: usize) {
        let (length, capacity) = (self.len(), self.capacity.get() as usize);
        let owns_buffer = self.storage.get() == Storage::Buffer;
        if length < LARGE / size_of::<Value>() || !owns_buffer || self.slack.get() > 0 {
            return self.relocate(0, (length + extra).max(length + length / 2).max(8));
        }
        // SAFETY: the buffer came from a `Vec`, and with no slack the elements are at its start.
        let mut buffer =
            ManuallyDrop::new(unsafe { Vec::from_raw_parts(self.start.get(), length, capacity) });
        grow_buffer(&mut buffer, extra);
        if buffer.len() > Array::MAX_LENGTH {
            Interrupt::Memory.request();
        }
        note_buffer(buffer.capacity());
        self.start.set(buffer.as_mut_ptr());
        self.capacity
            .set(u32::try_from(buffer.capacity()).expect("array size too big"));
    }

    /// Moves the elements to a buffer with the given room before and from the first.
    #[inline(never)]
    fn relocate(&self, slack: usize, capacity: usize) {
        assert!(slack + capacity <= u32::MAX as usize, "array size too big");
        let mut buffer = ManuallyDrop::new(Vec::<Value>::with_capacity(slack + capacity));
        note_buffer(capacity);
        self.copied.set(0);
        // SAFETY: the new buffer has room, and the old one is freed without dropping what moved.
        let start = unsafe {
            let start = buffer.as_mut_ptr().add(slack);
            ptr::copy_nonoverlapping(self.start.get(), start, self.len());
            if self.storage.get() == Storage::Shared {
                self.elements()
                    .iter()
                    .for_each(|element| std::mem::forget(element.clone()));
            }
            start
        };
        self.use_buffer(start, slack, buffer.capacity() - slack);
    }

    /// Takes over the buffer and the elements of `values`. The array must be empty.
    fn adopt(&self, values: Vec<Value>) {
        assert!(values.capacity() <= u32::MAX as usize, "array size too big");
        let mut values = ManuallyDrop::new(values);
        note_buffer(values.capacity());
        self.use_buffer(values.as_mut_ptr(), 0, values.capacity());
        self.length.set(values.len() as u32);
    }

    fn use_buffer(&self, start: *mut Value, slack: usize, capacity: usize) {
        self.free_buffer();
        self.start.set(start);
        self.slack.set(slack as u32);
        self.capacity.set(capacity as u32);
        self.storage.set(Storage::Buffer);
    }

    #[inline]
    fn free_buffer(&self) {
        if self.storage.get() == Storage::Shared {
            // SAFETY: the word holds the owner, and the caller changes the storage or drops the array.
            unsafe { self.owner_slot().drop_in_place() };
        } else if self.storage.get() == Storage::Buffer {
            let slack = self.slack.get() as usize;
            // SAFETY: these are the pointer and the capacity of the `Vec` that made the buffer.
            drop(unsafe {
                Vec::from_raw_parts(
                    self.start.get().sub(slack),
                    0,
                    slack + self.capacity.get() as usize,
                )
            });
        }
    }
}

/// Large buffers hasten the collector a little, since a few dead cycles may be holding many of them.
fn note_buffer(capacity: usize) {
    if capacity >= 512 {
        note_growth(capacity / 4);
    }
}
