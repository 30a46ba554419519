//! Mixing modules in, and comparing classes by their ancestry.

use std::cmp::Ordering;

use crate::runtime::{Array, Class, Core, Result, Sym, Value, Vm, methods, raise, sym};

pub fn install() {
    let module = Core::Module.get();
    module.define(methods! {
        "include" => include,
        "prepend" => prepend,
        "include?" => includes,
        "ancestors" => |_: &mut Vm, this: Class| this.ancestors().into_iter().collect::<Array>(),
        "included_modules" => included_modules,
        "===" => |_: &mut Vm, this: Class, value: Value| value.is_a(&this),
        "==" => |_: &mut Vm, this: Value, other: Value| this.same(&other),
        "<=>" => |_: &mut Vm, this: Class, other: Value| relation(&this, other.as_class()?),
        "<" => |vm: &mut Vm, this: Class, other: Value| compare(vm, &this, &other, Ordering::is_lt),
        "<=" => |vm: &mut Vm, this: Class, other: Value| compare(vm, &this, &other, Ordering::is_le),
        ">" => |vm: &mut Vm, this: Class, other: Value| compare(vm, &this, &other, Ordering::is_gt),
        ">=" => |vm: &mut Vm, this: Class, other: Value| compare(vm, &this, &other, Ordering::is_ge),
    });
    module.define_private(methods! {
        "append_features" => append_features,
        "prepend_features" => prepend_features,
        "extend_object" => extend_object,
        "included" | "extended" | "prepended" => |_: &mut Vm, _: Value, _: Value| (),
    });
}

/// Checks the arguments of `include`, `prepend` or `extend`; `action` is how a message names that.
pub fn check_mixins(vm: &mut Vm, modules: &[Value], action: &str) -> Result<()> {
    if modules.is_empty() {
        return Err(vm.arity_error(0, 1, None));
    }
    for value in modules {
        match value.as_class().filter(|module| module.is_module()) {
            Some(module) if module.refined_class().is_some() => {
                raise!(vm, TypeError, "Cannot {action} refinement")
            }
            Some(_) => {}
            None => return Err(vm.wrong_type(value, "Module")),
        }
    }
    Ok(())
}

fn mix_in(vm: &mut Vm, this: Class, modules: &[Value], [action, hook]: [Sym; 2]) -> Result<Class> {
    for module in modules.iter().rev() {
        vm.send(module, action, &[this.to_value()])?;
        vm.send(module, hook, &[this.to_value()])?;
    }
    Ok(this)
}

pub(super) fn include(vm: &mut Vm, this: Class, modules: &[Value]) -> Result<Class> {
    check_mixins(vm, modules, "include")?;
    mix_in(
        vm,
        this,
        modules,
        [sym!("append_features"), sym!("included")],
    )
}

fn prepend(vm: &mut Vm, this: Class, modules: &[Value]) -> Result<Class> {
    check_mixins(vm, modules, "prepend")?;
    mix_in(
        vm,
        this,
        modules,
        [sym!("prepend_features"), sym!("prepended")],
    )
}

fn check_target(vm: &mut Vm, module: &Class, target: &Class, action: &str) -> Result<()> {
    if !module.is_module() {
        return Err(vm.wrong_type(module.value(), "Module"));
    }
    crate::eval::check_modifiable(vm, target)?;
    if module.is_within(target) {
        raise!(vm, ArgumentError, "cyclic {action} detected");
    }
    Ok(())
}

fn append_features(vm: &mut Vm, this: Class, target: Class) -> Result<Class> {
    check_target(vm, &this, &target, "include")?;
    target.include(&this);
    Ok(this)
}

fn prepend_features(vm: &mut Vm, this: Class, target: Class) -> Result<Class> {
    check_target(vm, &this, &target, "prepend")?;
    target.prepend(&this);
    Ok(this)
}

fn extend_object(vm: &mut Vm, this: Class, object: Value) -> Result<Value> {
    let singleton = vm.singleton_class(&object)?;
    append_features(vm, this, singleton).map(|_| object)
}

fn includes(vm: &mut Vm, this: Class, module: Value) -> Result<bool> {
    match module.as_class().filter(|module| module.is_module()) {
        Some(module) => Ok(!this.same(module) && this.is_within(module)),
        None => Err(vm.wrong_type(&module, "Module")),
    }
}

fn included_modules(_: &mut Vm, this: Class) -> Array {
    this.ancestors()
        .into_iter()
        .filter(|ancestor| ancestor.is_module() && !ancestor.same(&this))
        .collect()
}

fn relation(this: &Class, other: &Class) -> Option<Ordering> {
    if this.same(other) {
        Some(Ordering::Equal)
    } else if this.is_within(other) {
        Some(Ordering::Less)
    } else {
        other.is_within(this).then_some(Ordering::Greater)
    }
}

fn compare(
    vm: &mut Vm,
    this: &Class,
    other: &Value,
    holds: fn(Ordering) -> bool,
) -> Result<Option<bool>> {
    let Some(other) = other.as_class() else {
        raise!(vm, TypeError, "compared with non class/module")
    };
    Ok(relation(this, other).map(holds))
}
