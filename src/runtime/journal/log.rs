//! The journal's storage: a ring of chunks.
//!
//! Two limits bound its memory. One is on the number of entries. The other is on what the program has allocated since
//! the oldest, because an entry keeps a replaced value alive, and all that is reachable from it.

use std::collections::VecDeque;

use super::{Ending, Entry};
use crate::runtime::Value;
use crate::runtime::memory::{allocated_bytes, heap_statistics};

const CHUNK_ENTRIES: usize = 1 << 12;
const MOST_CHUNKS: usize = 1 << 8;
const MOST_ALLOCATED: usize = 256 << 20;
/// A chunk is closed early once this much has been allocated.
const CHUNK_ALLOCATED: usize = MOST_ALLOCATED / 16;
/// What an object counts for, beside its buffers.
const CELL_BYTES: usize = 48;

pub struct Chunk {
    /// The position of the first entry.
    first: u64,
    /// What had been allocated in all when it was opened.
    allocated: usize,
    entries: Vec<Entry>,
    endings: Vec<Ending>,
    /// The slots of the frames that ended with no twin.
    slots: Vec<Value>,
}

impl Chunk {
    const EMPTY: Self = Self {
        first: 0,
        allocated: 0,
        entries: Vec::new(),
        endings: Vec::new(),
        slots: Vec::new(),
    };

    fn end(&self) -> u64 {
        self.first + self.entries.len() as u64
    }

    /// What an `Entry::End` stands for, and the values among which its slots are.
    pub fn ending(&self, index: u32) -> (&Ending, &[Value]) {
        (&self.endings[index as usize], &self.slots)
    }
}

pub struct Log {
    open: Chunk,
    /// The value of `allocated_bytes` at which `open` is closed.
    close_at: usize,
    /// Oldest first.
    closed: VecDeque<Chunk>,
    /// The position at which the recording was started.
    origin: u64,
}

impl Log {
    pub(super) const EMPTY: Self = Self {
        open: Chunk::EMPTY,
        close_at: 0,
        closed: VecDeque::new(),
        origin: 0,
    };

    /// The position of the oldest entry.
    pub fn start(&self) -> u64 {
        self.closed.front().unwrap_or(&self.open).first
    }

    pub fn end(&self) -> u64 {
        self.open.end()
    }

    /// Whether nothing has been dropped since the recording was started.
    pub fn is_whole(&self) -> bool {
        self.start() == self.origin
    }

    /// Each entry from the newest, with its position and its chunk.
    pub fn newest_first(&self) -> impl Iterator<Item = (u64, &Entry, &Chunk)> {
        let chunks = self.closed.iter().chain([&self.open]).rev();
        chunks.flat_map(|chunk| {
            let entries = chunk.entries.iter().enumerate().rev();
            entries.map(move |(index, entry)| (chunk.first + index as u64, entry, chunk))
        })
    }

    pub(super) fn newest_mut(&mut self, since: u64) -> impl Iterator<Item = &mut Entry> {
        let count = self.end().saturating_sub(since) as usize;
        let chunks = self.closed.iter_mut().chain([&mut self.open]).rev();
        chunks
            .flat_map(|chunk| chunk.entries.iter_mut().rev())
            .take(count)
    }

    pub(super) fn clear(&mut self) {
        let end = self.end();
        *self = Self::EMPTY;
        (self.open.first, self.origin) = (end, end);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, entry: Entry) {
        if self.open.entries.len() == self.open.entries.capacity() {
            self.turn();
        }
        self.put(entry);
    }

    /// `push`, for an entry that keeps a value alive.
    #[inline(always)]
    pub(super) fn push_holding(&mut self, entry: Entry) {
        self.make_room();
        self.put(entry);
    }

    #[inline(always)]
    pub(super) fn push_ending(&mut self, make: impl FnOnce(&mut Vec<Value>) -> Option<Ending>) {
        self.make_room();
        self.put(Entry::End(self.open.endings.len() as u32));
        match make(&mut self.open.slots) {
            Some(ending) => self.open.endings.push(ending),
            None => drop(self.open.entries.pop()),
        }
    }

    #[inline(always)]
    fn make_room(&mut self) {
        let entries = &self.open.entries;
        if entries.len() == entries.capacity() || allocated_bytes() > self.close_at {
            self.turn();
        }
    }

    /// There must be room.
    #[inline(always)]
    fn put(&mut self, entry: Entry) {
        let entries = &mut self.open.entries;
        debug_assert!(entries.len() < entries.capacity());
        // SAFETY: each caller has just seen to the room.
        unsafe {
            entries.as_mut_ptr().add(entries.len()).write(entry);
            entries.set_len(entries.len() + 1);
        }
    }

    /// Closes the open chunk and opens another, dropping the oldest as the limits require.
    #[cold]
    #[inline(never)]
    fn turn(&mut self) {
        let allocated = allocated_bytes() + heap_statistics().allocated_cells * CELL_BYTES;
        let mut next = Chunk::EMPTY;
        while (self.closed.len() >= MOST_CHUNKS
            || (self.closed.front())
                .is_some_and(|it| allocated.saturating_sub(it.allocated) > MOST_ALLOCATED))
            && let Some(oldest) = self.closed.pop_front()
        {
            next = oldest;
        }
        next.entries.clear();
        next.endings.clear();
        next.slots.clear();
        next.entries.reserve_exact(CHUNK_ENTRIES);
        (next.first, next.allocated) = (self.end(), allocated);
        let full = std::mem::replace(&mut self.open, next);
        if !full.entries.is_empty() {
            self.closed.push_back(full);
        }
        self.close_at = allocated_bytes() + CHUNK_ALLOCATED;
    }
}
