//! Choosing the frames to show: libraries, recursion and the middle of a long stack fold to a line.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::frames::{Origin, TraceFrame};
use super::text::count;

/// How many rows a stack keeps at its inner and outer ends when nothing else shortens it.
const KEPT: (usize, usize) = (14, 6);

pub enum Row {
    /// The frame at this position.
    Frame(usize),
    Folded(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fold {
    Library,
    Recursion,
    Length,
    /// The exception above has shown these.
    Shared,
}

/// The rows for a stack. Its last `shared` frames have been shown before, and `selected` is never folded.
pub fn rows(frames: &[TraceFrame], shared: usize, selected: Option<usize>) -> Vec<Row> {
    let mut folds = vec![None; frames.len()];
    fold_libraries(frames, &mut folds);
    fold_recursion(frames, &mut folds);
    if shared > 1 {
        folds[frames.len() - shared..].fill(Some(Fold::Shared));
    }
    let shown: Vec<usize> = (0..frames.len())
        .filter(|&at| folds[at].is_none())
        .collect();
    if shown.len() > KEPT.0 + KEPT.1 + 4 {
        folds[shown[KEPT.0]..shown[shown.len() - KEPT.1]].fill(Some(Fold::Length));
    }
    for (fold, frame) in folds.iter_mut().zip(frames) {
        if frame.resumes || selected.is_some() && frame.number == selected {
            *fold = None;
        }
    }
    let mut rows = Vec::new();
    for run in runs(&folds) {
        match folds[run.start] {
            Some(fold) if run.len() > 1 || fold == Fold::Library => {
                rows.push(Row::Folded(describe(&frames[run], fold)))
            }
            _ => rows.extend(run.map(Row::Frame)),
        }
    }
    rows.retain(|row| !matches!(row, Row::Frame(at) if is_inner_working(frames, *at)));
    rows
}

/// A whole stack in stretches, for a page. Those of libraries and of recursion have a note to fold under.
pub fn stretches(frames: &[TraceFrame]) -> Vec<(Range<usize>, Option<String>)> {
    let mut folds = vec![None; frames.len()];
    fold_libraries(frames, &mut folds);
    fold_recursion(frames, &mut folds);
    let stretch = |run: Range<usize>| {
        let note = folds[run.start].map(|fold| describe(&frames[run.clone()], fold));
        (run, note)
    };
    runs(&folds).into_iter().map(stretch).collect()
}

/// Whether a builtin is only the way in which another one does its work. The one that raised stays, if it says more.
fn is_inner_working(frames: &[TraceFrame], at: usize) -> bool {
    let [frame, caller, ..] = &frames[at..] else {
        return false;
    };
    let name = frame.captured.base_label();
    let are_builtins = frame.origin == Origin::Builtin && caller.origin == Origin::Builtin;
    are_builtins
        && !frame.resumes
        && !caller.resumes
        && (at > 0 || name == "initialize" || name == caller.captured.base_label())
}

/// The stretches of equal neighbours.
fn runs<T: PartialEq>(items: &[T]) -> Vec<Range<usize>> {
    let mut start = 0;
    let range = |run: &[T]| {
        start += run.len();
        start - run.len()..start
    };
    items.chunk_by(T::eq).map(range).collect()
}

/// Of a run of library frames, only the call by which the user's code entered it stays.
fn fold_libraries(frames: &[TraceFrame], folds: &mut [Option<Fold>]) {
    let is_users: Vec<bool> = frames.iter().map(TraceFrame::is_users).collect();
    for run in runs(&is_users) {
        let Some(entry) = run
            .clone()
            .rfind(|&at| matches!(frames[at].origin, Origin::Library(_)))
        else {
            continue;
        };
        let end = if run.end == frames.len() {
            run.end
        } else {
            entry
        };
        if frames[run.start..end]
            .iter()
            .any(|frame| frame.number.is_some())
        {
            folds[run.start..end].fill(Some(Fold::Library));
        }
    }
}

/// The first and last calls of each body stay, whatever the pattern in which the bodies call each other.
fn fold_recursion(frames: &[TraceFrame], folds: &mut [Option<Fold>]) {
    let body = |frame: &TraceFrame| {
        frame
            .captured
            .code
            .as_ref()
            .filter(|_| frame.is_users())
            .map(Rc::as_ptr)
    };
    let mut totals = FxHashMap::default();
    frames
        .iter()
        .filter_map(body)
        .for_each(|body| *totals.entry(body).or_insert(0) += 1);
    let kept = if totals.values().filter(|&&total| total > 2).count() > 2 {
        1
    } else {
        2
    };
    let mut seen = FxHashMap::default();
    let mut is_repeat = vec![false; frames.len()];
    // A builtin or a library goes with the user's frame that called it.
    let mut in_repeat = false;
    for (at, frame) in frames.iter().enumerate().rev() {
        if let Some(body) = body(frame) {
            let calls = seen.entry(body).or_insert(0);
            *calls += 1;
            in_repeat = *calls > kept && *calls + kept <= totals[&body];
        }
        is_repeat[at] = in_repeat;
    }
    for run in runs(&is_repeat) {
        if is_repeat[run.start]
            && frames[run.clone()]
                .iter()
                .filter(|frame| frame.is_users())
                .count()
                > 2
        {
            folds[run].fill(Some(Fold::Recursion));
        }
    }
}

/// Up to three distinct names.
fn some_of(names: impl Iterator<Item = String>) -> String {
    let mut distinct = Vec::new();
    for name in names.take(200) {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    let more = if distinct.len() > 3 { ", …" } else { "" };
    distinct.truncate(3);
    distinct.join(", ") + more
}

fn describe(frames: &[TraceFrame], fold: Fold) -> String {
    let numbered = frames.iter().filter(|frame| frame.number.is_some()).count();
    let number = if numbered == 0 {
        frames.len()
    } else {
        numbered
    };
    match fold {
        Fold::Library => {
            let library = |frame: &TraceFrame| match &frame.origin {
                Origin::Library(name) => Some(name.clone()),
                _ => None,
            };
            format!(
                "{} in {}",
                count(number, "frame"),
                some_of(frames.iter().filter_map(library))
            )
        }
        Fold::Recursion => {
            let calls = frames.iter().filter(|frame| frame.is_users());
            let methods = calls.map(|frame| {
                frame
                    .label()
                    .rsplit(" in ")
                    .next()
                    .unwrap_or_default()
                    .to_string()
            });
            format!(
                "{} of recursion through {}",
                count(number, "frame"),
                some_of(methods)
            )
        }
        Fold::Length => format!("{} (--trace=full shows all)", count(number, "more frame")),
        Fold::Shared => format!("{} as above", count(number, "frame")),
    }
}
