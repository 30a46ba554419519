//! MatchData.

use std::cell::OnceCell;

use super::object::{self, Regexp};
use super::search::{Needle, Search};
use crate::regexp::{Found, Span};
use crate::runtime::{
    Array, Core, Hash, Keywords, Native, Obj, Result, Str, Trace, Tracer, Unwind, Value, Vm,
    combine_hashes, methods, raise, sym,
};
use crate::text::Chars;

pub fn install() {
    let class = Core::MatchData.get();
    class.forbid_instances();
    class.metaclass().undefine_method(sym!("allocate"));
    class.define(methods! {
        "[]" => index,
        "to_a" => to_a,
        "captures" | "deconstruct" => captures,
        "named_captures" => named_captures,
        "deconstruct_keys" => deconstruct_keys,
        "names" => names,
        "values_at" => values_at,
        "size" | "length" => length,
        "to_s" => to_s,
        "pre_match" => pre_match,
        "post_match" => post_match,
        "string" => string,
        "regexp" => regexp,
        "begin" => begin,
        "end" => end,
        "offset" => offset,
        "bytebegin" => bytebegin,
        "byteend" => byteend,
        "byteoffset" => byteoffset,
        "match" => group_match,
        "match_length" => match_length,
        "inspect" => inspect,
        "==" | "eql?" => equal,
        "hash" => hash,
        "dup" | "clone" => duplicate,
    });
}

pub type Match = Obj<MatchData>;

pub struct MatchData {
    needle: Needle,
    /// Frozen.
    pub subject: Str,
    /// Where the search began. It runs again if it skipped the groups and they are then read.
    from: usize,
    found: Found,
    found_again: OnceCell<Box<Found>>,
    /// The Regexp that stands for a needle of plain text.
    quoted: OnceCell<Regexp>,
}

impl Native for MatchData {
    const NAME: &'static str = "MatchData";

    fn trace(&self, tracer: &mut Tracer) {
        self.subject.trace(tracer);
        if let Some(regexp) = self.needle.regexp() {
            regexp.trace(tracer);
        }
    }
}

#[cold]
pub fn undefined_group(vm: &mut Vm, name: &[u8]) -> Unwind {
    vm.error(
        Core::IndexError,
        format!(
            "undefined group name reference: {}",
            String::from_utf8_lossy(name)
        ),
    )
}

impl Match {
    #[inline]
    pub(super) fn new(needle: Needle, subject: Str, from: usize, found: Found) -> Self {
        let data = MatchData {
            needle,
            subject,
            from,
            found,
            found_again: OnceCell::new(),
            quoted: OnceCell::new(),
        };
        Self::wrap(Core::MatchData.get(), data)
    }
}

impl MatchData {
    pub fn whole(&self) -> Span {
        self.found.whole.clone()
    }

    #[inline]
    fn groups(&self, vm: &mut Vm) -> Result<&Found> {
        if self.found.groups.len() == self.needle.group_count() {
            Ok(&self.found)
        } else {
            self.find_groups(vm)
        }
    }

    #[cold]
    fn find_groups(&self, vm: &mut Vm) -> Result<&Found> {
        if let Some(found) = self.found_again.get() {
            return Ok(found);
        }
        if let Some(regexp) = self.needle.regexp() {
            regexp.pattern(vm)?.groups_are_read.set(true);
        }
        let mut search = Search::new(vm, &self.needle, &self.subject)?;
        search.find(vm, self.from)?;
        Ok(self.found_again.get_or_init(|| Box::new(search.found)))
    }

    #[inline]
    pub fn span(&self, vm: &mut Vm, number: usize) -> Result<Option<Span>> {
        if number == 0 {
            Ok(Some(self.whole()))
        } else {
            Ok(self.groups(vm)?.group(number))
        }
    }

    #[inline]
    fn text(&self, vm: &mut Vm, number: usize) -> Result<Option<Str>> {
        Ok(self
            .span(vm, number)?
            .map(|span| self.subject.byte_slice(vm, span)))
    }

    pub fn whole_text(&self, vm: &mut Vm) -> Str {
        self.subject.byte_slice(vm, self.whole())
    }

    pub fn text_before(&self, vm: &mut Vm) -> Str {
        self.subject.byte_slice(vm, 0..self.found.whole.start)
    }

    pub fn text_after(&self, vm: &mut Vm) -> Str {
        let span = self.found.whole.end..self.subject.bytes(vm).len();
        self.subject.byte_slice(vm, span)
    }

    /// `$+`
    pub fn last_group(&self, vm: &mut Vm) -> Result<Option<Str>> {
        let span = self
            .groups(vm)?
            .groups
            .iter()
            .flatten()
            .next_back()
            .cloned();
        Ok(span.map(|span| self.subject.byte_slice(vm, span)))
    }

    /// The number of the group that a name stands for, or else the argument as an index, unchecked.
    #[inline]
    pub fn group_index(&self, vm: &mut Vm, group: &Value) -> Result<i64> {
        let name = match (group.as_sym(), group.as_str()) {
            (Some(symbol), _) => symbol.bytes(),
            (_, Some(text)) => text.bytes(vm),
            _ => return vm.convert_to_i64(group),
        };
        match self.needle.groups_named(name) {
            Some(numbers) => Ok(self.groups(vm)?.choose(numbers) as i64),
            None => {
                let name = name.to_vec();
                Err(undefined_group(vm, &name))
            }
        }
    }

    /// The group at an index. Counting from the end stops short of the whole match.
    #[inline]
    pub fn group_at(&self, index: i64) -> Option<usize> {
        let count = self.needle.group_count() as i64;
        let number = if index < 0 {
            Some(index + count + 1).filter(|&number| number > 0)?
        } else {
            index
        };
        (number <= count).then_some(number as usize)
    }

    /// What a group, given by its index or its name, matched.
    #[inline]
    pub fn group_text(&self, vm: &mut Vm, group: &Value) -> Result<Option<Str>> {
        let index = self.group_index(vm, group)?;
        self.group_at(index)
            .map_or(Ok(None), |number| self.text(vm, number))
    }

    /// As `begin` and its kin take their argument: a group that must exist.
    fn checked_span(&self, vm: &mut Vm, group: &Value) -> Result<Option<Span>> {
        let index = self.group_index(vm, group)?;
        match self.group_at(index) {
            Some(number) if index >= 0 => self.span(vm, number),
            _ => raise!(vm, IndexError, "index {index} out of matches"),
        }
    }

    fn texts(&self, vm: &mut Vm, first: usize) -> Result<Array> {
        let texts = Array::with_capacity(self.needle.group_count() + 1 - first);
        for number in first..=self.needle.group_count() {
            let text = self.text(vm, number)?;
            texts.push(vm, text);
        }
        Ok(texts)
    }

    fn named_groups(&self) -> impl Iterator<Item = (Str, &[usize])> {
        self.needle
            .regexp()
            .into_iter()
            .flat_map(|regexp| regexp.named_groups())
    }

    fn named_text(&self, vm: &mut Vm, numbers: &[usize]) -> Result<Option<Str>> {
        let number = self.groups(vm)?.choose(numbers);
        self.text(vm, number)
    }

    fn char_index(&self, vm: &Vm, offset: usize) -> usize {
        Chars::of(vm, &self.subject).index(offset)
    }
}

fn index(vm: &mut Vm, this: Match, group: Value, length: Option<Value>) -> Result<Value> {
    let values = match length.and_then(Value::non_nil) {
        Some(length) => vec![group, length],
        None if group.as_int().is_some_and(|index| index >= 0)
            || group.as_sym().is_some()
            || group.as_str().is_some() =>
        {
            return this.group_text(vm, &group).map(Value::from);
        }
        None => vec![group],
    };
    let texts = this.texts(vm, 0)?;
    vm.send(texts.value(), sym!("[]"), &values)
}

fn to_a(vm: &mut Vm, this: Match) -> Result<Array> {
    this.texts(vm, 0)
}

fn captures(vm: &mut Vm, this: Match) -> Result<Array> {
    this.texts(vm, 1)
}

fn named_captures(vm: &mut Vm, this: Match, keywords: Keywords) -> Result<Hash> {
    let [symbolize] = keywords.only(vm, ["symbolize_names"])?;
    captures_by_name(vm, &this, symbolize.is_some_and(|value| value.is_truthy()))
}

fn captures_by_name(vm: &mut Vm, this: &Match, symbolize: bool) -> Result<Hash> {
    let hash = Hash::new();
    for (name, numbers) in this.named_groups() {
        let key = if symbolize {
            name.to_sym(vm).into()
        } else {
            name.frozen().into()
        };
        let text = this.named_text(vm, numbers)?;
        hash.set(vm, key, text.into())?;
    }
    Ok(hash)
}

fn deconstruct_keys(vm: &mut Vm, this: Match, keys: Value) -> Result<Hash> {
    if keys.is_nil() {
        return captures_by_name(vm, &this, true);
    }
    let Some(keys) = keys.as_array() else {
        return Err(vm.wrong_type(&keys, "Array"));
    };
    let hash = Hash::new();
    if keys.len() <= this.named_groups().count() {
        for key in keys.iter() {
            let Some(name) = key.as_sym() else {
                return Err(vm.wrong_type(&key, "Symbol"));
            };
            let Some(numbers) = this.needle.groups_named(name.bytes()) else {
                break;
            };
            hash.set_symbol(name, this.named_text(vm, numbers)?);
        }
    }
    Ok(hash)
}

fn names(_: &mut Vm, this: Match) -> Array {
    this.named_groups().map(|(name, _)| name).collect()
}

fn values_at(vm: &mut Vm, this: Match, selectors: &[Value]) -> Result<Value> {
    let numbered = selectors.iter().map(|selector| {
        match selector.as_sym().is_some() || selector.as_str().is_some() {
            true => this.group_index(vm, selector).map(Value::int),
            false => Ok(selector.clone()),
        }
    });
    let selectors = numbered.collect::<Result<Vec<_>>>()?;
    let texts = this.texts(vm, 0)?;
    vm.send(texts.value(), sym!("values_at"), &selectors)
}

fn length(_: &mut Vm, this: Match) -> usize {
    this.needle.group_count() + 1
}

fn to_s(vm: &mut Vm, this: Match) -> Str {
    this.whole_text(vm)
}

fn pre_match(vm: &mut Vm, this: Match) -> Str {
    this.text_before(vm)
}

fn post_match(vm: &mut Vm, this: Match) -> Str {
    this.text_after(vm)
}

fn string(_: &mut Vm, this: Match) -> Str {
    this.subject.clone()
}

fn regexp(vm: &mut Vm, this: Match) -> Result<Regexp> {
    match (&this.needle, this.quoted.get()) {
        (Needle::Regexp(regexp), _) | (_, Some(regexp)) => Ok(regexp.clone()),
        (Needle::Text(text), None) => {
            let regexp = Regexp::quoting(vm, text)?;
            Ok(this.quoted.get_or_init(|| regexp).clone())
        }
    }
}

fn begin(vm: &mut Vm, this: Match, group: Value) -> Result<Option<usize>> {
    Ok(this
        .checked_span(vm, &group)?
        .map(|span| this.char_index(vm, span.start)))
}

fn end(vm: &mut Vm, this: Match, group: Value) -> Result<Option<usize>> {
    Ok(this
        .checked_span(vm, &group)?
        .map(|span| this.char_index(vm, span.end)))
}

fn offset(vm: &mut Vm, this: Match, group: Value) -> Result<Array> {
    let span = this.checked_span(vm, &group)?;
    let (start, end) = span
        .map(|span| {
            (
                this.char_index(vm, span.start),
                this.char_index(vm, span.end),
            )
        })
        .unzip();
    Ok(Array::pair(start, end))
}

fn bytebegin(vm: &mut Vm, this: Match, group: Value) -> Result<Option<usize>> {
    Ok(this.checked_span(vm, &group)?.map(|span| span.start))
}

fn byteend(vm: &mut Vm, this: Match, group: Value) -> Result<Option<usize>> {
    Ok(this.checked_span(vm, &group)?.map(|span| span.end))
}

fn byteoffset(vm: &mut Vm, this: Match, group: Value) -> Result<Array> {
    let (start, end) = this
        .checked_span(vm, &group)?
        .map(|span| (span.start, span.end))
        .unzip();
    Ok(Array::pair(start, end))
}

fn group_match(vm: &mut Vm, this: Match, group: Value) -> Result<Option<Str>> {
    Ok(this
        .checked_span(vm, &group)?
        .map(|span| this.subject.byte_slice(vm, span)))
}

fn match_length(vm: &mut Vm, this: Match, group: Value) -> Result<Option<usize>> {
    Ok(group_match(vm, this, group)?.map(|text| Chars::of(vm, &text).count()))
}

fn inspect(vm: &mut Vm, this: Match) -> Result<String> {
    let mut shown = String::from("#<MatchData");
    for (number, text) in this.texts(vm, 0)?.iter().enumerate() {
        let label = match this
            .named_groups()
            .find(|(_, numbers)| numbers.contains(&number))
        {
            Some((name, _)) => format!("{}:", name.text(vm)),
            None if number > 0 => format!("{number}:"),
            None => String::new(),
        };
        shown += &format!(" {label}{}", vm.inspect_text(&text)?);
    }
    Ok(shown + ">")
}

fn equal(vm: &mut Vm, this: Match, other: Value) -> Result<bool> {
    let Some(other) = other.cast::<MatchData>() else {
        return Ok(false);
    };
    let (own, theirs) = (regexp(vm, this.clone())?, regexp(vm, other.clone())?);
    Ok(this.subject.equals(vm, &other.subject)
        && object::equal(vm, own, theirs.into())?
        && this.whole() == other.whole()
        && this.groups(vm)?.groups == other.groups(vm)?.groups)
}

fn hash(vm: &mut Vm, this: Match) -> Result<i64> {
    let regexp = regexp(vm, this.clone())?;
    let parts = [
        object::hash(vm, regexp)?,
        this.whole().start as i64,
        this.whole().end as i64,
    ];
    Ok(parts
        .into_iter()
        .fold(vm.builtin_hash_code(this.subject.value()), combine_hashes))
}

fn duplicate(_: &mut Vm, this: Match) -> Match {
    let copy = Match::new(
        this.needle.clone(),
        this.subject.clone(),
        this.from,
        this.found.clone(),
    );
    copy.value().copy_ivars_from(this.value());
    copy
}
