//! Counting in strings: `succ` and `upto`.

use std::cmp::Ordering;
use std::ops::Range;

use num_bigint::BigInt;

use super::compare;
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Block, Core, Result, Str, Value, Vm, methods};
use crate::text::chars::{self, Encoded};
use crate::text::{Chars, Encoding};

pub fn install() {
    Core::String.get().define(methods! {
        "succ" | "next" => |vm: &mut Vm, this: Str| successor(vm, &this),
        "succ!" | "next!" => advance,
        "upto" => upto,
    });
}

fn advance(vm: &mut Vm, this: Str) -> Result<Str> {
    vm.check_frozen(&this)?;
    let next = successor(vm, &this);
    this.replace(vm, &next);
    Ok(this)
}

/// What becomes of one character.
enum Step {
    To(u32),
    /// It starts again from `first`. If nothing to its left takes the carry, `carry` is put there.
    Wraps {
        first: u32,
        carry: u32,
    },
}

pub fn successor(vm: &Vm, string: &Str) -> Str {
    let text = Chars::of(vm, string);
    let next = increment(text, step_alphanumeric)
        .or_else(|| increment(text, step_any))
        .unwrap_or_else(|| {
            // There is no valid character to count with.
            let one = chars::encode(1, text.encoding)
                .filter(|_| !text.bytes.is_empty())
                .unwrap_or_default();
            [&one, text.bytes].concat()
        });
    Str::from_vec(next, text.encoding)
}

/// Counts up from the right, over the characters that `step` takes. `None` if it takes none.
fn increment(text: Chars, step: fn(u32, Encoding) -> Option<Step>) -> Option<Vec<u8>> {
    let encoding = text.encoding;
    let encoded = |code| chars::encode(code, encoding).unwrap_or_default();
    let mut output = text.bytes.to_vec();
    let mut put =
        |range: Range<usize>, bytes: Encoded| drop(output.splice(range, bytes.iter().copied()));
    let (mut start, mut pending) = (text.bytes.len(), None::<(usize, u32)>);
    while start > 0 {
        let end = start;
        start = text.previous(end);
        let Some((code, _)) = chars::decode(&text.bytes[start..end], encoding) else {
            continue;
        };
        // A carry does not cross a gap between a letter and a digit.
        if let Some((wrapped, _)) = pending.filter(|&(wrapped, _)| wrapped != end) {
            let pair = [text.bytes[start], text.bytes[wrapped]];
            if pair.iter().any(u8::is_ascii_digit) && pair.iter().any(u8::is_ascii_alphabetic) {
                break;
            }
        }
        match step(code, encoding) {
            Some(Step::To(next)) => {
                put(start..end, encoded(next));
                return Some(output);
            }
            Some(Step::Wraps { first, carry }) => {
                put(start..end, encoded(first));
                pending = Some((start, carry));
            }
            None => {}
        }
    }
    let (offset, carry) = pending?;
    put(offset..offset, encoded(carry));
    Some(output)
}

fn step_alphanumeric(code: u32, encoding: Encoding) -> Option<Step> {
    let wraps = |first: u8, carry: u8| {
        Some(Step::Wraps {
            first: first.into(),
            carry: carry.into(),
        })
    };
    match char::from_u32(code)? {
        '9' => wraps(b'0', b'1'),
        'z' => wraps(b'a', b'a'),
        'Z' => wraps(b'A', b'A'),
        character if character.is_ascii() => character
            .is_ascii_alphanumeric()
            .then_some(Step::To(code + 1)),
        character
            if character.is_alphabetic()
                && (encoding.is_unicode() || encoding == Encoding::Latin1) =>
        {
            let width = |code| chars::encode(code, encoding).map(|bytes| bytes.len());
            let is_alike = |other: &u32| {
                char::from_u32(*other).is_some_and(char::is_alphabetic)
                    && width(*other) == width(code)
            };
            // A run of letters may have a hole of one, as between Ö and Ø.
            let next = [code + 1, code + 2]
                .into_iter()
                .find(is_alike)
                .map(Step::To);
            next.or_else(|| {
                (0..code)
                    .rev()
                    .take_while(is_alike)
                    .last()
                    .map(|first| Step::Wraps {
                        first,
                        carry: first,
                    })
            })
        }
        _ => None,
    }
}

/// Moves to the next character of the same length in bytes.
fn step_any(code: u32, encoding: Encoding) -> Option<Step> {
    const LONGEST_GAP: u32 = 0x800;
    let width = |code| chars::encode(code, encoding).map(|bytes| bytes.len());
    let own = width(code);
    let is_alike = |other: &u32| width(*other) == own;
    let next = (code + 1..=code + 1 + LONGEST_GAP)
        .find(is_alike)
        .map(Step::To);
    next.or_else(|| {
        Some(Step::Wraps {
            first: (0..=code).find(is_alike)?,
            carry: 1,
        })
    })
}

fn upto(
    vm: &mut Vm,
    this: Str,
    last: Value,
    exclusive: Option<bool>,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    let last = vm.convert_to_str(&last)?.snapshot(vm);
    let (encoding, exclusive) = (this.common_encoding(vm, &last)?, exclusive.unwrap_or(false));
    let is_ascii = this.is_ascii(vm) && last.is_ascii(vm);
    if let (&[first], &[last], true) = (this.bytes(vm), last.bytes(vm), is_ascii) {
        for byte in first..last + u8::from(!exclusive) {
            block.call1(vm, Str::from_slice(&[byte], encoding).into())?;
        }
    } else if let (Some(mut number), Some(last), true) =
        (numeral(this.bytes(vm)), numeral(last.bytes(vm)), is_ascii)
    {
        let width = this.bytes(vm).len();
        while number < last || number == last && !exclusive {
            block.call1(vm, Str::ascii(&padded(&number, width)).into())?;
            number += 1;
        }
    } else if compare(vm, &this, &last)
        < if exclusive {
            Ordering::Equal
        } else {
            Ordering::Greater
        }
    {
        count_up(vm, &this, &last, exclusive, block)?;
    }
    Ok(this.into())
}

/// The number that is written in plain digits.
fn numeral(bytes: &[u8]) -> Option<BigInt> {
    let is_plain = bytes.iter().all(u8::is_ascii_digit);
    is_plain.then(|| BigInt::parse_bytes(bytes, 10))?
}

fn padded(number: &BigInt, width: usize) -> String {
    let digits = number.to_string();
    "0".repeat(width.saturating_sub(digits.len())) + &digits
}

/// Yields `first` and its successors up to `last`. The count can pass `last` by, since `succ` does not follow the order
/// of `<=>`; then it ends with the strings of that length, or on meeting the successor of `last`.
fn count_up(vm: &mut Vm, first: &Str, last: &Str, exclusive: bool, block: Block) -> Result<()> {
    let (beyond, lengths) = (successor(vm, last), 1..=last.bytes(vm).len());
    let mut upcoming = Some(first.copy(vm));
    while let Some(item) = upcoming.take_if(|item| !item.equals(vm, &beyond)) {
        if !item.equals(vm, last) {
            upcoming = Some(successor(vm, &item));
            upcoming.take_if(|next| !lengths.contains(&next.bytes(vm).len()));
        } else if exclusive {
            break;
        }
        block.call1(vm, item.into())?;
    }
    Ok(())
}
