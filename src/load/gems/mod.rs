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
    let Some(found) = found else {
        return Ok(catalogue.find_in_replaced(file));
    };
    if READS_LOAD_PATH.contains(&stem)
        && let Some(library) = found.ancestors().nth(file.split('/').count())
    {
        list_library(vm, library);
    }
    Ok(Some(found))
}

/// The files of the standard library that look on `$LOAD_PATH` for the data that was installed with them.
const READS_LOAD_PATH: &[&str] = &["rdoc/options"];

/// An installed Ruby's library that is on `$LOAD_PATH` only for its data. `require` still tries it last.
#[derive(Default)]
struct ListedLibrary(Option<PathBuf>);

fn list_library(vm: &mut Vm, folder: &Path) {
    if vm.state::<ListedLibrary>().0.is_none() {
        vm.state::<ListedLibrary>().0 = folder.canonicalize().ok();
        load_path(vm).push(vm, path_value(folder));
    }
}

pub fn is_in_listed_library(vm: &mut Vm, path: &Path) -> bool {
    let listed = &vm.state::<ListedLibrary>().0;
    listed
        .as_ref()
        .is_some_and(|folder| path.starts_with(folder))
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
