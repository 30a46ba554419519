//! nil, true and false.

use crate::eval::interned;
use crate::runtime::{Array, Core, Hash, Str, Value, Vm, methods};
use crate::text::Encoding;

pub fn install() {
    Core::NilClass.get().define(methods! {
        "nil?" => |_: &mut Vm, _: Value| true,
        "to_s" => |_: &mut Vm, _: Value| interned(b"", Encoding::UsAscii),
        "inspect" => |_: &mut Vm, _: Value| Str::ascii("nil"),
        "to_a" => |_: &mut Vm, _: Value| Array::new(),
        "to_h" => |_: &mut Vm, _: Value| Hash::new(),
        "to_i" => |_: &mut Vm, _: Value| 0,
        "to_f" => |_: &mut Vm, _: Value| 0.0,
        "=~" => |_: &mut Vm, _: Value, _: Value| (),
    });
    for class in [Core::TrueClass, Core::FalseClass] {
        class.get().define(methods! {
            "to_s" | "inspect" => |_: &mut Vm, this: bool| {
                interned(if this { b"true" } else { b"false" }, Encoding::UsAscii)
            },
            "!" => |_: &mut Vm, this: bool| !this,
        });
    }
    for class in [Core::NilClass, Core::TrueClass, Core::FalseClass] {
        class.get().forbid_instances();
        class.get().define(methods! {
            "&" => |_: &mut Vm, this: bool, other: bool| this & other,
            "===" => |vm: &mut Vm, this: Value, other: Value| vm.equal(&this, &other),
        });
    }
    Core::TrueClass.get().define(methods! {
        "|" => |_: &mut Vm, _: Value, _: Value| true,
        "^" => |_: &mut Vm, _: Value, other: bool| !other,
    });
    for class in [Core::NilClass, Core::FalseClass] {
        class
            .get()
            .define(methods! { "|" | "^" => |_: &mut Vm, _: Value, other: bool| other });
    }
}
