//! The instructions of the backtracker, and what is worked out from them before a search.

use std::cell::OnceCell;

use memchr::memmem::Finder;

use super::Alphabet;
use super::class::{ByteSet, Class, Seeker};
use super::memo::Point;
use super::pairs::Pairs;
use super::tree::Anchor;

/// The index of an instruction.
pub type Address = u32;
/// The index of a register. Group `n` starts in register `2n` and ends in the next.
pub type Register = u32;

pub const UNBOUNDED: u32 = u32::MAX;

/// Each takes a walk of the code to make.
const MAX_PAIRS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Appetite {
    Greedy,
    Lazy,
    Possessive,
}

/// An instruction either fails or goes on to the next, unless it says otherwise.
#[derive(Clone, Copy)]
pub enum Op {
    Byte(u8),
    /// A range of `Code::literals`.
    Bytes {
        start: u32,
        end: u32,
    },
    /// One of `Code::folded`, in any case.
    Folded(u32),
    One {
        class: u32,
    },
    /// A repeat of one character.
    Run {
        class: u32,
        least: u32,
        most: u32,
        appetite: Appetite,
    },
    /// A look-ahead of one character.
    Next {
        class: u32,
        negated: bool,
    },
    /// A look-behind of one character.
    Previous {
        class: u32,
        negated: bool,
    },
    Anchor(Anchor),
    /// Moves back by so many characters.
    Back(u32),
    Jump(Address),
    /// Goes to `first`, and to `second` if that fails.
    Split {
        first: Address,
        second: Address,
    },
    /// A `Split` whose outcomes are remembered, with its index in `Code::points`.
    MemoSplit {
        first: Address,
        second: Address,
        point: u32,
    },
    Open(Register),
    Close(Register),
    /// `Close` for a group that can be entered again before it ends, and so has its own `start`.
    CloseFrom {
        group: Register,
        start: Register,
    },
    Store {
        register: Register,
        value: u32,
    },
    StorePosition(Register),
    /// Counts a round. A required one skips the `Split` that follows; one too many takes its way out.
    Count {
        counter: Register,
        least: u32,
        most: u32,
    },
    /// Skips the jump that follows if the round began here, by the register after `counter`, and
    /// was not one of the `least` that are required.
    LeaveIfEmpty {
        counter: Register,
        least: u32,
    },
    /// Notes the height of the stack, and in the next register the position. A look-around says
    /// where matching goes on after it.
    Mark {
        register: Register,
        after: Option<Address>,
    },
    /// Forgets the choices made since the `Mark`, and may return to its position.
    Cut {
        register: Register,
        rewinds: bool,
    },
    /// Lowers a register to the position, in a way that backtracking does not undo, and fails.
    Lower(Register),
    /// Fails unless the position is below a register.
    Below(Register),
    /// One of `Code::references`.
    Backreference(u32),
    /// Goes to `otherwise` unless the group has matched.
    IfSet {
        group: Register,
        otherwise: Address,
    },
    /// Enters the routine of a group.
    Call(u32),
    Return(u32),
    Fail,
    Match,
}

pub struct Reference {
    pub groups: Vec<usize>,
    pub level: Option<i64>,
    pub fold: bool,
}

/// A copy of a group for `\g` to call.
#[derive(Clone, Default)]
pub struct Routine {
    pub entry: Address,
    /// What a call has to save, since the routine may be running already.
    pub registers: std::ops::Range<Register>,
}

pub struct Code {
    pub alphabet: Alphabet,
    pub ops: Vec<Op>,
    /// For each instruction, the bytes at which going on from it is not sure to fail.
    pub firsts: Vec<ByteSet>,
    pub classes: Vec<Class>,
    pub literals: Vec<u8>,
    pub folded: Vec<String>,
    pub references: Vec<Reference>,
    /// By group number; empty without calls.
    pub routines: Vec<Routine>,
    pub points: Vec<Point>,
    pub group_count: usize,
    pub register_count: u32,
    /// Whether what groups hold can decide the match.
    pub reads_groups: bool,
    pub starts: Starts,
    /// An unbounded `Run` that every match starts with. If an attempt fails, so would those from
    /// within that run, which could only go on from the same places.
    pub leading_run: Option<usize>,
    /// By address, for the start and after each lazy `Run`. Only code that is much used has them.
    pub pairs: OnceCell<Box<[Option<Box<Pairs>>]>>,
}

/// How to find the places where a match can start.
pub enum Starts {
    /// Only where the search does.
    Pinned,
    Lines,
    Prefix(Box<Finder<'static>>),
    /// Just after one of these bytes.
    After(Seeker),
    At(Seeker),
}

impl Code {
    /// The first of the registers for calls, which follow those of the groups.
    pub fn call_registers(&self) -> usize {
        2 * (self.group_count + 1)
    }

    pub fn analyse(&mut self) {
        self.find_firsts();
        for (index, op) in self.ops.iter_mut().enumerate() {
            // Giving a character back is no use if what follows cannot start with it.
            if let Op::Run {
                class,
                least,
                most,
                appetite,
            } = op
            {
                let shared = self.classes[*class as usize]
                    .bytes
                    .and(self.firsts[index + 1]);
                if least == most || *appetite == Appetite::Greedy && shared == ByteSet::NONE {
                    *appetite = Appetite::Possessive;
                }
            }
        }
        let is_opening = |op: &&Op| matches!(op, Op::Open(_));
        let lead = self.ops.iter().take_while(is_opening).count();
        let is_run = matches!(
            self.ops[lead],
            Op::Run {
                most: UNBOUNDED,
                appetite: Appetite::Greedy | Appetite::Possessive,
                ..
            }
        );
        self.leading_run = (is_run && (lead == 0 || !self.reads_groups)).then_some(lead);
        let seeker = Seeker::new(match self.alphabet {
            Alphabet::Ascii => self.firsts[0].without(ByteSet::HIGH),
            Alphabet::Utf8 => self.firsts[0].without(ByteSet::CONTINUATIONS),
            _ => self.firsts[0],
        });
        self.starts = match self.ops[lead] {
            Op::Anchor(Anchor::TextStart | Anchor::SearchStart) => Starts::Pinned,
            Op::Anchor(Anchor::LineStart) => Starts::Lines,
            Op::Bytes { start, end } if end - start > 2 => {
                let prefix = &self.literals[start as usize..end as usize];
                Starts::Prefix(Box::new(Finder::new(prefix).into_owned()))
            }
            Op::Previous {
                class,
                negated: false,
            } if matches!(seeker, Seeker::Many(_)) && self.classes[class as usize].is_narrow() => {
                Starts::After(Seeker::new(self.classes[class as usize].bytes))
            }
            _ => Starts::At(seeker),
        };
    }

    pub fn add_pairs(&self) {
        let is_wanted = |address: usize| match address.checked_sub(1) {
            None => matches!(self.starts, Starts::At(Seeker::Many(_))),
            Some(before) => matches!(
                self.ops[before],
                Op::Run {
                    most: UNBOUNDED,
                    appetite: Appetite::Lazy,
                    ..
                }
            ),
        };
        let mut left = MAX_PAIRS;
        let pairs = (0..self.ops.len()).map(|address| {
            left = left.checked_sub(is_wanted(address).then_some(1)?)?;
            Some(Box::new(Pairs::new(self, address)))
        });
        self.pairs.get_or_init(|| pairs.collect());
    }

    #[inline(always)]
    pub fn pairs_at(&self, address: usize) -> Option<&Pairs> {
        self.pairs.get()?[address].as_deref()
    }

    /// The sets only grow, and only a loop can call for another pass.
    fn find_firsts(&mut self) {
        self.firsts = vec![ByteSet::NONE; self.ops.len()];
        let has_loop = self.ops.iter().zip(0..).any(|(op, address)| match *op {
            Op::Jump(target) => target < address,
            Op::Split { first, second } | Op::MemoSplit { first, second, .. } => {
                first.min(second) < address
            }
            _ => false,
        });
        loop {
            let mut has_grown = false;
            for index in (0..self.ops.len()).rev() {
                let first = self.first_of(index);
                has_grown |= first != self.firsts[index];
                self.firsts[index] = first;
            }
            if !(has_grown && has_loop) {
                return;
            }
        }
    }

    fn first_of(&self, index: usize) -> ByteSet {
        let at = |address: Address| self.firsts[address as usize];
        let next = || self.firsts[index + 1];
        let class = |class: u32| &self.classes[class as usize];
        match self.ops[index] {
            Op::Byte(byte) => ByteSet::of(byte),
            Op::Bytes { start, .. } => ByteSet::of(self.literals[start as usize]),
            Op::Folded(index) => {
                let byte = self.folded[index as usize].as_bytes()[0];
                let cases = ByteSet::of(byte).or(ByteSet::of(byte.to_ascii_uppercase()));
                cases.or(ByteSet::HIGH)
            }
            Op::Run {
                class: own,
                least: 0,
                ..
            } => class(own).bytes.or(next()),
            Op::One { class: own } | Op::Run { class: own, .. } => class(own).bytes,
            Op::Next {
                class: own,
                negated: false,
            } => class(own).bytes.and(next()),
            Op::Next { class: own, .. } => next().without(class(own).certain_bytes()),
            Op::Anchor(Anchor::LineEnd | Anchor::LastLineEnd) => ByteSet::of(b'\n').and(next()),
            Op::Anchor(Anchor::TextEnd) | Op::Fail => ByteSet::NONE,
            Op::Jump(target) => at(target),
            Op::Split { first, second } | Op::MemoSplit { first, second, .. } => {
                at(first).or(at(second))
            }
            Op::LeaveIfEmpty { .. } => next().or(self.firsts[index + 2]),
            Op::Mark {
                after: Some(after), ..
            } => next().and(at(after)),
            Op::IfSet { otherwise, .. } => next().or(at(otherwise)),
            Op::Previous { .. }
            | Op::Anchor(_)
            | Op::Open(_)
            | Op::Close(_)
            | Op::CloseFrom { .. }
            | Op::Store { .. }
            | Op::StorePosition(_)
            | Op::Count { .. }
            | Op::Mark { .. }
            | Op::Below(_) => next(),
            // `Cut` and `Lower` have an effect even if what follows them fails.
            Op::Cut { .. }
            | Op::Lower(_)
            | Op::Back(_)
            | Op::Backreference(_)
            | Op::Call(_)
            | Op::Return(_)
            | Op::Match => ByteSet::ALL,
        }
    }

    /// The first place from an offset on that is worth an attempt.
    #[inline]
    pub fn next_start(&self, text: &[u8], mut at: usize) -> Option<usize> {
        let before = match &self.starts {
            Starts::Pinned => return None,
            Starts::Prefix(finder) => return Some(at + finder.find(text.get(at..)?)?),
            Starts::At(seeker) => {
                at += seeker.distance(text.get(at..)?);
                if let Some(pairs) = self.pairs_at(0) {
                    at = pairs.skip(text, at, &ByteSet::ALL);
                    at += seeker.distance(&text[at..]);
                }
                return Some(at);
            }
            Starts::Lines if at == 0 && self.firsts[0].admits(text, 0) => return Some(0),
            Starts::Lines => &Seeker::One(b'\n'),
            Starts::After(seeker) => seeker,
        };
        at = at.max(1);
        loop {
            at += before.distance(text.get(at - 1..)?);
            if self.firsts[0].admits(text, at) {
                return (at <= text.len()).then_some(at);
            }
            at += 1;
        }
    }
}
