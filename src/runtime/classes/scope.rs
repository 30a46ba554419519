//! Lexical scope: the class bodies around a piece of code, which decide what a constant means and where `def` defines.

use std::cell::{Cell, RefCell};

use super::{Class, Core, Visibility};
use crate::runtime::{Native, Obj, Result, Trace, Tracer, Value, Vm};

pub type Scope = Obj<ScopeData>;

/// What a bare `private`, `public`, `protected` or `module_function` sets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DefaultVisibility {
    Public,
    Protected,
    Private,
    ModuleFunction,
}

impl DefaultVisibility {
    /// The visibility of the instance method.
    pub fn for_instances(self) -> Visibility {
        match self {
            Self::Public => Visibility::Public,
            Self::Protected => Visibility::Protected,
            Self::Private | Self::ModuleFunction => Visibility::Private,
        }
    }
}

/// Where `def` puts methods.
#[derive(Clone)]
pub enum Definee {
    Module(Class),
    /// `instance_eval`: the singleton class is made only if something is defined.
    SingletonOf(Value),
}

pub struct ScopeData {
    pub definee: Definee,
    pub parent: Option<Scope>,
    /// False for a block under `class_eval` or `instance_eval`, whose constants stay those around it.
    pub holds_constants: bool,
    /// Whether code written here also runs in another scope, as after `Class#dup`.
    is_shared: Cell<bool>,
    pub visibility: Cell<DefaultVisibility>,
    /// The refinements that `using` has switched on here, latest first.
    pub refinements: RefCell<Vec<Class>>,
}

impl Native for ScopeData {
    const NAME: &'static str = "scope";

    fn trace(&self, tracer: &mut Tracer) {
        match &self.definee {
            Definee::Module(module) => module.trace(tracer),
            Definee::SingletonOf(object) => object.trace(tracer),
        }
        self.parent.trace(tracer);
        self.refinements.trace(tracer);
    }
}

impl Scope {
    /// The scope of a file's top level.
    pub fn top() -> Self {
        let scope = Self::open(None, Definee::Module(Core::Object.get().clone()), true);
        scope.visibility.set(DefaultVisibility::Private);
        scope
    }

    pub fn open(parent: Option<Scope>, definee: Definee, holds_constants: bool) -> Self {
        let refinements = parent
            .as_ref()
            .map(|parent| parent.refinements.clone())
            .unwrap_or_default();
        let visibility = Cell::new(DefaultVisibility::Public);
        Self::wrap(
            Core::BasicObject.get(),
            ScopeData {
                definee,
                parent,
                holds_constants,
                is_shared: Cell::new(false),
                visibility,
                refinements,
            },
        )
    }

    /// A copy whose visibility and refinements can change without this one's doing so.
    pub fn fork(&self) -> Self {
        let (definee, parent) = (self.definee.clone(), self.parent.clone());
        let (visibility, refinements) = (self.visibility.clone(), self.refinements.clone());
        Self::wrap(
            Core::BasicObject.get(),
            ScopeData {
                definee,
                parent,
                holds_constants: self.holds_constants,
                is_shared: self.is_shared.clone(),
                visibility,
                refinements,
            },
        )
    }

    /// The scope in which a copy of this one's class runs the same code.
    pub fn for_copy(&self, copy: &Class) -> Self {
        let scope = Self::open(
            self.parent.clone(),
            Definee::Module(copy.clone()),
            self.holds_constants,
        );
        scope.is_shared.set(true);
        self.is_shared.set(true);
        super::end_epoch();
        scope
    }

    /// Whether the code that runs here may see other constants elsewhere.
    pub fn is_shared(&self) -> bool {
        self.outwards().any(|scope| scope.is_shared.get())
    }

    /// This scope and those around it.
    pub fn outwards(&self) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(self), |scope| scope.parent.as_ref())
    }

    /// `Module.nesting`.
    pub fn nesting(&self) -> Vec<Class> {
        let inner = self
            .outwards()
            .filter(|scope| scope.holds_constants && scope.parent.is_some());
        inner
            .map(|scope| match &scope.definee {
                Definee::Module(module) => module.clone(),
                Definee::SingletonOf(object) => object.dispatch_class(),
            })
            .collect()
    }

    /// Where a bare constant is assigned.
    pub fn constant_base(&self) -> Class {
        self.nesting()
            .into_iter()
            .next()
            .unwrap_or_else(|| Core::Object.get().clone())
    }

    pub fn definee(&self, vm: &mut Vm) -> Result<Class> {
        match &self.definee {
            Definee::Module(module) => Ok(module.clone()),
            Definee::SingletonOf(object) => vm.singleton_class(object),
        }
    }
}
