//! The prompt, driven as a user drives it: the real binary in a pseudo-terminal, whose screen the tests read.

mod breakpoints;
mod commands;
mod completion;
mod debugging;
mod exploring;
mod history;
mod keys;
mod patching;
mod pipes;
mod post_mortem;
mod readline;
mod recording;
mod results;
mod robustness;
mod screen;
mod stepping;
mod stop_points;
mod stopping;
#[path = "../support/mod.rs"]
mod support;
mod terminal;
mod transcripts;
mod typing;
mod ways_in;
