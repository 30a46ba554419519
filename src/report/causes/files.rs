//! Files that are not there: a misspelt name, or a path that was meant to start at the script.

use std::path::Path;

use super::spelling::{closest, did_you_mean};
use super::{Hint, Scene};
use crate::load::manifest;
use crate::runtime::{Core, Fault, sym};

const MOST_NEIGHBOURS: usize = 5000;

/// The names in a path's folder.
fn neighbours(path: &Path) -> impl Iterator<Item = String> {
    let folder = path.parent().map(|folder| Path::new(".").join(folder));
    let entries = folder.and_then(|folder| folder.read_dir().ok());
    let entries = entries.into_iter().flatten().take(MOST_NEIGHBOURS);
    entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok())
}

pub fn not_found(scene: &mut Scene) -> Option<Hint> {
    let Fault::NoFile(name) = scene.fault()? else {
        return None;
    };
    let path = Path::new(&name);
    if name == "~" || name.starts_with("~/") {
        return Some(Hint::new(format!(
            "Only a shell reads ~ as the home folder. Write File.expand_path({name:?})."
        )));
    }
    let script_folder = Path::new(&*scene.tree.source.path).parent()?;
    if !path.exists() && script_folder.join(path).exists() {
        return Some(Hint::new(format!(
            "The file is beside the script, but a relative path starts at the current folder. \
             Write File.join(__dir__, {name:?})."
        )));
    }
    let without_digits = |name: &str| name.replace(char::is_numeric, "");
    let is_missing =
        |part: &&Path| !part.as_os_str().is_empty() && part.symlink_metadata().is_err();
    let missing = path.ancestors().take_while(is_missing).last()?;
    let wrong = missing.file_name()?.to_str()?;
    // A name that differs only in its numbers is another file of a series.
    let others = neighbours(missing).filter(|other| without_digits(other) != without_digits(wrong));
    let folder = (missing != path).then(|| format!("There is no folder {}.", missing.display()));
    let sentences: Vec<String> = folder
        .into_iter()
        .chain(did_you_mean(&closest(wrong, others)))
        .collect();
    (!sentences.is_empty()).then(|| Hint::new(sentences.join(" ")))
}

pub fn misspelt_feature(scene: &mut Scene) -> Option<Hint> {
    let name = scene
        .exception
        .ivar(sym!("path"))?
        .as_str()?
        .to_text(scene.vm);
    let path = Path::new(name.strip_suffix(".rb").unwrap_or(&name));
    let found = match scene
        .call()
        .filter(|_| scene.is(Core::LoadError) && scene.is_direct())?
    {
        call if &*call.name == "require_relative" => {
            let scripts =
                neighbours(path).filter_map(|name| Some(name.strip_suffix(".rb")?.to_owned()));
            closest(path.file_name()?.to_str()?, scripts)
        }
        _ => closest(path.to_str()?, manifest::built_in_names().map(String::from)),
    };
    did_you_mean(&found).map(Hint::new)
}
