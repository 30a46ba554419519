//! A prompt and script runner for Ruby whose error reports show the values in every frame.
//!
//! The public API is [`run`], which does what the `balas` command does.

mod builtins;
mod cli;
mod eval;
#[cfg(fuzzing)]
pub mod fuzzing;
mod repl;
mod report;
mod runtime;
mod stdlib;
mod syntax;

pub use cli::run;
