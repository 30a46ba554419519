//! The journal: a bounded log of the statements that the user's code has run, and of what each write replaced.
//!
//! Undoing its entries from the newest takes the heap back in time. `debug/` reads it; this is only the writing, which
//! must be quick while it is on and free while it is off. So the hot writes (of locals, instance variables and
//! elements) are nodes with a second `eval`, which is patched in. The storage of Strings, Arrays and Hashes tests one
//! flag in the changes that only builtins make.
//!
//! A frame is named by its address, which no other has between the entries of its start and its end. It gets no twin
//! for being logged: the entry of its end keeps its slots, and a twin is made of those if someone goes back there.
#![allow(unsafe_code)]

mod entry;
mod log;

use std::cell::{Cell, UnsafeCell};
use std::ops::Range;

pub use entry::{Change, Ending, Entry, Kept, Outer};
pub use log::{Chunk, Log};

use super::{
    Array, ArrayData, Code, Core, Coroutine, Frame, Hash, HashData, Static, Str, StrData, Sym,
    Value, Vm,
};
use crate::syntax::Span;

/// The thread of a step that a debugger has run, and not the program.
pub const NO_THREAD: u32 = u32::MAX;
/// From this length on, an Array's growth is left to the builtin, which checks that memory allows it.
const LARGE_ARRAY: usize = 1 << 26;

static LOG: Static<UnsafeCell<Log>> = Static::new(UnsafeCell::new(Log::EMPTY));
static IS_ON: Static<Cell<bool>> = Static::new(Cell::new(false));
static LOGS_CHANGES: Static<Cell<bool>> = Static::new(Cell::new(false));
static IN_LINE_PUSH_LIMIT: Static<Cell<usize>> = Static::new(Cell::new(LARGE_ARRAY));
static THREAD: Static<Cell<u32>> = Static::new(Cell::new(0));

#[inline(always)]
pub fn is_on() -> bool {
    IS_ON.get()
}

/// Whether a change to an object must be noted here first.
#[inline(always)]
pub fn logs_changes() -> bool {
    LOGS_CHANGES.get()
}

/// `<<` may push with no call, and no note, onto an Array shorter than this.
#[inline(always)]
pub fn in_line_push_limit() -> usize {
    IN_LINE_PUSH_LIMIT.get()
}

/// `change` must not come back into this module.
#[inline(always)]
fn with_log<T>(change: impl FnOnce(&mut Log) -> T) -> T {
    // SAFETY: no other reference is live. The log drops values, but that runs no Ruby and changes no living object.
    change(unsafe { &mut *LOG.get() })
}

/// Starts a recording, or ends and forgets it.
pub fn switch(vm: &mut Vm, on: bool) {
    if IS_ON.replace(on) == on {
        return;
    }
    LOGS_CHANGES.set(on);
    IN_LINE_PUSH_LIMIT.set(if on { 0 } else { LARGE_ARRAY });
    with_log(Log::clear);
    // No probe is waiting for the end of a frame that is already running. With a twin, it is seen all the same.
    running_frames(vm)
        .filter(|_| on)
        .for_each(|frame| drop(frame.env()));
    Code::renew_probes();
    // Call sites have cached a way to write an attribute that logs nothing.
    Core::BasicObject.get().invalidate();
}

/// The frames of the user's code on all stacks, each stack from the inside.
pub fn running_frames(vm: &Vm) -> impl Iterator<Item = &Frame> {
    Coroutine::executions(vm)
        .flat_map(|execution| execution.frames())
        .filter(|frame| frame.runs_users_code())
}

/// The position that the next entry will have. Positions only grow.
pub fn position() -> u64 {
    with_log(|log| log.end())
}

/// Lends out the log, and meanwhile adds nothing to it. `reader` must run no Ruby.
pub fn read<T>(reader: impl FnOnce(&Log) -> T) -> T {
    let log = with_log(|log| std::mem::replace(log, Log::EMPTY));
    let result = logging_changes(false, || reader(&log));
    with_log(|own| *own = log);
    result
}

/// Runs `body` with changes to objects logged as usual, or not at all.
pub fn logging_changes<T>(on: bool, body: impl FnOnce() -> T) -> T {
    let was_muted = is_on() && !LOGS_CHANGES.get();
    LOGS_CHANGES.set(on && is_on());
    let result = body();
    LOGS_CHANGES.set(is_on() && !was_muted);
    result
}

/// Gives the steps that the running thread has taken since a position to `NO_THREAD`.
pub fn disown_steps(since: u64) {
    with_log(|log| {
        for entry in log.newest_mut(since) {
            if let Entry::Step { thread, .. } = entry
                && *thread == THREAD.get()
            {
                *thread = NO_THREAD;
            }
        }
    })
}

/// The number by which steps name the running thread.
pub fn thread() -> u32 {
    THREAD.get()
}

#[inline(always)]
pub fn set_thread(serial: u64) {
    THREAD.set(serial as u32);
}

#[inline(always)]
pub fn note_step(frame: &Frame, span: Span) {
    let (thread, frame) = (THREAD.get(), frame.address());
    with_log(|log| {
        log.push(Entry::Step {
            thread,
            frame,
            span,
        })
    });
}

#[inline(always)]
pub(super) fn note_start(frame: &Frame) {
    with_log(|log| log.push(Entry::Start(frame.address())));
}

#[inline(always)]
fn ending(frame: &Frame, kept: Kept) -> Ending {
    let caller = frame.users_caller();
    Ending {
        frame: frame.address(),
        caller: caller.map_or(0, Frame::address),
        call_site: caller.map(Frame::site).unwrap_or_default(),
        kept,
    }
}

/// A frame that has a twin is left to `note_end_of_twin`.
#[inline(always)]
pub(super) fn note_end_of_body(frame: &Frame) {
    if frame.existing_env().is_some() || !is_on() {
        return;
    }
    with_log(|log| {
        log.push_ending(|slots| {
            let remains = frame.remains()?;
            let first_slot = slots.len() as u32;
            slots.extend((0..remains.code.names.len()).map(|slot| frame.local(slot)));
            let outer = match frame.outer() {
                None => Outer::None,
                Some(outer) if outer.existing_env().is_some() => Outer::Twin(outer.env()),
                Some(outer) => Outer::Frame(outer.address()),
            };
            let kept = Kept::Remains {
                remains,
                outer,
                first_slot,
            };
            Some(ending(frame, kept))
        })
    });
}

pub(super) fn note_end_of_twin(frame: &Frame) {
    if is_on() && frame.runs_users_code() {
        let ending = ending(frame, Kept::Twin(frame.env()));
        with_log(|log| log.push_ending(|_| Some(ending)));
    }
}

/// Notes that another fiber or thread is about to run.
#[cold]
pub(super) fn note_switch(from: u64) {
    with_log(|log| log.push(Entry::Switch(from)));
}

pub(super) fn note_raise(exception: &Value) {
    if is_on() {
        with_log(|log| log.push_holding(Entry::Raise(exception.clone())));
    }
}

#[inline(always)]
fn note(entry: Entry) {
    if logs_changes() {
        with_log(|log| log.push_holding(entry));
    }
}

pub(super) fn note_change(change: Change) {
    note(Entry::Change(Box::new(change)));
}

impl Frame {
    /// `set_local`, while the journal is on.
    #[inline(always)]
    pub fn set_local_logging(&self, slot: usize, value: Value) {
        let (old, slot) = (self.replace_local(slot, value), slot as u32);
        if self.existing_env().is_some() {
            let env = self.env();
            note(Entry::SharedLocal { slot, env, old })
        } else {
            let frame = self.address();
            note(Entry::Local { slot, frame, old })
        }
    }

    /// `set_local`, for a write that the program asks for by other means than an assignment's node.
    #[inline(always)]
    pub fn assign(&self, slot: usize, value: Value) {
        #[inline(never)]
        fn logging(frame: &Frame, slot: usize, value: Value) {
            match frame.runs_users_code() {
                true => frame.set_local_logging(slot, value),
                false => frame.set_local(slot, value),
            }
        }
        match logs_changes() {
            true => logging(self, slot, value),
            false => self.set_local(slot, value),
        }
    }
}

/// `old` is undefined if the variable was not set.
#[inline(always)]
pub(super) fn note_ivar(object: &Value, name: Sym, old: Value) {
    let object = object.clone();
    note(Entry::Ivar { name, object, old });
}

impl Value {
    #[inline(always)]
    pub fn will_freeze(&self) {
        if logs_changes() && !self.is_frozen() {
            note_change(Change::Freeze(self.clone()));
        }
    }

    /// Notes an instance variable before it is assigned.
    #[inline(always)]
    pub fn will_assign(&self, name: Sym) {
        #[inline(never)]
        fn log(object: &Value, name: Sym) {
            note_ivar(object, name, object.ivar(name).unwrap_or(Value::UNDEFINED));
        }
        if logs_changes() && !self.is_frozen() {
            log(self, name);
        }
    }
}

/// Notes an element, which must exist, before it is replaced.
#[inline(always)]
pub fn note_element(array: &Array, index: usize) {
    note(Entry::Element {
        index: index as u32,
        array: array.clone(),
        old: array.get(index).unwrap_or_default(),
    });
}

/// Whether a builtin is still making the object, so that nobody can have seen it.
fn is_unfinished(vm: &Vm, object: &Value) -> bool {
    object.has_count(2) && vm.frames().next().is_some_and(Frame::has_raw_arguments)
}

impl ArrayData {
    /// Notes a range of the elements before others take its place. An empty one at the end stands for growth.
    #[inline(always)]
    pub fn will_replace(&self, vm: &Vm, range: Range<usize>) {
        #[inline(never)]
        fn log(items: &ArrayData, vm: &Vm, range: Range<usize>) {
            // SAFETY: such data exists only as the payload of a cell.
            let array = unsafe { Array::containing(items) };
            if is_unfinished(vm, array.value()) || array.class_if_any().is_none() {
                return;
            }
            if range.start >= array.len() {
                return note(Entry::Grown(array.len() as u32, array));
            }
            note_change(Change::Items {
                removed: array.items(vm)[range.clone()].into(),
                before: range.start,
                after: array.len() - range.end,
                array,
            });
        }
        if logs_changes() {
            log(self, vm, range);
        }
    }

    #[inline(never)]
    pub(super) fn log_element(&self, vm: &Vm, index: usize) {
        // SAFETY: such data exists only as the payload of a cell.
        let array = unsafe { Array::containing(self) };
        if !is_unfinished(vm, array.value()) {
            note_element(&array, index);
        }
    }
}

impl StrData {
    /// Notes a range of the bytes, clipped to them, before others take its place.
    #[inline(always)]
    pub(super) fn will_replace(&self, vm: &Vm, range: Range<usize>) {
        #[inline(never)]
        fn log(text: &StrData, vm: &Vm, range: Range<usize>) {
            // SAFETY: such data exists only as the payload of a cell.
            let string = unsafe { Str::containing(text) };
            if is_unfinished(vm, string.value()) {
                return;
            }
            let (bytes, encoding) = (text.bytes(vm), text.encoding());
            if range.start >= bytes.len() {
                return note(Entry::Appended(bytes.len() as u32, encoding, string));
            }
            let end = range.end.min(bytes.len());
            note_change(Change::Bytes {
                removed: bytes[range.start..end].into(),
                before: range.start,
                after: bytes.len() - end,
                encoding,
                string,
            });
        }
        if logs_changes() {
            log(self, vm, range);
        }
    }

    #[inline(never)]
    pub(super) fn log_encoding(&self) {
        // SAFETY: such data exists only as the payload of a cell.
        let string = unsafe { Str::containing(self) };
        if !string.value().has_count(2) {
            note(Entry::Appended(u32::MAX, self.encoding(), string));
        }
    }
}

impl HashData {
    /// The Hash, unless it is still being made. Whatever changes one that a variable holds has a count of its own.
    pub(super) fn if_finished(&self) -> Option<Hash> {
        // SAFETY: such data exists only as the payload of a cell.
        Some(unsafe { Hash::containing(self) }).filter(|hash| !hash.value().has_count(2))
    }
}
