//! Bindings, and evaluating text in one.

use std::cell::RefCell;
use std::rc::Rc;

use super::lower::{Lowerer, Unit};
use super::program::{parse, run_program, with_stack_for};
use crate::runtime::{
    Activation, Code, CodeKind, Core, Env, Frame, Location, Native, Obj, Result, Scope, Sym, Trace,
    Tracer, Value, Vm,
};
use crate::syntax::{ParseOptions, Source};
use crate::text::Encoding;

pub type Binding = Obj<BindingData>;

pub struct BindingData {
    /// An `eval` that makes new locals leaves its own frame here, with the one before as its outer frame.
    env: RefCell<Env>,
    pub location: Location,
}

impl Native for BindingData {
    const NAME: &'static str = "Binding";

    fn trace(&self, tracer: &mut Tracer) {
        self.env.trace(tracer);
    }
}

#[derive(Default)]
struct TopLevel(Option<Binding>);

impl Binding {
    pub fn new(env: Env, location: Location) -> Self {
        env.keep_arguments(&location);
        Self::wrap(
            Core::Binding.get(),
            BindingData {
                env: RefCell::new(env),
                location,
            },
        )
    }

    /// The binding of the Ruby code that called the running builtin.
    pub fn of_caller(vm: &mut Vm) -> Result<Self> {
        match vm
            .ruby_frame()
            .and_then(|frame| Some((frame.env(), frame.location()?)))
        {
            Some((env, location)) => Ok(Self::new(env, location)),
            None => Self::fresh_top(vm),
        }
    }

    /// `TOPLEVEL_BINDING`, which is the main script's once that has started.
    pub fn top_level(vm: &mut Vm) -> Result<Self> {
        if let Some(known) = &vm.state::<TopLevel>().0 {
            return Ok(known.clone());
        }
        let binding = Self::fresh_top(vm)?;
        Ok(vm.state::<TopLevel>().0.insert(binding).clone())
    }

    /// Makes the frame of the main script the one of `TOPLEVEL_BINDING`.
    pub fn set_top_level(vm: &mut Vm, frame: &Frame) {
        match (&mut vm.state::<TopLevel>().0, frame.location()) {
            (Some(known), _) => known.set_env(frame.env()),
            (unset, location) => *unset = location.map(|location| Self::new(frame.env(), location)),
        }
    }

    /// A binding at the top level, with no locals.
    pub fn fresh_top(vm: &mut Vm) -> Result<Self> {
        let source = Rc::new(Source::new("main".into(), Vec::new(), 0));
        let program = parse(vm, &source, &ParseOptions::default())?;
        let mut env = None;
        let place = (&vm.main(), &Scope::top());
        run_program(vm, source.clone(), program, "<main>", place, |_, frame| {
            env = Some(frame.env())
        })?;
        let env = env.ok_or_else(|| vm.error(Core::RuntimeError, "the top level did not start"))?;
        Ok(Self::new(
            env,
            Location {
                source,
                span: Default::default(),
            },
        ))
    }
}

impl BindingData {
    pub fn env(&self) -> Env {
        self.env.borrow().clone()
    }

    pub fn set_env(&self, env: Env) {
        self.env.replace(env);
    }

    pub fn receiver(&self) -> Value {
        self.env().frame().this().clone()
    }

    /// What the parser must know to read text as it would be read here.
    pub fn parse_options(&self) -> ParseOptions {
        let env = self.env();
        let names = env
            .frame()
            .outwards()
            .filter_map(|frame| frame.code())
            .flat_map(|code| &code.names);
        let is_parameter = |name: Sym| matches!(name.bytes(), b"*" | b"**" | b"&");
        ParseOptions {
            locals: names
                .filter(|&&name| Code::is_visible_name(name) || is_parameter(name))
                .map(|name| Rc::from(&*name.text()))
                .collect(),
            in_method: env
                .frame()
                .home()
                .code()
                .is_some_and(|code| code.kind == CodeKind::Method),
            ..ParseOptions::default()
        }
    }

    /// Evaluates text here, with any `self` and lexical scope. New locals stay in the binding.
    pub fn eval_under(
        &self,
        vm: &mut Vm,
        source: Source,
        encoding: Encoding,
        this: &Value,
        scope: Option<&Scope>,
    ) -> Result<Value> {
        let (source, env) = (Rc::new(source), self.env());
        let options = ParseOptions {
            encoding: Some(encoding.name().into()),
            ..self.parse_options()
        };
        let program = parse(vm, &source, &options)?;
        let unit = Unit::new(vm, source.clone(), &program, Some(encoding))?;
        let declares = !program.scope.locals.is_empty();
        let code = with_stack_for(&source, || {
            Lowerer::lower_eval(unit, &{ program }.scope, &env)
        });
        let activation = Activation {
            code: &code,
            this,
            method: None,
            outer: Some(env.frame()),
            strict: false,
            scope,
        };
        activation.run_with(vm, |_, frame| {
            if declares {
                self.set_env(frame.env());
            }
        })
    }

    /// `local_variable_set`, which declares the local if need be.
    pub fn set_local(&self, vm: &mut Vm, name: Sym, value: Value) -> Result<()> {
        let env = self.env();
        if env.find_local(name).is_none() {
            let code = Lowerer::lower_declaration(name, &env);
            let outer = env.frame();
            let activation = Activation {
                code: &code,
                this: outer.this(),
                method: None,
                outer: Some(outer),
                strict: false,
                scope: None,
            };
            activation.run_with(vm, |_, frame| self.set_env(frame.env()))?;
        }
        if let Some((frame, slot)) = self.env().find_local(name) {
            frame.assign(slot, value);
        }
        Ok(())
    }
}
