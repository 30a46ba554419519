//! Set, which is made when it is first named. This file makes, copies and shows one.

mod algebra;
mod members;
mod protocol;
mod table;

use std::cell::OnceCell;
use std::slice::from_ref;

use crate::builtins::array::append_inspected;
use crate::runtime::{
    Args, Array, Block, Class, ConstantValue, Core, Flow, Keywords, Result, Static, Str, Value,
    Visibility, Vm, methods, sym,
};
use protocol::{adder, stream, walk};
use table::Table;

pub fn install(_vm: &mut Vm) {
    Core::Object
        .get()
        .constants_on_demand(&["Set"], |_| _ = class());
    Core::Enumerable
        .get()
        .define(methods! { "to_set" => collect });
}

#[inline]
fn class() -> &'static Class {
    static CLASS: Static<OnceCell<Class>> = Static::new(OnceCell::new());
    CLASS.get_or_init(define)
}

fn define() -> Class {
    let object = Core::Object.get();
    let class = object.define_class("Set", object);
    class.include(Core::Enumerable.get());
    class.constant("VERSION", Str::new("1.1.1").frozen());
    class.define_singleton(methods! { "[]" => of_items });
    class.define_private(methods! {
        "initialize" => initialize,
        "initialize_dup" => initialize_dup,
        "initialize_clone" => initialize_clone,
    });
    class.define(methods! {
        "freeze" => freeze,
        "to_set" => to_set,
        "inspect" | "to_s" => inspect,
    });
    members::define(&class);
    algebra::define(&class);
    let grouping = ["classify", "divide", "flatten", "flatten!"];
    class.methods_in_ruby("set", Visibility::Public, &grouping);
    class.methods_in_ruby("set", Visibility::Protected, &["flatten_merge"]);
    let printing = ["pretty_print", "pretty_print_cycle"];
    class.methods_in_ruby("set", Visibility::Public, &printing);
    if !object.has_constant(sym!("SortedSet")) {
        let stand_in = ConstantValue::Autoload(Str::new("set/sorted_set").frozen());
        object.insert_constant(sym!("SortedSet"), stand_in.into());
    }
    class
}

/// `Set[1, 2]`.
fn of_items(vm: &mut Vm, class: Value, items: &[Value]) -> Result<Value> {
    vm.send(&class, sym!("new"), &[Array::from_slice(items).into()])
}

/// `Enumerable#to_set(klass = Set, *arguments, &block)`.
fn collect(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    let (maker, rest) = match args.values.split_first() {
        Some((maker, rest)) => (maker, rest),
        None => (class().value(), args.values),
    };
    let values = [from_ref(&this), rest].concat();
    vm.call(
        maker,
        sym!("new"),
        Args::new(&values).with_block(args.block),
    )
}

fn to_set(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    let wants_plain_set = match args.values {
        [] => true,
        [maker] => maker.same(class().value()),
        _ => false,
    };
    if wants_plain_set && args.block.is_none() && this.class().same(class()) {
        return Ok(this);
    }
    collect(vm, this, args)
}

fn initialize(vm: &mut Vm, this: Value, source: Option<Value>, block: Option<Block>) -> Result<()> {
    // A subclass may have put its own table in place before calling `super`.
    if !this.ivar_or_nil(sym!("@hash")).is_truthy() {
        vm.check_frozen(&this)?;
        this.set_ivar(sym!("@hash"), Table::empty());
    }
    match (source.and_then(Value::non_nil), block) {
        (None, _) => Ok(()),
        (Some(source), None) => members::absorb(vm, &this, &source),
        (Some(source), block) => stream(vm, &source, (block, &this), |vm, block, set, item| {
            let item = match block {
                Some(block) => block.call1(vm, item)?,
                None => item,
            };
            adder(set)(vm, item)
        })
        .map(drop),
    }
}

fn initialize_dup(vm: &mut Vm, this: Value, original: Value) -> Result<Value> {
    vm.check_frozen(&this)?;
    this.set_ivar(sym!("@hash"), Table::of(&original).copy(vm)?);
    vm.send(&this, sym!("initialize_copy"), &[original])?;
    Ok(this)
}

fn initialize_clone(vm: &mut Vm, this: Value, original: Value, options: Keywords) -> Result<Value> {
    let [freeze] = options.only(vm, ["freeze"])?;
    let freezes = match freeze.and_then(Value::non_nil) {
        Some(choice) => choice.is_truthy(),
        None => Table::of(&original).value().is_frozen(),
    };
    let this = initialize_dup(vm, this, original)?;
    if freezes {
        vm.send(Table::of(&this).value(), sym!("freeze"), &[])?;
    }
    Ok(this)
}

fn freeze(vm: &mut Vm, this: Value) -> Result<Value> {
    vm.send(Table::of(&this).value(), sym!("freeze"), &[])?;
    this.freeze();
    Ok(this)
}

fn inspect(vm: &mut Vm, this: Value) -> Result<Str> {
    let text = Str::new(&format!("#<{}: {{", this.class().display_name()));
    let finished = vm.guard_recursion(sym!("inspect"), &this, &Value::NIL, |vm| {
        let mut separator = "";
        walk(vm, &this, &mut |vm, item| {
            text.push_bytes(vm, std::mem::replace(&mut separator, ", ").as_bytes());
            append_inspected(vm, &text, &item).map(|()| Flow::Next)
        })
    })?;
    text.push_bytes(vm, if finished.is_some() { b"}>" } else { b"...}>" });
    Ok(text)
}
