//! Finding a date in freely written text, as `Date._parse` does.
//!
//! The text is split into tokens. A weekday, a time of day and a day are each looked for among
//! them, and erased when found, so that "Feb 3 04:05 2001" leaves "Feb 3 2001" for `spellings`.
//! Text that spells no day may still hold one as a run of digits.

use std::ops::Range;

use super::spellings::{self, BEFORE_CHRIST};
use super::tokens::{Cursor, Kind, Tokens};
use super::{Fields, Key, USUAL_PIVOT, abbreviated, integer, small_number, widen_year, zone};
use crate::builtins::time::civil::WEEKDAYS;
use crate::stdlib::date::day::big;

/// `completes` is whether a year of two digits gets its century.
pub fn read(text: &[u8], is_utf8: bool, completes: bool) -> Fields {
    let (mut tokens, mut fields) = (Tokens::new(text, is_utf8), Fields::default());
    extract(&mut tokens, |at| weekday(at, &mut fields));
    extract(&mut tokens, |at| time_of_day(at, &mut fields));
    let is_before_christ = tokens
        .places()
        .any(|mut at| at.phrase(&BEFORE_CHRIST).is_some());
    let is_year_short = match spellings::read(&tokens, &mut fields) {
        Some((span, is_short)) => {
            tokens.erase(span);
            is_short
        }
        None => extract(&mut tokens, |at| run_of_digits(at, &mut fields)) == Some(true),
    };
    lone_number(&tokens, &mut fields);
    for key in [Key::Year, Key::WeekYear] {
        match fields.number(key) {
            Some(year) if is_before_christ => fields.set(key, 1 - big(year)),
            Some(year) if completes && is_year_short => {
                fields.set(key, year.as_int().map(|year| widen_year(year, USUAL_PIVOT)));
            }
            _ => {}
        }
    }
    fields.derive_offset();
    fields
}

/// Reads at the first place where that succeeds, and erases what was read.
fn extract<T>(tokens: &mut Tokens, mut read: impl FnMut(&mut Cursor) -> Option<T>) -> Option<T> {
    let (found, span): (T, Range<usize>) = tokens.places().find_map(|mut at| {
        let start = at.index;
        read(&mut at).map(|found| (found, start..at.index))
    })?;
    tokens.erase(span);
    Some(found)
}

fn weekday(at: &mut Cursor, fields: &mut Fields) -> Option<()> {
    let is_apart = at.is_apart();
    fields.set(
        Key::Weekday,
        abbreviated(&WEEKDAYS, at.take(Kind::Word).filter(|_| is_apart)?)?,
    );
    while at.mark(b",.:").is_some() {}
    Some(())
}

/// Whether it says "pm".
fn half_of_day(at: &mut Cursor) -> Option<bool> {
    at.attempt(|at| at.gaps().phrase(&["am", "a.m.", "pm", "p.m."]))
        .map(|index| index >= 2)
}

fn decimals<'a>(at: &mut Cursor<'a>) -> Option<&'a [u8]> {
    at.attempt(|at| at.mark(b".,").and_then(|_| at.number()))
}

/// `4:05:06.7`, `4h 5m 6s`, `18h53` or `4 pm`, and any zone after it.
fn time_of_day(at: &mut Cursor, fields: &mut Fields) -> Option<()> {
    let hour = at.number()?;
    let has_units = at.phrase(&["h"]).is_some();
    let part = |at: &mut Cursor<'_>, unit: &str| {
        at.attempt(|at| {
            if !has_units {
                at.gaps().mark(b":")?;
            }
            let (digits, fraction) = (
                at.gaps().number()?,
                (unit == "s").then(|| decimals(at)).flatten(),
            );
            if has_units && at.phrase(&[unit]).is_none() && digits.len() > 2 {
                return None;
            }
            Some((integer(digits, false), fraction.map(<[u8]>::to_vec)))
        })
    };
    let minute = part(at, "m");
    let second = minute.as_ref().and_then(|_| part(at, "s"));
    let is_afternoon = half_of_day(at);
    if !has_units && minute.is_none() && is_afternoon.is_none() {
        return None;
    }
    let mut rest = { *at }.gaps().rest();
    if let Some(name) = zone::take(&mut rest) {
        fields.set_zone(name);
        at.gaps().pass(name.len());
    }
    match is_afternoon {
        Some(is_afternoon) => fields.set(
            Key::Hour,
            small_number(hour) % 12 + 12 * i64::from(is_afternoon),
        ),
        None => fields.set_digits(Key::Hour, hour),
    }
    for (key, part) in [(Key::Minute, minute), (Key::Second, second)] {
        let Some((number, fraction)) = part else {
            break;
        };
        fields.set(key, number);
        if let Some(digits) = fraction {
            fields.set_fraction(&digits, false);
        }
    }
    Some(())
}

/// The fields in a run of so many digits, with the width of each.
fn layout(length: usize) -> &'static [(Key, usize)] {
    use Key::{Day, DayOfYear, Hour, Minute, Month, Second, Year};
    const LONGEST: [(Key, usize); 6] = [
        (Year, 4),
        (Month, 2),
        (Day, 2),
        (Hour, 2),
        (Minute, 2),
        (Second, 2),
    ];
    match length {
        2 => &[(Day, 2)],
        3 => &[(DayOfYear, 3)],
        4 => &[(Month, 2), (Day, 2)],
        5 => &[(Year, 2), (DayOfYear, 3)],
        6 => &[(Year, 2), (Month, 2), (Day, 2)],
        7 => &[(Year, 4), (DayOfYear, 3)],
        8 | 10 | 12 | 14 => &LONGEST[..length / 2 - 1],
        _ => &[],
    }
}

/// Digits before a decimal point end with the seconds, so they are read from the right.
fn read_backwards(mut digits: &[u8], fields: &mut Fields) {
    use Key::{Day, Hour, Minute, Month, Second, Year};
    for (key, width) in [
        (Second, 2),
        (Minute, 2),
        (Hour, 2),
        (Day, 2),
        (Month, 2),
        (Year, 4),
    ] {
        if !digits.is_empty() {
            let part;
            (digits, part) = digits.split_at(digits.len().saturating_sub(width));
            fields.set_digits(key, part);
        }
    }
}

/// `20010203`, `010203T0405Z` or `20010203040506.7[+9:JST]`. Gives whether the year is short.
fn run_of_digits(at: &mut Cursor, fields: &mut Fields) -> Option<bool> {
    let prefix = at.mark(b"-'");
    let digits = at.number().filter(|digits| digits.len() > 1)?;
    let digits = &digits[..digits.len().min(14)];
    let clock = at.attempt(|at| {
        at.gaps().phrase(&["t"]);
        at.gaps().number().filter(|clock| clock.len() > 1)
    });
    let fraction = at.mark(b".,").map(|_| at.number().unwrap_or_default());
    let is_short = if clock.is_none() && fraction.is_some() {
        read_backwards(digits, fields);
        digits.len() <= 12
    } else {
        let mut rest = digits;
        for &(key, width) in layout(digits.len()) {
            fields.set_digits(key, rest.split_off(..width)?);
        }
        digits.len() <= 6
    };
    if let Some(year) = fields.small(Key::Year).filter(|_| prefix == Some(b'-')) {
        fields.set(Key::Year, -year);
    }
    match clock.map(|clock| &clock[..clock.len().min(6)]) {
        Some(clock) if fraction.is_some() => read_backwards(clock, fields),
        Some(clock) if clock.len().is_multiple_of(2) => {
            for (key, pair) in [Key::Hour, Key::Minute, Key::Second]
                .into_iter()
                .zip(clock.chunks(2))
            {
                fields.set_digits(key, pair);
            }
        }
        _ => {}
    }
    if let Some(fraction) = fraction {
        fields.set_fraction(fraction, false);
    }
    at.attempt(|at| compact_zone(at.gaps(), fields));
    Some(is_short && prefix != Some(b'-'))
}

/// `Z`, `+0900`, or as in OFX files `[+9:JST]`.
fn compact_zone(at: &mut Cursor, fields: &mut Fields) -> Option<()> {
    let rest = at.rest();
    if at.mark(b"[").is_some() {
        let inside = &rest[1..rest.iter().position(|&byte| byte == b']')?];
        let mut parts = inside.splitn(2, |&byte| byte == b':');
        let offset = parts.next().filter(|offset| !offset.is_empty())?;
        fields.set_zone(parts.next().unwrap_or(offset));
        let sign = if offset[0].is_ascii_digit() {
            &b"+"[..]
        } else {
            b""
        };
        fields.set(Key::Offset, zone::offset(&[sign, offset].concat()));
        at.pass(inside.len() + 1);
        return Some(());
    }
    if at.phrase(&["z"]).is_none() {
        at.mark(b"+-")?;
        at.number().filter(|digits| digits.len() <= 4)?;
    }
    fields.set_zone(&rest[..rest.len() - at.rest().len()]);
    Some(())
}

/// If all that is left is a small number, it is the day that a time lacks, or a day's hour.
fn lone_number(tokens: &Tokens, fields: &mut Fields) -> Option<()> {
    let mut places = tokens.places();
    let number = small_number(places.next()?.number().filter(|digits| digits.len() <= 2)?);
    match (
        places.next(),
        fields.number(Key::Day),
        fields.number(Key::Hour),
        number,
    ) {
        (None, None, Some(_), 1..=31) => fields.set(Key::Day, number),
        (None, Some(_), None, 0..=24) => fields.set(Key::Hour, number),
        _ => {}
    }
    Some(())
}
