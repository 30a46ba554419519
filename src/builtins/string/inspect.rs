//! `String#inspect`: a literal that leaves printable characters as they are.

use unicode_normalization::char::is_public_assigned;

use super::chars;
use crate::builtins::encoding::result_encoding;
use crate::runtime::{Core, Encoding, Str, Vm, methods};

pub fn install() {
    Core::String
        .get()
        .define(methods! { "inspect" => |vm: &mut Vm, this: Str| inspect(vm, &this) });
}

/// The control characters that have a letter of their own, with that letter.
pub(super) const NAMED_ESCAPES: [(u8, u8); 8] = [
    (b'\n', b'n'),
    (b'\r', b'r'),
    (b'\t', b't'),
    (0x0c, b'f'),
    (0x0b, b'v'),
    (0x08, b'b'),
    (0x07, b'a'),
    (0x1b, b'e'),
];

/// What follows the backslash, if a literal writes this ASCII character with one.
#[inline]
pub(super) fn escape_letter(byte: u8, next: Option<u32>) -> Option<u8> {
    match byte {
        b'"' | b'\\' => Some(byte),
        b'#' => matches!(next.and_then(char::from_u32), Some('{' | '$' | '@')).then_some(byte),
        b' '.. => None,
        _ => NAMED_ESCAPES
            .iter()
            .find(|&&(control, _)| control == byte)
            .map(|&(_, letter)| letter),
    }
}

pub(super) fn unicode_escape(code: u32) -> String {
    if code > 0xffff {
        format!("\\u{{{code:X}}}")
    } else {
        format!("\\u{code:04X}")
    }
}

pub(super) fn push_byte_escapes(output: &mut Vec<u8>, bytes: &[u8]) {
    let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
    output.extend(
        bytes
            .iter()
            .flat_map(|byte| [b'\\', b'x', digit(byte >> 4), digit(byte & 0xf)]),
    );
}

pub fn is_printable(code: u32, encoding: Encoding) -> bool {
    match code {
        0x20..0x7f => true,
        ..0x80 => false,
        _ if !encoding.is_unicode() => {
            code >= 0xa0 && !matches!(encoding, Encoding::Binary | Encoding::UsAscii)
        }
        ..0xa0 | 0x2028 | 0x2029 => false,
        // Private use.
        0xe000..=0xf8ff | 0xf0000.. => code & 0xfffe != 0xfffe,
        _ => char::from_u32(code).is_some_and(is_public_assigned),
    }
}

pub fn inspect(vm: &Vm, string: &Str) -> Str {
    let (mut rest, encoding, shown_in) = (string.bytes(vm), string.encoding(), result_encoding(vm));
    let mut output = Vec::with_capacity(rest.len() + 2);
    output.push(b'"');
    loop {
        if encoding.is_ascii_compatible() {
            let is_plain =
                |byte: &&u8| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\' | b'#');
            let plain;
            (plain, rest) = rest.split_at(rest.iter().take_while(is_plain).count());
            output.extend_from_slice(plain);
        }
        if rest.is_empty() {
            break;
        }
        let (character, after) = rest.split_at(chars::char_length(rest, encoding));
        rest = after;
        let Some((code, _)) = chars::decode(character, encoding).filter(|_| !encoding.is_dummy())
        else {
            push_byte_escapes(&mut output, character);
            continue;
        };
        let next = chars::decode(rest, encoding).map(|(next, _)| next);
        match (
            u8::try_from(code)
                .ok()
                .and_then(|byte| escape_letter(byte, next)),
            code,
        ) {
            (Some(letter), _) => output.extend([b'\\', letter]),
            (_, 0x20..0x7f) => output.push(code as u8),

            _ if encoding == shown_in && is_printable(code, encoding) => {
                output.extend_from_slice(character)
            }
            _ if encoding.is_unicode() => output.extend(unicode_escape(code).bytes()),
            (_, 0x100..) => output.extend(format!("\\x{{{code:X}}}").bytes()),
            _ => push_byte_escapes(&mut output, character),
        }
    }
    output.push(b'"');
    Str::from_vec(output, shown_in)
}
