//! Questions about a file, as File, FileTest, File::Stat and `Kernel#test` ask them.

use std::fs::Metadata;
use std::os::unix::fs::{FileTypeExt, MetadataExt};

use rustix::fs::{Access, AtFlags, CWD};
use rustix::process::{getegid, geteuid, getgid, getgroups, getuid};

use super::stat::{Status, look_up, of_file};
use crate::os::Path;
use crate::runtime::{Builtin, Class, Core, Result, Sym, Value, Vm, methods, raise};

/// Declares each question for a path, with its answer when there is no such file, and for a File::Stat.
macro_rules! questions {
    ($($($name:literal)|+ or $missing:expr => $answer:expr;)*) => {
        const ABOUT_FILES: &[Builtin] = methods! {$(
            $($name)|+ => |vm: &mut Vm, _: Value, file: Value| {
                Ok(look_up(vm, &file)?.as_ref().map_or($missing, $answer))
            },
        )*};
        const ABOUT_STATS: &[Builtin] = methods! {$(
            $($name)|+ => |_: &mut Vm, this: Status| Some(&this.0).map($answer),
        )*};
    };
}

questions! {
    "file?" or false => Metadata::is_file;
    "directory?" or false => Metadata::is_dir;
    "pipe?" or false => |status| status.file_type().is_fifo();
    "socket?" or false => |status| status.file_type().is_socket();
    "blockdev?" or false => |status| status.file_type().is_block_device();
    "chardev?" or false => |status| status.file_type().is_char_device();
    "setuid?" or false => |status| status.mode() & 0o4000 != 0;
    "setgid?" or false => |status| status.mode() & 0o2000 != 0;
    "sticky?" or false => |status| status.mode() & 0o1000 != 0;
    "owned?" or false => |status| status.uid() == geteuid().as_raw();
    "grpowned?" or false => |status| is_in_group(status.gid(), getegid().as_raw());
    "zero?" | "empty?" or false => |status| status.size() == 0;
    "size?" or None => |status| Some(status.size()).filter(|&size| size > 0);
    "world_readable?" or None => |status| (status.mode() & 0o4 != 0).then(|| status.mode() & 0o777);
    "world_writable?" or None => |status| (status.mode() & 0o2 != 0).then(|| status.mode() & 0o777);
}

const ABOUT_PATHS: &[Builtin] = methods! {
    "exist?" => |vm: &mut Vm, _: Value, file: Value| look_up(vm, &file).map(|found| found.is_ok()),
    "size" => |vm: &mut Vm, _: Value, file: Value| of_file(vm, &file, "rb_file_s_size").map(|status| status.size()),
    "symlink?" => |_: &mut Vm, _: Value, path: Path| path.as_os().is_symlink(),
    "identical?" => are_identical,
    "readable?" => |_: &mut Vm, _: Value, path: Path| can(&path, Access::READ_OK, AtFlags::EACCESS),
    "writable?" => |_: &mut Vm, _: Value, path: Path| can(&path, Access::WRITE_OK, AtFlags::EACCESS),
    "executable?" => |_: &mut Vm, _: Value, path: Path| can(&path, Access::EXEC_OK, AtFlags::EACCESS),
    "readable_real?" => |_: &mut Vm, _: Value, path: Path| can(&path, Access::READ_OK, AtFlags::empty()),
    "writable_real?" => |_: &mut Vm, _: Value, path: Path| can(&path, Access::WRITE_OK, AtFlags::empty()),
    "executable_real?" => |_: &mut Vm, _: Value, path: Path| can(&path, Access::EXEC_OK, AtFlags::empty()),
};

pub(super) fn install() {
    Core::File.get().define_singleton(ABOUT_FILES);
    Core::File.get().define_singleton(ABOUT_PATHS);
    Core::Dir.get().define_singleton(methods! {
        "exist?" => |vm: &mut Vm, _: Value, file: Value| Ok(look_up(vm, &file)?.is_ok_and(|status| status.is_dir())),
    });
    Core::Kernel
        .get()
        .define_module_functions(methods! { "test" => test });
    Core::Object.get().constants_on_demand(&["FileTest"], |_| {
        let module = Core::Object.get().define_module("FileTest");
        module.define_module_functions(ABOUT_FILES);
        module.define_module_functions(ABOUT_PATHS);
    });
}

pub(super) fn define_for_stat(class: &Class) {
    class.define(ABOUT_STATS);
    class.remove_method(Sym::from_static("empty?"));
    class.define(methods! {
        "symlink?" => |_: &mut Vm, this: Status| this.0.is_symlink(),
        "readable?" => |_: &mut Vm, this: Status| permits(&this.0, 0o4, false),
        "writable?" => |_: &mut Vm, this: Status| permits(&this.0, 0o2, false),
        "executable?" => |_: &mut Vm, this: Status| permits(&this.0, 0o1, false),
        "readable_real?" => |_: &mut Vm, this: Status| permits(&this.0, 0o4, true),
        "writable_real?" => |_: &mut Vm, this: Status| permits(&this.0, 0o2, true),
        "executable_real?" => |_: &mut Vm, this: Status| permits(&this.0, 0o1, true),
    });
}

fn can(path: &Path, access: Access, flags: AtFlags) -> bool {
    rustix::fs::accessat(CWD, path.as_os(), access, flags).is_ok()
}

fn is_in_group(group: u32, primary: u32) -> bool {
    group == primary
        || getgroups().is_ok_and(|groups| groups.iter().any(|own| own.as_raw() == group))
}

/// Whether the permission bits give one of read (4), write (2) and execute (1) to the real or the effective user.
fn permits(status: &Metadata, bit: u32, real: bool) -> bool {
    let (user, group) = if real {
        (getuid(), getgid())
    } else {
        (geteuid(), getegid())
    };
    if user.is_root() {
        return bit != 1 || status.mode() & 0o111 != 0;
    }
    let shift = if status.uid() == user.as_raw() {
        6
    } else if is_in_group(status.gid(), group.as_raw()) {
        3
    } else {
        0
    };
    status.mode() >> shift & bit != 0
}

fn are_identical(vm: &mut Vm, _: Value, first: Value, second: Value) -> Result<bool> {
    let mut identity = |file| {
        Ok(look_up(vm, file)?
            .ok()
            .map(|status| (status.dev(), status.ino())))
    };
    let (first, second) = (identity(&first)?, identity(&second)?);
    Ok(first.is_some() && first == second)
}

fn test(vm: &mut Vm, _: Value, command: Value, files: &[Value]) -> Result<Value> {
    let letter = match command
        .as_str()
        .and_then(|text| text.bytes(vm).first().copied())
    {
        Some(letter) => letter,
        None => vm.convert_to_i64(&command)? as u8,
    };
    let method = match letter {
        b'b' => "blockdev?",
        b'c' => "chardev?",
        b'd' => "directory?",
        b'e' => "exist?",
        b'f' => "file?",
        b'g' => "setgid?",
        b'G' => "grpowned?",
        b'k' => "sticky?",
        b'l' => "symlink?",
        b'o' | b'O' => "owned?",
        b'p' => "pipe?",
        b'r' => "readable?",
        b'R' => "readable_real?",
        b's' => "size?",
        b'S' => "socket?",
        b'u' => "setuid?",
        b'w' => "writable?",
        b'W' => "writable_real?",
        b'x' => "executable?",
        b'X' => "executable_real?",
        b'z' => "zero?",
        b'A' => "atime",
        b'M' => "mtime",
        b'C' => "ctime",
        b'-' => "identical?",
        b'<' | b'=' | b'>' => {
            return compare_ages(vm, files, (i64::from(letter) - i64::from(b'=')).cmp(&0));
        }
        other => raise!(
            vm,
            ArgumentError,
            "unknown command '{}'",
            other.escape_ascii()
        ),
    };
    vm.send(Core::File.get().value(), Sym::from_static(method), files)
}

fn compare_ages(vm: &mut Vm, files: &[Value], wanted: std::cmp::Ordering) -> Result<Value> {
    let [first, second] = files else {
        return Err(vm.arity_error(files.len() + 1, 3, Some(3)));
    };
    let mut modified = |file| {
        Ok(look_up(vm, file)?
            .ok()
            .map(|status| (status.mtime(), status.mtime_nsec())))
    };
    Ok(modified(first)?
        .zip(modified(second)?)
        .is_some_and(|(first, second)| first.cmp(&second) == wanted)
        .into())
}
