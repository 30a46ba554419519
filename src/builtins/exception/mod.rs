//! Exception and its subclasses, backtraces and `caller`.

mod backtraces;
mod basics;
mod details;
mod errno;
mod message;
mod suggestions;

pub use backtraces::backtrace_slice;
pub use errno::reason;
pub use message::full_message;
pub use suggestions::without_suggestions;

use crate::runtime::Vm;

pub fn install(vm: &mut Vm) {
    basics::install();
    message::install();
    backtraces::install(vm);
    details::install();
    errno::install();
    suggestions::install();
}
