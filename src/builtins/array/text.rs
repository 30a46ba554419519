//! Arrays as text: `inspect`, `join` and `$,`.

use std::io::Write;

use rustc_hash::FxHashMap;

use crate::runtime::{
    Array, Core, OrNil, Result, Str, Sym, Value, Vm, methods, raise, result_encoding, sym,
};
use crate::text::{Encoding, chars};

pub fn install(vm: &mut Vm) {
    Core::Array
        .get()
        .define(methods! { "inspect" | "to_s" => inspect, "join" => join });
    vm.define_global("$,", Value::NIL, None, Some(set_separator));
}

fn set_separator(vm: &mut Vm, name: Sym, value: Value) -> Result<Value> {
    if !value.is_nil() {
        if value.as_str().is_none() {
            raise!(vm, TypeError, "value of {name} must be String");
        }
        vm.warn_deprecated(&format!("'{name}' is deprecated"))?;
    }
    Ok(value)
}

/// Appends what `inspect` gives. The first part, which follows an opening bracket, sets the encoding.
pub fn append_inspected(vm: &mut Vm, text: &Str, value: &Value) -> Result<()> {
    let mut shown = vm.inspect(value)?;
    if shown.encoding() != result_encoding(vm) && !shown.is_ascii(vm) {
        shown = escaped(vm, &shown);
    }
    if text.bytes(vm).len() == 1 {
        text.set_encoding(shown.encoding());
    }
    vm.check_string_size(text.bytes(vm).len() + shown.bytes(vm).len())?;
    text.append(vm, &shown)
}

/// The text with an escape for each character beyond ASCII.
fn escaped(vm: &Vm, text: &Str) -> Str {
    let (mut rest, encoding) = (text.bytes(vm), text.encoding());
    let mut output = String::new();
    while !rest.is_empty() {
        let character;
        (character, rest) = rest.split_at(chars::char_length(rest, encoding));
        match chars::decode(character, encoding) {
            Some((code @ ..0x80, _)) => output.push(char::from(code as u8)),
            Some((code @ ..0x10000, _)) if encoding.is_unicode() => {
                output += &format!("\\u{code:04X}")
            }
            Some((code, _)) if encoding.is_unicode() => output += &format!("\\u{{{code:X}}}"),
            _ => output.extend(character.iter().map(|byte| format!("\\x{byte:02X}"))),
        }
    }
    Str::ascii(&output)
}

/// The brackets and commas alone in the text of nested Arrays. One that stands in many places is measured once, so
/// this is quick even where the text would double with each level.
fn least_length(vm: &Vm, array: &Array, depth: usize, known: &mut FxHashMap<u64, usize>) -> usize {
    const DEEPEST: usize = 64;
    let mut length = array.len() * 2;
    for element in array.items(vm).iter().filter(|_| depth < DEEPEST) {
        let Some(inner) = element
            .as_array()
            .filter(|_| element.is_exactly(Core::Array))
        else {
            continue;
        };
        length = length.saturating_add(if element.is_unique() {
            least_length(vm, inner, depth + 1, known)
        } else if let Some(&length) = known.get(&element.bits()) {
            length
        } else {
            known.insert(element.bits(), 0);
            let length = least_length(vm, inner, depth + 1, known);
            known.insert(element.bits(), length);
            length
        });
    }
    length
}

fn inspect(vm: &mut Vm, this: Array) -> Result<Str> {
    if !vm.is_within_recursion() {
        let least = least_length(vm, &this, 0, &mut FxHashMap::default());
        vm.check_string_size(least)?;
    }
    let text = Str::ascii("[");
    let finished = vm.guard_recursion(sym!("inspect"), this.value(), &Value::NIL, |vm| {
        for (index, element) in this.iter().enumerate() {
            if index > 0 {
                text.push_bytes(vm, b", ");
            }
            append_inspected(vm, &text, &element)?;
        }
        Ok(())
    })?;
    text.push_bytes(vm, if finished.is_some() { b"]" } else { b"...]" });
    Ok(text)
}

pub fn join(vm: &mut Vm, this: Array, OrNil(mut separator): OrNil<Value>) -> Result<Str> {
    if separator.is_none() {
        separator = vm.stored_global(sym!("$,")).non_nil();
        if separator.is_some() {
            vm.warn_deprecated("$, is set to non-nil value")?;
        }
    }
    if this.is_empty() {
        return Ok(Str::ascii(""));
    }
    let separator = separator
        .map(|separator| vm.convert_to_str(&separator))
        .transpose()?;
    if let Some((length, encoding)) = measure(vm, &this, separator.as_ref()) {
        vm.check_string_size(length)?;
        return Ok(Str::from_vec(
            join_plainly(vm, &this, separator.as_ref(), length),
            encoding,
        ));
    }
    let mut joiner = Joiner {
        text: Str::ascii(""),
        separator,
        has_encoding: false,
    };
    joiner.add_all(vm, this.value(), &this)?;
    Ok(joiner.text)
}

/// The length and the encoding of the result, if the elements are small Integers and Strings that agree.
fn measure(vm: &Vm, this: &Array, separator: Option<&Str>) -> Option<(usize, Encoding)> {
    let elements = this.items(vm);
    let encoding = elements
        .first()?
        .as_str()
        .map_or(Encoding::UsAscii, |first| first.encoding());
    let length_of = |text: &Str| {
        (text.encoding() == encoding || text.is_ascii(vm)).then(|| text.bytes(vm).len())
    };
    let has_plain_digits = Value::int(0).has_builtin(sym!("to_s"));
    let mut length = separator.map_or(Some(0), length_of)? * (elements.len() - 1);
    for element in elements {
        length += match element.as_int().filter(|_| has_plain_digits) {
            Some(number) => {
                number.unsigned_abs().checked_ilog10().unwrap_or(0) as usize
                    + 1
                    + usize::from(number < 0)
            }
            None => length_of(element.as_str()?)?,
        };
    }
    encoding.is_ascii_compatible().then_some((length, encoding))
}

fn join_plainly(vm: &Vm, this: &Array, separator: Option<&Str>, length: usize) -> Vec<u8> {
    let separator = separator.map_or(&[][..], |separator| separator.bytes(vm));
    let mut bytes = Vec::with_capacity(length);
    for (index, element) in this.items(vm).iter().enumerate() {
        if index > 0 {
            bytes.extend_from_slice(separator);
        }
        if let Some(text) = element.as_str() {
            bytes.extend_from_slice(text.bytes(vm));
        } else if let Some(number) = element.as_int() {
            // Writing to a Vec cannot fail.
            let _ = write!(bytes, "{number}");
        }
    }
    bytes
}

struct Joiner {
    text: Str,
    separator: Option<Str>,
    has_encoding: bool,
}

impl Joiner {
    /// `owner` is the array, or the object whose `to_ary` gave it.
    fn add_all(&mut self, vm: &mut Vm, owner: &Value, array: &Array) -> Result<()> {
        let finished = vm.guard_recursion(sym!("join"), owner, &Value::NIL, |vm| {
            for (index, element) in array.iter().enumerate() {
                if let Some(separator) = self.separator.as_ref().filter(|_| index > 0) {
                    self.text.append(vm, separator)?;
                }
                self.add(vm, &element).map_err(|unwind| {
                    unwind.blaming_elements(vm, |_| vec![(element.clone(), element.clone())])
                })?;
            }
            vm.poll()
        })?;
        finished.ok_or_else(|| vm.error(Core::ArgumentError, "recursive array join"))
    }

    fn add(&mut self, vm: &mut Vm, element: &Value) -> Result<()> {
        let part = if element.is_immediate() {
            vm.to_s(element)?
        } else if let Some(array) = element.as_array() {
            return self.add_all(vm, element, array);
        } else if let Some(text) = vm.try_to_str(element)? {
            text
        } else if let Some(array) = vm.try_to_array(element)? {
            return self.add_all(vm, element, &array);
        } else {
            vm.to_s(element)?
        };
        if !std::mem::replace(&mut self.has_encoding, true) && self.text.bytes(vm).is_empty() {
            self.text.set_encoding(part.encoding());
        }
        self.text.append(vm, &part)
    }
}
