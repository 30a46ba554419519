//! Running the files that `require` and `load` name.

use std::rc::Rc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::embedded::{LIBRARY_FILES, core_file_named};
use super::features::{self, Found, is_explicit, is_loaded, loaded_features, resolve};
use super::{engine, gems, manifest};
use crate::eval::run_file;
use crate::os::whole;
use crate::runtime::{Core, Origin, Result, Scope, Str, Unwind, Value, Vm, hooks, sym};
use crate::scheduler;
use crate::syntax::Source;

/// The features that are being required, each with the thread that is at it.
#[derive(Default)]
struct InProgress(FxHashMap<String, Value>);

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

pub fn is_being_required(vm: &mut Vm, feature: &str) -> bool {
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
            Err(gems::not_found(vm, name))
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
        scheduler::sleep(vm, Some(Duration::from_millis(1)))?;
        if is_loaded(vm, &feature) {
            return Ok(false);
        }
    }
    vm.state::<InProgress>().0.insert(feature.clone(), current);
    let result = run_feature(vm, found, &feature);
    vm.state::<InProgress>().0.remove(&feature);
    if result? {
        loaded_features(vm).push(vm, &feature[..]);
        (hooks().on_required)(vm, &feature)?;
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
        Found::BuiltIn(name) => {
            if let Some(Origin::Native(install)) = manifest::origin(&name) {
                install(vm)?;
            }
            let text = LIBRARY_FILES.text(&name).unwrap_or_default();
            Source::new(feature.into(), text, 1)
        }
    };
    run_file(vm, Rc::new(source), &vm.main(), &Scope::top()).map(|_| true)
}

pub fn read_source(vm: &mut Vm, path: &str) -> Result<Source> {
    let bytes = match Found::built_in_name(path) {
        Some(name) => LIBRARY_FILES.text(name),
        None => whole::read_path(vm, path.as_ref())?.ok(),
    };
    let bytes = bytes.ok_or_else(|| load_error(vm, path, ""))?;
    Ok(source_of_file(vm, path.into(), bytes))
}

pub fn source_of_file(vm: &mut Vm, path: String, bytes: Vec<u8>) -> Source {
    let mut source = Source::from_file_bytes(path, bytes);
    source.sees_cruby = engine::sees_cruby(vm, &source);
    source
}

/// Whether requiring an autoload's path would still load something.
pub fn is_pending(vm: &mut Vm, path: &Str) -> bool {
    let name = path.to_text(vm);
    match resolve(vm, &name) {
        Ok(Some(found)) => {
            !is_loaded(vm, &found.feature()) && !is_being_required(vm, &found.feature())
        }
        Ok(None) => !is_loaded(vm, &name),
        Err(unwind) => {
            vm.take_jump(unwind);
            true
        }
    }
}
