//! `dup` and `clone`.

use crate::builtins::module::copy_definitions;
use crate::runtime::{
    Args, Class, ClassKind, Core, Hash, Keywords, Result, Value, Vm, methods, raise, sym,
};

pub fn install() {
    let kernel = Core::Kernel.get();
    kernel.define(methods! { "dup" => dup, "clone" => clone });
    kernel.define_private(methods! {
        "initialize_copy" => initialize_copy,
        "initialize_dup" => |vm: &mut Vm, this: Value, source: Value| finish_copy(vm, this, source),
        "initialize_clone" => |vm: &mut Vm, this: Value, source: Value, _: Keywords| finish_copy(vm, this, source),
    });
}

fn is_its_own_copy(value: &Value) -> bool {
    value.is_special() || value.as_real().is_some()
}

/// A new object like `source`, with its instance variables, that has not been initialised.
fn blank_copy(vm: &mut Vm, source: &Value) -> Result<Value> {
    let copy = match (source.as_class(), source.as_proc()) {
        (Some(class), _) => match (class.kind(), class.superclass()) {
            (ClassKind::Module, _) => Class::new_module(&source.class()).into(),
            (ClassKind::Singleton, _) => raise!(vm, TypeError, "can't copy singleton class"),
            (_, Some(superclass)) => Class::new_class(superclass).into(),
            (_, None) => raise!(vm, TypeError, "can't copy the root class"),
        },
        (_, Some(proc)) => proc
            .block()
            .copy(&source.class(), proc.block().is_lambda())
            .into(),
        _ => source.class().allocate(vm)?,
    };
    copy.copy_ivars_from(source);
    Ok(copy)
}

fn copy_singleton(vm: &mut Vm, source: &Value, copy: &Value) -> Result<()> {
    if let Some(singleton) = source.existing_singleton_class() {
        let own = vm.singleton_class(copy)?;
        own.value().copy_ivars_from(singleton.value());
        copy_definitions(&singleton, &own);
    }
    Ok(())
}

fn dup(vm: &mut Vm, this: Value) -> Result<Value> {
    if is_its_own_copy(&this) {
        return Ok(this);
    }
    let copy = blank_copy(vm, &this)?;
    if this.as_class().is_some() {
        copy_singleton(vm, &this, &copy)?;
    }
    let hook = if copy
        .find_method(sym!("initialize_dup"))
        .is_some_and(|method| method.home.same(Core::Kernel.get()) && method.is_builtin())
    {
        sym!("initialize_copy")
    } else {
        sym!("initialize_dup")
    };
    vm.send(&copy, hook, &[this]).map(|_| copy)
}

fn clone(vm: &mut Vm, this: Value, keywords: Keywords) -> Result<Value> {
    let [freeze] = keywords.only(vm, ["freeze"])?;
    let freeze = match freeze.and_then(Value::non_nil) {
        Some(choice) if choice.same(&Value::TRUE) || choice.same(&Value::FALSE) => {
            Some(choice.is_truthy())
        }
        Some(other) => raise!(
            vm,
            ArgumentError,
            "unexpected value for freeze: {}",
            other.class_name()
        ),
        None => None,
    };
    clone_object(vm, this, freeze)
}

pub fn clone_object(vm: &mut Vm, this: Value, freeze: Option<bool>) -> Result<Value> {
    if is_its_own_copy(&this) {
        if freeze == Some(false) {
            raise!(vm, ArgumentError, "can't unfreeze {}", this.class_name());
        }
        return Ok(this);
    }
    let copy = blank_copy(vm, &this)?;
    copy_singleton(vm, &this, &copy)?;
    let mut values = vec![this.clone()];
    if let Some(freeze) = freeze {
        let keywords = Hash::new();
        keywords.set_symbol(sym!("freeze"), freeze);
        values.push(keywords.into());
    }
    vm.call(
        &copy,
        sym!("initialize_clone"),
        Args {
            values: &values,
            keywords: freeze.is_some(),
            block: None,
        },
    )?;
    if freeze.unwrap_or(this.is_frozen()) {
        copy.freeze();
    }
    Ok(copy)
}

fn finish_copy(vm: &mut Vm, this: Value, source: Value) -> Result<Value> {
    vm.send(&this, sym!("initialize_copy"), &[source])
        .map(|_| this)
}

fn initialize_copy(vm: &mut Vm, this: Value, source: Value) -> Result<Value> {
    if !this.same(&source) {
        vm.check_frozen(&this)?;
        if !this.class().same(&source.class()) {
            raise!(
                vm,
                TypeError,
                "initialize_copy should take same class object"
            );
        }
    }
    Ok(this)
}
