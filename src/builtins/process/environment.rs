//! ENV. The methods that treat it as a whole Hash are in `env.rb`.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;

use crate::builtins::io;
use crate::os::{background, system};
use crate::runtime::{
    Block, Core, Hash, Object, Result, Str, Value, Visibility, Vm, methods, raise,
};
use crate::text::Encoding;

pub(super) fn install() {
    Core::Object.get().constants_on_demand(&["ENV"], define);
}

fn define(vm: &mut Vm) {
    let environment = Value::from(Object::new(Core::Object.get()));
    let Ok(class) = vm.singleton_class(&environment) else {
        return;
    };
    class.include(Core::Enumerable.get());
    class.define(methods! {
        "[]" => get,
        "[]=" | "store" => set,
        "fetch" => fetch,
        "delete" => delete,
        "key?" | "has_key?" | "include?" | "member?" => |vm: &mut Vm, _: Value, name: Str| {
            checked(vm, &name, "name").map(|name| std::env::var_os(name).is_some())
        },
        "to_hash" => to_hash,
    });
    class.methods_in_ruby("env", Visibility::Public, IN_RUBY);
    Core::Object.get().constant("ENV", environment);
}

const IN_RUBY: &[&str] = &[
    "assoc",
    "clear",
    "clone",
    "delete_if",
    "dup",
    "each",
    "each_key",
    "each_pair",
    "each_value",
    "empty?",
    "except",
    "filter",
    "filter!",
    "freeze",
    "has_value?",
    "inspect",
    "invert",
    "keep_if",
    "key",
    "keys",
    "length",
    "merge!",
    "rassoc",
    "rehash",
    "reject",
    "reject!",
    "replace",
    "select",
    "select!",
    "shift",
    "size",
    "slice",
    "to_a",
    "to_h",
    "to_s",
    "update",
    "value?",
    "values",
    "values_at",
];

fn checked(vm: &mut Vm, text: &Str, role: &str) -> Result<OsString> {
    if !text.encoding().is_ascii_compatible() {
        raise!(
            vm,
            ArgumentError,
            "bad environment variable {role}: ASCII incompatible encoding: {}",
            text.encoding().name()
        );
    }
    if text.bytes(vm).contains(&0) {
        raise!(
            vm,
            ArgumentError,
            "bad environment variable {role}: contains null byte"
        );
    }
    Ok(OsStr::from_bytes(text.bytes(vm)).into())
}

fn ruby_text(vm: &mut Vm, text: &OsStr) -> Result<Str> {
    let text = Str::from_slice(text.as_bytes(), Encoding::Utf8);
    io::to_internal(vm, text).map(Str::frozen)
}

fn get(vm: &mut Vm, _: Value, name: Str) -> Result<Option<Str>> {
    std::env::var_os(checked(vm, &name, "name")?)
        .map(|value| ruby_text(vm, &value))
        .transpose()
}

fn set(vm: &mut Vm, _: Value, name: Str, value: Value) -> Result<Value> {
    let text = value
        .clone()
        .non_nil()
        .map(|value| vm.convert_to_str(&value))
        .transpose()?;
    let (name, text) = (
        checked(vm, &name, "name")?,
        text.map(|text| checked(vm, &text, "value")).transpose()?,
    );
    if !name.is_empty() && !name.as_bytes().contains(&b'=') {
        background::wait_until_idle(vm)?;
        system::set_variable(&name, text.as_deref());
    } else if text.is_some() {
        return Err(vm.system_error(
            rustix::io::Errno::INVAL,
            "",
            &format!("setenv({})", name.display()),
        ));
    }
    Ok(value)
}

fn fetch(
    vm: &mut Vm,
    this: Value,
    key: Value,
    default: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    let name = vm.convert_to_str(&key)?;
    if default.is_some() && block.is_some() {
        vm.warn("block supersedes default value argument")?;
    }
    match (get(vm, this.clone(), name.clone())?, block, default) {
        (Some(value), ..) => Ok(value.into()),
        (None, Some(block), _) => block.call1(vm, key),
        (None, None, Some(default)) => Ok(default),
        (None, None, None) => {
            Err(vm.key_error(format!("key not found: \"{}\"", name.text(vm)), &key, &this))
        }
    }
}

fn delete(vm: &mut Vm, this: Value, name: Str, block: Option<Block>) -> Result<Value> {
    match (get(vm, this.clone(), name.clone())?, block) {
        (None, Some(block)) => block.call1(vm, name.into()),
        (value, _) => set(vm, this, name, Value::NIL).map(|_| value.into()),
    }
}

fn to_hash(vm: &mut Vm, _: Value) -> Result<Hash> {
    let hash = Hash::new();
    for (name, value) in std::env::vars_os() {
        let (name, value) = (ruby_text(vm, &name)?, ruby_text(vm, &value)?);
        hash.set(vm, name.into(), value.into())?;
    }
    Ok(hash)
}
