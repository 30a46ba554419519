//! Random, `rand` and `srand`.

mod sampling;
mod source;
mod twister;

use std::cell::RefCell;
use std::hash::{BuildHasher, RandomState};

use num_bigint::BigInt;

use crate::runtime::{
    Array, Class, Core, Native, Obj, OrNil, Result, Str, Value, Vm, methods, raise, sym,
};
use crate::text::Encoding;
use source::{Source, invalid_argument};
use twister::Twister;

pub fn install(_vm: &mut Vm) {
    let class = Core::Random.get();
    let formatter = class.define_module("Formatter");
    formatter.define(methods! { "random_number" => random_number, "rand" => rand });
    class.include(&formatter);
    class.metaclass().include(&formatter);
    class.set_allocator(|_, class| Ok(generator(class, BigInt::ZERO).into()));
    class.define(methods! { "rand" => rand, "bytes" => bytes, "seed" => seed, "==" => equal });
    class.define_private(methods! {
        "initialize" => initialize,
        "initialize_copy" => initialize_copy,
        "marshal_dump" => marshal_dump,
        "marshal_load" => marshal_load,
        "state" => |_: &mut Vm, this: Generator| this.twister.borrow().state(),
        "left" => |_: &mut Vm, this: Generator| this.twister.borrow().left(),
    });
    class.define_singleton(methods! {
        "rand" => |vm: &mut Vm, _: Value, bound: Option<Value>| with_shared(vm, |vm, shared| rand(vm, shared, bound)),
        "bytes" => |vm: &mut Vm, _: Value, count: i64| with_shared(vm, |vm, shared| bytes(vm, shared, count)),
        "seed" => |vm: &mut Vm, _: Value| default_generator(vm).seed.borrow().clone(),
        "new_seed" => |_: &mut Vm, _: Value| new_seed(),
        "srand" => srand,
        "urandom" => urandom,
    });
    Core::Kernel
        .get()
        .define_module_functions(methods! { "rand" => kernel_rand, "srand" => srand });
    sampling::install();
}

type Generator = Obj<GeneratorData>;

struct GeneratorData {
    twister: RefCell<Twister>,
    seed: RefCell<BigInt>,
}

impl Native for GeneratorData {
    const NAME: &'static str = "Random";
}

#[derive(Default)]
struct Shared(Option<Generator>);

fn generator(class: &Class, seed: BigInt) -> Generator {
    Generator::wrap(
        class,
        GeneratorData {
            twister: Twister::new(&seed).into(),
            seed: seed.into(),
        },
    )
}

fn default_generator(vm: &mut Vm) -> Generator {
    vm.state::<Shared>()
        .0
        .get_or_insert_with(|| generator(Core::Random.get(), new_seed()))
        .clone()
}

fn with_shared<T>(vm: &mut Vm, body: impl FnOnce(&mut Vm, Source) -> T) -> T {
    let shared = Source::shared(vm);
    body(vm, shared)
}

/// The standard library keys its hashers from the system's randomness.
fn new_seed() -> BigInt {
    let hasher = RandomState::new();
    BigInt::from(hasher.hash_one(0)) << 64 | BigInt::from(hasher.hash_one(1))
}

fn seed_from(vm: &mut Vm, seed: Option<Value>) -> Result<BigInt> {
    seed.map_or_else(
        || Ok(new_seed()),
        |seed| Ok(vm.convert_to_integer(&seed)?.to_big().unwrap_or_default()),
    )
}

fn initialize(vm: &mut Vm, this: Generator, seed: Option<Value>) -> Result<()> {
    vm.check_frozen(&this)?;
    let seed = seed_from(vm, seed)?;
    this.twister.replace(Twister::new(&seed));
    this.seed.replace(seed);
    Ok(())
}

fn initialize_copy(vm: &mut Vm, this: Generator, source: Generator) -> Result<Generator> {
    vm.check_frozen(&this)?;
    let (twister, seed) = (
        source.twister.borrow().clone(),
        source.seed.borrow().clone(),
    );
    this.twister.replace(twister);
    this.seed.replace(seed);
    Ok(this)
}

fn marshal_dump(_: &mut Vm, this: Generator) -> Vec<Value> {
    let twister = this.twister.borrow();
    vec![
        twister.state().into(),
        twister.left().into(),
        this.seed.borrow().clone().into(),
    ]
}

fn marshal_load(vm: &mut Vm, this: Generator, parts: Array) -> Result<Generator> {
    vm.check_frozen(&this)?;
    let restored = parts
        .at(0)
        .to_big()
        .and_then(|state| Twister::restore(&state, parts.at(1).as_int()?));
    let Some(twister) = restored else {
        raise!(vm, ArgumentError, "wrong dump data");
    };
    this.twister.replace(twister);
    this.seed.replace(parts.at(2).to_big().unwrap_or_default());
    Ok(this)
}

fn seed(_: &mut Vm, this: Generator) -> BigInt {
    this.seed.borrow().clone()
}

fn equal(_: &mut Vm, this: Generator, other: Value) -> bool {
    let is_twin = |twin: &Generator| twin.seed == this.seed && twin.twister == this.twister;
    this.value().class().same(&other.class()) && other.cast().is_some_and(is_twin)
}

fn srand(vm: &mut Vm, _: Value, seed: Option<Value>) -> Result<BigInt> {
    let (seed, shared) = (seed_from(vm, seed)?, default_generator(vm));
    shared.twister.replace(Twister::new(&seed));
    Ok(shared.seed.replace(seed))
}

fn byte_count(vm: &mut Vm, count: i64) -> Result<usize> {
    let Ok(count) = usize::try_from(count) else {
        raise!(vm, ArgumentError, "negative string size (or size too big)");
    };
    vm.check_string_size(count).map(|()| count)
}

fn bytes(vm: &mut Vm, this: Source, count: i64) -> Result<Str> {
    let count = byte_count(vm, count)?;
    this.bytes(vm, count)
}

fn urandom(vm: &mut Vm, _: Value, count: i64) -> Result<Str> {
    let mut bytes = vec![0; byte_count(vm, count)?];
    if getrandom::fill(&mut bytes).is_err() {
        raise!(vm, RuntimeError, "failed to get urandom");
    }
    Ok(Str::from_vec(bytes, Encoding::Binary))
}

fn rand(vm: &mut Vm, this: Source, bound: Option<Value>) -> Result<Value> {
    match bound {
        None => Ok(this.fraction(vm, true)?.into()),
        Some(bound) if bound.is_nil() => Err(invalid_argument(vm, &bound)),
        Some(bound) => this
            .number(vm, &bound)?
            .ok_or_else(|| invalid_argument(vm, &bound)),
    }
}

/// `rand`, but a fraction where the bound admits no number.
fn random_number(vm: &mut Vm, this: Source, OrNil(bound): OrNil<Value>) -> Result<Value> {
    let number = match bound {
        Some(bound)
            if bound.as_range().is_none() && !vm.responds_to(&bound, sym!("to_int"), true)? =>
        {
            return Err(invalid_argument(vm, &bound));
        }
        Some(bound) => this.number(vm, &bound)?,
        None => None,
    };
    number.map_or_else(|| rand(vm, this, None), Ok)
}

fn kernel_rand(vm: &mut Vm, _: Value, bound: Option<Value>) -> Result<Value> {
    let shared = Source::shared(vm);
    let Some(bound) = bound.filter(Value::is_truthy) else {
        return rand(vm, shared, None);
    };
    if let Some(range) = bound.as_range() {
        return Ok(shared.within(vm, range)?.into());
    }
    let end = vm.convert_to_integer(&bound)?;
    let end = end.as_int().map_or_else(
        || vm.send(&end, sym!("abs"), &[]),
        |end| Ok(end.abs().into()),
    )?;
    shared
        .integer(vm, &end, true)?
        .map_or_else(|| rand(vm, shared, None), Ok)
}
