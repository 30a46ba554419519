//! The Ruby methods of Binding.

use crate::eval::{Binding, eval_source};
use crate::runtime::{Array, Core, Keywords, OrNil, Result, Str, Sym, Value, Vm, methods};
use crate::text::identifiers::is_identifier;

pub fn install() {
    let class = Core::Binding.get();
    class.forbid_instances();
    class.define(methods! {
        "eval" => eval,
        "receiver" => |_: &mut Vm, this: Binding| this.receiver(),
        "source_location" => |_: &mut Vm, this: Binding| this.location.to_pair(),
        "local_variables" => |_: &mut Vm, this: Binding| this.env().local_names().into_iter().collect::<Array>(),
        "local_variable_get" => get,
        "local_variable_set" => set,
        "local_variable_defined?" => is_defined,
        "dup" => |_: &mut Vm, this: Binding| dup(&this),
        "clone" => clone,
    });
}

fn eval(
    vm: &mut Vm,
    this: Binding,
    text: Str,
    OrNil(path): OrNil<Str>,
    OrNil(line): OrNil<i64>,
) -> Result<Value> {
    let source = eval_source(vm, &text, path, line);
    this.eval_under(vm, source, text.encoding(), &this.receiver(), None)
}

fn check_name(vm: &mut Vm, binding: &Binding, name: Sym) -> Result<()> {
    if is_identifier(name.bytes()) && !name.text().starts_with(char::is_uppercase) {
        return Ok(());
    }
    let message = format!("'{name}' is not allowed as a local variable name");
    Err(vm.name_error(Core::NameError, message, name, binding.value()))
}

fn get(vm: &mut Vm, this: Binding, name: Sym) -> Result<Value> {
    check_name(vm, &this, name)?;
    this.env()
        .find_local(name)
        .map(|(frame, slot)| frame.local(slot))
        .ok_or_else(|| {
            let message = format!(
                "local variable '{name}' is not defined for {}",
                this.value().default_to_s()
            );
            vm.name_error(Core::NameError, message, name, this.value())
        })
}

fn set(vm: &mut Vm, this: Binding, name: Sym, value: Value) -> Result<Value> {
    check_name(vm, &this, name)?;
    vm.check_frozen(&this)?;
    this.set_local(vm, name, value.clone()).map(|()| value)
}

fn is_defined(vm: &mut Vm, this: Binding, name: Sym) -> Result<bool> {
    check_name(vm, &this, name).map(|()| this.env().find_local(name).is_some())
}

fn dup(binding: &Binding) -> Value {
    let copy = Value::from(Binding::new(binding.env(), binding.location.clone()));
    copy.copy_ivars_from(binding.value());
    copy
}

fn clone(vm: &mut Vm, this: Binding, keywords: Keywords) -> Result<Value> {
    let [freeze] = keywords.only(vm, ["freeze"])?;
    let copy = dup(&this);
    if freeze
        .and_then(Value::non_nil)
        .map_or(this.is_frozen(), |freeze| freeze.is_truthy())
    {
        copy.freeze();
    }
    Ok(copy)
}
