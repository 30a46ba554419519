//! Running the files that `require` and `load` name.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::embedded::core_file_named;
use super::features::{self, Found, expand, is_explicit, is_loaded, loaded_features, path_text};
use crate::builtins::kernel::clone_object;
use crate::builtins::thread;
use crate::eval::run_file;
use crate::runtime::{
    Class, Core, Definee, Frame, Result, Scope, Unwind, Value, Vm, methods, raise, sym,
};
use crate::syntax::Source;

/// The features that are being required, each with the thread that is at it.
#[derive(Default)]
struct InProgress(FxHashMap<String, Value>);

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

/// `cannot load such file`, with a reason after it if there is one.
pub fn load_error(vm: &mut Vm, name: &str, reason: &str) -> Unwind {
    let reason = if reason.is_empty() {
        String::new()
    } else {
        format!(" ({reason})")
    };
    vm.error_with(
        Core::LoadError.get(),
        format!("cannot load such file -- {name}{reason}"),
        &[(sym!("path"), name.into())],
    )
}

/// Ruby's very message, with advice that only a report shows.
pub fn load_error_with_advice(vm: &mut Vm, name: &str, advice: Option<String>) -> Unwind {
    let details = [(sym!("path"), name.into()), (sym!("advice"), advice.into())];
    vm.error_with(
        Core::LoadError.get(),
        format!("cannot load such file -- {name}"),
        &details,
    )
}

pub(super) fn is_being_required(vm: &mut Vm, feature: &str) -> bool {
    vm.state::<InProgress>().0.contains_key(feature)
}

/// `require name`.
pub fn require_feature(vm: &mut Vm, name: &str) -> Result<bool> {
    if let Some(file) = core_file_named(name) {
        return vm.load_core_file(file).map(|()| true);
    }
    if !is_explicit(name)
        && (name.ends_with(".rb") && is_loaded(vm, name) || is_loaded(vm, &format!("{name}.rb")))
    {
        return Ok(false);
    }
    let Some(found) = features::resolve(vm, name)? else {
        return if is_loaded(vm, name) {
            Ok(false)
        } else {
            Err(features::not_found(vm, name))
        };
    };
    let feature = found.feature();
    if is_loaded(vm, &feature) {
        return Ok(false);
    }
    let current = vm.send(Core::Thread.get().value(), sym!("current"), &[])?;
    while let Some(loader) = vm.state::<InProgress>().0.get(&feature) {
        if loader.same(&current) {
            vm.warn_verbose(&format!(
                "loading in progress, circular require considered harmful - {feature}"
            ))?;
            return Ok(false);
        }
        thread::sleep(vm, Some(Duration::from_millis(1)))?;
        if is_loaded(vm, &feature) {
            return Ok(false);
        }
    }
    vm.state::<InProgress>().0.insert(feature.clone(), current);
    let result = run_feature(vm, found, &feature);
    vm.state::<InProgress>().0.remove(&feature);
    if result? {
        loaded_features(vm).push(vm, feature);
        return Ok(true);
    }
    Ok(false)
}

/// Returns false if the file has been required already, through a link.
fn run_feature(vm: &mut Vm, found: Found, feature: &str) -> Result<bool> {
    let source = match found {
        Found::File(_) => {
            let real = features::remember_real_path(vm, feature);
            if features::is_loaded_as_another(vm, &real) {
                return Ok(false);
            }
            read_source(vm, feature)?
        }
        Found::BuiltIn(_, library) => {
            library.install.map_or(Ok(()), |install| install(vm))?;
            Source::new(feature.into(), library.text.unwrap_or_default().into(), 1)
        }
    };
    run_file(vm, Rc::new(source), &vm.main(), &Scope::top()).map(|_| true)
}

fn read_source(vm: &mut Vm, path: &str) -> Result<Source> {
    let bytes = std::fs::read(path).map_err(|_| load_error(vm, path, ""))?;
    Ok(Source::from_file_bytes(path.into(), bytes))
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
