//! `eval`, `binding`, and whatever else looks into the calling frame.

use crate::eval::Binding;
use crate::runtime::{
    Args, Array, Block, Core, Definee, Frame, FromValue, OrNil, Result, Scope, Str, Sym, Value, Vm,
    methods,
};
use crate::syntax::Source;

pub fn install() {
    Core::Kernel.get().define_module_functions(methods! {
        "eval" => eval,
        "binding" => |vm: &mut Vm, _: Value| Binding::of_caller(vm),
        "local_variables" => local_variables,
        "block_given?" | "iterator?" => |vm: &mut Vm, _: Value| {
            vm.ruby_frame().is_some_and(|frame| frame.home().block().is_some())
        },
        "__method__" => |vm: &mut Vm, _: Value| {
            vm.ruby_frame().and_then(Frame::method).map(|method| method.original_name)
        },
        "__callee__" => callee,
    });
}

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

fn eval(
    vm: &mut Vm,
    _: Value,
    text: Str,
    binding: Option<Value>,
    OrNil(path): OrNil<Str>,
    OrNil(line): OrNil<i64>,
) -> Result<Value> {
    let binding = match binding.and_then(Value::non_nil) {
        Some(given) => given
            .cast()
            .cloned()
            .ok_or_else(|| vm.wrong_type(&given, "binding"))?,
        None => Binding::of_caller(vm)?,
    };
    let source = eval_source(vm, &text, path, line);
    binding.eval_under(vm, source, text.encoding(), &binding.receiver(), None)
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

fn local_variables(vm: &mut Vm, _: Value) -> Array {
    vm.ruby_frame()
        .map(|frame| frame.env().local_names())
        .into_iter()
        .flatten()
        .collect()
}

fn callee(vm: &mut Vm, _: Value) -> Option<Sym> {
    vm.ruby_frame()
        .and_then(Frame::method)
        .map(|method| method.name)
}
