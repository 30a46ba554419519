//! The regexp engine, which knows nothing of Ruby's objects.
//!
//! A source is parsed at once, to find its errors and its groups. It is compiled when it first meets
//! a subject, and only for that subject's alphabet: most subjects are ASCII, which compiles far
//! faster than UTF-8 does.

mod escapes;
mod matcher;
mod parser;
mod sets;
mod translate;
mod tree;
mod walker;
mod widen;

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use crate::text::Encoding;
use matcher::Matcher;
use tree::{Anchor, Node, Special, Tree};
use walker::Walker;

pub use tree::NonAscii;
pub use widen::Widened;

pub const IGNORECASE: u8 = 1;
pub const EXTENDED: u8 = 2;
pub const MULTILINE: u8 = 4;

/// How often `Program::find` backtracks before it gives up.
pub const USUAL_BACKTRACKS: usize = 1 << 20;

/// Compiling costs as much as many short searches, so this many are walked first, within these bounds.
const WALKS_BEFORE_COMPILING: u8 = 4;
const SHORT_SUBJECT: usize = 128;
const SHORT_WALK: usize = 512;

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

#[derive(Clone)]
pub enum Fault {
    OutOfBacktracks,
    /// With the message of a RegexpError.
    Refused(String),
    Unsupported(&'static str),
}

type PerAlphabet = [OnceCell<Result<Matcher, Fault>>; 4];

pub struct Program {
    tree: Rc<Tree>,
    matchers: PerAlphabet,
    /// An automaton's `^` also matches after a final newline, where Ruby's does not. These backtrackers
    /// decide the few matches that may have relied on that.
    line_start_referees: Option<Box<PerAlphabet>>,
    has_inner_line_start: bool,
    walks_left: Cell<u8>,
}

impl Program {
    pub fn parse(source: &[u8], options: u8, encoding: Encoding) -> Result<Self, String> {
        let text = match encoding == Encoding::Utf8 || source.is_ascii() {
            true => String::from_utf8_lossy(source),
            false => Widened::new(source, encoding).text.into(),
        };
        let tree = Rc::new(parser::parse(&text, options, encoding)?);
        let is_line_start = |node: &Node| matches!(node, Node::Anchor(Anchor::LineStart));
        let has_line_start = tree.root.any(&is_line_start);
        Ok(Self {
            matchers: PerAlphabet::default(),
            walks_left: Cell::new(WALKS_BEFORE_COMPILING),
            line_start_referees: has_line_start.then(Box::default),
            has_inner_line_start: has_line_start && tree.root.has_inner(&is_line_start),
            tree,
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
        !self.tree.root.any(&|node| match node {
            Node::Backreference { .. } | Node::Call(_) | Node::Special(Special::Absent, _) => true,
            Node::Special(Special::Atomic, _) => false,
            Node::Special(_, body) => body.any(&|node| matches!(node, Node::Capture(..))),
            _ => false,
        })
    }

    #[inline]
    pub fn find(
        &self,
        text: &[u8],
        alphabet: Alphabet,
        query: Query,
        found: &mut Found,
    ) -> Result<bool, Fault> {
        if self.walks_left.get() > 0
            && let Some(is_found) = self.try_walking(text, alphabet, query, found)
        {
            return Ok(is_found);
        }
        let matcher = self.matchers[alphabet as usize]
            .get_or_init(|| Matcher::new(&self.tree, alphabet, USUAL_BACKTRACKS))
            .as_ref()
            .map_err(Fault::clone)?;
        match (&self.line_start_referees, matcher) {
            (Some(referees), Matcher::Automaton(_)) if text.ends_with(b"\n") => {
                let before = found.whole.clone();
                if !matcher.find(text, query, found)? {
                    return Ok(false);
                } else if found.whole.end < text.len()
                    || !self.has_inner_line_start && !found.whole.is_empty()
                {
                    return Ok(true);
                }
                let query = Query {
                    from: std::mem::replace(&mut found.whole, before).start,
                    ..query
                };
                let build = || Ok(Matcher::backtracker(&self.tree, alphabet, USUAL_BACKTRACKS));
                found.groups.clear();
                referees[alphabet as usize]
                    .get_or_init(build)
                    .as_ref()
                    .map_err(Fault::clone)?
                    .find(text, query, found)
            }
            _ => matcher.find(text, query, found),
        }
    }

    #[cold]
    fn try_walking(
        &self,
        text: &[u8],
        alphabet: Alphabet,
        query: Query,
        found: &mut Found,
    ) -> Option<bool> {
        let walks_left = self.walks_left.replace(0);
        // Matchers differ on a loop whose body can be empty, and a pattern must always answer alike.
        let may_loop_in_place = self.tree.root.any(&|node| match node {
            Node::Repeat { body, most, .. } => *most != Some(1) && body.width().unwrap_or(0) == 0,
            _ => false,
        });
        if alphabet != Alphabet::Ascii || text.len() > SHORT_SUBJECT || may_loop_in_place {
            return None;
        }
        let whole = Walker::new(&self.tree, alphabet, SHORT_WALK)
            .find(text, query, &mut found.groups)
            .ok()?;
        if !query.with_groups {
            found.groups.clear();
        }
        self.walks_left.set(walks_left - 1);
        Some(whole.map(|whole| found.whole = whole).is_some())
    }

    /// `find` again, after it ran out of backtracks.
    pub fn find_harder(
        &self,
        text: &[u8],
        alphabet: Alphabet,
        query: Query,
        backtracks: usize,
        found: &mut Found,
    ) -> Result<bool, Fault> {
        Matcher::backtracker(&self.tree, alphabet, backtracks).find(text, query, found)
    }
}
