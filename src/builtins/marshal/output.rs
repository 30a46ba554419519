//! How numbers and runs of bytes are written.

use num_bigint::{BigInt, Sign};

#[derive(Default)]
pub struct Output(pub Vec<u8>);

impl Output {
    #[inline]
    pub fn byte(&mut self, byte: u8) {
        self.0.push(byte);
    }

    /// A number of at most 32 bits: in one byte if it is small, and else a count and so many bytes.
    #[inline]
    pub fn number(&mut self, number: i64) {
        match number {
            0 => self.byte(0),
            1..123 => self.byte(number as u8 + 5),
            -123..0 => self.byte((number - 5) as u8),
            _ => {
                let magnitude = if number < 0 { !number } else { number };
                let count = (64 - magnitude.leading_zeros()).div_ceil(8) as i8;
                self.byte(if number < 0 { -count } else { count } as u8);
                self.0
                    .extend_from_slice(&number.to_le_bytes()[..count as usize]);
            }
        }
    }

    #[inline]
    pub fn count(&mut self, count: usize) {
        self.number(count as i64);
    }

    #[inline]
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.0.extend_from_slice(bytes);
    }

    /// A sign, and the magnitude in words of 16 bits.
    pub fn big_integer(&mut self, number: &BigInt) {
        let (sign, mut bytes) = number.to_bytes_le();
        bytes.resize(bytes.len().next_multiple_of(2), 0);
        self.byte(if sign == Sign::Minus { b'-' } else { b'+' });
        self.count(bytes.len() / 2);
        self.0.extend_from_slice(&bytes);
    }

    /// The shortest digits, with an exponent if they would need zeros after them or many before.
    pub fn float(&mut self, number: f64) {
        if number.is_nan() {
            return self.bytes(b"nan");
        }
        let scientific = format!("{number:e}");
        let is_plain = scientific
            .split_once('e')
            .is_some_and(|(mantissa, exponent)| {
                let digits = mantissa.bytes().filter(u8::is_ascii_digit).count() as i32;
                exponent
                    .parse()
                    .is_ok_and(|exponent| (-4..digits).contains(&exponent))
            });
        self.bytes(
            if is_plain {
                number.to_string()
            } else {
                scientific
            }
            .as_bytes(),
        );
    }
}
