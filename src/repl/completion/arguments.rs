//! What the call that is being written can take next: a key of its receiver, or one of its keywords.

use super::receiver::{Guesser, is_among};
use super::tokens::{OpenCall, open_call, tokens_of};
use crate::repl::entry::Context;
use crate::repl::place::Place;
use crate::runtime::{Sym, Value, Vm};

const TAKING_ONE_KEY: &str = "fetch key? has_key? include? member? delete store assoc";
const TAKING_KEYS: &str = "dig values_at fetch_values slice except";

/// Runs `body` on the call that gets an argument at the end of `code`.
fn at_open_call<T>(
    (vm, place, context): (&mut Vm, &Place, &Context),
    code: &str,
    body: impl FnOnce(&mut Guesser, OpenCall) -> Option<Vec<T>>,
) -> Vec<T> {
    let code = [code, "a"].concat();
    let tokens = tokens_of(context, &code);
    let found =
        open_call(&tokens).and_then(|call| body(&mut Guesser::new(vm, place, &tokens), call));
    found.unwrap_or_default()
}

/// The keys of the Hash, or of `ENV`, that is being looked into.
pub fn keys(vm: &mut Vm, place: &Place, context: &Context, code: &str) -> Vec<Value> {
    at_open_call((vm, place, context), code, |guesser, call| {
        let (receiver, method) = match call.callee {
            receiver if call.is_index => (receiver, "fetch"),
            [receiver @ .., dot, method] if dot.is_dot() => (receiver, method.text),
            _ => return None,
        };
        let is_first = call.arguments.is_empty();
        if !(is_among(TAKING_KEYS, method) || is_first && is_among(TAKING_ONE_KEY, method)) {
            return None;
        }
        if receiver.last()?.text == "ENV" {
            let names = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
            return Some(names.map(Value::from).collect());
        }
        let mut table = guesser.ending(receiver)?;
        for key in call.arguments.iter().filter(|_| method == "dig") {
            table = guesser.element(&table, key)?;
        }
        Some(
            table
                .value()?
                .as_hash()?
                .iter()
                .map(|(key, _)| key)
                .collect(),
        )
    })
}

/// The keywords that the call has not been given yet, each with its colon.
pub fn keywords(vm: &mut Vm, place: &Place, context: &Context, code: &str) -> Vec<String> {
    at_open_call((vm, place, context), code, |guesser, call| {
        let (name, before) = call.callee.split_last().filter(|_| !call.is_index)?;
        let receiver = guesser.receiver(before)?;
        let method = receiver.class().find_method(Sym::new(name.text))?;
        let method = match receiver.module() {
            Some(class) if name.text == "new" && method.code().is_none() => {
                class.find_method(Sym::new("initialize"))?
            }
            _ => method,
        };
        let code = method.code()?;
        let labels = code
            .parameters
            .keywords
            .iter()
            .map(|it| format!("{}:", it.name));
        let is_given = |label: &String| {
            let mut firsts = call.arguments.iter().filter_map(|it| it.first());
            firsts.any(|first| first.text.trim_end_matches(':') == label.trim_end_matches(':'))
        };
        Some(labels.filter(|label| !is_given(label)).collect())
    })
}

/// A String key as it is written between these quotes.
pub fn spelling(vm: &Vm, key: &Value, quote: char) -> Option<String> {
    let text = str::from_utf8(key.as_str()?.bytes(vm)).ok()?;
    let text = text
        .replace('\\', "\\\\")
        .replace(quote, &format!("\\{quote}"));
    Some(match quote {
        '"' => ["#{", "#$", "#@"]
            .iter()
            .fold(text, |text, mark| text.replace(mark, &format!("\\{mark}"))),
        _ => text,
    })
}
