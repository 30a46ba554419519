//! `_` and `more` in the past, where a value ends with the copy of the process that made it.
//!
//! A variable can be read again. Other code is never run twice, since it may reach outside the process.

use super::{Done, refusal};
use crate::eval::check_syntax;
use crate::repl::entry::implied_receiver;
use crate::repl::place::Place;
use crate::repl::session::Session;
use crate::runtime::{Vm, sym};
use crate::syntax::Source;
use crate::syntax::ast::{Expr, ExprKind};

/// The last entry to give a value at a moment, and where it ran.
#[derive(Clone)]
pub struct LastEntry {
    pub code: String,
    pub place: Place,
}

fn source_of(code: &str) -> Source {
    let code = [implied_receiver(code.as_bytes()), code].concat();
    Source::new("(past)".into(), code.into(), 1)
}

fn holds_of_syntax(place: &Place, code: &str, test: impl Fn(&Expr) -> bool) -> bool {
    let options = place.binding.parse_options();
    check_syntax(&source_of(code), &options, |it| test(&it.scope.body)).unwrap_or(false)
}

/// Whether code reads the prompt's `_`.
pub fn reads_last_value(place: &Place, code: &str) -> bool {
    let reads_it = |top: &Expr| {
        let mut unread = vec![top];
        while let Some(expr) = unread.pop() {
            if matches!(&expr.kind, ExprKind::Local(name) if &**name == "_") {
                return true;
            }
            expr.each_child(&mut |child| unread.push(child));
        }
        false
    };
    !place.local_names().contains(&sym!("_")) && holds_of_syntax(place, code, reads_it)
}

fn is_variable(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Sequence(statements) => matches!(&statements[..], [only] if is_variable(only)),
        ExprKind::Local(_)
        | ExprKind::InstanceVar(_)
        | ExprKind::Global(_)
        | ExprKind::ClassVar(_) => true,
        _ => false,
    }
}

impl LastEntry {
    /// Makes its value the last one again, in a copy.
    pub fn recall(&self, session: &mut Session, vm: &mut Vm) -> Done {
        if !holds_of_syntax(&self.place, &self.code, is_variable) {
            return Err(refusal(format!(
                "The past keeps no value that an entry has computed. Write `{}` for `_`, or after `more`.",
                self.code
            )));
        }
        session.last_value = self.place.evaluate(vm, source_of(&self.code))?;
        let specials = [&session.last_value, &session.last_error];
        Ok(session.place().set_specials(vm, specials)?)
    }
}
