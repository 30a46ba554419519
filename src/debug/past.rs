//! Moving through the recording, and looking at a moment of it.
//!
//! A *moment* is the position of a step in the journal. Moving only picks one, and changes nothing. To see the values
//! of a moment, the process forks, the copy undoes the journal down to it, and the copy is then thrown away. So no
//! code runs twice, the program's other threads never see the past, and nothing that is typed there can reach the
//! present.

use std::cell::Cell;
use std::fs::File;
use std::io::{IsTerminal, Read, Write};
use std::os::fd::{AsFd, AsRawFd};

use rustc_hash::FxHashSet;

use super::goals::is_written_in;
use super::timeline::{Timeline, VisitId};
use crate::os::{self, children, descriptor, system};
use crate::runtime::journal::{self, Change, Entry};
use crate::runtime::{
    Backtrace, CodeKind, Core, Env, Location, MAIN_EXECUTION, Result, Static, Value, Vm,
};
use crate::syntax::Span;

/// In a copy: the moment to which it has gone back.
static REWOUND_TO: Static<Cell<Option<u64>>> = Static::new(Cell::new(None));

pub fn is_copy() -> bool {
    REWOUND_TO.get().is_some()
}

/// The position in the journal up to which the heap stands.
pub fn now() -> u64 {
    REWOUND_TO.get().unwrap_or_else(journal::position)
}

/// The position at which an error was raised, if that is recorded.
pub fn moment_of(error: &Value) -> Option<u64> {
    journal::read(|log| {
        let mut entries = log.newest_first();
        let raise = entries.find(|it| matches!(it.1, Entry::Raise(own) if own.same(error)));
        raise.map(|(position, ..)| position)
    })
}

#[derive(Clone, Copy)]
struct Step {
    position: u64,
    visit: VisitId,
    span: Span,
    thread: u32,
}

/// Reads the rest of a timeline. Gives the thread that ran a moment, or else the running one, and its steps from the
/// oldest.
fn steps_of_thread(timeline: &mut Timeline, moment: Option<u64>) -> (u32, Vec<Step>) {
    let (mut thread, mut steps) = (journal::thread(), Vec::new());
    while let Some(sighting) = timeline.next() {
        let position = sighting.position;
        if moment == Some(position) {
            thread = timeline.thread;
        }
        if let (
            Entry::Step {
                is_programs: true,
                span,
                ..
            },
            Some(visit),
        ) = (sighting.entry, sighting.visit)
        {
            steps.push(Step {
                position,
                visit,
                span,
                thread: timeline.thread,
            });
        }
    }
    steps.retain(|step| step.thread == thread);
    steps.reverse();
    (thread, steps)
}

/// What is recorded of the running thread.
pub struct Extent {
    pub steps: usize,
    pub start: Option<Location>,
    /// Whether nothing has been dropped.
    pub is_whole: bool,
}

pub fn extent(vm: &Vm) -> Extent {
    journal::read(|log| {
        let mut timeline = Timeline::new(vm, log);
        let (_, steps) = steps_of_thread(&mut timeline, None);
        Extent {
            steps: steps.len(),
            start: steps.first().map(|step| Location {
                source: timeline.code(step.visit).source.clone(),
                span: step.span,
            }),
            is_whole: log.is_whole(),
        }
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stride {
    /// To the nearest line.
    Line,
    /// To the nearest line of the frame, of a block written in it, or of a caller.
    Over,
    /// To the nearest line of a caller.
    Out,
}

/// Where the program really stands.
#[derive(Clone)]
pub struct Present {
    pub position: u64,
    /// The frame, if it stands at the start of a line. That line's step is then the present itself.
    pub at_line_of: Option<Env>,
}

pub struct Move {
    /// A moment, or the present.
    pub from: Option<u64>,
    /// The frame that the stride is measured in.
    pub frame: Option<Env>,
    /// Whether that frame is in the middle of a line, from which it has called more of the user's code.
    pub is_calling: bool,
    pub stride: Stride,
    pub is_backwards: bool,
    pub count: usize,
}

pub enum Arrival {
    Present,
    /// With the frames of that moment, and what has cut the move short.
    Moment(u64, Backtrace, Option<Limit>),
    Nowhere(Limit),
}

/// Why a move can go no further back.
#[derive(Clone, Copy)]
pub enum Limit {
    /// The first recorded line of the running thread.
    Start,
    StartOfOtherThread,
    NoCaller,
    /// The frame was called before the recording begins.
    OldCall,
}

fn is_within_stride(timeline: &Timeline, stride: Stride, frame: VisitId) -> impl Fn(&Step) -> bool {
    // A caller is met before what it calls, so this is in descending order.
    let stack: Vec<_> = timeline.stack(frame).collect();
    let own = timeline.code(frame);
    move |step| {
        let code = timeline.code(step.visit);
        let is_on_stack = stack.binary_search_by(|it| step.visit.cmp(it)).is_ok();
        let is_later_block = || {
            let line_of = |span: Span| code.source.line_of(span.start);
            code.kind == CodeKind::Block
                && is_written_in(code, own)
                && line_of(step.span) > line_of(code.span)
                && timeline.stack(step.visit).any(|it| it == frame)
        };
        let is_same_block = || {
            code.kind == CodeKind::Block
                && std::ptr::eq(code, own)
                && timeline.stack(step.visit).nth(1) == stack.get(1).copied()
        };
        match stride {
            Stride::Line => true,
            Stride::Over => is_on_stack || is_later_block() || is_same_block(),
            Stride::Out => is_on_stack && step.visit != frame,
        }
    }
}

pub fn travel(vm: &Vm, present: &Present, way: &Move) -> Arrival {
    journal::read(|log| {
        let mut timeline = Timeline::new(vm, log);
        let (thread, mut steps) = steps_of_thread(&mut timeline, way.from);
        steps.retain(|step| step.position < present.position);
        if let Some(env) = &present.at_line_of {
            steps.pop_if(|step| timeline.is_of(step.visit, env));
        }
        let from = way.from.unwrap_or(u64::MAX);
        let start = steps.partition_point(|step| step.position < from);
        let (mut at, mut frame) = (
            start,
            way.frame.as_ref().and_then(|it| timeline.visit_of(it)),
        );
        if way.is_calling && way.is_backwards && way.stride == Stride::Over {
            at = (0..at)
                .rfind(|index| Some(steps[*index].visit) == frame)
                .unwrap_or(at);
        }
        let mut limit = None;
        for _ in 0..way.count {
            let is_fit = frame.map(|frame| is_within_stride(&timeline, way.stride, frame));
            let is_fit = |index: &usize| is_fit.as_ref().is_none_or(|it| it(&steps[*index]));
            let found = match way.is_backwards {
                true if way.stride == Stride::Out => (0..at).rfind(is_fit),
                // What called the frame may be a library, or older than the recording.
                true => (0..at).rfind(is_fit).or(at.checked_sub(1)),
                false => (at + 1..steps.len()).find(is_fit),
            };
            match found {
                Some(index) => (at, frame) = (index, Some(steps[index].visit)),
                None if !way.is_backwards => return Arrival::Present,
                None => {
                    let left = frame.filter(|_| way.stride == Stride::Out);
                    limit = Some(match left.map(|frame| timeline.stack(frame).nth(1)) {
                        Some(None) => Limit::NoCaller,
                        Some(Some(_)) => Limit::OldCall,
                        None if thread == journal::thread() => Limit::Start,
                        None => Limit::StartOfOtherThread,
                    });
                    break;
                }
            }
        }
        if let Some(limit) = limit.filter(|_| at == start) {
            return Arrival::Nowhere(limit);
        }
        steps.get(at).map_or(Arrival::Present, |step| {
            let frames = timeline.frames(step.visit, step.span);
            Arrival::Moment(step.position, frames, limit)
        })
    })
}

/// The user's frames at a moment.
pub fn frames_at(vm: &Vm, moment: u64) -> Option<Backtrace> {
    journal::read(|log| {
        let mut timeline = Timeline::new(vm, log);
        let sighting = timeline.find(|it| it.position == moment)?;
        match sighting.entry {
            Entry::Step { span, .. } => Some(timeline.frames(sighting.visit?, span)),
            _ => None,
        }
    })
}

/// Ends the recording, and frees all that it holds.
pub fn forget(vm: &mut Vm) {
    journal::switch(vm, false);
    super::timeline::forget_frames();
}

/// Undoes all that has happened since a moment.
fn rewind(vm: &mut Vm, moment: u64) {
    REWOUND_TO.set(Some(moment));
    journal::read(|log| {
        let mut timeline = Timeline::new(vm, log);
        while let Some(sighting) = timeline.next() {
            if sighting.position <= moment {
                if let Some(visit) = sighting.visit {
                    show_specials(vm, &mut timeline, visit);
                }
                break;
            }
            match (sighting.entry, sighting.visit) {
                (Entry::Local { slot, old, .. }, Some(visit)) => {
                    let env = timeline.env(visit);
                    if slot < env.code().names.len() {
                        env.frame().set_local(slot, old.clone());
                    }
                }
                (entry, _) => entry.undo(vm),
            }
        }
    });
}

/// Lets the running fiber see the `$~` and `$_` that the frames of a moment saw. `timeline` has been read up to it.
fn show_specials(vm: &mut Vm, timeline: &mut Timeline, visit: VisitId) {
    let execution = timeline.execution;
    let frames: Vec<_> = timeline.stack(visit).map(|it| timeline.env(it)).collect();
    let mut known = FxHashSet::from_iter(frames.iter().map(|it| it.value().bits()));
    let mut borrowed = Vec::new();
    for home in frames.iter().map(|it| it.frame().home().env()) {
        if execution != MAIN_EXECUTION && known.insert(home.value().bits()) {
            borrowed.push((home, [None, None]));
        } else if !borrowed.iter().any(|it| it.0.same(&home)) {
            vm.show_specials(&home, home.specials());
        }
    }
    while !borrowed.is_empty()
        && let Some(sighting) = timeline.next()
    {
        if let Entry::Change(Change::BorrowedSpecial(home, index, value)) = sighting.entry
            && timeline.execution == execution
            && let Some((_, values)) = borrowed.iter_mut().find(|it| it.0.same(home))
        {
            values[*index].get_or_insert_with(|| value.clone());
        }
    }
    for (home, values) in borrowed {
        vm.show_specials(&home, values.map(Option::unwrap_or_default));
    }
}

/// Whether the journal still reaches back to a moment. The program's other threads go on adding to it.
pub fn reaches(moment: u64) -> bool {
    journal::read(|log| log.start() <= moment)
}

/// A copy must not move the offset of the program's file, write to its socket, or take its input.
fn cut_off_streams() {
    os::channel::disown_all();
    if !std::io::stdin().is_terminal()
        && let Ok(nothing) = File::open("/dev/null")
    {
        let _ = descriptor::duplicate_onto(nothing.as_raw_fd(), 0);
    }
}

/// Runs `body` in a copy of the process that has gone back to a moment, and gives what it gives. That must fit in a
/// pipe's buffer, and is empty if the copy died.
pub fn visit(vm: &mut Vm, moment: u64, body: impl FnOnce(&mut Vm) -> Vec<u64>) -> Result<Vec<u64>> {
    let (mut reader, mut writer) =
        std::io::pipe().map_err(|error| vm.system_error(error, "", "pipe(2)"))?;
    let child = children::fork_now(vm)?;
    if child == 0 {
        let _ = vm.catch_panic(|vm| {
            super::clear();
            cut_off_streams();
            rewind(vm, moment);
            let reply = body(vm);
            os::flush_all(vm);
            let _ = descriptor::set_nonblocking(writer.as_fd(), true);
            let bytes: Vec<u8> = reply.into_iter().flat_map(u64::to_ne_bytes).collect();
            writer.write_all(&bytes)
        });
        system::exit_at_once(0);
    }
    drop(writer);
    wait_for_copy(vm, child)?;
    // Something that the copy has started may hold the pipe open.
    let _ = descriptor::set_nonblocking(reader.as_fd(), true);
    let mut bytes = Vec::new();
    let _ = reader.read_to_end(&mut bytes);
    let words = bytes.as_chunks().0.iter();
    Ok(words.map(|word| u64::from_ne_bytes(*word)).collect())
}

/// The terminal sends Ctrl-C to the copy too, which tells of it. One that has not ended by the second is killed.
fn wait_for_copy(vm: &mut Vm, child: i32) -> Result<()> {
    let wait = |vm: &mut Vm| children::await_child(vm, child, 0).map(drop);
    let first = wait(vm);
    let result = vm
        .rescue(first, Core::Interrupt)
        .and_then(|outcome| outcome.or_else(|_| wait(vm)));
    if result.is_err()
        && let Some(process) = rustix::process::Pid::from_raw(child)
    {
        let _ = rustix::process::kill_process(process, rustix::process::Signal::KILL);
        let _ = system::wait_for(child, 0);
    }
    result
}
