//! What a call site does on a class that it has not seen: finds the method, and picks the way into it.

use std::cell::Cell;
use std::rc::Rc;

use super::{Attribute, CallSite, EMPTY, Entry, POLYMORPHIC, SiteKind, Target};
use crate::runtime::classes::all_calls_are_made;
use crate::runtime::exec::shortcuts::shortcut_for;
use crate::runtime::{
    Frame, IvarCache, Method, MethodBody, MissingReason, NilPlace, Result, Sym, Value, Visibility,
    Vm, journal, sym,
};

impl CallSite {
    pub(super) fn resolve(
        &self,
        vm: &Vm,
        frame: &Frame,
        receiver: &Value,
    ) -> Result<Method, MissingReason> {
        let refined = vm.refined_method(frame, receiver, self.name);
        let Some(method) = refined.or_else(|| receiver.find_method(self.name)) else {
            return Err(if self.kind == SiteKind::Identifier {
                MissingReason::Identifier
            } else {
                MissingReason::Undefined
            });
        };
        match method.visibility {
            _ if self.kind != SiteKind::Explicit => Ok(method),
            Visibility::Private => Err(MissingReason::Private),
            Visibility::Protected if !frame.this().is_a(&method.owner) => {
                Err(MissingReason::Protected)
            }
            _ => Ok(method),
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn fill_entry(
        &self,
        vm: &Vm,
        frame: &Frame,
        receiver: &Value,
        count: usize,
    ) -> Option<&Cell<Entry>> {
        if vm.is_refined(self.name) {
            return None;
        }
        let method = match self.resolve(vm, frame, receiver) {
            Ok(method) => method,
            Err(MissingReason::Protected) => return None,
            Err(reason) => {
                let handler = receiver.find_method(sym!("method_missing"))?;
                return Some(self.remember(receiver, &handler, Target::Missing(reason)));
            }
        };
        let place = self.place(frame);
        let enters_library = place.is_users()
            && method
                .source_location()
                .is_none_or(|own| !own.source.is_users());
        // A library's unset variable is its own business: the call is marked instead.
        let read_at = if enters_library {
            NilPlace::default()
        } else {
            place
        };
        let attribute = |name: Sym| {
            let attribute = self.attribute.get_or_init(|| {
                Box::new(Attribute {
                    variable: IvarCache::read_at(name, read_at),
                    read_for: Cell::new(EMPTY.version),
                    is_library: Cell::new(false),
                })
            });
            (attribute.variable.name == name).then_some(attribute)
        };
        let target = match &method.body {
            _ if self.kind == SiteKind::Explicit && method.visibility == Visibility::Protected => {
                Target::Protected
            }
            MethodBody::Ruby { code, .. } if code.get().quick_arity == count => {
                match enters_library {
                    true => Target::QuickLibrary(Rc::as_ptr(code.get())),
                    false => Target::Quick(Rc::as_ptr(code.get())),
                }
            }
            MethodBody::Ruby { code, .. } if code.get().simple_counts.contains(&count) => {
                Target::Defaults(Rc::as_ptr(code.get()))
            }
            MethodBody::Builtin { function, .. } if all_calls_are_made() => {
                Target::Builtin(*function)
            }
            MethodBody::Reader(_) | MethodBody::Writer(_) if all_calls_are_made() => {
                Target::Builtin(|vm, frame| {
                    let attribute = frame.own_method();
                    attribute.map_or(Ok(Value::NIL), |method| {
                        vm.invoke(&method, frame.this(), frame.args())
                    })
                })
            }
            MethodBody::Builtin { function, .. } => {
                shortcut_for(&method, count).map_or(Target::Builtin(*function), Target::Shortcut)
            }
            MethodBody::Reader(name)
                if count == 0
                    && let Some(attribute) = attribute(*name) =>
            {
                attribute.read_for.set(receiver.class_version());
                attribute.is_library.set(enters_library);
                match enters_library {
                    true => Target::LibraryReader,
                    false => Target::Reader,
                }
            }
            MethodBody::Writer(name) if count == 1 && attribute(*name).is_some() => {
                match journal::is_on() {
                    true => Target::LoggingWriter,
                    false => Target::Writer,
                }
            }
            _ => Target::General,
        };
        Some(self.remember(receiver, &method, target))
    }

    /// The newest class takes the first place, since older entries are the likelier to be stale.
    fn remember(&self, receiver: &Value, method: &Method, target: Target) -> &Cell<Entry> {
        let entry = Entry {
            version: receiver.class_version(),
            method: &raw const **method,
            target,
        };
        let displaced = self.first.replace(entry);
        if !displaced.method.is_null() {
            let others = self.others.get_or_init(Box::default);
            others.entries[others.next.replace((others.next.get() + 1) % POLYMORPHIC)]
                .set(displaced);
        }
        &self.first
    }
}
