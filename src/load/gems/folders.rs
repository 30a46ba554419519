//! Where Rubies keep their gems and their standard libraries.

use std::env;
use std::path::{Path, PathBuf};

use super::version;

/// Each is an installed Ruby's prefix. `*` is any folder, and `$NAME` an environment variable.
const PREFIXES: &[&str] = &[
    "$RBENV_ROOT/versions/*",
    "$HOME/.rbenv/versions/*",
    "$ASDF_DATA_DIR/installs/ruby/*",
    "$HOME/.asdf/installs/ruby/*",
    "$HOME/.local/share/mise/installs/ruby/*",
    "$HOME/.rvm/rubies/*",
    "$HOME/.rubies/*",
    "/opt/rubies/*",
    "/opt/homebrew/opt/ruby",
    "/opt/homebrew",
    "/usr/local/opt/ruby",
    "/usr/local",
    "/usr",
];

const GEM_FOLDERS: &[&str] = &[
    "$XDG_DATA_HOME/gem/ruby/*",
    "$HOME/.local/share/gem/ruby/*",
    "$HOME/.gem/ruby/*",
    "$HOME/.rvm/gems/*",
    "/var/lib/gems/*",
    "/usr/share/rubygems-integration/*",
    "/usr/lib/*-linux-gnu/rubygems-integration/*",
    "/usr/local/share/gems",
    "/usr/share/gems",
];

const LIBRARY_FOLDERS: &[&str] = &[
    "lib/site_ruby",
    "lib/ruby/site_ruby/*.0",
    "lib/ruby/vendor_ruby/*.0",
    "lib/ruby/vendor_ruby",
    "lib/ruby/*.0",
    "share/ruby",
];

/// Folders of C extensions within a prefix, looked at only to explain why a `require` failed.
const EXTENSION_FOLDERS: &[&str] = &[
    "lib/ruby/*.0/*-linux*",
    "lib/ruby/*.0/*-darwin*",
    "lib/*-linux-gnu/ruby/*.0",
    "lib/*-linux-gnu/ruby/vendor_ruby/*.0",
    "lib64/ruby",
];

/// `BALAS_GEMS=off` finds nothing that is installed, and `BALAS_GEMS=env` only what `GEM_HOME` and `GEM_PATH` name.
fn setting_is(value: &str) -> bool {
    env::var_os("BALAS_GEMS").is_some_and(|setting| setting == value)
}

fn searches_the_machine() -> bool {
    !setting_is("off") && !setting_is("env")
}

/// The names in a folder.
pub fn entries(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect()
}

/// The folders under `base` that a pattern matches, newest version first.
fn matching(base: &Path, pattern: &str) -> Vec<PathBuf> {
    let mut found = vec![base.to_path_buf()];
    for part in pattern.split('/').filter(|part| !part.is_empty()) {
        let step = |folder: &PathBuf| -> Vec<PathBuf> {
            if let Some(variable) = part.strip_prefix('$') {
                return env::var_os(variable)
                    .map(PathBuf::from)
                    .filter(|folder| folder.is_absolute())
                    .into_iter()
                    .collect();
            }
            let Some(rest) = part.strip_prefix('*') else {
                return vec![folder.join(part)];
            };
            let mut names = entries(folder);
            names.retain(|name| {
                rest.strip_suffix('*')
                    .map_or(name.ends_with(rest), |inner| name.contains(inner))
            });
            names.sort_by(|left, right| version::compare(right, left));
            names.iter().map(|name| folder.join(name)).collect()
        };
        found = found.iter().flat_map(step).collect();
    }
    found.retain(|folder| folder.is_dir());
    found
}

fn from_root(patterns: &[&str]) -> Vec<PathBuf> {
    let patterns = patterns.iter().filter(|_| searches_the_machine());
    patterns
        .flat_map(|pattern| matching(Path::new("/"), pattern))
        .collect()
}

fn distinct(folders: impl IntoIterator<Item = PathBuf>) -> Vec<PathBuf> {
    folders
        .into_iter()
        .collect::<indexmap::IndexSet<_>>()
        .into_iter()
        .collect()
}

fn listed_in(variable: &str) -> Vec<PathBuf> {
    let list = env::var_os(variable).unwrap_or_default();
    env::split_paths(&list)
        .filter_map(|folder| std::path::absolute(folder).ok())
        .collect()
}

/// Whether this is where `balas -S bundle exec` keeps the commands that lead back to balas.
pub fn holds_shims(folder: &Path) -> bool {
    folder
        .parent()
        .is_some_and(|parent| parent.ends_with("balas/shims"))
}

/// The prefix of the Ruby whose `bundle exec` started this program.
fn prefix_of_bundler() -> Option<PathBuf> {
    let command = env::var("BUNDLE_BIN_PATH").ok()?;
    let (prefix, _) = command.rsplit_once("/lib/ruby/")?;
    Some(prefix.into())
}

fn prefix_on_path() -> Option<PathBuf> {
    let mut folders = listed_in("PATH").into_iter();
    folders.find_map(|folder| {
        let program = folder.join("ruby").canonicalize().ok();
        let program = program.filter(|_| !holds_shims(&folder))?;
        Some(program.parent()?.parent()?.to_path_buf())
    })
}

/// The Ruby that is in use comes first.
fn in_prefixes(patterns: &[&str]) -> Vec<PathBuf> {
    if !searches_the_machine() {
        return Vec::new();
    }
    let in_use = prefix_of_bundler().into_iter().chain(prefix_on_path());
    let prefixes = distinct(in_use.chain(from_root(PREFIXES)));
    prefixes
        .iter()
        .flat_map(|prefix| {
            patterns
                .iter()
                .flat_map(|pattern| matching(prefix, pattern))
        })
        .collect()
}

/// The folders that hold `specifications` and `gems`.
pub fn gem_homes() -> Vec<PathBuf> {
    if setting_is("off") {
        return Vec::new();
    }
    let homes = [
        listed_in("GEM_HOME"),
        listed_in("GEM_PATH"),
        from_root(GEM_FOLDERS),
        in_prefixes(&["lib/ruby/gems/*"]),
    ];
    distinct(homes.concat())
}

pub fn libraries() -> Vec<PathBuf> {
    in_prefixes(LIBRARY_FOLDERS)
}

pub fn extensions() -> Vec<PathBuf> {
    in_prefixes(EXTENSION_FOLDERS)
}

/// Where RubyGems puts what it compiles for the gem in this folder.
pub fn extensions_of(gem: &Path) -> Vec<PathBuf> {
    let (Some(home), Some(name)) = (gem.ancestors().nth(2), gem.file_name()) else {
        return Vec::new();
    };
    let by_platform = matching(home, "extensions/*/*");
    by_platform.iter().map(|folder| folder.join(name)).collect()
}
