//! Copies of values as they were earlier in the recording. The values themselves are left alone.

use rustc_hash::FxHashMap;

use super::past;
use super::timeline::Timeline;
use crate::runtime::journal::{self, Entry};
use crate::runtime::{Array, Env, Hash, Object, Slots, Str, Unpacked, Value, Vm};

/// How deep into a value a change is looked for, and in how many objects. A report shows no more.
const DEEPEST: usize = 6;
const MOST_OBJECTS: usize = 20_000;

/// A copy that shares all that it holds, if the value is of a kind whose changes are recorded. It runs no Ruby.
pub fn shallow_copy(vm: &mut Vm, value: &Value) -> Option<Value> {
    if value.is_immediate() || value.cast::<Slots>().is_none() && !is_container(value) {
        return None;
    }
    let class = value.class();
    journal::logging_changes(false, || {
        let copy: Value = match value.unpack() {
            Unpacked::Str(text) => {
                let copy = Str::of_class(&class, text.encoding());
                copy.replace(vm, text);
                copy.into()
            }
            Unpacked::Array(items) => {
                let copy = Array::of_class(&class, 0);
                copy.concat(vm, items);
                copy.into()
            }
            Unpacked::Hash(hash) => {
                let copy = Hash::of_class(&class, 0);
                copy.replace_entries(hash);
                copy.set_default(hash.default_value());
                copy.into()
            }
            _ => Object::new(&class).into(),
        };
        copy.copy_ivars_from(value);
        Some(copy)
    })
}

pub(super) fn is_container(value: &Value) -> bool {
    matches!(
        value.unpack(),
        Unpacked::Str(_) | Unpacked::Array(_) | Unpacked::Hash(_)
    )
}

/// Makes values as they were at one position.
struct Restorer<'a> {
    /// For each object, its changes from the newest.
    changes: &'a FxHashMap<u64, Vec<(u64, Entry<'a>)>>,
    position: u64,
    /// What has become of each object that was met. While that is being made, it stands for itself.
    restored: FxHashMap<u64, Option<Value>>,
}

impl Restorer<'_> {
    /// `None` if nothing in the value has changed.
    fn restore(&mut self, vm: &mut Vm, value: &Value, depth: usize) -> Option<Value> {
        if value.is_immediate() || depth > DEEPEST || self.restored.len() > MOST_OBJECTS {
            return None;
        }
        if let Some(known) = self.restored.get(&value.bits()) {
            return known.clone();
        }
        self.restored.insert(value.bits(), None);
        let changes = self.changes.get(&value.bits()).map_or(&[][..], |it| it);
        let changes = &changes[..changes.partition_point(|it| it.0 > self.position)];
        let copy = shallow_copy(vm, value)?;
        for (_, entry) in changes {
            entry.undo_in(vm, &copy);
        }
        let has_changed = self.restore_parts(vm, &copy, depth + 1) || !changes.is_empty();
        let restored = has_changed.then_some(copy);
        self.restored.insert(value.bits(), restored.clone());
        restored
    }

    fn restore_parts(&mut self, vm: &mut Vm, copy: &Value, depth: usize) -> bool {
        let mut has_changed = false;
        let mut earlier = |vm: &mut Vm, part: &Value| {
            self.restore(vm, part, depth)
                .inspect(|_| has_changed = true)
        };
        for (name, part) in copy.all_ivars() {
            earlier(vm, &part).map(|part| copy.set_ivar(name, part));
        }
        if let Some(items) = copy.as_array() {
            for (index, part) in items.iter().enumerate() {
                if let Some(part) = earlier(vm, &part) {
                    items.set(vm, index, part);
                }
            }
        } else if let Some(hash) = copy.as_hash() {
            let mut entries = hash.iter();
            while let Some((_, part)) = entries.next() {
                if let Some(part) = earlier(vm, &part) {
                    entries.set_current(part);
                }
            }
        }
        has_changed
    }
}

/// For each frame and its arguments: a copy of each as it was at the call, if it has been changed in place since.
/// All are `None` for a call that is older than the recording.
pub fn arguments_at_call(vm: &mut Vm, calls: &[(Env, Vec<Value>)]) -> Vec<Vec<Option<Value>>> {
    let now = past::now();
    journal::read(|log| {
        let mut timeline = Timeline::new(vm, log);
        let mut changes = FxHashMap::<u64, Vec<_>>::default();
        let mut starts = vec![None; calls.len()];
        let mut sought = calls.len();
        while sought > 0
            && let Some(sighting) = timeline.next()
        {
            if let (Entry::Start(_), Some(visit)) = (sighting.entry, sighting.visit)
                && let Some(index) = calls.iter().position(|it| timeline.is_of(visit, &it.0))
                && starts[index].replace(sighting.position).is_none()
            {
                sought -= 1;
            } else if let Some(object) = sighting.entry.object()
                && sighting.position < now
            {
                let own = changes.entry(object.bits()).or_default();
                own.push((sighting.position, sighting.entry));
            }
        }
        let restore = |((_, arguments), start): (&(Env, Vec<Value>), Option<u64>)| {
            let mut restorer = Restorer {
                changes: &changes,
                position: start.unwrap_or(u64::MAX),
                restored: FxHashMap::default(),
            };
            let earlier = |value| start.and_then(|_| restorer.restore(vm, value, 0));
            arguments.iter().map(earlier).collect()
        };
        calls.iter().zip(starts).map(restore).collect()
    })
}
