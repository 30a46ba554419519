//! Lowering `return`, `next`, `break`, `redo` and `retry`.

use super::{Lowerer, Position};
use crate::eval::nodes::node;
use crate::eval::nodes::operand::{Mixed, Operand};
use crate::runtime::{CodeKind, Core, Exec, Frame, Jump, NilReason, Sym, Unwind, Value, Vm, sym};
use crate::syntax::Span;
use crate::syntax::ast::Expr;

impl Lowerer {
    pub(super) fn return_is_plain(&self, position: Position) -> bool {
        position == Position::Tail && (self.scope.kind == CodeKind::Method || self.scope.is_lambda)
    }

    pub(super) fn next_is_plain(&self, position: Position) -> bool {
        match position {
            Position::Tail => self.scope.kind == CodeKind::Block && !self.scope.in_loop,
            _ => position == Position::LoopTail,
        }
    }

    fn jump_value(&mut self, value: Option<&Expr>, position: Position, span: Span) -> Operand {
        match value {
            Some(value) => self.lower(value, position),
            None => self.nil_operand(NilReason::BareJump, span),
        }
    }

    /// Leaves the frame that is running.
    fn leave_frame(&mut self, value: Option<&Expr>, span: Span) -> Exec {
        let value = Mixed::from(self.jump_value(value, Position::Used, span));
        node(move |vm, frame| {
            let value = value.get(vm, frame)?;
            Err(vm.jump(Jump::Return {
                frame: frame.address(),
                value,
            }))
        })
    }

    pub(super) fn return_jump(
        &mut self,
        value: Option<&Expr>,
        position: Position,
        span: Span,
    ) -> Operand {
        if self.return_is_plain(position) {
            return self.jump_value(value, position, span);
        }
        if matches!(self.scope.kind, CodeKind::Method | CodeKind::Top) {
            return self.leave_frame(value, span).into();
        }
        let value = Mixed::from(self.jump_value(value, Position::Used, span));
        Operand::Any(node(move |vm, frame| {
            let value = value.get(vm, frame)?;
            match return_target(vm, frame) {
                Some(frame) => Err(vm.jump(Jump::Return { frame, value })),
                None => Err(orphaned(
                    vm,
                    frame,
                    span,
                    "unexpected return",
                    sym!("return"),
                    value,
                )),
            }
        }))
    }

    pub(super) fn next_jump(
        &mut self,
        value: Option<&Expr>,
        position: Position,
        span: Span,
    ) -> Operand {
        if self.next_is_plain(position) {
            return self.jump_value(value, position, span);
        }
        if !self.scope.in_loop {
            return self.leave_frame(value, span).into();
        }
        let value = self
            .jump_value(value, Position::Discarded, span)
            .into_exec();
        Operand::Any(node(move |vm, frame| {
            value.eval(vm, frame)?;
            Err(vm.jump(Jump::NextIteration))
        }))
    }

    pub(super) fn break_jump(&mut self, value: Option<&Expr>, span: Span) -> Exec {
        let value = Mixed::from(self.jump_value(value, Position::Used, span));
        if self.scope.in_loop {
            return node(move |vm, frame| {
                let value = value.get(vm, frame)?;
                Err(vm.jump(Jump::BreakLoop(value)))
            });
        }
        node(move |vm, frame| {
            let value = value.get(vm, frame)?;
            if frame.is_lambda_or_method() {
                return Err(vm.jump(Jump::Return {
                    frame: frame.address(),
                    value,
                }));
            }
            // The frame that passed the block must still be in that very call.
            let is_in_call = |passer: &&Frame| {
                frame
                    .code()
                    .is_some_and(|code| code.call_site == passer.site())
            };
            match frame
                .outer()
                .and_then(|outer| running(vm, outer))
                .filter(is_in_call)
                .map(Frame::address)
            {
                Some(frame) => Err(vm.jump(Jump::Break { frame, value })),
                None => Err(orphaned(
                    vm,
                    frame,
                    span,
                    "break from proc-closure",
                    sym!("break"),
                    value,
                )),
            }
        })
    }

    pub(super) fn redo_jump(&mut self) -> Exec {
        self.scope.has_redo |= !self.scope.in_loop;
        node(|vm, _| Err(vm.jump(Jump::Redo)))
    }

    pub(super) fn retry_jump() -> Exec {
        node(|vm, _| Err(vm.jump(Jump::Retry)))
    }
}

/// The frame on this fiber's stack that is `frame` or its twin.
fn running<'a>(vm: &'a Vm, frame: &Frame) -> Option<&'a Frame> {
    vm.frames().find(|running| running.is_twin_of(frame))
}

/// The address of the frame that a `return` in a block, an `eval` or a singleton class body leaves.
fn return_target(vm: &Vm, frame: &Frame) -> Option<usize> {
    let is_kind = |frame: &Frame, kind| frame.code().is_some_and(|code| code.kind == kind);
    if is_kind(frame, CodeKind::Class) {
        let around = vm.frames().find(|frame| !is_kind(frame, CodeKind::Class))?;
        return return_target(vm, around);
    }
    let mut targets = frame
        .outwards()
        .filter(|frame| frame.is_lambda_or_method() || is_kind(frame, CodeKind::Top));
    running(vm, targets.next()?).map(Frame::address)
}

#[cold]
fn orphaned(
    vm: &mut Vm,
    frame: &Frame,
    span: Span,
    message: &str,
    reason: Sym,
    value: Value,
) -> Unwind {
    frame.set_site(span);
    let details = [(sym!("reason"), reason.into()), (sym!("exit_value"), value)];
    vm.error_with(Core::LocalJumpError.get(), message.into(), &details)
}
