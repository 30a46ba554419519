//! The core classes. `runtime/builtin.rs` says how a method is declared.

mod array;
mod comparable;
mod dir;
pub mod encoding;
mod enumerable;
mod enumerator;
mod fiber;
mod file;
mod format;
mod hash;
pub mod io;
mod marshal;
mod math;
pub mod numeric;
mod pack;
mod pattern;
pub mod process;
mod random;
mod range;
pub mod record;
pub mod regexp;
pub mod string;
pub mod symbol;
pub mod thread;
pub mod time;

use crate::runtime::Vm;

pub fn install(vm: &mut Vm) {
    comparable::install(vm);
    enumerable::install(vm);
    encoding::install(vm);
    string::install(vm);
    symbol::install(vm);
    regexp::install(vm);
    pattern::install(vm);
    format::install(vm);
    pack::install(vm);
    numeric::install(vm);
    math::install(vm);
    random::install(vm);
    array::install(vm);
    hash::install(vm);
    range::install(vm);
    record::install(vm);
    enumerator::install(vm);
    time::install(vm);
    io::install(vm);
    file::install(vm);
    dir::install(vm);
    process::install(vm);
    fiber::install(vm);
    thread::install(vm);
    marshal::install(vm);
}
