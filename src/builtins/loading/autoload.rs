//! `autoload`. The loading itself is done where constants are looked up.

use crate::load::features::path_text;
use crate::load::requiring::is_pending;
use crate::runtime::{
    Class, Constant, ConstantValue, Core, Frame, Result, Str, Sym, Value, Vm, methods, raise, sym,
};
use crate::text::identifiers::is_constant_name;

pub fn install() {
    Core::Module
        .get()
        .define(methods! { "autoload" => autoload, "autoload?" => pending_path });
    Core::Kernel.get().define_module_functions(methods! {
        "autoload" => |vm: &mut Vm, _: Value, name: Sym, path: Value| autoload(vm, class_of_caller(vm), name, path),
        "autoload?" => |vm: &mut Vm, _: Value, name: Sym, inherit: Option<bool>| {
            pending_path(vm, class_of_caller(vm), name, inherit)
        },
    });
}

fn class_of_caller(vm: &Vm) -> Class {
    let base = vm
        .ruby_frame()
        .map(Frame::scope)
        .map(|scope| scope.constant_base());
    base.and_then(|base| base.lineage().find(|class| !class.is_singleton()).cloned())
        .unwrap_or_else(|| Core::Object.get().clone())
}

fn autoload(vm: &mut Vm, this: Class, name: Sym, path: Value) -> Result<()> {
    let path = path_text(vm, &path)?;
    if !is_constant_name(&name.text()) {
        return Err(vm.name_error(
            Core::NameError,
            format!("autoload must be constant name: {name}"),
            name,
            this.value(),
        ));
    }
    if path.is_empty() {
        raise!(vm, ArgumentError, "empty file name");
    }
    vm.check_frozen(&this)?;
    if this
        .own_constant(name)
        .is_some_and(|known| !matches!(known.value, ConstantValue::Autoload(_)))
    {
        return Ok(());
    }
    this.insert_constant(
        name,
        Constant {
            location: vm.location(),
            ..ConstantValue::Autoload(Str::new(&path).frozen()).into()
        },
    );
    vm.call_hook(this.value(), sym!("const_added"), name.into())
}

fn pending_path(vm: &mut Vm, this: Class, name: Sym, inherit: Option<bool>) -> Option<Str> {
    let owner = this
        .constant_owner(name, false)
        .filter(|owner| inherit.unwrap_or(true) || owner.same(&this))?;
    let ConstantValue::Autoload(path) = owner.own_constant(name)?.value else {
        return None;
    };
    is_pending(vm, &path).then_some(path)
}
