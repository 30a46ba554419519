//! Making, copying and converting strings.

use super::inspect;
use crate::runtime::{Core, FromValue, Keywords, Result, Str, Value, Vm, methods, raise, sym};
use crate::text::{Encoding, Scan};

pub fn install() {
    let class = Core::String.get();
    class.set_allocator(|_, class| Ok(Str::of_class(class, Encoding::Binary).into()));
    class.define_singleton(methods! {
        "try_convert" => |vm: &mut Vm, _: Value, value: Value| vm.try_to_str(&value),
    });
    class.define_private(methods! {
        "initialize" => initialize,
        "initialize_copy" => replace,
        "initialize_clone" => initialize_clone,
    });
    class.define(methods! {
        "replace" => replace,
        "clear" => clear,
        "dup" => dup,
        "freeze" => freeze,
        "+@" => thawed,
        "-@" | "dedup" => deduplicate,
        "to_s" | "to_str" => to_s,
        "to_sym" | "intern" => to_sym,
        "crypt" => |vm: &mut Vm, _: Str, _: Str| Err::<(), _>(vm.unsupported("String#crypt")),
    });
    Core::Kernel
        .get()
        .define_module_functions(methods! { "String" => convert });
}

fn initialize(vm: &mut Vm, this: Str, source: Option<Str>, keywords: Keywords) -> Result<Str> {
    if let Some(source) = source {
        replace(vm, this.clone(), source)?;
    }
    if keywords.0.is_some() {
        let [encoding, capacity] = keywords.only(vm, ["encoding", "capacity"])?;
        vm.check_frozen(&this)?;
        if let Some(encoding) = encoding.and_then(Value::non_nil) {
            this.set_encoding(Encoding::from_value(vm, &encoding)?);
        }
        if let Some(capacity) = capacity.and_then(Value::non_nil) {
            let capacity = vm.convert_to_i64(&capacity)?.max(0) as usize;
            vm.check_string_size(capacity)?;
            this.edit(vm).reserve(capacity);
        }
    }
    Ok(this)
}

fn replace(vm: &mut Vm, this: Str, other: Str) -> Result<Str> {
    vm.check_frozen(&this)?;
    this.replace(vm, &other);
    Ok(this)
}

fn clear(vm: &mut Vm, this: Str) -> Result<Str> {
    vm.check_frozen(&this)?;
    this.keep(vm, 0..0);
    Ok(this)
}

fn is_bare(string: &Str) -> bool {
    string.value().is_exactly(Core::String) && string.value().all_ivars().is_empty()
}

fn dup(vm: &mut Vm, this: Str) -> Result<Str> {
    if is_bare(&this) {
        return Ok(this.copy(vm));
    }
    let copy = Str::of_class(&this.value().class(), this.encoding());
    copy.value().copy_ivars_from(this.value());
    vm.send(copy.value(), sym!("initialize_dup"), &[this.into()])?;
    Ok(copy)
}

fn copy_in_class(vm: &mut Vm, string: &Str) -> Str {
    let copy = Str::of_class(&string.value().class(), string.encoding());
    copy.replace(vm, string);
    copy
}

fn freeze(_: &mut Vm, this: Str) -> Str {
    this.value().will_freeze();
    this.frozen()
}

fn thawed(vm: &mut Vm, this: Str) -> Str {
    if this.is_frozen() || this.chill().is_some() {
        copy_in_class(vm, &this)
    } else {
        this
    }
}

/// The one frozen String with these contents.
fn deduplicate(vm: &mut Vm, this: Str) -> Str {
    match (is_bare(&this), this.is_frozen()) {
        (true, is_frozen) => {
            Str::pooled(this.bytes(vm), this.encoding(), is_frozen.then_some(&this))
        }
        (false, true) => this,
        (false, false) => copy_in_class(vm, &this).frozen(),
    }
}

/// A clone of a chilled String is chilled too.
fn initialize_clone(vm: &mut Vm, this: Str, source: Value, _: Keywords) -> Result<Str> {
    vm.send(
        this.value(),
        sym!("initialize_copy"),
        std::slice::from_ref(&source),
    )?;
    Ok(match source.as_str().and_then(Str::chill) {
        Some(chill) => this.chilled(chill),
        None => this,
    })
}

fn to_s(vm: &mut Vm, this: Str) -> Str {
    let is_plain =
        this.value().is_exactly(Core::String) || this.value().class().same(Core::String.get());
    if is_plain { this } else { this.copy(vm) }
}

fn to_sym(vm: &mut Vm, this: Str) -> Result<Value> {
    if this.scan(vm) == Scan::Broken {
        let shown = inspect(vm, &this).to_text(vm);
        raise!(
            vm,
            EncodingError,
            "invalid symbol in encoding {} :{shown}",
            this.encoding().name()
        );
    }
    Ok(Value::symbol_named(this.bytes(vm), this.encoding()))
}

fn convert(vm: &mut Vm, _: Value, value: Value) -> Result<Value> {
    match vm.try_to_str(&value)? {
        Some(string) => Ok(string.into()),
        None => vm.convert(&value, Core::String, sym!("to_s")),
    }
}
