//! Hash.

mod access;
mod create;
mod equality;
mod iterate;
mod text;
mod transform;

use crate::runtime::Vm;

pub fn install(_vm: &mut Vm) {
    access::install();
    create::install();
    equality::install();
    iterate::install();
    text::install();
    transform::install();
}
