//! `Marshal.dump`.

use rustc_hash::FxHashMap;

use super::output::Output;
use super::{EXCEPTION_DETAILS, MAJOR_VERSION, MINOR_VERSION, tag};
use crate::builtins::structs::{member, members};
use crate::runtime::{
    Args, Array, Class, Core, Hash, HashDefault, Result, Slots, Str, Sym, Unpacked, Value, Vm,
    raise, sym,
};
use crate::text::Encoding;

pub fn dump(
    vm: &mut Vm,
    _: Value,
    object: Value,
    second: Option<Value>,
    third: Option<Value>,
) -> Result<Value> {
    let (port, limit) = match (second, third) {
        (Some(limit), None) if limit.as_int().is_some() => (None, Some(limit)),
        (port, limit) => (port, limit.and_then(Value::non_nil)),
    };
    let limit = limit.map_or(Ok(-1), |limit| vm.convert_to_i64(&limit))?;
    if let Some(port) = &port {
        if !vm.responds_to(port, sym!("write"), false)? {
            raise!(vm, TypeError, "instance of IO needed");
        }
        vm.try_send(port, sym!("binmode"), &[])?;
    }
    let mut dumper = Dumper {
        out: Output(vec![MAJOR_VERSION, MINOR_VERSION]),
        limit,
        ..Dumper::default()
    };
    dumper.object(vm, &object)?;
    vm.check_string_size(dumper.out.0.len())?;
    let bytes = Str::from_vec(dumper.out.0, Encoding::Binary).into();
    match port {
        Some(port) => vm.send(&port, sym!("write"), &[bytes]).map(|_| port),
        None => Ok(bytes),
    }
}

type Variables = Vec<(Sym, Value)>;

#[derive(Default)]
struct Dumper {
    out: Output,
    /// How many more levels may be entered; negative for any number.
    limit: i64,
    symbols: FxHashMap<Sym, usize>,
    /// The number of each object written, by identity. Keeping the object keeps its identity from being reused.
    objects: FxHashMap<u64, (usize, Value)>,
    object_count: usize,
    class_names: FxHashMap<u64, Sym>,
    encoding_names: FxHashMap<Encoding, Value>,
}

/// Calls a method as the core class defines it, whatever a subclass has made of it.
pub fn call_original(
    vm: &mut Vm,
    class: Core,
    this: &Value,
    name: Sym,
    values: &[Value],
) -> Result<Value> {
    match class.get().find_method(name) {
        Some(method) => vm.invoke(&method, this, Args::new(values)),
        None => vm.send(this, name, values),
    }
}

impl Dumper {
    fn remember(&mut self, value: &Value) {
        self.objects
            .insert(value.bits(), (self.object_count, value.clone()));
        self.object_count += 1;
    }

    fn object(&mut self, vm: &mut Vm, value: &Value) -> Result<()> {
        if self.limit == 0 {
            raise!(vm, ArgumentError, "exceed depth limit");
        }
        match value.unpack() {
            Unpacked::Nil => self.out.byte(tag::NIL),
            Unpacked::Bool(truth) => self.out.byte(if truth { tag::TRUE } else { tag::FALSE }),
            Unpacked::Int(number) if (-1 << 30..1 << 30).contains(&number) => {
                self.out.byte(tag::INTEGER);
                self.out.number(number);
            }
            Unpacked::Int(number) => {
                self.object_count += 1;
                self.out.byte(tag::BIG_INTEGER);
                self.out.big_integer(&number.into());
            }
            Unpacked::Sym(symbol) => self.symbol(vm, symbol)?,
            _ if let Some(&(number, _)) = self.objects.get(&value.bits()) => {
                self.out.byte(tag::LINK);
                self.out.count(number);
            }
            Unpacked::Float(number) => {
                self.remember(value);
                self.out.byte(tag::FLOAT);
                self.out.float(number);
            }
            Unpacked::Big(number) => {
                self.remember(value);
                self.out.byte(tag::BIG_INTEGER);
                self.out.big_integer(&number.0);
            }
            _ => {
                let limit = self.limit;
                self.limit -= i64::from(limit > 0);
                vm.poll()?;
                vm.deeper(|vm| self.compound(vm, value))?;
                self.limit = limit;
            }
        }
        Ok(())
    }

    fn symbol(&mut self, vm: &mut Vm, symbol: Sym) -> Result<()> {
        if let Some(&number) = self.symbols.get(&symbol) {
            self.out.byte(tag::SYMBOL_LINK);
            self.out.count(number);
            return Ok(());
        }
        self.symbols.insert(symbol, self.symbols.len());
        let is_ascii = symbol.bytes().is_ascii() && symbol.encoding().is_ascii_compatible();
        let encoding = if is_ascii {
            Encoding::Binary
        } else {
            symbol.encoding()
        };
        self.with_variables(vm, encoding, Vec::new(), |dumper, _| {
            dumper.out.byte(tag::SYMBOL);
            dumper.out.bytes(symbol.bytes());
            Ok(())
        })
    }

    /// Writes an item, and its encoding and variables if it has any.
    #[inline]
    fn with_variables(
        &mut self,
        vm: &mut Vm,
        encoding: Encoding,
        variables: Variables,
        item: impl FnOnce(&mut Self, &mut Vm) -> Result<()>,
    ) -> Result<()> {
        let encoding = match encoding {
            Encoding::Binary if variables.is_empty() => return item(self, vm),
            Encoding::Binary => None,
            Encoding::Utf8 | Encoding::UsAscii => {
                Some((sym!("E"), (encoding == Encoding::Utf8).into()))
            }
            other => {
                let name = || Str::from_slice(other.name().as_bytes(), Encoding::Binary).into();
                Some((
                    sym!("encoding"),
                    self.encoding_names
                        .entry(other)
                        .or_insert_with(name)
                        .clone(),
                ))
            }
        };
        self.out.byte(tag::VARIABLES);
        item(self, vm)?;
        self.out
            .count(variables.len() + usize::from(encoding.is_some()));
        // The encoding does not count as a level.
        let limit = std::mem::replace(&mut self.limit, -1);
        self.pairs(vm, encoding.as_slice())?;
        self.limit = limit;
        self.pairs(vm, &variables)
    }

    fn pairs(&mut self, vm: &mut Vm, pairs: &[(Sym, Value)]) -> Result<()> {
        pairs.iter().try_for_each(|(name, value)| {
            self.symbol(vm, *name).and_then(|()| self.object(vm, value))
        })
    }

    /// The path by which a class or module can be found again.
    fn path(&mut self, vm: &mut Vm, class: &Class) -> Result<Sym> {
        if let Some(&name) = self.class_names.get(&class.id()) {
            return Ok(name);
        }
        let Some(name) = class.name().filter(|_| class.has_permanent_name()) else {
            let kind = if class.is_module() { "module" } else { "class" };
            raise!(
                vm,
                TypeError,
                "can't dump anonymous {kind} {}",
                class.display_name()
            );
        };
        if !super::load::find_module(vm, &name)?.same(class) {
            raise!(vm, TypeError, "{name} can't be referred to");
        }
        Ok(*self
            .class_names
            .entry(class.id())
            .or_insert(Sym::new(&name)))
    }

    fn tagged_name(&mut self, vm: &mut Vm, tag: u8, class: &Class) -> Result<()> {
        let path = self.path(vm, class)?;
        self.out.byte(tag);
        self.symbol(vm, path)
    }

    /// Writes the modules that extend an object. It may have no other singleton state.
    fn extensions(&mut self, vm: &mut Vm, value: &Value) -> Result<()> {
        let Some(singleton) = value.existing_singleton_class() else {
            return Ok(());
        };
        if !singleton.method_names().is_empty() || !singleton.value().ivars().is_empty() {
            raise!(vm, TypeError, "singleton can't be dumped");
        }
        for module in singleton
            .stretch()
            .iter()
            .filter(|module| module.is_module())
        {
            if !module.has_permanent_name() {
                raise!(
                    vm,
                    TypeError,
                    "can't dump anonymous class {}",
                    module.display_name()
                );
            }
            self.tagged_name(vm, tag::EXTENDED, module)?;
        }
        Ok(())
    }

    /// Writes how an instance of a core class differs from a plain one.
    #[inline]
    fn subclass(&mut self, vm: &mut Vm, value: &Value, base: Core) -> Result<()> {
        if value.is_exactly(base) {
            return Ok(());
        }
        self.extensions(vm, value)?;
        if value.class().same(base.get()) {
            Ok(())
        } else {
            self.tagged_name(vm, tag::SUBCLASS, &value.class())
        }
    }

    fn compound(&mut self, vm: &mut Vm, value: &Value) -> Result<()> {
        if vm.responds_to(value, sym!("marshal_dump"), true)? {
            self.remember(value);
            let content = vm.send(value, sym!("marshal_dump"), &[])?;
            self.tagged_name(vm, tag::CUSTOM_OBJECT, &value.class())?;
            return self.object(vm, &content);
        }
        if vm.responds_to(value, sym!("_dump"), true)? {
            return self.custom_bytes(vm, value);
        }
        self.remember(value);
        match value.unpack() {
            Unpacked::Str(text) => {
                self.with_variables(vm, text.encoding(), value.ivars(), |dumper, vm| {
                    dumper.subclass(vm, value, Core::String)?;
                    dumper.out.byte(tag::STRING);
                    dumper.out.bytes(text.bytes(vm));
                    Ok(())
                })
            }
            Unpacked::Array(array) => {
                self.with_variables(vm, Encoding::Binary, value.ivars(), |dumper, vm| {
                    dumper.array(vm, array)
                })
            }
            Unpacked::Hash(hash) => {
                let mut variables = value.ivars();
                variables.splice(
                    0..0,
                    hash.passes_as_keywords
                        .get()
                        .then(|| (sym!("K"), Value::TRUE)),
                );
                self.with_variables(vm, Encoding::Binary, variables, |dumper, vm| {
                    dumper.hash(vm, hash)
                })
            }
            _ if let Some(class) = value.as_class() => self.module(vm, class),
            _ if value.is_a(Core::Regexp.get()) => self.regexp(vm, value),
            _ if let Some(members) = members(&value.class()) => {
                let members = members.into_iter().enumerate();
                let fields: Variables = members
                    .map(|(index, name)| (name, member(value, index)))
                    .collect();
                self.with_variables(vm, Encoding::Binary, value.ivars(), |dumper, vm| {
                    dumper.fields(vm, tag::STRUCT, value, &fields)
                })
            }
            _ => {
                let mut fields = inner_fields(vm, value)?;
                fields.extend(value.ivars());
                self.fields(vm, tag::OBJECT, value, &fields)
            }
        }
    }

    fn custom_bytes(&mut self, vm: &mut Vm, value: &Value) -> Result<()> {
        let content = vm.send(value, sym!("_dump"), &[self.limit.into()])?;
        let Some(text) = content.as_str() else {
            raise!(vm, TypeError, "_dump() must return string")
        };
        self.with_variables(vm, text.encoding(), content.all_ivars(), |dumper, vm| {
            dumper.tagged_name(vm, tag::CUSTOM_BYTES, &value.class())?;
            dumper.out.bytes(text.bytes(vm));
            Ok(())
        })?;
        self.remember(value);
        Ok(())
    }

    fn array(&mut self, vm: &mut Vm, array: &Array) -> Result<()> {
        self.subclass(vm, array.value(), Core::Array)?;
        let length = array.len();
        self.out.byte(tag::ARRAY);
        self.out.count(length);
        for element in array.iter() {
            self.object(vm, &element)?;
            if array.len() != length {
                raise!(vm, RuntimeError, "array modified during dump");
            }
        }
        Ok(())
    }

    fn hash(&mut self, vm: &mut Vm, hash: &Hash) -> Result<()> {
        self.subclass(vm, hash.value(), Core::Hash)?;
        let HashDefault::Value(default) = hash.default_value() else {
            raise!(vm, TypeError, "can't dump hash with default proc");
        };
        if hash.is_by_identity() {
            self.tagged_name(vm, tag::SUBCLASS, Core::Hash.get())?;
        }
        self.out.byte(if default.is_nil() {
            tag::HASH
        } else {
            tag::HASH_WITH_DEFAULT
        });
        let length = hash.len();
        self.out.count(length);
        for (key, value) in hash.iter() {
            self.object(vm, &key)?;
            self.object(vm, &value)?;
        }
        if hash.len() != length {
            raise!(vm, RuntimeError, "hash modified during dump");
        }
        if default.is_nil() {
            Ok(())
        } else {
            self.object(vm, &default)
        }
    }

    fn module(&mut self, vm: &mut Vm, class: &Class) -> Result<()> {
        if class.is_singleton() {
            raise!(vm, TypeError, "singleton class can't be dumped");
        }
        let path = self.path(vm, class)?;
        self.out.byte(if class.is_module() {
            tag::MODULE
        } else {
            tag::CLASS
        });
        self.out.bytes(path.bytes());
        Ok(())
    }

    fn regexp(&mut self, vm: &mut Vm, regexp: &Value) -> Result<()> {
        let [source, options, encoding] = [sym!("source"), sym!("options"), sym!("encoding")]
            .map(|name| move |vm: &mut Vm| call_original(vm, Core::Regexp, regexp, name, &[]));
        let (source, options, encoding) = (source(vm)?, options(vm)?, encoding(vm)?);
        let (source, options) = (vm.convert_to_str(&source)?, vm.convert_to_i64(&options)?);
        let encoding =
            Encoding::find(&vm.to_s(&encoding)?.to_text(vm)).unwrap_or(source.encoding());
        self.with_variables(vm, encoding, regexp.ivars(), |dumper, vm| {
            dumper.subclass(vm, regexp, Core::Regexp)?;
            dumper.out.byte(tag::REGEXP);
            dumper.out.bytes(source.bytes(vm));
            dumper.out.byte(options as u8);
            Ok(())
        })
    }

    fn fields(
        &mut self,
        vm: &mut Vm,
        tag: u8,
        value: &Value,
        fields: &[(Sym, Value)],
    ) -> Result<()> {
        self.extensions(vm, value)?;
        self.tagged_name(vm, tag, &value.class())?;
        self.out.count(fields.len());
        self.pairs(vm, fields)
    }
}

/// What an object has besides its instance variables, if it can be dumped at all.
fn inner_fields(vm: &mut Vm, value: &Value) -> Result<Variables> {
    if let Some(range) = value.as_range() {
        let excludes = range.is_exclusive().into();
        return Ok(vec![
            (sym!("excl"), excludes),
            (sym!("begin"), range.first()),
            (sym!("end"), range.last()),
        ]);
    }
    if value.is_a(Core::Exception.get()) {
        let backtrace = call_original(vm, Core::Exception, value, sym!("backtrace"), &[])?;
        let mut fields = vec![
            (sym!("mesg"), value.ivar_or_nil(sym!("message"))),
            (sym!("bt"), backtrace),
        ];
        // The receiver of a failed call can be anything, and Ruby leaves it behind.
        let stays = |name: Sym| name == sym!("receiver") && !value.is_a(Core::KeyError.get());
        let travels = |(name, detail): &(Sym, Value)| {
            !detail.is_nil() && !stays(*name) && EXCEPTION_DETAILS.contains(&&*name.text())
        };
        fields.extend(value.all_ivars().into_iter().filter(travels));
        return Ok(fields);
    }
    if value.cast::<Slots>().is_some() && value.class().makes_plain_objects() {
        Ok(Vec::new())
    } else if value.is_a(Core::Io.get()) {
        raise!(vm, TypeError, "instance of IO needed")
    } else if value.is_a(Core::MatchData.get()) {
        raise!(vm, TypeError, "can't dump MatchData")
    } else {
        raise!(
            vm,
            TypeError,
            "no _dump_data is defined for class {}",
            value.class_name()
        )
    }
}
