//! Lines of source as markup: coloured, with their marks, and with secrets hidden.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use bstr::ByteSlice;
use rustc_hash::FxHashMap;

use super::markup::Markup;
use crate::report::secrets::{HIDDEN, Secrets};
use crate::report::snippet::Mark;
use crate::report::text::{clip, escape};
use crate::syntax::{Source, Span, TokenClass, outline};

/// Only this many bytes of a line are shown either side of its first mark.
const REACH: usize = 240;
const LARGEST_COLOURED: usize = 1 << 20;
/// A mark and its label share a colour.
const MARK_TAGS: [&str; 3] = [
    "<mark class=\"m0\">",
    "<mark class=\"m1\">",
    "<mark class=\"m2\">",
];

/// One source, ready to be quoted.
pub struct Listing {
    pub source: Rc<Source>,
    line_starts: Vec<usize>,
    tokens: Vec<(Span, TokenClass)>,
    /// The secrets that no single line gives away.
    hidden: Vec<Range<usize>>,
    /// Those of each line that has been quoted, from the start of the line.
    hidden_in: RefCell<FxHashMap<usize, Vec<Range<usize>>>>,
}

impl Listing {
    pub fn new(source: &Rc<Source>, secrets: &Secrets) -> Self {
        let text = &source.text;
        let tokens = match text.len() {
            ..LARGEST_COLOURED => outline(text, &[]).tokens,
            _ => Vec::new(),
        };
        let mut hidden = secrets.find(text, text.len());
        hidden.retain(|range| text[range.clone()].contains(&b'\n'));
        let after_breaks = memchr::memchr_iter(b'\n', text).map(|at| at + 1);
        Self {
            source: source.clone(),
            line_starts: std::iter::once(0)
                .chain(after_breaks.filter(|start| *start < text.len()))
                .collect(),
            tokens,
            hidden,
            hidden_in: RefCell::default(),
        }
    }

    fn line_at(&self, offset: u32) -> usize {
        let after = |start: &usize| *start <= offset as usize;
        self.line_starts.partition_point(after) - 1
    }

    fn number(&self, line: usize) -> i32 {
        self.source.first_line.wrapping_add(line as i32)
    }

    fn class_at(&self, offset: usize) -> &'static str {
        let index = (self.tokens).partition_point(|(span, _)| span.end as usize <= offset);
        let token = self.tokens.get(index);
        match token.filter(|(span, _)| span.start as usize <= offset) {
            Some((_, TokenClass::Keyword | TokenClass::Interpolation)) => "key",
            Some((_, TokenClass::KeywordValue | TokenClass::Number)) => "num",
            Some((_, TokenClass::Constant | TokenClass::DefinedMethod)) => "name",
            Some((_, TokenClass::Str | TokenClass::Regexp)) => "str",
            Some((_, TokenClass::Symbol | TokenClass::Variable)) => "sym",
            Some((_, TokenClass::Comment)) => "note",
            _ => "",
        }
    }

    /// What is shown for each character of a line, by its offset in the source.
    fn cells(&self, line: usize, focus: Option<u32>, secrets: &Secrets) -> Vec<(usize, String)> {
        let (start, text) = (
            self.line_starts[line],
            self.source.line_text(self.number(line)),
        );
        let focus = focus.map_or(0, |at| (at as usize - start).min(text.len()));
        let near = focus.saturating_sub(REACH)..text.len().min(focus + REACH);
        let search = || secrets.find_in_code(&self.source, self.number(line), text.len());
        let mut hidden_in = self.hidden_in.borrow_mut();
        let in_line = hidden_in.entry(line).or_insert_with(search).iter();
        let mut hidden: Vec<_> = in_line.map(|at| start + at.start..start + at.end).collect();
        let overlaps = |range: &&Range<usize>| range.end > start && range.start < start + near.end;
        hidden.extend(self.hidden.iter().filter(overlaps).cloned());
        let mut cells = Vec::new();
        if near.start > 0 {
            cells.push((start, "…".into()));
        }
        let mut was_hidden = false;
        for (from, to, character) in text[near.clone()].char_indices() {
            let offset = start + near.start + from;
            let is_hidden = hidden.iter().any(|range| range.contains(&offset));
            let shown = match character {
                _ if is_hidden && was_hidden => continue,
                _ if is_hidden => HIDDEN.into(),
                '\t' => "  ".into(),
                _ => escape(&text[near.start + from..near.start + to]),
            };
            was_hidden = is_hidden;
            cells.push((offset, shown));
        }
        if near.end < text.len() {
            cells.push((start + near.end, "…".into()));
        }
        cells
    }

    /// Writes the lines of these marks, which are all in this source, with `context` lines either way.
    pub fn write(&self, out: &mut Markup, marks: &[&Mark], context: usize, secrets: &Secrets) {
        let line_of = |mark: &Mark| self.line_at(mark.location.span.start);
        let around = |mark: &&Mark| {
            let line = line_of(mark);
            line.saturating_sub(context)..self.line_starts.len().min(line + context + 1)
        };
        let mut lines: Vec<usize> = marks.iter().flat_map(around).collect();
        lines.sort_unstable();
        lines.dedup();
        let indent_of = |line: &usize| {
            let text = self.source.line_text(self.number(*line));
            text.iter().position(|byte| *byte != b' ')
        };
        let indent = lines.iter().filter_map(indent_of).min().unwrap_or(0);
        out.tag("<div class=\"source\">\n");
        for (index, &line) in lines.iter().enumerate() {
            if index > 0 && lines[index - 1] + 1 < line {
                out.tag("<div class=\"line\"><span class=\"number\">⋮</span></div>\n");
            }
            let mut own: Vec<&Mark> = marks.to_vec();
            own.retain(|mark| line_of(mark) == line);
            own.sort_by_key(|mark| mark.location.span.start);
            let focus = own.first().map(|mark| mark.location.span.start);
            let mut cells = self.cells(line, focus, secrets);
            let margin = cells.iter().take(indent).take_while(|cell| cell.1 == " ");
            let margin = margin.count();
            cells.drain(..margin);
            out.tag(match own.is_empty() {
                true => "<div class=\"line\">",
                false => "<div class=\"line here\">",
            });
            out.element("span", "number", &self.number(line).to_string());
            self.write_code(out, &cells, &own);
            out.tag("</div>\n");
            write_labels(out, &cells, &own);
        }
        out.tag("</div>\n");
    }

    fn write_code(&self, out: &mut Markup, cells: &[(usize, String)], marks: &[&Mark]) {
        // Of marks within each other, the innermost shows.
        let mark_at = |offset: usize| {
            let range = |index: &usize| marks[*index].location.span.range();
            let covering = (0..marks.len()).filter(|index| range(index).contains(&offset));
            covering.min_by_key(|index| range(index).len())
        };
        out.tag("<code>");
        for stretch in cells.chunk_by(|one, next| mark_at(one.0) == mark_at(next.0)) {
            let mark = mark_at(stretch[0].0);
            out.tag(match mark {
                Some(index) if marks[index].text.is_empty() => "<mark>",
                Some(index) => MARK_TAGS[index % MARK_TAGS.len()],
                None => "",
            });
            for run in stretch.chunk_by(|one, next| self.class_at(one.0) == self.class_at(next.0)) {
                let text: String = run.iter().map(|cell| &cell.1[..]).collect();
                match self.class_at(run[0].0) {
                    "" => out.text(&text),
                    class => out.element("span", class, &text),
                };
            }
            out.tag(mark.map_or("", |_| "</mark>"));
        }
        out.tag("</code>");
    }
}

/// A label repeats the code that it is about, so it reads without colour and however the line wraps.
fn write_labels(out: &mut Markup, cells: &[(usize, String)], marks: &[&Mark]) {
    if marks.iter().all(|mark| mark.text.is_empty()) {
        return;
    }
    out.tag("<dl class=\"labels\">");
    for (index, mark) in marks.iter().enumerate() {
        if mark.text.is_empty() {
            continue;
        }
        let span = mark.location.span.range();
        let code = cells.iter().filter(|cell| span.contains(&cell.0));
        let code: String = code.map(|cell| &cell.1[..]).collect();
        out.tag("<div><dt>").tag(MARK_TAGS[index % MARK_TAGS.len()]);
        out.text(&clip(&code, 48)).tag("</mark></dt>");
        out.element("dd", "", &mark.text).tag("</div>");
    }
    out.tag("</dl>\n");
}
