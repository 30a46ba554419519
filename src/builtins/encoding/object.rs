//! Encodings as Ruby objects. They and their constants are made when a program first meets one.

use std::cell::OnceCell;

use super::defaults::special_names;
use crate::runtime::{
    Array, Core, FromValue, Hash, Native, Obj, Result, Static, Str, Sym, Value, Vm,
    default_internal, methods, raise, sym,
};
use crate::text::Encoding;

pub fn install() {
    let class = Core::Encoding.get();
    class.forbid_instances();

    class.define(methods! {
        "name" | "to_s" => |_: &mut Vm, this: Encoding| frozen_name(this.name()),
        "names" => names,
        "_dump" => |_: &mut Vm, this: Encoding, _: Option<Value>| frozen_name(this.name()),
        "inspect" => inspect,
        "dummy?" => |_: &mut Vm, this: Encoding| this.is_dummy(),
        "ascii_compatible?" => |_: &mut Vm, this: Encoding| this.is_ascii_compatible(),
    });
    class.define_singleton(methods! {
        "find" | "_load" => find,
        "list" => |_: &mut Vm, _: Value| Array::from_slice(objects()),
        "name_list" => name_list,
        "aliases" => aliases,
        "compatible?" => compatible,
    });
    Core::Object.get().constants_on_demand(&["Encoding"], |_| {
        objects();
    });
}

struct Wrapped(Encoding);

impl Native for Wrapped {
    const NAME: &'static str = "Encoding";
}

static OBJECTS: Static<OnceCell<Vec<Value>>> = Static::new(OnceCell::new());

fn objects() -> &'static [Value] {
    OBJECTS.get_or_init(|| {
        Core::Object
            .get()
            .constant("Encoding", Core::Encoding.get().to_value());
        super::errors::define_classes();
        Encoding::ALL.iter().copied().map(define_object).collect()
    })
}

fn define_object(encoding: Encoding) -> Value {
    let class = Core::Encoding.get();
    let object = Value::from(Obj::wrap(class, Wrapped(encoding)).frozen());
    for name in encoding
        .names()
        .iter()
        .filter(|name| name.starts_with(char::is_alphabetic))
    {
        let mut name = name.replace(['-', '.', ':'], "_");
        name[..1].make_ascii_uppercase();
        class.define_constant(Sym::new(&name), object.clone());
        class.define_constant(Sym::new(&name.to_ascii_uppercase()), object.clone());
    }
    object
}

impl From<Encoding> for Value {
    fn from(encoding: Encoding) -> Self {
        objects()[encoding as usize].clone()
    }
}

impl Value {
    /// The encoding, if this is an Encoding object.
    pub fn as_encoding(&self) -> Option<Encoding> {
        self.cast::<Wrapped>().map(|wrapped| wrapped.0)
    }
}

/// Takes an Encoding or its name.
impl FromValue for Encoding {
    const CLASS_NAME: &'static str = "Encoding";

    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        if let Some(encoding) = value.as_encoding() {
            return Ok(encoding);
        }
        let name = vm.convert_to_str(value)?;
        match look_up(vm, &name)? {
            Some(encoding) => Ok(encoding),
            None => raise!(
                vm,
                ArgumentError,
                "unknown encoding name - {}",
                name.text(vm)
            ),
        }
    }
}

/// The encoding that a name stands for, if any.
pub fn look_up(vm: &mut Vm, name: &Str) -> Result<Option<Encoding>> {
    if !name.encoding().is_ascii_compatible() {
        raise!(vm, ArgumentError, "invalid encoding name (non ASCII)");
    }
    if name.bytes(vm).contains(&0) {
        raise!(vm, ArgumentError, "invalid encoding name (NUL byte)");
    }
    let name = name.to_text(vm);
    let special = || {
        special_names(vm)
            .into_iter()
            .find(|(special, _)| special.eq_ignore_ascii_case(&name))?
            .1
    };
    let found = Encoding::find(&name).or_else(special);
    if name.eq_ignore_ascii_case("CESU-8") {
        return Err(vm.unsupported(&format!("the encoding {name}")));
    }
    Ok(found)
}

fn find(vm: &mut Vm, _: Value, name: Value) -> Result<Option<Encoding>> {
    if name
        .as_str()
        .is_some_and(|name| name.bytes(vm).eq_ignore_ascii_case(b"internal"))
    {
        return Ok(default_internal(vm));
    }
    Encoding::from_value(vm, &name).map(Some)
}

fn frozen_name(name: &str) -> Str {
    Str::ascii(name).frozen()
}

fn all_names(vm: &Vm, encoding: Encoding) -> impl Iterator<Item = &'static str> + use<> {
    let special = special_names(vm)
        .into_iter()
        .filter(move |&(_, meant)| meant == Some(encoding));
    encoding
        .names()
        .iter()
        .copied()
        .chain(special.map(|(name, _)| name))
}

fn names(vm: &mut Vm, this: Encoding) -> Array {
    all_names(vm, this).map(frozen_name).collect()
}

fn name_list(vm: &mut Vm, _: Value) -> Array {
    let fixed = Encoding::ALL
        .iter()
        .flat_map(|encoding| encoding.names())
        .copied();
    fixed
        .chain(special_names(vm).map(|(name, _)| name))
        .map(frozen_name)
        .collect()
}

fn aliases(vm: &mut Vm, _: Value) -> Result<Hash> {
    let aliases = Hash::new();
    for &encoding in Encoding::ALL {
        for alias in all_names(vm, encoding).skip(1) {
            aliases.set(
                vm,
                frozen_name(alias).into(),
                frozen_name(encoding.name()).into(),
            )?;
        }
    }
    Ok(aliases)
}

fn inspect(_: &mut Vm, this: Encoding) -> Str {
    Str::ascii(&format!(
        "#<Encoding:{}{}>",
        this.label(),
        if this.is_dummy() { " (dummy)" } else { "" }
    ))
}

fn encoding_of(vm: &mut Vm, value: &Value) -> Result<Option<Encoding>> {
    if value.is_a(Core::Regexp.get()) {
        return Ok(vm.send(value, sym!("encoding"), &[])?.as_encoding());
    }
    Ok(value
        .as_str()
        .map(|text| text.encoding())
        .or(value.as_sym().map(Sym::encoding))
        .or(value.as_encoding()))
}

fn compatible(vm: &mut Vm, _: Value, first: Value, second: Value) -> Result<Option<Encoding>> {
    if let (Some(first), Some(second)) = (first.as_str(), second.as_str()) {
        return Ok(first.compatible_encoding(vm, second));
    }
    let (Some(own), Some(theirs)) = (encoding_of(vm, &first)?, encoding_of(vm, &second)?) else {
        return Ok(None);
    };
    let (first, second) = (first.as_str(), second.as_str());
    Ok(
        if own == theirs || second.is_some_and(|text| text.bytes(vm).is_empty()) {
            Some(own)
        } else if !own.is_ascii_compatible() || !theirs.is_ascii_compatible() {
            None
        } else if second.is_none() && theirs == Encoding::UsAscii {
            Some(own)
        } else if first.is_none() && own == Encoding::UsAscii
            || first.is_some_and(|text| text.is_ascii(vm))
        {
            Some(theirs)
        } else {
            second
                .is_some_and(|text| text.is_ascii(vm))
                .then_some(theirs)
        },
    )
}
