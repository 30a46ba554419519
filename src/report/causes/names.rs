//! Misspelt names. All that could have been meant goes into one pool, which is ranked by likeness and then by scope.
//!
//! The slip is as often in the definition as in the use, so the winner's definition is quoted.

use bstr::ByteSlice;

use super::super::frames::{library_of, loaded_constant};
use super::super::operands::peek;
use super::super::snippet::Mark;
use super::super::tree::{contains, with_tree_of};
use super::scopes::declaration_in_sight;
use super::spelling::{closest, did_you_mean, distance, is_anagram};
use super::{Hint, Scene};
use crate::builtins::structs::members;
use crate::runtime::{Class, Core, Fault, Location, Sym, Value, Visibility, sym};
use crate::syntax::ast::{CallStyle, ConstantBase, ExprKind};
use crate::syntax::{ParseOptions, Span};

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

const MOST_NAMESPACES: usize = 3000;

/// Where a name lives, nearest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Scope {
    Local,
    Variable,
    Method,
    Constant,
    Builtin,
    /// What every object has, and the keywords.
    Common,
    OtherNamespace,
}

struct Candidate {
    /// As it would be written at the failing line.
    name: String,
    scope: Scope,
    /// The start of its definition, where the runtime knows it.
    place: Option<Location>,
}

impl Candidate {
    fn new(name: impl ToString, scope: Scope, place: Option<Location>) -> Self {
        Self {
            name: name.to_string(),
            scope,
            place,
        }
    }

    fn last_name(&self) -> &str {
        self.name.rsplit("::").next().unwrap_or_default()
    }

    /// Lower is likelier. Each edit counts two, so that a doubt can count one.
    fn rank(&self, wrong: &str) -> Option<(usize, bool, Scope)> {
        let name = self.last_name();
        let edits = if name == wrong {
            (self.scope == Scope::OtherNamespace).then_some(0)?
        } else {
            distance(wrong, name)?
        };
        let changes_kind =
            name.starts_with(char::is_uppercase) != wrong.starts_with(char::is_uppercase);
        let doubt = match self.scope {
            _ if changes_kind && edits > 0 => return None,
            _ if changes_kind => 3,
            Scope::OtherNamespace if edits == 0 => 1,
            Scope::OtherNamespace if !is_anagram(wrong, name) => return None,
            Scope::OtherNamespace | Scope::Common => 7,
            _ => 0,
        };
        Some((edits * 2 + doubt, !is_anagram(wrong, name), self.scope))
    }
}

/// The likeliest candidates: none, unless they are few.
fn best(wrong: &str, pool: Vec<Candidate>) -> Vec<Candidate> {
    let mut ranked: Vec<_> = pool
        .into_iter()
        .filter_map(|candidate| Some((candidate.rank(wrong)?, candidate)))
        .collect();
    ranked.sort_by(|one, other| (one.0, &one.1.name).cmp(&(other.0, &other.1.name)));
    ranked.dedup_by(|one, other| one.1.name == other.1.name);
    let first = ranked.first().map(|(rank, _)| *rank);
    ranked.retain(|(rank, _)| Some(*rank) == first);
    if ranked.len() > 3 {
        ranked.clear();
    }
    ranked.into_iter().map(|(_, candidate)| candidate).collect()
}

/// Points at a name that stands at or soon after a place in the user's code.
pub fn name_at(place: &Location, name: &str, text: &str) -> Option<Mark> {
    let (start, name) = (place.span.start as usize, name.trim_end_matches('='));
    let source = &place.source;
    if source.internal || library_of(&source.path).is_some() || name.is_empty() {
        return None;
    }
    let near = source.slice(Span::new(start, start + 300));
    let is_letter =
        |byte: Option<&u8>| byte.is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    let at = near
        .find_iter(name)
        .find(|at| !is_letter(near[..*at].last()) && !is_letter(near.get(at + name.len())))?;
    Some(Mark::new(
        source,
        Span::new(start + at, start + at + name.len()),
        text,
    ))
}

/// The first assignment to an instance variable in a method that its object has.
fn first_write(receiver: &Value, name: &str) -> Option<Mark> {
    let class = receiver.dispatch_class();
    let methods = class.ancestors().into_iter().flat_map(|owner| {
        owner
            .method_names()
            .into_iter()
            .filter_map(move |name| owner.own_method(name)?.source_location())
    });
    let mut places: Vec<Location> = methods
        .filter(|place| {
            library_of(&place.source.path).is_none()
                && place.source.slice(place.span).contains_str(name)
        })
        .collect();
    places.sort_by_key(|place| place.span.start);
    let initialize = class
        .find_method(sym!("initialize"))
        .and_then(|method| method.source_location());
    initialize.iter().chain(&places).take(5).find_map(|place| {
        with_tree_of(&place.source, &ParseOptions::default(), |tree| {
            let mut writes = tree.assignments_to(name).into_iter();
            let (_, target) = writes.find(|(_, target)| contains(place.span, target.span))?;
            Some(Mark::new(&place.source, target.span, "set here"))
        })?
    })
}

fn suggest(scene: &Scene, receiver: &Value, found: &[Candidate]) -> Option<Hint> {
    let names: Vec<String> = found
        .iter()
        .map(|candidate| candidate.name.clone())
        .collect();
    let definition = |candidate: &Candidate| match candidate.scope {
        Scope::Local => Some(scene.mark(
            declaration_in_sight(scene, &candidate.name)?,
            "defined here",
        )),
        Scope::Variable => first_write(receiver, &candidate.name).or_else(|| {
            let (_, target) = *scene.tree.assignments_to(&candidate.name).first()?;
            Some(scene.mark(target.span, "set here"))
        }),
        _ => name_at(
            candidate.place.as_ref()?,
            candidate.last_name(),
            "defined here",
        ),
    };
    Some(
        found
            .iter()
            .map(definition)
            .fold(Hint::new(did_you_mean(&names)?), Hint::with),
    )
}

fn translation(name: &str, exists: impl Fn(&str) -> bool) -> Vec<String> {
    let rubys = TRANSLATIONS
        .iter()
        .filter(|(foreign, ruby)| *foreign == name && exists(ruby));
    rubys.map(|(_, ruby)| ruby.to_string()).collect()
}

fn constants_of(owners: &[Class]) -> impl Iterator<Item = Candidate> {
    owners.iter().flat_map(|owner| {
        owner.constant_names().into_iter().filter_map(|name| {
            Some(Candidate::new(
                name,
                Scope::Constant,
                owner.own_constant(name)?.location,
            ))
        })
    })
}

/// The constants of every named class and module but these, under their full names.
fn constants_beyond(searched: &[Class]) -> Vec<Candidate> {
    let (mut owners, mut found) = (vec![Core::Object.get().clone()], Vec::new());
    for index in 0..MOST_NAMESPACES {
        let Some(owner) = owners.get(index).cloned() else {
            break;
        };
        let prefix = if index == 0 {
            String::new()
        } else {
            owner.display_name() + "::"
        };
        let is_searched = searched.iter().any(|known| known.same(&owner));
        for name in owner.constant_names() {
            let path = format!("{prefix}{name}");
            let value = loaded_constant(&owner, name).unwrap_or_default();
            // A class is entered only under its own name, and so only once.
            owners.extend(
                value
                    .as_class()
                    .filter(|inner| inner.name().as_ref() == Some(&path) && path != "Object")
                    .cloned(),
            );
            let constant = owner
                .own_constant(name)
                .filter(|constant| !constant.private && !is_searched);
            // A library has too many names for a likeness to mean anything.
            let place = constant
                .and_then(|constant| constant.location)
                .filter(|place| !place.source.internal && library_of(&place.source.path).is_none());
            if place.is_some() || !is_searched && owner.display_name() == "Math" {
                found.push(Candidate::new(path, Scope::OtherNamespace, place));
            }
        }
    }
    found
}

fn locals(scene: &Scene) -> Vec<Candidate> {
    // In `total = totl + 1` the variable being made is no candidate, unless it holds something.
    let is_being_made = |local: &Sym| {
        let is_unset = scene
            .env
            .find_local(*local)
            .is_some_and(|(frame, slot)| frame.local(slot).is_nil());
        let mut assignments = scene.tree.assignments_to(&local.text()).into_iter();
        let first = assignments.find(|(node, _)| node.shares_gate_with(scene.node));
        is_unset && first.is_some_and(|(node, _)| node.span().end >= scene.node.span().end)
    };
    let names = scene
        .env
        .local_names()
        .into_iter()
        .filter(|local| !is_being_made(local));
    names
        .map(|local| Candidate::new(local, Scope::Local, None))
        .collect()
}

/// All that a call of a missing method could have meant.
fn pool_for_call(scene: &Scene, receiver: &Value, name: Sym) -> Vec<Candidate> {
    let call = scene.call().filter(|call| *call.name == *name.text());
    let is_bare = call.is_some_and(|call| call.receiver.is_none());
    // The right name of another class's method is no slip of the fingers: the receiver is wrong.
    let is_real = [Core::Array, Core::Hash, Core::String, Core::Integer]
        .iter()
        .any(|class| class.get().find_method(name).is_some());
    let class = receiver.dispatch_class();
    let ancestors = class.ancestors();
    let methods = ancestors
        .iter()
        .flat_map(Class::method_names)
        .filter_map(|name| Some((name, class.find_method(name)?)));
    let mut pool: Vec<Candidate> = methods
        .filter(|(_, method)| is_bare || method.visibility == Visibility::Public)
        .filter(|(own, method)| {
            !(is_real && method.is_builtin()) || distance(&name.text(), &own.text()) == Some(0)
        })
        .map(|(name, method)| {
            let scope = match method.is_builtin() {
                true if Core::Object.get().is_within(&method.owner) => Scope::Common,
                true => Scope::Builtin,
                false => Scope::Method,
            };
            Candidate::new(name, scope, method.source_location())
        })
        .collect();
    if is_bare {
        pool.extend(
            KEYWORDS
                .iter()
                .map(|keyword| Candidate::new(keyword, Scope::Common, None)),
        );
    }
    // `items[0]` and `size - 1` read as calls with an argument when the name is no local.
    if call.is_some_and(|call| {
        is_bare && matches!(call.style, CallStyle::Identifier | CallStyle::Command)
    }) {
        let is_alone = call.is_some_and(|call| call.style == CallStyle::Identifier);
        let mut values = locals(scene);
        values.extend(
            receiver
                .ivars()
                .iter()
                .map(|(variable, _)| Candidate::new(variable, Scope::Variable, None)),
        );
        let owners = [
            scene.env.frame().scope().nesting(),
            vec![Core::Object.get().clone()],
        ]
        .concat();
        values.extend(constants_of(&owners).filter(|constant| constant.place.is_some()));
        pool.extend(
            values
                .into_iter()
                .filter(|value| is_alone || is_anagram(&value.name, &name.text())),
        );
    }
    pool
}

/// The receiver and the name of a missing method that has a spelling.
fn missing_word(scene: &Scene) -> Option<(Value, Sym)> {
    let (receiver, name) = scene.missing_method()?;
    let is_word = name
        .text()
        .starts_with(|first: char| first.is_alphabetic() || first == '_');
    // The method's name is the least of the trouble with nil.
    (is_word && !receiver.is_nil()).then_some((receiver, name))
}

/// Swapped letters or a lost `@` in one of the program's own names, which is likelier than any other explanation.
pub fn sure_slip(scene: &mut Scene) -> Option<Hint> {
    let (receiver, name) = missing_word(scene)?;
    let found = best(&name.text(), pool_for_call(scene, &receiver, name));
    let first = found.first().filter(|first| first.scope <= Scope::Method)?;
    is_anagram(first.name.trim_start_matches('@'), &name.text())
        .then(|| suggest(scene, &receiver, &found))?
}

pub fn method_or_local(scene: &mut Scene) -> Option<Hint> {
    let (receiver, name) = missing_word(scene)?;
    let pool = pool_for_call(scene, &receiver, name);
    let name = name.text();
    let translated = translation(&name, |ruby| pool.iter().any(|known| known.name == ruby));
    let found = best(&name, pool);
    let bare = name.trim_end_matches('=');
    let has_variable =
        receiver.ivar(Sym::new(&format!("@{bare}"))).is_some() && receiver.as_class().is_none();
    let is_misspelt = found.first().is_some_and(|first| {
        first.scope <= Scope::Method
            && !first.name.starts_with(bare)
            && !name.starts_with(&first.name)
    });
    if has_variable && !is_misspelt {
        let macro_name = if name.ends_with('=') {
            "attr_accessor"
        } else {
            "attr_reader"
        };
        let help = format!(
            "{} has @{bare} but no method {name}. Add `{macro_name} :{bare}` to the class.",
            receiver.class_name()
        );
        return Some(Hint::new(help).with(first_write(&receiver, &format!("@{bare}"))));
    }
    if !translated.is_empty()
        && found
            .first()
            .is_none_or(|first| first.scope > Scope::Builtin)
    {
        return did_you_mean(&translated).map(Hint::new);
    }
    suggest(scene, &receiver, &found)
}

/// A class variable, or a Struct's member in brackets.
pub fn member(scene: &mut Scene) -> Option<Hint> {
    let name = scene.exception.ivar(sym!("name"))?.as_sym()?.text();
    let receiver = scene.exception.ivar(sym!("receiver"))?;
    let known: Vec<Sym> = match scene.fault()? {
        Fault::NoClassVariable => receiver
            .as_class()?
            .variable_names(true)
            .into_iter()
            .collect(),
        Fault::NoMember => members(&receiver.class())?.to_vec(),
        _ => return None,
    };
    let found = closest(&name, known.iter().map(Sym::to_string));
    let source = scene.tree.source;
    let mut writes = scene.tree.assignments().into_iter();
    let write = writes.find(|(_, target)| {
        found
            .iter()
            .any(|name| name.starts_with('@') && source.slice(target.span) == name.as_bytes())
    });
    Some(
        Hint::new(did_you_mean(&found)?)
            .with(write.map(|(_, target)| scene.mark(target.span, "set here"))),
    )
}

pub fn constant(scene: &mut Scene) -> Option<Hint> {
    let name = scene.missing_constant()?.text();
    let ExprKind::Constant(constant) = &scene.node.expr().kind else {
        return None;
    };
    if let Some(help) = did_you_mean(&translation(&name, |ruby| KEYWORDS.contains(&ruby))) {
        return Some(Hint::new(help));
    }
    let owners = match &constant.base {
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
    let pool = constants_of(&owners)
        .chain(locals(scene))
        .chain(constants_beyond(&owners));
    suggest(scene, &Value::NIL, &best(&name, pool.collect()))
}
