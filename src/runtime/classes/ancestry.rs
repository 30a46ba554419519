//! The order in which classes and modules are searched, and the mixing in that shapes it.
//!
//! Each class or module keeps its own stretch of the chain, flattened: what it prepends, itself, what it includes.

use super::epoch::end_epoch;
use super::{Class, ClassKind, Core};
use crate::runtime::journal::{self, Change};
use crate::runtime::{Sym, Value};

impl Class {
    /// The first answer that `visit` gives for a member of this one's own stretch of the chain.
    #[inline]
    fn find_in_stretch<T>(&self, visit: &mut impl FnMut(&Class) -> Option<T>) -> Option<T> {
        let tables = self.tables.borrow();
        tables
            .prepended
            .iter()
            .chain([self])
            .chain(&tables.included)
            .find_map(visit)
    }

    /// The first answer that `visit` gives for an ancestor. It must not change any class.
    pub fn find_ancestor<T>(&self, mut visit: impl FnMut(&Class) -> Option<T>) -> Option<T> {
        self.lineage()
            .find_map(|class| class.find_in_stretch(&mut visit))
    }

    /// This class and its superclasses.
    #[inline]
    pub fn lineage(&self) -> impl Iterator<Item = &Class> {
        std::iter::successors(Some(self), |class| class.superclass())
    }

    pub fn ancestors(&self) -> Vec<Class> {
        self.lineage().flat_map(Self::stretch).collect()
    }

    /// What it prepends, itself, and what it includes: the ancestors short of the superclass.
    pub fn stretch(&self) -> Vec<Class> {
        let tables = self.tables.borrow();
        tables
            .prepended
            .iter()
            .chain([self])
            .chain(&tables.included)
            .cloned()
            .collect()
    }

    /// Ruby's `self <= other`.
    #[inline]
    pub fn is_within(&self, other: &Class) -> bool {
        if other.kind() == ClassKind::Module {
            self.find_ancestor(|ancestor| ancestor.same(other).then_some(()))
                .is_some()
        } else {
            let mut deep_enough = self.lineage().take_while(|it| it.depth >= other.depth);
            deep_enough.any(|class| class.same(other))
        }
    }

    /// Mixes `module` in behind this one. It calls no hook and does not check for a cycle.
    pub fn include(&self, module: &Class) {
        self.mix_in(module, false);
    }

    /// Mixes `module` in ahead of this one. It calls no hook and does not check for a cycle.
    pub fn prepend(&self, module: &Class) {
        self.mix_in(module, true);
    }

    fn mix_in(&self, module: &Class, ahead: bool) {
        let arrivals = module.stretch();
        self.splice(&arrivals, ahead, 0);
        if self.is_module() {
            for user in self.dependents() {
                user.follow_module(self, &arrivals, ahead);
            }
        }
    }

    /// Brings what `module` has just mixed in into this user of it.
    fn follow_module(&self, module: &Class, arrivals: &[Class], ahead: bool) {
        for in_prepended in [true, false] {
            let tables = self.tables.borrow();
            let list = if in_prepended {
                &tables.prepended
            } else {
                &tables.included
            };
            let Some(at) = list.iter().position(|known| known.same(module)) else {
                continue;
            };
            let earlier_prepends = module
                .tables
                .borrow()
                .prepended
                .len()
                .saturating_sub(arrivals.len());
            // What a prepended module includes is not repeated if it already stands further down the chain.
            let is_further_down = |arrival: &Class| {
                tables.included.iter().any(|known| known.same(arrival))
                    || self
                        .superclass()
                        .is_some_and(|parent| parent.is_within(arrival))
            };
            let mut arrivals = arrivals.to_vec();
            arrivals.retain(|arrival| ahead || !in_prepended || !is_further_down(arrival));
            drop(tables);
            self.splice(
                &arrivals,
                in_prepended,
                if ahead {
                    at.saturating_sub(earlier_prepends)
                } else {
                    at + 1
                },
            );
        }
    }

    fn splice(&self, arrivals: &[Class], into_prepended: bool, mut at: usize) {
        for arrival in arrivals {
            let inherited = !into_prepended
                && self
                    .superclass()
                    .is_some_and(|parent| parent.is_within(arrival));
            let mut tables = self.tables.borrow_mut();
            let prepended_too =
                !into_prepended && tables.prepended.iter().any(|known| known.same(arrival));
            let list = if into_prepended {
                &mut tables.prepended
            } else {
                &mut tables.included
            };
            if let Some(known) = list.iter().position(|known| known.same(arrival)) {
                at = at.max(known + 1);
            } else if !inherited && !prepended_too && !arrival.same(self) {
                list.insert(at, arrival.clone());
                at += 1;
                drop(tables);
                arrival.add_dependent(self);
                if !arrival.tables.borrow().constants.is_empty()
                    || !arrival.tables.borrow().variables.is_empty()
                {
                    end_epoch();
                }
            }
        }
        self.invalidate();
        if self.is_core() {
            arrivals
                .iter()
                .flat_map(Class::method_names)
                .for_each(|name| self.note_redefinition(name));
        }
    }

    /// The core's classes are the first to be made.
    fn is_core(&self) -> bool {
        self.id() <= Core::COUNT as u64
    }

    /// Visits the classes whose class variables this one sees, nearest first.
    fn each_variable_holder(&self, mut visit: impl FnMut(&Class)) {
        let mut visit = |holder: &Class| -> Option<()> {
            visit(holder);
            None
        };
        match self.attached().as_ref().and_then(Value::as_class) {
            Some(attached) => {
                self.find_in_stretch(&mut visit);
                attached.find_ancestor(visit)
            }
            None => self.find_ancestor(visit),
        };
    }

    /// The nearest and the farthest of the classes that hold a class variable.
    pub fn variable_owners(&self, name: Sym) -> Option<(Class, Class)> {
        let (mut nearest, mut farthest) = (None, None);
        self.each_variable_holder(|holder| {
            if holder.tables.borrow().variables.contains_key(&name) {
                nearest.get_or_insert_with(|| holder.clone());
                farthest = Some(holder.clone());
            }
        });
        nearest.zip(farthest)
    }

    pub fn own_variable(&self, name: Sym) -> Option<Value> {
        self.tables.borrow().variables.get(&name).cloned()
    }

    pub fn set_own_variable(&self, name: Sym, value: Value) {
        if journal::logs_changes() {
            let old = self.own_variable(name);
            journal::note_change(Change::ClassVariable(self.clone(), name, old));
        }
        if self
            .tables
            .borrow_mut()
            .variables
            .insert(name, value)
            .is_none()
        {
            end_epoch();
        }
    }

    pub fn remove_own_variable(&self, name: Sym) -> Option<Value> {
        end_epoch();
        self.tables.borrow_mut().variables.shift_remove(&name)
    }

    pub fn variable_names(&self, inherited: bool) -> Vec<Sym> {
        let mut holders = Vec::new();
        match inherited {
            true => self.each_variable_holder(|holder| holders.push(holder.clone())),
            false => holders.push(self.clone()),
        }
        let mut names = Vec::new();
        for holder in holders {
            let own: Vec<Sym> = holder.tables.borrow().variables.keys().copied().collect();
            names.extend(
                own.into_iter()
                    .filter(|name| !names.contains(name))
                    .collect::<Vec<_>>(),
            );
        }
        names
    }
}
