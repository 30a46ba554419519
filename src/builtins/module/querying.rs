//! Asking a class about its instance methods.

use rustc_hash::FxHashSet;

use crate::runtime::Visibility::{self, Private, Protected, Public};
use crate::runtime::{Array, Class, Core, MethodBody, Sym, Vm, methods};

pub fn install() {
    Core::Module.get().define(methods! {
        "instance_methods" => |_: &mut Vm, this: Class, all: Option<bool>| listed(this, all, &[Public, Protected]),
        "public_instance_methods" => |_: &mut Vm, this: Class, all: Option<bool>| listed(this, all, &[Public]),
        "protected_instance_methods" => |_: &mut Vm, this: Class, all: Option<bool>| listed(this, all, &[Protected]),
        "private_instance_methods" => |_: &mut Vm, this: Class, all: Option<bool>| listed(this, all, &[Private]),
        "undefined_instance_methods" => undefined_methods,
        "method_defined?" => |_: &mut Vm, this: Class, name: Sym, all: Option<bool>| {
            has(&this, name, all, &[Public, Protected])
        },
        "public_method_defined?" => |_: &mut Vm, this: Class, name: Sym, all: Option<bool>| {
            has(&this, name, all, &[Public])
        },
        "protected_method_defined?" => |_: &mut Vm, this: Class, name: Sym, all: Option<bool>| {
            has(&this, name, all, &[Protected])
        },
        "private_method_defined?" => |_: &mut Vm, this: Class, name: Sym, all: Option<bool>| {
            has(&this, name, all, &[Private])
        },
    });
}

fn listed(class: Class, inherited: Option<bool>, wanted: &[Visibility]) -> Array {
    let classes = if inherited.unwrap_or(true) {
        class.ancestors()
    } else {
        vec![class]
    };
    method_names(&classes, |visibility| wanted.contains(&visibility))
}

fn has(class: &Class, name: Sym, inherited: Option<bool>, wanted: &[Visibility]) -> bool {
    let method = if inherited.unwrap_or(true) {
        class.find_method(name)
    } else {
        class.own_method(name)
    };
    method.is_some_and(|method| {
        !matches!(method.body, MethodBody::Undefined) && wanted.contains(&method.visibility)
    })
}

fn undefined_methods(_: &mut Vm, this: Class) -> Array {
    let is_undefined = |name: &Sym| {
        this.own_method(*name)
            .is_some_and(|method| matches!(method.body, MethodBody::Undefined))
    };
    this.method_names()
        .into_iter()
        .filter(is_undefined)
        .collect()
}

/// The names that these classes, nearest first, give methods whose visibility is `wanted`.
pub fn method_names(classes: &[Class], wanted: impl Fn(Visibility) -> bool) -> Array {
    let mut seen = FxHashSet::default();
    let methods = classes.iter().flat_map(|class| {
        class
            .method_names()
            .into_iter()
            .filter_map(|name| class.own_method(name))
    });
    methods
        .filter(|method| seen.insert(method.name))
        .filter(|method| !matches!(method.body, MethodBody::Undefined) && wanted(method.visibility))
        .map(|method| method.name)
        .collect()
}
