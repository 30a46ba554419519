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

use std::cell::OnceCell;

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

pub struct Program {
    tree: Tree,
    /// For each alphabet.
    compiled: [OnceCell<Box<Compiled>>; 4],
}

impl Program {
    pub fn parse(source: &[u8], options: u8, encoding: Encoding) -> Result<Self, String> {
        let text = match encoding == Encoding::Utf8 || source.is_ascii() {
            true => String::from_utf8_lossy(source),
            false => Widened::new(source, encoding).text.into(),
        };
        let tree = parser::parse(&text, options, encoding)?;
        if !tree.called.is_empty() && recursion::is_endless(&tree) {
            return Err("never ending recursion".into());
        }
        Ok(Self {
            tree,
            compiled: Default::default(),
        })
    }

    pub fn group_count(&self) -> usize {
        self.tree.group_count
    }

    pub fn names(&self) -> &[(String, Vec<usize>)] {
        &self.tree.names
    }

    pub fn groups_named(&self, name: &[u8]) -> Option<&[usize]> {
        self.tree.groups_named(name)
    }

    pub fn non_ascii(&self) -> NonAscii {
        self.tree.non_ascii
    }

    /// Ruby's `Regexp.linear_time?`.
    pub fn is_linear(&self) -> bool {
        let has_groups_to_leap = |node: &Node| match node {
            Node::Special(Special::Ahead | Special::NotAhead | Special::Atomic, body) => {
                body.any(&Node::records)
            }
            _ => false,
        };
        self.tree.can_be_memoised()
            && !self.tree.reads_groups
            && !self.tree.root.any(&has_groups_to_leap)
    }
}
