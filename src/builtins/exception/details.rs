//! What particular exceptions carry besides a message.

use super::basics::initialize;
use crate::runtime::{
    Array, Core, Keywords, MethodBody, Result, Sym, Value, Visibility, Vm, methods, raise, sym,
};

pub fn install() {
    let readers: [(Core, &[&'static str]); 7] = [
        (Core::NameError, &["name"]),
        (Core::NoMethodError, &["args"]),
        (Core::StopIteration, &["result"]),
        (Core::LoadError, &["path"]),
        (Core::SyntaxError, &["path"]),
        (Core::LocalJumpError, &["reason", "exit_value"]),
        (Core::UncaughtThrowError, &["tag", "value"]),
    ];
    for (class, names) in readers {
        for name in names.iter().copied().map(Sym::from_static) {
            class
                .get()
                .add_method(name, MethodBody::Reader(name), Visibility::Public);
        }
    }
    for class in [Core::NameError, Core::KeyError, Core::FrozenError] {
        class.get().define(methods! { "receiver" => |vm: &mut Vm, this: Value| detail(vm, &this, sym!("receiver")) });
    }
    for class in [Core::KeyError, Core::NoMatchingPatternKeyError] {
        class.get().define(
            methods! { "key" => |vm: &mut Vm, this: Value| detail(vm, &this, sym!("key")) },
        );
    }
    Core::NoMatchingPatternKeyError.get().define(
        methods! { "matchee" => |vm: &mut Vm, this: Value| detail(vm, &this, sym!("matchee")) },
    );
    Core::NoMatchingPatternKeyError
        .get()
        .define_private(methods! {
            "initialize" => |vm: &mut Vm, this: Value, message: Option<Value>, given: Keywords| {
                with_details(vm, this, message, given, ["key", "matchee"])
            },
        });
    Core::KeyError.get().define_private(methods! {
        "initialize" => |vm: &mut Vm, this: Value, message: Option<Value>, given: Keywords| {
            with_details(vm, this, message, given, ["key", "receiver"])
        },
    });
    Core::FrozenError.get().define_private(methods! {
        "initialize" => |vm: &mut Vm, this: Value, message: Option<Value>, given: Keywords| {
            with_details(vm, this, message, given, ["receiver"])
        },
    });
    Core::NameError
        .get()
        .define_private(methods! { "initialize" => initialize_name_error });
    Core::NameError
        .get()
        .define(methods! { "local_variables" => local_variables });
    Core::NoMethodError
        .get()
        .define_private(methods! { "initialize" => initialize_no_method_error });
    Core::NoMethodError.get().define(methods! {
        "private_call?" => |_: &mut Vm, this: Value| this.ivar_or_nil(sym!("private_call")).is_truthy(),
    });
    Core::SyntaxError.get().define_private(methods! {
        "initialize" => |vm: &mut Vm, this: Value, message: Option<Value>| {
            initialize(vm, this, &[message.unwrap_or_else(|| "compile error".into())])
        },
    });
    Core::SystemExit
        .get()
        .define_private(methods! { "initialize" => initialize_exit });
    Core::SystemExit.get().define(methods! {
        "status" => |_: &mut Vm, this: Value| this.ivar_or_nil(sym!("status")),
        "success?" => |_: &mut Vm, this: Value| {
            this.ivar_or_nil(sym!("status")).as_int().is_none_or(|status| status == 0)
        },
    });
}

fn detail(vm: &mut Vm, exception: &Value, name: Sym) -> Result<Value> {
    exception
        .ivar(name)
        .map_or_else(|| raise!(vm, ArgumentError, "no {name} is available"), Ok)
}

fn with_details<const N: usize>(
    vm: &mut Vm,
    this: Value,
    message: Option<Value>,
    given: Keywords,
    names: [&str; N],
) -> Result<()> {
    this.set_ivar(sym!("message"), message);
    for (name, value) in names.into_iter().zip(given.only(vm, names)?) {
        value
            .into_iter()
            .for_each(|value| _ = this.set_ivar(Sym::new(name), value));
    }
    Ok(())
}

fn initialize_name_error(
    vm: &mut Vm,
    this: Value,
    message: Option<Value>,
    name: Option<Value>,
    given: Keywords,
) -> Result<()> {
    this.set_ivar(sym!("name"), name);
    with_details(vm, this, message, given, ["receiver"])
}

fn initialize_no_method_error(
    vm: &mut Vm,
    this: Value,
    values: &[Value],
    given: Keywords,
) -> Result<()> {
    let part = |index: usize| values.get(index).cloned();
    this.set_ivar(sym!("args"), part(2));
    this.set_ivar(sym!("private_call"), part(3));
    initialize_name_error(vm, this, part(0), part(1), given)
}

fn local_variables(_: &mut Vm, this: Value) -> Array {
    let frames = crate::runtime::Backtrace::of(&this);
    let env = frames
        .iter()
        .flat_map(|backtrace| &backtrace.frames)
        .find_map(|frame| match &frame.values {
            crate::runtime::FrameValues::Env(env) => Some(env),
            _ => None,
        });
    env.into_iter().flat_map(|env| env.local_names()).collect()
}

fn initialize_exit(vm: &mut Vm, this: Value, values: &[Value]) -> Result<()> {
    let is_status = |first: &&Value| {
        first.is_integer() || first.same(&Value::TRUE) || first.same(&Value::FALSE)
    };
    let status = values.first().filter(is_status);
    let number = status.map_or(Ok(0), |status| {
        crate::builtins::kernel::exit_status(vm, status)
    })?;
    this.set_ivar(sym!("status"), number);
    initialize(vm, this, &values[usize::from(status.is_some())..]);
    Ok(())
}
