//! Making and raising exceptions.
//!
//! An exception is a plain object. Its `message`, `cause`, `frames` and details such as `name`,
//! `receiver` and `key` are hidden instance variables of those names.

use rustc_hash::FxHashSet;

use super::memory::{LARGE, has_room_for};
use super::{
    Backtrace, Class, Core, Event, Fault, Jump, Object, Result, Sym, Unwind, Value, Vm, journal,
    sym,
};

/// Returns from the function by raising a core exception with a formatted message.
macro_rules! raise {
    ($vm:expr, $class:ident, $($message:tt)+) => {{
        let message = format!($($message)+);
        return Err($vm.error($crate::runtime::Core::$class, message));
    }};
}
pub(crate) use raise;

/// `raise!` of a TypeError that blames a value for its type.
macro_rules! refuse {
    ($vm:expr, $culprit:expr, $($message:tt)+) => {{
        let message = format!($($message)+);
        let fault = $crate::runtime::Fault::Refused($crate::runtime::Value::clone(&$culprit));
        return Err($vm.error($crate::runtime::Core::TypeError, message).blaming($vm, fault));
    }};
}
pub(crate) use refuse;

impl Vm {
    /// Raises a core exception: `return Err(vm.error(...))`.
    #[cold]
    pub fn error(&mut self, class: Core, message: impl Into<String>) -> Unwind {
        self.error_with(class.get(), message.into(), &[])
    }

    /// Raises an exception with details such as `key` and `receiver`. Its `initialize` is not called.
    #[cold]
    #[inline(never)]
    pub fn error_with(
        &mut self,
        class: &Class,
        message: String,
        details: &[(Sym, Value)],
    ) -> Unwind {
        let exception = Value::from(Object::new(class));
        exception.set_ivar(sym!("message"), message);
        for (name, value) in details {
            exception.set_ivar(*name, value);
        }
        self.raise(exception)
    }

    /// Raises an instance of the class at a path such as `JSON::ParserError`.
    #[cold]
    pub fn error_at(&mut self, path: &str, message: impl Into<String>) -> Unwind {
        match self.class_at(path) {
            Ok(class) => self.error_with(&class, message.into(), &[]),
            Err(unwind) => unwind,
        }
    }

    /// Raises an exception object. It keeps the frames and the cause that it already has.
    pub fn raise(&mut self, exception: Value) -> Unwind {
        if !exception.is_frozen() {
            if exception.ivar(sym!("cause")).is_none() {
                let cause = self.current_exception();
                if !cause.leads_to(&exception) {
                    exception.set_ivar(sym!("cause"), cause);
                }
            }
            if Backtrace::of(&exception).is_none() {
                let is_watched = !exception.has_builtin(sym!("set_backtrace"))
                    && exception.ivar_or_nil(sym!("backtrace")).is_nil();
                Backtrace::capture(self).attach_to(&exception);
                journal::note_raise(&exception);
                if is_watched && let Err(unwind) = self.announce_backtrace(&exception) {
                    return unwind;
                }
            }
        }
        if self.is_tracing()
            && let Err(unwind) = self.trace(Event::Raise, &exception)
        {
            return unwind;
        }
        match self.observe_raise(&exception) {
            Ok(()) => self.jump(Jump::Raise(exception)),
            Err(unwind) => unwind,
        }
    }

    /// Calls a program's own `set_backtrace`, by which error pages and debuggers learn of each raise.
    #[cold]
    fn announce_backtrace(&mut self, exception: &Value) -> Result<()> {
        let name = sym!("set_backtrace");
        if exception.is_a(Core::SystemStackError.get()) {
            return Ok(());
        }
        self.guard_recursion(name, &Value::NIL, &Value::NIL, |vm| {
            let lines = vm.send(exception, sym!("backtrace"), &[])?;
            vm.send(exception, name, &[lines])
        })
        .map(drop)
    }

    /// `rescue class`: the inner result is the value, or the exception that was rescued.
    pub fn rescue<T>(&mut self, result: Result<T>, class: Core) -> Result<Result<T, Value>> {
        let exception = match result {
            Ok(value) => return Ok(Ok(value)),
            Err(unwind) => self.take_exception(unwind)?,
        };
        if exception.is_a(class.get()) {
            Ok(Err(exception))
        } else {
            Err(self.jump(Jump::Raise(exception)))
        }
    }

    #[cold]
    pub fn name_error(
        &mut self,
        class: Core,
        message: String,
        name: Sym,
        receiver: &Value,
    ) -> Unwind {
        self.error_with(
            class.get(),
            message,
            &[
                (sym!("name"), name.into()),
                (sym!("receiver"), receiver.clone()),
            ],
        )
    }

    /// A NameError whose `name` is the Symbol or String that was given for one.
    #[cold]
    pub fn invalid_name(&mut self, message: String, given: &Value, receiver: &Value) -> Unwind {
        let details = [
            (sym!("name"), given.clone()),
            (sym!("receiver"), receiver.clone()),
        ];
        self.error_with(Core::NameError.get(), message, &details)
    }

    #[cold]
    pub fn key_error(&mut self, message: String, key: &Value, receiver: &Value) -> Unwind {
        let details = [
            (sym!("key"), key.clone()),
            (sym!("receiver"), receiver.clone()),
        ];
        self.error_with(Core::KeyError.get(), message, &details)
    }

    /// Raises the Errno class of a failed system call: `No such file or directory @ function - detail`.
    /// Either of the two may be empty.
    #[cold]
    pub fn system_error(
        &mut self,
        error: impl Into<std::io::Error>,
        function: &str,
        detail: &str,
    ) -> Unwind {
        let number = error.into().raw_os_error().unwrap_or(libc::EINVAL);
        let detail = (!detail.is_empty()).then_some(detail);
        let values = [
            detail.into(),
            number.into(),
            (!function.is_empty()).then_some(function).into(),
        ];
        match self.send(Core::SystemCallError.get().value(), sym!("new"), &values) {
            Ok(exception) => {
                if let Some(path) =
                    detail.filter(|_| number == libc::ENOENT && !function.is_empty())
                {
                    Fault::NoFile(path.into()).attach_to(&exception);
                }
                self.raise(exception)
            }
            Err(unwind) => unwind,
        }
    }

    /// Raises for a part of Ruby that balas leaves out. Each one is listed in `docs/differences.md`.
    #[cold]
    pub fn unsupported(&mut self, what: &str) -> Unwind {
        self.error(
            Core::NotImplementedError,
            format!("{what} is not supported by balas"),
        )
    }

    pub fn arity_message(given: usize, least: usize, most: Option<usize>) -> String {
        let expected = match most {
            Some(most) if most == least => least.to_string(),
            Some(most) => format!("{least}..{most}"),
            None => format!("{least}+"),
        };
        format!("wrong number of arguments (given {given}, expected {expected})")
    }

    #[cold]
    pub fn arity_error(&mut self, given: usize, least: usize, most: Option<usize>) -> Unwind {
        self.error(Core::ArgumentError, Self::arity_message(given, least, most))
            .blaming(self, Fault::ArgumentCount)
    }

    /// `unknown keywords: :a, :b` and the like.
    pub fn keyword_message(&mut self, fault: &str, keys: &[Value]) -> Result<String> {
        let shown: Vec<String> = keys
            .iter()
            .map(|key| self.inspect_text(key))
            .collect::<Result<_>>()?;
        Ok(format!(
            "{fault} keyword{}: {}",
            if keys.len() > 1 { "s" } else { "" },
            shown.join(", ")
        ))
    }

    #[cold]
    pub fn keyword_error(&mut self, fault: &str, keys: &[Value]) -> Unwind {
        match self.keyword_message(fault, keys) {
            Ok(message) => self
                .error(Core::ArgumentError, message)
                .blaming(self, Fault::Keywords),
            Err(unwind) => unwind,
        }
    }

    #[inline(always)]
    pub fn check_frozen(&mut self, value: &impl AsRef<Value>) -> Result<()> {
        if value.as_ref().is_frozen() {
            Err(self.frozen_error(value.as_ref()))
        } else if value.as_ref().has_flag(super::Flag::Chilled) {
            self.thaw(value.as_ref())
        } else {
            Ok(())
        }
    }

    #[cold]
    #[inline(never)]
    pub fn frozen_error(&mut self, value: &Value) -> Unwind {
        let shown = match self.guard_recursion(sym!("frozen?"), value, &Value::NIL, |vm| {
            vm.inspect_text(value)
        }) {
            Ok(shown) => shown.unwrap_or_else(|| " ...".into()),
            Err(unwind) => return unwind,
        };
        let message = format!(
            "can't modify frozen {}: {shown}",
            value.dispatch_class().display_name()
        );
        self.error_with(
            Core::FrozenError.get(),
            message,
            &[(sym!("receiver"), value.clone())],
        )
    }

    /// Refuses a length that no Array can have or that memory cannot hold.
    #[inline]
    pub fn check_array_size(&mut self, length: usize) -> Result<()> {
        if length < LARGE / 8 {
            return Ok(());
        }
        if length > isize::MAX as usize / 8 {
            raise!(self, ArgumentError, "array size too big");
        }
        self.check_memory(length * 8, length <= super::Array::MAX_LENGTH)
    }

    /// Refuses a length that no String can have or that memory cannot hold.
    #[inline]
    pub fn check_string_size(&mut self, length: usize) -> Result<()> {
        if length < LARGE {
            Ok(())
        } else {
            self.check_memory(length, length <= super::Str::MAX_LENGTH)
        }
    }

    #[cold]
    fn check_memory(&mut self, bytes: usize, within_limit: bool) -> Result<()> {
        if !within_limit || !has_room_for(bytes) {
            raise!(self, NoMemoryError, "failed to allocate memory");
        }
        Ok(())
    }
}

/// How far a chain of causes is searched for a circle. With no bound, making a long chain takes quadratic time.
const CAUSES_SEARCHED: usize = 200;

impl Value {
    /// This exception, its cause, the cause of that, and so on, each once.
    pub fn causes(&self) -> impl Iterator<Item = Value> + use<> {
        let mut seen = FxHashSet::default();
        std::iter::successors(Some(self.clone()), |link| {
            link.ivar(sym!("cause"))?.non_nil()
        })
        .take_while(move |link| seen.insert(link.bits()))
    }

    /// Whether making this the cause of `exception` would close a circle.
    pub fn leads_to(&self, exception: &Value) -> bool {
        std::iter::successors(Some(self.clone()), |link| link.ivar(sym!("cause")))
            .take(CAUSES_SEARCHED)
            .any(|link| link.same(exception))
    }
}
