//! The methods that take sets of characters such as `"a-z"`: `tr`, `count`, `delete` and `squeeze`.

use std::ops::RangeInclusive;

use super::{adopt, check_valid};
use crate::runtime::{Core, Result, Str, Value, Vm, methods, raise};
use crate::text::{Chars, Encoding, Scan, chars};

pub fn install() {
    Core::String.get().define(methods! {
        "count" => count,
        "delete" => delete,
        "delete!" => |vm: &mut Vm, this: Str, sets: &[Value]| in_place(vm, this, |vm, this| delete(vm, this, sets)),
        "squeeze" => squeeze,
        "squeeze!" => |vm: &mut Vm, this: Str, sets: &[Value]| in_place(vm, this, |vm, this| squeeze(vm, this, sets)),
        "tr" => |vm: &mut Vm, this: Str, from: Str, to: Str| translate(vm, this, from, to, false),
        "tr_s" => |vm: &mut Vm, this: Str, from: Str, to: Str| translate(vm, this, from, to, true),
        "tr!" => |vm: &mut Vm, this: Str, from: Str, to: Str| {
            in_place(vm, this, |vm, this| translate(vm, this, from, to, false))
        },
        "tr_s!" => |vm: &mut Vm, this: Str, from: Str, to: Str| {
            in_place(vm, this, |vm, this| translate(vm, this, from, to, true))
        },
    });
}

fn in_place(
    vm: &mut Vm,
    this: Str,
    change: impl FnOnce(&mut Vm, Str) -> Result<Str>,
) -> Result<Option<Str>> {
    vm.check_frozen(&this)?;
    let changed = change(vm, this.clone())?;
    Ok(adopt(vm, this, &changed))
}

/// Each character's code point and bytes. The text must be valid unless its characters are bytes.
fn code_points<'a>(text: Chars<'a>) -> impl Iterator<Item = (u32, &'a [u8])> {
    text.iter().map(move |bytes| match bytes {
        &[byte] => (byte.into(), bytes),
        _ => (
            chars::decode(bytes, text.encoding).unwrap_or_default().0,
            bytes,
        ),
    })
}

fn check_readable(vm: &mut Vm, string: &Str) -> Result<()> {
    if string.encoding().is_single_byte() {
        Ok(())
    } else {
        check_valid(vm, string)
    }
}

struct Set {
    ranges: Vec<RangeInclusive<u32>>,
    is_negated: bool,
}

impl Set {
    fn parse(vm: &mut Vm, source: &Str, may_negate: bool) -> Result<Self> {
        const CARET: u32 = b'^' as u32;
        const DASH: u32 = b'-' as u32;
        const BACKSLASH: u32 = b'\\' as u32;
        check_readable(vm, source)?;
        let codes: Vec<u32> = code_points(Chars::of(vm, source))
            .map(|(code, _)| code)
            .collect();
        let is_negated = may_negate && matches!(codes[..], [CARET, _, ..]);
        let (mut rest, mut ranges) = (&codes[usize::from(is_negated)..], Vec::new());
        while let [BACKSLASH, first @ (BACKSLASH | DASH | CARET), after @ ..]
        | [first, after @ ..] = rest
        {
            let last;
            (last, rest) = match after {
                [DASH, last, after @ ..] => (last, after),
                _ => (first, after),
            };
            if first > last {
                let shown = match *first < 0x80 {
                    true => format!(
                        " \"{}-{}\"",
                        char::from(*first as u8),
                        char::from(*last as u8)
                    ),
                    false => String::new(),
                };
                raise!(
                    vm,
                    ArgumentError,
                    "invalid range{shown} in string transliteration"
                );
            }
            ranges.push(*first..=*last);
        }
        Ok(Self { ranges, is_negated })
    }

    fn contains(&self, code: u32) -> bool {
        self.ranges.iter().any(|range| range.contains(&code)) != self.is_negated
    }

    /// The last place of a code point in the list.
    fn position(&self, code: u32) -> Option<u64> {
        let index = self
            .ranges
            .iter()
            .rposition(|range| range.contains(&code))?;
        let before: u64 = self.ranges[..index]
            .iter()
            .map(|range| u64::from(range.end() - range.start()) + 1)
            .sum();
        Some(before + u64::from(code - self.ranges[index].start()))
    }

    /// The code point at a place in the list, or the last one for any place past it.
    fn at(&self, mut position: u64) -> Option<u32> {
        for range in &self.ranges {
            let steps = u64::from(range.end() - range.start());
            if position <= steps {
                return Some(range.start() + position as u32);
            }
            position -= steps + 1;
        }
        self.ranges.last().map(|range| *range.end())
    }
}

/// The characters that are in all of some sets.
struct Selection {
    sets: Vec<Set>,
    bytes: [bool; 256],
}

impl Selection {
    fn parse(vm: &mut Vm, this: &Str, sources: &[Value]) -> Result<Self> {
        let (mut sets, mut bytes) = (Vec::with_capacity(sources.len()), [true; 256]);
        for source in sources {
            let source = vm.convert_to_str(source)?;
            this.common_encoding(vm, &source)?;
            let set = Set::parse(vm, &source, true)?;
            let mut members = [set.is_negated; 256];
            for range in set.ranges.iter().filter(|range| *range.start() < 256) {
                members[*range.start() as usize..=(*range.end()).min(255) as usize]
                    .fill(!set.is_negated);
            }
            bytes
                .iter_mut()
                .zip(members)
                .for_each(|(selected, member)| *selected &= member);
            sets.push(set);
        }
        check_readable(vm, this)?;
        Ok(Self { sets, bytes })
    }

    #[inline]
    fn contains(&self, code: u32) -> bool {
        self.bytes
            .get(code as usize)
            .copied()
            .unwrap_or_else(|| self.sets.iter().all(|set| set.contains(code)))
    }
}

fn count(vm: &mut Vm, this: Str, sets: &[Value]) -> Result<usize> {
    match sets {
        [] => return Err(vm.arity_error(0, 1, None)),
        [only] if this.encoding() == Encoding::Utf8 => {
            if let Some(&[byte @ ..0x80]) = only.as_str().map(|only| only.bytes(vm)) {
                return Ok(memchr::memchr_iter(byte, this.bytes(vm)).count());
            }
        }
        _ => {}
    }
    let selection = Selection::parse(vm, &this, sets)?;
    let text = Chars::of(vm, &this);
    Ok(match text.is_single_byte() {
        true => text
            .bytes
            .iter()
            .filter(|&&byte| selection.contains(byte.into()))
            .count(),
        false => code_points(text)
            .filter(|&(code, _)| selection.contains(code))
            .count(),
    })
}

fn retain(vm: &Vm, this: &Str, mut keeps: impl FnMut(u32) -> bool) -> Str {
    let text = Chars::of(vm, this);
    let mut output = Vec::with_capacity(text.bytes.len());
    if text.is_single_byte() {
        // Every byte is written, and the next overwrites it unless it is kept. That needs no branch.
        output.resize(text.bytes.len(), 0);
        let mut length = 0;
        for &byte in text.bytes {
            output[length] = byte;
            length += usize::from(keeps(byte.into()));
        }
        output.truncate(length);
    } else {
        output.extend(
            code_points(text)
                .filter(|&(code, _)| keeps(code))
                .flat_map(|(_, bytes)| bytes),
        );
    }
    Str::from_vec(output, this.encoding())
}

fn delete(vm: &mut Vm, this: Str, sets: &[Value]) -> Result<Str> {
    if sets.is_empty() {
        return Err(vm.arity_error(0, 1, None));
    }
    let selection = Selection::parse(vm, &this, sets)?;
    Ok(retain(vm, &this, |code| !selection.contains(code)))
}

fn squeeze(vm: &mut Vm, this: Str, sets: &[Value]) -> Result<Str> {
    let (selection, mut previous) = (Selection::parse(vm, &this, sets)?, None);
    Ok(retain(vm, &this, |code| {
        previous.replace(code) != Some(code) || !selection.contains(code)
    }))
}

fn translate(vm: &mut Vm, this: Str, from: Str, to: Str, squeezes: bool) -> Result<Str> {
    if this.bytes(vm).is_empty() {
        return Ok(this.copy(vm));
    }
    if to.bytes(vm).is_empty() {
        return delete(vm, this, &[from.into()]);
    }
    let encoding = match (
        this.common_encoding(vm, &from)?,
        this.common_encoding(vm, &to)?,
    ) {
        (first, second) if first == second => first,
        _ => from.common_encoding(vm, &to)?,
    };
    let (sources, targets) = (Set::parse(vm, &from, true)?, Set::parse(vm, &to, false)?);
    let target_of = |code: u32| match sources.is_negated {
        true => sources.contains(code).then(|| targets.at(u64::MAX))?,
        false => targets.at(sources.position(code)?),
    };
    let text = Chars::of(vm, &this);
    // In UTF-8 a byte of a longer character is never ASCII, so an ASCII translation cannot touch it.
    let is_bytewise = text.is_single_byte()
        || encoding == Encoding::Utf8 && from.is_ascii(vm) && !sources.is_negated;
    if is_bytewise
        && !squeezes
        && Chars::of(vm, &to).is_single_byte()
        && this.scan(vm) != Scan::Broken
    {
        let mut known = [None; 256];
        let translate_byte = |&byte: &u8| {
            *known[usize::from(byte)]
                .get_or_insert_with(|| target_of(byte.into()).map_or(byte, |code| code as u8))
        };
        return Ok(Str::from_vec(
            text.bytes.iter().map(translate_byte).collect(),
            encoding,
        ));
    }
    check_readable(vm, &this)?;
    let (mut output, mut previous) = (Vec::with_capacity(this.bytes(vm).len()), None);
    for (code, bytes) in code_points(Chars::of(vm, &this)) {
        let target = target_of(code);
        match target {
            None => output.extend_from_slice(bytes),
            Some(_) if squeezes && target == previous => {}
            Some(target) => output
                .extend_from_slice(chars::encode(target, encoding).as_deref().unwrap_or(bytes)),
        }
        previous = target;
    }
    Ok(Str::from_vec(output, encoding))
}
