//! What a recording adds to a report: arguments as they were at the call, and the lines that wrote the failing values.

use super::causes::Scene;
use super::frames::TraceFrame;
use super::operands::{Operand, operands, peek};
use super::snippet::Mark;
use super::text::{clip, escape};
use super::tree::{Tree, unwrapped, with_tree};
use crate::debug::why::{Subject, Write, last_write};
use crate::debug::{arguments_at_call, past};
use crate::runtime::{Core, Location, Value, Vm, journal};
use crate::syntax::Span;

/// How many frames from either end of a stack have their arguments recalled.
const RECALLED_FRAMES: usize = 50;
const MOST_WRITES: usize = 3;

/// Gives each of the user's frames the arguments that have been changed in place since its call, as they were.
pub fn recall_arguments(vm: &mut Vm, frames: &mut [TraceFrame]) {
    if !journal::is_on() {
        return;
    }
    let middle = RECALLED_FRAMES..frames.len().saturating_sub(RECALLED_FRAMES);
    let call = |(position, frame): (usize, &TraceFrame)| {
        let env = frame.env().filter(|it| it.code().source.is_users())?;
        let values: Vec<_> = frame.arguments().into_iter().map(|it| it.value).collect();
        (!middle.contains(&position) && !values.iter().all(Value::is_immediate))
            .then(|| (position, (env.clone(), values)))
    };
    let (positions, calls): (Vec<_>, Vec<_>) = frames.iter().enumerate().filter_map(call).unzip();
    for (position, earlier) in positions.into_iter().zip(arguments_at_call(vm, &calls)) {
        frames[position].at_call = earlier;
    }
}

/// The line that wrote an operand of the failing call.
pub struct Written {
    /// The variable, attribute or element that it wrote, as the source spells it.
    pub name: String,
    pub location: Location,
    pub is_change: bool,
}

impl Written {
    pub fn mark(&self) -> Mark {
        let verb = if self.is_change { "changed" } else { "written" };
        let text = format!("{} was {verb} here", self.name);
        Mark::new(&self.location.source, self.location.span, text)
    }

    fn of(write: &Write, name: &str, is_change: bool) -> Option<Self> {
        let Location { source, span } = write.frames.frames.first()?.location()?;
        // Of a statement over several lines, the first.
        let text = source.slice(span);
        let length = memchr::memchr(b'\n', text).unwrap_or(text.len());
        let span = Span::new(span.range().start, span.range().start + length);
        Some(Self {
            name: name.into(),
            location: Location { source, span },
            is_change,
        })
    }
}

/// The write behind an operand of the first of `frames`. A parameter is followed to what its caller passed.
fn trace(
    vm: &mut Vm,
    frames: &[TraceFrame],
    (tree, operand): (&Tree, &Operand),
    before: u64,
) -> Option<Written> {
    let env = frames.first()?.env()?;
    let target = || match &tree.at(frames[0].location.as_ref()?.span)?.expr().kind {
        crate::syntax::ast::ExprKind::OpAssign(assign) => Some(&assign.target),
        _ => None,
    };
    let (place, mut value_of) = ((env, env.frame().this()), |vm: &mut Vm, expr: &_| {
        peek(vm, env, expr)
    });
    let subject = match operand.expr {
        Some(expr) => Subject::of(vm, place, unwrapped(expr), &mut value_of)?,
        None => Subject::of_target(vm, place, target()?, &mut value_of)?,
    };
    // A method of that name may compute its result, and an `ensure` clause may have assigned it since.
    if subject
        .value(vm)
        .is_some_and(|now| !now.same(&operand.value))
    {
        return None;
    }
    let name = clip(&escape(tree.source.slice(operand.span)), 40);
    let write = last_write(vm, &subject, before);
    let is_text_or_list = operand.value.as_str().is_some()
        || operand.value.as_array().is_some()
        || operand.value.as_hash().is_some();
    let change = is_text_or_list
        .then(|| last_write(vm, &Subject::Contents(operand.value.clone()), before))
        .flatten();
    match (write, change) {
        (Some(write), change) if write.is_argument => {
            let passed = passed_by(vm, frames, &operand.value, before);
            passed.or_else(|| Written::of(&change?, &name, true))
        }
        (Some(write), Some(change)) if change.position < write.position => {
            Written::of(&write, &name, false)
        }
        (_, Some(change)) => Written::of(&change, &name, true),
        (write, None) => Written::of(&write?, &name, false),
    }
}

fn passed_by(vm: &mut Vm, frames: &[TraceFrame], value: &Value, before: u64) -> Option<Written> {
    const FURTHEST: usize = 12;
    let callers = frames.get(1..frames.len().min(FURTHEST))?;
    let caller = callers.first().filter(|caller| caller.is_users())?;
    let written = with_tree(caller.env()?, |tree| {
        let given = operands(vm, caller, tree.at(caller.location.as_ref()?.span)?);
        let mut same = (given.iter()).filter(|it| !it.is_receiver && it.value.same(value));
        let operand = same.next().filter(|_| same.next().is_none())?;
        trace(vm, callers, (tree, operand), before)
    });
    written.flatten()
}

/// The lines that wrote the operands that the error could be about.
pub fn writes(scene: &mut Scene) -> Vec<Written> {
    let Some(raised_at) = journal::is_on()
        .then(|| past::moment_of(scene.exception))
        .flatten()
    else {
        return Vec::new();
    };
    let mut suspects = scene.nil_operands();
    if suspects.is_empty() {
        let is_missing_method = scene.exception.is_a(Core::NameError.get());
        suspects = scene.operands.clone();
        suspects.retain(|it| !it.is_evident() && (it.is_receiver || !is_missing_method));
    }
    let frames = &scene.frames[scene.position..];
    let found = (suspects.iter().take(MOST_WRITES))
        .filter_map(|operand| trace(scene.vm, frames, (scene.tree, operand), raised_at));
    found.collect()
}
