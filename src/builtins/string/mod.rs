//! String. What takes a pattern is in `patterns`, and what reads numbers in `numeric`.

mod bytes;
mod case;
mod compare;
mod create;
mod dump;
mod inspect;
mod iterate;
mod join;
mod lines;
mod patterns;
mod successor;
mod translate;
mod trim;
mod unicode;

pub use case::{Mapping, map_case};
pub use compare::{casecmp, casecmp_equal, compare, ends_with};

pub use inspect::inspect;
pub use successor::successor;

use crate::runtime::{Core, Fault, Result, Str, Vm, raise};
use crate::text::Scan;

pub fn install(vm: &mut Vm) {
    bytes::install();
    case::install();
    compare::install();
    create::install();
    dump::install();
    inspect::install();
    iterate::install();
    join::install();
    lines::install();
    patterns::install(vm);
    successor::install();
    translate::install();
    trim::install();
    unicode::install();
}

/// Refuses a string whose bytes are not all characters.
pub fn check_valid(vm: &mut Vm, string: &Str) -> Result<()> {
    if string.scan(vm) == Scan::Broken {
        let message = format!("invalid byte sequence in {}", string.encoding().name());
        let unwind = vm.error(Core::ArgumentError, message);
        return Err(unwind.blaming(vm, Fault::BrokenText(string.clone())));
    }
    Ok(())
}

/// Refuses a string whose encoding does not tell its characters apart.
fn check_not_dummy(vm: &mut Vm, string: &Str) -> Result<()> {
    if string.encoding().is_dummy() {
        raise!(
            vm,
            CompatibilityError,
            "incompatible encoding with this operation: {}",
            string.encoding().name()
        );
    }
    Ok(())
}

/// Ends a `!` method: the receiver with the contents of `result`, or nil if that is no change.
fn adopt(vm: &mut Vm, this: Str, result: &Str) -> Option<Str> {
    (this.bytes(vm) != result.bytes(vm)).then(|| {
        this.replace(vm, result);
        this
    })
}
