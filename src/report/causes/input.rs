//! Trouble with input: text used as a number, and `gets` reading ARGV.

use super::super::operands::Operand;
use super::{Hint, Scene};
use crate::runtime::{Class, Core, Fault, Sym, Value, Vm};
use crate::syntax::ast::{AssignOperator, ExprKind};

pub fn argument_read_as_file(scene: &mut Scene) -> Option<Hint> {
    let call = scene.call().filter(|call| {
        call.receiver.is_none() && matches!(&*call.name, "gets" | "readline" | "readlines")
    })?;
    let name = &call.name;
    (scene.is(Core::SystemCallError) && scene.is_direct()).then(|| {
        Hint::new(format!(
            "A bare {name} takes the script's arguments for files to read. \
             Write $stdin.{name} to read the input."
        ))
    })
}

/// The conversion that makes a number of a String that spells one.
fn conversion(vm: &Vm, value: &Value) -> Option<&'static str> {
    let text = value.as_str()?.bytes(vm);
    let text = text[..text.len().min(100)].trim_ascii();
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    let parts: Vec<_> = digits.split(|byte| *byte == b'.').collect();
    match parts.len() {
        _ if !parts
            .iter()
            .all(|part| !part.is_empty() && part.iter().all(u8::is_ascii_digit)) =>
        {
            None
        }
        1 => Some("to_i"),
        2 => Some("to_f"),
        _ => None,
    }
}

pub fn numeric_text(scene: &mut Scene) -> Option<Hint> {
    let is_number = |value: &Value| value.is_a(Core::Numeric.get());
    let is_numeric = |operand: &Operand| {
        is_number(&operand.value) || conversion(scene.vm, &operand.value).is_some()
    };
    let is_mixed = |one: &Class, other: &Class| {
        let are = |text: &Class, number: &Class| {
            text.is_within(Core::String.get()) && number.is_within(Core::Numeric.get())
        };
        are(one, other) || are(other, one)
    };
    let mixes = match scene.fault() {
        Some(Fault::Mismatch(value, wanted)) => is_mixed(&value.class(), wanted.as_class()?),
        Some(Fault::Incomparable(one, other)) => is_mixed(&one.class(), &other.class()),
        _ => false,
    };
    let operator = match &scene.node.expr().kind {
        ExprKind::OpAssign(assign) if let AssignOperator::Binary(operator) = &assign.operator => {
            operator
        }
        ExprKind::Call(call) => &*call.name,
        _ => "",
    };
    let is_for_numbers = |name: Sym| {
        [Core::Integer, Core::Float]
            .iter()
            .any(|class| class.get().find_method(name).is_some())
    };
    let suspects: Vec<&Operand> = match scene.missing_method() {
        Some((_, name)) if is_for_numbers(name) => scene
            .operands
            .iter()
            .filter(|operand| operand.is_receiver)
            .collect(),
        None if !mixes || !scene.is_direct() => return None,
        // In `"Total: " + 3` it is the number that should be text.
        None if operator == "+" && !scene.operands.iter().all(is_numeric) => return None,
        // Other text among the arguments is as likely to be the trouble.
        None if scene.operands.iter().any(|operand| {
            !operand.is_receiver && operand.value.as_str().is_some() && !is_numeric(operand)
        }) =>
        {
            return None;
        }
        None => scene.operands.iter().collect(),
        Some(_) => return None,
    };
    let texts: Vec<_> = suspects
        .iter()
        .filter_map(|operand| Some((*operand, conversion(scene.vm, &operand.value)?)))
        .collect();
    let Some((operand, _)) = texts.first() else {
        let items = suspects
            .first()
            .filter(|_| matches!(operator, "sum" | "inject" | "reduce"))?
            .value
            .as_array()?;
        let conversions = items
            .iter()
            .take(100)
            .map(|item| conversion(scene.vm, &item))
            .collect::<Option<Vec<_>>>()?;
        let method = conversions
            .into_iter()
            .min()
            .filter(|_| scene.call().is_some_and(|call| call.block.is_none()))?;
        return Some(Hint::new(format!(
            "The elements are text, not numbers. Convert them first with map(&:{method})."
        )));
    };
    let method = texts.iter().map(|(_, method)| *method).min()?;
    let names: Option<Vec<String>> = texts
        .iter()
        .map(|(operand, _)| scene.quote(operand.span))
        .collect();
    let names = names.filter(|names| names.len() > 1 || !operand.is_evident());
    Some(Hint::new(match names.as_deref() {
        Some([name]) => format!("{name} is text, not a number. Convert it with {method}."),
        Some(names) => format!(
            "{} are text, not numbers. Convert them with {method}.",
            super::series(names, "and")
        ),
        None => format!("This is text, not a number. Convert it with {method}."),
    }))
}
