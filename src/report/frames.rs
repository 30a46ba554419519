//! The frames of a stack as a report lists and numbers them, with their arguments and locals.

use std::rc::Rc;

use super::deadline;
use super::text::{clip, escape, short_path};
use super::values::Renderer;
use crate::load::EMBEDDED_PREFIX;
use crate::runtime::{
    Backtrace, BacktraceData, CapturedFrame, Class, Code, CodeKind, ConstantValue, Core, Env,
    Frame, FrameValues, Location, Overwritten, SavedArgs, Sym, Value, Visibility, Vm, sym,
};
use crate::syntax::ast::IT_PARAMETER;

const MOST_ARGUMENTS: usize = 16;

/// Whose code a frame runs.
#[derive(Clone, PartialEq, Eq)]
pub enum Origin {
    User,
    /// A gem or a library, by name.
    Library(String),
    Builtin,
}

#[derive(Clone)]
pub struct TraceFrame {
    pub captured: CapturedFrame,
    /// The frame that this one called, even if backtraces leave it out.
    pub callee: Option<CapturedFrame>,
    /// A builtin has the place of its caller.
    pub location: Option<Location>,
    pub origin: Origin,
    /// Frames of Ruby code count from 0, innermost first. Builtins have no number.
    pub number: Option<usize>,
    /// Whether the frames before this one ran in a fiber or a thread.
    pub resumes: bool,
    /// The position among the captured frames.
    pub(super) index: usize,
    /// Under a recording: for each argument that has been changed in place, a copy of it as it was passed.
    pub(super) at_call: Vec<Option<Value>>,
    /// Its locals, and those around it, that a `rescue` or an `ensure` has assigned since.
    pub(super) overwritten: Vec<Overwritten>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ArgumentKind {
    /// Given to a builtin or refused. It has a name only if a parameter would have taken it.
    Bare,
    Positional,
    Rest,
    Keyword,
    KeywordRest,
    Block,
}

pub struct Argument {
    pub kind: ArgumentKind,
    pub name: String,
    pub value: Value,
}

/// An exception and its causes, outermost first.
pub fn chain(exception: &Value) -> Vec<Value> {
    exception.causes().collect()
}

/// A constant's value, if reading it runs no code.
pub(super) fn loaded_constant(owner: &Class, name: Sym) -> Option<Value> {
    match owner.own_constant(name)?.value {
        ConstantValue::Set(value) => Some(value),
        _ => None,
    }
}

/// The gem or library that a file belongs to.
pub fn library_of(path: &str) -> Option<String> {
    let embedded = path.strip_prefix(EMBEDDED_PREFIX);
    let inside = embedded
        .map(|rest| rest.trim_start_matches("lib/ruby/"))
        .or_else(|| {
            crate::syntax::LIBRARY_FOLDERS
                .iter()
                .find_map(|folder| Some(path.rsplit_once(folder)?.1))
        });
    let Some(inside) = inside else {
        return super::failures::runner_of(path);
    };
    let name = inside
        .split('/')
        .find(|part| !part.starts_with(|first: char| first.is_ascii_digit()))?;
    Some(clip(&escape(name.trim_end_matches(".rb")), 40))
}

/// The frames of a captured stack, such as `Backtrace::capture` gives for the live one.
pub fn frames_of(backtrace: &Backtrace) -> Vec<TraceFrame> {
    let mut frames = list(backtrace);
    let beyond = backtrace.with_frames(backtrace.continuation.borrow().clone(), Vec::new());
    for (position, frame) in list(&beyond).into_iter().enumerate() {
        frames.push(TraceFrame {
            resumes: position == 0,
            index: backtrace.frames.len() + frame.index,
            ..frame
        });
    }
    // A script that itself lives in such a folder is still the user's.
    if frames.iter().all(|frame| frame.origin != Origin::User) {
        let main = frames
            .last()
            .map(|frame| frame.origin.clone())
            .filter(|origin| *origin != Origin::Builtin);
        frames
            .iter_mut()
            .filter(|frame| Some(&frame.origin) == main.as_ref())
            .for_each(|frame| frame.origin = Origin::User);
    }
    numbered(frames)
}

fn list(backtrace: &BacktraceData) -> Vec<TraceFrame> {
    let frame = |line: crate::runtime::BacktraceLine| {
        let captured = backtrace.frames[line.index].clone();
        let origin = match captured.location() {
            Some(place) => library_of(&place.source.path).map_or(Origin::User, Origin::Library),
            None => Origin::Builtin,
        };
        let callee = line
            .index
            .checked_sub(1)
            .map(|inner| backtrace.frames[inner].clone());
        let is_in_scope = |local: &&Overwritten| match &captured.values {
            FrameValues::Env(env) => env.frame().outwards().any(|it| it.address() == local.frame),
            _ => false,
        };
        let overwritten = backtrace.overwritten.borrow();
        TraceFrame {
            overwritten: overwritten.iter().filter(is_in_scope).cloned().collect(),
            captured,
            callee,
            location: line.location,
            origin,
            number: None,
            resumes: false,
            index: line.index,
            at_call: Vec::new(),
        }
    };
    backtrace.lines().into_iter().map(frame).collect()
}

fn numbered(mut frames: Vec<TraceFrame>) -> Vec<TraceFrame> {
    for (number, frame) in frames
        .iter_mut()
        .filter(|frame| frame.origin != Origin::Builtin)
        .enumerate()
    {
        frame.number = Some(number);
    }
    frames
}

/// The frames that were running when an exception was first raised.
pub(super) fn captured_by(exception: &Value) -> Vec<TraceFrame> {
    Backtrace::of(exception)
        .map(|backtrace| frames_of(&backtrace))
        .unwrap_or_default()
}

/// The frames that the report of an exception shows.
pub fn exception_frames(vm: &mut Vm, exception: &Value) -> Vec<TraceFrame> {
    stack_of(vm, exception).unwrap_or_default()
}

/// The frames of an exception. A backtrace that the program set picks from them, or else its lines are the error.
pub(super) fn stack_of(vm: &mut Vm, exception: &Value) -> Result<Vec<TraceFrame>, Vec<Vec<u8>>> {
    let frames = captured_by(exception);
    let given = match exception.has_builtin(sym!("backtrace")) {
        true => exception.ivar(sym!("backtrace")),
        false => deadline::attempt(vm, |vm| vm.send(exception, sym!("backtrace"), &[])),
    };
    let Some(given) = given.as_ref().and_then(Value::as_array) else {
        return Ok(frames);
    };
    let lines: Vec<Vec<u8>> = given
        .iter()
        .filter_map(|line| Some(line.as_str()?.bytes(vm).to_vec()))
        .collect();
    let own = Backtrace::of(exception).map_or(0, |backtrace| backtrace.frames.len());
    let (beyond, frames): (Vec<_>, Vec<_>) =
        frames.into_iter().partition(|frame| frame.index >= own);
    // Matched from the outside, since a program drops inner lines and recursion repeats them.
    let mut candidates = frames.into_iter().rev();
    let picked = lines
        .iter()
        .rev()
        .map(|line| candidates.find(|frame| frame.is_spelt_by(line)));
    match picked.collect::<Option<Vec<_>>>() {
        Some(picked) => Ok(numbered(picked.into_iter().rev().chain(beyond).collect())),
        None => Err(lines),
    }
}

/// The position of the innermost frame of the user's code that has started to run, or else of any Ruby code.
pub fn innermost_own(frames: &[TraceFrame]) -> Option<usize> {
    let running = |frame: &TraceFrame| frame.number.is_some() && frame.env().is_some();
    (frames
        .iter()
        .position(|frame| running(frame) && frame.is_users()))
    .or_else(|| frames.iter().position(running))
}

fn spell(name: Sym) -> String {
    if name.bytes() == IT_PARAMETER.as_bytes() {
        "it".into()
    } else {
        name.to_string()
    }
}

/// The arguments of a call that never got locals. `code` is what refused them.
fn bare_arguments(args: &SavedArgs, code: Option<&Rc<Code>>) -> Vec<Argument> {
    let (values, keywords) = args.args().split_keywords();
    let names = code.map_or(&[][..], |code| &code.names[..code.parameters.rest_slot()]);
    let bare = |(index, value): (usize, &Value)| {
        let name = names.get(index).copied().map(spell).unwrap_or_default();
        Argument {
            kind: ArgumentKind::Bare,
            name,
            value: value.clone(),
        }
    };
    let mut arguments: Vec<_> = values.iter().enumerate().map(bare).collect();
    let Some(keywords) = keywords else {
        return arguments;
    };
    let keyword = |(key, value): (Value, Value)| {
        Some(Argument {
            kind: ArgumentKind::Keyword,
            name: key.as_sym()?.to_string(),
            value,
        })
    };
    match keywords.iter().map(keyword).collect::<Option<Vec<_>>>() {
        Some(named) => arguments.extend(named),
        None => arguments.push(Argument {
            kind: ArgumentKind::Bare,
            name: String::new(),
            value: keywords.to_value(),
        }),
    }
    arguments
}

/// The arguments of a frame, as they were passed.
pub(super) fn arguments_of(frame: &CapturedFrame) -> Vec<Argument> {
    let env = match &frame.values {
        FrameValues::Omitted => return Vec::new(),
        FrameValues::Call(call) => return bare_arguments(&call.1, frame.code.as_ref()),
        FrameValues::Env(env) => env,
    };
    let code = env.code();
    let at = |kind, slot: usize| Argument {
        kind,
        name: spell(code.names[slot]),
        value: env.passed(slot),
    };
    let mut pieces = code.destructured.clone();
    let mut arguments = Vec::new();
    for (slot, (kind, name)) in code.parameter_list().into_iter().enumerate() {
        let kind = match kind {
            "rest" => ArgumentKind::Rest,
            "key" | "keyreq" => ArgumentKind::Keyword,
            "keyrest" => ArgumentKind::KeywordRest,
            "block" => ArgumentKind::Block,
            _ => ArgumentKind::Positional,
        };
        if name.is_some() || code.names[slot].bytes() == IT_PARAMETER.as_bytes() {
            arguments.push(at(kind, slot));
        } else if kind == ArgumentKind::Positional {
            arguments.extend(pieces.by_ref().map(|slot| at(kind, slot)));
        }
    }
    arguments
}

pub(super) fn receiver_of(frame: &CapturedFrame) -> Value {
    match &frame.values {
        FrameValues::Omitted => Value::NIL,
        FrameValues::Env(env) => env.frame().this().clone(),
        FrameValues::Call(call) => call.0.clone(),
    }
}

impl TraceFrame {
    /// Whether its code is part of balas: a builtin, or a built-in library.
    pub fn is_embedded(&self) -> bool {
        let place = self.captured.location();
        place.is_none_or(|place| place.source.path.starts_with(EMBEDDED_PREFIX))
    }

    pub fn is_users(&self) -> bool {
        self.origin == Origin::User
    }

    /// The variables of a frame of Ruby code that accepted its arguments.
    pub fn env(&self) -> Option<&Env> {
        match &self.captured.values {
            FrameValues::Env(env) if self.origin != Origin::Builtin => Some(env),
            _ => None,
        }
    }

    pub fn receiver(&self) -> Value {
        receiver_of(&self.captured)
    }

    pub fn arguments(&self) -> Vec<Argument> {
        let mut arguments = arguments_of(&self.captured);
        for (argument, earlier) in arguments.iter_mut().zip(&self.at_call) {
            if let Some(earlier) = earlier {
                argument.value = earlier.clone();
            }
        }
        arguments
    }

    /// A local of this frame or of one around it, as it was before any `rescue` or `ensure` assigned it.
    pub(super) fn local_at_raise(&self, home: &Frame, slot: usize) -> Value {
        let is_it = |local: &&Overwritten| (local.frame, local.slot) == (home.address(), slot);
        let kept = self.overwritten.iter().find(is_it);
        kept.map_or_else(|| home.local(slot), |local| local.value.clone())
    }

    /// What a local holds now, if that is not what it held at the raise.
    pub(super) fn later_value(&self, name: Sym) -> Option<Value> {
        let (home, slot) = self.env()?.find_local(name)?;
        Some(home.local(slot)).filter(|now| !now.same(&self.local_at_raise(home, slot)))
    }

    /// The frame's own locals, and the parameters that no longer hold what was passed.
    pub fn locals(&self) -> Vec<(Sym, Value)> {
        let Some(env) = self.env() else {
            return Vec::new();
        };
        let code = env.code();
        let parameters = code.parameters.count().max(code.destructured.end);
        let arguments = arguments_of(&self.captured).into_iter().zip(&self.at_call);
        let changed: Vec<_> = arguments
            .filter(|it| it.1.is_some())
            .map(|it| it.0.value)
            .collect();
        let slots = code
            .names
            .iter()
            .enumerate()
            .filter(|(_, name)| Code::is_visible_name(**name));
        slots
            .map(|(slot, name)| (slot, *name, self.local_at_raise(env.frame(), slot)))
            .filter(|(slot, _, value)| {
                let is_as_passed =
                    || value.same(&env.passed(*slot)) && !changed.iter().any(|it| it.same(value));
                !value.is_undefined() && (*slot >= parameters || !is_as_passed())
            })
            .map(|(_, name, value)| (name, value))
            .collect()
    }

    /// `path:line`
    pub fn place(&self) -> String {
        let place =
            |place: &Location| format!("{}:{}", short_path(&place.source.path), place.line());
        self.location.as_ref().map(place).unwrap_or_default()
    }

    fn is_spelt_by(&self, line: &[u8]) -> bool {
        let place = self
            .location
            .as_ref()
            .map_or_else(|| "balas".into(), Location::to_string);
        let rest = line.strip_prefix(format!("{place}:in '{}", self.captured.label()).as_bytes());
        matches!(rest, Some([b'\''] | [b'(', ..]))
    }

    /// Whether the frame is a builtin that programs call without a receiver, such as `Integer()`.
    pub(super) fn is_function(&self) -> bool {
        let is_function = |method: &crate::runtime::Method| {
            method.owner.same(Core::Kernel.get()) && method.visibility == Visibility::Private
        };
        self.origin == Origin::Builtin && self.captured.method.as_ref().is_some_and(is_function)
    }

    /// Ruby's label, but for a bare name at the top level, and `Note.new` for `Class#new`.
    pub fn label(&self) -> String {
        let label = self.captured.label();
        let class = self.receiver().as_class().and_then(|class| class.name());
        let in_object = self
            .captured
            .method
            .as_ref()
            .is_some_and(|method| method.home.same(Core::Object.get()));
        let label = match class {
            _ if self.is_function() => self.captured.base_label(),
            Some(class) if self.origin == Origin::Builtin => {
                format!("{class}.{}", self.captured.base_label())
            }
            None if self.origin == Origin::Builtin && label.starts_with("Enumerable#") => {
                label.replacen("Enumerable", &self.receiver().class_name(), 1)
            }
            _ if in_object => label.replacen("Object#", "", 1),
            _ => label,
        };
        clip(&escape(label), 120)
    }

    /// Each argument as `def` spells it, with its value in about `room` columns.
    pub(super) fn argument_texts(
        &self,
        vm: &mut Vm,
        renderer: &mut Renderer,
        room: usize,
        named: bool,
    ) -> Vec<String> {
        let mut arguments = self.arguments();
        arguments.retain(|argument| match argument.kind {
            ArgumentKind::Block => named && !argument.value.is_nil(),
            ArgumentKind::Rest if !named => argument
                .value
                .as_array()
                .is_none_or(|items| !items.is_empty()),
            ArgumentKind::KeywordRest if !named => {
                argument.value.as_hash().is_none_or(|hash| !hash.is_empty())
            }
            _ => true,
        });
        let mut texts = Vec::new();
        for Argument { kind, name, value } in arguments.iter().take(MOST_ARGUMENTS) {
            let value = renderer.show_named(vm, name, value, room);
            let name = clip(&escape(name.trim_start_matches(['*', '&'])), 60);
            // What is splatted reads as the arguments that it was gathered from.
            let inner = value
                .get(1..value.len().saturating_sub(1))
                .unwrap_or(&value)
                .to_string();
            texts.push(match kind {
                ArgumentKind::Keyword => format!("{name}: {value}"),
                ArgumentKind::Block => format!("&{name}"),
                ArgumentKind::Rest if named => format!("*{name} = {value}"),
                ArgumentKind::KeywordRest if named => format!("**{name} = {value}"),
                ArgumentKind::Rest | ArgumentKind::KeywordRest if value.starts_with(['[', '{']) => {
                    inner
                }
                ArgumentKind::Positional if named => format!("{name} = {value}"),
                _ => value,
            });
        }
        if arguments.len() > MOST_ARGUMENTS {
            texts.push(format!("… {} more", arguments.len() - MOST_ARGUMENTS));
        }
        texts
    }

    /// The call on one line: `Till#add(sum = 3, item = :tea)`.
    pub fn call_text(&self, vm: &mut Vm, renderer: &mut Renderer, room: usize) -> String {
        let arguments = self.argument_texts(vm, renderer, room, self.origin != Origin::Builtin);
        if arguments.is_empty() {
            self.label()
        } else {
            format!("{}({})", self.label(), arguments.join(", "))
        }
    }

    /// Whether the frame runs a block or an `eval`, which see the locals around them.
    pub(super) fn is_nested(&self) -> bool {
        self.captured
            .code
            .as_ref()
            .is_some_and(|code| matches!(code.kind, CodeKind::Block | CodeKind::Eval))
    }
}
