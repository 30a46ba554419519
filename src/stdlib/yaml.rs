//! `yaml`: the events of a YAML text, from which `ruby/psych/` builds nodes and objects.

use std::borrow::Cow;

use saphyr_parser::{Event, Parser, ScalarStyle, Span, Tag};

use crate::runtime::{Array, Result, Str, Value, Vm, methods, sym};

pub fn install(vm: &mut Vm) -> Result<()> {
    vm.class_at("Psych")?
        .define_module("Native")
        .define_singleton(methods! { "events" => events });
    Ok(())
}

fn tag_name(tag: Option<Cow<Tag>>) -> Value {
    tag.map(|tag| format!("{}{}", tag.handle, tag.suffix))
        .into()
}

/// The parser numbers anchors, from one.
fn anchor_name(number: usize) -> Value {
    (number > 0).then(|| number.to_string()).into()
}

/// Psych's numbers for the styles.
fn style_number(style: ScalarStyle) -> i64 {
    match style {
        ScalarStyle::Plain => 1,
        ScalarStyle::SingleQuoted => 2,
        ScalarStyle::DoubleQuoted => 3,
        ScalarStyle::Literal => 4,
        ScalarStyle::Folded => 5,
    }
}

/// The name of the `Psych::Handler` method for an event, and its arguments.
fn handler_call(event: Event, span: Span) -> Option<(Value, Vec<Value>)> {
    let collection = |anchor: usize, tag: Option<Cow<Tag>>| {
        let (implicit, style) = (tag.is_none(), if span.is_empty() { 1 } else { 2 });
        vec![
            anchor_name(anchor),
            tag_name(tag),
            implicit.into(),
            Value::int(style),
        ]
    };
    let (name, arguments) = match event {
        Event::Nothing => return None,
        Event::StreamStart => (sym!("start_stream"), vec![Value::int(1)]),
        Event::StreamEnd => (sym!("end_stream"), vec![]),
        Event::DocumentStart(explicit) => (
            sym!("start_document"),
            vec![Array::new().into(), Array::new().into(), (!explicit).into()],
        ),
        Event::DocumentEnd => (sym!("end_document"), vec![Value::TRUE]),
        Event::Alias(anchor) => (sym!("alias"), vec![anchor_name(anchor)]),
        Event::Scalar(text, style, anchor, tag) => {
            let is_plain = style == ScalarStyle::Plain;
            let is_bare_tag = tag
                .as_ref()
                .is_some_and(|tag| tag.handle.len() + tag.suffix.len() == 1);
            let (plain, quoted) = (
                is_bare_tag || tag.is_none() && is_plain,
                tag.is_none() && !is_plain,
            );
            let (text, style) = (Value::from(&*text), style_number(style).into());
            (
                sym!("scalar"),
                vec![
                    text,
                    anchor_name(anchor),
                    tag_name(tag),
                    plain.into(),
                    quoted.into(),
                    style,
                ],
            )
        }
        Event::SequenceStart(anchor, tag) => (sym!("start_sequence"), collection(anchor, tag)),
        Event::SequenceEnd => (sym!("end_sequence"), vec![]),
        Event::MappingStart(anchor, tag) => (sym!("start_mapping"), collection(anchor, tag)),
        Event::MappingEnd => (sym!("end_mapping"), vec![]),
    };
    Some((name.into(), arguments))
}

/// Rows of a name, arguments, and the line and column of the start and of the end, from zero.
/// A fault ends the list with a row named `error`.
fn events(vm: &mut Vm, _: Value, source: Str) -> Result<Array> {
    let (text, rows) = (source.to_text(vm), Array::new());
    for step in Parser::new_from_str(&text) {
        let failed = step.is_err();
        let (call, span) = match step {
            Ok((event, span)) => (handler_call(event, span), span),
            Err(error) => (
                Some((sym!("error").into(), vec![error.info().into()])),
                Span::empty(*error.marker()),
            ),
        };
        if let Some((name, arguments)) = call {
            let places = [span.start, span.end]
                .into_iter()
                .flat_map(|at| [at.line().saturating_sub(1), at.col()]);
            rows.push(
                vm,
                [name, arguments.into()]
                    .into_iter()
                    .chain(places.map(Value::from))
                    .collect::<Array>(),
            );
        }
        if failed {
            break;
        }
        vm.poll()?;
    }
    Ok(rows)
}
