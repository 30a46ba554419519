//! Regexp#inspect and Regexp#to_s.

use super::object::{NOENCODING, Regexp};
use crate::regexp::{EXTENDED, IGNORECASE, MULTILINE, Program};
use crate::runtime::{Core, Result, Str, Vm, methods};
use crate::text::Encoding;

pub fn install() {
    Core::Regexp
        .get()
        .define(methods! { "inspect" => inspect, "to_s" => to_s });
}

const LETTERS: [(u8, u8); 3] = [(MULTILINE, b'm'), (IGNORECASE, b'i'), (EXTENDED, b'x')];

fn letters(options: u8) -> impl Iterator<Item = u8> {
    LETTERS
        .into_iter()
        .filter(move |(bit, _)| options & bit != 0)
        .map(|(_, letter)| letter)
}

/// Appends a source as it would stand between slashes. Bytes past ASCII stay only if `keeps_high_bytes`.
fn write_source(text: &mut Vec<u8>, source: &[u8], keeps_high_bytes: bool) {
    let mut is_escaped = false;
    for &byte in source {
        match byte {
            b'/' if !is_escaped => text.extend_from_slice(b"\\/"),
            0x80.. if keeps_high_bytes => text.push(byte),
            ..0x80 if is_escaped => text.push(byte),
            b' '..=b'~' | b'\t'..=b'\r' => text.push(byte),
            _ => text.extend(format!("\\x{byte:02X}").bytes()),
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
}

/// `/source/options`.
pub fn describe(vm: &Vm, source: &Str, options: u8) -> String {
    let (mut text, bytes) = (vec![b'/'], source.bytes(vm));
    write_source(
        &mut text,
        bytes,
        source.encoding() == Encoding::Utf8 && Encoding::Utf8.is_valid(bytes),
    );
    text.push(b'/');
    text.extend(letters(options).chain((options & NOENCODING != 0).then_some(b'n')));
    String::from_utf8_lossy(&text).into_owned()
}

fn inspect(vm: &mut Vm, this: Regexp) -> Str {
    match this.pattern.get() {
        Some(pattern) => Str::from_vec(
            describe(vm, &pattern.source, pattern.options).into_bytes(),
            pattern.source.encoding(),
        ),
        None => Str::new(&this.value().default_to_s()),
    }
}

pub fn to_s(vm: &mut Vm, this: Regexp) -> Result<Str> {
    let pattern = this.pattern(vm)?;
    let (source, encoding) = (pattern.source.bytes(vm), pattern.source.encoding());
    let (source, options) =
        unwrapped(source, pattern.options, encoding).unwrap_or((source, pattern.options));
    let mut text = b"(?".to_vec();
    text.extend(letters(options));
    text.extend(
        letters(!options)
            .next()
            .map(|_| b'-')
            .into_iter()
            .chain(letters(!options)),
    );
    text.push(b':');
    write_source(&mut text, source, encoding != Encoding::UsAscii);
    // A comment at the end must not swallow the parenthesis.
    let last_line = source
        .rsplit(|&byte| byte == b'\n')
        .next()
        .unwrap_or_default();
    if options & EXTENDED != 0 && last_line.contains(&b'#') {
        let closed = [&text[..], b")"].concat();
        text.extend(
            Program::parse(&closed, 0, encoding)
                .is_err()
                .then_some(b'\n'),
        );
    }
    text.push(b')');
    Ok(Str::from_vec(text, encoding))
}

/// The inside of a source that only sets options around it, and the options that hold there.
fn unwrapped(mut source: &[u8], mut options: u8, encoding: Encoding) -> Option<(&[u8], u8)> {
    while let Some(mut rest) = source.strip_prefix(b"(?") {
        let mut on = true;
        source = loop {
            match *rest.split_off_first()? {
                b'-' if on => on = false,
                b')' => break rest,
                b':' => {
                    let inside = rest.strip_suffix(b")")?;
                    return Program::parse(inside, options, encoding)
                        .ok()
                        .map(|_| (inside, options));
                }
                letter => {
                    let (bit, _) = LETTERS.into_iter().find(|&(_, own)| own == letter)?;
                    options = if on { options | bit } else { options & !bit };
                }
            }
        };
    }
    Some((source, options))
}
