//! Thread::ConditionVariable.

use crate::runtime::{Class, Core, Native, Obj, Result, Value, Vm, methods, raise, sym};
use crate::scheduler::waiting::WaitList;

pub fn define(outer: &Class) -> Class {
    let class = outer.define_class("ConditionVariable", Core::Object.get());
    class.set_allocator(|_, class| {
        Ok(Condition::wrap(class, ConditionData(WaitList::default())).into())
    });
    class.undefine_method(sym!("initialize_copy"));
    class.define(methods! {
        "wait" => wait,
        "signal" => signal,
        "broadcast" => broadcast,
        "marshal_dump" => refuse_dump,
    });
    class
}

type Condition = Obj<ConditionData>;

struct ConditionData(WaitList);

impl Native for ConditionData {
    const NAME: &'static str = "condvar";
}

fn wait(vm: &mut Vm, this: Condition, mutex: Value, seconds: Option<Value>) -> Result<Value> {
    this.0
        .while_listed(vm, |vm| vm.send(&mutex, sym!("sleep"), &[seconds.into()]))
}

fn signal(vm: &mut Vm, this: Condition) -> Condition {
    this.0.wake_one(vm);
    this
}

fn broadcast(vm: &mut Vm, this: Condition) -> Condition {
    this.0.wake_all(vm);
    this
}

pub fn refuse_dump(vm: &mut Vm, this: Value) -> Result<()> {
    raise!(vm, TypeError, "can't dump {}", this.class_name())
}
