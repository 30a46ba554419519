//! Knowing whether the operators that the evaluator does in line still mean the builtins.

use std::cell::Cell;

use super::{Class, Core};
use crate::runtime::{Static, Sym};

/// 1 while no operator that the evaluator does in line has been redefined, and 0 from then on.
static OPERATORS_INTACT: Static<Cell<u64>> = Static::new(Cell::new(1));

#[inline(always)]
pub fn operators_are_intact() -> bool {
    OPERATORS_INTACT.get() != 0
}

/// The same, but also 0 while a tracer is to hear of every call.
static IN_LINE: Static<Cell<u64>> = Static::new(Cell::new(1));
static ALL_CALLS_ARE_MADE: Static<Cell<bool>> = Static::new(Cell::new(false));

/// Whether an operator that the program wrote may be done with no call.
#[inline(always)]
pub fn operators_run_in_line() -> bool {
    IN_LINE.get() != 0
}

pub(in crate::runtime) fn all_calls_are_made() -> bool {
    ALL_CALLS_ARE_MADE.get()
}

/// Gives a frame to each call of a builtin that a program writes, operators and attributes too, or stops that.
pub fn make_all_calls(on: bool) {
    if ALL_CALLS_ARE_MADE.replace(on) != on {
        IN_LINE.set(if on { 0 } else { OPERATORS_INTACT.get() });
        Core::BasicObject.get().invalidate();
    }
}

fn give_up_operators() {
    OPERATORS_INTACT.set(0);
    IN_LINE.set(0);
}

/// The classes for which the evaluator does a method in line.
fn inlined_for(name: Sym) -> impl Iterator<Item = &'static Class> {
    use Core::*;
    let classes: &[Core] = match name.bytes() {
        b"+" | b"-" | b"*" | b"/" | b"<" | b"<=" | b">" | b">=" | b"-@" => &[Integer, Float],
        b"%" | b"&" | b"|" | b"^" | b">>" | b"<=>" | b"to_s" => &[Integer],
        b"<<" => &[Integer, Array],
        b"max" | b"min" => &[Array],
        b"[]" | b"[]=" => &[Array, Hash],
        b"==" | b"!=" | b"===" => &[
            Integer, Float, String, Symbol, NilClass, TrueClass, FalseClass,
        ],
        b"!" => &[Integer, Float, Symbol, NilClass, TrueClass, FalseClass],
        _ => &[],
    };
    classes.iter().map(|class| class.get())
}

impl Class {
    /// Turns the evaluator's in-line operators off if one of them no longer means the builtin. Call it after a change.
    pub fn note_redefinition(&self, name: Sym) {
        if inlined_for(name).any(|class| {
            class.is_within(self)
                && !class
                    .find_method(name)
                    .is_some_and(|method| method.is_builtin() && method.original_name == name)
        }) {
            give_up_operators();
        }
    }

    /// The same, for a refinement of this class.
    pub(in crate::runtime) fn note_refinement(&self, name: Sym) {
        if inlined_for(name).any(|class| class.is_within(self)) {
            give_up_operators();
        }
    }
}
