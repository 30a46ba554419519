//! Matching names against shell patterns.

use bstr::ByteSlice;

use crate::runtime::{Result, Vm};

pub const NOESCAPE: i64 = 1;
pub const PATHNAME: i64 = 2;
pub const DOTMATCH: i64 = 4;
pub const CASEFOLD: i64 = 8;
pub const EXTGLOB: i64 = 16;

/// The patterns that `{a,b}` stands for, in order.
pub fn expand_braces(vm: &mut Vm, pattern: &[u8], flags: i64) -> Result<Vec<Vec<u8>>> {
    let (mut waiting, mut expanded) = (vec![pattern.to_vec()], Vec::new());
    while let Some(pattern) = waiting.pop() {
        vm.poll()?;
        vm.check_array_size(expanded.len() * 64)?;
        let marks = first_braces(&pattern, flags);
        let (Some(&open), Some(&close)) = (marks.first(), marks.last()) else {
            expanded.push(pattern);
            continue;
        };
        let choices = marks
            .windows(2)
            .rev()
            .map(|pair| &pattern[pair[0] + 1..pair[1]]);
        waiting.extend(
            choices.map(|choice| [&pattern[..open], choice, &pattern[close + 1..]].concat()),
        );
    }
    Ok(expanded)
}

/// The places of the first `{`, its own commas and its `}`; none if there is no such pair.
fn first_braces(pattern: &[u8], flags: i64) -> Vec<usize> {
    let (mut marks, mut depth) = (Vec::new(), 0_usize);
    let mut bytes = pattern.iter().enumerate();
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'\\' if flags & NOESCAPE == 0 => drop(bytes.next()),
            b'{' => {
                marks.extend((depth == 0).then_some(index));
                depth += 1;
            }
            b',' if depth == 1 => marks.push(index),
            b'}' if depth == 1 => return [marks, vec![index]].concat(),
            b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Vec::new()
}

/// Matches part by part, where `**/` stands for any number of folders.
pub fn matches_path(pattern: &[u8], path: &[u8], flags: i64) -> bool {
    let parts: Vec<&[u8]> = pattern.split_str("/").collect();
    let names: Vec<&[u8]> = path.split_str("/").collect();
    let (mut part, mut name, mut retry) = (0, 0, None);
    loop {
        match (parts.get(part), names.get(name)) {
            (None, None) => return true,
            (Some(&b"**"), _) if part + 1 < parts.len() => {
                part += 1;
                retry = Some((part, name));
            }
            (Some(own), Some(other)) if matches_name(own, other, flags) => {
                (part, name) = (part + 1, name + 1)
            }
            _ => match retry {
                Some((after, skipped))
                    if skipped + 1 < names.len() && !is_hidden(names[skipped], flags) =>
                {
                    (part, name) = (after, skipped + 1);
                    retry = Some((part, name));
                }
                _ => return false,
            },
        }
    }
}

pub fn is_hidden(name: &[u8], flags: i64) -> bool {
    flags & DOTMATCH == 0 && name.starts_with(b".")
}

/// Takes a character off the front. A byte that starts none stands for itself, above all characters.
fn next_character(bytes: &mut &[u8]) -> Option<u32> {
    let first = *bytes.first()?;
    let (character, length) = match bstr::decode_utf8(*bytes) {
        (Some(character), length) => (character.into(), length),
        _ => (0x11_0000 + u32::from(first), 1),
    };
    *bytes = &bytes[length..];
    Some(character)
}

fn next_literal(pattern: &mut &[u8], flags: i64) -> Option<u32> {
    if flags & NOESCAPE == 0 && pattern.len() > 1 && pattern[0] == b'\\' {
        *pattern = &pattern[1..];
    }
    next_character(pattern)
}

fn is_within(character: u32, low: u32, high: u32, flags: i64) -> bool {
    let upper = |code| {
        char::from_u32(code)
            .and_then(|own| own.to_uppercase().next())
            .map_or(code, u32::from)
    };
    character == low
        || character == high
        || (low..=high).contains(&character)
        || flags & CASEFOLD != 0 && (upper(low)..=upper(high)).contains(&upper(character))
}

/// Takes `a-z]` off the front of the pattern, and says whether it admits the character. `None` if it has no end.
fn take_set(pattern: &mut &[u8], character: u32, flags: i64) -> Option<bool> {
    let negated = matches!(pattern.first()?, b'!' | b'^');
    *pattern = &pattern[usize::from(negated)..];
    let mut found = false;
    while *pattern.first()? != b']' {
        let low = next_literal(pattern, flags)?;
        let mut high = low;
        if pattern.starts_with(b"-") && !pattern.starts_with(b"-]") {
            *pattern = &pattern[1..];
            high = next_literal(pattern, flags)?;
        }
        found |= is_within(character, low, high, flags);
    }
    *pattern = &pattern[1..];
    Some(found != negated)
}

/// Matches with no special place for `/`. Only the last `*` is ever retried, so the time is at most quadratic.
pub fn matches_name(mut pattern: &[u8], mut name: &[u8], flags: i64) -> bool {
    if is_hidden(name, flags) && next_literal(&mut &pattern[..], flags) != Some(b'.'.into()) {
        return false;
    }
    let mut retry = None;
    loop {
        if let Some(rest) = pattern.strip_prefix(b"*") {
            pattern = rest;
            retry = Some((pattern, name));
            continue;
        }
        let Some(character) = next_character(&mut name) else {
            return pattern.is_empty();
        };
        let fits = match pattern {
            [b'?', rest @ ..] => {
                pattern = rest;
                true
            }
            [b'[', rest @ ..] => {
                pattern = rest;
                take_set(&mut pattern, character, flags) == Some(true)
            }
            _ => next_literal(&mut pattern, flags)
                .is_some_and(|own| is_within(character, own, own, flags)),
        };
        if !fits {
            let Some((after_star, rest)) = &mut retry else {
                return false;
            };
            next_character(rest);
            (pattern, name) = (after_star, rest);
        }
    }
}
