//! Reflection on constants.

use crate::runtime::{
    Array, Class, Constant, ConstantValue, Core, Frame, Result, Sym, Unwind, Value, Vm, methods,
    raise, sym,
};
use crate::text::identifiers::is_constant_name;

/// Parts of Ruby that are left out, and whose names therefore get a clearer error than a misspelling does.
const LEFT_OUT: [&str; 3] = ["Ractor", "RubyVM", "Continuation"];

pub fn install() {
    let module = Core::Module.get();
    module.define(methods! {
        "const_get" => get,
        "const_set" => set,
        "const_defined?" => is_defined,
        "const_source_location" => source_location,
        #[hidden] "const_missing" => missing,
        "constants" => names,
        "private_constant" => |vm: &mut Vm, this: Class, names: &[Value]| {
            mark(vm, &this, names, |it| it.private = true)
        },
        "public_constant" => |vm: &mut Vm, this: Class, names: &[Value]| {
            mark(vm, &this, names, |it| it.private = false)
        },
        "deprecate_constant" =>
            |vm: &mut Vm, this: Class, names: &[Value]| {
                mark(vm, &this, names, |it| it.deprecated = true).map(|()| this)
            },
    });
    module.define_private(
        methods! { "remove_const" => remove, "const_added" => |_: &mut Vm, _: Value, _: Value| () },
    );
    module.define_singleton(methods! {
        "nesting" => |vm: &mut Vm, _: Value| nesting(vm).into_iter().collect::<Array>(),
        "constants" => names_in_sight,
    });
}

fn nesting(vm: &Vm) -> Vec<Class> {
    vm.ruby_frame()
        .map(Frame::scope)
        .map_or_else(Vec::new, |scope| scope.nesting())
}

fn wrong_name(vm: &mut Vm, class: &Class, name: &str) -> Unwind {
    vm.name_error(
        Core::NameError,
        format!("wrong constant name {name}"),
        Sym::new(name),
        class.value(),
    )
}

/// The name, if a constant can have it.
fn checked_name(vm: &mut Vm, class: &Class, name: Sym) -> Result<Sym> {
    if is_constant_name(&name.text()) {
        Ok(name)
    } else {
        Err(wrong_name(vm, class, &name.text()))
    }
}

/// Where a lookup starts, and the names along the path that it follows.
fn parse_path(vm: &mut Vm, class: Class, path: &Value) -> Result<(Class, Vec<Sym>)> {
    if let Some(name) = path.as_sym() {
        return Ok((class.clone(), vec![checked_name(vm, &class, name)?]));
    }
    let path = vm.convert_to_str(path)?.to_text(vm);
    if is_constant_name(&path) {
        return Ok((class, vec![Sym::new(&path)]));
    }
    let (start, rest) = path
        .strip_prefix("::")
        .map_or((class.clone(), &path[..]), |rest| {
            (Core::Object.get().clone(), rest)
        });
    match rest.split("::").find(|name| !is_constant_name(name)) {
        Some(name) => Err(wrong_name(
            vm,
            &class,
            if name.is_empty() || name.contains(':') {
                &path
            } else {
                name
            },
        )),
        None => Ok((start, rest.split("::").map(Sym::new).collect())),
    }
}

/// The owner of the `index`th name of a path.
fn owner(class: &Class, name: Sym, index: usize, inherit: bool) -> Option<Class> {
    class
        .constant_owner(name, index == 0)
        .filter(|owner| inherit || owner.same(class))
}

/// The value of a plain constant that is named by a Symbol.
fn at_once(class: &Class, name: &Value, inherit: Option<bool>) -> Option<Value> {
    let name = name.as_sym()?;
    class
        .plain_constant(name)
        .or_else(|| owner(class, name, 0, inherit.unwrap_or(true))?.plain_constant(name))
}

fn get(vm: &mut Vm, this: Class, path: Value, inherit: Option<bool>) -> Result<Value> {
    if let Some(value) = at_once(&this, &path, inherit) {
        return Ok(value);
    }
    let (start, names) = parse_path(vm, this, &path)?;
    let mut value = Value::from(start);
    for (index, name) in names.into_iter().enumerate() {
        let Some(class) = value.as_class().cloned() else {
            raise!(
                vm,
                TypeError,
                "{} does not refer to class/module",
                vm.inspect_text(&value)?
            );
        };
        value = match vm
            .resolve_constant(name, || owner(&class, name, index, inherit.unwrap_or(true)))?
        {
            Some((owner, _)) if index > 0 => vm.constant_under(&owner, name)?,
            Some((_, value)) => value,
            None => vm.send(class.value(), sym!("const_missing"), &[name.into()])?,
        };
    }
    Ok(value)
}

/// The entry at the end of a path, without loading it.
fn find(vm: &mut Vm, this: Class, path: &Value, inherit: Option<bool>) -> Result<Option<Constant>> {
    let (mut class, names) = parse_path(vm, this, path)?;
    for (index, &name) in names.iter().enumerate() {
        let Some(owner) = owner(&class, name, index, inherit.unwrap_or(true)) else {
            break;
        };
        if index + 1 == names.len() {
            return Ok(owner.own_constant(name));
        }
        let Some(inner) = vm.load_constant(&owner, name)? else {
            break;
        };
        class = vm.expect_module(&inner)?;
    }
    Ok(None)
}

fn is_defined(vm: &mut Vm, this: Class, path: Value, inherit: Option<bool>) -> Result<bool> {
    Ok(at_once(&this, &path, inherit).is_some()
        || find(vm, this, &path, inherit)?
            .is_some_and(|constant| vm.constant_is_available(&constant)))
}

fn source_location(
    vm: &mut Vm,
    this: Class,
    path: Value,
    inherit: Option<bool>,
) -> Result<Option<Array>> {
    let constant = find(vm, this, &path, inherit)?;
    Ok(constant.map(|constant| {
        constant
            .location
            .map_or_else(Array::new, |location| location.to_pair())
    }))
}

fn set(vm: &mut Vm, this: Class, name: Sym, value: Value) -> Result<Value> {
    checked_name(vm, &this, name)?;
    vm.set_constant(&this, name, value.clone()).map(|()| value)
}

/// The full name of a constant that Ruby has and balas leaves out.
fn left_out(holder: &Class, name: &str) -> Option<String> {
    if holder.same(Core::Encoding.get()) && name == "CESU_8" {
        Some(format!("Encoding::{name}"))
    } else if name == "Buffer" && holder.name().is_some_and(|holder| holder == "IO") {
        Some("IO::Buffer".into())
    } else {
        LEFT_OUT.contains(&name).then(|| name.into())
    }
}

fn missing(vm: &mut Vm, this: Class, name: Sym) -> Result<Value> {
    if let Some(path) = left_out(&this, &name.text()) {
        let message = format!("uninitialized constant {path} ({path} is not supported by balas)");
        return Err(vm.name_error(Core::NameError, message, name, this.value()));
    }
    Err(vm.missing_constant(&this, name))
}

fn public_names(holders: impl IntoIterator<Item = Class>) -> Array {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut names = Vec::new();
    for holder in holders {
        let is_public = |name: Sym| {
            holder
                .own_constant(name)
                .is_some_and(|constant| !constant.private)
        };
        names.extend(
            holder
                .constant_names()
                .into_iter()
                .filter(|&name| seen.insert(name) && is_public(name)),
        );
    }
    names.into_iter().collect()
}

fn names(_: &mut Vm, this: Class, inherit: Option<bool>) -> Array {
    let object = Core::Object.get();
    match inherit {
        Some(false) => public_names([this]),
        _ => public_names(
            this.ancestors()
                .into_iter()
                .take_while(|class| this.same(object) || !class.same(object)),
        ),
    }
}

fn names_in_sight(vm: &mut Vm, this: Class, inherit: Option<bool>) -> Array {
    if inherit.is_some() || !this.same(Core::Module.get()) {
        return names(vm, this, inherit);
    }
    let lexical = nesting(vm);
    let inherited = lexical.first().map(Class::ancestors).unwrap_or_default();
    public_names(
        lexical
            .into_iter()
            .chain(inherited)
            .chain(Core::Object.get().ancestors()),
    )
}

fn not_defined(vm: &mut Vm, class: &Class, name: Sym) -> Unwind {
    vm.name_error(
        Core::NameError,
        format!("constant {}::{name} not defined", class.display_name()),
        name,
        class.value(),
    )
}

fn mark(vm: &mut Vm, class: &Class, names: &[Value], change: fn(&mut Constant)) -> Result<()> {
    for name in names {
        let name = vm.convert_to_sym(name)?;
        let mut constant = class
            .own_constant(name)
            .ok_or_else(|| not_defined(vm, class, name))?;
        change(&mut constant);
        class.insert_constant(name, constant);
    }
    Ok(())
}

fn remove(vm: &mut Vm, this: Class, name: Sym) -> Result<Value> {
    if !is_constant_name(&name.text()) {
        let message = format!("'{name}' is not allowed as a constant name");
        return Err(vm.name_error(Core::NameError, message, name, this.value()));
    }
    vm.check_frozen(&this)?;
    match this.own_constant(name) {
        Some(Constant {
            value: ConstantValue::Autoload(_) | ConstantValue::Loading { .. },
            ..
        }) => {}
        Some(_) => {
            _ = vm.resolve_constant(name, || this.own_constant(name).map(|_| this.clone()))?
        }
        None if this.constant_owner(name, false).is_some() => {
            let message = format!("cannot remove {}::{name}", this.display_name());
            return Err(vm.name_error(Core::NameError, message, name, this.value()));
        }
        None => return Err(not_defined(vm, &this, name)),
    }
    Ok(
        match this.remove_constant(name).map(|constant| constant.value) {
            Some(ConstantValue::Set(value)) => value,
            _ => Value::NIL,
        },
    )
}
