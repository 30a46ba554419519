//! Interned names. A `Sym` lives as long as the process; see `mortal_symbol.rs` for the symbols that do not.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Str;
use crate::runtime::{MortalSymbol, Static, Value};
use crate::text::Encoding;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sym(u32);

/// Set in a `Sym` whose Value is a cell, since its name was first a mortal symbol's.
const PINNED: u32 = 1 << 31;

static PINNED_CELLS: Static<RefCell<FxHashMap<Sym, Value>>> =
    Static::new(RefCell::new(FxHashMap::with_hasher(FxBuildHasher)));

struct Interner {
    names: Vec<(&'static [u8], Encoding)>,
    index: HashTable<Sym>,
}

static INTERNER: Static<RefCell<Interner>> = Static::new(RefCell::new(Interner {
    names: Vec::new(),
    index: HashTable::new(),
}));

/// The symbol for a literal name, interned once.
macro_rules! sym {
    ($name:literal) => {{
        static CACHE: $crate::runtime::Static<std::cell::Cell<Option<$crate::runtime::Sym>>> =
            $crate::runtime::Static::new(std::cell::Cell::new(None));
        $crate::runtime::Sym::cached(&CACHE, $name)
    }};
}
pub(crate) use sym;

impl Sym {
    pub fn new(name: &str) -> Self {
        Self::from_bytes(name.as_bytes(), Encoding::Utf8)
    }

    pub fn from_bytes(name: &[u8], encoding: Encoding) -> Self {
        Self::intern(name, encoding, || Box::leak(name.into()))
    }

    pub fn from_static(name: &'static str) -> Self {
        Self::intern(name.as_bytes(), Encoding::Utf8, || name.as_bytes())
    }

    /// A name in plain ASCII is the same symbol in every encoding that can spell it.
    pub(super) fn encoding_for(name: &[u8], encoding: Encoding) -> Encoding {
        if encoding.is_ascii_compatible() && name.is_ascii() {
            Encoding::UsAscii
        } else {
            encoding
        }
    }

    /// The symbol, if it has been interned.
    pub(super) fn existing(name: &[u8], encoding: Encoding) -> Option<Self> {
        let Interner { names, index } = &*INTERNER.borrow();
        let is_it = |&known: &Sym| names[known.position()] == (name, encoding);
        index.find(FxBuildHasher.hash_one(name), is_it).copied()
    }

    fn intern(name: &[u8], encoding: Encoding, keep: impl FnOnce() -> &'static [u8]) -> Self {
        let encoding = Self::encoding_for(name, encoding);
        if let Some(known) = Self::existing(name, encoding) {
            return known;
        }
        let Interner { names, index } = &mut *INTERNER.borrow_mut();
        if names.is_empty() {
            // Room for the names that start-up needs.
            names.reserve(896);
            *index = HashTable::with_capacity(896);
        }
        let mut symbol = Self(names.len() as u32);
        if let Some(cell) = MortalSymbol::find(name, encoding) {
            symbol.0 |= PINNED;
            PINNED_CELLS.borrow_mut().insert(symbol, cell);
        }
        names.push((keep(), encoding));
        let hash_of = |known: &Sym| FxBuildHasher.hash_one(names[known.position()].0);
        index.insert_unique(hash_of(&symbol), symbol, hash_of);
        symbol
    }

    fn position(self) -> usize {
        (self.0 & !PINNED) as usize
    }

    /// The Value of a symbol that was mortal.
    #[inline(always)]
    pub(in crate::runtime) fn pinned_cell(self) -> Option<Value> {
        #[cold]
        #[inline(never)]
        fn look_up(symbol: Sym) -> Option<Value> {
            PINNED_CELLS.borrow().get(&symbol).cloned()
        }
        if self.0 & PINNED == 0 {
            None
        } else {
            look_up(self)
        }
    }

    #[inline(always)]
    pub fn cached(cache: &std::cell::Cell<Option<Self>>, name: &'static str) -> Self {
        #[cold]
        fn fill(cache: &std::cell::Cell<Option<Sym>>, name: &'static str) -> Sym {
            let symbol = Sym::from_static(name);
            cache.set(Some(symbol));
            symbol
        }
        cache.get().unwrap_or_else(|| fill(cache, name))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        let mut all: Vec<Self> = INTERNER.borrow().index.iter().copied().collect();
        all.sort_by_key(|symbol| symbol.position());
        all.into_iter()
    }

    #[inline(always)]
    pub fn index(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub(in crate::runtime) const fn from_index(index: u32) -> Self {
        Self(index)
    }

    pub fn bytes(self) -> &'static [u8] {
        INTERNER.borrow().names[self.position()].0
    }

    pub fn encoding(self) -> Encoding {
        INTERNER.borrow().names[self.position()].1
    }

    pub fn text(self) -> Cow<'static, str> {
        String::from_utf8_lossy(self.bytes())
    }

    /// A new String of the name.
    pub fn to_str(self) -> Str {
        Str::from_slice(self.bytes(), self.encoding())
    }

    /// This name with `=` after it.
    pub fn setter(self) -> Self {
        Self::from_bytes(&[self.bytes(), b"="].concat(), self.encoding())
    }
}

impl fmt::Display for Sym {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&self.text())
    }
}
