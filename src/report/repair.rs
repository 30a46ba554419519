//! Finding the cause of a syntax error by mending it.
//!
//! A parser notices a slip late, often many lines on. Here small edits are proposed, likeliest first, and the text is
//! parsed again with each. Only an edit after which the whole text parses is reported, so a file with two slips gets
//! the parser's own account.

use std::time::{Duration, Instant};

use crate::eval::check_syntax;
use crate::syntax::{ParseOptions, Source, Span, SyntaxError, scanner_events};

const PATIENCE: Duration = Duration::from_secs(1);
/// So many edits of a small text are tried however slow the machine is, so that its report is always the same.
const SURE_BYTES: usize = 50_000;
/// How many tokens or lines before the error an edit may be.
const REACH: usize = 6;
/// The keywords that an `end` closes, and those that divide such a body.
const OPENERS: &[&str] = &[
    "do", "def", "class", "module", "begin", "case", "if", "unless", "while", "until", "for",
    "else", "elsif", "when", "in", "rescue", "ensure",
];
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

pub struct Repair {
    /// The text at `edit` is replaced by `insertion`.
    edit: Span,
    insertion: &'static str,
    /// What to point at.
    pub span: Span,
    pub label: String,
    pub help: String,
}

#[derive(Clone, Copy)]
struct Word<'a> {
    span: Span,
    kind: &'static str,
    /// Empty inside a literal, where no spelling means anything.
    text: &'a str,
}

impl Word<'_> {
    fn insert_after(self, insertion: &'static str, label: &str, help: &str) -> Repair {
        let edit = Span {
            start: self.span.end,
            ..self.span
        };
        Repair {
            edit,
            insertion,
            span: self.span,
            label: label.into(),
            help: help.into(),
        }
    }

    fn is_keyword(self, names: &[&str]) -> bool {
        self.kind == "kw" && names.contains(&self.text)
    }
}

/// A line that holds code.
struct Line<'a> {
    indent: u32,
    words: &'a [Word<'a>],
}

impl Line<'_> {
    fn opens(&self) -> bool {
        self.words.iter().any(|word| word.is_keyword(OPENERS))
    }

    fn starts_with(&self, keywords: &[&str]) -> bool {
        self.words[0].is_keyword(keywords)
    }
}

/// The last opener of a kind that these words leave open.
fn unclosed<'a>(words: &[Word<'a>], (opener, closer): (&str, &str)) -> Option<Word<'a>> {
    let mut depth = 0;
    words.iter().copied().rfind(|word| {
        depth += i32::from(word.text == closer) - i32::from(word.text == opener);
        depth < 0
    })
}

pub fn find(source: &Source, error: &SyntaxError) -> Option<Repair> {
    let is_code = |kind: &str| !matches!(kind, "sp" | "nl" | "ignored_nl" | "comment");
    let word = |(span, kind): (Span, &'static str)| {
        let is_literal = kind.starts_with("tstring")
            || kind.starts_with("embexpr")
            || kind.starts_with("regexp");
        let text = std::str::from_utf8(source.slice(span))
            .ok()
            .filter(|_| !is_literal);
        Word {
            span,
            kind,
            text: text.unwrap_or_default(),
        }
    };
    let events = scanner_events(&source.text).into_iter();
    let words: Vec<Word> = events.filter(|(_, kind)| is_code(kind)).map(word).collect();
    let lines: Vec<Line> = words
        .chunk_by(|one, other| source.line_of(one.span.start) == source.line_of(other.span.start))
        .map(|words| Line {
            indent: source.column_of(words[0].span.start),
            words,
        })
        .collect();
    // Both end with what the parser refused, or with what stands before it.
    let read = &words[..words.partition_point(|word| word.span.start <= error.span.start)];
    let line = lines
        .partition_point(|line| line.words[0].span.start <= error.span.start)
        .checked_sub(1)?;

    let (started, mut parsed) = (Instant::now(), 0);
    let has_time = |_: &Repair| {
        parsed += source.text.len();
        parsed < SURE_BYTES || started.elapsed() < PATIENCE
    };
    let mends = |repair: &Repair| {
        let (before, after) = (repair.edit.start as usize, repair.edit.end as usize);
        let text = [
            &source.text[..before],
            repair.insertion.as_bytes(),
            &source.text[after..],
        ]
        .concat();
        check_syntax(
            &Source::new(String::new(), text, 1),
            &ParseOptions::default(),
            |_| (),
        )
        .is_ok()
    };
    let repair = gaps(lines[line].words)
        .chain(lost_dos(&lines, line))
        .chain(lost_closers(&lines, line))
        .chain(lost_commas(read, error.span))
        .chain(extra_ends(&lines, line))
        .take_while(has_time)
        .find(mends)?;
    // Where the parser has blamed the same bracket, it has said all.
    let is_known =
        !repair.insertion.is_empty() && error.labels.iter().any(|label| label.span == repair.span);
    (!is_known).then_some(repair)
}

/// `area (3, 4)`
fn gaps(words: &[Word]) -> impl Iterator<Item = Repair> {
    words.windows(2).filter_map(|pair| {
        let (name, paren) = (pair[0], pair[1]);
        let edit = Span {
            start: name.span.end,
            end: paren.span.start,
        };
        (name.kind == "ident" && paren.text == "(" && edit.start < edit.end).then(|| Repair {
            edit,
            insertion: "",
            span: edit,
            label: "remove this space".into(),
            help: "After a space, parentheses hold one value and not a list of arguments.".into(),
        })
    })
}

/// A line that ends in `|parameters|` or is laid out as the head of a body, and opens nothing.
fn lost_dos(lines: &[Line], error: usize) -> impl Iterator<Item = Repair> {
    (0..=error).rev().filter_map(move |at| {
        let (line, rest) = (&lines[at], &lines[at + 1..]);
        let last = line.words.len() - 1;
        let bar = line.words[..last]
            .iter()
            .rposition(|word| word.text == "|")
            .filter(|_| line.words[last].text == "|");
        let head = line.words[bar.unwrap_or(last + 1).checked_sub(1)?];
        let heads_body = || {
            let below = rest.iter().position(|other| other.indent <= line.indent);
            below.is_some_and(|below| {
                below > 0
                    && rest[below].indent == line.indent
                    && rest[below].starts_with(&["end", "rescue", "ensure"])
            })
        };
        let is_candidate = match bar {
            Some(_) => !matches!(head.text, "do" | "{"),
            None => !line.opens() && heads_body(),
        };
        is_candidate.then(|| {
            head.insert_after(
                " do",
                "`do` is missing after this",
                "The file parses with `do` there.",
            )
        })
    })
}

/// A bracket that its line leaves open, though the next line is no deeper. Or one that the error's line should close.
fn lost_closers(lines: &[Line], error: usize) -> impl Iterator<Item = Repair> {
    let suspects = (0..=error)
        .rev()
        .filter(move |&at| at + 1 >= error || lines[at + 1].indent <= lines[at].indent);
    suspects.flat_map(move |at| {
        BRACKETS.into_iter().flat_map(move |(opener, closer)| {
            let words = lines[at].words;
            let ends = unclosed(words, (opener, closer))
                .into_iter()
                .flat_map(move |open| {
                    let inside = words
                        .iter()
                        .rev()
                        .take_while(move |word| word.span.start >= open.span.start);
                    inside.map(move |word| (open, *word))
                });
            ends.map(move |(open, word)| Repair {
                span: open.span,
                ..word.insert_after(
                    closer,
                    &format!("this `{opener}` lacks a `{closer}`"),
                    &format!("The file parses with a `{closer}` on that line."),
                )
            })
        })
    })
}

/// Two items of a list with only blanks between them. Outside a list, a comma would mend too much.
fn lost_commas(read: &[Word], error: Span) -> impl Iterator<Item = Repair> {
    (0..read.len()).rev().take(REACH).filter_map(move |at| {
        let (word, next) = (read[at], read.get(at + 1));
        let is_gap = next.map_or(word.span.end <= error.start, |next| {
            word.span.end < next.span.start
        });
        let is_listed = next.is_some_and(|next| matches!(next.kind, "label" | "symbeg"))
            || BRACKETS
                .into_iter()
                .any(|pair| unclosed(&read[..=at], pair).is_some())
            || read[..at]
                .iter()
                .rev()
                .take(REACH)
                .any(|word| word.text == "|");
        (is_gap && is_listed).then(|| {
            word.insert_after(
                ",",
                "a comma is missing after this",
                "The file parses with a comma there.",
            )
        })
    })
}

/// An `end` that lines up with another, with nothing opened between them.
fn extra_ends(lines: &[Line], error: usize) -> impl Iterator<Item = Repair> {
    (0..=error)
        .filter(move |&at| lines[at].starts_with(&["end"]))
        .filter_map(move |at| {
            let above = lines[..at].last()?;
            let span = lines[at].words[0].span;
            (above.indent == lines[at].indent
                && above.starts_with(&["end"])
                && above.words.len() == 1)
                .then(|| Repair {
                    edit: span,
                    insertion: "",
                    span,
                    label: "this `end` is one too many".into(),
                    help: "The file parses without it.".into(),
                })
        })
}
