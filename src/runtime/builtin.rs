//! How a builtin is declared: one typed function, and its name in a `methods!` table.
//!
//! ```text
//! /// `"ab".ljust(4, ".")` gives `"ab.."`.
//! fn ljust(vm: &mut Vm, this: Str, width: i64, pad: Option<Str>) -> Result<Str>
//!
//! Core::String.get().define(methods! { "ljust" => ljust, "size" | "length" => length });
//! ```
//!
//! After the `Vm` and the receiver, the types of the parameters give the arity and the conversions:
//!
//! | type | takes |
//! |---|---|
//! | `Value`, `bool` | anything; its truth |
//! | `i64`, `f64`, `Sym` | by `to_int`; a Numeric; a Symbol or a String |
//! | `Str`, `Array`, `Hash` | by `to_str`, `to_ary`, `to_hash` |
//! | `Class`, `Range`, `Proc`, any `Obj<T>` | that type alone |
//! | `Option<T>` | an optional argument |
//! | `OrNil<T>` | an optional argument for which nil means absent |
//! | `&[Value]` | all the remaining arguments |
//! | `Keywords` | the keywords; without it they arrive as a last Hash |
//! | `Option<Block>`, `Block` | the block; the second raises LocalJumpError if there is none |
//! | `Args` | the remaining arguments, keywords and block together, to pass on |
//!
//! The receiver may be borrowed, as `&Value` or `&Obj<T>`. A builtin that only yields should do that: see `coroutine.rs`.
//!
//! It returns anything that is `Into<Value>`, or a `Result` of that.

use super::classes::Promise;
use super::{
    Args, Block, BuiltinFn, Class, Core, Frame, Hash, Kind, Native, Obj, Result, Sym, Value,
    Visibility, Vm, sym,
};

/// One row of a `methods!` table.
pub struct Builtin {
    pub names: &'static [&'static str],
    pub function: BuiltinFn,
    pub arity: i8,
    pub hidden: bool,
    pub formals: &'static Formals,
}

/// A builtin's parameters, for the prompt to show. Behind one pointer, they make a method no larger.
pub struct Formals(pub &'static [Formal]);

/// A parameter, with the name of the class that it converts its argument to.
pub enum Formal {
    Required(&'static str),
    Optional(&'static str),
    Rest,
    Keywords,
    Block,
    OptionalBlock,
    /// All that is left: arguments, keywords and block.
    Forwarded,
}

/// A table of builtins. A row marked `#[hidden]` leaves no line in backtraces.
macro_rules! methods {
    ($($(#[$hidden:ident])? $($name:literal)|+ => $function:expr),* $(,)?) => {
        const {
            &[$($crate::runtime::Builtin {
                names: &[$($name),+],
                function: {
                    // Unlike a closure, it is named after its module, which profiles show.
                    fn builtin(
                        vm: &mut $crate::runtime::Vm,
                        frame: &$crate::runtime::Frame,
                    ) -> $crate::runtime::Result<$crate::runtime::Value> {
                        $crate::runtime::Callable::call(&$function, vm, frame)
                    }
                    builtin
                },
                arity: $crate::runtime::arity_of(&$function),
                formals: $crate::runtime::formals_of(&$function),
                hidden: !stringify!($($hidden)?).is_empty(),
            }),*]
        }
    };
}
pub(crate) use methods;

impl Class {
    pub fn define(&self, table: &'static [Builtin]) {
        self.promise(Promise::Builtins(table, Visibility::Public));
    }

    pub fn define_private(&self, table: &'static [Builtin]) {
        self.promise(Promise::Builtins(table, Visibility::Private));
    }

    pub fn define_singleton(&self, table: &'static [Builtin]) {
        self.metaclass().define(table);
    }

    /// Private instance methods and public singleton methods at once, as Kernel's and Math's are.
    pub fn define_module_functions(&self, table: &'static [Builtin]) {
        self.define_private(table);
        self.define_singleton(table);
    }

    /// Promises methods that a file of `builtins/ruby` defines.
    pub fn methods_in_ruby(
        &self,
        file: &'static str,
        visibility: Visibility,
        names: &[&'static str],
    ) {
        self.promise(Promise::InRuby(file, names.into(), visibility));
    }
}

/// A type that one argument, or the receiver, converts to.
pub trait FromValue: Sized {
    const CLASS_NAME: &'static str = "Object";

    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self>;
}

macro_rules! from_value {
    ($($target:ty, $name:literal => $convert:expr;)*) => {$(
        impl FromValue for $target {
            const CLASS_NAME: &'static str = $name;

            #[inline(always)]
            fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
                let convert: fn(&mut Vm, &Value) -> Result<Self> = $convert;
                convert(vm, value)
            }
        }
    )*};
}

from_value! {
    Value, "Object" => |_, value| Ok(value.clone());
    bool, "Boolean" => |_, value| Ok(value.is_truthy());
    i64, "Integer" => Vm::convert_to_i64;
    f64, "Numeric" => Vm::convert_to_f64;
    Sym, "Symbol" => Vm::convert_to_sym;
}

impl<T: Native> FromValue for Obj<T> {
    const CLASS_NAME: &'static str = T::NAME;

    #[inline(always)]
    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        value
            .cast()
            .cloned()
            .map_or_else(|| convert_object(vm, value), Ok)
    }
}

#[cold]
#[inline(never)]
fn convert_object<T: Native>(vm: &mut Vm, value: &Value) -> Result<Obj<T>> {
    let converted = match T::KIND {
        Kind::Str => vm.convert(value, Core::String, sym!("to_str"))?,
        Kind::Array => vm.convert(value, Core::Array, sym!("to_ary"))?,
        Kind::Hash => vm.convert(value, Core::Hash, sym!("to_hash"))?,
        _ => Value::NIL,
    };
    converted
        .cast()
        .cloned()
        .ok_or_else(|| vm.wrong_type(value, T::NAME))
}

/// A type that a builtin's receiver can have.
pub trait Receiver<'a>: Sized {
    fn receive(vm: &mut Vm, value: &'a Value) -> Result<Self>;
}

impl<T: FromValue> Receiver<'_> for T {
    #[inline(always)]
    fn receive(vm: &mut Vm, value: &Value) -> Result<Self> {
        T::from_value(vm, value)
    }
}

impl<'a> Receiver<'a> for &'a Value {
    #[inline(always)]
    fn receive(_: &mut Vm, value: &'a Value) -> Result<Self> {
        Ok(value)
    }
}

impl<'a, T: Native> Receiver<'a> for &'a Obj<T> {
    #[inline(always)]
    fn receive(vm: &mut Vm, value: &'a Value) -> Result<Self> {
        value.cast().ok_or_else(|| vm.wrong_type(value, T::NAME))
    }
}

/// An optional argument for which nil means absent: `OrNil(limit): OrNil<i64>`.
pub struct OrNil<T>(pub Option<T>);

/// The keywords of a call to a builtin.
#[derive(Clone, Copy, Default)]
pub struct Keywords<'a>(pub Option<&'a Hash>);

impl Keywords<'_> {
    pub fn get(self, name: &str) -> Option<Value> {
        self.0?.get_symbol(Sym::new(name))
    }

    /// The values of the named keywords; any other raises ArgumentError.
    pub fn only<const N: usize>(self, vm: &mut Vm, names: [&str; N]) -> Result<[Option<Value>; N]> {
        let values = names.map(|name| self.get(name));
        if let Some(hash) = self
            .0
            .filter(|hash| hash.len() > values.iter().flatten().count())
        {
            let is_known = |key: &Value| {
                key.as_sym()
                    .is_some_and(|key| names.contains(&&*key.text()))
            };
            let unknown: Vec<Value> = hash
                .iter()
                .map(|(key, _)| key)
                .filter(|key| !is_known(key))
                .collect();
            return Err(vm.keyword_error("unknown", &unknown));
        }
        Ok(values)
    }
}

/// The arguments that the parameters have not taken yet.
pub struct Unread<'a> {
    args: Args<'a>,
    keywords: Option<&'a Hash>,
}

impl Unread<'_> {
    #[inline(always)]
    fn next<T: FromValue>(&mut self, vm: &mut Vm) -> Result<Option<T>> {
        self.args
            .values
            .split_off_first()
            .map(|value| T::from_value(vm, value))
            .transpose()
    }
}

/// A type that a builtin's parameter can have.
pub trait Parameter<'a>: Sized {
    const FORMAL: Formal;
    const LEAST: usize = 0;
    const MOST: usize = 0;
    const TAKES_KEYWORDS: bool = false;

    fn take(vm: &mut Vm, unread: &mut Unread<'a>) -> Result<Self>;
}

const UNLIMITED: usize = 1 << 40;

impl<T: FromValue> Parameter<'_> for T {
    const FORMAL: Formal = Formal::Required(T::CLASS_NAME);
    const LEAST: usize = 1;
    const MOST: usize = 1;

    #[inline(always)]
    fn take(vm: &mut Vm, unread: &mut Unread) -> Result<Self> {
        unread
            .next(vm)?
            .ok_or_else(|| vm.arity_error(0, 1, Some(1)))
    }
}

impl<T: FromValue> Parameter<'_> for Option<T> {
    const FORMAL: Formal = Formal::Optional(T::CLASS_NAME);
    const MOST: usize = 1;

    #[inline(always)]
    fn take(vm: &mut Vm, unread: &mut Unread) -> Result<Self> {
        unread.next(vm)
    }
}

impl<T: FromValue> Parameter<'_> for OrNil<T> {
    const FORMAL: Formal = Formal::Optional(T::CLASS_NAME);
    const MOST: usize = 1;

    #[inline(always)]
    fn take(vm: &mut Vm, unread: &mut Unread) -> Result<Self> {
        let value = unread
            .args
            .values
            .split_off_first()
            .filter(|value| !value.is_nil());
        value
            .map(|value| T::from_value(vm, value))
            .transpose()
            .map(Self)
    }
}

impl<'a> Parameter<'a> for &'a [Value] {
    const FORMAL: Formal = Formal::Rest;
    const MOST: usize = UNLIMITED;

    #[inline(always)]
    fn take(_: &mut Vm, unread: &mut Unread<'a>) -> Result<Self> {
        Ok(std::mem::take(&mut unread.args.values))
    }
}

impl<'a> Parameter<'a> for Args<'a> {
    const FORMAL: Formal = Formal::Forwarded;
    const MOST: usize = UNLIMITED;

    #[inline(always)]
    fn take(_: &mut Vm, unread: &mut Unread<'a>) -> Result<Self> {
        Ok(Args {
            keywords: unread.args.keywords && !unread.args.values.is_empty(),
            ..unread.args
        })
    }
}

impl<'a> Parameter<'a> for Keywords<'a> {
    const FORMAL: Formal = Formal::Keywords;
    const TAKES_KEYWORDS: bool = true;

    #[inline(always)]
    fn take(_: &mut Vm, unread: &mut Unread<'a>) -> Result<Self> {
        Ok(Self(unread.keywords))
    }
}

impl<'a> Parameter<'a> for Option<Block<'a>> {
    const FORMAL: Formal = Formal::OptionalBlock;

    #[inline(always)]
    fn take(_: &mut Vm, unread: &mut Unread<'a>) -> Result<Self> {
        Ok(unread.args.block)
    }
}

impl<'a> Parameter<'a> for Block<'a> {
    const FORMAL: Formal = Formal::Block;

    #[inline(always)]
    fn take(vm: &mut Vm, unread: &mut Unread<'a>) -> Result<Self> {
        unread
            .args
            .block
            .ok_or_else(|| vm.error(Core::LocalJumpError, "no block given (yield)"))
    }
}

/// A type that a builtin can return.
pub trait Outcome {
    fn into_result(self) -> Result<Value>;
}

impl<T: Into<Value>> Outcome for T {
    #[inline(always)]
    fn into_result(self) -> Result<Value> {
        Ok(self.into())
    }
}

impl<T: Into<Value>> Outcome for Result<T> {
    #[inline(always)]
    fn into_result(self) -> Result<Value> {
        self.map(Into::into)
    }
}

/// A function that can be a builtin. `Signature` only tells the implementations apart.
pub trait Callable<'a, Signature> {
    const ARITY: i8;
    const FORMALS: &'static Formals;

    fn call(&self, vm: &mut Vm, frame: &'a Frame) -> Result<Value>;
}

pub const fn arity_of<'a, Signature, F: Callable<'a, Signature>>(_: &F) -> i8 {
    F::ARITY
}

pub const fn formals_of<'a, Signature, F: Callable<'a, Signature>>(_: &F) -> &'static Formals {
    F::FORMALS
}

#[inline(always)]
fn unread<'a>(
    vm: &mut Vm,
    frame: &'a Frame,
    (least, most, takes_keywords): (usize, usize, bool),
) -> Result<Unread<'a>> {
    let (mut args, mut keywords) = (frame.args(), None);
    if takes_keywords && args.values.len() > least {
        (args.values, keywords) = args.split_keywords();
        args.keywords = false;
    }
    if args.values.len() < least || args.values.len() > most {
        return Err(vm.arity_error(args.values.len(), least, (most < UNLIMITED).then_some(most)));
    }
    Ok(Unread { args, keywords })
}

macro_rules! callable {
    ($($parameter:ident $value:ident),*) => {
        impl<'a, F, This, Out, $($parameter),*> Callable<'a, (This, Out, $($parameter,)*)> for F
        where
            F: Fn(&mut Vm, This, $($parameter),*) -> Out,
            This: Receiver<'a>,
            Out: Outcome,
            $($parameter: Parameter<'a>,)*
        {
            const FORMALS: &'static Formals = &Formals(&[$($parameter::FORMAL),*]);
            const ARITY: i8 = {
                let least = 0 $(+ $parameter::LEAST)*;
                let most = 0 $(+ $parameter::MOST + $parameter::TAKES_KEYWORDS as usize)*;
                if least == most { least as i8 } else { -1 }
            };

            #[inline(always)]
            fn call(&self, vm: &mut Vm, frame: &'a Frame) -> Result<Value> {
                let shape = const {
                    (0 $(+ $parameter::LEAST)*, 0 $(+ $parameter::MOST)*, false $(|| $parameter::TAKES_KEYWORDS)*)
                };
                let _unread = &mut unread(vm, frame, shape)?;
                let this = This::receive(vm, frame.this())?;
                $(let $value = $parameter::take(vm, _unread)?;)*
                self(vm, this, $($value),*).into_result()
            }
        }
    };
}

callable!();
callable!(A a);
callable!(A a, B b);
callable!(A a, B b, C c);
callable!(A a, B b, C c, D d);
callable!(A a, B b, C c, D d, E e);
