//! `Integer()` and `Float()`, and String's `to_i`, `to_f`, `hex` and `oct`.

use super::{float_to_integer, parse};
use crate::runtime::{
    Core, Keywords, OrNil, Result, Str, Unpacked, Value, Vm, methods, raise, refuse, sym,
};

pub fn install() {
    Core::Kernel
        .get()
        .define_module_functions(methods! { "Integer" => integer, "Float" => float });
    Core::String.get().define(methods! {
        "to_i" => string_to_i,
        "to_f" => string_to_f,
        "hex" => |vm: &mut Vm, this: Str| string_to_i(vm, this, Some(16)),
        "oct" => |vm: &mut Vm, this: Str| read_integer(vm, &this, -8).map(|(number, _)| number),
    });
}

pub fn check_ascii_compatible(vm: &mut Vm, text: &Str) -> Result<()> {
    if !text.encoding().is_ascii_compatible() {
        raise!(
            vm,
            CompatibilityError,
            "ASCII incompatible encoding: {}",
            text.encoding().name()
        );
    }
    Ok(())
}

/// A radix of zero or less lets a prefix decide, and its size is the default.
fn read_integer(vm: &mut Vm, text: &Str, radix: i64) -> Result<(Value, bool)> {
    check_ascii_compatible(vm, text)?;
    let default = match radix {
        -1 | 0 => 10,
        -36..=-2 | 2..=36 => radix.unsigned_abs() as u32,
        _ => raise!(vm, ArgumentError, "invalid radix {}", radix.unsigned_abs()),
    };
    Ok(parse::integer(text.bytes(vm), default, radix <= 0))
}

fn string_to_i(vm: &mut Vm, this: Str, radix: Option<i64>) -> Result<Value> {
    match radix.unwrap_or(10) {
        radix @ ..0 => raise!(vm, ArgumentError, "invalid radix {radix}"),
        radix => Ok(read_integer(vm, &this, radix)?.0),
    }
}

fn string_to_f(vm: &mut Vm, this: Str) -> Result<f64> {
    check_ascii_compatible(vm, &this)?;
    Ok(parse::float(this.bytes(vm), false).0)
}

fn whole_text_as<T>(
    vm: &mut Vm,
    text: &Str,
    function: &str,
    (number, is_whole): (T, bool),
) -> Result<T> {
    if !is_whole {
        let shown = vm.inspect_text(text.value())?;
        raise!(vm, ArgumentError, "invalid value for {function}(): {shown}");
    }
    Ok(number)
}

/// `Integer(text, radix)`.
pub fn text_to_integer(vm: &mut Vm, text: &Str, radix: i64) -> Result<Value> {
    let read = read_integer(vm, text, radix)?;
    whole_text_as(vm, text, "Integer", read)
}

/// `Integer(value)`.
pub fn to_integer(vm: &mut Vm, value: &Value) -> Result<Value> {
    match value.unpack() {
        Unpacked::Int(_) | Unpacked::Big(_) => return Ok(value.clone()),
        Unpacked::Float(number) => return float_to_integer(vm, number),
        Unpacked::Str(text) => return text_to_integer(vm, text, 0),
        Unpacked::Nil => refuse!(vm, value, "can't convert nil into Integer"),
        _ => {}
    }
    let attempt = vm.try_send(value, sym!("to_int"), &[]);
    if let Ok(Some(number)) = vm.rescue(attempt, Core::StandardError)?
        && number.is_integer()
    {
        return Ok(number);
    }
    match vm.try_to_str(value)? {
        Some(text) => text_to_integer(vm, &text, 0),
        None => vm.convert(value, Core::Integer, sym!("to_i")),
    }
}

/// `Float(value)`.
pub fn to_float(vm: &mut Vm, value: &Value) -> Result<f64> {
    if let Some(number) = value.as_real() {
        return Ok(number);
    }
    if value.is_nil() {
        refuse!(vm, value, "can't convert nil into Float");
    }
    let text = if super::is_numeric(value) {
        None
    } else {
        vm.try_to_str(value)?
    };
    let Some(text) = text else {
        return Ok(vm
            .convert(value, Core::Float, sym!("to_f"))?
            .as_float()
            .unwrap_or(f64::NAN));
    };
    check_ascii_compatible(vm, &text)?;
    if text.bytes(vm).contains(&0) {
        raise!(vm, ArgumentError, "string for Float contains null byte");
    }
    let read = parse::float(text.bytes(vm), true);
    whole_text_as(vm, &text, "Float", read)
}

/// Runs a conversion, which gives nil in place of an error if the keywords say `exception: false`.
pub fn attempt(
    vm: &mut Vm,
    keywords: Keywords,
    convert: impl FnOnce(&mut Vm) -> Result<Value>,
) -> Result<Value> {
    let [exception] = keywords.only(vm, ["exception"])?;
    let exception = exception.unwrap_or(Value::TRUE);
    match exception.unpack() {
        Unpacked::Bool(true) => convert(vm),
        Unpacked::Bool(false) => {
            let result = convert(vm);
            Ok(vm.rescue(result, Core::StandardError)?.unwrap_or_default())
        }
        _ => raise!(
            vm,
            ArgumentError,
            "expected true or false as exception: {}",
            vm.inspect_text(&exception)?
        ),
    }
}

fn integer(
    vm: &mut Vm,
    _: Value,
    value: Value,
    OrNil(radix): OrNil<i64>,
    keywords: Keywords,
) -> Result<Value> {
    attempt(vm, keywords, |vm| match radix {
        None | Some(0) => to_integer(vm, &value),
        Some(radix) => match vm.try_to_str(&value)? {
            Some(text) => text_to_integer(vm, &text, radix),
            None => raise!(vm, ArgumentError, "base specified for non string value"),
        },
    })
}

fn float(vm: &mut Vm, _: Value, value: Value, keywords: Keywords) -> Result<Value> {
    attempt(vm, keywords, |vm| match value.as_float() {
        Some(_) => Ok(value),
        None => to_float(vm, &value).map(Value::float),
    })
}
