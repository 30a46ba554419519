//! Making Hashes, and their settings: the default, and how keys are compared.

use crate::runtime::{
    Array, Block, Class, Core, Hash, HashDefault, Keywords, Proc, Result, Value, Vm, methods,
    raise, refuse, sym,
};

pub fn install() {
    let class = Core::Hash.get();
    class.set_allocator(|_, class| Ok(Hash::of_class(class, 0).into()));
    class.define_singleton(methods! {
        "[]" => of_contents,
        "try_convert" => try_convert,
        "ruby2_keywords_hash" => marked_as_keywords,
        "ruby2_keywords_hash?" => is_marked_as_keywords,
    });
    class.define_private(methods! { "initialize" => initialize, "initialize_copy" => replace });
    class.define(methods! {
        "replace" => replace,
        "default" => default,
        "default=" => set_default,
        "default_proc" => default_proc,
        "default_proc=" => set_default_proc,
        "compare_by_identity" => compare_by_identity,
        "compare_by_identity?" => is_by_identity,
        "rehash" => rehash,
    });
    Core::Kernel
        .get()
        .define_module_functions(methods! { "Hash" => coerce });
}

/// A Hash of the given class with the entries and the settings of `source`.
pub fn duplicate(source: &Hash, class: &Class) -> Hash {
    let copy = Hash::of_class(class, 0);
    copy.replace_entries(source);
    copy.set_default(source.default_value());
    copy
}

fn of_contents(vm: &mut Vm, class: Class, values: &[Value]) -> Result<Hash> {
    let hash = Hash::of_class(&class, 0);
    if let [only] = values {
        if let Some(source) = vm.try_to_hash(only)? {
            source
                .iter()
                .try_for_each(|(key, value)| hash.set(vm, key, value))?;
            return Ok(hash);
        }
        if let Some(pairs) = vm.try_to_array(only)? {
            return add_pairs(vm, &hash, &pairs).map(|()| hash);
        }
    }
    let (pairs, []) = values.as_chunks() else {
        raise!(vm, ArgumentError, "odd number of arguments for Hash");
    };
    pairs
        .iter()
        .try_for_each(|[key, value]| hash.set(vm, key.clone(), value.clone()))?;
    Ok(hash)
}

fn add_pairs(vm: &mut Vm, hash: &Hash, pairs: &Array) -> Result<()> {
    for (at, element) in pairs.iter().enumerate() {
        let Some(pair) = vm.try_to_array(&element)? else {
            raise!(
                vm,
                ArgumentError,
                "wrong element type {} at {at} (expected array)",
                element.type_label()
            );
        };
        if !matches!(pair.len(), 1 | 2) {
            raise!(
                vm,
                ArgumentError,
                "invalid number of elements ({} for 1..2)",
                pair.len()
            );
        }
        hash.set(vm, pair.at(0), pair.at(1))?;
    }
    Ok(())
}

fn try_convert(vm: &mut Vm, _: Value, value: Value) -> Result<Option<Hash>> {
    vm.try_to_hash(&value)
}

fn coerce(vm: &mut Vm, _: Value, value: Value) -> Result<Hash> {
    match vm.try_to_hash(&value)? {
        Some(hash) => Ok(hash),
        None if value.is_nil() || value.as_array().is_some_and(|array| array.is_empty()) => {
            Ok(Hash::new())
        }
        None => refuse!(vm, value, "can't convert {} into Hash", value.class_name()),
    }
}

fn marked_as_keywords(vm: &mut Vm, _: Value, value: Value) -> Result<Hash> {
    let source = value
        .as_hash()
        .ok_or_else(|| vm.wrong_type(&value, "Hash"))?;
    let copy = duplicate(source, &value.class());
    copy.value().copy_ivars_from(&value);
    copy.passes_as_keywords.set(true);
    Ok(copy)
}

fn is_marked_as_keywords(vm: &mut Vm, _: Value, value: Value) -> Result<bool> {
    Ok(value
        .as_hash()
        .ok_or_else(|| vm.wrong_type(&value, "Hash"))?
        .passes_as_keywords
        .get())
}

fn initialize(
    vm: &mut Vm,
    this: Hash,
    default: Option<Value>,
    keywords: Keywords,
    block: Option<Block>,
) -> Result<Hash> {
    // The capacity is only a hint, and the table grows cheaply.
    if let [Some(capacity)] = keywords.only(vm, ["capacity"])? {
        vm.convert_to_i64(&capacity)?;
    }
    vm.check_frozen(&this)?;
    match (default, block) {
        (Some(_), Some(_)) => return Err(vm.arity_error(1, 0, Some(0))),
        (None, Some(block)) => use_default_proc(vm, &this, block.to_proc())?,
        (default, None) => this.set_default(HashDefault::Value(default.into())),
    }
    Ok(this)
}

fn replace(vm: &mut Vm, this: Hash, source: Value) -> Result<Hash> {
    vm.check_frozen(&this)?;
    let source = vm.convert_to_hash(&source)?;
    if !this.same(&source) {
        if this.is_being_iterated() {
            raise!(vm, RuntimeError, "can't replace hash during iteration");
        }
        this.replace_entries(&source);
        this.set_default(source.default_value());
    }
    Ok(this)
}

fn default(vm: &mut Vm, this: Hash, key: Option<Value>) -> Result<Value> {
    match (key, this.default_value()) {
        (_, HashDefault::Value(value)) => Ok(value),
        (Some(key), HashDefault::Proc(_)) => this.default_for(vm, &key),
        (None, HashDefault::Proc(_)) => Ok(Value::NIL),
    }
}

fn set_default(vm: &mut Vm, this: Hash, value: Value) -> Result<Value> {
    vm.check_frozen(&this)?;
    this.set_default(HashDefault::Value(value.clone()));
    Ok(value)
}

fn default_proc(_: &mut Vm, this: Hash) -> Option<Proc> {
    match this.default_value() {
        HashDefault::Proc(proc) => Some(proc),
        HashDefault::Value(_) => None,
    }
}

fn set_default_proc(vm: &mut Vm, this: Hash, value: Value) -> Result<Value> {
    if value.is_nil() {
        return set_default(vm, this, value);
    }
    vm.check_frozen(&this)?;
    let converted = vm.try_convert(&value, Core::Proc, sym!("to_proc"))?;
    let Some(proc) = converted.as_ref().and_then(Value::as_proc) else {
        raise!(
            vm,
            TypeError,
            "wrong default_proc type {} (expected Proc)",
            value.class_name()
        );
    };
    use_default_proc(vm, &this, proc.clone())?;
    Ok(value)
}

fn use_default_proc(vm: &mut Vm, this: &Hash, proc: Proc) -> Result<()> {
    let arity = proc.block().arity();
    if proc.block().is_lambda() && !matches!(arity, 2 | -3..=-1) {
        let required = if arity < 0 { -arity - 1 } else { arity };
        raise!(
            vm,
            TypeError,
            "default_proc takes two arguments (2 for {required})"
        );
    }
    this.set_default(HashDefault::Proc(proc));
    Ok(())
}

fn compare_by_identity(vm: &mut Vm, this: Hash) -> Result<Hash> {
    if !this.is_by_identity() {
        vm.check_frozen(&this)?;
        if this.is_being_iterated() {
            raise!(vm, RuntimeError, "compare_by_identity during iteration");
        }
        this.rehash(vm, true)?;
    }
    Ok(this)
}

fn is_by_identity(_: &mut Vm, this: Hash) -> bool {
    this.is_by_identity()
}

fn rehash(vm: &mut Vm, this: Hash) -> Result<Hash> {
    if this.is_being_iterated() {
        raise!(vm, RuntimeError, "rehash during iteration");
    }
    vm.check_frozen(&this)?;
    this.rehash(vm, this.is_by_identity())?;
    Ok(this)
}
