//! What `def`, `alias`, `undef` and `class` do to a class, hooks and warnings included. Reflection shares it.

use crate::runtime::{
    Class, ClassKind, Core, DefaultVisibility, Location, Method, MethodBody, MethodData, Result,
    Sym, Unwind, Value, Visibility, Vm, raise, sym,
};

/// Raises FrozenError if the class, or the object whose singleton class it is, is frozen.
pub fn check_modifiable(vm: &mut Vm, class: &Class) -> Result<()> {
    let subject = class.attached().unwrap_or_else(|| class.to_value());
    if !(class.is_frozen() || class.is_singleton() && subject.is_frozen()) {
        return Ok(());
    }
    let noun = match (class.kind(), subject.as_class().map(|class| class.kind())) {
        (ClassKind::Module, _) => "module",
        (ClassKind::Class, _) => "class",
        (_, Some(ClassKind::Module)) => "Module",
        (_, Some(_)) => "Class",
        (_, None) => "object",
    };
    let message = format!(
        "can't modify frozen {noun}: {}",
        vm.to_s(&subject)?.text(vm)
    );
    Err(vm.error_with(
        Core::FrozenError.get(),
        message,
        &[(sym!("receiver"), subject)],
    ))
}

/// Calls `method_added` and its kin (`event` is `added`, `removed` or `undefined`), or their singleton forms.
pub fn notify(vm: &mut Vm, class: &Class, event: &str, name: Sym) -> Result<()> {
    let hook = match (class.is_singleton(), event) {
        (false, "added") => sym!("method_added"),
        (false, _) => Sym::new(&format!("method_{event}")),
        (true, _) => Sym::new(&format!("singleton_method_{event}")),
    };
    vm.call_hook(
        &class.attached().unwrap_or_else(|| class.to_value()),
        hook,
        name.into(),
    )
}

/// Adds a method to its owner as Ruby does.
pub fn define_method(vm: &mut Vm, mut method: MethodData) -> Result<()> {
    let (class, name) = (method.owner.clone(), method.name);
    let before = class.own_method(name);
    let always_private = matches!(
        name.bytes(),
        b"initialize"
            | b"initialize_copy"
            | b"initialize_clone"
            | b"initialize_dup"
            | b"respond_to_missing?"
    );
    if always_private && !class.is_singleton() {
        method.visibility = Visibility::Private;
    }
    if vm.is_loading_core() {
        // The program may have got in first, and must not notice that the core came later.
        if before.is_none_or(|before| before.is_builtin()) {
            class.insert_method(method);
        }
        return Ok(());
    }
    check_modifiable(vm, &class)?;
    if let Some(before) =
        before.filter(|_| vm.verbose == Some(true) && method.name == method.original_name)
    {
        warn_of_redefinition(vm, &class, &before)?;
    }
    if let Some(target) = class.refined_class() {
        vm.note_refined(&target, name);
    }
    super::coverage::note_method(vm, &method);
    class.insert_method(method);
    class.note_redefinition(name);
    notify(vm, &class, "added", name)
}

fn warn_of_redefinition(vm: &mut Vm, class: &Class, before: &Method) -> Result<()> {
    let name = before.name;
    let aliased = || {
        let mut others = class
            .method_names()
            .into_iter()
            .filter_map(|other| class.own_method(other));
        before.original_name != name
            || others.any(|other| other.name != name && other.original_name == name)
    };
    if matches!(before.body, MethodBody::Inherited | MethodBody::Undefined) || aliased() {
        return Ok(());
    }
    vm.warn(&format!("method redefined; discarding old {name}"))?;
    match before.code().filter(|code| !code.source.internal) {
        Some(code) => vm.warn_at(
            &code.location(),
            &format!("previous definition of {name} was here"),
        ),
        None => Ok(()),
    }
}

/// The method that `alias`, `private` and their kin act on, or their NameError.
pub fn find_for_alias(vm: &mut Vm, class: &Class, name: Sym) -> Result<Method> {
    let elsewhere = || {
        class
            .refined_class()
            .or_else(|| class.is_module().then(|| Core::Object.get().clone()))
    };
    let found = class
        .find_method(name)
        .or_else(|| elsewhere()?.find_method(name));
    found.ok_or_else(|| undefined_for(vm, class, name))
}

fn undefined_for(vm: &mut Vm, class: &Class, name: Sym) -> Unwind {
    let shown = class
        .attached()
        .and_then(|attached| attached.as_class().cloned())
        .unwrap_or_else(|| class.clone());
    let noun = if shown.is_module() { "module" } else { "class" };
    let message = format!(
        "undefined method '{name}' for {noun} '{}'",
        shown.display_name()
    );
    vm.name_error(Core::NameError, message, name, class.value())
}

pub fn alias_method(vm: &mut Vm, class: &Class, new: Sym, old: Sym) -> Result<()> {
    check_modifiable(vm, class)?;
    let method = find_for_alias(vm, class, old)?;
    let method = if vm.is_loading_core() {
        method
    } else {
        vm.load_method(&method)?
    };
    define_method(
        vm,
        MethodData {
            name: new,
            owner: class.clone(),
            ..MethodData::clone(&method)
        },
    )
}

pub fn undefine_method(vm: &mut Vm, class: &Class, name: Sym) -> Result<()> {
    check_modifiable(vm, class)?;
    if matches!(
        name.bytes(),
        b"object_id" | b"__id__" | b"__send__" | b"initialize"
    ) {
        vm.warn(&format!("undefining '{name}' may cause serious problems"))?;
    }
    find_for_alias(vm, class, name)?;
    class.undefine_method(name);
    class.note_redefinition(name);
    notify(vm, class, "undefined", name)
}

/// The class that holds the class variable which `class` sees under a name, if one does.
pub fn class_variable(vm: &mut Vm, class: &Class, name: Sym) -> Result<Option<Class>> {
    let Some((nearest, farthest)) = class.variable_owners(name) else {
        return Ok(None);
    };
    if !nearest.same(&farthest) {
        let (near, far) = (nearest.display_name(), farthest.display_name());
        raise!(
            vm,
            RuntimeError,
            "class variable {name} of {near} is overtaken by {far}"
        );
    }
    Ok(Some(farthest))
}

/// What a `class` or `module` statement says.
pub(super) struct Opening<'a> {
    pub outer: &'a Class,
    pub name: Sym,
    /// Whether the name has a `::` before it.
    pub qualified: bool,
    pub kind: ClassKind,
    pub superclass: Option<Value>,
}

/// Finds or makes the class or module that a statement opens.
pub(super) fn open_class(vm: &mut Vm, opening: Opening) -> Result<Class> {
    let Opening {
        outer,
        name,
        qualified,
        kind,
        superclass,
    } = opening;
    let superclass = superclass
        .map(|value| check_superclass(vm, &value))
        .transpose()?;
    let holder = || outer.has_constant(name).then(|| outer.clone());
    let Some((holder, existing)) = vm.resolve_constant(name, holder)? else {
        let class = match kind {
            ClassKind::Module => Class::new_module(Core::Module.get()),
            _ => Class::new_class(superclass.as_ref().unwrap_or(Core::Object.get())),
        };
        vm.store_constant(outer, name, class.to_value())?;
        vm.call_hook(outer.value(), sym!("const_added"), name.into())?;
        if let Some(parent) = class.superclass() {
            vm.call_hook(parent.value(), sym!("inherited"), class.to_value())?;
        }
        return Ok(class);
    };
    if qualified {
        vm.constant_under(&holder, name)?;
    }
    let Some(class) = existing
        .as_class()
        .filter(|class| class.is_module() == (kind == ClassKind::Module))
    else {
        let previous =
            |location: Location| format!("\n{location}: previous definition of {name} was here");
        let previous = holder
            .own_constant(name)
            .and_then(|constant| constant.location)
            .map(previous);
        let noun = if kind == ClassKind::Module {
            "module"
        } else {
            "class"
        };
        raise!(
            vm,
            TypeError,
            "{name} is not a {noun}{}",
            previous.unwrap_or_default()
        );
    };
    if superclass.is_some_and(|wanted| {
        class
            .superclass()
            .is_none_or(|actual| !actual.same(&wanted))
    }) {
        raise!(vm, TypeError, "superclass mismatch for class {name}");
    }
    Ok(class.clone())
}

/// The value as a class that can be inherited from.
pub fn check_superclass(vm: &mut Vm, value: &Value) -> Result<Class> {
    match value.as_class().filter(|class| !class.is_module()) {
        Some(class) if class.is_singleton() => {
            raise!(vm, TypeError, "can't make subclass of singleton class")
        }
        Some(class) if class.same(Core::Class.get()) => {
            raise!(vm, TypeError, "can't make subclass of Class")
        }
        Some(class) => vm.check_class_depth(class).map(|()| class.clone()),
        None => {
            let given = value.class_name();
            raise!(
                vm,
                TypeError,
                "superclass must be an instance of Class (given an instance of {given})"
            )
        }
    }
}

/// Defines a method as a bare `private` or `module_function` before it asks.
pub fn define_with_default(
    vm: &mut Vm,
    class: &Class,
    name: Sym,
    body: MethodBody,
    default: DefaultVisibility,
) -> Result<()> {
    define_method(
        vm,
        MethodData::new(class, name, body.clone(), default.for_instances()),
    )?;
    if default == DefaultVisibility::ModuleFunction {
        define_method(
            vm,
            MethodData::new(&class.metaclass(), name, body, Visibility::Public),
        )?;
    }
    Ok(())
}
