//! A string's bytes seen as characters. A byte that is not valid counts as one character.

use super::{Encoding, Layout};

/// Bytes, their encoding and their validity: `Chars::of(vm, &string).count()`.
#[derive(Clone, Copy)]
pub struct Chars<'a> {
    pub bytes: &'a [u8],
    pub encoding: Encoding,
    /// `Broken` also stands for unknown.
    scan: Scan,
}

/// Counting goes by chunks of this size, which the compiler vectorises.
const CHUNK: usize = 64;

#[inline(always)]
fn starts_utf8_char(byte: u8) -> bool {
    byte as i8 >= -0x40
}

#[inline]
fn count_in_chunk(chunk: &[u8]) -> usize {
    chunk
        .iter()
        .map(|&byte| u8::from(starts_utf8_char(byte)))
        .sum::<u8>()
        .into()
}

impl<'a> Chars<'a> {
    /// For bytes whose validity is known.
    #[inline]
    pub fn scanned(bytes: &'a [u8], encoding: Encoding, scan: Scan) -> Self {
        Self {
            bytes,
            encoding,
            scan,
        }
    }

    /// For bytes of unknown validity.
    pub fn new(bytes: &'a [u8], encoding: Encoding) -> Self {
        Self {
            bytes,
            encoding,
            scan: Scan::Broken,
        }
    }

    /// Whether character indices and byte offsets are the same.
    #[inline]
    pub fn is_single_byte(self) -> bool {
        self.scan == Scan::Ascii || self.encoding.is_single_byte()
    }

    #[inline]
    fn is_valid_utf8(self) -> bool {
        self.encoding == Encoding::Utf8 && self.scan != Scan::Broken
    }

    /// The characters from a boundary on.
    #[inline]
    pub fn after(self, offset: usize) -> Self {
        Self {
            bytes: self.bytes.get(offset..).unwrap_or_default(),
            ..self
        }
    }

    /// The characters before a boundary.
    #[inline]
    pub fn before(self, offset: usize) -> Self {
        Self {
            bytes: self.bytes.get(..offset).unwrap_or(self.bytes),
            ..self
        }
    }

    #[inline]
    pub fn count(self) -> usize {
        if self.is_single_byte() {
            self.bytes.len()
        } else if self.is_valid_utf8() {
            self.bytes.chunks(CHUNK).map(count_in_chunk).sum()
        } else {
            self.iter().count()
        }
    }

    /// The index of the character at a byte offset.
    #[inline]
    pub fn index(self, offset: usize) -> usize {
        self.before(offset).count()
    }

    /// The byte offset of a character. The index may be the count itself; past that, `None`.
    #[inline]
    pub fn offset(self, index: usize) -> Option<usize> {
        if self.is_single_byte() {
            (index <= self.bytes.len()).then_some(index)
        } else {
            self.seek(index)
        }
    }

    /// The byte offset of the character that is `count` before the end.
    #[inline]
    pub fn offset_from_end(self, count: usize) -> Option<usize> {
        if self.is_single_byte() {
            self.bytes.len().checked_sub(count)
        } else if self.is_valid_utf8() {
            (0..count).try_fold(self.bytes.len(), |offset, _| {
                (offset > 0).then(|| self.previous(offset))
            })
        } else {
            self.seek(self.count().checked_sub(count)?)
        }
    }

    fn seek(self, mut index: usize) -> Option<usize> {
        let mut offset = 0;
        if self.is_valid_utf8() {
            while index >= CHUNK && offset + CHUNK <= self.bytes.len() {
                index -= count_in_chunk(&self.bytes[offset..offset + CHUNK]);
                offset += CHUNK;
            }
            while !self.is_boundary(offset) {
                offset += 1;
            }
        }
        for _ in 0..index {
            if offset >= self.bytes.len() {
                return None;
            }
            offset += self.length_at(offset);
        }
        Some(offset)
    }

    /// The offset `count` characters after a boundary, or the end if that comes first.
    #[inline]
    pub fn advance(self, offset: usize, count: usize) -> usize {
        self.after(offset)
            .offset(count)
            .map_or(self.bytes.len(), |length| offset + length)
    }

    /// The length of the character at a boundary; 0 at the end.
    #[inline]
    pub fn length_at(self, offset: usize) -> usize {
        let Some(&first) = self.bytes.get(offset) else {
            return 0;
        };
        if self.is_single_byte() {
            1
        } else if self.is_valid_utf8() {
            (first.leading_ones() as usize).clamp(1, self.bytes.len() - offset)
        } else {
            char_length(&self.bytes[offset..], self.encoding)
        }
    }

    /// Whether a character starts at the offset, or the string ends there.
    #[inline]
    pub fn is_boundary(self, offset: usize) -> bool {
        self.start_of(offset) == offset
    }

    /// The start of the character that holds the byte at `offset`; the end for any offset past it.
    #[inline]
    pub fn start_of(self, offset: usize) -> usize {
        if offset >= self.bytes.len() || self.is_single_byte() {
            offset.min(self.bytes.len())
        } else {
            self.search_start(offset)
        }
    }

    fn search_start(self, offset: usize) -> usize {
        let bytes = self.bytes;
        let mut start = match self.encoding.layout() {
            Layout::Utf8 => (offset.saturating_sub(3)..=offset)
                .rfind(|&at| starts_utf8_char(bytes[at]))
                .unwrap_or(offset),
            Layout::Utf16 { .. } => (offset & !1).saturating_sub(2),
            Layout::Utf32 { .. } => offset & !3,
            // No trail byte is below 0x40, so a character starts at such a byte.
            _ => bytes[..=offset]
                .iter()
                .rposition(|&byte| byte < 0x40)
                .unwrap_or(0),
        };
        loop {
            let next = start + char_length(&bytes[start..], self.encoding);
            if next > offset {
                return start;
            }
            start = next;
        }
    }

    /// The start of the character before a boundary; 0 at the start.
    #[inline]
    pub fn previous(self, offset: usize) -> usize {
        self.start_of(offset.saturating_sub(1))
    }

    /// The bytes of each character.
    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = &'a [u8]> {
        std::iter::from_fn(move || {
            let (character, rest) = self.bytes.split_at(self.length_at(0));
            self.bytes = rest;
            (!character.is_empty()).then_some(character)
        })
    }
}

/// The length of the character that starts `bytes`, valid or not; 0 if there is none.
#[inline]
pub fn char_length(bytes: &[u8], encoding: Encoding) -> usize {
    encoding
        .char_length(bytes)
        .unwrap_or_else(|| encoding.unit().min(bytes.len()))
}

/// The code point and the length of the character that starts `bytes`, if it is valid.
#[inline]
pub fn decode(bytes: &[u8], encoding: Encoding) -> Option<(u32, usize)> {
    if encoding == Encoding::Utf8 {
        let (character, length) = bstr::decode_utf8(bytes);
        return Some((character?.into(), length));
    }
    let length = encoding.char_length(bytes)?;
    let number = |bytes: &[u8], little_endian: bool| {
        let shift_in = |code: u32, &byte: &u8| code << 8 | u32::from(byte);
        if little_endian {
            bytes.iter().rfold(0, shift_in)
        } else {
            bytes.iter().fold(0, shift_in)
        }
    };
    let code = match encoding.layout() {
        Layout::Utf8 => bstr::decode_utf8(bytes).0?.into(),
        Layout::Utf16 { little_endian } if length == 4 => {
            let half = |at: usize| number(&bytes[at..at + 2], little_endian) & 0x3ff;
            0x10000 + (half(0) << 10 | half(2))
        }
        Layout::Utf16 { little_endian } | Layout::Utf32 { little_endian } => {
            number(&bytes[..length], little_endian)
        }
        _ => number(&bytes[..length], false),
    };
    Some((code, length))
}

/// The bytes of one character.
#[derive(Clone, Copy, Default)]
pub struct Encoded {
    bytes: [u8; 4],
    length: usize,
}

impl std::ops::Deref for Encoded {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[..self.length]
    }
}

/// The bytes of a code point, if the encoding has it.
#[inline]
pub fn encode(code: u32, encoding: Encoding) -> Option<Encoded> {
    let mut bytes = [0; 4];
    let length = match encoding.layout() {
        Layout::Utf8 => char::from_u32(code)?.encode_utf8(&mut bytes).len(),
        Layout::Utf16 { little_endian } => {
            let mut units = [0; 2];
            let units = char::from_u32(code)?.encode_utf16(&mut units);
            for (unit, place) in units.iter().zip(bytes.chunks_mut(2)) {
                place.copy_from_slice(&if little_endian {
                    unit.to_le_bytes()
                } else {
                    unit.to_be_bytes()
                });
            }
            units.len() * 2
        }
        Layout::Utf32 { little_endian } => {
            char::from_u32(code)?;
            bytes = if little_endian {
                code.to_le_bytes()
            } else {
                code.to_be_bytes()
            };
            4
        }
        _ => {
            let unused = (code.leading_zeros() / 8).min(3);
            bytes = (code << (unused * 8)).to_be_bytes();
            encoding
                .char_length(&bytes)
                .filter(|&length| length == 4 - unused as usize)?
        }
    };
    Some(Encoded { bytes, length })
}

/// The bytes that one replacement character stands for.
pub struct Fault {
    pub length: usize,
    /// Whether they began as a character does.
    pub is_begun: bool,
}

impl Fault {
    /// For `bytes` that start with no valid character.
    pub fn at_start(bytes: &[u8], encoding: Encoding) -> Self {
        let (length, is_begun) = match encoding.layout() {
            Layout::Utf8 => (
                bstr::decode_utf8(bytes).1,
                matches!(bytes, [0xc2..=0xf4, ..]),
            ),
            Layout::Utf16 { little_endian } => (
                2,
                matches!(
                    bytes.get(usize::from(little_endian)),
                    None | Some(0xd8..=0xdb)
                ) || bytes.len() < 2,
            ),
            Layout::Utf32 { .. } => (4, bytes.len() < 4),
            _ => (
                1,
                bytes
                    .first()
                    .is_some_and(|&lead| encoding.char_length(&[lead, 0xa1, 0xa1]).is_some()),
            ),
        };
        Self {
            length: length.min(bytes.len()),
            is_begun,
        }
    }
}

/// What a pass over the bytes found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scan {
    Ascii,
    Valid,
    Broken,
}
