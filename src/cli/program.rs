//! Finding and reading the main program.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::options::Options;
use super::script::{name_program, refuse};
use crate::builtins::exception::reason;
use crate::load::features::Found;
use crate::load::{self, gems, requiring};
use crate::os::whole;
use crate::runtime::{Result, Vm};
use crate::syntax::Source;

pub fn read(vm: &mut Vm, options: &Options) -> Result<Source> {
    if let Some(code) = &options.code {
        return Ok(Source::new("-e".into(), code.clone(), 1));
    }
    let Some(name) = options.script.as_deref().filter(|name| *name != "-") else {
        crate::os::diversion::note_read();
        let text = whole::read(vm, rustix::stdio::stdin())?
            .map_err(|error| refuse(vm, &format!("{} -- - (LoadError)", reason(&error))))?;
        return Ok(Source::from_file_bytes("-".into(), text));
    };
    if let Some(file) = built_in_command(name, options.search_for_script) {
        return requiring::read_source(vm, &Found::BuiltIn(file.into()).feature());
    }
    let found = match options.search_for_script {
        true => search(vm, options, name)?,
        false => None,
    };
    let path = found.as_deref().unwrap_or(Path::new(name));
    let shown = path.to_string_lossy().into_owned();
    let text = whole::read_path(vm, path)?
        .map_err(|error| refuse(vm, &format!("{} -- {shown} (LoadError)", reason(&error))))?;
    load::remember_real_path(vm, &shown);
    Ok(requiring::source_of_file(vm, shown, text))
}

/// Whether `-S` with this name asks for a prompt.
pub fn is_console(name: &OsStr) -> bool {
    name == "irb" || name == "pry"
}

/// The embedded file that stands in for `bundle`, `gem`, `irb` or `pry`.
fn built_in_command(name: &OsStr, is_searched: bool) -> Option<&'static str> {
    let is_bundlers_own = std::env::var_os("BUNDLE_BIN_PATH").is_some_and(|path| path == name);
    match name.as_bytes() {
        b"bundle" | b"bundler" if is_searched => Some("bundler/exe"),
        b"gem" if is_searched => Some("rubygems/exe"),
        _ if is_searched && is_console(name) => Some("pry/exe"),
        _ => is_bundlers_own.then_some("bundler/exe"),
    }
}

/// `-S NAME`. A bundle decides which version of the executable runs, so it is set up first.
fn search(vm: &mut Vm, options: &Options, name: &OsStr) -> Result<Option<PathBuf>> {
    let text = name.to_string_lossy();
    let is_setup = |library: &String| {
        Path::new(library)
            .with_extension("")
            .ends_with("bundler/setup")
    };
    if let Some(setup) = options.libraries.iter().find(|library| is_setup(library)) {
        name_program(vm, options, &text);
        load::require_feature(vm, setup)?;
    }
    let in_a_gem = gems::find_executable(vm, &text).map_err(|message| refuse(vm, &message))?;
    Ok(in_a_gem.or_else(|| find_on_path(name)))
}

fn find_on_path(name: &OsStr) -> Option<PathBuf> {
    let lists = ["RUBYPATH", "PATH"]
        .into_iter()
        .filter_map(std::env::var_os)
        .filter(|_| !name.as_bytes().contains(&b'/'));
    lists
        .flat_map(|list| std::env::split_paths(&list).collect::<Vec<_>>())
        .filter(|folder| !gems::folders::holds_shims(folder))
        .map(|folder| folder.join(name))
        .find(|path| path.is_file())
}
