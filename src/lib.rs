//! A prompt and script runner for Ruby whose error reports show the values in every frame.
//!
//! The public API is [`run`], which does what the `balas` command does, and the [`Allocator`] that it is best run with.

mod builtins;
mod cli;
mod debug;
mod eval;
#[cfg(fuzzing)]
pub mod fuzzing;
mod load;
mod os;
mod regexp;
mod repl;
mod report;
mod runtime;
mod scheduler;
mod stdlib;
mod syntax;
mod text;

pub use cli::run;
pub use runtime::Allocator;
