//! Locals that are not visible where they are used, and locals that hide an accessor.

use super::super::tree::{Node, contains};
use super::{Hint, Scene};
use crate::runtime::Sym;
use crate::syntax::Span;
use crate::syntax::ast::{CallStyle, ExprKind, Param, Params};

/// A place that makes a local: an assignment or a parameter.
struct Declaration<'a> {
    span: Span,
    /// The `def`, `class` or `module` that it belongs to.
    gate: Option<Node<'a>>,
    block: Option<Span>,
    is_parameter: bool,
}

fn parameter_named(params: &Params, name: &str) -> Option<Span> {
    let plain = params
        .required
        .iter()
        .chain(&params.post)
        .filter_map(|param| match param {
            Param::Named(ident) => Some(ident),
            Param::Destructure(..) => None,
        });
    let mut all = plain
        .chain(params.optional.iter().map(|param| &param.ident))
        .chain(params.keywords.iter().map(|param| &param.ident))
        .chain(&params.rest);
    all.find(|ident| *ident.name == *name)
        .map(|ident| ident.span)
}

fn declarations<'a>(scene: &Scene<'a, '_>, name: &str) -> Vec<Declaration<'a>> {
    let assigned = scene
        .tree
        .assignments_to(name)
        .into_iter()
        .map(|(node, target)| Declaration {
            span: target.span,
            gate: node.gate(),
            block: node.block(),
            is_parameter: false,
        });
    let parameters = scene.tree.nodes().filter_map(|node| {
        let (params, gate, block) = match (&node.expr().kind, node.own_block()) {
            (ExprKind::Def(definition), _) => (&definition.params, Some(node), None),
            (_, block) => (&block?.params, node.gate(), Some(block?.span)),
        };
        Some(Declaration {
            span: parameter_named(params, name)?,
            gate,
            block,
            is_parameter: true,
        })
    });
    assigned.chain(parameters).collect()
}

/// Where a local that the failing line can see is first assigned, or is a parameter.
pub fn declaration_in_sight(scene: &Scene, name: &str) -> Option<Span> {
    let (site, gate) = (scene.node.span(), scene.node.gate().map(Node::span));
    let in_sight = declarations(scene, name).into_iter().filter(|found| {
        found.gate.map(Node::span) == gate && found.block.is_none_or(|block| contains(block, site))
    });
    in_sight
        .map(|found| found.span)
        .min_by_key(|span| span.start)
}

pub fn out_of_sight(scene: &mut Scene) -> Option<Hint> {
    let (this, name) = scene.missing_method()?;
    scene
        .call()
        .filter(|call| call.style == CallStyle::Identifier && *call.name == *name.text())?;
    let (site, gate) = (scene.node.span(), scene.node.gate());
    let all = declarations(scene, &name.text());
    let verb = |found: &Declaration| {
        if found.is_parameter {
            "a parameter here"
        } else {
            "assigned here"
        }
    };
    let hint = |found: &Declaration, help: String| {
        Some(Hint::new(help).with(scene.mark(found.span, verb(found))))
    };
    let is_alongside = |found: &&Declaration| found.gate.map(Node::span) == gate.map(Node::span);
    let is_shut_in = |found: &Declaration| found.block.is_some_and(|block| !contains(block, site));

    if let Some(found) = all
        .iter()
        .filter(is_alongside)
        .rfind(|found| is_shut_in(found) && found.span.start < site.start)
    {
        let cure = if found.is_parameter {
            String::new()
        } else {
            format!(" Assign {name} before the block to keep it.")
        };
        return hint(
            found,
            format!("{name} is local to a block, and is gone when the block ends.{cure}"),
        );
    }
    if let Some(found) = all
        .iter()
        .filter(is_alongside)
        .find(|found| !is_shut_in(found) && found.span.start > site.start)
    {
        return hint(
            found,
            format!(
                "{name} is first assigned further down, and a local exists only below its first assignment."
            ),
        );
    }
    // A near name in sight, such as the instance variable, is the likelier meaning.
    let has_variable = this.ivar(Sym::new(&format!("@{name}"))).is_some();
    let surrounds = |found: &&Declaration| {
        found.block.is_none_or(|block| contains(block, site))
            && found.gate.is_none_or(|outer| contains(outer.span(), site))
    };
    if let (Some(gate), Some(found)) = (
        gate,
        all.iter()
            .filter(|found| !is_alongside(found))
            .find(surrounds),
    ) && !has_variable
    {
        let (keyword, cure) = match gate.expr().kind {
            ExprKind::Def(_) => ("def", "Pass it as an argument, or make it a constant."),
            ExprKind::Module { .. } => ("module", "Make it a constant."),
            _ => ("class", "Make it a constant."),
        };
        return hint(
            found,
            format!(
                "{name} is a local outside this `{keyword}`, which cannot see the locals around it. {cure}"
            ),
        );
    }
    let in_method = |found: &Declaration| match &found.gate?.expr().kind {
        ExprKind::Def(definition) => Some(definition.name.clone()),
        _ => None,
    };
    let class = gate.and_then(Node::gate).map(Node::span);
    let is_sibling = |found: &&Declaration| {
        found
            .gate
            .is_some_and(|method| method.gate().map(Node::span) == class)
    };
    let mut others = all
        .iter()
        .filter(|found| !is_alongside(found) && found.block.is_none())
        .filter(is_sibling);
    let (found, method) = others.find_map(|found| Some((found, in_method(found)?)))?;
    let in_sight = scene
        .env
        .local_names()
        .into_iter()
        .map(|local| local.to_string());
    if has_variable || !super::spelling::closest(&name.text(), in_sight).is_empty() {
        return None;
    }
    let cure = if class.is_some() {
        format!("Use @{name} to share it between methods.")
    } else {
        "Return it, or pass it as an argument.".into()
    };
    hint(
        found,
        format!("{name} is local to the method {method}, and is not visible outside it. {cure}"),
    )
}

/// `name = ...` in a method of an object that has `name=`.
pub fn hidden_accessor(scene: &mut Scene) -> Option<Hint> {
    scene.nil_operands().iter().find_map(|operand| {
        let name = scene.quote(operand.span)?;
        let (symbol, this) = (Sym::new(&name), scene.env.frame().this());
        this.find_method(symbol)
            .and(this.find_method(symbol.setter()))?;
        let (home, slot) = scene.env.find_local(symbol)?;
        let mut assignments = scene.tree.assignments_to(&name);
        assignments.retain(|(node, _)| node.shares_gate_with(scene.node));
        let (first, target) = assignments.first().filter(|_| {
            home.code()
                .is_some_and(|code| slot >= code.parameters.count())
        })?;
        // A plain assignment that has surely run made the nil by itself.
        let is_sure = first.span().end <= operand.span.start
            && first
                .parent()
                .is_some_and(|around| contains(around.span(), operand.span));
        let help = format!(
            "`{name} = ...` makes a new local, which hides the accessor. \
             Write `self.{name} = ...` to call it."
        );
        let mark =
            (target.span != operand.span).then(|| scene.mark(target.span, "this makes a local"));
        (!is_sure).then(|| Hint::new(help).with(mark))
    })
}
