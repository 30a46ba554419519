//! The default external and internal encodings. The locale is always taken to be UTF-8.

use std::cell::Cell;

use crate::runtime::{Core, FromValue, Result, Static, Str, Value, Vm, methods, raise};
use crate::text::Encoding;

pub fn install() {
    Core::Encoding.get().define_singleton(methods! {
        "default_external" => |vm: &mut Vm, _: Value| default_external(vm),
        "default_internal" => |vm: &mut Vm, _: Value| default_internal(vm),
        "default_external=" => set_external,
        "default_internal=" => set_internal,
        "locale_charmap" => |_: &mut Vm, _: Value| Str::ascii(LOCALE.name()),
    });
}

const LOCALE: Encoding = Encoding::Utf8;

static EXTERNAL: Static<Cell<Encoding>> = Static::new(Cell::new(LOCALE));
static INTERNAL: Static<Cell<Option<Encoding>>> = Static::new(Cell::new(None));

#[inline]
pub fn default_external(_vm: &Vm) -> Encoding {
    EXTERNAL.get()
}

#[inline]
pub fn default_internal(_vm: &Vm) -> Option<Encoding> {
    INTERNAL.get()
}

/// The encoding of what `inspect` gives.
#[inline]
pub fn result_encoding(vm: &Vm) -> Encoding {
    let encoding = default_internal(vm).unwrap_or(default_external(vm));
    if encoding.is_ascii_compatible() {
        encoding
    } else {
        Encoding::UsAscii
    }
}

/// The names that stand for a default, with what each means now.
pub fn special_names(vm: &Vm) -> [(&'static str, Option<Encoding>); 4] {
    let external = Some(default_external(vm));
    [
        ("locale", Some(LOCALE)),
        ("external", external),
        ("filesystem", external),
        ("internal", default_internal(vm)),
    ]
}

fn set_external(vm: &mut Vm, _: Value, encoding: Value) -> Result<Value> {
    vm.warn_verbose("setting Encoding.default_external")?;
    if encoding.is_nil() {
        raise!(vm, ArgumentError, "default external can not be nil");
    }
    EXTERNAL.set(Encoding::from_value(vm, &encoding)?);
    Ok(encoding)
}

fn set_internal(vm: &mut Vm, _: Value, encoding: Value) -> Result<Value> {
    vm.warn_verbose("setting Encoding.default_internal")?;
    INTERNAL.set(if encoding.is_nil() {
        None
    } else {
        Some(Encoding::from_value(vm, &encoding)?)
    });
    Ok(encoding)
}
