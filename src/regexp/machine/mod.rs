//! The backtracker: runs instructions over a text, for a bounded number of steps at a time.
//!
//! One stack on the heap holds both the choices that are left to try and the old value of every
//! register that has been written. Failing pops it, undoing writes, down to the latest choice. So an
//! attempt that fails leaves the registers as it found them, and the next needs no preparation.
//!
//! The machine borrows neither the text nor the code between two calls of `run`. That is what lets
//! Ruby code, other searches included, run while a long search is paused.

mod references;
mod uncommon;

use super::class::{ByteSet, Class};
use super::code::{Address, Appetite, Code, Op, Register, Starts, UNBOUNDED};
use super::memo::{Memo, State};
use super::tree::Anchor;
use super::{Alphabet, Found, Query, Span};

pub use references::CALL_REGISTERS;

/// The value of a register that holds no position.
pub const UNSET: u32 = u32::MAX;

/// A stack that has grown past this many entries is not kept for the next search.
const KEPT_ENTRIES: usize = 4096;

#[derive(Clone, Copy)]
enum Entry {
    Choice {
        address: Address,
        at: u32,
    },
    /// A greedy `Run` that ended `at`, and can give back down to `floor`.
    GiveBack {
        address: Address,
        at: u32,
        floor: u32,
    },
    /// A lazy `Run` that ended `at`, and can take `left` more.
    TakeMore {
        address: Address,
        at: u32,
        left: u32,
    },
    /// A `MemoSplit` that is on its first way.
    OnFirst(State),
    /// A `MemoSplit` that is on its last way.
    OnLast(State),
    Undo {
        register: Register,
        value: u32,
    },
    UndoPair {
        register: Register,
        values: [u32; 2],
    },
}

pub enum Outcome {
    Matched,
    Failed,
    OutOfFuel,
}

#[derive(Default)]
pub struct Machine {
    stack: Vec<Entry>,
    registers: Vec<u32>,
    /// Calls and, for back-references by level, past captures, as linked lists.
    records: Vec<u32>,
    memo: Option<Box<Memo>>,
    pub query: Query,
    keeps_groups: bool,
    address: usize,
    at: usize,
    /// Where this attempt began.
    pub start: usize,
    /// No later attempt need begin before this.
    skip_to: usize,
    /// About the furthest offset that has been read.
    pub reach: usize,
    pub steps: u64,
}

impl Machine {
    /// Prepares a search whose first attempt is at `start`.
    #[inline]
    pub fn begin(&mut self, code: &Code, query: Query, start: usize) {
        self.stack.clear();
        self.registers.clear();
        self.registers.resize(code.register_count as usize, UNSET);
        self.keeps_groups = query.with_groups || code.reads_groups;
        self.query = query;
        self.query.anchored |= matches!(code.starts, Starts::Pinned);
        (self.address, self.at, self.start) = (0, start, start);
        (self.skip_to, self.reach, self.steps) = (0, start, 0);
    }

    /// Starts the current attempt again, with memoised code.
    pub fn begin_remembering(&mut self, code: &Code) {
        let steps = self.steps;
        self.begin(code, self.query, self.start);
        self.steps = steps;
        self.memo = Some(Box::default());
    }

    pub fn is_remembering(&self) -> bool {
        self.memo.is_some()
    }

    pub fn bytes_pending(&self) -> usize {
        size_of_val(&self.stack[..]) + size_of_val(&self.records[..])
    }

    #[inline]
    pub fn is_worth_keeping(&self) -> bool {
        self.memo.is_none()
            && self.stack.capacity() <= KEPT_ENTRIES
            && self.records.capacity() <= KEPT_ENTRIES
    }

    /// After `Outcome::Matched`.
    #[inline]
    pub fn report(&self, code: &Code, found: &mut Found) {
        // `\K` in a look-ahead can leave the start past the end.
        found.whole = match self.registers[0] {
            UNSET => self.start..self.at,
            kept => self.at.min(kept as usize)..self.at,
        };
        if self.query.with_groups {
            found.groups.clear();
            found
                .groups
                .extend((1..=code.group_count).map(|group| self.group(group)));
        }
    }

    #[inline]
    fn group(&self, number: usize) -> Option<Span> {
        let (start, end) = (self.registers[2 * number], self.registers[2 * number + 1]);
        (end != UNSET).then_some(start.min(end) as usize..end as usize)
    }

    #[inline(always)]
    fn set(&mut self, register: Register, value: u32) {
        let value = std::mem::replace(&mut self.registers[register as usize], value);
        self.stack.push(Entry::Undo { register, value });
    }

    #[inline(always)]
    fn set_pair(&mut self, register: Register, new: [u32; 2]) {
        let pair = &mut self.registers[register as usize..register as usize + 2];
        let values = [pair[0], pair[1]];
        pair.copy_from_slice(&new);
        self.stack.push(Entry::UndoPair { register, values });
    }

    /// A step is one instruction, or one byte that an instruction reads in a loop.
    pub fn run(&mut self, code: &Code, text: &[u8], allowance: isize) -> Outcome {
        let (ops, firsts) = (&code.ops[..], &code.firsts[..]);
        let (mut address, mut at, mut fuel) = (self.address, self.at, allowance);
        let outcome = loop {
            if fuel <= 0 {
                break Outcome::OutOfFuel;
            }
            fuel -= 1;
            let here = address;
            address += 1;
            // Where the instruction leaves the position, unless it fails.
            let moved = match ops[here] {
                Op::Byte(byte) => (text.get(at) == Some(&byte)).then_some(at + 1),
                Op::Bytes { start, end } => {
                    let literal = &code.literals[start as usize..end as usize];
                    let same = literal
                        .iter()
                        .zip(&text[at..])
                        .take_while(|(own, found)| own == found)
                        .count();
                    fuel -= same as isize / 8;
                    (same == literal.len()).then_some(at + same)
                }
                Op::One { class } => code.classes[class as usize].step(text, at),
                Op::Run {
                    class,
                    least,
                    most,
                    appetite,
                } => {
                    let class = &code.classes[class as usize];
                    let left = if most == UNBOUNDED {
                        most
                    } else {
                        most - least
                    };
                    fuel -= least as isize;
                    match (0..least).try_fold(at, |at, _| class.step(text, at)) {
                        None => None,
                        Some(floor) if appetite == Appetite::Lazy => {
                            self.take_more(code, class, text, (here, floor, left), &mut fuel)
                        }
                        Some(floor) => {
                            let end = class.run_end(text, floor, left as usize);
                            fuel -= (end - floor) as isize;
                            self.reach = self.reach.max(end);
                            if at == self.start && code.leading_run == Some(here) {
                                self.skip_to = end;
                            }
                            if appetite == Appetite::Possessive {
                                Some(end)
                            } else {
                                self.give_back(code, text, (here, end, floor))
                            }
                        }
                    }
                }
                Op::Next { class, negated } => {
                    (code.classes[class as usize].step(text, at).is_some() != negated).then_some(at)
                }
                Op::Previous { class, negated } => {
                    let start = code.alphabet.step_back(text, at);
                    let end =
                        start.and_then(|start| code.classes[class as usize].step(text, start));
                    (end.is_some() != negated).then_some(at)
                }
                Op::Anchor(anchor) => self.holds(anchor, code.alphabet, text, at).then_some(at),
                Op::Jump(target) => {
                    address = target as usize;
                    continue;
                }
                Op::Split { first, second } => {
                    address = second as usize;
                    if firsts[first as usize].admits(text, at) {
                        if firsts[address].admits(text, at) {
                            self.stack.push(Entry::Choice {
                                address: second,
                                at: at as u32,
                            });
                        }
                        address = first as usize;
                    }
                    continue;
                }
                Op::Open(group) => {
                    if self.keeps_groups {
                        self.set_pair(group, [at as u32, UNSET]);
                    }
                    continue;
                }
                Op::Close(group) => {
                    if self.keeps_groups {
                        self.set(group + 1, at as u32);
                    }
                    continue;
                }
                Op::Match => break Outcome::Matched,
                _ => {
                    let (next, cost) = self.step_rarely(code, text, here, at);
                    fuel -= cost as isize;
                    next.map(|(next, at)| {
                        address = next;
                        at
                    })
                }
            };
            if let Some(moved) = moved {
                at = moved;
            } else if let Some(next) = self.backtrack(code, text, &mut fuel) {
                (address, at) = next;
            } else if !self.query.anchored
                && let Some(start) = code.next_start(text, self.skip_to.max(self.start + 1))
            {
                (address, at, self.start) = (0, start, start);
            } else {
                break Outcome::Failed;
            }
        };
        (self.address, self.at, self.reach) = (address, at, self.reach.max(at));
        self.steps += (allowance - fuel) as u64;
        outcome
    }

    /// The address and the position of the latest choice, with the registers as they were then.
    #[inline(always)]
    fn backtrack(&mut self, code: &Code, text: &[u8], fuel: &mut isize) -> Option<(usize, usize)> {
        loop {
            let (run, end) = match self.stack.pop()? {
                Entry::Choice { address, at } => return Some((address as usize, at as usize)),
                Entry::GiveBack { address, at, floor } => {
                    let state = (address as usize, at as usize - 1, floor as usize);
                    (address, self.give_back(code, text, state))
                }
                Entry::TakeMore { address, at, left } => {
                    let Op::Run { class, .. } = code.ops[address as usize] else {
                        continue;
                    };
                    let class = &code.classes[class as usize];
                    let Some(at) = class.step(text, at as usize) else {
                        continue;
                    };
                    (
                        address,
                        self.take_more(code, class, text, (address as usize, at, left - 1), fuel),
                    )
                }
                Entry::OnFirst(state) => {
                    let Op::MemoSplit { second, .. } = code.ops[state.address as usize] else {
                        continue;
                    };
                    self.stack.push(Entry::OnLast(state));
                    return Some((second as usize, state.at as usize));
                }
                Entry::OnLast(state) => {
                    self.memo.as_mut()?.add_failure(state);
                    continue;
                }
                Entry::Undo { register, value } => {
                    self.registers[register as usize] = value;
                    continue;
                }
                Entry::UndoPair { register, values } => {
                    self.registers[register as usize..register as usize + 2]
                        .copy_from_slice(&values);
                    continue;
                }
            };
            if let Some(end) = end {
                return Some((run as usize + 1, end));
            }
        }
    }

    /// The last end of a greedy `Run`, from `at` down to `floor`, at which what follows can start.
    #[inline(always)]
    fn give_back(
        &mut self,
        code: &Code,
        text: &[u8],
        (run, mut at, floor): (usize, usize, usize),
    ) -> Option<usize> {
        let (next, is_utf8) = (&code.firsts[run + 1], code.alphabet == Alphabet::Utf8);
        while at > floor {
            let fits = text.get(at).is_none_or(|&byte| {
                next.contains(byte) && !(is_utf8 && ByteSet::CONTINUATIONS.contains(byte))
            });
            if fits {
                self.stack.push(Entry::GiveBack {
                    address: run as Address,
                    at: at as u32,
                    floor: floor as u32,
                });
                return Some(at);
            }
            at -= 1;
        }
        next.admits(text, floor).then_some(floor)
    }

    /// The first end of a lazy `Run`, from `at` on, at which what follows can start.
    #[inline(always)]
    fn take_more(
        &mut self,
        code: &Code,
        class: &Class,
        text: &[u8],
        (run, mut at, mut left): (usize, usize, u32),
        fuel: &mut isize,
    ) -> Option<usize> {
        if let Some(pairs) = code.pairs_at(run + 1)
            && text
                .get(at)
                .is_some_and(|&byte| !ByteSet::CONTINUATIONS.contains(byte))
        {
            let end = pairs.skip(text, at, &class.certain_bytes());
            *fuel -= (end - at) as isize;
            (at, self.reach) = (end, self.reach.max(end));
        }
        while !code.firsts[run + 1].admits(text, at) {
            left = left.checked_sub(1)?;
            *fuel -= 1;
            self.reach = self.reach.max(at);
            at = class.step(text, at)?;
        }
        if left > 0 {
            self.stack.push(Entry::TakeMore {
                address: run as Address,
                at: at as u32,
                left,
            });
        }
        Some(at)
    }

    #[inline(always)]
    fn holds(&self, anchor: Anchor, alphabet: Alphabet, text: &[u8], at: usize) -> bool {
        match anchor {
            Anchor::LineStart => at == 0 || at < text.len() && text[at - 1] == b'\n',
            Anchor::LineEnd => text.get(at).is_none_or(|&byte| byte == b'\n'),
            Anchor::TextStart => at == 0,
            Anchor::TextEnd => at == text.len(),
            Anchor::LastLineEnd => matches!(text[at..], [] | [b'\n']),
            Anchor::SearchStart => at == self.query.search_start.unwrap_or(self.query.from),
            Anchor::Keep => true,
            Anchor::Boundary { negated, ascii } => {
                let is_word = |at| alphabet.is_word_at(text, at, ascii);
                (alphabet.step_back(text, at).is_some_and(is_word) == is_word(at)) == negated
            }
        }
    }
}
