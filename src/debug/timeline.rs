//! Reading the journal from its newest entry, and knowing at each which frames were running.

use std::cell::RefCell;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::runtime::journal::{self, Entry, Kept, Log, Outer};
use crate::runtime::{Backtrace, CapturedFrame, Code, Env, Remains, Static, Vm};
use crate::syntax::Span;

/// The twins that have been made for frames that ended with none, by the position of that end. So a frame of the
/// past is the same object in every reading.
static REVIVED: Static<RefCell<BTreeMap<u64, Env>>> = Static::new(RefCell::new(BTreeMap::new()));

pub fn forget_frames() {
    REVIVED.take();
}

/// One run of some code. It is a position in `Timeline::visits`, which are in the order in which they were met.
pub type VisitId = usize;

enum Variables<'a> {
    Twin(Env),
    Remains {
        remains: Remains<'a>,
        outer: Around<'a>,
        ended_at: u64,
    },
}

#[derive(Clone, Copy)]
enum Around<'a> {
    Nothing,
    Twin(&'a Env),
    Visit(VisitId),
}

struct Visit<'a> {
    variables: Variables<'a>,
    caller: Option<(VisitId, Span)>,
}

/// An entry, with the visit that it names by an address.
pub struct Sighting<'a> {
    pub position: u64,
    pub entry: Entry<'a>,
    pub visit: Option<VisitId>,
}

pub struct Timeline<'a> {
    entries: Box<dyn Iterator<Item = (u64, Entry<'a>)> + 'a>,
    visits: Vec<Visit<'a>>,
    /// By address, the frames that were running at the entry that was read last.
    running: FxHashMap<usize, VisitId>,
    /// The id of the execution that wrote that entry, and the number of its thread.
    pub execution: u64,
    pub thread: u32,
}

impl<'a> Timeline<'a> {
    pub fn new(vm: &Vm, log: &'a Log) -> Self {
        let mut timeline = Self {
            entries: Box::new(log.newest_first()),
            visits: Vec::new(),
            running: FxHashMap::default(),
            execution: vm.execution.id(),
            thread: journal::thread(),
        };
        REVIVED.borrow_mut().retain(|end, _| *end >= log.start());
        let frames: Vec<_> = journal::running_frames(vm).collect();
        for frame in frames.into_iter().rev() {
            let caller = frame.users_caller().map(|it| (it.address(), it.site()));
            timeline.open(frame.address(), Variables::Twin(frame.env()), caller);
        }
        timeline
    }

    fn open(&mut self, address: usize, variables: Variables<'a>, caller: Option<(usize, Span)>) {
        let caller = caller.and_then(|(address, site)| Some((*self.running.get(&address)?, site)));
        self.running.insert(address, self.visits.len());
        self.visits.push(Visit { variables, caller });
    }

    /// How many visits have been met. One that is met later had ended by the entry that was read last.
    pub fn visits_met(&self) -> usize {
        self.visits.len()
    }

    pub fn code(&self, visit: VisitId) -> &Code {
        match &self.visits[visit].variables {
            Variables::Twin(env) => env.code(),
            Variables::Remains { remains, .. } => remains.code,
        }
    }

    /// A visit, its caller, and so on.
    pub fn stack(&self, visit: VisitId) -> impl Iterator<Item = VisitId> {
        std::iter::successors(Some(visit), |it| Some(self.visits[*it].caller?.0))
    }

    pub fn is_of(&self, visit: VisitId, env: &Env) -> bool {
        match &self.visits[visit].variables {
            Variables::Twin(own) => own.same(env),
            Variables::Remains {
                remains, ended_at, ..
            } => {
                std::ptr::eq(remains.code, env.code())
                    && REVIVED
                        .borrow()
                        .get(ended_at)
                        .is_some_and(|it| it.same(env))
            }
        }
    }

    pub fn visit_of(&self, env: &Env) -> Option<VisitId> {
        (0..self.visits.len()).rfind(|visit| self.is_of(*visit, env))
    }

    /// The visit's twin. Its slots are as the visit left them, until the journal is undone.
    pub fn env(&self, visit: VisitId) -> Env {
        match &self.visits[visit].variables {
            Variables::Twin(env) => env.clone(),
            Variables::Remains {
                remains,
                outer,
                ended_at,
            } => {
                if let Some(known) = REVIVED.borrow().get(ended_at) {
                    return known.clone();
                }
                let outer = match *outer {
                    Around::Nothing => None,
                    Around::Twin(env) => Some(env.clone()),
                    Around::Visit(outer) => Some(self.env(outer)),
                };
                let env = remains.revive(outer.as_ref());
                REVIVED.borrow_mut().insert(*ended_at, env.clone());
                env
            }
        }
    }

    /// The user's frames while a visit stood at a statement.
    pub fn frames(&self, visit: VisitId, statement: Span) -> Backtrace {
        let places = std::iter::successors(Some((visit, statement)), |(visit, _)| {
            self.visits[*visit].caller
        });
        let capture = |(visit, site)| CapturedFrame {
            site,
            ..CapturedFrame::of(self.env(visit).frame(), true)
        };
        Backtrace::from_frames(places.map(capture).collect())
    }
}

impl<'a> Iterator for Timeline<'a> {
    type Item = Sighting<'a>;

    fn next(&mut self) -> Option<Sighting<'a>> {
        let (position, entry) = self.entries.next()?;
        let mut visit = None;
        match entry {
            Entry::Step { frame, .. } | Entry::Local { frame, .. } => {
                visit = self.running.get(&frame).copied()
            }
            Entry::Start(frame) => visit = self.running.remove(&frame),
            Entry::Switch(from) => self.execution = from,
            Entry::Thread(from) => self.thread = from,
            Entry::End(ending) => {
                let variables = match ending.kept {
                    Kept::Twin(env) => Variables::Twin(env.clone()),
                    Kept::Remains(remains, outer) => Variables::Remains {
                        remains,
                        outer: match outer {
                            Outer::Twin(env) => Around::Twin(env),
                            Outer::Frame(address) => (self.running.get(&address))
                                .map_or(Around::Nothing, |it| Around::Visit(*it)),
                        },
                        ended_at: position,
                    },
                };
                let caller = Some((ending.caller, ending.call_site));
                self.open(ending.frame, variables, caller);
            }
            _ => {}
        }
        Some(Sighting {
            position,
            entry,
            visit,
        })
    }
}
