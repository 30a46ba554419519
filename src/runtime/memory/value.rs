//! A Ruby value in one machine word.
//!
//! | low bits | meaning |
//! |---|---|
//! | `1` | a 63-bit integer |
//! | `10` | a float whose exponent is in the common range, or `0.0` |
//! | `100` | nil, false, true, the internal undefined marker, or a symbol |
//! | `000` | a counted pointer to a heap cell |
//!
//! Above its low byte, a nil says where it was made (see `nil_origin.rs`). So two nils can be different words, and
//! the word stays private: everything else compares values by `same` or `bits`.

use std::hint::cold_path;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::num::NonZeroU64;

use super::heap::{self, Flag, Header, Kind};
use super::{Array, Native, Obj};
use crate::runtime::{BigInteger, BoxedFloat, Class, Core, Hash, MortalSymbol, Str, Sym};

const NIL: u64 = 0x04;
const FALSE: u64 = 0x0c;
const TRUE: u64 = 0x14;
const UNDEFINED: u64 = 0x24;
const SYMBOL_TAG: u64 = 0x1c;
/// Adding this to a Float between 2^-255 and 2^257 makes the top two bits of its exponent `10`, which is the tag.
const FLOAT_BIAS: u64 = 1 << 60;
/// The word that 2^-255 would have.
const FLOAT_ZERO: u64 = 2;

/// The class of an immediate value, by the low bits of its word.
const IMMEDIATE_CLASSES: [Core; 32] = {
    let mut classes = [Core::NilClass; 32];
    let mut low = 0;
    while low < classes.len() {
        classes[low] = match low as u64 {
            bits if bits & 1 != 0 => Core::Integer,
            bits if bits & 2 != 0 => Core::Float,
            SYMBOL_TAG => Core::Symbol,
            TRUE => Core::TrueClass,
            FALSE => Core::FalseClass,
            _ => Core::NilClass,
        };
        low += 1;
    }
    classes
};

#[repr(transparent)]
pub struct Value(NonZeroU64, PhantomData<*const ()>);

/// A nil with a mark of 56 bits, ready to become a value.
#[derive(Clone, Copy)]
pub struct MarkedNil(u64);

impl MarkedNil {
    #[inline(always)]
    pub(in crate::runtime) fn new(mark: u64) -> Self {
        Self(mark << 8 | NIL)
    }
}

impl From<MarkedNil> for Value {
    #[inline(always)]
    fn from(nil: MarkedNil) -> Self {
        Self::from_bits(nil.0)
    }
}

/// A value taken apart for `match`.
pub enum Unpacked<'a> {
    Nil,
    Bool(bool),
    Int(i64),
    Big(&'a BigInteger),
    Float(f64),
    Sym(Sym),
    Str(&'a Str),
    Array(&'a Array),
    Hash(&'a Hash),
    Other,
}

impl Value {
    pub const NIL: Self = Self::from_bits(NIL);
    pub const TRUE: Self = Self::from_bits(TRUE);
    pub const FALSE: Self = Self::from_bits(FALSE);
    /// Marks a hole in the interpreter's own tables. Ruby code never sees it.
    pub const UNDEFINED: Self = Self::from_bits(UNDEFINED);
    pub const MAX_INT: i64 = i64::MAX >> 1;
    pub const MIN_INT: i64 = i64::MIN >> 1;

    #[inline(always)]
    const fn from_bits(bits: u64) -> Self {
        // SAFETY: every encoding sets a tag bit or is the address of a cell.
        Self(unsafe { NonZeroU64::new_unchecked(bits) }, PhantomData)
    }

    /// Takes over one count of the cell.
    #[inline(always)]
    pub(super) unsafe fn from_cell(cell: *const Header) -> Self {
        Self::from_bits(cell as u64)
    }

    #[inline(always)]
    pub(super) fn word(&self) -> u64 {
        self.0.get()
    }

    /// The value's identity: its word, without a nil's mark.
    #[inline(always)]
    pub fn bits(&self) -> u64 {
        if self.is_nil() { NIL } else { self.word() }
    }

    /// A copy that holds no count.
    ///
    /// # Safety
    /// Something else must keep the value alive for as long as the copy is used.
    #[inline(always)]
    pub unsafe fn uncounted(&self) -> ManuallyDrop<Self> {
        ManuallyDrop::new(Self(self.0, PhantomData))
    }

    /// Ruby's `equal?`: whether the two have the same `bits`. A loop should keep `other` fixed.
    #[inline(always)]
    pub fn same(&self, other: &Self) -> bool {
        if other.is_nil() {
            self.is_nil()
        } else {
            self.0 == other.0
        }
    }

    #[inline(always)]
    pub fn bool(truth: bool) -> Self {
        Self::from_bits(if truth { TRUE } else { FALSE })
    }

    /// An Integer, on the heap if it needs all 64 bits.
    #[inline(always)]
    pub fn int(number: i64) -> Self {
        match number.checked_add(number) {
            Some(doubled) => Self::from_bits(doubled as u64 | 1),
            None => Self::wide_int(number),
        }
    }

    #[cold]
    fn wide_int(number: i64) -> Self {
        num_bigint::BigInt::from(number).into()
    }

    #[inline(always)]
    pub fn float(number: f64) -> Self {
        let bits = number.to_bits();
        let word = bits.wrapping_add(FLOAT_BIAS).rotate_left(3);
        if word & 3 == 2 && word != FLOAT_ZERO {
            return Self::from_bits(word);
        }
        cold_path();
        if bits == 0 {
            Self::from_bits(FLOAT_ZERO)
        } else {
            BoxedFloat::boxed(number)
        }
    }

    #[inline(always)]
    pub fn symbol(symbol: Sym) -> Self {
        symbol
            .pinned_cell()
            .unwrap_or_else(|| Self::from_bits(u64::from(symbol.index()) << 8 | SYMBOL_TAG))
    }

    #[inline(always)]
    pub fn is_nil(&self) -> bool {
        self.word() as u8 == NIL as u8
    }

    #[inline(always)]
    pub fn is_unmarked_nil(&self) -> bool {
        self.word() == NIL
    }

    pub(in crate::runtime) fn nil_mark(&self) -> Option<u64> {
        (self.is_nil() && !self.is_unmarked_nil()).then(|| self.word() >> 8)
    }

    #[inline(always)]
    pub fn is_undefined(&self) -> bool {
        self.word() == UNDEFINED
    }

    #[inline(always)]
    pub fn is_truthy(&self) -> bool {
        self.word() as u8 | 8 != FALSE as u8
    }

    /// Whether the word is the whole value: nothing on the heap stands behind it.
    #[inline(always)]
    pub fn is_immediate(&self) -> bool {
        self.word() & 7 != 0
    }

    /// An Integer of either size.
    pub fn is_integer(&self) -> bool {
        self.as_int().is_some() || self.as_big().is_some()
    }

    /// `None` for nil.
    pub fn non_nil(self) -> Option<Self> {
        (!self.is_nil()).then_some(self)
    }

    /// An Integer that fits in 63 bits. Larger ones answer to `as_big`.
    #[inline(always)]
    pub fn as_int(&self) -> Option<i64> {
        (self.word() & 1 != 0).then(|| self.word() as i64 >> 1)
    }

    /// Two small integers, still tagged. That doubles each and adds one, and so keeps their order.
    #[inline(always)]
    pub fn tagged_ints(&self, other: &Self) -> Option<(i64, i64)> {
        (self.word() & other.word() & 1 != 0).then(|| (self.word() as i64, other.word() as i64))
    }

    /// `as_int`, for a value that is known to be one.
    #[inline(always)]
    pub fn known_int(&self) -> i64 {
        debug_assert!(self.as_int().is_some());
        self.word() as i64 >> 1
    }

    /// Whether it is nil, true, false or a symbol that lives in the word.
    #[inline(always)]
    pub fn is_atom(&self) -> bool {
        self.word() & 7 == 4
    }

    /// The sum of two small integers, made without untagging them.
    #[inline(always)]
    pub fn add_ints(&self, other: &Self) -> Option<Self> {
        if self.word() & other.word() & 1 == 0 {
            return None;
        }
        let sum = (self.word() as i64).checked_add(other.word() as i64 - 1)?;
        Some(Self::from_bits(sum as u64))
    }

    /// The difference of two small integers, made without untagging them.
    #[inline(always)]
    pub fn subtract_ints(&self, other: &Self) -> Option<Self> {
        if self.word() & other.word() & 1 == 0 {
            return None;
        }
        let difference = (self.word() as i64).checked_sub(other.word() as i64 - 1)?;
        Some(Self::from_bits(difference as u64))
    }

    /// A Float that lives in the word; nearly all do.
    #[inline(always)]
    pub fn as_immediate_float(&self) -> Option<f64> {
        let word = self.word();
        if word & 3 != 2 {
            return None;
        }
        let bits = word.rotate_right(3).wrapping_sub(FLOAT_BIAS);
        Some(f64::from_bits(if word == FLOAT_ZERO { 0 } else { bits }))
    }

    #[inline]
    pub fn as_float(&self) -> Option<f64> {
        self.as_immediate_float()
            .or_else(|| self.cast::<BoxedFloat>().map(|boxed| boxed.0))
    }

    /// This pins a mortal symbol.
    #[inline(always)]
    pub fn as_sym(&self) -> Option<Sym> {
        if self.word() & 0xff == SYMBOL_TAG {
            return Some(Sym::from_index((self.word() >> 8) as u32));
        }
        self.cast::<MortalSymbol>().map(|mortal| mortal.pin())
    }

    #[inline(always)]
    pub fn is_symbol(&self) -> bool {
        self.word() & 0xff == SYMBOL_TAG || self.cast::<MortalSymbol>().is_some()
    }

    /// Whether it is immediate or a Symbol: its own copy, and `eql?` only to itself.
    #[inline(always)]
    pub fn is_special(&self) -> bool {
        self.is_immediate() || self.cast::<MortalSymbol>().is_some()
    }

    /// The value as a heap object of the given Rust type, if it is one.
    #[inline(always)]
    pub fn cast<T: Native>(&self) -> Option<&Obj<T>> {
        Obj::from_value(self)
    }

    pub fn unpack(&self) -> Unpacked<'_> {
        if let Some(number) = self.as_int() {
            return Unpacked::Int(number);
        }
        let unpacked = match self.header().map(Header::kind) {
            Some(Kind::Str) => self.cast().map(Unpacked::Str),
            Some(Kind::Array) => self.cast().map(Unpacked::Array),
            Some(Kind::Hash) => self.cast().map(Unpacked::Hash),
            Some(Kind::BigInteger) => self.cast().map(Unpacked::Big),
            Some(Kind::Float) => self.as_float().map(Unpacked::Float),
            Some(Kind::Symbol) => self.as_sym().map(Unpacked::Sym),
            Some(_) => None,
            None => match self.word() {
                _ if self.is_nil() => Some(Unpacked::Nil),
                TRUE | FALSE => Some(Unpacked::Bool(self.is_truthy())),
                _ => self
                    .as_sym()
                    .map(Unpacked::Sym)
                    .or(self.as_float().map(Unpacked::Float)),
            },
        };
        unpacked.unwrap_or(Unpacked::Other)
    }

    #[inline(always)]
    pub(super) fn header(&self) -> Option<&Header> {
        // SAFETY: an untagged word points to a cell that this value keeps alive.
        (!self.is_immediate()).then(|| unsafe { &*(self.word() as *const Header) })
    }

    /// The class whose methods the value answers to: its singleton class, if it has one.
    #[inline(always)]
    pub fn dispatch_class(&self) -> Class {
        self.with_dispatch_class(Class::clone)
    }

    /// The version of the value's class, which is what inline caches compare.
    #[inline(always)]
    pub fn class_version(&self) -> u64 {
        self.with_dispatch_class(|class| class.version())
    }

    /// The `id` of `dispatch_class`.
    #[inline]
    pub fn class_id(&self) -> u64 {
        self.with_dispatch_class(|class| class.id())
    }

    /// Whether the value is a direct instance of a core class, with no singleton class.
    #[inline(always)]
    pub fn is_exactly(&self, class: Core) -> bool {
        self.with_dispatch_class(|own| own.same(class.get()))
    }

    #[inline(always)]
    pub(in crate::runtime) fn with_dispatch_class<T>(&self, read: impl FnOnce(&Class) -> T) -> T {
        match self.header() {
            // SAFETY: whatever Ruby code can hold has a class, and `read` does not replace it.
            Some(header) => read(unsafe { header.class().unwrap_unchecked() }),
            None => read(IMMEDIATE_CLASSES[self.word() as usize % IMMEDIATE_CLASSES.len()].get()),
        }
    }

    /// `class_version`, laid out for a value that is seldom immediate.
    #[inline(always)]
    pub fn class_version_of_object(&self) -> u64 {
        if self.is_immediate() {
            cold_path();
            return self.class_version();
        }
        self.class_version()
    }

    /// Drops a value that is seldom on the heap, as that of a statement is.
    #[inline(always)]
    pub fn discard(self) {
        if self.is_immediate() {
            return std::mem::forget(self);
        }
        cold_path();
        drop(self);
    }

    /// Visits at least the values that are on the heap. It passes over a run of others several at a time.
    #[inline(always)]
    pub(super) fn each_counted(values: &[Self], mut visit: impl FnMut(&Self)) {
        // Only a tag of zero borrows, and so sets the sign.
        let borrows = |all: i64, value: &Self| all | ((value.word() & 7) as i64 - 1);
        let (runs, rest) = values.as_chunks::<16>();
        for run in runs.iter().filter(|run| run.iter().fold(0, borrows) < 0) {
            run.iter().for_each(&mut visit);
        }
        rest.iter().for_each(visit);
    }

    /// Gives a heap object another class, such as its new singleton class.
    pub fn set_dispatch_class(&self, class: Class) {
        if let Some(header) = self.header() {
            header.set_class(class);
        }
    }

    #[inline(always)]
    pub fn has_flag(&self, flag: Flag) -> bool {
        self.header().is_some_and(|header| header.has(flag))
    }

    #[inline]
    pub fn set_flag(&self, flag: Flag, on: bool) {
        if let Some(header) = self.header() {
            header.set(flag, on);
        }
    }

    #[inline(always)]
    pub fn is_frozen(&self) -> bool {
        self.header().is_none_or(|header| header.has(Flag::Frozen))
    }

    /// Whether nothing else refers to this heap object, so that it may be reused in place.
    #[inline(always)]
    pub fn is_unique(&self) -> bool {
        self.has_count(1)
    }

    #[inline]
    pub(in crate::runtime) fn has_count(&self, count: u32) -> bool {
        self.header()
            .is_some_and(|header| header.count.get() == count)
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(header) = self.header() {
            header.count.set(header.count.get().wrapping_add(1));
        }
        Self(self.0, PhantomData)
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(header) = self.header() {
            let count = header.count.get().wrapping_sub(1);
            header.count.set(count);
            if count == 0 {
                cold_path();
                // SAFETY: that was the last count.
                unsafe { heap::release(self.word() as *mut Header) }
            }
        }
    }
}

impl Default for Value {
    fn default() -> Self {
        Self::NIL
    }
}
