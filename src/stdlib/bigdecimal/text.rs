//! Decimals to and from text, and through it to and from floats.

use num_bigint::BigUint;

use super::decimal::{Bounded, Category, Decimal, MAX_DIGITS, Rounding, TooLong};

/// How many digits of a float count.
pub const FLOAT_DIGITS: i64 = 16;

/// A written exponent is held to this, which is out of range and yet safe to add to.
const FAR: i64 = 2_000_000_000_000_000_000;

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn skip(&mut self, choices: &[u8]) -> bool {
        let is_there = self.0.first().is_some_and(|byte| choices.contains(byte));
        self.0 = &self.0[usize::from(is_there)..];
        is_there
    }

    fn is_negative(&mut self) -> bool {
        !self.skip(b"+") && self.skip(b"-")
    }

    /// Reads digits, which single underscores may separate, and counts them.
    fn digits(&mut self, mut take: impl FnMut(u8)) -> i64 {
        let mut count = 0;
        loop {
            match self.0 {
                [digit @ b'0'..=b'9', ..] => {
                    take(digit - b'0');
                    count += 1;
                }
                [b'_', b'0'..=b'9', ..] if count > 0 => {}
                _ => return count,
            }
            self.0 = &self.0[1..];
        }
    }

    /// Reads `e-12`, or else nothing.
    fn exponent(&mut self) -> i64 {
        let mut ahead = Reader(self.0);
        if !ahead.skip(b"eEdD") {
            return 0;
        }
        let (is_negative, mut size) = (ahead.is_negative(), 0_i64);
        if ahead.digits(|digit| size = size.saturating_mul(10).saturating_add(digit.into())) > 0 {
            self.0 = ahead.0;
        }
        size.min(FAR) * if is_negative { -1 } else { 1 }
    }
}

/// The number that the text starts with, or zero, and whether the text is exactly one number.
pub fn parse(text: &[u8]) -> (Decimal, bool) {
    let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t'..=b'\r');
    let text = &text[text.iter().take_while(is_blank).count()..];
    let text = &text[..text.len() - text.iter().rev().take_while(is_blank).count()];
    let mut reader = Reader(text);
    let is_negative = reader.is_negative();
    if reader.0 == b"Infinity" {
        return (Decimal::infinity(is_negative), true);
    }
    if text == b"NaN" {
        return (Decimal::NAN, true);
    }
    let mut digits = smallvec::SmallVec::<[u8; 32]>::new();
    reader.digits(|digit| digits.push(digit));
    let (places, power, is_complete) = if reader.0 == b"_" {
        (0, 0, true)
    } else {
        let has_point = reader.skip(b".");
        let places = reader.digits(|digit| digits.push(digit));
        let power = reader.exponent();
        (
            places,
            power,
            reader.0.is_empty() && (places > 0 || !has_point),
        )
    };
    let number = if digits.len() < 20 {
        let append = |number: u64, digit: &u8| number * 10 + u64::from(*digit);
        digits.iter().fold(0, append).into()
    } else {
        BigUint::from_radix_be(&digits, 10).unwrap_or_default()
    };
    (
        Decimal::new(is_negative, number, power - places),
        is_complete && !digits.is_empty(),
    )
}

/// A float to so many digits. Zero takes the fewest that identify it, up to `FLOAT_DIGITS`.
pub fn of_float(number: f64, count: i64) -> Decimal {
    if number.is_nan() {
        return Decimal::NAN;
    }
    if number.is_infinite() {
        return Decimal::infinity(number < 0.0);
    }
    if count > 0 {
        return parse(format!("{number:.*e}", count as usize - 1).as_bytes()).0;
    }
    let shortest = parse(ryu::Buffer::new().format_finite(number).as_bytes()).0;
    shortest.limited(FLOAT_DIGITS, Rounding::Down)
}

pub fn to_float(number: &Decimal) -> f64 {
    let size = match number.category {
        Category::Zero => 0.0,
        Category::Infinite => f64::INFINITY,
        Category::NotANumber => f64::NAN,
        Category::Finite => format!("0.{}e{}", number.digits, number.exponent().clamp(-999, 999))
            .parse()
            .unwrap_or(f64::NAN),
    };
    if number.is_negative { -size } else { size }
}

/// What the argument of `to_s` asks for.
#[derive(Default)]
pub struct Style {
    /// What goes before a number that is not negative.
    pub plus: Option<char>,
    /// How many digits go between spaces. Zero is no spaces.
    pub group: usize,
    /// Whether to write without an exponent.
    pub is_plain: bool,
}

impl Style {
    /// An optional `+` or space, a size for groups, and `E` or `F`.
    pub fn parse(format: &[u8]) -> Self {
        let mut style = Self::default();
        if let Some(&sign @ (b'+' | b' ')) = format.first() {
            style.plus = Some(sign.into());
        }
        for byte in &format[usize::from(style.plus.is_some())..] {
            if byte.is_ascii_digit() {
                let tens = style.group.saturating_mul(10);
                style.group = tens.saturating_add((byte - b'0').into());
            } else if !byte.is_ascii_whitespace() {
                style.is_plain = matches!(byte, b'f' | b'F');
                break;
            }
        }
        style
    }

    /// Groups are counted from the point, so those before it may start with a short one.
    fn write_groups(&self, text: &mut String, digits: &str, is_before_point: bool) {
        if self.group == 0 {
            return text.push_str(digits);
        }
        for (index, digit) in digits.chars().enumerate() {
            let from_point = if is_before_point {
                digits.len() - index
            } else {
                index
            };
            if index > 0 && from_point % self.group == 0 {
                text.push(' ');
            }
            text.push(digit);
        }
    }

    pub fn write(&self, number: &Decimal) -> Bounded<String> {
        let sign = if number.is_negative {
            Some('-')
        } else {
            self.plus.filter(|_| !number.is_nan())
        };
        let mut text = String::from_iter(sign);
        match number.category {
            Category::NotANumber => text.push_str("NaN"),
            Category::Infinite => text.push_str("Infinity"),
            Category::Zero => text.push_str("0.0"),
            Category::Finite if self.is_plain => {
                if number.precision() > MAX_DIGITS {
                    return Err(TooLong);
                }
                let zeros = |count: i64| "0".repeat(count.max(0) as usize);
                let digits = zeros(1 - number.exponent())
                    + &number.digits.to_string()
                    + &zeros(number.power + 1);
                let (whole, fraction) = digits.split_at(number.exponent().max(1) as usize);
                self.write_groups(&mut text, whole, true);
                text.push('.');
                self.write_groups(&mut text, fraction, false);
            }
            Category::Finite => {
                text.push_str("0.");
                self.write_groups(&mut text, &number.digits.to_string(), false);
                text.push('e');
                text.push_str(itoa::Buffer::new().format(number.exponent()));
            }
        }
        Ok(text)
    }
}
