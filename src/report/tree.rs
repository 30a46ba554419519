//! A source's syntax tree, parsed again and laid out flat so that it can be searched up and down.

use std::rc::Rc;

use crate::eval::check_syntax;
use crate::runtime::{Code, CodeKind, Env};
use crate::syntax::ast::{BlockArg, Expr, ExprKind, Target, TargetKind};
use crate::syntax::{ParseOptions, Source, Span};

pub struct Tree<'a> {
    pub source: &'a Rc<Source>,
    /// Each expression, after its parent, with the position of that parent.
    nodes: Vec<(&'a Expr, Option<usize>)>,
}

/// An expression that knows where it stands.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

pub fn contains(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// Gives `inspect` the tree of the text that a frame runs.
pub fn with_tree<T>(env: &Env, inspect: impl for<'t> FnOnce(&'t Tree<'t>) -> T) -> Option<T> {
    let source = &env.code().source;
    let around = env.frame().outwards().filter_map(|frame| frame.code());
    let in_eval = env
        .frame()
        .outwards()
        .filter_map(|frame| frame.code())
        .any(|code| code.kind == CodeKind::Eval);
    let names = around
        .filter(|code| !Rc::ptr_eq(&code.source, source))
        .flat_map(|code| &code.names);
    let locals = names
        .filter(|name| Code::is_visible_name(**name))
        .map(|name| Rc::from(&*name.text()))
        .collect();
    let options = ParseOptions {
        locals,
        in_method: in_eval,
        encoding: None,
    };
    with_tree_of(source, &options, inspect)
}

/// Gives `inspect` the tree of a whole source, which may be the one that is `known` already.
pub fn with_whole_tree<T>(
    source: &Rc<Source>,
    known: &Tree,
    inspect: impl for<'t> FnOnce(&'t Tree<'t>) -> T,
) -> Option<T> {
    match Rc::ptr_eq(source, known.source) {
        true => Some(inspect(known)),
        false => with_tree_of(source, &ParseOptions::default(), inspect),
    }
}

pub fn with_tree_of<T>(
    source: &Rc<Source>,
    options: &ParseOptions,
    inspect: impl for<'t> FnOnce(&'t Tree<'t>) -> T,
) -> Option<T> {
    let flatten = |program: &crate::syntax::ast::Program| {
        let mut nodes = vec![(&program.scope.body, None)];
        let mut next = 0;
        while let Some(&(expr, _)) = nodes.get(next) {
            expr.each_child(&mut |child| nodes.push((child, Some(next))));
            next += 1;
        }
        inspect(&Tree { source, nodes })
    };
    check_syntax(source, options, flatten).ok()
}

impl<'a> Tree<'a> {
    /// Every expression, shallowest first.
    pub fn nodes(&'a self) -> impl DoubleEndedIterator<Item = Node<'a>> {
        (0..self.nodes.len()).map(move |index| Node { tree: self, index })
    }

    /// The expression that a frame at `site` is evaluating.
    pub fn at(&'a self, site: Span) -> Option<Node<'a>> {
        let is_named_by_site = |node: &Node| match &node.expr().kind {
            ExprKind::Call(call) => call.name_span == site,
            ExprKind::OpAssign(assign) => assign.operator_span == site,
            ExprKind::Constant(constant) => constant.name_span == site,
            _ => false,
        };
        self.nodes()
            .find(is_named_by_site)
            .or_else(|| self.nodes().rfind(|node| contains(node.span(), site)))
    }

    /// Each assignment in the order of the text, with what it assigns to.
    pub fn assignments(&'a self) -> Vec<(Node<'a>, &'a Target)> {
        let mut found = Vec::new();
        for node in self.nodes() {
            found.extend(
                node.expr()
                    .targets()
                    .into_iter()
                    .map(|target| (node, target)),
            );
        }
        found.sort_by_key(|(_, target)| target.span.start);
        found
    }

    /// The assignments to a local or an instance variable of this name, in any scope.
    pub fn assignments_to(&'a self, name: &str) -> Vec<(Node<'a>, &'a Target)> {
        let mut found = self.assignments();
        found.retain(|(_, target)| {
            matches!(&target.kind, TargetKind::Local(own) | TargetKind::InstanceVar(own) if **own == *name)
        });
        found
    }
}

impl<'a> Node<'a> {
    pub fn expr(self) -> &'a Expr {
        self.tree.nodes[self.index].0
    }

    pub fn span(self) -> Span {
        self.expr().span
    }

    pub fn parent(self) -> Option<Self> {
        self.tree.nodes[self.index]
            .1
            .map(|index| Self { index, ..self })
    }

    /// The expressions around this one, nearest first.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    /// The nearest `def`, `class` or `module`, which no local crosses. There is none at the top level.
    pub fn gate(self) -> Option<Self> {
        self.ancestors().find(|node| match &node.expr().kind {
            ExprKind::Def(_) => true,
            ExprKind::Class { superclass, .. } => superclass
                .as_ref()
                .is_none_or(|head| !contains(head.span, self.span())),
            ExprKind::Module { .. } | ExprKind::SingletonClass { .. } => true,
            _ => false,
        })
    }

    pub fn shares_gate_with(self, other: Self) -> bool {
        self.gate().map(|gate| gate.index) == other.gate().map(|gate| gate.index)
    }

    /// The span of the nearest block around this, within its gate.
    pub fn block(self) -> Option<Span> {
        let gate = self.gate().map(|gate| gate.index);
        let blocks = self
            .ancestors()
            .take_while(|node| Some(node.index) != gate)
            .filter_map(Self::own_block);
        blocks
            .map(|block| block.span)
            .find(|span| contains(*span, self.span()))
    }

    /// The block that is written on this call, or that this lambda is.
    pub fn own_block(self) -> Option<&'a crate::syntax::ast::Block> {
        match &self.expr().kind {
            ExprKind::Lambda(block) => Some(block),
            ExprKind::Call(call) => match &call.block {
                Some(BlockArg::Literal(block)) => Some(block),
                _ => None,
            },
            _ => None,
        }
    }
}

/// An expression without the parentheses around it.
pub fn unwrapped(mut expr: &Expr) -> &Expr {
    loop {
        expr = match &expr.kind {
            ExprKind::Paren(inner) => inner,
            ExprKind::Sequence(statements) if statements.len() == 1 => &statements[0],
            _ => return expr,
        }
    }
}
