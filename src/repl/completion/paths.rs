//! The names of files and libraries.

use std::path::{Path, PathBuf};

use super::Completions;
use crate::load;
use crate::repl::entry::is_word_character;
use crate::runtime::Vm;

/// Completes an open String that follows `call`, if that is a `require`.
pub fn library_names(vm: &mut Vm, call: &str, prefix: &str) -> Option<Completions> {
    let method = call
        .trim_end_matches([' ', '('])
        .rsplit(|character| !is_word_character(character))
        .next()?;
    let (mut names, folders) = match method {
        "require" => {
            let folders = load::load_path(vm).to_vec();
            let folders = folders
                .iter()
                .filter_map(|folder| Some(PathBuf::from(folder.as_str()?.to_text(vm))));
            let built_in = load::manifest::built_in_names();
            (built_in.map(String::from).collect(), folders.collect())
        }
        "require_relative" => (Vec::new(), vec![PathBuf::from(".")]),
        _ => return None,
    };
    let folders = if prefix.starts_with(['.', '/']) {
        vec![PathBuf::from(".")]
    } else {
        folders
    };
    // A library's parts are offered once its name has been typed.
    names.retain(|name: &String| {
        !name.contains('/') || !prefix.is_empty() && name.starts_with("io/") || prefix.contains('/')
    });
    for entry in folders.iter().flat_map(|folder| entries_in(folder, prefix)) {
        names.extend(
            entry
                .strip_suffix(".rb")
                .or(entry.ends_with('/').then_some(&entry[..]))
                .map(String::from),
        );
    }
    Some(Completions::of(prefix, names))
}

/// The paths in the folder that `prefix` has got to, starting from `base`. A folder's ends in a slash.
pub fn entries_in(base: &Path, prefix: &str) -> Vec<String> {
    let folder = &prefix[..prefix.rfind('/').map_or(0, |at| at + 1)];
    let entries = base.join(folder).read_dir().into_iter().flatten().flatten();
    let path_of = |entry: std::fs::DirEntry| {
        let name = entry
            .file_name()
            .into_string()
            .ok()
            .filter(|name| !name.starts_with('.') || prefix != folder)?;
        Some(format!(
            "{folder}{name}{}",
            if entry.path().is_dir() { "/" } else { "" }
        ))
    };
    entries.filter_map(path_of).collect()
}
