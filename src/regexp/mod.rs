//! The regexp engine, which knows nothing of Ruby's objects.
//!
//! A source is parsed at once, to find its errors and its groups. It is compiled when it first meets
//! a subject, and only for that subject's alphabet: most subjects are ASCII, where a set is a few
//! words of bits. Compiling is one walk of the tree, so a pattern that is used once costs little.
//!
//! One backtracker, `machine`, says what every pattern means. It keeps its choices on the heap, and
//! counts its steps. Every so many it hands the search back as `Halt::Paused`, so that the caller
//! can look at the clock, serve signals and run other threads before it resumes.
//!
//! The instructions come with the bytes at which each can succeed (`code`, `pairs`), so most choices
//! that would fail are never made. Two more things save time. None of this may change a result, and
//! `tests` holds it to that.
//!
//! - A search that has taken more steps than its instructions times the bytes that it has read must
//!   be repeating itself. It goes on with code that remembers its failures (`memo`), in linear time.
//! - A pattern that has spent long on unanchored searches gets a DFA (`automaton`), if it is of the
//!   kind to which a DFA gives the same meaning. Groups always come from the backtracker.

mod automaton;
mod class;
mod code;
mod compiler;
mod escapes;
mod folding;
mod machine;
mod memo;
mod pairs;
mod parser;
mod recursion;
mod searching;
mod sets;
#[cfg(test)]
mod tests;
mod tree;
mod widen;

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use crate::text::Encoding;
use searching::Compiled;
use tree::{Node, Special, Tree};

pub use searching::Halt;
pub use tree::NonAscii;
pub use widen::Widened;

pub const IGNORECASE: u8 = 1;
pub const EXTENDED: u8 = 2;
pub const MULTILINE: u8 = 4;

/// Byte offsets.
pub type Span = std::ops::Range<usize>;

/// The characters that a subject can hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alphabet {
    Ascii,
    Utf8,
    Binary,
    Latin1,
}

impl Alphabet {
    fn last_char(self) -> char {
        match self {
            Self::Ascii => '\x7f',
            Self::Utf8 => char::MAX,
            Self::Binary | Self::Latin1 => '\u{ff}',
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Query {
    pub from: usize,
    /// Whether the match must start at `from`.
    pub anchored: bool,
    /// Where `\G` matches, if not at `from`.
    pub search_start: Option<usize>,
    pub with_groups: bool,
    /// Whether a time limit applies, which keeps out the DFA, as that never pauses.
    pub is_timed: bool,
}

/// Where a search matched. Using one for many searches saves allocating.
#[derive(Clone, Default)]
pub struct Found {
    pub whole: Span,
    /// From group 1 on; empty if they were not asked for.
    pub groups: Vec<Option<Span>>,
}

impl Found {
    pub fn group(&self, number: usize) -> Option<Span> {
        match number {
            0 => Some(self.whole.clone()),
            _ => self.groups.get(number - 1)?.clone(),
        }
    }

    /// Of the groups that share a name, the last that matched, or else the last.
    pub fn choose(&self, numbers: &[usize]) -> usize {
        let matched = numbers
            .iter()
            .rfind(|&&number| self.group(number).is_some());
        matched.or(numbers.last()).copied().unwrap_or(0)
    }
}

thread_local! {
    /// The trees that were parsed last. A tree is many times the size of its source and most patterns of a library
    /// are never used, so an older one is parsed again if it is needed.
    static RECENT_TREES: RefCell<VecDeque<Rc<Tree>>> = const { RefCell::new(VecDeque::new()) };
}
const TREES_KEPT: usize = 16;

fn parse_tree(text: &str, options: u8, encoding: Encoding) -> Result<Rc<Tree>, String> {
    let tree = Rc::new(parser::parse(text, options, encoding)?);
    RECENT_TREES.with_borrow_mut(|trees| {
        trees.truncate(TREES_KEPT - 1);
        trees.push_front(tree.clone());
    });
    Ok(tree)
}

pub struct Program {
    source: (Box<str>, u8, Encoding),
    tree: RefCell<Weak<Tree>>,
    group_count: usize,
    names: Box<[(String, Vec<usize>)]>,
    non_ascii: NonAscii,
    may_be_empty: bool,
    /// For each alphabet.
    compiled: [OnceCell<Box<Compiled>>; 4],
}

impl Program {
    pub fn parse(source: &[u8], options: u8, encoding: Encoding) -> Result<Self, String> {
        let text = match encoding == Encoding::Utf8 || source.is_ascii() {
            true => String::from_utf8_lossy(source),
            false => Widened::new(source, encoding).text.into(),
        };
        let tree = parse_tree(&text, options, encoding)?;
        if !tree.called.is_empty() && recursion::is_endless(&tree) {
            return Err("never ending recursion".into());
        }
        Ok(Self {
            source: (text.into(), options, encoding),
            tree: RefCell::new(Rc::downgrade(&tree)),
            group_count: tree.group_count,
            names: tree.names.as_slice().into(),
            non_ascii: tree.non_ascii,
            may_be_empty: tree.may_be_empty,
            compiled: Default::default(),
        })
    }

    fn tree(&self) -> Rc<Tree> {
        let known = self.tree.borrow().upgrade();
        known.unwrap_or_else(|| {
            let (text, options, encoding) = &self.source;
            let tree = parse_tree(text, *options, *encoding).expect("it has been parsed before");
            self.tree.replace(Rc::downgrade(&tree));
            tree
        })
    }

    pub fn group_count(&self) -> usize {
        self.group_count
    }

    pub fn names(&self) -> &[(String, Vec<usize>)] {
        &self.names
    }

    pub fn groups_named(&self, name: &[u8]) -> Option<&[usize]> {
        tree::groups_named(&self.names, name)
    }

    pub fn non_ascii(&self) -> NonAscii {
        self.non_ascii
    }

    /// Ruby's `Regexp.linear_time?`.
    pub fn is_linear(&self) -> bool {
        let has_groups_to_leap = |node: &Node| match node {
            Node::Special(Special::Ahead | Special::NotAhead | Special::Atomic, body) => {
                body.any(&Node::records)
            }
            _ => false,
        };
        let tree = self.tree();
        tree.can_be_memoised() && !tree.reads_groups && !tree.root.any(&has_groups_to_leap)
    }
}
