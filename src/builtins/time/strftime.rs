//! The directives of `strftime`, for Time, Date and DateTime.

use std::iter::repeat_n;

use num_bigint::BigInt;
use num_integer::Integer;
use smallvec::SmallVec;

use super::Seconds;
use super::civil::{Civil, MONTHS, WEEKDAYS};
use crate::runtime::{Result, Str, Unwind, Value, Vm, raise};

/// Dates have `%Q` and `%+`, and treat a few flags and faults differently.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Time { is_utc: bool },
    Date,
}

/// What can be formatted.
pub trait Subject {
    fn dialect(&self) -> Dialect;

    fn civil(&self) -> Civil;

    /// The Integer that a year of `civil` stands for.
    fn full_year(&self, year: i64) -> Value {
        year.into()
    }

    /// Only what follows the decimal point is read.
    fn subsecond(&self) -> &Seconds;

    fn unix_seconds(&self) -> Value;

    fn offset(&self) -> i64;

    fn zone_name(&self, vm: &mut Vm) -> Result<Vec<u8>>;
}

/// What stands between a `%` and its letter.
#[derive(Default)]
struct Flags {
    padding: Option<u8>,
    is_unpadded: bool,
    is_upper: bool,
    is_swapped: bool,
    width: Option<usize>,
    colons: usize,
}

impl Flags {
    /// Reads the flags, and gives the letter after them if they go with it. `None` if the text ends first.
    fn read(rest: &mut &[u8]) -> Option<(Self, Option<u8>)> {
        let mut flags = Self::default();
        loop {
            let byte = *rest.split_off_first()?;
            match (byte, flags.width) {
                (b':', _) => flags.colons += 1,
                _ if flags.colons > 0 => {
                    return Some((flags, Some(byte).filter(|&letter| letter == b'z')));
                }
                (b'0', None) => flags.padding = Some(b'0'),
                (b'0'..=b'9', width) => {
                    flags.width = Some(
                        width
                            .unwrap_or(0)
                            .saturating_mul(10)
                            .saturating_add((byte - b'0').into()),
                    )
                }
                (b'_', _) => flags.padding = Some(b' '),
                (b'-', _) => flags.is_unpadded = true,
                (b'^', _) => flags.is_upper = true,
                (b'#', _) => flags.is_swapped = true,
                (b'E', _)
                    if rest
                        .first()
                        .is_some_and(|letter| b"cCxXyY".contains(letter)) => {}
                (b'O', _)
                    if rest
                        .first()
                        .is_some_and(|letter| b"deHkIlmMSuUVwWy".contains(letter)) => {}
                _ => return Some((flags, Some(byte))),
            }
        }
    }

    /// `width` and `padding` are the directive's own, which flags override.
    fn number(&self, out: &mut Vec<u8>, number: i64, width: usize, padding: u8) {
        self.digits(out, itoa::Buffer::new().format(number), width, padding);
    }

    fn integer(&self, out: &mut Vec<u8>, number: &Value, width: usize) {
        match number.as_int() {
            Some(number) => self.number(out, number, width, b'0'),
            None => self.digits(out, &big(number).to_string(), width, b'0'),
        }
    }

    fn digits(&self, out: &mut Vec<u8>, text: &str, width: usize, padding: u8) {
        let width = if self.is_unpadded {
            0
        } else {
            self.width.unwrap_or(width)
        };
        write_signed(out, text, width, self.padding.unwrap_or(padding));
    }

    fn year(&self, out: &mut Vec<u8>, year: &Value) {
        let is_negative = year.as_int().is_some_and(|year| year < 0);
        self.integer(out, year, if is_negative { 5 } else { 4 });
    }

    /// Changes the case of the text from `start` on, and pads it.
    fn finish_text(&self, out: &mut Vec<u8>, start: usize, letter: u8, is_padded: bool) {
        let text = &mut out[start..];
        if self.is_swapped && b"pZ".contains(&letter) {
            text.make_ascii_lowercase();
        } else if self.is_upper || self.is_swapped && b"aAbBhP".contains(&letter) {
            text.make_ascii_uppercase();
        }
        if let Some(width) = self.width.filter(|_| is_padded && !text.is_empty()) {
            let padding = repeat_n(
                self.padding.unwrap_or(b' '),
                width.saturating_sub(text.len()),
            );
            out.splice(start..start, padding);
        }
    }

    fn text(&self, out: &mut Vec<u8>, letter: u8, text: impl AsRef<[u8]>) {
        let start = out.len();
        out.extend_from_slice(text.as_ref());
        self.finish_text(out, start, letter, !self.is_unpadded);
    }

    fn offset(&self, out: &mut Vec<u8>, offset: i64, dialect: Dialect) {
        let (hours, minutes, seconds) = (
            offset.abs() / 3600,
            offset.abs() / 60 % 60,
            offset.abs() % 60,
        );
        let parts = match self.colons {
            3 if minutes == 0 && seconds == 0 => 0,
            3 if seconds == 0 => 1,
            0 | 1 => 1,
            _ => 2,
        };
        let colon = &b":"[..self.colons.min(1)];
        let is_negative =
            offset < 0 || self.is_unpadded && dialect == Dialect::Time { is_utc: true };
        let least = if self.is_unpadded && dialect == Dialect::Date {
            2
        } else {
            3
        };
        let width = self
            .width
            .unwrap_or(0)
            .saturating_sub(parts * (2 + colon.len()));
        let hours = format!("{}{hours}", if is_negative { '-' } else { '+' });
        write_signed(out, &hours, width.max(least), self.padding.unwrap_or(b'0'));
        for part in &[minutes, seconds][..parts] {
            out.extend_from_slice(colon);
            out.extend([part / 10, part % 10].map(|digit| b'0' + digit as u8));
        }
    }
}

fn big(integer: &Value) -> BigInt {
    integer.to_big().unwrap_or_default()
}

/// Zeros go after the sign, and spaces before it.
fn write_signed(out: &mut Vec<u8>, text: &str, width: usize, padding: u8) {
    let (sign, digits) =
        text.split_at(usize::from(padding == b'0' && text.starts_with(['+', '-'])));
    out.extend(sign.bytes());
    out.extend(repeat_n(padding, width.saturating_sub(text.len())));
    out.extend(digits.bytes());
}

/// The directives that stand for several others, here and in `strptime`.
pub fn composite(letter: u8, dialect: Dialect) -> Option<&'static str> {
    Some(match letter {
        b'c' => "%a %b %e %H:%M:%S %Y",
        b'D' | b'x' => "%m/%d/%y",
        b'F' => "%Y-%m-%d",
        b'T' | b'X' => "%H:%M:%S",
        b'R' => "%H:%M",
        b'r' => "%I:%M:%S %p",
        b'v' if dialect == Dialect::Date => "%e-%b-%Y",
        b'v' => "%e-%b-%4Y",
        b'+' if dialect == Dialect::Date => "%a %b %e %H:%M:%S %Z %Y",
        _ => return None,
    })
}

struct Writer<'a> {
    subject: &'a dyn Subject,
    dialect: Dialect,
    civil: Civil,
    out: Vec<u8>,
}

impl Writer<'_> {
    /// False if the directive means nothing.
    fn directive(&mut self, vm: &mut Vm, flags: &Flags, letter: u8) -> Result<bool> {
        let (subject, civil, out) = (self.subject, self.civil, &mut self.out);
        let month = MONTHS[civil.month() as usize - 1];
        let weekday = || WEEKDAYS[civil.weekday() as usize];
        let hour_of_12 = || (civil.hour() + 11) % 12 + 1;
        let century = |year| big(&subject.full_year(year)).div_mod_floor(&100.into());
        match letter {
            b'Y' => flags.year(out, &subject.full_year(civil.year())),
            b'C' => flags.integer(out, &century(civil.year()).0.into(), 2),
            b'y' => flags.integer(out, &century(civil.year()).1.into(), 2),
            b'G' => flags.year(out, &subject.full_year(civil.iso_week().0)),
            b'g' => flags.integer(out, &century(civil.iso_week().0).1.into(), 2),
            b'm' => flags.number(out, civil.month(), 2, b'0'),
            b'B' => flags.text(out, letter, month),
            b'b' | b'h' => flags.text(out, letter, &month[..3]),
            b'd' => flags.number(out, civil.day(), 2, b'0'),
            b'e' => flags.number(out, civil.day(), 2, b' '),
            b'j' => flags.number(out, civil.day_of_year(), 3, b'0'),
            b'H' => flags.number(out, civil.hour(), 2, b'0'),
            b'k' => flags.number(out, civil.hour(), 2, b' '),
            b'I' => flags.number(out, hour_of_12(), 2, b'0'),
            b'l' => flags.number(out, hour_of_12(), 2, b' '),
            b'p' => flags.text(out, letter, if civil.hour() < 12 { "AM" } else { "PM" }),
            b'P' => flags.text(out, letter, if civil.hour() < 12 { "am" } else { "pm" }),
            b'M' => flags.number(out, civil.minute(), 2, b'0'),
            b'S' => flags.number(out, civil.second(), 2, b'0'),
            b'L' => out.extend(
                subject
                    .subsecond()
                    .decimals(flags.width.unwrap_or(3))
                    .bytes(),
            ),
            b'N' => out.extend(
                subject
                    .subsecond()
                    .decimals(flags.width.unwrap_or(9))
                    .bytes(),
            ),
            b'A' => flags.text(out, letter, weekday()),
            b'a' => flags.text(out, letter, &weekday()[..3]),
            b'w' => flags.number(out, civil.weekday(), 1, b'0'),
            b'u' => flags.number(out, (civil.weekday() + 6) % 7 + 1, 1, b'0'),
            b'V' => flags.number(out, civil.iso_week().1, 2, b'0'),
            b'U' => flags.number(out, civil.week(0), 2, b'0'),
            b'W' => flags.number(out, civil.week(1), 2, b'0'),
            b's' => flags.integer(out, &subject.unix_seconds(), 1),
            b'Q' if self.dialect == Dialect::Date => {
                let millis = subject.subsecond().nanos / 1_000_000;
                flags.integer(
                    out,
                    &(big(&subject.unix_seconds()) * 1000_u32 + millis).into(),
                    1,
                );
            }
            b'Z' => flags.text(out, letter, subject.zone_name(vm)?),
            b'z' if flags.colons <= 3 => flags.offset(out, subject.offset(), self.dialect),
            b'n' => flags.text(out, letter, "\n"),
            b't' => flags.text(out, letter, "\t"),
            b'%' => flags.text(out, letter, "%"),
            _ => {
                let Some(format) = composite(letter, self.dialect) else {
                    return Ok(false);
                };
                let start = out.len();
                self.write(vm, format.as_bytes())?;
                if letter == b'v' {
                    self.out[start..].make_ascii_uppercase();
                }
                let is_padded = !flags.is_unpadded || self.dialect != Dialect::Date;
                flags.finish_text(&mut self.out, start, letter, is_padded);
            }
        }
        Ok(true)
    }

    /// A directive that means nothing is copied as it stands.
    fn write(&mut self, vm: &mut Vm, format: &[u8]) -> Result<()> {
        let (start, mut rest) = (self.out.len(), format);
        let widest = match self.dialect {
            Dialect::Date => (format.len() * 1024).next_power_of_two(),
            Dialect::Time { .. } => 1 << 20,
        };
        while let Some(&byte) = rest.split_off_first() {
            if byte != b'%' {
                self.out.push(byte);
                continue;
            }
            let mut after = rest;
            let (flags, letter) = match Flags::read(&mut after) {
                Some(directive) => directive,
                None if self.dialect == Dialect::Date => Default::default(),
                None => raise!(
                    vm,
                    ArgumentError,
                    "invalid format: {}",
                    String::from_utf8_lossy(format)
                ),
            };
            if flags.width.is_some_and(|width| width > widest) {
                return Err(too_wide(vm, format));
            }
            if self.directive(vm, &flags, letter.unwrap_or_default())? {
                rest = after;
            } else {
                self.out.push(b'%');
            }
            if self.dialect == Dialect::Date && self.out.len() - start > widest {
                return Err(too_wide(vm, format));
            }
            vm.check_string_size(self.out.len())?;
        }
        Ok(())
    }
}

#[cold]
fn too_wide(vm: &mut Vm, format: &[u8]) -> Unwind {
    vm.system_error(
        rustix::io::Errno::RANGE,
        "",
        &String::from_utf8_lossy(format),
    )
}

pub fn render(vm: &mut Vm, subject: &dyn Subject, format: &[u8]) -> Result<Vec<u8>> {
    let mut writer = Writer {
        subject,
        dialect: subject.dialect(),
        civil: subject.civil(),
        out: Vec::with_capacity(32),
    };
    writer.write(vm, format)?;
    Ok(writer.out)
}

pub fn strftime(vm: &mut Vm, subject: &dyn Subject, format: &Str) -> Result<Str> {
    if !format.encoding().is_ascii_compatible() {
        raise!(
            vm,
            ArgumentError,
            "format should have ASCII compatible encoding"
        );
    }
    let directives = SmallVec::<[u8; 64]>::from_slice(format.bytes(vm));
    Ok(Str::from_vec(
        render(vm, subject, &directives)?,
        format.encoding(),
    ))
}
