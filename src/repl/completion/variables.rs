//! The variables that an entry makes before it has run: block parameters, and what it assigns.

use super::receiver::{Guess, Guesser, instance, is_among, list_of};
use super::tokens::{Token, Tokens, brackets, items};
use crate::runtime::{Core, Sym};
use crate::syntax::TokenClass;

/// Where a variable gets its value.
pub enum Origin<'a> {
    Assigned(Tokens<'a>),
    /// The parameter at `position`, among `count`, of the block that follows `call`.
    Yielded {
        call: Tokens<'a>,
        position: usize,
        count: usize,
    },
}

/// The nearest origin of `name` in the tokens before a use of it.
pub fn origin<'a>(before: Tokens<'a>, name: &str) -> Option<Origin<'a>> {
    before.iter().rev().find_map(|token| {
        let (earlier, later) = (&before[..token.index], &before[token.index + 1..]);
        if token.is_open && ["{", "do"].contains(&token.text) {
            let (position, count) = parameter(later, name)?;
            return Some(Origin::Yielded {
                call: earlier,
                position,
                count,
            });
        }
        let is_assigned = token.text == name
            && later.first()?.is(&["="])
            && !earlier.last().is_some_and(Token::is_dot);
        is_assigned.then(|| Origin::Assigned(lone_chain(&later[1..])))
    })
}

/// The position of a parameter of the block that starts with `body`, and how many there are.
fn parameter(body: Tokens, name: &str) -> Option<(usize, usize)> {
    match (body.split_first(), name) {
        (Some((bar, rest)), _) if bar.is(&["|"]) => {
            let all = items(&rest[..rest.iter().position(|token| token.is(&["|"]))?]);
            let position = all
                .iter()
                .position(|it| it.iter().any(|token| token.text == name))?;
            // One that is destructured or splatted hides a variable all the same.
            let is_plain = all[position].len() == 1;
            Some((if is_plain { position } else { usize::MAX }, all.len()))
        }
        (_, "it" | "_1") => Some((0, 1)),
        (_, "_2") => Some((1, 2)),
        _ => None,
    }
}

/// The statement that `tokens` start with, if it is one operand with calls on it. Otherwise nothing.
fn lone_chain(tokens: Tokens<'_>) -> Tokens<'_> {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        if depth == 0 && at > 0 && !token.is_dot() {
            if token.starts_line || token.is(&[";"]) {
                return &tokens[..at];
            } else if !token.is_joined && !token.is(&["{"]) {
                break;
            }
        }
        depth += token.nesting();
    }
    &[]
}

impl Guesser<'_> {
    pub fn variable(&mut self, origin: Origin) -> Option<Guess> {
        match origin {
            Origin::Assigned(value) => self.ending(value),
            Origin::Yielded {
                mut call,
                position,
                count,
            } => {
                if call.last()?.is(&[")"]) {
                    call = brackets(call)?.0;
                }
                let [receiver @ .., dot, method] = call else {
                    return None;
                };
                let is_call = dot.is_dot() && method.class == TokenClass::Identifier;
                let receiver = self.ending(receiver).filter(|_| is_call)?;
                yielded(receiver, method.text, position, count)
            }
        }
    }
}

/// What a builtin gives to a parameter of its block.
fn yielded(receiver: Guess, name: &str, position: usize, count: usize) -> Option<Guess> {
    if !receiver.class().find_method(Sym::new(name))?.is_builtin() {
        return None;
    }
    let is = |names| is_among(names, name);
    let entry =
        (receiver.value().and_then(|value| value.as_hash())).and_then(|it| it.iter().next());
    match (position, entry) {
        (0, _) if is("tap then yield_self") => Some(receiver),
        (0, _) if is("open") => receiver.module().map(Guess::InstanceOf),
        (0, _) if is("each_char each_line foreach gsub sub") => instance(Core::String),
        (0, _) if is("times upto downto each_byte each_index") => instance(Core::Integer),
        (0, _) if is("each_slice each_cons") => list_of(receiver.element()),
        (1, _) if is("each_with_index with_index") => instance(Core::Integer),
        (0, _) if is("each_with_index with_index each_with_object") => receiver.element(),
        (1, _) if is("inject reduce") => receiver.element(),
        (0 | 1, _) if is("sort min max chunk_while slice_when") => receiver.element(),
        _ if is("each_with_object inject reduce") => None,
        (0, Some((key, _))) if count > 1 || is("each_key transform_keys transform_keys!") => {
            Some(Guess::Value(key))
        }
        (0, Some((_, value))) if is("each_value transform_values transform_values!") => {
            Some(Guess::Value(value))
        }
        (1, Some((_, value))) => Some(Guess::Value(value)),
        (0, _) if count == 1 => receiver.element(),
        _ => match receiver.element()? {
            Guess::Value(ref value) if let Some(parts) = value.as_array() => {
                Some(Guess::Value(parts.at(position.try_into().ok()?)))
            }
            element => (position == 0 && count == 1).then_some(element),
        },
    }
}
