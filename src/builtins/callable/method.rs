//! Method and UnboundMethod.

use std::cell::RefCell;

use super::signature::{self, Signature};
use crate::runtime::{
    Args, Array, Class, Core, Method, MethodBody, MethodData, MissingReason, Native, Obj, Proc,
    Result, Sym, Trace, Tracer, Unwind, Value, Visibility, Vm, combine_hashes, methods, raise,
};

#[derive(Clone)]
struct Parts {
    method: Method,
    /// `None` in an UnboundMethod.
    receiver: Option<Value>,
    /// The class in which the method was looked up.
    origin: Class,
}

pub struct MethodObject(RefCell<Parts>);

type Object = Obj<MethodObject>;

impl Native for MethodObject {
    const NAME: &'static str = "method";

    fn trace(&self, tracer: &mut Tracer) {
        let parts = self.0.borrow();
        parts.method.trace(tracer);
        parts.receiver.trace(tracer);
        parts.origin.trace(tracer);
    }
}

impl MethodObject {
    pub fn method(&self) -> Method {
        self.0.borrow().method.clone()
    }

    fn parts(&self) -> Parts {
        self.0.borrow().clone()
    }

    pub(super) fn signature(&self) -> Signature {
        let method = self.method();
        method.code().map_or_else(
            || signature::of_arity(method.arity()),
            |code| signature::of_code(&code, true),
        )
    }
}

pub fn install() {
    let (bound, unbound) = (Core::Method.get(), Core::UnboundMethod.get());
    for class in [bound, unbound] {
        class.forbid_instances();
        class.set_allocator(|_, class| {
            let method = Method::internal(MethodData::new(
                class,
                Sym::from_static("call"),
                MethodBody::Undefined,
                Visibility::Public,
            ));
            Ok(Object::wrap(
                class,
                MethodObject(RefCell::new(Parts {
                    method,
                    receiver: None,
                    origin: class.clone(),
                })),
            )
            .into())
        });
        class
            .metaclass()
            .undefine_method(Sym::from_static("allocate"));
        class.define_private(methods! {
            "initialize_copy" => |_: &mut Vm, this: Object, source: Object| drop(this.0.replace(source.parts())),
        });
        class.define(methods! {
            "name" => |_: &mut Vm, this: Object| this.method().name,
            "original_name" => |_: &mut Vm, this: Object| this.method().original_name,
            "owner" => |_: &mut Vm, this: Object| this.method().owner.clone(),
            "arity" => |_: &mut Vm, this: Object| this.method().arity(),
            "parameters" => |_: &mut Vm, this: Object| signature::to_array(this.signature()),
            "source_location" => |_: &mut Vm, this: Object| {
                this.method().source_location().map(|place| place.to_pair())
            },
            "super_method" => super_method,
            "==" | "eql?" => equals,
            "hash" => |_: &mut Vm, this: Object| combine_hashes(body_identity(&this.method()) as i64, 0),
            "inspect" | "to_s" => inspect,
        });
    }
    bound.define(methods! {
        "call" | "[]" | "===" => |vm: &mut Vm, this: Value, args: Args| call(vm, &this, args),
        "receiver" => |_: &mut Vm, this: Object| this.parts().receiver,
        "unbind" => |_: &mut Vm, this: Object| wrap(Parts { receiver: None, ..this.parts() }),
        "to_proc" => |_: &mut Vm, this: Object| Proc::of_function(true, this.method().arity(), this.into(), call),
    });
    unbound.define(methods! { "bind" => bind, "bind_call" => bind_call });
    Core::Kernel.get().define(methods! {
        "method" => |vm: &mut Vm, this: Value, name: Sym| method_of(vm, this, name, false),
        "public_method" => |vm: &mut Vm, this: Value, name: Sym| method_of(vm, this, name, true),
        "singleton_method" => singleton_method,
    });
    Core::Module.get().define(methods! {
        "instance_method" => |vm: &mut Vm, this: Class, name: Sym| instance_method(vm, this, name, false),
        "public_instance_method" => |vm: &mut Vm, this: Class, name: Sym| instance_method(vm, this, name, true),
    });
}

fn wrap(parts: Parts) -> Object {
    let class = if parts.receiver.is_some() {
        Core::Method
    } else {
        Core::UnboundMethod
    };
    Object::wrap(class.get(), MethodObject(RefCell::new(parts)))
}

fn unavailable(vm: &mut Vm, class: &Class, name: Sym, receiver: &Value) -> Unwind {
    let noun = if class.is_module() { "module" } else { "class" };
    let shown = class.display_name();
    let message = match class.find_method(name).map(|method| method.visibility) {
        Some(Visibility::Private) => format!("method '{name}' for {noun} '{shown}' is private"),
        Some(_) => format!("method '{name}' for {noun} '{shown}' is protected"),
        None => format!("undefined method '{name}' for {noun} '{shown}'"),
    };
    vm.name_error(Core::NameError, message, name, receiver)
}

fn method_of(vm: &mut Vm, this: Value, name: Sym, public_only: bool) -> Result<Object> {
    let origin = this.dispatch_class();
    let method = match vm
        .refined_for_caller(&this, name)
        .or_else(|| origin.find_method(name))
    {
        Some(method) if !public_only || method.visibility == Visibility::Public => {
            vm.load_method(&method)?
        }
        None if vm.responds_to_missing(&this, name, !public_only)? == Some(true) => {
            let forward = Proc::of_function(
                true,
                -1,
                Array::pair(&this, name).into(),
                |vm, target, args| {
                    let target = vm.convert_to_array(target)?;
                    let name = vm.convert_to_sym(&target.at(1))?;
                    vm.call_missing(&target.at(0), name, args, MissingReason::Undefined)
                },
            );
            Method::internal(MethodData::new(
                &this.class(),
                name,
                MethodBody::Proc(forward),
                Visibility::Public,
            ))
        }
        _ => return Err(unavailable(vm, &origin, name, &this)),
    };
    Ok(wrap(Parts {
        method,
        receiver: Some(this),
        origin,
    }))
}

fn singleton_method(vm: &mut Vm, this: Value, name: Sym) -> Result<Object> {
    let is_own = |singleton: Class| {
        singleton
            .stretch()
            .iter()
            .any(|member| member.own_method(name).is_some())
    };
    if this.existing_singleton_class().is_some_and(is_own) && this.find_method(name).is_some() {
        return method_of(vm, this, name, false);
    }
    let message = format!(
        "undefined singleton method '{name}' for {}",
        vm.inspect_text(&this)?
    );
    Err(vm.name_error(Core::NameError, message, name, &this))
}

fn instance_method(vm: &mut Vm, this: Class, name: Sym, public_only: bool) -> Result<Object> {
    match this
        .find_method(name)
        .filter(|method| !public_only || method.visibility == Visibility::Public)
    {
        Some(method) => Ok(wrap(Parts {
            method: vm.load_method(&method)?,
            receiver: None,
            origin: this,
        })),
        None => Err(unavailable(vm, &this, name, this.value())),
    }
}

fn call(vm: &mut Vm, object: &Value, args: Args) -> Result<Value> {
    match object.cast::<MethodObject>().map(|object| object.parts()) {
        Some(Parts {
            method,
            receiver: Some(receiver),
            ..
        }) => vm.invoke(&method, &receiver, args),
        _ => raise!(vm, TypeError, "can't call unbound method; bind first"),
    }
}

fn check_bindable(vm: &mut Vm, method: &Method, receiver: &Value) -> Result<()> {
    if method.owner.is_module()
        || receiver.is_a(&method.owner)
        || !method.home.is_module() && receiver.is_a(&method.home)
    {
        Ok(())
    } else if method.owner.is_singleton() {
        raise!(
            vm,
            TypeError,
            "singleton method called for a different object"
        )
    } else {
        raise!(
            vm,
            TypeError,
            "bind argument must be an instance of {}",
            method.owner.display_name()
        )
    }
}

fn bind(vm: &mut Vm, this: Object, receiver: Value) -> Result<Object> {
    let method = this.method();
    check_bindable(vm, &method, &receiver)?;
    Ok(wrap(Parts {
        method,
        origin: receiver.dispatch_class(),
        receiver: Some(receiver),
    }))
}

fn bind_call(vm: &mut Vm, this: Object, receiver: Value, args: Args) -> Result<Value> {
    let method = this.method();
    check_bindable(vm, &method, &receiver)?;
    vm.invoke(&method, &receiver, args)
}

fn super_method(vm: &mut Vm, this: Object) -> Result<Option<Object>> {
    let parts = this.parts();
    let next = parts
        .origin
        .find_super_method(&parts.method)
        .map(|next| vm.load_method(&next))
        .transpose()?;
    Ok(next.map(|method| wrap(Parts { method, ..parts })))
}

/// A number that aliases of one method share.
fn body_identity(method: &Method) -> usize {
    match &method.body {
        MethodBody::Ruby { code, .. } => std::rc::Rc::as_ptr(code) as usize,
        MethodBody::Builtin { function, .. } => *function as usize,
        MethodBody::Reader(name) => name.index() as usize * 2,
        MethodBody::Writer(name) => name.index() as usize * 2 + 1,
        MethodBody::Proc(proc) if proc.captured.as_array().is_none() => {
            proc.value().bits() as usize
        }
        _ => method.original_name.index() as usize,
    }
}

fn equals(_: &mut Vm, this: Object, other: Value) -> bool {
    let Some(other) = other.cast::<MethodObject>() else {
        return false;
    };
    let (own, theirs) = (this.parts(), other.parts());
    own.receiver.as_ref().map(Value::bits) == theirs.receiver.as_ref().map(Value::bits)
        && own.method.home.same(&theirs.method.home)
        && body_identity(&own.method) == body_identity(&theirs.method)
}

fn inspect(vm: &mut Vm, this: Object) -> Result<String> {
    let Parts {
        method,
        receiver,
        origin,
    } = this.parts();
    let owner = method.owner.display_name();
    let holder = match (&receiver, method.owner.attached()) {
        (Some(receiver), Some(attached)) if receiver.same(&attached) => {
            format!("{}.", vm.inspect_text(receiver)?)
        }
        (Some(receiver), Some(attached)) => format!(
            "{}({}).",
            vm.inspect_text(receiver)?,
            vm.inspect_text(&attached)?
        ),
        (Some(receiver), None) => {
            let class = if receiver.as_class().is_some() {
                origin
            } else {
                receiver.class()
            };
            if class.same(&method.owner) {
                format!("{owner}#")
            } else {
                format!("{}({owner})#", class.display_name())
            }
        }
        (None, _) => format!("{owner}#"),
    };
    let original = if method.name == method.original_name {
        String::new()
    } else {
        format!("({})", method.original_name)
    };
    let place = method
        .source_location()
        .map(|location| format!(" {location}"))
        .unwrap_or_default();
    let (class, parameters) = (
        this.value().class_name(),
        signature::spell(&this.signature()),
    );
    Ok(format!(
        "#<{class}: {holder}{}{original}({parameters}){place}>",
        method.name
    ))
}
