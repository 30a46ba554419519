//! `Marshal.load`.

mod instances;

use rustc_hash::FxHashMap;

use super::dump::call_original;
use super::input::Input;
use super::{MAJOR_VERSION, MINOR_VERSION, tag};
use crate::runtime::{
    Array, Class, Core, Hash, HashDefault, Keywords, OrNil, Result, Str, Sym, Unwind, Value, Vm,
    raise, sym,
};
use crate::text::Encoding;

/// Room is reserved for at most so many elements before they have been read.
const MAX_RESERVED: usize = 64;

pub fn load(
    vm: &mut Vm,
    _: Value,
    source: Value,
    OrNil(filter): OrNil<Value>,
    keywords: Keywords,
) -> Result<Value> {
    let [freeze] = keywords.only(vm, ["freeze"])?;
    let mut input = Input::open(vm, source)?;
    let (major, minor) = (input.byte(vm)?, input.byte(vm)?);
    if major != MAJOR_VERSION || minor > MINOR_VERSION {
        raise!(
            vm,
            TypeError,
            "incompatible marshal file format (can't be read)\n\tformat version {MAJOR_VERSION}.{MINOR_VERSION} \
             required; {major}.{minor} given"
        );
    }
    let freezes = freeze.is_some_and(|freeze| freeze.is_truthy());
    let (symbols, objects, modules) = Default::default();
    Loader {
        input,
        filter,
        freezes,
        symbols,
        objects,
        modules,
    }
    .object(vm)
}

struct Loader {
    input: Input,
    /// What is called with each object, and gives the one to use instead.
    filter: Option<Value>,
    freezes: bool,
    /// `None` while it is being read.
    symbols: Vec<Option<Sym>>,
    /// Each object that can be linked to, and whether the filter is shown such links: not before it is complete.
    objects: Vec<(Option<Value>, bool)>,
    modules: FxHashMap<Sym, Class>,
}

/// What the prefixes say about the item after them. Whatever acts on a part clears it.
#[derive(Default)]
struct Prefixes {
    has_variables: bool,
    extensions: Vec<Class>,
    class: Option<Class>,
    by_identity: bool,
    /// The item's place among the objects.
    number: Option<usize>,
}

#[cold]
fn damaged(vm: &mut Vm, detail: &str) -> Unwind {
    vm.error(Core::ArgumentError, format!("dump format error{detail}"))
}

/// The class or module at a path. Unlike `const_get`, it looks at no ancestors and calls no hook.
pub fn find_module(vm: &mut Vm, path: &str) -> Result<Class> {
    if path.is_empty() || path.starts_with('#') {
        raise!(vm, ArgumentError, "can't retrieve anonymous class {path}");
    }
    let (mut module, mut end) = (Core::Object.get().clone(), 0);
    for name in path.split("::") {
        end = (end + name.len() + "::".len()).min(path.len());
        let name = Sym::new(name);
        let owner = if module.same(Core::Object.get()) {
            module.constant_owner(name, true)
        } else {
            Some(module)
        };
        let Some(found) = owner
            .map(|owner| vm.load_constant(&owner, name))
            .transpose()?
            .flatten()
        else {
            raise!(vm, ArgumentError, "undefined class/module {}", &path[..end]);
        };
        let Some(found) = found.as_class() else {
            raise!(vm, TypeError, "{path} does not refer to class/module")
        };
        module = found.clone();
    }
    Ok(module)
}

fn expect_kind(vm: &mut Vm, module: Class, is_module: bool) -> Result<Class> {
    if module.is_module() != is_module {
        let kind = if is_module { "module" } else { "class" };
        raise!(
            vm,
            ArgumentError,
            "{} does not refer to {kind}",
            module.display_name()
        );
    }
    Ok(module)
}

impl Loader {
    fn object(&mut self, vm: &mut Vm) -> Result<Value> {
        let value = match self.input.byte(vm)? {
            tag::NIL => Value::NIL,
            tag::TRUE => Value::TRUE,
            tag::FALSE => Value::FALSE,
            tag::INTEGER => self.input.number(vm)?.into(),
            tag::SYMBOL => self.new_symbol(vm, false)?.into(),
            tag::SYMBOL_LINK => return self.linked_symbol(vm).map(Into::into),
            tag::LINK => {
                let number = self.input.number(vm)?;
                match usize::try_from(number)
                    .ok()
                    .and_then(|number| self.objects.get(number))
                {
                    Some((Some(value), true)) => value.clone(),
                    Some((Some(value), false)) => return Ok(value.clone()),
                    _ => return Err(damaged(vm, " (unlinked)")),
                }
            }
            other => vm
                .poll()
                .and_then(|()| vm.deeper(|vm| self.compound(vm, other)))?,
        };
        match &self.filter {
            Some(filter) => vm.send(filter, sym!("call"), &[value]),
            None => Ok(value),
        }
    }

    fn symbol(&mut self, vm: &mut Vm) -> Result<Sym> {
        match self.input.byte(vm)? {
            tag::SYMBOL => self.new_symbol(vm, false),
            tag::SYMBOL_LINK => self.linked_symbol(vm),
            tag::VARIABLES if self.input.byte(vm)? == tag::SYMBOL => {
                vm.deeper(|vm| self.new_symbol(vm, true))
            }
            other => Err(damaged(vm, &format!(" for symbol({other:#x})"))),
        }
    }

    fn new_symbol(&mut self, vm: &mut Vm, has_variables: bool) -> Result<Sym> {
        let (name, number) = (self.input.bytes(vm)?, self.symbols.len());
        self.symbols.push(None);
        if has_variables {
            self.variables(vm, name.value(), false)?;
        }
        if !name.encoding().is_valid(name.bytes(vm)) {
            let shown = vm.inspect_text(name.value())?;
            raise!(
                vm,
                EncodingError,
                "invalid byte sequence in {}: {shown}",
                name.encoding().name()
            );
        }
        Ok(*self.symbols[number].insert(name.to_sym(vm)))
    }

    fn linked_symbol(&mut self, vm: &mut Vm) -> Result<Sym> {
        let number = usize::try_from(self.input.number(vm)?).ok();
        let symbol = number.and_then(|number| *self.symbols.get(number)?);
        symbol.ok_or_else(|| vm.error(Core::ArgumentError, "bad symbol"))
    }

    fn module_named(&mut self, vm: &mut Vm, name: Sym) -> Result<Class> {
        if let Some(module) = self.modules.get(&name) {
            return Ok(module.clone());
        }
        let module = find_module(vm, &name.text())?;
        self.modules.insert(name, module.clone());
        Ok(module)
    }

    /// Reads the name of a module, or of a class.
    fn module(&mut self, vm: &mut Vm, is_module: bool) -> Result<Class> {
        let name = self.symbol(vm)?;
        let module = self.module_named(vm, name)?;
        expect_kind(vm, module, is_module)
    }

    /// Gives the item its place among the objects, or fills the place that it has.
    fn enter<T: Into<Value> + Clone>(&mut self, prefixes: &mut Prefixes, object: T) -> T {
        let number = self.reserve(prefixes);
        self.objects[number].0 = Some(object.clone().into());
        object
    }

    fn reserve(&mut self, prefixes: &mut Prefixes) -> usize {
        *prefixes.number.get_or_insert_with(|| {
            self.objects.push((None, false));
            self.objects.len() - 1
        })
    }

    fn compound(&mut self, vm: &mut Vm, mut tag: u8) -> Result<Value> {
        let mut prefixes = Prefixes::default();
        loop {
            match tag {
                tag::VARIABLES => prefixes.has_variables = true,
                tag::EXTENDED => prefixes.extensions.push(self.module(vm, true)?),
                tag::SUBCLASS => match self.module(vm, false)? {
                    class if class.same(Core::Hash.get()) => prefixes.by_identity = true,
                    class => prefixes.class = Some(class),
                },
                _ => break,
            }
            tag = self.input.byte(vm)?;
        }
        let mut value = self.item(vm, tag, &mut prefixes)?;
        if prefixes.class.is_some() || prefixes.by_identity {
            return Err(damaged(vm, " (user class)"));
        }
        if prefixes.has_variables {
            self.variables(vm, &value, false)?;
        }
        extend(vm, &value, &mut prefixes)?;
        let is_frozen_by_nature =
            value.is_exactly(Core::Range) || tag == tag::STRUCT && value.is_a(Core::Data.get());
        if self.freezes && value.is_exactly(Core::String) && value.ivars().is_empty() {
            value = call_original(vm, Core::String, &value, sym!("-@"), &[])?;
        } else if self.freezes && value.as_class().is_none() || is_frozen_by_nature {
            value.freeze();
        }
        if let Some(number) = prefixes.number {
            // Ruby shows the filter no links to objects that loaded themselves.
            let is_filtered = !matches!(tag, tag::CUSTOM_OBJECT | tag::CUSTOM_BYTES);
            self.objects[number] = (Some(value.clone()), is_filtered);
        }
        Ok(value)
    }

    fn item(&mut self, vm: &mut Vm, tag: u8, prefixes: &mut Prefixes) -> Result<Value> {
        let value = match tag {
            tag::SYMBOL => {
                return self
                    .new_symbol(vm, std::mem::take(&mut prefixes.has_variables))
                    .map(Into::into);
            }
            tag::FLOAT => self.input.float(vm)?.into(),
            tag::BIG_INTEGER => self.input.big_integer(vm)?,
            tag::STRING => {
                let bytes = self.input.bytes(vm)?;
                match subclass(vm, prefixes, Core::String)? {
                    None => bytes.into(),
                    Some(class) => {
                        let text = Str::of_class(&class, Encoding::Binary);
                        text.replace(vm, &bytes);
                        text.into()
                    }
                }
            }
            tag::REGEXP => self.regexp(vm, prefixes)?,
            tag::ARRAY => self.array(vm, prefixes)?.into(),
            tag::HASH | tag::HASH_WITH_DEFAULT => self
                .hash(vm, prefixes, tag == tag::HASH_WITH_DEFAULT)?
                .into(),
            tag::STRUCT => self.record(vm, prefixes)?,
            tag::OBJECT => self.instance(vm, prefixes)?,
            tag::CUSTOM_BYTES => self.custom_bytes(vm, prefixes)?,
            tag::CUSTOM_OBJECT => self.custom_object(vm, prefixes)?,
            tag::CUSTOM_DATA => self.custom_data(vm, prefixes)?,
            tag::CLASS | tag::MODULE | tag::CLASS_OR_MODULE => {
                let path = self.input.bytes(vm)?.to_text(vm);
                let module = find_module(vm, &path)?;
                let is_module = if tag == tag::CLASS_OR_MODULE {
                    module.is_module()
                } else {
                    tag == tag::MODULE
                };
                if std::mem::take(&mut prefixes.has_variables) {
                    self.variables(vm, Str::new("").value(), false)?;
                }
                expect_kind(vm, module, is_module)?.into()
            }
            other => return Err(damaged(vm, &format!("({other:#x})"))),
        };
        Ok(self.enter(prefixes, value))
    }

    /// Reads an encoding and instance variables into an object. Hidden ones are for the core's own `_load` methods.
    fn variables(&mut self, vm: &mut Vm, object: &Value, hidden_too: bool) -> Result<()> {
        for _ in 0..self.input.count(vm)? {
            let (name, value) = (self.symbol(vm)?, self.object(vm)?);
            if let (Some(text), b"E" | b"encoding") = (object.as_str(), name.bytes()) {
                let encoding = encoding_of(vm, name, &value)?;
                text.set_encoding(encoding);
            } else if let (Some(hash), b"K") = (object.as_hash(), name.bytes()) {
                hash.passes_as_keywords.set(true);
            } else {
                set_variable(vm, object, name, value, hidden_too)?;
            }
        }
        Ok(())
    }

    fn regexp(&mut self, vm: &mut Vm, prefixes: &mut Prefixes) -> Result<Value> {
        let (source, options) = (self.input.bytes(vm)?, self.input.byte(vm)?);
        let class = subclass(vm, prefixes, Core::Regexp)?;
        let regexp = class.as_ref().unwrap_or(Core::Regexp.get()).allocate(vm)?;
        self.enter(prefixes, &regexp);
        if std::mem::take(&mut prefixes.has_variables) {
            self.variables(vm, source.value(), false)?;
        }
        regexp.copy_ivars_from(source.value());
        call_original(
            vm,
            Core::Regexp,
            &regexp,
            sym!("initialize"),
            &[source.into(), options.into()],
        )?;
        Ok(regexp)
    }

    fn array(&mut self, vm: &mut Vm, prefixes: &mut Prefixes) -> Result<Array> {
        let (length, class) = (self.input.count(vm)?, subclass(vm, prefixes, Core::Array)?);
        let array = Array::of_class(
            class.as_ref().unwrap_or(Core::Array.get()),
            length.min(MAX_RESERVED),
        );
        self.enter(prefixes, array.value());
        for _ in 0..length {
            let element = self.object(vm)?;
            array.push(vm, element);
        }
        Ok(array)
    }

    fn hash(&mut self, vm: &mut Vm, prefixes: &mut Prefixes, has_default: bool) -> Result<Hash> {
        let (length, class) = (self.input.count(vm)?, subclass(vm, prefixes, Core::Hash)?);
        let hash = Hash::of_class(
            class.as_ref().unwrap_or(Core::Hash.get()),
            length.min(MAX_RESERVED),
        );
        if std::mem::take(&mut prefixes.by_identity) {
            hash.rehash(vm, true)?;
        }
        self.enter(prefixes, hash.value());
        for _ in 0..length {
            let (key, value) = (self.object(vm)?, self.object(vm)?);
            hash.set(vm, key, value)?;
        }
        if has_default {
            hash.set_default(HashDefault::Value(self.object(vm)?));
        }
        Ok(hash)
    }
}

/// The class that a prefix named, which must descend from `base`.
fn subclass(vm: &mut Vm, prefixes: &mut Prefixes, base: Core) -> Result<Option<Class>> {
    match prefixes.class.take() {
        Some(class) if !class.is_within(base.get()) => Err(damaged(vm, " (user class)")),
        class => Ok(class),
    }
}

fn extend(vm: &mut Vm, object: &Value, prefixes: &mut Prefixes) -> Result<()> {
    while let Some(module) = prefixes.extensions.pop() {
        vm.singleton_class(object)?.include(&module);
    }
    Ok(())
}

fn encoding_of(vm: &mut Vm, variable: Sym, value: &Value) -> Result<Encoding> {
    if variable == sym!("E") {
        return Ok(if value.is_truthy() {
            Encoding::Utf8
        } else {
            Encoding::UsAscii
        });
    }
    let name = vm.convert_to_str(value)?.to_text(vm);
    Encoding::find(&name).ok_or_else(|| {
        vm.error(
            Core::ArgumentError,
            format!("encoding \"{name}\" is not registered"),
        )
    })
}

/// Hidden instance variables are the interpreter's own state, which data may not set.
fn set_variable(
    vm: &mut Vm,
    object: &Value,
    name: Sym,
    value: Value,
    hidden_too: bool,
) -> Result<()> {
    vm.check_frozen(object)?;
    if hidden_too || name.bytes().starts_with(b"@") {
        object.set_ivar(name, value);
    }
    Ok(())
}
