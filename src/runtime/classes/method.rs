//! Method entries, and finding the one that a name means for a class.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr::null;
use std::rc::Rc;

use super::{Class, Core, Scope};
use crate::runtime::{
    Code, Frame, Kind, Location, Native, Obj, Proc, Result, Static, Sym, Trace, Tracer, Value, Vm,
};

/// An entry of a method table. It is internal: Ruby's Method objects wrap one.
pub type Method = Obj<MethodData>;

pub type BuiltinFn = fn(&mut Vm, &Frame) -> Result<Value>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    Public,
    Protected,
    Private,
}

#[derive(Clone)]
pub enum MethodBody {
    Ruby {
        code: Rc<Code>,
        scope: Scope,
    },
    /// A `hidden` one leaves no line in a backtrace, as with `send` and `raise`.
    Builtin {
        function: BuiltinFn,
        arity: i8,
        hidden: bool,
    },
    /// `attr_reader`, with the name of the instance variable.
    Reader(Sym),
    Writer(Sym),
    /// `define_method`.
    Proc(Proc),
    /// Stands in for a method written in Ruby, until the named file of the core is loaded.
    Unloaded(&'static str),
    /// An inherited method whose visibility was changed here. Lookups never return this.
    Inherited,
    /// `undef_method`. Lookups never return this.
    Undefined,
}

#[derive(Clone)]
pub struct MethodData {
    pub body: MethodBody,
    pub name: Sym,
    /// The name in its `def`, which an alias keeps.
    pub original_name: Sym,
    pub visibility: Visibility,
    /// The class in whose table it stands.
    pub owner: Class,
    /// The class in which it was written. `super` goes on from there.
    pub home: Class,
    /// How many earlier places `home` has in the chain of ancestors; a module can have several.
    pub occurrence: u8,
    /// Where an attribute was declared.
    pub location: Option<Location>,
}

impl Native for MethodData {
    const NAME: &'static str = "Method";
    const KIND: Kind = Kind::Method;

    fn trace(&self, tracer: &mut Tracer) {
        self.owner.trace(tracer);
        self.home.trace(tracer);
        match &self.body {
            MethodBody::Ruby { scope, .. } => scope.trace(tracer),
            MethodBody::Proc(proc) => proc.trace(tracer),
            _ => {}
        }
    }
}

impl MethodData {
    pub fn new(owner: &Class, name: Sym, body: MethodBody, visibility: Visibility) -> Self {
        let (owner, home) = (owner.clone(), owner.clone());
        Self {
            body,
            name,
            original_name: name,
            visibility,
            owner,
            home,
            occurrence: 0,
            location: None,
        }
    }

    /// The Ruby code behind a `def` or a `define_method`.
    pub fn code(&self) -> Option<Rc<Code>> {
        match &self.body {
            MethodBody::Ruby { code, .. } => Some(code.clone()),
            MethodBody::Proc(proc) => proc.block().code(),
            _ => None,
        }
    }

    pub fn source_location(&self) -> Option<Location> {
        let location = self
            .code()
            .map(|code| code.location())
            .or_else(|| self.location.clone());
        location.filter(|location| !location.source.internal)
    }

    /// Whether balas itself supplies the method, in Rust or in Ruby.
    pub fn is_builtin(&self) -> bool {
        matches!(
            self.body,
            MethodBody::Builtin { .. } | MethodBody::Unloaded(_)
        ) || self.code().is_some_and(|code| code.source.internal)
    }

    /// Ruby's `arity`.
    pub fn arity(&self) -> i64 {
        match &self.body {
            MethodBody::Ruby { code, .. } => code.parameters.arity(true),
            MethodBody::Proc(proc) => proc.block().arity_as(true),
            MethodBody::Builtin { arity, .. } => (*arity).into(),
            MethodBody::Reader(_) => 0,
            MethodBody::Writer(_) => 1,
            _ => -1,
        }
    }
}

static NEXT_VERSION: Static<Cell<u64>> = Static::new(Cell::new(1));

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
        b"[]" | b"[]=" => &[Array, Hash],
        b"==" | b"!=" | b"===" => &[
            Integer, Float, String, Symbol, NilClass, TrueClass, FalseClass,
        ],
        b"!" => &[Integer, Float, Symbol, NilClass, TrueClass, FalseClass],
        _ => &[],
    };
    classes.iter().map(|class| class.get())
}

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

impl Class {
    /// The method that instances run for `name`, whatever its visibility.
    #[inline]
    pub fn find_method(&self, name: Sym) -> Option<Method> {
        let line = cache_line(self.version(), name).get();
        if line.version != self.version() || line.name != name.index() || line.version == 0 {
            return self.find_and_cache(name);
        }
        // SAFETY: a change to any table that the lookup read would have changed the version.
        (!line.method.is_null()).then(|| unsafe { Method::containing(line.method) })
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
    pub fn find_super_method(&self, current: &MethodData) -> Option<Method> {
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
        let derived = &mut self.tables.borrow_mut().derived;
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

    /// The entry in this class's own table, which may be `Inherited` or `Undefined`.
    pub fn own_method(&self, name: Sym) -> Option<Method> {
        self.tables.borrow().methods.get(&name).cloned()
    }

    /// The names in this class's own table, oldest first.
    pub fn method_names(&self) -> Vec<Sym> {
        self.tables.borrow().methods.keys().copied().collect()
    }

    /// Puts an entry in the table. It calls no hook and does not check for frozenness.
    pub fn insert_method(&self, method: MethodData) {
        self.tables
            .borrow_mut()
            .methods
            .insert(method.name, Method::internal(method));
        self.invalidate();
    }

    pub fn add_method(&self, name: Sym, body: MethodBody, visibility: Visibility) {
        self.insert_method(MethodData::new(self, name, body, visibility));
    }

    pub fn undefine_method(&self, name: Sym) {
        self.add_method(name, MethodBody::Undefined, Visibility::Public);
    }

    pub fn remove_method(&self, name: Sym) -> Option<Method> {
        let removed = self.tables.borrow_mut().methods.shift_remove(&name);
        self.invalidate();
        self.note_redefinition(name);
        removed
    }

    pub(in crate::runtime) fn reserve_methods(&self, count: usize) {
        self.tables.borrow_mut().methods.reserve(count);
    }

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

    /// Makes every cached lookup from this class, and from those that inherit from it, stale.
    pub fn invalidate(&self) {
        if self.version() == 0 {
            return;
        }
        let mut stale = vec![self.clone()];
        while let Some(class) = stale.pop() {
            if class.version.replace(0) != 0 {
                class.tables.borrow_mut().derived.clear();
                stale.extend(class.dependents());
            }
        }
    }
}

impl Value {
    #[inline]
    pub fn find_method(&self, name: Sym) -> Option<Method> {
        self.dispatch_class().find_method(name)
    }

    /// Whether `name` is still the method that balas supplies, so that a shortcut may stand in for it.
    pub fn has_builtin(&self, name: Sym) -> bool {
        self.find_method(name)
            .is_some_and(|method| method.is_builtin())
    }
}
