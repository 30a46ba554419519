//! BasicObject, and calling a method by name.

use crate::eval::{evaluate_under, run_under};
use crate::runtime::{
    Args, Core, Definee, Result, Sym, Value, Visibility, Vm, methods, raise, sym,
};

pub fn install() {
    let class = Core::BasicObject.get();
    class.define(methods! {
        "==" | "equal?" => |_: &mut Vm, this: Value, other: Value| this.same(&other),
        "!" => |_: &mut Vm, this: bool| !this,
        "!=" => differs,
        "__id__" => |_: &mut Vm, this: Value| this.object_id(),
        #[hidden] "__send__" => send,
        "instance_eval" => instance_eval,
        "instance_exec" => instance_exec,
    });
    class.define_private(methods! {
        "initialize" => |_: &mut Vm, _: Value| (),
        #[hidden] "method_missing" => method_missing,
        "singleton_method_added" | "singleton_method_removed" | "singleton_method_undefined" =>
            |_: &mut Vm, _: Value, _: Value| (),
    });
    Core::Kernel.get().define(methods! {
        #[hidden] "send" => send,
        "public_send" => public_send,
    });
}

fn differs(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    Ok(!vm.send(&this, sym!("=="), &[other])?.is_truthy())
}

fn split_name<'a>(vm: &mut Vm, args: Args<'a>) -> Result<(Sym, Args<'a>)> {
    let Some((name, args)) = args.split_first() else {
        raise!(vm, ArgumentError, "no method name given")
    };
    Ok((vm.convert_to_sym(name)?, args))
}

fn send(vm: &mut Vm, this: &Value, args: Args) -> Result<Value> {
    let (name, args) = split_name(vm, args)?;
    match vm.refined_for_caller(this, name) {
        Some(refined) => vm.invoke(&refined, this, args),
        None => vm.call(this, name, args),
    }
}

fn public_send(vm: &mut Vm, this: &Value, args: Args) -> Result<Value> {
    let (name, args) = split_name(vm, args)?;
    match vm
        .refined_for_caller(this, name)
        .filter(|refined| refined.visibility == Visibility::Public)
    {
        Some(refined) => vm.invoke(&refined, this, args),
        None => vm.call_public(this, name, args),
    }
}

fn method_missing(vm: &mut Vm, this: Value, values: &[Value]) -> Result<Value> {
    let Some(name) = values.first().and_then(Value::as_sym) else {
        raise!(vm, ArgumentError, "no method name given")
    };
    Err(vm.no_method_error(&this, name, &values[1..]))
}

fn instance_eval(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    evaluate_under(vm, &this, Definee::SingletonOf(this.clone()), args)
}

fn instance_exec(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    let Some(block) = args.block else {
        raise!(vm, LocalJumpError, "no block given (yield)")
    };
    run_under(
        vm,
        &this,
        Definee::SingletonOf(this.clone()),
        block,
        args.with_block(None),
    )
}
