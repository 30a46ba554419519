//! Reading text by the directives of a format.

use std::ops::RangeInclusive;

use super::{
    Fields, Key, USUAL_PIVOT, abbreviated, integer, is_space, skip_spaces, small_number,
    take_digits, take_one_of, take_while, take_word, widen_year, zone,
};
use crate::builtins::numeric::Ratio;
use crate::builtins::time::civil::{MONTHS, WEEKDAYS};
use crate::builtins::time::strftime::{Dialect, composite};
use crate::runtime::{Value, Vm};
use crate::stdlib::date::day::big;

/// The fields so far, and what changes their meaning once all are read.
#[derive(Default)]
pub struct Found {
    fields: Fields,
    century: Option<Value>,
    /// Whether the year, and the year of the week, were given without a century.
    is_short: [bool; 2],
    is_afternoon: Option<bool>,
    counts_milliseconds: bool,
}

pub fn read(mut text: &[u8], format: &[u8]) -> Option<Found> {
    let mut found = Found::default();
    found.follow(&mut text, format)?;
    if !text.is_empty() {
        found.fields.set_leftover(text);
    }
    Some(found)
}

/// The field, the most digits and the range of a directive that reads a plain number.
fn bounded(letter: u8) -> Option<(Key, usize, RangeInclusive<i64>)> {
    Some(match letter {
        b'm' => (Key::Month, 2, 1..=12),
        b'd' | b'e' => (Key::Day, 2, 1..=31),
        b'j' => (Key::DayOfYear, 3, 1..=366),
        b'H' | b'k' => (Key::Hour, 2, 0..=24),
        b'I' | b'l' => (Key::Hour, 2, 1..=12),
        b'M' => (Key::Minute, 2, 0..=59),
        b'S' => (Key::Second, 2, 0..=60),
        b'U' => (Key::SundayWeek, 2, 0..=53),
        b'W' => (Key::MondayWeek, 2, 0..=53),
        b'V' => (Key::Week, 2, 1..=53),
        b'u' => (Key::WeekDay, 1, 1..=7),
        b'w' => (Key::Weekday, 1, 0..=6),
        b'y' => (Key::Year, 2, 0..=99),
        b'g' => (Key::WeekYear, 2, 0..=99),
        _ => return None,
    })
}

/// The letter of the directive after a `%`, and what follows it. A modifier must suit the letter.
fn directive(format: &[u8]) -> Option<(u8, &[u8])> {
    let colons = format.iter().take_while(|&&byte| byte == b':').count();
    match &format[colons..] {
        [b'z', rest @ ..] if colons <= 3 => Some((b'z', rest)),
        _ if colons > 0 => None,
        [b'E', letter, rest @ ..] if b"cCxXyY".contains(letter) => Some((*letter, rest)),
        [b'O', letter, rest @ ..] if b"deHImMSuUVwWy".contains(letter) => Some((*letter, rest)),
        [letter, rest @ ..] => Some((*letter, rest)),
        [] => None,
    }
}

/// Whether the format goes on with digits, so that a number before them must keep to its width.
fn wants_digits(format: &[u8]) -> bool {
    match format {
        [b'%', rest @ ..] => directive(rest).is_some_and(|(letter, _)| {
            bounded(letter).is_some() || b"CGYLNQsDFRrTvXx".contains(&letter)
        }),
        _ => format.first().is_some_and(u8::is_ascii_digit),
    }
}

fn signed<'a>(text: &mut &'a [u8], signs: &[u8], most: usize) -> Option<(&'a [u8], bool)> {
    let is_negative = take_one_of(text, signs) == Some(b'-');
    let digits = take_digits(text, most);
    (!digits.is_empty()).then_some((digits, is_negative))
}

fn name(text: &mut &[u8], names: &[&str]) -> Option<usize> {
    let index = abbreviated(names, text)?;
    (take_word(text, names[index]) || take_word(text, &names[index][..3])).then_some(index)
}

impl Found {
    fn follow(&mut self, text: &mut &[u8], mut format: &[u8]) -> Option<()> {
        while let Some(byte) = format.split_off_first() {
            if is_space(byte) {
                skip_spaces(text);
            } else if *byte == b'%'
                && let Some((letter, rest)) = directive(format)
                && self.take(text, letter, rest)?
            {
                format = rest;
            } else {
                take_one_of(text, &[*byte])?;
            }
        }
        Some(())
    }

    /// `None` if the text does not fit, and false if the letter is no directive.
    fn take(&mut self, text: &mut &[u8], letter: u8, next: &[u8]) -> Option<bool> {
        if let Some((key, width, range)) = bounded(letter) {
            let padding = take_while(text, usize::from(b"deHkIlUW".contains(&letter)), |&byte| {
                byte == b' '
            });
            let number = small_number(signed(text, b"", width - padding.len())?.0);
            if b"yg".contains(&letter) {
                self.is_short[usize::from(letter == b'g')] = true;
            }
            self.fields.set(key, number);
            return range.contains(&number).then_some(true);
        }
        let width = |usual| {
            if wants_digits(next) {
                usual
            } else {
                usize::MAX
            }
        };
        match letter {
            b'Y' | b'G' => {
                let (digits, is_negative) = signed(text, b"+-", width(4))?;
                self.fields.set(
                    if letter == b'Y' {
                        Key::Year
                    } else {
                        Key::WeekYear
                    },
                    integer(digits, is_negative),
                );
                self.is_short[usize::from(letter == b'G')] = false;
            }
            b'C' => {
                let (digits, is_negative) = signed(text, b"+-", width(2))?;
                self.century = Some(integer(digits, is_negative));
            }
            b'L' | b'N' => {
                let (digits, is_negative) =
                    signed(text, b"+-", width(if letter == b'L' { 3 } else { 9 }))?;
                self.fields.set_fraction(digits, is_negative);
            }
            b's' | b'Q' => {
                let (digits, is_negative) = signed(text, b"-", usize::MAX)?;
                self.fields
                    .set(Key::Timestamp, integer(digits, is_negative));
                self.counts_milliseconds = letter == b'Q';
            }
            b'A' | b'a' => self.fields.set(Key::Weekday, name(text, &WEEKDAYS)?),
            b'B' | b'b' | b'h' => self.fields.set(Key::Month, name(text, &MONTHS)? + 1),
            b'p' | b'P' => {
                let half = ["am", "a.m.", "pm", "p.m."]
                    .iter()
                    .position(|word| take_word(text, word))?;
                self.is_afternoon = Some(half >= 2);
            }
            b'z' | b'Z' => {
                let name = zone::take(text)?;
                self.fields.set_zone(name);
                self.fields.set(Key::Offset, zone::offset(name));
            }
            b'n' | b't' => _ = skip_spaces(text),
            b'%' => _ = take_one_of(text, b"%")?,
            _ => match composite(letter, Dialect::Date) {
                Some(format) => self.follow(text, format.as_bytes())?,
                None => return Some(false),
            },
        }
        Some(true)
    }

    pub fn finish(self, vm: &mut Vm) -> Fields {
        let mut fields = self.fields;
        for (key, is_short) in [Key::Year, Key::WeekYear].into_iter().zip(self.is_short) {
            match (fields.small(key).filter(|_| is_short), &self.century) {
                (Some(year), Some(century)) => fields.set(key, big(century) * 100_u8 + year),
                (Some(year), None) => fields.set(key, widen_year(year, USUAL_PIVOT)),
                (None, _) => {}
            }
        }
        if let (Some(is_afternoon), Some(hour)) = (self.is_afternoon, fields.small(Key::Hour)) {
            fields.set(Key::Hour, hour % 12 + 12 * i64::from(is_afternoon));
        }
        if let Some(count) = fields
            .number(Key::Timestamp)
            .filter(|_| self.counts_milliseconds)
        {
            fields.set(
                Key::Timestamp,
                Ratio::new(big(count), 1000.into()).to_rational(vm),
            );
        }
        fields
    }
}
