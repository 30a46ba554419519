//! `rubygems`: `Kernel#gem`, and the facts that `ruby/rubygems.rb` presents.

use std::path::PathBuf;

use crate::load::gems::catalogue::{Catalogue, Gem, Refusal, is_built_in};
use crate::load::gems::specification::{Dependency, Specification};
use crate::load::gems::{activate, folders, path_value, version};
use crate::runtime::{Array, ConstantValue, Core, Result, Str, Sym, Value, Vm, methods, sym};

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
        "forget" => |vm: &mut Vm, _: Value| vm.state::<Catalogue>().forget(),
        "confine" => confine,
        "built_in?" => |vm: &mut Vm, _: Value, name: Str| is_built_in(&name.text(vm)),
        "compare" => |vm: &mut Vm, _: Value, left: Str, right: Str| version::compare(&left.text(vm), &right.text(vm)),
        "satisfies?" => |vm: &mut Vm, _: Value, own: Str, to: Str| version::satisfies(&own.text(vm), &to.text(vm)),
    });
    Ok(())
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

/// Makes the gems of these `Gem::Specification`s the only ones that there are.
fn confine(vm: &mut Vm, _: Value, specifications: Array) -> Result<()> {
    let gems = specifications.iter().map(|each| from_ruby(vm, &each));
    let gems = gems.collect::<Result<_>>()?;
    vm.state::<Catalogue>().confine(gems);
    Ok(())
}

fn from_ruby(vm: &mut Vm, specification: &Value) -> Result<Gem> {
    let mut list = |field: &'static str| -> Result<Vec<String>> {
        let value = vm.send(specification, Sym::from_static(field), &[])?;
        let items: Vec<Value> = match value.cast() {
            Some(items) => Array::iter(items).collect(),
            None => vec![value],
        };
        items
            .iter()
            .map(|item| Ok(vm.to_s(item)?.to_text(vm)))
            .collect()
    };
    Ok(Gem::new(Specification {
        name: list("name")?.concat(),
        version: list("version")?.concat(),
        file: list("loaded_from")?.concat().into(),
        folder: list("full_gem_path")?.concat().into(),
        require_paths: list("full_require_paths")?
            .iter()
            .map(PathBuf::from)
            .collect(),
        executables: list("executables")?,
        bin_folder: list("bin_dir")?.concat().into(),
        // A bundle is complete, so nothing is left to choose.
        dependencies: Vec::new(),
        has_extensions: !list("extensions")?.is_empty(),
    }))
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
