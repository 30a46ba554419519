//! What GC tells of its work: `GC.stat`, `GC.count` and `GC.total_time`.

use std::cell::LazyCell;

use crate::runtime::{
    Class, Hash, Result, Sym, Value, Vm, count_cells, heap_statistics, methods, raise,
};

pub fn install(gc: &Class) {
    gc.define_singleton(methods! {
        "count" => |_: &mut Vm, _: Value| heap_statistics().collections,
        "stat" => statistics,
        "total_time" => |_: &mut Vm, _: Value| heap_statistics().time_collecting.as_nanos() as u64,
        "measure_total_time" => |_: &mut Vm, _: Value| true,
    });
}

/// Instrumentation asks for one key at every event, so the heap is walked only for those that need it.
fn statistics(vm: &mut Vm, _: Value, wanted: Option<Value>) -> Result<Value> {
    let (heap, cells) = (heap_statistics(), LazyCell::new(count_cells));
    let figures: [(&str, &dyn Fn() -> usize); _] = [
        ("count", &|| heap.collections),
        ("time", &|| heap.time_collecting.as_millis() as usize),
        ("heap_allocated_pages", &|| heap.pages),
        ("heap_eden_pages", &|| heap.pages),
        ("heap_available_slots", &|| cells.0 + cells.1),
        ("heap_live_slots", &|| cells.0),
        ("heap_free_slots", &|| cells.1),
        ("total_allocated_objects", &|| heap.allocated_cells),
        ("total_freed_objects", &|| {
            heap.allocated_cells.saturating_sub(cells.0)
        }),
        ("minor_gc_count", &|| {
            heap.collections - heap.full_collections
        }),
        ("major_gc_count", &|| heap.full_collections),
        // Objects never move.
        ("compact_count", &|| 0),
        ("total_moved_objects", &|| 0),
    ];
    let all = match &wanted.and_then(Value::non_nil) {
        None => Hash::new(),
        Some(given) if let Some(hash) = given.as_hash() => {
            vm.check_frozen(hash).map(|()| hash.clone())?
        }
        Some(given) if let Some(key) = given.as_sym() => {
            let Some((_, figure)) = figures
                .iter()
                .find(|(name, _)| name.as_bytes() == key.bytes())
            else {
                raise!(vm, ArgumentError, "unknown key: {key}")
            };
            return Ok(figure().into());
        }
        Some(_) => raise!(vm, TypeError, "non-hash or symbol given"),
    };
    for (name, figure) in figures {
        all.set_symbol(Sym::from_static(name), figure());
    }
    Ok(all.into())
}
