//! Making paths absolute, and following their links.

use std::io::ErrorKind;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;

use crate::os::{Path, accounts};
use crate::runtime::{Core, OrNil, Result, Str, Value, Vm, methods, raise, system_text};

pub(super) fn install() {
    Core::File.get().define_singleton(methods! {
        "expand_path" => |vm: &mut Vm, _: Value, path: Path, base: OrNil<Path>| expand(vm, path, base.0, true),
        "absolute_path" => |vm: &mut Vm, _: Value, path: Path, base: OrNil<Path>| expand(vm, path, base.0, false),
        "realpath" => realpath,
        "realdirpath" => realdirpath,
        "readlink" => readlink,
    });
}

/// The home of a user, or with an empty name our own.
pub fn home_directory(vm: &mut Vm, user: &[u8]) -> Result<Vec<u8>> {
    if !user.is_empty() {
        let Some(account) = accounts::user_named(user) else {
            raise!(
                vm,
                ArgumentError,
                "user {} doesn't exist",
                String::from_utf8_lossy(user)
            );
        };
        return Ok(account.home);
    }
    let own = || Some(accounts::user_with_id(rustix::process::getuid().as_raw())?.home);
    let home = std::env::var_os("HOME")
        .map(OsStringExt::into_vec)
        .or_else(own);
    home.ok_or_else(|| {
        vm.error(
            Core::ArgumentError,
            "couldn't find HOME environment -- expanding '~'",
        )
    })
}

fn absolute(vm: &mut Vm, path: &[u8], base: Option<&[u8]>, expands_home: bool) -> Result<Vec<u8>> {
    match path {
        [b'/', ..] => Ok(path.to_vec()),
        [b'~', rest @ ..] if expands_home => {
            let (user, rest) = rest.split_at(memchr::memchr(b'/', rest).unwrap_or(rest.len()));
            let home = home_directory(vm, user)?;
            if !home.starts_with(b"/") {
                raise!(vm, ArgumentError, "non-absolute home");
            }
            Ok([&home, rest].concat())
        }
        _ => {
            let mut start = match base {
                Some(base) => absolute(vm, base, None, expands_home)?,
                None => std::env::current_dir()
                    .map_err(|error| vm.system_error(error, "", "getcwd"))?
                    .into_os_string()
                    .into_vec(),
            };
            start.pop_if(|last| *last == b'/');
            Ok([&start[..], b"/", path].concat())
        }
    }
}

fn expand(vm: &mut Vm, path: Path, base: Option<Path>, expands_home: bool) -> Result<Str> {
    let whole = absolute(
        vm,
        &path.bytes,
        base.as_ref().map(|base| &base.bytes[..]),
        expands_home,
    )?;
    let (root, rest) = whole.split_at(whole.iter().take_while(|&&byte| byte == b'/').count());
    let mut parts = Vec::new();
    for part in rest.split(|&byte| byte == b'/') {
        match part {
            b"" | b"." => {}
            b".." => drop(parts.pop()),
            name => parts.push(name),
        }
    }
    Ok(path.sibling(&[root, &parts.join(&b'/')].concat()))
}

fn under(base: Option<Path>, path: &Path) -> PathBuf {
    base.map_or_else(
        || path.as_os().into(),
        |base| base.as_os().join(path.as_os()),
    )
}

fn realpath(vm: &mut Vm, _: Value, path: Path, OrNil(base): OrNil<Path>) -> Result<Str> {
    let whole = under(base, &path);
    match whole.canonicalize() {
        Ok(real) => Ok(path.sibling(real.as_os_str().as_bytes())),
        Err(error) => Err(vm.system_error(error, "rb_realpath_internal", &whole.to_string_lossy())),
    }
}

/// `realpath`, but the last part need not exist.
fn realdirpath(vm: &mut Vm, _: Value, path: Path, OrNil(base): OrNil<Path>) -> Result<Str> {
    let mut whole = std::path::Path::new(".").join(under(base, &path));
    let real = loop {
        match (whole.canonicalize(), whole.parent(), whole.file_name()) {
            (Err(error), Some(parent), Some(name)) if error.kind() == ErrorKind::NotFound => {
                match whole.read_link() {
                    Ok(target) => whole = parent.join(target),
                    Err(_) => break parent.canonicalize().map(|parent| parent.join(name)),
                }
            }
            (result, ..) => break result,
        }
    };
    let real = real.map_err(|error| path.failure(vm, error, "realpath_rec"))?;
    Ok(path.sibling(real.as_os_str().as_bytes()))
}

fn readlink(vm: &mut Vm, _: Value, path: Path) -> Result<Str> {
    let target = path
        .as_os()
        .read_link()
        .map_err(|error| path.failure(vm, error, "rb_readlink"))?;
    Ok(system_text(vm, target.as_os_str().as_bytes()))
}
