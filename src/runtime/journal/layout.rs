//! How each entry lies in words. The journal is read from its end, so an entry's last word is its *head*: the kind in
//! the low byte, and above that a number or an address.

use std::cell::Cell;

use super::log::{Chunk, Log, Pen, Word};
use super::{Change, Ending, Entry, Kept, Outer};
use crate::runtime::{Frame, MethodData, Remains, Sym, Value};
use crate::syntax::Span;

pub(super) const STEP: u64 = 0;
const DISOWNED_STEP: u64 = 1;
pub(super) const START: u64 = 2;
const END_OF_TWIN: u64 = 3;
const END: u64 = 4;
pub(super) const SWITCH: u64 = 5;
pub(super) const THREAD: u64 = 6;
pub(super) const RAISE: u64 = 7;
const LOCAL: u64 = 8;
pub(super) const SHARED_LOCAL: u64 = 9;
pub(super) const IVAR: u64 = 10;
pub(super) const ELEMENT: u64 = 11;
pub(super) const GROWN: u64 = 12;
pub(super) const APPENDED: u64 = 13;
const CHANGE: u64 = 14;

/// In the number of an `END`: the outer frame has a twin, the frame was strict, and it had a block.
const OUTER_IS_TWIN: u64 = 1;
const STRICT: u64 = 2;
const HAD_BLOCK: u64 = 4;

/// The room that the start of a frame and its first step take.
pub(super) const STEP_WORDS: usize = 3;

/// Remembers, for one body of code, the chunk that keeps it alive and the method that is kept with it.
pub struct Pin(Cell<(u64, *const MethodData)>);

impl Default for Pin {
    fn default() -> Self {
        Self(Cell::new((0, std::ptr::null())))
    }
}

pub(super) fn disowned(step: u64) -> u64 {
    step | DISOWNED_STEP
}

impl Pen {
    #[inline(always)]
    pub fn put_head(&mut self, kind: u64, number: u64) {
        self.put_bits(number << 8 | kind);
    }

    #[inline(always)]
    fn put_caller(&mut self, frame: &Frame) {
        let (address, span) = match frame.users_caller() {
            Some(caller) => (caller.address(), caller.site()),
            None => (0, Span::default()),
        };
        self.put(Word { span });
        self.put_bits(address as u64);
    }
}

impl Log {
    /// Writes an entry that has only values before its head.
    #[inline(always)]
    pub(super) fn put<const N: usize>(&mut self, kind: u64, number: u64, values: [Value; N]) {
        self.make_room(2 * N + 1);
        let (mut pen, values) = (self.open.pen, std::mem::ManuallyDrop::new(values));
        let mut index = 0;
        while index < N {
            // SAFETY: each is moved out once.
            pen.put_value(unsafe { std::ptr::read(&values[index]) });
            index += 1;
        }
        pen.put_head(kind, number);
        self.open.pen = pen;
    }

    #[inline(always)]
    pub(super) fn put_local(&mut self, frame: &Frame, slot: usize, old: Value) {
        self.make_room(4);
        let mut pen = self.open.pen;
        pen.put_value(old);
        pen.put_bits(slot as u64);
        pen.put_head(LOCAL, frame.address() as u64);
        self.open.pen = pen;
    }

    pub(super) fn put_change(&mut self, change: Change) {
        // So many count for it that a chunk's changes take no more room than its words.
        const WORDS: usize = size_of::<Change>() / size_of::<Word>();
        self.make_room(WORDS);
        (1..WORDS).for_each(|_| self.open.pen.put_bits(0));
        (self.open.pen).put_head(CHANGE, self.open.changes.len() as u64);
        self.open.changes.push(change);
    }

    pub(super) fn put_end_of_twin(&mut self, frame: &Frame) {
        let env = frame.env();
        self.make_room(5);
        let pen = &mut self.open.pen;
        pen.put_value(env.into());
        pen.put_caller(frame);
        pen.put_head(END_OF_TWIN, frame.address() as u64);
    }

    #[inline(always)]
    pub(super) fn put_end(&mut self, frame: &Frame, pin: &Pin) {
        let Some(code) = frame.code() else { return };
        let (count, method) = (code.names.len(), frame.method_pointer());
        self.make_room(2 * count + 10);
        if pin.0.get() != (self.serial, method) {
            self.pin(frame, pin);
        }
        let (mut pen, mut slot) = (self.open.pen, 0);
        while slot < count {
            pen.put_value(frame.local(slot));
            slot += 1;
        }
        pen.put_value(frame.this().clone());
        let mut flags = u64::from(frame.is_lambda_or_method()) * STRICT
            + u64::from(frame.block().is_some()) * HAD_BLOCK;
        match frame.outer() {
            None => pen.put_bits(0),
            Some(outer) if outer.existing_env().is_none() => pen.put_bits(outer.address() as u64),
            Some(outer) => {
                flags |= OUTER_IS_TWIN;
                pen.put_value(outer.env().into());
            }
        }
        pen.put_bits(method as u64);
        pen.put_bits(std::ptr::from_ref(code) as u64 | flags);
        pen.put_caller(frame);
        pen.put_head(END, frame.address() as u64);
        self.open.pen = pen;
    }

    #[cold]
    #[inline(never)]
    extern "C" fn pin(&mut self, frame: &Frame, pin: &Pin) {
        let body = frame.shared_code().map(|code| (code, frame.own_method()));
        self.open.bodies.extend(body);
        pin.0.set((self.serial, frame.method_pointer()));
    }
}

/// Reads words from the end of a slice.
struct Reader<'a, 'w>(&'w mut &'a [Word]);

impl<'a> Reader<'a, '_> {
    fn take(&mut self, count: usize) -> &'a [Word] {
        let (rest, taken) = self.0.split_at(self.0.len() - count);
        *self.0 = rest;
        taken
    }

    fn bits(&mut self) -> u64 {
        // SAFETY: any word that has been written is also a number.
        unsafe { self.take(1)[0].bits }
    }

    fn span(&mut self) -> Span {
        // SAFETY: any word that has been written is also two numbers.
        unsafe { self.take(1)[0].span }
    }

    /// # Safety
    /// The word must be one that `put_value` wrote.
    unsafe fn value(&mut self) -> &'a Value {
        // SAFETY: by the contract above.
        unsafe { &self.take(1)[0].value }
    }
}

/// # Safety
/// `words` must end in a whole entry of `chunk`.
pub(super) unsafe fn take_last<'a>(words: &mut &'a [Word], chunk: &'a Chunk) -> Entry<'a> {
    const TWIN: &str = "a twin was written here";
    let mut reader = Reader(words);
    let head = reader.bits();
    let (kind, number) = (head & 0xff, head >> 8);
    let frame = number as usize;
    // SAFETY: each arm reads in reverse what was written for its kind, and the chunk keeps all of that alive.
    unsafe {
        match kind {
            STEP | DISOWNED_STEP => Entry::Step {
                is_programs: kind == STEP,
                frame,
                span: reader.span(),
            },
            START => Entry::Start(frame),
            END | END_OF_TWIN => Entry::End(Ending {
                frame,
                caller: reader.bits() as usize,
                call_site: reader.span(),
                kept: match kind {
                    END => read_remains(&mut reader),
                    _ => Kept::Twin(reader.value().cast().expect(TWIN)),
                },
            }),
            SWITCH => Entry::Switch(number),
            THREAD => Entry::Thread(number as u32),
            RAISE => Entry::Raise(reader.value()),
            LOCAL => Entry::Local {
                frame,
                slot: reader.bits() as usize,
                old: reader.value(),
            },
            SHARED_LOCAL => Entry::SharedLocal {
                slot: number as usize,
                old: reader.value(),
                env: reader.value().cast().expect(TWIN),
            },
            IVAR => Entry::Ivar {
                name: Sym::from_index(number as u32),
                old: reader.value(),
                object: reader.value(),
            },
            ELEMENT => Entry::Element {
                index: number as usize,
                old: reader.value(),
                array: reader.value(),
            },
            GROWN => Entry::Grown(number as usize, reader.value()),
            APPENDED => Entry::Appended(number as usize, reader.value()),
            _ => {
                reader.take(size_of::<Change>() / size_of::<Word>() - 1);
                Entry::Change(&chunk.changes[number as usize])
            }
        }
    }
}

/// # Safety
/// What is left of an `END` must come next.
unsafe fn read_remains<'a>(reader: &mut Reader<'a, '_>) -> Kept<'a> {
    let (code, method) = (reader.bits(), reader.bits());
    let has = |flag| code & flag != 0;
    // SAFETY: by the contract above. The chunk keeps the code and the method, and a `Word` is laid out as a value.
    unsafe {
        let outer = match has(OUTER_IS_TWIN) {
            true => reader.value().cast().map_or(Outer::Frame(0), Outer::Twin),
            false => Outer::Frame(reader.bits() as usize),
        };
        let (is_strict, had_block) = (has(STRICT), has(HAD_BLOCK));
        let (code, this): (&crate::runtime::Code, _) =
            (&*((code & !7) as *const _), reader.value());
        let slots = reader.take(code.names.len());
        let remains = Remains {
            code,
            this,
            method: (method as *const MethodData).as_ref(),
            slots: std::slice::from_raw_parts(slots.as_ptr().cast(), slots.len()),
            is_strict,
            had_block,
        };
        Kept::Remains(remains, outer)
    }
}
