//! The ways to run a tree over bytes, from the cheapest to the most general.

use std::cell::RefCell;
use std::rc::Rc;

use fancy_regex::{BytesMode, RegexInput, RegexOptionsBuilder, RuntimeError};
use memchr::memmem::Finder;
use regex_automata::util::primitives::NonMaxUsize;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, meta};

use super::translate::translate;
use super::tree::{Anchor, Node, Tree};
use super::walker::Walker;
use super::{Alphabet, Fault, Found, Query, Span};

const MAX_AUTOMATON_BYTES: usize = 256 << 20;

pub enum Matcher {
    Literal(Box<Finder<'static>>),
    /// One byte of a set, or as many as there are in a row.
    Run {
        members: Box<[bool; 256]>,
        repeats: bool,
    },
    Automaton(Box<Automaton>),
    Backtracker(Box<fancy_regex::Regex>),
    Walker(Box<Walker>),
}

pub struct Automaton {
    regex: meta::Regex,
    scratch: RefCell<(meta::Cache, Vec<Option<NonMaxUsize>>)>,
}

impl Matcher {
    pub fn new(tree: &Rc<Tree>, alphabet: Alphabet, backtracks: usize) -> Result<Self, Fault> {
        if let Some(simple) =
            Self::literal(&tree.root, alphabet).or_else(|| Self::run(&tree.root, alphabet))
        {
            return Ok(simple);
        }
        let needs_backtracking = tree.root.any(&|node| match node {
            Node::Special(..)
            | Node::Backreference { .. }
            | Node::Call(_)
            | Node::Condition { .. } => true,
            Node::Anchor(Anchor::Boundary { .. }) => alphabet == Alphabet::Utf8,
            Node::Anchor(anchor) => matches!(
                anchor,
                Anchor::LastLineEnd | Anchor::SearchStart | Anchor::Keep
            ),
            _ => false,
        });
        if needs_backtracking {
            Ok(Self::backtracker(tree, alphabet, backtracks))
        } else {
            Self::automaton(tree, alphabet)
        }
    }

    fn literal(root: &Node, alphabet: Alphabet) -> Option<Self> {
        let nodes = match root {
            Node::Sequence(nodes) => nodes,
            single => std::slice::from_ref(single),
        };
        let chars = nodes.iter().map(|node| match node {
            Node::Char { char, fold: false } if char.is_ascii() || alphabet == Alphabet::Utf8 => {
                Some(*char)
            }
            _ => None,
        });
        Some(Self::Literal(Box::new(
            Finder::new(&chars.collect::<Option<String>>()?).into_owned(),
        )))
    }

    fn run(root: &Node, alphabet: Alphabet) -> Option<Self> {
        let (single, repeats) = match root {
            Node::Repeat {
                body,
                least: 1,
                most: None,
                lazy: false,
            } => (&**body, true),
            other => (other, false),
        };
        let Node::Set { set, fold } = single else {
            return None;
        };
        let class = set.members(alphabet, *fold);
        if alphabet == Alphabet::Utf8 && !class.is_ascii() {
            return None;
        }
        let mut members = Box::new([false; 256]);
        for range in class.ranges() {
            members[range.start() as usize..=range.end() as usize].fill(true);
        }
        Some(Self::Run { members, repeats })
    }

    fn automaton(tree: &Rc<Tree>, alphabet: Alphabet) -> Result<Self, Fault> {
        let is_utf8 = alphabet == Alphabet::Utf8;
        let regex = meta::Builder::new()
            .syntax(
                syntax::Config::new()
                    .unicode(is_utf8)
                    .utf8(is_utf8)
                    .nest_limit(u32::MAX),
            )
            .configure(
                meta::Config::new()
                    .utf8_empty(is_utf8)
                    .nfa_size_limit(Some(MAX_AUTOMATON_BYTES)),
            )
            .build(&translate(tree, alphabet))
            .map_err(|_| Fault::Refused("too big regexp".into()))?;
        let scratch = RefCell::new((regex.create_cache(), vec![None; (tree.group_count + 1) * 2]));
        Ok(Self::Automaton(Box::new(Automaton { regex, scratch })))
    }

    pub fn backtracker(tree: &Rc<Tree>, alphabet: Alphabet, backtracks: usize) -> Self {
        if Walker::is_needed_for(tree) {
            return Self::walker(tree, alphabet, backtracks);
        }
        let regex = RegexOptionsBuilder::new()
            .oniguruma_mode(true)
            .bytes_mode(if alphabet == Alphabet::Utf8 {
                BytesMode::Unicode
            } else {
                BytesMode::Ascii
            })
            .backtrack_limit(backtracks)
            .allow_input_assertion_overrides(
                tree.root
                    .any(&|node| matches!(node, Node::Anchor(Anchor::SearchStart))),
            )
            .delegate_size_limit(MAX_AUTOMATON_BYTES)
            .build(translate(tree, alphabet));
        // The library has limits of its own, such as on nesting.
        regex.map_or_else(
            |_| Self::walker(tree, alphabet, backtracks),
            |regex| Self::Backtracker(Box::new(regex)),
        )
    }

    fn walker(tree: &Rc<Tree>, alphabet: Alphabet, backtracks: usize) -> Self {
        Self::Walker(Box::new(Walker::new(tree, alphabet, backtracks)))
    }

    /// Fills `found.groups` only if the query asks for them, and leaves `found` alone if nothing
    /// matches. `query.from` must lie within `text`.
    #[inline]
    pub fn find(&self, text: &[u8], query: Query, found: &mut Found) -> Result<bool, Fault> {
        let (from, rest) = (query.from, &text[query.from..]);
        let whole = match self {
            Self::Literal(finder) => {
                let needle = finder.needle();
                let offset = if query.anchored {
                    rest.starts_with(needle).then_some(0)
                } else {
                    finder.find(rest)
                };
                offset.map(|offset| from + offset..from + offset + needle.len())
            }
            Self::Run { members, repeats } => {
                let is_member = |byte: &u8| members[usize::from(*byte)];
                let searched = if query.anchored {
                    &rest[..rest.len().min(1)]
                } else {
                    rest
                };
                searched.iter().position(is_member).map(|offset| {
                    let length = if *repeats {
                        rest[offset..]
                            .iter()
                            .take_while(|byte| is_member(byte))
                            .count()
                    } else {
                        1
                    };
                    from + offset..from + offset + length
                })
            }
            Self::Automaton(automaton) => automaton.find(text, query, &mut found.groups),
            Self::Walker(walker) => walker.find(text, query, &mut found.groups)?,
            Self::Backtracker(regex) => backtrack(regex, text, query, &mut found.groups)?,
        };
        Ok(whole.map(|whole| found.whole = whole).is_some())
    }
}

impl Automaton {
    fn find(&self, text: &[u8], query: Query, groups: &mut Vec<Option<Span>>) -> Option<Span> {
        let anchored = if query.anchored {
            Anchored::Yes
        } else {
            Anchored::No
        };
        let input = Input::new(text).range(query.from..).anchored(anchored);
        let (cache, slots) = &mut *self.scratch.borrow_mut();
        if !query.with_groups || slots.len() == 2 {
            return self
                .regex
                .search_with(cache, &input)
                .map(|found| found.range());
        }
        slots.fill(None);
        self.regex.search_slots_with(cache, &input, slots)?;
        let mut spans = slots
            .chunks_exact(2)
            .map(|ends| Some(ends[0]?.get()..ends[1]?.get()));
        let whole = spans.next()?;
        groups.clear();
        groups.extend(spans);
        whole
    }
}

fn backtrack(
    regex: &fancy_regex::Regex,
    text: &[u8],
    query: Query,
    groups: &mut Vec<Option<Span>>,
) -> Result<Option<Span>, Fault> {
    let mut input = RegexInput::new(text)
        .from_pos(query.from)
        .anchored(query.anchored);
    if query.search_start.is_some_and(|start| start != query.from) {
        input = input.continue_from_previous_match_end(false);
    }
    // `\K` in a look-ahead, or a group entered again, can leave a start past its end.
    let span = |found: fancy_regex::MatchBytes| found.start().min(found.end())..found.end();
    if !query.with_groups || regex.captures_len() == 1 {
        return Ok(regex.find_input(input)?.map(span));
    }
    let Some(captures) = regex.captures_input(input)? else {
        return Ok(None);
    };
    groups.clear();
    groups.extend(
        captures
            .iter()
            .skip(1)
            .map(|group| group.filter(|group| group.end() <= text.len()).map(span)),
    );
    Ok(captures.get(0).map(span))
}

impl From<fancy_regex::Error> for Fault {
    fn from(error: fancy_regex::Error) -> Self {
        use fancy_regex::Error;
        match error {
            Error::RuntimeError(RuntimeError::BacktrackLimitExceeded) => Self::OutOfBacktracks,
            _ => Self::Refused("match-stack limit over".into()),
        }
    }
}
