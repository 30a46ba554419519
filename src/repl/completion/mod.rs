//! The words that can finish the one before the cursor. They come from tables alone: none of the user's code runs.

mod arguments;
mod paths;
mod receiver;
mod tokens;
mod variables;

use std::collections::BTreeSet;
use std::path::Path;

use super::commands::{self, Takes};
use super::entry::{Context, is_word_character};
use super::place::Place;
use crate::runtime::{Class, Core, MethodBody, Sym, Value, Visibility, Vm};
use crate::syntax::TokenClass;
use paths::{entries_in, library_names};
use receiver::guess;
use tokens::tokens_of;

const KEYWORDS: &str = "alias and begin break case class def defined? do else elsif end ensure false for if in module \
    next nil not or redo rescue retry return self super then true undef unless until when while yield __method__";

#[derive(Default)]
pub struct Completions {
    /// How many bytes of each word stand before the cursor already.
    pub typed: usize,
    pub words: Vec<String>,
}

impl Completions {
    fn of(prefix: &str, words: impl IntoIterator<Item = String>) -> Self {
        let fits = |word: &String| word.starts_with(prefix) && !word.contains(char::is_control);
        let words: BTreeSet<String> = words.into_iter().filter(fits).collect();
        Self {
            typed: prefix.len(),
            words: words.into_iter().collect(),
        }
    }
}

/// Completes the end of `text`.
pub fn complete(vm: &mut Vm, place: &Place, context: &Context, text: &str) -> Completions {
    let stem = text.strip_suffix(['?', '!']).unwrap_or(text);
    let before = stem
        .trim_end_matches(is_word_character)
        .trim_end_matches(['@', '$']);
    let prefix = &text[before.len()..];
    let command = context
        .command(text)
        .filter(|_| text.trim_start().contains(' '));
    let code = match command {
        Some((command, path)) if command.takes == Takes::Path => {
            return Completions::of(path, entries_in(Path::new("."), path));
        }
        Some((_, argument)) => before
            .get(text.trim_end().len() - argument.len()..)
            .unwrap_or_default(),
        None => before,
    };
    if let Some(class) = code.strip_suffix('#').filter(|_| command.is_some()) {
        let class = guess(vm, place, context, class).and_then(|guess| guess.module());
        return Completions::of(
            prefix,
            texts(class.map(|class| methods(&class, true)).unwrap_or_default()),
        );
    }
    let outline = context.outline([code, "a"].concat().as_bytes());
    if outline.in_literal {
        return in_string(vm, place, context, &[code, prefix].concat()).unwrap_or_default();
    }
    if (outline.tokens.last()).is_some_and(|(_, class)| *class == TokenClass::Comment) {
        return Completions::default();
    }
    let names = if let Some(receiver) = code
        .strip_suffix('.')
        .filter(|receiver| !receiver.ends_with('.'))
    {
        let receiver = receiver.strip_suffix('&').unwrap_or(receiver);
        match guess(vm, place, context, receiver) {
            Some(receiver) => methods(&receiver.class(), false),
            None => likely_methods(prefix),
        }
    } else if let Some(outer) = code.strip_suffix("::") {
        let is_rooted = !outer.ends_with(is_word_character);
        let outer = if is_rooted {
            Some(Core::Object.get().clone())
        } else {
            guess(vm, place, context, outer).and_then(|guess| guess.module())
        };
        outer.map(|outer| constants(&outer)).unwrap_or_default()
    } else if let Some(code) = code
        .strip_suffix(':')
        .filter(|it| !it.ends_with(is_word_character))
    {
        let keys = arguments::keys(vm, place, context, code);
        let mut names: Vec<Sym> = keys.iter().filter_map(Value::as_sym).collect();
        names.retain(|name| name.text().starts_with(prefix) && is_plain(&name.text()));
        if names.is_empty() && !prefix.is_empty() {
            names.extend(Sym::all());
        }
        names
    } else if prefix.is_empty() {
        let keys = arguments::keys(vm, place, context, code);
        let keys: Vec<_> = keys.iter().filter_map(|key| literal(vm, key)).collect();
        let keywords = arguments::keywords(vm, place, context, code);
        return Completions::of("", keys.into_iter().chain(keywords));
    } else {
        let commands = commands::names().filter(|_| before.trim().is_empty());
        let words = (commands
            .chain(KEYWORDS.split_whitespace())
            .map(String::from))
        .chain(texts(in_sight(vm, place)))
        .chain(written(context, code))
        .chain(arguments::keywords(vm, place, context, code));
        return Completions::of(prefix, words);
    };
    // Operators and the likes of `__send__` are not offered unasked.
    let is_wanted = |name: &String| !prefix.is_empty() || name.starts_with(char::is_alphabetic);
    Completions::of(prefix, texts(names).filter(is_wanted))
}

/// Completes a String that is still open: as a library's name, a key, or else a path.
fn in_string(vm: &mut Vm, place: &Place, context: &Context, text: &str) -> Option<Completions> {
    let tokens = context.outline(text.as_bytes()).tokens;
    let is_quote = |at: usize| text[at..].starts_with(['"', '\'']);
    let mut starts = tokens
        .iter()
        .rev()
        .take(2)
        .filter(|(span, _)| span.range().len() == 1);
    let start = starts.find_map(|(span, _)| {
        let at = span.start as usize;
        (is_quote(at) && !context.outline(&text.as_bytes()[..at]).in_literal).then_some(at)
    })?;
    let (code, quote, prefix) = (
        &text[..start],
        text[start..].chars().next()?,
        &text[start + 1..],
    );
    library_names(vm, code, prefix).or_else(|| {
        let keys = arguments::keys(vm, place, context, code);
        let words = match keys.is_empty() {
            true => entries_in(Path::new("."), prefix),
            false => keys
                .iter()
                .filter_map(|key| arguments::spelling(vm, key, quote))
                .collect(),
        };
        Some(Completions::of(prefix, words))
    })
}

/// Whether a Symbol of this name needs no quotes.
fn is_plain(name: &str) -> bool {
    let name = name.strip_suffix(['?', '!']).unwrap_or(name);
    name.chars().all(is_word_character) && name.starts_with(|first: char| !first.is_ascii_digit())
}

/// A key as it is written, if it is a String, a Symbol or an Integer.
fn literal(vm: &Vm, key: &Value) -> Option<String> {
    match (key.as_sym(), key.as_int()) {
        (Some(name), _) => is_plain(&name.text()).then(|| format!(":{name}")),
        (_, Some(number)) => Some(number.to_string()),
        _ => Some(format!("\"{}\"", arguments::spelling(vm, key, '"')?)),
    }
}

/// The variables and constants that the entry has named so far, which may not exist yet.
fn written(context: &Context, code: &str) -> Vec<String> {
    use TokenClass::{Constant, DefinedMethod, Identifier, Variable};
    let tokens = tokens_of(context, code);
    let names = tokens.iter().filter(|token| {
        matches!(
            token.class,
            Identifier | Variable | Constant | DefinedMethod
        ) && !tokens[..token.index].last().is_some_and(|it| it.is_dot())
    });
    names.map(|token| token.text.into()).collect()
}

/// For a receiver of unknown class: the program's own methods and those of the everyday classes, or if none of them
/// starts with `prefix`, those of any class.
fn likely_methods(prefix: &str) -> Vec<Sym> {
    let everyday = [
        Core::String,
        Core::Array,
        Core::Hash,
        Core::Integer,
        Core::Float,
    ];
    let mut likely: Vec<Sym> = everyday
        .iter()
        .flat_map(|it| methods(it.get(), false))
        .collect();
    likely.retain(|name| name.text().starts_with(prefix));
    let (mut others, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
    let mut classes = vec![Core::Object.get().clone()];
    while let Some(class) = classes.pop() {
        classes.extend(class.subclasses());
        for owner in class.ancestors().iter().filter(|it| seen.insert(it.id())) {
            let names = owner.method_names().into_iter();
            for name in names.filter(|name| name.text().starts_with(prefix)) {
                match owner
                    .own_method(name)
                    .filter(|it| it.visibility == Visibility::Public)
                {
                    Some(method) if matches!(method.body, MethodBody::Undefined) => {}
                    Some(method) if method.is_builtin() => others.push(name),
                    Some(_) => likely.push(name),
                    None => {}
                }
            }
        }
    }
    if likely.is_empty() { others } else { likely }
}

fn texts(names: Vec<Sym>) -> impl Iterator<Item = String> {
    names.into_iter().map(|name| name.text().into_owned())
}

/// Every name that can stand on its own here.
fn in_sight(vm: &mut Vm, place: &Place) -> Vec<Sym> {
    let mut names = place.binding.env().local_names();
    names.extend(place.receiver.ivars().into_iter().map(|(name, _)| name));
    names.extend(place.scope.constant_base().variable_names(true));
    names.extend(vm.global_names());
    names.extend(methods(&place.receiver.dispatch_class(), true));
    names.extend(
        place
            .scope
            .nesting()
            .iter()
            .chain([Core::Object.get()])
            .flat_map(constants),
    );
    names
}

/// The methods of a class's instances, each with the ancestor that supplies it, nearest first.
pub fn methods_by_owner(class: &Class, private_too: bool) -> Vec<(Class, Vec<Sym>)> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut own_methods = |owner: &Class| {
        let mut names = owner.method_names();
        names.retain(|&name| {
            let Some(method) = owner.own_method(name).filter(|_| seen.insert(name)) else {
                return false;
            };
            !matches!(method.body, MethodBody::Undefined)
                && (private_too || method.visibility == Visibility::Public)
        });
        names
    };
    class
        .ancestors()
        .into_iter()
        .map(|owner| (owner.clone(), own_methods(&owner)))
        .collect()
}

fn methods(class: &Class, private_too: bool) -> Vec<Sym> {
    methods_by_owner(class, private_too)
        .into_iter()
        .flat_map(|(_, names)| names)
        .collect()
}

/// What `module::` can reach.
pub fn constants(module: &Class) -> Vec<Sym> {
    let object = Core::Object.get();
    let owners = module
        .ancestors()
        .into_iter()
        .take_while(|owner| module.same(object) || !owner.same(object));
    let public = |owner: Class| {
        let names = owner.constant_names().into_iter();
        names.filter(move |&name| {
            owner
                .own_constant(name)
                .is_some_and(|constant| !constant.private)
        })
    };
    owners.flat_map(public).collect()
}
