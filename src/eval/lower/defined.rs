//! Lowering `defined?`.

use super::Lowerer;
use super::variables::read_capture;
use crate::eval::nodes::branches::deep;
use crate::eval::nodes::constants::variable_base;
use crate::eval::nodes::operand::{Mixed, Operand};
use crate::eval::nodes::text::interned;
use crate::eval::nodes::{node, predicate};
use crate::runtime::{
    CallSite, Class, Core, Exec, MissingReason, Result, SiteKind, Sym, Value, Vm, ensure_stack,
};
use crate::syntax::ast::{
    Arg, Assign, BlockArg, Call, CallStyle, ConstantBase, Expr, ExprKind, HashItem, TargetKind,
};
use crate::text::Encoding;

/// All of the conditions; `None` if there are none.
fn all(conditions: impl IntoIterator<Item = Option<Exec>>) -> Option<Exec> {
    let mut conditions: Vec<Exec> = conditions.into_iter().flatten().collect();
    if conditions.len() < 2 {
        return conditions.pop();
    }
    Some(deep(predicate(move |vm, frame| {
        conditions.iter().try_fold(true, |so_far, condition| {
            Ok(so_far && condition.test(vm, frame)?)
        })
    })))
}

/// Whether a constant would be found. An `autoload` counts without being run.
fn is_usable(vm: &mut Vm, owner: Option<Class>, name: Sym, public_only: bool) -> Result<bool> {
    let Some(constant) = owner.and_then(|owner| owner.own_constant(name)) else {
        return Ok(false);
    };
    Ok(!(public_only && constant.private) && vm.constant_is_available(&constant))
}

/// The call that `a.b = c` or `a[i] = c` makes, as far as `defined?` cares.
fn as_setter_call(assign: &Assign) -> Option<Call> {
    let (receiver, name, args) = match &assign.target.kind {
        TargetKind::Attribute { receiver, name, .. } => {
            (receiver, format!("{name}=").into(), Vec::new())
        }
        TargetKind::Index { receiver, args } => (receiver, "[]=".into(), args.clone()),
        _ => return None,
    };
    let receiver = Some(Expr::clone(receiver));
    Some(Call {
        receiver,
        name,
        name_span: assign.target.span,
        args,
        block: None,
        safe: false,
        style: CallStyle::Parens,
    })
}

impl Lowerer {
    pub(super) fn defined(&mut self, expr: &Expr) -> Exec {
        let (answer, condition) = self.definedness(expr);
        let answer = Value::from(interned(answer.as_bytes(), Encoding::UsAscii));
        let Some(condition) = condition else {
            return Operand::Constant(answer).into_exec();
        };
        node(move |vm, frame| match condition.test(vm, frame) {
            Ok(true) => Ok(answer.clone()),
            Ok(false) => Ok(Value::NIL),
            Err(unwind) => vm.take_exception(unwind).map(|_| Value::NIL),
        })
    }

    fn condition(&mut self, expr: &Expr) -> Option<Exec> {
        ensure_stack(16 << 10, || self.definedness(expr).1)
    }

    /// What `defined?` calls an expression, and the test of whether it is defined, unless it always is.
    fn definedness(&mut self, expr: &Expr) -> (&'static str, Option<Exec>) {
        let (answer, condition) = match &expr.kind {
            ExprKind::Nil => return ("nil", None),
            ExprKind::SelfRef => return ("self", None),
            ExprKind::True => return ("true", None),
            ExprKind::False => return ("false", None),
            ExprKind::Local(_) => return ("local-variable", None),
            ExprKind::Assign(assign) if let Some(call) = as_setter_call(assign) => {
                return ("method", self.call_condition(&call));
            }
            ExprKind::Assign(_) | ExprKind::OpAssign(_) => return ("assignment", None),
            ExprKind::Sequence(statements) if statements.is_empty() => return ("nil", None),
            ExprKind::Sequence(statements) if statements.len() == 1 => {
                return self.definedness(&statements[0]);
            }
            ExprKind::Paren(inner) => return ensure_stack(16 << 10, || self.definedness(inner)),
            ExprKind::Begin(begin) if begin.rescues.is_empty() && begin.ensure.is_none() => {
                return self.definedness(&begin.body);
            }
            ExprKind::MatchCaptures { call, .. } => return self.definedness(call),
            ExprKind::Splat(inner) => return ("expression", self.condition(inner)),
            ExprKind::Array(items) => {
                return (
                    "expression",
                    all(items.iter().map(|item| self.condition(item))),
                );
            }
            ExprKind::Hash(items) => return ("expression", self.entries_condition(items)),
            ExprKind::Call(call) if !matches!(call.block, Some(BlockArg::Literal(_))) => {
                return ("method", self.call_condition(call));
            }
            ExprKind::InstanceVar(name) => {
                let name = self.ivar_name(name);
                (
                    "instance-variable",
                    predicate(move |_, frame| Ok(frame.this().ivar(name).is_some())),
                )
            }
            ExprKind::ClassVar(name) => (
                "class variable",
                Self::class_variable_exists(Sym::new(name)),
            ),
            ExprKind::Global(name) => ("global-variable", Self::global_exists(Sym::new(name))),
            ExprKind::BackRef(sign) => (
                "global-variable",
                self.global(&format!("${sign}"), expr.span),
            ),
            &ExprKind::NthRef(index) => (
                "global-variable",
                node(move |vm, _| read_capture(vm, index.into())),
            ),
            ExprKind::Constant(constant) => {
                let outer = if let ConstantBase::Expr(base) = &constant.base {
                    self.condition(base)
                } else {
                    None
                };
                let exists =
                    Self::constant_exists(self.constant_base(constant), Sym::new(&constant.name));
                return ("constant", all([outer, Some(exists)]));
            }
            ExprKind::Yield(_) => (
                "yield",
                predicate(|_, frame| Ok(frame.home().block().is_some())),
            ),
            ExprKind::Super(_) => ("super", Self::super_exists()),
            _ => return ("expression", None),
        };
        (answer, Some(condition))
    }

    fn entries_condition(&mut self, items: &[HashItem]) -> Option<Exec> {
        all(items.iter().map(|item| match item {
            HashItem::Pair(key, value) => all([self.condition(key), self.condition(value)]),
            HashItem::Splat(other) => self.condition(other),
        }))
    }

    fn call_condition(&mut self, call: &Call) -> Option<Exec> {
        let arguments = all(call.args.iter().map(|arg| match arg {
            Arg::Positional(expr) | Arg::Splat(expr) => self.condition(expr),
            Arg::Keywords(items, _) => self.entries_condition(items),
            Arg::Forward(_) => None,
        }));
        // A receiver that is itself a call is undefined just when evaluating it raises, and is evaluated only once.
        let receiver_defined = call
            .receiver
            .as_ref()
            .and_then(|receiver| match &receiver.kind {
                ExprKind::Call(inner) if inner.receiver.is_some() => None,
                _ => self.condition(receiver),
            });
        let kind = if call.receiver.is_some() {
            SiteKind::Explicit
        } else {
            SiteKind::OnSelf
        };
        let receiver = Mixed::from(
            call.receiver
                .as_ref()
                .map_or(Operand::This, |receiver| self.operand(receiver)),
        );
        let site = CallSite::new(Sym::new(&call.name), kind, call.name_span);
        let responds = predicate(move |vm, frame| {
            let receiver = receiver.get(vm, frame)?;
            match site.method(vm, frame, &receiver) {
                Ok(_) => Ok(true),
                Err(MissingReason::Undefined) => Ok(vm.responds_to_missing(
                    &receiver,
                    site.name,
                    kind == SiteKind::OnSelf,
                )? == Some(true)),
                Err(_) => Ok(false),
            }
        });
        all([arguments, receiver_defined, Some(responds)])
    }

    fn super_exists() -> Exec {
        predicate(|vm, frame| {
            let Some(method) = frame.method() else {
                return Ok(false);
            };
            Ok(frame
                .this()
                .dispatch_class()
                .find_super_method(&method)
                .is_some()
                || vm.responds_to_missing(frame.this(), method.original_name, true)? == Some(true))
        })
    }

    pub(super) fn class_variable_exists(name: Sym) -> Exec {
        predicate(move |_, frame| {
            Ok(variable_base(frame)
                .unwrap_or_else(|| Core::Object.get().clone())
                .variable_owners(name)
                .is_some())
        })
    }

    pub(super) fn global_exists(name: Sym) -> Exec {
        predicate(move |vm, _| Ok(vm.is_global_defined(name)))
    }

    pub(super) fn constant_exists(base: Option<Operand>, name: Sym) -> Exec {
        let base = base.map(Mixed::from);
        predicate(move |vm, frame| match &base {
            None => is_usable(vm, frame.scope().constant_owner(name), name, false),
            Some(base) => {
                let owner = base
                    .get(vm, frame)?
                    .as_class()
                    .and_then(|outer| outer.constant_owner(name, false));
                is_usable(vm, owner, name, true)
            }
        })
    }
}
