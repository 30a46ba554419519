//! BasicObject and Kernel. Methods that belong to another subject, such as `puts`, stand with that subject.

mod basic_object;
mod constants;
mod control;
mod copying;
mod evaluation;
mod exit;
mod identity;
mod reflection;
mod singletons;
mod variables;
mod warning;

pub use constants::description;
pub use copying::clone_object;
pub use exit::{MustReturn, check_may_end, exit_status, take_exit_handler};

use crate::runtime::Vm;

pub fn install(vm: &mut Vm) {
    basic_object::install();
    identity::install();
    copying::install();
    reflection::install();
    variables::install(vm);
    evaluation::install();
    control::install();
    exit::install();
    singletons::install();
    warning::install(vm);
    constants::install();
}
