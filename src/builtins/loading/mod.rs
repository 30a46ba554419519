//! The methods and variables that load code. The work is done in `load`.

mod autoload;
mod files;
mod variables;

use crate::runtime::Vm;

pub fn install(vm: &mut Vm) {
    variables::install(vm);
    files::install();
    autoload::install();
}
