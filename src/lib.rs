//! A prompt and script runner for Ruby whose error reports show the values in every frame.

#![allow(dead_code, unused_imports)]

mod builtins;
mod runtime;
mod syntax;
