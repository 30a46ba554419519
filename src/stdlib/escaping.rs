//! Escaping for HTML and URLs: the work of `cgi/escape` and `erb/util`.

use crate::runtime::{Core, Result, Str, Value, Vm, methods, sym};
use crate::text::{Encoding, Scan};

pub fn install_for_cgi(vm: &mut Vm) -> Result<()> {
    vm.class_at("CGI::Escape")?.define(methods! {
        "escapeHTML" | "escape_html" | "h" => |vm: &mut Vm, _: Value, text: Str| edit(vm, &text, escape_html),
        "unescapeHTML" | "unescape_html" => |vm: &mut Vm, _: Value, text: Str| edit(vm, &text, unescape_html),
        "escape" => |vm: &mut Vm, _: Value, text: Str| percent_encode(vm, &text, b"+"),
        "escapeURIComponent" | "escape_uri_component" =>
            |vm: &mut Vm, _: Value, text: Str| percent_encode(vm, &text, b"%20"),
    });
    vm.class_at("CGI::Escape::Text")?
        .define_singleton(methods! { "percent_decode" => percent_decode });
    Ok(())
}

pub fn install_for_erb(vm: &mut Vm) -> Result<()> {
    vm.class_at("ERB::Escape")?
        .define_module_functions(methods! { "html_escape" => html_escape });
    vm.class_at("ERB::Util")?.define_module_functions(methods! {
        "html_escape" | "h" => html_escape,
        "url_encode" | "u" => |vm: &mut Vm, _: Value, value: Value| {
            let text = text_of(vm, &value)?;
            percent_encode(vm, &text, b"%20")
        },
    });
    Ok(())
}

fn text_of(vm: &mut Vm, value: &Value) -> Result<Str> {
    let text = match value.as_str() {
        Some(text) => return Ok(text.clone()),
        None => vm.convert(value, Core::String, sym!("to_s"))?,
    };
    vm.convert_to_str(&text)
}

fn html_escape(vm: &mut Vm, _: Value, value: Value) -> Result<Str> {
    let text = text_of(vm, &value)?;
    edit(vm, &text, escape_html)
}

/// What becomes of bytes in an encoding, or `None` if they stay as they are.
type Edit = fn(&[u8], Encoding) -> Option<Vec<u8>>;

/// Text in an encoding that does not extend ASCII makes a round trip through UTF-8.
fn edit(vm: &mut Vm, text: &Str, change: Edit) -> Result<Str> {
    let encoding = text.encoding();
    if !encoding.is_ascii_compatible() {
        let plain = encode(vm, text, Encoding::Utf8)?;
        let edited = edit(vm, &plain, change)?;
        return encode(vm, &edited, encoding);
    }
    match change(text.bytes(vm), encoding) {
        Some(bytes) => finish(vm, bytes, encoding),
        None => Ok(text.copy(vm)),
    }
}

fn encode(vm: &mut Vm, text: &Str, encoding: Encoding) -> Result<Str> {
    let encoded = vm.send(text.value(), sym!("encode"), &[encoding.name().into()])?;
    vm.convert_to_str(&encoded)
}

fn finish(vm: &mut Vm, bytes: Vec<u8>, encoding: Encoding) -> Result<Str> {
    vm.check_string_size(bytes.len())?;
    Ok(Str::from_vec(bytes, encoding))
}

fn escape_html(bytes: &[u8], _: Encoding) -> Option<Vec<u8>> {
    let is_special = |byte: &u8| matches!(byte, b'&' | b'<' | b'>' | b'"' | b'\'');
    let (plain, rest) = bytes.split_at(bytes.iter().position(is_special)?);
    let mut escaped = Vec::with_capacity(bytes.len() + rest.len() / 2 + 16);
    escaped.extend_from_slice(plain);
    for byte in rest {
        match byte {
            _ if !is_special(byte) => escaped.push(*byte),
            b'&' => escaped.extend_from_slice(b"&amp;"),
            b'<' => escaped.extend_from_slice(b"&lt;"),
            b'>' => escaped.extend_from_slice(b"&gt;"),
            b'"' => escaped.extend_from_slice(b"&quot;"),
            _ => escaped.extend_from_slice(b"&#39;"),
        }
    }
    Some(escaped)
}

fn unescape_html(bytes: &[u8], encoding: Encoding) -> Option<Vec<u8>> {
    memchr::memchr(b'&', bytes)?;
    let (mut plain, mut rest) = (Vec::with_capacity(bytes.len()), bytes);
    while let Some(start) = memchr::memchr(b'&', rest) {
        plain.extend_from_slice(&rest[..start]);
        rest = &rest[start + 1..];
        match entity(rest) {
            Some((code @ ..0x80, after)) => {
                plain.push(code as u8);
                rest = after;
            }
            Some((code @ ..0x100, after)) if encoding == Encoding::Latin1 => {
                plain.push(code as u8);
                rest = after;
            }
            Some((code @ ..0x11_0000, after)) if encoding == Encoding::Utf8 => {
                push_utf8(code, &mut plain);
                rest = after;
            }
            _ => plain.push(b'&'),
        }
    }
    plain.extend_from_slice(rest);
    Some(plain)
}

/// A surrogate is no `char`, but it too is written in three bytes.
fn push_utf8(code: u32, output: &mut Vec<u8>) {
    match char::from_u32(code) {
        Some(character) => output.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        None => output.extend([
            0xed,
            0x80 | (code >> 6) as u8 & 0x3f,
            0x80 | code as u8 & 0x3f,
        ]),
    }
}

/// The code that the text after an `&` names, and what follows its `;`.
fn entity(text: &[u8]) -> Option<(u32, &[u8])> {
    let (radix, digits) = match text {
        [b'a', b'm', b'p', b';', rest @ ..] => return Some(('&'.into(), rest)),
        [b'l', b't', b';', rest @ ..] => return Some(('<'.into(), rest)),
        [b'g', b't', b';', rest @ ..] => return Some(('>'.into(), rest)),
        [b'q', b'u', b'o', b't', b';', rest @ ..] => return Some(('"'.into(), rest)),
        [b'a', b'p', b'o', b's', b';', rest @ ..] => return Some(('\''.into(), rest)),
        [b'#', b'x' | b'X', digits @ ..] => (16, digits),
        [b'#', digits @ ..] => (10, digits),
        _ => return None,
    };
    let mut code = 0_u32;
    for (index, &byte) in digits.iter().enumerate() {
        if byte == b';' && index > 0 {
            return Some((code, &digits[index + 1..]));
        }
        let digit = char::from(byte).to_digit(radix)?;
        code = code.checked_mul(radix)?.checked_add(digit)?;
    }
    None
}

fn percent_encode(vm: &mut Vm, text: &Str, space: &[u8]) -> Result<Str> {
    let bytes = text.bytes(vm);
    let digit = |nibble: u8| b"0123456789ABCDEF"[usize::from(nibble)];
    let mut escaped = Vec::with_capacity(bytes.len() + bytes.len() / 2 + 8);
    for &byte in bytes {
        match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'.' | b'_' | b'~' => {
                escaped.push(byte)
            }
            b' ' => escaped.extend(space.iter().copied()),
            _ => escaped.extend([b'%', digit(byte >> 4), digit(byte & 15)]),
        }
    }
    finish(vm, escaped, text.encoding())
}

/// In the encoding named, unless the bytes are not valid in it.
fn percent_decode(vm: &mut Vm, _: Value, text: Str, encoding: Value, is_form: bool) -> Result<Str> {
    let (mut plain, mut rest) = (Vec::with_capacity(text.bytes(vm).len()), text.bytes(vm));
    let digit = |byte: u8| char::from(byte).to_digit(16);
    while let Some(&byte) = rest.split_off_first() {
        plain.push(match (byte, rest) {
            (b'%', &[high, low, ref after @ ..])
                if let (Some(high), Some(low)) = (digit(high), digit(low)) =>
            {
                rest = after;
                (high << 4 | low) as u8
            }
            (b'+', _) if is_form => b' ',
            _ => byte,
        });
    }
    let plain = Str::from_vec(plain, text.encoding());
    vm.send(plain.value(), sym!("force_encoding"), &[encoding])?;
    if plain.scan(vm) == Scan::Broken {
        plain.set_encoding(text.encoding());
    }
    Ok(plain)
}
