//! Misspelt names: locals, methods, constants and instance variables.

use super::{Hint, Scene, series};
use crate::builtins::structs::members;
use crate::report::operands::peek;
use crate::runtime::{Class, Core, Sym, Value, Visibility, sym};
use crate::syntax::ast::{CallStyle, ConstantBase, ExprKind};

/// Words of other languages, and Ruby's for them. One is offered only if it exists where the other was tried.
const TRANSLATIONS: &[(&str, &str)] = &[
    ("null", "nil"),
    ("none", "nil"),
    ("None", "nil"),
    ("NULL", "nil"),
    ("True", "true"),
    ("False", "false"),
    ("this", "self"),
    ("continue", "next"),
    ("elif", "elsif"),
    ("elseif", "elsif"),
    ("println", "puts"),
    ("len", "length"),
    ("contains", "include?"),
    ("includes", "include?"),
    ("upper", "upcase"),
    ("lower", "downcase"),
    ("trim", "strip"),
    ("startswith", "start_with?"),
    ("endswith", "end_with?"),
    ("toString", "to_s"),
    ("forEach", "each"),
    ("exists?", "exist?"),
];

const KEYWORDS: &[&str] = &[
    "nil", "true", "false", "self", "next", "elsif", "break", "return", "yield", "super",
];

/// The candidates that `wrong` is most likely a slip for: none, unless they are close and few.
pub fn closest(wrong: &str, candidates: impl IntoIterator<Item = String>) -> Vec<String> {
    let bare = |name: &str| name.to_lowercase().replace(['_', '@', '?', '!'], "");
    let (plain, length) = (bare(wrong), wrong.trim_start_matches('@').chars().count());
    let tolerance = match length {
        0..=2 => 0,
        3..=6 => 1,
        7..=11 => 2,
        12..=60 => 3,
        _ => return Vec::new(),
    };
    let distance = |candidate: &String| {
        if candidate == wrong
            || candidate.len().abs_diff(wrong.len()) > 6
            || candidate.ends_with('=') != wrong.ends_with('=')
        {
            return None;
        }
        if bare(candidate) == plain && !plain.is_empty() {
            return Some(0);
        }
        let edits = strsim::osa_distance(&wrong.to_lowercase(), &candidate.to_lowercase());
        // One letter for another in a very short word makes a different word, and `x1` is no slip for `x2`.
        let sorted = |name: &str| {
            let mut letters: Vec<char> = name.chars().collect();
            letters.sort_unstable();
            letters
        };
        let is_other_word =
            length == 3 && candidate.len() <= wrong.len() && sorted(candidate) != sorted(wrong);
        let is_sibling = wrong.trim_end_matches(char::is_numeric)
            == candidate.trim_end_matches(char::is_numeric)
            && wrong.ends_with(char::is_numeric)
            && candidate.ends_with(char::is_numeric);
        (edits <= tolerance && !is_other_word && !is_sibling).then_some(edits)
    };
    let mut near: Vec<_> = candidates
        .into_iter()
        .filter_map(|candidate| Some((distance(&candidate)?, candidate)))
        .collect();
    near.sort();
    near.dedup();
    let best = near.first().map(|(edits, _)| *edits);
    near.retain(|(edits, _)| Some(*edits) == best);
    if near.len() > 3 {
        Vec::new()
    } else {
        near.into_iter().map(|(_, name)| name).collect()
    }
}

pub fn did_you_mean(names: &[String]) -> Option<String> {
    let names = series(names, "or");
    // A name's own question mark would otherwise be doubled.
    (!names.is_empty()).then(|| {
        format!(
            "Did you mean {}?",
            if names.ends_with('?') {
                format!("`{names}`")
            } else {
                names
            }
        )
    })
}

fn translation(name: &str, exists: impl Fn(&str) -> bool) -> Vec<String> {
    let rubys = TRANSLATIONS
        .iter()
        .filter(|(foreign, ruby)| *foreign == name && exists(ruby));
    rubys.map(|(_, ruby)| ruby.to_string()).collect()
}

/// The methods that a receiver's own classes give it, and those that every object has.
fn methods_of(receiver: &Value, private_too: bool) -> [Vec<String>; 2] {
    let class = receiver.dispatch_class();
    let mut names = [Vec::new(), Vec::new()];
    for name in class.ancestors().iter().flat_map(Class::method_names) {
        let Some(method) = class.find_method(name) else {
            continue;
        };
        if private_too || method.visibility == Visibility::Public {
            let is_common = method.is_builtin() && Core::Object.get().is_within(&method.owner);
            names[usize::from(is_common)].push(name.to_string());
        }
    }
    names
}

pub fn method_or_local(scene: &mut Scene) -> Option<Hint> {
    let (receiver, name) = scene.missing_method()?;
    let name = name.text();
    // The method's name is the least of the trouble with nil.
    if receiver.is_nil() || !name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return None;
    }
    let call = scene.call().filter(|call| *call.name == *name);
    let is_bare = call.is_some_and(|call| call.receiver.is_none());
    let [mut own, mut common] = methods_of(&receiver, is_bare);
    if call.is_some_and(|call| call.style == CallStyle::Identifier) {
        let site = scene.node.span();
        // In `total = totl + 1` the variable being made is no candidate, unless it holds something.
        let is_being_made = |local: &Sym| {
            let first = scene
                .tree
                .assignments_to(&local.text())
                .into_iter()
                .find(|(node, _)| node.shares_gate_with(scene.node));
            let is_unset = scene
                .env
                .find_local(*local)
                .is_some_and(|(frame, slot)| frame.local(slot).is_nil());
            is_unset && first.is_some_and(|(node, _)| node.span().end >= site.end)
        };
        own.extend(
            scene
                .env
                .local_names()
                .into_iter()
                .filter(|local| !is_being_made(local))
                .map(|local| local.to_string()),
        );
        own.extend(
            receiver
                .ivars()
                .iter()
                .map(|(variable, _)| variable.to_string()),
        );
        let constants = scene
            .env
            .frame()
            .scope()
            .nesting()
            .into_iter()
            .chain([Core::Object.get().clone()]);
        let is_users = |class: &Class, name: &Sym| {
            class
                .own_constant(*name)
                .is_some_and(|constant| constant.location.is_some())
        };
        for class in constants {
            let names = class
                .constant_names()
                .into_iter()
                .filter(|constant| constant.text().eq_ignore_ascii_case(&name));
            own.extend(
                names
                    .filter(|constant| is_users(&class, constant))
                    .map(|constant| constant.to_string()),
            );
        }
    } else if !is_bare
        && receiver
            .ivar(Sym::new(&format!("@{}", name.trim_end_matches('='))))
            .is_some()
        && receiver.as_class().is_none()
    {
        let (macro_name, bare) = name
            .strip_suffix('=')
            .map_or(("attr_reader", &*name), |bare| ("attr_accessor", bare));
        let class = receiver.class_name();
        return Some(Hint::new(format!(
            "{class} has @{bare} but no method {name}. Add `{macro_name} :{bare}` to the class."
        )));
    }
    if is_bare {
        common.extend(KEYWORDS.iter().map(|keyword| keyword.to_string()));
    }
    let translated = translation(&name, |ruby| {
        own.iter().chain(&common).any(|known| known == ruby)
    });
    let found = [closest(&name, own), translated, closest(&name, common)]
        .into_iter()
        .find(|names| !names.is_empty())?;
    did_you_mean(&found).map(Hint::new)
}

/// A class variable, or a Struct's member in brackets.
pub fn member(scene: &mut Scene) -> Option<Hint> {
    let name = scene.exception.ivar(sym!("name"))?.as_sym()?.text();
    let receiver = scene.exception.ivar(sym!("receiver"))?;
    let known: Vec<Sym> = if scene.message.starts_with("uninitialized class variable") {
        receiver
            .as_class()?
            .variable_names(true)
            .into_iter()
            .collect()
    } else if scene.message.starts_with("no member") {
        members(&receiver.class())?.to_vec()
    } else {
        return None;
    };
    did_you_mean(&closest(&name, known.iter().map(Sym::to_string))).map(Hint::new)
}

pub fn constant(scene: &mut Scene) -> Option<Hint> {
    let name = scene.missing_constant()?.text();
    let ExprKind::Constant(constant) = &scene.node.expr().kind else {
        return None;
    };
    let mut owners = match &constant.base {
        ConstantBase::Expr(base) => {
            let mut owners = peek(scene.vm, scene.env, base)?.as_class()?.ancestors();
            owners.retain(|owner| !Core::Object.get().is_within(owner));
            owners
        }
        _ => {
            let scope = scene.env.frame().scope();
            [
                scope.nesting(),
                scope.constant_base().ancestors(),
                vec![Core::Object.get().clone()],
            ]
            .concat()
        }
    };
    owners.dedup_by(|one, other| one.same(other));
    let names = owners
        .iter()
        .flat_map(Class::constant_names)
        .map(|name| name.to_string());
    let locals = scene
        .env
        .local_names()
        .into_iter()
        .map(|local| local.to_string());
    let found = closest(
        &name,
        names.chain(locals.filter(|local| local.eq_ignore_ascii_case(&name))),
    );
    let found = [translation(&name, |ruby| KEYWORDS.contains(&ruby)), found]
        .into_iter()
        .find(|names| !names.is_empty());
    found.and_then(|names| did_you_mean(&names)).map(Hint::new)
}
