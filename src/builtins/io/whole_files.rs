//! The class methods that open a file, use it and close it: `IO.read`, `IO.write`, `IO.copy_stream` and their kin.

use libc::{O_CREAT, O_RDONLY, O_TRUNC, O_WRONLY};

use super::lines::LineShape;
use super::mode::Request;
use super::{closing, opening, reading, writing};
use crate::builtins::enumerator::{Size, enumerator};
use crate::os::{Io, Path, Stream};
use crate::runtime::{
    Args, Array, Block, Class, Core, Keywords, OrNil, Result, Str, Value, Vm, methods, raise, sym,
};
use crate::text::Encoding;

pub(super) fn install() {
    Core::Io.get().define_singleton(methods! {
        "read" => read,
        "binread" => binread,
        "write" => |vm: &mut Vm, class: Class, path: Path, text: Value, offset: OrNil<i64>, keywords: Keywords| {
            write(vm, Source { class, path, keywords }, text, offset.0, false)
        },
        "binwrite" => |vm: &mut Vm, class: Class, path: Path, text: Value, offset: OrNil<i64>, keywords: Keywords| {
            write(vm, Source { class, path, keywords }, text, offset.0, true)
        },
        "readlines" => readlines,
        "foreach" => foreach,
        "copy_stream" => copy_stream,
    });
}

/// A file to open, and the class that was asked to.
struct Source<'a> {
    class: Class,
    path: Path,
    keywords: Keywords<'a>,
}

impl Source<'_> {
    fn open(&self, vm: &mut Vm, flags: i32) -> Result<Io> {
        if self.class.same(Core::Io.get())
            && let Some(command) = opening::piped_command(vm, &self.path, "IO process creation")?
        {
            if self.path.bytes == b"|-" {
                return Err(vm.unsupported("forking by the path \"|-\""));
            }
            let io = vm.send(
                self.class.value(),
                sym!("popen"),
                &[command, (flags & libc::O_ACCMODE).into()],
            )?;
            return Io::convert(vm, &io);
        }
        if let Some(arguments) = self.keywords.get("open_args").and_then(Value::non_nil) {
            let mut values = vm.convert_to_array(&arguments)?.to_vec();
            let keywords = values
                .last()
                .and_then(Value::as_hash)
                .is_some_and(|hash| !hash.is_empty());
            values.pop_if(|last| !keywords && last.as_hash().is_some());
            values.insert(0, self.path.to_str().into());
            let io = vm.call(
                Core::File.get().value(),
                sym!("new"),
                Args {
                    values: &values,
                    keywords,
                    block: None,
                },
            )?;
            return Io::convert(vm, &io);
        }
        let (io, request) = (
            Io::blank(Core::File.get()),
            Request::parse(vm, None, self.keywords, flags)?,
        );
        io.open_path(vm, &self.path, request).map(|()| io)
    }

    fn with<T>(
        &self,
        vm: &mut Vm,
        flags: i32,
        work: impl FnOnce(&mut Vm, &Io) -> Result<T>,
    ) -> Result<T> {
        let io = self.open(vm, flags)?;
        let result = work(vm, &io);
        vm.ensure(result, |vm| closing::close(vm, io))
    }
}

fn read_from(vm: &mut Vm, io: &Io, length: OrNil<i64>, offset: Option<i64>) -> Result<Option<Str>> {
    if let Some(offset) = offset {
        io.seek(vm, offset, libc::SEEK_SET)?;
    }
    reading::read(vm, io.clone(), length, OrNil(None))
}

fn read(
    vm: &mut Vm,
    class: Class,
    path: Path,
    length: OrNil<i64>,
    offset: OrNil<i64>,
    keywords: Keywords,
) -> Result<Option<Str>> {
    if let Some(offset @ ..0) = offset.0 {
        raise!(vm, ArgumentError, "negative offset {offset} given");
    }
    Source {
        class,
        path,
        keywords,
    }
    .with(vm, O_RDONLY, |vm, io| read_from(vm, io, length, offset.0))
}

fn binread(
    vm: &mut Vm,
    class: Class,
    path: Path,
    length: OrNil<i64>,
    offset: OrNil<i64>,
) -> Result<Option<Str>> {
    Source {
        class,
        path,
        keywords: Keywords::default(),
    }
    .with(vm, O_RDONLY, |vm, io| {
        io.set_binary();
        read_from(vm, io, length, offset.0)
    })
}

fn write(
    vm: &mut Vm,
    source: Source,
    text: Value,
    offset: Option<i64>,
    binary: bool,
) -> Result<usize> {
    source.with(
        vm,
        O_WRONLY | O_CREAT | if offset.is_some() { 0 } else { O_TRUNC },
        |vm, io| {
            if binary {
                io.set_binary();
            }
            if let Some(offset) = offset {
                io.seek(vm, offset, libc::SEEK_SET)?;
            }
            io.for_writing(vm)?;
            writing::write(vm, io.clone(), &[text])
        },
    )
}

fn readlines(
    vm: &mut Vm,
    class: Class,
    path: Path,
    values: &[Value],
    keywords: Keywords,
) -> Result<Array> {
    let shape = LineShape::parse(vm, values, keywords)?;
    Source {
        class,
        path,
        keywords,
    }
    .with(vm, O_RDONLY, |vm, io| io.read_lines(vm, &shape))
}

fn foreach(
    vm: &mut Vm,
    class: Class,
    path: Value,
    values: &[Value],
    keywords: Keywords,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    let (path, shape) = (
        Path::convert(vm, &path)?,
        LineShape::parse(vm, values, keywords)?,
    );
    shape.check_progress(vm, "foreach")?;
    Source {
        class,
        path,
        keywords,
    }
    .with(vm, O_RDONLY, |vm, io| {
        while let Some(line) = io.read_line(vm, &shape)? {
            vm.set_last_line(line.to_value());
            block.call1(vm, line.into())?;
        }
        vm.set_last_line(Value::NIL);
        Ok(Value::NIL)
    })
}

/// Runs `work` on one end of a copy: a stream, an object that has one of `methods`, or the file at a path.
fn with_end<T>(
    vm: &mut Vm,
    end: &Value,
    methods: &[&str],
    flags: i32,
    work: impl FnOnce(&mut Vm, &Value) -> Result<T>,
) -> Result<T> {
    let mut answers = |name: &str| vm.responds_to(end, crate::runtime::Sym::new(name), false);
    let is_named = answers("to_path")?;
    let is_stream = methods
        .iter()
        .try_fold(false, |found, name| Ok(found || answers(name)?))?;
    if is_stream && !is_named {
        return work(vm, end);
    }
    if let Some(io) = Io::try_convert(vm, end)? {
        return work(vm, io.value());
    }
    let source = Source {
        class: Core::File.get().clone(),
        path: Path::convert(vm, end)?,
        keywords: Keywords::default(),
    };
    source.with(vm, flags, |vm, io| work(vm, io.value()))
}

fn copy_stream(
    vm: &mut Vm,
    _: Value,
    source: Value,
    target: Value,
    length: OrNil<i64>,
    offset: OrNil<i64>,
) -> Result<u64> {
    let length = length
        .0
        .and_then(|length| u64::try_from(length).ok())
        .unwrap_or(u64::MAX);
    with_end(
        vm,
        &source,
        &["readpartial", "read"],
        O_RDONLY,
        |vm, source| {
            match source.cast::<Stream>() {
                Some(io) => io.check_readable(vm)?,
                None if offset.0.is_some() => {
                    raise!(vm, ArgumentError, "cannot specify src_offset for non-IO")
                }
                None => {}
            }
            with_end(
                vm,
                &target,
                &["write"],
                O_WRONLY | O_CREAT | O_TRUNC,
                |vm, target| copy(vm, source, target, length, offset.0),
            )
        },
    )
}

fn copy(
    vm: &mut Vm,
    source: &Value,
    target: &Value,
    length: u64,
    offset: Option<i64>,
) -> Result<u64> {
    let sink = target
        .cast::<Stream>()
        .map(|io| io.for_writing(vm))
        .transpose()?;
    let reader = if vm.responds_to(source, sym!("readpartial"), false)? {
        sym!("readpartial")
    } else {
        sym!("read")
    };
    let mut copied = 0;
    while copied < length {
        let (wanted, buffer) = (
            Value::from((length - copied).min(64 << 10)),
            Str::from_slice(b"", Encoding::Binary),
        );
        let read = match offset {
            Some(offset) => vm.send(
                source,
                sym!("pread"),
                &[
                    wanted,
                    offset.saturating_add(copied as i64).into(),
                    buffer.to_value(),
                ],
            ),
            None => vm.send(source, reader, &[wanted, buffer.to_value()]),
        };
        if !vm
            .rescue(read, Core::EofError)?
            .is_ok_and(|read| read.is_truthy())
        {
            break;
        }
        copied += buffer.bytes(vm).len() as u64;
        match &sink {
            Some(io) => {
                io.push(buffer.bytes(vm));
                io.flush(vm)?;
            }
            None => drop(vm.send(target, sym!("write"), &[buffer.into()])?),
        }
    }
    Ok(copied)
}
