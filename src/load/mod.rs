//! Finding and running what `require` names: in `$LOAD_PATH`, in the binary, or among the installed gems.

mod copies;
mod embedded;
mod engine;
pub mod features;
pub mod gems;
mod installation;
pub mod manifest;
pub mod requiring;

pub use embedded::{EMBEDDED_PREFIX, load_core_file};
pub use features::{load_path, real_path_of, remember_real_path};
pub use requiring::{is_pending, load_error, load_error_with_advice, require_feature};
