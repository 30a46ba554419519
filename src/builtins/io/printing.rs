//! `puts`, `print`, `p` and their kin, for IO and for Kernel. They work on any object that has `write`.

use std::slice::from_ref;

use super::writing;
use crate::builtins::format::format;
use crate::os::{Io, Stream, diversion};
use crate::runtime::{Args, Builtin, Core, Result, Str, Value, Vm, methods, sym};
use crate::text::Encoding;

/// The methods that any class with a `write` can have.
pub const PRINTING: &[Builtin] = methods! {
    "puts" => puts,
    "print" => print,
    "putc" => putc,
    "printf" => printf,
    "<<" => append,
};

pub(super) fn install() {
    Core::Io.get().define(PRINTING);
    Core::Kernel.get().define_module_functions(methods! {
        "puts" => kernel_puts,
        "print" => kernel_print,
        "putc" => kernel_putc,
        "printf" => kernel_printf,
        "p" => p,
    });
    Core::Kernel.get().define(methods! { "display" => display });
    // For `pp`, which is written in Ruby.
    Core::Kernel
        .get()
        .metaclass()
        .define_private(methods! { "default_output" => |vm: &mut Vm, _: Value| stdout(vm) });
}

fn stdout(vm: &mut Vm) -> Value {
    diversion::output(vm, sym!("$stdout"))
}

fn kernel_print(vm: &mut Vm, _: Value, values: &[Value]) -> Result<()> {
    let target = stdout(vm);
    print(vm, target, values)
}

/// The target as a stream, if its `write` is still ours and so need not be called.
#[inline]
fn plain_stream(target: &Value) -> Option<&Io> {
    target.cast().filter(|_| target.has_builtin(sym!("write")))
}

fn write(vm: &mut Vm, target: &Value, value: &Value) -> Result<()> {
    match plain_stream(target) {
        Some(io) => writing::write(vm, io.clone(), from_ref(value)).map(drop),
        None => vm.send(target, sym!("write"), from_ref(value)).map(drop),
    }
}

fn write_line(vm: &mut Vm, target: &Value, line: Str) -> Result<()> {
    let is_ended = line
        .bytes(vm)
        .ends_with(super::lines::control(line.encoding(), super::lines::LF));
    if let Some(io) = plain_stream(target).filter(|io| io.writes_verbatim()) {
        let io = io.for_writing(vm)?;
        io.push(line.bytes(vm));
        if !is_ended {
            io.push(b"\n");
        }
        return io.finish_write(vm);
    }
    let parts: [Value; 2] = [line.into(), Str::ascii("\n").into()];
    let parts = match parts[0].as_str() {
        Some(line) if line.bytes(vm).is_empty() => &parts[1..],
        _ => &parts[..2 - usize::from(is_ended)],
    };
    if target
        .find_method(sym!("write"))
        .is_some_and(|method| method.arity() == 1)
    {
        parts.iter().try_for_each(|part| write(vm, target, part))
    } else {
        vm.send(target, sym!("write"), parts).map(drop)
    }
}

fn puts(vm: &mut Vm, this: Value, values: &[Value]) -> Result<()> {
    if values.is_empty() {
        return write_line(vm, &this, Str::ascii(""));
    }
    values
        .iter()
        .try_for_each(|value| put_value(vm, &this, value))
}

fn put_value(vm: &mut Vm, target: &Value, value: &Value) -> Result<()> {
    if value.as_str().is_none()
        && !value.is_immediate()
        && let Some(array) = vm.try_to_array(value)?
    {
        let each = |vm: &mut Vm| {
            array
                .iter()
                .try_for_each(|item| put_value(vm, target, &item))
        };
        return match vm.guard_recursion(sym!("puts"), array.value(), &Value::NIL, each)? {
            Some(()) => Ok(()),
            None => write_line(vm, target, Str::ascii("[...]")),
        };
    }
    let line = vm.to_s(value)?;
    write_line(vm, target, line)
}

fn kernel_puts(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    let target = stdout(vm);
    // An object whose `puts` is Kernel's own would call itself for ever.
    if target.same(&this) {
        return puts(vm, target, args.values).map(Value::from);
    }
    vm.call(&target, sym!("puts"), args)
}

fn print(vm: &mut Vm, this: Value, values: &[Value]) -> Result<()> {
    if values.is_empty() {
        write(vm, &this, &vm.last_line())?;
    }
    let separator = (values.len() > 1)
        .then(|| vm.stored_global(sym!("$,")))
        .and_then(Value::non_nil);
    if separator.is_some() {
        vm.warn_deprecated("$, is set to non-nil value")?;
    }
    for (index, value) in values.iter().enumerate() {
        if let Some(separator) = separator.as_ref().filter(|_| index > 0) {
            write(vm, &this, separator)?;
        }
        write(vm, &this, value)?;
    }
    vm.stored_global(sym!("$\\"))
        .non_nil()
        .map_or(Ok(()), |ending| write(vm, &this, &ending))
}

fn putc(vm: &mut Vm, this: Value, character: Value) -> Result<Value> {
    let text = match character.as_str() {
        Some(text) => {
            let bytes = text.bytes(vm);
            let length = text
                .encoding()
                .char_length(bytes)
                .unwrap_or(bytes.len().min(1));
            text.byte_slice(vm, 0..length)
        }
        None => Str::from_slice(&[vm.convert_to_i64(&character)? as u8], Encoding::Binary),
    };
    write(vm, &this, text.value()).map(|()| character)
}

fn kernel_putc(vm: &mut Vm, this: Value, character: Value) -> Result<Value> {
    let target = stdout(vm);
    if target.same(&this) {
        putc(vm, target, character)
    } else {
        vm.send(&target, sym!("putc"), &[character])
    }
}

fn printf(vm: &mut Vm, this: Value, values: &[Value]) -> Result<()> {
    let Some((template, values)) = values.split_first() else {
        return Ok(());
    };
    let template = vm.convert_to_str(template)?;
    let text = format(vm, &template, values)?;
    write(vm, &this, text.value())
}

fn kernel_printf(vm: &mut Vm, _: Value, values: &[Value]) -> Result<()> {
    match values.split_first() {
        Some((target, rest)) if target.as_str().is_none() => printf(vm, target.clone(), rest),
        _ => {
            let target = stdout(vm);
            printf(vm, target, values)
        }
    }
}

fn append(vm: &mut Vm, this: Value, value: Value) -> Result<Value> {
    write(vm, &this, &value).map(|()| this)
}

fn p(vm: &mut Vm, _: Value, values: &[Value]) -> Result<Value> {
    for value in values {
        let (shown, target) = (vm.inspect(value)?, stdout(vm));
        if let Some(io) = plain_stream(&target) {
            writing::write(vm, io.clone(), &[shown.into(), Str::ascii("\n").into()])?;
        } else {
            write(vm, &target, shown.value())?;
            write(vm, &target, Str::ascii("\n").value())?;
        }
    }
    // Ruby's `p` flushes. Only a file that stands in for stdout can tell.
    if let Some(io) = stdout(vm).cast::<Stream>().filter(|io| io.descriptor() > 2) {
        io.flush(vm)?;
    }
    Ok(Args::new(values).packed())
}

fn display(vm: &mut Vm, this: Value, target: Option<Value>) -> Result<()> {
    let target = target.unwrap_or_else(|| stdout(vm));
    write(vm, &target, &this)
}
