//! Regexp and MatchData.

use crate::runtime::Vm;

pub fn install(_vm: &mut Vm) {}

use crate::runtime::{Result, Str, Value};
use crate::syntax::ast::RegexpFlags;

/// The frozen Regexp of a literal.
pub fn literal(vm: &mut Vm, _source: &Str, _flags: RegexpFlags) -> Result<Value> {
    Err(vm.unsupported("Regexp"))
}
