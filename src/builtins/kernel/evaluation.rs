//! `eval`, `binding`, and whatever else looks into the calling frame.

use crate::eval::{Binding, eval_source};
use crate::runtime::{Array, Core, Frame, OrNil, Result, Str, Sym, Value, Vm, methods};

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
