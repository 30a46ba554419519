//! The clock of `timeout.rb`, which stands still at a breakpoint.

use crate::runtime::{Core, Result, Value, Vm, hooks, methods, sym};
use crate::scheduler::{self, pause};

pub fn install(vm: &mut Vm) -> Result<()> {
    let object = Core::Object.get();
    let module = match object.has_constant(sym!("Timeout")) {
        true => vm.class_at("Timeout")?,
        false => object.define_module("Timeout"),
    };
    module
        .metaclass()
        .define_private(methods! { "count_down" => count_down });
    Ok(())
}

fn count_down(vm: &mut Vm, _: Value, seconds: Value) -> Result<()> {
    let time = scheduler::interval(vm, &seconds)?;
    (hooks().flush_output)();
    pause::count_down(vm, time)
}
