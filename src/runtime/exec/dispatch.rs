//! Calling a method by its name or its entry, and what happens when there is none.

use smallvec::SmallVec;

use super::{Activation, Args, Frame, Result, Unwind, stack};
use crate::runtime::{
    BuiltinFn, Class, Core, Event, Fault, Method, MethodBody, Sym, Unpacked, Value, Visibility, Vm,
    raise, sym,
};

/// Why `method_missing` is being called, for the message of the built-in one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum MissingReason {
    #[default]
    Undefined,
    /// The name could have been a local.
    Identifier,
    Private,
    Protected,
    Super,
}

impl Activation<'_> {
    /// `run`, for a strict call, by a quick way where there is one.
    #[inline(always)]
    pub(super) fn call(self, vm: &mut Vm, args: Args) -> Result<Value> {
        match args.values.len() == self.code.quick_arity {
            true => self.run_copying(vm, args),
            false => self.call_flexibly(vm, args),
        }
    }

    #[inline(never)]
    fn call_flexibly(self, vm: &mut Vm, args: Args) -> Result<Value> {
        match !args.keywords && self.code.simple_counts.contains(&args.values.len()) {
            true => self.run_with_defaults(vm, args.values.iter().cloned(), args.block, 0),
            false => self.run(vm, args),
        }
    }
}

impl Vm {
    /// Calls a method of any visibility, with no keywords and no block.
    pub fn send(&mut self, receiver: &Value, name: Sym, values: &[Value]) -> Result<Value> {
        self.call(receiver, name, Args::new(values))
    }

    /// Calls a method of any visibility.
    pub fn call(&mut self, receiver: &Value, name: Sym, args: Args) -> Result<Value> {
        match receiver.find_method(name) {
            Some(method) => self.invoke(&method, receiver, args),
            None => self.call_missing(receiver, name, args, MissingReason::Undefined),
        }
    }

    /// `call`, with all that it does in line, for a builtin as common as `new`.
    #[inline(always)]
    pub fn call_in_line(&mut self, receiver: &Value, name: Sym, args: Args) -> Result<Value> {
        match receiver.with_dispatch_class(|class| class.find_method(name)) {
            Some(ref method) if let MethodBody::Ruby { code, .. } = &method.body => {
                Activation::of_method(code.get(), method, receiver).call(self, args)
            }
            Some(method) => self.invoke(&method, receiver, args),
            None => self.call_missing(receiver, name, args, MissingReason::Undefined),
        }
    }

    /// `public_send`.
    pub fn call_public(&mut self, receiver: &Value, name: Sym, args: Args) -> Result<Value> {
        let reason = match receiver.find_method(name) {
            Some(method) => match method.visibility {
                Visibility::Public => return self.invoke(&method, receiver, args),
                Visibility::Protected => MissingReason::Protected,
                Visibility::Private => MissingReason::Private,
            },
            None => MissingReason::Undefined,
        };
        self.call_missing(receiver, name, args, reason)
    }

    /// Calls a hook such as `inherited`, unless the core is loading a part of itself.
    pub fn call_hook(&mut self, receiver: &Value, name: Sym, argument: Value) -> Result<()> {
        // The built-in hooks do nothing, except Numeric's refusal of singleton methods.
        let is_idle = receiver.has_builtin(name) && !receiver.is_a(Core::Numeric.get());
        if self.is_loading_core() || is_idle && !self.is_tracing() {
            return Ok(());
        }
        self.send(receiver, name, &[argument]).map(drop)
    }

    /// Runs a method entry.
    pub fn invoke(&mut self, method: &Method, this: &Value, args: Args) -> Result<Value> {
        match (&method.body, args.values) {
            (MethodBody::Ruby { code, .. }, _) => {
                Activation::of_method(code.get(), method, this).call(self, args)
            }
            (MethodBody::Builtin { function, .. }, _) => {
                self.run_builtin(*function, method, this, args, 0)
            }
            (MethodBody::Reader(name), []) => Ok(this.ivar_or_nil(*name)),
            (MethodBody::Writer(name), [value]) if !this.is_frozen() => {
                this.set_ivar(*name, value);
                Ok(value.clone())
            }
            (MethodBody::Proc(proc), _) => proc.block().call_as_method(self, method, this, args),
            _ => self.invoke_rarely(method, this, args),
        }
    }

    #[cold]
    fn invoke_rarely(&mut self, method: &Method, this: &Value, args: Args) -> Result<Value> {
        let refuse: BuiltinFn = match method.body {
            MethodBody::Reader(_) => {
                |vm, frame| Err(vm.arity_error(frame.args().values.len(), 0, Some(0)))
            }
            MethodBody::Writer(_) => |vm, frame| match frame.args().values.len() {
                1 => Err(vm.frozen_error(frame.this())),
                count => Err(vm.arity_error(count, 1, Some(1))),
            },
            _ => {
                let loaded = self.load_method(method)?;
                return self.invoke(&loaded, this, args);
            }
        };
        self.run_builtin(refuse, method, this, args, 0)
    }

    /// The real entry behind one that stands in for Ruby that is not loaded yet; any other as it is.
    pub fn load_method(&mut self, method: &Method) -> Result<Method> {
        let MethodBody::Unloaded(file) = method.body else {
            return Ok(method.clone());
        };
        self.load_core_file(file)?;
        let loaded = method.home.own_method(method.original_name);
        match loaded.filter(|loaded| {
            loaded.code().is_some() || matches!(loaded.body, MethodBody::Builtin { .. })
        }) {
            Some(loaded) => Ok(loaded),
            None => raise!(
                self,
                NotImplementedError,
                "{} is not available while {file} loads",
                method.name
            ),
        }
    }

    #[inline(always)]
    pub(super) fn run_builtin(
        &mut self,
        function: BuiltinFn,
        method: &Method,
        this: &Value,
        args: Args,
        held: u64,
    ) -> Result<Value> {
        let mut frame = Frame::raw(self, &raw const **method, this, args);
        frame.info |= held;
        self.execution.frame = &raw const frame;
        let result = if stack::needs_attention(frame.address()) {
            self.run_builtin_attentively(function, &frame)
        } else {
            function(self, &frame)
        };
        self.execution.frame = frame.caller;
        result
    }

    /// Runs a shortcut that stands in for a builtin, under the frame that backtraces would show for it.
    #[inline(always)]
    pub fn in_place_of<T>(
        &mut self,
        method: &Method,
        this: &Value,
        shortcut: impl FnOnce(&mut Vm) -> T,
    ) -> T {
        let frame = Frame::raw(self, &raw const **method, this, Args::default());
        self.execution.frame = &raw const frame;
        let result = shortcut(self);
        self.execution.frame = frame.caller;
        result
    }

    #[cold]
    #[inline(never)]
    fn run_builtin_attentively(&mut self, function: BuiltinFn, frame: &Frame) -> Result<Value> {
        self.attend(
            frame,
            Some((Event::BuiltinCall, Event::BuiltinReturn)),
            |vm| function(vm, frame),
        )
    }

    /// Calls `method_missing`.
    #[inline(never)]
    pub fn call_missing(
        &mut self,
        receiver: &Value,
        name: Sym,
        args: Args,
        reason: MissingReason,
    ) -> Result<Value> {
        self.missing_reason = reason;
        let Some(handler) = receiver.find_method(sym!("method_missing")) else {
            return Err(self.no_method_error(receiver, name, args.values));
        };
        let mut values = SmallVec::<[Value; 4]>::new();
        values.push(name.into());
        values.extend(args.values.iter().cloned());
        self.invoke(
            &handler,
            receiver,
            Args {
                values: &values,
                ..args
            },
        )
    }

    /// What the built-in `method_missing` raises.
    pub fn no_method_error(&mut self, receiver: &Value, name: Sym, arguments: &[Value]) -> Unwind {
        let reason = std::mem::take(&mut self.missing_reason);
        let whom = self.describe_receiver(receiver);
        let message = match reason {
            MissingReason::Undefined => format!("undefined method '{name}' for {whom}"),
            MissingReason::Identifier => {
                format!("undefined local variable or method '{name}' for {whom}")
            }
            MissingReason::Private => format!("private method '{name}' called for {whom}"),
            MissingReason::Protected => format!("protected method '{name}' called for {whom}"),
            MissingReason::Super => format!("super: no superclass method '{name}' for {whom}"),
        };
        if reason == MissingReason::Identifier {
            return self
                .name_error(Core::NameError, message, name, receiver)
                .blaming(self, Fault::NoMethod);
        }
        let is_on_self = self
            .ruby_frame()
            .is_some_and(|frame| frame.this().same(receiver));
        let details = [
            (sym!("name"), name.into()),
            (sym!("receiver"), receiver.clone()),
            (sym!("args"), arguments.to_vec().into()),
            (sym!("private_call"), is_on_self.into()),
        ];
        let unwind = self.error_with(Core::NoMethodError.get(), message, &details);
        match reason {
            MissingReason::Undefined => unwind.blaming(self, Fault::NoMethod),
            MissingReason::Private => unwind.blaming(self, Fault::PrivateMethod),
            _ => unwind,
        }
    }

    /// How a NameError speaks of a receiver: `nil`, `class Foo`, `an instance of Foo`.
    pub fn describe_receiver(&mut self, receiver: &Value) -> String {
        match (receiver.unpack(), receiver.as_class()) {
            (Unpacked::Nil, _) => "nil".into(),
            (Unpacked::Bool(truth), _) => truth.to_string(),
            (_, Some(module)) if module.is_module() => format!("module {}", self.own_name(module)),
            (_, Some(class)) => format!("class {}", self.own_name(class)),
            _ if receiver.same(&self.main()) => "main".into(),
            _ if receiver.existing_singleton_class().is_some() => receiver.default_to_s(),
            _ => format!("an instance of {}", self.own_name(&receiver.class())),
        }
    }

    /// What a class calls itself, if it overrides `name`, and else its real name.
    pub fn own_name(&mut self, class: &Class) -> String {
        let custom = class
            .value()
            .find_method(sym!("name"))
            .filter(|method| !method.is_builtin() && method.arity() == 0);
        let answer = custom.map(|method| {
            self.guard_recursion(sym!("name"), class.value(), &Value::NIL, |vm| {
                vm.invoke(&method, class.value(), Args::default())
            })
        });
        match answer {
            Some(Ok(Some(ref name))) if let Some(name) = name.as_str() => {
                return name.to_text(self);
            }
            Some(Err(unwind)) => drop(self.take_jump(unwind)),
            _ => {}
        }
        class.display_name()
    }

    /// Ruby's `respond_to?`, through any override of it.
    pub fn responds_to(&mut self, receiver: &Value, name: Sym, private_too: bool) -> Result<bool> {
        match receiver.find_method(sym!("respond_to?")) {
            Some(custom) if !custom.is_builtin() => {
                let values = [name.into(), Value::TRUE];
                let count = if private_too && custom.arity() != 1 {
                    2
                } else {
                    1
                };
                Ok(self
                    .invoke(&custom, receiver, Args::new(&values[..count]))?
                    .is_truthy())
            }
            _ => self.has_method(receiver, name, private_too),
        }
    }

    /// The built-in `respond_to?`.
    pub fn has_method(&mut self, receiver: &Value, name: Sym, private_too: bool) -> Result<bool> {
        if receiver
            .find_method(name)
            .is_some_and(|method| private_too || method.visibility == Visibility::Public)
        {
            return Ok(true);
        }
        Ok(self
            .responds_to_missing(receiver, name, private_too)?
            .unwrap_or(false))
    }

    /// What the receiver's own `respond_to_missing?` says, if it has one.
    pub fn responds_to_missing(
        &mut self,
        receiver: &Value,
        name: Sym,
        private_too: bool,
    ) -> Result<Option<bool>> {
        let Some(hook) = receiver
            .find_method(sym!("respond_to_missing?"))
            .filter(|hook| !hook.is_builtin())
        else {
            return Ok(None);
        };
        Ok(Some(
            self.invoke(
                &hook,
                receiver,
                Args::new(&[name.into(), private_too.into()]),
            )?
            .is_truthy(),
        ))
    }

    /// Calls a method if the receiver has it, as Ruby's implicit conversions do.
    pub fn try_send(
        &mut self,
        receiver: &Value,
        name: Sym,
        values: &[Value],
    ) -> Result<Option<Value>> {
        let is_custom = |hook: Sym| {
            receiver
                .find_method(hook)
                .is_some_and(|method| !method.is_builtin())
        };
        if is_custom(sym!("respond_to?")) && !self.responds_to(receiver, name, true)? {
            return Ok(None);
        }
        if let Some(method) = receiver.find_method(name) {
            return self.invoke(&method, receiver, Args::new(values)).map(Some);
        }
        let promised = self.responds_to_missing(receiver, name, true)?;
        if promised == Some(false) || !is_custom(sym!("method_missing")) {
            return Ok(None);
        }
        let result = self.call_missing(receiver, name, Args::new(values), MissingReason::Undefined);
        match self.rescue(result, Core::NoMethodError)? {
            Ok(value) => Ok(Some(value)),
            Err(error)
                if promised.is_none()
                    && error
                        .ivar_or_nil(sym!("name"))
                        .as_sym()
                        .is_none_or(|own| own == name) =>
            {
                Ok(None)
            }
            Err(error) => Err(self.raise(error)),
        }
    }
}
