//! IO, ARGF and printing.

mod argf;
pub(super) mod closing;
mod control;
mod encodings;
mod lines;
pub(super) mod mode;
pub(super) mod opening;
mod printing;
pub(super) mod reading;
mod standard;
mod waiting;
mod whole_files;
mod writing;

pub(super) use encodings::to_internal;
pub(super) use mode::Request;
pub(super) use opening::open_descriptor;
pub use printing::PRINTING;

use crate::os::Io;
use crate::runtime::{Core, Vm};

pub fn install(vm: &mut Vm) {
    Core::Io
        .get()
        .set_allocator(|_, class| Ok(Io::blank(class).into()));
    closing::install();
    control::install();
    encodings::install();
    lines::install();
    opening::install();
    printing::install();
    reading::install();
    waiting::install();
    whole_files::install();
    writing::install();
    argf::install(vm);
    standard::install(vm);
}
