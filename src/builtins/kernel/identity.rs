//! What any object can say about itself.

use std::cmp::Ordering;

use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Block, Class, Core, Result, Str, Value, Vm, methods, raise, sym};

pub fn install() {
    Core::Kernel.get().define(methods! {
        "class" => |_: &mut Vm, this: Value| this.class(),
        "singleton_class" => |vm: &mut Vm, this: Value| vm.singleton_class(&this),
        "nil?" => |_: &mut Vm, _: Value| false,
        "itself" => |_: &mut Vm, this: Value| this,
        "frozen?" => |_: &mut Vm, this: Value| this.is_frozen(),
        "freeze" => freeze,
        "object_id" => |_: &mut Vm, this: Value| this.object_id(),
        "hash" => |vm: &mut Vm, this: Value| vm.builtin_hash_code(&this),
        "eql?" => |_: &mut Vm, this: Value, other: Value| this.same(&other),
        "===" => |vm: &mut Vm, this: Value, other: Value| vm.equal(&this, &other),
        "<=>" => compare,
        "!~" => does_not_match,
        "is_a?" | "kind_of?" => is_a,
        "instance_of?" => is_instance_of,
        "to_s" => |_: &mut Vm, this: Value| this.default_to_s(),
        "inspect" => inspect,
        "tap" => tap,
        "then" | "yield_self" => then,
    });
}

fn freeze(_: &mut Vm, this: Value) -> Value {
    this.freeze();
    this
}

fn compare(vm: &mut Vm, this: Value, other: Value) -> Result<Option<Ordering>> {
    Ok(vm.equal(&this, &other)?.then_some(Ordering::Equal))
}

fn does_not_match(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    Ok(!vm.send(&this, sym!("=~"), &[other])?.is_truthy())
}

fn expect_class<'a>(vm: &mut Vm, value: &'a Value) -> Result<&'a Class> {
    value
        .as_class()
        .map_or_else(|| raise!(vm, TypeError, "class or module required"), Ok)
}

fn is_a(vm: &mut Vm, this: Value, class: Value) -> Result<bool> {
    Ok(this.is_a(expect_class(vm, &class)?))
}

fn is_instance_of(vm: &mut Vm, this: Value, class: Value) -> Result<bool> {
    Ok(this.class().same(expect_class(vm, &class)?))
}

fn inspect(vm: &mut Vm, this: Value) -> Result<Str> {
    let (mut opening, ivars) = (this.default_to_s(), this.ivars());
    opening.pop();
    let text = Str::new(&opening);
    let listed = vm.guard_recursion(sym!("inspect"), &this, &Value::NIL, |vm| {
        for (index, (name, value)) in ivars.iter().enumerate() {
            text.push_bytes(
                vm,
                format!("{} {name}=", if index > 0 { "," } else { "" }).as_bytes(),
            );
            let shown = vm.inspect(value)?;
            text.append(vm, &shown)?;
        }
        Ok(())
    })?;
    text.push_bytes(vm, if listed.is_some() { b">" } else { b" ...>" });
    Ok(text)
}

fn tap(vm: &mut Vm, this: &Value, block: Block) -> Result<Value> {
    block.call1(vm, this.clone()).map(|_| this.clone())
}

fn then(vm: &mut Vm, this: &Value, block: Option<Block>) -> Result<Value> {
    match block {
        Some(block) => block.call1(vm, this.clone()),
        None => enumerator(vm, Size::With(|_, _, _| Ok(Value::int(1)))),
    }
}
