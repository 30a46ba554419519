//! How a symbol is written, and when it needs quotes.

use crate::builtins::string;
use crate::runtime::{Str, Sym, Vm, result_encoding};
use crate::text::identifiers::{is_identifier, is_word_byte};
use crate::text::quoting::is_printable;
use crate::text::{Chars, Encoding, chars};

const OPERATORS: [&[u8]; 28] = [
    b"+", b"-", b"*", b"/", b"%", b"**", b"+@", b"-@", b"~", b"!", b"&", b"|", b"^", b"<<", b">>",
    b"<", b"<=", b">", b">=", b"<=>", b"==", b"===", b"!=", b"=~", b"!~", b"[]", b"[]=", b"`",
];

pub fn inspect(vm: &Vm, symbol: Sym) -> Str {
    if is_readable(vm, symbol) && is_name(symbol.bytes()) {
        return Str::joined(b":", symbol.bytes(), symbol.encoding());
    }
    let quoted = string::inspect(vm, &symbol.to_str());
    Str::joined(b":", quoted.bytes(vm), quoted.encoding())
}

/// Whether `Hash#inspect` writes the key as `name:`, without quotes.
pub fn is_plain_label(vm: &Vm, symbol: Sym) -> bool {
    let ([word @ .., b'?' | b'!'] | word) = symbol.bytes();
    is_identifier(word) && is_readable(vm, symbol)
}

/// Whether the characters beyond ASCII can be shown as they are.
fn is_readable(vm: &Vm, symbol: Sym) -> bool {
    let encoding = symbol.encoding();
    let prints = |bytes| {
        chars::decode(bytes, encoding).is_some_and(|(code, _)| is_printable(code, encoding))
    };
    encoding == Encoding::UsAscii
        || encoding == result_encoding(vm)
            && Chars::new(symbol.bytes(), encoding).iter().all(prints)
}

fn is_name(name: &[u8]) -> bool {
    match name {
        [b'$', mark] if b"~*$?!@/\\;,.=:<>\"&`'+0".contains(mark) => true,
        [b'$', b'-', option] => is_word_byte(*option),
        [b'$', b'1'..=b'9', digits @ ..] => digits.iter().all(u8::is_ascii_digit),
        [b'@', b'@', word @ ..] | [b'@' | b'$', word @ ..] => is_identifier(word),
        [word @ .., b'?' | b'!' | b'='] if is_identifier(word) => true,
        _ => is_identifier(name) || OPERATORS.contains(&name),
    }
}
