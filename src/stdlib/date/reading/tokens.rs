//! Freely written text as numbers, words, marks and gaps.

use std::ops::Range;

use smallvec::SmallVec;

use super::zone::is_letter;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Number,
    Word,
    /// A sign that dates are written with.
    Mark(u8),
    /// Anything else, and whatever has been read already.
    Gap,
}

pub struct Tokens {
    /// With one space for each gap.
    text: SmallVec<[u8; 64]>,
    /// The kind of each token, and where it starts.
    list: SmallVec<[(Kind, usize); 24]>,
}

impl Tokens {
    /// Letters beyond ASCII are known only in UTF-8.
    pub fn new(source: &[u8], is_utf8: bool) -> Self {
        let mut tokens = Self {
            text: SmallVec::new(),
            list: SmallVec::new(),
        };
        match str::from_utf8(source) {
            Ok(source) if is_utf8 && !source.is_ascii() => {
                for letter in source.chars().map(|any| {
                    if any.is_ascii() || any.is_alphabetic() {
                        any
                    } else {
                        ' '
                    }
                }) {
                    letter
                        .encode_utf8(&mut [0; 4])
                        .bytes()
                        .for_each(|byte| tokens.push(byte));
                }
            }
            _ => source
                .iter()
                .for_each(|&byte| tokens.push(if byte.is_ascii() { byte } else { b' ' })),
        }
        tokens
    }

    fn push(&mut self, byte: u8) {
        let kind = match byte {
            b'0'..=b'9' => Kind::Number,
            b'-' | b'+' | b'\'' | b',' | b'.' | b'/' | b':' | b'@' | b'[' | b']' => {
                Kind::Mark(byte)
            }
            _ if is_letter(&byte) => Kind::Word,
            _ => Kind::Gap,
        };
        // In `8hZ` the zone is a word of its own.
        let follows_unit =
            byte == b'Z' && matches!(self.text[..], [.., b'0'..=b'9', b'h' | b'm' | b's']);
        if follows_unit
            || matches!(kind, Kind::Mark(_))
            || self.list.last().map(|last| last.0) != Some(kind)
        {
            self.list.push((kind, self.text.len()));
        } else if kind == Kind::Gap {
            return;
        }
        self.text.push(if kind == Kind::Gap { b' ' } else { byte });
    }

    fn start(&self, index: usize) -> usize {
        self.list
            .get(index)
            .map_or(self.text.len(), |token| token.1)
    }

    /// A cursor at each token that is no gap.
    pub fn places(&self) -> impl Iterator<Item = Cursor<'_>> {
        let places = (0..self.list.len()).map(|index| Cursor {
            tokens: self,
            index,
        });
        places.filter(|place| place.kind() != Some(Kind::Gap))
    }

    /// Turns tokens into gaps, so that nothing else is read from them.
    pub fn erase(&mut self, indices: Range<usize>) {
        let bytes = self.start(indices.start)..self.start(indices.end);
        self.text[bytes].fill(b' ');
        self.list[indices]
            .iter_mut()
            .for_each(|token| token.0 = Kind::Gap);
    }
}

/// A place among the tokens. A method that finds what it looks for moves past it.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    tokens: &'a Tokens,
    pub index: usize,
}

impl<'a> Cursor<'a> {
    pub fn kind(self) -> Option<Kind> {
        self.tokens.list.get(self.index).map(|token| token.0)
    }

    /// The token before this one.
    pub fn previous(self) -> Option<Kind> {
        Self {
            index: self.index.checked_sub(1)?,
            ..self
        }
        .kind()
    }

    /// Whether no number or word runs into this token.
    pub fn is_apart(self) -> bool {
        !matches!(self.previous(), Some(Kind::Number | Kind::Word))
    }

    /// The text from here on.
    pub fn rest(self) -> &'a [u8] {
        &self.tokens.text[self.tokens.start(self.index)..]
    }

    /// Moves past the tokens that start within so many bytes.
    pub fn pass(&mut self, length: usize) {
        let end = self.tokens.start(self.index) + length;
        while self.tokens.start(self.index) < end {
            self.index += 1;
        }
    }

    pub fn take(&mut self, kind: Kind) -> Option<&'a [u8]> {
        if self.kind()? != kind {
            return None;
        }
        self.index += 1;
        Some(&self.tokens.text[self.tokens.start(self.index - 1)..self.tokens.start(self.index)])
    }

    pub fn number(&mut self) -> Option<&'a [u8]> {
        self.take(Kind::Number)
    }

    pub fn mark(&mut self, choices: &[u8]) -> Option<u8> {
        let Kind::Mark(mark) = self.kind()? else {
            return None;
        };
        choices
            .contains(&mark)
            .then(|| self.index += 1)
            .and(Some(mark))
    }

    pub fn gaps(&mut self) -> &mut Self {
        while self.take(Kind::Gap).is_some() {}
        self
    }

    /// The index of the phrase that stands here, in any case. It is one word, or ends with a dot.
    pub fn phrase(&mut self, phrases: &[&str]) -> Option<usize> {
        let rest = self.rest();
        let first_length = self.tokens.start(self.index + 1) - self.tokens.start(self.index);
        let index = phrases.iter().position(|phrase| {
            rest.get(..phrase.len())
                .is_some_and(|front| front.eq_ignore_ascii_case(phrase.as_bytes()))
                && phrase.len() >= first_length
        })?;
        self.pass(phrases[index].len());
        Some(index)
    }

    /// Moves only if all of `read` succeeds.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut copy = *self;
        read(&mut copy).inspect(|_| *self = copy)
    }
}
