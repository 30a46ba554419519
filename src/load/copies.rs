//! Keeping installed copies of the built-in libraries from being loaded.
//!
//! A library comes whole from one place. An installed `uri/file.rb` would reopen the built-in classes and replace
//! their methods with ones that count on another version's internals. Such a file can be reached by its name,
//! through `RUBYLIB`, by `require_relative`, or by the absolute path that `bundle exec` puts in `RUBYOPT`. So the
//! test is made last, on the path that was found.
//!
//! A file of the user's own is never a copy, and neither is another gem's file under the same name, like `json/jwt`.

use std::path::Path;

use super::installation::{Installation, last_name};
use super::manifest;

/// Optional files, or folders of them, that use only their library's public interface. An installed one will do.
const ADD_ONS: &[&str] = &[
    "bigdecimal/jacobian",
    "bigdecimal/ludcmp",
    "bigdecimal/math",
    "bigdecimal/newton",
    "bigdecimal/nlsolve",
    "io/console/size",
    "json/add",
    "optparse/ac",
    "optparse/date",
    "optparse/kwargs",
    "optparse/shellwords",
    "optparse/time",
    "optparse/uri",
    "optparse/version",
    "psych/handlers/recorder",
    "psych/y",
    "rubygems/text",
    "yaml/dbm",
    "yaml/store",
];

/// The libraries of which only a part is built in, so that one of their files cannot be taken to be there already.
const PARTIAL: &[&str] = &["bundler", "rubygems"];

pub enum InstalledCopy {
    /// This built-in file holds what the installed one would define.
    ReplacedBy(String),
    /// It belongs to a part of this library that balas leaves out.
    LeftOutOf(String),
}

/// `a/b/c`, `a/b` and `a`.
fn with_parents(name: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(name), |name| Some(name.rsplit_once('/')?.0))
}

/// `None` for a file that may be loaded.
pub fn identify(file: &Path) -> Option<InstalledCopy> {
    let installation = Installation::of(file)?;
    let root = match installation {
        Installation::Gem(folder) => folder.join("lib"),
        Installation::Shared(folder) => folder.into(),
    };
    let name = file.strip_prefix(&root).ok()?.to_str()?;
    let name = name.strip_suffix(".rb")?;
    let nearest = with_parents(name).find(|name| manifest::is_built_in(name))?;
    let top = with_parents(name).last()?;
    let is_from_its_gem = match installation {
        Installation::Gem(folder) => last_name(folder).starts_with(&top.to_lowercase()),
        Installation::Shared(_) => true,
    };
    let holds_the_library =
        with_parents(nearest).any(|name| root.join(format!("{name}.rb")).is_file());
    if !is_from_its_gem || !holds_the_library {
        None
    } else if nearest == name {
        Some(InstalledCopy::ReplacedBy(name.into()))
    } else if with_parents(name).any(|name| ADD_ONS.contains(&name)) {
        None
    } else if PARTIAL.contains(&top) {
        Some(InstalledCopy::LeftOutOf(top.into()))
    } else {
        Some(InstalledCopy::ReplacedBy(nearest.into()))
    }
}
