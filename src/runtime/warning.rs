//! Warnings, which go through `Warning.warn`.

use super::{Args, Core, Hash, Location, Result, Sym, Value, Vm, sym};

impl Vm {
    /// Warns about the running line, unless `$VERBOSE` is nil.
    pub fn warn(&mut self, message: &str) -> Result<()> {
        self.warn_here(message, None)
    }

    /// Warns only if `$VERBOSE` is true.
    pub fn warn_verbose(&mut self, message: &str) -> Result<()> {
        if self.verbose == Some(true) {
            self.warn(message)
        } else {
            Ok(())
        }
    }

    /// Warns only if `Warning[:deprecated]` is true.
    pub fn warn_deprecated(&mut self, message: &str) -> Result<()> {
        if self.warns_deprecated {
            self.warn_here(message, Some(sym!("deprecated")))
        } else {
            Ok(())
        }
    }

    pub fn warn_at(&mut self, location: &Location, message: &str) -> Result<()> {
        self.emit_warning(format!("{location}: warning: {message}\n").into(), None)
    }

    fn warn_here(&mut self, message: &str, category: Option<Sym>) -> Result<()> {
        let place = self
            .location()
            .map(|location| format!("{location}: "))
            .unwrap_or_default();
        self.emit_warning(format!("{place}warning: {message}\n").into(), category)
    }

    /// Hands finished text to `Warning.warn`, unless `$VERBOSE` is nil.
    pub fn emit_warning(&mut self, text: Value, category: Option<Sym>) -> Result<()> {
        if self.verbose.is_none() || self.is_loading_core() {
            return Ok(());
        }
        let (receiver, name) = (Core::Warning.get().value(), sym!("warn"));
        if receiver
            .find_method(name)
            .is_some_and(|method| method.arity() == 1)
        {
            return self.send(receiver, name, &[text]).map(drop);
        }
        let keywords = Hash::new();
        keywords.set_symbol(sym!("category"), category);
        self.call(
            receiver,
            name,
            Args {
                values: &[text, keywords.into()],
                keywords: true,
                block: None,
            },
        )
        .map(drop)
    }
}
