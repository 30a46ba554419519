//! What can be asked of a thread or set on it: status, name, variables, flags and group.

use crate::runtime::{
    Array, Block, Class, Core, Hash, Object, Result, Str, Sym, Value, Vm, methods, raise, sym,
};
use crate::scheduler::thread::{State, Thread, describe};
use crate::scheduler::turns::{Wait, current, scheduler};
use crate::text::Encoding;

pub fn install(class: &Class) {
    class.define_singleton(methods! {
        "current" => |vm: &mut Vm, _: Value| current(vm),
        "main" => |vm: &mut Vm, _: Value| scheduler(vm).main.clone(),
        "list" => |vm: &mut Vm, _: Value| scheduler(vm).threads.values().cloned().collect::<Array>(),
        "report_on_exception" => |vm: &mut Vm, _: Value| scheduler(vm).reports,
        "report_on_exception=" => |vm: &mut Vm, _: Value, on: bool| scheduler(vm).reports = on,
        "abort_on_exception" => |vm: &mut Vm, _: Value| scheduler(vm).aborts,
        "abort_on_exception=" => |vm: &mut Vm, _: Value, on: bool| scheduler(vm).aborts = on,
        "ignore_deadlock" => |vm: &mut Vm, _: Value| scheduler(vm).ignores_deadlock,
        "ignore_deadlock=" => |vm: &mut Vm, _: Value, on: bool| scheduler(vm).ignores_deadlock = on,
    });
    class.define(methods! {
        "[]" => local,
        "[]=" => set_local,
        "key?" => |vm: &mut Vm, this: Thread, key: Sym| local(vm, this, key).is_some(),
        "keys" => |vm: &mut Vm, this: Thread| keys(locals(vm, &this)),
        "fetch" => fetch,
        "thread_variable_get" => variable,
        "thread_variable_set" => set_variable,
        "thread_variable?" => |vm: &mut Vm, this: Thread, key: Sym| variable(vm, this, key).is_some(),
        "thread_variables" => |_: &mut Vm, this: Thread| keys(this.details.variables.borrow().clone()),
        "alive?" => |_: &mut Vm, this: Thread| this.is_alive(),
        "stop?" => |_: &mut Vm, this: Thread| this.state.get() != State::Runnable,
        "status" => status,
        "inspect" | "to_s" => inspect,
        "name" => |_: &mut Vm, this: Thread| this.details.name.borrow().clone(),
        "name=" => set_name,
        "priority" => |_: &mut Vm, this: Thread| i64::from(this.details.priority.get()),
        "priority=" => set_priority,
        "report_on_exception" => |_: &mut Vm, this: Thread| this.details.reports.get(),
        "report_on_exception=" => |_: &mut Vm, this: Thread, on: bool| this.details.reports.set(on),
        "abort_on_exception" => |_: &mut Vm, this: Thread| this.details.aborts.get(),
        "abort_on_exception=" => |_: &mut Vm, this: Thread, on: bool| this.details.aborts.set(on),
        "native_thread_id" => |_: &mut Vm, this: Thread| this.is_alive().then(std::process::id),
        "group" => |vm: &mut Vm, this: Thread| group(vm, &this),
    });
    Core::Object
        .get()
        .constants_on_demand(&["ThreadGroup"], |vm| _ = vm.state::<DefaultGroup>());
}

fn locals(vm: &mut Vm, thread: &Thread) -> Option<Hash> {
    thread.fiber(vm)?.locals.borrow().clone()
}

fn keys(table: Option<Hash>) -> Array {
    table
        .iter()
        .flat_map(|table| table.iter())
        .map(|(key, _)| key)
        .collect()
}

/// Setting nil removes the key.
fn store(vm: &mut Vm, table: &Hash, key: Sym, value: Value) -> Result<Value> {
    if value.is_nil() {
        table.delete(vm, &key.into())?;
    } else {
        table.set_symbol(key, &value);
    }
    Ok(value)
}

fn check_unfrozen(vm: &mut Vm, thread: &Thread) -> Result<()> {
    if thread.is_frozen() {
        let details = [(sym!("receiver"), thread.to_value())];
        return Err(vm.error_with(
            Core::FrozenError.get(),
            "can't modify frozen thread locals".into(),
            &details,
        ));
    }
    Ok(())
}

fn local(vm: &mut Vm, this: Thread, key: Sym) -> Option<Value> {
    locals(vm, &this)?.get_symbol(key)
}

fn set_local(vm: &mut Vm, this: Thread, key: Sym, value: Value) -> Result<Value> {
    check_unfrozen(vm, &this)?;
    let Some(fiber) = this.fiber(vm) else {
        raise!(vm, ThreadError, "uninitialized thread")
    };
    let table = fiber.locals.borrow_mut().get_or_insert_default().clone();
    store(vm, &table, key, value)
}

fn fetch(
    vm: &mut Vm,
    this: Thread,
    key: Value,
    default: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    if default.is_some() && block.is_some() {
        vm.warn("block supersedes default value argument")?;
    }
    let name = vm.convert_to_sym(&key)?;
    match (local(vm, this.clone(), name), block, default) {
        (Some(value), ..) | (None, None, Some(value)) => Ok(value),
        (None, Some(block), _) => block.call1(vm, key),
        (None, None, None) => {
            let message = format!("key not found: {}", vm.inspect_text(&key)?);
            Err(vm.key_error(message, &key, this.value()))
        }
    }
}

fn variable(_: &mut Vm, this: Thread, key: Sym) -> Option<Value> {
    this.details.variables.borrow().as_ref()?.get_symbol(key)
}

fn set_variable(vm: &mut Vm, this: Thread, key: Sym, value: Value) -> Result<Value> {
    check_unfrozen(vm, &this)?;
    let table = this
        .details
        .variables
        .borrow_mut()
        .get_or_insert_default()
        .clone();
    store(vm, &table, key, value)
}

fn status_name(thread: &Thread) -> &'static str {
    match thread.state.get() {
        State::Waiting => "sleep",
        State::Runnable if thread.dying.get() => "aborting",
        State::Runnable | State::Uninitialized => "run",
        State::Dead => "dead",
    }
}

fn status(_: &mut Vm, this: Thread) -> Value {
    match this.state.get() {
        State::Dead if this.details.failure.borrow().is_some() => Value::NIL,
        State::Dead => Value::FALSE,
        _ => status_name(&this).into(),
    }
}

fn inspect(vm: &mut Vm, this: Thread) -> Str {
    let is_forever = this.state.get() == State::Waiting && this.wait.get() == Wait::OtherThread;
    let text = describe(
        vm,
        &this,
        if is_forever {
            "sleep_forever"
        } else {
            status_name(&this)
        },
    );
    Str::from_slice(
        text.as_bytes(),
        if text.is_ascii() {
            Encoding::Binary
        } else {
            Encoding::Utf8
        },
    )
}

fn set_name(vm: &mut Vm, this: Thread, name: Value) -> Result<Value> {
    let name: Option<Str> = name
        .non_nil()
        .map(|name| vm.convert_to_str(&name))
        .transpose()?;
    if let Some(name) = &name {
        if !name.encoding().is_ascii_compatible() {
            raise!(
                vm,
                ArgumentError,
                "ASCII incompatible encoding ({})",
                name.encoding().name()
            );
        }
        if name.bytes(vm).contains(&0) {
            raise!(vm, ArgumentError, "string contains null byte");
        }
    }
    let name = Value::from(name.map(|name| name.snapshot(vm)));
    this.details.name.replace(name.clone());
    Ok(name)
}

fn set_priority(_: &mut Vm, this: Thread, priority: i64) -> i64 {
    this.details.priority.set(priority.clamp(-3, 3) as i8);
    this.details.priority.get().into()
}

/// `ThreadGroup::Default`. Making it defines the class.
struct DefaultGroup(Value);

impl Default for DefaultGroup {
    fn default() -> Self {
        let class = Core::Object
            .get()
            .define_class("ThreadGroup", Core::Object.get());
        class.define(methods! {
            "list" => members,
            "add" => add_member,
            "enclosed?" => |_: &mut Vm, this: Value| is_enclosed(&this),
            "enclose" => |_: &mut Vm, this: Value| {
                this.set_ivar(sym!("enclosed"), true);
                this
            },
        });
        let default = Value::from(Object::new(&class));
        class.constant("Default", &default);
        Self(default)
    }
}

fn group(vm: &mut Vm, thread: &Thread) -> Value {
    let own = thread.details.group.borrow().clone();
    own.unwrap_or_else(|| vm.state::<DefaultGroup>().0.clone())
}

fn is_enclosed(group: &Value) -> bool {
    group.ivar(sym!("enclosed")).is_some()
}

fn members(vm: &mut Vm, this: Value) -> Array {
    let threads: Vec<Thread> = scheduler(vm).threads.values().cloned().collect();
    threads
        .into_iter()
        .filter(|thread| group(vm, thread).same(&this))
        .collect()
}

fn add_member(vm: &mut Vm, this: Value, thread: Thread) -> Result<Value> {
    for (direction, group) in [("to", this.clone()), ("from", group(vm, &thread))] {
        if group.is_frozen() {
            raise!(
                vm,
                ThreadError,
                "can't move {direction} the frozen thread group"
            );
        }
        if is_enclosed(&group) {
            raise!(
                vm,
                ThreadError,
                "can't move {direction} the enclosed thread group"
            );
        }
    }
    thread.details.group.replace(Some(this.clone()));
    Ok(this)
}
