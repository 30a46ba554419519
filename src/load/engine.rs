//! Which files are told that `RUBY_ENGINE` is `"ruby"`.
//!
//! Many gems choose their code by engine, and know only CRuby, JRuby and TruffleRuby. What they do for any other is
//! seldom run and often broken, while balas behaves as CRuby does. So an installed library takes its CRuby path,
//! unless the word `balas` is somewhere in its Ruby: then it knows of this engine, and is told the truth. The whole
//! library is searched, since one file often reads the name and another compares it. The user's code is always told
//! the truth.

use std::path::{Path, PathBuf};

use memchr::memmem;
use rustc_hash::FxHashMap;

use super::installation::Installation;
use crate::runtime::Vm;
use crate::syntax::Source;

/// For each library that has been searched: whether it names balas.
#[derive(Default)]
struct Searched(FxHashMap<PathBuf, bool>);

fn text_names_balas(text: &[u8]) -> bool {
    let is_letter = |at: usize| text.get(at).is_some_and(u8::is_ascii_alphabetic);
    memmem::find_iter(text, "balas").any(|at| !is_letter(at.wrapping_sub(1)) && !is_letter(at + 5))
}

fn file_names_balas(file: &Path) -> bool {
    file.extension().is_some_and(|ending| ending == "rb")
        && file.is_file()
        && std::fs::read(file).is_ok_and(|text| text_names_balas(&text))
}

/// Links to folders are not followed, so a circle of them does no harm.
fn folder_names_balas(folder: &Path) -> bool {
    let mut entries = folder.read_dir().into_iter().flatten().flatten();
    entries.any(|entry| match entry.file_type() {
        Ok(kind) if kind.is_dir() => folder_names_balas(&entry.path()),
        _ => file_names_balas(&entry.path()),
    })
}

/// The folder of the installed library that a file belongs to.
fn library_folder(file: &Path) -> Option<PathBuf> {
    match Installation::of(file)? {
        Installation::Gem(folder) => Some(folder.into()),
        Installation::Shared(folder) => {
            let first = file.strip_prefix(folder).ok()?.components().next()?;
            Some(folder.join(first).with_extension(""))
        }
    }
}

pub fn sees_cruby(vm: &mut Vm, source: &Source) -> bool {
    if memmem::find(&source.text, b"RUBY_ENGINE").is_none() || text_names_balas(&source.text) {
        return false;
    }
    library_folder(Path::new(&source.path)).is_some_and(|folder| {
        let known = vm.state::<Searched>().0.entry(folder);
        !*known.or_insert_with_key(|folder| {
            file_names_balas(&folder.with_extension("rb")) || folder_names_balas(folder)
        })
    })
}
