//! Reading a Rational from text such as `"1/3"` or `"-2.5e3"`.

use super::conversion::check_ascii_compatible;
use super::rational::{Operator, calculate, make_rational, reduced};
use super::{arithmetic, parse};
use crate::runtime::{Result, Str, Value, Vm, raise, sym};

/// Text that is being read from its start.
struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn skip(&mut self, wanted: &[u8]) -> Option<u8> {
        let (&first, rest) = self
            .0
            .split_first()
            .filter(|(first, _)| wanted.contains(first))?;
        self.0 = rest;
        Some(first)
    }

    fn skip_space(&mut self) {
        while self.skip(b" \t\n\x0b\x0c\r").is_some() {}
    }

    /// Appends a run of digits, which single underscores may part, and gives their number.
    fn digits(&mut self, digits: &mut Vec<u8>) -> usize {
        let start = digits.len();
        loop {
            self.0 = match self.0 {
                [digit @ b'0'..=b'9', rest @ ..] => {
                    digits.push(*digit);
                    rest
                }
                [b'_', b'0'..=b'9', ..] if digits.len() > start => &self.0[1..],
                _ => return digits.len() - start,
            };
        }
    }

    /// The exponent, or zero if none comes next.
    fn exponent(&mut self) -> Value {
        let (mut ahead, mut digits) = (Reader(self.0), Vec::new());
        if ahead.skip(b"eE").is_some() {
            digits.extend(ahead.skip(b"+-"));
            if ahead.digits(&mut digits) > 0 {
                self.0 = ahead.0;
                return parse::integer(&digits, 10, false).0;
            }
        }
        Value::int(0)
    }

    /// A number with no sign, if one comes next.
    fn decimal(&mut self, vm: &mut Vm) -> Result<Option<Value>> {
        if !matches!(self.0, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
            return Ok(None);
        }
        let mut digits = Vec::new();
        self.digits(&mut digits);
        let places = self.skip(b".").map(|_| self.digits(&mut digits));
        // A point with no digit after it ends the number.
        let exponent = if places == Some(0) {
            Value::int(0)
        } else {
            self.exponent()
        };
        let whole = parse::integer(&digits, 10, false).0;
        let exponent = arithmetic::subtract(vm, exponent, places.unwrap_or(0).into())?;
        if let (Some(whole), Some(exponent @ -18..=0)) = (whole.as_int(), exponent.as_int()) {
            return reduced(vm, whole.into(), 10_i128.pow(-exponent as u32)).map(Some);
        }
        let ten = make_rational(vm, Value::int(10), Value::int(1));
        let scale = vm.send(&ten, sym!("**"), &[exponent])?;
        calculate(vm, &scale, Operator::Multiply, &whole).map(Some)
    }
}

/// `String#to_r`, or if `is_strict` what `Rational()` makes of a String.
pub fn text_to_rational(vm: &mut Vm, text: &Str, is_strict: bool) -> Result<Value> {
    check_ascii_compatible(vm, text)?;
    let bytes = text.bytes(vm).to_vec();
    if is_strict && bytes.contains(&0) {
        raise!(vm, ArgumentError, "string contains null byte");
    }
    let mut reader = Reader(&bytes);
    reader.skip_space();
    let is_negative = reader.skip(b"+-") == Some(b'-');
    let (top, mut bottom) = (reader.decimal(vm)?, None);
    if let (Some(_), [b'/', rest @ ..]) = (&top, reader.0) {
        let mut ahead = Reader(rest);
        bottom = ahead.decimal(vm)?;
        if bottom.is_some() {
            reader = ahead;
        }
    }
    reader.skip_space();
    if is_strict && (top.is_none() || !reader.0.is_empty()) {
        let shown = vm.inspect_text(text.value())?;
        raise!(vm, ArgumentError, "invalid value for convert(): {shown}");
    }
    let mut number = top.unwrap_or_else(|| make_rational(vm, Value::int(0), Value::int(1)));
    if let Some(bottom) = bottom {
        number = calculate(vm, &number, Operator::Divide, &bottom)?;
    }
    if is_negative {
        number = calculate(vm, &number, Operator::Multiply, &Value::int(-1))?;
    }
    Ok(number)
}
