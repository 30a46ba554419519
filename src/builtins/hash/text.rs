//! `Hash#inspect`: `{name: 1, "two words": 2, "text" => 3}`.

use crate::builtins::array::append_inspected;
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
    if is_bare_label(vm, name)? {
        text.append(vm, &label)?;
    } else {
        append_inspected(vm, text, label.value())?;
    }
    text.push_bytes(vm, b": ");
    Ok(())
}

fn is_bare_label(vm: &mut Vm, name: Sym) -> Result<bool> {
    let bytes = name.bytes();
    let stem = bytes
        .strip_suffix(b"?")
        .or(bytes.strip_suffix(b"!"))
        .unwrap_or(bytes);
    let is_word = stem.first().is_some_and(|first| !first.is_ascii_digit())
        && stem
            .iter()
            .all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii());
    // Which other characters can stand unquoted is for Symbol to say.
    Ok(is_word && (bytes.is_ascii() || !vm.inspect(&name.into())?.bytes(vm).starts_with(b":\"")))
}
