//! Builtins so small that making their frame would cost more than running them.
//!
//! A call site that has found one of these tries its shortcut first. `None` means "make the call after all".

use crate::runtime::{Core, MethodBody, MethodData, Sym, Value, Visibility, Vm, sym};

/// Given the receiver and the argument, or nil if there is none. It runs no Ruby and cannot fail.
pub(super) type Shortcut = fn(&mut Vm, &Value, &Value) -> Option<Value>;

pub(super) fn shortcut_for(method: &MethodData, arguments: usize) -> Option<Shortcut> {
    const OWNERS: [Core; 11] = [
        Core::BasicObject,
        Core::Kernel,
        Core::Module,
        Core::NilClass,
        Core::Array,
        Core::Hash,
        Core::String,
        Core::Symbol,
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
        (Core::BasicObject, b"!=", 1) => |_, this, other| {
            let equality = this.find_method(sym!("=="))?;
            let is_identity = equality.home.same(Core::BasicObject.get()) && equality.is_builtin();
            is_identity.then(|| (!this.same(other)).into())
        },
        (Core::Kernel, b"eql?", 1) => |_, this, other| Some(this.same(other).into()),
        (Core::Kernel, b"class", 0) => |_, this, _| Some(this.class().into()),
        (Core::Kernel, b"frozen?", 0) => |_, this, _| Some(this.is_frozen().into()),
        (Core::Kernel, b"instance_of?", 1) => {
            |_, this, class| Some(this.class().same(class.as_class()?).into())
        }
        (Core::Kernel, b"respond_to?", 1) => {
            |vm, this, name| responds_to(vm, this, name.as_sym()?).map(Value::bool)
        }
        (Core::Symbol, b"to_sym", 0) => |_, this, _| Some(this.clone()),
        (Core::Array, b"==", 1) => |vm, _, other| {
            let is_asked = !other.is_immediate() || !other.has_builtin(sym!("respond_to?"));
            (!is_asked && !responds_to(vm, other, sym!("to_ary"))?).then_some(Value::FALSE)
        },
        (Core::Hash, b"empty?", 0) => |_, this, _| Some(this.as_hash()?.is_empty().into()),
        (Core::Hash, b"key?" | b"has_key?" | b"include?" | b"member?", 1) => {
            |vm, this, key| Some(this.as_hash()?.get_at_once(vm, key)?.is_some().into())
        }
        (Core::Hash, b"fetch", 1) => |vm, this, key| this.as_hash()?.get_at_once(vm, key)?,
        (Core::String, b"to_s" | b"to_str", 0) => {
            |_, this, _| this.is_exactly(Core::String).then(|| this.clone())
        }
        (Core::String, b"bytesize", 0) => {
            |vm, this, _| Some(Value::int(this.as_str()?.bytes(vm).len() as i64))
        }
        (Core::String, b"getbyte", 1) => |vm, this, index| {
            let byte = this.as_str()?.bytes(vm).get(index.as_int()? as usize)?;
            Some(Value::int((*byte).into()))
        },
        (Core::BasicObject, b"!", 0) => |_, this, _| Some((!this.is_truthy()).into()),
        (Core::Kernel, b"nil?", 0) => |_, _, _| Some(Value::FALSE),
        (Core::NilClass, b"nil?", 0) => |_, _, _| Some(Value::TRUE),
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

/// What the built-in `respond_to?` says, unless it has to search or to ask Ruby code.
#[inline(always)]
fn responds_to(vm: &Vm, this: &Value, name: Sym) -> Option<bool> {
    if vm.is_refined(name) {
        return None;
    }
    this.with_dispatch_class(|class| {
        if class.glance_at_method(name, |it| {
            it.is_some_and(|it| it.visibility == Visibility::Public)
        })? {
            return Some(true);
        }
        class
            .glance_at_method(sym!("respond_to_missing?"), |it| {
                it.is_some_and(MethodData::is_builtin)
            })?
            .then_some(false)
    })
}
