//! Lowering assignment in all its forms.
//!
//! A target first becomes a `Destination`, whose receiver and indices have been evaluated into temporary
//! slots. A place can then be read and written without evaluating anything twice.

use super::Lowerer;
use super::calls::{simple_call, site_kind, unless_nil};
use super::variables::local_operand;
use crate::eval::nodes::arguments::{Arguments, BlockSource, Element, Values};
use crate::eval::nodes::branches::{logic, sequence};
use crate::eval::nodes::calls::general_call;
use crate::eval::nodes::constants::{ClassVariable, scoped_constant};
use crate::eval::nodes::node;
use crate::eval::nodes::operand::{Mixed, Operand};
use crate::eval::nodes::operators::store_index;
use crate::eval::nodes::variables::{Sink, destructure, set_ivar, set_local};
use crate::runtime::{Array, CallSite, Exec, SiteKind, Sym, sym};
use crate::syntax::Span;
use crate::syntax::ast::{
    Arg, Assign, AssignOperator, Expr, ExprKind, OpAssign, Target, TargetKind, Targets,
};

pub(super) struct Destination {
    kind: DestinationKind,
    span: Span,
}

enum DestinationKind {
    Local {
        depth: usize,
        slot: usize,
    },
    Ivar(Sym),
    ClassVariable(Sym),
    Global(Sym),
    Constant(Option<Operand>, Sym),
    /// An attribute or an index. If `spread`, its one operand is an Array of the real ones.
    Call {
        receiver: Operand,
        name: Sym,
        operands: Vec<Operand>,
        spread: bool,
        safe: bool,
    },
    Multiple {
        before: Vec<Destination>,
        rest: Option<Box<Destination>>,
        after: Vec<Destination>,
    },
}

/// How the parts of a target must be kept.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keep {
    /// They are evaluated once, just before the value.
    No,
    /// They are used again, but nothing between can assign a variable.
    Settled,
    Pinned,
}

fn again(operand: &Operand) -> Operand {
    operand.duplicate().unwrap_or(Operand::NIL)
}

/// Whether evaluating it surely assigns no local.
fn is_inert(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Integer(_)
        | ExprKind::Float(_)
        | ExprKind::Nil
        | ExprKind::True
        | ExprKind::False => true,
        ExprKind::Local(_) | ExprKind::InstanceVar(_) => true,
        ExprKind::Array(items) => items.is_empty(),
        _ => false,
    }
}

impl Lowerer {
    fn place(&mut self, target: &Target, keep: Keep, setup: &mut Vec<Exec>) -> Destination {
        let mut kept = |lowerer: &mut Self, operand: Operand, keep: Keep| match keep {
            Keep::No => operand,
            _ => lowerer.pin(operand, keep == Keep::Settled, setup),
        };
        let mut span = target.span;
        let kind = match &target.kind {
            TargetKind::Local(name) => {
                let (depth, slot) = self.resolve_for_writing(name);
                DestinationKind::Local { depth, slot }
            }
            TargetKind::InstanceVar(name) => DestinationKind::Ivar(self.ivar_name(name)),
            TargetKind::ClassVar(name) => DestinationKind::ClassVariable(Sym::new(name)),
            TargetKind::Global(name) => DestinationKind::Global(Sym::new(name)),
            TargetKind::Constant(constant) => {
                let base = self
                    .constant_base(constant)
                    .map(|base| kept(self, base, keep));
                DestinationKind::Constant(base, Sym::new(&constant.name))
            }
            TargetKind::Attribute {
                receiver,
                name,
                name_span,
                safe,
            } => {
                span = *name_span;
                let receiver = self.operand(receiver);
                let receiver = kept(self, receiver, if *safe { Keep::Pinned } else { keep });
                DestinationKind::Call {
                    receiver,
                    name: Sym::new(name),
                    operands: Vec::new(),
                    spread: false,
                    safe: *safe,
                }
            }
            TargetKind::Index { receiver, args } => {
                span.start = receiver.span.end.min(span.end);
                let inert = args
                    .iter()
                    .all(|arg| matches!(arg, Arg::Positional(expr) if is_inert(expr)));
                let keep = if keep == Keep::Settled && !inert {
                    Keep::Pinned
                } else {
                    keep
                };
                let receiver = self.operand(receiver);
                let receiver = kept(self, receiver, keep);
                let spread = !args.iter().all(|arg| matches!(arg, Arg::Positional(_)));
                let mut operands = Vec::new();
                if spread {
                    let all = self.argument_array(args);
                    operands.push(kept(self, all, keep));
                }
                for arg in args {
                    if let (Arg::Positional(expr), false) = (arg, spread) {
                        let operand = self.operand(expr);
                        operands.push(kept(self, operand, keep));
                    }
                }
                DestinationKind::Call {
                    receiver,
                    name: sym!("[]"),
                    operands,
                    spread,
                    safe: false,
                }
            }
            TargetKind::Multiple(targets) => return self.places(targets, span, setup),
        };
        Destination { kind, span }
    }

    fn places(&mut self, targets: &Targets, span: Span, setup: &mut Vec<Exec>) -> Destination {
        let mut place = |target| self.place(target, Keep::Pinned, setup);
        let before = targets.before.iter().map(&mut place).collect();
        let rest = targets
            .rest
            .as_ref()
            .and_then(|rest| rest.as_ref())
            .map(&mut place)
            .map(Box::new);
        let after = targets.after.iter().map(&mut place).collect();
        Destination {
            kind: DestinationKind::Multiple {
                before,
                rest,
                after,
            },
            span,
        }
    }

    fn argument_array(&mut self, args: &[Arg]) -> Operand {
        let arguments = self.arguments(args);
        Operand::Any(node(move |vm, frame| {
            let mut values = Values::new();
            arguments.collect(vm, frame, &mut values)?;
            Ok(Array::from_slice(&values).into())
        }))
    }

    /// Reads a place whose parts are kept.
    fn read(&mut self, Destination { kind, span }: &Destination) -> Operand {
        Operand::Any(match kind {
            DestinationKind::Local { depth, slot } => return local_operand(*depth, *slot),
            DestinationKind::Ivar(name) => return Operand::Ivar(*name, self.nil_place(*span)),
            DestinationKind::ClassVariable(name) => self.class_variable(&name.text(), *span),
            DestinationKind::Global(name) => self.global(&name.text(), *span),
            DestinationKind::Constant(None, name) => return Operand::Named(*name, *span),
            DestinationKind::Constant(Some(base), name) => {
                scoped_constant(again(base), *name, *span)
            }
            DestinationKind::Call {
                receiver,
                name,
                operands,
                spread,
                ..
            } => {
                let site = CallSite::new(*name, site_kind(receiver), *span);
                call_place(
                    again(receiver),
                    operands.iter().map(again).collect(),
                    *spread,
                    site,
                )
            }
            DestinationKind::Multiple { .. } => return Operand::NIL,
        })
    }

    /// Lists a node that assigns for the journal, after which it must end up in the tree.
    fn logged(&mut self, write: Exec) -> Exec {
        self.scope.writes.push(write.as_ref());
        write
    }

    /// The node's value is `value` if `used`, and else anything.
    fn write(
        &mut self,
        Destination { kind, span }: Destination,
        value: Operand,
        used: bool,
    ) -> Exec {
        match kind {
            DestinationKind::Local { depth, slot } => match set_local(depth, slot, value, used) {
                exec if self.unit.source.is_users() => self.logged(exec),
                exec => exec,
            },
            DestinationKind::Ivar(name) => self.logged(set_ivar(name, value, used, span)),
            DestinationKind::ClassVariable(name) => {
                let (variable, value) = (ClassVariable::new(name, span), Mixed::from(value));
                node(move |vm, frame| {
                    let value = value.get(vm, frame)?;
                    variable.write(vm, frame, value.clone()).map(|()| value)
                })
            }
            DestinationKind::Global(name) => {
                let value = Mixed::from(value);
                node(move |vm, frame| {
                    let value = value.get(vm, frame)?;
                    frame.set_site(span);
                    vm.set_global(name, value.clone()).map(|()| value)
                })
            }
            DestinationKind::Constant(base, name) => write_constant(base, name, value, span),
            DestinationKind::Call {
                receiver,
                name,
                operands,
                spread,
                safe,
            } => {
                let tested = safe.then(|| again(&receiver));
                let site = CallSite::new(name.setter(), site_kind(&receiver), span);
                let call = self.write_by_call(receiver, operands, spread, value, used, site);
                match tested {
                    Some(receiver) => unless_nil(receiver, call),
                    None => call,
                }
            }
            DestinationKind::Multiple {
                before,
                rest,
                after,
            } => {
                let before = before
                    .into_iter()
                    .map(|place| self.sink_of(place))
                    .collect();
                let rest = rest.map(|place| self.sink_of(*place));
                let after = after.into_iter().map(|place| self.sink_of(place)).collect();
                destructure(value, before, rest, after, span)
            }
        }
    }

    fn write_by_call(
        &mut self,
        receiver: Operand,
        mut operands: Vec<Operand>,
        spread: bool,
        value: Operand,
        used: bool,
        site: CallSite,
    ) -> Exec {
        if operands.len() == 1 && !spread {
            return self.logged(store_index(receiver, operands.remove(0), value, site));
        }
        if !used {
            operands.push(value);
            return call_place(receiver, operands, spread, site);
        }
        let slot = self.temporary();
        operands.push(set_local(0, slot, value, true).into());
        sequence(
            vec![call_place(receiver, operands, spread, site)],
            Operand::Local(slot).into_exec(),
        )
    }

    fn sink_of(&mut self, place: Destination) -> Sink {
        if let DestinationKind::Local { depth: 0, slot } = place.kind {
            return Sink { slot, then: None };
        }
        self.with_temporaries(|lowerer| {
            let slot = lowerer.temporary();
            Sink {
                slot,
                then: Some(
                    lowerer
                        .descend(|lowerer| lowerer.write(place, Operand::Local(slot), false).into())
                        .into_exec(),
                ),
            }
        })
    }

    /// A target whose parts are evaluated only once there is a value for it, as for `rescue => target`.
    pub(super) fn sink(&mut self, target: &Target) -> Sink {
        if let TargetKind::Local(_) = target.kind {
            let place = self.place(target, Keep::No, &mut Vec::new());
            return self.sink_of(place);
        }
        self.with_temporaries(|lowerer| {
            let slot = lowerer.temporary();
            Sink {
                slot,
                then: Some(lowerer.assign_operand(target, Operand::Local(slot))),
            }
        })
    }

    /// Assigns something that uses no temporary slot, or one that is still taken.
    pub(super) fn assign_operand(&mut self, target: &Target, value: Operand) -> Exec {
        self.with_temporaries(|lowerer| {
            let mut setup = Vec::new();
            let place = lowerer.place(target, Keep::No, &mut setup);
            sequence(setup, lowerer.write(place, value, false))
        })
    }

    /// Takes a destructured parameter apart.
    pub(super) fn assign_many(&mut self, targets: &Targets, value: Operand, span: Span) -> Exec {
        let place = self.places(targets, span, &mut Vec::new());
        self.write(place, value, false)
    }

    pub(super) fn assign(&mut self, assign: &Assign, used: bool) -> Exec {
        self.with_temporaries(|lowerer| {
            let mut setup = Vec::new();
            let place = lowerer.place(&assign.target, Keep::No, &mut setup);
            let last = match (place, &assign.value.kind) {
                (
                    Destination {
                        kind:
                            DestinationKind::Multiple {
                                before,
                                rest: None,
                                after,
                            },
                        ..
                    },
                    ExprKind::Array(items),
                ) if !used && after.is_empty() && is_one_each(items, before.len()) => {
                    lowerer.assign_in_parallel(before, items, &mut setup)
                }
                (place, _) => {
                    let value = lowerer.operand(&assign.value);
                    lowerer.write(place, value, used)
                }
            };
            sequence(setup, last)
        })
    }

    /// `a, b = b, a`, with no Array made.
    fn assign_in_parallel(
        &mut self,
        places: Vec<Destination>,
        items: &[Expr],
        setup: &mut Vec<Exec>,
    ) -> Exec {
        let mut values = Vec::new();
        for item in items {
            let value = self.operand(item);
            values.push(self.pin(value, false, setup));
        }
        for (place, value) in places.into_iter().zip(values) {
            setup.push(self.write(place, value, false));
        }
        setup.pop().unwrap_or_else(|| Operand::NIL.into_exec())
    }

    pub(super) fn operator_assign(&mut self, assign: &OpAssign, used: bool) -> Exec {
        self.with_temporaries(|lowerer| {
            let mut setup = Vec::new();
            let keep = if is_inert(&assign.value) {
                Keep::Settled
            } else {
                Keep::Pinned
            };
            let mut place = lowerer.place(&assign.target, keep, &mut setup);
            let tested = match &mut place.kind {
                DestinationKind::Call { receiver, safe, .. } if *safe => {
                    Some(again(receiver)).inspect(|_| *safe = false)
                }
                _ => None,
            };
            let update = lowerer.update(place, assign, used);
            sequence(
                setup,
                tested
                    .into_iter()
                    .fold(update, |update, receiver| unless_nil(receiver, update)),
            )
        })
    }

    fn update(&mut self, place: Destination, assign: &OpAssign, used: bool) -> Exec {
        let (current, value) = (self.read(&place), self.operand(&assign.value));
        match &assign.operator {
            AssignOperator::Binary(name) => {
                let site = CallSite::new(Sym::new(name), SiteKind::Explicit, assign.operator_span);
                self.write(place, simple_call(current, vec![value], site).into(), used)
            }
            AssignOperator::And => {
                logic::<true>(current.into_exec(), self.write(place, value, used))
            }
            AssignOperator::Or => {
                let exists = match &place.kind {
                    DestinationKind::ClassVariable(name) => {
                        Some(Self::class_variable_exists(*name))
                    }
                    DestinationKind::Global(name) => Some(Self::global_exists(*name)),
                    DestinationKind::Constant(base, name) => {
                        Some(Self::constant_exists(base.as_ref().map(again), *name))
                    }
                    _ => None,
                };
                let current = exists
                    .into_iter()
                    .fold(current.into_exec(), |read, exists| {
                        logic::<true>(exists, read)
                    });
                logic::<false>(current, self.write(place, value, used))
            }
        }
    }
}

fn is_one_each(items: &[Expr], targets: usize) -> bool {
    items.len() == targets
        && !items
            .iter()
            .any(|item| matches!(item.kind, ExprKind::Splat(_)))
}

fn call_place(receiver: Operand, operands: Vec<Operand>, spread: bool, site: CallSite) -> Exec {
    if !spread {
        return simple_call(receiver, operands, site);
    }
    let element = |(index, operand): (usize, Operand)| match index {
        0 => Element::Splat(operand.into(), site.span),
        _ => Element::One(operand.into()),
    };
    let elements = operands.into_iter().enumerate().map(element).collect();
    general_call(
        receiver,
        Arguments {
            elements,
            keywords: None,
        },
        BlockSource::None,
        site,
    )
}

fn write_constant(base: Option<Operand>, name: Sym, value: Operand, span: Span) -> Exec {
    let (base, value) = (base.map(Mixed::from), Mixed::from(value));
    node(move |vm, frame| {
        let base = base.as_ref().map(|base| base.get(vm, frame)).transpose()?;
        let value = value.get(vm, frame)?;
        frame.set_site(span);
        let owner = base.map_or_else(
            || Ok(frame.scope().constant_base()),
            |base| vm.expect_module(&base),
        )?;
        vm.set_constant(&owner, name, value.clone()).map(|()| value)
    })
}
