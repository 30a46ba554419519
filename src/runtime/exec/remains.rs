//! What the journal keeps of a frame that ends with no twin, and making one of that later.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr::{self, null};
use std::rc::Rc;

use super::frame::RETURNS;
use super::{Block, Code, Env, Frame, Proc};
use crate::runtime::{Method, Value, raise};

/// All of a frame but its slots and its outer frame.
pub struct Remains {
    pub code: Rc<Code>,
    this: Value,
    method: Option<Method>,
    is_strict: bool,
    had_block: bool,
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
        self.code().is_some_and(|code| code.source.is_users()) && !self.has_raw_arguments()
    }

    #[inline(always)]
    pub(in crate::runtime) fn remains(&self) -> Option<Remains> {
        Some(Remains {
            code: self.shared_code()?,
            this: self.this().clone(),
            method: self.own_method(),
            is_strict: self.is_lambda_or_method(),
            had_block: !self.block.is_null(),
        })
    }
}

impl Remains {
    /// A twin for the frame. `values` starts with its slots.
    pub fn revive(&self, values: &[Value], outer: Option<&Env>) -> Env {
        let mut slots: Vec<_> = values[..self.code.names.len()]
            .iter()
            .map(|value| ManuallyDrop::new(value.clone()))
            .collect();
        let block = self.had_block.then(|| {
            Proc::of_function(false, -1, Value::NIL, |vm, _, _| {
                raise!(vm, LocalJumpError, "the recording has not kept this block")
            })
        });
        let frame = Frame {
            slots: Cell::new(slots.as_mut_ptr().cast()),
            // SAFETY: `self` outlives the frame.
            this: unsafe { self.this.uncounted() },
            code: Rc::as_ptr(&self.code),
            method: self.method.as_ref().map_or(null(), |it| &raw const **it),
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
