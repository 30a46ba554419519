//! The journal's storage: a ring of chunks of plain words.
//!
//! Entries fill a chunk from its start. They hold no counts, so writing one is a few stores. Each heap value that an
//! entry names is also listed, with a count, from the chunk's end downwards; dropping a chunk reads only that list.
//!
//! Two limits bound the memory. One is on the number of chunks. The other is on what the program has allocated since
//! the oldest, because an entry keeps a replaced value alive, and all that is reachable from it.

use std::collections::VecDeque;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ptr::{self, null_mut};
use std::rc::Rc;

use super::{Change, Entry, layout};
use crate::runtime::memory::{allocated_bytes, heap_statistics};
use crate::runtime::{Code, Method, Value};
use crate::syntax::Span;

const CHUNK_WORDS: usize = 1 << 13;
const MOST_CHUNKS: usize = 1 << 8;
const MOST_ALLOCATED: usize = 256 << 20;
/// A chunk is closed early once this much has been allocated.
const CHUNK_ALLOCATED: usize = MOST_ALLOCATED / 16;
/// What an object counts for, beside its buffers.
const CELL_BYTES: usize = 48;

#[repr(C)]
pub(super) union Word {
    pub bits: u64,
    pub span: Span,
    pub value: ManuallyDrop<Value>,
}

/// The free part of a chunk. Whoever writes with one has first seen that there is room.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    next: *mut Word,
    /// The lowest of the counted values.
    held: *mut Word,
}

impl Pen {
    #[inline(always)]
    pub fn has_room(&self, words: usize) -> bool {
        self.held as usize - self.next as usize >= words * size_of::<Word>()
    }

    #[inline(always)]
    pub fn put(&mut self, word: Word) {
        debug_assert!(self.has_room(1));
        // SAFETY: there is room.
        unsafe {
            self.next.write(word);
            self.next = self.next.add(1);
        }
    }

    #[inline(always)]
    pub fn put_bits(&mut self, bits: u64) {
        self.put(Word { bits });
    }

    /// It takes up to two words.
    #[inline(always)]
    pub fn put_value(&mut self, value: Value) {
        let value = ManuallyDrop::new(value);
        // SAFETY: there is room, and the chunk keeps the count for as long as it has the entry.
        unsafe {
            self.put(Word {
                value: value.uncounted(),
            });
            if !value.is_immediate() {
                self.held = self.held.sub(1);
                self.held.write(Word { value });
            }
        }
    }
}

pub(super) struct Chunk {
    /// The position of the first word.
    first: u64,
    /// What had been allocated in all when it was opened.
    allocated: usize,
    /// From a box, unless it is empty.
    words: *mut [MaybeUninit<Word>],
    pub pen: Pen,
    pub changes: Vec<Change>,
    /// The code and the methods of the frames that have ended with no twin.
    pub bodies: Vec<(Rc<Code>, Option<Method>)>,
}

impl Chunk {
    const EMPTY: Self = Self {
        first: 0,
        allocated: 0,
        words: ptr::slice_from_raw_parts_mut(null_mut(), 0),
        pen: Pen {
            next: null_mut(),
            held: null_mut(),
        },
        changes: Vec::new(),
        bodies: Vec::new(),
    };

    fn with_room(words: usize) -> Self {
        let mut chunk = Self::EMPTY;
        chunk.words = Box::into_raw(Box::new_uninit_slice(words));
        chunk.pen.held = chunk.limit();
        chunk
    }

    fn limit(&self) -> *mut Word {
        self.words.cast::<Word>().wrapping_add(self.words.len())
    }

    fn len(&self) -> usize {
        (self.pen.next as usize - self.words.cast::<Word>() as usize) / size_of::<Word>()
    }

    fn entries(&self) -> &[Word] {
        match self.words.is_null() {
            true => &[],
            // SAFETY: the words before the pen have been written.
            false => unsafe { std::slice::from_raw_parts(self.words.cast(), self.len()) },
        }
    }

    /// Each entry from the newest, with the offsets of its first word and its last.
    fn newest_first(&self) -> impl Iterator<Item = (usize, usize, Entry<'_>)> {
        let mut words = self.entries();
        std::iter::from_fn(move || {
            let last = words.len().checked_sub(1)?;
            // SAFETY: the words are whole entries of this chunk.
            let entry = unsafe { layout::take_last(&mut words, self) };
            Some((words.len(), last, entry))
        })
    }

    fn clear(&mut self) {
        let (mut held, limit) = (self.pen.held, self.limit());
        self.pen = Pen {
            next: self.words.cast(),
            held: limit,
        };
        while held != limit {
            // SAFETY: each of these words holds a count, and is not read again.
            unsafe {
                ManuallyDrop::drop(&mut (*held).value);
                held = held.add(1);
            }
        }
        self.changes.clear();
        self.bodies.clear();
    }
}

impl Drop for Chunk {
    fn drop(&mut self) {
        if !self.words.is_null() {
            self.clear();
            // SAFETY: the words came from a box.
            drop(unsafe { Box::from_raw(self.words) });
        }
    }
}

pub struct Log {
    pub(super) open: Chunk,
    /// The value of `allocated_bytes` at which `open` is closed.
    close_at: usize,
    /// A number that no earlier open chunk has had.
    pub(super) serial: u64,
    /// Oldest first.
    closed: VecDeque<Chunk>,
    /// The position at which the recording was started.
    origin: u64,
}

impl Log {
    pub(super) const EMPTY: Self = Self {
        open: Chunk::EMPTY,
        close_at: 0,
        serial: 0,
        closed: VecDeque::new(),
        origin: 0,
    };

    /// The position of the oldest entry.
    pub fn start(&self) -> u64 {
        self.closed.front().unwrap_or(&self.open).first
    }

    pub fn end(&self) -> u64 {
        self.open.first + self.open.len() as u64
    }

    /// Whether nothing has been dropped since the recording was started.
    pub fn is_whole(&self) -> bool {
        self.start() == self.origin
    }

    fn chunks(&self) -> impl Iterator<Item = &Chunk> {
        self.closed.iter().chain([&self.open]).rev()
    }

    /// Each entry from the newest, with its position.
    pub fn newest_first(&self) -> impl Iterator<Item = (u64, Entry<'_>)> {
        self.chunks().flat_map(|chunk| {
            let entries = chunk.newest_first();
            entries.map(|(offset, _, entry)| (chunk.first + offset as u64, entry))
        })
    }

    /// Marks as a debugger's the steps since a position of the thread that is running.
    pub(super) fn disown_steps(&mut self, since: u64, own: u32) {
        let (mut thread, mut heads) = (own, Vec::new());
        for chunk in self
            .chunks()
            .take_while(|it| it.first + it.len() as u64 > since)
        {
            let is_recent = |it: &(usize, usize, Entry)| chunk.first + it.0 as u64 >= since;
            for (_, last, entry) in chunk.newest_first().take_while(is_recent) {
                match entry {
                    Entry::Thread(before) => thread = before,
                    Entry::Step { .. } if thread == own => {
                        heads.push(chunk.words.cast::<Word>().wrapping_add(last))
                    }
                    _ => {}
                }
            }
        }
        for head in heads {
            // SAFETY: each is the last word of a step, and nothing borrows the chunks any more.
            unsafe { (*head).bits = layout::disowned((*head).bits) }
        }
    }

    pub(super) fn clear(&mut self) {
        let end = self.end();
        (self.open, self.closed) = (Chunk::EMPTY, VecDeque::new());
        self.open.first = end;
    }

    pub(super) fn restart(&mut self) {
        self.clear();
        self.origin = self.end();
    }

    /// Sees that the open chunk has room for an entry that keeps a value alive.
    #[inline(always)]
    pub(super) fn make_room(&mut self, words: usize) {
        if !self.open.pen.has_room(words) || allocated_bytes() > self.close_at {
            self.turn(words);
        }
    }

    /// Closes the open chunk and opens another, dropping the oldest as the limits require.
    #[cold]
    #[inline(never)]
    pub(super) extern "C" fn turn(&mut self, words: usize) {
        let allocated = allocated_bytes() + heap_statistics().allocated_cells * CELL_BYTES;
        let is_too_old = |chunk: &Chunk| allocated.saturating_sub(chunk.allocated) > MOST_ALLOCATED;
        let mut spare = None;
        while self.closed.len() >= MOST_CHUNKS || self.closed.front().is_some_and(is_too_old) {
            spare = self.closed.pop_front();
        }
        let spare = spare.filter(|chunk| chunk.words.len() >= words);
        let mut next = spare.unwrap_or_else(|| Chunk::with_room(words.max(CHUNK_WORDS)));
        next.clear();
        (next.first, next.allocated) = (self.end(), allocated);
        let full = std::mem::replace(&mut self.open, next);
        if full.len() > 0 {
            self.closed.push_back(full);
        }
        self.serial += 1;
        self.close_at = allocated_bytes() + CHUNK_ALLOCATED;
    }
}
