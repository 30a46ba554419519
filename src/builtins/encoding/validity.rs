//! A string's encoding, and the bytes that are not valid in it.

use crate::runtime::{
    Block, Core, FromValue, OrNil, Result, Str, Value, Vm, default_internal, methods, raise,
};
use crate::text::chars::{self, Fault};
use crate::text::{Encoding, Scan};

pub fn install() {
    Core::String.get().define(methods! {
        "encoding" => |_: &mut Vm, this: Str| this.encoding(),
        "force_encoding" => force_encoding,
        "b" => binary,
        "valid_encoding?" => |vm: &mut Vm, this: Str| this.scan(vm) != Scan::Broken,
        "ascii_only?" => |vm: &mut Vm, this: Str| this.is_ascii(vm),
        "scrub" => |vm: &mut Vm, this: Str, OrNil(with): OrNil<Str>, block: Option<Block>| {
            scrubbed(vm, &this, with, block)
        },
        "scrub!" => scrub_in_place,
    });
}

fn force_encoding(vm: &mut Vm, this: Str, name: Value) -> Result<Str> {
    vm.check_frozen(&this)?;
    this.set_encoding(match name.as_str() {
        Some(name) if name.bytes(vm) == b"internal" => {
            default_internal(vm).unwrap_or(Encoding::Binary)
        }
        _ => Encoding::from_value(vm, &name)?,
    });
    Ok(this)
}

fn binary(vm: &mut Vm, this: Str) -> Str {
    let copy = this.copy(vm);
    copy.set_encoding(Encoding::Binary);
    copy
}

fn scrub_in_place(
    vm: &mut Vm,
    this: Str,
    OrNil(with): OrNil<Str>,
    block: Option<Block>,
) -> Result<Str> {
    if this.scan(vm) == Scan::Broken {
        let clean = scrubbed(vm, &this, with, block)?;
        vm.check_frozen(&this)?;
        this.replace(vm, &clean);
    }
    Ok(this)
}

/// A new String with each invalid sequence replaced: by `with`, by what the block says, or by a mark.
pub fn scrubbed(vm: &mut Vm, string: &Str, with: Option<Str>, block: Option<Block>) -> Result<Str> {
    if with.is_some() && block.is_some() {
        raise!(vm, ArgumentError, "both of block and replacement given");
    }
    if string.scan(vm) != Scan::Broken {
        return Ok(string.copy(vm));
    }
    let (encoding, source) = (string.encoding(), string.bytes(vm).to_vec());
    let mark = chars::encode(
        if encoding.is_unicode() {
            0xfffd
        } else {
            b'?'.into()
        },
        encoding,
    )
    .unwrap_or_default();
    let with = with.unwrap_or_else(|| Str::from_slice(&mark, encoding));
    let (mut rest, mut output) = (&source[..], Vec::with_capacity(source.len()));
    while !rest.is_empty() {
        let valid = encoding.char_length(rest);
        let bytes;
        (bytes, rest) =
            rest.split_at(valid.unwrap_or_else(|| Fault::at_start(rest, encoding).length));
        if valid.is_some() {
            output.extend_from_slice(bytes);
            continue;
        }
        let replacement = match block {
            Some(block) => {
                let answer = block.call1(vm, Str::from_slice(bytes, encoding).into())?;
                vm.convert_to_str(&answer)?
            }
            None => with.clone(),
        };
        check_replacement(vm, &replacement, encoding)?;
        vm.check_string_size(output.len() + replacement.bytes(vm).len())?;
        output.extend_from_slice(replacement.bytes(vm));
    }
    Ok(Str::from_vec(output, encoding))
}

fn check_replacement(vm: &mut Vm, replacement: &Str, encoding: Encoding) -> Result<()> {
    match replacement.scan(vm) {
        Scan::Broken => {
            let shown = vm.inspect_text(replacement.value())?;
            raise!(
                vm,
                ArgumentError,
                "replacement must be valid byte sequence '{shown}'"
            )
        }
        Scan::Ascii if encoding.is_ascii_compatible() => Ok(()),
        _ if replacement.encoding() == encoding => Ok(()),
        _ => {
            let (own, theirs) = (encoding.label(), replacement.encoding().label());
            raise!(
                vm,
                CompatibilityError,
                "incompatible character encodings: {own} and {theirs}"
            )
        }
    }
}
