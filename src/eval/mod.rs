//! From syntax tree to executable tree, and running a text as a file or in a binding.
//!
//! `lower` walks the syntax tree once. Hot nodes are the structs in `nodes`, generic over the kinds
//! of their operands; the others are closures, written where they are lowered.

mod binding;
pub mod coverage;
mod definitions;
mod evaluating;
mod lower;
mod nodes;
mod program;

pub use binding::{Binding, BindingData};
pub use definitions::{
    alias_method, check_modifiable, check_superclass, class_variable, define_method,
    define_with_default, find_for_alias, notify, undefine_method,
};
pub use evaluating::{eval_source, evaluate_under, run_under};
pub use lower::freeze_strings_by_default;
pub use nodes::text::interned;
pub use program::{ParseFailure, check_syntax, parse, run_file, run_program};
