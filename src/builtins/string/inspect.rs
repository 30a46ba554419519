//! `String#inspect`: a literal that leaves printable characters as they are.

use crate::runtime::{Core, Str, Vm, methods, result_encoding};
use crate::text::chars;
use crate::text::quoting::{escape_letter, is_printable, push_byte_escapes, unicode_escape};

pub fn install() {
    Core::String
        .get()
        .define(methods! { "inspect" => |vm: &mut Vm, this: Str| inspect(vm, &this) });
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
