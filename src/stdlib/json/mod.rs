//! `json`: the parser and the generator, which `ruby/json.rb` presents.

mod generator;
mod parser;

use crate::runtime::{Result, Vm, methods};

pub fn install(vm: &mut Vm) -> Result<()> {
    vm.class_at("JSON")?
        .define_module("Native")
        .define_singleton(methods! {
            "parse" => parser::parse,
            "generate" => generator::generate,
            "generate_plain" => generator::generate_plain,
        });
    Ok(())
}
