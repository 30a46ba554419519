//! `$LOAD_PATH` and `$LOADED_FEATURES`, and finding the file that a name means.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::copies::{self, InstalledCopy};
use super::{EMBEDDED_PREFIX, gems, load_error, manifest};
use crate::runtime::{Array, Result, Value, Vm, sym};
use crate::syntax::Source;

#[derive(Default)]
struct Search {
    /// For the path of each file that has been run: the file's real path at that time.
    real_paths: FxHashMap<String, String>,
}

pub enum Found {
    File(PathBuf),
    BuiltIn(String),
}

impl Found {
    /// The name of the built-in file that has this entry in `$LOADED_FEATURES`.
    pub fn built_in_name(feature: &str) -> Option<&str> {
        let file = feature.strip_prefix(EMBEDDED_PREFIX)?;
        file.strip_prefix("lib/ruby/")?.strip_suffix(".rb")
    }

    /// Its entry in `$LOADED_FEATURES`.
    pub fn feature(&self) -> String {
        match self {
            Self::File(path) => path.to_string_lossy().into_owned(),
            // Test frameworks hide the standard library's frames by the `/lib/ruby/` in their paths.
            Self::BuiltIn(name) => format!("{EMBEDDED_PREFIX}lib/ruby/{name}.rb"),
        }
    }
}

pub fn load_path(vm: &Vm) -> Array {
    vm.stored_global(sym!("$:"))
        .cast()
        .cloned()
        .unwrap_or_default()
}

pub fn loaded_features(vm: &Vm) -> Array {
    vm.stored_global(sym!("$\""))
        .cast()
        .cloned()
        .unwrap_or_default()
}

pub fn is_loaded(vm: &Vm, feature: &str) -> bool {
    let is_it = |entry: &Value| {
        entry
            .as_str()
            .is_some_and(|entry| entry.bytes(vm) == feature.as_bytes())
    };
    loaded_features(vm).items(vm).iter().any(is_it)
}

/// Notes where a file really is, before the program can change folder or move it. Returns that path.
pub fn remember_real_path(vm: &mut Vm, path: &str) -> String {
    let real = std::fs::canonicalize(path)
        .map_or_else(|_| path.into(), |real| real.to_string_lossy().into_owned());
    vm.state::<Search>()
        .real_paths
        .insert(path.into(), real.clone());
    real
}

/// `None` for code that did not come from a file.
pub fn real_path_of(vm: &mut Vm, source: &Source) -> Option<String> {
    vm.state::<Search>().real_paths.get(&source.path).cloned()
}

/// Whether the same file has been required under another path.
pub fn is_loaded_as_another(vm: &mut Vm, real: &str) -> bool {
    let paths = &vm.state::<Search>().real_paths;
    let others: Vec<String> = paths
        .iter()
        .filter(|(_, known)| *known == real)
        .map(|(path, _)| path.clone())
        .collect();
    others.iter().any(|other| is_loaded(vm, other))
}

/// A path given as a String or as something with `to_path`.
pub fn path_text(vm: &mut Vm, path: &Value) -> Result<String> {
    let path = if path.as_str().is_some() {
        None
    } else {
        vm.try_send(path, sym!("to_path"), &[])?
    }
    .unwrap_or_else(|| path.clone());
    Ok(vm.convert_to_str(&path)?.to_text(vm))
}

/// The absolute form of a path, with `~`, `.` and `..` worked out and links left alone.
pub fn expand(path: &Path) -> PathBuf {
    let in_home = path
        .strip_prefix("~")
        .ok()
        .and_then(|rest| Some(Path::new(&std::env::var_os("HOME")?).join(rest)));
    let path = in_home
        .or_else(|| std::path::absolute(path).ok())
        .unwrap_or_else(|| path.into());
    let mut expanded = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = expanded.pop(),
            other => expanded.push(other),
        }
    }
    expanded
}

pub fn is_explicit(name: &str) -> bool {
    ["/", "./", "../", "~/"]
        .iter()
        .any(|start| name.starts_with(start))
}

/// The first file of this very name in `$LOAD_PATH`, or one that has been loaded from there.
pub fn search_load_path(vm: &mut Vm, name: &str, loaded_wins: bool) -> Result<Option<PathBuf>> {
    let mut candidates = Vec::new();
    for folder in load_path(vm).iter() {
        let folder = path_text(vm, &folder)?;
        candidates.push(expand(
            &Path::new(if folder.is_empty() { "." } else { &folder }).join(name),
        ));
    }
    let features = loaded_features(vm);
    let may_be_loaded = |entry: &Value| {
        entry
            .as_str()
            .is_some_and(|entry| entry.bytes(vm).ends_with(name.as_bytes()))
    };
    let loaded = (loaded_wins && features.items(vm).iter().any(may_be_loaded)).then(|| {
        candidates
            .iter()
            .find(|path| is_loaded(vm, &path.to_string_lossy()))
    });
    let found = loaded
        .flatten()
        .or_else(|| candidates.iter().find(|path| path.is_file()));
    Ok(found.map(|path| {
        if path.exists() {
            with_real_folder(path, name)
        } else {
            path.clone()
        }
    }))
}

/// Ruby resolves the links in the `$LOAD_PATH` entry, but not those in the name.
fn with_real_folder(path: &Path, name: &str) -> PathBuf {
    let folder = path
        .to_str()
        .and_then(|path| path.strip_suffix(name))
        .and_then(|folder| std::fs::canonicalize(folder).ok());
    folder.map_or_else(|| path.into(), |folder| folder.join(name))
}

/// What `require name` would load.
pub fn resolve(vm: &mut Vm, name: &str) -> Result<Option<Found>> {
    let found = search(vm, name)?;
    let Some(Found::File(path)) = &found else {
        return Ok(found);
    };
    match copies::identify(path) {
        None => Ok(found),
        Some(InstalledCopy::ReplacedBy(own)) => Ok(Some(Found::BuiltIn(own))),
        Some(InstalledCopy::LeftOutOf(library)) => {
            let reason =
                format!("balas has its own {library}, without this part; run this with ruby");
            Err(load_error(vm, name, &reason))
        }
    }
}

fn search(vm: &mut Vm, name: &str) -> Result<Option<Found>> {
    let stem = [".rb", ".so"]
        .iter()
        .find_map(|ending| name.strip_suffix(ending))
        .unwrap_or(name);
    let file = format!("{stem}.rb");
    if is_explicit(name) {
        let path = expand(Path::new(&file));
        return Ok(
            (path.is_file() || is_loaded(vm, &path.to_string_lossy())).then_some(Found::File(path))
        );
    }
    if !name.ends_with(".so")
        && let Some(path) = search_load_path(vm, &file, true)?
        && !gems::is_in_listed_library(vm, &path)
    {
        return Ok(Some(Found::File(path)));
    }
    if manifest::is_built_in(stem) {
        return Ok(Some(Found::BuiltIn(stem.into())));
    }
    Ok(gems::find_file(vm, if name.ends_with(".so") { name } else { &file })?.map(Found::File))
}
