//! Why a value is frozen: a `freeze` where it was assigned, or the magic comment of its file.

use bstr::ByteSlice;

use super::super::operands::literal_text;
use super::super::tree::unwrapped;
use super::{Hint, Scene};
use crate::runtime::{Core, sym};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind};

/// The name and value of a magic comment that freezes literals, among the comments that open a text.
fn magic_comment(text: &[u8]) -> Option<Span> {
    let mut start = 0;
    for line in text.lines_with_terminator() {
        if !matches!(line.trim_ascii().first(), None | Some(b'#')) {
            break;
        }
        let words = line.replace("-", "_");
        if let (Some(name), Some(value)) =
            (words.find("frozen_string_literal:"), words.rfind("true"))
            && name < value
        {
            return Some(Span::new(start + name, start + value + 4));
        }
        start += line.len();
    }
    None
}

pub fn literal(scene: &mut Scene) -> Option<Hint> {
    let frozen = scene
        .exception
        .ivar(sym!("receiver"))
        .filter(|_| scene.is(Core::FrozenError))?;
    let operand = scene
        .operands
        .iter()
        .find(|operand| operand.value.same(&frozen))?;
    let source = scene.tree.source;
    let name = source.slice(operand.span);
    let is_local = matches!(operand.expr?.kind, ExprKind::Local(_));
    let assigned: Vec<&Expr> = scene
        .tree
        .assignments()
        .into_iter()
        .filter(|(node, target)| {
            source.slice(target.span) == name && (!is_local || node.shares_gate_with(scene.node))
        })
        .filter_map(|(node, _)| match &node.expr().kind {
            ExprKind::Assign(assign) => Some(unwrapped(&assign.value)),
            ExprKind::OpAssign(assign) => Some(unwrapped(&assign.value)),
            _ => None,
        })
        .collect();
    if let [only] = assigned[..]
        && let ExprKind::Call(call) = &only.kind
        && &*call.name == "freeze"
    {
        let help = format!(
            "{} was frozen when it was assigned. Change a copy, made with dup.",
            scene.quote(operand.span)?
        );
        return Some(Hint::new(help).with(scene.mark(call.name_span, "frozen here")));
    }
    let (bytes, comment) = (
        frozen.as_str()?.bytes(scene.vm),
        magic_comment(&source.text)?,
    );
    let spells_it = |expr: &&Expr| match &expr.kind {
        ExprKind::Str(parts) => {
            literal_text(expr) == Some(bytes) || parts.is_empty() && bytes.is_empty()
        }
        _ => false,
    };
    let mut anywhere = scene.tree.nodes().map(|node| node.expr()).filter(spells_it);
    let only = anywhere.next().filter(|_| anywhere.next().is_none());
    let literal = operand
        .expr
        .into_iter()
        .chain(assigned)
        .find(spells_it)
        .or(only)?;
    let hint = Hint::new(
        "The comment frozen_string_literal freezes every String literal of this file. Put + before one that is to be changed.",
    );
    let made = (literal.span != operand.span).then(|| scene.mark(literal.span, "a frozen literal"));
    Some(hint.with(scene.mark(comment, "")).with(made))
}
