//! `require`, `load` and `autoload`.

mod autoload;
mod embedded;
mod features;
mod requiring;

pub use autoload::is_pending;
pub use embedded::{EMBEDDED_PREFIX, EmbeddedFiles, find_embedded, load_core_file};
pub use features::{
    Libraries, Library, add_libraries, load_path, real_path_of, remember_real_path, set_libraries,
};
pub use requiring::{load_error, load_error_with_advice, require_feature};

use crate::runtime::Vm;

pub fn install(vm: &mut Vm) {
    features::install(vm);
    requiring::install();
    autoload::install();
}
