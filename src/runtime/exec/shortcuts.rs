//! Builtins so small that making their frame would cost more than running them.
//!
//! A call site that has found one of these tries its shortcut first. `None` means "make the call after all".

use crate::runtime::{Core, MethodBody, MethodData, Value, Vm};

/// Given the receiver and the argument, or nil if there is none. It runs no Ruby and cannot fail.
pub(super) type Shortcut = fn(&mut Vm, &Value, &Value) -> Option<Value>;

pub(super) fn shortcut_for(method: &MethodData, arguments: usize) -> Option<Shortcut> {
    const OWNERS: [Core; 10] = [
        Core::BasicObject,
        Core::Kernel,
        Core::Module,
        Core::NilClass,
        Core::Array,
        Core::Hash,
        Core::String,
        Core::Integer,
        Core::Float,
        Core::Math,
    ];
    let is_builtin = matches!(method.body, MethodBody::Builtin { .. });
    let home = method
        .home
        .attached()
        .unwrap_or_else(|| method.home.to_value());
    let is_owner = |owner: &Core| {
        home.same(owner.get().value()) && (*owner == Core::Math || !method.home.is_singleton())
    };
    let owner = OWNERS.into_iter().find(is_owner).filter(|_| is_builtin)?;
    Some(match (owner, method.original_name.bytes(), arguments) {
        (Core::BasicObject, b"==" | b"equal?", 1) => |_, this, other| Some(this.same(other).into()),
        (Core::BasicObject, b"!", 0) => |_, this, _| Some((!this.is_truthy()).into()),
        (Core::Kernel | Core::NilClass, b"nil?", 0) => |_, this, _| Some(this.is_nil().into()),
        (Core::Kernel, b"is_a?" | b"kind_of?", 1) => {
            |_, this, class| Some(this.is_a(class.as_class()?).into())
        }
        (Core::Module, b"===", 1) => |_, class, value| Some(value.is_a(class.as_class()?).into()),
        (Core::Array, b"size" | b"length", 0) => {
            |_, this, _| Some(Value::int(this.as_array()?.len() as i64))
        }
        (Core::Array, b"empty?", 0) => |_, this, _| Some(this.as_array()?.is_empty().into()),
        (Core::Array, b"first", 0) => |_, this, _| Some(this.as_array()?.at(0)),
        (Core::Array, b"last", 0) => |_, this, _| Some(this.as_array()?.at(-1)),
        (Core::Array, b"pop", 0) => {
            |vm, this, _| this.as_array().filter(|array| !array.is_frozen())?.pop(vm)
        }
        (Core::Hash, b"size" | b"length", 0) => {
            |_, this, _| Some(Value::int(this.as_hash()?.len() as i64))
        }
        (Core::String, b"empty?", 0) => {
            |vm, this, _| Some(this.as_str()?.bytes(vm).is_empty().into())
        }
        (Core::String, b"size" | b"length", 0) => |vm, this, _| {
            Some(Value::int(
                this.as_str()
                    .filter(|text| text.is_ascii(vm))?
                    .bytes(vm)
                    .len() as i64,
            ))
        },
        (Core::Integer, b"to_f", 0) => |_, this, _| Some(Value::float(this.as_int()? as f64)),
        (Core::Integer, b"abs", 0) => |_, this, _| Some(Value::int(this.as_int()?.abs())),
        (Core::Integer, b"zero?", 0) => |_, this, _| Some((this.as_int()? == 0).into()),
        (Core::Integer, b"even?", 0) => |_, this, _| Some((this.as_int()? & 1 == 0).into()),
        (Core::Integer, b"odd?", 0) => |_, this, _| Some((this.as_int()? & 1 == 1).into()),
        (Core::Float, b"abs", 0) => {
            |_, this, _| Some(Value::float(this.as_immediate_float()?.abs()))
        }
        (Core::Math, b"sqrt", 1) => |_, _, number| {
            Some(Value::float(
                number
                    .as_immediate_float()
                    .filter(|&number| number > 0.0)?
                    .sqrt(),
            ))
        },
        _ => return None,
    })
}
