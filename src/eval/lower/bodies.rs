//! Lowering whole bodies, with their parameters: files, `eval` strings, class bodies, methods and blocks.

use std::rc::Rc;

use super::scopes::LocalScope;
use super::{Lowerer, Position, Unit};
use crate::eval::nodes::branches::{redoable, sequence};
use crate::eval::nodes::operand::Operand;
use crate::eval::nodes::variables::set_local;
use crate::runtime::{Code, CodeKind, Env, Exec, KeywordParameter, Parameters, Sym};
use crate::syntax::Span;
use crate::syntax::ast::{Block, Def, Param, Params, Scope, Target, TargetKind, Targets};
use crate::text::Encoding;

/// What lowering a parameter list leaves for the body's `Code`.
#[derive(Default)]
pub(super) struct Head {
    pub parameters: Parameters,
    /// Runs before the body, to take destructured parameters apart.
    pub prologue: Vec<Exec>,
    pub destructured: std::ops::Range<usize>,
}

impl Lowerer {
    fn new(unit: Rc<Unit>, kind: CodeKind, label: &str) -> Self {
        Self {
            unit,
            scope: LocalScope::new(kind, label.into(), 0),
            outer: Vec::new(),
            level: 0,
        }
    }

    fn inside(unit: Rc<Unit>, env: &Env) -> Self {
        let mut outer: Vec<_> = env
            .frame()
            .outwards()
            .filter_map(|frame| frame.code())
            .map(LocalScope::of_running)
            .collect();
        outer.reverse();
        let scope = LocalScope::new(
            CodeKind::Eval,
            env.code().label.clone(),
            env.code().block_depth,
        );
        Self {
            unit,
            scope,
            outer,
            level: 0,
        }
    }

    pub fn lower_file(unit: Rc<Unit>, body: &Scope, label: &str) -> Rc<Code> {
        Self::new(unit, CodeKind::Top, label).body(
            &Params::default(),
            body,
            body.body.span,
            Span::default(),
        )
    }

    pub fn lower_eval(unit: Rc<Unit>, body: &Scope, env: &Env) -> Rc<Code> {
        Self::inside(unit, env).body(&Params::default(), body, body.body.span, Span::default())
    }

    pub(super) fn lower_class_body(
        unit: Rc<Unit>,
        body: &Scope,
        label: &str,
        span: Span,
    ) -> Rc<Code> {
        Self::new(unit, CodeKind::Class, label).body(
            &Params::default(),
            body,
            span,
            Span::default(),
        )
    }

    /// Code for an `eval` that does nothing but have one local.
    pub fn lower_declaration(name: Sym, env: &Env) -> Rc<Code> {
        let unit = Unit {
            source: env.code().source.clone(),
            encoding: Encoding::Utf8,
            freezes_strings: false,
            chills_strings: false,
            probes: None,
        };
        let mut lowerer = Self::inside(Rc::new(unit), env);
        lowerer.scope.add_slot(name);
        lowerer.finish(
            Head::default(),
            Operand::NIL.into_exec(),
            env.code().span,
            Span::default(),
        )
    }

    /// `level` is how deep the `def` stands in a tree that is being lowered.
    pub(super) fn lower_def(unit: Rc<Unit>, def: &Def, level: u32) -> Rc<Code> {
        let mut lowerer = Self {
            level,
            ..Self::new(unit, CodeKind::Method, &def.name)
        };
        lowerer.body(&def.params, &def.scope, def.span, Span::default())
    }

    pub(super) fn block_code(
        &mut self,
        block: &Block,
        call_site: Span,
        is_lambda: bool,
    ) -> Rc<Code> {
        self.in_block(|lowerer| {
            lowerer.scope.is_lambda = is_lambda;
            lowerer.body(&block.params, &block.scope, block.span, call_site)
        })
    }

    pub(super) fn in_block(&mut self, lower: impl FnOnce(&mut Self) -> Rc<Code>) -> Rc<Code> {
        let inner = LocalScope::new(
            CodeKind::Block,
            self.scope.label.clone(),
            self.scope.block_depth + 1,
        );
        self.outer.push(std::mem::replace(&mut self.scope, inner));
        let code = lower(self);
        if let Some(outer) = self.outer.pop() {
            self.scope = outer;
        }
        code
    }

    fn body(&mut self, params: &Params, scope: &Scope, span: Span, call_site: Span) -> Rc<Code> {
        let head = self.head(params, scope);
        let body = self.branch(&scope.body, Position::Tail);
        self.finish(head, body, span, call_site)
    }

    fn head(&mut self, params: &Params, scope: &Scope) -> Head {
        let mut patterns = Vec::new();
        let mut positional = |lowerer: &mut Self, list: &[Param]| {
            for param in list {
                match param {
                    Param::Named(ident) => _ = lowerer.scope.add_slot(Sym::new(&ident.name)),
                    Param::Destructure(targets, span) => {
                        patterns.push((lowerer.scope.add_hidden_slot(), targets.clone(), *span))
                    }
                }
            }
        };
        positional(self, &params.required);
        for ident in params
            .optional
            .iter()
            .map(|optional| &optional.ident)
            .chain(&params.rest)
        {
            self.scope.add_slot(Sym::new(&ident.name));
        }
        positional(self, &params.post);
        for ident in params
            .keywords
            .iter()
            .map(|key| &key.ident)
            .chain(&params.keyword_rest)
            .chain(&params.block)
        {
            self.scope.add_slot(Sym::new(&ident.name));
        }
        let count = self.scope.names.len();
        self.scope.block_slot = params.block.as_ref().map(|_| count - 1);
        patterns
            .iter()
            .for_each(|(_, targets, _)| self.declare_targets(targets));
        let destructured = count..self.scope.names.len();
        for name in &scope.locals {
            self.scope.declare(Sym::new(name));
        }
        let take_apart = |(slot, targets, span): &(usize, Box<Targets>, Span)| {
            self.assign_many(targets, Operand::Local(*slot), *span)
        };
        let prologue = patterns.iter().map(take_apart).collect();
        self.scope.argument_slots = destructured.end;
        Head {
            parameters: self.parameters(params),
            prologue,
            destructured,
        }
    }

    fn declare_targets(&mut self, targets: &Targets) {
        for Target { kind, .. } in targets
            .before
            .iter()
            .chain(targets.rest.iter().flatten())
            .chain(&targets.after)
        {
            match kind {
                TargetKind::Local(name) => _ = self.scope.declare(Sym::new(name)),
                TargetKind::Multiple(inner) => self.declare_targets(inner),
                _ => {}
            }
        }
    }

    fn parameters(&mut self, params: &Params) -> Parameters {
        let positional = params.required.len() + params.optional.len() + params.post.len();
        let optional = params
            .optional
            .iter()
            .map(|optional| self.value(&optional.default))
            .collect();
        let keywords = params.keywords.iter().map(|keyword| KeywordParameter {
            name: Sym::new(&keyword.ident.name),
            default: keyword.default.as_ref().map(|default| self.value(default)),
        });
        let defaults = (params.optional.iter().map(|it| it.default.span))
            .chain((params.keywords.iter()).filter_map(|it| Some(it.default.as_ref()?.span)))
            .reduce(|first, last| Span {
                end: last.end,
                ..first
            });
        Parameters {
            required: params.required.len(),
            defaults: defaults.unwrap_or_default(),
            optional,
            rest: params.rest.is_some(),
            post: params.post.len(),
            keywords: keywords.collect(),
            keyword_rest: params.keyword_rest.is_some(),
            block: params.block.is_some(),
            refuses_keywords: params.no_keywords,
            spreads: self.scope.kind == CodeKind::Block
                && (positional > 1
                    || positional == 1 && (params.rest.is_some() || params.trailing_comma)),
            ..Parameters::default()
        }
    }

    pub(super) fn finish(
        &mut self,
        head: Head,
        body: Exec,
        span: Span,
        call_site: Span,
    ) -> Rc<Code> {
        let Head {
            mut parameters,
            mut prologue,
            destructured,
        } = head;
        let scope = &mut self.scope;
        let assigned = std::mem::take(&mut scope.assigned_arguments);
        parameters.block_is_lazy = scope
            .block_slot
            .is_some_and(|slot| !assigned.contains(&slot));
        let saved_parameters: Box<[_]> = assigned
            .into_iter()
            .map(|slot| (slot, scope.add_hidden_slot()))
            .collect();
        prologue.extend(
            saved_parameters
                .iter()
                .map(|&(slot, saved)| set_local(0, saved, Operand::Local(slot), false)),
        );
        let code = Code {
            body: sequence(prologue, if scope.has_redo { redoable(body) } else { body }),
            kind: scope.kind,
            source: self.unit.source.clone(),
            span,
            label: scope.label.clone(),
            block_depth: scope.block_depth,
            call_site,
            names: std::mem::take(&mut scope.names).into(),
            parameters,
            saved_parameters,
            destructured,
            statements: std::mem::take(&mut scope.statements).into(),
            writes: std::mem::take(&mut scope.writes).into(),
            quick_arity: Code::NO_QUICK_ENTRY,
            simple_counts: 0..0,
        };
        code.finish()
    }
}
