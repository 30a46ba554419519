//! A stream's position, its descriptor and the settings of that.

use rustix::fs::SeekFrom;
use rustix::io::{Errno, FdFlags};

use crate::os::channel::{CLOSED, UNINITIALIZED};
use crate::os::{Io, Stream, descriptor};
use crate::runtime::{Core, OrNil, Result, Str, Sym, Value, Vm, convert_to_int, methods, raise};

pub(super) fn install() {
    let io = Core::Io.get();
    io.define(methods! {
        "pos" | "tell" => position,
        "pos=" => |vm: &mut Vm, this: Io, offset: i64| this.seek(vm, offset, libc::SEEK_SET),
        "seek" => seek,
        "sysseek" => sysseek,
        "rewind" => rewind,
        "fileno" | "to_i" => |vm: &mut Vm, this: Io| this.check_open(vm).map(|_| this.descriptor()),
        "to_io" => |_: &mut Vm, this: Value| this,
        "pid" => |vm: &mut Vm, this: Io| this.check_open(vm).map(|_| this.child.get()),
        "path" | "to_path" => |vm: &mut Vm, this: Io| this.path().as_str().map(|path| path.copy(vm)),
        "tty?" | "isatty" => |vm: &mut Vm, this: Io| this.check_open(vm).map(rustix::termios::isatty),
        "inspect" => inspect,
        "autoclose?" => |vm: &mut Vm, this: Io| this.check_open(vm).map(|_| this.channel.autoclose.get()),
        "autoclose=" => |vm: &mut Vm, this: Io, on: bool| this.check_open(vm).map(|_| this.channel.autoclose.set(on)),
        "close_on_exec?" => closes_on_exec,
        "close_on_exec=" => set_close_on_exec,
        "fcntl" => fcntl,
        "ioctl" => ioctl,
        "advise" => advise,
    });
    for (name, whence) in WHENCES {
        io.constant(name, whence);
    }
}

const WHENCES: [(&str, i32); 5] = [
    ("SEEK_SET", libc::SEEK_SET),
    ("SEEK_CUR", libc::SEEK_CUR),
    ("SEEK_END", libc::SEEK_END),
    ("SEEK_DATA", libc::SEEK_DATA),
    ("SEEK_HOLE", libc::SEEK_HOLE),
];

impl Stream {
    pub fn seek(&self, vm: &mut Vm, offset: i64, whence: i32) -> Result<u64> {
        let descriptor = self.settle(vm)?;
        let target = match whence {
            libc::SEEK_SET => Ok(SeekFrom::Start(offset as u64)),
            libc::SEEK_CUR => Ok(SeekFrom::Current(offset)),
            libc::SEEK_END => Ok(SeekFrom::End(offset)),
            libc::SEEK_DATA => Ok(SeekFrom::Data(offset as u64)),
            libc::SEEK_HOLE => Ok(SeekFrom::Hole(offset as u64)),
            _ => Err(Errno::INVAL),
        };
        let position = target
            .and_then(|target| rustix::fs::seek(descriptor, target))
            .map_err(|error| self.failure(vm, error, "rb_io_seek"))?;
        self.input.take();
        Ok(position)
    }
}

fn position(vm: &mut Vm, this: Io) -> Result<i64> {
    let descriptor = this.check_open(vm)?;
    this.flush(vm)?;
    let position =
        rustix::fs::tell(descriptor).map_err(|error| this.failure(vm, error, "rb_io_tell"))?;
    Ok(position as i64 - this.buffered() as i64)
}

fn whence_from(vm: &mut Vm, value: Option<Value>) -> Result<i32> {
    let Some(value) = value else {
        return Ok(libc::SEEK_SET);
    };
    let named = WHENCES.iter().find(|(name, _)| {
        value
            .as_sym()
            .is_some_and(|own| own.text() == name["SEEK_".len()..])
    });
    named.map_or_else(|| convert_to_int(vm, &value), |(_, whence)| Ok(*whence))
}

fn seek(vm: &mut Vm, this: Io, offset: i64, whence: Option<Value>) -> Result<i64> {
    let whence = whence_from(vm, whence)?;
    this.seek(vm, offset, whence).map(|_| 0)
}

fn sysseek(vm: &mut Vm, this: Io, offset: i64, whence: Option<Value>) -> Result<u64> {
    let whence = whence_from(vm, whence)?;
    if this.has_visible_input() {
        raise!(vm, IoError, "sysseek for buffered IO");
    }
    if !this.channel.output.borrow().is_empty() {
        vm.warn("sysseek for buffered IO")?;
    }
    this.seek(vm, offset, whence)
}

fn rewind(vm: &mut Vm, this: Io) -> Result<i64> {
    this.seek(vm, 0, libc::SEEK_SET)?;
    this.line_number.set(0);
    Ok(0)
}

fn inspect(vm: &mut Vm, this: Io) -> Str {
    let state = match (this.path().as_str(), this.descriptor()) {
        (_, UNINITIALIZED) => return Str::new(&this.value().default_to_s()),
        (Some(path), CLOSED) => format!("{} (closed)", path.text(vm)),
        (Some(path), _) => path.to_text(vm),
        (None, CLOSED) => "(closed)".into(),
        (None, descriptor) => format!("fd {descriptor}"),
    };
    Str::new(&format!("#<{}:{state}>", this.value().class_name()))
}

fn closes_on_exec(vm: &mut Vm, this: Io) -> Result<bool> {
    let flags = rustix::io::fcntl_getfd(this.check_open(vm)?);
    Ok(flags
        .map_err(|error| this.failure(vm, error, "fcntl"))?
        .contains(FdFlags::CLOEXEC))
}

fn set_close_on_exec(vm: &mut Vm, this: Io, on: bool) -> Result<()> {
    [this.write_side(), this].iter().try_for_each(|side| {
        rustix::io::fcntl_setfd(
            side.check_open(vm)?,
            if on {
                FdFlags::CLOEXEC
            } else {
                FdFlags::empty()
            },
        )
        .map_err(|error| side.failure(vm, error, "fcntl"))
    })
}

fn fcntl(vm: &mut Vm, this: Io, command: i64, argument: Option<Value>) -> Result<i32> {
    this.check_open(vm)?;
    let argument = match argument.filter(Value::is_truthy) {
        None => 0,
        Some(flag) if flag.same(&Value::TRUE) => 1,
        Some(text) if text.as_str().is_some() => {
            return Err(vm.unsupported("IO#fcntl with a String argument"));
        }
        Some(number) => convert_to_int(vm, &number)?,
    };
    match descriptor::control(this.descriptor(), command as i32, argument) {
        Some(result) => result.map_err(|error| this.failure(vm, error, "rb_fcntl")),
        None => Err(vm.unsupported(&format!("IO#fcntl with the command {command}"))),
    }
}

/// Only the request for a terminal's size: any other could make the kernel write where it likes.
fn ioctl(vm: &mut Vm, this: Io, request: i64, buffer: Option<Value>) -> Result<i64> {
    let descriptor = this.check_open(vm)?;
    let buffer = buffer
        .as_ref()
        .and_then(Value::as_str)
        .filter(|_| i128::from(request) == libc::TIOCGWINSZ.into());
    let Some(buffer) = buffer else {
        return Err(vm.unsupported("IO#ioctl for anything but TIOCGWINSZ"));
    };
    vm.check_frozen(buffer)?;
    let size = rustix::termios::tcgetwinsize(descriptor)
        .map_err(|error| this.failure(vm, error, "rb_ioctl"))?;
    let fields = [size.ws_row, size.ws_col, size.ws_xpixel, size.ws_ypixel]
        .map(u16::to_ne_bytes)
        .concat();
    let bytes = buffer.edit(vm);
    bytes.splice(..bytes.len().min(fields.len()), fields);
    Ok(0)
}

/// Advice is only a hint, so checking it is all that is owed.
fn advise(
    vm: &mut Vm,
    this: Io,
    advice: Value,
    _offset: OrNil<i64>,
    _length: OrNil<i64>,
) -> Result<()> {
    let name = advice
        .as_sym()
        .map(Sym::text)
        .ok_or_else(|| vm.wrong_type(&advice, "Symbol"))?;
    if ![
        "normal",
        "sequential",
        "random",
        "willneed",
        "dontneed",
        "noreuse",
    ]
    .contains(&&*name)
    {
        raise!(vm, NotImplementedError, "Unsupported advice: :{name}");
    }
    this.check_open(vm).map(drop)
}
