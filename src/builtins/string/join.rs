//! Making strings longer: joining, repeating, inserting and padding.

use crate::runtime::{Core, Result, Str, Value, Vm, methods, raise};
use crate::text::{Chars, Encoding, Layout, chars};

pub fn install() {
    Core::String.get().define(methods! {
        "+" => plus,
        "*" => repeat,
        #[hidden] "<<" => append,
        "concat" => concat,
        "prepend" => prepend,
        "insert" => insert,
        "ljust" => |vm: &mut Vm, this: Str, width: i64, pad: Option<Str>| justify(vm, &this, width, pad, |_| 0),
        "rjust" => |vm: &mut Vm, this: Str, width: i64, pad: Option<Str>| justify(vm, &this, width, pad, |all| all),
        "center" => |vm: &mut Vm, this: Str, width: i64, pad: Option<Str>| {
            justify(vm, &this, width, pad, |all| all / 2)
        },
    });
}

fn plus(vm: &mut Vm, this: Str, other: Str) -> Result<Str> {
    let encoding = this.common_encoding(vm, &other)?;
    vm.check_string_size(this.bytes(vm).len() + other.bytes(vm).len())?;
    Ok(Str::joined(this.bytes(vm), other.bytes(vm), encoding))
}

fn repeat(vm: &mut Vm, this: Str, times: i64) -> Result<Str> {
    if times < 0 {
        raise!(vm, ArgumentError, "negative argument");
    }
    let Some(length) = times.checked_mul(this.bytes(vm).len() as i64) else {
        raise!(vm, ArgumentError, "argument too big");
    };
    vm.check_string_size(length as usize)?;
    Ok(Str::from_vec(
        this.bytes(vm).repeat(times as usize),
        this.encoding(),
    ))
}

fn append(vm: &mut Vm, this: Str, other: Value) -> Result<Str> {
    if other.is_integer() {
        append_code_point(vm, &this, &other)?;
    } else {
        let other = vm.convert_to_str(&other)?;
        vm.check_frozen(&this)?;
        this.append(vm, &other)?;
    }
    Ok(this)
}

fn append_code_point(vm: &mut Vm, this: &Str, number: &Value) -> Result<()> {
    let Some(number) = number.as_int() else {
        raise!(vm, RangeError, "bignum out of char range")
    };
    let Ok(code) = u32::try_from(number) else {
        raise!(vm, RangeError, "{number} out of char range")
    };
    let encoding = match this.encoding() {
        Encoding::UsAscii if code > 0x7f => Encoding::Binary,
        encoding => encoding,
    };
    let Some(bytes) = chars::encode(code, encoding) else {
        if encoding.layout() == Layout::Byte {
            raise!(vm, RangeError, "{number} out of char range");
        }
        raise!(
            vm,
            RangeError,
            "invalid codepoint 0x{code:X} in {}",
            encoding.name()
        );
    };
    vm.check_frozen(this)?;
    this.set_encoding(encoding);
    this.push_bytes(vm, &bytes);
    Ok(())
}

fn concat(vm: &mut Vm, this: Str, others: &[Value]) -> Result<Str> {
    vm.check_frozen(&this)?;
    if let [other] = others {
        return append(vm, this, other.clone());
    }
    let empty = Str::from_slice(b"", this.encoding());
    let tail = others
        .iter()
        .try_fold(empty, |tail, other| append(vm, tail, other.clone()))?;
    append(vm, this, tail.into())
}

fn prepend(vm: &mut Vm, this: Str, others: &[Value]) -> Result<Str> {
    vm.check_frozen(&this)?;
    let head = Str::from_slice(b"", this.encoding());
    for other in others {
        let other = vm.convert_to_str(other)?;
        head.append(vm, &other)?;
    }
    this.splice(vm, 0..0, &head)?;
    Ok(this)
}

fn insert(vm: &mut Vm, this: Str, index: i64, other: Str) -> Result<Str> {
    let chars = Chars::of(vm, &this);
    let position = if index < 0 {
        index + 1 + chars.count() as i64
    } else {
        index
    };
    let Some(offset) = usize::try_from(position)
        .ok()
        .and_then(|position| chars.offset(position))
    else {
        raise!(
            vm,
            IndexError,
            "index {} out of string",
            if index < 0 { index + 1 } else { index }
        );
    };
    vm.check_frozen(&this)?;
    this.splice(vm, offset..offset, &other)?;
    Ok(this)
}

/// `on_left` says how many of the missing characters go before the text.
fn justify(
    vm: &mut Vm,
    this: &Str,
    width: i64,
    pad: Option<Str>,
    on_left: fn(usize) -> usize,
) -> Result<Str> {
    let encoding = pad
        .as_ref()
        .map_or(Ok(this.encoding()), |pad| this.common_encoding(vm, pad))?;
    let space = chars::encode(b' '.into(), encoding).unwrap_or_default();
    let pad_length = pad.as_ref().map_or(space.len(), |pad| pad.bytes(vm).len());
    if pad_length == 0 {
        raise!(vm, ArgumentError, "zero width padding");
    }
    let missing = (width.max(0) as usize).saturating_sub(Chars::of(vm, this).count());
    if missing == 0 {
        return Ok(this.copy(vm));
    }
    let pad_count = pad.as_ref().map_or(1, |pad| Chars::of(vm, pad).count());
    let size = missing
        .div_ceil(pad_count)
        .saturating_mul(pad_length)
        .saturating_add(this.bytes(vm).len());
    if size >= isize::MAX as usize {
        raise!(vm, ArgumentError, "argument too big");
    }
    vm.check_string_size(size)?;
    let pad = pad
        .as_ref()
        .map_or(Chars::new(&space, encoding), |pad| Chars::of(vm, pad));
    let fill = |output: &mut Vec<u8>, count: usize| match pad.bytes {
        &[byte] => output.resize(output.len() + count, byte),
        bytes => {
            (0..count / pad_count).for_each(|_| output.extend_from_slice(bytes));
            output.extend_from_slice(&bytes[..pad.advance(0, count % pad_count)]);
        }
    };
    let mut output = Vec::with_capacity(size);
    fill(&mut output, on_left(missing));
    output.extend_from_slice(this.bytes(vm));
    fill(&mut output, missing - on_left(missing));
    Ok(Str::from_vec(output, encoding))
}
