//! Assigning locals and instance variables, and taking a value apart for a multiple assignment.

use std::hint::cold_path;

use super::operand::{Any, Fetch, Mixed, Operand, specialise};
use super::{node, writer};
use crate::runtime::{
    Array, Exec, Frame, IvarCache, NilPlace, NilReason, Node, Result, Sym, Value, Vm,
};
use crate::syntax::Span;

#[inline(always)]
fn store(frame: &Frame, slot: usize, value: Value, logs: bool) {
    match logs {
        true => frame.set_local_logging(slot, value),
        false => frame.set_local(slot, value),
    }
}

/// Assigns a local of the running frame, as a statement.
struct SetLocal<K> {
    slot: usize,
    value: K,
}

impl<K: Fetch> Node for SetLocal<K> {
    const WRITES: bool = true;

    #[inline(always)]
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        frame.set_local(self.slot, self.value.get(vm, frame)?);
        Ok(Value::NIL)
    }

    #[inline(always)]
    fn eval_logging(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        frame.set_local_logging(self.slot, self.value.get(vm, frame)?);
        Ok(Value::NIL)
    }
}

/// Runs a statement whose value is not wanted. The commonest, which assigns a local, takes no call of its own.
#[inline(always)]
pub fn run_statement(statement: &Exec, vm: &mut Vm, frame: &Frame) -> Result<()> {
    match statement.as_plain::<SetLocal<Any>>() {
        Some(assignment) => assignment.eval(vm, frame)?.discard(),
        None => match statement.eval(vm, frame) {
            Ok(value) => value.discard(),
            Err(unwind) => {
                cold_path();
                return Err(unwind);
            }
        },
    }
    Ok(())
}

/// Assigns a local of the frame that is `depth` blocks out. Its own value is nil unless `used`.
pub fn set_local(depth: usize, slot: usize, value: Operand, used: bool) -> Exec {
    match (depth, used) {
        (0, false) => {
            specialise!(value: [Local, Constant, Ivar] => Exec::new(SetLocal { slot, value }))
        }
        (1, false) => {
            let value = value.into_exec();
            writer(
                #[inline(always)]
                move |vm, frame, logs| {
                    let value = value.eval(vm, frame)?;
                    store(frame.up(1), slot, value, logs);
                    Ok(Value::NIL)
                },
            )
        }
        _ => {
            let value = Mixed::from(value);
            writer(
                #[inline(always)]
                move |vm, frame, logs| {
                    let value = value.get(vm, frame)?;
                    store(frame.up(depth), slot, value.clone(), logs);
                    Ok(value)
                },
            )
        }
    }
}

/// Assigns an instance variable. Its own value is nil unless `used`.
pub fn set_ivar(name: Sym, value: Operand, used: bool, span: Span) -> Exec {
    match used {
        true => ivar_writer::<true>(IvarCache::new(name), value, span),
        false => ivar_writer::<false>(IvarCache::new(name), value, span),
    }
}

fn ivar_writer<const USED: bool>(cache: IvarCache, value: Operand, span: Span) -> Exec {
    specialise!(value: [Local, Constant] => writer(#[inline(always)] move |vm, frame, logs| {
        let value = value.get(vm, frame)?;
        let result = if USED { value.clone() } else { Value::NIL };
        let written = match logs {
            true => cache.write_logging(frame.this(), value),
            false => cache.write(frame.this(), value),
        };
        if written.is_err() {
            cold_path();
            frame.set_site(span);
            return Err(vm.frozen_error(frame.this()));
        }
        Ok(result)
    }))
}

/// Where one part of a multiple assignment goes: into a slot, from which `then` may move it on.
pub struct Sink {
    pub slot: usize,
    pub then: Option<Exec>,
}

impl Sink {
    #[inline]
    pub fn fill(&self, vm: &mut Vm, frame: &Frame, value: Value) -> Result<()> {
        frame.assign(self.slot, value);
        self.then
            .as_ref()
            .map_or(Ok(()), |then| then.eval(vm, frame).map(drop))
    }
}

/// `before, *rest, after = value`, whose own value is `value`.
pub fn destructure(
    value: Operand,
    before: Vec<Sink>,
    rest: Option<Sink>,
    after: Vec<Sink>,
    span: Span,
) -> Exec {
    let value = Mixed::from(value);
    // Only a target that runs code can change the array while it is being read.
    let needs_copy = before
        .iter()
        .chain(&rest)
        .chain(&after)
        .any(|sink| sink.then.is_some());
    node(move |vm, frame| {
        let value = value.get(vm, frame)?;
        frame.set_site(span);
        let array = match vm.try_to_array(&value)? {
            Some(array) if needs_copy => Array::from_slice(array.items(vm)),
            Some(array) => array,
            None => Array::from_slice(std::slice::from_ref(&value)),
        };
        let part = |index| {
            array.get(index).unwrap_or_else(|| match value.is_nil() {
                true => value.clone(),
                false => NilPlace::in_frame(frame, span)
                    .nil_with(NilReason::TooFewValues, array.len() as u64)
                    .into(),
            })
        };
        for (index, sink) in before.iter().enumerate() {
            sink.fill(vm, frame, part(index))?;
        }
        let tail = array.len().saturating_sub(after.len()).max(before.len());
        if let Some(sink) = &rest {
            let middle = array.part(vm, before.len().min(array.len())..tail.min(array.len()));
            sink.fill(vm, frame, middle.into())?;
        }
        for (index, sink) in (tail..).zip(&after) {
            sink.fill(vm, frame, part(index))?;
        }
        Ok(value)
    })
}
