//! `rbconfig`: where this binary is. `ruby/rbconfig.rb` derives the rest.

use std::os::unix::ffi::OsStrExt;

use crate::runtime::{Result, Str, Value, Vm, methods, system_text};

pub fn install(vm: &mut Vm) -> Result<()> {
    vm.class_at("RbConfig")?
        .define_singleton(methods! { "ruby" => own_path });
    Ok(())
}

fn own_path(vm: &mut Vm, _: Value) -> Str {
    let path = std::env::current_exe().unwrap_or_else(|_| "balas".into());
    system_text(vm, path.as_os_str().as_bytes())
}
