//! The value layout, the heap and its collector: the unsafe ground on which safe Rust stands.
//!
//! All of it belongs to one thread. `Vm::new` succeeds once per process and no value is `Send`.
#![allow(unsafe_code)]

mod allocator;
mod array;
mod cells;
mod collector;
mod exhaustion;
mod handle;
mod heap;
mod plain;
mod slots;
mod value;

pub use allocator::{count_cells, heap_statistics, live_objects};
pub use array::{Array, ArrayData};
pub use cells::{Static, VmCell};
pub use collector::{
    Trace, Tracer, collect, collect_for_resources, set_collector_enabled, set_collector_stress,
    spare_until_collection,
};
pub(super) use collector::{collect_some, note_growth};
pub(super) use exhaustion::prepare_for_exhaustion;
pub use exhaustion::{Allocator, fallibly};
pub(super) use exhaustion::{LARGE, allocated_bytes, grow_buffer, has_room_for};
pub use handle::{Native, Obj};
pub use heap::{Flag, Kind};
pub(super) use plain::IS_PLAIN;
pub(in crate::runtime) use slots::SlotPlan;
pub use slots::{Object, Slots};
pub use value::{MarkedNil, Unpacked, Value};
