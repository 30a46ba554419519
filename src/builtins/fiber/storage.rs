//! Fiber storage: variables that new fibers and threads inherit.

use crate::runtime::{Class, Hash, Result, Sym, Value, Vm, methods, raise};
use crate::scheduler::fiber::{Fiber, current, inherit_storage};

pub fn install(class: &Class) {
    class.define_singleton(methods! { "[]" => get, "[]=" => set });
    class.define(methods! { "storage" => storage, "storage=" => set_storage });
}

/// A copy of a Hash that a program gives as storage.
pub fn validate(vm: &mut Vm, given: &Value) -> Result<Option<Hash>> {
    if given.is_nil() {
        return Ok(None);
    }
    let Some(hash) = given.as_hash() else {
        raise!(vm, TypeError, "storage must be a hash")
    };
    if hash.is_frozen() {
        raise!(vm, FrozenError, "storage must not be frozen");
    }
    match hash.iter().find(|(key, _)| key.as_sym().is_none()) {
        Some((key, _)) => Err(vm.wrong_type(&key, "Symbol")),
        None => Ok(Some(hash.copy())),
    }
}

fn get(vm: &mut Vm, _: Value, key: Sym) -> Option<Value> {
    current(vm).storage.borrow().as_ref()?.get_symbol(key)
}

fn set(vm: &mut Vm, _: Value, key: Sym, value: Value) -> Result<Value> {
    let storage = current(vm)
        .storage
        .borrow_mut()
        .get_or_insert_default()
        .clone();
    if value.is_nil() {
        storage.delete(vm, &key.into())?;
    } else {
        storage.set_symbol(key, &value);
    }
    Ok(value)
}

fn check_current(vm: &mut Vm, fiber: &Fiber) -> Result<()> {
    if !current(vm).same(fiber) {
        raise!(
            vm,
            ArgumentError,
            "Fiber storage can only be accessed from the Fiber it belongs to"
        );
    }
    Ok(())
}

fn storage(vm: &mut Vm, this: Fiber) -> Result<Hash> {
    check_current(vm, &this)?;
    Ok(inherit_storage(vm).unwrap_or_default())
}

fn set_storage(vm: &mut Vm, this: Fiber, given: Value) -> Result<Value> {
    check_current(vm, &this)?;
    this.storage.replace(validate(vm, &given)?);
    Ok(given)
}
