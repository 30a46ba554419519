//! Reading and changing the members of one Set.

use std::slice::from_ref;

use super::protocol::{adder, remover, shortcut, sibling, size, tester, walk, walking_method};
use super::table::Table;
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{
    Args, Array, Block, Class, Flow, Keywords, Result, Sym, Value, Vm, methods, raise, sym,
};

pub fn define(class: &Class) {
    class.define(methods! {
        "size" | "length" => |vm: &mut Vm, this: Value| Table::of(&this).len(vm),
        "empty?" => |vm: &mut Vm, this: Value| Table::of(&this).len(vm).map(|size| size == 0),
        "include?" | "member?" | "===" => contains,
        "each" => each,
        "to_a" => to_a,
        "join" => join,
        "add" | "<<" => add,
        "add?" => add_if_absent,
        "delete" => delete,
        "delete?" => delete_if_present,
        "merge" => merge,
        "subtract" => subtract,
        "replace" => replace,
        "clear" => |vm: &mut Vm, this: Value| tell_table(vm, this, sym!("clear")),
        "reset" => |vm: &mut Vm, this: Value| tell_table(vm, this, sym!("rehash")),
        "compare_by_identity" => compare_by_identity,
        "compare_by_identity?" => is_by_identity,
        "keep_if" => filter::<true>,
        "delete_if" => filter::<false>,
        "select!" | "filter!" => filter_or_nil::<true>,
        "reject!" => filter_or_nil::<false>,
        "map!" | "collect!" => map_in_place,
    });
}

fn contains(vm: &mut Vm, this: Value, item: Value) -> Result<bool> {
    Table::of(&this).contains(vm, &item)
}

fn each(vm: &mut Vm, this: Value, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    Table::of(&this).walk(vm, &mut |vm, item| {
        block.call1(vm, item).map(|_| Flow::Next)
    })?;
    Ok(this)
}

fn to_a(vm: &mut Vm, this: Value) -> Result<Value> {
    vm.send(Table::of(&this).value(), sym!("keys"), &[])
}

fn join(vm: &mut Vm, this: Value, separator: Option<Value>) -> Result<Value> {
    let items = vm.send(&this, sym!("to_a"), &[])?;
    vm.send(&items, sym!("join"), separator.as_slice())
}

fn add(vm: &mut Vm, this: Value, item: Value) -> Result<Value> {
    Table::of(&this).insert(vm, item)?;
    Ok(this)
}

fn add_if_absent(vm: &mut Vm, this: Value, item: Value) -> Result<Value> {
    if let Some(Table::Plain(hash)) = shortcut(&this, sym!("add"))
        && this.has_builtin(sym!("include?"))
        && !hash.is_frozen()
    {
        let is_new = hash.get_or_set(vm, item, || Value::TRUE)?.is_none();
        return Ok(is_new.then_some(this).into());
    }
    if tester(&this)(vm, &item)? {
        return Ok(Value::NIL);
    }
    vm.send(&this, sym!("add"), &[item])
}

fn delete(vm: &mut Vm, this: Value, item: Value) -> Result<Value> {
    Table::of(&this).remove(vm, &item)?;
    Ok(this)
}

fn delete_if_present(vm: &mut Vm, this: Value, item: Value) -> Result<Value> {
    if !tester(&this)(vm, &item)? {
        return Ok(Value::NIL);
    }
    vm.send(&this, sym!("delete"), &[item])
}

/// `set.merge(source)`, for the methods that are built on it.
pub fn absorb(vm: &mut Vm, set: &Value, source: &Value) -> Result<()> {
    if set.has_builtin(sym!("merge")) {
        add_all(vm, set, source)
    } else {
        vm.send(set, sym!("merge"), from_ref(source)).map(drop)
    }
}

fn add_all(vm: &mut Vm, set: &Value, source: &Value) -> Result<()> {
    if source.class().same(&set.class()) {
        // Its members have been through this class's `add` already, and their hash codes are known.
        let (own, other) = (Table::of(set), Table::of(source));
        return vm
            .send(own.value(), sym!("update"), from_ref(other.value()))
            .map(drop);
    }
    walk(vm, source, &mut adder(set)).map(drop)
}

fn merge(vm: &mut Vm, this: Value, keywords: Keywords, sources: &[Value]) -> Result<Value> {
    if keywords.0.is_some() {
        raise!(vm, ArgumentError, "no keywords accepted");
    }
    for source in sources {
        add_all(vm, &this, source)?;
    }
    Ok(this)
}

fn subtract(vm: &mut Vm, this: Value, source: Value) -> Result<Value> {
    walk(vm, &source, &mut remover(&this))?;
    Ok(this)
}

fn replace(vm: &mut Vm, this: Value, source: Value) -> Result<Value> {
    if source.class().same(&this.class()) {
        let (own, other) = (Table::of(&this), Table::of(&source));
        vm.send(own.value(), sym!("replace"), from_ref(other.value()))?;
    } else {
        // What is no collection is refused before anything is lost.
        walking_method(vm, &source)?;
        vm.send(&this, sym!("clear"), &[])?;
        absorb(vm, &this, &source)?;
    }
    Ok(this)
}

fn tell_table(vm: &mut Vm, this: Value, message: Sym) -> Result<Value> {
    vm.send(Table::of(&this).value(), message, &[])?;
    Ok(this)
}

fn compare_by_identity(vm: &mut Vm, this: Value) -> Result<Value> {
    tell_table(vm, this, sym!("compare_by_identity"))
}

fn is_by_identity(vm: &mut Vm, this: Value) -> Result<bool> {
    let answer = vm.try_send(Table::of(&this).value(), sym!("compare_by_identity?"), &[])?;
    Ok(answer.is_some_and(|answer| answer.is_truthy()))
}

/// The block sees the whole set: nothing goes until every member has been judged.
fn filter<const KEEP: bool>(vm: &mut Vm, this: Value, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let refused = Array::new();
    walk(vm, &this, &mut |vm, item| {
        if block.call1(vm, item.clone())?.is_truthy() != KEEP {
            refused.push(vm, item);
        }
        Ok(Flow::Next)
    })?;
    let table = Table::of(&this);
    for item in refused.iter() {
        table.remove(vm, &item)?;
    }
    Ok(this)
}

fn filter_or_nil<const KEEP: bool>(
    vm: &mut Vm,
    this: Value,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let before = size(vm, &this)?;
    let method = if KEEP {
        sym!("keep_if")
    } else {
        sym!("delete_if")
    };
    vm.call(&this, method, Args::default().with_block(block))?;
    Ok((size(vm, &this)? != before).then_some(this).into())
}

fn map_in_place(vm: &mut Vm, this: Value, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let images = sibling(vm, &this, &[])?;
    walk(vm, &this, &mut |vm, item| {
        let image = block.call1(vm, item)?;
        vm.send(&images, sym!("<<"), &[image]).map(|_| Flow::Next)
    })?;
    vm.send(&this, sym!("replace"), from_ref(&images))
}
