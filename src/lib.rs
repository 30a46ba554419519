//! A prompt and script runner for Ruby whose error reports show the values in every frame.

mod syntax;
