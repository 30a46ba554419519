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
mod layout;
mod log;

use std::cell::{Cell, UnsafeCell};
use std::ops::Range;

pub use entry::{Change, Ending, Entry, Kept, Outer};
pub use layout::Pin;
pub use log::Log;
use log::Word;

use super::{
    Array, ArrayData, Code, Core, Coroutine, Frame, Hash, HashData, Static, Str, StrData, Sym,
    Value, Vm,
};
use crate::syntax::Span;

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

/// The log, for one change that does not come back into this module.
macro_rules! open_log {
    () => {
        // SAFETY: no other reference is live. The log drops values, but that runs no Ruby and changes no living object.
        unsafe { &mut *LOG.get() }
    };
}

fn with_log<T>(change: impl FnOnce(&mut Log) -> T) -> T {
    change(open_log!())
}

/// Starts a recording, or ends and forgets it.
pub fn switch(vm: &mut Vm, on: bool) {
    if IS_ON.replace(on) == on {
        return;
    }
    LOGS_CHANGES.set(on);
    IN_LINE_PUSH_LIMIT.set(if on { 0 } else { LARGE_ARRAY });
    with_log(Log::restart);
    // No probe is waiting for the end of a frame that is already running. With a twin, it is seen all the same.
    running_frames(vm)
        .filter(|_| on)
        .for_each(|frame| drop(frame.env()));
    Code::renew_probes();
    // Call sites have cached a way to write an attribute that logs nothing.
    Core::BasicObject.get().invalidate();
}

/// Drops all that has been recorded so far, and goes on.
pub(super) fn drop_entries() {
    with_log(Log::clear);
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

/// Marks the steps that the running thread has taken since a position as a debugger's, and not the program's.
pub fn disown_steps(since: u64) {
    with_log(|log| log.disown_steps(since, THREAD.get()))
}

/// The number by which the journal knows the running thread.
pub fn thread() -> u32 {
    THREAD.get()
}

#[inline(always)]
pub fn set_thread(serial: u64) {
    let before = THREAD.replace(serial as u32);
    if is_on() {
        note_number(layout::THREAD, before.into());
    }
}

#[inline(always)]
pub(super) fn has_room_for_step() -> bool {
    open_log!().open.pen.has_room(layout::STEP_WORDS)
}

#[inline(always)]
pub(super) fn make_room_for_step() {
    if !has_room_for_step() {
        open_log!().turn(layout::STEP_WORDS);
    }
}

/// Notes the start of a frame, a step in it, or both.
///
/// # Safety
/// `has_room_for_step` must hold.
#[inline(always)]
pub(super) unsafe fn note_progress(frame: &Frame, starts: bool, step: Option<Span>) {
    let (log, address) = (open_log!(), frame.address() as u64);
    let mut pen = log.open.pen;
    if starts {
        pen.put_head(layout::START, address);
    }
    if let Some(span) = step {
        pen.put(Word { span });
        pen.put_head(layout::STEP, address);
    }
    log.open.pen = pen;
}

pub fn note_step(frame: &Frame, span: Span) {
    make_room_for_step();
    // SAFETY: there is room now.
    unsafe { note_progress(frame, false, Some(span)) }
}

/// A frame that has a twin is left to `note_end_of_twin`. `pin` belongs to the frame's code.
#[inline(always)]
pub(super) fn note_end_of_body(frame: &Frame, pin: &Pin) {
    if frame.existing_env().is_none() && is_on() {
        open_log!().put_end(frame, pin);
    }
}

pub(super) fn note_end_of_twin(frame: &Frame) {
    if is_on() && frame.runs_users_code() {
        with_log(|log| log.put_end_of_twin(frame));
    }
}

#[cold]
#[inline(never)]
fn note_number(kind: u64, number: u64) {
    with_log(|log| log.put(kind, number, []));
}

/// Notes that another fiber or thread is about to run.
#[inline(always)]
pub(super) fn note_switch(from: u64) {
    note_number(layout::SWITCH, from);
}

pub(super) fn note_raise(exception: &Value) {
    if is_on() {
        with_log(|log| log.put(layout::RAISE, 0, [exception.clone()]));
    }
}

/// Notes a write to an object, which has replaced `old`.
#[inline(always)]
fn note_write(kind: u64, number: usize, object: &Value, old: Value) {
    if logs_changes() {
        open_log!().put(kind, number as u64, [object.clone(), old]);
    }
}

/// Only while `logs_changes`.
pub(super) fn note_change(change: Change) {
    with_log(|log| log.put_change(change));
}

impl Frame {
    /// `set_local`, while the journal is on.
    #[inline(always)]
    pub fn set_local_logging(&self, slot: usize, value: Value) {
        #[inline(never)]
        fn note_shared(frame: &Frame, slot: usize, old: Value) {
            open_log!().put(layout::SHARED_LOCAL, slot as u64, [frame.env().into(), old]);
        }
        let old = self.replace_local(slot, value);
        match self.existing_env() {
            // The assignment may have been under way when the recording ended.
            _ if !is_on() => {}
            None => open_log!().put_local(self, slot, old),
            Some(_) => note_shared(self, slot, old),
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
    note_write(layout::IVAR, name.index() as usize, object, old);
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
    let old = array.get(index).unwrap_or_default();
    note_write(layout::ELEMENT, index, array.value(), old);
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
                return open_log!().put(layout::GROWN, array.len() as u64, [array.into()]);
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
            let bytes = text.bytes(vm);
            if range.start >= bytes.len() {
                return open_log!().put(layout::APPENDED, bytes.len() as u64, [string.into()]);
            }
            let end = range.end.min(bytes.len());
            note_change(Change::Bytes {
                removed: bytes[range.start..end].into(),
                before: range.start,
                after: bytes.len() - end,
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
            note_change(Change::Encoding(string, self.encoding()));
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
