//! Lowering the reading of variables and constants.

use super::Lowerer;
use crate::eval::nodes::arguments::block_parameter;
use crate::eval::nodes::constants::{ClassVariable, as_on_cruby, scoped_constant};
use crate::eval::nodes::node;
use crate::eval::nodes::operand::Operand;
use crate::runtime::{Core, Exec, MarkedNil, NilReason, Result, Sym, Value, Vm, sym};
use crate::syntax::Span;
use crate::syntax::ast::{Constant, ConstantBase, Expr, Name};

/// A group of the frame's last match, by number or name.
pub(super) fn read_capture(vm: &mut Vm, group: Value) -> Result<Value> {
    match vm.last_match().non_nil() {
        Some(found) => vm.send(&found, sym!("[]"), &[group]),
        None => Ok(Value::NIL),
    }
}

/// The value, or `nil` in place of an unmarked one.
fn marked(value: Value, nil: MarkedNil) -> Value {
    if value.is_unmarked_nil() {
        nil.into()
    } else {
        value
    }
}

pub(super) fn local_operand(depth: usize, slot: usize) -> Operand {
    if depth == 0 {
        Operand::Local(slot)
    } else {
        Operand::Outer { depth, slot }
    }
}

impl Lowerer {
    pub(super) fn local(&mut self, name: &str) -> Operand {
        let (depth, slot) = self.resolve(name);
        if self.scope_at(depth).block_slot == Some(slot) {
            block_parameter(depth, slot)
        } else {
            local_operand(depth, slot)
        }
    }

    /// In the Ruby that implements the core and the libraries, `@__name` is the hidden `__name`.
    pub(super) fn ivar_name(&self, name: &str) -> Sym {
        let source = &self.unit.source;
        let is_ours = source.internal || source.path.starts_with("<balas>");
        Sym::new(if is_ours && name.starts_with("@__") {
            &name[1..]
        } else {
            name
        })
    }

    pub(super) fn class_variable(&self, name: &str, span: Span) -> Exec {
        let variable = ClassVariable::new(Sym::new(name), span);
        node(move |vm, frame| variable.read(vm, frame))
    }

    pub(super) fn global(&self, name: &str, span: Span) -> Exec {
        let (name, nil) = (Sym::new(name), self.nil(NilReason::Global, span));
        node(move |vm, frame| {
            frame.set_site(span);
            vm.global(name).map(|value| marked(value, nil))
        })
    }

    pub(super) fn capture(&self, index: u32, span: Span) -> Exec {
        let nil = self.nil(NilReason::Global, span);
        node(move |vm, _| {
            read_capture(vm, index.min(i32::MAX as u32).into()).map(|group| marked(group, nil))
        })
    }

    /// What stands before the `::`, if anything does.
    pub(super) fn constant_base(&mut self, constant: &Constant) -> Option<Operand> {
        match &constant.base {
            ConstantBase::Lexical => None,
            ConstantBase::Top => Some(Operand::Constant(Core::Object.get().to_value())),
            ConstantBase::Expr(base) => Some(self.operand(base)),
        }
    }

    pub(super) fn constant(&mut self, constant: &Constant) -> Operand {
        let name = Sym::new(&constant.name);
        let read = match self.constant_base(constant) {
            Some(base) => scoped_constant(base, name, constant.name_span).into(),
            None => Operand::Named(name, constant.name_span),
        };
        match self.unit.source.sees_cruby {
            true => as_on_cruby(name, read),
            false => read,
        }
    }

    pub(super) fn match_captures(&mut self, call: &Expr, names: &[Name]) -> Exec {
        let call = self.value(call);
        let locals: Vec<_> = names
            .iter()
            .map(|name| (Sym::new(name), self.resolve_for_writing(name)))
            .collect();
        node(move |vm, frame| {
            let result = call.eval(vm, frame)?;
            for &(name, (depth, slot)) in &locals {
                let capture = if result.is_nil() {
                    result.clone()
                } else {
                    read_capture(vm, name.into())?
                };
                frame.up(depth).assign(slot, capture);
            }
            Ok(result)
        })
    }

    pub(super) fn match_last_line(&mut self, regexp: &Expr) -> Exec {
        let (regexp, site) = (self.value(regexp), self.site(sym!("=~"), regexp.span));
        node(move |vm, frame| {
            let (regexp, line) = (regexp.eval(vm, frame)?, vm.last_line());
            site.call_with(vm, frame, &regexp, crate::runtime::Args::new(&[line]))
        })
    }
}
