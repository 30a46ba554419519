//! File::Stat, and the methods of File that read one field of it.

use std::cell::RefCell;
use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::time::UNIX_EPOCH;

use rustix::fs::FileType;

use crate::builtins::time;
use crate::os::{Io, Path};
use crate::runtime::{Core, FromValue, Native, Obj, Result, Str, Value, Vm, methods, sym};

pub(super) fn install() {
    let file = Core::File.get();
    file.constants_on_demand(&["Stat"], define_class);
    file.define_singleton(methods! {
        "stat" => |vm: &mut Vm, _: Value, path: Path| {
            of_path(vm, &path, "rb_file_s_stat").and_then(|found| wrap(vm, found))
        },
        "lstat" => |vm: &mut Vm, _: Value, path: Path| {
            of_link(vm, &path, "rb_file_s_lstat").and_then(|found| wrap(vm, found))
        },
        "ftype" => |vm: &mut Vm, _: Value, path: Path| {
            of_link(vm, &path, "rb_file_s_ftype").map(|found| type_name(&found))
        },
        "atime" => |vm: &mut Vm, _: Value, file: Value| {
            of_file(vm, &file, "rb_file_s_atime").and_then(|found| accessed(vm, Status(found)))
        },
        "mtime" => |vm: &mut Vm, _: Value, file: Value| {
            of_file(vm, &file, "rb_file_s_mtime").and_then(|found| modified(vm, Status(found)))
        },
        "ctime" => |vm: &mut Vm, _: Value, file: Value| {
            of_file(vm, &file, "rb_file_s_ctime").and_then(|found| changed(vm, Status(found)))
        },
        "birthtime" => |vm: &mut Vm, _: Value, file: Value| {
            of_file(vm, &file, "rb_file_s_birthtime").and_then(|found| born(vm, Status(found)))
        },
    });
    file.define(methods! {
        "atime" => accessed,
        "mtime" => modified,
        "ctime" => changed,
        "birthtime" => born,
        "size" => |_: &mut Vm, this: Status| this.0.len(),
        "lstat" => lstat,
    });
    Core::Io
        .get()
        .define(methods! { "stat" => |vm: &mut Vm, this: Status| wrap(vm, this.0) });
}

fn define_class(_: &mut Vm) {
    let class = Core::File.get().define_class("Stat", Core::Object.get());
    class.include(Core::Comparable.get());
    class.set_allocator(|_, class| Ok(Obj::wrap(class, Stat::default()).into()));
    class.define_private(
        methods! { "initialize" => initialize, "initialize_copy" => initialize_copy },
    );
    class.define(methods! {
        "dev" => |_: &mut Vm, this: Status| this.0.dev(),
        "dev_major" => |_: &mut Vm, this: Status| rustix::fs::major(this.0.dev() as _),
        "dev_minor" => |_: &mut Vm, this: Status| rustix::fs::minor(this.0.dev() as _),
        "rdev" => |_: &mut Vm, this: Status| this.0.rdev(),
        "rdev_major" => |_: &mut Vm, this: Status| rustix::fs::major(this.0.rdev() as _),
        "rdev_minor" => |_: &mut Vm, this: Status| rustix::fs::minor(this.0.rdev() as _),
        "ino" => |_: &mut Vm, this: Status| this.0.ino(),
        "mode" => |_: &mut Vm, this: Status| this.0.mode(),
        "nlink" => |_: &mut Vm, this: Status| this.0.nlink(),
        "uid" => |_: &mut Vm, this: Status| this.0.uid(),
        "gid" => |_: &mut Vm, this: Status| this.0.gid(),
        "size" => |_: &mut Vm, this: Status| this.0.len(),
        "blksize" => |_: &mut Vm, this: Status| this.0.blksize(),
        "blocks" => |_: &mut Vm, this: Status| this.0.blocks(),
        "ftype" => |_: &mut Vm, this: Status| type_name(&this.0),
        "atime" => accessed,
        "mtime" => modified,
        "ctime" => changed,
        "birthtime" => born,
        "<=>" => compare,
        "inspect" => inspect,
    });
    super::predicates::define_for_stat(&class);
}

#[derive(Default)]
struct Stat(RefCell<Option<Box<Metadata>>>);

impl Native for Stat {
    const NAME: &'static str = "File::Stat";
}

/// A receiver that is a File::Stat, or an open stream whose status is read afresh.
pub(super) struct Status(pub Metadata);

impl FromValue for Status {
    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        if let Some(io) = value.cast() {
            return of_stream(vm, io).map(Self);
        }
        let found = <Obj<Stat> as FromValue>::from_value(vm, value)?
            .0
            .borrow()
            .clone();
        found
            .map(|found| Self(*found))
            .ok_or_else(|| vm.error(Core::TypeError, "uninitialized File::Stat"))
    }
}

fn wrap(vm: &mut Vm, found: Metadata) -> Result<Value> {
    let class = vm.class_at("File::Stat")?;
    Ok(Obj::wrap(&class, Stat(RefCell::new(Some(Box::new(found))))).into())
}

pub(super) fn of_stream(vm: &mut Vm, io: &Io) -> Result<Metadata> {
    io.check_open(vm)?;
    io.flush(vm)?;
    crate::os::descriptor::metadata(io.descriptor())
        .map_err(|error| io.failure(vm, error, "rb_io_stat"))
}

fn of_path(vm: &mut Vm, path: &Path, function: &str) -> Result<Metadata> {
    path.as_os()
        .metadata()
        .map_err(|error| path.failure(vm, error, function))
}

fn of_link(vm: &mut Vm, path: &Path, function: &str) -> Result<Metadata> {
    path.as_os()
        .symlink_metadata()
        .map_err(|error| path.failure(vm, error, function))
}

/// The status of a stream or of the file at a path; the inner error is the system's, with that path.
pub(super) fn look_up(
    vm: &mut Vm,
    file: &Value,
) -> Result<Result<Metadata, (std::io::Error, Path)>> {
    if file.as_str().is_none()
        && let Some(io) = Io::try_convert(vm, file)?
    {
        return of_stream(vm, &io).map(Ok);
    }
    let path = Path::convert(vm, file)?;
    Ok(path.as_os().metadata().map_err(|error| (error, path)))
}

pub(super) fn of_file(vm: &mut Vm, file: &Value, function: &str) -> Result<Metadata> {
    look_up(vm, file)?.map_err(|(error, path)| path.failure(vm, error, function))
}

fn lstat(vm: &mut Vm, this: Io) -> Result<Value> {
    this.check_open(vm)?;
    let path = Path::convert(vm, &this.path())?;
    of_link(vm, &path, "rb_file_lstat").and_then(|found| wrap(vm, found))
}

fn initialize(vm: &mut Vm, this: Obj<Stat>, path: Path) -> Result<()> {
    this.0
        .replace(Some(Box::new(of_path(vm, &path, "rb_stat_init")?)));
    Ok(())
}

fn initialize_copy(_: &mut Vm, this: Obj<Stat>, source: Obj<Stat>) -> Obj<Stat> {
    let found = source.0.borrow().clone();
    this.0.replace(found);
    this
}

fn type_name(status: &Metadata) -> Str {
    Str::ascii(match FileType::from_raw_mode(status.mode() as _) {
        FileType::RegularFile => "file",
        FileType::Directory => "directory",
        FileType::CharacterDevice => "characterSpecial",
        FileType::BlockDevice => "blockSpecial",
        FileType::Fifo => "fifo",
        FileType::Symlink => "link",
        FileType::Socket => "socket",
        FileType::Unknown => "unknown",
    })
}

fn accessed(vm: &mut Vm, Status(status): Status) -> Result<Value> {
    time::from_unix(vm, status.atime(), status.atime_nsec())
}

fn modified(vm: &mut Vm, Status(status): Status) -> Result<Value> {
    time::from_unix(vm, status.mtime(), status.mtime_nsec())
}

fn changed(vm: &mut Vm, Status(status): Status) -> Result<Value> {
    time::from_unix(vm, status.ctime(), status.ctime_nsec())
}

fn born(vm: &mut Vm, Status(status): Status) -> Result<Value> {
    match status
        .created()
        .ok()
        .and_then(|time| time.duration_since(UNIX_EPOCH).ok())
    {
        Some(age) => time::from_unix(vm, age.as_secs() as i64, age.subsec_nanos().into()),
        None => Err(vm.error(
            Core::NotImplementedError,
            "birthtime() is unimplemented on this filesystem",
        )),
    }
}

fn compare(_: &mut Vm, Status(own): Status, other: Value) -> Option<std::cmp::Ordering> {
    let other = other.cast::<Stat>()?.0.borrow().clone()?;
    Some((own.mtime(), own.mtime_nsec()).cmp(&(other.mtime(), other.mtime_nsec())))
}

fn inspect(vm: &mut Vm, this: Obj<Stat>) -> Result<String> {
    let class = this.value().class_name();
    let Some(status) = this.0.borrow().clone() else {
        return Ok(format!("#<{class}: uninitialized>"));
    };
    let mut fields = format!(
        "dev={:#x}, ino={}, mode=0{:o}, nlink={}, uid={}, gid={}, rdev={:#x}, size={}, blksize={}, blocks={}",
        status.dev(),
        status.ino(),
        status.mode(),
        status.nlink(),
        status.uid(),
        status.gid(),
        status.rdev(),
        status.len(),
        status.blksize(),
        status.blocks(),
    );
    for name in [sym!("atime"), sym!("mtime"), sym!("ctime")] {
        let time = vm.send(this.value(), name, &[])?;
        fields += &format!(", {name}={}", vm.inspect_text(&time)?);
    }
    Ok(format!("#<{class} {fields}>"))
}
