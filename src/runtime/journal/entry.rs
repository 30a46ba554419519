//! What the journal holds, and how each change is undone.

use smallvec::SmallVec;

use crate::runtime::{Array, Class, Env, Flag, Hash, OldPair, Remains, Str, Sym, Value, Vm};
use crate::syntax::Span;
use crate::text::Encoding;

/// A `frame` is an address. An `old` value is what a write replaced.
#[derive(Clone, Copy)]
pub enum Entry<'a> {
    /// A statement that is the first on its line is about to run: for the program, or else for a debugger.
    Step {
        is_programs: bool,
        frame: usize,
        span: Span,
    },
    Start(usize),
    End(Ending<'a>),
    /// The execution with this id has stopped running, for now.
    Switch(u64),
    /// So has the thread with this number.
    Thread(u32),
    /// An error is raised for the first time.
    Raise(&'a Value),
    Local {
        slot: usize,
        frame: usize,
        old: &'a Value,
    },
    SharedLocal {
        slot: usize,
        env: &'a Env,
        old: &'a Value,
    },
    /// `old` is undefined if the variable was not set.
    Ivar {
        name: Sym,
        object: &'a Value,
        old: &'a Value,
    },
    Element {
        index: usize,
        array: &'a Value,
        old: &'a Value,
    },
    /// An Array had this length, and has grown at its end.
    Grown(usize, &'a Value),
    /// The same for a String.
    Appended(usize, &'a Value),
    Change(&'a Change),
}

/// The changes that are more than a few words. `before` and `after` count what stayed on either side of `removed`.
pub enum Change {
    Items {
        array: Array,
        before: usize,
        after: usize,
        removed: SmallVec<[Value; 1]>,
    },
    Bytes {
        string: Str,
        before: usize,
        after: usize,
        removed: SmallVec<[u8; 16]>,
    },
    Encoding(Str, Encoding),
    Pair(Hash, OldPair),
    /// A Hash, and a copy of all that it was.
    Table(Hash, Hash),
    Freeze(Value),
    Global(Sym, Option<Value>),
    ClassVariable(Class, Sym, Option<Value>),
    /// A frame's `$~` or `$_`, by its index, and what that was.
    Special(Env, usize, Value),
    /// The same as another fiber or thread sees it, with what it has become.
    BorrowedSpecial(Env, usize, Value),
}

#[derive(Clone, Copy)]
pub struct Ending<'a> {
    pub frame: usize,
    /// The nearest caller that runs the user's code, or 0, and where it stood.
    pub caller: usize,
    pub call_site: Span,
    pub kept: Kept<'a>,
}

#[derive(Clone, Copy)]
pub enum Kept<'a> {
    Twin(&'a Env),
    Remains(Remains<'a>, Outer<'a>),
}

/// The frame in which a block was written. For a method it is the address 0.
#[derive(Clone, Copy)]
pub enum Outer<'a> {
    Twin(&'a Env),
    Frame(usize),
}

impl<'a> Entry<'a> {
    /// The object that has been changed in place.
    pub fn object(self) -> Option<&'a Value> {
        Some(match self {
            Self::Ivar { object, .. } | Self::Appended(_, object) => object,
            Self::Element { array, .. } | Self::Grown(_, array) => array,
            Self::Change(Change::Items { array, .. }) => array.value(),
            Self::Change(Change::Bytes { string, .. } | Change::Encoding(string, _)) => {
                string.value()
            }
            Self::Change(Change::Pair(hash, _) | Change::Table(hash, _)) => hash.value(),
            _ => return None,
        })
    }

    /// Undoes the entry, unless it is of a frame that has only an address.
    pub fn undo(self, vm: &mut Vm) {
        if let Some(object) = self.object() {
            self.undo_in(vm, object);
        }
        match self {
            Self::SharedLocal { slot, env, old } => env.frame().set_local(slot, old.clone()),
            Self::Change(change) => match change {
                Change::Freeze(object) => object.set_flag(Flag::Frozen, false),
                Change::Special(home, index, old) => _ = home.replace_special(*index, old.clone()),
                Change::Global(name, old) => vm.restore_global(*name, old.clone()),
                Change::ClassVariable(class, name, Some(old)) => {
                    class.set_own_variable(*name, old.clone())
                }
                Change::ClassVariable(class, name, None) => _ = class.remove_own_variable(*name),
                _ => {}
            },
            _ => {}
        }
    }

    /// Undoes a change in place, in its object or in a copy of that. The interpreter makes some changes that are not
    /// logged, so nothing here relies on the object's being as the change left it.
    pub fn undo_in(self, vm: &mut Vm, target: &Value) -> Option<()> {
        match self {
            Self::Ivar { name, old, .. } if old.is_undefined() => _ = target.remove_ivar(name),
            Self::Ivar { name, old, .. } => _ = target.set_ivar(name, old),
            Self::Element { index, old, .. } => target.as_array()?.set(vm, index, old.clone()),
            Self::Grown(length, _) => target.as_array()?.truncate(vm, length),
            Self::Appended(length, _) => {
                let string = target.as_str()?;
                string.keep(vm, 0..string.bytes(vm).len().min(length));
            }
            Self::Change(change) => change.undo_in(vm, target)?,
            _ => {}
        }
        Some(())
    }
}

impl Change {
    fn undo_in(&self, vm: &mut Vm, target: &Value) -> Option<()> {
        let between = |before: usize, after: usize, length: usize| {
            let start = before.min(length);
            start..length.saturating_sub(after).max(start)
        };
        match self {
            Self::Items {
                before,
                after,
                removed,
                ..
            } => {
                let array = target.as_array()?;
                let range = between(*before, *after, array.len());
                if range.start > 0 {
                    array.splice(vm, range, removed);
                    return Some(());
                }
                // At the front this moves nothing, which keeps the undoing of a queue linear.
                range.for_each(|_| drop(array.shift(vm)));
                for value in removed.iter().rev() {
                    array.unshift(vm, value.clone());
                }
            }
            Self::Bytes {
                before,
                after,
                removed,
                ..
            } => {
                let string = target.as_str()?;
                let range = between(*before, *after, string.bytes(vm).len());
                string.splice_bytes(vm, range, removed);
            }
            Self::Encoding(_, encoding) => target.as_str()?.set_encoding(*encoding),
            Self::Pair(_, pair) => target.as_hash()?.restore(pair),
            Self::Table(_, old) => {
                let hash = target.as_hash()?;
                hash.replace_entries(old);
                hash.set_default(old.default_value());
            }
            _ => {}
        }
        Some(())
    }
}
