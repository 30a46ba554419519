//! Installed gems and standard libraries, found without running RubyGems.
//! Nothing here touches the disk until a `require` has failed everywhere else.

mod catalogue;
mod folders;
mod missing;
mod specification;
mod version;

use std::path::{Path, PathBuf};

use crate::builtins::load::{load_error, load_error_with_advice, load_path};
use crate::runtime::{Array, ConstantValue, Core, Result, Str, Unwind, Value, Vm, methods, sym};
use catalogue::{Catalogue, Gem, Refusal, is_built_in};
use specification::Dependency;

pub fn install() {
    // Programs count on these, since Ruby loads RubyGems at its start and RubyGems loads the others.
    for (name, library) in [
        (sym!("Gem"), "rubygems"),
        (sym!("RbConfig"), "rbconfig"),
        (sym!("Monitor"), "monitor"),
        (sym!("MonitorMixin"), "monitor"),
    ] {
        Core::Object.get().insert_constant(
            name,
            ConstantValue::Autoload(Str::new(library).frozen()).into(),
        );
    }
    Core::Kernel.get().define_private(methods! { "gem" => gem });
}

/// The facts that `ruby/rubygems.rb` presents.
pub fn install_native(vm: &mut Vm) -> Result<()> {
    vm.class_at("Gem")?.define_module("Installed").define_singleton(methods! {
        "homes" => |_: &mut Vm, _: Value| paths(&folders::gem_homes()),
        "libraries" => |vm: &mut Vm, _: Value| paths(vm.state::<Catalogue>().libraries()),
        "gems" => |vm: &mut Vm, _: Value| describe(vm.state::<Catalogue>().installed()),
        "active" => |vm: &mut Vm, _: Value| describe(&vm.state::<Catalogue>().active),
        "built_in?" => |vm: &mut Vm, _: Value, name: Str| is_built_in(&name.text(vm)),
        "compare" => |vm: &mut Vm, _: Value, left: Str, right: Str| version::compare(&left.text(vm), &right.text(vm)),
        "satisfies?" => |vm: &mut Vm, _: Value, own: Str, to: Str| version::satisfies(&own.text(vm), &to.text(vm)),
    });
    Ok(())
}

fn path_value(path: &Path) -> Value {
    path.to_string_lossy().into_owned().into()
}

fn paths(paths: &[PathBuf]) -> Array {
    paths.iter().map(|path| path_value(path)).collect()
}

fn describe(gems: &[Gem]) -> Array {
    let row = |gem: &Gem| {
        vec![
            gem.name[..].into(),
            path_value(&gem.file),
            path_value(&gem.folder),
            paths(&gem.require_paths).into(),
        ]
    };
    gems.iter().map(row).collect()
}

/// Activates the first gem that can be, and puts it and its dependencies on `$LOAD_PATH`.
fn activate(vm: &mut Vm, choices: &[Gem]) -> std::result::Result<Option<Gem>, Refusal> {
    let catalogue = vm.state::<Catalogue>();
    let before = catalogue.active.len();
    let chosen = catalogue.activate_any(choices)?;
    let folders = catalogue.active[before..]
        .iter()
        .flat_map(|gem| &gem.require_paths);
    let folders: Vec<Value> = folders
        .filter(|folder| folder.is_dir())
        .map(|folder| path_value(folder))
        .collect();
    load_path(vm).extend(vm, &folders);
    Ok(chosen)
}

/// `gem "rake", "~> 13.0"`: whether that made a gem active.
fn gem(vm: &mut Vm, _: Value, name: Str, wanted: &[Value]) -> Result<bool> {
    let name = name.to_text(vm);
    if is_built_in(&name) {
        return Ok(false);
    }
    let mut requirements = vec![">= 0".into()];
    if !wanted.is_empty() {
        let class = vm.constant_at("Gem::Requirement")?;
        let requirement = vm.send(&class, sym!("new"), wanted)?;
        requirements = vm
            .to_s(&requirement)?
            .text(vm)
            .split(", ")
            .map(String::from)
            .collect();
    }
    let needed = Dependency { name, requirements };
    let catalogue = vm.state::<Catalogue>();
    let before = catalogue.active.len();
    let choices = catalogue.choices(&needed);
    if let Err(Refusal { class, message }) = choices.and_then(|choices| activate(vm, &choices)) {
        let class = vm.class_at(class)?;
        return Err(vm.error_with(&class, message, &[(sym!("name"), needed.name.into())]));
    }
    Ok(vm.state::<Catalogue>().active.len() > before)
}

/// The file that `require` should load, from a gem or else from an installed Ruby's library.
pub fn find_file(vm: &mut Vm, file: &str) -> Result<Option<PathBuf>> {
    let Some(stem) = file
        .strip_suffix(".rb")
        .filter(|stem| !missing::is_standard_extension(stem))
    else {
        return Ok(None);
    };
    let choices = vm
        .state::<Catalogue>()
        .candidates(|gem| gem.find(file).is_some());
    let found =
        match activate(vm, &choices).map_err(|refusal| load_error(vm, stem, &refusal.message))? {
            Some(gem) => gem.find(file),
            None => vm
                .state::<Catalogue>()
                .libraries()
                .iter()
                .map(|folder| folder.join(file))
                .find(|path| path.is_file()),
        };
    Ok(found)
}

pub fn not_found(vm: &mut Vm, name: &str) -> Unwind {
    match missing::reason(vm, name) {
        Some(reason) => load_error(vm, name, &reason),
        None => load_error_with_advice(vm, name, missing::advice(name)),
    }
}

/// A gem's executable, with its gem activated. The error says which dependency is missing.
pub fn find_executable(vm: &mut Vm, name: &str) -> std::result::Result<Option<PathBuf>, String> {
    let has_it = |gem: &Gem| {
        gem.executables.iter().any(|own| own == name) && gem.bin_folder.join(name).is_file()
    };
    let choices = vm.state::<Catalogue>().candidates(has_it);
    let chosen = activate(vm, &choices).map_err(|refusal| refusal.message)?;
    Ok(chosen.map(|gem| gem.bin_folder.join(name)))
}
