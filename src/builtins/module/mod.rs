//! Module and Class.

mod class;
mod constants;
mod defining;
mod main_object;
mod mixins;
mod naming;
mod querying;
mod refinements;
mod variables;
mod visibility;

pub use class::{copy_definitions, new_instance};
pub use defining::define_from;
pub use mixins::check_mixins;
pub use querying::method_names;

use crate::runtime::Vm;

pub fn install(vm: &mut Vm) {
    class::install();
    naming::install();
    mixins::install();
    defining::install();
    visibility::install();
    querying::install();
    constants::install();
    variables::install();
    refinements::install();
    main_object::install(vm);
}
