//! Visits the expressions directly below a node, whatever its kind.

use std::rc::Rc;

use super::ast::*;
use super::source::Span;

impl Expr {
    /// What this very expression assigns to, with multiple targets taken apart.
    pub fn targets(&self) -> Vec<&Target> {
        let mut waiting = match &self.kind {
            ExprKind::Assign(assign) => vec![&assign.target],
            ExprKind::OpAssign(assign) => vec![&assign.target],
            ExprKind::For(each) => vec![&each.target],
            _ => Vec::new(),
        };
        let mut found = Vec::new();
        while let Some(target) = waiting.pop() {
            match &target.kind {
                TargetKind::Multiple(many) => {
                    let rest = many.rest.iter().flatten();
                    waiting.extend(many.before.iter().chain(rest).chain(&many.after));
                }
                _ => found.push(target),
            }
        }
        found
    }

    pub fn new(kind: ExprKind, span: Span) -> Expr {
        let mut expr = Expr {
            kind,
            span,
            height: 0,
        };
        let mut tallest = 0;
        expr.each_child(&mut |child| tallest = tallest.max(child.height));
        expr.height = tallest + 1;
        expr
    }

    /// Calls `visit` with each expression directly below this one: also those in targets,
    /// patterns and parameters, and the bodies of blocks, methods and classes.
    pub fn each_child<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        shared::children(self, visit);
    }

    pub(super) fn each_child_mut<'a>(&'a mut self, visit: &mut dyn FnMut(&'a mut Expr)) {
        unique::children(self, visit);
    }
}

/// The one walk, written for either kind of reference. `$open` looks through an `Rc`.
macro_rules! walker {
    ($module:ident, $open:path $(, $mut:tt)?) => {
        mod $module {
            use super::*;

            type Visit<'a, 'v> = &'v mut dyn FnMut(&'a $($mut)? Expr);

            pub fn children<'a>(expr: &'a $($mut)? Expr, visit: Visit<'a, '_>) {
                use ExprKind::*;
                match &$($mut)? expr.kind {
                    Nil | True | False | SelfRef | File | Line | Encoding | Integer(_)
                    | BigInteger(_) | Float(_) | Rational(_) | Local(_) | InstanceVar(_)
                    | ClassVar(_) | Global(_) | NthRef(_) | BackRef(_) | Redo | Retry
                    | AliasGlobal { .. } => {}
                    Imaginary(inner) | Splat(inner) | Paren(inner) | Defined(inner)
                    | MatchLastLine(inner) | AtStart(inner) | MatchCaptures { call: inner, .. } => {
                        visit(inner)
                    }
                    Str(list) | Symbol(list) | Shell(list) => parts(list, visit),
                    Regexp(node) => parts(&$($mut)? node.parts, visit),
                    Array(list) | Sequence(list) | Undef(list) => all(list, visit),
                    Hash(list) => items(list, visit),
                    Range { from, to, .. } => {
                        for end in [from, to].into_iter().flatten() {
                            visit(end);
                        }
                    }
                    Lambda(node) | AtExit(node) => block(node, visit),
                    Constant(node) => constant(node, visit),
                    Assign(node) => {
                        target(&$($mut)? node.target, visit);
                        visit(&$($mut)? node.value);
                    }
                    OpAssign(node) => {
                        target(&$($mut)? node.target, visit);
                        visit(&$($mut)? node.value);
                    }
                    Call(node) => {
                        all(&$($mut)? node.receiver, visit);
                        args(&$($mut)? node.args, visit);
                        block_arg(&$($mut)? node.block, visit);
                    }
                    Super(node) => {
                        if let Some(list) = &$($mut)? node.args {
                            args(list, visit);
                        }
                        block_arg(&$($mut)? node.block, visit);
                    }
                    Yield(list) => args(list, visit),
                    And(left, right) | Or(left, right) | Alias { new: left, old: right }
                    | FlipFlop { from: left, to: right, .. } => {
                        visit(left);
                        visit(right);
                    }
                    If(node) => {
                        visit(&$($mut)? node.condition);
                        all(&$($mut)? node.then, visit);
                        all(&$($mut)? node.otherwise, visit);
                    }
                    While(node) => {
                        visit(&$($mut)? node.condition);
                        visit(&$($mut)? node.body);
                    }
                    For(node) => {
                        target(&$($mut)? node.target, visit);
                        visit(&$($mut)? node.collection);
                        visit(&$($mut)? node.body);
                    }
                    Case(node) => {
                        all(&$($mut)? node.subject, visit);
                        for when in &$($mut)? node.whens {
                            all(&$($mut)? when.tests, visit);
                            visit(&$($mut)? when.body);
                        }
                        all(&$($mut)? node.otherwise, visit);
                    }
                    CaseIn(node) => {
                        visit(&$($mut)? node.subject);
                        for arm in &$($mut)? node.arms {
                            pattern(&$($mut)? arm.pattern, visit);
                            if let Some(guard) = &$($mut)? arm.guard {
                                visit(&$($mut)? guard.condition);
                            }
                            visit(&$($mut)? arm.body);
                        }
                        all(&$($mut)? node.otherwise, visit);
                    }
                    Match { value, pattern: node, .. } => {
                        visit(value);
                        pattern(node, visit);
                    }
                    Begin(node) => {
                        visit(&$($mut)? node.body);
                        for rescue in &$($mut)? node.rescues {
                            all(&$($mut)? rescue.classes, visit);
                            if let Some(node) = &$($mut)? rescue.target {
                                target(node, visit);
                            }
                            visit(&$($mut)? rescue.body);
                        }
                        all(&$($mut)? node.otherwise, visit);
                        all(&$($mut)? node.ensure, visit);
                    }
                    Return(value) | Break(value) | Next(value) => {
                        if let Some(value) = value {
                            visit(value);
                        }
                    }
                    Def(node) => {
                        let node = $open(node);
                        all(&$($mut)? node.singleton, visit);
                        params(&$($mut)? node.params, visit);
                        visit(&$($mut)? node.scope.body);
                    }
                    Class { path, superclass, body } => {
                        constant(path, visit);
                        if let Some(superclass) = superclass {
                            visit(superclass);
                        }
                        visit(&$($mut)? $open(body).body);
                    }
                    Module { path, body } => {
                        constant(path, visit);
                        visit(&$($mut)? $open(body).body);
                    }
                    SingletonClass { object, body } => {
                        visit(object);
                        visit(&$($mut)? $open(body).body);
                    }
                }
            }

            fn all<'a>(list: impl IntoIterator<Item = &'a $($mut)? Expr>, visit: Visit<'a, '_>) {
                list.into_iter().for_each(visit);
            }

            fn parts<'a>(list: &'a $($mut)? [StrPart], visit: Visit<'a, '_>) {
                for part in list {
                    if let StrPart::Code(code) = part {
                        visit(code);
                    }
                }
            }

            fn items<'a>(list: &'a $($mut)? [HashItem], visit: Visit<'a, '_>) {
                for item in list {
                    match item {
                        HashItem::Pair(key, value) => all([key, value], visit),
                        HashItem::Splat(value) => visit(value),
                    }
                }
            }

            fn args<'a>(list: &'a $($mut)? [Arg], visit: Visit<'a, '_>) {
                for arg in list {
                    match arg {
                        Arg::Positional(value) | Arg::Splat(value) => visit(value),
                        Arg::Keywords(list, _) => items(list, visit),
                        Arg::Forward(_) => {}
                    }
                }
            }

            fn block_arg<'a>(node: &'a $($mut)? Option<BlockArg>, visit: Visit<'a, '_>) {
                match node {
                    Some(BlockArg::Literal(node)) => block(node, visit),
                    Some(BlockArg::Pass(value)) => visit(value),
                    None => {}
                }
            }

            fn block<'a>(node: &'a $($mut)? Block, visit: Visit<'a, '_>) {
                params(&$($mut)? node.params, visit);
                visit(&$($mut)? node.scope.body);
            }

            fn params<'a>(node: &'a $($mut)? Params, visit: Visit<'a, '_>) {
                for param in &$($mut)? node.optional {
                    visit(&$($mut)? param.default);
                }
                for param in &$($mut)? node.keywords {
                    all(&$($mut)? param.default, visit);
                }
            }

            fn constant<'a>(node: &'a $($mut)? Constant, visit: Visit<'a, '_>) {
                if let ConstantBase::Expr(base) = &$($mut)? node.base {
                    visit(base);
                }
            }

            fn target<'a>(node: &'a $($mut)? Target, visit: Visit<'a, '_>) {
                use TargetKind::*;
                match &$($mut)? node.kind {
                    Local(_) | InstanceVar(_) | ClassVar(_) | Global(_) => {}
                    Constant(node) => constant(node, visit),
                    Attribute { receiver, .. } => visit(receiver),
                    Index { receiver, args: list } => {
                        visit(receiver);
                        args(list, visit);
                    }
                    Multiple(list) => {
                        let Targets { before, rest, after } = &$($mut)? **list;
                        let rest = rest.into_iter().flatten();
                        for node in before.into_iter().chain(rest).chain(after) {
                            target(node, visit);
                        }
                    }
                }
            }

            fn patterns<'a>(list: &'a $($mut)? [Pattern], visit: Visit<'a, '_>) {
                for node in list {
                    pattern(node, visit);
                }
            }

            fn pattern<'a>(node: &'a $($mut)? Pattern, visit: Visit<'a, '_>) {
                match &$($mut)? node.kind {
                    PatternKind::Value(value) => visit(value),
                    PatternKind::Bind(_) => {}
                    PatternKind::Capture(inner, _) => pattern(inner, visit),
                    PatternKind::Alternatives(list) => patterns(list, visit),
                    PatternKind::Array(node) => {
                        all(&$($mut)? node.constant, visit);
                        patterns(&$($mut)? node.before, visit);
                        patterns(&$($mut)? node.after, visit);
                    }
                    PatternKind::Find(node) => {
                        all(&$($mut)? node.constant, visit);
                        patterns(&$($mut)? node.middle, visit);
                    }
                    PatternKind::Hash(node) => {
                        all(&$($mut)? node.constant, visit);
                        for (_, value) in &$($mut)? node.pairs {
                            pattern(value, visit);
                        }
                    }
                }
            }
        }
    };
}

walker!(shared, Rc::as_ref);
walker!(unique, Rc::make_mut, mut);
