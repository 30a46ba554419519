//! The storage of a String: bytes, an encoding, and what is known of their validity.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use super::{Chill, Sym};
use crate::runtime::memory::note_growth;
use crate::runtime::{Class, Core, Kind, Native, Obj, Result, Vm, VmCell, journal, raise};
use crate::text::{Chars, Encoding, Scan};

pub type Str = Obj<StrData>;

const INLINE: usize = 15;
/// An offset that is past the end of any String.
const END: usize = usize::MAX;
/// Below this length, copying is cheaper than starting to share.
const WORTH_SHARING: usize = 64;

enum Bytes {
    Own(Vec<u8>),
    Inline(u8, [u8; INLINE]),
    /// Part of a buffer that other strings may use too. It is copied on the first change.
    Shared {
        buffer: Rc<Vec<u8>>,
        start: u32,
        length: u32,
    },
}

impl Bytes {
    #[inline]
    fn copy_of(bytes: &[u8]) -> Self {
        if bytes.len() > INLINE {
            return Self::Own(bytes.to_vec());
        }
        let mut inline = [0; INLINE];
        inline[..bytes.len()].copy_from_slice(bytes);
        Self::Inline(bytes.len() as u8, inline)
    }

    #[inline(always)]
    fn as_slice(&self) -> &[u8] {
        match self {
            Self::Own(bytes) => bytes,
            Self::Inline(length, bytes) => &bytes[..usize::from(*length).min(INLINE)],
            Self::Shared {
                buffer,
                start,
                length,
            } => &buffer[*start as usize..][..*length as usize],
        }
    }

    #[inline]
    fn make_own(&mut self, extra: usize) -> &mut Vec<u8> {
        if !matches!(self, Self::Own(_)) {
            *self = Self::Own(self.unshared(extra));
        }
        let Self::Own(bytes) = self else {
            unreachable!("the bytes were just made our own")
        };
        bytes
    }

    fn unshared(&mut self, extra: usize) -> Vec<u8> {
        if let Self::Shared {
            buffer,
            start: 0,
            length,
        } = self
            && let Some(buffer) = Rc::get_mut(buffer)
        {
            buffer.truncate(*length as usize);
            return std::mem::take(buffer);
        }
        let mut own = Vec::with_capacity((self.as_slice().len() + extra).max(32));
        own.extend_from_slice(self.as_slice());
        own
    }

    /// The same bytes for another string, without copying where that pays.
    #[inline]
    fn part(&mut self, range: Range<usize>) -> Self {
        let total = self.as_slice().len();
        // A small part must not keep a large buffer alive.
        let shareable = range.len() * 4 >= total && u32::try_from(total).is_ok();
        if let Self::Own(bytes) = self
            && shareable
            && range.len() >= WORTH_SHARING
        {
            *self = Self::Shared {
                buffer: Rc::new(std::mem::take(bytes)),
                start: 0,
                length: total as u32,
            };
        }
        match self {
            Self::Shared { buffer, start, .. }
                if shareable && range.len() > INLINE && range.end <= total =>
            {
                Self::Shared {
                    buffer: buffer.clone(),
                    start: *start + range.start as u32,
                    length: range.len() as u32,
                }
            }
            _ => Self::copy_of(&self.as_slice()[range]),
        }
    }
}

pub struct StrData {
    bytes: VmCell<Bytes>,
    encoding: Cell<Encoding>,
    scan: Cell<Option<Scan>>,
    /// Means something only while the string is chilled.
    pub(super) origin: Cell<Chill>,
}

impl Native for StrData {
    const NAME: &'static str = "String";
    const KIND: Kind = Kind::Str;
}

impl Str {
    /// No string grows past this. Whatever can multiply a size checks it first, with `Vm::check_string_size`.
    pub const MAX_LENGTH: usize = i32::MAX as usize;

    #[inline]
    fn build(class: &Class, bytes: Bytes, encoding: Encoding, scan: Option<Scan>) -> Self {
        Self::wrap(
            class,
            StrData {
                bytes: VmCell::new(bytes),
                encoding: Cell::new(encoding),
                scan: Cell::new(scan),
                origin: Cell::new(Chill::Literal),
            },
        )
    }

    /// A UTF-8 string.
    pub fn new(text: &str) -> Self {
        Self::from_slice(text.as_bytes(), Encoding::Utf8)
    }

    /// A US-ASCII string, as numbers print.
    pub fn ascii(text: &str) -> Self {
        Self::from_slice(text.as_bytes(), Encoding::UsAscii)
    }

    pub fn from_slice(bytes: &[u8], encoding: Encoding) -> Self {
        Self::build(Core::String.get(), Bytes::copy_of(bytes), encoding, None)
    }

    pub fn from_vec(bytes: Vec<u8>, encoding: Encoding) -> Self {
        // Large buffers hasten the collector a little, since a few dead cycles may be holding many of them.
        if bytes.capacity() >= 4096 {
            note_growth(bytes.capacity() / 32);
        }
        Self::build(Core::String.get(), Bytes::Own(bytes), encoding, None)
    }

    /// The bytes of `head` and then of `tail`.
    pub fn joined(head: &[u8], tail: &[u8], encoding: Encoding) -> Self {
        let mut short = [0; INLINE];
        let Some(short) = short.get_mut(..head.len() + tail.len()) else {
            return Self::from_vec([head, tail].concat(), encoding);
        };
        short[..head.len()].copy_from_slice(head);
        short[head.len()..].copy_from_slice(tail);
        Self::from_slice(short, encoding)
    }

    /// An empty instance of String or of a subclass.
    pub fn of_class(class: &Class, encoding: Encoding) -> Self {
        Self::build(class, Bytes::copy_of(&[]), encoding, None)
    }

    /// A string that is cheap to `copy` again and again, as a literal is.
    pub fn template(bytes: &[u8], encoding: Encoding) -> Self {
        let stored = match u32::try_from(bytes.len()) {
            Ok(length) if bytes.len() > INLINE => Bytes::Shared {
                buffer: Rc::new(bytes.to_vec()),
                start: 0,
                length,
            },
            _ => Bytes::copy_of(bytes),
        };
        Self::build(
            Core::String.get(),
            stored,
            encoding,
            Some(scan_bytes(bytes, encoding)),
        )
    }

    /// A plain, unfrozen String with the same contents, in constant time.
    #[inline]
    pub fn copy(&self, vm: &mut Vm) -> Self {
        let bytes = match self.bytes.get_mut(vm) {
            Bytes::Inline(length, bytes) => Bytes::Inline(*length, *bytes),
            bytes => bytes.part(0..bytes.as_slice().len()),
        };
        Self::build(Core::String.get(), bytes, self.encoding(), self.scan.get())
    }

    /// This string if it is frozen, or else a frozen copy.
    pub fn snapshot(&self, vm: &mut Vm) -> Self {
        if self.is_frozen() {
            self.clone()
        } else {
            self.copy(vm).frozen()
        }
    }

    /// A plain String of a range of the bytes, which must lie within them.
    pub fn byte_slice(&self, vm: &mut Vm, range: Range<usize>) -> Self {
        let scan = self.scan.get().filter(|&scan| scan == Scan::Ascii);
        Self::build(
            Core::String.get(),
            self.bytes.get_mut(vm).part(range),
            self.encoding(),
            scan,
        )
    }
}

fn scan_bytes(bytes: &[u8], encoding: Encoding) -> Scan {
    if encoding.is_ascii_compatible() && bytes.is_ascii() {
        Scan::Ascii
    } else if encoding.is_valid(bytes) {
        Scan::Valid
    } else {
        Scan::Broken
    }
}

/// No change checks for frozenness.
impl StrData {
    #[inline(always)]
    pub fn bytes<'a>(&'a self, vm: &'a Vm) -> &'a [u8] {
        self.bytes.get(vm).as_slice()
    }

    /// The contents as Rust text, with U+FFFD for what is not UTF-8.
    pub fn text<'a>(&'a self, vm: &'a Vm) -> Cow<'a, str> {
        String::from_utf8_lossy(self.bytes(vm))
    }

    /// `text`, owned, so that the `Vm` is free again.
    pub fn to_text(&self, vm: &Vm) -> String {
        self.text(vm).into_owned()
    }

    pub fn to_sym(&self, vm: &Vm) -> Sym {
        Sym::from_bytes(self.bytes(vm), self.encoding())
    }

    #[inline(always)]
    pub fn encoding(&self) -> Encoding {
        self.encoding.get()
    }

    /// Changes the encoding, and nothing that is known of the bytes.
    #[inline(always)]
    fn relabel(&self, encoding: Encoding) {
        if self.encoding() != encoding && journal::logs_changes() {
            self.log_encoding();
        }
        self.encoding.set(encoding);
    }

    pub fn set_encoding(&self, encoding: Encoding) {
        if self.encoding() != encoding {
            self.relabel(encoding);
            self.scan.set(
                self.scan
                    .get()
                    .filter(|&scan| scan == Scan::Ascii && encoding.is_ascii_compatible()),
            );
        }
    }

    #[inline]
    pub fn scan(&self, vm: &Vm) -> Scan {
        self.scan.get().unwrap_or_else(|| {
            let scan = scan_bytes(self.bytes(vm), self.encoding());
            self.scan.set(Some(scan));
            scan
        })
    }

    #[inline]
    pub fn is_ascii(&self, vm: &Vm) -> bool {
        self.scan(vm) == Scan::Ascii
    }

    /// The bytes, to change at will.
    #[inline]
    pub fn edit<'a>(&'a self, vm: &'a mut Vm) -> &'a mut Vec<u8> {
        self.will_replace(vm, 0..END);
        self.scan.set(None);
        self.bytes.get_mut(vm).make_own(0)
    }

    /// Appends bytes that are already in this string's encoding.
    #[inline]
    pub fn push_bytes(&self, vm: &mut Vm, bytes: &[u8]) {
        self.will_replace(vm, END..END);
        match self.scan.get() {
            None => {}
            Some(Scan::Broken) => self.scan.set(None),
            Some(_) if !self.encoding().is_ascii_compatible() => self.scan.set(None),
            Some(_) if bytes.is_ascii() => {}
            Some(_) => self
                .scan
                .set(self.encoding().is_valid(bytes).then_some(Scan::Valid)),
        }
        self.bytes
            .get_mut(vm)
            .make_own(bytes.len())
            .extend_from_slice(bytes);
    }

    /// Replaces a range of the bytes, which must lie within them. ASCII text is still known to be so afterwards.
    pub fn splice_bytes(&self, vm: &mut Vm, range: Range<usize>, bytes: &[u8]) {
        self.will_replace(vm, range.clone());
        if self.scan.get() != Some(Scan::Ascii) || !bytes.is_ascii() {
            self.scan.set(None);
        }
        let own = self.bytes.get_mut(vm).make_own(bytes.len());
        if range.len() == bytes.len() {
            own[range].copy_from_slice(bytes);
        } else {
            own.splice(range, bytes.iter().copied());
        }
    }

    /// Changes one byte, which must exist.
    #[inline]
    pub fn set_byte(&self, vm: &mut Vm, offset: usize, byte: u8) {
        self.will_replace(vm, offset..offset + 1);
        self.scan.set(
            self.scan
                .get()
                .filter(|&scan| scan == Scan::Ascii && byte.is_ascii()),
        );
        self.bytes.get_mut(vm).make_own(0)[offset] = byte;
    }

    /// Drops all but a range of the bytes, which must lie within them.
    pub fn keep(&self, vm: &mut Vm, range: Range<usize>) {
        match range.start {
            0 => self.will_replace(vm, range.end..END),
            start if range.end == self.bytes(vm).len() => self.will_replace(vm, 0..start),
            _ => self.will_replace(vm, 0..END),
        }
        self.scan
            .set(self.scan.get().filter(|&scan| scan == Scan::Ascii));
        match self.bytes.get_mut(vm) {
            Bytes::Own(bytes) if range.start == 0 => bytes.truncate(range.end),
            bytes => *bytes = bytes.part(range),
        }
    }

    /// Puts the bytes of `other`, which may be this string, in place of a range that lies within these.
    pub fn splice(&self, vm: &mut Vm, range: Range<usize>, other: &Self) -> Result<()> {
        let encoding = self.common_encoding(vm, other)?;
        let stays_ascii = self.scan.get() == Some(Scan::Ascii) && other.is_ascii(vm);
        let inserted = Bytes::copy_of(other.bytes(vm));
        let inserted = inserted.as_slice();
        vm.check_string_size(self.bytes(vm).len() - range.len() + inserted.len())?;
        self.splice_bytes(vm, range, inserted);
        self.relabel(encoding);
        self.scan.set(stays_ascii.then_some(Scan::Ascii));
        Ok(())
    }

    /// Takes the contents and the encoding of `other`.
    pub fn replace(&self, vm: &mut Vm, other: &Self) {
        self.will_replace(vm, 0..END);
        let source = other.bytes.get_mut(vm);
        let bytes = source.part(0..source.as_slice().len());
        *self.bytes.get_mut(vm) = bytes;
        self.relabel(other.encoding());
        self.scan.set(other.scan.get());
    }

    /// `self << other`, which may be this string.
    pub fn append(&self, vm: &mut Vm, other: &Self) -> Result<()> {
        let encoding = self.common_encoding(vm, other)?;
        let extra = other.bytes(vm).len();
        vm.check_string_size(self.bytes(vm).len() + extra)?;
        let scan = match (self.scan.get(), other.scan(vm)) {
            (Some(Scan::Ascii), Scan::Ascii) => Some(Scan::Ascii),
            (Some(Scan::Ascii | Scan::Valid), Scan::Ascii | Scan::Valid)
                if encoding == self.encoding() =>
            {
                Some(Scan::Valid)
            }
            _ => None,
        };
        self.will_replace(vm, END..END);
        let mut own = std::mem::take(self.bytes.get_mut(vm).make_own(extra));
        if std::ptr::eq(self, other) {
            own.extend_from_within(..);
        } else {
            own.extend_from_slice(other.bytes(vm));
        }
        *self.bytes.get_mut(vm) = Bytes::Own(own);
        self.relabel(encoding);
        self.scan
            .set(scan.filter(|_| encoding.is_ascii_compatible()));
        Ok(())
    }

    /// The encoding that the two would have when joined, if they can be.
    #[inline]
    pub fn compatible_encoding(&self, vm: &Vm, other: &Self) -> Option<Encoding> {
        let (own, theirs) = (self.encoding(), other.encoding());
        if own == theirs || other.bytes(vm).is_empty() {
            Some(own)
        } else if self.bytes(vm).is_empty() {
            Some(if own.is_ascii_compatible() && other.is_ascii(vm) {
                own
            } else {
                theirs
            })
        } else if !own.is_ascii_compatible() || !theirs.is_ascii_compatible() {
            None
        } else if other.is_ascii(vm) {
            Some(own)
        } else {
            self.is_ascii(vm).then_some(theirs)
        }
    }

    /// `compatible_encoding`, or Encoding::CompatibilityError.
    #[inline]
    pub fn common_encoding(&self, vm: &mut Vm, other: &Self) -> Result<Encoding> {
        let Some(encoding) = self.compatible_encoding(vm, other) else {
            let (own, theirs) = (self.encoding().label(), other.encoding().label());
            raise!(
                vm,
                CompatibilityError,
                "incompatible character encodings: {own} and {theirs}"
            );
        };
        Ok(encoding)
    }

    /// Ruby's `==` between two strings.
    #[inline]
    pub fn equals(&self, vm: &Vm, other: &Self) -> bool {
        let bytes = self.bytes(vm);
        bytes == other.bytes(vm)
            && (self.encoding() == other.encoding()
                || bytes.is_empty()
                || self.is_ascii(vm) && other.is_ascii(vm))
    }
}

impl<'a> Chars<'a> {
    #[inline]
    pub fn of(vm: &'a Vm, string: &'a Str) -> Self {
        // Scanning after each `setbyte` would make loops over a buffer quadratic.
        let scan = if string.encoding().is_single_byte() {
            Scan::Broken
        } else {
            string.scan(vm)
        };
        Self::scanned(string.bytes(vm), string.encoding(), scan)
    }
}
