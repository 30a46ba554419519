//! Making Arrays, and converting to and from them.

use super::access::amount;
use super::change::LONGEST;
use super::text::join;
use crate::builtins::enumerable::pair_of;
use crate::runtime::{Array, Block, Class, Core, Hash, OrNil, Result, Value, Vm, methods, raise};

pub fn install() {
    let class = Core::Array.get();
    class.set_allocator(|_, class| Ok(Array::of_class(class, 3).into()));
    class.define_singleton(methods! { "[]" => of_elements, "try_convert" => try_convert });
    class.define_private(methods! { "initialize" => initialize, "initialize_copy" => replace });
    class.define(methods! {
        "replace" => replace,
        "+" => plus,
        "*" => times,
        "to_a" => to_a,
        "to_ary" | "deconstruct" => itself,
        "to_h" => to_h,
    });
    Core::Kernel
        .get()
        .define_module_functions(methods! { "Array" => coerce });
}

fn of_elements(vm: &mut Vm, class: Class, elements: &[Value]) -> Array {
    let array = Array::of_class(&class, elements.len());
    array.extend(vm, elements);
    array
}

fn try_convert(vm: &mut Vm, _: Value, value: Value) -> Result<Option<Array>> {
    vm.try_to_array(&value)
}

fn coerce(vm: &mut Vm, _: Value, value: Value) -> Result<Array> {
    vm.try_to_array(&value)?
        .map_or_else(|| vm.splat(&value), Ok)
}

fn initialize(
    vm: &mut Vm,
    this: Array,
    size: Option<Value>,
    filler: Option<Value>,
    block: Option<Block>,
) -> Result<Array> {
    vm.check_frozen(&this)?;
    let Some(size) = size else {
        this.truncate(vm, 0);
        if block.is_some() {
            vm.warn_verbose("given block not used")?;
        }
        return Ok(this);
    };
    if filler.is_none()
        && size.as_int().is_none()
        && let Some(source) = vm.try_to_array(&size)?
    {
        return replace(vm, this, source.into());
    }
    let size = vm.convert_to_i64(&size)?;
    let size = amount(vm, size)?;
    vm.check_array_size(size)?;
    this.truncate(vm, 0);
    let Some(block) = block else {
        this.resize(vm, size, &filler.unwrap_or_default());
        return Ok(this);
    };
    if filler.is_some() {
        vm.warn("block supersedes default value argument")?;
    }
    if size > 3 {
        this.replace(vm, Vec::with_capacity(size));
    }
    for index in 0..size {
        let element = block.call1(vm, Value::int(index as i64))?;
        vm.check_frozen(&this)?;
        this.push(vm, element);
    }
    Ok(this)
}

fn replace(vm: &mut Vm, this: Array, source: Value) -> Result<Array> {
    vm.check_frozen(&this)?;
    let source = vm.convert_to_array(&source)?;
    this.replace_with(vm, &source);
    Ok(this)
}

fn plus(vm: &mut Vm, this: Array, other: Array) -> Result<Array> {
    vm.check_array_size(this.len() + other.len())?;
    Ok(Array::joined(this.items(vm), other.items(vm)))
}

fn times(vm: &mut Vm, this: Array, factor: Value) -> Result<Value> {
    if factor.as_int().is_none()
        && let Some(separator) = vm.try_to_str(&factor)?
    {
        return join(vm, this, OrNil(Some(separator.into()))).map(Value::from);
    }
    let Ok(count) = usize::try_from(vm.convert_to_i64(&factor)?) else {
        raise!(vm, ArgumentError, "negative argument");
    };
    let length = this.len().saturating_mul(count);
    if length > LONGEST {
        raise!(vm, ArgumentError, "argument too big");
    }
    vm.check_array_size(length)?;
    let repeated = Array::with_capacity(length);
    if this.len() == 1 {
        repeated.resize(vm, length, &this.at(0));
    }
    while repeated.len() < length {
        repeated.concat(vm, &this);
    }
    Ok(repeated.into())
}

fn to_a(vm: &mut Vm, this: Array) -> Array {
    if this.value().class().same(Core::Array.get()) {
        this
    } else {
        Array::from_slice(this.items(vm))
    }
}

fn itself(_: &mut Vm, this: Array) -> Array {
    this
}

fn to_h(vm: &mut Vm, this: Array, block: Option<Block>) -> Result<Hash> {
    let hash = Hash::with_capacity(this.len());
    for (position, mut element) in this.iter().enumerate() {
        if let Some(block) = block {
            element = block.call1(vm, element)?;
        }
        let (key, value) = pair_of(vm, &element, Some(position))?;
        hash.set(vm, key, value)?;
    }
    Ok(hash)
}
