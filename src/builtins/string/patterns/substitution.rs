//! String#sub and String#gsub.

use crate::builtins::enumerator::{Size, enumerator};
use crate::builtins::format::Joiner;
use crate::builtins::regexp::{Needle, Search, undefined_group};
use crate::regexp::{Found, Span};
use crate::runtime::{Block, Core, Hash, Result, Str, Value, Vm, methods, raise};
use crate::text::Encoding;

pub fn install() {
    Core::String.get().define(methods! {
        "sub" => substitute::<false, false>,
        "sub!" => substitute::<false, true>,
        "gsub" => substitute::<true, false>,
        "gsub!" => substitute::<true, true>,
    });
}

enum Replacement<'a> {
    Plain(Str),
    /// Text with backslashes in it, and its bytes.
    Template(Str, Vec<u8>),
    Table(Hash),
    Block(Block<'a>),
}

impl Replacement<'_> {
    fn new(vm: &mut Vm, value: &Value) -> Result<Self> {
        if value.as_str().is_none()
            && let Some(table) = vm.try_to_hash(value)?
        {
            return Ok(Self::Table(table));
        }
        let text = vm.convert_to_str(value)?;
        Ok(match text.bytes(vm) {
            bytes if bytes.contains(&b'\\') && text.encoding().is_ascii_compatible() => {
                let bytes = bytes.to_vec();
                Self::Template(text.snapshot(vm), bytes)
            }
            _ => Self::Plain(text),
        })
    }
}

fn substitute<const ALL: bool, const IN_PLACE: bool>(
    vm: &mut Vm,
    this: Str,
    pattern: Value,
    replacement: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    if IN_PLACE {
        vm.check_frozen(&this)?;
    }
    let replacement = match (replacement, block) {
        (Some(value), _) => Replacement::new(vm, &value)?,
        (None, Some(block)) => Replacement::Block(block),
        (None, None) if ALL => return enumerator(vm, Size::Unknown),
        (None, None) => return Err(vm.arity_error(1, 2, Some(2))),
    };
    match replace(vm, &this, &pattern, &replacement, ALL)? {
        Some(result) if IN_PLACE => {
            vm.check_frozen(&this)?;
            this.replace(vm, &result);
            Ok(this.into())
        }
        Some(result) => Ok(result.into()),
        None if IN_PLACE => Ok(Value::NIL),
        None => Ok(this.copy(vm).into()),
    }
}

/// As in Ruby, only a change of length counts.
pub fn check_unchanged(vm: &mut Vm, this: &Str, snapshot: &Str) -> Result<()> {
    if this.bytes(vm).len() != snapshot.bytes(vm).len() {
        raise!(vm, RuntimeError, "string modified");
    }
    Ok(())
}

/// `None` if nothing matched.
fn replace(
    vm: &mut Vm,
    this: &Str,
    pattern: &Value,
    replacement: &Replacement,
    all: bool,
) -> Result<Option<Str>> {
    let needle = Needle::of_pattern(vm, pattern)?;
    let subject = this.snapshot(vm);
    let mut search = Search::new(vm, &needle, &subject)?;
    if let Replacement::Template(..) = replacement {
        search = search.with_groups(true);
    }
    if !search.find(vm, 0)? {
        search.publish(vm, false);
        return Ok(None);
    }
    if let (Needle::Text(old), Replacement::Plain(new), true) = (&needle, replacement, all)
        && let Some((result, last)) = replace_bytes(vm, &subject, old, new)?
    {
        search.find(vm, last)?;
        search.publish(vm, true);
        return Ok(Some(result));
    }
    let length = subject.bytes(vm).len();
    let (mut output, mut copied) = (Joiner::new(subject.encoding(), length + 16), 0);
    loop {
        let whole = search.found.whole.clone();
        output.push_part(vm, &subject, copied..whole.start.max(copied))?;
        copied = whole.end;
        match replacement {
            Replacement::Plain(text) => output.push(vm, text)?,
            Replacement::Template(text, bytes) => {
                expand(
                    vm,
                    &mut output,
                    (text, bytes),
                    &needle,
                    &subject,
                    &search.found,
                )?;
            }
            Replacement::Table(table) => {
                let key = subject.byte_slice(vm, whole);
                let value = table.index(vm, key.value())?;
                let text = vm.to_s(&value)?;
                output.push(vm, &text)?;
            }
            Replacement::Block(block) => {
                search.publish(vm, true);
                let matched = subject.byte_slice(vm, whole);
                let value = block.call1(vm, matched.into())?;
                let text = vm.to_s(&value)?;
                output.push(vm, &text)?;
            }
        }
        check_unchanged(vm, this, &subject)?;
        vm.poll()?;
        if !all || !search.find(vm, search.next_start(vm))? {
            break;
        }
    }
    output.push_part(vm, &subject, copied..length)?;
    search.publish(vm, true);
    Ok(Some(output.finish()))
}

/// `gsub("a", "bc")` with no search for each match, and the offset of the last. `None` unless `old` is one ASCII
/// character and all is UTF-8.
fn replace_bytes(vm: &mut Vm, subject: &Str, old: &Str, new: &Str) -> Result<Option<(Str, usize)>> {
    const BETWEEN_POLLS: usize = 1 << 20;
    let &[old @ ..0x80] = old.bytes(vm) else {
        return Ok(None);
    };
    if [subject, new]
        .iter()
        .any(|text| text.encoding() != Encoding::Utf8)
    {
        return Ok(None);
    }
    let (length, new) = (subject.bytes(vm).len(), new.bytes(vm).to_vec());
    let count = memchr::memchr_iter(old, subject.bytes(vm)).count();
    let size = (length - count).saturating_add(count.saturating_mul(new.len()));
    vm.check_string_size(size)?;
    let mut output = Vec::with_capacity(size);
    for start in (0..length).step_by(BETWEEN_POLLS) {
        let mut parts =
            subject.bytes(vm)[start..length.min(start + BETWEEN_POLLS)].split(|&byte| byte == old);
        output.extend_from_slice(parts.next().unwrap_or_default());
        for part in parts {
            output.extend_from_slice(&new);
            output.extend_from_slice(part);
        }
        vm.poll()?;
    }
    let last = memchr::memrchr(old, subject.bytes(vm));
    Ok(last.map(|last| (Str::from_vec(output, Encoding::Utf8), last)))
}

/// Appends a template, with `\1`, `\k<name>` and the like filled in from a match.
fn expand(
    vm: &mut Vm,
    output: &mut Joiner,
    (template, bytes): (&Str, &[u8]),
    needle: &Needle,
    subject: &Str,
    found: &Found,
) -> Result<()> {
    let has_names = needle
        .regexp()
        .and_then(|regexp| regexp.program())
        .is_some_and(|program| !program.names().is_empty());
    let (mut copied, mut position) = (0, 0);
    while let Some(offset) = bytes[position..].iter().position(|&byte| byte == b'\\') {
        let backslash = position + offset;
        position = bytes.len().min(backslash + 2);
        let part: Option<Span> = match &bytes[backslash + 1..] {
            [b'0' | b'&', ..] => found.group(0),
            [digit @ b'1'..=b'9', ..] => found
                .group(usize::from(digit - b'0'))
                .filter(|_| !has_names),
            [b'`', ..] => Some(0..found.whole.start),
            [b'\'', ..] => Some(found.whole.end..subject.bytes(vm).len()),
            [b'+', ..] => found.groups.iter().flatten().next_back().cloned(),
            [b'k', b'<', rest @ ..] => {
                let Some(length) = memchr::memchr(b'>', rest) else {
                    raise!(vm, RuntimeError, "invalid group name reference format");
                };
                position += length + 2;
                let numbers = needle
                    .groups_named(&rest[..length])
                    .ok_or_else(|| undefined_group(vm, &rest[..length]))?;
                found.group(found.choose(numbers))
            }
            [b'\\', ..] => {
                output.push_part(vm, template, copied..backslash + 1)?;
                copied = position;
                continue;
            }
            _ => continue,
        };
        output.push_part(vm, template, copied..backslash)?;
        output.push_part(vm, subject, part.unwrap_or_default())?;
        copied = position;
    }
    output.push_part(vm, template, copied..bytes.len())
}
