//! What went wrong, as data that an exception keeps for the report, which so never has to read a message.
//!
//! Whoever raises names the culprit: `vm.error(...).blaming(vm, Fault::NoConstant)`. A loop that the error passes
//! through may add the elements that it was working on. Programs see neither.

use super::{
    Array, Backtrace, Core, Jump, Native, Obj, Str, Trace, Tracer, Unwind, Value, Vm, sym,
};

#[derive(Clone)]
pub enum Fault {
    /// For these five the exception has `name` and `receiver`.
    NoMethod,
    PrivateMethod,
    NoConstant,
    NoClassVariable,
    NoMember,
    ArgumentCount,
    /// One is missing or unknown.
    Keywords,
    /// A value, and the class that was wanted in its place.
    Mismatch(Value, Value),
    /// A value of a wrong type, where no one class is the right one.
    Refused(Value),
    Incomparable(Value, Value),
    /// A String whose bytes are not all characters.
    BrokenText(Str),
    /// A path at which there is nothing.
    NoFile(String),
    /// Where a parser of data stopped. One that reads by rows keeps only the row, and the number of its first line.
    Data {
        text: Str,
        offset: usize,
        first_line: usize,
    },
    Deadlock(Vec<Waiter>),
}

/// A thread as it was when all of them waited. It has been killed by the time of the report.
#[derive(Clone)]
pub struct Waiter {
    pub thread: Value,
    pub stack: Backtrace,
}

impl Native for Fault {
    const NAME: &'static str = "fault";

    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Self::Mismatch(one, other) | Self::Incomparable(one, other) => {
                one.trace(tracer);
                other.trace(tracer);
            }
            Self::Refused(value) => value.trace(tracer),
            Self::BrokenText(text) | Self::Data { text, .. } => text.trace(tracer),
            Self::Deadlock(waiters) => {
                for waiter in waiters {
                    waiter.thread.trace(tracer);
                    waiter.stack.trace(tracer);
                }
            }
            _ => {}
        }
    }
}

impl Fault {
    pub fn of(exception: &Value) -> Option<Self> {
        let held = exception.ivar(sym!("fault"))?;
        held.cast::<Self>().map(|fault| Self::clone(fault))
    }

    pub fn attach_to(self, exception: &Value) {
        exception.set_ivar(sym!("fault"), Obj::wrap(Core::BasicObject.get(), self));
    }

    pub fn mismatch(value: &Value, wanted: Core) -> Self {
        Self::Mismatch(value.clone(), wanted.get().value().clone())
    }

    /// The elements that a loop blamed, each with what the loop's block made of it.
    pub fn elements_of(exception: &Value) -> Vec<(Value, Value)> {
        let held = exception.ivar_or_nil(sym!("elements"));
        let flat: Vec<Value> = held.as_array().iter().flat_map(|all| all.iter()).collect();
        let pairs = flat.chunks_exact(2);
        pairs
            .map(|pair| (pair[0].clone(), pair[1].clone()))
            .collect()
    }
}

impl Unwind {
    /// Lets `amend` see the exception that is on its way.
    fn amending(self, vm: &mut Vm, amend: impl FnOnce(&Value)) -> Self {
        let jump = vm.take_jump(self);
        if let Jump::Raise(exception) = &jump
            && !exception.is_frozen()
        {
            amend(exception);
        }
        vm.jump(jump)
    }

    #[cold]
    pub fn blaming(self, vm: &mut Vm, fault: Fault) -> Self {
        self.amending(vm, |exception| fault.attach_to(exception))
    }

    /// Adds the elements in hand, which `choose` gives as for `Fault::elements_of`. The outermost loop has the last word.
    #[cold]
    pub fn blaming_elements(
        self,
        vm: &mut Vm,
        choose: impl FnOnce(Option<Fault>) -> Vec<(Value, Value)>,
    ) -> Self {
        self.amending(vm, |exception| {
            let pairs = choose(Fault::of(exception)).into_iter();
            let flat: Array = pairs.flat_map(|(element, made)| [element, made]).collect();
            exception.set_ivar(sym!("elements"), flat);
        })
    }
}
