//! Comparing Pathnames, which sorts and Hashes do again and again. The class is in `ruby/pathname.rb`.

use std::cmp::Ordering;

use crate::runtime::{Core, Result, Str, Value, Vm, methods, sym};

pub fn install(_: &mut Vm) -> Result<()> {
    let object = Core::Object.get();
    let class = object.define_class("Pathname", object);
    class.define(methods! {
        "<=>" => compare,
        "==" | "===" | "eql?" => |vm: &mut Vm, this: Value, other: Value| -> Result<bool> {
            Ok(paths(vm, &this, &other)?.is_some_and(|[own, others]| own.equals(vm, &others)))
        },
    });
    Ok(())
}

/// The texts of both, if the other is a Pathname too.
fn paths(vm: &mut Vm, this: &Value, other: &Value) -> Result<Option<[Str; 2]>> {
    if !other.class().same(&this.class()) && !other.is_a(&vm.class_at("Pathname")?) {
        return Ok(None);
    }
    let mut text = |path: &Value| vm.convert_to_str(&path.ivar_or_nil(sym!("@path")));
    Ok(Some([text(this)?, text(other)?]))
}

/// A separator sorts first, so that a directory's contents stay together.
fn compare(vm: &mut Vm, this: Value, other: Value) -> Result<Option<Ordering>> {
    let rank = |&byte: &u8| if byte == b'/' { 0 } else { byte };
    Ok(paths(vm, &this, &other)?.map(|paths| {
        let [own, others] = paths.each_ref().map(|path| path.bytes(vm).iter().map(rank));
        own.cmp(others)
    }))
}
