//! Making streams: from paths, descriptors, pipes and other streams.

use std::os::fd::{AsFd, AsRawFd, IntoRawFd, OwnedFd};
use std::time::Duration;

use libc::{O_ACCMODE, O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY};
use rustix::fs::{FileType, OFlags};
use rustix::io::{Errno, FdFlags};

use super::mode::Request;
use super::{closing, encodings};
use crate::os::channel::UNINITIALIZED;
use crate::os::descriptor::{self, set_nonblocking};
use crate::os::mode::{Encodings, Mode};
use crate::os::stream::Links;
use crate::os::{Io, Path, Stream};
use crate::runtime::{
    Args, Array, Block, Class, Core, Keywords, OrNil, Result, Value, Vm, convert_to_int, methods,
    raise, sym,
};
use crate::scheduler;

pub(super) fn install() {
    let io = Core::Io.get();
    io.define_singleton(methods! {
        "new" => new,
        "for_fd" => for_fd,
        "open" => open,
        "sysopen" => sysopen,
        "pipe" => pipe,
        "try_convert" => |vm: &mut Vm, _: Value, value: Value| Io::try_convert(vm, &value),
    });
    io.define_private(
        methods! { "initialize" => initialize, "initialize_copy" => initialize_copy },
    );
    io.define(methods! { "reopen" => reopen });
    Core::File
        .get()
        .define_private(methods! { "initialize" => initialize_file });
    Core::Kernel
        .get()
        .define_module_functions(methods! { "open" => kernel_open });
}

/// `open(2)`. A FIFO is opened without blocking, since its other end may be another thread's to open.
pub fn open_descriptor(
    vm: &mut Vm,
    path: &Path,
    flags: i32,
    permissions: Option<u32>,
) -> Result<OwnedFd> {
    let flags = OFlags::from_bits_retain(flags as u32) | OFlags::CLOEXEC;
    let permissions = rustix::fs::Mode::from_bits_truncate(permissions.unwrap_or(0o666) as _);
    let is_fifo =
        |status: rustix::fs::Stat| FileType::from_raw_mode(status.st_mode) == FileType::Fifo;
    let mut has_collected = false;
    loop {
        match rustix::fs::open(path.as_os(), flags | OFlags::NONBLOCK, permissions) {
            Ok(descriptor) => {
                if !rustix::fs::fstat(&descriptor).is_ok_and(is_fifo) {
                    // A descriptor that cannot take flags, such as one opened with O_PATH, never blocks.
                    let _ = rustix::fs::fcntl_setfl(&descriptor, flags);
                }
                return Ok(descriptor);
            }
            Err(Errno::NXIO)
                if !flags.contains(OFlags::NONBLOCK)
                    && rustix::fs::stat(path.as_os()).is_ok_and(is_fifo) =>
            {
                scheduler::sleep(vm, Some(Duration::from_millis(2)))?;
            }
            Err(Errno::INTR) => vm.poll()?,
            Err(Errno::MFILE | Errno::NFILE) if !has_collected => {
                crate::runtime::collect_for_resources(vm);
                has_collected = true;
            }
            Err(error) => return Err(path.failure(vm, error, "rb_sysopen")),
        }
    }
}

impl Stream {
    pub(super) fn open_path(&self, vm: &mut Vm, path: &Path, request: Request) -> Result<()> {
        let descriptor = open_descriptor(vm, path, request.flags, request.permissions)?;
        self.links.borrow_mut().path = path.to_str().into();
        self.adopt(vm, descriptor.into_raw_fd(), request)
    }

    /// Takes over an open descriptor.
    pub fn adopt(&self, vm: &mut Vm, descriptor: i32, request: Request) -> Result<()> {
        let terminal =
            request.mode.writable && rustix::termios::isatty(descriptor::borrow(descriptor));
        self.attach(
            descriptor,
            Mode {
                terminal,
                ..request.mode
            },
        );
        self.links.borrow_mut().conversion = request.conversion;
        if request.bom {
            self.read_bom(vm).map(drop)
        } else {
            Ok(())
        }
    }
}

fn instantiate(vm: &mut Vm, class: &Class, args: Args) -> Result<Value> {
    let io = class.allocate(vm)?;
    vm.call(
        &io,
        sym!("initialize"),
        Args {
            block: None,
            ..args
        },
    )
    .map(|_| io)
}

fn new(vm: &mut Vm, class: Class, args: Args) -> Result<Value> {
    if args.block.is_some() {
        let name = class.display_name();
        vm.warn(&format!(
            "{name}::new() does not take block; use {name}::open() instead"
        ))?;
    }
    instantiate(vm, &class, args)
}

fn open(vm: &mut Vm, class: Class, args: Args) -> Result<Value> {
    let io = instantiate(vm, &class, args)?;
    closing::lend(vm, io, args.block)
}

fn for_fd(
    vm: &mut Vm,
    class: Class,
    descriptor: Value,
    mode: Option<Value>,
    keywords: Keywords,
) -> Result<Io> {
    initialize(vm, Io::blank(&class), descriptor, mode, keywords)
}

fn initialize(
    vm: &mut Vm,
    this: Io,
    descriptor: Value,
    mode: Option<Value>,
    keywords: Keywords,
) -> Result<Io> {
    let descriptor = convert_to_int(vm, &descriptor)?;
    let actual = rustix::fs::fcntl_getfl(descriptor::borrow(descriptor))
        .map_err(|error| vm.system_error(error, "", ""))?;
    let actual = actual.bits() as i32 & O_ACCMODE;
    let request = Request::parse(vm, mode, keywords, actual)?;
    if actual != O_RDWR && request.flags & O_ACCMODE != actual {
        return Err(vm.system_error(Errno::INVAL, "", ""));
    }
    if let Some(path) = keywords.get("path").and_then(Value::non_nil) {
        let path = vm.convert_to_str(&path)?.snapshot(vm);
        this.links.borrow_mut().path = path.into();
    }
    this.channel
        .autoclose
        .set(keywords.get("autoclose").is_none_or(|on| on.is_truthy()));
    this.sync.set(matches!(descriptor, 1 | 2));
    this.adopt(vm, descriptor, request).map(|()| this)
}

fn initialize_file(
    vm: &mut Vm,
    this: Io,
    target: Value,
    mode: Option<Value>,
    permissions: Option<Value>,
    keywords: Keywords,
) -> Result<Io> {
    if this.descriptor() != UNINITIALIZED {
        raise!(vm, RuntimeError, "reinitializing File");
    }
    if permissions.is_none()
        && target.as_str().is_none()
        && let Some(descriptor) = vm.try_convert(&target, Core::Integer, sym!("to_int"))?
    {
        return initialize(vm, this, descriptor, mode, keywords);
    }
    let path = Path::convert(vm, &target)?;
    let mut request = Request::parse(vm, mode, keywords, O_RDONLY)?;
    if let Some(permissions) = permissions.and_then(Value::non_nil)
        && request
            .permissions
            .replace(vm.convert_to_i64(&permissions)? as u32)
            .is_some()
    {
        raise!(vm, ArgumentError, "perm specified twice");
    }
    this.open_path(vm, &path, request).map(|()| this)
}

fn sysopen(
    vm: &mut Vm,
    _: Value,
    path: Path,
    mode: Option<Value>,
    OrNil(permissions): OrNil<i64>,
) -> Result<i32> {
    let flags = Request::parse(vm, mode, Keywords::default(), O_RDONLY)?.flags;
    Ok(open_descriptor(vm, &path, flags, permissions.map(|bits| bits as u32))?.into_raw_fd())
}

/// The command in a path such as `"|ls"`.
pub(super) fn piped_command(vm: &mut Vm, path: &Path, caller: &str) -> Result<Option<Value>> {
    let Some(command) = path.bytes.strip_prefix(b"|") else {
        return Ok(None);
    };
    vm.warn_deprecated(&format!(
        "{caller} with a leading '|' is deprecated and will be removed in Ruby 4.0; use IO.popen instead"
    ))?;
    Ok(Some(path.sibling(command).into()))
}

fn kernel_open(vm: &mut Vm, _: Value, args: Args) -> Result<Value> {
    let Some((target, rest)) = args.split_first() else {
        return Err(vm.arity_error(0, 1, Some(3)));
    };
    if vm.responds_to(target, sym!("to_open"), false)? {
        let io = vm.call(
            target,
            sym!("to_open"),
            Args {
                block: None,
                ..rest
            },
        )?;
        return closing::lend(vm, io, args.block);
    }
    let given = args.split_keywords().0.len();
    if given > 3 {
        return Err(vm.arity_error(given, 1, Some(3)));
    }
    let mut values = args.values.to_vec();
    let path = Path::convert(vm, target)?;
    if let Some(command) = piped_command(vm, &path, "Calling Kernel#open")? {
        values[0] = command;
        return vm.call(
            Core::Io.get().value(),
            sym!("popen"),
            Args {
                values: &values,
                ..args
            },
        );
    }
    values[0] = path.to_str().into();
    open(
        vm,
        Core::File.get().clone(),
        Args {
            values: &values,
            ..args
        },
    )
}

/// The reading and the writing end of a new pipe.
pub fn pipe_ends(vm: &mut Vm) -> Result<(OwnedFd, OwnedFd)> {
    let (reader, writer) = std::io::pipe().map_err(|error| vm.system_error(error, "", ""))?;
    for end in [reader.as_fd(), writer.as_fd()] {
        set_nonblocking(end, true).map_err(|error| vm.system_error(error, "", ""))?;
    }
    Ok((reader.into(), writer.into()))
}

fn pipe(
    vm: &mut Vm,
    class: Class,
    external: Option<Value>,
    internal: Option<Value>,
    keywords: Keywords,
    block: Option<Block>,
) -> Result<Value> {
    let (reader, writer) = pipe_ends(vm)?;
    let mut wrap = |end: OwnedFd, flags: i32| {
        let io = instantiate(
            vm,
            &class,
            Args::new(&[end.into_raw_fd().into(), flags.into()]),
        )?;
        Io::convert(vm, &io)
    };
    let (reader, writer) = (wrap(reader, O_RDONLY)?, wrap(writer, O_WRONLY)?);
    writer.sync.set(true);
    writer.set_encodings(Encodings::default());
    if keywords.get("binmode").is_some_and(|on| on.is_truthy()) {
        reader.set_binary();
        writer.set_binary();
    }
    if external.is_some() || !reader.mode.get().binary {
        encodings::set_encoding(
            vm,
            reader.clone(),
            external.unwrap_or_default(),
            internal,
            keywords,
        )?;
    }
    let pair = Array::pair(reader.clone(), writer.clone());
    let Some(block) = block else {
        return Ok(pair.into());
    };
    let result = block.call1(vm, pair.into());
    let result = vm.ensure(result, |vm| closing::close_if_open(vm, reader.value()));
    vm.ensure(result, |vm| closing::close_if_open(vm, writer.value()))
}

fn initialize_copy(vm: &mut Vm, this: Io, source: Value) -> Result<Io> {
    let source = Io::convert(vm, &source)?;
    if this.same(&source) {
        return Ok(this);
    }
    let original = source.settle(vm)?;
    let copy = rustix::io::fcntl_dupfd_cloexec(original, 3)
        .map_err(|error| source.failure(vm, error, "ruby_dup"))?;
    this.attach(copy.into_raw_fd(), source.mode.get());
    this.take_settings(&source);
    // A copy of stdout shares its file but not its buffer, so it writes at once to stay in order.
    this.mode.update(|mode| Mode {
        terminal: mode.terminal || source.descriptor() == 1,
        ..mode
    });
    let writer = source.links.borrow().writer.clone();
    if let Some(writer) = writer {
        let copy = initialize_copy(vm, Io::blank(Core::Io.get()), writer.into())?;
        this.links.borrow_mut().writer = Some(copy);
    }
    Ok(this)
}

impl Stream {
    fn take_settings(&self, source: &Self) {
        self.sync.set(source.sync.get());
        self.line_number.set(source.line_number.get());
        self.child.set(source.child.get());
        let links = Links {
            writer: None,
            ..source.links.borrow().clone()
        };
        self.links.replace(links);
    }

    /// Makes this stream's descriptor lead where `source` does.
    fn redirect(&self, vm: &mut Vm, source: i32, mode: Mode) -> Result<()> {
        let (target, own) = (self.descriptor(), self.mode.get());
        if target <= 2 && (target == 0 && !mode.readable || target > 0 && !mode.writable) {
            let letters = |mode: Mode| {
                if !mode.writable {
                    "r"
                } else if mode.readable {
                    "r+"
                } else {
                    "w"
                }
            };
            let name = vm.to_s(&self.path())?.to_text(vm);
            raise!(
                vm,
                ArgumentError,
                "{name} can't change access mode from \"{}\" to \"{}\"",
                letters(own),
                letters(mode)
            );
        }
        self.settle(vm)?;
        crate::os::diversion::note_reopening(target);
        descriptor::duplicate_onto(source, target)
            .map_err(|error| self.failure(vm, error, "rb_io_reopen"))?;
        if target > 2 {
            rustix::io::fcntl_setfd(self.channel.fd(), FdFlags::CLOEXEC)
                .map_err(|error| self.failure(vm, error, "rb_io_reopen"))?;
        }
        self.attach(target, mode);
        Ok(())
    }
}

fn reopen(
    vm: &mut Vm,
    this: Io,
    target: Value,
    mode: Option<Value>,
    keywords: Keywords,
) -> Result<Io> {
    vm.check_frozen(&this)?;
    if mode.is_none()
        && keywords.0.is_none()
        && let Some(source) = Io::try_convert(vm, &target)?
    {
        this.check_open(vm)?;
        source.settle(vm)?;
        if !this.same(&source) {
            this.redirect(vm, source.descriptor(), source.mode.get())?;
            this.take_settings(&source);
            if this.value().existing_singleton_class().is_none() {
                this.value().set_dispatch_class(source.value().class());
            }
        }
        return Ok(this);
    }
    let path = Path::convert(vm, &target)?;
    let own = this.mode.get();
    let appends = rustix::fs::fcntl_getfl(this.channel.fd())
        .is_ok_and(|flags| flags.contains(OFlags::APPEND));
    let flags = match (own.readable, own.writable) {
        (_, false) => O_RDONLY,
        (readable, true) if appends => {
            O_CREAT | O_APPEND | if readable { O_RDWR } else { O_WRONLY }
        }
        (true, true) => O_RDWR | O_CREAT,
        (false, true) => O_WRONLY | O_CREAT | O_TRUNC,
    };
    let mut request = Request::parse(vm, mode, keywords, flags)?;
    if !request.explicit && keywords.0.is_none() && this.descriptor() >= 0 {
        request.mode = Mode {
            terminal: false,
            ..own
        };
    }
    if this.descriptor() < 0 {
        return this.open_path(vm, &path, request).map(|()| this);
    }
    this.flush(vm)?;
    let opened = open_descriptor(vm, &path, request.flags & !O_EXCL, None)?;
    this.redirect(vm, opened.as_raw_fd(), request.mode)?;
    this.links.borrow_mut().path = path.to_str().into();
    this.adopt(vm, this.descriptor(), request).map(|()| this)
}
