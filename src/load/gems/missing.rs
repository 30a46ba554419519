//! Why `require` found nothing, where more is known than that.

use std::path::{Path, PathBuf};

use super::catalogue::Catalogue;
use super::folders;
use crate::load::{load_path, manifest};
use crate::runtime::{Origin, Vm};

const NEEDS_CRUBY: &str =
    "which balas cannot load; use a pure-Ruby alternative, or run this with ruby";

fn holds_extension(folder: &Path, stem: &str) -> bool {
    ["so", "bundle"]
        .iter()
        .any(|ending| folder.join(format!("{stem}.{ending}")).is_file())
}

/// Their Ruby halves are of no use alone, so they are not searched for.
pub fn is_standard_extension(stem: &str) -> bool {
    matches!(manifest::origin(stem), Some(Origin::Extension))
}

pub fn reason(vm: &mut Vm, name: &str) -> Option<String> {
    let stem = [".rb", ".so", ".bundle"]
        .iter()
        .find_map(|ending| name.strip_suffix(ending))
        .unwrap_or(name);
    let extension = Some(format!("it is a C extension, {NEEDS_CRUBY}"));
    if name.starts_with(['/', '.', '~']) {
        return extension.filter(|_| holds_extension(Path::new(""), stem));
    }
    let mut folders: Vec<PathBuf> = load_path(vm)
        .iter()
        .filter_map(|folder| Some(folder.as_str()?.to_text(vm).into()))
        .collect();
    folders.extend(folders::extensions());
    let catalogue = vm.state::<Catalogue>();
    let owner = catalogue.installed().iter().find(|gem| {
        let holds_it =
            |folders: &[PathBuf]| folders.iter().any(|folder| holds_extension(folder, stem));
        let is_named_for_it =
            stem.split('/').next() == Some(&gem.name) && !is_standard_extension(stem);
        holds_it(&gem.require_paths)
            || gem.has_extensions
                && (is_named_for_it || holds_it(&folders::extensions_of(&gem.folder)))
    });
    if let Some(gem) = owner {
        Some(format!(
            "the gem {} has a C extension, {NEEDS_CRUBY}",
            gem.full_name()
        ))
    } else if is_standard_extension(stem)
        || folders.iter().any(|folder| holds_extension(folder, stem))
    {
        extension
    } else if matches!(manifest::origin(stem), Some(Origin::InstalledRuby)) {
        Some("this part of the standard library is not built in; install Ruby, and balas will use its copy".into())
    } else {
        None
    }
}

/// What to try for a name that may be a gem's. It is kept out of the message, which programs compare.
pub fn advice(vm: &mut Vm, name: &str) -> Option<String> {
    let gem = name
        .split('/')
        .next()
        .filter(|gem| !gem.is_empty() && !name.contains(['.', '~', ' ']))?;
    if vm.state::<Catalogue>().is_bundle() {
        return Some(format!(
            "It is not built in, and no gem of the bundle has it. If it is a gem, add `gem \"{gem}\"` \
             to the Gemfile and run `bundle install`."
        ));
    }
    Some(format!(
        "It is not built in, and no installed gem has it. If it is a gem, try `gem install {gem}`, \
         or name its folder in GEM_PATH."
    ))
}
