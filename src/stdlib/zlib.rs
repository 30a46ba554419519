//! `zlib`: checksums, and the state of one compression or decompression, which `ruby/zlib.rb` presents.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::ffi::{CStr, c_void};
use std::mem::MaybeUninit;

use libz_sys as z;

use crate::runtime::{
    Class, Core, Native, Obj, OrNil, Result, Str, Value, Vm, convert_to_int, methods, raise, sym,
};
use crate::text::Encoding;

/// The most that one step takes in, so that other threads get their turns during a long string.
const MOST_INPUT: usize = 256 << 10;
const MOST_OUTPUT: usize = 1 << 20;

pub fn install(_: &mut Vm) -> Result<()> {
    let zlib = Core::Object.get().define_module("Zlib");
    // SAFETY: the version is a static C string.
    let version = unsafe { CStr::from_ptr(z::zlibVersion()) };
    zlib.constant("ZLIB_VERSION", &*version.to_string_lossy());
    zlib.define_module_functions(methods! {
        "crc32" => |vm: &mut Vm, _: Value, data: OrNil<Value>, start: Option<Value>| {
            sum_of(vm, z::crc32, data, start, 0)
        },
        "adler32" => |vm: &mut Vm, _: Value, data: OrNil<Value>, start: Option<Value>| {
            sum_of(vm, z::adler32, data, start, 1)
        },
    });
    let engine = zlib.define_class("Engine", Core::Object.get());
    engine.forbid_instances();
    engine.define_singleton(methods! {
        "deflating" => deflating,
        "inflating" => inflating,
        "combine" => combine,
        "gunzip_at_once" => gunzip_at_once,
    });
    engine.define(methods! {
        "step" => step,
        "copy" => copy,
        "reset" => reset,
        "release" => |_: &mut Vm, this: Engine| drop(this.0.take()),
        "dictionary" => dictionary,
        "tune" => tune,
        "resynchronize" => resynchronize,
        "figures" => figures,
    });
    Ok(())
}

type Sum = unsafe extern "C" fn(z::uLong, *const u8, z::uInt) -> z::uLong;

/// The checksum of a String, or of all that an IO has left.
fn sum_of(
    vm: &mut Vm,
    add: Sum,
    OrNil(data): OrNil<Value>,
    start: Option<Value>,
    initial: u32,
) -> Result<u32> {
    let Some(data) = data else {
        return Ok(initial);
    };
    let mut sum = match start.filter(Value::is_truthy) {
        Some(start) => vm.convert_to_i64(&start)? as u32,
        None => initial,
    };
    if data.as_str().is_some() || !data.is_a(Core::Io.get()) {
        return Ok(checksum(add, sum, vm.convert_to_str(&data)?.bytes(vm)));
    }
    while let Some(piece) = vm
        .send(&data, sym!("read"), &[Value::int(1 << 16)])?
        .non_nil()
    {
        sum = checksum(add, sum, vm.convert_to_str(&piece)?.bytes(vm));
    }
    Ok(sum)
}

fn checksum(add: Sum, start: u32, bytes: &[u8]) -> u32 {
    bytes.chunks(1 << 30).fold(start, |sum, piece| {
        // SAFETY: the pointer and the length come from one slice.
        unsafe { add(sum.into(), piece.as_ptr(), piece.len() as z::uInt) as u32 }
    })
}

/// The checksum of two strings in a row, from that of each and the length of the second.
fn combine(vm: &mut Vm, _: Value, is_crc: bool, head: i64, tail: i64, length: i64) -> Result<u32> {
    if length < 0 {
        raise!(vm, ArgumentError, "negative length {length} given");
    }
    let call = if is_crc {
        z::crc32_combine
    } else {
        z::adler32_combine
    };
    // SAFETY: the call takes no address.
    Ok(unsafe { call((head as u32).into(), (tail as u32).into(), length as _) as u32 })
}

/// A `z_stream`. It is boxed because zlib's own state points back at it.
struct Stream {
    raw: Box<z::z_stream>,
    deflates: bool,
}

struct State(RefCell<Option<Stream>>);
type Engine = Obj<State>;

impl Native for State {
    const NAME: &'static str = "zlib stream";
}

unsafe extern "C" fn allocate(_: *mut c_void, count: z::uInt, size: z::uInt) -> *mut c_void {
    // The C library's allocator would hand a stream's 256 kB back to the system each time, and fault them in again.
    // SAFETY: any size is allowed, and zlib checks for null.
    unsafe { libmimalloc_sys::mi_malloc(count as usize * size as usize) }
}

unsafe extern "C" fn release(_: *mut c_void, block: *mut c_void) {
    // SAFETY: zlib gives back only what `allocate` gave it.
    unsafe { libmimalloc_sys::mi_free(block) }
}

impl Stream {
    fn blank(deflates: bool) -> Self {
        let mut raw = MaybeUninit::<z::z_stream>::zeroed();
        // SAFETY: these two are the only fields for which zero is not valid.
        let raw = unsafe {
            (&raw mut (*raw.as_mut_ptr()).zalloc).write(allocate);
            (&raw mut (*raw.as_mut_ptr()).zfree).write(release);
            Box::new(raw.assume_init())
        };
        Self { raw, deflates }
    }

    /// Makes a call with this input and room for output. Gives its status and the bytes read and written.
    fn transfer(
        &mut self,
        input: &[u8],
        room: usize,
        call: impl FnOnce(z::z_streamp) -> i32,
    ) -> (i32, usize, Vec<u8>) {
        let input = &input[..input.len().min(MOST_INPUT)];
        let mut output = vec![0; room.min(MOST_OUTPUT)];
        let raw = &mut *self.raw;
        (raw.next_in, raw.avail_in) = (input.as_ptr().cast_mut(), input.len() as z::uInt);
        (raw.next_out, raw.avail_out) = (output.as_mut_ptr(), output.len() as z::uInt);
        let status = call(raw);
        let unread = std::mem::take(&mut raw.avail_in) as usize;
        output.truncate(output.len() - std::mem::take(&mut raw.avail_out) as usize);
        output.shrink_to_fit();
        (status, input.len() - unread, output)
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        let end = if self.deflates {
            z::deflateEnd
        } else {
            z::inflateEnd
        };
        // SAFETY: zlib refuses a stream that was never set up.
        unsafe { end(&raw mut *self.raw) };
    }
}

/// The new engine, or zlib's status if it could not be set up.
fn engine(class: &Class, stream: Stream, status: i32) -> Value {
    match status {
        z::Z_OK => Obj::wrap(class, State(RefCell::new(Some(stream)))).into(),
        _ => status.into(),
    }
}

fn with_stream<T>(
    vm: &mut Vm,
    this: &Engine,
    work: impl FnOnce(&Vm, &mut Stream) -> T,
) -> Result<T> {
    let outcome = this.0.borrow_mut().as_mut().map(|stream| work(vm, stream));
    outcome.ok_or_else(|| vm.error_at("Zlib::Error", "stream is not ready"))
}

const STREAM_SIZE: i32 = size_of::<z::z_stream>() as i32;

fn deflating(
    vm: &mut Vm,
    class: Class,
    level: Value,
    bits: Value,
    memory: Value,
    strategy: Value,
) -> Result<Value> {
    let (level, bits) = (convert_to_int(vm, &level)?, convert_to_int(vm, &bits)?);
    let (memory, strategy) = (convert_to_int(vm, &memory)?, convert_to_int(vm, &strategy)?);
    let mut stream = Stream::blank(true);
    // SAFETY: the stream is blank, and zlib checks the settings.
    let status = unsafe {
        let (raw, version) = (&raw mut *stream.raw, z::zlibVersion());
        z::deflateInit2_(
            raw,
            level,
            z::Z_DEFLATED,
            bits,
            memory,
            strategy,
            version,
            STREAM_SIZE,
        )
    };
    Ok(engine(&class, stream, status))
}

fn inflating(vm: &mut Vm, class: Class, bits: Value) -> Result<Value> {
    let (mut stream, bits) = (Stream::blank(false), convert_to_int(vm, &bits)?);
    // SAFETY: the stream is blank, and zlib checks the setting.
    let status =
        unsafe { z::inflateInit2_(&raw mut *stream.raw, bits, z::zlibVersion(), STREAM_SIZE) };
    Ok(engine(&class, stream, status))
}

/// The content of a gzip file that is small and has no fault. Any other takes a GzipReader, which says what is wrong.
fn gunzip_at_once(vm: &mut Vm, _: Value, data: Str) -> Option<Str> {
    const GZIP_WINDOW_BITS: i32 = 15 + 16;
    let input = data.bytes(vm);
    let size = u32::from_le_bytes(*input.last_chunk()?) as usize;
    if input.len() > MOST_INPUT || size > MOST_OUTPUT {
        return None;
    }
    // SAFETY: the stream is blank, `transfer` points it at live buffers, and zlib refuses one that is not set up.
    let (status, _, output) = Stream::blank(false).transfer(input, size + 1, |raw| unsafe {
        z::inflateInit2_(raw, GZIP_WINDOW_BITS, z::zlibVersion(), STREAM_SIZE);
        z::inflate(raw, z::Z_FINISH)
    });
    (status == z::Z_STREAM_END).then(|| Str::from_vec(output, Encoding::Binary))
}

fn copy(vm: &mut Vm, this: Engine) -> Result<Value> {
    with_stream(vm, &this, |_, source| {
        let mut stream = Stream::blank(source.deflates);
        let call = if source.deflates {
            z::deflateCopy
        } else {
            z::inflateCopy
        };
        // SAFETY: the source is set up, and the copy gets a state of its own. zlib will not end a failed copy's.
        let status = unsafe { call(&raw mut *stream.raw, &raw mut *source.raw) };
        engine(&this.value().class(), stream, status)
    })
}

fn outcome((status, taken, output): (i32, usize, Vec<u8>)) -> Vec<Value> {
    let output = Str::from_vec(output, Encoding::Binary);
    vec![status.into(), taken.into(), output.into()]
}

/// Runs zlib once on the input from `start`. Gives its status, the number of bytes taken, and the output.
fn step(
    vm: &mut Vm,
    this: Engine,
    input: Str,
    start: i64,
    flush: Value,
    room: i64,
) -> Result<Vec<Value>> {
    let flush = convert_to_int(vm, &flush)?;
    with_stream(vm, &this, |vm, stream| {
        let input = input.bytes(vm).get(start as usize..).unwrap_or_default();
        // A flush belongs after the last of the input.
        let flush = if input.len() > MOST_INPUT {
            z::Z_NO_FLUSH
        } else {
            flush
        };
        let call = if stream.deflates {
            z::deflate
        } else {
            z::inflate
        };
        // SAFETY: `transfer` points the stream at live buffers.
        outcome(stream.transfer(input, room as usize, |raw| unsafe { call(raw, flush) }))
    })
}

/// Changes the level and the strategy, which ends the current block. Gives what `step` gives.
fn tune(vm: &mut Vm, this: Engine, level: Value, strategy: Value) -> Result<Vec<Value>> {
    let (level, strategy) = (convert_to_int(vm, &level)?, convert_to_int(vm, &strategy)?);
    with_stream(vm, &this, |_, stream| {
        let deflates = stream.deflates;
        outcome(stream.transfer(&[], MOST_OUTPUT, |raw| match deflates {
            // SAFETY: `transfer` points the stream at live buffers.
            true => unsafe { z::deflateParams(raw, level, strategy) },
            false => z::Z_STREAM_ERROR,
        }))
    })
}

/// Skips input up to the next full flush. Gives what `step` gives.
fn resynchronize(vm: &mut Vm, this: Engine, input: Str) -> Result<Vec<Value>> {
    with_stream(vm, &this, |vm, stream| {
        let deflates = stream.deflates;
        outcome(stream.transfer(input.bytes(vm), 0, |raw| match deflates {
            true => z::Z_STREAM_ERROR,
            // SAFETY: `transfer` points the stream at live buffers.
            false => unsafe { z::inflateSync(raw) },
        }))
    })
}

fn reset(vm: &mut Vm, this: Engine) -> Result<i32> {
    with_stream(vm, &this, |_, stream| {
        let call = if stream.deflates {
            z::deflateReset
        } else {
            z::inflateReset
        };
        // SAFETY: the stream is set up.
        unsafe { call(&raw mut *stream.raw) }
    })
}

fn dictionary(vm: &mut Vm, this: Engine, words: Str) -> Result<i32> {
    with_stream(vm, &this, |vm, stream| {
        let call = if stream.deflates {
            z::deflateSetDictionary
        } else {
            z::inflateSetDictionary
        };
        let words = words.bytes(vm);
        // SAFETY: the pointer and the length come from one slice.
        unsafe { call(&raw mut *stream.raw, words.as_ptr(), words.len() as z::uInt) }
    })
}

/// The bytes read and written so far, the checksum, the guess at the kind of data, and the last error.
fn figures(vm: &mut Vm, this: Engine) -> Result<Vec<Value>> {
    with_stream(vm, &this, |_, Stream { raw, .. }| {
        // SAFETY: a message is a static C string.
        let message = (!raw.msg.is_null()).then(|| unsafe { CStr::from_ptr(raw.msg) });
        vec![
            (raw.total_in as usize).into(),
            (raw.total_out as usize).into(),
            (raw.adler as u32).into(),
            raw.data_type.into(),
            message.and_then(|message| message.to_str().ok()).into(),
        ]
    })
}
