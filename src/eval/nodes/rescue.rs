//! `rescue`, `else`, `retry` and `ensure`.

use super::arguments::{Element, Values, collect};
use super::node;
use super::variables::Sink;
use crate::runtime::{
    Backtrace, Core, Event, Exec, Frame, Jump, Node, Result, Sym, Value, Vm, raise, sym,
};
use crate::syntax::Span;

pub struct Clause {
    /// Empty for StandardError.
    pub classes: Box<[Element]>,
    pub target: Option<Sink>,
    pub body: Exec,
    /// The locals that the body assigns.
    pub assigned: Box<[Sym]>,
    pub span: Span,
}

impl Clause {
    fn matches(&self, vm: &mut Vm, frame: &Frame, exception: &Value) -> Result<bool> {
        if self.classes.is_empty() {
            return Ok(exception.is_a(Core::StandardError.get()));
        }
        for element in &self.classes {
            let mut classes = Values::new();
            collect(std::slice::from_ref(element), vm, frame, &mut classes)?;
            frame.set_site(self.span);
            for class in &classes {
                if class.as_class().is_none() {
                    raise!(vm, TypeError, "class or module required for rescue clause");
                }
                if vm
                    .send(class, sym!("==="), std::slice::from_ref(exception))?
                    .is_truthy()
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

pub struct Rescue {
    pub body: Exec,
    pub clauses: Box<[Clause]>,
    pub otherwise: Option<Exec>,
}

impl Rescue {
    #[inline(never)]
    fn handle(&self, vm: &mut Vm, frame: &Frame, exception: &Value) -> Result<Value> {
        for clause in &self.clauses {
            if clause.matches(vm, frame, exception)? {
                frame.set_site(clause.span);
                vm.trace(Event::Rescue, exception)?;
                if let Some(target) = &clause.target {
                    target.fill(vm, frame, exception.clone())?;
                    frame.existing_env().inspect(|env| env.note_rescue());
                }
                if !clause.assigned.is_empty() {
                    Backtrace::keep_locals(exception, frame, &clause.assigned);
                }
                return clause.body.eval(vm, frame);
            }
        }
        Err(vm.jump(Jump::Raise(exception.clone())))
    }
}

impl Node for Rescue {
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        loop {
            let exception = match self.body.eval(vm, frame) {
                Ok(value) => {
                    return self
                        .otherwise
                        .as_ref()
                        .map_or(Ok(value), |otherwise| otherwise.eval(vm, frame));
                }
                Err(unwind) => vm.take_exception(unwind)?,
            };
            let before = std::mem::replace(&mut vm.execution.exception, exception.clone());
            let result = vm.owning(exception, |vm, exception| self.handle(vm, frame, exception));
            vm.set_current_exception(before);
            match result {
                Err(unwind) if matches!(vm.pending_jump(&unwind), Jump::Retry) => {
                    drop(vm.take_jump(unwind))
                }
                result => return result,
            }
            vm.poll()?;
        }
    }
}

/// `assigned` are the locals that `cleanup` assigns, which a report shows as they were at the raise.
pub fn ensure(body: Exec, cleanup: Exec, assigned: Box<[Sym]>) -> Exec {
    if !assigned.is_empty() {
        return node(move |vm, frame| {
            let result = body.eval(vm, frame);
            if let Err(unwind) = &result
                && let Jump::Raise(exception) = vm.pending_jump(unwind)
            {
                Backtrace::keep_locals(exception, frame, &assigned);
            }
            vm.ensure(result, |vm| cleanup.eval(vm, frame).map(drop))
        });
    }
    node(move |vm, frame| {
        let result = body.eval(vm, frame);
        vm.ensure(result, |vm| cleanup.eval(vm, frame).map(drop))
    })
}
