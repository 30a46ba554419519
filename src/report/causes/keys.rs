//! Keys that a Hash, a CSV row or ENV does not have: a KeyError, or a nil that fails later.

use super::super::frames::loaded_constant;
use super::super::operands::{element, peek};
use super::spelling::{closest, did_you_mean};
use super::{Hint, Scene};
use crate::runtime::{Core, HashDefault, Unpacked, Value, Vm, sym};
use crate::syntax::Span;
use crate::syntax::ast::{Arg, Expr, ExprKind, TargetKind};

const MOST_KEYS: usize = 5000;

pub fn missing_key(scene: &mut Scene) -> Option<Hint> {
    if scene.is(Core::KeyError) {
        let (hash, key) = (
            scene.exception.ivar(sym!("receiver"))?,
            scene.exception.ivar(sym!("key"))?,
        );
        let keys = keys_of(&hash)?;
        return suggestion(scene, keys, &key).map(Hint::new);
    }
    scene.nil_operands().iter().find_map(|operand| {
        if let ExprKind::OpAssign(assign) = &scene.node.expr().kind
            && let (None, TargetKind::Index { receiver, args }) =
                (operand.expr, &assign.target.kind)
        {
            return lookup(scene, scene.env, (receiver, args), None);
        }
        scene
            .trail(operand)
            .iter()
            .enumerate()
            .find_map(|(distance, step)| match &step.expr.kind {
                ExprKind::Call(call) if &*call.name == "[]" => lookup(
                    scene,
                    step.env?,
                    (call.receiver.as_ref()?, &call.args),
                    (distance > 0).then_some(step.expr.span),
                ),
                _ => None,
            })
    })
}

/// Explains the nil from `receiver[key]`, which stands `elsewhere` if it is not in the failing call.
fn lookup(
    scene: &mut Scene,
    env: &crate::runtime::Env,
    (receiver, args): (&Expr, &[Arg]),
    elsewhere: Option<Span>,
) -> Option<Hint> {
    let [Arg::Positional(key)] = args else {
        return None;
    };
    let (container, key) = (peek(scene.vm, env, receiver)?, peek(scene.vm, env, key)?);
    let name = scene
        .quote(receiver.span)
        .unwrap_or_else(|| format!("The {}", container.class_name()));
    let help = match container.unpack() {
        Unpacked::Array(items) => {
            let (index, size) = (key.as_int()?, items.len() as i64);
            match size {
                _ if (-size..size).contains(&index) => return None,
                0 => format!("{name} is empty, so it has nothing at index {index}."),
                _ => format!(
                    "{name} has nothing at index {index}: its last index is {}.",
                    size - 1
                ),
            }
        }
        _ => {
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
            if !is_absent {
                return None;
            }
            let question = suggestion(scene, keys, &key)
                .map(|question| format!(" {question}"))
                .unwrap_or_default();
            format!("{name} has no key {}.{question}", scene.show(&key))
        }
    };
    Some(Hint::new(help).with(elsewhere.map(|span| scene.mark(span, "the nil came from here"))))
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
    let near = closest(&wrong, keys.iter().map(|(name, _)| name.clone()));
    let shown: Vec<String> = keys
        .iter()
        .filter(|(name, _)| near.contains(name))
        .map(|(_, key)| scene.show(key))
        .collect();
    did_you_mean(&shown)
}
