//! Green threads: coroutines that take turns at blocking calls and on a timer.

mod condition;
mod errors;
mod lifecycle;
mod mutex;
mod properties;
mod queue;
mod requests;
mod waiting;

use crate::runtime::{ConstantValue, Core, Sym, Vm};

/// The classes that have a name both under Thread and at the top level.
const SYNCHRONIZERS: &[&str] = &["Mutex", "Queue", "SizedQueue", "ConditionVariable"];

pub fn install(_vm: &mut Vm) {
    let class = Core::Thread.get();
    class.forbid_instances();
    errors::install();
    lifecycle::install(class);
    properties::install(class);
    requests::install(class);
    waiting::install(class);
    class.constants_on_demand(SYNCHRONIZERS, define_synchronizers);
    Core::Object
        .get()
        .constants_on_demand(SYNCHRONIZERS, define_synchronizers);
}

fn define_synchronizers(vm: &mut Vm) {
    vm.state::<Synchronizers>();
}

/// Making it defines the classes, so that happens once.
struct Synchronizers;

impl Default for Synchronizers {
    fn default() -> Self {
        let (thread, object) = (Core::Thread.get(), Core::Object.get());
        let queue = queue::define(thread);
        let classes = [
            mutex::define(thread),
            queue.clone(),
            queue::define_sized(thread, &queue),
            condition::define(thread),
        ];
        for (name, class) in SYNCHRONIZERS.iter().zip(classes) {
            // A program may have put a class of its own under the short name.
            if object
                .own_constant(Sym::from_static(name))
                .is_some_and(|constant| is_promise(&constant.value))
            {
                object.constant(name, class);
            }
        }
        Self
    }
}

fn is_promise(value: &ConstantValue) -> bool {
    matches!(value, ConstantValue::Deferred(_))
}
