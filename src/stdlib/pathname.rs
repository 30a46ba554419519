//! The order of Pathnames, which sorting asks for again and again. The class is in `ruby/pathname.rb`.

use std::cmp::Ordering;

use crate::runtime::{Core, Result, Value, Vm, methods, sym};

pub fn install(_: &mut Vm) -> Result<()> {
    let object = Core::Object.get();
    let class = object.define_class("Pathname", object);
    class.define(methods! { "<=>" => compare });
    Ok(())
}

/// A separator sorts first, so that a directory's contents stay together.
fn compare(vm: &mut Vm, this: Value, other: Value) -> Result<Option<Ordering>> {
    if !other.class().same(&this.class()) && !other.is_a(&vm.class_at("Pathname")?) {
        return Ok(None);
    }
    let own = vm.convert_to_str(&this.ivar_or_nil(sym!("@path")))?;
    let others = vm.convert_to_str(&other.ivar_or_nil(sym!("@path")))?;
    let rank = |&byte: &u8| if byte == b'/' { 0 } else { byte };
    let [own, others] = [&own, &others].map(|path| path.bytes(vm).iter().map(rank));
    Ok(Some(own.cmp(others)))
}
