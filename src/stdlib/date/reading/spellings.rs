//! The ways to spell a day among other tokens, and the choice between them.
//!
//! Every spelling is tried at every token. Each fit is a reading, and the reading that says the
//! most wins: a year counts for more than a month, and a month for more than a day. Among equals
//! the leftmost wins. So the order of the tables below does not matter.
//!
//! Which number is the year is settled the same way for every spelling: see `Reading::assign`.

use std::ops::Range;

use smallvec::SmallVec;

use super::tokens::{Cursor, Kind, Tokens};
use super::{Fields, Key, abbreviated, era, integer, small_number, standards};
use crate::builtins::time::civil::MONTHS;

/// Sequences of tokens.
///
/// | Letter | Stands for |
/// |---|---|
/// | `n` | a number, perhaps after an apostrophe |
/// | `s`, `p` | the same, or after a minus; the same, or after either sign |
/// | `y`, `o` | a number after an apostrophe; one before `st`, `nd`, `rd` or `th` |
/// | `M`, `J` | a month's name; the letter of a Japanese era |
/// | `B` | `BC`, `AD` or their like, if there is one |
/// | `~` | the words and marks that cling to the last token, but for a minus or an apostrophe |
/// | a space, `,`, `?` | any gaps; a comma, if there is one; any one mark or gap |
/// | `(` | the sequence may end here |
///
/// Any other letter is that mark.
const SEQUENCES: [&str; 10] = [
    "n~ M(~ B s~",
    "M(~ n~( , B s",
    "s-M~-s",
    "M~ -s(-s",
    "p-n-s",
    "s/ n(? s",
    "s. n. s",
    "Jn.n.n",
    "y",
    "o",
];

/// ISO 8601's weeks, days of the year and dates without a year, in the notation of `standards`.
const FORMS: [&str; 7] = [
    "[gggg|gg][-]Www[[-]u]",
    "-W-u",
    "--mm[[-]dd]",
    "---dd",
    "yyyy-jjj",
    "yy-jjj",
    "-jjj",
];

pub const BEFORE_CHRIST: [&str; 4] = ["bce", "bc", "b.c.e.", "b.c."];
const AFTER_CHRIST: [&str; 4] = ["ce", "ad", "c.e.", "a.d."];
const ORDINAL_ENDINGS: [&str; 4] = ["st", "nd", "rd", "th"];
/// No date has more tokens than this between two of its parts.
const MOST_CLINGING: usize = 8;

#[derive(Clone, Copy)]
struct Numeral<'a> {
    prefix: Option<u8>,
    digits: &'a [u8],
    is_ordinal: bool,
}

impl Numeral<'_> {
    fn must_be_year(&self) -> bool {
        self.prefix == Some(b'\'') || self.digits.len() > 2
    }
}

/// What one spelling made of the tokens at one place.
#[derive(Clone, Default)]
struct Reading<'a> {
    numerals: SmallVec<[Numeral<'a>; 3]>,
    month: Option<usize>,
    year_zero: Option<i64>,
}

impl<'a> Reading<'a> {
    fn numeral(&mut self, at: &mut Cursor<'a>, prefixes: &[u8]) -> Option<Numeral<'a>> {
        let (prefix, digits) = (at.mark(prefixes), at.number()?);
        let is_ordinal =
            at.kind() == Some(Kind::Word) && { *at }.phrase(&ORDINAL_ENDINGS).is_some();
        self.numerals.push(Numeral {
            prefix,
            digits,
            is_ordinal,
        });
        self.numerals.last().copied()
    }

    fn step(&mut self, at: &mut Cursor<'a>, letter: u8) -> Option<()> {
        match letter {
            b'n' => _ = self.numeral(at, b"'")?,
            b's' => _ = self.numeral(at, b"'-")?,
            b'p' => _ = self.numeral(at, b"'-+")?,
            b'y' => _ = self.numeral(at, b"'")?.prefix?,
            b'o' => {
                self.numeral(at, b"").filter(|day| day.is_ordinal)?;
                at.index += 1;
            }
            b'M' => {
                let may_stand_here = at.is_apart() || !self.numerals.is_empty();
                self.month = Some(
                    abbreviated(&MONTHS, at.take(Kind::Word).filter(|_| may_stand_here)?)? + 1,
                );
            }
            b'J' => match at.take(Kind::Word)? {
                [letter] => self.year_zero = Some(era(*letter)?.year_zero),
                _ => return None,
            },
            b'B' => {
                _ = at
                    .phrase(&BEFORE_CHRIST)
                    .or_else(|| at.phrase(&AFTER_CHRIST))
            }
            b'~' => {
                for _ in 0..MOST_CLINGING {
                    match at.kind() {
                        Some(Kind::Word)
                            if self.month.is_some()
                                || abbreviated(&MONTHS, at.rest()).is_none() => {}
                        Some(Kind::Mark(mark)) if !b"-'".contains(&mark) => {}
                        _ => break,
                    }
                    at.index += 1;
                }
            }
            b' ' => _ = at.gaps(),
            b',' => _ = at.mark(b","),
            b'?' => {
                at.kind()
                    .filter(|kind| matches!(kind, Kind::Mark(_) | Kind::Gap))?;
                at.index += usize::from(at.kind() != Some(Kind::Mark(b'\'')));
            }
            mark => _ = at.mark(&[mark])?,
        }
        Some(())
    }

    /// The reading, and the index of the token after it.
    fn of(sequence: &str, mut at: Cursor<'a>) -> Option<(Self, usize)> {
        let (mut reading, mut shorter) = (Self::default(), None);
        for letter in sequence.bytes() {
            if letter == b'(' {
                shorter = Some((reading.clone(), at.index));
            } else if reading.step(&mut at, letter).is_none() {
                return shorter;
            }
        }
        Some((reading, at.index))
    }

    /// The field of each numeral. One that can only be a year is the year, and one that is an
    /// ordinal is the day. Failing that, a year comes last beside a month's name, and else first.
    fn assign(&self) -> &'static [Key] {
        use Key::{Day, Month, Year};
        let year = self.numerals.iter().position(Numeral::must_be_year);
        match (&self.numerals[..], self.month, year) {
            ([_], _, Some(_)) => &[Year],
            ([_, _], Some(_), Some(0)) => &[Year, Day],
            ([_, last], Some(_), None) if last.is_ordinal => &[Year, Day],
            ([_], ..) => &[Day],
            (_, Some(_), _) => &[Day, Year],
            ([_, _], _, Some(0)) => &[Year, Month],
            ([_, _], _, Some(_)) => &[Month, Year],
            ([_, _], ..) => &[Month, Day],
            (_, _, Some(1)) => &[Day, Year, Month],
            (_, _, Some(2)) => &[Day, Month, Year],
            _ => &[Year, Month, Day],
        }
    }

    fn weight(&self) -> usize {
        let keys = &self.assign()[..self.numerals.len()];
        keys.iter()
            .copied()
            .chain(self.month.map(|_| Key::Month))
            .map(weight)
            .sum()
    }

    /// Gives whether the year is written in short.
    fn record(&self, fields: &mut Fields) -> bool {
        let mut is_short = false;
        let numeral = |key| {
            self.numerals
                .iter()
                .zip(self.assign())
                .find(|(_, own)| **own == key)
                .map(|pair| pair.0)
        };
        if let Some(year) = numeral(Key::Year) {
            is_short = self.year_zero.is_none()
                && year.digits.len() <= 2
                && matches!(year.prefix, None | Some(b'\''));
            match self.year_zero {
                Some(zero) => fields.set(Key::Year, small_number(year.digits).saturating_add(zero)),
                None => fields.set(Key::Year, integer(year.digits, year.prefix == Some(b'-'))),
            }
        }
        if let Some(month) = self.month {
            fields.set(Key::Month, month);
        }
        for key in [Key::Month, Key::Day] {
            if let Some(numeral) = numeral(key) {
                fields.set_digits(key, numeral.digits);
            }
        }
        is_short
    }
}

/// How much a field says.
fn weight(key: Key) -> usize {
    match key {
        Key::Year | Key::WeekYear => 4,
        Key::Month | Key::Week | Key::DayOfYear => 3,
        _ => 2,
    }
}

/// The weight of a year, a month and a day, which no reading exceeds.
const FULL_WEIGHT: usize = 9;

enum Choice<'a> {
    Sequence(Reading<'a>),
    Form(&'static str, Cursor<'a>),
}

/// The weight of what a form reads, and the index of the token after it. It must stand apart.
fn try_form(form: &str, mut at: Cursor) -> Option<(usize, usize)> {
    let mut fields = Fields::default();
    let length = standards::read_front(form, at.rest(), &mut fields)?;
    if at
        .rest()
        .get(length)
        .is_some_and(|next| next.is_ascii_alphanumeric() && *next != b'T')
    {
        return None;
    }
    at.pass(length);
    Some((fields.keys().map(weight).sum(), at.index))
}

/// Records the best reading. Gives its tokens, and whether its year is written in short.
pub fn read(tokens: &Tokens, fields: &mut Fields) -> Option<(Range<usize>, bool)> {
    let (mut best, mut most) = (None, 0);
    for at in tokens.places() {
        for (reading, end) in SEQUENCES
            .iter()
            .filter_map(|sequence| Reading::of(sequence, at))
        {
            if reading.weight() > most {
                most = reading.weight();
                best = Some((Choice::Sequence(reading), at.index..end));
            }
        }
        let may_start_form =
            at.is_apart() && !matches!(at.previous(), Some(Kind::Mark(b'-' | b'.' | b',')));
        for form in FORMS.iter().take_while(|_| may_start_form) {
            if most < FULL_WEIGHT
                && let Some((weight, end)) = try_form(form, at).filter(|(weight, _)| *weight > most)
            {
                (best, most) = (Some((Choice::Form(form, at), at.index..end)), weight);
            }
        }
        if most == FULL_WEIGHT {
            break;
        }
    }
    let (choice, span) = best?;
    let is_short = match choice {
        Choice::Sequence(reading) => reading.record(fields),
        Choice::Form(form, mut at) => {
            standards::read_front(form, at.rest(), fields);
            at.number().is_some_and(|year| year.len() == 2)
        }
    };
    Some((span, is_short))
}
