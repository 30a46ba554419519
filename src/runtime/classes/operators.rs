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
            OPERATORS_INTACT.set(0);
        }
    }

    /// The same, for a refinement of this class.
    pub(in crate::runtime) fn note_refinement(&self, name: Sym) {
        if inlined_for(name).any(|class| class.is_within(self)) {
            OPERATORS_INTACT.set(0);
        }
    }
}
