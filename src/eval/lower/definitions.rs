//! Lowering `def`, `class`, `module`, `alias`, `undef` and `END`.

use std::cell::Cell;
use std::rc::Rc;

use super::{Lowerer, Unit};
use crate::eval::definitions::{
    Opening, alias_method, define_with_default, open_class, undefine_method,
};
use crate::eval::nodes::node;
use crate::eval::nodes::operand::Mixed;
use crate::eval::program::with_stack_for;
use crate::runtime::{
    Activation, Args, BlockData, Class, ClassKind, Core, DefaultVisibility, Definee, Exec, Frame,
    MethodBody, Result, Scope, Sym, Value, Vm, sym,
};
use crate::syntax::Span;
use crate::syntax::ast::{self, Block, Constant, Def, Expr};

/// The body of a `class` or `module` statement, which is lowered each time it runs.
struct ClassBody {
    unit: Rc<Unit>,
    /// `None` only while it is dropped.
    body: Option<Rc<ast::Scope>>,
    label: String,
    span: Span,
}

impl ClassBody {
    fn run(&self, vm: &mut Vm, frame: &Frame, class: &Class) -> Result<Value> {
        let Some(body) = &self.body else {
            return Ok(Value::NIL);
        };
        let code = with_stack_for(&self.unit.source, || {
            Lowerer::lower_class_body(self.unit.clone(), body, &self.label, self.span)
        });
        let scope = Scope::open(Some(frame.scope()), Definee::Module(class.clone()), true);
        let this = class.value();
        Activation {
            code: &code,
            this,
            method: None,
            outer: None,
            strict: false,
            scope: Some(&scope),
        }
        .run_with(vm, |_, _| {})
    }
}

impl Drop for ClassBody {
    fn drop(&mut self) {
        with_stack_for(&self.unit.source, || drop(self.body.take()));
    }
}

impl Lowerer {
    pub(super) fn def(&mut self, def: &Def) -> Exec {
        let object = def.singleton.as_ref().map(|object| self.value(object));
        let (name, span, code) = (Sym::new(&def.name), def.name_span, self.method(def));
        node(move |vm, frame| {
            let object = object
                .as_ref()
                .map(|object| object.eval(vm, frame))
                .transpose()?;
            frame.set_site(span);
            let scope = frame.scope();
            let (class, default) = match object {
                Some(object) => (vm.singleton_class(&object)?, None),
                None => (
                    scope.definee(vm)?,
                    frame.visibility_scope().map(|scope| scope.visibility.get()),
                ),
            };
            let body = MethodBody::Ruby {
                code: code.clone(),
                scope,
            };
            define_with_default(
                vm,
                &class,
                name,
                body,
                default.unwrap_or(DefaultVisibility::Public),
            )?;
            Ok(name.into())
        })
    }

    fn class_body(&self, body: &Rc<ast::Scope>, label: String, span: Span) -> ClassBody {
        ClassBody {
            unit: self.unit.clone(),
            body: Some(body.clone()),
            label,
            span,
        }
    }

    /// `superclass` is `None` for a module.
    pub(super) fn class(
        &mut self,
        path: &Constant,
        superclass: Option<Option<&Expr>>,
        body: &Rc<ast::Scope>,
        span: Span,
    ) -> Exec {
        let (kind, noun) = if superclass.is_some() {
            (ClassKind::Class, "class")
        } else {
            (ClassKind::Module, "module")
        };
        let (name, name_span) = (Sym::new(&path.name), path.name_span);
        let base = self.constant_base(path).map(Mixed::from);
        let superclass = superclass
            .flatten()
            .map(|superclass| self.value(superclass));
        let body = self.class_body(body, format!("<{noun}:{name}>"), span);
        node(move |vm, frame| {
            let base = base.as_ref().map(|base| base.get(vm, frame)).transpose()?;
            let superclass = superclass
                .as_ref()
                .map(|superclass| superclass.eval(vm, frame))
                .transpose()?;
            frame.set_site(name_span);
            let outer = base.as_ref().map_or_else(
                || Ok(frame.scope().constant_base()),
                |base| vm.expect_module(base),
            )?;
            let class = open_class(
                vm,
                Opening {
                    outer: &outer,
                    name,
                    qualified: base.is_some(),
                    kind,
                    superclass,
                },
            )?;
            body.run(vm, frame, &class)
        })
    }

    pub(super) fn singleton_class(
        &mut self,
        object: &Expr,
        body: &Rc<ast::Scope>,
        span: Span,
    ) -> Exec {
        let (site, object, body) = (
            object.span,
            self.value(object),
            self.class_body(body, "singleton class".into(), span),
        );
        node(move |vm, frame| {
            let object = object.eval(vm, frame)?;
            frame.set_site(site);
            let class = vm.singleton_class(&object)?;
            body.run(vm, frame, &class)
        })
    }

    pub(super) fn alias(&mut self, new: &Expr, old: &Expr, span: Span) -> Exec {
        let (new, old) = (self.value(new), self.value(old));
        node(move |vm, frame| {
            let (new, old) = (method_name(vm, frame, &new)?, method_name(vm, frame, &old)?);
            frame.set_site(span);
            let class = frame.scope().definee(vm)?;
            alias_method(vm, &class, new, old).map(|()| Value::NIL)
        })
    }

    pub(super) fn alias_global(new: &str, old: &str) -> Exec {
        let (new, old) = (Sym::new(new), Sym::new(old));
        node(move |vm, _| {
            vm.alias_global(new, old);
            Ok(Value::NIL)
        })
    }

    pub(super) fn undef(&mut self, names: &[Expr], span: Span) -> Exec {
        let names: Vec<Exec> = names.iter().map(|name| self.value(name)).collect();
        node(move |vm, frame| {
            for name in &names {
                let name = method_name(vm, frame, name)?;
                frame.set_site(span);
                let class = frame.scope().definee(vm)?;
                undefine_method(vm, &class, name)?;
            }
            Ok(Value::NIL)
        })
    }

    pub(super) fn at_exit(&mut self, block: &Block, span: Span) -> Exec {
        let (code, registered) = (
            self.block_code(block, Span::default(), false),
            Cell::new(false),
        );
        node(move |vm, frame| {
            if !registered.replace(true) {
                frame.set_site(span);
                let block = BlockData::literal(&code, frame);
                vm.call(
                    Core::Kernel.get().value(),
                    sym!("at_exit"),
                    Args::default().with_block(block.block()),
                )?;
            }
            Ok(Value::NIL)
        })
    }
}

fn method_name(vm: &mut Vm, frame: &Frame, name: &Exec) -> Result<Sym> {
    let name = name.eval(vm, frame)?;
    vm.convert_to_sym(&name)
}
