//! Keys that a Hash, a CSV row or ENV does not have: a KeyError, or a nil that fails later.

use super::super::frames::loaded_constant;
use super::super::operands::{element, literal_text, peek};
use super::super::text::count;
use super::super::tree::contains;
use super::origins::Maker;
use super::spelling::{closest, did_you_mean};
use super::{Hint, Scene};
use crate::runtime::{Core, HashDefault, Miss, NilReason, Unpacked, Value, Vm, sym};
use crate::syntax::ast::{Arg, Expr};

const MOST_KEYS: usize = 5000;
const FEW_KEYS: usize = 3;

pub fn missing_key(scene: &mut Scene) -> Option<Hint> {
    let hash = scene
        .exception
        .ivar(sym!("receiver"))
        .filter(|_| scene.is(Core::KeyError))?;
    let key = scene.exception.ivar(sym!("key"))?;
    suggestion(scene, keys_of(&hash)?, &key).map(Hint::new)
}

/// A key that a collection lacked.
struct Absence {
    key: Value,
    size: usize,
    /// An Array has none.
    keys: Option<Vec<Value>>,
}

impl Absence {
    fn of(miss: &Miss) -> Self {
        Self {
            key: miss.key(),
            size: miss.size,
            keys: miss.keys(),
        }
    }
}

/// Explains the nil from `receiver[key]`.
pub fn lookup(scene: &mut Scene, maker: Maker) -> Option<Hint> {
    let [Arg::Positional(key)] = maker.args else {
        return None;
    };
    let name = maker.receiver_or("The collection");
    let written = maker.quote(key.span).unwrap_or_else(|| "that key".into());
    let noted = || maker.origin.miss().as_ref().map(Absence::of);
    let absence = match maker.origin.reason {
        NilReason::Held => {
            return Some(Hint::new(format!(
                "{name} does have {written}, but the data there is nil (null)."
            )));
        }
        NilReason::Absent => match noted() {
            // Of a large Hash only the first keys were noted.
            Some(noted)
                if noted
                    .keys
                    .as_ref()
                    .is_some_and(|keys| keys.len() < noted.size) =>
            {
                let keys = present_absence(scene, maker, key).and_then(|now| now.keys);
                Absence {
                    keys: keys.or(noted.keys),
                    ..noted
                }
            }
            noted => match noted.or_else(|| present_absence(scene, maker, key)) {
                Some(absence) => absence,
                None => return Some(Hint::new(format!("{name} had nothing at {written}."))),
            },
        },
        _ => present_absence(scene, maker, key)?,
    };
    Some(tell(scene, maker, &name, absence))
}

/// Explains the nil from `receiver.dig(...)`, by the step that found nothing.
pub fn dig(scene: &mut Scene, maker: Maker) -> Option<Hint> {
    let miss = maker.origin.miss()?;
    let step = |arg: &Arg| match arg {
        Arg::Positional(key) => Some(format!("[{}]", maker.quote(key.span)?)),
        _ => None,
    };
    let steps = maker.args.get(..miss.step);
    let steps: Option<String> = steps.and_then(|steps| steps.iter().map(step).collect());
    let name = match (maker.receiver.and_then(|it| maker.quote(it.span)), steps) {
        (Some(receiver), Some(steps)) => receiver + &steps,
        _ => format!("At step {} of the dig, the collection", miss.step + 1),
    };
    Some(tell(scene, maker, &name, Absence::of(&miss)))
}

/// The collection that the lookup would go to now, if it is at hand.
fn present_collection(scene: &mut Scene, maker: Maker) -> Option<Value> {
    let env = maker.env(scene)?;
    let mut collection = peek(scene.vm, env, maker.receiver?)?;
    for arg in maker.args.get(..maker.origin.miss()?.step)? {
        let Arg::Positional(key) = arg else {
            return None;
        };
        let key = peek(scene.vm, env, key)?;
        collection = element(scene.vm, &collection, &key)?;
    }
    Some(collection)
}

fn tell(scene: &mut Scene, maker: Maker, name: &str, absence: Absence) -> Hint {
    let key = scene.show(&absence.key);
    // The report shows the collection as it is now, which must not seem to belie the help.
    if let Some(now) = present_collection(scene, maker) {
        if now
            .as_array()
            .is_some_and(|items| items.len() != absence.size)
        {
            let held = count(absence.size, "element");
            return Hint::new(format!(
                "{name} had {held} when index {key} was read, and has changed since."
            ));
        }
        if now.as_hash().is_some() && element(scene.vm, &now, &absence.key).is_some() {
            return Hint::new(format!(
                "{name} had no key {key} yet when it was read. The key came later."
            ));
        }
    }
    Hint::new(match (absence.keys, absence.size) {
        (None, 0) => format!("{name} is empty, so it has nothing at index {key}."),
        (None, size) => format!(
            "{name} has nothing at index {key}: its last index is {}.",
            size - 1
        ),
        (Some(keys), _) => match suggestion(scene, keys, &absence.key) {
            Some(question) => format!("{name} has no key {key}. {question}"),
            None => format!("{name} has no key {key}."),
        },
    })
}

/// The lookup as it would go now, if its variables are still at hand and it would fail again.
fn present_absence(scene: &mut Scene, maker: Maker, key: &Expr) -> Option<Absence> {
    let receiver = maker.receiver?;
    let is_fixed = literal_text(key).is_some();
    let env = match maker.env(scene) {
        // A variable may have moved on since, except within the failing expression.
        Some(env) if is_fixed || contains(scene.node.span(), maker.span) => env,
        _ if is_fixed && maker.quote(receiver.span)? == "ENV" => scene.env,
        _ => return None,
    };
    let (container, key) = (peek(scene.vm, env, receiver)?, peek(scene.vm, env, key)?);
    if let Some(items) = container.as_array() {
        let (index, size) = (key.as_int()?, items.len());
        return (!(-(size as i64)..size as i64).contains(&index)).then_some(Absence {
            key,
            size,
            keys: None,
        });
    }
    let is_plain = key.is_immediate() || key.as_str().is_some();
    let keys = keys_of(&container).filter(|_| is_plain)?;
    let is_absent = match container.as_hash() {
        Some(hash) => {
            element(scene.vm, &container, &key).is_none()
                && !matches!(hash.default_value(), HashDefault::Proc(_))
        }
        None => {
            let is_key = |held: &Value| {
                held.class_name() == key.class_name()
                    && spelling(scene.vm, held) == spelling(scene.vm, &key)
            };
            key.as_int().is_none() && keys.len() < MOST_KEYS && !keys.iter().any(is_key)
        }
    };
    is_absent.then_some(Absence {
        key,
        size: keys.len(),
        keys: Some(keys),
    })
}

/// The first keys of a Hash, of a CSV row, or of ENV.
fn keys_of(container: &Value) -> Option<Vec<Value>> {
    if let Some(hash) = container.as_hash() {
        return Some(hash.iter().take(MOST_KEYS).map(|(key, _)| key).collect());
    }
    if container.class_name() == "CSV::Row" {
        let pairs = container.ivar(sym!("@row"))?;
        let pairs = pairs.as_array()?.iter().take(MOST_KEYS);
        return pairs.map(|pair| Some(pair.as_array()?.at(0))).collect();
    }
    let names = std::env::vars_os().map(|(name, _)| Value::from(&*name.to_string_lossy()));
    let env = loaded_constant(Core::Object.get(), sym!("ENV"))?;
    env.same(container).then(|| names.collect())
}

/// How a key is spelt, whatever its class.
fn spelling(vm: &Vm, key: &Value) -> Option<String> {
    match key.unpack() {
        Unpacked::Sym(name) => Some(name.to_string()),
        Unpacked::Int(number) => Some(number.to_string()),
        Unpacked::Str(text) if text.bytes(vm).len() <= 100 => Some(text.to_text(vm)),
        _ => None,
    }
}

fn suggestion(scene: &mut Scene, keys: Vec<Value>, key: &Value) -> Option<String> {
    let wrong = spelling(scene.vm, key)?;
    let keys: Vec<(String, Value)> = keys
        .into_iter()
        .filter_map(|key| Some((spelling(scene.vm, &key)?, key)))
        .collect();
    if let Some((_, twin)) = keys.iter().find(|(name, _)| name == wrong.trim()) {
        let question = did_you_mean(&[scene.show(twin)])?;
        return Some(match (key.class_name(), twin.class_name()) {
            (given, held) if given == held => question,
            (given, held) => format!("{question} {given} and {held} keys are not the same."),
        });
    }
    if wrong.trim().parse::<f64>().is_ok() {
        return None;
    }
    let mut near = closest(&wrong, keys.iter().map(|(name, _)| name.clone()));
    // Among so few keys, even a short word is unlikely to be one letter from another by chance.
    if near.is_empty()
        && keys.len() <= FEW_KEYS
        && wrong.len() == 3
        && wrong.chars().all(char::is_alphabetic)
    {
        let names = keys.iter().map(|(name, _)| name.clone());
        near.extend(names.filter(|name| strsim::hamming(name, &wrong) == Ok(1)));
    }
    let shown: Vec<String> = keys
        .iter()
        .filter(|(name, _)| near.contains(name))
        .map(|(_, key)| scene.show(key))
        .collect();
    did_you_mean(&shown)
}
