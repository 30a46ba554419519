//! Code as objects: Proc, Method, UnboundMethod and Binding.

mod binding;
mod composition;
mod method;
mod proc;
pub mod signature;

pub use method::MethodObject;

pub fn install() {
    proc::install();
    method::install();
    composition::install();
    binding::install();
}
