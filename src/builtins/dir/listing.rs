//! An open directory, and the names in it.

use std::cell::{Cell, RefCell};
use std::os::fd::{BorrowedFd, IntoRawFd, RawFd};

use rustix::fs::{Mode, OFlags};

use crate::builtins::enumerator::{Size, enumerator};
use crate::builtins::io;
use crate::os::{Path, descriptor};
use crate::runtime::{
    Array, Block, Class, Core, FromValue, Keywords, Native, Obj, Result, Str, Value, Vm,
    convert_to_int, default_external, methods,
};
use crate::text::Encoding;

pub(super) fn install() {
    let class = Core::Dir.get();
    class.set_allocator(|_, class| Ok(Dir::wrap(class, Directory::default()).into()));
    class.define_singleton(methods! {
        "open" => open,
        "for_fd" => for_fd,
        "entries" => |vm: &mut Vm, _: Value, path: Path, keywords: Keywords| names_at(vm, path, keywords, true),
        "children" => |vm: &mut Vm, _: Value, path: Path, keywords: Keywords| names_at(vm, path, keywords, false),
        "foreach" => |vm: &mut Vm, _: Value, path: Value, keywords: Keywords, block: Option<Block>| {
            each_at(vm, &path, keywords, block, true)
        },
        "each_child" => |vm: &mut Vm, _: Value, path: Value, keywords: Keywords, block: Option<Block>| {
            each_at(vm, &path, keywords, block, false)
        },
        "empty?" => is_empty,
    });
    class.define_private(methods! { "initialize" => initialize });
    class.define(methods! {
        "path" | "to_path" => |_: &mut Vm, this: Dir| this.path(),
        "inspect" => inspect,
        "fileno" => |vm: &mut Vm, this: Dir| this.descriptor(vm).map(|_| this.descriptor.get()),
        "read" => |vm: &mut Vm, this: Dir| this.read(vm),
        "each" => |vm: &mut Vm, this: Dir, block: Option<Block>| each(vm, this, block, true),
        "each_child" => |vm: &mut Vm, this: Dir, block: Option<Block>| each(vm, this, block, false),
        "children" => |vm: &mut Vm, this: Dir| this.names(vm, false),
        "pos" | "tell" => |vm: &mut Vm, this: Dir| this.descriptor(vm).map(|_| this.position.get()),
        "pos=" | "seek" => seek,
        "rewind" => rewind,
        "close" => close,
    });
}

pub(super) type Dir = Obj<Directory>;

#[derive(Default)]
pub(super) struct Directory {
    descriptor: Cell<Option<RawFd>>,
    /// Whether the descriptor is someone else's to close, unless `close` is called.
    is_borrowed: Cell<bool>,
    path: RefCell<Option<Path>>,
    encoding: Cell<Option<Encoding>>,
    /// All the names, from the first read until the next rewind.
    entries: RefCell<Option<Vec<Vec<u8>>>>,
    position: Cell<usize>,
}

impl Native for Directory {
    const NAME: &'static str = "Dir";
}

impl Drop for Directory {
    fn drop(&mut self) {
        if let Some(descriptor) = self.descriptor.get().filter(|_| !self.is_borrowed.get()) {
            let _ = descriptor::close(descriptor);
        }
    }
}

impl Directory {
    pub fn path(&self) -> Option<Str> {
        self.path.borrow().as_ref().map(Path::to_str)
    }

    pub fn descriptor(&self, vm: &mut Vm) -> Result<BorrowedFd<'static>> {
        self.descriptor
            .get()
            .map(descriptor::borrow)
            .ok_or_else(|| vm.error(Core::IoError, "closed directory"))
    }

    fn open(&self, vm: &mut Vm, path: Path, keywords: Keywords) -> Result<()> {
        let [encoding] = keywords.only(vm, ["encoding"])?;
        self.encoding.set(
            encoding
                .and_then(Value::non_nil)
                .map(|name| Encoding::from_value(vm, &name))
                .transpose()?,
        );
        let opened = rustix::fs::open(
            path.as_os(),
            OFlags::DIRECTORY | OFlags::CLOEXEC,
            Mode::empty(),
        );
        self.descriptor.set(Some(
            opened
                .map_err(|error| path.failure(vm, error, "dir_initialize"))?
                .into_raw_fd(),
        ));
        self.path.replace(Some(path));
        Ok(())
    }

    fn rewind(&self) {
        self.entries.take();
        self.position.set(0);
    }

    fn read(&self, vm: &mut Vm) -> Result<Option<Str>> {
        let descriptor = self.descriptor(vm)?;
        if self.entries.borrow().is_none() {
            // A copy of the descriptor, since opening `.` again would need the right to search.
            let copy = rustix::io::fcntl_dupfd_cloexec(descriptor, 0);
            let names = copy.and_then(rustix::fs::Dir::new).and_then(|mut entries| {
                entries.rewind();
                entries
                    .map(|entry| Ok(entry?.file_name().to_bytes().to_vec()))
                    .collect()
            });
            self.entries.replace(Some(
                names.map_err(|error| vm.system_error(error, "", "readdir"))?,
            ));
        }
        let encoding = self.encoding.get().unwrap_or_else(|| default_external(vm));
        let name = self
            .entries
            .borrow()
            .as_ref()
            .and_then(|all| Some(Str::from_slice(all.get(self.position.get())?, encoding)));
        let Some(name) = name else { return Ok(None) };
        self.position.update(|position| position + 1);
        io::to_internal(vm, name).map(Some)
    }

    fn names(&self, vm: &mut Vm, with_dots: bool) -> Result<Array> {
        let names = Array::new();
        self.visit(vm, with_dots, |vm, name| {
            names.push(vm, name);
            Ok(())
        })?;
        Ok(names)
    }

    fn visit(
        &self,
        vm: &mut Vm,
        with_dots: bool,
        mut step: impl FnMut(&mut Vm, Str) -> Result<()>,
    ) -> Result<()> {
        self.rewind();
        while let Some(name) = self.read(vm)? {
            if with_dots || !matches!(name.bytes(vm), b"." | b"..") {
                step(vm, name)?;
            }
        }
        Ok(())
    }
}

fn initialize(vm: &mut Vm, this: Dir, path: Path, keywords: Keywords) -> Result<()> {
    this.open(vm, path, keywords)
}

fn open(
    vm: &mut Vm,
    class: Class,
    path: Path,
    keywords: Keywords,
    block: Option<Block>,
) -> Result<Value> {
    let directory = Dir::wrap(&class, Directory::default());
    directory.open(vm, path, keywords)?;
    let Some(block) = block else {
        return Ok(directory.into());
    };
    let result = block.call1(vm, directory.to_value());
    vm.ensure(result, |vm| close(vm, directory))
}

fn for_fd(vm: &mut Vm, class: Class, descriptor: Value) -> Result<Dir> {
    let descriptor = convert_to_int(vm, &descriptor)?;
    rustix::fs::Dir::read_from(descriptor::borrow(descriptor))
        .map_err(|error| vm.system_error(error, "", "fdopendir"))?;
    let directory = Dir::wrap(&class, Directory::default());
    directory.descriptor.set(Some(descriptor));
    directory.is_borrowed.set(true);
    Ok(directory)
}

fn names_at(vm: &mut Vm, path: Path, keywords: Keywords, with_dots: bool) -> Result<Array> {
    let directory = Directory::default();
    directory.open(vm, path, keywords)?;
    directory.names(vm, with_dots)
}

fn each_at(
    vm: &mut Vm,
    path: &Value,
    keywords: Keywords,
    block: Option<Block>,
    with_dots: bool,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    let path = Path::convert(vm, path)?;
    let names = names_at(vm, path, keywords, with_dots)?;
    names
        .iter()
        .try_for_each(|name| block.call1(vm, name).map(drop))
        .map(Value::from)
}

fn is_empty(vm: &mut Vm, _: Value, path: Path) -> Result<bool> {
    match path.as_os().read_dir() {
        Ok(mut entries) => Ok(entries.next().is_none()),
        Err(error) if error.kind() == std::io::ErrorKind::NotADirectory => Ok(false),
        Err(error) => Err(path.failure(vm, error, "rb_dir_s_empty_p")),
    }
}

fn inspect(vm: &mut Vm, this: Dir) -> String {
    match this.path() {
        Some(path) => format!("#<{}:{}>", this.value().class_name(), path.text(vm)),
        None => this.value().default_to_s(),
    }
}

fn each(vm: &mut Vm, this: Dir, block: Option<Block>, with_dots: bool) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    this.visit(vm, with_dots, |vm, name| {
        block.call1(vm, name.into()).map(drop)
    })
    .map(|()| this.into())
}

fn seek(vm: &mut Vm, this: Dir, position: i64) -> Result<Dir> {
    this.descriptor(vm)?;
    this.position.set(position.max(0) as usize);
    Ok(this)
}

fn rewind(vm: &mut Vm, this: Dir) -> Result<Dir> {
    this.descriptor(vm)?;
    this.rewind();
    Ok(this)
}

fn close(vm: &mut Vm, this: Dir) -> Result<()> {
    this.descriptor
        .take()
        .map_or(Ok(()), descriptor::close)
        .map_err(|error| vm.system_error(error, "", "closedir"))
}
