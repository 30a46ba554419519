//! A walk over the entries of a Hash, which can act on the one that it gave last without hashing its key again.

use super::{Entry, HashData};
use crate::runtime::{Array, Value, Vm};

pub struct Entries<'a> {
    hash: &'a HashData,
    next: usize,
}

impl HashData {
    /// An Array of what `pick` makes of each key and its value.
    pub fn list(&self, vm: &mut Vm, pick: impl Fn(&Value, &Value) -> Value) -> Array {
        let list = Array::with_capacity(self.len());
        let table = self.table.borrow();
        for entry in table.entries.iter().skip(table.first as usize) {
            if !entry.key.is_undefined() {
                list.push(vm, pick(&entry.key, &entry.value));
            }
        }
        list
    }

    /// The entries in order. While it lives, entries may be changed and deleted but not added.
    pub fn iter(&self) -> Entries<'_> {
        self.iterators.set(self.iterators.get() + 1);
        Entries {
            hash: self,
            next: self.table.borrow().first as usize,
        }
    }
}

impl Entries<'_> {
    /// The position of the entry given last, unless it has been deleted since.
    fn current(&self) -> Option<usize> {
        let at = self.next.checked_sub(1)?;
        (!self.hash.table.borrow().entries.get(at)?.key.is_undefined()).then_some(at)
    }

    pub fn delete_current(&self) {
        if let Some(at) = self.current() {
            self.hash.will_change(at);
            self.hash.table.borrow_mut().remove(at);
        }
    }

    pub fn set_current(&self, value: Value) {
        if let Some(at) = self.current() {
            self.hash.will_change(at);
            self.hash.table.borrow_mut().entries[at].value = value;
        }
    }

    /// Adds the entry to another hash, which compares keys in the same way and lacks this one.
    pub fn copy_current(&self, target: &HashData) {
        if let Some(at) = self.current() {
            let entry: Entry = self.hash.table.borrow().entries[at].clone();
            target.store(None, entry);
        }
    }
}

impl Iterator for Entries<'_> {
    type Item = (Value, Value);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let table = self.hash.table.borrow();
        loop {
            let entry = table.entries.get(self.next)?;
            self.next += 1;
            if !entry.key.is_undefined() {
                return Some((entry.key.clone(), entry.value.clone()));
            }
        }
    }
}

impl Drop for Entries<'_> {
    fn drop(&mut self) {
        self.hash.iterators.set(self.hash.iterators.get() - 1);
    }
}
