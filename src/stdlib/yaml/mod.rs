//! `yaml`: the parts of Psych that touch every character, which `ruby/psych/` presents.
//!
//! Text and events are libyaml's business, as in Ruby, so layouts and syntax errors are the same. Between events and
//! objects there are two roads. The general one is in Ruby and passes through a tree of nodes, where programs can
//! step in. `data` is the short one, for documents of plain data.

mod data;
mod handlers;
mod libyaml;
mod scalars;

use crate::runtime::{Result, Vm, methods};

pub fn install(vm: &mut Vm) -> Result<()> {
    let native = vm.class_at("Psych")?.define_module("Native");
    native.define_singleton(methods! {
        #[hidden] "parse" => handlers::parse,
        "resolve" => scalars::resolve,
        "string_style" => scalars::string_style,
        #[hidden] "load_data" => data::load,
        "dump_data" => data::dump,
    });
    handlers::define_writer(&native);
    Ok(())
}
