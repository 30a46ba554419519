//! Source lines in a box, with labels under them.
//!
//! ariadne lays the labels out. It is given one line at a time, already clipped and escaped and with
//! positions in characters, since it neither clips nor escapes and panics on a bad byte offset.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use ariadne::{Config, Label, Report, ReportKind};
use bstr::ByteSlice;

use super::Style;
use super::secrets::{HIDDEN, Secrets, blot};
use super::text::{Tone, clip, escape, short_path, width, wrap};
use crate::runtime::Location;
use crate::syntax::{Source, Span};

/// The room that a clipped line leaves for the text of its labels.
const LABEL_ROOM: usize = 28;
/// How much of that room may be lost before the start of a line is cut for it.
const SLACK: usize = 2;
/// Only this many bytes either side of a line's first mark are looked at.
const REACH: usize = 600;
const DEEPEST_INDENT: usize = 8;

/// A place to point at. With no text it is only underlined. Of several lines, the first is shown.
#[derive(Clone)]
pub struct Mark {
    pub location: Location,
    pub text: String,
}

impl Mark {
    pub fn new(source: &Rc<Source>, span: Span, text: impl Into<String>) -> Self {
        let location = Location {
            source: source.clone(),
            span,
        };
        Self {
            location,
            text: text.into(),
        }
    }

    /// The start, kept within the text. The end of a text is the end of its last line.
    fn start(&self) -> usize {
        let text = &self.location.source.text;
        (self.location.span.start as usize).min(text.len() - usize::from(text.ends_with(b"\n")))
    }

    fn line(&self) -> i32 {
        self.location.source.line_of(self.start() as u32)
    }
}

/// A source line as it is shown: each character, with the offset in the source that it stands for.
struct Line(Vec<(usize, char)>);

impl Line {
    fn around(source: &Rc<Source>, offset: usize, secrets: &Secrets) -> Self {
        let start = source.text[..offset]
            .rfind_byte(b'\n')
            .map_or(0, |at| at + 1);
        let text = source.line_text(source.line_of(offset as u32));
        let near = (offset - start).saturating_sub(REACH).min(text.len())
            ..text.len().min(offset - start + REACH);
        let hidden = secrets.find_in_code(source, source.line_of(offset as u32), near.end);
        let mut cells = Vec::new();
        for (from, to, character) in text[near.clone()].char_indices() {
            let (from, to) = (near.start + from, near.start + to);
            let shown = match hidden.iter().find(|range| range.contains(&from)) {
                Some(range) if range.start == from => HIDDEN.into(),
                Some(_) => String::new(),
                None if character == '\t' => "  ".into(),
                None => escape(&text[from..to]),
            };
            cells.extend(shown.chars().map(|character| (start + from, character)));
        }
        Self(cells)
    }

    fn indent(&self) -> usize {
        self.0
            .iter()
            .take_while(|(_, character)| *character == ' ')
            .count()
    }

    fn text(&self, range: Range<usize>) -> String {
        self.0[range]
            .iter()
            .map(|(_, character)| character)
            .collect()
    }

    fn position(&self, offset: usize) -> usize {
        self.0.partition_point(|(at, _)| *at < offset)
    }

    /// Cuts the line to `room` columns. If more are `needed`, it loses its start, but nothing from `first` on.
    fn narrow(&mut self, first: usize, needed: usize, room: usize) {
        let first = self.position(first);
        let (overflow, indent) = (needed.saturating_sub(room), self.indent().min(first));
        if overflow > indent + SLACK && first > indent + 2 {
            self.0.drain(..overflow.min(first - 2));
            self.0[0].1 = '…';
        } else {
            let excess = width(&self.text(0..self.0.len())).saturating_sub(room);
            self.0.drain(..overflow.max(excess).min(indent));
        }
        let kept = clip(&self.text(0..self.0.len()), room).chars().count();
        if kept < self.0.len() {
            self.0.truncate(kept);
            self.0[kept - 1].1 = '…';
        }
    }
}

/// The rows that go under a line: underlines, and arrows to the texts.
fn label_rows(text: &str, marks: &[(Range<usize>, &str)], room: usize) -> Vec<String> {
    let columns = |range: Range<usize>| {
        width(
            &text
                .chars()
                .take(range.end)
                .skip(range.start)
                .collect::<String>(),
        )
    };
    let labelled: Vec<_> = marks
        .iter()
        .filter(|(_, message)| !message.is_empty())
        .collect();
    if labelled.is_empty() {
        let underline = |(range, _): &(Range<usize>, &str)| {
            " ".repeat(columns(0..range.start)) + &"─".repeat(columns(range.clone()).max(1))
        };
        return marks.first().map(underline).into_iter().collect();
    }
    // Each label is given a number for a text, so that no text can be taken for a part of the drawing.
    let labels = labelled
        .iter()
        .enumerate()
        .map(|(index, (range, _))| Label::new(range.clone()).with_message(index));
    let mut drawn = Vec::new();
    let report =
        Report::build(ReportKind::Error, 0..0).with_config(Config::default().with_color(false));
    _ = report
        .with_labels(labels)
        .finish()
        .write(ariadne::Source::from(format!("{text}  ")), &mut drawn);
    let drawn = String::from_utf8_lossy(&drawn);
    let mut rows = Vec::new();
    for row in drawn
        .lines()
        .filter_map(|row| row.strip_prefix("   │ "))
        .map(str::trim_end)
    {
        let label = row
            .rsplit_once(' ')
            .and_then(|(arrow, index)| Some((arrow, labelled.get(index.parse::<usize>().ok()?)?)));
        match label {
            Some((arrow, (_, message))) => rows.extend(labelled_arrow(arrow, message, room)),
            None if row.contains(['─', '┬']) => rows.push(row.into()),
            None => {}
        }
    }
    rows
}

/// An arrow and its text. A text with too little room wraps, and goes to the arrow's left if there is more there.
fn labelled_arrow(arrow: &str, message: &str, room: usize) -> Vec<String> {
    let mut arrow = arrow.to_string();
    while width(&arrow) + 1 + width(message) > room && arrow.ends_with("───") {
        arrow.pop();
    }
    let right = room.saturating_sub(width(&arrow) + 1);
    let blanks = arrow.len() - arrow.trim_start().len();
    let left = blanks.saturating_sub(3);
    let goes_left = right < width(message).min(left) && arrow[blanks..].starts_with('╰');
    let mut rows = wrap(message, if goes_left { left } else { right.max(8) });
    let widest = rows.iter().map(|row| width(row)).max().unwrap_or(0);
    let margin = " ".repeat(if goes_left {
        left.saturating_sub(widest)
    } else {
        width(&arrow) + 1
    });
    rows.iter_mut()
        .skip(1)
        .for_each(|row| row.insert_str(0, &margin));
    rows[0] = match goes_left {
        true => format!(
            "{margin}{} {}╯",
            rows[0],
            "─".repeat(widest - width(&rows[0]) + 2)
        ),
        false => format!("{arrow} {}", rows[0]),
    };
    rows
}

/// The box for some marks and a line of help. `place` is named at its top.
pub fn draw(
    place: &Location,
    marks: &[Mark],
    help: Option<&str>,
    secrets: &Secrets,
    style: &Style,
) -> Vec<String> {
    let place = Mark {
        location: place.clone(),
        text: String::new(),
    };
    let is_elsewhere = |mark: &Mark| !Rc::ptr_eq(&mark.location.source, &place.location.source);
    let mut marks: Vec<&Mark> = marks.iter().collect();
    marks.sort_by_key(|mark| {
        (
            is_elsewhere(mark),
            mark.location.source.path.clone(),
            mark.start(),
        )
    });
    let digits = marks
        .iter()
        .map(|mark| mark.line().to_string().len())
        .max()
        .unwrap_or(1);
    let room = style.columns().saturating_sub(digits + 4).max(24);
    let quiet = |text: &str| Tone::Quiet.paint(text, style.colour);
    let margin = " ".repeat(digits + 2);
    let bar = quiet(&format!("{margin}│"));
    let heading = |corner: &str, mark: &Mark| {
        let source = &mark.location.source;
        let name = format!(
            "{}:{}:{}",
            short_path(&source.path),
            mark.line(),
            source.column_of(mark.start() as u32)
        );
        let room = style.width.map_or(usize::MAX, |_| room - 4);
        let mut rows = wrap(&name, room);
        let (first, last) = (quiet(&format!("{margin}{corner}─[")), rows.len() - 1);
        rows[last] += &format!(" {}", quiet("]"));
        let leads = std::iter::once(first).chain(std::iter::repeat(format!("{bar}  ")));
        let rows = leads.zip(rows).map(|(lead, row)| format!("{lead} {row}"));
        rows.chain([bar.clone()]).collect::<Vec<_>>()
    };
    let same_source =
        |one: &Mark, other: &Mark| Rc::ptr_eq(&one.location.source, &other.location.source);
    let groups: Vec<_> = marks
        .chunk_by(|one, other| same_source(one, other) && one.line() == other.line())
        .collect();
    let lines = groups
        .iter()
        .map(|group| Line::around(&group[0].location.source, group[0].start(), secrets));
    let lines: Vec<Line> = lines.collect();
    let surplus = lines
        .iter()
        .map(Line::indent)
        .min()
        .unwrap_or(0)
        .saturating_sub(DEEPEST_INDENT);

    let mut rows = heading("╭", &place);
    let mut previous: Option<&Mark> = None;
    for (group, mut line) in groups.into_iter().zip(lines) {
        let first = group[0];
        if !same_source(previous.unwrap_or(&place), first) {
            rows.push(bar.clone());
            rows.extend(heading("├", first));
        } else if previous.is_some_and(|previous| previous.line().wrapping_add(1) != first.line()) {
            rows.push(quiet(&format!("{margin}┆")));
        }
        previous = Some(first);
        line.0.drain(..surplus);
        let end = group
            .iter()
            .map(|mark| mark.location.span.end as usize)
            .max()
            .unwrap_or(0);
        // A label's text starts a little past the middle of what it points at.
        let needs = |mark: &&Mark| {
            let middle = line.position((mark.start() + mark.location.span.end as usize) / 2);
            width(&line.text(0..middle)) + (width(&mark.text) + 4).min(LABEL_ROOM)
        };
        let needed = group
            .iter()
            .map(needs)
            .max()
            .unwrap_or(0)
            .max(width(&line.text(0..line.position(end))) + 2);
        line.narrow(first.start(), needed, room);
        let range = |mark: &Mark| {
            let start = line.position(mark.start());
            start
                ..line
                    .position(mark.location.span.end as usize)
                    .max(start + 1)
        };
        let ranges: Vec<_> = group
            .iter()
            .map(|mark| (range(mark), &mark.text[..]))
            .collect();
        let text = line.text(0..line.0.len());
        rows.push(
            format!("{} {text}", quiet(&format!(" {:>digits$} │", first.line())))
                .trim_end()
                .into(),
        );
        let labels = label_rows(
            &text,
            &ranges,
            if style.width.is_some() {
                room
            } else {
                usize::MAX
            },
        );
        rows.extend(
            labels
                .iter()
                .map(|row| format!("{bar} {}", Tone::Mark.paint(row, style.colour))),
        );
    }
    if let Some(help) = help {
        rows.push(bar.clone());
        rows.extend(
            help_rows(help, style, digits + 4)
                .iter()
                .map(|row| format!("{bar} {row}")),
        );
    }
    rows.push(quiet(&format!("{}╯", "─".repeat(digits + 2))));
    rows
}

/// `Help: ...`, wrapped in a terminal where `used` columns are taken.
pub fn help_rows(help: &str, style: &Style, used: usize) -> Vec<String> {
    let room = style
        .width
        .map_or(usize::MAX, |width| width.saturating_sub(used + 6).max(20));
    let lead = |index| {
        if index == 0 {
            Tone::Help.paint("Help:", style.colour)
        } else {
            " ".repeat(5)
        }
    };
    wrap(help, room)
        .iter()
        .enumerate()
        .map(|(index, row)| format!("{} {row}", lead(index)))
        .collect()
}

/// The lines around a place, with an arrow at its own.
pub fn excerpt(place: &Location, context: i32, secrets: &Secrets, style: &Style) -> Vec<String> {
    let own = Mark::new(&place.source, place.span, "").line();
    let lines = own.saturating_sub(context)..=own.saturating_add(context);
    excerpt_of(place, lines, secrets, style)
}

/// Those of some lines that the place's source has, with an arrow at its own.
pub fn excerpt_of(
    place: &Location,
    lines: RangeInclusive<i32>,
    secrets: &Secrets,
    style: &Style,
) -> Vec<String> {
    let source = &place.source;
    let own = Mark::new(source, place.span, "").line();
    let last = source
        .line_of(source.text.len().saturating_sub(1) as u32)
        .min(*lines.end());
    let digits = last.to_string().len();
    let row = |line: i32| {
        let room = style.columns().saturating_sub(digits + 6).max(24);
        let hidden = secrets.find_in_code(source, line, room * 4);
        let text = blot(source.line_text(line), hidden, room * 4)
            .0
            .replace("\t", "  ");
        let margin = format!(
            "{} {line:>digits$} │",
            if line == own { "=>" } else { "  " }
        );
        let tone = if line == own { Tone::Mark } else { Tone::Quiet };
        format!(
            "{} {}",
            tone.paint(&margin, style.colour),
            clip(&escape(text), room)
        )
        .trim_end()
        .to_string()
    };
    (source.first_line.max(*lines.start())..=last)
        .map(row)
        .collect()
}
