//! Instance variables that were never set, and so read as nil.

use super::super::operands::{Operand, peek};
use super::spelling::{closest, did_you_mean};
use super::{Hint, Scene};
use crate::runtime::{MethodBody, Sym, Value};
use crate::syntax::ast::ExprKind;

pub fn never_set(scene: &mut Scene) -> Option<Hint> {
    scene.nil_operands().iter().find_map(|operand| {
        let (name, this) = variable_behind(scene, operand)?;
        if !name.starts_with('@')
            || name.contains(['.', '['])
            || this.ivar(Sym::new(&name)).is_some()
        {
            return None;
        }
        let is_set_elsewhere = scene
            .tree
            .assignments_to(&name)
            .iter()
            .any(|(_, target)| target.span != operand.span);
        let bare_fact = || {
            (!is_set_elsewhere).then(|| Hint::new(format!("{name} was never set, so it is nil.")))
        };
        misspelt(scene, &name, &this)
            .or_else(|| misspelt_initialize(scene, &name, &this))
            .or_else(|| set_as_local(scene, &name, &this))
            .or_else(bare_fact)
    })
}

/// The instance variable that an operand read, directly or through an attribute, and its object.
fn variable_behind<'a>(
    scene: &mut Scene<'a, '_>,
    operand: &Operand<'a>,
) -> Option<(String, Value)> {
    if operand.expr.is_none() {
        return Some((scene.quote(operand.span)?, scene.env.frame().this().clone()));
    }
    scene
        .trail(operand)
        .into_iter()
        .find_map(|step| match &step.expr.kind {
            ExprKind::InstanceVar(name) => {
                Some((name.to_string(), step.env?.frame().this().clone()))
            }
            ExprKind::Call(call) => {
                let object = match &call.receiver {
                    Some(receiver) => peek(scene.vm, step.env?, receiver)?,
                    None => step.env?.frame().this().clone(),
                };
                let MethodBody::Reader(name) = object.find_method(Sym::new(&call.name))?.body
                else {
                    return None;
                };
                Some((name.to_string(), object))
            }
            _ => None,
        })
}

fn misspelt(scene: &Scene, name: &str, this: &Value) -> Option<Hint> {
    let found = closest(
        name,
        this.ivars().iter().map(|(known, _)| known.to_string()),
    );
    let question = did_you_mean(&found)?;
    let setting = scene
        .tree
        .assignments_to(&found[0])
        .first()
        .map(|(_, target)| scene.mark(target.span, "set here"));
    Some(Hint::new(format!("{name} was never set, so it is nil. {question}")).with(setting))
}

/// The variable is set by a method that was meant to be the constructor.
fn misspelt_initialize(scene: &Scene, variable: &str, this: &Value) -> Option<Hint> {
    scene
        .tree
        .assignments_to(variable)
        .iter()
        .find_map(|(assignment, _)| {
            let ExprKind::Def(definition) = &assignment.gate()?.expr().kind else {
                return None;
            };
            this.find_method(Sym::new(&definition.name))?;
            closest(&definition.name, ["initialize".to_string()]).first()?;
            let help = format!(
                "{variable} was never set: `new` does not call {}. Did you mean initialize?",
                definition.name
            );
            Some(Hint::new(help).with(scene.mark(definition.name_span, "never called")))
        })
}

/// A method of the object assigns a local of the same name.
fn set_as_local(scene: &Scene, variable: &str, this: &Value) -> Option<Hint> {
    let name = variable.trim_start_matches('@');
    let has_setter = this.find_method(Sym::new(name).setter()).is_some();
    scene
        .tree
        .assignments_to(name)
        .iter()
        .find_map(|(assignment, target)| {
            let ExprKind::Def(definition) = &assignment.gate()?.expr().kind else {
                return None;
            };
            let code = this.find_method(Sym::new(&definition.name))?.code()?;
            let is_this_one = std::rc::Rc::ptr_eq(&code.source, scene.tree.source)
                && super::super::tree::contains(code.span, target.span);
            let cure = if has_setter {
                format!("self.{name}")
            } else {
                variable.into()
            };
            let help = format!(
                "{variable} was never set: `{name} = ...` makes a local. \
             Write `{cure} = ...` instead."
            );
            (is_this_one && (has_setter || &*definition.name == "initialize"))
                .then(|| Hint::new(help).with(scene.mark(target.span, "this makes a local")))
        })
}
