//! Making one callable of others: `>>`, `<<` and `curry`, for Proc and Method alike.

use crate::runtime::{Args, Array, Core, Proc, Result, Value, Vm, methods, raise, sym};

pub fn install() {
    for class in [Core::Proc, Core::Method] {
        class
            .get()
            .define(methods! { ">>" => then, "<<" => after, "curry" => curry });
    }
}

fn is_lambda(callable: &Value) -> bool {
    callable
        .as_proc()
        .is_none_or(|proc| proc.block().is_lambda())
}

fn compose(vm: &mut Vm, first: Value, second: Value, other: &Value) -> Result<Proc> {
    if !vm.responds_to(other, sym!("call"), true)? {
        raise!(vm, TypeError, "callable object is expected");
    }
    Ok(Proc::of_function(
        is_lambda(&first),
        -1,
        Array::pair(first, second).into(),
        |vm, steps, args| {
            let steps = vm.convert_to_array(steps)?;
            let between = vm.call(&steps.at(0), sym!("call"), args)?;
            vm.send(&steps.at(1), sym!("call"), &[between])
        },
    ))
}

fn then(vm: &mut Vm, this: Value, other: Value) -> Result<Proc> {
    compose(vm, this, other.clone(), &other)
}

fn after(vm: &mut Vm, this: Value, other: Value) -> Result<Proc> {
    compose(vm, other.clone(), this, &other)
}

fn curry(vm: &mut Vm, this: Value, wanted: Option<Value>) -> Result<Value> {
    let proc = vm.convert_to_proc(&this)?;
    let arity = proc.block().arity();
    let least = if arity < 0 { -arity - 1 } else { arity };
    let count = wanted
        .and_then(Value::non_nil)
        .map_or(Ok(least), |count| vm.convert_to_i64(&count))?;
    if proc.block().is_lambda() {
        let code = proc
            .block()
            .code()
            .or_else(|| this.cast::<super::MethodObject>()?.method().code());
        let most = match code {
            Some(code) => {
                (!code.parameters.rest).then(|| least + code.parameters.optional.len() as i64)
            }
            None => (arity >= 0).then_some(arity),
        };
        if count < least || most.is_some_and(|most| count > most) {
            return Err(vm.arity_error(
                count.max(0) as usize,
                least as usize,
                most.map(|most| most as usize),
            ));
        }
    }
    Ok(waiting(Array::pair(proc, count)).into())
}

/// `state` holds the Proc, how many arguments it waits for, and those that it has.
fn waiting(state: Array) -> Proc {
    Proc::of_function(is_lambda(&state.at(0)), -1, state.into(), apply)
}

fn apply(vm: &mut Vm, state: &Value, args: Args) -> Result<Value> {
    let state = [&vm.convert_to_array(state)?.to_vec(), args.values].concat();
    match &state[..] {
        [proc, count, values @ ..] if count.as_int() <= Some(values.len() as i64) => {
            vm.send(proc, sym!("call"), values)
        }
        _ => Ok(waiting(state.into()).into()),
    }
}
