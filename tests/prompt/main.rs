//! The prompt, driven as a user drives it: the real binary in a pseudo-terminal, whose screen the tests read.

mod breakpoints;
mod commands;
mod completion;
mod history;
mod keys;
mod pipes;
mod post_mortem;
mod readline;
mod results;
mod robustness;
mod screen;
#[path = "../support/mod.rs"]
mod support;
mod terminal;
mod transcripts;
mod typing;
