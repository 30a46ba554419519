//! Constants: their tables, the three ways of looking one up, and loading one on first use.

use super::epoch::end_epoch;
use super::{Class, Core, Scope};
use crate::runtime::{
    Execution, Fault, Location, Result, Str, Sym, Unwind, Value, Vm, hooks, raise, sym,
};

#[derive(Clone)]
pub enum ConstantValue {
    Set(Value),
    /// `autoload`, with the path to require.
    Autoload(Str),
    /// Part of the core that is written in Ruby, in the named file.
    Unloaded(&'static str),
    /// Part of the core that is made on first use, by a function that defines the constant.
    Deferred(fn(&mut Vm)),
    /// An `autoload` whose file is being loaded. Meanwhile the constant counts as absent to the execution
    /// that is loading it, and as still to be loaded to any other.
    Loading {
        by: u64,
        path: Option<Str>,
    },
}

#[derive(Clone)]
pub struct Constant {
    pub value: ConstantValue,
    pub private: bool,
    pub deprecated: bool,
    pub location: Option<Location>,
    /// The execution that has set it in an autoloaded file, until that file ends. Other threads wait meanwhile.
    pub autoloading_by: Option<u64>,
}

impl From<ConstantValue> for Constant {
    fn from(value: ConstantValue) -> Self {
        Self {
            value,
            private: false,
            deprecated: false,
            location: None,
            autoloading_by: None,
        }
    }
}

impl Constant {
    fn while_loading(&self, path: Option<Str>) -> Self {
        Self {
            value: ConstantValue::Loading {
                by: Execution::running_id(),
                path,
            },
            ..self.clone()
        }
    }
}

impl Class {
    pub fn own_constant(&self, name: Sym) -> Option<Constant> {
        self.tables.borrow().constants.get(&name).cloned()
    }

    /// The value of an own constant that is public and needs no loading, waiting or warning.
    #[inline]
    pub fn plain_constant(&self, name: Sym) -> Option<Value> {
        match self.tables.borrow().constants.get(&name)? {
            Constant {
                value: ConstantValue::Set(value),
                private: false,
                deprecated: false,
                autoloading_by: None,
                ..
            } => Some(value.clone()),
            _ => None,
        }
    }

    /// The names in this class's own table, oldest first.
    pub fn constant_names(&self) -> Vec<Sym> {
        self.tables.borrow().constants.keys().copied().collect()
    }

    /// Puts an entry in the table, with no warning, hook or check.
    pub fn insert_constant(&self, name: Sym, constant: Constant) {
        end_epoch();
        self.tables.borrow_mut().constants.insert(name, constant);
    }

    pub fn remove_constant(&self, name: Sym) -> Option<Constant> {
        end_epoch();
        self.tables.borrow_mut().constants.shift_remove(&name)
    }

    /// Sets a constant and names the class that it holds, with no warning, hook or check.
    pub fn define_constant(&self, name: Sym, value: Value) {
        self.christen(name, &value);
        self.insert_constant(name, ConstantValue::Set(value).into());
    }

    /// `define_constant`, for the builtins.
    pub fn constant(&self, name: &'static str, value: impl Into<Value>) {
        self.define_constant(Sym::from_static(name), value.into());
    }

    /// Promises constants that a file of `builtins/ruby` defines.
    pub fn constants_in_ruby(&self, file: &'static str, names: &[&'static str]) {
        for name in names {
            self.insert_constant(Sym::from_static(name), ConstantValue::Unloaded(file).into());
        }
    }

    /// Promises constants that `define` makes, all at once, when the first is used. It keeps start-up short.
    pub fn constants_on_demand(&self, names: &[&'static str], define: fn(&mut Vm)) {
        for name in names {
            self.insert_constant(
                Sym::from_static(name),
                ConstantValue::Deferred(define).into(),
            );
        }
    }

    fn christen(&self, name: Sym, value: &Value) {
        let Some(class) = value.as_class().filter(|class| !class.has_permanent_name()) else {
            return;
        };
        let at_top = self.same(Core::Object.get());
        let permanent = at_top || self.has_permanent_name();
        if class.name().is_some() && !permanent {
            return;
        }
        let path = if at_top {
            name.text().into_owned()
        } else {
            self.display_name() + "::" + &name.text()
        };
        let mut tables = class.tables.borrow_mut();
        (tables.name, tables.name_is_permanent) = (Some(path), permanent);
        drop(tables);
        for inner in class.constant_names().into_iter().filter(|_| permanent) {
            if let Some(ConstantValue::Set(value)) =
                class.own_constant(inner).map(|constant| constant.value)
            {
                class.christen(inner, &value);
            }
        }
    }

    /// Whether this class's own table has the constant, or a way to load it.
    pub fn has_constant(&self, name: Sym) -> bool {
        self.tables
            .borrow()
            .constants
            .get(&name)
            .is_some_and(|found| match found.value {
                ConstantValue::Loading { by, ref path } => {
                    by != Execution::running_id() && path.is_some()
                }
                _ => true,
            })
    }

    /// The ancestor that holds a constant. `through_object` is how a bare name is looked up;
    /// without it, as for `Outer::Name`, what Object and its ancestors hold is not found from below.
    pub fn constant_owner(&self, name: Sym, through_object: bool) -> Option<Class> {
        let object = Core::Object.get();
        if self.has_constant(name) {
            return Some(self.clone());
        }
        match self.find_ancestor(|ancestor| ancestor.has_constant(name).then(|| ancestor.clone())) {
            Some(owner) if !through_object && owner.same(object) => None,
            None if through_object && self.is_module() => object.constant_owner(name, false),
            owner => owner,
        }
    }
}

impl Scope {
    /// The class or module that holds the constant which a bare name means here.
    pub fn constant_owner(&self, name: Sym) -> Option<Class> {
        let base = self.constant_base();
        let lexical = self
            .nesting()
            .into_iter()
            .find(|module| module.has_constant(name));
        let of_attached = || base.attached()?.as_class()?.constant_owner(name, true);
        let inherited = || match base.constant_owner(name, true) {
            Some(owner) if Core::Object.get().is_within(&owner) => of_attached().or(Some(owner)),
            owner => owner.or_else(of_attached),
        };
        lexical.or_else(inherited)
    }
}

impl Vm {
    /// Whether a constant counts as defined. An `autoload` does, without being run, until its file is loaded.
    pub fn constant_is_available(&mut self, constant: &Constant) -> bool {
        match &constant.value {
            ConstantValue::Autoload(path) => (hooks().autoload_is_pending)(self, path),
            ConstantValue::Loading { by, .. } => *by != Execution::running_id(),
            _ => true,
        }
    }

    /// The value of a constant in `owner`'s own table, loaded if need be.
    pub fn load_constant(&mut self, owner: &Class, name: Sym) -> Result<Option<Value>> {
        let constant = loop {
            let Some(constant) = owner.own_constant(name) else {
                return Ok(None);
            };
            match constant.autoloading_by {
                Some(by)
                    if by != Execution::running_id() && (hooks().wait_for_thread)(self, by)? => {}
                _ => break constant,
            }
        };
        let loaded = match &constant.value {
            ConstantValue::Set(value) => return Ok(Some(value.clone())),
            ConstantValue::Loading {
                by,
                path: Some(path),
            } if *by != Execution::running_id() => {
                // This waits for the other thread. In another fiber of the same one, it finds nothing.
                self.send(&self.main(), sym!("require"), &[path.to_value()])?;
                Ok(())
            }
            ConstantValue::Loading { .. } => return Ok(None),
            ConstantValue::Deferred(define) => {
                define(self);
                Ok(())
            }
            ConstantValue::Unloaded(file) => {
                owner.insert_constant(name, constant.while_loading(None));
                self.load_core_file(file)
            }
            ConstantValue::Autoload(path) if (hooks().autoload_is_pending)(self, path) => {
                owner.insert_constant(name, constant.while_loading(Some(path.clone())));
                let loaded = self.send(&self.main(), sym!("require"), &[path.to_value()]);
                if let Some(set) = owner.tables.borrow_mut().constants.get_mut(&name) {
                    set.autoloading_by = None;
                }
                loaded.map(drop)
            }
            ConstantValue::Autoload(_) => Ok(()),
        };
        match owner.own_constant(name).map(|constant| constant.value) {
            Some(ConstantValue::Set(value)) => return loaded.map(|()| Some(value)),
            _ if loaded.is_err() => owner.insert_constant(name, constant),
            _ => drop(owner.remove_constant(name)),
        }
        loaded.map(|()| None)
    }

    /// Looks a constant up with `find`, again after each autoload that failed to define it.
    /// Gives the owner too, and warns if it is deprecated.
    pub fn resolve_constant(
        &mut self,
        name: Sym,
        find: impl Fn() -> Option<Class>,
    ) -> Result<Option<(Class, Value)>> {
        while let Some(owner) = find() {
            if let Some(value) = owner.plain_constant(name) {
                return Ok(Some((owner, value)));
            }
            let Some(value) = self.load_constant(&owner, name)? else {
                continue;
            };
            if owner
                .own_constant(name)
                .is_some_and(|constant| constant.deprecated)
            {
                self.warn_deprecated(&format!(
                    "constant {}::{name} is deprecated",
                    owner.display_name()
                ))?;
            }
            return Ok(Some((owner, value)));
        }
        Ok(None)
    }

    /// `outer::name`, if it is there and public.
    pub fn public_constant(&mut self, outer: &Class, name: Sym) -> Result<Option<Value>> {
        if let Some(value) = outer.plain_constant(name) {
            return Ok(Some(value));
        }
        let is_public = |owner: &Class| {
            owner
                .own_constant(name)
                .is_some_and(|constant| !constant.private)
        };
        let found =
            self.resolve_constant(name, || outer.constant_owner(name, false).filter(is_public))?;
        // An autoloaded file may have made it private.
        Ok(found.and_then(|(owner, value)| is_public(&owner).then_some(value)))
    }

    /// `outer::name`, through `const_missing` if need be.
    pub fn constant_under(&mut self, outer: &Class, name: Sym) -> Result<Value> {
        if let Some(value) = self.public_constant(outer, name)? {
            return Ok(value);
        }
        match outer.constant_owner(name, false) {
            Some(owner) if outer.value().has_builtin(sym!("const_missing")) => {
                let message = format!(
                    "private constant {}::{name} referenced",
                    owner.display_name()
                );
                Err(self.name_error(Core::NameError, message, name, owner.value()))
            }
            _ => self.send(outer.value(), sym!("const_missing"), &[name.into()]),
        }
    }

    /// The constant at a path such as `Encoding::UTF_8`.
    pub fn constant_at(&mut self, path: &str) -> Result<Value> {
        let mut value = Core::Object.get().to_value();
        for name in path.split("::") {
            let outer = self.expect_module(&value)?;
            value = self.constant_under(&outer, Sym::new(name))?;
        }
        Ok(value)
    }

    /// The class or module at a path such as `JSON::ParserError`.
    pub fn class_at(&mut self, path: &str) -> Result<Class> {
        let value = self.constant_at(path)?;
        self.expect_module(&value)
    }

    pub fn expect_module(&mut self, value: &Value) -> Result<Class> {
        let Some(class) = value.as_class() else {
            let shown = self.inspect_text(value)?;
            raise!(self, TypeError, "{shown} is not a class/module");
        };
        Ok(class.clone())
    }

    /// What the built-in `const_missing` raises.
    pub fn missing_constant(&mut self, outer: &Class, name: Sym) -> Unwind {
        let prefix = if outer.same(Core::Object.get()) {
            String::new()
        } else {
            self.own_name(outer) + "::"
        };
        self.name_error(
            Core::NameError,
            format!("uninitialized constant {prefix}{name}"),
            name,
            outer.value(),
        )
        .blaming(self, Fault::NoConstant)
    }

    pub fn missing_class_variable(&mut self, class: &Class, name: Sym) -> Unwind {
        let message = format!(
            "uninitialized class variable {name} in {}",
            class.display_name()
        );
        self.name_error(Core::NameError, message, name, class.value())
            .blaming(self, Fault::NoClassVariable)
    }

    /// `owner::name = value` as Ruby does it, without the `const_added` hook.
    pub fn store_constant(&mut self, owner: &Class, name: Sym, value: Value) -> Result<()> {
        self.check_frozen(owner)?;
        let before = owner.own_constant(name);
        if let Some(Constant {
            value: ConstantValue::Set(_),
            location,
            ..
        }) = &before
        {
            let prefix = if owner.same(Core::Object.get()) {
                String::new()
            } else {
                owner.display_name() + "::"
            };
            self.warn(&format!("already initialized constant {prefix}{name}"))?;
            if let Some(location) = location {
                self.warn_at(location, &format!("previous definition of {name} was here"))?;
            }
        }
        owner.christen(name, &value);
        let autoloading_by = before.as_ref().and_then(|before| match before.value {
            ConstantValue::Loading { by, path: Some(_) } => Some(by),
            _ => before.autoloading_by,
        });
        let (private, deprecated) =
            before.map_or((false, false), |before| (before.private, before.deprecated));
        let location = self.location().filter(|_| !self.is_loading_core());
        owner.insert_constant(
            name,
            Constant {
                value: ConstantValue::Set(value),
                private,
                deprecated,
                location,
                autoloading_by,
            },
        );
        Ok(())
    }

    /// `owner::name = value`, hook included.
    pub fn set_constant(&mut self, owner: &Class, name: Sym, value: Value) -> Result<()> {
        self.store_constant(owner, name, value)?;
        self.call_hook(owner.value(), sym!("const_added"), name.into())
    }
}
