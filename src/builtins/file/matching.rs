//! `File.fnmatch`.

use crate::os::Path;
use crate::os::fnmatch::{
    CASEFOLD, DOTMATCH, EXTGLOB, NOESCAPE, PATHNAME, expand_braces, matches_name, matches_path,
};
use crate::runtime::{Core, Result, Str, Value, Vm, methods};

pub const FLAGS: [(&str, i64); 7] = [
    ("FNM_NOESCAPE", NOESCAPE),
    ("FNM_PATHNAME", PATHNAME),
    ("FNM_DOTMATCH", DOTMATCH),
    ("FNM_CASEFOLD", CASEFOLD),
    ("FNM_EXTGLOB", EXTGLOB),
    ("FNM_SYSCASE", 0),
    ("FNM_SHORTNAME", 0),
];

pub fn install() {
    Core::File
        .get()
        .define_singleton(methods! { "fnmatch" | "fnmatch?" => fnmatch });
}

fn fnmatch(vm: &mut Vm, _: Value, pattern: Str, path: Path, flags: Option<i64>) -> Result<bool> {
    let (pattern, flags) = (
        Path::convert(vm, pattern.value())?.bytes,
        flags.unwrap_or(0),
    );
    let patterns = if flags & EXTGLOB == 0 {
        vec![pattern]
    } else {
        expand_braces(vm, &pattern, flags)?
    };
    Ok(patterns.iter().any(|pattern| match flags & PATHNAME {
        0 => matches_name(pattern, &path.bytes, flags),
        _ => matches_path(pattern, &path.bytes, flags),
    }))
}
