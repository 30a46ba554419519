//! The directives of `strftime`.

use std::iter::repeat_n;

use super::civil::{Civil, MONTHS, WEEKDAYS};
use super::zone::utc_time;
use super::{Moment, Zone};
use crate::runtime::{Result, Sym, Vm, raise};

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

enum Piece {
    /// With its usual width and padding.
    Number(i64, usize, u8),
    Name(&'static str),
    Text(Vec<u8>),
    /// Text that the flags have been applied to.
    Finished(String),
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

    fn write(&self, out: &mut Vec<u8>, letter: u8, piece: Piece) {
        let mut text = match piece {
            Piece::Finished(text) => return out.extend(text.bytes()),
            Piece::Number(number, width, padding) => {
                let width = if self.is_unpadded {
                    0
                } else {
                    self.width.unwrap_or(width)
                };
                return write_number(
                    out,
                    if number < 0 { "-" } else { "" },
                    number.unsigned_abs(),
                    width,
                    self.padding.unwrap_or(padding),
                );
            }
            Piece::Name(name) => name.into(),
            Piece::Text(text) => text,
        };
        if self.is_swapped && b"pZ".contains(&letter) {
            text.make_ascii_lowercase();
        } else if self.is_upper || self.is_swapped && b"aAbBhP".contains(&letter) {
            text.make_ascii_uppercase();
        }
        if !text.is_empty() && (!self.is_unpadded || composite(letter).is_some()) {
            out.extend(repeat_n(
                self.padding.unwrap_or(b' '),
                self.width.unwrap_or(0).saturating_sub(text.len()),
            ));
        }
        out.extend(text);
    }

    fn offset(&self, moment: &Moment) -> Option<Piece> {
        let offset = moment.offset.to_f64().round() as i64;
        let (size, is_negative) = (
            offset.unsigned_abs(),
            offset < 0 || moment.is_utc() && self.is_unpadded,
        );
        let (minutes, seconds) = (size / 60 % 60, size % 60);
        let tail = match self.colons {
            0 => format!("{minutes:02}"),
            3 if size % 3600 == 0 => String::new(),
            1 | 3 if self.colons == 1 || seconds == 0 => format!(":{minutes:02}"),
            2 | 3 => format!(":{minutes:02}:{seconds:02}"),
            _ => return None,
        };
        let (mut text, width) = (
            Vec::new(),
            self.width.unwrap_or(0).saturating_sub(tail.len()).max(3),
        );
        write_number(
            &mut text,
            if is_negative { "-" } else { "+" },
            size / 3600,
            width,
            self.padding.unwrap_or(b'0'),
        );
        Some(Piece::Finished(
            String::from_utf8_lossy(&text).into_owned() + &tail,
        ))
    }
}

fn write_number(out: &mut Vec<u8>, sign: &str, size: u64, width: usize, padding: u8) {
    let digits = size.checked_ilog10().unwrap_or(0) + 1;
    let gap = width.saturating_sub(sign.len() + digits as usize);
    let (spaces, zeros) = if padding == b'0' { (0, gap) } else { (gap, 0) };
    out.extend(
        repeat_n(b' ', spaces)
            .chain(sign.bytes())
            .chain(repeat_n(b'0', zeros)),
    );
    out.extend(
        (0..digits)
            .rev()
            .map(|place| b'0' + (size / 10_u64.pow(place) % 10) as u8),
    );
}

fn composite(letter: u8) -> Option<&'static str> {
    Some(match letter {
        b'c' => "%a %b %e %H:%M:%S %Y",
        b'D' | b'x' => "%m/%d/%y",
        b'F' => "%Y-%m-%d",
        b'T' | b'X' => "%H:%M:%S",
        b'R' => "%H:%M",
        b'r' => "%I:%M:%S %p",
        b'v' => "%e-%^b-%4Y",
        _ => return None,
    })
}

fn calendar_piece(civil: Civil, letter: u8) -> Option<Piece> {
    let pair = |number| Piece::Number(number, 2, b'0');
    let spaced = |number| Piece::Number(number, 2, b' ');
    let year = |year| Piece::Number(year, if year < 0 { 5 } else { 4 }, b'0');
    let week = |first_day: i64| {
        pair((civil.day_of_year() + 6 - (civil.weekday() + 7 - first_day) % 7) / 7)
    };
    Some(match letter {
        b'Y' => year(civil.year()),
        b'C' => pair(civil.year().div_euclid(100)),
        b'y' => pair(civil.year().rem_euclid(100)),
        b'm' => pair(civil.month()),
        b'B' => Piece::Name(MONTHS[civil.month() as usize - 1]),
        b'b' | b'h' => Piece::Name(&MONTHS[civil.month() as usize - 1][..3]),
        b'd' => pair(civil.day()),
        b'e' => spaced(civil.day()),
        b'j' => Piece::Number(civil.day_of_year(), 3, b'0'),
        b'H' => pair(civil.hour()),
        b'k' => spaced(civil.hour()),
        b'I' => pair((civil.hour() + 11) % 12 + 1),
        b'l' => spaced((civil.hour() + 11) % 12 + 1),
        b'p' => Piece::Name(if civil.hour() < 12 { "AM" } else { "PM" }),
        b'P' => Piece::Name(if civil.hour() < 12 { "am" } else { "pm" }),
        b'M' => pair(civil.minute()),
        b'S' => pair(civil.second()),
        b'A' => Piece::Name(WEEKDAYS[civil.weekday() as usize]),
        b'a' => Piece::Name(&WEEKDAYS[civil.weekday() as usize][..3]),
        b'w' => Piece::Number(civil.weekday(), 1, b'0'),
        b'u' => Piece::Number((civil.weekday() + 6) % 7 + 1, 1, b'0'),
        b'G' => year(civil.iso_week().0),
        b'g' => pair(civil.iso_week().0.rem_euclid(100)),
        b'V' => pair(civil.iso_week().1),
        b'U' => week(0),
        b'W' => week(1),
        b'n' => Piece::Name("\n"),
        b't' => Piece::Name("\t"),
        b'%' => Piece::Name("%"),
        _ => return None,
    })
}

fn zone_abbreviation(vm: &mut Vm, moment: &Moment) -> Result<Vec<u8>> {
    let Zone::Object(object) = &moment.zone else {
        return Ok(moment.zone_name.map(Sym::bytes).unwrap_or_default().into());
    };
    let time = utc_time(vm, moment.instant.whole)?;
    for (method, values) in [
        ("abbr", &[time.clone()][..]),
        ("strftime", &["%Z".into(), time]),
        ("name", &[]),
    ] {
        if let Some(name) = vm.try_send(object, Sym::new(method), values)? {
            return Ok(vm.to_s(&name)?.bytes(vm).into());
        }
    }
    Ok(Vec::new())
}

fn piece(
    vm: &mut Vm,
    moment: &Moment,
    civil: Civil,
    flags: &Flags,
    letter: u8,
) -> Result<Option<Piece>> {
    if let Some(format) = composite(letter) {
        return Ok(Some(Piece::Text(render(vm, moment, format.as_bytes())?)));
    }
    Ok(match letter {
        b'L' => Some(Piece::Finished(
            moment.wall.decimals(flags.width.unwrap_or(3)),
        )),
        b'N' => Some(Piece::Finished(
            moment.wall.decimals(flags.width.unwrap_or(9)),
        )),
        b's' => Some(Piece::Number(moment.instant.whole, 1, b'0')),
        b'Z' => Some(Piece::Text(zone_abbreviation(vm, moment)?)),
        b'z' => flags.offset(moment),
        _ => calendar_piece(civil, letter),
    })
}

/// A directive that means nothing is copied as it stands.
pub fn render(vm: &mut Vm, moment: &Moment, format: &[u8]) -> Result<Vec<u8>> {
    const WIDEST: usize = 1 << 20;
    let (mut out, mut rest, civil) = (Vec::with_capacity(32), format, moment.civil());
    while let Some(&byte) = rest.split_off_first() {
        if byte != b'%' {
            out.push(byte);
            continue;
        }
        let mut after = rest;
        let Some((flags, letter)) = Flags::read(&mut after) else {
            raise!(
                vm,
                ArgumentError,
                "invalid format: {}",
                String::from_utf8_lossy(format)
            );
        };
        if flags.width.is_some_and(|width| width > WIDEST) {
            return Err(vm.system_error(
                rustix::io::Errno::RANGE,
                "",
                &String::from_utf8_lossy(format),
            ));
        }
        let letter = letter.unwrap_or_default();
        match piece(vm, moment, civil, &flags, letter)? {
            Some(piece) => {
                flags.write(&mut out, letter, piece);
                rest = after;
            }
            None => out.push(b'%'),
        }
        vm.check_string_size(out.len())?;
    }
    Ok(out)
}
