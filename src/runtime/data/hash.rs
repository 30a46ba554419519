//! The storage of a Hash: entries in insertion order, with an index once there are more than a few.

mod codes;
mod entries;
mod logging;

pub use codes::{RECURSIVE_HASH, combine_hashes};
pub use logging::OldPair;

use std::cell::{Cell, RefCell};

use hashbrown::HashTable;
use smallvec::SmallVec;

use super::Sym;
use super::hash::codes::{bytes_code, identity_code, spread};
use crate::runtime::memory::{LARGE, grow_buffer};
use crate::runtime::{
    Class, Core, Kind, Native, Obj, Proc, Result, Trace, Tracer, Value, Vm, journal, raise, sym,
};

pub type Hash = Obj<HashData>;

/// Up to this many entries are searched in order.
const UNINDEXED: usize = 8;
const SMALL: usize = 64;

#[derive(Clone)]
struct Entry {
    code: i64,
    /// Undefined once the entry is deleted.
    key: Value,
    value: Value,
}

#[derive(Clone, Default)]
struct Table {
    entries: Vec<Entry>,
    index: Option<Box<HashTable<u32>>>,
    live: u32,
    /// No live entry stands before this one, which keeps `shift` in constant time.
    first: u32,
}

impl Table {
    /// The position of the first entry with this code whose key `matches`.
    #[inline(always)]
    fn find(&self, code: i64, mut matches: impl FnMut(&Value) -> bool) -> Option<usize> {
        let mut hit =
            |entry: &Entry| entry.code == code && !entry.key.is_undefined() && matches(&entry.key);
        match &self.index {
            None => self.entries.iter().position(hit),
            Some(index) => index
                .find(spread(code), |&at| hit(&self.entries[at as usize]))
                .map(|&at| at as usize),
        }
    }

    #[inline(always)]
    fn find_immediate(&self, key: &Value) -> Option<usize> {
        match self.index {
            _ if !key.is_immediate() => None,
            None => self.entries.iter().position(|entry| entry.key.same(key)),
            Some(_) => self.find(identity_code(key), |other| other.same(key)),
        }
    }

    #[inline]
    fn push(&mut self, entry: Entry) {
        if self.entries.len() == self.entries.capacity()
            && self.live as usize * 2 < self.entries.len()
        {
            self.compact();
        }
        if self.entries.len() == self.entries.capacity()
            && self.entries.len() >= LARGE / size_of::<Entry>()
        {
            grow_buffer(&mut self.entries, 1);
        }
        // Programs keep many small Hashes, so these grow by a half and not to double.
        if self.entries.len() == self.entries.capacity()
            && (UNINDEXED..SMALL).contains(&self.entries.len())
        {
            self.entries.reserve_exact(self.entries.len() / 2);
        }
        let (code, at) = (entry.code, self.entries.len() as u32);
        self.entries.push(entry);
        self.live += 1;
        match &mut self.index {
            // Growing the index itself would read the entries in no order, and miss the cache on each.
            Some(index) if index.len() == index.capacity() => self.reindex(),
            Some(index) => drop(index.insert_unique(spread(code), at, |&at| {
                spread(self.entries[at as usize].code)
            })),
            None if self.entries.len() > UNINDEXED => self.compact(),
            None => {}
        }
    }

    /// Drops the holes and builds the index anew.
    fn compact(&mut self) {
        self.entries.retain(|entry| !entry.key.is_undefined());
        self.first = 0;
        self.reindex();
    }

    fn reindex(&mut self) {
        self.index = None;
        if self.entries.len() <= UNINDEXED {
            return;
        }
        let mut index =
            HashTable::with_capacity(self.entries.capacity().max(self.live as usize * 5 / 4));
        for (at, entry) in self
            .entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| !entry.key.is_undefined())
        {
            index.insert_unique(spread(entry.code), at as u32, |&at| {
                spread(self.entries[at as usize].code)
            });
        }
        self.index = Some(Box::new(index));
    }

    fn remove(&mut self, at: usize) -> (Value, Value) {
        let entry = &mut self.entries[at];
        if let Some(index) = &mut self.index
            && let Ok(found) = index.find_entry(spread(entry.code), |&other| other as usize == at)
        {
            found.remove();
        }
        let pair = (
            std::mem::replace(&mut entry.key, Value::UNDEFINED),
            std::mem::take(&mut entry.value),
        );
        self.live -= 1;
        while self
            .entries
            .get(self.first as usize)
            .is_some_and(|entry| entry.key.is_undefined())
        {
            self.first += 1;
        }
        pair
    }
}

/// What a Hash gives for a key that it lacks.
#[derive(Clone)]
pub enum HashDefault {
    Value(Value),
    Proc(Proc),
}

pub struct HashData {
    table: RefCell<Table>,
    /// The default value, or the Proc that makes one.
    default: Cell<Value>,
    default_is_proc: Cell<bool>,
    iterators: Cell<u32>,
    by_identity: Cell<bool>,
    /// Set by `ruby2_keywords`: at the end of a splat, this hash is keywords again.
    pub passes_as_keywords: Cell<bool>,
}

impl Native for HashData {
    const NAME: &'static str = "Hash";
    const KIND: Kind = Kind::Hash;

    fn trace(&self, tracer: &mut Tracer) {
        for entry in &self.table.borrow().entries {
            entry.key.trace(tracer);
            entry.value.trace(tracer);
        }
        let default = self.default.take();
        default.trace(tracer);
        self.default.set(default);
    }
}

impl Default for Hash {
    fn default() -> Self {
        Self::new()
    }
}

impl Hash {
    pub fn new() -> Self {
        Self::with_capacity(0)
    }

    pub fn with_capacity(capacity: usize) -> Self {
        Self::of_class(Core::Hash.get(), capacity)
    }

    /// An empty instance of Hash or of a subclass.
    pub fn of_class(class: &Class, capacity: usize) -> Self {
        let data = HashData {
            table: RefCell::new(Table {
                entries: Vec::with_capacity(capacity),
                ..Table::default()
            }),
            default: Cell::default(),
            default_is_proc: Cell::new(false),
            iterators: Cell::new(0),
            by_identity: Cell::new(false),
            passes_as_keywords: Cell::new(false),
        };
        Self::wrap(class, data)
    }

    /// A plain Hash with the same entries and way of comparing keys, and no default.
    pub fn copy(&self) -> Self {
        let copy = Self::new();
        copy.replace_entries(self);
        copy
    }

    /// An empty, plain Hash with the same way of comparing keys.
    pub fn empty_like(&self) -> Self {
        let empty = Self::new();
        empty.by_identity.set(self.by_identity.get());
        empty
    }

    /// `hash[key]`, defaults included.
    #[inline]
    pub fn index(&self, vm: &mut Vm, key: &Value) -> Result<Value> {
        match self.get(vm, key)? {
            Some(value) => Ok(value),
            None if self.value().is_exactly(Core::Hash) => self.default_for(vm, key),
            None => vm.send(self.value(), sym!("default"), std::slice::from_ref(key)),
        }
    }

    pub fn default_for(&self, vm: &mut Vm, key: &Value) -> Result<Value> {
        match self.default_value() {
            HashDefault::Value(value) => Ok(value),
            HashDefault::Proc(proc) => proc.block().call(vm, &[self.to_value(), key.clone()]),
        }
    }
}

/// No change checks for frozenness.
impl HashData {
    #[inline]
    pub fn len(&self) -> usize {
        self.table.borrow().live as usize
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn default_value(&self) -> HashDefault {
        let default = self.default.take();
        self.default.set(default.clone());
        match default.cast().filter(|_| self.default_is_proc.get()) {
            Some(proc) => HashDefault::Proc(Proc::clone(proc)),
            None => HashDefault::Value(default),
        }
    }

    pub fn set_default(&self, default: HashDefault) {
        self.will_change_all();
        self.default_is_proc
            .set(matches!(default, HashDefault::Proc(_)));
        self.default.set(match default {
            HashDefault::Value(value) => value,
            HashDefault::Proc(proc) => proc.into(),
        });
    }

    pub fn is_by_identity(&self) -> bool {
        self.by_identity.get()
    }

    pub fn is_being_iterated(&self) -> bool {
        self.iterators.get() > 0
    }

    /// The code of a key, and the position of its entry.
    #[inline]
    fn locate(&self, vm: &mut Vm, key: &Value) -> Result<(i64, Option<usize>)> {
        match self.locate_at_once(vm, key) {
            Some(place) => Ok(place),
            None => self.locate_object(vm, key),
        }
    }

    /// `locate`, for the keys that take no call.
    #[inline(always)]
    fn locate_at_once(&self, vm: &Vm, key: &Value) -> Option<(i64, Option<usize>)> {
        if key.is_special() || self.by_identity.get() {
            let code = identity_code(key);
            return Some((
                code,
                self.table.borrow().find(code, |other| other.same(key)),
            ));
        }
        let text = key.as_str().filter(|_| key.is_exactly(Core::String))?;
        let code = bytes_code(text.bytes(vm));
        let equal = |other: &Value| {
            other.same(key) || other.as_str().is_some_and(|other| text.equals(vm, other))
        };
        Some((code, self.table.borrow().find(code, equal)))
    }

    /// What `get` gives, if the key is one that takes no call.
    #[inline(never)]
    pub fn get_at_once(&self, vm: &Vm, key: &Value) -> Option<Option<Value>> {
        let (_, at) = self.locate_at_once(vm, key)?;
        Some(at.map(|at| self.table.borrow().entries[at].value.clone()))
    }

    /// `eql?` may change the table, so no borrow lasts over it, and what it accepts is looked up again.
    #[inline(never)]
    fn locate_object(&self, vm: &mut Vm, key: &Value) -> Result<(i64, Option<usize>)> {
        let code = vm.hash_code(key)?;
        let mut candidates = SmallVec::<[Value; 2]>::new();
        let same = self.table.borrow().find(code, |other| {
            candidates.push(other.clone());
            other.same(key)
        });
        if same.is_some() {
            return Ok((code, same));
        }
        for candidate in &candidates {
            if vm.eql(key, candidate)? {
                return Ok((
                    code,
                    self.table
                        .borrow()
                        .find(code, |other| other.same(candidate)),
                ));
            }
        }
        Ok((code, None))
    }

    /// The stored value, ignoring any default.
    #[inline]
    pub fn get(&self, vm: &mut Vm, key: &Value) -> Result<Option<Value>> {
        let (_, at) = self.locate(vm, key)?;
        Ok(at.map(|at| self.table.borrow().entries[at].value.clone()))
    }

    pub fn contains(&self, vm: &mut Vm, key: &Value) -> Result<bool> {
        Ok(self.locate(vm, key)?.1.is_some())
    }

    /// `hash[key] = value`. An unfrozen String key is stored as a frozen copy.
    pub fn set(&self, vm: &mut Vm, key: Value, value: Value) -> Result<()> {
        let place = self.locate(vm, &key)?;
        self.set_located(vm, place, key, value)
    }

    /// The stored value; or `None`, after storing what `make` gives. The key is looked up once.
    #[inline]
    pub fn get_or_set(
        &self,
        vm: &mut Vm,
        key: Value,
        make: impl FnOnce() -> Value,
    ) -> Result<Option<Value>> {
        match self.locate(vm, &key)? {
            (_, Some(at)) => Ok(Some(self.table.borrow().entries[at].value.clone())),
            place => self.set_located(vm, place, key, make()).map(|()| None),
        }
    }

    /// Counts the key once more, looking it up once. Gives back a stored value that is no small Integer.
    #[inline]
    pub fn increment(&self, vm: &mut Vm, key: &Value) -> Result<Option<Value>> {
        let place = self.locate(vm, key)?;
        let Some(at) = place.1 else {
            return self
                .set_located(vm, place, key.clone(), Value::int(1))
                .map(|()| None);
        };
        self.will_change(at);
        let count = &mut self.table.borrow_mut().entries[at].value;
        let Some(more) = count.add_ints(&Value::int(1)) else {
            return Ok(Some(count.clone()));
        };
        *count = more;
        Ok(None)
    }

    /// Adds the key as it is to a hash that serves as a private set, and says whether it was new.
    pub fn add_member(&self, vm: &mut Vm, key: Value) -> Result<bool> {
        let (code, at) = self.locate(vm, &key)?;
        self.store(
            at,
            Entry {
                code,
                key,
                value: Value::NIL,
            },
        );
        Ok(at.is_none())
    }

    #[inline(always)]
    fn set_located(
        &self,
        vm: &mut Vm,
        (code, at): (i64, Option<usize>),
        mut key: Value,
        value: Value,
    ) -> Result<()> {
        if at.is_none() {
            if self.is_being_iterated() {
                raise!(
                    vm,
                    RuntimeError,
                    "can't add a new key into hash during iteration"
                );
            }
            if let Some(text) = key
                .as_str()
                .filter(|_| !self.by_identity.get() && key.class().same(Core::String.get()))
            {
                key = text.snapshot(vm).into();
            }
        }
        self.store(at, Entry { code, key, value });
        Ok(())
    }

    #[inline]
    fn store(&self, at: Option<usize>, entry: Entry) {
        if journal::logs_changes() {
            return self.store_logging(at, entry);
        }
        let mut table = self.table.borrow_mut();
        match at {
            Some(at) => table.entries[at].value = entry.value,
            None => table.push(entry),
        }
    }

    pub fn get_symbol(&self, key: Sym) -> Option<Value> {
        let (table, key) = (self.table.borrow(), Value::symbol(key));
        let at = table.find(identity_code(&key), |other| other.same(&key))?;
        Some(table.entries[at].value.clone())
    }

    /// The stored value, if there is one and the key is of a kind that takes no call to look up.
    #[inline(never)]
    pub fn get_immediate(&self, key: &Value) -> Option<Value> {
        let table = self.table.borrow();
        table
            .find_immediate(key)
            .map(|at| table.entries[at].value.clone())
    }

    /// Replaces the value under such a key, and says whether there was one. The journal is not told.
    pub fn replace_immediate(&self, key: &Value, value: &Value) -> bool {
        let mut table = self.table.borrow_mut();
        table
            .find_immediate(key)
            .map(|at| table.entries[at].value = value.clone())
            .is_some()
    }

    /// `set` for a hash that is being built.
    pub fn set_symbol(&self, key: Sym, value: impl Into<Value>) {
        let key = Value::symbol(key);
        let code = identity_code(&key);
        let at = self.table.borrow().find(code, |other| other.same(&key));
        self.store(
            at,
            Entry {
                code,
                key,
                value: value.into(),
            },
        );
    }

    pub fn delete(&self, vm: &mut Vm, key: &Value) -> Result<Option<Value>> {
        let (_, at) = self.locate(vm, key)?;
        at.inspect(|at| self.will_change(*at));
        Ok(at.map(|at| self.table.borrow_mut().remove(at).1))
    }

    /// Removes the oldest entry.
    pub fn shift(&self) -> Option<(Value, Value)> {
        let first = self.table.borrow().first as usize;
        (!self.is_empty()).then(|| {
            self.will_change(first);
            self.table.borrow_mut().remove(first)
        })
    }

    pub fn clear(&self) {
        self.will_change_all();
        self.table.take();
    }

    /// Takes the entries of `other`, and its way of comparing keys.
    pub fn replace_entries(&self, other: &Self) {
        self.will_change_all();
        let table = other.table.borrow().clone();
        self.table.replace(table);
        self.by_identity.set(other.by_identity.get());
    }

    /// Hashes every key again, from now on by identity or not.
    pub fn rehash(&self, vm: &mut Vm, by_identity: bool) -> Result<()> {
        let fresh = Hash::with_capacity(self.len());
        fresh.by_identity.set(by_identity);
        for (key, value) in self.iter() {
            let (code, at) = fresh.locate(vm, &key)?;
            fresh.store(at, Entry { code, key, value });
        }
        self.will_change_all();
        self.table.swap(&fresh.table);
        self.by_identity.set(by_identity);
        Ok(())
    }
}
