//! Regexp's matching methods, and the variables that tell of the last match.

use super::construction::text_operand;
use super::match_data::{Match, MatchData};
use super::object::Regexp;
use super::search::{Needle, Search};
use crate::runtime::{Block, Core, GlobalGetter, Result, Str, Sym, Value, Vm, methods, read_only};
use crate::text::Chars;

pub fn install(vm: &mut Vm) {
    Core::Regexp.get().define(methods! {
        "=~" => match_operator,
        "===" => case_equal,
        "~" => match_last_line,
        "match" => match_at,
        "match?" => matches_at,
    });
    Core::Regexp
        .get()
        .define_singleton(methods! { "last_match" => last_match });
    vm.define_global(
        "$~",
        (),
        Some(|vm, _| Ok(vm.last_match())),
        Some(assign_last_match),
    );
    let views: [(_, GlobalGetter); 4] = [
        ("$&", |vm, _| {
            view(vm, |vm, matched| Ok(matched.whole_text(vm).into()))
        }),
        ("$`", |vm, _| {
            view(vm, |vm, matched| Ok(matched.text_before(vm).into()))
        }),
        ("$'", |vm, _| {
            view(vm, |vm, matched| Ok(matched.text_after(vm).into()))
        }),
        ("$+", |vm, _| {
            view(vm, |vm, matched| matched.last_group(vm).map(Value::from))
        }),
    ];
    for (name, getter) in views {
        vm.define_global(name, (), Some(getter), Some(read_only));
    }
}

fn view(vm: &mut Vm, read: impl FnOnce(&mut Vm, &Match) -> Result<Value>) -> Result<Value> {
    vm.last_match()
        .cast()
        .map_or(Ok(Value::NIL), |matched| read(vm, matched))
}

fn assign_last_match(vm: &mut Vm, _: Sym, value: Value) -> Result<Value> {
    if !value.is_nil() && value.cast::<MatchData>().is_none() {
        return Err(vm.wrong_type(&value, "MatchData"));
    }
    vm.set_last_match(value);
    Ok(Value::NIL)
}

fn last_match(vm: &mut Vm, _: Value, group: Option<Value>) -> Result<Value> {
    view(vm, |vm, matched| match group {
        Some(group) => matched.group_text(vm, &group).map(Value::from),
        None => Ok(matched.to_value()),
    })
}

/// Searches from a byte offset, if there is a subject, and sets `$~`.
#[inline]
fn search(vm: &mut Vm, this: Regexp, start: Option<(Str, usize)>) -> Result<Option<Match>> {
    let Some((subject, from)) = start else {
        vm.set_last_match(Value::NIL);
        return Ok(None);
    };
    let needle = Needle::Regexp(this);
    let mut search = Search::new(vm, &needle, &subject)?;
    let is_found = search.find(vm, from)?;
    Ok(search.publish(vm, is_found))
}

/// The subject, and the byte offset of a position in it.
#[inline]
fn start(vm: &mut Vm, subject: &Value, position: Option<i64>) -> Result<Option<(Str, usize)>> {
    if subject.is_nil() {
        return Ok(None);
    }
    let subject = text_operand(vm, subject)?;
    let from = match position {
        None => Some(0),
        Some(index @ 0..) => Some(
            Chars::of(vm, &subject)
                .offset(index as usize)
                .unwrap_or(usize::MAX),
        ),
        Some(index) => {
            let index = Chars::of(vm, &subject)
                .count()
                .checked_sub(index.unsigned_abs() as usize);
            index.and_then(|index| Chars::of(vm, &subject).offset(index))
        }
    };
    Ok(from.map(|from| (subject, from)))
}

pub fn match_operator(vm: &mut Vm, this: Regexp, subject: Value) -> Result<Option<usize>> {
    let start = start(vm, &subject, None)?;
    Ok(search(vm, this, start)?
        .map(|matched| Chars::of(vm, &matched.subject).index(matched.whole().start)))
}

fn case_equal(vm: &mut Vm, this: Regexp, subject: Value) -> Result<bool> {
    let subject = subject.as_sym().map_or_else(
        || vm.try_to_str(&subject),
        |symbol| Ok(Some(symbol.to_str())),
    )?;
    Ok(search(vm, this, subject.zip(Some(0)))?.is_some())
}

fn match_last_line(vm: &mut Vm, this: Regexp) -> Result<Option<usize>> {
    let line = vm.last_line().as_str().cloned();
    match_operator(vm, this, line.into())
}

pub fn match_at(
    vm: &mut Vm,
    this: Regexp,
    subject: Value,
    position: Option<i64>,
    block: Option<Block>,
) -> Result<Value> {
    this.pattern(vm)?.groups_are_read.set(true);
    let start = start(vm, &subject, position)?.map(|(subject, from)| {
        let from = from.min(subject.bytes(vm).len());
        (subject, from)
    });
    match (search(vm, this, start)?, block) {
        (Some(matched), Some(block)) => block.call1(vm, matched.into()),
        (matched, _) => Ok(matched.into()),
    }
}

pub fn matches_at(
    vm: &mut Vm,
    this: Regexp,
    subject: Value,
    position: Option<i64>,
) -> Result<bool> {
    let Some((subject, from)) = start(vm, &subject, position)? else {
        return Ok(false);
    };
    Search::new(vm, &Needle::Regexp(this), &subject)?
        .with_groups(false)
        .find(vm, from)
}
