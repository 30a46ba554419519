//! The names of classes and modules.

use crate::runtime::{Class, Core, OrNil, Result, Str, Vm, methods, raise};
use crate::text::Encoding;
use crate::text::identifiers::is_constant_name;

pub fn install() {
    Core::Module.get().define(methods! {
        "name" => |_: &mut Vm, this: Class| this.name_string(),
        "to_s" | "inspect" => to_s,
        "set_temporary_name" => set_temporary_name,
        "singleton_class?" => |_: &mut Vm, this: Class| this.is_singleton(),
    });
}

fn encoding_for(name: &str) -> Encoding {
    if name.is_ascii() {
        Encoding::UsAscii
    } else {
        Encoding::Utf8
    }
}

fn to_s(vm: &mut Vm, this: Class) -> Result<Str> {
    let refiner = this.value().ivar(crate::runtime::sym!("refiner"));
    let name = match (this.refined_class().zip(refiner), this.attached()) {
        (Some((target, refiner)), _) => format!(
            "#<refinement:{}@{}>",
            target.display_name(),
            vm.inspect_text(&refiner)?
        ),
        (_, Some(attached)) if attached.as_class().is_some() => {
            format!("#<Class:{}>", vm.inspect_text(&attached)?)
        }
        _ => this.display_name(),
    };
    Ok(Str::from_slice(name.as_bytes(), encoding_for(&name)))
}

fn set_temporary_name(vm: &mut Vm, this: Class, OrNil(name): OrNil<Str>) -> Result<Class> {
    if this.has_permanent_name() {
        raise!(vm, RuntimeError, "can't change permanent name");
    }
    let name = name.map(|name| name.to_text(vm));
    match name.as_deref() {
        Some("") => raise!(vm, ArgumentError, "empty class/module name"),
        Some(name)
            if name
                .strip_prefix("::")
                .unwrap_or(name)
                .split("::")
                .all(is_constant_name) =>
        {
            raise!(
                vm,
                ArgumentError,
                "the temporary name must not be a constant path to avoid confusion"
            )
        }
        _ => this.set_temporary_name(name),
    }
    Ok(this)
}
