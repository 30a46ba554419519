//! What `require` gives with no Ruby installed.
//!
//! A library is a row of `manifest.rs`, with a file in `ruby/`, a Rust module here, or both; the Rust runs first.

mod bigdecimal;
mod console;
mod coverage;
mod data_fault;
mod date;
mod descriptors;
mod digest;
mod escaping;
mod etc;
mod json;
mod manifest;
mod monitor;
mod open_struct;
mod openssl;
mod pathname;
mod pty;
mod rbconfig;
mod ripper;
mod rubygems;
mod socket;
mod string_io;
mod strscan;
mod timeout;
mod yaml;
mod zlib;

pub use manifest::LIBRARIES;

/// Defines what a program can count on without a `require`.
pub fn install() {
    rubygems::install();
}
