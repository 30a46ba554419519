//! `refine` and `using`. A refinement is a module with the hidden `refined_class` and `refiner`.

use crate::eval::define_method;
use crate::runtime::{
    Args, Array, Block, Class, CodeKind, Core, Definee, Frame, MethodBody, MethodData, Result,
    Scope, Sym, Value, Vm, methods, raise, sym,
};

pub fn install() {
    let (module, refinement) = (Core::Module.get(), Core::Refinement.get());
    module.define_private(methods! { "refine" => refine, "using" => using_in_module });
    module.define(methods! {
        "refinements" => |_: &mut Vm, this: Class| refinements_of(&this).into_iter().collect::<Array>(),
    });
    module.define_singleton(methods! {
        "used_refinements" => |vm: &mut Vm, _: Value| in_use(vm).into_iter().collect::<Array>(),
        "used_modules" => used_modules,
    });
    refinement.define(methods! {
        "target" => |_: &mut Vm, this: Class| this.refined_class(),
        "include" | "prepend" => removed,
    });
    refinement.define_private(methods! { "import_methods" => import_methods });
    for name in ["append_features", "prepend_features", "extend_object"] {
        refinement.undefine_method(Sym::from_static(name));
    }
}

fn refinements_of(module: &Class) -> Vec<Class> {
    let list = module.value().ivar_or_nil(sym!("refinements"));
    list.as_array()
        .into_iter()
        .flat_map(|list| list.iter())
        .filter_map(|item| item.as_class().cloned())
        .collect()
}

fn in_use(vm: &Vm) -> Vec<Class> {
    vm.ruby_frame()
        .map(Frame::scope)
        .map_or_else(Vec::new, |scope| scope.refinements.borrow().clone())
}

fn used_modules(vm: &mut Vm, _: Value) -> Array {
    let mut modules: Vec<Value> = in_use(vm)
        .iter()
        .map(|refinement| refinement.value().ivar_or_nil(sym!("refiner")))
        .collect();
    modules.dedup_by(|one, other| one.same(other));
    modules.into()
}

fn activate(scope: &Scope, refinement: Class) {
    let active = &mut *scope.refinements.borrow_mut();
    if !active.iter().any(|known| known.same(&refinement)) {
        active.insert(0, refinement);
    }
}

fn refine(vm: &mut Vm, this: Class, target: Value, block: Option<Block>) -> Result<Class> {
    let Some(block) = block else {
        raise!(vm, ArgumentError, "no block given")
    };
    let Some(target) = target.as_class() else {
        return Err(vm.wrong_type(&target, "Class or Module"));
    };
    let mut siblings = refinements_of(&this);
    let known = siblings
        .iter()
        .find(|known| {
            known
                .refined_class()
                .is_some_and(|class| class.same(target))
        })
        .cloned();
    let refinement = known.unwrap_or_else(|| {
        let refinement = Class::new_module(Core::Refinement.get());
        refinement
            .value()
            .set_ivar(sym!("refined_class"), target.clone());
        refinement.value().set_ivar(sym!("refiner"), this.clone());
        siblings.push(refinement.clone());
        this.value().set_ivar(
            sym!("refinements"),
            siblings.iter().cloned().collect::<Array>(),
        );
        refinement
    });
    let scope = Scope::open(
        block.outer_frame().map(Frame::scope),
        Definee::Module(refinement.clone()),
        false,
    );
    // The methods of a module's refinements see all of them, those written later too.
    let scopes: Array = this
        .value()
        .ivar(sym!("refining_scopes"))
        .and_then(|list| list.cast().cloned())
        .unwrap_or_default();
    scopes.push(vm, scope.clone());
    this.value()
        .set_ivar(sym!("refining_scopes"), scopes.clone());
    for scope in scopes.iter().filter_map(|scope| scope.cast().cloned()) {
        siblings
            .iter()
            .for_each(|sibling| activate(&scope, sibling.clone()));
    }
    block.call_under(vm, refinement.value(), &scope, Args::default())?;
    Ok(refinement)
}

/// Switches on a module's refinements for the rest of the calling file or class body.
pub(super) fn using(vm: &mut Vm, module: &Value) -> Result<()> {
    let Some(module) = module.as_class().filter(|module| module.is_module()) else {
        return Err(vm.wrong_type(module, "Module"));
    };
    if module.refined_class().is_some() {
        raise!(vm, ArgumentError, "refinement module is not allowed");
    }
    let Some(frame) = vm.ruby_frame() else {
        return Ok(());
    };
    // What was defined before keeps the scope that it had.
    let scope = frame.scope().fork();
    module
        .ancestors()
        .iter()
        .rev()
        .flat_map(refinements_of)
        .for_each(|refinement| activate(&scope, refinement));
    frame
        .outwards()
        .find(|frame| frame.own_scope().is_some())
        .unwrap_or(frame)
        .env()
        .set_scope(scope);
    Ok(())
}

/// Whether the caller stands in a method's own body.
pub(super) fn is_called_in_method(vm: &Vm) -> bool {
    vm.ruby_frame().is_some_and(|frame| {
        frame.visibility_scope().is_none()
            || frame
                .code()
                .is_some_and(|code| code.kind == CodeKind::Method)
    })
}

fn using_in_module(vm: &mut Vm, this: Class, module: Value) -> Result<Class> {
    if is_called_in_method(vm) {
        raise!(vm, RuntimeError, "Module#using is not permitted in methods");
    }
    if vm
        .ruby_frame()
        .is_some_and(|frame| !frame.this().same(this.value()))
    {
        raise!(vm, RuntimeError, "Module#using is not called on self");
    }
    using(vm, &module).map(|()| this)
}

fn removed(vm: &mut Vm, _: Value, _: Args) -> Result<Value> {
    let name = vm
        .frames()
        .next()
        .and_then(Frame::own_method)
        .map(|method| method.name.to_string())
        .unwrap_or_default();
    raise!(vm, TypeError, "Refinement#{name} has been removed")
}

fn import_methods(vm: &mut Vm, this: Class, modules: &[Value]) -> Result<Class> {
    let check = |value: &Value| {
        value
            .as_class()
            .filter(|module| module.is_module())
            .cloned()
            .ok_or_else(|| vm.wrong_type(value, "Module"))
    };
    let modules: Vec<Class> = modules.iter().map(check).collect::<Result<_>>()?;
    let active = in_use(vm);
    for module in modules {
        if module.ancestors().len() > 1 {
            vm.warn(&format!(
                "{} has ancestors, but Refinement#import_methods doesn't import their methods",
                module.display_name()
            ))?;
        }
        for method in module
            .method_names()
            .into_iter()
            .filter_map(|name| module.own_method(name))
        {
            let MethodBody::Ruby { code, scope } = &method.body else {
                let owner = module.display_name();
                raise!(
                    vm,
                    ArgumentError,
                    "Can't import method which is not defined with Ruby code: {owner}#{}",
                    method.name
                );
            };
            let scope = Scope::open(Some(scope.clone()), Definee::Module(this.clone()), false);
            scope.refinements.replace(active.clone());
            let body = MethodBody::Ruby {
                code: code.clone(),
                scope,
            };
            define_method(
                vm,
                MethodData::new(&this, method.name, body, method.visibility),
            )?;
        }
    }
    Ok(this)
}
