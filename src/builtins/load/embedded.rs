//! The Ruby files that are part of the binary.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::eval::run_file;
use crate::runtime::{Result, Scope, Vm};
use crate::syntax::Source;

/// What the path of every embedded file starts with.
pub const EMBEDDED_PREFIX: &str = "<balas>/";

/// Names, without `.rb`, and texts, sorted by name. `build.rs` writes these tables.
pub type EmbeddedFiles = &'static [(&'static str, &'static str)];

const CORE_FILES: EmbeddedFiles = include!(concat!(env!("OUT_DIR"), "/core_files.rs"));

pub fn find_embedded(files: EmbeddedFiles, name: &str) -> Option<(&'static str, &'static str)> {
    files
        .binary_search_by_key(&name, |(name, _)| name)
        .ok()
        .map(|at| files[at])
}

#[derive(Default)]
struct LoadedCore(FxHashSet<&'static str>);

/// The name of a file of the core, as `require "balas/NAME"` gives it.
pub(super) fn core_file_named(feature: &str) -> Option<&'static str> {
    find_embedded(CORE_FILES, feature.strip_prefix("balas/")?).map(|(name, _)| name)
}

pub fn load_core_file(vm: &mut Vm, name: &'static str) -> Result<()> {
    let Some((_, text)) = find_embedded(CORE_FILES, name) else {
        return Err(super::load_error(vm, name, ""));
    };
    if !vm.state::<LoadedCore>().0.insert(name) {
        return Ok(());
    }
    let mut source = Source::new(format!("{EMBEDDED_PREFIX}core/{name}.rb"), text.into(), 1);
    source.internal = true;
    let result = run_file(vm, Rc::new(source), &vm.main(), &Scope::top());
    result
        .map(drop)
        .inspect_err(|_| _ = vm.state::<LoadedCore>().0.remove(name))
}
