//! Finding the line that last wrote a variable, an attribute or an element.

use super::copies::is_container;
use super::methods::is_named;
use super::shallow_copy;
use super::timeline::{Sighting, Timeline};
use crate::builtins::structs::{members, storage_name};
use crate::runtime::journal::{self, Change, Entry};
use crate::runtime::{Backtrace, Code, Env, MethodBody, Sym, Unpacked, Value, Vm};
use crate::syntax::Span;
use crate::syntax::ast::{Arg, Expr, ExprKind, Target, TargetKind};

/// Gives the value of a receiver or a key.
type ValueOf<'a> = &'a mut dyn FnMut(&mut Vm, &Expr) -> Option<Value>;

pub enum Subject {
    /// A slot of a frame.
    Local(Env, usize),
    Ivar(Value, Sym),
    /// What an Array or a Hash holds under a key.
    Element(Value, Value),
    Global(Sym),
    ClassVariable(Sym),
    /// Anything in an object, or in a container that it keeps.
    Contents(Value),
}

pub struct Write {
    /// The position of the write itself.
    pub position: u64,
    /// The step that made it, and the frames then.
    pub moment: u64,
    pub frames: Backtrace,
    /// Whether it is a parameter that still holds what the call on that line gave it.
    pub is_argument: bool,
}

impl Subject {
    /// What an expression reads in a frame, with a `self`.
    pub fn of(vm: &mut Vm, place: (&Env, &Value), expr: &Expr, value_of: ValueOf) -> Option<Self> {
        let call = match &expr.kind {
            ExprKind::Local(name)
            | ExprKind::InstanceVar(name)
            | ExprKind::Global(name)
            | ExprKind::ClassVar(name) => return Self::variable(place, name),
            ExprKind::Call(call) if call.block.is_none() => call,
            _ => return None,
        };
        let receiver = match &call.receiver {
            Some(receiver) => value_of(vm, receiver)?,
            None => place.1.clone(),
        };
        let is_array = receiver.as_array().is_some();
        match (&*call.name, &call.args[..]) {
            ("[]" | "fetch" | "at" | "dig", [Arg::Positional(key)]) => {
                let key = value_of(vm, key)?;
                Self::element(vm, receiver, key)
            }
            ("first", []) if is_array => Self::element(vm, receiver, 0.into()),
            ("last", []) if is_array => Self::element(vm, receiver, (-1).into()),
            (name, []) => Self::attribute(receiver, Sym::new(name)),
            _ => None,
        }
    }

    /// The same, for the target of `+=`.
    pub fn of_target(
        vm: &mut Vm,
        place: (&Env, &Value),
        target: &Target,
        value_of: ValueOf,
    ) -> Option<Self> {
        match &target.kind {
            TargetKind::Local(name)
            | TargetKind::InstanceVar(name)
            | TargetKind::Global(name)
            | TargetKind::ClassVar(name) => Self::variable(place, name),
            TargetKind::Attribute { receiver, name, .. } => {
                Self::attribute(value_of(vm, receiver)?, Sym::new(name))
            }
            TargetKind::Index { receiver, args } if let [Arg::Positional(key)] = &args[..] => {
                let (holder, key) = (value_of(vm, receiver)?, value_of(vm, key)?);
                Self::element(vm, holder, key)
            }
            _ => None,
        }
    }

    fn variable((env, this): (&Env, &Value), name: &str) -> Option<Self> {
        let symbol = Sym::new(name);
        Some(match name.as_bytes() {
            [b'@', b'@', ..] => Self::ClassVariable(symbol),
            [b'@', ..] => Self::Ivar(this.clone(), symbol),
            // These belong to a frame, and a builtin writes them.
            b"$~" | b"$_" => return None,
            [b'$', ..] => Self::Global(symbol),
            _ => {
                let (frame, slot) = env.find_local(symbol)?;
                Self::Local(frame.env(), slot)
            }
        })
    }

    fn element(vm: &mut Vm, holder: Value, key: Value) -> Option<Self> {
        let key = match holder.unpack() {
            Unpacked::Array(items) => {
                let index = key.as_int()?;
                Value::int(index + if index < 0 { items.len() as i64 } else { 0 })
            }
            Unpacked::Hash(_) if key.is_immediate() || key.as_str().is_some() => key,
            // The journal knows a key as the object that is stored.
            Unpacked::Hash(hash) => {
                let mut is_it = |own: &Value| vm.eql(own, &key).map_err(|it| vm.take_jump(it));
                let mut keys = hash.iter().map(|(own, _)| own);
                let stored = keys.find(|own| matches!(is_it(own), Ok(true)));
                stored.unwrap_or(key)
            }
            _ => {
                let name = match key.unpack() {
                    Unpacked::Int(index) => *members(&holder.class())?.get(index as usize)?,
                    Unpacked::Str(name) => name.to_sym(vm),
                    _ => key.as_sym()?,
                };
                return Self::attribute(holder, name);
            }
        };
        Some(Self::Element(holder, key))
    }

    /// A reader, a member of a Struct, a field of an OpenStruct, or a method that has a variable of its name.
    fn attribute(object: Value, name: Sym) -> Option<Self> {
        let method = object.find_method(name);
        let member = members(&object.class()).and_then(|it| it.iter().position(|it| *it == name));
        let namesake = Sym::new(&format!("@{}", name.text().trim_end_matches('?')));
        let table = object.ivar(Sym::new("@table"));
        let variable = match (method.as_ref().map(|it| &it.body), member) {
            (Some(MethodBody::Reader(variable)), _) => *variable,
            (_, Some(index)) => storage_name(index),
            _ if object.ivar(namesake).is_some() => namesake,
            _ => {
                let table = table.filter(|it| {
                    (it.as_hash()).is_some_and(|table| table.get_symbol(name).is_some())
                })?;
                return Some(Self::Element(table, name.into()));
            }
        };
        Some(Self::Ivar(object, variable))
    }

    /// What it holds now.
    pub fn value(&self, vm: &Vm) -> Option<Value> {
        match self {
            Self::Local(env, slot) => Some(env.frame().local(*slot)),
            Self::Ivar(object, name) => Some(object.ivar_or_nil(*name)),
            Self::Element(holder, key) => Some(element(vm, holder, key).unwrap_or_default()),
            Self::Global(name) => Some(vm.stored_global(*name)),
            Self::ClassVariable(_) => None,
            Self::Contents(object) => Some(object.clone()),
        }
    }
}

fn is_same_key(vm: &Vm, key: &Value, other: &Value) -> bool {
    key.same(other) || (key.as_str().zip(other.as_str())).is_some_and(|(a, b)| a.equals(vm, b))
}

fn element(vm: &Vm, holder: &Value, key: &Value) -> Option<Value> {
    match holder.as_array() {
        Some(items) => items.get(usize::try_from(key.as_int()?).ok()?),
        None => (holder.as_hash()?.iter())
            .find_map(|(own, value)| is_same_key(vm, &own, key).then_some(value)),
    }
}

/// Whether a change to a collection is the one that put an element there. `copy` is as the change left it, and is
/// taken back past it: a change that moves or replaces many elements counts if this one was another before.
fn wrote_element(vm: &mut Vm, entry: Entry, copy: &Value, key: &Value) -> bool {
    let verdict = match entry {
        Entry::Element { index, .. } => Some(key.as_int() == Some(index as i64)),
        Entry::Change(Change::Pair(_, pair)) => Some(is_same_key(vm, pair.key(), key)),
        _ => None,
    };
    let after = verdict.is_none().then(|| element(vm, copy, key)).flatten();
    entry.undo_in(vm, copy);
    verdict
        .unwrap_or_else(|| element(vm, copy, key).map(|it| it.bits()) != after.map(|it| it.bits()))
}

/// The entry is known to be of one of the subject's holders, if it has any.
fn is_write(vm: &mut Vm, timeline: &Timeline, sighting: &Sighting, subject: &Subject) -> bool {
    let is_in = |env: &Env| sighting.visit.is_some_and(|it| timeline.is_of(it, env));
    match (subject, sighting.entry) {
        (Subject::Local(env, own), Entry::Local { slot, .. }) => *own == slot && is_in(env),
        (Subject::Local(home, own), Entry::SharedLocal { slot, env, .. }) => {
            *own == slot && home.same(env)
        }
        (Subject::Local(env, slot), Entry::Start(_)) => {
            *slot < env.code().parameters.count() && is_in(env)
        }
        (Subject::Ivar(holder, own), Entry::Ivar { name, object, .. }) => {
            *own == name && holder.same(object)
        }
        (Subject::Global(own), Entry::Change(change)) => {
            matches!(change, Change::Global(name, _) if name == own)
        }
        (Subject::ClassVariable(own), Entry::Change(change)) => {
            matches!(change, Change::ClassVariable(_, name, _) if name == own)
        }
        (Subject::Contents(_), _) => true,
        (Subject::Element(copy, key), entry) => wrote_element(vm, entry, copy, key),
        _ => false,
    }
}

/// In `size = if big` and the like, the last line to start is one of a branch. This gives the assignment around it.
fn assignment_around(code: &Code, step: Span, subject: &Subject) -> Span {
    let name = match subject {
        Subject::Local(env, slot) => env.code().names[*slot],
        Subject::Ivar(_, name) | Subject::Global(name) | Subject::ClassVariable(name) => *name,
        _ => return step,
    };
    let assigns = |span: &Span| {
        let rest = code.source.slice(*span).strip_prefix(name.bytes());
        let sign = rest.and_then(|rest| rest.split(u8::is_ascii_whitespace).nth(1));
        rest.is_some_and(|rest| rest.starts_with(b" "))
            && matches!(sign, Some(b"=" | b"||=" | b"&&=" | b"+=" | b"-="))
    };
    let starts_its_line = |span: &Span| {
        let line = code.source.line_text(code.source.line_of(span.start));
        line.trim_ascii_start().starts_with(name.bytes())
    };
    let spans = code.statements.iter().map(|&(_, span)| span);
    spans
        .filter(|span| span.start <= step.start && step.end <= span.end)
        .filter(|span| assigns(span) && starts_its_line(span))
        .max_by_key(|span| span.start)
        .unwrap_or(step)
}

/// An object, and the Strings, Arrays, Hashes and Sets in its variables, with what those Sets are made of.
fn with_containers(object: &Value) -> Vec<Value> {
    let parts = |holder: &Value| holder.all_ivars().into_iter().map(|(_, part)| part);
    let mut found = vec![object.clone()];
    for part in parts(object).filter(|part| !part.is_immediate()) {
        let is_set = (part.class().ancestors().iter()).any(|it| is_named(it, "::Set"));
        if is_set {
            found.extend(parts(&part).filter(is_container));
        }
        if is_set || is_container(&part) {
            found.push(part);
        }
    }
    found
}

/// The last write before a position, if the recording has it and the user's code made it or called what did.
pub fn last_write(vm: &mut Vm, subject: &Subject, before: u64) -> Option<Write> {
    let now = super::past::now();
    // An element is looked for in a copy, which is taken back change by change.
    let (holders, in_copy) = match subject {
        Subject::Element(holder, key) => (
            Some(vec![holder.clone()]),
            Some(Subject::Element(shallow_copy(vm, holder)?, key.clone())),
        ),
        Subject::Contents(object) => (Some(with_containers(object)), None),
        _ => (None, None),
    };
    let subject = in_copy.as_ref().unwrap_or(subject);
    journal::read(|log| {
        let mut timeline = Timeline::new(vm, log);
        let write = loop {
            let sighting = timeline.next()?;
            let object = sighting.entry.object();
            if sighting.position < now
                && (holders.as_ref())
                    .is_none_or(|all| object.is_some_and(|it| all.iter().any(|own| own.same(it))))
                && is_write(vm, &timeline, &sighting, subject)
                && sighting.position < before
            {
                break sighting;
            }
        };
        let (running, execution) = (timeline.visits_met(), timeline.execution);
        let mut sought = None;
        loop {
            let sighting = timeline.next()?;
            if let (Entry::Step { span, .. }, Some(visit)) = (sighting.entry, sighting.visit)
                && visit < running
                && timeline.execution == execution
                && *sought.get_or_insert_with(|| {
                    (
                        visit,
                        assignment_around(timeline.code(visit), span, subject),
                    )
                }) == (visit, span)
            {
                return Some(Write {
                    position: write.position,
                    moment: sighting.position,
                    frames: timeline.frames(visit, span),
                    is_argument: matches!(write.entry, Entry::Start(_)),
                });
            }
        }
    })
}
