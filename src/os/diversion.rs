//! What the program has done with its standard streams. The prompt asks, so as to reach the user all the same.

use std::cell::{Cell, OnceCell, RefCell};
use std::os::fd::RawFd;

use super::descriptor::{self, Identity};
use super::standard::standard_input;
use crate::runtime::{Static, Sym, Value, Vm};
use crate::scheduler::thread::Thread;
use crate::scheduler::turns;

/// The file that each standard descriptor led to before it was first reopened.
static ORIGINALS: Static<[OnceCell<Option<Identity>>; 3]> =
    Static::new([const { OnceCell::new() }; 3]);

static HAS_READ: Static<Cell<bool>> = Static::new(Cell::new(false));
/// How much the prompt left unread in the buffer of `STDIN`, where the program can take it with no system call.
static LEFT_BUFFERED: Static<Cell<usize>> = Static::new(Cell::new(0));

/// Has `puts` and its kin write to `screen` in one thread, for as long as their global holds `captor`.
pub struct Detour {
    /// Whose it is, to remove it by.
    pub owner: u64,
    pub thread: Thread,
    pub global: Sym,
    pub captor: Value,
    pub screen: Value,
}

pub static DETOURS: Static<RefCell<Vec<Detour>>> = Static::new(RefCell::new(Vec::new()));

/// What `puts` or `warn` writes to: `$stdout` or `$stderr`, unless there is a detour.
#[inline]
pub fn output(vm: &mut Vm, global: Sym) -> Value {
    let target = vm.stored_global(global);
    let detours = DETOURS.borrow();
    let detour = detours.iter().find(|detour| {
        detour.global == global
            && detour.captor.same(&target)
            && detour.thread.same(&turns::current(vm))
    });
    detour.map_or(target, |detour| detour.screen.clone())
}

/// The file that a standard descriptor led to at the start.
pub fn original(number: RawFd) -> Option<Identity> {
    *ORIGINALS
        .get(number as usize)?
        .get_or_init(|| descriptor::identity(number))
}

/// Comes before a descriptor is made to lead elsewhere. No copy is kept: a daemon reopens its streams
/// to let go of them.
pub fn note_reopening(number: RawFd) {
    original(number);
}

pub fn is_reopened(number: RawFd) -> bool {
    original(number) != descriptor::identity(number)
}

/// Notes a read from standard input, by any descriptor.
pub fn note_read() {
    HAS_READ.set(true);
}

/// Whether standard input has been read since the start, or since `forget_reads`.
pub fn has_read_input() -> bool {
    HAS_READ.get() || standard_input().buffered() != LEFT_BUFFERED.get()
}

/// Says that the reads so far were the prompt's.
pub fn forget_reads() {
    HAS_READ.set(false);
    LEFT_BUFFERED.set(standard_input().buffered());
}
