//! Watches: a variable is compared with what it was, before and after each statement that could change it.

use std::cell::RefCell;
use std::rc::Rc;

use super::shallow_copy;
use crate::runtime::{Code, Env, Sym, Unpacked, Value, Vm};

/// A longer collection or String is compared by its size alone, since it is compared so often.
const MOST_COMPARED: usize = 1000;

pub enum Variable {
    /// A slot of a frame.
    Local(Env, usize),
    Instance(Value, Sym),
}

pub struct Watch {
    pub name: String,
    variable: Variable,
    /// The value that it had, and a copy if that can change in place.
    known: RefCell<(Value, Option<Value>)>,
}

impl Variable {
    fn value(&self) -> Value {
        match self {
            Self::Local(env, slot) => env.frame().local(*slot),
            Self::Instance(object, name) => object.ivar_or_nil(*name),
        }
    }
}

fn is_like(vm: &Vm, value: &Value, copy: &Value) -> bool {
    let alike = |(own, other): (&Value, &Value)| own.same(other);
    match (value.unpack(), copy.unpack()) {
        (Unpacked::Str(own), Unpacked::Str(other)) => {
            let (own, other) = (own.bytes(vm), other.bytes(vm));
            own.len() == other.len() && (own.len() > MOST_COMPARED || own == other)
        }
        (Unpacked::Array(own), Unpacked::Array(other)) => {
            own.len() == other.len()
                && (own.len() > MOST_COMPARED
                    || own.items(vm).iter().zip(other.items(vm)).all(alike))
        }
        (Unpacked::Hash(own), Unpacked::Hash(other)) => {
            let mut pairs = own.iter().zip(other.iter());
            own.len() == other.len()
                && (own.len() > MOST_COMPARED
                    || pairs.all(|(one, two)| one.0.same(&two.0) && one.1.same(&two.1)))
        }
        (Unpacked::Other, Unpacked::Other) => {
            let (own, other) = (value.all_ivars(), copy.all_ivars());
            own.len() == other.len() && own.iter().zip(&other).all(|(one, two)| one.1.same(&two.1))
        }
        _ => false,
    }
}

impl Watch {
    pub fn new(vm: &mut Vm, name: String, variable: Variable) -> Self {
        let value = variable.value();
        let copy = shallow_copy(vm, &value);
        Self {
            name,
            variable,
            known: RefCell::new((value, copy)),
        }
    }

    /// Only the code around a local can assign it, but any can change what it holds.
    pub(super) fn may_change_in(&self, code: &Code) -> bool {
        match &self.variable {
            Variable::Local(env, _) if self.known.borrow().1.is_none() => {
                let own = env.code();
                Rc::ptr_eq(&own.source, &code.source) && own.label == code.label
            }
            _ => code.source.is_users(),
        }
    }

    /// The old value and the new, if the variable has changed since this was last asked.
    pub(super) fn take_change(&self, vm: &mut Vm) -> Option<(Value, Value)> {
        let value = self.variable.value();
        let (known, copy) = self.known.borrow().clone();
        let is_unchanged = match &copy {
            Some(copy) => value.same(&known) && is_like(vm, &value, copy),
            None => value.same(&known) || vm.equal_at_once(&value, &known) == Some(true),
        };
        if is_unchanged {
            return None;
        }
        self.known
            .replace((value.clone(), shallow_copy(vm, &value)));
        Some((copy.unwrap_or(known), value))
    }
}
