//! Symbol. What takes a pattern is in `string/patterns`.

mod inspect;

pub use inspect::{inspect, is_plain_label};

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::builtins::string::{self, Mapping};
use crate::runtime::{
    Array, Chill, Core, MortalSymbol, Proc, Result, Str, Sym, Value, Vm, methods,
};
use crate::text::Chars;

pub fn install(_vm: &mut Vm) {
    macro_rules! mapping {
        ($mapping:ident) => {
            |vm: &mut Vm, this: Sym, options: &[Value]| -> Result<Sym> {
                Ok(string::map_case(vm, this.to_str(), Mapping::$mapping, options)?.to_sym(vm))
            }
        };
    }
    let class = Core::Symbol.get();
    class.forbid_instances();
    class.define_singleton(methods! { "all_symbols" => all_symbols });
    class.define(methods! {
        "==" | "===" => |_: &mut Vm, this: Value, other: Value| this.same(&other),
        "<=>" => compare,
        "casecmp" => |vm: &mut Vm, this: Sym, other: Value| string::casecmp(vm, this.to_str(), text_of(&other)),
        "casecmp?" => |vm: &mut Vm, this: Sym, other: Value| string::casecmp_equal(vm, this.to_str(), text_of(&other)),
        "to_s" | "id2name" => |_: &mut Vm, this: Value| this.symbol_to_str().map(|name| name.chilled(Chill::SymbolName)),
        "name" => name,
        "to_sym" | "intern" => |_: &mut Vm, this: Value| this,
        "to_proc" => to_proc,
        "inspect" => |vm: &mut Vm, this: Sym| inspect(vm, this),
        "encoding" => |_: &mut Vm, this: Sym| this.encoding(),
        "length" | "size" => |_: &mut Vm, this: Value| {
            this.symbol_text().map(|(name, encoding)| Chars::new(name, encoding).count())
        },
        "empty?" => |_: &mut Vm, this: Sym| this.bytes().is_empty(),
        "end_with?" => |vm: &mut Vm, this: Sym, suffixes: &[Value]| string::ends_with(vm, this.to_str(), suffixes),
        "succ" | "next" => |vm: &mut Vm, this: Sym| string::successor(vm, &this.to_str()).to_sym(vm),
        "upcase" => mapping!(Up),
        "downcase" => mapping!(Down),
        "capitalize" => mapping!(Capitalize),
        "swapcase" => mapping!(Swap),
    });
}

fn all_symbols(_: &mut Vm, _: Value) -> Array {
    let immortal = Sym::all().map(Value::from).filter(Value::is_immediate);
    immortal.chain(MortalSymbol::all()).collect()
}

/// The name of a Symbol; nil for anything else.
fn text_of(value: &Value) -> Value {
    value.symbol_to_str().into()
}

fn compare(_: &mut Vm, this: Value, other: Value) -> Option<Ordering> {
    let ((name, encoding), (other_name, other_encoding)) =
        (this.symbol_text()?, other.symbol_text()?);
    Some((name, encoding as u8).cmp(&(other_name, other_encoding as u8)))
}

#[derive(Default)]
struct Made {
    names: FxHashMap<Sym, Str>,
    procs: FxHashMap<Sym, Proc>,
}

fn name(vm: &mut Vm, this: Sym) -> Str {
    vm.state::<Made>()
        .names
        .entry(this)
        .or_insert_with(|| this.to_str().frozen())
        .clone()
}

fn to_proc(vm: &mut Vm, this: Sym) -> Proc {
    vm.state::<Made>()
        .procs
        .entry(this)
        .or_insert_with(|| Proc::of_symbol(this))
        .clone()
}
