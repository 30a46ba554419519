//! What works in other languages and not in Ruby.

use super::{Hint, Scene};
use crate::runtime::Core;

/// `"Total: " + 3`
pub fn joined_to_text(scene: &mut Scene) -> Option<Hint> {
    let [text, other] = &scene.operands[..] else {
        return None;
    };
    let is_join = scene.call().is_some_and(|call| &*call.name == "+");
    let is_printable = other.value.is_a(Core::Numeric.get()) || other.value.is_symbol();
    let name = scene.quote(other.span)?;
    // With a bare number, as in `letter + 1`, arithmetic was more likely meant.
    if other.is_evident() && !text.is_evident() {
        return None;
    }
    (scene.is(Core::TypeError)
        && scene.is_direct()
        && is_join
        && text.value.as_str().is_some()
        && is_printable)
        .then(|| {
            Hint::new(match other.is_evident() {
                true => format!("+ joins only text. Write {name} inside the quotes."),
                false => format!(
                    "+ joins only text. Write \"#{{{name}}}\" to put the value into a String."
                ),
            })
        })
}

/// `"abc".map`
pub fn text_as_list(scene: &mut Scene) -> Option<Hint> {
    let (receiver, name) = scene.missing_method()?;
    receiver.as_str()?;
    Core::Array.get().find_method(name)?;
    Core::Enumerable
        .get()
        .find_method(name)
        .filter(|method| method.is_builtin())?;
    Some(Hint::new(format!(
        "{name} is a method of lists, and this is one String. If its parts are meant, take chars, lines or split first."
    )))
}

/// `count++` adds the next line's value, with a unary plus.
pub fn increment(scene: &mut Scene) -> Option<Hint> {
    let (_, name) = scene.missing_method()?;
    let sign = name.to_string().strip_suffix('@')?.to_owned();
    let source = scene.tree.source;
    let line = source.line_text(source.line_of(scene.node.expr().span.start));
    let statement = std::str::from_utf8(line).ok()?.trim();
    let variable = statement.strip_suffix(&sign.repeat(2))?;
    let is_variable = variable
        .chars()
        .all(|letter| letter.is_alphanumeric() || "_@$".contains(letter));
    is_variable.then(|| {
        Hint::new(format!(
            "Ruby has no {sign}{sign}. Write {variable} {sign}= 1."
        ))
    })
}
