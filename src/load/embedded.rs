//! The Ruby files that are part of the binary.

use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::eval::run_file;
use crate::runtime::{Result, Scope, Vm};
use crate::syntax::Source;

/// What the path of every embedded file starts with.
pub const EMBEDDED_PREFIX: &str = "<balas>/";

/// The Ruby files of one folder of the source. `build.rs` writes these tables.
pub struct EmbeddedFiles {
    /// The folder within the checkout, from which the `live-ruby` feature reads them.
    folder: &'static str,
    /// Names, without `.rb`, and texts, sorted by name.
    files: &'static [(&'static str, &'static [u8])],
}

const CORE_FILES: EmbeddedFiles = include!(concat!(env!("OUT_DIR"), "/core_files.rs"));
pub const LIBRARY_FILES: EmbeddedFiles = include!(concat!(env!("OUT_DIR"), "/library_files.rs"));

const IS_LIVE: bool = cfg!(feature = "live-ruby");

impl EmbeddedFiles {
    fn position(&self, name: &str) -> Option<usize> {
        self.files
            .binary_search_by_key(&name, |(name, _)| name)
            .ok()
    }

    /// `BALAS_CHECKOUT` lets one binary serve several checkouts.
    fn live_path(&self, name: &str) -> PathBuf {
        let checkout = std::env::var("BALAS_CHECKOUT");
        let checkout = checkout.as_deref().unwrap_or(env!("CARGO_MANIFEST_DIR"));
        format!("{checkout}/{}/{name}.rb", self.folder).into()
    }

    pub fn has(&self, name: &str) -> bool {
        if IS_LIVE {
            return self.live_path(name).is_file();
        }
        self.position(name).is_some()
    }

    pub fn text(&self, name: &str) -> Option<Vec<u8>> {
        if IS_LIVE {
            return std::fs::read(self.live_path(name)).ok();
        }
        Some(self.files[self.position(name)?].1.into())
    }
}

#[derive(Default)]
struct LoadedCore(FxHashSet<Box<str>>);

/// The name of a file of the core, as `require "balas/NAME"` gives it.
pub fn core_file_named(feature: &str) -> Option<&str> {
    feature
        .strip_prefix("balas/")
        .filter(|name| CORE_FILES.has(name))
}

pub fn load_core_file(vm: &mut Vm, name: &str) -> Result<()> {
    if !vm.state::<LoadedCore>().0.insert(name.into()) {
        return Ok(());
    }
    let Some(text) = CORE_FILES.text(name) else {
        return Err(super::load_error(vm, name, ""));
    };
    let mut source = Source::new(format!("{EMBEDDED_PREFIX}core/{name}.rb"), text, 1);
    source.internal = true;
    let result = run_file(vm, Rc::new(source), &vm.main(), &Scope::top());
    result
        .map(drop)
        .inspect_err(|_| _ = vm.state::<LoadedCore>().0.remove(name))
}
