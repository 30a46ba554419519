//! Reading and setting the default encodings.

use crate::runtime::{
    Core, FromValue, LOCALE, Result, Str, Value, Vm, default_external, default_internal, methods,
    raise, set_default_external, set_default_internal,
};
use crate::text::Encoding;

pub fn install() {
    Core::Encoding.get().define_singleton(methods! {
        "default_external" => |vm: &mut Vm, _: Value| default_external(vm),
        "default_internal" => |vm: &mut Vm, _: Value| default_internal(vm),
        "default_external=" => set_external,
        "default_internal=" => set_internal,
        "locale_charmap" => |_: &mut Vm, _: Value| Str::ascii(LOCALE.name()),
    });
}

/// The names that stand for a default, with what each means now.
pub fn special_names(vm: &Vm) -> [(&'static str, Option<Encoding>); 4] {
    let external = Some(default_external(vm));
    [
        ("locale", Some(LOCALE)),
        ("external", external),
        ("filesystem", external),
        ("internal", default_internal(vm)),
    ]
}

fn set_external(vm: &mut Vm, _: Value, encoding: Value) -> Result<Value> {
    vm.warn_verbose("setting Encoding.default_external")?;
    if encoding.is_nil() {
        raise!(vm, ArgumentError, "default external can not be nil");
    }
    let external = Encoding::from_value(vm, &encoding)?;
    set_default_external(vm, external);
    Ok(encoding)
}

fn set_internal(vm: &mut Vm, _: Value, encoding: Value) -> Result<Value> {
    vm.warn_verbose("setting Encoding.default_internal")?;
    let internal = if encoding.is_nil() {
        None
    } else {
        Some(Encoding::from_value(vm, &encoding)?)
    };
    set_default_internal(vm, internal);
    Ok(encoding)
}
