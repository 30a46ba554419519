//! The methods of String and Symbol that take a pattern: a Regexp, or text to look for.

mod locating;
mod slicing;
mod splitting;
mod substitution;

use crate::runtime::Vm;

pub fn install(vm: &mut Vm) {
    locating::install();
    slicing::install();
    splitting::install(vm);
    substitution::install();
}
