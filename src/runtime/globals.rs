//! Global variables, plain and special.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::journal::{self, Change};
use super::{Core, Result, Sym, Value, Vm, sym};

/// Computes a special variable. It is given what was last stored.
pub type GlobalGetter = fn(&mut Vm, Value) -> Result<Value>;
/// Checks or acts on an assignment, given the name that was used, and returns what to store.
pub type GlobalSetter = fn(&mut Vm, Sym, Value) -> Result<Value>;

#[derive(Default)]
pub struct Global {
    value: RefCell<Option<Value>>,
    getter: Cell<Option<GlobalGetter>>,
    setter: Cell<Option<GlobalSetter>>,
    /// What `trace_var` has asked to be called on assignment.
    pub watchers: RefCell<Vec<Value>>,
}

#[derive(Default)]
pub(super) struct Globals(IndexMap<Sym, Rc<Global>, FxBuildHasher>);

/// The setter of a variable that cannot be assigned.
pub fn read_only(vm: &mut Vm, name: Sym, _: Value) -> Result<Value> {
    Err(vm.name_error(
        Core::NameError,
        format!("{name} is a read-only variable"),
        name,
        &Value::NIL,
    ))
}

#[inline]
fn note_write(name: Sym, old: Option<Value>) {
    if journal::logs_changes() {
        journal::note_change(Change::Global(name, old));
    }
}

impl Vm {
    /// Undoes an assignment. With no value, the variable was not defined.
    pub(super) fn restore_global(&mut self, name: Sym, old: Option<Value>) {
        self.global_entry(name).value.replace(old);
    }

    pub fn global_entry(&mut self, name: Sym) -> Rc<Global> {
        self.globals.0.entry(name).or_default().clone()
    }

    /// Defines a special variable; names include the `$`.
    pub fn define_global(
        &mut self,
        name: &'static str,
        value: impl Into<Value>,
        getter: Option<GlobalGetter>,
        setter: Option<GlobalSetter>,
    ) {
        let global = self.global_entry(Sym::from_static(name));
        global.value.replace(Some(value.into()));
        global.getter.set(getter);
        global.setter.set(setter);
    }

    /// What is stored under a name, without running its getter.
    #[inline]
    pub fn stored_global(&self, name: Sym) -> Value {
        self.globals
            .0
            .get(&name)
            .and_then(|global| global.value.borrow().clone())
            .unwrap_or_default()
    }

    /// Stores under a name, without running its setter.
    pub fn store_global(&mut self, name: Sym, value: impl Into<Value>) {
        self.global_entry(name).value.replace(Some(value.into()));
    }

    pub fn is_global_defined(&self, name: Sym) -> bool {
        self.globals
            .0
            .get(&name)
            .is_some_and(|global| global.value.borrow().is_some())
    }

    pub fn global(&mut self, name: Sym) -> Result<Value> {
        let found = self
            .globals
            .0
            .get(&name)
            .map(|global| (global.value.borrow().clone(), global.getter.get()));
        match found {
            Some((Some(value), None)) => Ok(value),
            Some((Some(value), Some(getter))) => getter(self, value),
            _ => self
                .warn_verbose(&format!("global variable '{name}' not initialized"))
                .map(|()| Value::NIL),
        }
    }

    pub fn set_global(&mut self, name: Sym, value: Value) -> Result<()> {
        if let Some(global) = self.globals.0.get(&name)
            && global.setter.get().is_none()
            && global.watchers.borrow().is_empty()
        {
            note_write(name, global.value.replace(Some(value)));
            return Ok(());
        }
        let global = self.global_entry(name);
        let value = match global.setter.get() {
            Some(setter) => setter(self, name, value)?,
            None => value,
        };
        let old = global.value.replace(Some(value.clone()));
        // The special ones belong to the interpreter, which stays in the present.
        if global.setter.get().is_none() {
            note_write(name, old);
        }
        let watchers = global.watchers.take();
        let told = watchers
            .iter()
            .rev()
            .try_for_each(|watcher| match watcher.as_str() {
                Some(_) => self
                    .send(&self.main(), sym!("eval"), std::slice::from_ref(watcher))
                    .map(drop),
                None => self
                    .send(watcher, sym!("call"), std::slice::from_ref(&value))
                    .map(drop),
            });
        global.watchers.borrow_mut().splice(0..0, watchers);
        told
    }

    pub fn alias_global(&mut self, new: Sym, old: Sym) {
        let global = self.global_entry(old);
        self.globals.0.insert(new, global);
    }

    pub fn global_names(&self) -> Vec<Sym> {
        self.globals.0.keys().copied().collect()
    }
}
