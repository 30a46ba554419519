//! Finding the methods that `using` has switched on. Calls of a name that no refinement defines never come here.

use super::{Class, Core, Frame, Method, MethodBody, Sym, Value, Vm, sym};

impl Class {
    /// The class that this refinement refines.
    pub fn refined_class(&self) -> Option<Class> {
        self.value()
            .ivar(sym!("refined_class"))?
            .as_class()
            .cloned()
    }
}

impl Vm {
    /// Stops call sites from caching `name`, since what it means now depends on where they stand.
    pub fn note_refined(&mut self, target: &Class, name: Sym) {
        target.note_refinement(name);
        if self.refined_names.insert(name) {
            Core::BasicObject.get().invalidate();
        }
    }

    #[inline]
    pub fn is_refined(&self, name: Sym) -> bool {
        !self.refined_names.is_empty() && self.refined_names.contains(&name)
    }

    /// The refined method that `receiver.name` means to the Ruby code that called the running builtin.
    #[inline]
    pub fn refined_for_caller(&self, receiver: &Value, name: Sym) -> Option<Method> {
        self.is_refined(name)
            .then(|| self.refined_method(self.ruby_frame()?, receiver, name))?
    }

    /// The refined method that `receiver.name` means in `frame`, if any.
    pub fn refined_method(&self, frame: &Frame, receiver: &Value, name: Sym) -> Option<Method> {
        if !self.is_refined(name) {
            return None;
        }
        let scope = frame.scope();
        let active = scope.refinements.borrow();
        let found = receiver.dispatch_class().find_ancestor(|ancestor| {
            let of_ancestor = |refinement: &&Class| {
                refinement
                    .refined_class()
                    .is_some_and(|class| class.same(ancestor))
            };
            let refined = active
                .iter()
                .filter(of_ancestor)
                .find_map(|refinement| refinement.own_method(name));
            refined
                .map(Some)
                .or_else(|| ancestor.own_method(name).map(|_| None))
        });
        found
            .flatten()
            .filter(|method| !matches!(method.body, MethodBody::Undefined | MethodBody::Inherited))
    }
}
