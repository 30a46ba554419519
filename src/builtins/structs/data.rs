//! Data: records that cannot change.

use super::common::{to_a, to_h};
use super::{Record, expect_layout, has_own_initialize, make_class, name_of, open_class};
use crate::runtime::{
    Args, Block, Class, Core, Hash, Keywords, Result, Sym, Value, Vm, methods, sym,
};

pub fn install() {
    let class = Core::Data.get();
    class.metaclass().undefine_method(sym!("new"));
    class.define_singleton(methods! { "define" => define });
    class.define_private(methods! { "initialize" => initialize });
    class.define(methods! { "with" => with, "deconstruct" => to_a });
}

fn define(vm: &mut Vm, this: Class, members: &[Value], body: Option<Block>) -> Result<Class> {
    let class = make_class(vm, &this, members, None)?;
    class.define_singleton(methods! { "new" | "[]" => new });
    class.metaclass().undefine_method(sym!("define"));
    open_class(vm, &this, class, body)
}

fn new(vm: &mut Vm, this: Class, args: Args) -> Result<Value> {
    let (layout, record) = (expect_layout(vm, &this)?, this.allocate(vm)?);
    let count = args.values.len();
    if args.keywords {
        vm.call(&record, sym!("initialize"), args)?;
    } else if count > layout.len() {
        return Err(vm.arity_error(count, 0, Some(layout.len())));
    } else if count == layout.len() && has_own_initialize(&this, Core::Data) {
        layout.fill(vm, &record, args.values)?;
        record.freeze();
    } else {
        let values = Hash::with_capacity(count);
        layout
            .names()
            .zip(args.values)
            .for_each(|(name, value)| values.set_symbol(name, value));
        initialize_with(vm, &record, values, args.block)?;
    }
    Ok(record)
}

fn initialize_with(
    vm: &mut Vm,
    record: &Value,
    keywords: Hash,
    block: Option<Block>,
) -> Result<Value> {
    let keywords = (!keywords.is_empty()).then(|| keywords.into());
    vm.call(
        record,
        sym!("initialize"),
        Args {
            values: keywords.as_slice(),
            keywords: keywords.is_some(),
            block,
        },
    )
}

fn initialize(vm: &mut Vm, this: Record, arguments: &[Value]) -> Result<()> {
    vm.check_frozen(&this.value)?;
    let values = match arguments {
        [] => Hash::new(),
        [only] if only.as_hash().is_some() => vm.convert_to_hash(only)?,
        _ => return Err(vm.arity_error(arguments.len(), 0, Some(0))),
    };
    if values.len() < this.layout.len() {
        let given: Vec<Sym> = values
            .iter()
            .filter_map(|(key, _)| name_of(vm, &key))
            .collect();
        let missing: Vec<Value> = this
            .layout
            .names()
            .filter(|name| !given.contains(name))
            .map(Value::from)
            .collect();
        return Err(vm.keyword_error("missing", &missing));
    }
    let unknown = this.layout.fill_by_name(vm, &this.value, &values)?;
    this.value.freeze();
    if !unknown.is_empty() {
        return Err(vm.keyword_error("unknown", &unknown));
    }
    Ok(())
}

fn with(vm: &mut Vm, this: Record, Keywords(changes): Keywords) -> Result<Value> {
    let Some(changes) = changes else {
        return Ok(this.value);
    };
    let copy = this.value.class().allocate(vm)?;
    let values = to_h(vm, this, None)?;
    for (key, value) in changes.iter() {
        values.set(vm, key, value)?;
    }
    initialize_with(vm, &copy, values, None)?;
    Ok(copy)
}
