//! Writing text as a Ruby literal: what needs an escape, and which.

use unicode_normalization::char::is_public_assigned;

use super::{Encoding, chars};

/// The control characters that have a letter of their own, with that letter.
pub const NAMED_ESCAPES: [(u8, u8); 8] = [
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
pub fn escape_letter(byte: u8, next: Option<u32>) -> Option<u8> {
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

pub fn unicode_escape(code: u32) -> String {
    if code > 0xffff {
        format!("\\u{{{code:X}}}")
    } else {
        format!("\\u{code:04X}")
    }
}

pub fn push_byte_escapes(output: &mut Vec<u8>, bytes: &[u8]) {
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

pub fn quote(mut rest: &[u8], is_utf8: bool) -> Vec<u8> {
    let mut output = Vec::with_capacity(rest.len() + 2);
    output.push(b'"');
    while let Some(&byte) = rest.first() {
        let mut length = 1;
        if let Some(letter) = escape_letter(byte, rest.get(1).map(|&next| next.into())) {
            output.extend([b'\\', letter]);
        } else if matches!(byte, b' '..=b'~') {
            output.push(byte);
        } else if let Some((code @ 0x80.., width)) =
            chars::decode(rest, Encoding::Utf8).filter(|_| is_utf8)
        {
            output.extend(unicode_escape(code).bytes());
            length = width;
        } else {
            push_byte_escapes(&mut output, &[byte]);
        }
        rest = &rest[length..];
    }
    output.push(b'"');
    output
}

/// Bytes as a literal, for a message.
pub fn dump_bytes(bytes: &[u8]) -> String {
    String::from_utf8_lossy(&quote(bytes, false)).into_owned()
}
