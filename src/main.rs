//! The `balas` command.
//!
//! It has a C `main`. Rust's own reads the process's memory map in order to guard a stack that balas does not run on,
//! and a short script pays for that.
#![cfg_attr(not(test), no_main)]
#![allow(unsafe_code)]

use std::ffi::{CStr, OsStr, c_char, c_int};
use std::io::Write;
use std::os::unix::ffi::OsStrExt;

#[global_allocator]
static ALLOCATOR: balas::Allocator = balas::Allocator;

/// # Safety
/// Only the C library may call it.
#[cfg_attr(not(test), unsafe(no_mangle))]
#[cfg_attr(test, allow(dead_code))]
unsafe extern "C" fn main(count: c_int, words: *const *const c_char) -> c_int {
    // SAFETY: these calls touch no memory but the path, and the C library passes `count` strings.
    let words = unsafe {
        // A closed standard stream must not be taken by the next file that is opened.
        for descriptor in 0..3 {
            if libc::fcntl(descriptor, libc::F_GETFD) == -1 {
                libc::open(c"/dev/null".as_ptr(), libc::O_RDWR);
            }
        }
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        (1..count as usize).map(move |index| CStr::from_ptr(*words.add(index)))
    };
    let status = balas::run(words.map(|word| OsStr::from_bytes(word.to_bytes())));
    _ = std::io::stdout().flush();
    status.into()
}
