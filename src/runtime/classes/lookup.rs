//! Finding the method that a name means for a class.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr::null;

use super::{Class, Core, Method, MethodBody, MethodData};
use crate::runtime::{Static, Sym, Value};

static NEXT_VERSION: Static<Cell<u64>> = Static::new(Cell::new(1));

#[derive(Clone, Copy)]
struct CacheLine {
    version: u64,
    name: u32,
    /// Null for no method. It holds no count: the class keeps it while its version stands.
    method: *const MethodData,
}

const CACHE_LINES: usize = 2048;
static CACHE: Static<[Cell<CacheLine>; CACHE_LINES]> = Static::new(
    [const {
        Cell::new(CacheLine {
            version: 0,
            name: 0,
            method: null(),
        })
    }; CACHE_LINES],
);

#[inline(always)]
fn cache_line(version: u64, name: Sym) -> &'static Cell<CacheLine> {
    &CACHE[(version as usize)
        .wrapping_mul(613)
        .wrapping_add(name.index() as usize)
        % CACHE_LINES]
}

/// All that decides where `super` leads.
#[derive(Clone, Copy, PartialEq, Eq)]
struct SuperKey {
    version: u64,
    home: u64,
    owner: u64,
    name: u32,
    occurrence: u8,
}

/// As in a `CacheLine`, the method holds no count.
type SuperLine = Cell<(SuperKey, *const MethodData)>;

const SUPER_LINES: usize = 256;
static SUPER_CACHE: Static<[SuperLine; SUPER_LINES]> =
    Static::new([const { Cell::new((SuperKey::NONE, null())) }; SUPER_LINES]);

impl SuperKey {
    const NONE: Self = Self {
        version: 0,
        home: 0,
        owner: 0,
        name: 0,
        occurrence: 0,
    };

    #[inline(always)]
    fn line(self) -> &'static SuperLine {
        let mixed =
            self.version.wrapping_mul(613) ^ self.home.wrapping_mul(31) ^ u64::from(self.name);
        &SUPER_CACHE[mixed as usize % SUPER_LINES]
    }
}

impl Class {
    /// The method that instances run for `name`, whatever its visibility.
    #[inline(always)]
    pub fn find_method(&self, name: Sym) -> Option<Method> {
        match self.cached_method(name) {
            // SAFETY: a change to any table that the lookup read would have changed the version.
            Some(method) => (!method.is_null()).then(|| unsafe { Method::containing(method) }),
            None => self.find_and_cache(name),
        }
    }

    /// Shows `look` what `find_method` would give, if that is in the cache. It takes no count.
    #[inline(always)]
    pub(in crate::runtime) fn glance_at_method<T>(
        &self,
        name: Sym,
        look: fn(Option<&MethodData>) -> T,
    ) -> Option<T> {
        // SAFETY: as in `find_method`, and `look` must change no table.
        self.cached_method(name)
            .map(|method| look(unsafe { method.as_ref() }))
    }

    #[inline(always)]
    fn cached_method(&self, name: Sym) -> Option<*const MethodData> {
        let line = cache_line(self.version(), name).get();
        if line.version != self.version() || line.name != name.index() || line.version == 0 {
            std::hint::cold_path();
            return None;
        }
        Some(line.method)
    }

    #[inline(never)]
    fn find_and_cache(&self, name: Sym) -> Option<Method> {
        let method = self.search(name, |_| true);
        let pointer = method.as_ref().map_or(null(), |method| &raw const **method);
        let line = CacheLine {
            version: self.version(),
            name: name.index(),
            method: pointer,
        };
        cache_line(line.version, name).set(line);
        method
    }

    /// The method that `super` in `current` runs for instances of this class.
    #[inline]
    pub fn find_super_method(&self, current: &MethodData) -> Option<Method> {
        let key = || SuperKey {
            version: self.version(),
            home: current.home.id(),
            owner: current.owner.id(),
            name: current.original_name.index(),
            occurrence: current.occurrence,
        };
        let (known, method) = key().line().get();
        if known == key() && !method.is_null() {
            // SAFETY: as in `find_method`.
            return Some(unsafe { Method::containing(method) });
        }
        // The search gives the class a version.
        let found = self.search_after(current)?;
        key().line().set((key(), &raw const *found));
        Some(found)
    }

    #[inline(never)]
    fn search_after(&self, current: &MethodData) -> Option<Method> {
        let mut to_pass = usize::from(current.occurrence) + 1;
        let start = if self.is_within(&current.home) {
            &current.home
        } else {
            &current.owner
        };
        // A module's method may be bound to an object that lacks the module.
        if !self.is_within(start) {
            return self.search(current.original_name, |_| true);
        }
        let mut passed: Vec<u64> = Vec::new();
        let found = self.search(current.original_name, |ancestor| {
            let reached = to_pass == 0;
            if !reached {
                to_pass -= usize::from(ancestor.same(start));
                passed.push(ancestor.id());
            }
            reached
        })?;
        match passed.iter().filter(|&&id| id == found.home.id()).count() {
            0 => Some(found),
            earlier => Some(self.derive(MethodData {
                occurrence: earlier as u8,
                ..MethodData::clone(&found)
            })),
        }
    }

    /// Searches those ancestors that `admits`, and gives each a version so that a change to it is passed on.
    fn search(&self, name: Sym, mut admits: impl FnMut(&Class) -> bool) -> Option<Method> {
        if self.version() == 0 {
            self.find_ancestor(|ancestor| -> Option<()> {
                if ancestor.version() == 0 {
                    ancestor
                        .version
                        .set(NEXT_VERSION.replace(NEXT_VERSION.get() + 1));
                }
                None
            });
        }
        let mut changed: Option<Method> = None;
        let found = self.find_ancestor(|ancestor| {
            let method = admits(ancestor).then(|| ancestor.own_method(name))??;
            if !matches!(method.body, MethodBody::Inherited) {
                return Some(method);
            }
            changed.get_or_insert(method);
            None
        });
        let found = match found {
            None if changed.is_some() && self.is_module() => {
                Core::Object.get().find_method(name)?
            }
            found => found.filter(|method| !matches!(method.body, MethodBody::Undefined))?,
        };
        let Some(changed) = changed else {
            return Some(found);
        };
        let (visibility, owner) = (changed.visibility, changed.owner.clone());
        Some(self.derive(MethodData {
            visibility,
            owner,
            ..MethodData::clone(&found)
        }))
    }

    /// Keeps an altered copy of a method for as long as the version stands.
    fn derive(&self, method: MethodData) -> Method {
        let derived = &mut self.methods.borrow_mut().derived;
        let same = |known: &&Method| {
            (known.name, known.occurrence) == (method.name, method.occurrence)
                && known.owner.same(&method.owner)
                && known.home.same(&method.home)
        };
        derived.iter().find(same).cloned().unwrap_or_else(|| {
            derived.push(Method::internal(method));
            derived[derived.len() - 1].clone()
        })
    }

    /// Makes every cached lookup from this class, and from those that inherit from it, stale.
    pub fn invalidate(&self) {
        if self.version() == 0 {
            return;
        }
        let mut stale = vec![self.clone()];
        while let Some(class) = stale.pop() {
            if class.version.replace(0) != 0 {
                class.methods.borrow_mut().derived.clear();
                stale.extend(class.dependents());
            }
        }
    }
}

impl Value {
    #[inline]
    pub fn find_method(&self, name: Sym) -> Option<Method> {
        self.with_dispatch_class(|class| class.find_method(name))
    }

    /// Whether `name` is still the method that balas supplies, so that a shortcut may stand in for it.
    #[inline]
    pub fn has_builtin(&self, name: Sym) -> bool {
        self.find_method(name)
            .is_some_and(|method| method.is_builtin())
    }
}
