//! How a stream is opened: mode strings, `File::RDWR` and its kin, and the keywords of `open`.

use libc::{O_ACCMODE, O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY};

use super::encodings;
use crate::builtins::encoding::Conversion;
use crate::os::mode::{Encodings, Mode, Newline};
use crate::runtime::{Core, Hash, Keywords, Result, Sym, Value, Vm, raise, sym};
use crate::text::Encoding;

/// All that the arguments of `open` ask for.
pub struct Request {
    pub flags: i32,
    /// Whether the flags were given, and are not just the default.
    pub explicit: bool,
    pub mode: Mode,
    /// Whether a byte-order mark decides the encoding.
    pub bom: bool,
    pub conversion: Value,
    pub permissions: Option<u32>,
}

impl Request {
    /// `default` gives the flags when no mode is named.
    pub fn parse(
        vm: &mut Vm,
        mode: Option<Value>,
        keywords: Keywords,
        default: i32,
    ) -> Result<Self> {
        let option = |name| keywords.get(name).and_then(Value::non_nil);
        let given = match (mode.and_then(Value::non_nil), option("mode")) {
            (Some(_), Some(_)) => raise!(vm, ArgumentError, "mode specified twice"),
            (positional, keyword) => positional.or(keyword),
        };
        let mut letters = Letters {
            flags: default,
            ..Letters::default()
        };
        if let Some(given) = &given {
            match vm.try_convert(given, Core::Integer, sym!("to_int"))? {
                Some(flags) => letters.flags = vm.convert_to_i64(&flags)? as i32,
                None => {
                    let text = vm.convert_to_str(given)?.to_text(vm);
                    letters = Letters::parse(&text).ok_or_else(|| {
                        vm.error(Core::ArgumentError, format!("invalid access mode {text}"))
                    })?;
                }
            }
        }
        if let Some(flags) = option("flags") {
            letters.flags |= vm.convert_to_i64(&flags)? as i32;
        }
        letters.take_keywords(vm, option("binmode"), option("textmode"))?;

        let named = encodings::from_keywords(vm, keywords)?;
        let (encodings, bom) = match (&letters.encoding, named) {
            (Some(_), Some(_)) => raise!(vm, ArgumentError, "encoding specified twice"),
            (Some(text), None) => encodings::from_text(vm, text)?,
            (None, Some(named)) => named,
            (None, None) => (
                Encodings::resolve(vm, letters.binary.then_some(Encoding::Binary), None),
                false,
            ),
        };
        let (newline, conversion) = conversion_keywords(vm, keywords)?;
        let mode = Mode {
            binary: letters.binary,
            newline: newline.unwrap_or(if letters.text {
                Newline::Universal
            } else {
                Newline::Unchanged
            }),
            encodings,
            ..Mode::of_flags(letters.flags)
        };
        mode.validate(vm)?;
        let permissions = option("perm")
            .map(|bits| vm.convert_to_i64(&bits))
            .transpose()?
            .map(|bits| bits as u32);
        Ok(Self {
            flags: letters.flags,
            explicit: given.is_some(),
            mode,
            bom,
            conversion,
            permissions,
        })
    }

    pub fn of_flags(vm: &mut Vm, flags: i32) -> Result<Self> {
        Self::parse(vm, None, Keywords::default(), flags)
    }
}

impl Mode {
    pub fn validate(self, vm: &mut Vm) -> Result<()> {
        let Encodings { external, internal } = self.encodings;
        if self.readable
            && !self.binary
            && internal.is_none()
            && external.is_some_and(|own| !own.is_ascii_compatible())
        {
            raise!(
                vm,
                ArgumentError,
                "ASCII incompatible encoding needs binmode"
            );
        }
        if self.binary && self.newline != Newline::Unchanged {
            raise!(vm, ArgumentError, "newline decorator with binary mode");
        }
        Ok(())
    }
}

/// A mode string such as `"r+b:utf-8"`, taken apart.
#[derive(Default)]
struct Letters {
    flags: i32,
    binary: bool,
    text: bool,
    encoding: Option<String>,
}

impl Letters {
    fn parse(text: &str) -> Option<Self> {
        let (access, encoding) = text
            .split_once(':')
            .map_or((text, None), |(left, right)| (left, Some(right.into())));
        let (first, rest) = access.as_bytes().split_first()?;
        let flags = match first {
            b'r' => O_RDONLY,
            b'w' => O_WRONLY | O_CREAT | O_TRUNC,
            b'a' => O_WRONLY | O_CREAT | O_APPEND,
            _ => return None,
        };
        let mut letters = Self {
            flags,
            encoding,
            ..Self::default()
        };
        for letter in rest {
            match letter {
                b'+' => letters.flags = letters.flags & !O_ACCMODE | O_RDWR,
                b'b' if !letters.text => letters.binary = true,
                b't' if !letters.binary => letters.text = true,
                b'x' if *first == b'w' => letters.flags |= O_EXCL,
                _ => return None,
            }
        }
        Some(letters)
    }

    fn take_keywords(
        &mut self,
        vm: &mut Vm,
        binary: Option<Value>,
        text: Option<Value>,
    ) -> Result<()> {
        if text.is_some() && self.text {
            raise!(vm, ArgumentError, "textmode specified twice");
        }
        if binary.is_some() && self.binary {
            raise!(vm, ArgumentError, "binmode specified twice");
        }
        let clash = text.is_some() && self.binary || binary.is_some() && self.text;
        self.binary |= binary.is_some_and(|flag| flag.is_truthy());
        self.text |= text.is_some_and(|flag| flag.is_truthy());
        if clash || self.binary && self.text {
            raise!(vm, ArgumentError, "both textmode and binmode specified");
        }
        Ok(())
    }
}

/// The newline conversion that the keywords name, and those of them that are for `String#encode` (nil if none).
pub fn conversion_keywords(vm: &mut Vm, keywords: Keywords) -> Result<(Option<Newline>, Value)> {
    if keywords.0.is_none() {
        return Ok((None, Value::NIL));
    }
    let styles = [
        ("universal", Newline::Universal),
        ("crlf", Newline::Crlf),
        ("cr", Newline::Cr),
        ("lf", Newline::Unchanged),
    ];
    let newline = match keywords.get("newline").and_then(Value::non_nil) {
        Some(style) => {
            let Some(name) = style.as_sym() else {
                raise!(vm, ArgumentError, "unexpected value for newline option");
            };
            let Some(found) = styles.iter().find(|(own, _)| *own == name.text()) else {
                raise!(
                    vm,
                    ArgumentError,
                    "unexpected value for newline option: {name}"
                );
            };
            Some(found)
        }
        None => styles.iter().find(|(name, _)| {
            keywords
                .get(&format!("{name}_newline"))
                .is_some_and(|on| on.is_truthy())
        }),
    };
    let conversion = Hash::new();
    for name in ["invalid", "undef", "replace", "fallback", "xml"] {
        if let Some(value) = keywords.get(name).and_then(Value::non_nil) {
            conversion.set_symbol(Sym::from_static(name), value);
        }
    }
    let conversion = Value::from((!conversion.is_empty()).then_some(conversion));
    Conversion::from_keywords(vm, Keywords(conversion.as_hash()))?;
    Ok((newline.map(|(_, style)| *style), conversion))
}
