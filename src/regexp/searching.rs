//! Runs one search: picks the way to do it, and decides when to pause and when to remember.

use std::cell::{Cell, OnceCell, RefCell};

use super::automaton::Automaton;
use super::class::ByteSet;
use super::code::{Code, Starts};
use super::compiler::compile;
use super::machine::{Machine, Outcome, UNSET};
use super::{Alphabet, Found, Program, Query};

/// The steps between two looks at how a search is doing, and between two pauses.
const SLICE: isize = 1 << 13;
const STEPS_PER_PAUSE: u64 = 1 << 17;

const MAX_PENDING_BYTES: usize = 1 << 30;

/// Making the filters on pairs of bytes costs about as much as this many steps.
const STEPS_BEFORE_PAIRS: u64 = 1 << 11;

/// Building a DFA costs about as much as this many steps, and starting it as much as a few.
const STEPS_BEFORE_AUTOMATON: u64 = 1 << 18;
const STEPS_TO_START_AUTOMATON: u64 = 24;
/// The DFA cannot pause, so it is given no more text than it reads in a fraction of a second.
const MAX_AUTOMATON_TEXT: usize = 32 << 20;

/// To remember groups is dear, and gains nothing in the many searches that take quadratic or cubic
/// time without repeating themselves.
fn steps_before_groups(bytes_read: u64) -> u64 {
    (1 << 20) + bytes_read.saturating_pow(3) / 4
}

thread_local! {
    /// The machine of the last search, whose memory the next one uses.
    static SPARE: Cell<Option<Box<Machine>>> = const { Cell::new(None) };
}

/// Why a search gave no answer.
pub enum Halt {
    /// It is taking long, and can go on by `Program::resume`.
    Paused(Paused),
    /// With the message of a RegexpError.
    Refused(&'static str),
}

pub struct Paused(Box<Machine>);

impl Paused {
    pub fn steps(&self) -> u64 {
        self.0.steps
    }
}

/// A pattern as it is for one alphabet.
pub struct Compiled {
    code: Code,
    memoised: OnceCell<Box<Code>>,
    steps: Cell<u64>,
    /// The steps that a DFA would have saved.
    wasted: Cell<u64>,
    /// Set once a DFA has been tried; it holds `None` if there can be none, or it gave up.
    automaton: OnceCell<RefCell<Option<Box<Automaton>>>>,
}

impl Program {
    #[inline]
    fn compiled(&self, alphabet: Alphabet) -> &Compiled {
        self.compiled[alphabet as usize].get_or_init(|| {
            Box::new(Compiled {
                code: compile(&self.tree(), alphabet, false),
                memoised: OnceCell::new(),
                steps: Cell::new(0),
                wasted: Cell::new(0),
                automaton: OnceCell::new(),
            })
        })
    }

    /// Fills `found.groups` only if the query asks for them, and leaves `found` alone if nothing
    /// matches. `query.from` must lie within `text`.
    #[inline]
    pub fn find(
        &self,
        text: &[u8],
        alphabet: Alphabet,
        query: Query,
        found: &mut Found,
    ) -> Result<bool, Halt> {
        let compiled = self.compiled(alphabet);
        if !query.anchored && !matches!(compiled.code.starts, Starts::Pinned) {
            self.find_anywhere(compiled, text, query, found)
        } else if compiled.code.firsts[0].admits(text, query.from) {
            self.backtrack(compiled, text, query, query.from, found)
        } else {
            Ok(false)
        }
    }

    #[cfg(test)]
    pub fn hasten_automaton(&self, alphabet: Alphabet) {
        self.compiled(alphabet).wasted.set(STEPS_BEFORE_AUTOMATON);
    }

    /// Goes on with a search, which must be given the same text.
    pub fn resume(
        &self,
        paused: Paused,
        text: &[u8],
        alphabet: Alphabet,
        found: &mut Found,
    ) -> Result<bool, Halt> {
        self.drive(self.compiled(alphabet), paused.0, text, found)
    }

    fn find_anywhere(
        &self,
        compiled: &Compiled,
        text: &[u8],
        query: Query,
        found: &mut Found,
    ) -> Result<bool, Halt> {
        let is_within_character = compiled.code.alphabet == Alphabet::Utf8
            && text
                .get(query.from)
                .is_some_and(|&byte| ByteSet::CONTINUATIONS.contains(byte));
        if is_within_character {
            return self.backtrack(compiled, text, query, query.from, found);
        }
        let Some(mut start) = compiled.code.next_start(text, query.from) else {
            return Ok(false);
        };
        if start == text.len() && !self.may_be_empty {
            return Ok(false);
        }
        if compiled.wasted.get() >= STEPS_BEFORE_AUTOMATON
            && text.len() - start <= MAX_AUTOMATON_TEXT
            && !query.is_timed
        {
            let build = || RefCell::new(Automaton::new(&self.tree(), &compiled.code).map(Box::new));
            let mut slot = compiled.automaton.get_or_init(build).borrow_mut();
            if let Some(automaton) = &mut *slot {
                match automaton.find(text, start) {
                    Ok(None) => return Ok(false),
                    Ok(Some(whole))
                        if query.with_groups && self.group_count > 0
                            || automaton.has_line_start && whole.end == text.len() =>
                    {
                        start = whole.start
                    }
                    Ok(Some(whole)) => {
                        found.whole = whole;
                        found.groups.clear();
                        return Ok(true);
                    }
                    Err(_) => *slot = None,
                }
            }
        }
        self.backtrack(compiled, text, query, start, found)
    }

    fn backtrack(
        &self,
        compiled: &Compiled,
        text: &[u8],
        query: Query,
        start: usize,
        found: &mut Found,
    ) -> Result<bool, Halt> {
        if text.len() >= UNSET as usize {
            return Err(Halt::Refused("too long text"));
        }
        let mut machine = SPARE.take().unwrap_or_default();
        machine.begin(&compiled.code, query, start);
        self.drive(compiled, machine, text, found)
    }

    #[inline(always)]
    fn drive(
        &self,
        compiled: &Compiled,
        mut machine: Box<Machine>,
        text: &[u8],
        found: &mut Found,
    ) -> Result<bool, Halt> {
        let pause_at = machine.steps + STEPS_PER_PAUSE;
        let is_found = loop {
            let code = match compiled.memoised.get() {
                Some(memoised) if machine.is_remembering() => memoised,
                _ => &compiled.code,
            };
            match machine.run(code, text, SLICE) {
                Outcome::Matched => break true,
                Outcome::Failed => break false,
                Outcome::OutOfFuel => self.review(compiled, &mut machine)?,
            }
            if machine.steps >= pause_at {
                return Err(Halt::Paused(Paused(machine)));
            }
        };
        if is_found {
            machine.report(&compiled.code, found);
        }
        if compiled.steps.get() < STEPS_BEFORE_PAIRS {
            compiled.steps.set(compiled.steps.get() + machine.steps);
            if compiled.steps.get() >= STEPS_BEFORE_PAIRS {
                compiled.code.add_pairs();
            }
        }
        if !machine.query.anchored {
            // The backtracker reads a match no slower than the DFA, which reads it twice.
            let useful = STEPS_TO_START_AUTOMATON
                + if is_found {
                    2 * found.whole.len() as u64
                } else {
                    0
                };
            let wasted = compiled.wasted.get();
            if wasted < STEPS_BEFORE_AUTOMATON {
                compiled
                    .wasted
                    .set((wasted + machine.steps).saturating_sub(useful));
            }
        }
        if machine.is_worth_keeping() {
            SPARE.set(Some(machine));
        }
        Ok(is_found)
    }

    #[cold]
    fn review(&self, compiled: &Compiled, machine: &mut Machine) -> Result<(), Halt> {
        if machine.bytes_pending() > MAX_PENDING_BYTES {
            return Err(Halt::Refused("match-stack limit over"));
        }
        compiled.code.add_pairs();
        let bytes_read = machine.reach.saturating_sub(machine.query.from) + 1;
        let steps_per_byte = machine.steps / bytes_read as u64;
        if steps_per_byte > compiled.code.ops.len() as u64 + 16
            && !machine.is_remembering()
            && let tree = self.tree()
            && steps_per_byte > tree.root.unrolled_size(bytes_read as u64)
            && (!tree.reads_groups || machine.steps > steps_before_groups(bytes_read as u64))
            && tree.can_be_memoised()
        {
            let build = || Box::new(compile(&tree, compiled.code.alphabet, true));
            machine.begin_remembering(compiled.memoised.get_or_init(build));
        }
        Ok(())
    }
}
