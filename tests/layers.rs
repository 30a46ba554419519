//! The order of the source's layers, as `docs/architecture.md` gives it, and the absence of circles in `builtins/`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each may use only those before it.
const LAYERS: &[&str] = &[
    "text",
    "syntax",
    "regexp",
    "runtime",
    "eval",
    "scheduler",
    "os",
    "load",
    "builtins",
    "stdlib",
    "debug",
    "report",
    "repl",
    "cli",
];

fn rust_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().unwrap().flatten() {
        match entry.path() {
            path if path.is_dir() => rust_files(&path, files),
            path if path.extension().is_some_and(|extension| extension == "rs") => files.push(path),
            _ => {}
        }
    }
}

/// Every path that a source text spells, with the braces of `use` multiplied out.
fn paths_in(text: &str) -> Vec<Vec<String>> {
    let code: Vec<&str> = text
        .lines()
        .map(|line| line.split("//").next().unwrap_or(line))
        .collect();
    let spaced = code
        .join(" ")
        .replace("::", " :: ")
        .replace('{', " { ")
        .replace('}', " } ")
        .replace(',', " , ");
    let is_boundary =
        |character: char| !character.is_alphanumeric() && !"_:{},".contains(character);
    let (mut paths, mut path, mut stems, mut previous) =
        (Vec::new(), Vec::<String>::new(), Vec::new(), "");
    for word in spaced.split(is_boundary).filter(|word| !word.is_empty()) {
        match word {
            "::" => {}
            "{" if previous == "::" => stems.push(path.clone()),
            "}" => _ = stems.pop(),
            _ if previous == "::" => path.push(word.into()),
            _ => path = [stems.last().cloned().unwrap_or_default(), vec![word.into()]].concat(),
        }
        paths.push(path.clone());
        previous = word;
    }
    paths
}

/// Each module of the crate, with each path that it names through `crate` or `super`.
fn references() -> Vec<(Vec<String>, Vec<String>)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut files, mut references) = (Vec::new(), Vec::new());
    rust_files(&root, &mut files);
    for file in files {
        let name = file.strip_prefix(&root).unwrap().with_extension("");
        let module: Vec<String> = name
            .iter()
            .map(|part| part.to_string_lossy().into_owned())
            .filter(|part| part != "mod")
            .collect();
        let text = std::fs::read_to_string(&file).unwrap();
        // Inside an inline test module, `super` is the file itself.
        let text = text
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap_or_default();
        for path in paths_in(text) {
            let climbs = path.iter().take_while(|part| *part == "super").count();
            let target = match path.first().map(String::as_str) {
                Some("crate") => path[1..].to_vec(),
                Some("super") => [
                    &module[..module.len().saturating_sub(climbs)],
                    &path[climbs..],
                ]
                .concat(),
                _ => continue,
            };
            references.push((module.clone(), target));
        }
    }
    references
}

#[test]
fn each_layer_uses_only_those_below_it() {
    let rank = |path: &[String]| {
        LAYERS
            .iter()
            .position(|layer| path.first().is_some_and(|first| first == layer))
    };
    let mut faults = BTreeSet::new();
    for (module, target) in references() {
        assert!(
            module.len() == 1 || rank(&module).is_some(),
            "{} is not a known layer",
            module[0]
        );
        if rank(&module).is_some() && rank(&target) > rank(&module) {
            faults.insert(format!("{} uses {}", module.join("::"), target[0]));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_folders_of_builtins_make_no_circle() {
    let mut needs: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for pair in references() {
        if let ([layer, from, ..], [other_layer, to, ..]) = (&pair.0[..], &pair.1[..])
            && layer == "builtins"
            && other_layer == "builtins"
            && from != to
        {
            needs.entry(from.clone()).or_default().insert(to.clone());
        }
    }
    assert!(
        needs["array"].contains("enumerable"),
        "imports were not read"
    );
    // What is left once the folders that need nothing have been taken away, again and again, lies on a circle or uses one.
    while let Some(free) = needs
        .iter()
        .find(|(_, used)| used.iter().all(|name| !needs.contains_key(name)))
        .map(|(name, _)| name.clone())
    {
        needs.remove(&free);
    }
    assert!(needs.is_empty(), "{needs:#?}");
}
