//! Adding and removing methods.

use super::visibility::default_visibility;
use crate::builtins::callable::MethodObject;
use crate::eval::{
    alias_method, check_modifiable, define_method, define_with_default, notify, undefine_method,
};
use crate::runtime::{
    Array, Block, Class, Core, DefaultVisibility, MethodBody, MethodData, Result, Sym, Value,
    Visibility, Vm, methods, raise, required_block,
};
use crate::text::identifiers::is_identifier;

pub fn install() {
    let module = Core::Module.get();
    module.define(methods! {
        "attr" => attr,
        "attr_reader" => |vm: &mut Vm, this: Class, names: &[Value]| attributes(vm, &this, names, true, false),
        "attr_writer" => |vm: &mut Vm, this: Class, names: &[Value]| attributes(vm, &this, names, false, true),
        "attr_accessor" => |vm: &mut Vm, this: Class, names: &[Value]| attributes(vm, &this, names, true, true),
        "define_method" => define,
        "alias_method" => |vm: &mut Vm, this: Class, new: Sym, old: Sym| {
            alias_method(vm, &this, new, old).map(|()| new)
        },
        "remove_method" => |vm: &mut Vm, this: Class, names: &[Value]| for_each_name(vm, this, names, remove),
        "undef_method" => |vm: &mut Vm, this: Class, names: &[Value]| for_each_name(vm, this, names, undefine_method),
    });
    module.define_private(methods! {
        "method_added" | "method_removed" | "method_undefined" => |_: &mut Vm, _: Value, _: Value| (),
        "ruby2_keywords" => ruby2_keywords,
    });
}

fn for_each_name(
    vm: &mut Vm,
    this: Class,
    names: &[Value],
    act: fn(&mut Vm, &Class, Sym) -> Result<()>,
) -> Result<Class> {
    for name in names {
        let name = vm.convert_to_sym(name)?;
        act(vm, &this, name)?;
    }
    Ok(this)
}

fn attr(vm: &mut Vm, this: Class, names: &[Value]) -> Result<Array> {
    match names {
        [_, writable] if writable.same(&Value::TRUE) || writable.same(&Value::FALSE) => {
            vm.warn_deprecated("optional boolean argument is obsoleted")?;
            attributes(vm, &this, &names[..1], true, writable.is_truthy())
        }
        _ => attributes(vm, &this, names, true, false),
    }
}

fn attributes(
    vm: &mut Vm,
    class: &Class,
    names: &[Value],
    readers: bool,
    writers: bool,
) -> Result<Array> {
    let visibility = default_visibility(vm, class).for_instances();
    let defined = Array::new();
    for given in names {
        let name = vm.convert_to_sym(given)?;
        if !is_identifier(name.bytes()) {
            return Err(vm.invalid_name(
                format!("invalid attribute name '{name}'"),
                given,
                class.value(),
            ));
        }
        let variable = Sym::from_bytes(&[b"@", name.bytes()].concat(), name.encoding());
        let reader = readers.then_some((name, MethodBody::Reader(variable)));
        for (name, body) in reader
            .into_iter()
            .chain(writers.then(|| (name.setter(), MethodBody::Writer(variable))))
        {
            define_method(
                vm,
                MethodData {
                    location: vm.location(),
                    ..MethodData::new(class, name, body, visibility)
                },
            )?;
            defined.push(vm, name);
        }
    }
    Ok(defined)
}

pub(super) fn define(
    vm: &mut Vm,
    this: Class,
    name: Sym,
    body: Option<Value>,
    block: Option<Block>,
) -> Result<Sym> {
    let default = default_visibility(vm, &this);
    define_from(vm, &this, name, body, block, default)
}

/// `define_method`, from a Proc, a Method, an UnboundMethod or else the block.
pub fn define_from(
    vm: &mut Vm,
    class: &Class,
    name: Sym,
    body: Option<Value>,
    block: Option<Block>,
    default: DefaultVisibility,
) -> Result<Sym> {
    let body = body.map_or_else(
        || required_block(vm, block).map(|block| block.to_proc().into()),
        Ok,
    )?;
    if let Some(proc) = body.as_proc() {
        return define_with_default(vm, class, name, MethodBody::Proc(proc.clone()), default)
            .map(|()| name);
    }
    let Some(method) = body.cast::<MethodObject>().map(|object| object.method()) else {
        return Err(vm.wrong_type(&body, "Proc/Method/UnboundMethod"));
    };
    if !method.owner.is_module()
        && !class.is_within(&method.home)
        && !class.is_within(&method.owner)
    {
        if method.owner.is_singleton() {
            raise!(
                vm,
                TypeError,
                "can't bind singleton method to a different class"
            );
        }
        raise!(
            vm,
            TypeError,
            "bind argument must be a subclass of {}",
            method.owner.display_name()
        );
    }
    let copy = |owner: &Class, visibility| MethodData {
        original_name: method.original_name,
        location: method.location.clone(),
        ..MethodData::new(owner, name, method.body.clone(), visibility)
    };
    define_method(vm, copy(class, default.for_instances()))?;
    if default == DefaultVisibility::ModuleFunction {
        define_method(vm, copy(&class.metaclass(), Visibility::Public))?;
    }
    Ok(name)
}

fn remove(vm: &mut Vm, class: &Class, name: Sym) -> Result<()> {
    check_modifiable(vm, class)?;
    if matches!(
        name.bytes(),
        b"object_id" | b"__id__" | b"__send__" | b"initialize"
    ) {
        vm.warn(&format!("removing '{name}' may cause serious problems"))?;
    }
    if class
        .own_method(name)
        .is_none_or(|method| matches!(method.body, MethodBody::Undefined))
    {
        let message = format!("method '{name}' not defined in {}", class.display_name());
        return Err(vm.name_error(Core::NameError, message, name, class.value()));
    }
    class.remove_method(name);
    notify(vm, class, "removed", name)
}

pub(super) fn ruby2_keywords(vm: &mut Vm, this: Class, names: &[Value]) -> Result<()> {
    let mark = |vm: &mut Vm, class: &Class, name: Sym| {
        crate::eval::find_for_alias(vm, class, name)?;
        let reason = match class.own_method(name).map(|method| method.code()) {
            None => "can only set in method defining module",
            Some(None) => "method not defined in Ruby",
            Some(Some(code)) if code.parameters.mark_ruby2_keywords() => return Ok(()),
            Some(Some(_)) => "method accepts keywords or method does not accept argument splat",
        };
        vm.warn(&format!(
            "Skipping set of ruby2_keywords flag for {name} ({reason})"
        ))
    };
    for_each_name(vm, this, names, mark).map(drop)
}
