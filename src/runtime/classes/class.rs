//! Classes, modules and singleton classes: how they are made, named and told apart.
#![allow(unsafe_code)]

use std::cell::{Cell, OnceCell, RefCell};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::method_table::MethodTable;
use super::{Constant, ConstantValue, Core};
use crate::runtime::{
    Flag, Kind, Native, Obj, Object, Result, Static, Str, Sym, Trace, Tracer, Value, Vm, raise,
};
use crate::text::Encoding;

/// A class, a module or a singleton class.
pub type Class = Obj<ClassData>;

/// Makes a blank instance of the given class, for `new`, `allocate` and `dup`.
pub type Allocator = fn(&mut Vm, &Class) -> Result<Value>;

pub(super) type Table<T> = IndexMap<Sym, T, FxBuildHasher>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Module,
    Singleton,
}

pub struct ClassData {
    /// Changes whenever a method lookup from here might give another answer. Zero until the first lookup.
    pub(super) version: Cell<u64>,
    id: u64,
    kind: ClassKind,
    /// How many superclasses it has.
    pub(super) depth: u16,
    /// The most instance variables that an instance has had, which sizes the next one.
    expected_ivars: Cell<u8>,
    /// `None` makes plain objects.
    allocator: Cell<Option<Allocator>>,
    superclass: Option<Class>,
    /// Holds the class's own instance variables.
    pub(super) ivars: OnceCell<Object>,
    pub(super) tables: Box<RefCell<Tables>>,
    pub(super) methods: RefCell<MethodTable>,
}

#[derive(Default)]
pub(super) struct Tables {
    pub name: Option<String>,
    /// What `Module#name` gives for a permanent name, once it has been asked for.
    pub name_string: Option<Str>,
    /// Whether the name is a path of constants from Object, and so final.
    pub name_is_permanent: bool,
    /// The object whose singleton class this is.
    pub attached: Option<Value>,
    pub constants: Table<Constant>,
    pub variables: Table<Value>,
    pub prepended: Vec<Class>,
    pub included: Vec<Class>,
    /// The ids of the subclasses and of whatever mixes this in. Some may be gone.
    pub dependents: Vec<u64>,
}

/// A lookup walks the superclasses, so a much longer chain would take hours to build.
const MOST_SUPERCLASSES: u16 = 4000;

static NEXT_ID: Static<Cell<u64>> = Static::new(Cell::new(1));
/// Every living class by its id. It holds no counts.
static REGISTRY: Static<RefCell<FxHashMap<u64, *const ClassData>>> =
    Static::new(RefCell::new(FxHashMap::with_hasher(FxBuildHasher)));

impl Native for ClassData {
    const NAME: &'static str = "Module";
    const KIND: Kind = Kind::Class;

    fn trace(&self, tracer: &mut Tracer) {
        self.superclass.trace(tracer);
        self.ivars.get().inspect(|holder| holder.trace(tracer));
        let tables = self.tables.borrow();
        tables.attached.trace(tracer);
        self.methods.trace(tracer);
        for constant in tables.constants.values() {
            if let ConstantValue::Set(value) = &constant.value {
                value.trace(tracer);
            }
        }
        tables
            .variables
            .values()
            .for_each(|value| value.trace(tracer));
        tables.prepended.trace(tracer);
        tables.included.trace(tracer);
    }
}

impl Drop for ClassData {
    fn drop(&mut self) {
        REGISTRY.borrow_mut().remove(&self.id);
    }
}

impl Class {
    pub(super) fn expect_more(count: usize) {
        REGISTRY.borrow_mut().reserve(count);
    }

    /// A class that has no class of its own yet.
    pub(super) fn bare(kind: ClassKind, superclass: Option<Class>) -> Self {
        let id = NEXT_ID.replace(NEXT_ID.get() + 1);
        let class = Self::internal(ClassData {
            version: Cell::new(0),
            id,
            kind,
            depth: superclass
                .as_ref()
                .map_or(0, |parent| parent.depth.saturating_add(1)),
            expected_ivars: Cell::new(
                superclass
                    .as_ref()
                    .map_or(0, |parent| parent.expected_ivars.get()),
            ),
            allocator: Cell::new(
                superclass
                    .as_ref()
                    .and_then(|parent| parent.allocator.get()),
            ),
            superclass,
            ivars: OnceCell::new(),
            tables: Box::default(),
            methods: RefCell::default(),
        });
        REGISTRY.borrow_mut().insert(id, &raw const *class);
        if let Some(parent) = class.superclass() {
            parent.add_dependent(&class);
        }
        class
    }

    /// An anonymous class. No hook is called.
    pub fn new_class(superclass: &Class) -> Self {
        let class = Self::bare(ClassKind::Class, Some(superclass.clone()));
        class.create_metaclass();
        class
    }

    /// An anonymous module that is an instance of `class`: Module or a subclass of it.
    pub fn new_module(class: &Class) -> Self {
        let module = Self::bare(ClassKind::Module, None);
        module.value().set_dispatch_class(class.clone());
        module
    }

    /// Defines the class `self::name`.
    pub fn define_class(&self, name: &'static str, superclass: &Class) -> Class {
        let class = Self::new_class(superclass);
        self.define_constant(Sym::from_static(name), class.to_value());
        class
    }

    /// Defines the module `self::name`.
    pub fn define_module(&self, name: &'static str) -> Class {
        let module = Self::new_module(Core::Module.get());
        self.define_constant(Sym::from_static(name), module.to_value());
        module
    }

    pub(super) fn create_metaclass(&self) {
        let parent = self
            .superclass()
            .map_or_else(|| Core::Class.get().clone(), Self::metaclass);
        Self::attach_singleton(self.value(), parent);
    }

    fn attach_singleton(object: &Value, parent: Class) -> Class {
        // Until it has a singleton class of its own, a singleton class answers to its parent's class methods.
        let class_of_singleton = if object.as_class().is_some() {
            Core::Class.get()
        } else {
            &parent.metaclass()
        };
        let singleton = Self::bare(ClassKind::Singleton, Some(parent));
        singleton
            .value()
            .set_dispatch_class(class_of_singleton.clone());
        singleton.tables.borrow_mut().attached = Some(object.clone());
        object.set_dispatch_class(singleton.clone());
        singleton
    }

    /// The singleton class of this class or module, made if need be.
    pub fn metaclass(&self) -> Class {
        if let Some(singleton) = self.value().existing_singleton_class() {
            return singleton;
        }
        if self.is_module() {
            return Self::attach_singleton(self.value(), self.value().dispatch_class());
        }
        self.create_metaclass();
        self.value().dispatch_class()
    }

    /// `allocate`: a blank instance.
    #[inline]
    pub fn allocate(&self, vm: &mut Vm) -> Result<Value> {
        if self.kind == ClassKind::Singleton {
            raise!(vm, TypeError, "can't create instance of singleton class");
        }
        match self.allocator.get() {
            None => Ok(Object::new(self).into()),
            Some(allocator) => allocator(vm, self),
        }
    }

    /// Sets how this class and its subclasses, present and future, make instances.
    pub fn set_allocator(&self, allocator: Allocator) {
        self.allocator.set(Some(allocator));
        self.subclasses()
            .iter()
            .for_each(|subclass| subclass.set_allocator(allocator));
    }

    /// Makes instances as `other` does.
    pub fn take_allocator_of(&self, other: &Class) {
        self.allocator.set(other.allocator.get());
    }

    /// Makes `allocate` fail and `new` undefined, as for Integer.
    pub fn forbid_instances(&self) {
        self.set_allocator(|vm, class| {
            raise!(
                vm,
                TypeError,
                "allocator undefined for {}",
                class.display_name()
            )
        });
        self.metaclass().undefine_method(Sym::from_static("new"));
    }

    /// The name, or `#<Class:0x...>` and the like for one that has none.
    pub fn display_name(&self) -> String {
        if let Some(name) = self.name() {
            return name;
        }
        match self.attached() {
            Some(attached) => match attached.as_class() {
                Some(class) => format!("#<Class:{}>", class.display_name()),
                None => format!("#<Class:{}>", attached.default_to_s()),
            },
            None => self.value().default_to_s(),
        }
    }

    /// The direct subclasses, newest first, without singleton classes.
    pub fn subclasses(&self) -> Vec<Class> {
        let mut subclasses = self.dependents();
        subclasses.retain(|class| class.kind == ClassKind::Class && !self.is_module());
        subclasses.reverse();
        subclasses
    }

    /// The living class with this `id`.
    pub fn with_id(id: u64) -> Option<Self> {
        // SAFETY: a class leaves the registry when it is dropped.
        Some(unsafe { Self::containing(*REGISTRY.borrow().get(&id)?) })
    }

    pub(super) fn add_dependent(&self, dependent: &Class) {
        let dependents = &mut self.tables.borrow_mut().dependents;
        if dependents.len() == dependents.capacity() {
            let registry = REGISTRY.borrow();
            dependents.retain(|id| registry.contains_key(id));
            dependents.reserve(dependents.len());
        }
        dependents.push(dependent.id);
    }

    pub(super) fn dependents(&self) -> Vec<Class> {
        let registry = REGISTRY.borrow();
        let living = self.tables.borrow();
        // SAFETY: a class leaves the registry when it is dropped.
        living
            .dependents
            .iter()
            .filter_map(|id| Some(unsafe { Self::containing(*registry.get(id)?) }))
            .collect()
    }
}

impl ClassData {
    #[inline(always)]
    pub fn version(&self) -> u64 {
        self.version.get()
    }

    /// A number that no other class ever has.
    #[inline(always)]
    pub fn id(&self) -> u64 {
        self.id
    }

    pub fn kind(&self) -> ClassKind {
        self.kind
    }

    pub fn is_module(&self) -> bool {
        self.kind == ClassKind::Module
    }

    pub fn is_singleton(&self) -> bool {
        self.kind == ClassKind::Singleton
    }

    /// Whether `allocate` makes a plain object.
    #[inline(always)]
    pub fn makes_plain_objects(&self) -> bool {
        self.allocator.get().is_none() && self.kind == ClassKind::Class
    }

    #[inline(always)]
    pub fn superclass(&self) -> Option<&Class> {
        self.superclass.as_ref()
    }

    /// The object whose singleton class this is.
    pub fn attached(&self) -> Option<Value> {
        self.tables.borrow().attached.clone()
    }

    pub fn name(&self) -> Option<String> {
        self.tables.borrow().name.clone()
    }

    pub fn has_permanent_name(&self) -> bool {
        self.tables.borrow().name_is_permanent
    }

    /// The name as a frozen String, which for a permanent name is always the same one.
    pub fn name_string(&self) -> Option<Str> {
        let tables = &mut *self.tables.borrow_mut();
        if let Some(known) = &tables.name_string {
            return Some(known.clone());
        }
        let name = tables.name.as_ref()?.as_bytes();
        let encoding = if name.is_ascii() {
            Encoding::UsAscii
        } else {
            Encoding::Utf8
        };
        Some(match tables.name_is_permanent {
            true => tables
                .name_string
                .insert(Str::pooled(name, encoding, None))
                .clone(),
            false => Str::from_slice(name, encoding).frozen(),
        })
    }

    pub fn set_temporary_name(&self, name: Option<String>) {
        self.tables.borrow_mut().name = name;
    }

    #[inline(always)]
    pub(in crate::runtime) fn expected_ivars(&self) -> usize {
        self.expected_ivars.get().into()
    }

    pub(super) fn expect_ivars(&self, count: usize) {
        self.expected_ivars.set(
            self.expected_ivars
                .get()
                .max(count.min(Object::MAX_ROOM) as u8),
        );
    }
}

impl Value {
    /// Ruby's `class`.
    pub fn class(&self) -> Class {
        let mut class = self.dispatch_class();
        while let Some(parent) = class.superclass().filter(|_| class.is_singleton()) {
            class = parent.clone();
        }
        class
    }

    /// The name of the value's class, for messages.
    pub fn class_name(&self) -> String {
        self.class().display_name()
    }

    /// `#<Name:0x...>`.
    pub fn default_to_s(&self) -> String {
        format!("#<{}:0x{:016x}>", self.class_name(), self.bits())
    }

    /// Ruby's `is_a?`.
    #[inline]
    pub fn is_a(&self, class: &Class) -> bool {
        self.with_dispatch_class(|own| own.is_within(class))
    }

    pub fn existing_singleton_class(&self) -> Option<Class> {
        // While the core is being made, a class has no class yet.
        let class = self
            .cast::<ClassData>()
            .map_or_else(|| Some(self.dispatch_class()), Obj::class_if_any)?;
        class
            .attached()
            .is_some_and(|attached| attached.same(self))
            .then_some(class)
    }

    /// Ruby's `freeze`.
    pub fn freeze(&self) {
        self.will_freeze();
        self.set_flag(Flag::Frozen, true);
        if let Some(singleton) = self.existing_singleton_class() {
            singleton.value().set_flag(Flag::Frozen, true);
        }
    }
}

impl Vm {
    /// Refuses to put another class under one that has too many above it.
    pub fn check_class_depth(&mut self, superclass: &Class) -> Result<()> {
        if superclass.depth >= MOST_SUPERCLASSES {
            raise!(
                self,
                SystemStackError,
                "a class cannot have over {MOST_SUPERCLASSES} superclasses"
            );
        }
        Ok(())
    }

    /// Ruby's `singleton_class`.
    pub fn singleton_class(&mut self, value: &Value) -> Result<Class> {
        if value.is_integer() || value.as_float().is_some() || value.is_symbol() {
            raise!(self, TypeError, "can't define singleton");
        }
        self.thaw(value)?;
        if value.as_class().is_some_and(|class| class.is_singleton()) {
            self.check_class_depth(&value.dispatch_class())?;
        }
        let singleton = match (value.as_class(), value.existing_singleton_class()) {
            _ if value.is_immediate() => return Ok(value.dispatch_class()),
            (_, Some(singleton)) => singleton,
            (Some(class), None) => class.metaclass(),
            (None, None) => Class::attach_singleton(value, value.dispatch_class()),
        };
        if value.is_frozen() {
            singleton.value().set_flag(Flag::Frozen, true);
        }
        if singleton
            .attached()
            .is_some_and(|attached| attached.as_class().is_some())
        {
            singleton.metaclass();
        }
        Ok(singleton)
    }
}
