//! Reflection on class variables.

use crate::eval::class_variable;
use crate::runtime::{Array, Class, Core, Result, Sym, Value, Vm, methods};
use crate::text::identifiers::is_identifier;

pub fn install() {
    Core::Module.get().define(methods! {
        "class_variable_get" => get,
        "class_variable_set" => set,
        "class_variable_defined?" => is_defined,
        "class_variables" =>
            |_: &mut Vm, this: Class, all: Option<bool>| {
                this.variable_names(all.unwrap_or(true)).into_iter().collect::<Array>()
            },
        "remove_class_variable" => remove,
    });
}

fn variable_name(vm: &mut Vm, class: &Class, given: &Value) -> Result<Sym> {
    let name = vm.convert_to_sym(given)?;
    if !name.bytes().strip_prefix(b"@@").is_some_and(is_identifier) {
        return Err(vm.invalid_name(
            format!("'{name}' is not allowed as a class variable name"),
            given,
            class.value(),
        ));
    }
    Ok(name)
}

fn get(vm: &mut Vm, this: Class, name: Value) -> Result<Value> {
    let name = variable_name(vm, &this, &name)?;
    let value = class_variable(vm, &this, name)?.and_then(|holder| holder.own_variable(name));
    value.ok_or_else(|| vm.missing_class_variable(&this, name))
}

fn set(vm: &mut Vm, this: Class, name: Value, value: Value) -> Result<Value> {
    let name = variable_name(vm, &this, &name)?;
    let holder = class_variable(vm, &this, name)?.unwrap_or(this);
    vm.check_frozen(&holder)?;
    holder.set_own_variable(name, value.clone());
    Ok(value)
}

fn is_defined(vm: &mut Vm, this: Class, name: Value) -> Result<bool> {
    Ok(this
        .variable_owners(variable_name(vm, &this, &name)?)
        .is_some())
}

fn remove(vm: &mut Vm, this: Class, name: Value) -> Result<Value> {
    let name = variable_name(vm, &this, &name)?;
    vm.check_frozen(&this)?;
    this.remove_own_variable(name).ok_or_else(|| {
        let message = match this.variable_owners(name) {
            Some(_) => format!("cannot remove {name} for {}", this.display_name()),
            None => format!(
                "class variable {name} not defined for {}",
                this.display_name()
            ),
        };
        vm.name_error(Core::NameError, message, name, this.value())
    })
}
