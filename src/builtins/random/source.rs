//! Turning random bits into numbers, in the way that gives Ruby's sequence for a seed.

use std::slice::from_ref;

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use super::{Generator, GeneratorData, default_generator};
use crate::builtins::numeric::{is_numeric, to_float};
use crate::runtime::{Core, FromValue, Range, Result, Str, Unwind, Value, Vm, raise, sym};
use crate::text::Encoding;

pub enum Source {
    Generator(Generator),
    /// Any object that has `bytes`, such as SecureRandom.
    Bytes(Value),
}

impl FromValue for Source {
    #[inline]
    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        Ok(match value.cast::<GeneratorData>() {
            Some(generator) => Self::Generator(generator.clone()),
            None if value.same(Core::Random.get().value()) => Self::shared(vm),
            None => Self::Bytes(value.clone()),
        })
    }
}

impl Source {
    pub fn shared(vm: &mut Vm) -> Self {
        Self::Generator(default_generator(vm))
    }

    #[inline]
    fn word(&self, vm: &mut Vm) -> Result<u32> {
        match self {
            Self::Generator(generator) => Ok(generator.twister.borrow_mut().next_word()),
            Self::Bytes(object) => {
                let bytes = vm.send(object, sym!("bytes"), &[Value::int(4)])?;
                let Some(bytes) = bytes.as_str() else {
                    return Err(vm.wrong_type(&bytes, "String"));
                };
                match bytes.bytes(vm).try_into() {
                    Ok(word) => Ok(u32::from_le_bytes(word)),
                    Err(_) if bytes.bytes(vm).len() < 4 => {
                        raise!(vm, RangeError, "random data too short")
                    }
                    Err(_) => raise!(vm, RangeError, "random data too long"),
                }
            }
        }
    }

    pub fn bytes(&self, vm: &mut Vm, count: usize) -> Result<Str> {
        let mut bytes = Vec::with_capacity(count + 3);
        while bytes.len() < count {
            bytes.extend(self.word(vm)?.to_le_bytes());
        }
        bytes.truncate(count);
        Ok(Str::from_vec(bytes, Encoding::Binary))
    }

    /// A multiple of 2⁻⁵³ from 0 up to 1, which is left out if `exclusive`.
    pub fn fraction(&self, vm: &mut Vm, exclusive: bool) -> Result<f64> {
        let (high, low) = (u64::from(self.word(vm)?), u64::from(self.word(vm)?));
        let steps = if exclusive {
            high >> 5 << 26 | low >> 6
        } else {
            ((u128::from(high << 32 | low) * (1 << 53 | 1)) >> 64) as u64
        };
        Ok(steps as f64 / (1_u64 << 53) as f64)
    }

    /// Draws digits, the highest first, and starts again as soon as they exceed those of the limit.
    #[inline]
    fn draw(&self, vm: &mut Vm, limit: &[u32], digits: &mut [u32]) -> Result<()> {
        'attempt: loop {
            let (mut mask, mut is_level) = (0, true);
            for (digit, &bound) in digits.iter_mut().zip(limit).rev() {
                mask = if mask == 0 {
                    u32::MAX.unbounded_shr(bound.leading_zeros())
                } else {
                    u32::MAX
                };
                *digit = if mask == 0 { 0 } else { self.word(vm)? & mask };
                if is_level && *digit > bound {
                    vm.poll()?;
                    continue 'attempt;
                }
                is_level &= *digit == bound;
            }
            return Ok(());
        }
    }

    /// A number in `0..=limit`.
    #[inline]
    pub fn up_to(&self, vm: &mut Vm, limit: u64) -> Result<u64> {
        if let (Self::Generator(generator), Ok(limit @ 1..)) = (self, u32::try_from(limit)) {
            let (mut twister, mask) = (
                generator.twister.borrow_mut(),
                u32::MAX >> limit.leading_zeros(),
            );
            loop {
                let number = twister.next_word() & mask;
                if number <= limit {
                    return Ok(number.into());
                }
            }
        }
        let mut digits = [0; 2];
        self.draw(vm, &[limit as u32, (limit >> 32) as u32], &mut digits)?;
        Ok(u64::from(digits[1]) << 32 | u64::from(digits[0]))
    }

    /// An Integer from 0 up to an Integer; `None` if there is none.
    pub fn integer(&self, vm: &mut Vm, end: &Value, exclusive: bool) -> Result<Option<Value>> {
        if let Some(end) = end.as_int() {
            let limit = (end - i64::from(exclusive)).to_u64();
            return limit
                .map(|limit| self.up_to(vm, limit).map(Value::from))
                .transpose();
        }
        let Some(end) = end.as_big().filter(|end| end.sign() == Sign::Plus) else {
            return Ok(None);
        };
        let limit = (end - u8::from(exclusive)).to_u32_digits().1;
        let mut digits = vec![0; limit.len()];
        self.draw(vm, &limit, &mut digits)?;
        Ok(Some(BigInt::new(Sign::Plus, digits).into()))
    }

    /// A number below a bound or within a Range; `None` if there is none.
    pub fn number(&self, vm: &mut Vm, bound: &Value) -> Result<Option<Value>> {
        if let Some(range) = bound.as_range() {
            return self.within(vm, range);
        }
        let Some(bound) = bound.as_float() else {
            let end = vm.convert_to_integer(bound)?;
            return self.integer(vm, &end, true);
        };
        check_finite(vm, bound)?;
        let scale = if bound == 0.0 { 1.0 } else { bound };
        (scale > 0.0)
            .then(|| Ok((self.fraction(vm, true)? * scale).into()))
            .transpose()
    }

    /// A value within a Range; `None` if it is empty. The ends can be anything that subtracts and adds, such as Times.
    pub fn within(&self, vm: &mut Vm, range: &Range) -> Result<Option<Value>> {
        let (first, last, exclusive) = (range.first(), range.last(), range.is_exclusive());
        if first.is_nil() || last.is_nil() {
            return Err(out_of_domain(vm));
        }
        let Some(width) = vm.try_send(&last, sym!("-"), from_ref(&first))? else {
            return Err(vm.conversion_error(range.value(), Core::Integer));
        };
        let offset = match width.as_float() {
            None if vm.responds_to(&width, sym!("to_int"), false)? => {
                let width = vm.convert_to_integer(&width)?;
                self.integer(vm, &width, exclusive)?
            }
            None if !is_numeric(&width) => None,
            _ => match to_float(vm, &width)? {
                width if width.is_infinite() => {
                    let ends = [to_float(vm, &first)?, to_float(vm, &last)?];
                    return self.around_middle(vm, ends, exclusive);
                }
                width if width.is_nan() => return Err(out_of_domain(vm)),
                width if width > 0.0 => Some((self.fraction(vm, exclusive)? * width).into()),
                width => (width == 0.0 && !exclusive).then(|| 0.0.into()),
            },
        };
        offset
            .map(|offset| match first.add_ints(&offset) {
                Some(sum) => Ok(sum),
                None => vm.send(&first, sym!("+"), &[offset]),
            })
            .transpose()
    }

    /// For ends too far apart for a Float to hold the distance. Half of it always fits.
    fn around_middle(&self, vm: &mut Vm, ends: [f64; 2], exclusive: bool) -> Result<Option<Value>> {
        let [low, high] = ends.map(|end| end / 2.0);
        let (middle, reach) = (high + low, high - low);
        check_finite(vm, reach)?;
        if reach <= 0.0 {
            return Ok(None);
        }
        let side = self.fraction(vm, exclusive)? * 2.0 - 1.0;
        Ok(Some((middle + side * reach).into()))
    }
}

fn out_of_domain(vm: &mut Vm) -> Unwind {
    vm.system_error(rustix::io::Errno::DOM, "", "")
}

fn check_finite(vm: &mut Vm, number: f64) -> Result<()> {
    if number.is_finite() {
        Ok(())
    } else {
        Err(out_of_domain(vm))
    }
}

#[cold]
pub fn invalid_argument(vm: &mut Vm, bound: &Value) -> Unwind {
    match vm.to_s(bound) {
        Ok(shown) => vm.error(
            Core::ArgumentError,
            format!("invalid argument - {}", shown.text(vm)),
        ),
        Err(unwind) => unwind,
    }
}
