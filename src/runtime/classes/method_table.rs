//! A class's own methods. The builtins among them are only promised until they are needed, which keeps start-up short.

use super::class::Table;
use super::{Class, Method, MethodBody, MethodData, Visibility};
use crate::runtime::{Builtin, Sym, Trace, Tracer};
use crate::text::Encoding;

/// After so many searches through its promises, a table keeps them all.
const MOST_SEARCHES: u8 = 12;

#[derive(Default)]
pub(super) struct MethodTable {
    entries: Table<Method>,
    promised: Option<Box<Promised>>,
    /// Altered copies of inherited methods that lookups from here have handed to caches.
    pub derived: Vec<Method>,
}

/// What is still to join a table's entries. A later promise of a name replaces an earlier one.
#[derive(Default)]
struct Promised {
    promises: Vec<Promise>,
    /// The methods that have been asked for already. Caches may point to them.
    made: Vec<Method>,
    searches: u8,
}

pub(in crate::runtime) enum Promise {
    Builtins(&'static [Builtin], Visibility),
    /// A file of the core, and names that it defines.
    InRuby(&'static str, Box<[&'static str]>, Visibility),
}

impl Trace for MethodTable {
    fn trace(&self, tracer: &mut Tracer) {
        self.entries.values().for_each(|it| it.trace(tracer));
        self.derived.trace(tracer);
        if let Some(promised) = &self.promised {
            promised.made.trace(tracer);
        }
    }
}

impl Promised {
    /// Shows each name in order, with its visibility and what makes its body.
    #[inline]
    fn each(&self, mut visit: impl FnMut(&'static str, Visibility, &dyn Fn() -> MethodBody)) {
        for promise in &self.promises {
            match *promise {
                Promise::Builtins(table, visibility) => table.iter().for_each(|builtin| {
                    let body = || MethodBody::Builtin {
                        function: builtin.function,
                        arity: builtin.arity,
                        hidden: builtin.hidden,
                        formals: builtin.formals,
                    };
                    (builtin.names.iter()).for_each(|name| visit(name, visibility, &body));
                }),
                Promise::InRuby(file, ref names, visibility) => {
                    let body = || MethodBody::Unloaded(file);
                    names.iter().for_each(|name| visit(name, visibility, &body));
                }
            }
        }
    }

    fn already_made(&self, name: Sym) -> Option<Method> {
        self.made.iter().find(|it| it.name == name).cloned()
    }

    fn search(&mut self, class: &Class, name: Sym) -> Option<Method> {
        self.searches += 1;
        if let Some(method) = self.already_made(name) {
            return Some(method);
        }
        let (wanted, mut found) = (name.bytes(), None);
        self.each(|own, visibility, body| {
            if own.as_bytes() == wanted && name.encoding() == Encoding::UsAscii {
                found = Some(MethodData::new(class, name, body(), visibility));
            }
        });
        self.made.push(Method::internal(found?));
        self.made.last().cloned()
    }
}

impl Class {
    /// The entry in this class's own table, which may be `Inherited` or `Undefined`.
    pub fn own_method(&self, name: Sym) -> Option<Method> {
        let mut table = self.methods.borrow_mut();
        match &mut table.promised {
            None => {}
            Some(promised) if promised.searches == MOST_SEARCHES => table.keep_promises(self),
            Some(promised) => {
                if let Some(method) = promised.search(self, name) {
                    return Some(method);
                }
            }
        }
        table.entries.get(&name).cloned()
    }

    fn with_entries<T>(&self, change: impl FnOnce(&mut Table<Method>) -> T) -> T {
        let mut table = self.methods.borrow_mut();
        table.keep_promises(self);
        change(&mut table.entries)
    }

    /// The names in this class's own table, oldest first.
    pub fn method_names(&self) -> Vec<Sym> {
        self.with_entries(|entries| entries.keys().copied().collect())
    }

    /// Puts an entry in the table. It calls no hook and does not check for frozenness.
    pub fn insert_method(&self, method: MethodData) {
        self.with_entries(|entries| entries.insert(method.name, Method::internal(method)));
        self.invalidate();
    }

    pub fn add_method(&self, name: Sym, body: MethodBody, visibility: Visibility) {
        self.insert_method(MethodData::new(self, name, body, visibility));
    }

    pub fn undefine_method(&self, name: Sym) {
        self.add_method(name, MethodBody::Undefined, Visibility::Public);
    }

    pub fn remove_method(&self, name: Sym) -> Option<Method> {
        let removed = self.with_entries(|entries| entries.shift_remove(&name));
        self.invalidate();
        self.note_redefinition(name);
        removed
    }

    /// Adds methods as of the next use of the table.
    pub(in crate::runtime) fn promise(&self, promise: Promise) {
        let mut table = self.methods.borrow_mut();
        if table.promised.as_ref().is_some_and(|it| it.searches > 0) {
            table.keep_promises(self);
        }
        table
            .promised
            .get_or_insert_default()
            .promises
            .push(promise);
        drop(table);
        self.invalidate();
    }
}

impl MethodTable {
    fn keep_promises(&mut self, class: &Class) {
        let Some(promised) = self.promised.take() else {
            return;
        };
        let mut count = 0;
        promised.each(|_, _, _| count += 1);
        self.entries.reserve_exact(count);
        promised.each(|name, visibility, body| {
            let name = Sym::from_static(name);
            let method = promised.already_made(name).unwrap_or_else(|| {
                Method::internal(MethodData::new(class, name, body(), visibility))
            });
            self.entries.insert(name, method);
        });
    }
}
