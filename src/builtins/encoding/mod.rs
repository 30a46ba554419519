//! Encoding, and the conversion of strings from one to another.

mod defaults;
mod errors;
mod object;
mod options;
mod transcode;
mod validity;

pub use options::Conversion;
pub use transcode::transcode;

use crate::runtime::Vm;

pub fn install(_vm: &mut Vm) {
    object::install();
    defaults::install();
    transcode::install();
    validity::install();
}
