//! Things that are defined, but not yet, or not on this receiver.

use std::rc::Rc;

use super::super::operands::literal_text;
use super::super::snippet::Mark;
use super::super::tree::{Node, contains, with_tree_of};
use super::names::name_at;
use super::{Hint, Scene};
use crate::runtime::{Core, Fault, Method, Sym, Value, Visibility, sym};
use crate::syntax::ast::{Arg, ExprKind, TargetKind};
use crate::syntax::{ParseOptions, Span};

/// The name of the class or module that a node opens.
fn opened_name(node: Node<'_>) -> Option<(&str, Span)> {
    match &node.expr().kind {
        ExprKind::Class { path, .. } | ExprKind::Module { path, .. } => {
            Some((&path.name, path.name_span))
        }
        _ => None,
    }
}

/// Whether running a `def` would give the receiver its method.
fn would_serve(definition: Node, is_singleton: bool, receiver: &Value, is_bare: bool) -> bool {
    let Some(gate) = definition.gate() else {
        return is_bare && !is_singleton;
    };
    let class = if is_singleton {
        receiver.as_class().cloned()
    } else {
        Some(receiver.class())
    };
    let names = class
        .iter()
        .flat_map(|class| class.ancestors())
        .filter_map(|class| class.name());
    opened_name(gate).is_some_and(|(opened, _)| {
        names
            .into_iter()
            .any(|name| name.rsplit("::").next() == Some(opened))
    })
}

pub fn defined_below(scene: &mut Scene) -> Option<Hint> {
    // How far the file itself has run: the innermost frame of its top level or of a class body.
    let in_body = |frame: &&super::TraceFrame| {
        let home = frame.env().and_then(|env| env.frame().own_method());
        home.is_none() && frame.number.is_some() && !frame.is_nested()
    };
    let mut places = scene
        .frames
        .iter()
        .filter(in_body)
        .filter_map(|frame| frame.location.as_ref());
    let reached = places
        .find(|place| Rc::ptr_eq(&place.source, scene.tree.source))?
        .span;
    let (method, constant) = (scene.missing_method(), scene.missing_constant());
    let is_bare = scene.call().is_some_and(|call| call.receiver.is_none());
    let is_named = |own: &str, name: Option<Sym>| name.is_some_and(|name| name.text() == own);
    let is_in_sight = |node: Node| match &scene.node.expr().kind {
        ExprKind::Constant(used)
            if matches!(used.base, crate::syntax::ast::ConstantBase::Expr(_)) =>
        {
            let owner = node.gate().and_then(opened_name);
            owner.is_some_and(|(owner, _)| {
                let outer = scene.exception.ivar_or_nil(sym!("receiver"));
                let name = outer.as_class().and_then(|class| class.name());
                name.is_some_and(|name| name.rsplit("::").next() == Some(owner))
            })
        }
        _ => node
            .gate()
            .is_none_or(|gate| contains(gate.span(), scene.node.span())),
    };
    let (name, span) = scene
        .tree
        .nodes()
        .filter(|node| node.span().start >= reached.end)
        .find_map(|node| match &node.expr().kind {
            ExprKind::Def(definition) => {
                let (receiver, name) = method.as_ref()?;
                (is_named(&definition.name, Some(*name))
                    && would_serve(node, definition.singleton.is_some(), receiver, is_bare))
                .then_some((&*definition.name, definition.name_span))
            }
            ExprKind::Assign(assign) => match &assign.target.kind {
                TargetKind::Constant(own) if is_named(&own.name, constant) && is_in_sight(node) => {
                    Some((&own.name, own.name_span))
                }
                _ => None,
            },
            _ => opened_name(node).filter(|(own, _)| is_named(own, constant) && is_in_sight(node)),
        })?;
    let line = scene.tree.source.line_of(reached.start);
    let help = format!(
        "{name} is defined further down, and a file runs from the top. Move the definition above line {line}."
    );
    Some(Hint::new(help).with(scene.mark(span, "defined here, too late")))
}

/// Points at the name in a method's `def`.
fn definition_of(method: &Method, text: &str) -> Option<Mark> {
    name_at(&method.source_location()?, &method.name.text(), text)
}

/// Points at the `private` that hides a method.
pub fn private_method(scene: &mut Scene) -> Option<Hint> {
    if !matches!(scene.fault()?, Fault::PrivateMethod) || !scene.is_direct() {
        return None;
    }
    let name = scene.exception.ivar(sym!("name"))?.as_sym()?;
    let method = scene.exception.ivar(sym!("receiver"))?.find_method(name)?;
    let definition = definition_of(&method, "defined here")?;
    let place = definition.location.clone();
    let keyword = with_tree_of(&place.source, &ParseOptions::default(), |tree| {
        let gate = tree
            .nodes()
            .rfind(|node| contains(node.span(), place.span) && opened_name(*node).is_some())?;
        let setters = tree.nodes().filter_map(|node| match &node.expr().kind {
            ExprKind::Call(call)
                if matches!(&*call.name, "private" | "public" | "protected")
                    && node.gate()?.span() == gate.span() =>
            {
                let names_it = |argument: &Arg| match argument {
                    Arg::Positional(expr) => literal_text(expr) == Some(name.bytes()),
                    _ => false,
                };
                let applies = call.args.is_empty() && node.span().end <= place.span.start
                    || contains(node.span(), place.span)
                    || call.args.iter().any(names_it);
                applies.then_some(call)
            }
            _ => None,
        });
        let last = setters.max_by_key(|call| call.name_span.start)?;
        (&*last.name == "private")
            .then(|| Mark::new(&place.source, last.name_span, "this makes it private"))
    });
    let help = match method.owner.same(Core::Object.get()) {
        true => format!(
            "{name} is defined outside any class, which makes it private. Call it without a receiver."
        ),
        false => format!("{name} is private, so only the object's own methods can call it."),
    };
    Some(Hint::new(help).with(definition).with(keyword.flatten()))
}

pub fn class_or_instance(scene: &mut Scene) -> Option<Hint> {
    let (receiver, name) = scene.missing_method()?;
    let is_own = |method: &Method| {
        method.visibility == Visibility::Public && !Core::Class.get().is_within(&method.owner)
    };
    let arguments = |method: &Method| if method.arity() == 0 { "" } else { "(...)" };
    if !name
        .text()
        .starts_with(|first: char| first.is_alphabetic() || first == '_')
        || name.text().ends_with('=')
    {
        return None;
    }
    if let Some(class) = receiver.as_class() {
        let (method, owner) = (class.find_method(name).filter(is_own)?, class.name()?);
        let help = if class.is_module() {
            format!(
                "{name} is an instance method of {owner}. Define it as `def self.{name}`, \
                 or include {owner} in a class."
            )
        } else if method.is_builtin() {
            format!("{name} is an instance method: call it on one {owner}, not on the class.")
        } else {
            let initialize = class.find_method(crate::runtime::sym!("initialize"));
            let made = initialize
                .filter(|method| !method.is_builtin())
                .map_or("", |method| arguments(&method));
            format!(
                "{name} is an instance method. Call it on an instance: {owner}.new{made}.{name}{}",
                arguments(&method)
            )
        };
        return Some(Hint::new(help).with(definition_of(&method, "defined for instances")));
    }
    let class = receiver.class();
    let is_users =
        |method: &Method| !method.is_builtin() || !receiver.is_nil() && name.text() != "new";
    let method = class
        .value()
        .find_method(name)
        .filter(is_own)
        .filter(is_users)?;
    let help = format!(
        "{name} is a class method. Call it on the class: {}.{name}{}",
        class.name()?,
        arguments(&method)
    );
    Some(Hint::new(help).with(definition_of(&method, "defined on the class")))
}
