//! Lowering: one walk over a syntax tree that resolves locals to slots and picks a node for each expression.

mod assignment;
mod bodies;
mod calls;
mod control;
mod defined;
mod definitions;
mod jumps;
mod literals;
mod patterns;
mod scopes;
mod variables;
mod waiting;

use std::rc::Rc;

use super::coverage::{self, Probes};
use super::nodes::branches;
use super::nodes::operand::Operand;
use crate::runtime::{
    CallSite, Exec, MarkedNil, NilPlace, NilReason, Result, SiteKind, Sym, Vm, ensure_stack, raise,
    settle_author,
};
use crate::syntax::ast::{Expr, ExprKind, Program};
use crate::syntax::{Source, Span};
use crate::text::Encoding;
use scopes::LocalScope;

/// What all the code of one file or `eval` string shares.
pub struct Unit {
    source: Rc<Source>,
    encoding: Encoding,
    freezes_strings: bool,
    chills_strings: bool,
    /// Only while coverage is being measured.
    probes: Option<Probes>,
}

#[derive(Default)]
struct FrozenByDefault(bool);

/// `--enable=frozen-string-literal`, for the program's files that have no magic comment.
pub fn freeze_strings_by_default(vm: &mut Vm, on: bool) {
    vm.state::<FrozenByDefault>().0 = on;
}

impl Unit {
    pub fn new(
        vm: &mut Vm,
        source: Rc<Source>,
        program: &Program,
        encoding: Option<Encoding>,
    ) -> Result<Rc<Self>> {
        let is_eval = encoding.is_some();
        let encoding = match &program.encoding {
            Some(name) => match Encoding::find(name) {
                Some(encoding) => encoding,
                None => raise!(
                    vm,
                    ArgumentError,
                    "unknown or invalid encoding in the magic comment: {name}"
                ),
            },
            None => encoding.unwrap_or(Encoding::Utf8),
        };
        settle_author(&source, false);
        let by_default = vm.state::<FrozenByDefault>().0 && !source.path.starts_with("<balas>");
        Ok(Rc::new(Self {
            probes: coverage::enter(vm, &source, program, is_eval),
            chills_strings: program.frozen_string_literal.is_none()
                && !source.path.starts_with("<balas>"),
            source,
            encoding,
            freezes_strings: program.frozen_string_literal.unwrap_or(by_default),
        }))
    }
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Discarded,
    Used,
    /// It is the value of the frame, so a `return` or `next` here needs no jump.
    Tail,
    /// It is discarded and ends the body of a loop, so a `next` here needs no jump.
    LoopTail,
}

impl Position {
    fn is_used(self) -> bool {
        matches!(self, Self::Used | Self::Tail)
    }
}

/// Lowering and evaluation check the stack once in this many levels of a tree.
const LEVELS_PER_CHECK: u32 = 24;

pub struct Lowerer {
    unit: Rc<Unit>,
    scope: LocalScope,
    /// The scopes around `scope` whose locals it can see, outermost first.
    outer: Vec<LocalScope>,
    level: u32,
}

impl Lowerer {
    /// Lowers one level further down.
    fn descend(&mut self, lower: impl FnOnce(&mut Self) -> Operand) -> Operand {
        self.level += 1;
        let operand = match self.level % LEVELS_PER_CHECK {
            0 => match ensure_stack(64 << 10, || lower(self)) {
                Operand::Any(exec) => branches::deep(exec).into(),
                leaf => leaf,
            },
            _ => lower(self),
        };
        self.level -= 1;
        operand
    }

    fn operand(&mut self, expr: &Expr) -> Operand {
        self.lower(expr, Position::Used)
    }

    fn value(&mut self, expr: &Expr) -> Exec {
        self.operand(expr).into_exec()
    }

    fn site(&self, name: Sym, span: Span) -> CallSite {
        CallSite::new(name, SiteKind::OnSelf, span)
    }

    fn nil_place(&self, span: Span) -> NilPlace {
        NilPlace::of(&self.unit.source, span)
    }

    /// A nil that remembers that it was made at `span`.
    fn nil(&self, reason: NilReason, span: Span) -> MarkedNil {
        self.nil_place(span).nil(reason)
    }

    fn nil_operand(&self, reason: NilReason, span: Span) -> Operand {
        Operand::Constant(self.nil(reason, span).into())
    }

    fn lower(&mut self, expr: &Expr, position: Position) -> Operand {
        let lowered = self.descend(|lowerer| lowerer.by_kind(expr, position));
        match &self.unit.probes {
            Some(probes) => probes.wrap(expr, lowered),
            None => lowered,
        }
    }

    /// What counts, for coverage, that a `case` with no `else` matched nothing.
    fn absent_else(&self, otherwise: &Option<Expr>) -> Option<Exec> {
        self.unit.probes.as_ref()?.absent(otherwise)
    }

    fn by_kind(&mut self, expr: &Expr, position: Position) -> Operand {
        let span = expr.span;
        let exec = match &expr.kind {
            ExprKind::Nil => return self.nil_operand(NilReason::Literal, span),
            ExprKind::Sequence(statements) if statements.is_empty() => {
                return self.nil_operand(NilReason::EmptyBody, span);
            }
            ExprKind::SelfRef => return Operand::This,
            ExprKind::Local(name) => return self.local(name),
            ExprKind::InstanceVar(name) => {
                return Operand::Ivar(self.ivar_name(name), self.nil_place(span));
            }
            ExprKind::ClassVar(name) => self.class_variable(name, span),
            ExprKind::Global(name) => self.global(name, span),
            ExprKind::BackRef(sign) => self.global(&format!("${sign}"), span),
            ExprKind::NthRef(index) => self.capture(*index, span),
            ExprKind::Constant(constant) => return self.constant(constant),
            ExprKind::Assign(assign) => self.assign(assign, position.is_used()),
            ExprKind::OpAssign(assign) => self.operator_assign(assign, position.is_used()),
            ExprKind::MatchCaptures { call, names } => self.match_captures(call, names),
            ExprKind::Call(call) => return self.call(call),
            ExprKind::Super(call) => self.super_call(call, span),
            ExprKind::Yield(args) => self.yield_call(args, span),
            ExprKind::Lambda(block) => self.lambda(block),
            ExprKind::Sequence(statements) => return self.statements(statements, position),
            ExprKind::Paren(inner) | ExprKind::AtStart(inner) => {
                return self.parenthesised(inner, position);
            }
            ExprKind::And(left, right) => {
                branches::logic::<true>(self.value(left), self.lower(right, position).into_exec())
            }
            ExprKind::Or(left, right) => {
                branches::logic::<false>(self.value(left), self.lower(right, position).into_exec())
            }
            ExprKind::Defined(inner) => self.defined(inner),
            ExprKind::If(branch) => self.conditional(branch, position),
            ExprKind::While(repeat) => self.while_loop(repeat, span),
            ExprKind::For(each) => self.for_loop(each, span),
            ExprKind::Case(case) => self.case_when(case, position, span),
            ExprKind::CaseIn(case) => self.case_in(case, position, span),
            ExprKind::Match {
                value,
                pattern,
                raises,
            } => self.lone_pattern(value, pattern, *raises),
            ExprKind::FlipFlop {
                from,
                to,
                exclusive,
            } => self.flip_flop(from, to, *exclusive),
            ExprKind::MatchLastLine(regexp) => self.match_last_line(regexp),
            ExprKind::Begin(begin) => self.begin(begin, position),
            ExprKind::Return(value) => return self.return_jump(value.as_deref(), position, span),
            ExprKind::Next(value) => return self.next_jump(value.as_deref(), position, span),
            ExprKind::Break(value) => self.break_jump(value.as_deref(), span),
            ExprKind::Redo => self.redo_jump(),
            ExprKind::Retry => Self::retry_jump(),
            ExprKind::Def(def) => self.def(def),
            ExprKind::Class {
                path,
                superclass,
                body,
            } => self.class(path, Some(superclass.as_deref()), body, span),
            ExprKind::Module { path, body } => self.class(path, None, body, span),
            ExprKind::SingletonClass { object, body } => self.singleton_class(object, body, span),
            ExprKind::Alias { new, old } => self.alias(new, old, span),
            ExprKind::AliasGlobal { new, old } => Self::alias_global(new, old),
            ExprKind::Undef(names) => self.undef(names, span),
            ExprKind::AtExit(block) => self.at_exit(block, span),
            _ => return self.literal(expr),
        };
        exec.into()
    }
}
