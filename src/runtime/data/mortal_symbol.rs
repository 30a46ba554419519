//! Symbols that can be freed.
//!
//! A symbol is usually an index into the table of names, and lives as long as the process. A server that calls
//! `to_sym` on what its clients send would fill that table. So once a program has made `MOST_IMMORTAL` new symbols
//! from Strings, each further one is *mortal*: a counted cell, like any other object.
//!
//! Rust code knows a name as a `Sym`, which holds no count. Asking a mortal symbol for its `Sym`, as using it for a
//! method's name does, *pins* it: the table takes a count on the cell for good. The cell stays the one Value of that
//! name, so identity is still one comparison. Code that only reads a symbol uses `symbol_text`, and pins nothing.
#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{Str, Sym};
use crate::runtime::{Core, Kind, Native, Obj, Static, Value};
use crate::text::Encoding;

const MOST_IMMORTAL: usize = 20_000;

pub struct MortalSymbol {
    name: Box<[u8]>,
    encoding: Encoding,
}

impl Native for MortalSymbol {
    const NAME: &'static str = "Symbol";
    const KIND: Kind = Kind::Symbol;
}

static IMMORTAL: Static<Cell<usize>> = Static::new(Cell::new(0));
/// Every mortal symbol, with the hash of its name. It holds no counts.
static LIVING: Static<RefCell<HashTable<(u64, *const MortalSymbol)>>> =
    Static::new(RefCell::new(HashTable::new()));

impl Drop for MortalSymbol {
    fn drop(&mut self) {
        let hash = FxBuildHasher.hash_one(&*self.name);
        if let Ok(entry) = LIVING
            .borrow_mut()
            .find_entry(hash, |&(_, known)| std::ptr::eq(known, self))
        {
            entry.remove();
        }
    }
}

impl MortalSymbol {
    /// The living symbol of this name, whose encoding must be as `Sym::encoding_for` gives it.
    pub(super) fn find(name: &[u8], encoding: Encoding) -> Option<Value> {
        let living = Some(LIVING.borrow()).filter(|living| !living.is_empty())?;
        let &(_, found) = living.find(FxBuildHasher.hash_one(name), |&(_, known)| {
            // SAFETY: a symbol leaves the table when it is dropped.
            let known = unsafe { &*known };
            *known.name == *name && known.encoding == encoding
        })?;
        // SAFETY: as above.
        Some(unsafe { Obj::<Self>::containing(found) }.into())
    }

    pub fn all() -> Vec<Value> {
        let living = LIVING.borrow();
        // SAFETY: a symbol leaves the table when it is dropped.
        living
            .iter()
            .map(|&(_, known)| unsafe { Obj::<Self>::containing(known) }.into())
            .collect()
    }

    #[cold]
    pub(in crate::runtime) fn pin(&self) -> Sym {
        Sym::from_bytes(&self.name, self.encoding)
    }
}

impl Value {
    /// The Symbol of a name that a program has made up.
    pub fn symbol_named(name: &[u8], encoding: Encoding) -> Self {
        let encoding = Sym::encoding_for(name, encoding);
        if let Some(known) = Sym::existing(name, encoding) {
            return known.into();
        }
        if IMMORTAL.get() < MOST_IMMORTAL {
            IMMORTAL.set(IMMORTAL.get() + 1);
            return Sym::from_bytes(name, encoding).into();
        }
        MortalSymbol::find(name, encoding).unwrap_or_else(|| {
            let hash = FxBuildHasher.hash_one(name);
            let symbol = Obj::wrap(
                Core::Symbol.get(),
                MortalSymbol {
                    name: name.into(),
                    encoding,
                },
            )
            .frozen();
            LIVING
                .borrow_mut()
                .insert_unique(hash, (hash, &raw const *symbol), |&(hash, _)| hash);
            symbol.into()
        })
    }

    /// The name and encoding of a Symbol of either kind.
    #[inline]
    pub fn symbol_text(&self) -> Option<(&[u8], Encoding)> {
        match self.cast::<MortalSymbol>() {
            Some(mortal) => Some((&mortal.name, mortal.encoding)),
            None => self
                .as_sym()
                .map(|symbol| (symbol.bytes(), symbol.encoding())),
        }
    }

    /// A new String of a Symbol's name.
    pub fn symbol_to_str(&self) -> Option<Str> {
        self.symbol_text()
            .map(|(name, encoding)| Str::from_slice(name, encoding))
    }
}
