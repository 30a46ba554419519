//! Struct: its classes, and instances as collections.

use super::common::to_a;
use super::{Layout, Record, expect_layout, has_own_initialize, make_class, name_of, open_class};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{
    Args, Array, Block, Class, Core, Fault, Keywords, Result, Value, Vm, methods, raise, sym,
};
use crate::text::identifiers::is_constant_name;

pub fn install() {
    let class = Core::Struct.get();
    class.define_singleton(methods! { "new" => define });
    class.define_private(methods! { "initialize" => initialize });
    class.define(methods! {
        "to_a" | "values" | "deconstruct" => to_a,
        "size" | "length" => |_: &mut Vm, this: Record| this.layout.len(),
        "[]" => get,
        "[]=" => set,
        "dig" => dig,
        "values_at" => values_at,
        "each" => each,
        "each_pair" => each_pair,
        "select" | "filter" => select,
    });
}

fn define(
    vm: &mut Vm,
    this: Class,
    arguments: &[Value],
    keywords: Keywords,
    body: Option<Block>,
) -> Result<Class> {
    let [keyword_init] = keywords.only(vm, ["keyword_init"])?;
    let keyword_init = keyword_init
        .and_then(Value::non_nil)
        .map(|flag| flag.is_truthy());
    let (name, members) = match arguments {
        [name, members @ ..] if !name.is_symbol() => (name.clone(), members),
        members => (Value::NIL, members),
    };
    let class = make_class(vm, &this, members, keyword_init)?;
    class.define_singleton(methods! {
        "new" | "[]" => new,
        "keyword_init?" => is_keyword_init,
        "inspect" => inspect_class,
    });
    if !name.is_nil() {
        name_class(vm, &this, &name, &class)?;
    }
    open_class(vm, &this, class, body)
}

/// `Struct.new("Name")` makes `Struct::Name`.
fn name_class(vm: &mut Vm, parent: &Class, name: &Value, class: &Class) -> Result<()> {
    let name = vm.convert_to_str(name)?.to_sym(vm);
    if !is_constant_name(&name.text()) {
        return Err(vm.name_error(
            Core::NameError,
            format!("identifier {name} needs to be constant"),
            name,
            parent.value(),
        ));
    }
    if parent.remove_constant(name).is_some() {
        vm.warn(&format!(
            "redefining constant {}::{name}",
            parent.display_name()
        ))?;
    }
    vm.set_constant(parent, name, class.to_value())
}

fn is_keyword_init(vm: &mut Vm, this: Class) -> Result<Option<bool>> {
    Ok(expect_layout(vm, &this)?.keyword_init)
}

fn inspect_class(vm: &mut Vm, this: Class) -> Result<String> {
    let by_keywords = expect_layout(vm, &this)?.keyword_init == Some(true);
    Ok(this.display_name()
        + if by_keywords {
            "(keyword_init: true)"
        } else {
            ""
        })
}

fn new(vm: &mut Vm, this: Class, args: Args) -> Result<Value> {
    let record = this.allocate(vm)?;
    if has_own_initialize(&this, Core::Struct) {
        let layout = expect_layout(vm, &this)?;
        fill(vm, &layout, &record, args)?;
    } else {
        vm.call(&record, sym!("initialize"), args)?;
    }
    Ok(record)
}

fn initialize(vm: &mut Vm, this: Record, args: Args) -> Result<()> {
    vm.check_frozen(&this.value)?;
    fill(vm, &this.layout, &this.value, args)
}

fn fill(vm: &mut Vm, layout: &Layout, record: &Value, args: Args) -> Result<()> {
    let count = args.values.len();
    if count == 0 || !layout.keyword_init.unwrap_or(args.keywords && count == 1) {
        if count > layout.len() {
            raise!(vm, ArgumentError, "struct size differs");
        }
        return layout.fill(vm, record, args.values);
    }
    let Some(values) = args.values[0].as_hash().filter(|_| count == 1) else {
        return Err(vm.arity_error(count, 0, Some(0)));
    };
    let unknown = layout.fill_by_name(vm, record, values)?;
    if !unknown.is_empty() {
        let names: Vec<String> = unknown
            .iter()
            .map(|key| Ok(vm.to_s(key)?.to_text(vm)))
            .collect::<Result<_>>()?;
        let message = format!("unknown keywords: {}", names.join(", "));
        return Err(vm
            .error(Core::ArgumentError, message)
            .blaming(vm, Fault::Keywords));
    }
    Ok(())
}

fn index_at(vm: &mut Vm, record: &Record, offset: &Value) -> Result<usize> {
    let offset = vm.convert_to_i64(offset)?;
    record.layout.at_offset(offset).ok_or_else(|| {
        let fault = if offset < 0 { "small" } else { "large" };
        vm.error(
            Core::IndexError,
            format!(
                "offset {offset} too {fault} for struct(size:{})",
                record.layout.len()
            ),
        )
    })
}

fn index_of(vm: &mut Vm, record: &Record, key: &Value) -> Result<usize> {
    let Some(name) = name_of(vm, key) else {
        return index_at(vm, record, key);
    };
    record.layout.position(name).ok_or_else(|| {
        vm.name_error(
            Core::NameError,
            format!("no member '{name}' in struct"),
            name,
            &record.value,
        )
        .blaming(vm, Fault::NoMember)
    })
}

fn get(vm: &mut Vm, this: Record, key: Value) -> Result<Value> {
    Ok(this.get(index_of(vm, &this, &key)?))
}

fn set(vm: &mut Vm, this: Record, key: Value, value: Value) -> Result<Value> {
    let index = index_of(vm, &this, &key)?;
    this.layout.set(vm, &this.value, index, value.clone())?;
    Ok(value)
}

fn dig(vm: &mut Vm, this: Record, key: Value, rest: &[Value]) -> Result<Value> {
    let value = this
        .layout
        .find(vm, &key)?
        .map_or(Value::NIL, |index| this.get(index));
    if rest.is_empty() || value.is_nil() {
        return Ok(value);
    }
    match vm.try_send(&value, sym!("dig"), rest)? {
        Some(found) => Ok(found),
        None => raise!(
            vm,
            TypeError,
            "{} does not have #dig method",
            value.class_name()
        ),
    }
}

fn values_at(vm: &mut Vm, this: Record, selectors: &[Value]) -> Result<Array> {
    let (values, size) = (Array::new(), this.layout.len());
    for selector in selectors {
        let (start, length) = match selector.as_range() {
            None => (index_at(vm, &this, selector)?, 1),
            Some(range) => match range.offsets(vm, size)? {
                Some(span) => span,
                None => raise!(
                    vm,
                    RangeError,
                    "{} out of range",
                    vm.inspect_text(selector)?
                ),
            },
        };
        vm.check_array_size(values.len() + length)?;
        for index in start..start + length {
            values.push(vm, (index < size).then(|| this.get(index)));
        }
    }
    Ok(values)
}

fn member_enumerator(vm: &mut Vm) -> Result<Value> {
    enumerator(
        vm,
        Size::With(|vm, this, _| Ok(expect_layout(vm, &this.class())?.len().into())),
    )
}

fn each(vm: &mut Vm, this: Record, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return member_enumerator(vm);
    };
    this.values()
        .try_for_each(|value| block.call1(vm, value).map(drop))?;
    Ok(this.value)
}

fn each_pair(vm: &mut Vm, this: Record, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return member_enumerator(vm);
    };
    this.pairs()
        .try_for_each(|(name, value)| block.call_pair(vm, name.into(), value).map(drop))?;
    Ok(this.value)
}

fn select(vm: &mut Vm, this: Record, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return member_enumerator(vm);
    };
    let chosen = Array::new();
    for value in this.values() {
        if block.call1(vm, value.clone())?.is_truthy() {
            chosen.push(vm, value);
        }
    }
    Ok(chosen.into())
}
