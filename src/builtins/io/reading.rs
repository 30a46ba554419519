//! Reading bytes and characters from a stream.

use rustix::io::Errno;

use super::encodings::transcode;
use super::waiting::{raises_when_blocked, would_block};
use crate::builtins::enumerator::{Size, enumerator};
use crate::os::descriptor::set_nonblocking;
use crate::os::mode::Newline;
use crate::os::{Io, Stream};
use crate::runtime::{Block, Core, Keywords, OrNil, Result, Str, Value, Vm, methods, raise, sym};
use crate::scheduler;
use crate::text::Encoding;

pub(super) fn install() {
    Core::Io.get().define(methods! {
        "read" => read,
        "readpartial" => readpartial,
        "sysread" => sysread,
        "read_nonblock" => read_nonblock,
        "pread" => pread,
        "getbyte" => getbyte,
        "readbyte" => |vm: &mut Vm, this: Io| getbyte(vm, this).and_then(|byte| required(vm, byte)),
        "each_byte" => each_byte,
        "ungetbyte" => ungetbyte,
        "getc" => getc,
        "readchar" => |vm: &mut Vm, this: Io| getc(vm, this).and_then(|text| required(vm, text)),
        "each_char" => each_char,
        "each_codepoint" => each_codepoint,
        "ungetc" => ungetc,
        "eof?" | "eof" => is_at_end,
    });
}

/// The most that one unbuffered read asks for, however much the program allows.
const LARGEST_PART: usize = 1 << 20;

/// What was read, or EOFError.
pub(super) fn required<T>(vm: &mut Vm, read: Option<T>) -> Result<T> {
    read.ok_or_else(|| vm.error(Core::EofError, "end of file reached"))
}

fn checked_length(vm: &mut Vm, length: i64) -> Result<usize> {
    usize::try_from(length).map_err(|_| {
        vm.error(
            Core::ArgumentError,
            format!("negative length {length} given"),
        )
    })
}

impl Stream {
    /// Consumes up to `count` buffered bytes.
    #[inline]
    pub fn take(&self, count: usize, encoding: Encoding) -> Str {
        Str::from_slice(self.input.borrow_mut().take(count), encoding)
    }

    /// All the bytes that are left.
    pub fn read_rest(&self, vm: &mut Vm) -> Result<Vec<u8>> {
        let descriptor = self.channel.fd();
        let size = rustix::fs::fstat(descriptor).map_or(0, |status| status.st_size as u64);
        let left = size.saturating_sub(rustix::fs::tell(descriptor).unwrap_or(size)) as usize;
        // One read takes all of a regular file, and a small one then finds its end without moving the buffer.
        if left > 0 {
            self.fill_up_to(vm, left + 64)?;
        }
        if left == 0 || self.fill_up_to(vm, 64)? {
            while self.fill(vm)? {}
        }
        Ok(self.input.borrow_mut().take_all())
    }

    /// Buffers the whole of the character that starts at `offset`, if it is valid, and gives its length.
    pub fn buffer_character(
        &self,
        vm: &mut Vm,
        offset: usize,
        encoding: Encoding,
    ) -> Result<Option<usize>> {
        loop {
            let input = self.input.borrow();
            let bytes = input.unread().get(offset..).unwrap_or_default();
            if let Some(length) = encoding.char_length(bytes) {
                return Ok(Some(length));
            }
            let is_cut_short = match encoding {
                Encoding::Utf8 => std::str::from_utf8(&bytes[..bytes.len().min(4)])
                    .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none()),
                _ => !encoding.is_single_byte() && bytes.len() < 4,
            } || bytes.is_empty();
            drop(input);
            if !is_cut_short || !self.fill(vm)? {
                return Ok(None);
            }
        }
    }
}

/// Gives the bytes that were read, in the program's own buffer if it passed one.
fn deliver(vm: &mut Vm, read: Str, buffer: Option<Str>) -> Str {
    let Some(buffer) = buffer else { return read };
    read.set_encoding(buffer.encoding());
    buffer.replace(vm, &read);
    buffer
}

fn check_buffer(vm: &mut Vm, buffer: Option<&Str>) -> Result<()> {
    buffer.map_or(Ok(()), |buffer| vm.check_frozen(buffer))
}

pub fn read(
    vm: &mut Vm,
    this: Io,
    OrNil(length): OrNil<i64>,
    OrNil(buffer): OrNil<Str>,
) -> Result<Option<Str>> {
    let length = length
        .map(|length| checked_length(vm, length))
        .transpose()?;
    check_buffer(vm, buffer.as_ref())?;
    this.check_readable(vm)?;
    let Some(length) = length else {
        let text = Str::from_vec(this.read_rest(vm)?, this.external(vm));
        let text = this.decode(vm, text)?;
        buffer
            .iter()
            .for_each(|buffer| buffer.set_encoding(text.encoding()));
        return Ok(Some(deliver(vm, text, buffer)));
    };
    this.buffer_for_read(vm, length)?;
    let text = deliver(vm, this.take(length, Encoding::Binary), buffer);
    Ok((length == 0 || !text.bytes(vm).is_empty()).then_some(text))
}

/// What is buffered, or else what one read gives; `None` at the end.
fn read_part(vm: &mut Vm, io: &Io, length: i64, buffer: Option<Str>) -> Result<Option<Str>> {
    let length = checked_length(vm, length)?;
    check_buffer(vm, buffer.as_ref())?;
    io.check_readable(vm)?;
    let found = length == 0 || io.buffered() > 0 || io.fill_up_to(vm, length.min(LARGEST_PART))?;
    let text = deliver(vm, io.take(length, Encoding::Binary), buffer);
    Ok(found.then_some(text))
}

fn readpartial(vm: &mut Vm, this: Io, length: i64, OrNil(buffer): OrNil<Str>) -> Result<Str> {
    let text = read_part(vm, &this, length, buffer)?;
    required(vm, text)
}

fn sysread(vm: &mut Vm, this: Io, length: i64, OrNil(buffer): OrNil<Str>) -> Result<Str> {
    match length {
        ..0 => raise!(vm, ArgumentError, "negative length"),
        0 => Ok(buffer.unwrap_or_else(|| Str::from_slice(b"", Encoding::Binary))),
        _ if this.has_visible_input() => raise!(vm, IoError, "sysread for buffered IO"),
        _ => readpartial(vm, this, length, OrNil(buffer)),
    }
}

fn read_nonblock(
    vm: &mut Vm,
    this: Io,
    length: i64,
    OrNil(buffer): OrNil<Str>,
    keywords: Keywords,
) -> Result<Value> {
    let raises = raises_when_blocked(vm, keywords)?;
    this.check_readable(vm)?;
    if length > 0 && this.buffered() == 0 {
        // Stdin is shared with the shell, which must not find it non-blocking afterwards.
        if this.descriptor() > 2 {
            set_nonblocking(this.channel.fd(), true)
                .map_err(|error| this.failure(vm, error, "io_read_nonblock"))?;
        }
        if !scheduler::poll_now(&mut [libc::pollfd {
            fd: this.descriptor(),
            events: libc::POLLIN,
            revents: 0,
        }]) {
            return would_block(vm, raises, libc::POLLIN);
        }
    }
    match read_part(vm, &this, length, buffer)? {
        None if !raises => Ok(Value::NIL),
        text => required(vm, text).map(Value::from),
    }
}

fn pread(
    vm: &mut Vm,
    this: Io,
    length: i64,
    offset: i64,
    OrNil(buffer): OrNil<Str>,
) -> Result<Str> {
    let Ok(length) = usize::try_from(length) else {
        raise!(vm, ArgumentError, "negative string size (or size too big)");
    };
    check_buffer(vm, buffer.as_ref())?;
    if length == 0 {
        return Ok(buffer.unwrap_or_else(|| Str::from_slice(b"", Encoding::Binary)));
    }
    this.check_readable(vm)?;
    vm.check_string_size(length)?;
    let mut bytes = vec![0; length];
    let count = u64::try_from(offset)
        .map_err(|_| Errno::INVAL)
        .and_then(|offset| rustix::io::pread(this.channel.fd(), &mut bytes[..], offset))
        .map_err(|error| this.failure(vm, error, "rb_io_pread"))?;
    required(vm, bytes.get(..count).filter(|read| !read.is_empty()))
        .map(|read| deliver(vm, Str::from_slice(read, Encoding::Binary), buffer))
}

fn getbyte(vm: &mut Vm, this: Io) -> Result<Option<u8>> {
    this.check_readable(vm)?;
    this.buffer_at_least(vm, 1)?;
    Ok(this.input.borrow_mut().take(1).first().copied())
}

fn getc(vm: &mut Vm, this: Io) -> Result<Option<Str>> {
    if is_at_end(vm, this.clone())? {
        return Ok(None);
    }
    let encoding = this.external(vm);
    let mut length = this.buffer_character(vm, 0, encoding)?.unwrap_or(1);
    if this.mode.get().newline == Newline::Universal
        && this.input.borrow().unread().starts_with(b"\r")
    {
        this.buffer_at_least(vm, 2)?;
        length += usize::from(this.input.borrow().unread().starts_with(b"\r\n"));
    }
    this.decode(vm, this.take(length, encoding)).map(Some)
}

fn each_byte(vm: &mut Vm, this: Io, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    while let Some(byte) = getbyte(vm, this.clone())? {
        block.call1(vm, byte.into())?;
    }
    Ok(this.into())
}

fn each_char(vm: &mut Vm, this: Io, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    while let Some(character) = getc(vm, this.clone())? {
        block.call1(vm, character.into())?;
    }
    Ok(this.into())
}

fn each_codepoint(vm: &mut Vm, this: Io, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    while let Some(character) = getc(vm, this.clone())? {
        let codepoint = vm.send(character.value(), sym!("ord"), &[])?;
        block.call1(vm, codepoint)?;
    }
    Ok(this.into())
}

fn ungetbyte(vm: &mut Vm, this: Io, pushed: Value) -> Result<()> {
    this.check_readable(vm)?;
    if let Some(number) = pushed.to_big() {
        this.input
            .borrow_mut()
            .push_front(&number.to_signed_bytes_le()[..1]);
    } else if !pushed.is_nil() {
        let text = vm.convert_to_str(&pushed)?;
        this.input.borrow_mut().push_front(text.bytes(vm));
    }
    Ok(())
}

fn ungetc(vm: &mut Vm, this: Io, mut pushed: Value) -> Result<()> {
    this.check_readable(vm)?;
    let (external, internal) = (this.external(vm), this.mode.get().encodings.internal);
    if pushed.is_integer() {
        pushed = vm.send(
            &pushed,
            sym!("chr"),
            &[internal.unwrap_or(external).name().into()],
        )?;
    }
    let mut text = vm.convert_to_str(&pushed)?;
    if internal.is_some() {
        text = transcode(vm, &text, external, &Value::NIL)?;
    }
    this.input.borrow_mut().push_front(text.bytes(vm));
    Ok(())
}

fn is_at_end(vm: &mut Vm, this: Io) -> Result<bool> {
    this.check_readable(vm)?;
    Ok(!this.buffer_at_least(vm, 1)?)
}
