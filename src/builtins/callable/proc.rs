//! Proc.

use super::{MethodObject, signature};
use crate::eval::Binding;
use crate::runtime::{
    Args, Array, Class, Core, Keywords, Location, Proc, Result, Value, Vm, combine_hashes, methods,
    raise, required_block, sym,
};

pub fn install() {
    let class = Core::Proc.get();
    class.forbid_instances();
    class.define_singleton(methods! { "new" => new });
    class.define(methods! {
        #[hidden] "call" | "[]" | "===" | "yield" => |vm: &mut Vm, this: &Proc, args: Args| {
            this.block().call_with(vm, args)
        },
        "to_proc" => |_: &mut Vm, this: Value| this,
        "lambda?" => |_: &mut Vm, this: Proc| this.block().is_lambda(),
        "arity" => |_: &mut Vm, this: Proc| this.block().arity(),
        "parameters" => parameters,
        "source_location" => |_: &mut Vm, this: Proc| location(&this).map(|location| location.to_pair()),
        "binding" => binding,
        "==" | "eql?" => equals,
        "hash" => hash,
        "inspect" | "to_s" => inspect,
        "ruby2_keywords" => ruby2_keywords,
    });
}

fn new(vm: &mut Vm, class: Class, args: Args) -> Result<Proc> {
    let block = required_block(vm, args.block)?;
    let given = block.to_proc();
    let proc = if given.value().class().same(&class) {
        given
    } else {
        block.copy(&class, block.is_lambda())
    };
    if !proc.value().has_builtin(sym!("initialize")) {
        vm.call(proc.value(), sym!("initialize"), args)?;
    }
    Ok(proc)
}

fn location(proc: &Proc) -> Option<Location> {
    match proc.captured.cast::<MethodObject>() {
        Some(object) => object.method().source_location(),
        None => proc
            .block()
            .code()
            .filter(|code| !code.source.internal)
            .map(|code| code.location()),
    }
}

fn parameters(vm: &mut Vm, this: Proc, keywords: Keywords) -> Result<Array> {
    let [lambda] = keywords.only(vm, ["lambda"])?;
    let strict = lambda
        .and_then(Value::non_nil)
        .map_or(this.block().is_lambda(), |lambda| lambda.is_truthy());
    Ok(signature::to_array(
        match (this.block().code(), this.captured.cast::<MethodObject>()) {
            (Some(code), _) => signature::of_code(&code, strict),
            (_, Some(object)) => object.signature(),
            _ => signature::of_arity(this.block().arity()),
        },
    ))
}

fn binding(vm: &mut Vm, this: Proc) -> Result<Binding> {
    match this.block().outer_frame().zip(this.block().code()) {
        Some((outer, code)) => Ok(Binding::new(outer.env(), code.location())),
        None => raise!(vm, ArgumentError, "Can't create Binding from C level Proc"),
    }
}

fn equals(_: &mut Vm, this: Proc, other: Value) -> bool {
    other
        .as_proc()
        .is_some_and(|proc| this.is_equivalent(proc) && other.class().same(&this.value().class()))
}

fn hash(_: &mut Vm, this: Proc) -> i64 {
    let block = this.block();
    let identity = block
        .outer_frame()
        .map(|outer| outer.address() as i64)
        .or(block.symbol().map(|name| name.index().into()));
    combine_hashes(
        identity.unwrap_or(this.captured.bits() as i64),
        block.code().map_or(0, |code| code.span.start.into()),
    )
}

fn inspect(vm: &mut Vm, this: Proc) -> Result<String> {
    let mut text = this.value().default_to_s();
    text.pop();
    match (this.block().symbol(), location(&this)) {
        (Some(name), _) => text += &format!("(&{})", vm.inspect_text(&name.into())?),
        (_, Some(location)) => text += &format!(" {location}"),
        _ => {}
    }
    text += if this.block().is_lambda() {
        " (lambda)"
    } else {
        ""
    };
    text += if this.captured.cast::<MethodObject>().is_some() {
        " from method>"
    } else {
        ">"
    };
    Ok(text)
}

fn ruby2_keywords(vm: &mut Vm, this: Proc) -> Result<Proc> {
    vm.check_frozen(&this)?;
    let reason = match this.block().code() {
        Some(code) if code.parameters.mark_ruby2_keywords() => return Ok(this),
        Some(_) => "proc accepts keywords or proc does not accept argument splat",
        None => "proc not defined in Ruby",
    };
    vm.warn(&format!(
        "Skipping set of ruby2_keywords flag for proc ({reason})"
    ))
    .map(|()| this)
}
