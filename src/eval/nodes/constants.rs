//! Reading constants and class variables.
//!
//! A class body is lowered each time it runs, so any node stands in one lexical scope and its cache needs no other key.
//! The exception is a method of a class that has been copied, which runs in the scope of each copy and is not cached.

use std::cell::Cell;

use super::node;
use super::operand::{Mixed, Operand};
use crate::eval::class_variable;
use crate::runtime::{
    Class, Definee, EpochCache, Exec, Frame, Result, Str, Sym, Value, Vm, raise, sym,
};
use crate::syntax::Span;

/// Keeps a value unless reading it must warn again, or make another thread wait.
fn fill(cache: &EpochCache, owner: &Class, name: Sym, value: &Value) {
    if owner
        .own_constant(name)
        .is_some_and(|constant| !constant.deprecated && constant.autoloading_by.is_none())
    {
        cache.set(value);
    }
}

/// One mention of `Name`.
pub struct LexicalConstant {
    pub cache: EpochCache,
    name: Sym,
    span: Span,
}

impl LexicalConstant {
    pub fn new(name: Sym, span: Span) -> Self {
        Self {
            cache: EpochCache::default(),
            name,
            span,
        }
    }

    #[inline(always)]
    pub fn read(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        match self.cache.get() {
            Some(value) => Ok(value),
            None => self.look_up(vm, frame),
        }
    }

    #[cold]
    #[inline(never)]
    fn look_up(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        frame.set_site(self.span);
        let (name, scope) = (self.name, frame.scope());
        match vm.resolve_constant(name, || scope.constant_owner(name))? {
            Some((owner, value)) => {
                if !scope.is_shared() {
                    fill(&self.cache, &owner, name, &value);
                }
                Ok(value)
            }
            None => vm.send(
                scope.constant_base().value(),
                sym!("const_missing"),
                &[name.into()],
            ),
        }
    }
}

/// `outer::Name`.
pub fn scoped_constant(outer: Operand, name: Sym, span: Span) -> Exec {
    let (outer, cache, outer_id) = (Mixed::from(outer), EpochCache::default(), Cell::new(0));
    node(move |vm, frame| {
        let outer = outer.get(vm, frame)?;
        if outer
            .as_class()
            .is_some_and(|class| class.id() == outer_id.get())
            && let Some(value) = cache.get()
        {
            return Ok(value);
        }
        frame.set_site(span);
        let outer = vm.expect_module(&outer)?;
        let Some(value) = vm.public_constant(&outer, name)? else {
            return vm.constant_under(&outer, name);
        };
        cache.forget();
        outer_id.set(outer.id());
        if let Some(owner) = outer.constant_owner(name, false) {
            fill(&cache, &owner, name, &value);
        }
        Ok(value)
    })
}

/// Makes a read of `RUBY_ENGINE` or its version give CRuby's. A value that a test has put there shows as it is.
pub fn as_on_cruby(name: Sym, read: Operand) -> Operand {
    let own = match &*name.text() {
        "RUBY_ENGINE" => "balas",
        "RUBY_ENGINE_VERSION" => env!("CARGO_PKG_VERSION"),
        _ => return read,
    };
    let read = Mixed::from(read);
    Operand::Any(node(move |vm, frame| {
        let value = read.get(vm, frame)?;
        match value.as_str().map(|text| text.bytes(vm) == own.as_bytes()) {
            Some(true) if name == sym!("RUBY_ENGINE") => Ok(Str::ascii("ruby").frozen().into()),
            Some(true) => vm.constant_at("RUBY_VERSION"),
            _ => Ok(value),
        }
    }))
}

/// The class whose class variables the code in `frame` uses, unless it is at the top level.
pub fn variable_base(frame: &Frame) -> Option<Class> {
    let scope = frame.scope();
    scope
        .outwards()
        .filter(|scope| scope.holds_constants && scope.parent.is_some())
        .find_map(|scope| match &scope.definee {
            Definee::Module(module) if !module.is_singleton() => Some(module.clone()),
            _ => None,
        })
}

/// One mention of a class variable.
pub struct ClassVariable {
    name: Sym,
    span: Span,
    /// The class that holds it, while the epoch stands. Adding or removing a class variable ends an epoch.
    holder: EpochCache,
}

impl ClassVariable {
    pub fn new(name: Sym, span: Span) -> Self {
        Self {
            name,
            span,
            holder: EpochCache::default(),
        }
    }

    /// The class that holds the variable or, as the error, the one that would be given it.
    fn holder(&self, vm: &mut Vm, frame: &Frame) -> Result<Result<Class, Class>> {
        frame.set_site(self.span);
        if let Some(holder) = self.holder.get().as_ref().and_then(Value::as_class) {
            return Ok(Ok(holder.clone()));
        }
        let Some(base) = variable_base(frame) else {
            raise!(vm, RuntimeError, "class variable access from toplevel")
        };
        let Some(holder) = class_variable(vm, &base, self.name)? else {
            return Ok(Err(base));
        };
        if !frame.scope().is_shared() {
            self.holder.set(holder.value());
        }
        Ok(Ok(holder))
    }

    pub fn read(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        match self.holder(vm, frame)? {
            Ok(holder) => Ok(holder.own_variable(self.name).unwrap_or_default()),
            Err(base) => Err(vm.missing_class_variable(&base, self.name)),
        }
    }

    pub fn write(&self, vm: &mut Vm, frame: &Frame, value: Value) -> Result<()> {
        let (Ok(holder) | Err(holder)) = self.holder(vm, frame)?;
        vm.check_frozen(&holder)?;
        holder.set_own_variable(self.name, value);
        Ok(())
    }
}
