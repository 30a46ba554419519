//! Chilled Strings: those that a later Ruby will freeze. `+@` copies one, and its first change may warn.

use super::Str;
use crate::runtime::{Flag, Result, Value, Vm};

/// Where a chilled String came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Chill {
    Literal,
    SymbolName,
}

impl Str {
    #[inline]
    pub fn chilled(self, chill: Chill) -> Self {
        self.value().set_flag(Flag::Chilled, true);
        self.origin.set(chill);
        self
    }

    #[inline]
    pub fn chill(&self) -> Option<Chill> {
        self.value()
            .has_flag(Flag::Chilled)
            .then(|| self.origin.get())
    }
}

impl Vm {
    /// Makes a chilled String an ordinary one, since it is about to change.
    #[inline(never)]
    pub fn thaw(&mut self, value: &Value) -> Result<()> {
        let Some(string) = value.as_str() else {
            return Ok(());
        };
        let chill = string
            .chill()
            .filter(|_| self.warns_deprecated && !string.is_frozen());
        value.set_flag(Flag::Chilled, false);
        match chill {
            None => Ok(()),
            Some(Chill::Literal) => {
                self.warn_deprecated("literal string will be frozen in the future")
            }
            Some(Chill::SymbolName) => {
                let name = string.to_text(self);
                self.warn_deprecated(&format!(
                    "string returned by :{name}.to_s will be frozen in the future"
                ))
            }
        }
    }
}
