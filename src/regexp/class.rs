//! A set of characters in the form that matching reads, and the steps from one character to the next.

use super::Alphabet;
use super::sets::Set;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    pub const NONE: Self = Self([0; 4]);
    pub const ALL: Self = Self([u64::MAX; 4]);
    pub const HIGH: Self = Self([0, 0, u64::MAX, u64::MAX]);
    /// The bytes of UTF-8 that do not start a character.
    pub const CONTINUATIONS: Self = Self([0, 0, u64::MAX, 0]);

    pub fn of(byte: u8) -> Self {
        let mut set = Self::NONE;
        set.0[usize::from(byte >> 6)] = 1 << (byte & 63);
        set
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 6)] >> (byte & 63) & 1 != 0
    }

    /// Whether the byte at an offset is a member, or the text ends there.
    #[inline(always)]
    pub fn admits(&self, text: &[u8], at: usize) -> bool {
        text.get(at).is_none_or(|&byte| self.contains(byte))
    }

    pub fn or(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    pub fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }
}

/// Finds the next byte of a set, many at a time if the set is small.
#[derive(Clone, Copy)]
pub enum Seeker {
    Nothing,
    One(u8),
    Two(u8, u8),
    Three(u8, u8, u8),
    Many(ByteSet),
}

impl Seeker {
    pub fn new(set: ByteSet) -> Self {
        let (mut words, mut few, mut count) = (set.0, [0; 3], 0);
        for (index, word) in words.iter_mut().enumerate() {
            while *word != 0 {
                let Some(place) = few.get_mut(count) else {
                    return Self::Many(set);
                };
                *place = index as u8 * 64 + word.trailing_zeros() as u8;
                *word &= *word - 1;
                count += 1;
            }
        }
        match count {
            0 => Self::Nothing,
            1 => Self::One(few[0]),
            2 => Self::Two(few[0], few[1]),
            _ => Self::Three(few[0], few[1], few[2]),
        }
    }

    /// How many bytes come before the first member; all of them if there is none.
    #[inline(always)]
    pub fn distance(&self, bytes: &[u8]) -> usize {
        let found = match self {
            Self::Many(set) => bytes.iter().position(|&byte| set.contains(byte)),
            Self::Nothing => None,
            &Self::One(only) => memchr::memchr(only, bytes),
            &Self::Two(first, second) => memchr::memchr2(first, second, bytes),
            &Self::Three(first, second, third) => memchr::memchr3(first, second, third, bytes),
        };
        found.unwrap_or(bytes.len())
    }
}

/// Which characters of several bytes a class holds.
enum Wide {
    None,
    All,
    Some(Box<[(char, char)]>),
}

pub struct Class {
    /// The bytes with which a member can start.
    pub bytes: ByteSet,
    others: Seeker,
    wide: Wide,
}

impl Class {
    pub fn new(set: &Set, alphabet: Alphabet, fold: bool) -> Self {
        let (mut bytes, mut wide) = (ByteSet::NONE, Wide::None);
        if let Some((ascii, has_the_rest)) = set.plain_members(alphabet, fold) {
            bytes = ByteSet([ascii as u64, (ascii >> 64) as u64, 0, 0]);
            if has_the_rest {
                bytes = bytes.or(ByteSet::HIGH);
                if alphabet == Alphabet::Utf8 {
                    wide = Wide::All;
                }
            }
        } else {
            let members = set.members(alphabet, fold);
            let ranges = members.iter().map(|range| (range.start(), range.end()));
            let ranges: Box<[_]> = ranges.collect();
            let last_byte = alphabet.last_char().min('\u{ff}');
            for &(first, last) in &ranges {
                for char in first..=last.min(last_byte) {
                    bytes = bytes.or(ByteSet::of(char as u8));
                }
            }
            if alphabet == Alphabet::Utf8 && !members.is_ascii() {
                (bytes, wide) = (bytes.or(ByteSet::HIGH), Wide::Some(ranges));
            }
        }
        let others = Seeker::new(ByteSet::ALL.without(bytes));
        Self {
            bytes,
            others,
            wide,
        }
    }

    /// Whether every member is one byte.
    #[inline(always)]
    pub fn is_narrow(&self) -> bool {
        matches!(self.wide, Wide::None)
    }

    /// The bytes that can start nothing but members.
    pub fn certain_bytes(&self) -> ByteSet {
        match self.wide {
            Wide::Some(_) => self.bytes.without(ByteSet::HIGH),
            _ => self.bytes,
        }
    }

    /// Where the character at an offset ends, if it is a member.
    #[inline(always)]
    pub fn step(&self, text: &[u8], at: usize) -> Option<usize> {
        let byte = *text.get(at).filter(|&&byte| self.bytes.contains(byte))?;
        if byte.is_ascii() || self.is_narrow() {
            Some(at + 1)
        } else {
            self.wide_step(text, at)
        }
    }

    fn wide_step(&self, text: &[u8], at: usize) -> Option<usize> {
        let (char, end) = Alphabet::Utf8.char_at(text, at)?;
        let Wide::Some(ranges) = &self.wide else {
            return Some(end);
        };
        let (first, _) = ranges.get(ranges.partition_point(|&(_, last)| last < char))?;
        (*first <= char).then_some(end)
    }

    /// Where the members in a row end, of which at most `most` are taken.
    #[inline(always)]
    pub fn run_end(&self, text: &[u8], mut at: usize, most: usize) -> usize {
        let rest = &text[at..];
        match self.wide {
            Wide::None => at + self.others.distance(&rest[..rest.len().min(most)]),
            Wide::All if most >= rest.len() => at + self.others.distance(rest),
            _ => {
                for _ in 0..most {
                    let Some(end) = self.step(text, at) else {
                        break;
                    };
                    at = end;
                }
                at
            }
        }
    }
}

impl Alphabet {
    /// The character at an offset, and its end. A scanner can stand in the middle of a character,
    /// and then each of the bytes left counts as one.
    #[inline]
    pub(super) fn char_at(self, text: &[u8], at: usize) -> Option<(char, usize)> {
        let byte = *text.get(at)?;
        if byte.is_ascii() || self != Self::Utf8 {
            return Some((byte.into(), at + 1));
        }
        let (char, length) = bstr::decode_utf8(&text[at..]);
        Some((char.unwrap_or(char::REPLACEMENT_CHARACTER), at + length))
    }

    /// Where the character before an offset starts.
    #[inline]
    pub(super) fn step_back(self, text: &[u8], at: usize) -> Option<usize> {
        let mut start = at.checked_sub(1)?;
        while self == Self::Utf8 && start > 0 && ByteSet::CONTINUATIONS.contains(text[start]) {
            start -= 1;
        }
        Some(start)
    }

    #[inline]
    pub(super) fn is_word_at(self, text: &[u8], at: usize, only_ascii: bool) -> bool {
        match text.get(at) {
            Some(&byte @ ..0x80) => byte.is_ascii_alphanumeric() || byte == b'_',
            Some(_) if !only_ascii && self != Self::Binary => self
                .char_at(text, at)
                .is_some_and(|(char, _)| regex_syntax::is_word_character(char)),
            _ => false,
        }
    }
}
