//! Thread::Queue and Thread::SizedQueue.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use super::condition;
use crate::runtime::{
    Class, Core, Keywords, Native, Obj, Result, Trace, Tracer, Value, Vm, methods, raise, sym,
};
use crate::scheduler::turns::Wait;
use crate::scheduler::waiting::{self, WaitList};

pub fn define(outer: &Class) -> Class {
    let class = outer.define_class("Queue", Core::Object.get());
    class.set_allocator(|_, class| Ok(Queue::wrap(class, QueueData::default()).into()));
    class.undefine_method(sym!("initialize_copy"));
    class.define_private(methods! { "initialize" => initialize });
    class.define(methods! {
        "push" | "<<" | "enq" => push,
        "pop" | "shift" | "deq" => pop,
        "size" | "length" => |_: &mut Vm, this: Queue| this.len(),
        "empty?" => |_: &mut Vm, this: Queue| this.len() == 0,
        "closed?" => |_: &mut Vm, this: Queue| this.closed.get(),
        "num_waiting" => |_: &mut Vm, this: Queue| this.readers.len() + this.writers.len(),
        "close" => close,
        "clear" => clear,
        "freeze" => freeze,
        "marshal_dump" => condition::refuse_dump,
    });
    class
}

pub fn define_sized(outer: &Class, queue: &Class) -> Class {
    let class = outer.define_class("SizedQueue", queue);
    class.define_private(methods! { "initialize" => set_max });
    class.define(methods! {
        "push" | "<<" | "enq" => push_when_room,
        "max" => |_: &mut Vm, this: Queue| this.max.get(),
        "max=" => set_max,
    });
    class
}

type Queue = Obj<QueueData>;

#[derive(Default)]
struct QueueData {
    items: RefCell<VecDeque<Value>>,
    closed: Cell<bool>,
    /// Only a SizedQueue looks at this.
    max: Cell<usize>,
    readers: WaitList,
    writers: WaitList,
}

impl Native for QueueData {
    const NAME: &'static str = "queue";

    fn trace(&self, tracer: &mut Tracer) {
        self.items
            .borrow()
            .iter()
            .for_each(|item| item.trace(tracer));
    }
}

impl QueueData {
    fn len(&self) -> usize {
        self.items.borrow().len()
    }
}

fn initialize(vm: &mut Vm, this: Queue, items: Option<Value>) -> Result<()> {
    if let Some(items) = items {
        let items = vm.convert(&items, Core::Array, sym!("to_a"))?;
        this.items
            .replace(vm.convert_to_array(&items)?.to_vec().into());
    }
    Ok(())
}

fn set_max(vm: &mut Vm, this: Queue, max: i64) -> Result<i64> {
    if max <= 0 {
        raise!(vm, ArgumentError, "queue size must be positive");
    }
    this.max.set(max as usize);
    this.writers.wake_all(vm);
    Ok(max)
}

/// How long a call may wait, from its `timeout:`.
fn allowed_wait(vm: &mut Vm, at_once: bool, keywords: Keywords) -> Result<Wait> {
    let [Some(timeout)] = keywords.only(vm, ["timeout"])? else {
        return Ok(Wait::OtherThread);
    };
    if timeout.is_nil() {
        return Ok(Wait::OtherThread);
    }
    if at_once {
        raise!(
            vm,
            ArgumentError,
            "can't set a timeout if non_block is enabled"
        );
    }
    if timeout.as_str().is_some() {
        raise!(vm, TypeError, "no implicit conversion to float from string");
    }
    if timeout.same(&Value::TRUE) || timeout.same(&Value::FALSE) {
        raise!(
            vm,
            TypeError,
            "no implicit conversion to float from {}",
            timeout.type_label()
        );
    }
    Ok(waiting::wait_of_seconds(vm.convert_to_f64(&timeout)?))
}

fn push(vm: &mut Vm, this: Queue, item: Value) -> Result<Queue> {
    if this.closed.get() {
        raise!(vm, ClosedQueueError, "queue closed");
    }
    this.items.borrow_mut().push_back(item);
    this.readers.wake_one(vm);
    Ok(this)
}

fn push_when_room(
    vm: &mut Vm,
    this: Queue,
    item: Value,
    at_once: Option<bool>,
    keywords: Keywords,
) -> Result<Value> {
    let at_once = at_once == Some(true);
    let wait = allowed_wait(vm, at_once, keywords)?;
    let is_ready = || this.len() < this.max.get() || this.closed.get();
    if at_once && !is_ready() {
        raise!(vm, ThreadError, "queue full");
    }
    if this.writers.wait_until(vm, wait, is_ready)? {
        push(vm, this, item).map(Into::into)
    } else {
        Ok(Value::NIL)
    }
}

fn pop(
    vm: &mut Vm,
    this: Queue,
    at_once: Option<bool>,
    keywords: Keywords,
) -> Result<Option<Value>> {
    let at_once = at_once == Some(true);
    let wait = allowed_wait(vm, at_once, keywords)?;
    if at_once && this.len() == 0 {
        raise!(vm, ThreadError, "queue empty");
    }
    this.readers
        .wait_until(vm, wait, || this.len() > 0 || this.closed.get())?;
    let item = this.items.borrow_mut().pop_front();
    this.writers.wake_one(vm);
    Ok(item)
}

fn close(vm: &mut Vm, this: Queue) -> Queue {
    this.closed.set(true);
    this.readers.wake_all(vm);
    this.writers.wake_all(vm);
    this
}

fn clear(vm: &mut Vm, this: Queue) -> Queue {
    this.items.take();
    this.writers.wake_all(vm);
    this
}

fn freeze(vm: &mut Vm, this: Value) -> Result<()> {
    let shown = vm.inspect_text(&this)?;
    raise!(vm, TypeError, "cannot freeze {shown}")
}
