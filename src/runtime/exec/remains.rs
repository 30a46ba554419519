//! What the journal keeps of a frame that ends with no twin, and making one of that later.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr::{self, null};

use super::frame::RETURNS;
use super::{Block, Code, Env, Frame, Proc};
use crate::runtime::{MethodData, Value, raise};

/// All of a frame but its outer frame.
#[derive(Clone, Copy)]
pub struct Remains<'a> {
    pub code: &'a Code,
    pub(in crate::runtime) this: &'a Value,
    pub(in crate::runtime) method: Option<&'a MethodData>,
    pub(in crate::runtime) slots: &'a [Value],
    pub(in crate::runtime) is_strict: bool,
    pub(in crate::runtime) had_block: bool,
}

impl Frame {
    /// The nearest of the frames that called this one to run the user's code.
    #[inline(always)]
    pub fn users_caller(&self) -> Option<&Frame> {
        let mut frame = self;
        loop {
            // SAFETY: a frame's caller outlives it.
            frame = unsafe { frame.caller.as_ref() }?;
            if frame.runs_users_code() {
                return Some(frame);
            }
        }
    }

    #[inline(always)]
    pub fn runs_users_code(&self) -> bool {
        !self.has_raw_arguments() && self.code().is_some_and(|code| code.source.is_users())
    }

    #[inline(always)]
    pub(in crate::runtime) fn method_pointer(&self) -> *const MethodData {
        self.method
    }
}

impl Remains<'_> {
    /// A twin for the frame.
    pub fn revive(&self, outer: Option<&Env>) -> Env {
        let mut slots: Vec<_> = self.slots.iter().cloned().map(ManuallyDrop::new).collect();
        let block = self.had_block.then(|| {
            Proc::of_function(false, -1, Value::NIL, |vm, _, _| {
                raise!(vm, LocalJumpError, "the recording has not kept this block")
            })
        });
        let frame = Frame {
            slots: Cell::new(slots.as_mut_ptr().cast()),
            // SAFETY: `self` outlives the frame.
            this: unsafe { self.this.uncounted() },
            code: self.code,
            method: self.method.map_or(null(), ptr::from_ref),
            block: Block::to_pointer(block.as_ref().map(|proc| proc.block())),
            outer: outer.map_or(null(), |env| ptr::from_ref(env.frame())),
            caller: null(),
            env: Cell::new(null()),
            site: Cell::default(),
            info: if self.is_strict { RETURNS } else { 0 },
        };
        let env = frame.env();
        // SAFETY: the twin has taken the slots, and this is the count that the frame held on it.
        drop(unsafe { Env::taking_over(frame.env.get()) });
        env
    }
}
