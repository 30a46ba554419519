//! A call with positional arguments and no block. Once it has run, it takes a way made for the kind of method that
//! it found. Each way still makes any call correctly, so a node never has to go back.

use std::hint::cold_path;

use super::operand::{Fetch, Mixed, Operand, specialise};
use crate::runtime::{CallSite, Callee, Exec, Frame, Node, Placed, Result, Value, Vm, Way};

struct Call<R, const N: usize> {
    receiver: R,
    operands: [Mixed; N],
    site: CallSite,
}

impl<R: Fetch, const N: usize> Call<R, N> {
    #[inline(always)]
    fn call_expecting(&self, expected: Callee, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        self.receiver.hold(
            vm,
            frame,
            #[inline(always)]
            |vm, receiver| {
                let values = Mixed::get_all(&self.operands, vm, frame)?;
                self.site
                    .call_expecting(expected, vm, frame, (receiver, !R::IS_FIXED), values)
            },
        )
    }

    /// The call, once the receiver and the arguments have been evaluated.
    #[inline(always)]
    fn finish(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        receiver: &Value,
        values: [Value; N],
    ) -> Result<Value> {
        cold_path();
        self.site
            .call_expecting(Callee::Other, vm, frame, (receiver, !R::IS_FIXED), values)
    }
}

impl<R: Fetch, const N: usize> Node for Call<R, N> {
    #[inline(always)]
    fn adapt(this: Placed<Self>) {
        match this.node().site.callee() {
            Some(Callee::Ruby) => this.take::<ToRuby>(),
            Some(Callee::Builtin) if const { N <= 2 } => this.take::<ToBuiltin>(),
            Some(Callee::Shortcut)
                if const { N <= 1 && R::GLANCES }
                    && this.node().operands.iter().all(Mixed::glances) =>
            {
                this.take::<ToShortcutAtAGlance>()
            }
            Some(Callee::Shortcut) if const { N <= 1 } => this.take::<ToShortcut>(),
            Some(Callee::Reader) if const { N == 0 } => this.take::<ToReader>(),
            Some(Callee::Writer) if const { N == 1 } => this.take::<ToWriter>(),
            Some(_) => this.take::<ToOther>(),
            None => {}
        }
    }

    #[inline(never)]
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        self.call_expecting(Callee::Other, vm, frame)
    }
}

struct ToRuby;
struct ToBuiltin;
struct ToShortcut;
struct ToShortcutAtAGlance;
struct ToReader;
struct ToWriter;
struct ToOther;

impl<R: Fetch, const N: usize> Way<Call<R, N>> for ToRuby {
    #[inline(always)]
    fn eval(call: &Call<R, N>, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        call.call_expecting(Callee::Ruby, vm, frame)
    }
}

impl<R: Fetch, const N: usize> Way<Call<R, N>> for ToBuiltin {
    #[inline(always)]
    fn eval(call: &Call<R, N>, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        call.call_expecting(Callee::Builtin, vm, frame)
    }
}

impl<R: Fetch, const N: usize> Call<R, N> {
    /// A shortcut's result, with the call's mark if it is an unmarked nil.
    #[inline(always)]
    fn shortcut(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        receiver: &Value,
        argument: &Value,
    ) -> Option<Value> {
        let value = self.site.take_shortcut(vm, receiver, argument)?;
        if value.is_unmarked_nil() {
            cold_path();
            frame.set_site(self.site.span);
            return vm.mark_result(Ok(value), None, receiver).ok();
        }
        Some(value)
    }
}

impl<R: Fetch, const N: usize> Way<Call<R, N>> for ToShortcut {
    #[inline(always)]
    fn eval(call: &Call<R, N>, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        call.receiver.hold(
            vm,
            frame,
            #[inline(always)]
            |vm, receiver| {
                let values = Mixed::get_all(&call.operands, vm, frame)?;
                let none = Value::NIL;
                match call.shortcut(vm, frame, receiver, values.first().unwrap_or(&none)) {
                    Some(value) => Ok(value),
                    None => call.finish(vm, frame, receiver, values),
                }
            },
        )
    }
}

impl<R: Fetch, const N: usize> Way<Call<R, N>> for ToShortcutAtAGlance {
    #[inline(always)]
    fn eval(call: &Call<R, N>, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        let result = call.receiver.glance(
            frame,
            #[inline(always)]
            |receiver| match call.operands.first() {
                Some(operand) => operand.glance(
                    frame,
                    #[inline(always)]
                    |it| call.shortcut(vm, frame, receiver, it),
                ),
                None => call.shortcut(vm, frame, receiver, &Value::NIL),
            },
        );
        match result {
            Some(value) => Ok(value),
            None => {
                cold_path();
                call.eval(vm, frame)
            }
        }
    }
}

impl<R: Fetch, const N: usize> Way<Call<R, N>> for ToReader {
    #[inline(always)]
    fn eval(call: &Call<R, N>, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        if R::GLANCES {
            let read = |receiver: &Value| call.site.read_attribute(receiver);
            return match call.receiver.glance(frame, read) {
                Some(value) => Ok(value),
                None => call.eval(vm, frame),
            };
        }
        let receiver = call.receiver.get(vm, frame)?;
        match call.site.read_attribute(&receiver) {
            Some(value) => Ok(value),
            None => call.finish(vm, frame, &receiver, [Value::NIL; N]),
        }
    }
}

impl<R: Fetch, const N: usize> Way<Call<R, N>> for ToWriter {
    #[inline(always)]
    fn eval(call: &Call<R, N>, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        call.receiver.hold(
            vm,
            frame,
            #[inline(always)]
            |vm, receiver| {
                let mut values = Mixed::get_all(&call.operands, vm, frame)?;
                if let Some(value) = values.first_mut()
                    && call.site.write_attribute(receiver, value.clone()).is_ok()
                {
                    return Ok(std::mem::take(value));
                }
                call.finish(vm, frame, receiver, values)
            },
        )
    }
}

impl<R: Fetch, const N: usize> Way<Call<R, N>> for ToOther {
    #[inline(always)]
    fn eval(call: &Call<R, N>, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        call.eval(vm, frame)
    }
}

pub fn without_block<const N: usize>(
    receiver: Operand,
    operands: Vec<Operand>,
    site: CallSite,
) -> Exec {
    let operands = Mixed::array::<N>(operands);
    specialise!(receiver: [This, Local, Ivar, Outer] => Exec::new(Call { receiver, operands, site }))
}
