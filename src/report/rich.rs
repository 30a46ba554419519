//! The report for people: headline, snippet and frames, for each exception of a chain.

use super::diagnosis::Diagnosis;
use super::fold::{self, Row};
use super::frames::{self, Origin, TraceFrame};
use super::text::{Tone, clip, count, escape, fill, width, with_commas, wrap};
use super::values::Renderer;
use super::{Style, snippet};
use crate::runtime::{Location, Sym, Value, Vm};

/// How many exceptions of a long chain are shown before its root.
const LINKS: usize = 4;
const MOST_LOCALS: usize = 10;
const GIVEN_LINES: usize = 30;
/// Past these sizes in bytes, a report shows less of each value, and then no more locals.
const ROOMY: usize = 5000;
const CRAMPED: usize = 9000;

struct Page<'a> {
    vm: &'a mut Vm,
    renderer: Renderer,
    style: &'a Style,
    lines: Vec<String>,
    size: usize,
}

/// The report of an exception and its causes.
pub fn render(vm: &mut Vm, exception: &Value, style: &Style) -> String {
    let mut page = Page::new(Renderer::for_exception(vm, exception), vm, style);
    let chain = frames::chain(exception);
    let mut above = Vec::new();
    let mut headline = Vec::new();
    for (position, link) in chain.iter().enumerate() {
        if !style.full && position >= LINKS && position + 1 < chain.len() {
            if position == LINKS {
                let note = format!("… {}", count(chain.len() - LINKS - 1, "more cause"));
                page.extend([String::new(), page.paint(Tone::Quiet, &note)]);
            }
            continue;
        }
        let diagnosis = Diagnosis::of(page.vm, &mut page.renderer, link);
        if position == 0 {
            headline = page.headline(&diagnosis, "");
        }
        page.section(&diagnosis, position > 0, &above);
        above = diagnosis.frames;
    }
    let rows = |line: &String| width(line).div_ceil(style.columns()).max(1);
    if style
        .height
        .is_some_and(|height| page.lines.iter().map(rows).sum::<usize>() >= height)
    {
        page.extend([String::new()]);
        page.extend(headline);
    }
    page.text()
}

/// The list of frames alone, as for the live stack.
pub fn render_frames(vm: &mut Vm, frames: &[TraceFrame], style: &Style) -> String {
    let mut page = Page::new(Renderer::new(vm, frames), vm, style);
    page.stack(frames, 0, style.selected, false);
    page.text()
}

/// The source around the frame at a position, `context` lines either way.
pub fn render_source(
    vm: &mut Vm,
    frames: &[TraceFrame],
    position: usize,
    context: i32,
    style: &Style,
) -> String {
    let mut page = Page::new(Renderer::new(vm, frames), vm, style);
    if let Some(place) = frames
        .get(position)
        .and_then(|frame| frame.location.as_ref())
    {
        page.extend(snippet::excerpt(
            place,
            context,
            &page.renderer.secrets,
            style,
        ));
    }
    page.text()
}

/// Some lines of a place's source, with the secrets of these frames hidden.
pub fn render_lines(
    vm: &mut Vm,
    frames: &[TraceFrame],
    place: &Location,
    lines: std::ops::RangeInclusive<i32>,
    style: &Style,
) -> String {
    let mut page = Page::new(Renderer::new(vm, frames), vm, style);
    page.extend(snippet::excerpt_of(
        place,
        lines,
        &page.renderer.secrets,
        style,
    ));
    page.text()
}

/// Whether `text` holds `name` as a whole word.
fn mentions(text: &[u8], name: Sym) -> bool {
    let mut words =
        text.split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric() && *byte != b'_');
    words.any(|word| word == name.bytes())
}

/// The locals worth showing: those that hold something, and those that a block takes from a frame that is not listed.
pub(super) fn telling_locals(frame: &TraceFrame, outer_frames: &[TraceFrame]) -> Vec<(Sym, Value)> {
    let (Some(env), Some(place)) = (frame.env(), &frame.location) else {
        return Vec::new();
    };
    let arguments = frame.arguments();
    let mut locals = frame.locals();
    locals.retain(|(name, value)| {
        !value.is_nil()
            || arguments
                .iter()
                .any(|argument| argument.name == name.text())
    });
    if frame.is_nested() {
        let body = place.source.slice(env.code().span);
        for name in env
            .local_names()
            .into_iter()
            .take(200)
            .filter(|name| mentions(body, *name))
        {
            let Some((home, slot)) = env.find_local(name) else {
                continue;
            };
            let mut listed = outer_frames
                .iter()
                .take(50)
                .filter_map(TraceFrame::env)
                .chain([env]);
            let value = frame.local_at_raise(home, slot);
            if !listed.any(|listed| listed.frame().is_twin_of(home)) && !value.is_nil() {
                locals.push((name, value));
            }
        }
    }
    if locals.len() > MOST_LOCALS {
        let line = place.source.line_text(place.line());
        locals.sort_by_cached_key(|(name, _)| !mentions(&line[..line.len().min(500)], *name));
    }
    locals
}

/// A frame's call, in pieces between which a line may break, and its variables.
struct Entry {
    label: String,
    pieces: Vec<String>,
    variables: Vec<String>,
}

impl<'a> Page<'a> {
    fn new(renderer: Renderer, vm: &'a mut Vm, style: &'a Style) -> Self {
        Self {
            vm,
            renderer,
            style,
            lines: Vec::new(),
            size: 0,
        }
    }

    fn text(self) -> String {
        self.lines.iter().flat_map(|line| [line, "\n"]).collect()
    }

    fn extend(&mut self, lines: impl IntoIterator<Item = String>) {
        self.lines.extend(lines);
    }

    fn paint(&self, tone: Tone, text: &str) -> String {
        tone.paint(text, self.style.colour)
    }

    /// In a terminal, a line of prose breaks between its words.
    fn wrapped(&self, line: &str) -> Vec<String> {
        match self.style.width {
            Some(columns) if width(line) > columns => fill(line.split(' '), columns),
            _ => vec![line.into()],
        }
    }

    /// The class and the first line of the message.
    fn headline(&self, diagnosis: &Diagnosis, lead: &str) -> Vec<String> {
        let named = format!("{lead}{}", diagnosis.class);
        let said = diagnosis.message.first().map(|first| format!(": {first}"));
        let paint = |line: &String| match line.strip_prefix(&named) {
            Some("") => format!("{lead}{}", self.paint(Tone::Error, &diagnosis.class)),
            Some(rest) => format!(
                "{lead}{}{}",
                self.paint(Tone::Error, &diagnosis.class),
                self.paint(Tone::Strong, rest)
            ),
            None => self.paint(Tone::Strong, line),
        };
        self.wrapped(&format!("{named}{}", said.unwrap_or_default()))
            .iter()
            .map(paint)
            .collect()
    }

    fn section(&mut self, diagnosis: &Diagnosis, is_cause: bool, above: &[TraceFrame]) {
        if is_cause {
            self.extend([String::new()]);
        }
        self.extend(self.headline(diagnosis, if is_cause { "Caused by " } else { "" }));
        for line in diagnosis.message.iter().skip(1) {
            self.extend(self.wrapped(line));
        }
        self.size += diagnosis.message.iter().map(String::len).sum::<usize>();
        if let Some(place) = &diagnosis.place {
            let help = diagnosis.help.as_deref();
            self.extend(snippet::draw(
                place,
                &diagnosis.marks,
                help,
                &self.renderer.secrets,
                self.style,
            ));
        }
        let shown = if self.style.full {
            usize::MAX
        } else {
            GIVEN_LINES
        };
        for line in diagnosis.given_lines.iter().take(shown) {
            self.extend([format!(
                "     {}",
                self.renderer.plain(line.trim_ascii(), 200)
            )]);
        }
        if let Some(more) = diagnosis
            .given_lines
            .len()
            .checked_sub(shown)
            .filter(|more| *more > 0)
        {
            self.extend([format!("     … {}", count(more, "more line"))]);
        }
        let same = |(one, other): &(&TraceFrame, &TraceFrame)| match (one.env(), other.env()) {
            (Some(own), Some(theirs)) => {
                own.same(theirs) && one.captured.site == other.captured.site
            }
            (None, None) => one.captured.base_label() == other.captured.base_label(),
            _ => false,
        };
        let shared = diagnosis
            .frames
            .iter()
            .skip(1)
            .rev()
            .zip(above.iter().rev())
            .take_while(same)
            .count();
        self.stack(
            &diagnosis.frames,
            shared,
            self.style.selected.filter(|_| !is_cause),
            diagnosis.shows_operands,
        );
    }

    fn stack(
        &mut self,
        frames: &[TraceFrame],
        shared: usize,
        selected: Option<usize>,
        shows_operands: bool,
    ) {
        let mut rows = match self.style.full {
            true => (0..frames.len()).map(Row::Frame).collect(),
            false => fold::rows(frames, shared, selected),
        };
        // An operator whose operands stand in the snippet would only say the same again.
        if let [first, second, ..] = frames
            && shows_operands
            && !self.style.full
            && first.origin == Origin::Builtin
            && second.is_users()
            && !first.captured.base_label().starts_with(char::is_alphabetic)
            && matches!(rows.first(), Some(Row::Frame(0)))
        {
            rows.remove(0);
        }
        let digits = frames
            .iter()
            .rev()
            .find_map(|frame| frame.number)
            .unwrap_or(0)
            .to_string()
            .len()
            .max(2);
        let indent = digits + 3;
        let mut last_receiver = None;
        let mut entries = Vec::new();
        for row in &rows {
            if let Row::Frame(at) = *row {
                entries.push((
                    at,
                    self.entry(&frames[at], &frames[at + 1..], indent, &mut last_receiver),
                ));
            }
        }
        // Places line up just past the widest call that leaves room for its own.
        let ends = entries
            .iter()
            .filter(|(at, _)| frames[*at].number.is_some());
        let place_width = ends
            .clone()
            .map(|(at, _)| width(&frames[*at].place()))
            .filter(|width| *width < 40)
            .max();
        let latest = self
            .style
            .columns()
            .saturating_sub(place_width.unwrap_or(0));
        let ends = ends.map(|(_, entry)| indent + width(&entry.pieces.join(" ")) + 2);
        // In a pipe a long call simply pushes its own place along.
        let ends = ends.filter(|end| *end <= latest || self.style.width.is_some());
        let column = ends.max().map_or(latest, |end| (end + 2).min(latest));
        let mut entries = entries.into_iter();
        for row in rows {
            match row {
                Row::Folded(note) => {
                    let note = clip(
                        &format!("{:>digits$}  {note}", "⋮"),
                        self.style.columns() - 1,
                    );
                    self.extend([format!(" {}", self.paint(Tone::Quiet, &note))]);
                }
                Row::Frame(_) => {
                    let Some((at, entry)) = entries.next() else {
                        continue;
                    };
                    self.frame(&frames[at], &entry, (indent, column), selected);
                }
            }
        }
    }

    /// The room for one value, which shrinks as the report grows.
    fn room(&self, indent: usize) -> usize {
        let room = self.style.columns().saturating_sub(indent + 2);
        match self.size {
            _ if self.style.full => room,
            ..ROOMY => room,
            ROOMY..CRAMPED => room.min(40),
            _ => 0,
        }
    }

    fn variable(&mut self, name: &str, value: &Value, room: usize) -> String {
        let value =
            self.renderer
                .show_named(self.vm, name, value, room.saturating_sub(width(name) + 4));
        format!("{} = {value}", clip(&escape(name), 60))
    }

    fn local(&mut self, frame: &TraceFrame, name: Sym, value: &Value, room: usize) -> String {
        let Some(now) = frame.later_value(name) else {
            return self.variable(&name.text(), value, room);
        };
        let now = self
            .renderer
            .show_named(self.vm, &name.text(), &now, room / 3);
        let left = room.saturating_sub(width(&now) + 7);
        format!("{} (now {now})", self.variable(&name.text(), value, left))
    }

    fn entry(
        &mut self,
        frame: &TraceFrame,
        outer: &[TraceFrame],
        indent: usize,
        last_receiver: &mut Option<Value>,
    ) -> Entry {
        let (label, room, is_builtin) = (
            frame.label(),
            self.room(indent),
            frame.origin == Origin::Builtin,
        );
        let longest_name = frame
            .arguments()
            .iter()
            .map(|argument| argument.name.len() + 3)
            .max()
            .unwrap_or(0);
        let value_room = if is_builtin {
            room / 2
        } else {
            room.saturating_sub(longest_name + 4)
        };
        let mut pieces =
            with_commas(frame.argument_texts(self.vm, &mut self.renderer, value_room, !is_builtin));
        pieces
            .last_mut()
            .into_iter()
            .for_each(|last| last.push(')'));
        match pieces.first_mut() {
            Some(first) => *first = format!("{label}({first}"),
            None => pieces.push(label.clone()),
        }
        let receiver = frame.receiver();
        let is_plain = receiver.same(&self.vm.main())
            || receiver.as_class().is_some() && receiver.ivars().is_empty();
        let mut variables = Vec::new();
        if is_builtin {
            if !is_plain && !frame.is_function() && receiver.as_class().is_none() {
                let left = room
                    .saturating_sub(width(&pieces.join(" ")) + 2)
                    .max(room / 2);
                pieces.push(format!(
                    "on {}",
                    self.renderer.show(self.vm, &receiver, left)
                ));
            }
        } else if room > 0 && (frame.is_users() || self.style.full) {
            if !is_plain
                && !last_receiver
                    .replace(receiver.clone())
                    .is_some_and(|last| last.same(&receiver))
            {
                match receiver.as_class() {
                    Some(_) => {
                        let own = receiver.ivars().into_iter().take(MOST_LOCALS);
                        variables.extend(
                            own.map(|(name, value)| self.variable(&name.text(), &value, room)),
                        );
                    }
                    None => match self.renderer.fixtures.clone() {
                        Some(fixtures) if fixtures.test.same(&receiver) => {
                            variables.extend(fixtures.texts(self.vm, &mut self.renderer, room));
                        }
                        _ => variables.push(self.variable("self", &receiver, room)),
                    },
                }
            }
            let mut locals = telling_locals(frame, outer);
            // At the top level, instance variables belong to an object that says nothing of them.
            if receiver.same(&self.vm.main())
                && !last_receiver
                    .replace(receiver.clone())
                    .is_some_and(|last| last.same(&receiver))
            {
                locals.extend(receiver.ivars());
            }
            let most = if self.style.full {
                usize::MAX
            } else {
                MOST_LOCALS
            };
            variables.extend(
                locals
                    .iter()
                    .take(most)
                    .map(|(name, value)| self.local(frame, *name, value, room)),
            );
            if locals.len() > most {
                variables.push(format!("… {} more", locals.len() - most));
            }
        }
        self.size += pieces
            .iter()
            .chain(&variables)
            .map(|text| text.len() + 8)
            .sum::<usize>()
            + 60;
        Entry {
            label,
            pieces,
            variables,
        }
    }

    fn frame(
        &mut self,
        frame: &TraceFrame,
        entry: &Entry,
        (indent, column): (usize, usize),
        selected: Option<usize>,
    ) {
        let margin = " ".repeat(indent);
        if frame.resumes {
            self.extend([format!(
                "{margin}{}",
                self.paint(Tone::Quiet, "── the error left its fiber or thread ──")
            )]);
        }
        let room = self
            .style
            .width
            .map_or(usize::MAX, |_| self.style.columns() - indent - 4);
        let mut calls = vec![entry.pieces.join(" ")];
        if width(&calls[0]) > room.saturating_add(4) {
            let mut pieces = entry.pieces.clone();
            if width(&pieces[0]) > room && pieces[0].len() > entry.label.len() + 1 {
                let first = pieces[0].split_off(entry.label.len() + 1);
                calls = [pieces.remove(0)]
                    .into_iter()
                    .chain(fill([first].into_iter().chain(pieces), room))
                    .collect();
            } else {
                calls = fill(pieces, room);
            }
            let is_wide = width(&calls[0]) > room + 4;
            let head = wrap(&calls[0], if is_wide { room } else { usize::MAX });
            calls = (head
                .into_iter()
                .chain(calls[1..].iter().map(|call| clip(call, room))))
            .collect();
        }
        let number = frame
            .number
            .map(|number| number.to_string())
            .unwrap_or_default();
        let pointer = if selected.is_some() && frame.number == selected {
            self.paint(Tone::Mark, ">")
        } else {
            " ".into()
        };
        let (mut end, mut label) = (0, &entry.label[..]);
        for (index, call) in calls.iter().enumerate() {
            let (lead, used) = match index {
                0 => (
                    format!(
                        "{pointer}{}  ",
                        self.paint(Tone::Quiet, &format!("{number:>0$}", indent - 3))
                    ),
                    indent,
                ),
                _ => (format!("{margin}    "), indent + 4),
            };
            end = used + width(call);
            // As much of the label as is on this row.
            let length = call.floor_char_boundary(label.len());
            let text = match frame.is_users() {
                true => self.paint(Tone::Strong, &call[..length]) + &call[length..],
                false => self.paint(Tone::Quiet, call),
            };
            label = label.get(length..).unwrap_or_default().trim_start();
            self.extend([lead + &text]);
        }
        let place = frame.place();
        if self.style.width.is_some()
            && frame.number.is_some()
            && width(&place) + 2 > self.style.columns()
        {
            for row in wrap(&place, room + 4) {
                self.extend([format!("{margin}{}", self.paint(Tone::Quiet, &row))]);
            }
        } else if frame.number.is_some() {
            let latest = self
                .style
                .width
                .map_or(usize::MAX, |columns| columns.saturating_sub(width(&place)));
            if end + 2 > latest {
                self.extend([String::new()]);
                end = 0;
            }
            let text = " ".repeat(column.min(latest).saturating_sub(end).max(2))
                + &self.paint(Tone::Quiet, &place);
            self.lines
                .last_mut()
                .into_iter()
                .for_each(|line| *line += &text);
        }
        if let Some(place) = frame
            .location
            .as_ref()
            .filter(|_| self.style.full && frame.number.is_some())
        {
            let narrower = Style {
                width: Some(self.style.columns().saturating_sub(indent)),
                ..*self.style
            };
            let source = snippet::excerpt(place, 0, &self.renderer.secrets, &narrower);
            self.extend(source.iter().map(|line| format!("{margin}{line}")));
        }
        let rows = fill(
            with_commas(entry.variables.clone()),
            self.style.columns().saturating_sub(indent + 2),
        );
        for row in &rows {
            let row = clip(row.strip_suffix(',').unwrap_or(row), room.saturating_add(2));
            self.extend([format!("{margin}  {row}")]);
        }
    }
}
