//! Kernel#format and String#%: reads the template and finds the argument of each directive.

mod float;
mod integer;
mod joiner;

use std::slice::from_ref;

use crate::runtime::{Core, Result, Str, Sym, Value, Vm, methods, raise, sym};
use crate::text::{Encoding, chars};

pub use joiner::Joiner;

pub fn install(_vm: &mut Vm) {
    Core::Kernel
        .get()
        .define_module_functions(methods! { "format" | "sprintf" => kernel_format });
    Core::String.get().define(methods! { "%" => percent });
}

fn kernel_format(vm: &mut Vm, _: Value, values: &[Value]) -> Result<Str> {
    let Some((template, values)) = values.split_first() else {
        raise!(vm, ArgumentError, "too few arguments")
    };
    let template = vm.convert_to_str(template)?;
    format(vm, &template, values)
}

fn percent(vm: &mut Vm, this: Str, argument: Value) -> Result<Str> {
    let array = if argument.is_immediate() {
        None
    } else {
        vm.try_to_array(&argument)?
    };
    match array {
        Some(values) => format(vm, &this, &values.to_vec()),
        None => format(vm, &this, from_ref(&argument)),
    }
}

/// `format(template, *values)`.
pub fn format(vm: &mut Vm, template: &Str, values: &[Value]) -> Result<Str> {
    let encoding = template.encoding();
    if !encoding.is_ascii_compatible() {
        raise!(
            vm,
            CompatibilityError,
            "ASCII incompatible encoding: {}",
            encoding.name()
        );
    }
    // A conversion can run Ruby code that changes the template.
    let (template, text) = (template.snapshot(vm), template.bytes(vm).to_vec());
    let output = Joiner::new(encoding, text.len() + 24);
    let mut formatter = Formatter {
        rest: &text,
        values,
        style: Style::InOrder(0),
        output,
    };
    loop {
        let start = text.len() - formatter.rest.len();
        let percent = formatter.rest.iter().position(|&byte| byte == b'%');
        formatter.output.push_part(
            vm,
            &template,
            start..percent.map_or(text.len(), |length| start + length),
        )?;
        let Some(percent) = percent else { break };
        formatter.rest = &formatter.rest[percent + 1..];
        formatter.directive(vm)?;
    }
    formatter.check_leftovers(vm)?;
    Ok(formatter.output.finish())
}

/// The flags, width and precision of a directive.
#[derive(Clone, Copy, Default)]
struct Spec {
    /// What stands before a number that is not negative: `+` or a space.
    positive_sign: Option<u8>,
    left: bool,
    zeros: bool,
    alternate: bool,
    width: Option<usize>,
    precision: Option<usize>,
}

impl Spec {
    /// Appends the parts, which are `length` characters together, within the width.
    fn pad(&self, output: &mut Vec<u8>, length: usize, write: impl FnOnce(&mut Vec<u8>)) {
        let spaces = self.width.unwrap_or(0).saturating_sub(length);
        let (before, after) = if self.left { (0, spaces) } else { (spaces, 0) };
        output.resize(output.len() + before, b' ');
        write(output);
        output.resize(output.len() + after, b' ');
    }

    /// Appends a number within the width. `filler` lengthens its digits to `least`, or with the `0` flag to the width.
    fn number(
        &self,
        output: &mut Vec<u8>,
        negative: bool,
        prefix: &str,
        (filler, least): (u8, usize),
        digits: &[u8],
    ) {
        let sign = if negative {
            Some(b'-')
        } else {
            self.positive_sign
        };
        let lead = usize::from(sign.is_some()) + prefix.len();
        let room = self.width.filter(|_| self.zeros && !self.left).unwrap_or(0);
        let body = digits.len().max(least).max(room.saturating_sub(lead));
        self.pad(output, lead + body, |output| {
            output.extend(sign.into_iter().chain(prefix.bytes()));
            output.extend(std::iter::repeat_n(filler, body - digits.len()));
            output.extend_from_slice(digits);
        });
    }
}

/// How a template refers to its arguments. It must keep to one way.
#[derive(Clone, Copy)]
enum Style {
    /// With how many have been taken.
    InOrder(usize),
    Numbered,
    Named,
}

struct Formatter<'a> {
    rest: &'a [u8],
    values: &'a [Value],
    style: Style,
    output: Joiner,
}

impl Formatter<'_> {
    fn directive(&mut self, vm: &mut Vm) -> Result<()> {
        let (mut spec, mut value, mut name) = (Spec::default(), None, None);
        let (mut has_precision, mut is_plain) = (false, true);
        let letter = loop {
            let before = self.rest;
            let Some(&letter) = self.rest.split_off_first() else {
                raise!(
                    vm,
                    ArgumentError,
                    "incomplete format specifier; use %% (double %) instead"
                );
            };
            match letter {
                b' ' | b'+' | b'-' | b'0' | b'#' if has_precision => {
                    raise!(vm, ArgumentError, "flag after precision")
                }
                b' ' | b'+' | b'-' | b'0' | b'#' if spec.width.is_some() => {
                    raise!(vm, ArgumentError, "flag after width")
                }
                b' ' => spec.positive_sign = spec.positive_sign.or(Some(b' ')),
                b'+' => spec.positive_sign = Some(b'+'),
                b'-' => spec.left = true,
                b'0' => spec.zeros = true,
                b'#' => spec.alternate = true,
                b'1'..=b'9' | b'*' => {
                    let width = if letter == b'*' {
                        self.star(vm)?
                    } else {
                        self.rest = before;
                        let number = self.number(vm, "width")?;
                        if self.eat(b'$') {
                            if value.is_some() {
                                raise!(vm, ArgumentError, "value given twice - {number}$");
                            }
                            if self.rest.is_empty() {
                                raise!(vm, ArgumentError, "malformed format string");
                            }
                            value = Some(self.numbered(vm, number)?);
                            continue;
                        }
                        number as i64
                    };
                    if spec.width.is_some() {
                        raise!(vm, ArgumentError, "width given twice");
                    } else if has_precision {
                        raise!(vm, ArgumentError, "width after precision");
                    } else if width == i32::MIN.into() {
                        raise!(vm, ArgumentError, "width too big");
                    }
                    spec.left |= width < 0;
                    spec.width = Some(width.unsigned_abs() as usize);
                }
                b'.' if has_precision => raise!(vm, ArgumentError, "precision given twice"),
                b'.' => {
                    has_precision = true;
                    spec.precision = match self.eat(b'*') {
                        true => usize::try_from(self.star(vm)?).ok(),
                        false => Some(self.number(vm, "precision")?),
                    };
                }
                b'<' | b'{' => {
                    let closer = if letter == b'<' { b'>' } else { b'}' };
                    let Some(end) = before.iter().position(|&byte| byte == closer) else {
                        raise!(vm, ArgumentError, "malformed name - unmatched parenthesis");
                    };
                    self.rest = &before[end + 1..];
                    if let Some(earlier) = name.replace(&before[..=end]) {
                        let [later, earlier] =
                            [&before[..=end], earlier].map(String::from_utf8_lossy);
                        raise!(vm, ArgumentError, "named{later} after named {earlier}");
                    }
                    value = Some(self.named(vm, &before[..=end])?);
                    if letter == b'{' {
                        break b's';
                    }
                    continue;
                }
                b'%' if !is_plain => raise!(vm, ArgumentError, "invalid format character - %"),
                b'%' => {
                    self.output.bytes.push(b'%');
                    return Ok(());
                }
                b'c' | b's' | b'p' | b'd' | b'i' | b'u' | b'o' | b'x' | b'X' | b'b' | b'B' => {
                    break letter;
                }
                b'f' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => break letter,
                b'!'..=b'~' => raise!(
                    vm,
                    ArgumentError,
                    "malformed format string - %{}",
                    char::from(letter)
                ),
                _ => raise!(vm, ArgumentError, "malformed format string"),
            }
            is_plain = false;
        };
        let value = value.map_or_else(|| self.next(vm), Ok)?;
        self.convert(vm, letter, spec, &value)
    }

    fn convert(&mut self, vm: &mut Vm, letter: u8, spec: Spec, value: &Value) -> Result<()> {
        let digits = spec.precision.filter(|_| !b"csp".contains(&letter));
        vm.check_string_size(self.output.bytes.len() + spec.width.max(digits).unwrap_or(0))?;
        let (text, precision) = match letter {
            b's' => (vm.to_s(value)?, spec.precision),
            b'p' => (vm.inspect(value)?, spec.precision),
            b'c' => (self.character(vm, value)?, Some(1)),
            b'f' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => {
                return float::write(vm, &mut self.output.bytes, letter, spec, value);
            }
            _ => return integer::write(vm, &mut self.output.bytes, letter, spec, value),
        };
        self.output.admit(vm, &text, 0..text.bytes(vm).len())?;
        let bytes = text.bytes(vm);
        let (mut end, mut count) = (0, 0);
        if text.is_ascii(vm) || precision.is_none() && spec.width.is_none() {
            end = bytes.len().min(precision.unwrap_or(usize::MAX));
            count = end;
        }
        while end < bytes.len() && Some(count) != precision {
            end += text.encoding().char_length(&bytes[end..]).unwrap_or(1);
            count += 1;
        }
        spec.pad(&mut self.output.bytes, count, |output| {
            output.extend_from_slice(&bytes[..end])
        });
        Ok(())
    }

    fn character(&mut self, vm: &mut Vm, value: &Value) -> Result<Str> {
        if let Some(text) = vm.try_to_str(value)? {
            return Ok(text);
        }
        let code = to_i32(vm, value)?;
        match (self.output.encoding, u8::try_from(code)) {
            _ if code < 0 => raise!(vm, ArgumentError, "invalid character"),
            (Encoding::UsAscii, Ok(byte @ 0x80..)) => {
                Ok(Str::from_slice(&[byte], Encoding::Binary))
            }
            (encoding, _) => match chars::encode(code as u32, encoding) {
                Some(bytes) => Ok(Str::from_slice(&bytes, encoding)),
                None if encoding.is_single_byte() => {
                    raise!(vm, RangeError, "{code} out of char range")
                }
                None => raise!(vm, ArgumentError, "invalid character"),
            },
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.rest
            .strip_prefix(&[byte])
            .map(|rest| self.rest = rest)
            .is_some()
    }

    /// Takes the digits that come next, which may be none. `role` names them in the error.
    fn number(&mut self, vm: &mut Vm, role: &str) -> Result<usize> {
        let (digits, rest) = split_digits(self.rest);
        self.rest = rest;
        let number = digits.iter().try_fold(0_i32, |number, digit| {
            number.checked_mul(10)?.checked_add((digit - b'0').into())
        });
        match number {
            None => raise!(vm, ArgumentError, "{role} too big"),
            Some(_) if rest.is_empty() => raise!(vm, ArgumentError, "{UNFINISHED_NUMBER}"),
            Some(number) => Ok(number as usize),
        }
    }

    /// The width or precision that a `*` stands for: the next argument, or in `*2$` the second.
    fn star(&mut self, vm: &mut Vm) -> Result<i64> {
        let value = match split_digits(self.rest).1.first() {
            None => raise!(vm, ArgumentError, "{UNFINISHED_NUMBER}"),
            Some(b'$') => {
                let position = self.number(vm, "width")?;
                self.eat(b'$');
                self.numbered(vm, position)?
            }
            Some(_) => self.next(vm)?,
        };
        to_i32(vm, &value).map(i64::from)
    }

    fn argument(&self, vm: &mut Vm, index: usize) -> Result<Value> {
        self.values
            .get(index)
            .cloned()
            .ok_or_else(|| vm.error(Core::ArgumentError, "too few arguments"))
    }

    fn next(&mut self, vm: &mut Vm) -> Result<Value> {
        match self.style {
            Style::InOrder(taken) => {
                self.style = Style::InOrder(taken + 1);
                self.argument(vm, taken)
            }
            Style::Numbered => raise!(vm, ArgumentError, "unnumbered(1) mixed with numbered"),
            Style::Named => raise!(vm, ArgumentError, "unnumbered(1) mixed with named"),
        }
    }

    fn numbered(&mut self, vm: &mut Vm, number: usize) -> Result<Value> {
        match std::mem::replace(&mut self.style, Style::Numbered) {
            Style::InOrder(taken @ 1..) => raise!(
                vm,
                ArgumentError,
                "numbered({number}) after unnumbered({taken})"
            ),
            Style::Named => raise!(vm, ArgumentError, "numbered({number}) after named"),
            _ if number == 0 => raise!(vm, ArgumentError, "invalid index - 0$"),
            _ => self.argument(vm, number - 1),
        }
    }

    /// `written` includes its brackets.
    fn named(&mut self, vm: &mut Vm, written: &[u8]) -> Result<Value> {
        let shown = String::from_utf8_lossy(written);
        match std::mem::replace(&mut self.style, Style::Named) {
            Style::InOrder(taken @ 1..) => {
                raise!(vm, ArgumentError, "named{shown} after unnumbered({taken})")
            }
            Style::Numbered => raise!(vm, ArgumentError, "named{shown} after numbered"),
            _ => {}
        }
        let hash = if let [only] = self.values {
            vm.try_to_hash(only)?
        } else {
            None
        };
        let Some(hash) = hash else {
            raise!(vm, ArgumentError, "one hash required")
        };
        let key = Value::from(Sym::from_bytes(
            &written[1..written.len() - 1],
            self.output.encoding,
        ));
        match hash.get(vm, &key)? {
            Some(value) => Ok(value),
            None => {
                let default = hash.default_for(vm, &key)?.non_nil();
                default.ok_or_else(|| {
                    vm.key_error(format!("key{shown} not found"), &key, hash.value())
                })
            }
        }
    }

    fn check_leftovers(&self, vm: &mut Vm) -> Result<()> {
        const MESSAGE: &str = "too many arguments for format string";
        let is_keywords = matches!(self.values, [only] if only.as_hash().is_some());
        if !matches!(self.style, Style::InOrder(taken) if taken < self.values.len()) || is_keywords
        {
            return Ok(());
        }
        if vm.stored_global(sym!("$DEBUG")).is_truthy() {
            raise!(vm, ArgumentError, "{MESSAGE}");
        }
        vm.warn_verbose(MESSAGE)
    }
}

const UNFINISHED_NUMBER: &str = "malformed format string - %*[0-9]";

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

fn to_i32(vm: &mut Vm, value: &Value) -> Result<i32> {
    let number = vm.convert_to_i64(value)?;
    let size = if number < 0 { "small" } else { "big" };
    i32::try_from(number).or_else(|_| {
        raise!(
            vm,
            RangeError,
            "integer {number} too {size} to convert to 'int'"
        )
    })
}
