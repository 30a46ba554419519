//! The part of a large value that is at fault: an element, a byte, or a line of data.

use std::path::Path;
use std::rc::Rc;

use bstr::ByteSlice;

use super::super::secrets::blot;
use super::super::snippet::Mark;
use super::super::text::clip;
use super::{Hint, Scene};
use crate::runtime::{Fault, Str, Value};
use crate::syntax::{Source, Span};
use crate::text::Encoding;

/// How far before a quoted line a secret may start, and how much is quoted after the fault.
const REACH: usize = 4096;

/// The element that a builtin such as `sum` or `join` could not take, or the pair that `sort` could not compare.
pub fn elements(scene: &mut Scene) -> Option<Hint> {
    let collection = scene.frames[..scene.position].last()?.receiver();
    let index_of = |element: &Value| {
        collection
            .as_array()?
            .iter()
            .position(|held| held.same(element))
    };
    let mut culprits = Fault::elements_of(scene.exception);
    if let (Some(Fault::Incomparable(one, other)), []) = (scene.fault(), &culprits[..]) {
        culprits = vec![(one.clone(), one), (other.clone(), other)];
    }
    // The operands of a comparison that is written out are in the snippet already.
    let is_shown = |value: &Value| {
        scene
            .operands
            .iter()
            .any(|operand| operand.value.same(value))
    };
    if !scene.is_direct() || culprits.iter().all(|(element, _)| is_shown(element)) {
        return None;
    }
    culprits.sort_by_key(|(element, _)| index_of(element));
    let is_pair = culprits.len() == 2;
    let mut describe = |(element, made): &(Value, Value)| {
        let place = index_of(element).map(|index| format!(" at index {index}"));
        let text = scene.renderer.show(scene.vm, element, 60) + &place.unwrap_or_default();
        match made.same(element) {
            true => text,
            false => format!("{} (from {text})", scene.show(made)),
        }
    };
    let texts: Vec<String> = culprits.iter().map(&mut describe).collect();
    Some(Hint::new(match is_pair {
        true => format!("These two cannot be compared: {}.", texts.join(" and ")),
        false => format!("It failed on {}.", texts.concat()),
    }))
}

/// A place in a String, counted from one.
struct Place {
    line: usize,
    column: usize,
    mark: Mark,
}

/// Points into a String as into a file called `name`, with its secrets hidden.
fn point_into(
    scene: &Scene,
    text: &Str,
    (offset, first_line): (usize, usize),
    name: &str,
    label: &str,
) -> Place {
    let bytes = text.bytes(scene.vm);
    let offset = offset.min(bytes.trim_ascii_end().len());
    let line_start = |text: &[u8]| text.rfind_byte(b'\n').map_or(0, |at| at + 1);
    let start = line_start(&bytes[..offset]);
    let line = first_line.saturating_add(memchr::memchr_iter(b'\n', &bytes[..start]).count());
    let from = start.saturating_sub(REACH);
    let (window, at, end) = (&bytes[from..], offset - from, offset - from + REACH);
    let hidden = scene.renderer.secrets.find(window, end);
    let earlier = hidden
        .iter()
        .filter(|range| range.end <= at)
        .cloned()
        .collect();
    let covering = hidden.iter().find(|range| range.contains(&at));
    let cut = covering.map_or(at, |range| range.start);
    let at = blot(&window[..cut], earlier, cut).0.len();
    let shown = blot(window, hidden, end).0;
    let shown_start = line_start(&shown[..at]);
    let source = Source::new(
        name.into(),
        shown[shown_start..].to_vec(),
        line.min(i32::MAX as usize) as i32,
    );
    let span = Span::new(at - shown_start, at - shown_start + 1);
    Place {
        line,
        column: bytes[start..offset].chars().count() + 1,
        mark: Mark::new(&Rc::new(source), span, label),
    }
}

pub fn bad_byte(scene: &mut Scene) -> Option<Hint> {
    let Fault::BrokenText(text) = scene.fault()? else {
        return None;
    };
    let bytes = text.bytes(scene.vm);
    let offset = std::str::from_utf8(bytes)
        .err()
        .filter(|_| text.encoding() == Encoding::Utf8)?
        .valid_up_to();
    let place = point_into(scene, &text, (offset, 1), "the text", "not UTF-8");
    let help = format!(
        "The byte at offset {offset} is not UTF-8. Read the text in the encoding that it has, or mend it with scrub."
    );
    Some(Hint::new(help).with(place.mark))
}

/// The line of CSV, YAML or JSON that its parser refused.
pub fn data(scene: &mut Scene) -> Option<Hint> {
    let Fault::Data {
        text,
        offset,
        first_line,
    } = scene.fault()?
    else {
        return None;
    };
    let file_named = |value: &Value| {
        let name = value.as_str()?.bytes(scene.vm);
        let name = name.to_str().ok().filter(|name| name.len() < REACH)?;
        Path::new(name).is_file().then(|| name.to_owned())
    };
    let entry = scene.frames[..scene.position]
        .last()
        .map(|frame| frame.arguments());
    let given = entry.and_then(|arguments| file_named(&arguments.first()?.value));
    if let Some(name) = given
        .as_ref()
        .filter(|name| name.as_bytes() == text.bytes(scene.vm))
    {
        return Some(Hint::new(format!(
            "This is the name of a file, and the parser wants its content: File.read({:?}).",
            clip(name, 60)
        )));
    }
    let name = given.unwrap_or_else(|| "the text".into());
    let Place { line, column, mark } = point_into(scene, &text, (offset, first_line), &name, "");
    let help = format!("The parser stopped at line {line}, column {column} of {name}.");
    Some(Hint::new(help).with(mark))
}
