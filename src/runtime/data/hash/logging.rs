//! Telling the journal of changes to a Hash, and undoing them.
//!
//! An entry is named by its position, so undoing needs no key's `hash` and restores the order. Positions change only
//! when the holes are dropped, and the whole table is logged then.

use super::{Entry, HashData, UNINDEXED};
use crate::runtime::Value;
use crate::runtime::journal::{self, Change};

/// What one position of a table held.
pub struct OldPair {
    at: usize,
    /// Its value is undefined if the key was new.
    entry: Entry,
}

impl OldPair {
    pub fn key(&self) -> &Value {
        &self.entry.key
    }
}

impl HashData {
    /// Notes the entry at a position before it is changed or removed.
    #[inline(always)]
    pub(super) fn will_change(&self, at: usize) {
        if journal::logs_changes() {
            self.log_pair(at);
        }
    }

    /// Notes everything.
    #[inline(always)]
    pub(super) fn will_change_all(&self) {
        if journal::logs_changes() {
            self.log_table();
        }
    }

    #[inline(never)]
    fn log_pair(&self, at: usize) {
        if let Some(hash) = self.if_finished() {
            let entry = self.table.borrow().entries[at].clone();
            journal::note_change(Change::Pair(hash, OldPair { at, entry }));
        }
    }

    #[inline(never)]
    fn log_table(&self) {
        if let Some(hash) = self.if_finished() {
            let copy = hash.copy();
            copy.set_default(self.default_value());
            journal::note_change(Change::Table(hash, copy));
        }
    }

    /// `store`, while changes are logged.
    #[inline(never)]
    pub(super) fn store_logging(&self, at: Option<usize>, entry: Entry) {
        if let Some(at) = at {
            self.log_pair(at);
            return self.table.borrow_mut().entries[at].value = entry.value;
        }
        let Some(hash) = self.if_finished() else {
            return self.table.borrow_mut().push(entry);
        };
        let may_drop_holes = {
            let table = self.table.borrow();
            let length = table.entries.len();
            length > table.live as usize
                && (length == table.entries.capacity()
                    || table.index.is_none() && length >= UNINDEXED)
        };
        if may_drop_holes {
            self.log_table();
        }
        let absent = Entry {
            value: Value::UNDEFINED,
            ..entry.clone()
        };
        self.table.borrow_mut().push(entry);
        let at = self.table.borrow().entries.len() - 1;
        journal::note_change(Change::Pair(hash, OldPair { at, entry: absent }));
    }

    /// The table is left with no index, which only makes it slower.
    pub(in crate::runtime) fn restore(&self, OldPair { at, entry }: &OldPair) {
        let table = &mut *self.table.borrow_mut();
        let Some(own) = table.entries.get_mut(*at) else {
            return;
        };
        table.index = None;
        table.first = table.first.min(*at as u32);
        table.live -= u32::from(!own.key.is_undefined());
        if !entry.value.is_undefined() {
            table.live += 1;
            *own = entry.clone();
        } else {
            (own.key, own.value) = (Value::UNDEFINED, Value::NIL);
        }
    }
}
