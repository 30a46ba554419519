//! What a Regexp holds, and the methods that only read it.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use crate::regexp::{EXTENDED, IGNORECASE, MULTILINE, Program};
use crate::runtime::{
    Array, Class, Core, Hash, Native, Obj, Result, Str, Value, Vm, combine_hashes, methods, raise,
    sym,
};
use crate::text::Encoding;

pub const FIXEDENCODING: u8 = 16;
pub const NOENCODING: u8 = 32;

pub fn install() {
    let class = Core::Regexp.get();
    class.set_allocator(|_, class| Ok(Regexp::of_class(class).into()));
    class.constant("IGNORECASE", IGNORECASE);
    class.constant("EXTENDED", EXTENDED);
    class.constant("MULTILINE", MULTILINE);
    class.constant("FIXEDENCODING", FIXEDENCODING);
    class.constant("NOENCODING", NOENCODING);
    class.define_class("TimeoutError", Core::RegexpError.get());
    class.define(methods! {
        "source" => source,
        "options" => options,
        "casefold?" => is_casefold,
        "fixed_encoding?" => is_fixed_encoding,
        "encoding" => encoding,
        "names" => names,
        "named_captures" => named_captures,
        "timeout" => timeout,
        "==" | "eql?" => equal,
        "hash" => hash,
    });
    class.define_singleton(
        methods! { "timeout" => default_timeout, "timeout=" => set_default_timeout },
    );
}

pub type Regexp = Obj<RegexpData>;

pub struct RegexpData {
    /// Empty until `initialize`.
    pub(super) pattern: OnceCell<Rc<Pattern>>,
    pub(super) timeout: Cell<Option<f64>>,
}

impl Native for RegexpData {
    const NAME: &'static str = "Regexp";
}

/// What all the Regexps with one source and the same options share.
pub struct Pattern {
    /// Frozen, and in the encoding of the Regexp.
    pub source: Str,
    pub options: u8,
    pub program: Program,
    /// Whether the groups of a match have ever been read. Until then, searches do not work them out.
    pub groups_are_read: Cell<bool>,
}

impl Regexp {
    pub(super) fn of_class(class: &Class) -> Self {
        Self::wrap(
            class,
            RegexpData {
                pattern: OnceCell::new(),
                timeout: Cell::new(None),
            },
        )
    }
}

impl RegexpData {
    #[inline]
    pub fn pattern(&self, vm: &mut Vm) -> Result<&Rc<Pattern>> {
        self.pattern
            .get()
            .ok_or_else(|| vm.error(Core::TypeError, "uninitialized Regexp"))
    }

    /// `None` before `initialize`.
    pub fn program(&self) -> Option<&Program> {
        self.pattern.get().map(|pattern| &pattern.program)
    }

    /// Each name with the numbers of its groups.
    pub fn named_groups(&self) -> impl Iterator<Item = (Str, &[usize])> {
        self.pattern.get().into_iter().flat_map(|pattern| {
            let encoding = |name: &str| {
                if name.is_ascii() {
                    pattern.source.encoding()
                } else {
                    Encoding::Utf8
                }
            };
            let names = pattern.program.names().iter();
            names.map(move |(name, groups)| {
                (
                    Str::from_slice(name.as_bytes(), encoding(name)),
                    &groups[..],
                )
            })
        })
    }

    /// In seconds.
    pub(super) fn time_limit(&self, vm: &mut Vm) -> Option<f64> {
        self.timeout.get().or(vm.state::<DefaultTimeout>().0)
    }
}

impl Pattern {
    pub fn is_fixed(&self) -> bool {
        self.options & FIXEDENCODING != 0
    }
}

#[derive(Default)]
struct DefaultTimeout(Option<f64>);

pub fn convert_timeout(vm: &mut Vm, value: &Value) -> Result<Option<f64>> {
    if value.is_nil() {
        return Ok(None);
    }
    let seconds = vm.convert_to_f64(value)?;
    if seconds <= 0.0 {
        let shown = vm.to_s(value)?.to_text(vm);
        raise!(vm, ArgumentError, "invalid timeout: {shown}");
    }
    Ok(Some(seconds.min(u64::MAX as f64 / 1e9)))
}

fn default_timeout(vm: &mut Vm, _: Value) -> Option<f64> {
    vm.state::<DefaultTimeout>().0
}

fn set_default_timeout(vm: &mut Vm, _: Value, value: Value) -> Result<Value> {
    vm.state::<DefaultTimeout>().0 = convert_timeout(vm, &value)?;
    Ok(value)
}

fn timeout(_: &mut Vm, this: Regexp) -> Option<f64> {
    this.timeout.get()
}

fn source(vm: &mut Vm, this: Regexp) -> Result<Str> {
    Ok(this.pattern(vm)?.source.copy(vm))
}

fn options(vm: &mut Vm, this: Regexp) -> Result<u8> {
    Ok(this.pattern(vm)?.options)
}

fn is_casefold(vm: &mut Vm, this: Regexp) -> Result<bool> {
    Ok(this.pattern(vm)?.options & IGNORECASE != 0)
}

fn is_fixed_encoding(_: &mut Vm, this: Regexp) -> bool {
    this.pattern.get().is_some_and(|pattern| pattern.is_fixed())
}

fn encoding(vm: &mut Vm, this: Regexp) -> Result<Value> {
    let encoding = this
        .pattern
        .get()
        .map_or(Encoding::Binary, |pattern| pattern.source.encoding());
    vm.send(
        Str::from_slice(&[], encoding).value(),
        sym!("encoding"),
        &[],
    )
}

fn names(vm: &mut Vm, this: Regexp) -> Result<Array> {
    this.pattern(vm)?;
    Ok(this.named_groups().map(|(name, _)| name).collect())
}

fn named_captures(vm: &mut Vm, this: Regexp) -> Result<Hash> {
    this.pattern(vm)?;
    let hash = Hash::new();
    for (name, groups) in this.named_groups() {
        hash.set(
            vm,
            name.into(),
            groups.iter().copied().collect::<Array>().into(),
        )?;
    }
    Ok(hash)
}

pub fn equal(vm: &mut Vm, this: Regexp, other: Value) -> Result<bool> {
    let Some(other) = other.cast::<RegexpData>() else {
        return Ok(false);
    };
    if this.same(other) {
        return Ok(true);
    }
    let (own, theirs) = (this.pattern(vm)?, other.pattern(vm)?);
    Ok((own.options ^ theirs.options) & !NOENCODING == 0
        && own.source.encoding() == theirs.source.encoding()
        && own.source.equals(vm, &theirs.source))
}

pub fn hash(vm: &mut Vm, this: Regexp) -> Result<i64> {
    let pattern = this.pattern(vm)?;
    let options = pattern.options & (IGNORECASE | EXTENDED | MULTILINE);
    Ok(combine_hashes(
        vm.builtin_hash_code(pattern.source.value()),
        options.into(),
    ))
}
