//! Dir.

mod glob;
mod listing;
mod places;

use crate::runtime::Vm;

pub fn install(_vm: &mut Vm) {
    glob::install();
    listing::install();
    places::install();
}
