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
use crate::text::{Charset, Encoding};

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
    let (input, reads) = unwrap_stateful(vm, route, source.bytes(vm).to_vec())?;
    let writes = match to {
        Encoding::Utf16 => Encoding::Utf16Be,
        Encoding::Utf32 => Encoding::Utf32Be,
        Encoding::Iso2022Jp => Encoding::EucJp,
        _ => to,
    };
    let mut charset = |encoding: Encoding| match Charset::of(encoding) {
        Some(charset) => Ok(charset),
        None if matches!(encoding, Encoding::Utf7 | Encoding::EmacsMule) => {
            Err(converter_not_found(vm, from.name(), to.name()))
        }
        None => Err(vm.unsupported(&format!("conversion of {}", encoding.name()))),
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

/// Input in a dummy encoding, as bytes in one whose characters stand alone.
fn unwrap_stateful(vm: &mut Vm, route: Route, mut input: Vec<u8>) -> Result<(Vec<u8>, Encoding)> {
    let orders = match route.from {
        Encoding::Utf16 => [Encoding::Utf16Be, Encoding::Utf16Le],
        Encoding::Utf32 => [Encoding::Utf32Be, Encoding::Utf32Le],
        Encoding::Iso2022Jp => {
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
        Encoding::Iso2022Jp => {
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
        let mut previous = None;
        while !input.is_empty() {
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
            _ if self.charset.encode(character, &mut self.output).is_some() => return Ok(()),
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
