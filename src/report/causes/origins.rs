//! The nil that an error complains of: the place that made it, read from its mark, and why.

use std::rc::Rc;

use super::super::text::{clip, count};
use super::super::tree::{Node, Tree, contains, with_whole_tree};
use super::{Hint, Scene, keys, results, variables};
use crate::runtime::{CodeKind, Env, Location, NilOrigin, NilReason};
use crate::syntax::Span;
use crate::syntax::ast::{Arg, Expr, ExprKind, TargetKind};

/// What there is to say about where a nil came from.
pub struct Provenance {
    pub location: Location,
    /// Whether the nil was made in the failing expression, which the snippet labels already.
    pub is_in_sight: bool,
    /// There is none where the source says it all, as a `nil` literal does.
    pub why: Option<Hint>,
}

/// The expression that made a nil.
#[derive(Clone, Copy)]
pub struct Maker<'t> {
    pub origin: NilOrigin,
    pub tree: &'t Tree<'t>,
    pub node: Node<'t>,
    /// The part of it to point at.
    pub span: Span,
    /// For a call or a variable, its name.
    pub name: &'t str,
    pub receiver: Option<&'t Expr>,
    pub args: &'t [Arg],
}

pub fn provenance(scene: &mut Scene) -> Option<Provenance> {
    let origin = NilOrigin::of(&scene.blamed_nil()?)?;
    let Location { source, span } = origin.location()?;
    let known = scene.tree;
    let explained = with_whole_tree(&source, known, |tree| {
        let maker = tree
            .nodes()
            .rev()
            .find_map(|node| Maker::at(origin, tree, node, span.start))?;
        Some((maker.span, why(scene, maker)))
    });
    // An `eval` string may parse differently without its binding, but the place still holds.
    let (span, why) = explained.flatten().unwrap_or((span, None));
    let shows_it = |operand: Span| {
        contains(operand, span)
            && (operand.end == span.end || !source.slice(operand).contains(&b'\n'))
    };
    let is_in_sight = Rc::ptr_eq(&source, known.source)
        && scene
            .operands
            .iter()
            .any(|operand| operand.value.is_nil() && shows_it(operand.span));
    Some(Provenance {
        location: Location { source, span },
        is_in_sight,
        why,
    })
}

impl<'t> Maker<'t> {
    /// The node as the maker of a nil whose place is `offset`, if it is that.
    fn at(origin: NilOrigin, tree: &'t Tree<'t>, node: Node<'t>, offset: u32) -> Option<Self> {
        use NilReason::*;
        let whole = Self {
            origin,
            tree,
            node,
            span: node.span(),
            name: "",
            receiver: None,
            args: &[],
        };
        let pointing_at = |span| (span, Self { span, ..whole });
        let is_call = matches!(
            origin.reason,
            Unset | Builtin | EmptyArray | Library | Stub | Held | Absent
        );
        let (place, maker) = match (origin.reason, &node.expr().kind) {
            (Literal, ExprKind::Nil)
            | (BareJump, ExprKind::Return(None) | ExprKind::Next(None) | ExprKind::Break(None))
            | (NoWhen, ExprKind::Case(_))
            | (Global, ExprKind::Global(_) | ExprKind::NthRef(_) | ExprKind::BackRef(_))
            | (Builtin | Library, ExprKind::Super(_)) => (whole.span, whole),
            (EmptyBody, ExprKind::Sequence(statements)) if statements.is_empty() => {
                let around = node.parent().unwrap_or(node);
                let span = around.own_block().map_or(around.span(), |block| block.span);
                (whole.span, Self { span, ..whole })
            }
            (NoBranch, ExprKind::If(branch)) => pointing_at(branch.condition.span),
            (LoopEnded, ExprKind::While(repeat)) => pointing_at(repeat.condition.span),
            (TooFewValues, ExprKind::Assign(assign))
                if matches!(assign.target.kind, TargetKind::Multiple(_)) =>
            {
                (assign.target.span, whole)
            }
            (Unset, ExprKind::InstanceVar(name)) => (whole.span, Self { name, ..whole }),
            (_, ExprKind::Call(call)) if is_call => {
                let is_short =
                    call.block.is_none() && !tree.source.slice(whole.span).contains(&b'\n');
                let span = if is_short { whole.span } else { call.name_span };
                let (receiver, args) = (call.receiver.as_ref(), &call.args[..]);
                (
                    call.name_span,
                    Self {
                        span,
                        name: &call.name,
                        receiver,
                        args,
                        ..whole
                    },
                )
            }
            (_, ExprKind::OpAssign(assign)) => {
                let (span, target) = pointing_at(assign.target.span);
                match &assign.target.kind {
                    TargetKind::Global(_) if origin.reason == Global => (span, target),
                    TargetKind::InstanceVar(name) if origin.reason == Unset => {
                        (span, Self { name, ..target })
                    }
                    TargetKind::Attribute {
                        receiver,
                        name,
                        name_span,
                        ..
                    } if is_call => (
                        *name_span,
                        Self {
                            name,
                            receiver: Some(receiver),
                            ..target
                        },
                    ),
                    TargetKind::Index { receiver, args } if is_call => {
                        let brackets = Span {
                            start: receiver.span.end,
                            ..span
                        };
                        (
                            brackets,
                            Self {
                                name: "[]",
                                receiver: Some(receiver),
                                args,
                                ..target
                            },
                        )
                    }
                    _ => return None,
                }
            }
            _ => return None,
        };
        (place.start == offset).then_some(maker)
    }

    /// The source text of a span, if it is short enough to quote.
    pub fn quote(self, span: Span) -> Option<String> {
        let text = std::str::from_utf8(self.tree.source.slice(span)).ok()?;
        (!text.contains('\n') && clip(text, 40) == text).then(|| text.into())
    }

    /// The receiver as it is written, or else `otherwise`.
    pub fn receiver_or(self, otherwise: &str) -> String {
        let written = self.receiver.and_then(|receiver| self.quote(receiver.span));
        written.unwrap_or_else(|| otherwise.into())
    }

    /// The variables that the expression saw, if its method or block is on the stack, and only once.
    pub fn env<'a>(self, scene: &Scene<'a, '_>) -> Option<&'a Env> {
        let body = self.node.block().or(self.node.gate().map(Node::span));
        let runs_it = |env: &&Env| {
            let code = env.code();
            Rc::ptr_eq(&code.source, self.tree.source)
                && body.map_or(
                    matches!(code.kind, CodeKind::Top | CodeKind::Eval),
                    |body| body == code.span,
                )
        };
        let mut envs = scene
            .frames
            .iter()
            .filter_map(|frame| frame.env())
            .filter(runs_it);
        let is_failing = contains(scene.node.span(), self.span);
        envs.next().filter(|_| is_failing || envs.next().is_none())
    }

    /// The method or the block whose result the expression is: `total`, `the block given to map`.
    pub fn ends(self) -> Option<String> {
        let mut node = self.node;
        loop {
            let is = |expr: &Expr| std::ptr::eq(expr, node.expr());
            let parent = match node.expr().kind {
                ExprKind::Return(_) if node.block().is_none() => node.gate()?,
                _ => node.parent()?,
            };
            let passes_on = match &parent.expr().kind {
                ExprKind::Def(definition) if !contains(definition.params.span, node.span()) => {
                    return Some(definition.name.to_string());
                }
                ExprKind::Call(call) if is(&parent.own_block()?.scope.body) => {
                    return Some(format!("the block given to {}", call.name));
                }
                ExprKind::Sequence(statements) => statements.last().is_some_and(is),
                ExprKind::If(branch) => !is(&branch.condition),
                ExprKind::Case(case) => case
                    .whens
                    .iter()
                    .map(|when| &when.body)
                    .chain(&case.otherwise)
                    .any(is),
                ExprKind::Begin(begin) => is(&begin.body) && begin.otherwise.is_none(),
                ExprKind::Paren(_) | ExprKind::Return(_) => true,
                _ => false,
            };
            node = passes_on.then_some(parent)?;
        }
    }
}

fn why(scene: &mut Scene, maker: Maker) -> Option<Hint> {
    match maker.origin.reason {
        NilReason::Unset => variables::never_set(scene, maker),
        NilReason::Absent if maker.name == "dig" => keys::dig(scene, maker),
        NilReason::Held | NilReason::Absent => keys::lookup(scene, maker),
        NilReason::Stub => Some(results::stubbed(scene, maker)),
        NilReason::Builtin | NilReason::Library if maker.name == "[]" => {
            let is_core = maker.origin.reason == NilReason::Builtin;
            keys::lookup(scene, maker).or_else(|| {
                results::of_builtin(maker)
                    .filter(|_| is_core)
                    .map(Hint::new)
            })
        }
        NilReason::Builtin | NilReason::EmptyArray => results::of_member(maker)
            .or_else(|| results::of_builtin(maker))
            .map(Hint::new),
        NilReason::Library => results::of_member(maker).map(Hint::new),
        _ => from_syntax(maker).map(Hint::new),
    }
}

/// Why a piece of the language gave nil.
fn from_syntax(maker: Maker) -> Option<String> {
    let written = maker.quote(maker.span);
    let so_nil = |fact: &str| {
        let giver = maker.ends().unwrap_or_else(|| "it".into());
        format!("{fact}, so {giver} gave nil.")
    };
    Some(match &maker.node.expr().kind {
        ExprKind::Nil => return default_argument(maker),
        ExprKind::Sequence(_) => match &maker.node.parent()?.expr().kind {
            ExprKind::Def(definition) => {
                format!("{} has an empty body, so it returns nil.", definition.name)
            }
            ExprKind::Call(_) | ExprKind::Lambda(_) => {
                "The block is empty, so it gives nil.".into()
            }
            ExprKind::If(_) | ExprKind::Case(_) => so_nil("The branch that was taken is empty"),
            _ => return None,
        },
        ExprKind::Return(_) => so_nil("The `return` has no value"),
        ExprKind::Next(_) => "The `next` has no value, so the block gave nil.".into(),
        ExprKind::Break(_) => "The `break` has no value, so what it left gave nil.".into(),
        ExprKind::If(branch) => {
            let condition = written.map_or("The condition".into(), |text| format!("`{text}`"));
            so_nil(&match (&branch.then, &branch.otherwise) {
                (Some(_), _) => format!("{condition} did not hold and the `if` has no `else`"),
                (_, Some(_)) => format!("{condition} held and the `unless` has no `else`"),
                _ => return None,
            })
        }
        ExprKind::Case(_) => so_nil("No `when` matched and the `case` has no `else`"),
        ExprKind::While(_) => match maker.ends() {
            Some(giver) => {
                format!("A loop gives nil when it ends, and {giver} has nothing after it.")
            }
            None => "A loop gives nil when it ends.".into(),
        },
        ExprKind::NthRef(_) => format!(
            "{} is nil because the last match failed, or did not fill that group.",
            written?
        ),
        ExprKind::Assign(assign) => format!(
            "{} gave {}, too few for the variables on the left.",
            maker
                .quote(assign.value.span)
                .unwrap_or_else(|| "The right side".into()),
            count(maker.origin.detail as usize, "value")
        ),
        _ => return None,
    })
}

/// A `nil` that is the default of a parameter.
fn default_argument(maker: Maker) -> Option<String> {
    let ExprKind::Def(definition) = &maker.node.parent()?.expr().kind else {
        return None;
    };
    let params = &definition.params;
    let optional = params
        .optional
        .iter()
        .map(|own| (&own.ident, Some(&own.default)));
    let keywords = params
        .keywords
        .iter()
        .map(|own| (&own.ident, own.default.as_ref()));
    let (parameter, _) = optional
        .chain(keywords)
        .find(|(_, default)| default.is_some_and(|default| default.span == maker.span))?;
    Some(format!(
        "{} was called without {}, which is nil by default.",
        definition.name, parameter.name
    ))
}
