//! The epoch, and caches that last for one.
//!
//! An epoch ends whenever a lookup of some constant or class variable might give another answer.
//!
//! A cache stands in a node, where the collector cannot see it. If it held a count on a class, a class whose own
//! method mentions it would never be freed. So the counts are kept here, and all are let go when the epoch ends,
//! which each full collection makes it do.
#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use crate::runtime::{Static, Value};

/// A site that keeps changing its answer ends the epoch when it has filled the list.
const MOST_KEPT: usize = 1 << 17;

static EPOCH: Static<Cell<u64>> = Static::new(Cell::new(1));
/// A count on each heap value that a cache has been given in this epoch.
static KEPT: Static<RefCell<Vec<Value>>> = Static::new(RefCell::new(Vec::new()));

pub fn end_epoch() {
    EPOCH.set(EPOCH.get() + 1);
    drop(KEPT.take());
}

/// A value that is remembered until the epoch ends.
#[derive(Default)]
pub struct EpochCache {
    epoch: Cell<u64>,
    value: Cell<ManuallyDrop<Value>>,
}

impl EpochCache {
    #[inline(always)]
    pub fn get(&self) -> Option<Value> {
        // SAFETY: it is cloned at once.
        unsafe { self.peek() }.map(|value| Value::clone(&value))
    }

    /// The value, without a count.
    ///
    /// # Safety
    /// The result must not be used after the epoch has ended.
    #[inline(always)]
    pub unsafe fn peek(&self) -> Option<ManuallyDrop<Value>> {
        // SAFETY: while the epoch stands, `KEPT` holds a count on the value.
        (self.epoch.get() == EPOCH.get()).then(|| unsafe { (*self.value.as_ptr()).uncounted() })
    }

    pub fn set(&self, value: &Value) {
        if KEPT.borrow().len() >= MOST_KEPT {
            end_epoch();
        }
        if !value.is_immediate() {
            KEPT.borrow_mut().push(value.clone());
        }
        // SAFETY: the copy is read only in this epoch, for which the count above lasts.
        self.value.set(unsafe { value.uncounted() });
        self.epoch.set(EPOCH.get());
    }

    pub fn forget(&self) {
        self.epoch.set(0);
    }
}
