//! Array. The methods whose bodies it shares with Enumerable are in that folder.

mod access;
mod change;
mod combinations;
mod create;
mod equality;
mod iterate;
mod reshape;
mod search;
mod sets;
mod text;

pub use access::dig_into;
pub use equality::eql;
pub use reshape::flattened;
pub use text::append_inspected;

use crate::runtime::Vm;

pub fn install(vm: &mut Vm) {
    access::install();
    change::install();
    combinations::install();
    create::install();
    equality::install();
    iterate::install();
    reshape::install();
    search::install();
    sets::install();
    text::install(vm);
}
