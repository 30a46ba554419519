//! The core classes. `runtime/builtin.rs` says how a method is declared.

mod array;
pub mod callable;
mod comparable;
mod dir;
pub mod encoding;
mod enumerable;
mod enumerator;
pub mod exception;
mod fiber;
mod file;
mod format;
mod hash;
pub mod io;
pub mod kernel;
mod loading;
mod marshal;
mod math;
mod module;
pub mod numeric;
pub mod object_space;
mod pack;
pub mod process;
mod random;
mod range;
pub mod regexp;
pub mod string;
pub mod structs;
pub mod symbol;
pub mod thread;
pub mod time;
pub mod tracing;

use crate::runtime::Vm;

pub fn install(vm: &mut Vm) {
    kernel::install(vm);
    module::install(vm);
    callable::install();
    exception::install(vm);
    loading::install(vm);
    object_space::install();
    tracing::install();
    comparable::install(vm);
    enumerable::install(vm);
    encoding::install(vm);
    string::install(vm);
    symbol::install(vm);
    regexp::install(vm);
    format::install(vm);
    pack::install(vm);
    numeric::install(vm);
    math::install(vm);
    random::install(vm);
    array::install(vm);
    hash::install(vm);
    range::install(vm);
    structs::install(vm);
    enumerator::install(vm);
    io::install(vm);
    file::install(vm);
    dir::install(vm);
    process::install(vm);
    fiber::install(vm);
    thread::install(vm);
    marshal::install(vm);
    time::install(vm);
}
