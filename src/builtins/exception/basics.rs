//! Making, printing and comparing exceptions.

use crate::builtins::kernel::clone_object;
use crate::builtins::module::new_instance;
use crate::runtime::{Core, Result, Str, Value, Vm, methods, sym};

pub fn install() {
    let class = Core::Exception.get();
    class.define_singleton(methods! {
        "exception" => new_instance,
    });
    class.define_private(methods! { "initialize" => initialize });
    class.define(methods! {
        "exception" => exception,
        "to_s" => to_s,
        "message" => message,
        "inspect" => inspect,
        "cause" => |_: &mut Vm, this: Value| this.ivar_or_nil(sym!("cause")),
        "==" => equals,
    });
}

pub(super) fn initialize(_: &mut Vm, this: Value, values: &[Value]) {
    this.set_ivar(sym!("message"), values.first().cloned());
}

fn exception(vm: &mut Vm, this: Value, message: Option<Value>) -> Result<Value> {
    let Some(message) = message.filter(|message| !message.same(&this)) else {
        return Ok(this);
    };
    let copy = clone_object(vm, this, None)?;
    copy.set_ivar(sym!("message"), message);
    Ok(copy)
}

fn to_s(vm: &mut Vm, this: Value) -> Result<Str> {
    match this.ivar_or_nil(sym!("message")).non_nil() {
        Some(message) => vm
            .try_to_str(&message)?
            .map_or_else(|| vm.to_s(&message), Ok),
        None => Ok(Str::new(&this.class_name())),
    }
}

fn message(vm: &mut Vm, this: Value) -> Result<Str> {
    let text = vm.send(&this, sym!("to_s"), &[])?;
    vm.to_s(&text)
}

fn inspect(vm: &mut Vm, this: Value) -> Result<String> {
    let (class, text) = (this.class_name(), vm.to_s(&this)?);
    Ok(match text.bytes(vm) {
        [] => class,
        bytes if bytes.contains(&b'\n') => format!("#<{class}:{}>", vm.inspect_text(text.value())?),
        _ => format!("#<{class}: {}>", text.text(vm)),
    })
}

fn equals(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    if this.same(&other) {
        return Ok(true);
    }
    // What stands in for an exception, as a delegator does, says which one through `exception`.
    let other = match this.class().same(&other.class()) {
        true => other,
        false => vm
            .try_send(&other, sym!("exception"), &[])?
            .unwrap_or_default(),
    };
    if !this.class().same(&other.class()) {
        return Ok(false);
    }
    for part in [sym!("message"), sym!("backtrace")] {
        let (own, theirs) = (vm.send(&this, part, &[])?, vm.send(&other, part, &[])?);
        if !vm.equal(&own, &theirs)? {
            return Ok(false);
        }
    }
    Ok(true)
}
