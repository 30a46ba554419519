//! Instance variables. A plain object keeps them in its slots, and its shape says which is where.
//! A class has a plain object in its own cell to hold them, and any other object has one attached.
//! An object with a great many, or one that comes when all
//! shapes are taken, has its names attached instead of a shape.
//!
//! A name that does not start with `@` is hidden: the builtins keep state under such names.
#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::runtime::{Flag, Object, Slots, Static, Sym, Trace, Tracer, Value};

/// A sequence of instance variable names. Objects that set the same names in the same order share one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Shape(u32);

type Names = IndexSet<Sym, FxBuildHasher>;

#[derive(Default)]
struct Shapes {
    /// For each shape after the empty one: which list holds its names, and how many of them.
    prefixes: Vec<(u32, u32)>,
    /// A shape that extends the longest one on a list shares the list.
    lists: Vec<Names>,
    transitions: FxHashMap<(Shape, Sym), Shape>,
}

static SHAPES: Static<RefCell<Shapes>> = Static::new(RefCell::new(Shapes {
    prefixes: Vec::new(),
    lists: Vec::new(),
    transitions: FxHashMap::with_hasher(FxBuildHasher),
}));

impl Shape {
    /// The shape of whatever is not a plain object.
    pub const NONE: Self = Self(0);
    pub const EMPTY: Self = Self(1);
    /// No object has this one, so an unfilled cache never hits. It is the largest that a header can hold.
    pub(in crate::runtime) const IMPOSSIBLE: Self = Self((1 << 19) - 1);
    /// The object has its own list of names, so no cache may remember this one.
    pub(super) const UNSHARED: Self = Self(Self::IMPOSSIBLE.0 - 1);
    const MAX_NAMES: usize = 256;

    #[inline(always)]
    pub(in crate::runtime) const fn id(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub(in crate::runtime) fn from_id(id: u32) -> Self {
        Self(id)
    }

    fn prefix(self, shapes: &Shapes) -> Option<(usize, usize)> {
        let (list, length) = shapes.prefixes[self.0.checked_sub(2)? as usize];
        Some((list as usize, length as usize))
    }

    pub(super) fn index_of(self, name: Sym) -> Option<usize> {
        let shapes = SHAPES.borrow();
        let (list, length) = self.prefix(&shapes)?;
        let names = &shapes.lists[list];
        // For a few names, looking at each is quicker than hashing.
        let index = if length <= 8 {
            names.iter().take(length).position(|&own| own == name)
        } else {
            names.get_index_of(&name)
        };
        index.filter(|&index| index < length)
    }

    fn names(self) -> Vec<Sym> {
        let shapes = SHAPES.borrow();
        self.prefix(&shapes)
            .map_or_else(Vec::new, |(list, length)| {
                shapes.lists[list].iter().take(length).copied().collect()
            })
    }

    /// The shape with one more name, and that name's index, unless there can be no such shape.
    fn with(self, name: Sym) -> Option<(Self, usize)> {
        if self == Self::UNSHARED {
            return None;
        }
        let shapes = &mut *SHAPES.borrow_mut();
        let prefix = self.prefix(shapes);
        let index = prefix.map_or(0, |(_, length)| length);
        if let Some(&known) = shapes.transitions.get(&(self, name)) {
            return Some((known, index));
        }
        let shape = Self(shapes.prefixes.len() as u32 + 2);
        if shape == Self::UNSHARED || index == Self::MAX_NAMES {
            return None;
        }
        let list = match prefix {
            Some((list, length)) if shapes.lists[list].len() == length => list,
            _ => {
                let names = prefix.map(|(list, length)| {
                    shapes.lists[list].iter().take(length).copied().collect()
                });
                shapes.lists.push(names.unwrap_or_default());
                shapes.lists.len() - 1
            }
        };
        shapes.lists[list].insert(name);
        shapes.prefixes.push((list as u32, index as u32 + 1));
        shapes.transitions.insert((self, name), shape);
        Some((shape, index))
    }
}

impl Object {
    fn own_names<T>(&self, change: impl FnOnce(&mut Names) -> T) -> T {
        self.value()
            .with_attachments(|attachments| change(attachments.names.get_or_insert_default()))
    }

    fn index_of(&self, name: Sym) -> Option<usize> {
        match self.value().shape() {
            Shape::UNSHARED => self.own_names(|names| names.get_index_of(&name)),
            shape => shape.index_of(name),
        }
    }

    fn names(&self) -> Vec<Sym> {
        match self.value().shape() {
            Shape::UNSHARED => self.own_names(|names| names.iter().copied().collect()),
            shape => shape.names(),
        }
    }

    /// Gives a name that the object lacks a slot, and returns the shape that the object must take with it.
    fn add_name(&self, name: Sym) -> (Shape, usize) {
        let shape = self.value().shape();
        shape.with(name).unwrap_or_else(|| {
            let index = self.own_names(|names| {
                if shape != Shape::UNSHARED {
                    *names = shape.names().into_iter().collect();
                }
                names.insert_full(name).0
            });
            (Shape::UNSHARED, index)
        })
    }
}

/// What few objects need, kept beside the heap.
#[derive(Default)]
struct Attachments {
    holder: Option<Object>,
    names: Option<Box<Names>>,
    id: Option<i64>,
}

static ATTACHMENTS: Static<RefCell<FxHashMap<u64, Attachments>>> =
    Static::new(RefCell::new(FxHashMap::with_hasher(FxBuildHasher)));
/// The living objects that have an id, without counts.
static BY_ID: Static<RefCell<FxHashMap<i64, ManuallyDrop<Value>>>> =
    Static::new(RefCell::new(FxHashMap::with_hasher(FxBuildHasher)));
static LAST_OBJECT_ID: Static<Cell<i64>> = Static::new(Cell::new(0));

#[cold]
pub(in crate::runtime) fn forget_attachments(address: u64) {
    let attachments = ATTACHMENTS.borrow_mut().remove(&address);
    if let Some(id) = attachments.as_ref().and_then(|attachments| attachments.id) {
        BY_ID.borrow_mut().remove(&id);
    }
    drop(attachments);
}

#[cold]
pub(in crate::runtime) fn trace_attachments(address: u64, tracer: &mut Tracer) {
    if let Some(attachments) = ATTACHMENTS.borrow().get(&address) {
        attachments.holder.trace(tracer);
    }
}

/// The living heap object whose `object_id` this is.
pub fn object_with_id(id: i64) -> Option<Value> {
    BY_ID.borrow().get(&id).map(|object| Value::clone(object))
}

impl Value {
    fn with_attachments<T>(&self, change: impl FnOnce(&mut Attachments) -> T) -> T {
        self.set_flag(Flag::Attached, true);
        change(ATTACHMENTS.borrow_mut().entry(self.bits()).or_default())
    }

    /// The `object_id` of a heap object, if it has been given one.
    pub fn known_id(&self) -> Option<i64> {
        ATTACHMENTS.borrow().get(&self.bits())?.id
    }

    /// Ruby's `object_id`.
    pub fn object_id(&self) -> Value {
        match self.bits() {
            _ if self.is_nil() => Self::int(8),
            _ if self.same(&Self::FALSE) => Self::int(0),
            // CRuby's id of a Float is its own encoding of it.
            _ if let Some(number) = self.as_immediate_float() => {
                Self::int(match number.to_bits() {
                    0 => i64::MIN | 2,
                    bits => (bits.rotate_left(3) & !1 | 2) as i64,
                })
            }
            bits if self.is_immediate() => Self::int(bits as i64),
            _ => Self::int(self.with_attachments(|attachments| {
                *attachments.id.get_or_insert_with(|| {
                    LAST_OBJECT_ID.set(LAST_OBJECT_ID.get() + 8);
                    let id = LAST_OBJECT_ID.get() + 8;
                    // SAFETY: `forget_attachments` removes the entry before the object goes.
                    let object = unsafe { self.uncounted() };
                    BY_ID.borrow_mut().insert(id, object);
                    id
                })
            })),
        }
    }

    pub(super) fn ivar_holder(&self) -> Option<Object> {
        match self.cast::<Slots>() {
            Some(object) => Some(object.clone()),
            None if let Some(class) = self.as_class() => class.ivars.get().cloned(),
            None if self.has_flag(Flag::Attached) => {
                ATTACHMENTS.borrow().get(&self.bits())?.holder.clone()
            }
            None => None,
        }
    }

    pub fn ivar(&self, name: Sym) -> Option<Value> {
        let holder = self.ivar_holder()?;
        Some(holder.load(holder.index_of(name)?))
    }

    /// `ivar`, with nil for one that is not set.
    pub fn ivar_or_nil(&self, name: Sym) -> Value {
        self.ivar(name).unwrap_or_default()
    }

    /// Sets an instance variable of a heap object, frozen or not. Returns its index.
    pub fn set_ivar(&self, name: Sym, value: impl Into<Value>) -> usize {
        if self.is_immediate() {
            return 0;
        }
        self.will_assign(name);
        let holder = self.ivar_holder().unwrap_or_else(|| {
            let holder = Object::blank(None, 3);
            match self.as_class() {
                Some(class) => class.ivars.get_or_init(|| holder).clone(),
                None => {
                    self.with_attachments(|attachments| attachments.holder.insert(holder).clone())
                }
            }
        });
        let (shape, index) = match holder.index_of(name) {
            Some(index) => (holder.value().shape(), index),
            None => holder.add_name(name),
        };
        holder.store(index, value.into());
        holder.set_shape(shape);
        if holder.value().same(self) {
            self.class().expect_ivars(index + 1);
        }
        index
    }

    /// All instance variables, hidden ones too, in the order in which they were set.
    pub fn all_ivars(&self) -> Vec<(Sym, Value)> {
        let Some(holder) = self.ivar_holder() else {
            return Vec::new();
        };
        holder
            .names()
            .into_iter()
            .enumerate()
            .map(|(index, name)| (name, holder.load(index)))
            .collect()
    }

    /// The instance variables that Ruby code can see.
    pub fn ivars(&self) -> Vec<(Sym, Value)> {
        let mut ivars = self.all_ivars();
        ivars.retain(|(name, _)| name.bytes().starts_with(b"@"));
        ivars
    }

    pub fn remove_ivar(&self, name: Sym) -> Option<Value> {
        let (removed, holder, ivars) = (self.ivar(name)?, self.ivar_holder()?, self.all_ivars());
        self.will_assign(name);
        (0..ivars.len()).for_each(|index| holder.store(index, Value::NIL));
        holder.set_shape(Shape::EMPTY);
        crate::runtime::journal::logging_changes(false, || {
            for (other, value) in ivars.into_iter().filter(|&(other, _)| other != name) {
                self.set_ivar(other, value);
            }
        });
        Some(removed)
    }

    /// Gives this object all the instance variables of `source`, hidden ones too.
    pub fn copy_ivars_from(&self, source: &Value) {
        if let (Some(copy), Some(original)) = (self.cast::<Slots>(), source.cast::<Slots>())
            && self.shape() == Shape::EMPTY
            && source.shape() != Shape::UNSHARED
        {
            let count = source
                .shape()
                .prefix(&SHAPES.borrow())
                .map_or(0, |(_, count)| count);
            (0..count)
                .rev()
                .for_each(|index| copy.store(index, original.load(index)));
            return copy.set_shape(source.shape());
        }
        for (name, value) in source.all_ivars() {
            self.set_ivar(name, value);
        }
    }
}
