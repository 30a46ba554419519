//! Two cells whose safety rests on there being one interpreter, on one thread.

use std::cell::UnsafeCell;
use std::ops::Deref;

use super::{Trace, Tracer};
use crate::runtime::Vm;

/// A `static` that only the interpreter's thread touches.
pub struct Static<T>(T);

// SAFETY: statics of this type are reached only from code that runs under the one `Vm`.
unsafe impl<T> Sync for Static<T> {}

impl<T> Static<T> {
    pub const fn new(content: T) -> Self {
        Self(content)
    }
}

impl<T> Deref for Static<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

/// Mutable state that is borrowed by borrowing the `Vm`.
///
/// Running Ruby code takes `&mut Vm`, so the compiler proves that no borrow lasts while it runs.
#[derive(Default)]
pub struct VmCell<T>(UnsafeCell<T>);

impl<T> VmCell<T> {
    pub const fn new(content: T) -> Self {
        Self(UnsafeCell::new(content))
    }

    #[inline(always)]
    pub fn get<'a>(&'a self, _vm: &'a Vm) -> &'a T {
        // SAFETY: a mutable borrow would hold the one `Vm` exclusively.
        unsafe { &*self.0.get() }
    }

    #[inline(always)]
    pub fn get_mut<'a>(&'a self, _vm: &'a mut Vm) -> &'a mut T {
        // SAFETY: any other borrow would hold the one `Vm`.
        unsafe { &mut *self.0.get() }
    }
}

impl<T: Trace> Trace for VmCell<T> {
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: only the collector makes a `Tracer`, and it holds the `Vm` exclusively.
        unsafe { &*self.0.get() }.trace(tracer);
    }
}
