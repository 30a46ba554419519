//! The words that can finish the one before the cursor. They come from tables alone: none of the user's code runs.

mod receiver;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::commands::{self, Takes};
use super::entry::{Context, is_word_character};
use super::place::Place;
use crate::load;
use crate::runtime::{Class, Core, MethodBody, Sym, Visibility, Vm};
use crate::syntax::TokenClass;
use receiver::{Guess, guess};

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
    if let Some(completions) = library_names(vm, text) {
        return completions;
    }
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
    if outline.in_literal
        || outline
            .tokens
            .last()
            .is_some_and(|(_, class)| *class == TokenClass::Comment)
    {
        return Completions::default();
    }
    let names = if let Some(receiver) = code
        .strip_suffix('.')
        .filter(|receiver| !receiver.ends_with('.'))
    {
        let receiver = receiver.strip_suffix('&').unwrap_or(receiver);
        let class = guess(vm, place, context, receiver)
            .as_ref()
            .map(Guess::class);
        class
            .map(|class| methods(&class, false))
            .unwrap_or_default()
    } else if let Some(outer) = code.strip_suffix("::") {
        let is_rooted = !outer.ends_with(is_word_character);
        let outer = if is_rooted {
            Some(Core::Object.get().clone())
        } else {
            guess(vm, place, context, outer).and_then(|guess| guess.module())
        };
        outer.map(|outer| constants(&outer)).unwrap_or_default()
    } else if prefix.is_empty() {
        Vec::new()
    } else if code.ends_with(':') && !code.trim_end_matches(':').ends_with(is_word_character) {
        Sym::all().collect()
    } else {
        let commands = commands::names().filter(|_| before.trim().is_empty());
        let words = commands
            .chain(KEYWORDS.split_whitespace())
            .map(String::from);
        return Completions::of(prefix, words.chain(texts(in_sight(vm, place))));
    };
    // Operators and the likes of `__send__` are not offered unasked.
    let is_wanted = |name: &String| !prefix.is_empty() || name.starts_with(char::is_alphabetic);
    Completions::of(prefix, texts(names).filter(is_wanted))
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

/// Completes the name in a `require "` that is still open.
fn library_names(vm: &mut Vm, text: &str) -> Option<Completions> {
    let (call, prefix) = text.rsplit_once(['"', '\''])?;
    let method = call
        .trim_end_matches([' ', '('])
        .rsplit(|character| !is_word_character(character))
        .next()?;
    let (mut names, folders) = match method {
        "require" => {
            let folders = load::load_path(vm).to_vec();
            let folders = folders
                .iter()
                .filter_map(|folder| Some(PathBuf::from(folder.as_str()?.to_text(vm))));
            let built_in = load::manifest::built_in_names();
            (built_in.map(String::from).collect(), folders.collect())
        }
        "require_relative" => (Vec::new(), vec![PathBuf::from(".")]),
        "load" => return Some(Completions::of(prefix, entries_in(Path::new("."), prefix))),
        _ => return None,
    };
    let folders = if prefix.starts_with(['.', '/']) {
        vec![PathBuf::from(".")]
    } else {
        folders
    };
    // A library's parts are offered once its name has been typed.
    names.retain(|name: &String| {
        !name.contains('/') || !prefix.is_empty() && name.starts_with("io/") || prefix.contains('/')
    });
    for entry in folders.iter().flat_map(|folder| entries_in(folder, prefix)) {
        names.extend(
            entry
                .strip_suffix(".rb")
                .or(entry.ends_with('/').then_some(&entry[..]))
                .map(String::from),
        );
    }
    Some(Completions::of(prefix, names))
}

/// The paths in the folder that `prefix` has got to, starting from `base`. A folder's ends in a slash.
fn entries_in(base: &Path, prefix: &str) -> Vec<String> {
    let folder = &prefix[..prefix.rfind('/').map_or(0, |at| at + 1)];
    let entries = base.join(folder).read_dir().into_iter().flatten().flatten();
    let path_of = |entry: std::fs::DirEntry| {
        let name = entry
            .file_name()
            .into_string()
            .ok()
            .filter(|name| !name.starts_with('.') || prefix != folder)?;
        Some(format!(
            "{folder}{name}{}",
            if entry.path().is_dir() { "/" } else { "" }
        ))
    };
    entries.filter_map(path_of).collect()
}
