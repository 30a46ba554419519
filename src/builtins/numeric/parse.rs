//! Reading the number at the start of some text. Each reader also says whether nothing but space follows.

use num_bigint::BigInt;

use crate::runtime::Value;

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn skip_space(&mut self) {
        while let [b' ' | b'\t'..=b'\r', rest @ ..] = self.0 {
            self.0 = rest;
        }
    }

    fn is_finished(&mut self) -> bool {
        self.skip_space();
        self.0.is_empty()
    }

    fn take(&mut self, letter: u8) -> bool {
        let found = self
            .0
            .first()
            .is_some_and(|byte| byte.eq_ignore_ascii_case(&letter));
        self.0 = &self.0[usize::from(found)..];
        found
    }

    /// Reads any sign, and says whether it is a minus.
    fn sign(&mut self) -> bool {
        !self.take(b'+') && self.take(b'-')
    }

    /// Digits, with single underscores between them.
    fn digits(&mut self, radix: u32) -> &'a [u8] {
        let is_digit = |index: usize| {
            self.0
                .get(index)
                .is_some_and(|&byte| char::from(byte).is_digit(radix))
        };
        let mut end = 0;
        while is_digit(end) || end > 0 && self.0.get(end) == Some(&b'_') && is_digit(end + 1) {
            end += 1;
        }
        self.0.split_off(..end).unwrap_or_default()
    }

    /// A letter and a signed decimal number, or else nothing at all.
    fn exponent(&mut self, letter: u8) -> i64 {
        let mut ahead = Reader(self.0);
        if !ahead.take(letter) {
            return 0;
        }
        let (is_negative, digits) = (ahead.sign(), ahead.digits(10));
        if !digits.is_empty() {
            self.0 = ahead.0;
        }
        let size =
            values(digits, 10).fold(0, |size, digit| (size * 10 + i64::from(digit)).min(1 << 40));
        if is_negative { -size } else { size }
    }
}

fn values(digits: &[u8], radix: u32) -> impl Iterator<Item = u8> {
    digits
        .iter()
        .filter_map(move |&byte| char::from(byte).to_digit(radix))
        .map(|digit| digit as u8)
}

/// A prefix such as `0x` may repeat the radix or, if `prefix_decides`, replace it. The radix is within 2..=36.
pub fn integer(text: &[u8], mut radix: u32, prefix_decides: bool) -> (Value, bool) {
    let mut reader = Reader(text);
    reader.skip_space();
    let is_negative = reader.sign();
    if let [b'0', letter, rest @ ..] = reader.0 {
        let named = match letter.to_ascii_lowercase() {
            b'b' => Some(2),
            b'o' => Some(8),
            b'd' => Some(10),
            b'x' => Some(16),
            _ => None,
        };
        match named {
            Some(named) if prefix_decides || named == radix => (radix, reader.0) = (named, rest),
            None if prefix_decides => radix = 8,
            _ => {}
        }
    }
    let digits = reader.digits(radix);
    let small = values(digits, radix).try_fold(0_i64, |sum, digit| {
        sum.checked_mul(radix.into())?.checked_add(digit.into())
    });
    let number = match small {
        Some(size) => Value::int(if is_negative { -size } else { size }),
        None => {
            let size = big_integer(&values(digits, radix).collect::<Vec<u8>>(), radix);
            Value::from(if is_negative { -size } else { size })
        }
    };
    (number, !digits.is_empty() && reader.is_finished())
}

/// Long numbers are read by halves, since the library's way takes quadratic time.
fn big_integer(digits: &[u8], radix: u32) -> BigInt {
    if digits.len() < 4000 || radix.is_power_of_two() {
        return BigInt::from_radix_be(num_bigint::Sign::Plus, digits, radix).unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    big_integer(high, radix) * BigInt::from(radix).pow(low.len() as u32) + big_integer(low, radix)
}

pub fn float(text: &[u8], allows_hexadecimal: bool) -> (f64, bool) {
    let mut reader = Reader(text);
    reader.skip_space();
    let is_negative = reader.sign();
    let radix = match reader.0 {
        [b'0', b'x' | b'X', rest @ ..] if allows_hexadecimal => {
            reader.0 = rest;
            16
        }
        _ => 10,
    };
    let start = reader.0;
    let whole = reader.digits(radix);
    let fraction = if reader.take(b'.') {
        reader.digits(radix)
    } else {
        &[]
    };
    if whole.is_empty() && fraction.is_empty() {
        return (0.0, false);
    }
    let exponent = reader.exponent(if radix == 16 { b'p' } else { b'e' });
    let size = if radix == 16 {
        hexadecimal(whole, fraction, exponent)
    } else {
        decimal(&start[..start.len() - reader.0.len()])
    };
    (if is_negative { -size } else { size }, reader.is_finished())
}

fn decimal(text: &[u8]) -> f64 {
    let text = str::from_utf8(text).unwrap_or_default();
    text.parse()
        .or_else(|_| text.replace('_', "").parse())
        .unwrap_or_default()
}

fn hexadecimal(whole: &[u8], fraction: &[u8], mut exponent: i64) -> f64 {
    exponent -= 4 * values(fraction, 16).count() as i64;
    let mut mantissa = 0_u64;
    for digit in values(whole, 16).chain(values(fraction, 16)) {
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            // Digits beyond the precision only break ties.
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    libm::ldexp(mantissa as f64, exponent.clamp(-5000, 5000) as i32)
}
