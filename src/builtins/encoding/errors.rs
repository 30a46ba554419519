//! The errors of a failed conversion.

use crate::runtime::{Core, Str, Sym, Unwind, Value, Vm, methods, sym};
use crate::text::Encoding;
use crate::text::quoting::dump_bytes;

/// Reads a hidden instance variable of the error.
macro_rules! detail {
    ($name:literal) => {
        |_: &mut Vm, this: Value| this.ivar_or_nil(sym!($name))
    };
}

pub fn define_classes() {
    let define = |name| {
        Core::Encoding
            .get()
            .define_class(name, Core::EncodingError.get())
    };
    define("ConverterNotFoundError");
    let (undefined, invalid) = (
        define("UndefinedConversionError"),
        define("InvalidByteSequenceError"),
    );
    for class in [&undefined, &invalid] {
        class.define(methods! {
            "source_encoding" => detail!("source"),
            "destination_encoding" => detail!("destination"),
            "source_encoding_name" => |_: &mut Vm, this: Value| name_of(&this, sym!("source")),
            "destination_encoding_name" => |_: &mut Vm, this: Value| name_of(&this, sym!("destination")),
        });
    }
    undefined.define(methods! { "error_char" => detail!("bytes") });
    invalid.define(methods! {
        "error_bytes" => detail!("bytes"),
        "readagain_bytes" => detail!("following"),
        "incomplete_input?" => detail!("incomplete"),
    });
    Core::Encoding.get().define_class("Converter", Core::Object.get()).define_singleton(methods! {
        "new" => |vm: &mut Vm, _: Value, _: &[Value]| Err::<(), _>(vm.unsupported("Encoding::Converter")),
    });
}

fn name_of(error: &Value, end: Sym) -> Option<&'static str> {
    Some(error.ivar(end)?.as_encoding()?.name())
}

/// The two ends of a conversion. Between two others it passes through UTF-8.
#[derive(Clone, Copy)]
pub struct Route {
    pub from: Encoding,
    pub to: Encoding,
}

impl Route {
    fn first_step(self) -> Self {
        Self {
            to: if self.from == Encoding::Utf8 {
                self.to
            } else {
                Encoding::Utf8
            },
            ..self
        }
    }

    fn raise(self, vm: &mut Vm, path: &str, message: String, details: &[(Sym, Value)]) -> Unwind {
        let ends = [
            (sym!("source"), self.from.into()),
            (sym!("destination"), self.to.into()),
        ];
        match vm.class_at(path) {
            Ok(class) => vm.error_with(&class, message, &[&ends, details].concat()),
            Err(unwind) => unwind,
        }
    }

    /// For `bytes` that are no character. `following` is what showed that, if the input went on.
    pub fn invalid(self, vm: &mut Vm, bytes: &[u8], following: Option<&[u8]>) -> Unwind {
        let (shown, from) = (dump_bytes(bytes), self.from.name());
        let message = match following {
            None => format!("incomplete {shown} on {from}"),
            Some([]) => format!("{shown} on {from}"),
            Some(following) => format!("{shown} followed by {} on {from}", dump_bytes(following)),
        };
        let binary = |bytes| Str::from_slice(bytes, Encoding::Binary);
        let details = [
            (sym!("bytes"), binary(bytes).into()),
            (
                sym!("following"),
                following
                    .filter(|bytes| !bytes.is_empty())
                    .map(binary)
                    .into(),
            ),
            (sym!("incomplete"), following.is_none().into()),
        ];
        self.first_step()
            .raise(vm, "Encoding::InvalidByteSequenceError", message, &details)
    }

    /// For a character of the source that Unicode lacks, or one in UTF-8 that the destination lacks.
    pub fn undefined(self, vm: &mut Vm, character: &Str) -> Unwind {
        let (shown, step) = match character.text(vm).chars().next() {
            Some(code) if character.encoding() == Encoding::Utf8 => (
                format!("U+{:04X}", u32::from(code)),
                Self {
                    from: Encoding::Utf8,
                    ..self
                },
            ),
            _ => (dump_bytes(character.bytes(vm)), self.first_step()),
        };
        // Ruby's converters spell these names in capitals, and it then tells of the whole route.
        let spelled = |encoding: Encoding| match encoding.name() {
            name if name.starts_with("Windows-") && encoding.is_single_byte() => {
                name.to_ascii_uppercase()
            }
            name => name.into(),
        };
        let is_direct = (step.from, step.to) == (self.from, self.to);
        let message = if is_direct
            && [self.from, self.to]
                .iter()
                .all(|&end| spelled(end) == end.name())
        {
            format!("{shown} from {} to {}", self.from.name(), self.to.name())
        } else {
            let (from, through) = (self.from.name(), if is_direct { "" } else { " to UTF-8" });
            format!(
                "{shown} to {} in conversion from {from}{through} to {}",
                spelled(step.to),
                spelled(self.to)
            )
        };
        step.raise(
            vm,
            "Encoding::UndefinedConversionError",
            message,
            &[(sym!("bytes"), character.to_value())],
        )
    }
}

pub fn converter_not_found(vm: &mut Vm, from: &str, to: &str) -> Unwind {
    vm.error_at(
        "Encoding::ConverterNotFoundError",
        format!("code converter not found ({from} to {to})"),
    )
}
