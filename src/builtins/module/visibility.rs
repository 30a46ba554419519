//! `private`, `public`, `protected` and `module_function`.

use crate::eval::{check_modifiable, define_method, find_for_alias, notify};
use crate::runtime::{
    Array, Class, CodeKind, Core, DefaultVisibility, Definee, Frame, MethodBody, MethodData,
    Result, Sym, Value, Visibility, Vm, methods, raise,
};

pub fn install() {
    let module = Core::Module.get();
    module.define_private(methods! {
        "public" => |vm: &mut Vm, this: Class, names: &[Value]| declare(vm, &this, names, DefaultVisibility::Public),
        "protected" => |vm: &mut Vm, this: Class, names: &[Value]| {
            declare(vm, &this, names, DefaultVisibility::Protected)
        },
        "private" => |vm: &mut Vm, this: Class, names: &[Value]| declare(vm, &this, names, DefaultVisibility::Private),
        "module_function" => module_function,
    });
    module.define(methods! {
        "public_class_method" => |vm: &mut Vm, this: Class, names: &[Value]| {
            of_class(vm, this, names, Visibility::Public)
        },
        "private_class_method" => |vm: &mut Vm, this: Class, names: &[Value]| {
            of_class(vm, this, names, Visibility::Private)
        },
    });
}

/// The visibility that `attr_reader` and `define_method` give: the default one if called right in the class's body.
pub(super) fn default_visibility(vm: &Vm, class: &Class) -> DefaultVisibility {
    let frame = vm
        .ruby_frame()
        .filter(|frame| frame.this().same(class.value()));
    let scope = frame.and_then(Frame::visibility_scope);
    let scope =
        scope.filter(|scope| matches!(&scope.definee, Definee::Module(own) if own.same(class)));
    scope.map_or(DefaultVisibility::Public, |scope| scope.visibility.get())
}

fn names_in(vm: &mut Vm, arguments: &[Value]) -> Result<Vec<Sym>> {
    let names = match arguments {
        [only] if let Some(list) = only.as_array() => list.to_vec(),
        _ => arguments.to_vec(),
    };
    names.iter().map(|name| vm.convert_to_sym(name)).collect()
}

/// With no names, sets the default for what follows. Gives back its arguments.
pub(super) fn declare(
    vm: &mut Vm,
    class: &Class,
    names: &[Value],
    visibility: DefaultVisibility,
) -> Result<Value> {
    if let Some(frame) = vm.ruby_frame().filter(|_| names.is_empty()) {
        // What a string that is evaluated declares ends with it.
        if frame.code().is_some_and(|code| code.kind == CodeKind::Eval)
            && frame.own_scope().is_none()
        {
            frame.env().set_scope(frame.scope().fork());
        }
        frame
            .visibility_scope()
            .inspect(|scope| scope.visibility.set(visibility));
    }
    for name in names_in(vm, names)? {
        change(vm, class, name, visibility.for_instances())?;
    }
    Ok(match names {
        [] => Value::NIL,
        [only] => only.clone(),
        several => Array::from_slice(several).into(),
    })
}

fn change(vm: &mut Vm, class: &Class, name: Sym, visibility: Visibility) -> Result<()> {
    check_modifiable(vm, class)?;
    match class
        .own_method(name)
        .filter(|own| !matches!(own.body, MethodBody::Undefined))
    {
        Some(own) if own.visibility == visibility => {}
        Some(own) => class.insert_method(MethodData {
            visibility,
            ..MethodData::clone(&own)
        }),
        None if find_for_alias(vm, class, name)?.visibility == visibility => {}
        None => {
            class.add_method(name, MethodBody::Inherited, visibility);
            notify(vm, class, "added", name)?;
        }
    }
    Ok(())
}

fn of_class(vm: &mut Vm, this: Class, names: &[Value], visibility: Visibility) -> Result<Class> {
    let singleton = vm.singleton_class(this.value())?;
    names_in(vm, names)?
        .into_iter()
        .try_for_each(|name| change(vm, &singleton, name, visibility))?;
    Ok(this)
}

fn module_function(vm: &mut Vm, this: Class, names: &[Value]) -> Result<Value> {
    if !this.is_module() {
        raise!(vm, TypeError, "module_function must be called for modules");
    }
    for name in names_in(vm, names)? {
        let own = this
            .own_method(name)
            .filter(|own| !matches!(own.body, MethodBody::Inherited | MethodBody::Undefined));
        let method = own.map_or_else(|| find_for_alias(vm, &this, name), Ok)?;
        let method = if vm.is_loading_core() {
            method
        } else {
            vm.load_method(&method)?
        };
        let copy = MethodData::new(
            &this.metaclass(),
            name,
            method.body.clone(),
            Visibility::Public,
        );
        define_method(
            vm,
            MethodData {
                original_name: method.original_name,
                ..copy
            },
        )?;
    }
    declare(vm, &this, names, DefaultVisibility::ModuleFunction)
}
