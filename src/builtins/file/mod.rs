//! File, File::Stat and FileTest.

mod changes;
mod matching;
mod names;
mod predicates;
mod resolving;
mod stat;

pub(super) use resolving::home_directory;

use crate::runtime::{Core, Str, Vm};

pub fn install(_vm: &mut Vm) {
    define_constants();
    changes::install();
    matching::install();
    names::install();
    resolving::install();
    stat::install();
    predicates::install();
}

fn define_constants() {
    let file = Core::File.get();
    let separator = Str::ascii("/").frozen();
    file.constant("Separator", separator.clone());
    file.constant("SEPARATOR", separator);
    file.constant("ALT_SEPARATOR", ());
    file.constant("PATH_SEPARATOR", Str::ascii(":").frozen());

    let constants = file.define_module("Constants");
    constants.constant("NULL", Str::ascii("/dev/null").frozen());
    let numbers = [
        ("RDONLY", libc::O_RDONLY),
        ("WRONLY", libc::O_WRONLY),
        ("RDWR", libc::O_RDWR),
        ("APPEND", libc::O_APPEND),
        ("CREAT", libc::O_CREAT),
        ("EXCL", libc::O_EXCL),
        ("NONBLOCK", libc::O_NONBLOCK),
        ("TRUNC", libc::O_TRUNC),
        ("NOCTTY", libc::O_NOCTTY),
        ("BINARY", 0),
        ("SHARE_DELETE", 0),
        ("SYNC", libc::O_SYNC),
        ("DSYNC", libc::O_DSYNC),
        ("NOFOLLOW", libc::O_NOFOLLOW),
        #[cfg(target_os = "linux")]
        ("RSYNC", libc::O_RSYNC),
        #[cfg(target_os = "linux")]
        ("DIRECT", libc::O_DIRECT),
        #[cfg(target_os = "linux")]
        ("TMPFILE", libc::O_TMPFILE),
        #[cfg(target_os = "linux")]
        ("NOATIME", libc::O_NOATIME),
        ("LOCK_SH", libc::LOCK_SH),
        ("LOCK_EX", libc::LOCK_EX),
        ("LOCK_UN", libc::LOCK_UN),
        ("LOCK_NB", libc::LOCK_NB),
    ];
    for (name, number) in numbers {
        constants.constant(name, number);
    }
    for (name, flag) in matching::FLAGS {
        constants.constant(name, flag);
    }
    Core::Io.get().include(&constants);
}
