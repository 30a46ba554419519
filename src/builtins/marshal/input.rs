//! How numbers and runs of bytes are read, from a String or a port. No length in the data is trusted.

use num_bigint::{BigInt, Sign};

use crate::runtime::{Core, Result, Str, Unwind, Value, Vm, raise, sym};
use crate::text::Encoding;

pub enum Input {
    /// A frozen String and a position in it.
    Text(Str, usize),
    Port(Value),
}

#[cold]
fn too_short(vm: &mut Vm) -> Unwind {
    vm.error(Core::ArgumentError, "marshal data too short")
}

impl Input {
    pub fn open(vm: &mut Vm, source: Value) -> Result<Self> {
        if let Some(text) = vm.try_to_str(&source)? {
            return Ok(Self::Text(text.snapshot(vm), 0));
        }
        if !vm.responds_to(&source, sym!("getbyte"), false)?
            || !vm.responds_to(&source, sym!("read"), false)?
        {
            raise!(vm, TypeError, "instance of IO needed");
        }
        vm.try_send(&source, sym!("binmode"), &[])?;
        Ok(Self::Port(source))
    }

    #[inline]
    pub fn byte(&mut self, vm: &mut Vm) -> Result<u8> {
        match self {
            Self::Text(text, position) => {
                let byte = text.bytes(vm).get(*position).copied();
                *position += 1;
                byte.ok_or_else(|| too_short(vm))
            }
            Self::Port(port) => match vm.send(port, sym!("getbyte"), &[])?.non_nil() {
                Some(byte) => Ok(vm.convert_to_i64(&byte)? as u8),
                None => raise!(vm, EofError, "end of file reached"),
            },
        }
    }

    /// The opposite of `Output::number`.
    #[inline]
    pub fn number(&mut self, vm: &mut Vm) -> Result<i64> {
        let first = i64::from(self.byte(vm)? as i8);
        if first == 0 || first.abs() > 4 {
            return Ok(first - 5 * first.signum());
        }
        let mut bytes = [if first < 0 { 0xff } else { 0 }; 8];
        for byte in &mut bytes[..first.unsigned_abs() as usize] {
            *byte = self.byte(vm)?;
        }
        Ok(i64::from_le_bytes(bytes))
    }

    #[inline]
    pub fn count(&mut self, vm: &mut Vm) -> Result<usize> {
        let number = self.number(vm)?;
        usize::try_from(number).map_err(|_| {
            vm.error(
                Core::ArgumentError,
                "negative string size (or size too big)",
            )
        })
    }

    /// A binary String of so many bytes.
    fn take(&mut self, vm: &mut Vm, length: usize) -> Result<Str> {
        let taken = match self {
            Self::Text(text, position) => {
                let start = std::mem::replace(position, *position + length);
                text.bytes(vm)
                    .get(start..*position)
                    .map(|bytes| Str::from_slice(bytes, Encoding::Binary))
            }
            Self::Port(_) if length == 0 => Some(Str::from_slice(b"", Encoding::Binary)),
            Self::Port(port) => {
                let read = vm.send(port, sym!("read"), &[length.into()])?.non_nil();
                let read = read.map(|read| vm.convert_to_str(&read)).transpose()?;
                read.filter(|read| read.bytes(vm).len() == length)
                    .map(|read| Str::from_slice(read.bytes(vm), Encoding::Binary))
            }
        };
        taken.ok_or_else(|| too_short(vm))
    }

    pub fn bytes(&mut self, vm: &mut Vm) -> Result<Str> {
        let length = self.count(vm)?;
        self.take(vm, length)
    }

    pub fn big_integer(&mut self, vm: &mut Vm) -> Result<Value> {
        let sign = if self.byte(vm)? == b'-' {
            Sign::Minus
        } else {
            Sign::Plus
        };
        let words = self.count(vm)?;
        let magnitude = self.take(vm, words * 2)?;
        Ok(BigInt::from_bytes_le(sign, magnitude.bytes(vm)).into())
    }

    pub fn float(&mut self, vm: &mut Vm) -> Result<f64> {
        let text = self.bytes(vm)?;
        // Ruby 1.8 wrote more bits of the mantissa after a zero byte; the digits before it are enough.
        let text = text.text(vm);
        Ok(text
            .split('\0')
            .next()
            .and_then(|digits| digits.parse().ok())
            .unwrap_or(0.0))
    }
}
