//! Array#pack and String#unpack.

mod directive;
mod packing;
mod transfer;
mod unpacking;

use crate::runtime::Vm;

pub fn install(_vm: &mut Vm) {
    packing::install();
    unpacking::install();
}
