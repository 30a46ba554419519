//! Method entries.

use std::rc::Rc;

use super::{Class, Scope};
use crate::runtime::{
    Code, Formals, Frame, Kind, LazyCode, Location, Native, Obj, Proc, Result, Sym, Trace, Tracer,
    Value, Vm,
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
        code: Rc<LazyCode>,
        scope: Scope,
    },
    /// A `hidden` one leaves no line in a backtrace, as with `send` and `raise`.
    Builtin {
        function: BuiltinFn,
        arity: i8,
        hidden: bool,
        formals: &'static Formals,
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
            MethodBody::Ruby { code, .. } => Some(code.get().clone()),
            MethodBody::Proc(proc) => proc.block().code(),
            _ => None,
        }
    }

    /// Where the method was written. Unlike `code`, it lowers nothing.
    fn written_at(&self) -> Option<Location> {
        match &self.body {
            MethodBody::Ruby { code, .. } => Some(code.location()),
            _ => self.code().map(|code| code.location()),
        }
    }

    pub fn source_location(&self) -> Option<Location> {
        let location = self.written_at().or_else(|| self.location.clone());
        location.filter(|location| !location.source.internal)
    }

    /// Whether balas itself supplies the method, in Rust or in Ruby.
    #[inline]
    pub fn is_builtin(&self) -> bool {
        match &self.body {
            MethodBody::Builtin { .. } | MethodBody::Unloaded(_) => true,
            MethodBody::Ruby { code, .. } => code.source().internal,
            _ => self.code().is_some_and(|code| code.source.internal),
        }
    }

    /// Ruby's `arity`.
    pub fn arity(&self) -> i64 {
        match &self.body {
            MethodBody::Ruby { code, .. } => code.get().parameters.arity(true),
            MethodBody::Proc(proc) => proc.block().arity_as(true),
            MethodBody::Builtin { arity, .. } => (*arity).into(),
            MethodBody::Reader(_) => 0,
            MethodBody::Writer(_) => 1,
            _ => -1,
        }
    }
}
