//! IO, ARGF and printing.

mod argf;
mod channel;
mod closing;
mod control;
mod encodings;
mod lines;
mod mode;
mod opening;
mod popen;
mod printing;
mod reading;
mod standard;
mod stream;
pub mod sys;
mod waiting;
mod whole_files;
mod writing;

pub use channel::flush_all;
pub(super) use encodings::to_internal;
pub(super) use mode::Request;
pub(super) use opening::open_descriptor;
pub use printing::PRINTING;
pub use standard::{drain_stdout, flush_stdout, is_closed_pipe, standard_input};
pub use stream::{Io, Stream};
pub use waiting::set_nonblocking;

use crate::runtime::{Core, Vm};

pub fn install(vm: &mut Vm) {
    crate::runtime::prepare_for_exhaustion(channel::flush_idle);
    Core::Io
        .get()
        .set_allocator(|_, class| Ok(Io::blank(class).into()));
    closing::install();
    control::install();
    encodings::install();
    lines::install();
    opening::install();
    popen::install();
    printing::install();
    reading::install();
    waiting::install();
    whole_files::install();
    writing::install();
    argf::install(vm);
    standard::install(vm);
}
