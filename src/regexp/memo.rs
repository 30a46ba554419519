//! What the backtracker remembers in order to take linear time.
//!
//! Without calls and absent groups, whether matching can succeed from a choice depends only on its
//! *state*: the instruction, the position, and a *context*, which holds the count of each loop
//! around it and whether that loop's round is still empty. Once both ways from a state have failed,
//! it fails at once ever after, in later attempts too. The states are linear in the text, and so is
//! the search.
//!
//! Within an atomic group or a look-around, "failed" means that the group's `Cut` was not reached.
//! A state from which it was reached is remembered with the position there, and leaps to it the
//! next time. Without that, `(?=a*)` would read the rest of the text again from each character.
//!
//! If the pattern has a back-reference or a condition, the context also holds the groups that these
//! read. The states are then no longer linear in the text, but they are polynomial.

use rustc_hash::FxHashMap;

use super::code::{Address, Register};

/// Past this, a table starts afresh. Forgetting costs time and changes no result.
const MAX_ENTRIES: usize = 7 << 20;
/// The same for contexts with groups, in the words that they hold.
const MAX_CONTEXT_WORDS: usize = 4 << 20;

#[derive(Clone, Copy)]
pub struct Loop {
    /// The register after it holds where the round began.
    pub counter: Register,
    /// How many values the counter can have, if it is used.
    pub counts: Option<u32>,
    pub may_be_empty: bool,
}

/// What is known of a `MemoSplit` before the search.
pub struct Point {
    pub loops: Vec<Loop>,
    /// Within an atomic group or a look-around: its `Cut`, if a state may leap there.
    pub cut: Option<Option<Address>>,
}

impl Point {
    /// `None` if it is too large to tell from others.
    pub fn context(&self, registers: &[u32], at: u32) -> Option<u32> {
        self.loops.iter().try_fold(0u32, |mut context, own| {
            let counter = own.counter as usize;
            if let Some(counts) = own.counts {
                context = context
                    .checked_mul(counts)?
                    .checked_add(registers[counter])?;
            }
            if own.may_be_empty {
                context = context.checked_mul(2)? + u32::from(registers[counter + 1] == at);
            }
            Some(context)
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State {
    pub address: Address,
    pub context: u32,
    pub at: u32,
}

/// Both tables are sparse, so a search pays only for the part of the text that it reads.
#[derive(Default)]
pub struct Memo {
    /// One bit for each of 64 positions in a row.
    failures: FxHashMap<State, u64>,
    leaps: FxHashMap<State, u32>,
    contexts: FxHashMap<Box<[u32]>, u32>,
    /// No number is given twice, since states outlive a table that starts afresh.
    last_context: u32,
}

impl Memo {
    /// The number that stands for a context of many words, unless the numbers have run out.
    pub fn number(&mut self, context: &[u32]) -> Option<u32> {
        if let Some(&number) = self.contexts.get(context) {
            return Some(number);
        }
        if self.contexts.len() * context.len() >= MAX_CONTEXT_WORDS {
            self.contexts.clear();
        }
        self.last_context = self.last_context.checked_add(1)?;
        self.contexts.insert(context.into(), self.last_context);
        Some(self.last_context)
    }

    pub fn has_failed(&self, state: State) -> bool {
        let word = self.failures.get(&State {
            at: state.at / 64,
            ..state
        });
        word.is_some_and(|word| word >> (state.at % 64) & 1 != 0)
    }

    pub fn add_failure(&mut self, state: State) {
        if self.failures.len() >= MAX_ENTRIES {
            self.failures.clear();
        }
        *self
            .failures
            .entry(State {
                at: state.at / 64,
                ..state
            })
            .or_default() |= 1 << (state.at % 64);
    }

    pub fn leap(&self, state: State) -> Option<u32> {
        self.leaps.get(&state).copied()
    }

    pub fn add_leap(&mut self, state: State, end: u32) {
        if self.leaps.len() >= MAX_ENTRIES {
            self.leaps.clear();
        }
        self.leaps.insert(state, end);
    }
}
