//! Installed gems and standard libraries, found without running RubyGems.
//! Nothing here touches the disk until a `require` has failed everywhere else.

pub mod catalogue;
pub mod folders;
mod missing;
pub mod specification;
pub mod version;

use std::path::{Path, PathBuf};

use super::{load_error, load_error_with_advice, load_path};
use crate::runtime::{Result, Unwind, Value, Vm};
use catalogue::{Catalogue, Gem, Refusal};

pub fn path_value(path: &Path) -> Value {
    path.to_string_lossy().into_owned().into()
}

/// Activates the first gem that can be, and puts it and its dependencies on `$LOAD_PATH`.
pub fn activate(vm: &mut Vm, choices: &[Gem]) -> std::result::Result<Option<Gem>, Refusal> {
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
    let gem = activate(vm, &choices).map_err(|refusal| load_error(vm, stem, &refusal.message))?;
    if let Some(gem) = gem {
        return Ok(gem.find(file));
    }
    let catalogue = vm.state::<Catalogue>();
    let mut in_libraries = catalogue.libraries().iter().map(|folder| folder.join(file));
    let found = in_libraries.find(|path| path.is_file());
    Ok(found.or_else(|| catalogue.find_in_replaced(file)))
}

pub fn not_found(vm: &mut Vm, name: &str) -> Unwind {
    match missing::reason(vm, name) {
        Some(reason) => load_error(vm, name, &reason),
        None => {
            let advice = missing::advice(vm, name);
            load_error_with_advice(vm, name, advice)
        }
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
