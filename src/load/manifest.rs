//! Questions to the library manifest, whose rows are in `stdlib/manifest.rs`.

use super::embedded::LIBRARY_FILES;
use crate::runtime::{Library, Origin, hooks};

pub fn libraries() -> impl Iterator<Item = &'static Library> {
    hooks().libraries.iter().copied().flatten()
}

/// `None` for a name that is no part of the standard library. The inner files of a built-in library need no row.
pub fn origin(name: &str) -> Option<Origin> {
    match libraries().find(|library| library.name == name) {
        Some(library) => Some(library.origin),
        None => LIBRARY_FILES.has(name).then_some(Origin::Embedded),
    }
}

/// Whether `require` knows the name with nothing installed.
pub fn is_built_in(name: &str) -> bool {
    matches!(origin(name), Some(Origin::Embedded | Origin::Native(_)))
}

/// The built-in libraries that a program would ask for by name.
pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    libraries()
        .filter(|library| matches!(library.origin, Origin::Embedded | Origin::Native(_)))
        .map(|library| library.name)
        .filter(|name| !name.ends_with("/native"))
}
