//! The top-level `self`, which stands in for Object where a class body would have its class.

use super::{defining, mixins, refinements, visibility};
use crate::runtime::{
    Block, Class, Core, DefaultVisibility, Frame, Result, Sym, Value, Vm, methods, raise,
};

pub fn install(vm: &mut Vm) {
    let Ok(main) = vm.singleton_class(&vm.main()) else {
        return;
    };
    main.define(methods! { "to_s" | "inspect" => |_: &mut Vm, _: Value| "main" });
    main.define_private(methods! {
        "include" => |vm: &mut Vm, _: Value, modules: &[Value]| mixins::include(vm, top_class(vm), modules),
        "public" => |vm: &mut Vm, _: Value, names: &[Value]| {
            visibility::declare(vm, &top_class(vm), names, DefaultVisibility::Public)
        },
        "private" => |vm: &mut Vm, _: Value, names: &[Value]| {
            visibility::declare(vm, &top_class(vm), names, DefaultVisibility::Private)
        },
        "define_method" => define_method,
        "ruby2_keywords" => |vm: &mut Vm, _: Value, names: &[Value]| defining::ruby2_keywords(vm, top_class(vm), names),
        "using" => using,
    });
}

/// Object, or the module that `load` has wrapped the file in.
fn top_class(vm: &Vm) -> Class {
    let frame = vm
        .ruby_frame()
        .filter(|frame| !frame.this().same(&vm.main()));
    frame
        .map(Frame::scope)
        .and_then(|scope| scope.nesting().pop())
        .unwrap_or_else(|| Core::Object.get().clone())
}

fn define_method(
    vm: &mut Vm,
    _: Value,
    name: Sym,
    body: Option<Value>,
    block: Option<Block>,
) -> Result<Sym> {
    defining::define(vm, top_class(vm), name, body, block)
}

fn using(vm: &mut Vm, this: Value, module: Value) -> Result<Value> {
    if refinements::is_called_in_method(vm)
        || vm
            .ruby_frame()
            .is_some_and(|frame| !frame.this().same(&this))
    {
        raise!(vm, RuntimeError, "main.using is permitted only at toplevel");
    }
    refinements::using(vm, &module).map(|()| this)
}
