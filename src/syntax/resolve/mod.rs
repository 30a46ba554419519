//! One pass over the finished tree, in the order of the text. It tells locals from calls, lists
//! each scope's locals, and refuses what is wrong only because of where it stands.

mod bindings;
mod lints;
mod placement;

use std::rc::Rc;

use bindings::ImplicitParams;
use placement::Context;

use super::ParseOptions;
use super::ast::*;
use super::error::{SyntaxError, Warning};
use super::locals::Locals;
use super::source::{Source, Span};

struct Resolver<'a> {
    source: &'a Source,
    locals: Locals,
    context: Context,
    /// What the innermost scope has used of `it` and `_1`, if it is a block.
    implicit: Option<ImplicitParams>,
    /// How many have been met. Each keeps its state outside the blocks around it.
    flip_flops: usize,
    error: Option<SyntaxError>,
    warnings: &'a mut Vec<Warning>,
}

pub fn resolve(
    mut body: Expr,
    source: &Source,
    options: &ParseOptions,
    warnings: &mut Vec<Warning>,
) -> Result<Scope, SyntaxError> {
    let locals = Locals::seeded(&options.locals);
    let context = Context::outermost(options);
    let mut resolver = Resolver {
        source,
        locals,
        context,
        implicit: None,
        flip_flops: 0,
        error: None,
        warnings,
    };
    resolver.locals.open_block();
    if let ExprKind::Sequence(statements) = &mut body.kind {
        resolver.lint_statements(statements);
        statements
            .iter_mut()
            .for_each(|statement| resolver.top_statement(statement));
        statements.sort_by_key(|statement| !matches!(statement.kind, ExprKind::AtStart(_)));
    } else {
        resolver.top_statement(&mut body);
    }
    resolver.error.map_or_else(
        || {
            Ok(Scope {
                locals: resolver.locals.close(),
                body,
            })
        },
        Err,
    )
}

impl Resolver<'_> {
    fn fail(&mut self, span: Span, message: impl Into<String>) {
        self.error
            .get_or_insert_with(|| SyntaxError::new(span, message));
    }

    fn top_statement(&mut self, statement: &mut Expr) {
        match &mut statement.kind {
            ExprKind::AtStart(body) => match &mut body.kind {
                ExprKind::Sequence(list) => {
                    list.iter_mut().for_each(|inner| self.top_statement(inner))
                }
                _ => self.top_statement(body),
            },
            _ => self.visit(statement),
        }
    }

    fn visit(&mut self, expr: &mut Expr) {
        self.check_placement(expr);
        self.lint(expr);
        self.flip_flops += usize::from(matches!(expr.kind, ExprKind::FlipFlop { .. }));
        match &mut expr.kind {
            ExprKind::Call(call) if call.style == CallStyle::Identifier => {
                if let Some(local) = self.local_named(&call.name, expr.span) {
                    expr.kind = ExprKind::Local(local);
                }
            }
            ExprKind::Call(call) => {
                self.visit_all(&mut call.receiver);
                self.call_tail(&mut call.args, &mut call.block);
            }
            ExprKind::Super(call) => self.call_tail(
                call.args.as_deref_mut().unwrap_or_default(),
                &mut call.block,
            ),
            ExprKind::Lambda(block) | ExprKind::AtExit(block) => self.block(block),
            ExprKind::Assign(assign) => {
                self.target(&mut assign.target);
                self.visit(&mut assign.value);
            }
            ExprKind::OpAssign(assign) => {
                // Ruby lets a method say `CONSTANT ||= value`.
                self.within(
                    Context {
                        in_def: false,
                        ..self.context
                    },
                    |this| this.target(&mut assign.target),
                );
                self.visit(&mut assign.value);
            }
            ExprKind::MatchCaptures { call, names } => {
                self.visit(call);
                names.iter().for_each(|name| self.declare(name, expr.span));
            }
            ExprKind::Match { value, pattern, .. } => {
                self.visit(value);
                self.top_pattern(pattern);
            }
            ExprKind::If(_) => self.visit_in_text_order(expr),
            ExprKind::While(_) => self.within(self.context.in_loop(), |this| {
                this.visit_in_text_order(expr)
            }),
            ExprKind::Defined(operand) => self.within(
                Context {
                    in_defined: true,
                    ..self.context
                },
                |this| this.visit(operand),
            ),
            ExprKind::For(node) => self.for_loop(node),
            ExprKind::CaseIn(node) => self.case_in(node),
            ExprKind::Begin(node) => self.begin(node),
            ExprKind::Def(def) => self.def(Rc::make_mut(def)),
            ExprKind::Class {
                path,
                superclass,
                body,
            } => {
                self.constant_base(path);
                self.visit_all(superclass.as_deref_mut());
                self.gate(Context::class_body(false), None, Rc::make_mut(body));
            }
            ExprKind::Module { path, body } => {
                self.constant_base(path);
                self.gate(Context::class_body(false), None, Rc::make_mut(body));
            }
            ExprKind::SingletonClass { object, body } => {
                self.visit(object);
                self.gate(
                    Context::class_body(self.context.in_def),
                    None,
                    Rc::make_mut(body),
                );
            }
            _ => expr.each_child_mut(&mut |child| self.visit(child)),
        }
    }

    fn visit_all<'e>(&mut self, list: impl IntoIterator<Item = &'e mut Expr>) {
        list.into_iter().for_each(|expr| self.visit(expr));
    }

    /// A modifier's body is written, and so declares its locals, before its condition.
    fn visit_in_text_order(&mut self, expr: &mut Expr) {
        let mut children = Vec::new();
        expr.each_child_mut(&mut |child| children.push(child));
        children.sort_by_key(|child| child.span.start);
        self.visit_all(children);
    }

    fn within(&mut self, context: Context, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.context, context);
        visit(self);
        self.context = outer;
    }

    fn call_tail(&mut self, args: &mut [Arg], block: &mut Option<BlockArg>) {
        for arg in args {
            match arg {
                Arg::Positional(value) | Arg::Splat(value) => self.visit(value),
                Arg::Forward(span) => self.check_forwarding(*span),
                Arg::Keywords(items, _) => {
                    self.lint_keys(items);
                    for item in items {
                        match item {
                            HashItem::Pair(key, value) => self.visit_all([key, value]),
                            HashItem::Splat(value) => self.visit(value),
                        }
                    }
                }
            }
        }
        match block {
            Some(BlockArg::Literal(block)) => self.block(block),
            Some(BlockArg::Pass(value)) => self.visit(value),
            None => {}
        }
    }

    fn constant_base(&mut self, constant: &mut Constant) {
        if let ConstantBase::Expr(base) = &mut constant.base {
            self.visit(base);
        }
    }

    fn for_loop(&mut self, node: &mut For) {
        self.target(&mut node.target);
        self.visit(&mut node.collection);
        self.within(self.context.in_loop(), |this| this.visit(&mut node.body));
    }

    fn case_in(&mut self, node: &mut CaseIn) {
        self.visit(&mut node.subject);
        for arm in &mut node.arms {
            self.top_pattern(&mut arm.pattern);
            self.visit_all(arm.guard.as_mut().map(|guard| &mut guard.condition));
            self.visit(&mut arm.body);
        }
        self.visit_all(&mut node.otherwise);
    }

    fn begin(&mut self, node: &mut Begin) {
        self.visit(&mut node.body);
        for rescue in &mut node.rescues {
            self.visit_all(&mut rescue.classes);
            if let Some(target) = &mut rescue.target {
                self.target(target);
            }
            self.within(
                Context {
                    may_retry: true,
                    ..self.context
                },
                |this| this.visit(&mut rescue.body),
            );
        }
        self.visit_all(node.otherwise.iter_mut().chain(&mut node.ensure));
    }

    fn def(&mut self, def: &mut Def) {
        self.visit_all(&mut def.singleton);
        if def.singleton.is_none() {
            self.check_not_numbered(&def.name, def.name_span);
        }
        self.gate(
            Context::method_body(&def.params),
            Some(&mut def.params),
            &mut def.scope,
        );
    }

    /// The body of a method or class.
    fn gate(&mut self, context: Context, params: Option<&mut Params>, scope: &mut Scope) {
        let outer = self.implicit.take();
        self.locals.open_gate();
        self.within(context, |this| this.scope(params, scope));
        self.implicit = outer;
    }

    fn block(&mut self, block: &mut Block) {
        if block.params.forwards {
            self.fail(
                block.params.span,
                "unexpected ... in the parameters of a block",
            );
        }
        let implicit = ImplicitParams::new(&block.params, self.implicit.as_ref());
        let outer = self.implicit.replace(implicit);
        let (outer_locals, flip_flops) = (self.locals.count_here() as u32, self.flip_flops);
        self.locals.open_block();
        let context = self.context.in_block(&block.params);
        self.within(context, |this| {
            this.scope(Some(&mut block.params), &mut block.scope)
        });
        block.outer_locals =
            (!self.context.in_def && flip_flops == self.flip_flops).then_some(outer_locals);
        if let Some(used) = std::mem::replace(&mut self.implicit, outer) {
            used.apply(block, self.implicit.as_mut());
        }
    }

    /// Fills and closes the scope that was just opened.
    fn scope(&mut self, params: Option<&mut Params>, scope: &mut Scope) {
        let names = params.map(|params| self.params(params)).unwrap_or_default();
        self.visit(&mut scope.body);
        scope.locals = self.locals.close();
        // A default value can declare a local between two parameters.
        scope.locals.sort_by_key(|local| !names.contains(local));
    }
}
