//! From text to the fields of a date: freely written, by a format, or by a standard.

mod fields;
pub mod free_form;
mod spellings;
pub mod standards;
pub mod strptime;
mod tokens;
pub mod zone;

use num_bigint::BigInt;

use crate::runtime::Value;
pub use fields::{Fields, Key};

/// A Japanese era.
pub struct Era {
    pub letter: u8,
    /// The year before its first.
    pub year_zero: i64,
    /// The number of the first day that is written with it.
    pub first_day: i64,
}

#[rustfmt::skip]
pub const ERAS: [Era; 5] = [
    Era { letter: b'M', year_zero: 1867, first_day: 2_405_160 },
    Era { letter: b'T', year_zero: 1911, first_day: 2_419_614 },
    Era { letter: b'S', year_zero: 1925, first_day: 2_424_875 },
    Era { letter: b'H', year_zero: 1988, first_day: 2_447_535 },
    Era { letter: b'R', year_zero: 2018, first_day: 2_458_605 },
];

fn era(letter: u8) -> Option<&'static Era> {
    ERAS.iter()
        .find(|era| era.letter == letter.to_ascii_uppercase())
}

/// The year that two digits stand for: of the 1900s from the pivot on, and else of the 2000s.
fn widen_year(year: i64, pivot: i64) -> i64 {
    year + if year >= pivot { 1900 } else { 2000 }
}

/// Where POSIX parts the centuries.
const USUAL_PIVOT: i64 = 69;

fn is_space(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || *byte == 0x0b
}

/// Takes up to `most` bytes of a kind off the front.
fn take_while<'a>(rest: &mut &'a [u8], most: usize, is_wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
    let count = rest
        .iter()
        .take(most)
        .take_while(|byte| is_wanted(byte))
        .count();
    let taken;
    (taken, *rest) = rest.split_at(count);
    taken
}

fn take_digits<'a>(rest: &mut &'a [u8], most: usize) -> &'a [u8] {
    take_while(rest, most, u8::is_ascii_digit)
}

fn skip_spaces(rest: &mut &[u8]) -> bool {
    !take_while(rest, usize::MAX, is_space).is_empty()
}

/// Takes a word off the front, in any case.
fn take_word(rest: &mut &[u8], word: &str) -> bool {
    let is_there = rest
        .get(..word.len())
        .is_some_and(|front| front.eq_ignore_ascii_case(word.as_bytes()));
    if is_there {
        *rest = &rest[word.len()..];
    }
    is_there
}

/// Takes one of some bytes off the front.
fn take_one_of(rest: &mut &[u8], choices: &[u8]) -> Option<u8> {
    take_while(rest, 1, |byte| choices.contains(byte))
        .first()
        .copied()
}

/// The index of the name with whose first three letters the text begins.
fn abbreviated(names: &[&str], text: &[u8]) -> Option<usize> {
    let front = text.first_chunk::<3>()?.map(|byte| byte | 0x20);
    names.iter().position(|name| {
        let name = name.as_bytes();
        front == [name[0] | 0x20, name[1], name[2]]
    })
}

/// It stops growing at the largest `i64`.
fn small_number(digits: &[u8]) -> i64 {
    let append = |number: i64, digit: &u8| {
        number
            .saturating_mul(10)
            .saturating_add((digit - b'0').into())
    };
    digits.iter().fold(0, append)
}

fn integer(digits: &[u8], is_negative: bool) -> Value {
    let sign = if is_negative { -1 } else { 1 };
    match digits.len() {
        ..=18 => (small_number(digits) * sign).into(),
        _ => (BigInt::parse_bytes(digits, 10).unwrap_or_default() * sign).into(),
    }
}
