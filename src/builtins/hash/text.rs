//! `Hash#inspect`: `{name: 1, "two words": 2, "text" => 3}`.

use crate::builtins::array::append_inspected;
use crate::builtins::symbol::is_plain_label;
use crate::runtime::{Core, Hash, Result, Str, Sym, Value, Vm, methods, sym};

pub fn install() {
    Core::Hash
        .get()
        .define(methods! { "inspect" | "to_s" => inspect });
}

fn inspect(vm: &mut Vm, this: Hash) -> Result<Str> {
    let text = Str::ascii("{");
    let finished = vm.guard_recursion(sym!("inspect"), this.value(), &Value::NIL, |vm| {
        for (index, (key, value)) in this.iter().enumerate() {
            if index > 0 {
                text.push_bytes(vm, b", ");
            }
            if let Some(name) = key.as_sym() {
                append_label(vm, &text, name)?;
            } else {
                append_inspected(vm, &text, &key)?;
                text.push_bytes(vm, b" => ");
            }
            append_inspected(vm, &text, &value)?;
        }
        Ok(())
    })?;
    text.push_bytes(vm, if finished.is_some() { b"}" } else { b"...}" });
    Ok(text)
}

fn append_label(vm: &mut Vm, text: &Str, name: Sym) -> Result<()> {
    let label = name.to_str();
    if is_plain_label(vm, name) {
        text.append(vm, &label)?;
    } else {
        append_inspected(vm, text, label.value())?;
    }
    text.push_bytes(vm, b": ");
    Ok(())
}
