//! Running a String or a block in the way of `eval`, `instance_eval` and `class_eval`.

use super::Binding;
use crate::runtime::{Args, Block, Definee, Frame, FromValue, Result, Scope, Str, Value, Vm};
use crate::syntax::Source;

/// The source of a string that is evaluated, under the path and line that were given or their defaults.
pub fn eval_source(vm: &Vm, text: &Str, path: Option<Str>, line: Option<i64>) -> Source {
    let default = || {
        vm.location().map_or_else(
            || "(eval)".into(),
            |location| format!("(eval at {location})"),
        )
    };
    let path = path.map_or_else(default, |path| path.to_text(vm));
    Source::new(
        path,
        text.bytes(vm).to_vec(),
        line.unwrap_or(1).clamp(i32::MIN.into(), i32::MAX.into()) as i32,
    )
}

/// Runs a block with another `self` and another place for `def`.
pub fn run_under(
    vm: &mut Vm,
    this: &Value,
    definee: Definee,
    block: Block,
    args: Args,
) -> Result<Value> {
    let scope = Scope::open(block.outer_frame().map(Frame::scope), definee, false);
    block.call_under(vm, this, &scope, args)
}

/// `instance_eval` and `class_eval`, of a block or a String.
pub fn evaluate_under(vm: &mut Vm, this: &Value, definee: Definee, args: Args) -> Result<Value> {
    let (text, place) = match (args.block, args.values) {
        (Some(block), []) => {
            return run_under(
                vm,
                this,
                definee,
                block,
                Args::new(std::slice::from_ref(this)),
            );
        }
        (Some(_), values) => return Err(vm.arity_error(values.len(), 0, Some(0))),
        (None, [text, place @ ..]) if place.len() <= 2 => (vm.convert_to_str(text)?, place),
        (None, values) => return Err(vm.arity_error(values.len(), 1, Some(3))),
    };
    let path = place
        .first()
        .filter(|path| !path.is_nil())
        .map(|path| Str::from_value(vm, path))
        .transpose()?;
    let line = place
        .get(1)
        .map(|line| vm.convert_to_i64(line))
        .transpose()?;
    let (binding, source) = (Binding::of_caller(vm)?, eval_source(vm, &text, path, line));
    let scope = Scope::open(Some(binding.env().frame().scope()), definee, true);
    binding.eval_under(vm, source, text.encoding(), this, Some(&scope))
}
