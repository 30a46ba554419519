//! What Struct and Data do alike: comparing, hashing, showing and taking apart.

use super::Record;
use crate::runtime::{
    Array, Block, Core, Hash, Result, Str, Sym, Value, Vm, combine_hashes, methods, raise, refuse,
    sym,
};

pub fn install() {
    for class in [Core::Struct, Core::Data] {
        class.get().define(methods! {
            "==" => |vm: &mut Vm, this: Record, other: Value| matches(vm, &this, &other, sym!("=="), Vm::equal),
            "eql?" => |vm: &mut Vm, this: Record, other: Value| matches(vm, &this, &other, sym!("eql?"), Vm::eql),
            "hash" => hash,
            "inspect" | "to_s" => inspect,
            "members" => |_: &mut Vm, this: Record| this.layout.names().collect::<Array>(),
            "to_h" => to_h,
            "deconstruct_keys" => deconstruct_keys,
        });
        class
            .get()
            .define_private(methods! { "initialize_copy" => initialize_copy });
    }
}

pub fn to_a(_: &mut Vm, this: Record) -> Array {
    this.values().collect()
}

fn initialize_copy(vm: &mut Vm, this: Record, source: Value) -> Result<Value> {
    if !this.value.same(&source) {
        vm.check_frozen(&this.value)?;
        if !this.value.class().same(&source.class()) {
            raise!(
                vm,
                TypeError,
                "initialize_copy should take same class object"
            );
        }
        this.layout.fill(
            vm,
            &this.value,
            &this.layout.values(&source).collect::<Vec<_>>(),
        )?;
    }
    if this.value.is_a(Core::Data.get()) {
        this.value.freeze();
    }
    Ok(this.value)
}

/// Whether no member can lead back to the record, so that there is no recursion to guard against.
fn is_flat(record: &Record) -> bool {
    record
        .values()
        .all(|value| value.is_immediate() || value.is_exactly(Core::String))
}

fn matches(
    vm: &mut Vm,
    this: &Record,
    other: &Value,
    operation: Sym,
    same: impl Fn(&mut Vm, &Value, &Value) -> Result<bool>,
) -> Result<bool> {
    if !this.value.class().same(&other.class()) {
        return Ok(false);
    }
    let compare = |vm: &mut Vm| {
        for (own, others) in this.values().zip(this.layout.values(other)) {
            if !same(vm, &own, &others)? {
                return Ok(false);
            }
        }
        Ok(true)
    };
    if is_flat(this) {
        compare(vm)
    } else {
        Ok(vm
            .guard_recursion(operation, &this.value, other, compare)?
            .unwrap_or(true))
    }
}

/// Counts the times that a record was met within itself while being hashed.
#[derive(Default)]
struct Cycles(u64);

fn hash(vm: &mut Vm, this: Record) -> Result<i64> {
    let seed = combine_hashes(0, this.value.class().id() as i64);
    let fold = |vm: &mut Vm| {
        this.values().try_fold(seed, |code, value| {
            Ok(combine_hashes(code, vm.hash_code(&value)?))
        })
    };
    if is_flat(&this) {
        return fold(vm);
    }
    // Equal records may go round a cycle a different number of times, so all with one hash alike.
    let before = vm.state::<Cycles>().0;
    let code = vm.guard_recursion(sym!("hash"), &this.value, &Value::NIL, fold)?;
    let Cycles(cycles) = vm.state();
    *cycles += u64::from(code.is_none());
    Ok(code.filter(|_| *cycles == before).unwrap_or(seed))
}

fn inspect(vm: &mut Vm, this: Record) -> Result<Str> {
    let kind = if this.value.is_a(Core::Data.get()) {
        "data"
    } else {
        "struct"
    };
    let name = this.value.class_name();
    let shown = vm.guard_recursion(sym!("inspect"), &this.value, &Value::NIL, |vm| {
        let name = if name.starts_with('#') { "" } else { &name };
        let text = Str::new(&format!("#<{kind} {name}"));
        for (index, (member, value)) in this.pairs().enumerate() {
            let separator = if index > 0 {
                ", "
            } else if name.is_empty() {
                ""
            } else {
                " "
            };
            let word = member.text();
            let is_plain = word.starts_with(|first: char| !first.is_ascii_digit())
                && word.chars().all(|letter| {
                    letter == '_' || letter.is_ascii_alphanumeric() || !letter.is_ascii()
                });
            let label = if is_plain {
                word.into()
            } else {
                vm.inspect_text(&member.into())?
            };
            text.push_bytes(vm, format!("{separator}{label}=").as_bytes());
            let value = vm.inspect(&value)?;
            text.append(vm, &value)?;
        }
        text.push_bytes(vm, b">");
        Ok(text)
    })?;
    Ok(shown.unwrap_or_else(|| Str::new(&format!("#<{kind} {name}:...>"))))
}

pub fn to_h(vm: &mut Vm, this: Record, block: Option<Block>) -> Result<Hash> {
    let hash = Hash::with_capacity(this.layout.len());
    for (name, value) in this.pairs() {
        let Some(block) = block else {
            hash.set_symbol(name, value);
            continue;
        };
        let answer = block.call2(vm, name.into(), value)?;
        let Some(pair) = vm.try_to_array(&answer)? else {
            refuse!(
                vm,
                answer,
                "wrong element type {} (expected array)",
                answer.class_name()
            );
        };
        if pair.len() != 2 {
            raise!(
                vm,
                ArgumentError,
                "element has wrong array length (expected 2, was {})",
                pair.len()
            );
        }
        hash.set(vm, pair.at(0), pair.at(1))?;
    }
    Ok(hash)
}

fn deconstruct_keys(vm: &mut Vm, this: Record, keys: Value) -> Result<Hash> {
    if keys.is_nil() {
        return to_h(vm, this, None);
    }
    let Some(keys) = keys.as_array() else {
        raise!(
            vm,
            TypeError,
            "wrong argument type {} (expected Array or nil)",
            keys.class_name()
        );
    };
    let hash = Hash::new();
    if keys.len() <= this.layout.len() {
        for key in keys.iter() {
            let Some(index) = this.layout.find(vm, &key)? else {
                break;
            };
            hash.set(vm, key, this.get(index))?;
        }
    }
    Ok(hash)
}
