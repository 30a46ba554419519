//! What a method gave back in place of the value that was wanted: a builtin's nil, a stub's, the receiver of `each`.

use super::super::operands::{Operand, literal_text};
use super::super::snippet::Mark;
use super::super::tree::{Node, Tree, unwrapped};
use super::origins::Maker;
use super::{Hint, Scene};
use crate::builtins::structs::members;
use crate::runtime::{Core, NilReason, Sym};
use crate::syntax::ast::{Arg, BlockArg, Call, Expr, ExprKind};

/// Why a Struct's member is nil.
pub fn of_member(maker: Maker) -> Option<String> {
    let (name, class) = (maker.name, maker.origin.class()?);
    let is_member = members(&class)?.contains(&Sym::new(name));
    is_member.then(|| format!("The member {name} is nil, as it is until it is given a value."))
}

/// Why a core method returned nil, where it has only one reason to.
pub fn of_builtin(maker: Maker) -> Option<String> {
    let (name, class) = (maker.name, maker.origin.class()?);
    let is = |core: Core| class.is_within(core.get());
    let was_empty = maker.origin.reason == NilReason::EmptyArray;
    let is_collection = is(Core::Array) || is(Core::Hash) || is(Core::Range);
    Some(match name {
        "puts" | "print" | "printf" | "warn" => match maker.ends() {
            Some(giver) => {
                format!("{name} returns nil, and it is the last thing that {giver} does.")
            }
            None => format!("{name} returns nil, and not what it prints."),
        },
        "gets" => {
            "gets returned nil because the input has ended. Check for nil before using the line."
                .into()
        }
        "first" | "last" | "min" | "max" | "min_by" | "max_by" | "sample" | "inject" | "reduce"
        | "find" | "detect"
            if was_empty =>
        {
            format!(
                "{} was empty, so {name} returned nil.",
                maker.receiver_or("The Array")
            )
        }
        "pop" | "shift" if was_empty => format!("{name} returns nil once the Array is empty."),
        "first" | "last" if is(Core::Array) => {
            format!(
                "The {name} element of {} is nil.",
                maker.receiver_or("the Array")
            )
        }
        "find" | "detect" | "find_index" | "bsearch" => {
            format!("{name} matched nothing, so it returned nil.")
        }
        "index" | "rindex" | "assoc" | "rassoc" | "key" | "delete" | "slice" | "slice!" | "[]"
            if is(Core::String) || is_collection && !matches!(name, "[]" | "delete") =>
        {
            format!(
                "{} found nothing, so it gave nil.",
                maker.quote(maker.span).unwrap_or(name.into())
            )
        }
        "match" | "=~" if is(Core::String) || is(Core::Regexp) => {
            format!("The pattern did not match, so {name} returned nil.")
        }
        "[]" if class.name().is_some_and(|own| own == "MatchData") => {
            "The match did not fill that group.".into()
        }
        "dig" => "dig found nothing, or only nil, at some step of that path.".into(),
        "<=>" => "<=> returns nil for values that do not compare.".into(),
        _ if is(Core::String) || is_collection => format!(
            "{name} changed nothing, so it returned nil. {} returns the result either way.",
            name.strip_suffix('!')?
        ),
        _ => return None,
    })
}

/// The one call in a tree that stubs a method of this name.
fn stubbing<'t>(tree: &'t Tree<'t>, name: &str) -> Option<Mark> {
    let mut calls = tree.nodes().filter(|node| match &node.expr().kind {
        ExprKind::Call(call) if matches!(&*call.name, "receive" | "stub" | "stubs" | "expects") => {
            matches!(call.args.first(), Some(Arg::Positional(first)) if literal_text(first) == Some(name.as_bytes()))
        }
        _ => false,
    });
    let only = calls.next().filter(|_| calls.next().is_none())?;
    Some(Mark::new(tree.source, only.span(), "stubbed here"))
}

pub fn stubbed(scene: &Scene, maker: Maker) -> Hint {
    let name = maker.name;
    let whose = maker
        .receiver
        .and_then(|receiver| maker.quote(receiver.span));
    let call = whose.map_or(name.into(), |whose| format!("{whose}.{name}"));
    Hint::new(format!(
        "{call} is a stub, which returns nil until it is given a result."
    ))
    .with(stubbing(maker.tree, name).or_else(|| stubbing(scene.tree, name)))
}

/// An operand's expression or, for a local that is assigned just once, the value that it is given.
fn source_of<'a>(scene: &Scene<'a, '_>, operand: &Operand<'a>) -> Option<&'a Expr> {
    let expr = unwrapped(operand.expr?);
    let ExprKind::Local(name) = &expr.kind else {
        return Some(expr);
    };
    let mut assignments = scene.tree.assignments_to(name);
    assignments.retain(|(other, _)| other.shares_gate_with(scene.node));
    let stands_beside = |assignment: Node| {
        let body = assignment.parent().map(|body| body.expr());
        assignment.span().end <= expr.span.start
            && scene
                .node
                .ancestors()
                .any(|around| body.is_some_and(|body| std::ptr::eq(body, around.expr())))
    };
    match assignments[..] {
        [(assignment, target)] if stands_beside(assignment) => match &assignment.expr().kind {
            ExprKind::Assign(assign) if std::ptr::eq(&assign.target, target) => Some(&assign.value),
            _ => None,
        },
        _ => None,
    }
}

/// Whether the call's block ends in an expression that is worked out only for its value.
fn computes(call: &Call) -> bool {
    const READS: &[&str] = &[
        "+",
        "-",
        "*",
        "/",
        "%",
        "**",
        "[]",
        "size",
        "length",
        "count",
        "sum",
        "first",
        "last",
        "abs",
        "round",
        "upcase",
        "downcase",
        "capitalize",
        "strip",
        "chomp",
        "split",
        "reverse",
        "fetch",
    ];
    let only_reads = |name: &str| READS.contains(&name) || name.starts_with("to_");
    let last = match &call.block {
        Some(BlockArg::Literal(block)) => match &block.scope.body.kind {
            ExprKind::Sequence(statements) => statements.last(),
            _ => Some(&block.scope.body),
        },
        Some(BlockArg::Pass(name)) => {
            return literal_text(name)
                .is_some_and(|name| only_reads(&String::from_utf8_lossy(name)));
        }
        None => None,
    };
    last.is_some_and(|last| match &last.kind {
        ExprKind::Call(inner) => inner.receiver.is_some() && only_reads(&inner.name),
        other => matches!(
            other,
            ExprKind::Str(_) | ExprKind::Array(_) | ExprKind::Hash(_)
        ),
    })
}

/// `sizes = words.each { _1.size }`
pub fn each_for_map(scene: &mut Scene) -> Option<Hint> {
    let operand = scene.operands.iter().find(|operand| operand.is_receiver)?;
    let is_collection = operand.value.as_array().is_some() || operand.value.as_hash().is_some();
    let ExprKind::Call(call) = &source_of(scene, operand)?.kind else {
        return None;
    };
    let is_mismatch = scene.is(Core::TypeError) || scene.is(Core::ArgumentError);
    (is_collection && is_mismatch && scene.is_direct() && &*call.name == "each" && computes(call)).then(|| {
        Hint::new("each gives back the collection itself and drops the block's results. Use map to keep them.")
            .with(scene.mark(call.name_span, "returns its receiver"))
    })
}
