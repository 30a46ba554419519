//! Asking an object about its methods, and giving it more.

use crate::builtins::module::{check_mixins, define_from, method_names};
use crate::runtime::{
    Array, Block, Class, Core, DefaultVisibility, Result, Sym, Value, Visibility, Vm, methods, sym,
};

pub fn install() {
    let kernel = Core::Kernel.get();
    kernel.define(methods! {
        "respond_to?" => responds_to,
        "methods" => callable_methods,
        "public_methods" => |_: &mut Vm, this: Value, all: Option<bool>| listed(&this, all, Visibility::Public),
        "protected_methods" => |_: &mut Vm, this: Value, all: Option<bool>| listed(&this, all, Visibility::Protected),
        "private_methods" => |_: &mut Vm, this: Value, all: Option<bool>| listed(&this, all, Visibility::Private),
        "singleton_methods" => singleton_methods,
        "define_singleton_method" => define_singleton_method,
        "extend" => extend,
    });
    kernel.define_private(
        methods! { "respond_to_missing?" => |_: &mut Vm, _: Value, _: Value, _: Value| false },
    );
}

fn is_callable(visibility: Visibility) -> bool {
    visibility != Visibility::Private
}

fn responds_to(vm: &mut Vm, this: Value, name: Sym, private_too: Option<bool>) -> Result<bool> {
    Ok(vm.refined_for_caller(&this, name).is_some()
        || vm.has_method(&this, name, private_too.unwrap_or(false))?)
}

fn callable_methods(vm: &mut Vm, this: Value, all: Option<bool>) -> Array {
    match all {
        Some(false) => singleton_methods(vm, this, all),
        _ => method_names(&this.dispatch_class().ancestors(), is_callable),
    }
}

fn listed(this: &Value, all: Option<bool>, visibility: Visibility) -> Array {
    let mut classes = this.dispatch_class().ancestors();
    if all == Some(false) {
        let class = this.class();
        classes.truncate(
            classes
                .iter()
                .position(|ancestor| ancestor.same(&class))
                .map_or(0, |at| at + 1),
        );
    }
    method_names(&classes, |own| own == visibility)
}

fn singleton_methods(_: &mut Vm, this: Value, all: Option<bool>) -> Array {
    let class = this.dispatch_class();
    let classes: Vec<Class> = match all {
        Some(false) => this.existing_singleton_class().into_iter().collect(),
        _ => class
            .lineage()
            .take_while(|class| class.is_singleton())
            .flat_map(Class::stretch)
            .collect(),
    };
    method_names(&classes, is_callable)
}

fn define_singleton_method(
    vm: &mut Vm,
    this: Value,
    name: Sym,
    body: Option<Value>,
    block: Option<Block>,
) -> Result<Sym> {
    let singleton = vm.singleton_class(&this)?;
    define_from(vm, &singleton, name, body, block, DefaultVisibility::Public)
}

fn extend(vm: &mut Vm, this: Value, modules: &[Value]) -> Result<Value> {
    check_mixins(vm, modules, "extend object with")?;
    for module in modules.iter().rev() {
        vm.send(module, sym!("extend_object"), std::slice::from_ref(&this))?;
        vm.send(module, sym!("extended"), std::slice::from_ref(&this))?;
    }
    Ok(this)
}
