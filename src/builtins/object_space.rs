//! GC and ObjectSpace.

use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{
    Array, Block, Class, Core, Hash, Keywords, Result, Value, Vm, collect, count_cells,
    live_objects, methods, object_with_id, raise, set_collector_enabled, set_collector_stress,
    spare_until_collection, sym,
};

/// The id of each object that has a finalizer, and what to call.
#[derive(Default)]
struct Finalizers(Vec<(Value, Value)>);

/// The ids of the WeakKeyMaps.
#[derive(Default)]
struct KeyMaps(Vec<i64>);

pub fn install() {
    Core::Object
        .get()
        .constants_on_demand(&["GC", "ObjectSpace"], define_modules);
}

fn define_modules(_: &mut Vm) {
    let gc = Core::Object.get().define_module("GC");
    gc.define(methods! { "garbage_collect" => start });
    gc.define_singleton(methods! {
        "start" | "compact" => start,
        "enable" => |_: &mut Vm, _: Value| !set_collector_enabled(true),
        "disable" => |_: &mut Vm, _: Value| !set_collector_enabled(false),
        "stress" => is_stressed,
        "stress=" => |_: &mut Vm, _: Value, on: bool| _ = set_collector_stress(on),
    });
    super::gc_statistics::install(&gc);
    let space = Core::Object.get().define_module("ObjectSpace");
    space.constants_in_ruby("weak_maps", &["WeakMap", "WeakKeyMap"]);
    space.metaclass().define_private(methods! {
        "weak_handle" => weak_handle,
        "known_handle" => known_handle,
        "follow_handle" => follow_handle,
        "prune_at_gc" => prune_at_gc,
    });
    space.define_module_functions(methods! {
        "garbage_collect" => start,
        "each_object" => each_object,
        "count_objects" => count_objects,
        "define_finalizer" => define_finalizer,
        "undefine_finalizer" => undefine_finalizer,
        "_id2ref" => from_id,
    });
}

/// What names an object without keeping it alive: its id, or if it never dies, an Array of it.
fn weak_handle(vm: &mut Vm, this: Value, object: Value) -> Value {
    if object.is_special() {
        return known_handle(vm, this, object);
    }
    let id = object.object_id();
    spare_until_collection(object);
    id
}

/// `weak_handle`, or nil for an object that has never had one.
fn known_handle(_: &mut Vm, _: Value, object: Value) -> Value {
    if object.is_special() {
        Array::from_slice(&[object]).into()
    } else {
        object.known_id().into()
    }
}

/// An Array of the object, or nil if that is gone.
fn follow_handle(_: &mut Vm, _: Value, handle: Value) -> Value {
    match handle.as_int() {
        Some(id) => object_with_id(id)
            .map(|object| Array::from_slice(&[object]))
            .into(),
        None => handle,
    }
}

fn prune_at_gc(vm: &mut Vm, _: Value, map: Value) {
    let maps = &mut vm.state::<KeyMaps>().0;
    if maps.len() == maps.capacity() {
        maps.retain(|&id| object_with_id(id).is_some());
        maps.reserve(maps.len());
    }
    maps.extend(map.object_id().as_int());
}

fn start(vm: &mut Vm, _: Value, _: Keywords) -> Result<()> {
    collect(vm);
    let maps = vm.state::<KeyMaps>().0.clone();
    for map in maps.into_iter().filter_map(object_with_id) {
        if !map.is_frozen() {
            vm.send(&map, sym!("prune"), &[])?;
        }
    }
    let is_gone = |(id, _): &mut (Value, Value)| id.as_int().and_then(object_with_id).is_none();
    let due: Vec<_> = vm.state::<Finalizers>().0.extract_if(.., is_gone).collect();
    due.into_iter()
        .try_for_each(|(id, finalizer)| finalize(vm, id, &finalizer))
}

/// An error in a finalizer is dropped, as in Ruby.
fn finalize(vm: &mut Vm, id: Value, finalizer: &Value) -> Result<()> {
    let result = vm.send(finalizer, sym!("call"), &[id]);
    vm.rescue(result, Core::Exception).map(drop)
}

/// Runs all the finalizers that are left, at exit.
pub fn run_finalizers(vm: &mut Vm) -> Result<()> {
    while let Some((id, finalizer)) = vm.state::<Finalizers>().0.pop() {
        finalize(vm, id, &finalizer)?;
    }
    Ok(())
}

fn is_stressed(_: &mut Vm, _: Value) -> bool {
    let stressed = set_collector_stress(false);
    set_collector_stress(stressed);
    stressed
}

fn count_objects(_: &mut Vm, _: Value) -> Hash {
    let counts = Hash::new();
    counts.set_symbol(sym!("TOTAL"), count_cells().0);
    counts
}

fn each_object(vm: &mut Vm, _: Value, class: Option<Class>, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    let class = class.unwrap_or_else(|| Core::Object.get().clone());
    let mut objects = live_objects();
    objects.retain(|object| object.is_a(&class));
    let count = objects.len();
    objects
        .into_iter()
        .try_for_each(|object| block.call1(vm, object).map(drop))?;
    Ok(count.into())
}

fn define_finalizer(
    vm: &mut Vm,
    _: Value,
    object: Value,
    given: Option<Value>,
    block: Option<Block>,
) -> Result<Array> {
    vm.check_frozen(&object)?;
    let finalizer = given.unwrap_or_else(|| block.map(Block::to_proc).into());
    if !vm.responds_to(&finalizer, sym!("call"), true)? {
        raise!(
            vm,
            ArgumentError,
            "wrong type argument {} (should be callable)",
            finalizer.class_name()
        );
    }
    vm.state::<Finalizers>()
        .0
        .push((object.object_id(), finalizer.clone()));
    Ok(Array::pair(0, finalizer))
}

fn undefine_finalizer(vm: &mut Vm, _: Value, object: Value) -> Result<Value> {
    vm.check_frozen(&object)?;
    let own = object.object_id();
    vm.state::<Finalizers>().0.retain(|(id, _)| !id.same(&own));
    Ok(object)
}

fn from_id(vm: &mut Vm, _: Value, id: i64) -> Result<Value> {
    let special = [Value::NIL, Value::TRUE, Value::FALSE]
        .into_iter()
        .find(|value| value.object_id().as_int() == Some(id));
    let found = special
        .or_else(|| (id & 1 == 1).then(|| Value::int(id >> 1)))
        .or_else(|| object_with_id(id));
    found.map_or_else(|| raise!(vm, RangeError, "{id} is not id value"), Ok)
}
