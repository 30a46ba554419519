//! What an unquoted scalar means, and so which strings need quotes.
//!
//! The forms are those of YAML 1.1's types, as Psych reads them: words match in any case, commas may group digits,
//! `y` and `n` are text, and a leading colon makes a Symbol.

use num_bigint::BigInt;

use super::libyaml::style;
use crate::runtime::{Array, OrNil, Result, Str, Value, Vm, raise, sym};

pub enum Meaning<'a> {
    Text,
    /// nil, true, false or a number.
    Simple(Value),
    Symbol(&'a str),
    Date([u32; 3]),
    Time(Timestamp<'a>),
}

pub struct Timestamp<'a> {
    is_before_zero: bool,
    /// From the year to the second.
    fields: [u32; 6],
    fraction: &'a str,
    zone: Zone,
}

enum Zone {
    Unsaid,
    Utc,
    Seconds(i64),
}

/// `strict` refuses commas in integers.
pub fn meaning(text: &str, strict: bool) -> Meaning<'_> {
    let found = match text.as_bytes() {
        [] | [b'~'] => Some(Meaning::Simple(Value::NIL)),
        [b':', _, ..] if !text.contains('\n') => Some(Meaning::Symbol(symbol_name(&text[1..]))),
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => number(text, strict)
            .map(Meaning::Simple)
            .or_else(|| moment(text)),
        bytes if bytes.len() <= 5 => word(text).map(Meaning::Simple),
        _ => None,
    };
    found.unwrap_or(Meaning::Text)
}

fn word(text: &str) -> Option<Value> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_among(&["true", "yes", "on"]) {
        Some(Value::TRUE)
    } else if is_among(&["false", "no", "off"]) {
        Some(Value::FALSE)
    } else {
        is_among(&["null"]).then_some(Value::NIL)
    }
}

fn symbol_name(text: &str) -> &str {
    let unquoted = |quote| Some(text.strip_prefix(quote)?.rsplit_once(quote)?.0);
    match unquoted('"').or_else(|| unquoted('\'')) {
        Some(name) => name.strip_prefix(':').unwrap_or(name),
        None => text,
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A digit, and then digits and `separators`.
fn is_grouped(text: &str, separators: &[char]) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit()) && text.split(separators).all(is_digits)
}

fn number(text: &str, strict: bool) -> Option<Value> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let sign = if text.starts_with('-') { -1 } else { 1 };
    if unsigned.eq_ignore_ascii_case(".inf") {
        Some(Value::float(f64::INFINITY * f64::from(sign)))
    } else if text.eq_ignore_ascii_case(".nan") {
        Some(Value::float(f64::NAN))
    } else if unsigned.contains(':') {
        base_sixty(unsigned, sign)
    } else if unsigned.contains('.') {
        decimal(unsigned).map(|number| Value::float(number * f64::from(sign)))
    } else {
        integer(unsigned, sign, strict)
    }
}

fn integer(text: &str, sign: i32, strict: bool) -> Option<Value> {
    let separators: &[char] = if strict { &['_'] } else { &['_', ','] };
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'b', ..] => (2, &text[2..]),
        [b'0', b'x', ..] => (16, &text[2..]),
        [b'0', _, ..] => (8, &text[1..]),
        [b'0'..=b'9', ..] if strict || !text.split(separators).any(str::is_empty) => (10, text),
        _ => return None,
    };
    let digits = digits.replace(separators, "");
    if !digits.chars().all(|digit| digit.is_digit(radix)) {
        return None;
    }
    match i64::from_str_radix(&digits, radix) {
        Ok(number) => Some(Value::int(number * i64::from(sign))),
        Err(_) => BigInt::parse_bytes(digits.as_bytes(), radix).map(|big| (big * sign).into()),
    }
}

fn decimal(text: &str) -> Option<f64> {
    let (whole, rest) = text.split_once('.')?;
    let (fraction, exponent) = rest.split_once(['e', 'E']).unwrap_or((rest, "+0"));
    let is_valid = (whole.is_empty() || is_grouped(whole, &['_', ',']))
        && is_digits(fraction)
        && exponent.starts_with(['+', '-']);
    is_valid.then(|| text.replace(['_', ','], "").parse().ok())?
}

/// Hours and minutes, and perhaps seconds, as a number of seconds. The sign belongs to the hours alone.
fn base_sixty(text: &str, sign: i32) -> Option<Value> {
    let (clock, fraction) = match text.split_once('.') {
        Some((clock, fraction)) => (clock, Some(fraction)),
        None => (text, None),
    };
    let parts: Vec<&str> = clock.splitn(4, ':').collect();
    let [hours, smaller @ ..] = &parts[..] else {
        return None;
    };
    let is_sixtieth =
        |part: &&str| matches!(part.as_bytes(), [b'0'..=b'9'] | [b'0'..=b'5', b'0'..=b'9']);
    if !is_grouped(hours, &['_'])
        || !matches!(smaller.len(), 1 | 2)
        || !smaller.iter().all(is_sixtieth)
        || !fraction.unwrap_or_default().split('_').all(is_digits)
    {
        return None;
    }
    // As for String#to_i, digits end at an underscore that is not between two of them.
    let digits = |text: &str| -> String {
        let groups = text.split('_');
        groups.take_while(|group| !group.is_empty()).collect()
    };
    let weighed = smaller.iter().zip([60, 1]);
    let Some(fraction) = fraction else {
        let seconds: i32 = weighed
            .map(|(part, weight)| part.parse().unwrap_or(0) * weight)
            .sum();
        return Some((digits(hours).parse::<BigInt>().ok()? * sign * 3600_i32 + seconds).into());
    };
    let mut total = digits(hours).parse::<f64>().ok()? * f64::from(sign) * 3600.0;
    for (index, (part, weight)) in weighed.enumerate() {
        let fraction = if index + 1 == smaller.len() {
            fraction
        } else {
            ""
        };
        total += format!("{part}.{}", digits(fraction)).parse::<f64>().ok()? * f64::from(weight);
    }
    Some(Value::float(total))
}

/// The unread end of a date or a timestamp.
struct Rest<'a>(&'a str);

impl<'a> Rest<'a> {
    fn skip(&mut self, any_of: &[char]) -> Option<()> {
        self.0 = self.0.strip_prefix(any_of)?;
        Some(())
    }

    fn skip_blanks(&mut self) -> Option<()> {
        self.skip(&[' ', '\t'])?;
        self.0 = self.0.trim_start_matches([' ', '\t']);
        Some(())
    }

    fn digits(&mut self, most: usize) -> &'a str {
        let count = self.0.bytes().take(most).take_while(u8::is_ascii_digit);
        let digits;
        (digits, self.0) = self.0.split_at(count.count());
        digits
    }

    fn number(&mut self, least: usize, most: usize) -> Option<u32> {
        let digits = self.digits(most);
        digits.parse().ok().filter(|_| digits.len() >= least)
    }

    fn after(&mut self, separator: char, least: usize) -> Option<u32> {
        self.skip(&[separator])?;
        self.number(least, 2)
    }

    fn zone(&mut self) -> Option<Zone> {
        if self.0.is_empty() {
            return Some(Zone::Unsaid);
        }
        self.skip_blanks();
        if self.0 == "Z" {
            return Some(Zone::Utc);
        }
        let sign = if self.0.starts_with('-') { -1 } else { 1 };
        self.skip(&['+', '-'])?;
        let hours = self.number(1, 2)?;
        self.skip(&[':']);
        let minutes = if self.0.is_empty() {
            0
        } else {
            self.number(2, 2)?
        };
        let seconds = sign * i64::from(hours * 3600 + minutes * 60);
        self.0.is_empty().then_some(Zone::Seconds(seconds))
    }
}

fn moment(text: &str) -> Option<Meaning<'_>> {
    let mut rest = Rest(text);
    let is_before_zero = rest.skip(&['-']).is_some();
    let [year, month, day] = [rest.number(4, 4)?, rest.after('-', 1)?, rest.after('-', 1)?];
    if rest.0.is_empty() {
        let is_date = !is_before_zero && month <= 12 && day <= 31;
        return is_date.then_some(Meaning::Date([year, month, day]));
    }
    rest.skip(&['T', 't']).or_else(|| rest.skip_blanks())?;
    let [hour, minute, second] = [rest.number(1, 2)?, rest.after(':', 2)?, rest.after(':', 2)?];
    let fraction = rest.skip(&['.']).map_or("", |()| rest.digits(usize::MAX));
    Some(Meaning::Time(Timestamp {
        is_before_zero,
        fields: [year, month, day, hour, minute, second],
        fraction,
        zone: rest.zone()?,
    }))
}

impl Meaning<'_> {
    /// A date or a time that no calendar has stays text.
    fn is_text(&self) -> bool {
        match self {
            Self::Text => true,
            Self::Simple(_) | Self::Symbol(_) => false,
            Self::Date([year, month, day]) => {
                jiff::civil::Date::new(*year as i16, *month as i8, *day as i8).is_err()
            }
            Self::Time(Timestamp { fields, zone, .. }) => {
                let [_, month, day, hour, minute, second] = *fields;
                !(1..=12).contains(&month)
                    || !(1..=31).contains(&day)
                    || (hour, minute, second) > (24, 0, 0)
                    || minute > 59
                    || second > 60
                    || matches!(zone, Zone::Seconds(seconds) if seconds.abs() >= 86_400)
            }
        }
    }
}

/// The value of a scalar. What needs a class that the program may have forbidden is only described, by an Array:
/// `[:symbol, name]`, `[:date, year, month, day]`, or `[:time, year, ..., second, digits of the fraction, zone]`,
/// where the zone is nil, `"Z"` or seconds.
pub fn resolve(vm: &mut Vm, _: Value, text: Str, strict: bool) -> Value {
    let source = text.text(vm);
    let number = |field: u32| Value::int(field.into());
    let description: Vec<Value> = match meaning(&source, strict) {
        Meaning::Text => return text.to_value(),
        Meaning::Simple(value) => return value,
        Meaning::Symbol(name) => vec![sym!("symbol").into(), name.into()],
        Meaning::Date(fields) => [sym!("date").into()]
            .into_iter()
            .chain(fields.map(number))
            .collect(),
        Meaning::Time(time) => {
            let mut fields = time.fields.map(number);
            if time.is_before_zero {
                fields[0] = Value::int(-i64::from(time.fields[0]));
            }
            let zone = match time.zone {
                Zone::Unsaid => Value::NIL,
                Zone::Utc => "Z".into(),
                Zone::Seconds(seconds) => Value::int(seconds),
            };
            [
                &[sym!("time").into()],
                &fields[..],
                &[time.fraction.into(), zone],
            ]
            .concat()
        }
    };
    Array::from_slice(&description).into()
}

/// The style in which a string is dumped. The emitter adds quotes where the syntax needs them; this adds them where
/// the text would be read as something else, and where Psych's output has them for the eye.
pub fn style_of(text: &str, line_width: Option<usize>) -> u32 {
    let body = text.strip_suffix('\n').unwrap_or(text);
    let ends_in_blank_line = body.ends_with('\n');
    let mut characters = text.chars();
    let opens_with_sign = characters
        .next()
        .is_some_and(|first| !regex_syntax::is_word_character(first));
    let is_like_octal = text.starts_with('0')
        && text
            .trim_start_matches(|digit: char| digit.is_digit(8))
            .starts_with(['8', '9']);
    if body.strip_suffix('\n').unwrap_or(body).contains('\n') {
        style::LITERAL
    } else if matches!(text, "y" | "Y" | "n" | "N") {
        style::DOUBLE_QUOTED
    } else if line_width.is_some_and(|width| text.chars().count() > width) {
        style::FOLDED
    } else if ends_in_blank_line || (opens_with_sign && !characters.as_str().contains('"')) {
        style::DOUBLE_QUOTED
    } else if is_like_octal || !meaning(text, false).is_text() {
        style::SINGLE_QUOTED
    } else {
        style::PLAIN
    }
}

pub fn string_style(vm: &mut Vm, _: Value, text: Str, OrNil(width): OrNil<i64>) -> Result<i64> {
    let width = width.and_then(|width| usize::try_from(width).ok());
    let Ok(text) = str::from_utf8(text.bytes(vm)) else {
        raise!(vm, ArgumentError, "invalid byte sequence in UTF-8");
    };
    Ok(style_of(text, width).into())
}
