//! The encodings of a stream, and the conversion of the text that passes through it.

use bstr::ByteSlice;

use super::mode::conversion_keywords;
use crate::builtins::encoding::{self, Conversion};
use crate::os::mode::{Encodings, Mode, Newline};
use crate::os::{Io, Stream};
use crate::runtime::{
    Core, FromValue, Keywords, Result, Str, Value, Vm, default_external, default_internal, methods,
    raise,
};
use crate::text::Encoding;

pub(super) fn install() {
    Core::Io.get().define(methods! {
        "external_encoding" => external_encoding,
        "internal_encoding" => internal_encoding,
        "set_encoding" => set_encoding,
        "set_encoding_by_bom" => set_encoding_by_bom,
        "binmode" => binmode,
        "binmode?" => is_binmode,
    });
}

fn find_or_warn(vm: &mut Vm, name: &str) -> Result<Option<Encoding>> {
    if let Some(encoding) = Encoding::find(name) {
        return Ok(Some(encoding));
    }
    let found = Encoding::from_value(vm, &name.into());
    match vm.rescue(found, Core::ArgumentError)? {
        Ok(encoding) => Ok(Some(encoding)),
        Err(_) => vm
            .warn(&format!("Unsupported encoding {name} ignored"))
            .map(|()| None),
    }
}

/// Reads `"bom|external:internal"`. Also says whether it asks for a byte-order mark.
pub fn from_text(vm: &mut Vm, text: &str) -> Result<(Encodings, bool)> {
    let (name, internal) = text
        .split_once(':')
        .map_or((text, None), |(left, right)| (left, Some(right)));
    let marked = name
        .split_at_checked(4)
        .filter(|(prefix, _)| prefix.eq_ignore_ascii_case("bom|"));
    let name = marked.map_or(name, |(_, rest)| rest);
    let bom = marked.is_some() && name.to_ascii_lowercase().starts_with("utf");
    if marked.is_some() && !bom {
        vm.warn(&format!("BOM with non-UTF encoding {name} is nonsense"))?;
    }
    // Plain UTF-16 has no byte order until its mark gives one.
    let external = if bom && name.eq_ignore_ascii_case("utf-16") {
        Some(Encoding::Utf16Be)
    } else {
        find_or_warn(vm, name)?
    };
    let internal = match internal {
        Some("-") => Some(None),
        Some(name) => find_or_warn(vm, name)?.map(Some),
        None => None,
    };
    Ok((Encodings::resolve(vm, external, internal), bom))
}

fn internal_from(vm: &mut Vm, value: &Value) -> Result<Option<Encoding>> {
    if value.is_nil() || value.as_str().is_some_and(|name| name.bytes(vm) == b"-") {
        return Ok(None);
    }
    Encoding::from_value(vm, value).map(Some)
}

fn from_argument(vm: &mut Vm, value: &Value) -> Result<(Encodings, bool)> {
    if let Some(text) = vm.try_to_str(value)? {
        if !text.encoding().is_ascii_compatible() {
            raise!(vm, ArgumentError, "invalid encoding name (non ASCII)");
        }
        return from_text(vm, &text.to_text(vm));
    }
    let external = Encoding::from_value(vm, value)?;
    Ok((Encodings::resolve(vm, Some(external), None), false))
}

/// What `encoding:`, `external_encoding:` and `internal_encoding:` ask for, if any is given.
pub fn from_keywords(vm: &mut Vm, keywords: Keywords) -> Result<Option<(Encodings, bool)>> {
    let both = keywords.get("encoding").and_then(Value::non_nil);
    let external = keywords.get("external_encoding").and_then(Value::non_nil);
    let internal = keywords.get("internal_encoding");
    if external.is_none() && internal.is_none() {
        return both.map(|both| from_argument(vm, &both)).transpose();
    }
    if let Some(ignored) = both {
        let (name, used) = (
            vm.to_s(&ignored)?.to_text(vm),
            if external.is_some() {
                "external"
            } else {
                "internal"
            },
        );
        vm.warn(&format!(
            "Ignoring encoding parameter '{name}': {used}_encoding is used"
        ))?;
    }
    let external = external
        .map(|value| Encoding::from_value(vm, &value))
        .transpose()?;
    let internal = internal
        .map(|value| internal_from(vm, &value))
        .transpose()?;
    Ok(Some((Encodings::resolve(vm, external, internal), false)))
}

/// `text.encode(target, **options)`, where `options` is a Hash or nil.
pub fn transcode(vm: &mut Vm, text: &Str, target: Encoding, options: &Value) -> Result<Str> {
    let conversion = Conversion::from_keywords(vm, Keywords(options.as_hash()))?;
    encoding::transcode(vm, text, text.encoding(), target, &conversion)
}

impl Stream {
    #[inline]
    pub fn external(&self, vm: &mut Vm) -> Encoding {
        self.mode
            .get()
            .encodings
            .external
            .unwrap_or_else(|| default_external(vm))
    }

    pub fn set_encodings(&self, encodings: Encodings) {
        self.mode.update(|mode| Mode { encodings, ..mode });
    }

    /// Text in the external encoding, as the program is to see it.
    #[inline]
    pub fn decode(&self, vm: &mut Vm, mut text: Str) -> Result<Str> {
        let mode = self.mode.get();
        if let Some(internal) = mode.encodings.internal {
            let options = self.links.borrow().conversion.clone();
            text = transcode(vm, &text, internal, &options)?;
        }
        if mode.newline == Newline::Universal
            && text.encoding().is_ascii_compatible()
            && text.bytes(vm).contains(&b'\r')
        {
            text = Str::from_vec(
                text.bytes(vm).replace("\r\n", "\n").replace("\r", "\n"),
                text.encoding(),
            );
        }
        Ok(text)
    }

    /// Whether text is written just as it is.
    #[inline]
    pub fn writes_verbatim(&self) -> bool {
        let mode = self.mode.get();
        matches!(mode.encodings.external, None | Some(Encoding::Binary))
            && !matches!(mode.newline, Newline::Crlf | Newline::Cr)
            && self.links.borrow().conversion.is_nil()
    }

    /// The program's text, as it is to be written.
    pub fn encode(&self, vm: &mut Vm, mut text: Str) -> Result<Str> {
        let mode = self.mode.get();
        if matches!(mode.newline, Newline::Crlf | Newline::Cr)
            && text.encoding().is_ascii_compatible()
        {
            let ending = if mode.newline == Newline::Crlf {
                "\r\n"
            } else {
                "\r"
            };
            text = Str::from_vec(text.bytes(vm).replace("\n", ending), text.encoding());
        }
        let options = self.links.borrow().conversion.clone();
        let target = mode
            .encodings
            .external
            .filter(|&own| own != Encoding::Binary)
            .unwrap_or(text.encoding());
        if options.is_nil()
            && (target == text.encoding() || target.is_ascii_compatible() && text.is_ascii(vm))
        {
            return Ok(text);
        }
        transcode(vm, &text, target, &options)
    }

    /// Consumes a byte-order mark and takes on its encoding.
    pub fn read_bom(&self, vm: &mut Vm) -> Result<Option<Encoding>> {
        // The mark of UTF-32LE starts with that of UTF-16LE.
        let marks: [(&[u8], _); 5] = [
            (b"\xef\xbb\xbf", Encoding::Utf8),
            (b"\xff\xfe\0\0", Encoding::Utf32Le),
            (b"\xff\xfe", Encoding::Utf16Le),
            (b"\xfe\xff", Encoding::Utf16Be),
            (b"\0\0\xfe\xff", Encoding::Utf32Be),
        ];
        if !self.mode.get().readable {
            return Ok(None);
        }
        let could_grow = |(mark, _): &(&[u8], _)| {
            mark.len() > self.buffered() && mark.starts_with(self.input.borrow().unread())
        };
        while marks.iter().any(could_grow) && self.fill(vm)? {}
        let Some((mark, encoding)) = marks
            .into_iter()
            .find(|(mark, _)| self.input.borrow().unread().starts_with(mark))
        else {
            return Ok(None);
        };
        self.input.borrow_mut().take(mark.len());
        let internal = self.mode.get().encodings.internal;
        self.set_encodings(Encodings::resolve(vm, Some(encoding), internal.map(Some)));
        Ok(Some(encoding))
    }

    pub fn set_binary(&self) {
        self.mode.update(|mode| Mode {
            binary: true,
            newline: Newline::Unchanged,
            encodings: Encodings::BINARY,
            ..mode
        });
        self.links.borrow_mut().conversion = Value::NIL;
    }
}

fn external_encoding(vm: &mut Vm, this: Io) -> Option<Encoding> {
    let mode = this.mode.get();
    if mode.writable {
        mode.encodings.external
    } else {
        Some(this.external(vm))
    }
}

fn internal_encoding(_: &mut Vm, this: Io) -> Option<Encoding> {
    this.mode.get().encodings.internal
}

pub(super) fn set_encoding(
    vm: &mut Vm,
    this: Io,
    external: Value,
    internal: Option<Value>,
    keywords: Keywords,
) -> Result<Io> {
    let encodings = match internal.and_then(Value::non_nil) {
        Some(internal) => {
            let (external, internal) = (
                Encoding::from_value(vm, &external)?,
                internal_from(vm, &internal)?,
            );
            Encodings::resolve(vm, Some(external), Some(internal))
        }
        None if external.is_nil() => Encodings::resolve(vm, None, None),
        None => from_argument(vm, &external)?.0,
    };
    let (newline, conversion) = conversion_keywords(vm, keywords)?;
    for side in [this.clone(), this.write_side()] {
        let mut mode = side.mode.get();
        (mode.encodings, mode.newline) = (encodings, newline.unwrap_or(mode.newline));
        mode.validate(vm)?;
        side.mode.set(mode);
        side.links.borrow_mut().conversion = conversion.clone();
    }
    Ok(this)
}

fn set_encoding_by_bom(vm: &mut Vm, this: Io) -> Result<Option<Encoding>> {
    vm.check_frozen(&this)?;
    this.check_open(vm)?;
    let mode = this.mode.get();
    if !mode.binary {
        raise!(
            vm,
            ArgumentError,
            "ASCII incompatible encoding needs binmode"
        );
    }
    if mode.encodings.internal.is_some() {
        raise!(vm, ArgumentError, "encoding conversion is set");
    }
    if let Some(external) = mode
        .encodings
        .external
        .filter(|&own| own != Encoding::Binary)
    {
        raise!(
            vm,
            ArgumentError,
            "encoding is set to {} already",
            external.name()
        );
    }
    this.read_bom(vm)
}

fn binmode(vm: &mut Vm, this: Io) -> Result<Io> {
    this.check_open(vm)?;
    this.set_binary();
    this.write_side().set_binary();
    Ok(this)
}

fn is_binmode(vm: &mut Vm, this: Io) -> Result<bool> {
    this.check_open(vm).map(|_| this.mode.get().binary)
}

/// A name from the system in `Encoding.default_internal`, if there is one and it can be converted.
pub fn to_internal(vm: &mut Vm, text: Str) -> Result<Str> {
    let Some(internal) = default_internal(vm) else {
        return Ok(text);
    };
    let converted = transcode(vm, &text, internal, &Value::NIL);
    Ok(vm.rescue(converted, Core::EncodingError)?.unwrap_or(text))
}
