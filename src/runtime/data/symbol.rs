//! Interned names. A symbol lives as long as the process.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Str;
use crate::runtime::Static;
use crate::text::Encoding;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sym(u32);

struct Interner {
    names: Vec<(&'static [u8], Encoding)>,
    index: HashTable<u32>,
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

    fn intern(name: &[u8], encoding: Encoding, keep: impl FnOnce() -> &'static [u8]) -> Self {
        let encoding = if encoding.is_ascii_compatible() && name.is_ascii() {
            Encoding::UsAscii
        } else {
            encoding
        };
        let Interner { names, index } = &mut *INTERNER.borrow_mut();
        if names.is_empty() {
            // Room for the names that start-up needs.
            names.reserve(896);
            *index = HashTable::with_capacity(896);
        }
        let hash = FxBuildHasher.hash_one(name);
        if let Some(&found) = index.find(hash, |&id| names[id as usize] == (name, encoding)) {
            return Self(found);
        }
        let id = names.len() as u32;
        names.push((keep(), encoding));
        index.insert_unique(hash, id, |&id| FxBuildHasher.hash_one(names[id as usize].0));
        Self(id)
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
        (0..INTERNER.borrow().names.len() as u32).map(Self)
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
        INTERNER.borrow().names[self.0 as usize].0
    }

    pub fn encoding(self) -> Encoding {
        INTERNER.borrow().names[self.0 as usize].1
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
