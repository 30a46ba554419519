//! Where each nil was made.
//!
//! A nil needs only the low byte of its word. The rest is its *mark*: a place in the user's code, a reason and one
//! detail. The mark travels wherever the word is copied, at no cost, and only a report reads it. `Value::same` and
//! `Value::bits` leave it out, so no program can tell one nil from another.
//!
//! A nil that is written out, such as a literal or a missing `else`, is marked when it is lowered. Builtins and
//! libraries make unmarked nils, and the first call or index in the user's code that returns one marks it. A nil
//! that has a mark keeps it.
//!
//! A *place* is an offset into all the user's sources laid end to end. No place is given out twice, so a mark that
//! outlives its source finds nothing, and never the wrong text.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use super::{Class, Frame, Location, MarkedNil, MethodData, Result, Static, Value, Vm};
use crate::syntax::{Author, LIBRARY_FOLDERS, Source, Span};

/// Why a nil was made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NilReason {
    Literal,
    EmptyBody,
    /// A `return`, `next` or `break` with no value.
    BareJump,
    /// An `if` or `unless` lacks the branch. The place is that of its condition.
    NoBranch,
    NoWhen,
    LoopEnded,
    /// A global variable, or a group of the last match.
    Global,
    /// A multiple assignment ran out of values. The detail is how many it had.
    TooFewValues,
    /// An instance variable was not set. The detail names the object's class.
    Unset,
    /// A core method returned it. The detail names the receiver's class.
    Builtin,
    /// A core method of an empty Array returned it.
    EmptyArray,
    Library,
    /// A method that a mocking library made returned it.
    Stub,
    /// An Array or a Hash held it under the key.
    Held,
    /// An Array or a Hash lacked the key. The detail is the number of a `Miss`.
    Absent,
}

const REASONS: [NilReason; 15] = {
    use NilReason::*;
    [
        Literal,
        EmptyBody,
        BareJump,
        NoBranch,
        NoWhen,
        LoopEnded,
        Global,
        TooFewValues,
        Unset,
        Builtin,
        EmptyArray,
        Library,
        Stub,
        Held,
        Absent,
    ]
};

const REASON_BITS: u32 = 4;
const DETAIL_BITS: u32 = 20;

/// A place in the user's code. The default is none, and marks nothing.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct NilPlace(u32);

impl NilPlace {
    #[inline]
    pub fn of(source: &Source, span: Span) -> Self {
        match source.author.get() {
            Author::User { first_place } => Self(first_place + span.start),
            _ => Self(0),
        }
    }

    /// The place of a span in the code that a frame runs.
    #[inline]
    pub fn in_frame(frame: &Frame, span: Span) -> Self {
        frame
            .code()
            .map_or(Self(0), |code| Self::of(&code.source, span))
    }

    #[inline]
    pub fn is_users(self) -> bool {
        self.0 != 0
    }

    #[inline]
    pub fn nil(self, reason: NilReason) -> MarkedNil {
        self.nil_with(reason, 0)
    }

    /// A detail that does not fit becomes 0.
    #[inline]
    pub fn nil_with(self, reason: NilReason, detail: u64) -> MarkedNil {
        let detail = if detail >> DETAIL_BITS == 0 {
            detail
        } else {
            0
        };
        let mark = (u64::from(self.0) << DETAIL_BITS | detail) << REASON_BITS | reason as u64;
        MarkedNil::new(if self.is_users() { mark } else { 0 })
    }

    /// The nil that reading an instance variable gives, if `object` does not have it.
    #[inline]
    pub fn unset_in(self, object: &Value) -> Value {
        self.nil_with(NilReason::Unset, object.class_id()).into()
    }

    /// The nil for a call here, in which `method` returned an unmarked one.
    pub(super) fn returned_by(self, method: Option<&MethodData>, receiver: &Value) -> Value {
        if !self.is_users() {
            return Value::NIL;
        }
        let author = method.and_then(MethodData::code);
        let reason = match method {
            _ if author.is_some_and(|code| code.source.author.get() == Author::Mocks) => {
                NilReason::Stub
            }
            Some(method) if !method.is_builtin() => NilReason::Library,
            _ if receiver.as_array().is_some_and(|array| array.is_empty()) => NilReason::EmptyArray,
            _ => NilReason::Builtin,
        };
        self.nil_with(reason, receiver.class_id()).into()
    }

    /// The nil for a key that an Array or a Hash lacks. `noted` counts the misses that this place has kept.
    pub(super) fn missed(self, vm: &Vm, noted: &Cell<u8>, holder: &Value, key: &Value) -> Value {
        let mut number = 0;
        if self.is_users() && noted.get() < Miss::PER_PLACE {
            noted.set(noted.get() + 1);
            number = Miss::note(vm, self, holder, key, 0).unwrap_or(0);
        }
        self.nil_with(NilReason::Absent, number).into()
    }
}

/// How many misses the calls of `dig` have noted, by a hash of their place. A builtin has no site to count in.
static DIGS: Static<[Cell<u8>; 1021]> = Static::new([const { Cell::new(0) }; 1021]);

impl Vm {
    /// The nil with which the running `dig` ends, having found the nil `found` under a key at one of its steps.
    pub fn end_dig(
        &mut self,
        found: Value,
        holder: &Value,
        key: &Value,
        step: usize,
    ) -> Result<Value> {
        let caller = self.frames().nth(1);
        let place = caller.map_or(NilPlace(0), |it| NilPlace::in_frame(it, it.site()));
        let tally = &DIGS[place.0 as usize % DIGS.len()];
        if !place.is_users() || tally.get() >= Miss::PER_PLACE || NilOrigin::of(&found).is_some() {
            return Ok(found);
        }
        tally.set(tally.get() + 1);
        let is_absent = match (holder.as_hash(), holder.as_array(), key.as_int()) {
            (Some(hash), ..) => KeptKey::of(self, key).is_some() && !hash.contains(self, key)?,
            (_, Some(items), Some(index)) => {
                !(-(items.len() as i64)..items.len() as i64).contains(&index)
            }
            _ => false,
        };
        let number = is_absent
            .then(|| Miss::note(self, place, holder, key, step))
            .flatten();
        Ok(number.map_or(found, |number| {
            place.nil_with(NilReason::Absent, number).into()
        }))
    }
}

/// The user's sources, in the order of their places.
struct Sources {
    list: Vec<(u32, Rc<Source>)>,
    next_place: u32,
    /// How many more bytes may come before the sources that nothing else holds are dropped.
    allowance: usize,
}

const LEAST_ALLOWANCE: usize = 1 << 20;

static SOURCES: Static<RefCell<Sources>> = Static::new(RefCell::new(Sources {
    list: Vec::new(),
    next_place: 1,
    allowance: LEAST_ALLOWANCE,
}));

/// Settles whose code a source is, before it is lowered. The main script is the user's wherever it lies.
pub fn settle_author(source: &Rc<Source>, is_main: bool) {
    const MOCKING_LIBRARIES: [&str; 3] = ["/rspec/mocks/", "/minitest/mock.rb", "/mocha/"];
    let path = &source.path;
    if source.internal || path.starts_with("<balas>") || source.author.get() != Author::Library {
        return;
    }
    if is_main || !LIBRARY_FOLDERS.iter().any(|folder| path.contains(folder)) {
        SOURCES.borrow_mut().add(source);
    } else if MOCKING_LIBRARIES.iter().any(|part| path.contains(part)) {
        source.author.set(Author::Mocks);
    }
}

impl Sources {
    /// Once the places have run out, after 4 GiB of text, further sources mark nothing.
    fn add(&mut self, source: &Rc<Source>) -> Option<()> {
        let weight = |source: &Source| source.text.len() + source.path.len() + size_of::<Source>();
        let first_place = self.next_place;
        self.next_place = first_place.checked_add(u32::try_from(source.text.len() + 1).ok()?)?;
        self.allowance = self.allowance.saturating_sub(weight(source));
        if self.allowance == 0 {
            self.list.retain(|(_, kept)| Rc::strong_count(kept) > 1);
            let held: usize = self.list.iter().map(|(_, kept)| weight(kept)).sum();
            self.allowance = held.max(LEAST_ALLOWANCE);
        }
        source.author.set(Author::User { first_place });
        self.list.push((first_place, source.clone()));
        Some(())
    }

    fn locate(&self, NilPlace(place): NilPlace) -> Option<Location> {
        let after = self.list.partition_point(|(first, _)| *first <= place);
        let (first, source) = &self.list[after.checked_sub(1)?];
        let offset = (place - first) as usize;
        (offset <= source.text.len()).then(|| Location {
            source: source.clone(),
            span: Span::new(offset, offset),
        })
    }
}

/// A key as a `Miss` keeps it, with no count on any object.
#[derive(Clone)]
enum KeptKey {
    Immediate(Value),
    Text(Box<str>),
}

impl KeptKey {
    const LONGEST: usize = 100;

    fn of(vm: &Vm, key: &Value) -> Option<Self> {
        if key.is_immediate() {
            return Some(Self::Immediate(key.clone()));
        }
        let bytes = Some(key.as_str()?.bytes(vm)).filter(|bytes| bytes.len() <= Self::LONGEST)?;
        Some(Self::Text(std::str::from_utf8(bytes).ok()?.into()))
    }

    fn to_value(&self) -> Value {
        match self {
            Self::Immediate(value) => value.clone(),
            Self::Text(text) => Value::from(&**text),
        }
    }
}

/// What a failed lookup saw, since the collection and the key may be gone or changed by the time of a report.
#[derive(Clone)]
pub struct Miss {
    number: u64,
    place: NilPlace,
    key: KeptKey,
    /// How many keys of a `dig` came before this one.
    pub step: usize,
    pub size: usize,
    /// The first keys, if it was a Hash.
    keys: Option<Vec<KeptKey>>,
}

static MISSES: Static<RefCell<VecDeque<Miss>>> = Static::new(RefCell::new(VecDeque::new()));

impl Miss {
    /// A place that misses more often than this does so on purpose, and must stay quick.
    const PER_PLACE: u8 = 8;
    const MOST_KEPT: usize = 256;
    const MOST_KEYS: usize = 40;

    #[cold]
    fn note(vm: &Vm, place: NilPlace, holder: &Value, key: &Value, step: usize) -> Option<u64> {
        let key = KeptKey::of(vm, key)?;
        let (size, keys) = match holder.as_hash() {
            Some(hash) => {
                let first = hash.iter().take(Self::MOST_KEYS);
                let keys = first.filter_map(|(key, _)| KeptKey::of(vm, &key));
                (hash.len(), Some(keys.collect()))
            }
            None => (holder.as_array()?.len(), None),
        };
        let misses = &mut *MISSES.borrow_mut();
        let number = misses.back().map_or(0, |last| last.number) + 1;
        if misses.len() == Self::MOST_KEPT {
            misses.pop_front();
        }
        misses.push_back(Self {
            number,
            place,
            key,
            step,
            size,
            keys,
        });
        Some(number)
    }

    pub fn key(&self) -> Value {
        self.key.to_value()
    }

    pub fn keys(&self) -> Option<Vec<Value>> {
        Some(self.keys.as_ref()?.iter().map(KeptKey::to_value).collect())
    }
}

/// A nil's mark, read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NilOrigin {
    pub place: NilPlace,
    pub reason: NilReason,
    pub detail: u64,
}

impl NilOrigin {
    pub fn of(value: &Value) -> Option<Self> {
        let mark = value.nil_mark()?;
        Some(Self {
            place: NilPlace((mark >> (REASON_BITS + DETAIL_BITS)) as u32),
            reason: *REASONS.get((mark % (1 << REASON_BITS)) as usize)?,
            detail: (mark >> REASON_BITS) % (1 << DETAIL_BITS),
        })
    }

    /// An empty span at the place, unless its source is gone.
    pub fn location(self) -> Option<Location> {
        SOURCES.borrow().locate(self.place)
    }

    /// The class that the detail names, if it is still alive.
    pub fn class(self) -> Option<Class> {
        Class::with_id(self.detail).filter(|_| self.detail != 0)
    }

    /// The miss that the detail names, if it is still kept.
    pub fn miss(self) -> Option<Miss> {
        let is_it = |miss: &&Miss| miss.number == self.detail && miss.place == self.place;
        MISSES.borrow().iter().find(is_it).cloned()
    }
}
