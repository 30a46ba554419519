//! Paths, descriptors, streams, processes and signals. Their Ruby methods are in `builtins`.

pub mod accounts;
pub mod background;
pub mod channel;
pub mod children;
pub mod descriptor;
pub mod diversion;
pub mod fnmatch;
pub mod mode;
mod path;
pub mod signal_names;
pub mod signals;
pub mod standard;
pub mod stream;
pub mod system;
pub mod terminal;
pub mod whole;

pub use channel::flush_all;
pub use path::Path;
pub use stream::{Io, Stream};
