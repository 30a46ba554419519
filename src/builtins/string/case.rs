//! Upper and lower case.

use super::{adopt, check_not_dummy};
use crate::runtime::{Core, Result, Str, Sym, Value, Vm, methods, raise};
use crate::text::{Chars, Charset, Encoding, Scan};

pub fn install() {
    macro_rules! mapping {
        ($function:ident, $mapping:ident) => {
            |vm: &mut Vm, this: Str, options: &[Value]| {
                $function(vm, this, Mapping::$mapping, options)
            }
        };
    }
    Core::String.get().define(methods! {
        "upcase" => mapping!(map_case, Up),
        "upcase!" => mapping!(map_in_place, Up),
        "downcase" => mapping!(map_case, Down),
        "downcase!" => mapping!(map_in_place, Down),
        "capitalize" => mapping!(map_case, Capitalize),
        "capitalize!" => mapping!(map_in_place, Capitalize),
        "swapcase" => mapping!(map_case, Swap),
        "swapcase!" => mapping!(map_in_place, Swap),
    });
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mapping {
    Up,
    Down,
    Capitalize,
    Swap,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Rules {
    Unicode,
    Ascii,
    Turkic,
    Fold,
}

fn read_rules(vm: &mut Vm, mapping: Mapping, options: &[Value]) -> Result<Rules> {
    let name = |index: usize| Some(options.get(index)?.as_sym().map_or(&b""[..], Sym::bytes));
    let fault = match (name(0), name(1)) {
        (None, _) | (Some(b"lithuanian"), None) => return Ok(Rules::Unicode),
        _ if options.len() > 2 => "too many options",
        (Some(b"turkic"), None | Some(b"lithuanian")) | (Some(b"lithuanian"), Some(b"turkic")) => {
            return Ok(Rules::Turkic);
        }
        (Some(b"turkic" | b"lithuanian"), _) => "invalid second option",
        (_, Some(_)) => "too many options",
        (Some(b"ascii"), _) => return Ok(Rules::Ascii),
        (Some(b"fold"), _) if mapping == Mapping::Down => return Ok(Rules::Fold),
        (Some(b"fold"), _) => "option :fold only allowed for downcasing",
        _ => "invalid option",
    };
    Err(vm.error(Core::ArgumentError, fault))
}

pub fn map_case(vm: &mut Vm, this: Str, mapping: Mapping, options: &[Value]) -> Result<Str> {
    let rules = read_rules(vm, mapping, options)?;
    map(vm, &this, mapping, rules)
}

fn map_in_place(
    vm: &mut Vm,
    this: Str,
    mapping: Mapping,
    options: &[Value],
) -> Result<Option<Str>> {
    vm.check_frozen(&this)?;
    let mapped = map_case(vm, this.clone(), mapping, options)?;
    Ok(adopt(vm, this, &mapped))
}

/// The string with every difference of case removed.
pub(super) fn folded(vm: &mut Vm, string: &Str) -> Result<Str> {
    map(vm, string, Mapping::Down, Rules::Fold)
}

fn map(vm: &mut Vm, string: &Str, mapping: Mapping, rules: Rules) -> Result<Str> {
    check_not_dummy(vm, string)?;
    let encoding = string.encoding();
    let is_bytewise = matches!(encoding, Encoding::Binary | Encoding::UsAscii)
        || rules != Rules::Turkic && string.is_ascii(vm)
        || rules == Rules::Ascii && (encoding == Encoding::Utf8 || encoding.is_single_byte());
    if is_bytewise {
        return Ok(Str::from_vec(
            map_ascii(string.bytes(vm), mapping),
            encoding,
        ));
    }
    if string.scan(vm) == Scan::Broken {
        raise!(vm, ArgumentError, "input string invalid");
    }
    if let (Encoding::Utf8, Rules::Unicode | Rules::Fold, Mapping::Up | Mapping::Down) =
        (encoding, rules, mapping)
        && let Ok(text) = std::str::from_utf8(string.bytes(vm))
    {
        let mut mapped = String::with_capacity(text.len());
        for character in text.chars() {
            match (character.is_ascii(), mapping) {
                (true, Mapping::Up) => mapped.push(character.to_ascii_uppercase()),
                (true, _) => mapped.push(character.to_ascii_lowercase()),
                (false, Mapping::Up) => upper(character, rules, &mut mapped),
                (false, _) => lower(character, rules, &mut mapped),
            }
        }
        return Ok(Str::from_vec(mapped.into_bytes(), encoding));
    }
    let Some(charset) = Charset::of(encoding) else {
        return Ok(Str::from_vec(
            map_ascii(string.bytes(vm), mapping),
            encoding,
        ));
    };
    let is_ascii_only = rules == Rules::Ascii || matches!(charset, Charset::Multibyte(..));
    let (mut output, mut mapped) = (Vec::with_capacity(string.bytes(vm).len()), String::new());
    for (index, bytes) in Chars::of(vm, string).iter().enumerate() {
        let start = output.len();
        let character = charset
            .decode(bytes)
            .filter(|character| character.is_ascii() || !is_ascii_only);
        let written = character.and_then(|character| {
            mapped.clear();
            match mapping {
                Mapping::Up => upper(character, rules, &mut mapped),
                Mapping::Capitalize if index == 0 => title(character, rules, &mut mapped),
                Mapping::Down | Mapping::Capitalize => lower(character, rules, &mut mapped),
                Mapping::Swap => swap(character, rules, &mut mapped),
            }
            mapped
                .chars()
                .try_for_each(|character| charset.encode(character, &mut output))
        });
        if written.is_none() {
            output.truncate(start);
            output.extend_from_slice(bytes);
        }
    }
    Ok(Str::from_vec(output, encoding))
}

fn map_ascii(bytes: &[u8], mapping: Mapping) -> Vec<u8> {
    let mut mapped = match mapping {
        Mapping::Up => bytes.to_ascii_uppercase(),
        Mapping::Down | Mapping::Capitalize => bytes.to_ascii_lowercase(),
        Mapping::Swap => bytes
            .iter()
            .map(|byte| byte ^ (u8::from(byte.is_ascii_alphabetic()) << 5))
            .collect(),
    };
    if let (Mapping::Capitalize, Some(first)) = (mapping, mapped.first_mut()) {
        first.make_ascii_uppercase();
    }
    mapped
}

fn upper(character: char, rules: Rules, output: &mut String) {
    match (character, rules) {
        ('i', Rules::Turkic) => output.push('İ'),
        _ => output.extend(character.to_uppercase()),
    }
}

fn lower(character: char, rules: Rules, output: &mut String) {
    match (character, rules) {
        ('I', Rules::Turkic) | ('ı', _) => output.push('ı'),
        ('İ', Rules::Turkic) => output.push('i'),
        // Cherokee alone folds to its capitals.
        ('\u{13a0}'..='\u{13fd}' | '\u{ab70}'..='\u{abbf}', Rules::Fold) => {
            output.extend(character.to_uppercase())
        }
        (_, Rules::Fold) => {
            output.extend(
                character
                    .to_lowercase()
                    .flat_map(char::to_uppercase)
                    .flat_map(char::to_lowercase),
            );
        }
        _ => output.extend(character.to_lowercase()),
    }
}

fn title(character: char, rules: Rules, output: &mut String) {
    let code = u32::from(character);
    match character {
        'Ǆ'..='ǆ' => output.push('ǅ'),
        'Ǉ'..='ǉ' => output.push('ǈ'),
        'Ǌ'..='ǌ' => output.push('ǋ'),
        'Ǳ'..='ǳ' => output.push('ǲ'),
        'ŉ' | 'i' => upper(character, rules, output),
        // Georgian has capitals, but never starts a word with one.
        '\u{10d0}'..='\u{10ff}' | '\u{1c90}'..='\u{1cbf}' => {
            output.extend(character.to_lowercase())
        }
        // Greek keeps its subscript iota.
        '\u{1f80}'..='\u{1faf}' => output.extend(char::from_u32(code | 8)),
        'ᾳ' | 'ῃ' | 'ῳ' | 'ᾼ' | 'ῌ' | 'ῼ' => {
            output.extend(char::from_u32(code & !0xf | 0xc))
        }
        _ => {
            let mut capitals = character.to_uppercase();
            output.extend(capitals.next());
            output.extend(capitals.flat_map(char::to_lowercase));
        }
    }
}

fn swap(character: char, rules: Rules, output: &mut String) {
    match character {
        'ǅ' => output.push_str("dŽ"),
        'ǈ' => output.push_str("lJ"),
        'ǋ' => output.push_str("nJ"),
        'ǲ' => output.push_str("dZ"),
        _ if character.is_uppercase() => lower(character, rules, output),
        _ => upper(character, rules, output),
    }
}
