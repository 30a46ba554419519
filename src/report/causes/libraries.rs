//! Constants and methods of a standard library that has not been required.

use super::{Hint, Scene};
use crate::load::manifest;
use crate::runtime::sym;
use crate::syntax::ast::{ConstantBase, ExprKind};

pub fn not_loaded(scene: &mut Scene) -> Option<Hint> {
    let (name, spellings): (_, Vec<String>) = match scene.missing_method() {
        Some((receiver, name)) => {
            let of_instance = receiver
                .class()
                .ancestors()
                .into_iter()
                .map(|class| format!("{}#{name}", class.display_name()));
            let of_class = receiver
                .as_class()
                .map(|class| format!("{}.{name}", class.display_name()));
            (name, of_instance.chain(of_class).collect())
        }
        None => {
            let name = scene.missing_constant()?;
            let ExprKind::Constant(constant) = &scene.node.expr().kind else {
                return None;
            };
            let is_top_level = !matches!(constant.base, ConstantBase::Expr(_));
            (name, Vec::from_iter(is_top_level.then(|| name.to_string())))
        }
    };
    let is_wanted = |own: &&str| spellings.iter().any(|spelling| spelling == own);
    let library = manifest::libraries()
        .find(|library| {
            library
                .constants
                .iter()
                .chain(library.methods)
                .any(is_wanted)
        })?
        .name;
    Some(Hint::new(format!(
        "{name} comes from a library that is not loaded. Add: require \"{library}\""
    )))
}

/// What `require` knew about a name that it could not find.
pub fn not_installed(scene: &mut Scene) -> Option<Hint> {
    let advice = scene.exception.ivar(sym!("advice"))?;
    Some(Hint::new(advice.as_str()?.to_text(scene.vm)))
}

/// YAML loads only plain data unless it is told otherwise.
pub fn disallowed_class(scene: &mut Scene) -> Option<Hint> {
    let frame = scene.frames.first().filter(|frame| !frame.is_users())?;
    if scene.exception.class_name() != "Psych::DisallowedClass"
        || frame.captured.base_label() != "load"
    {
        return None;
    }
    let class = frame.arguments().first()?.value.as_str()?.to_text(scene.vm);
    Some(Hint::new(format!(
        "The YAML holds a {class}, which is loaded only if it is allowed. Pass permitted_classes: [{class}]."
    )))
}
