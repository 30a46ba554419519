//! Struct and Data. An instance is a plain object whose members are hidden instance variables.

mod common;
mod data;
mod structure;

use crate::runtime::{
    Args, Array, Block, Class, Core, FromValue, Hash, IvarCache, MethodBody, Native, Obj, Result,
    Sym, Value, Visibility, Vm, methods, raise, sym,
};

pub fn install(_vm: &mut Vm) {
    common::install();
    data::install();
    structure::install();
}

/// The members of a Struct or Data class.
pub fn members(class: &Class) -> Option<Vec<Sym>> {
    Some(layout_of(class)?.names().collect())
}

/// The member of a Struct or a Data at a position.
pub fn member(record: &Value, index: usize) -> Value {
    record.ivar_or_nil(storage_name(index))
}

/// Sets the member at a position, even if the record is frozen.
pub fn set_member(record: &Value, index: usize, value: Value) {
    record.set_ivar(storage_name(index), value);
}

/// The hidden instance variable that holds the member at a position.
pub fn storage_name(index: usize) -> Sym {
    Sym::new(&format!("member {index}"))
}

struct Member {
    name: Sym,
    reader: IvarCache,
    writer: IvarCache,
}

/// What a class made by `Struct.new` or `Data.define` knows about its instances.
struct LayoutData {
    members: Vec<Member>,
    keyword_init: Option<bool>,
}

type Layout = Obj<LayoutData>;

impl Native for LayoutData {
    const NAME: &'static str = "Struct";
}

impl LayoutData {
    fn len(&self) -> usize {
        self.members.len()
    }

    fn names(&self) -> impl Iterator<Item = Sym> {
        self.members.iter().map(|member| member.name)
    }

    fn position(&self, name: Sym) -> Option<usize> {
        self.names().position(|own| own == name)
    }

    fn get(&self, record: &Value, index: usize) -> Value {
        self.members[index].reader.read(record)
    }

    fn values(&self, record: &Value) -> impl Iterator<Item = Value> {
        self.members.iter().map(|member| member.reader.read(record))
    }

    fn set(&self, vm: &mut Vm, record: &Value, index: usize, value: Value) -> Result<()> {
        record.will_assign(self.members[index].writer.name);
        self.members[index]
            .writer
            .write(record, value)
            .map_err(|_| vm.frozen_error(record))
    }

    /// Sets every member: to nil where the values run out.
    fn fill(&self, vm: &mut Vm, record: &Value, values: &[Value]) -> Result<()> {
        (0..self.len()).try_for_each(|index| {
            self.set(
                vm,
                record,
                index,
                values.get(index).cloned().unwrap_or_default(),
            )
        })
    }

    /// Sets the members that the keys name, and gives back the other keys.
    fn fill_by_name(&self, vm: &mut Vm, record: &Value, values: &Hash) -> Result<Vec<Value>> {
        self.fill(vm, record, &[])?;
        let mut unknown = Vec::new();
        for (key, value) in values.iter() {
            match self.find(vm, &key)? {
                Some(index) => self.set(vm, record, index, value)?,
                None => unknown.push(key),
            }
        }
        Ok(unknown)
    }

    /// The member that a name or an offset means.
    fn find(&self, vm: &mut Vm, key: &Value) -> Result<Option<usize>> {
        if let Some(name) = name_of(vm, key) {
            return Ok(self.position(name));
        }
        Ok(self.at_offset(vm.convert_to_i64(key)?))
    }

    fn at_offset(&self, offset: i64) -> Option<usize> {
        let index = if offset < 0 {
            offset + self.len() as i64
        } else {
            offset
        };
        usize::try_from(index)
            .ok()
            .filter(|&index| index < self.len())
    }
}

fn name_of(vm: &Vm, key: &Value) -> Option<Sym> {
    key.as_sym().or_else(|| Some(key.as_str()?.to_sym(vm)))
}

fn layout_of(class: &Class) -> Option<Layout> {
    std::iter::successors(Some(class), |class| class.superclass())
        .find_map(|class| class.value().ivar(sym!("layout"))?.cast().cloned())
}

fn expect_layout(vm: &mut Vm, class: &Class) -> Result<Layout> {
    layout_of(class).ok_or_else(|| vm.error(Core::TypeError, "uninitialized struct"))
}

/// A Struct or a Data, as a receiver.
struct Record {
    value: Value,
    layout: Layout,
}

impl FromValue for Record {
    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        Ok(Self {
            layout: expect_layout(vm, &value.class())?,
            value: value.clone(),
        })
    }
}

impl Record {
    fn get(&self, index: usize) -> Value {
        self.layout.get(&self.value, index)
    }

    fn values(&self) -> impl Iterator<Item = Value> {
        self.layout.values(&self.value)
    }

    fn pairs(&self) -> impl Iterator<Item = (Sym, Value)> {
        self.layout.names().zip(self.values())
    }
}

/// A new subclass of `parent` with a reader for each member, and a writer too if it is a Struct.
fn make_class(
    vm: &mut Vm,
    parent: &Class,
    names: &[Value],
    keyword_init: Option<bool>,
) -> Result<Class> {
    let class = Class::new_class(parent);
    let is_mutable = parent.is_within(Core::Struct.get());
    let mut layout = LayoutData {
        members: Vec::new(),
        keyword_init,
    };
    for (index, name) in names.iter().enumerate() {
        let (name, storage) = (vm.convert_to_sym(name)?, storage_name(index));
        if !is_mutable && name.bytes().ends_with(b"=") {
            raise!(vm, ArgumentError, "invalid data member: {name}");
        }
        if layout.position(name).is_some() {
            raise!(vm, ArgumentError, "duplicate member: {name}");
        }
        class.add_method(name, MethodBody::Reader(storage), Visibility::Public);
        if is_mutable {
            class.add_method(
                name.setter(),
                MethodBody::Writer(storage),
                Visibility::Public,
            );
        }
        layout.members.push(Member {
            name,
            reader: IvarCache::new(storage),
            writer: IvarCache::new(storage),
        });
    }
    class
        .value()
        .set_ivar(sym!("layout"), Layout::internal(layout));
    class.define_singleton(methods! { "members" => class_members });
    Ok(class)
}

/// Tells the parent of its new subclass, and runs the block as the class's body.
fn open_class(vm: &mut Vm, parent: &Class, class: Class, body: Option<Block>) -> Result<Class> {
    vm.call_hook(parent.value(), sym!("inherited"), class.to_value())?;
    if body.is_some() {
        vm.call(
            class.value(),
            sym!("class_eval"),
            Args::default().with_block(body),
        )?;
    }
    Ok(class)
}

fn class_members(vm: &mut Vm, this: Class) -> Result<Array> {
    Ok(expect_layout(vm, &this)?.names().collect())
}

/// Whether instances of `class` are set up by the `initialize` that `base` was born with.
fn has_own_initialize(class: &Class, base: Core) -> bool {
    class.find_method(sym!("initialize")).is_some_and(|method| {
        method.owner.same(base.get()) && matches!(method.body, MethodBody::Builtin { .. })
    })
}
