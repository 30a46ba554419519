//! The object model: classes and modules, their methods and constants, and instance variables.

mod ancestry;
mod class;
mod constant;
mod core;
mod epoch;
mod ivar_cache;
mod ivars;
mod lookup;
mod method;
mod method_table;
mod operators;
mod scope;

pub use self::core::Core;
pub use class::{Class, ClassData, ClassKind};
pub use constant::{Constant, ConstantValue};
pub use epoch::{EpochCache, end_epoch};
pub use ivar_cache::IvarCache;
pub use ivars::{Shape, object_with_id};
pub(super) use ivars::{forget_attachments, trace_attachments};
pub use method::{BuiltinFn, Method, MethodBody, MethodData, Visibility};
pub(super) use method_table::Promise;
pub(super) use operators::all_calls_are_made;
pub use operators::{make_all_calls, operators_are_intact, operators_run_in_line};
pub use scope::{DefaultVisibility, Definee, Scope};
