//! Reading the running frames from a panic hook, which is handed no interpreter.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr;

use super::Frame;
use crate::runtime::Vm;

thread_local! {
    /// Where the interpreter keeps its innermost frame.
    static INNERMOST: Cell<*const *const Frame> = const { Cell::new(ptr::null()) };
}

impl Vm {
    /// Lets `frames_at_panic` see this interpreter, which can then never move or go.
    pub fn watch_for_panics(&'static mut self) -> &'static mut Self {
        INNERMOST.set(&raw const self.execution.frame);
        self
    }
}

/// The place and name of each frame of Ruby code, innermost first. Only for a panic hook.
pub fn frames_at_panic() -> Vec<String> {
    // SAFETY: the interpreter lives for ever, on this thread, and stands still while the hook runs.
    // No frame has been unwound yet, and each one's caller outlives it.
    let innermost = unsafe { INNERMOST.get().as_ref().and_then(|frame| frame.as_ref()) };
    // SAFETY: as above.
    let frames = std::iter::successors(innermost, |frame| unsafe { frame.caller.as_ref() });
    // Classes and symbols are left alone, since the code that panicked may have them borrowed.
    frames
        .filter_map(|frame| {
            Some(format!(
                "{}:in '{}'",
                frame.location()?,
                frame.code()?.label
            ))
        })
        .collect()
}
