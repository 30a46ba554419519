//! The report for programs: one JSON object on one line.

use super::diagnosis::Diagnosis;
use super::frames::{self, TraceFrame};
use super::text::escape;
use super::values::Renderer;
use crate::runtime::{Location, Value, Vm};
use crate::text::json::quote;

const VALUE_ROOM: usize = 200;
/// How many frames a deep stack keeps at its inner and outer ends.
const KEPT: (usize, usize) = (40, 10);
const MOST_CAUSES: usize = 20;

fn object(fields: &[(&str, String)]) -> String {
    let fields: Vec<String> = fields
        .iter()
        .map(|(name, value)| format!("\"{name}\":{value}"))
        .collect();
    format!("{{{}}}", fields.join(","))
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(","))
}

fn or_null(text: Option<String>) -> String {
    text.unwrap_or_else(|| "null".into())
}

fn place_fields(place: Option<&Location>) -> [(&'static str, String); 3] {
    [
        (
            "path",
            or_null(place.map(|place| quote(&escape(&place.source.path)))),
        ),
        ("line", or_null(place.map(|place| place.line().to_string()))),
        (
            "column",
            or_null(place.map(|place| place.source.column_of(place.span.start).to_string())),
        ),
    ]
}

fn origin_object((place, reason): &(Location, Option<String>)) -> String {
    let mut fields = place_fields(Some(place)).to_vec();
    fields.push(("reason", or_null(reason.as_deref().map(quote))));
    object(&fields)
}

fn frame_object(vm: &mut Vm, renderer: &mut Renderer, frame: &TraceFrame) -> String {
    let receiver = quote(&renderer.show(vm, &frame.receiver(), VALUE_ROOM));
    let mut variable = |name: &str, value: &Value| {
        let text = renderer.show_named(vm, name, value, VALUE_ROOM);
        object(&[
            (
                "name",
                or_null((!name.is_empty()).then(|| quote(&escape(name)))),
            ),
            ("value", quote(&text)),
        ])
    };
    let arguments = list(
        frame
            .arguments()
            .iter()
            .take(100)
            .map(|argument| variable(&argument.name, &argument.value)),
    );
    let locals = list(
        frame
            .locals()
            .iter()
            .take(100)
            .map(|(name, value)| variable(&name.text(), value)),
    );
    let mut fields = vec![("label", quote(&escape(frame.captured.label())))];
    fields.extend(place_fields(frame.location.as_ref()));
    fields.extend([
        ("receiver", receiver),
        ("arguments", arguments),
        ("locals", locals),
    ]);
    object(&fields)
}

pub fn render(vm: &mut Vm, exception: &Value) -> String {
    let mut renderer = Renderer::for_exception(vm, exception);
    let mut cause = None;
    for link in frames::chain(exception).iter().take(MOST_CAUSES + 1).rev() {
        let mut diagnosis = Diagnosis::of(vm, &mut renderer, link);
        let omitted = diagnosis.frames.len().saturating_sub(KEPT.0 + KEPT.1);
        if omitted > 0 {
            diagnosis.frames.drain(KEPT.0..KEPT.0 + omitted);
        }
        let mut fields = vec![
            ("class", quote(&diagnosis.class)),
            ("message", quote(&diagnosis.message.join("\n"))),
            ("help", or_null(diagnosis.help.as_deref().map(quote))),
        ];
        fields.extend(place_fields(diagnosis.place.as_ref()));
        fields.push((
            "origin",
            or_null(diagnosis.origin.as_ref().map(origin_object)),
        ));
        fields.push((
            "frames",
            list(
                diagnosis
                    .frames
                    .iter()
                    .map(|frame| frame_object(vm, &mut renderer, frame)),
            ),
        ));
        if !diagnosis.writes.is_empty() {
            let writes = diagnosis.writes.iter().map(|write| {
                let name = [("name", quote(&write.name))];
                object(&[&name[..], &place_fields(Some(&write.location))].concat())
            });
            fields.push(("writes", list(writes)));
        }
        fields.push(("omitted_frames", omitted.to_string()));
        if !diagnosis.given_lines.is_empty() {
            let lines = diagnosis
                .given_lines
                .iter()
                .map(|line| quote(&renderer.plain(line, VALUE_ROOM)));
            fields.push(("backtrace", list(lines.take(KEPT.0 + KEPT.1))));
        }
        fields.push(("cause", or_null(cause)));
        cause = Some(object(&fields));
    }
    or_null(cause) + "\n"
}
