//! Breakpoints on methods. They go by names, so they hold for a class that is not loaded yet, and after a redefinition.

use std::fmt;
use std::rc::Rc;

use crate::runtime::{Class, Code, CodeKind, Frame, Method, Sym, Value};
use crate::text::identifiers::is_constant_name;

pub enum Owner {
    /// Any class in the user's code.
    Any,
    /// The instances of the class or module with this name.
    Instances(String),
    /// The class or module with this name itself, and its subclasses.
    Class(String),
    /// One object, and the text that gave it.
    Object(Value, String),
}

pub struct MethodTarget {
    pub owner: Owner,
    pub name: String,
    /// The code that the name led to when the breakpoint was set. An alias's or a block's goes by another name.
    pub code: Option<Rc<Code>>,
}

pub fn is_constant_path(path: &str) -> bool {
    let mut names = path.strip_prefix("::").unwrap_or(path).split("::");
    names.all(is_constant_name)
}

/// Whether a class has this name, or one that ends in it.
pub(super) fn is_named(class: &Class, path: &str) -> bool {
    class
        .name()
        .is_some_and(|name| match path.strip_prefix("::") {
            Some(whole) => name == whole,
            None => (name.strip_suffix(path)).is_some_and(|it| it.is_empty() || it.ends_with("::")),
        })
}

impl MethodTarget {
    pub fn is_method_name(name: &str) -> bool {
        let word = name.strip_suffix(['?', '!', '=']).unwrap_or(name);
        let is_word = word.chars().all(|it| it.is_alphanumeric() || it == '_')
            && word.starts_with(|first: char| !first.is_ascii_digit());
        is_word || !name.is_empty() && name.chars().all(|it| "+-*/%&|^<>=!~[]@`".contains(it))
    }

    pub fn named(text: &str) -> Option<Self> {
        let (owner, name) = match (text.split_once('#'), text.rsplit_once('.')) {
            (Some((class, name)), _) if is_constant_path(class) => {
                (Owner::Instances(class.into()), name)
            }
            (None, Some((class, name))) if is_constant_path(class) => {
                (Owner::Class(class.into()), name)
            }
            _ => (Owner::Any, text),
        };
        Self::is_method_name(name).then(|| Self {
            owner,
            name: name.into(),
            code: None,
        })
    }

    /// Whether the code could be this method's.
    pub(super) fn may_run(&self, code: &Code) -> bool {
        let is_known = self
            .code
            .as_deref()
            .is_some_and(|it| std::ptr::eq(it, code));
        is_known
            || code.kind == CodeKind::Method
                && *code.label == self.name
                && (code.source.is_users() || !matches!(self.owner, Owner::Any))
    }

    /// Whether a frame of code that `may_run` is a call of this method, and not of an override or a namesake.
    pub(super) fn is_running(&self, frame: &Frame) -> bool {
        let (this, name) = (frame.this(), Sym::new(&self.name));
        let is_its = |method: Option<Method>| {
            let code = method.and_then(|method| method.code());
            (code.zip(frame.code())).is_some_and(|(own, running)| std::ptr::eq(&*own, running))
        };
        let among_ancestors = |class: &Class, path: &str, holder: fn(&Class) -> Class| {
            let mut ancestors = class.ancestors().into_iter();
            ancestors.any(|it| is_named(&it, path) && is_its(holder(&it).find_method(name)))
        };
        match &self.owner {
            Owner::Any => frame.own_method().is_some(),
            Owner::Instances(path) => among_ancestors(&this.dispatch_class(), path, Class::clone),
            Owner::Class(path) => {
                (this.as_class()).is_some_and(|it| among_ancestors(it, path, Class::metaclass))
            }
            Owner::Object(object, _) => object.same(this) && is_its(object.find_method(name)),
        }
    }
}

impl fmt::Display for MethodTarget {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.owner {
            Owner::Any => Ok(()),
            Owner::Instances(class) => write!(formatter, "{class}#"),
            Owner::Class(text) | Owner::Object(_, text) => write!(formatter, "{text}."),
        }?;
        formatter.write_str(&self.name)
    }
}
