//! Where a Set keeps its members: the keys of its `@hash`.
//!
//! A Set is a plain object with that one variable, because Marshal and YAML store it under that name and gems read
//! it. It is nearly always a plain Hash, which is used directly. A subclass may put anything there that acts like one,
//! and that is asked through its methods.

use std::slice::from_ref;

use crate::runtime::{Args, Array, Core, Flow, Hash, HashDefault, Result, Sym, Value, Vm, sym};

pub type Visit<'a> = &'a mut dyn FnMut(&mut Vm, Value) -> Result<Flow>;

pub enum Table {
    Plain(Hash),
    Foreign(Value),
}

impl Table {
    #[inline]
    pub fn of(set: &Value) -> Self {
        let table = set.ivar_or_nil(sym!("@hash"));
        match table.as_hash() {
            Some(hash) if table.is_exactly(Core::Hash) => Self::Plain(hash.clone()),
            _ => Self::Foreign(table),
        }
    }

    pub fn empty() -> Hash {
        let hash = Hash::new();
        hash.set_default(HashDefault::Value(Value::FALSE));
        hash
    }

    pub fn value(&self) -> &Value {
        match self {
            Self::Plain(hash) => hash.value(),
            Self::Foreign(table) => table,
        }
    }

    /// An unfrozen table with the same members.
    pub fn copy(&self, vm: &mut Vm) -> Result<Value> {
        let Self::Plain(hash) = self else {
            return vm.send(self.value(), sym!("dup"), &[]);
        };
        let copy = hash.copy();
        copy.set_default(hash.default_value());
        Ok(copy.into())
    }

    #[inline]
    pub fn len(&self, vm: &mut Vm) -> Result<i64> {
        match self {
            Self::Plain(hash) => Ok(hash.len() as i64),
            Self::Foreign(table) => {
                let size = vm.send(table, sym!("size"), &[])?;
                vm.convert_to_i64(&size)
            }
        }
    }

    #[inline]
    pub fn contains(&self, vm: &mut Vm, item: &Value) -> Result<bool> {
        match self {
            Self::Plain(hash) => hash.contains(vm, item),
            Self::Foreign(table) => Ok(vm.send(table, sym!("[]"), from_ref(item))?.is_truthy()),
        }
    }

    #[inline]
    pub fn insert(&self, vm: &mut Vm, item: Value) -> Result<()> {
        match self {
            Self::Plain(hash) => {
                vm.check_frozen(hash)?;
                hash.set(vm, item, Value::TRUE)
            }
            Self::Foreign(table) => vm.send(table, sym!("[]="), &[item, Value::TRUE]).map(drop),
        }
    }

    #[inline]
    pub fn remove(&self, vm: &mut Vm, item: &Value) -> Result<()> {
        match self {
            Self::Plain(hash) => {
                vm.check_frozen(hash)?;
                hash.delete(vm, item).map(drop)
            }
            Self::Foreign(table) => vm.send(table, sym!("delete"), from_ref(item)).map(drop),
        }
    }

    /// Visits the members in order, and says whether it got to the end.
    pub fn walk(&self, vm: &mut Vm, visit: Visit) -> Result<bool> {
        let Self::Plain(hash) = self else {
            let keys = gather(vm, self.value(), sym!("each_key"))?;
            return visit_all(vm, keys.iter(), visit);
        };
        visit_all(vm, hash.iter().map(|(item, _)| item), visit)
    }
}

/// Says whether it got to the end.
#[inline]
pub fn visit_all(vm: &mut Vm, items: impl Iterator<Item = Value>, visit: Visit) -> Result<bool> {
    for item in items {
        if matches!(visit(vm, item)?, Flow::Stop) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// What a method yields. A `Visit` borrows from its builtin, so it cannot itself be handed to a program's `each`.
pub fn gather(vm: &mut Vm, source: &Value, method: Sym) -> Result<Array> {
    let call = (source, method, Args::default());
    let (_, items) = vm.iterate(call, None, Array::new(), |vm, _, items, yielded| {
        vm.check_array_size(items.len() + 1)?;
        items.push(vm, yielded.values.first().cloned().unwrap_or_default());
        Ok(Flow::Next)
    })?;
    Ok(items)
}
