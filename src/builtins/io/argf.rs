//! ARGF, the files named in ARGV read as one stream, and Kernel's `gets`. Its less used methods are in `argf.rb`.
//!
//! Its state is in hidden instance variables: `__argv`, `__file` and `__filename` (the latest), `__reading` (whether
//! that file is still the one to read), `__lineno`, `__inplace`, `__output`, `__binmode` and `__encodings`.

use std::os::fd::AsFd;

use super::closing;
use super::lines::LineShape;
use super::mode::Request;
use super::reading::required;
use super::standard::LAST_LINE_NUMBER;
use crate::builtins::enumerator::{Size, enumerator};
use crate::os::{Io, Path, Stream};
use crate::runtime::{
    Args, Array, Block, Class, Core, Keywords, Object, Result, Sym, Value, Visibility, Vm, methods,
    read_only, sym,
};

#[derive(Default)]
struct Shared(Option<Value>);

pub(super) fn install(vm: &mut Vm) {
    Core::Object
        .get()
        .constants_on_demand(&["ARGF"], |vm| drop(shared(vm)));
    vm.define_global(
        "$<",
        Value::NIL,
        Some(|vm, _| Ok(shared(vm))),
        Some(read_only),
    );
    vm.define_global(
        "$FILENAME",
        Value::NIL,
        Some(|vm, _| forward(vm, sym!("filename"), Args::default())),
        Some(read_only),
    );
    vm.define_global(
        "$-i",
        Value::NIL,
        Some(|vm, _| Ok(shared(vm).ivar_or_nil(sym!("__inplace")))),
        Some(set_inplace),
    );
    Core::Kernel.get().define_module_functions(methods! {
        "gets" => |vm: &mut Vm, _: Value, args: Args| forward(vm, sym!("gets"), args),
        "readline" => |vm: &mut Vm, _: Value, args: Args| forward(vm, sym!("readline"), args),
        "readlines" => |vm: &mut Vm, _: Value, args: Args| forward(vm, sym!("readlines"), args),
    });
}

fn forward(vm: &mut Vm, method: Sym, args: Args) -> Result<Value> {
    let argf = shared(vm);
    vm.call(&argf, method, args)
}

fn set_inplace(vm: &mut Vm, _: Sym, suffix: Value) -> Result<Value> {
    let suffix = suffix
        .is_truthy()
        .then(|| vm.convert_to_str(&suffix).map(|text| text.snapshot(vm)))
        .transpose()?;
    shared(vm).set_ivar(sym!("__inplace"), suffix);
    Ok(Value::NIL)
}

/// The ARGF constant, made on first use.
fn shared(vm: &mut Vm) -> Value {
    if let Some(argf) = &vm.state::<Shared>().0 {
        return argf.clone();
    }
    let class = Class::new_class(Core::Object.get());
    class.set_temporary_name(Some("ARGF.class".into()));
    class.include(Core::Enumerable.get());
    class.define(methods! {
        "argv" => |vm: &mut Vm, this: Value| arguments(vm, &this),
        "gets" => gets,
        "readline" => readline,
        "readlines" | "to_a" => readlines,
        "each_line" | "each" => each_line,
    });
    class.define_private(methods! {
        "initialize" => |_: &mut Vm, this: Value, paths: &[Value]| {
            this.set_ivar(sym!("__argv"), Array::from_slice(paths));
        },
        "current_file" => |vm: &mut Vm, this: Value| current_file(vm, &this),
        "finish_file" => |vm: &mut Vm, this: Value| finish_file(vm, &this),
    });
    class.methods_in_ruby("argf", Visibility::Public, IN_RUBY);
    let argf = Value::from(Object::new(&class));
    Core::Object.get().constant("ARGF", argf.clone());
    vm.state::<Shared>().0.insert(argf).clone()
}

const IN_RUBY: &[&str] = &[
    "<<",
    "binmode",
    "binmode?",
    "close",
    "closed?",
    "each_byte",
    "each_char",
    "each_codepoint",
    "eof",
    "eof?",
    "external_encoding",
    "file",
    "filename",
    "fileno",
    "getbyte",
    "getc",
    "inplace_mode",
    "inplace_mode=",
    "inspect",
    "internal_encoding",
    "lineno",
    "lineno=",
    "path",
    "pos",
    "pos=",
    "print",
    "printf",
    "putc",
    "puts",
    "read",
    "read_nonblock",
    "readbyte",
    "readchar",
    "readpartial",
    "rewind",
    "seek",
    "set_encoding",
    "skip",
    "tell",
    "to_i",
    "to_io",
    "to_s",
    "to_write_io",
    "write",
];

fn arguments(vm: &mut Vm, this: &Value) -> Result<Array> {
    let list = this
        .ivar(sym!("__argv"))
        .map_or_else(|| vm.constant_at("ARGV"), Ok)?;
    vm.convert_to_array(&list)
}

/// The stream to read now, opening the next file if the last is finished. `None` when all are.
fn current_file(vm: &mut Vm, this: &Value) -> Result<Option<Value>> {
    if this.ivar_or_nil(sym!("__reading")).is_truthy() {
        return Ok(this.ivar(sym!("__file")));
    }
    let stdin = vm.stored_global(sym!("$stdin"));
    let Some(name) = arguments(vm, this)?.shift(vm) else {
        // With no file ever named it reads whatever `$stdin` holds at the time.
        if this.ivar(sym!("__reading")).is_some() {
            return Ok(None);
        }
        this.set_ivar(sym!("__file"), &stdin);
        return Ok(Some(stdin));
    };
    this.set_ivar(sym!("__reading"), false);
    let path = Path::convert(vm, &name)?;
    this.set_ivar(sym!("__filename"), path.to_str());
    let file = if path.bytes == b"-" {
        stdin
    } else {
        open(vm, this, &path)?.into()
    };
    this.set_ivar(sym!("__file"), &file);
    this.set_ivar(sym!("__reading"), true);
    Ok(Some(file))
}

fn open(vm: &mut Vm, this: &Value, path: &Path) -> Result<Io> {
    let (file, request) = (
        Io::blank(Core::File.get()),
        Request::of_flags(vm, libc::O_RDONLY)?,
    );
    file.open_path(vm, path, request)?;
    if this.ivar_or_nil(sym!("__binmode")).is_truthy() {
        file.set_binary();
    }
    if let Some(encodings) = this.ivar_or_nil(sym!("__encodings")).as_array() {
        vm.send(file.value(), sym!("set_encoding"), &encodings.to_vec())?;
    }
    if let Some(suffix) = this.ivar_or_nil(sym!("__inplace")).as_str() {
        let backup = [&path.bytes, suffix.bytes(vm)].concat();
        let output = replace_file(vm, &file, path, &backup)?;
        this.set_ivar(sym!("__output"), output.clone());
        vm.store_global(sym!("$stdout"), output);
    }
    Ok(file)
}

/// Moves an open file to `backup`, or unlinks it if that is its own name, and opens a new one in its place.
fn replace_file(vm: &mut Vm, file: &Io, path: &Path, backup: &[u8]) -> Result<Io> {
    let moved = rustix::fs::fstat(file.channel.fd().as_fd()).and_then(|status| {
        let moved = if backup == path.bytes {
            rustix::fs::unlink(path.as_os())
        } else {
            rustix::fs::rename(path.as_os(), backup)
        };
        moved.map(|()| rustix::fs::Mode::from_raw_mode(status.st_mode))
    });
    let permissions = moved.map_err(|error| path.failure(vm, error, "argf_next_argv"))?;
    let output = Io::blank(Core::File.get());
    let request = Request::of_flags(vm, libc::O_WRONLY | libc::O_CREAT | libc::O_TRUNC)?;
    output.open_path(vm, path, request)?;
    rustix::fs::fchmod(output.channel.fd(), permissions)
        .map_err(|error| path.failure(vm, error, "argf_next_argv"))?;
    Ok(output)
}

/// Closes the current file. Says whether another may follow.
fn finish_file(vm: &mut Vm, this: &Value) -> Result<bool> {
    if !this.ivar_or_nil(sym!("__reading")).is_truthy() {
        return Ok(false);
    }
    this.set_ivar(sym!("__reading"), false);
    let file = this.ivar_or_nil(sym!("__file"));
    if !file.same(&vm.stored_global(sym!("$stdin"))) {
        closing::close_if_open(vm, &file)?;
    }
    if let Some(output) = this.remove_ivar(sym!("__output")) {
        let stdout = vm.constant_at("STDOUT")?;
        vm.store_global(sym!("$stdout"), stdout);
        closing::close_if_open(vm, &output)?;
    }
    Ok(true)
}

fn next_line(vm: &mut Vm, this: &Value, args: Args) -> Result<Option<Value>> {
    while let Some(file) = current_file(vm, this)? {
        let line = match file
            .cast::<Stream>()
            .filter(|_| file.has_builtin(sym!("gets")))
        {
            Some(io) => {
                let (values, keywords) = args.split_keywords();
                let shape = LineShape::parse(vm, values, Keywords(keywords))?;
                io.read_line(vm, &shape)?.into()
            }
            None => vm.call(
                &file,
                sym!("gets"),
                Args {
                    block: None,
                    ..args
                },
            )?,
        };
        if !line.is_nil() {
            let number = this.ivar_or_nil(sym!("__lineno")).as_int().unwrap_or(0) + 1;
            this.set_ivar(sym!("__lineno"), number);
            LAST_LINE_NUMBER.set(number);
            return Ok(Some(line));
        }
        if !finish_file(vm, this)? {
            break;
        }
    }
    Ok(None)
}

/// Makes ARGF count on from an assignment to `$.`.
pub(super) fn set_line_number(vm: &mut Vm, number: i64) {
    shared(vm).set_ivar(sym!("__lineno"), number);
}

fn gets(vm: &mut Vm, this: Value, args: Args) -> Result<Option<Value>> {
    let line = next_line(vm, &this, args)?;
    vm.set_last_line(line.clone().into());
    Ok(line)
}

fn readline(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    let line = gets(vm, this, args)?;
    required(vm, line)
}

fn check_progress(vm: &mut Vm, args: Args, method: &str) -> Result<()> {
    let (values, keywords) = args.split_keywords();
    LineShape::parse(vm, values, Keywords(keywords))?.check_progress(vm, method)
}

fn readlines(vm: &mut Vm, this: Value, args: Args) -> Result<Array> {
    check_progress(vm, args, "readlines")?;
    let lines = Array::new();
    while let Some(line) = next_line(vm, &this, args)? {
        lines.push(vm, line);
    }
    Ok(lines)
}

fn each_line(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    let Some(block): Option<Block> = args.block else {
        return enumerator(vm, Size::Unknown);
    };
    check_progress(vm, args, "each_line")?;
    while let Some(line) = next_line(vm, &this, args)? {
        block.call1(vm, line)?;
    }
    Ok(this)
}
