//! Where entries are evaluated: the top level, or a frame.

use super::commands;
use super::entry::Context;
use crate::eval::Binding;
use crate::runtime::{CodeKind, DefaultVisibility, Definee, Result, Scope, Sym, Value, Vm, sym};
use crate::syntax::Source;
use crate::text::Encoding;

/// The path of what is typed. Its lines are numbered through the whole run.
pub const PROMPT_PATH: &str = "(prompt)";

#[derive(Clone)]
pub struct Place {
    /// The prompt's own, so that the locals that entries make do not leak into the program's.
    pub binding: Binding,
    pub receiver: Value,
    pub scope: Scope,
    /// Those of `_` and `_ex_` that the program has not taken for itself.
    specials: [Option<Sym>; 2],
}

impl Place {
    pub fn new(binding: &Binding) -> Self {
        let env = binding.env();
        let scope = env.frame().scope().fork();
        scope.visibility.set(DefaultVisibility::Public);
        // Within an earlier entry they are there already, declared as `eval` declares.
        let is_free = |name| {
            env.find_local(name).is_none_or(|(frame, _)| {
                frame.code().is_some_and(|code| code.kind == CodeKind::Eval)
            })
        };
        let specials = [sym!("_"), sym!("_ex_")].map(|name| is_free(name).then_some(name));
        Self {
            receiver: binding.receiver(),
            binding: Binding::new(env, binding.location.clone()),
            scope,
            specials,
        }
    }

    /// The same locals, with an object as `self`. In a class or a module, `def` defines an instance method.
    pub fn inside(&self, object: Value) -> Self {
        let definee = match object.as_class() {
            Some(module) => Definee::Module(module.clone()),
            None => Definee::SingletonOf(object.clone()),
        };
        Self {
            receiver: object,
            scope: Scope::open(Some(self.scope.clone()), definee, true),
            ..Self::new(&self.binding)
        }
    }

    pub fn set_specials(&self, vm: &mut Vm, values: [&Value; 2]) -> Result<()> {
        for (name, value) in self.specials.into_iter().zip(values) {
            if let Some(name) = name {
                self.binding.set_local(vm, name, value.clone())?;
            }
        }
        Ok(())
    }

    pub fn evaluate(&self, vm: &mut Vm, source: Source) -> Result<Value> {
        self.binding.eval_under(
            vm,
            source,
            Encoding::Utf8,
            &self.receiver,
            Some(&self.scope),
        )
    }

    pub fn local(&self, name: &str) -> Option<Value> {
        self.binding
            .env()
            .find_local(Sym::new(name))
            .map(|(frame, slot)| frame.local(slot))
    }

    /// The locals in sight, without the prompt's own.
    pub fn local_names(&self) -> Vec<Sym> {
        let mut names = self.binding.env().local_names();
        names.retain(|&name| !self.specials.contains(&Some(name)));
        names
    }

    pub fn is_top_level(&self) -> bool {
        self.scope.parent.is_none()
    }

    /// Whether a call of this name could reach a method, if only by `method_missing`.
    pub fn could_answer(&self, name: &str) -> bool {
        let missing = self.receiver.find_method(sym!("method_missing"));
        self.receiver.find_method(Sym::new(name)).is_some()
            || missing.is_some_and(|method| !method.is_builtin())
    }

    pub fn context(&self) -> Context {
        let options = self.binding.parse_options();
        let locals: Vec<String> = options.locals.iter().map(|name| name.to_string()).collect();
        let is_taken = |name: &&str| {
            locals.iter().any(|local| local == name)
                || self
                    .receiver
                    .find_method(Sym::new(name))
                    .is_some_and(|method| !method.is_builtin())
        };
        Context {
            shadowed: commands::shadowable().filter(is_taken).collect(),
            locals,
            in_method: options.in_method,
        }
    }
}
