//! Converting a string to another encoding, one character at a time.

use std::borrow::Cow;

use super::Conversion;
use super::errors::{Route, converter_not_found};
use super::object::look_up;
use super::options::{Newline, Xml};
use super::validity::scrubbed;
use crate::runtime::{
    Core, Keywords, Result, Str, Value, Vm, default_internal, methods, raise, sym,
};
use crate::text::chars::{self, Fault};
use crate::text::{Charset, Encoding, Layout};

const ESCAPE: u8 = 0x1b;

/// The character of Latin-1 that each byte of EBCDIC stands for.
const IBM037: &[u8; 256] = b"\
    \x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\
    \x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\
    \x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\
    \x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a\
    \x20\xa0\xe2\xe4\xe0\xe1\xe3\xe5\xe7\xf1\xa2\x2e\x3c\x28\x2b\x7c\
    \x26\xe9\xea\xeb\xe8\xed\xee\xef\xec\xdf\x21\x24\x2a\x29\x3b\xac\
    \x2d\x2f\xc2\xc4\xc0\xc1\xc3\xc5\xc7\xd1\xa6\x2c\x25\x5f\x3e\x3f\
    \xf8\xc9\xca\xcb\xc8\xcd\xce\xcf\xcc\x60\x3a\x23\x40\x27\x3d\x22\
    \xd8\x61\x62\x63\x64\x65\x66\x67\x68\x69\xab\xbb\xf0\xfd\xfe\xb1\
    \xb0\x6a\x6b\x6c\x6d\x6e\x6f\x70\x71\x72\xaa\xba\xe6\xb8\xc6\xa4\
    \xb5\x7e\x73\x74\x75\x76\x77\x78\x79\x7a\xa1\xbf\xd0\xdd\xde\xae\
    \x5e\xa3\xa5\xb7\xa9\xa7\xb6\xbc\xbd\xbe\x5b\x5d\xaf\xa8\xb4\xd7\
    \x7b\x41\x42\x43\x44\x45\x46\x47\x48\x49\xad\xf4\xf6\xf2\xf3\xf5\
    \x7d\x4a\x4b\x4c\x4d\x4e\x4f\x50\x51\x52\xb9\xfb\xfc\xf9\xfa\xff\
    \x5c\xf7\x53\x54\x55\x56\x57\x58\x59\x5a\xb2\xd4\xd6\xd2\xd3\xd5\
    \x30\x31\x32\x33\x34\x35\x36\x37\x38\x39\xb3\xdb\xdc\xd9\xda\x9f";

pub fn install() {
    Core::String
        .get()
        .define(methods! { "encode" => encode, "encode!" => encode_in_place });
}

fn encode(
    vm: &mut Vm,
    this: Str,
    to: Option<Value>,
    from: Option<Value>,
    keywords: Keywords,
) -> Result<Str> {
    let mut options = Conversion::from_keywords(vm, keywords)?;
    let to = match to {
        Some(to) => named(vm, &to)?,
        None => {
            options.replaces_undefined = true;
            options.replaces_invalid |=
                default_internal(vm).is_some_and(|internal| internal != this.encoding());
            Ok(default_internal(vm).unwrap_or(this.encoding()))
        }
    };
    let from = from.map_or(Ok(Ok(this.encoding())), |from| named(vm, &from))?;
    if let (&Ok(from), &Ok(to)) = (&from, &to) {
        return transcode(vm, &this, from, to, &options);
    }
    let [from, to] =
        [from, to].map(|end| end.map_or_else(|name| name, |encoding| encoding.name().into()));
    Err(converter_not_found(vm, &from, &to))
}

fn encode_in_place(
    vm: &mut Vm,
    this: Str,
    to: Option<Value>,
    from: Option<Value>,
    keywords: Keywords,
) -> Result<Str> {
    vm.check_frozen(&this)?;
    let converted = encode(vm, this.clone(), to, from, keywords)?;
    this.replace(vm, &converted);
    Ok(this)
}

/// The encoding that an argument names, or else the name.
fn named(vm: &mut Vm, value: &Value) -> Result<Result<Encoding, String>> {
    if let Some(encoding) = value.as_encoding() {
        return Ok(Ok(encoding));
    }
    let name = vm.convert_to_str(value)?;
    Ok(look_up(vm, &name)?.ok_or_else(|| name.to_text(vm)))
}

/// A new String in the encoding `to`, of the characters that the bytes of `source` are in `from`.
pub fn transcode(
    vm: &mut Vm,
    source: &Str,
    from: Encoding,
    to: Encoding,
    options: &Conversion,
) -> Result<Str> {
    let mut source = source.copy(vm);
    source.set_encoding(from);
    if from == to && options.replaces_invalid {
        source = scrubbed(vm, &source, options.replacement.clone(), None)?;
    }
    if !options.rewrites_ascii() && (from == to || to.is_ascii_compatible() && source.is_ascii(vm))
    {
        source.set_encoding(to);
        return Ok(source);
    }
    let route = Route { from, to };
    if from != to && !(has_converter(from) && has_converter(to)) {
        return Err(converter_not_found(vm, from.name(), to.name()));
    }
    let (input, reads) = unwrap_stateful(vm, route, source.bytes(vm).to_vec())?;
    let writes = match to {
        Encoding::Utf16 => Encoding::Utf16Be,
        Encoding::Utf32 => Encoding::Utf32Be,
        Encoding::Iso2022Jp => Encoding::EucJp,
        Encoding::Cp50220 => Encoding::Cp51932,
        Encoding::Ibm037 => Encoding::Latin1,
        _ => to,
    };
    // Text in ASCII needs no table, and an encoding that shifts between sets starts in ASCII.
    let is_plain = reads.unit() == 1 && input.is_ascii() && !input.contains(&ESCAPE);
    let mut charset = |encoding: Encoding| {
        // UTF-8's variants spell some characters otherwise.
        let is_variant = encoding.layout() == Layout::Utf8 && encoding != Encoding::Utf8;
        Charset::of(encoding)
            .filter(|_| !is_variant || from == to)
            .or_else(|| Charset::of(Encoding::UsAscii).filter(|_| is_plain))
            .ok_or_else(|| vm.unsupported(&format!("conversion of {}", encoding.name())))
    };
    let (reader, charset) = (charset(reads)?, charset(writes)?);
    let mut writer = Writer {
        route,
        options,
        encoding: writes,
        charset,
        output: Vec::with_capacity(input.len()),
    };
    writer.convert(vm, &input, reads, &reader)?;
    Ok(Str::from_vec(wrap_stateful(to, writer.output), to))
}

/// Whether Ruby itself converts the encoding.
fn has_converter(encoding: Encoding) -> bool {
    use Encoding::*;
    !matches!(
        encoding,
        Utf7 | EmacsMule | EucTw | Gb1988 | Iso2022Jp2 | MacCentEuro | MacThai | MacJapanese
    )
}

/// Input in a dummy encoding, as bytes in one whose characters stand alone.
fn unwrap_stateful(vm: &mut Vm, route: Route, mut input: Vec<u8>) -> Result<(Vec<u8>, Encoding)> {
    let orders = match route.from {
        Encoding::Utf16 => [Encoding::Utf16Be, Encoding::Utf16Le],
        Encoding::Utf32 => [Encoding::Utf32Be, Encoding::Utf32Le],
        Encoding::Ibm037 => {
            let latin = input.iter().map(|&byte| IBM037[usize::from(byte)]);
            return Ok((latin.collect(), Encoding::Latin1));
        }
        Encoding::Iso2022Jp | Encoding::Cp50220 | Encoding::Cp50221 => {
            return match encoding_rs::ISO_2022_JP
                .decode_without_bom_handling_and_without_replacement(&input)
            {
                Some(text) => Ok((text.as_bytes().to_vec(), Encoding::Utf8)),
                None => Err(route.invalid(vm, &input, Some(&[]))),
            };
        }
        from => return Ok((input, from)),
    };
    let mark: Vec<u8> = input.drain(..orders[0].unit().min(input.len())).collect();
    let is_marked = |&order: &Encoding| {
        mark.is_empty() || matches!(chars::decode(&mark, order), Some((0xfeff, _)))
    };
    match orders.into_iter().find(is_marked) {
        Some(order) => Ok((input, order)),
        None => Err(route.invalid(vm, &mark, Some(&[]))),
    }
}

fn wrap_stateful(to: Encoding, output: Vec<u8>) -> Vec<u8> {
    match to {
        _ if output.is_empty() => output,
        Encoding::Utf16 => [b"\xfe\xff", &output[..]].concat(),
        Encoding::Utf32 => [b"\0\0\xfe\xff", &output[..]].concat(),
        Encoding::Ibm037 => {
            let ebcdic = |&latin: &u8| Some(memchr::memchr(latin, IBM037)? as u8);
            output.iter().filter_map(ebcdic).collect()
        }
        Encoding::Iso2022Jp | Encoding::Cp50220 => {
            let text = encoding_rs::EUC_JP.decode_without_bom_handling(&output).0;
            Cow::into_owned(encoding_rs::ISO_2022_JP.encode(&text).0)
        }
        _ => output,
    }
}

struct Writer<'a> {
    route: Route,
    options: &'a Conversion,
    encoding: Encoding,
    charset: Charset,
    output: Vec<u8>,
}

impl Writer<'_> {
    fn convert(
        &mut self,
        vm: &mut Vm,
        mut input: &[u8],
        encoding: Encoding,
        reader: &Charset,
    ) -> Result<()> {
        let quote = if self.options.xml == Some(Xml::Attribute) {
            "\""
        } else {
            ""
        };
        // With only newlines or markup to rewrite, all other bytes pass as they are.
        let passes_through = self.route.from == self.route.to && !encoding.is_dummy();
        self.write_ascii(quote);
        let copies_ascii = !self.options.rewrites_ascii()
            && encoding.is_ascii_compatible()
            && self.encoding.is_ascii_compatible();
        let mut previous = None;
        while let Some(&first) = input.first() {
            if copies_ascii && first.is_ascii() {
                self.output.push(first);
                input = &input[1..];
                continue;
            }
            let Some(length) = encoding.char_length(input) else {
                let fault = Fault::at_start(input, encoding);
                let (bytes, rest) = input.split_at(fault.length);
                if passes_through {
                    self.output.extend_from_slice(bytes);
                } else if self.options.replaces_invalid {
                    self.write_replacement(vm)?;
                } else {
                    let following = (!fault.is_begun || !rest.is_empty())
                        .then(|| &rest[..usize::from(fault.is_begun)]);
                    return Err(self.route.invalid(vm, bytes, following));
                }
                (input, previous) = (rest, None);
                continue;
            };
            let (bytes, rest) = input.split_at(length);
            let character = reader.decode(bytes);
            match character {
                Some(character) => self.write(vm, character, previous)?,
                None if passes_through => self.output.extend_from_slice(bytes),
                None => self.write_undefined(vm, &Str::from_slice(bytes, encoding), None)?,
            }
            (input, previous) = (rest, character);
        }
        self.write_ascii(quote);
        vm.check_string_size(self.output.len())
    }

    fn write(&mut self, vm: &mut Vm, character: char, previous: Option<char>) -> Result<()> {
        let rewritten = match (character, self.options.newline, self.options.xml) {
            ('\r', Some(Newline::Universal), _) => "\n",
            ('\n', Some(Newline::Universal), _) if previous == Some('\r') => "",
            ('\n', Some(Newline::Cr), _) => "\r",
            ('\n', Some(Newline::Crlf), _) => "\r\n",
            ('&', _, Some(_)) => "&amp;",
            ('<', _, Some(_)) => "&lt;",
            ('>', _, Some(_)) => "&gt;",
            ('"', _, Some(Xml::Attribute)) => "&quot;",
            ('\'', _, Some(Xml::Attribute)) => "&apos;",
            _ if self.encode(character) => return Ok(()),
            _ => {
                return self.write_undefined(
                    vm,
                    &Str::new(character.encode_utf8(&mut [0; 4])),
                    Some(character),
                );
            }
        };
        self.write_ascii(rewritten);
        Ok(())
    }

    /// Writes a character if the encoding has it.
    fn encode(&mut self, character: char) -> bool {
        let start = self.output.len();
        let is_written = self.charset.encode(character, &mut self.output).is_some();
        // ISO-2022-JP is made from EUC-JP, and lacks the two sets that these bytes shift to.
        if self.route.to == Encoding::Iso2022Jp && matches!(self.output[start..], [0x8e | 0x8f, ..])
        {
            self.output.truncate(start);
            return false;
        }
        is_written
    }

    fn write_ascii(&mut self, text: &str) {
        for character in text.chars() {
            self.charset.encode(character, &mut self.output);
        }
    }

    fn write_undefined(&mut self, vm: &mut Vm, character: &Str, code: Option<char>) -> Result<()> {
        if let Some(code) = code.filter(|_| self.options.xml.is_some()) {
            self.write_ascii(&format!("&#x{:X};", u32::from(code)));
            return Ok(());
        }
        if self.options.replaces_undefined {
            return self.write_replacement(vm);
        }
        let substitute = match &self.options.fallback {
            Some(fallback) => vm.send(fallback, sym!("[]"), &[character.to_value()])?,
            None => Value::NIL,
        };
        if substitute.is_nil() {
            return Err(self.route.undefined(vm, character));
        }
        let substitute = vm.convert_to_str(&substitute)?;
        if !self.write_string(vm, &substitute)? {
            raise!(vm, ArgumentError, "too big fallback string");
        }
        Ok(())
    }

    fn write_replacement(&mut self, vm: &mut Vm) -> Result<()> {
        let Some(replacement) = &self.options.replacement else {
            let mark = if self.encoding.is_unicode() {
                char::REPLACEMENT_CHARACTER
            } else {
                '?'
            };
            self.charset.encode(mark, &mut self.output);
            return Ok(());
        };
        if !self.write_string(vm, replacement)? {
            return Err(converter_not_found(
                vm,
                self.route.from.name(),
                self.route.to.name(),
            ));
        }
        Ok(())
    }

    /// Says whether the destination has all the characters.
    fn write_string(&mut self, vm: &mut Vm, text: &Str) -> Result<bool> {
        let converted = transcode(
            vm,
            text,
            text.encoding(),
            self.encoding,
            &Conversion::default(),
        );
        let Ok(converted) = vm.rescue(converted, Core::EncodingError)? else {
            return Ok(false);
        };
        vm.check_string_size(self.output.len() + converted.bytes(vm).len())?;
        self.output.extend_from_slice(converted.bytes(vm));
        Ok(true)
    }
}
