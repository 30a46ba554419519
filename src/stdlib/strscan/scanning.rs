//! The methods of StringScanner that look for something and record the match.

use num_bigint::BigInt;

use super::Scanner;
use crate::builtins::regexp::{Needle, Search};
use crate::regexp::Found;
use crate::runtime::{Class, Keywords, Result, Str, Value, Vm, methods, raise};
use crate::text::chars::char_length;

const HERE: bool = true;
const AHEAD: bool = false;

pub fn install(class: &Class) {
    class.define(methods! {
        "scan" => advance_to_text::<HERE>,
        "skip" => advance_to_length::<HERE>,
        "check" => look_at_text::<HERE>,
        "match?" => look_at_length::<HERE>,
        "scan_full" => scan::<HERE>,
        "scan_until" => advance_to_text::<AHEAD>,
        "skip_until" => advance_to_length::<AHEAD>,
        "check_until" => look_at_text::<AHEAD>,
        "exist?" => look_at_length::<AHEAD>,
        "search_full" => scan::<AHEAD>,
        "getch" => getch,
        "get_byte" | "getbyte" => get_byte,
        "scan_byte" => scan_byte,
        "scan_integer" => scan_integer,
    });
}

fn advance_to_text<const ANCHORED: bool>(
    vm: &mut Vm,
    this: Scanner,
    pattern: Value,
) -> Result<Value> {
    scan::<ANCHORED>(vm, this, pattern, true, true)
}

fn advance_to_length<const ANCHORED: bool>(
    vm: &mut Vm,
    this: Scanner,
    pattern: Value,
) -> Result<Value> {
    scan::<ANCHORED>(vm, this, pattern, true, false)
}

fn look_at_text<const ANCHORED: bool>(vm: &mut Vm, this: Scanner, pattern: Value) -> Result<Value> {
    scan::<ANCHORED>(vm, this, pattern, false, true)
}

fn look_at_length<const ANCHORED: bool>(
    vm: &mut Vm,
    this: Scanner,
    pattern: Value,
) -> Result<Value> {
    scan::<ANCHORED>(vm, this, pattern, false, false)
}

/// Gives the text from the position to the end of the match, or its length in bytes.
fn scan<const ANCHORED: bool>(
    vm: &mut Vm,
    this: Scanner,
    pattern: Value,
    advances: bool,
    gives_text: bool,
) -> Result<Value> {
    let needle = Needle::new(vm, &pattern)?;
    let (string, start) = (this.string(vm)?, this.position.get());
    this.matched_from.set(None);
    let origin = if this.has_fixed_anchor.get() {
        0
    } else {
        start
    };
    let mut search = Search::new(vm, &needle, &string)?.starting_at(origin);
    search.found = this.found.take();
    search.found.groups.clear();
    let is_found = if ANCHORED {
        search.find_at(vm, start)?
    } else {
        search.find(vm, start)?
    };
    let end = search.found.whole.end.max(start);
    this.found.replace(search.found);
    this.regexp.replace(needle.regexp().cloned());
    if !is_found {
        return Ok(Value::NIL);
    }
    this.matched_from.set(Some(start));
    if advances {
        this.position.set(end);
    }
    Ok(if gives_text {
        string.byte_slice(vm, start..end).into()
    } else {
        (end - start).into()
    })
}

/// Matches as many bytes as `measure` says of the rest, and gives them. No bytes is no match.
fn take(vm: &mut Vm, this: &Scanner, measure: impl FnOnce(&[u8]) -> usize) -> Result<Option<Str>> {
    let (string, start) = (this.string(vm)?, this.position.get());
    let length = string
        .bytes(vm)
        .get(start..)
        .filter(|rest| !rest.is_empty())
        .map_or(0, measure);
    this.regexp.take();
    this.matched_from.set((length > 0).then_some(start));
    this.position.set(start + length);
    this.found.replace(Found {
        whole: start..start + length,
        groups: Vec::new(),
    });
    Ok((length > 0).then(|| string.byte_slice(vm, start..start + length)))
}

fn getch(vm: &mut Vm, this: Scanner) -> Result<Option<Str>> {
    let encoding = this.string(vm)?.encoding();
    take(vm, &this, |rest| char_length(rest, encoding))
}

fn get_byte(vm: &mut Vm, this: Scanner) -> Result<Option<Str>> {
    take(vm, &this, |_| 1)
}

fn scan_byte(vm: &mut Vm, this: Scanner) -> Result<Option<u8>> {
    Ok(get_byte(vm, this)?.map(|byte| byte.bytes(vm)[0]))
}

fn scan_integer(vm: &mut Vm, this: Scanner, keywords: Keywords) -> Result<Option<Value>> {
    let [base] = keywords.only(vm, ["base"])?;
    let base = base.unwrap_or(Value::int(10));
    let Some(radix @ (10 | 16)) = base.as_int() else {
        raise!(
            vm,
            ArgumentError,
            "Unsupported integer base: {}, expected 10 or 16",
            vm.inspect_text(&base)?
        );
    };
    let encoding = this.string(vm)?.encoding();
    if !encoding.is_ascii_compatible() {
        raise!(
            vm,
            CompatibilityError,
            "ASCII incompatible encoding: {}",
            encoding.name()
        );
    }
    let (radix, mut number) = (radix as u32, None);
    take(vm, &this, |rest| {
        let is_digit = |byte: &&u8| char::from(**byte).is_digit(radix);
        let unsigned = rest
            .strip_prefix(b"-")
            .or(rest.strip_prefix(b"+"))
            .unwrap_or(rest);
        let digits = unsigned
            .strip_prefix(b"0x")
            .filter(|digits| radix == 16 && digits.first().filter(is_digit).is_some());
        let digits = digits.unwrap_or(unsigned);
        let count = digits.iter().take_while(is_digit).count();
        number = BigInt::parse_bytes(&digits[..count], radix)
            .map(|size| if rest[0] == b'-' { -size } else { size });
        if count == 0 {
            0
        } else {
            rest.len() - digits.len() + count
        }
    })?;
    Ok(number.map(Value::from))
}
