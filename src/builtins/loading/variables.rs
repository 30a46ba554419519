//! `$LOAD_PATH` and `$LOADED_FEATURES`.

use crate::load::features::{path_text, resolve};
use crate::runtime::{Array, Result, Sym, Value, Vm, methods, read_only, sym};

pub fn install(vm: &mut Vm) {
    let load_path = Value::from(Array::new());
    if let Ok(singleton) = vm.singleton_class(&load_path) {
        singleton.define(methods! { "resolve_feature_path" => resolve_feature_path });
    }
    vm.define_global("$:", load_path, None, Some(read_only));
    vm.define_global("$\"", Array::new(), None, Some(read_only));
    for (alias, name) in [
        ("$LOAD_PATH", "$:"),
        ("$-I", "$:"),
        ("$LOADED_FEATURES", "$\""),
    ] {
        vm.alias_global(Sym::from_static(alias), Sym::from_static(name));
    }
}

fn resolve_feature_path(vm: &mut Vm, _: Value, name: Value) -> Result<Option<Array>> {
    let name = path_text(vm, &name)?;
    Ok(resolve(vm, &name)?.map(|found| Array::pair(sym!("rb"), found.feature())))
}
