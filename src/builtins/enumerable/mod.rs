//! Enumerable. A body that is generic over `Source` is also Array's or Hash's own method of that name.

mod filter;
mod fold;
mod group;
mod iterate;
mod order;
mod search;
mod sort;
mod source;
mod transform;

pub use iterate::cycle_size;
pub use order::sorted_by;
pub use sort::sorted;
pub use transform::{pair_of, take_from};

use crate::runtime::{Core, Visibility, Vm};

pub fn install(_vm: &mut Vm) {
    filter::install();
    fold::install();
    group::install();
    iterate::install();
    order::install();
    search::install();
    transform::install();

    let module = Core::Enumerable.get();
    let slicing = [
        "chunk",
        "chunk_while",
        "slice_when",
        "slice_before",
        "slice_after",
    ];
    module.methods_in_ruby("slicing", Visibility::Public, &slicing);
    module.methods_in_ruby("chain", Visibility::Public, &["chain"]);
}
