//! `require`, `require_relative`, `load` and `__dir__`.

use std::path::Path;
use std::rc::Rc;

use crate::builtins::kernel::clone_object;
use crate::eval::run_file;
use crate::load::features::{self, expand, is_explicit, path_text};
use crate::load::requiring::{read_source, require_feature};
use crate::runtime::{Class, Core, Definee, Frame, Result, Scope, Value, Vm, methods, raise};

pub fn install() {
    Core::Kernel.get().define_module_functions(methods! {
        "require" => |vm: &mut Vm, _: Value, name: Value| {
            path_text(vm, &name).and_then(|name| require_feature(vm, &name))
        },
        "require_relative" => require_relative,
        "load" => load,
        "__dir__" => folder_of_caller,
    });
}

/// The path of the calling file: its real one, or the one that `eval` was given.
fn path_of_caller(vm: &mut Vm) -> Option<String> {
    let source = vm.ruby_frame().and_then(Frame::code)?.source.clone();
    features::real_path_of(vm, &source)
        .or_else(|| (!source.path.starts_with("(eval")).then(|| source.path.clone()))
}

fn folder_of(path: &str) -> &Path {
    Path::new(path)
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

fn folder_of_caller(vm: &mut Vm, _: Value) -> Option<String> {
    path_of_caller(vm).map(|path| folder_of(&path).to_string_lossy().into_owned())
}

fn require_relative(vm: &mut Vm, _: Value, name: Value) -> Result<bool> {
    let name = path_text(vm, &name)?;
    let Some(base) = path_of_caller(vm) else {
        raise!(vm, LoadError, "cannot infer basepath")
    };
    require_feature(vm, &expand(&folder_of(&base).join(name)).to_string_lossy())
}

fn load(vm: &mut Vm, _: Value, name: Value, wrap: Option<Value>) -> Result<bool> {
    let name = path_text(vm, &name)?;
    let found = match is_explicit(&name) {
        true if name.starts_with('~') => Some(expand(Path::new(&name))),
        true => None,
        false => features::search_load_path(vm, &name, false)?,
    };
    let path = found.map_or(name, |path| path.to_string_lossy().into_owned());
    let source = Rc::new(read_source(vm, &path)?);
    features::remember_real_path(vm, &path);
    let Some(wrap) = wrap.filter(Value::is_truthy) else {
        return run_file(vm, source, &vm.main(), &Scope::top()).map(|_| true);
    };
    let module = wrap.as_class().filter(|module| module.is_module()).cloned();
    let module = module.unwrap_or_else(|| Class::new_module(Core::Module.get()));
    let this = clone_object(vm, vm.main(), None)?;
    vm.singleton_class(&this)?.include(&module);
    let scope = Scope::open(Some(Scope::top()), Definee::Module(module), true);
    scope
        .visibility
        .set(crate::runtime::DefaultVisibility::Private);
    run_file(vm, source, &this, &scope).map(|_| true)
}
