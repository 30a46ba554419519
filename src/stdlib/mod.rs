//! What `require` gives with no Ruby installed.
//!
//! A library is a row of `NATIVE`, a file in `ruby/`, or both; the Rust runs first.

mod console;
mod descriptors;
mod digest;
mod etc;
mod gems;
mod json;
mod rbconfig;
mod ripper;
mod string_io;
mod strscan;
mod yaml;

pub use gems::find_executable;

use crate::builtins::load::{EmbeddedFiles, Libraries, Library, find_embedded, set_libraries};
use crate::runtime::{Result, Vm};

const RUBY_FILES: EmbeddedFiles = include!(concat!(env!("OUT_DIR"), "/library_files.rs"));

type Installer = fn(&mut Vm) -> Result<()>;

const NATIVE: &[(&str, Installer)] = &[
    ("digest/native", digest::install),
    ("etc", etc::install),
    ("fcntl", descriptors::install_fcntl),
    ("io/console", console::install),
    ("io/nonblock", descriptors::install_nonblock),
    ("json/native", json::install),
    ("psych/native", yaml::install),
    ("rbconfig/native", rbconfig::install),
    ("ripper/native", ripper::install),
    ("rubygems/native", gems::install_native),
    ("stringio", string_io::install),
    ("strscan", strscan::install),
];

/// Features that are part of the core, so that requiring them has nothing to do.
const IN_THE_CORE: &[&str] = &[
    "complex",
    "enumerator",
    "fiber",
    "io/wait",
    "rational",
    "ruby2_keywords",
    "thread",
];

pub fn install(vm: &mut Vm) {
    gems::install();
    set_libraries(
        vm,
        Libraries {
            built_in,
            installed: gems::find_file,
            not_found: gems::not_found,
        },
    );
}

/// The names that `require` knows with nothing installed.
pub fn library_names() -> impl Iterator<Item = &'static str> {
    NATIVE
        .iter()
        .map(|(name, _)| *name)
        .chain(RUBY_FILES.iter().map(|(name, _)| *name))
}

fn built_in(name: &str) -> Option<Library> {
    let install = NATIVE
        .iter()
        .find(|(own, _)| *own == name)
        .map(|(_, install)| *install);
    let text = find_embedded(RUBY_FILES, name).map(|(_, text)| text);
    (install.is_some() || text.is_some() || IN_THE_CORE.contains(&name))
        .then_some(Library { install, text })
}
