//! Reflection on instance variables and globals.

use crate::runtime::{Array, Block, Core, Result, Sym, Value, Vm, methods, raise, read_only};
use crate::text::identifiers::is_identifier;

pub fn install(vm: &mut Vm) {
    let kernel = Core::Kernel.get();
    kernel.define(methods! {
        "instance_variables" => |_: &mut Vm, this: Value| {
            this.ivars().into_iter().map(|(name, _)| name).collect::<Array>()
        },
        "instance_variable_get" => get,
        "instance_variable_set" => set,
        "instance_variable_defined?" => is_defined,
        "remove_instance_variable" => remove,
    });
    kernel.define_module_functions(methods! {
        "global_variables" => global_variables,
        "trace_var" => trace_var,
        "untrace_var" => untrace_var,
    });
    vm.define_global(
        "$=",
        false,
        Some(|vm, value| {
            vm.warn_deprecated("variable $= is no longer effective")
                .map(|()| value)
        }),
        Some(|vm, _, _| {
            vm.warn_deprecated("variable $= is no longer effective; ignored")
                .map(|()| Value::FALSE)
        }),
    );
    for flag in ["$-a", "$-l", "$-p"] {
        vm.define_global(flag, false, None, Some(read_only));
    }
}

fn ivar_name(vm: &mut Vm, this: &Value, given: &Value) -> Result<Sym> {
    let name = vm.convert_to_sym(given)?;
    if !name.bytes().strip_prefix(b"@").is_some_and(is_identifier) {
        let message = format!("'{name}' is not allowed as an instance variable name");
        return Err(vm.invalid_name(message, given, this));
    }
    Ok(name)
}

fn get(vm: &mut Vm, this: Value, name: Value) -> Result<Value> {
    Ok(this.ivar_or_nil(ivar_name(vm, &this, &name)?))
}

fn set(vm: &mut Vm, this: Value, name: Value, value: Value) -> Result<Value> {
    let name = ivar_name(vm, &this, &name)?;
    vm.check_frozen(&this)?;
    this.set_ivar(name, &value);
    Ok(value)
}

fn is_defined(vm: &mut Vm, this: Value, name: Value) -> Result<bool> {
    Ok(this.ivar(ivar_name(vm, &this, &name)?).is_some())
}

fn remove(vm: &mut Vm, this: Value, name: Value) -> Result<Value> {
    let name = ivar_name(vm, &this, &name)?;
    vm.check_frozen(&this)?;
    this.remove_ivar(name).ok_or_else(|| {
        let message = format!(
            "instance variable {name} not defined for {}",
            this.default_to_s()
        );
        vm.name_error(Core::NameError, message, name, &this)
    })
}

fn global_variables(vm: &mut Vm, _: Value) -> Array {
    vm.global_names()
        .into_iter()
        .chain((1..=9).map(|group| Sym::new(&format!("${group}"))))
        .collect()
}

fn trace_var(
    vm: &mut Vm,
    this: Value,
    name: Sym,
    command: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    match command.or_else(|| block.map(|block| block.to_proc().into())) {
        Some(command) if command.is_nil() => return untrace_var(vm, this, name, None),
        Some(command) => vm.global_entry(name).watchers.borrow_mut().push(command),
        None => raise!(
            vm,
            ArgumentError,
            "tried to create Proc object without a block"
        ),
    }
    Ok(Value::NIL)
}

fn untrace_var(vm: &mut Vm, this: Value, name: Sym, command: Option<Value>) -> Result<Value> {
    if !vm.global_names().contains(&name) {
        return Err(vm.name_error(
            Core::NameError,
            format!("undefined global variable {name}"),
            name,
            &this,
        ));
    }
    let is_meant = |watcher: &Value| {
        command
            .as_ref()
            .is_none_or(|command| command.is_nil() || command.same(watcher))
    };
    let global = vm.global_entry(name);
    let (removed, kept): (Vec<Value>, Vec<Value>) =
        global.watchers.take().into_iter().partition(is_meant);
    global.watchers.replace(kept);
    Ok((command.is_none() || !removed.is_empty())
        .then_some(removed)
        .into())
}
