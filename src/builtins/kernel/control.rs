//! `raise`, `catch` and `throw`, and making Procs.

use crate::runtime::{
    Args, Block, Core, Jump, Object, Proc, Result, Value, Vm, make_exception, methods, raise,
    required_block, sym,
};

pub fn install() {
    Core::Kernel.get().define_module_functions(methods! {
        #[hidden] "raise" | "fail" => raise_exception,
        "catch" => catch,
        "throw" => throw,
        "proc" => |vm: &mut Vm, _: Value, block: Option<Block>| Ok(required_block(vm, block)?.to_proc()),
        "lambda" => lambda,
        "syscall" => |vm: &mut Vm, _: Value, _: Args| -> Result<Value> { Err(vm.unsupported("syscall")) },
        "callcc" => |vm: &mut Vm, _: Value, _: Args| -> Result<Value> { Err(vm.unsupported("callcc")) },
    });
}

fn raise_exception(vm: &mut Vm, _: Value, args: Args) -> Result<Value> {
    let exception = make_exception(vm, args)?;
    Err(vm.raise(exception))
}

fn catch(vm: &mut Vm, _: &Value, tag: Option<Value>, block: Block) -> Result<Value> {
    let tag = tag.unwrap_or_else(|| Object::new(Core::Object.get()).into());
    vm.execution.catch_tags.push(tag.clone());
    let result = block.call1(vm, tag.clone());
    vm.execution.catch_tags.pop();
    result.or_else(|unwind| match vm.take_jump(unwind) {
        Jump::Throw { tag: thrown, value } if thrown.same(&tag) => Ok(value),
        other => Err(vm.jump(other)),
    })
}

fn throw(vm: &mut Vm, _: Value, tag: Value, value: Option<Value>) -> Result<Value> {
    let value = value.unwrap_or_default();
    if vm.execution.catch_tags.iter().any(|open| open.same(&tag)) {
        return Err(vm.jump(Jump::Throw { tag, value }));
    }
    let message = format!("uncaught throw {}", vm.inspect_text(&tag)?);
    Err(vm.error_with(
        Core::UncaughtThrowError.get(),
        message,
        &[(sym!("tag"), tag), (sym!("value"), value)],
    ))
}

fn lambda(vm: &mut Vm, _: Value, block: Option<Block>) -> Result<Proc> {
    match required_block(vm, block)? {
        block if block.is_literal() => Ok(block.copy(Core::Proc.get(), true)),
        block if block.is_lambda() => Ok(block.to_proc()),
        _ => raise!(
            vm,
            ArgumentError,
            "the lambda method requires a literal block"
        ),
    }
}
