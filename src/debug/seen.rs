//! Which variables have changed between two stops. Only a fingerprint of each is kept, and taking one runs no Ruby.
//!
//! A local is known by its code and not its frame, so a stop in a loop shows what differs from the round before.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};

use crate::runtime::{Code, CodeKind, Env, Sym, Unpacked, Value, Vm};

const DEEPEST: usize = 3;
/// How many parts of a value go into its fingerprint.
const MOST_PARTS: usize = 5000;
const MOST_VARIABLES: usize = 200;
/// So many fit in a pipe's buffer, through which they come back from the past.
const MOST_KEPT: usize = 900;

#[derive(Default)]
pub struct Seen(FxHashMap<u64, u64>);

fn mix(vm: &Vm, value: &Value, depth: usize, parts: &mut usize, hasher: &mut FxHasher) {
    if *parts >= MOST_PARTS {
        return;
    }
    *parts += 1;
    let room = if depth < DEEPEST {
        MOST_PARTS - *parts
    } else {
        0
    };
    let (size, inner): (usize, Vec<Value>) = match value.unpack() {
        Unpacked::Str(text) => return text.bytes(vm).hash(hasher),
        Unpacked::Float(number) => return number.to_bits().hash(hasher),
        Unpacked::Big(number) => return number.0.hash(hasher),
        Unpacked::Array(items) => (items.len(), items.iter().take(room).collect()),
        Unpacked::Hash(hash) => {
            let pairs = hash.iter().flat_map(|(key, value)| [key, value]);
            (!hash.len(), pairs.take(room).collect())
        }
        _ if value.as_class().is_some() => return value.bits().hash(hasher),
        _ => {
            let ivars = value.all_ivars().into_iter().map(|(_, part)| part);
            (value.bits() as usize, ivars.take(room).collect())
        }
    };
    size.hash(hasher);
    for part in &inner {
        mix(vm, part, depth + 1, parts, hasher);
    }
}

fn fingerprint(vm: &Vm, value: &Value) -> u64 {
    let mut hasher = FxHasher::default();
    mix(vm, value, 0, &mut 0, &mut hasher);
    hasher.finish()
}

/// A variable, and the key of the code or the object that has it.
struct Variable {
    owner: u64,
    name: Sym,
    value: Value,
}

impl Variable {
    fn key(&self) -> u64 {
        FxBuildHasher.hash_one((self.owner, self.name))
    }
}

fn variables(env: &Env) -> Vec<Variable> {
    let mut variables = Vec::new();
    for frame in env.frame().outwards() {
        let Some(code) = frame.code() else { continue };
        let is_prompts = |name: Sym| code.kind == CodeKind::Eval && name.bytes().starts_with(b"_");
        let slots = code.names.iter().copied().enumerate();
        let named = slots.filter(|(_, name)| Code::is_visible_name(*name) && !is_prompts(*name));
        variables.extend(named.map(|(slot, name)| Variable {
            owner: std::ptr::from_ref(code) as u64,
            name,
            value: frame.local(slot),
        }));
    }
    let (this, ivars) = (env.frame().this(), env.frame().this().ivars().into_iter());
    // Test frameworks keep their own state under such names.
    let own = ivars.filter(|(name, _)| !name.bytes().starts_with(b"@__"));
    variables.extend(own.map(|(name, value)| Variable {
        owner: this.bits(),
        name,
        value,
    }));
    variables.truncate(MOST_VARIABLES);
    variables
}

impl Seen {
    /// Remembers the variables in sight of a frame. Unless they have been `shown`, one that is known stays as it was,
    /// so that its change is still news when the program comes back to that frame.
    pub fn note(vm: &mut Vm, env: &Env, are_shown: bool) {
        let print = |variable: Variable| (variable.key(), fingerprint(vm, &variable.value));
        let mut prints: Vec<_> = variables(env).into_iter().map(print).collect();
        prints.push((env.frame().this().bits(), 0));
        let seen = &mut vm.state::<Self>().0;
        if seen.len() + prints.len() > MOST_KEPT {
            seen.clear();
        }
        for (key, print) in prints {
            if are_shown || !seen.contains_key(&key) {
                seen.insert(key, print);
            }
        }
    }

    /// The variables in sight of a frame that are not as they were noted, and the new ones of a noted object.
    pub fn changes(vm: &mut Vm, env: &Env) -> Vec<(Sym, Value)> {
        let seen = std::mem::take(&mut vm.state::<Self>().0);
        let mut variables = variables(env);
        variables.retain(|variable| match seen.get(&variable.key()) {
            Some(known) => *known != fingerprint(vm, &variable.value),
            None => seen.contains_key(&variable.owner),
        });
        vm.state::<Self>().0 = seen;
        variables
            .into_iter()
            .map(|it| (it.name, it.value))
            .collect()
    }

    pub fn to_words(vm: &mut Vm) -> Vec<u64> {
        let pairs = vm.state::<Self>().0.iter();
        pairs.flat_map(|(key, print)| [*key, *print]).collect()
    }

    pub fn take_words(vm: &mut Vm, words: &[u64]) {
        let pairs = words.as_chunks().0.iter();
        vm.state::<Self>().0 = pairs.map(|&[key, print]| (key, print)).collect();
    }
}
