//! Matches by walking the tree, with nothing to compile. It serves the first searches of a pattern, and
//! the few patterns that `fancy-regex` would get wrong: that unrolls recursion to a fixed depth, has no
//! levels in back-references, and ends an absent group too early.

use std::cell::RefCell;
use std::rc::Rc;

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

use super::sets::Set;
use super::tree::{Anchor, Callee, Node, Special, Tree};
use super::{Alphabet, Fault, Query, Span};

const MAX_PENDING_STEPS: usize = 4 << 20;

pub struct Walker {
    tree: Rc<Tree>,
    alphabet: Alphabet,
    backtracks: usize,
    /// The members of each set that has been tried, by the address of its node.
    members: RefCell<FxHashMap<*const Node, ClassUnicode>>,
}

impl Walker {
    pub fn is_needed_for(tree: &Tree) -> bool {
        let is_search_start = |node: &Node| matches!(node, Node::Anchor(Anchor::SearchStart));
        tree.root.has_inner(&is_search_start)
            || tree.root.any(&|node| {
                match node {
            Node::Call(_)
            | Node::Special(Special::Absent, _)
            | Node::Backreference { level: Some(_), .. } => true,
            Node::Capture(own, body) => body.any(
                &|node| matches!(node, Node::Backreference { groups, .. } if groups.contains(own)),
            ),
            _ => false,
        }
            })
    }

    pub fn new(tree: &Rc<Tree>, alphabet: Alphabet, backtracks: usize) -> Self {
        Self {
            tree: tree.clone(),
            alphabet,
            backtracks,
            members: RefCell::default(),
        }
    }

    pub fn find(
        &self,
        text: &[u8],
        query: Query,
        groups: &mut Vec<Option<Span>>,
    ) -> Result<Option<Span>, Fault> {
        let mut bodies = vec![&self.tree.root];
        self.tree.root.collect_captures(&mut bodies);
        let mut walk = Walk::new(
            self,
            &bodies,
            text,
            query.search_start.unwrap_or(query.from),
            self.backtracks,
        );
        let mut start = query.from;
        loop {
            walk.begin(&self.tree.root, start);
            if let Some(end) = walk.next_end()? {
                groups.clear();
                groups.extend((1..=self.tree.group_count).map(|group| walk.captured(group, None)));
                return Ok(Some(
                    walk.captured(0, None)
                        .map_or(start, |kept| kept.start.min(end))..end,
                ));
            }
            match walk.char_at(start) {
                Some((_, length)) if !query.anchored => start += length,
                _ => return Ok(None),
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Step<'a> {
    Match(&'a Node),
    Sequence(&'a [Node]),
    Choice(&'a [Node]),
    /// The branches of a look-behind, each tried from its own width back.
    ChoiceBehind(&'a [Node]),
    Close {
        group: usize,
        start: usize,
    },
    /// A repeat has gone round `count` times, the last of them from `start`.
    Repeated {
        repeat: &'a Node,
        count: u32,
        start: usize,
    },
    /// Forgets all but so many alternatives, and may go back to a position.
    Commit {
        alternatives: usize,
        rewind: Option<usize>,
    },
    Return,
    Fail,
}

/// The index of the next step in `Walk::steps`; `None` when the match is complete.
type Link = Option<usize>;

/// All that backtracking restores.
#[derive(Clone, Copy, Default)]
struct State {
    position: usize,
    next: Link,
    /// How many calls are open.
    level: i64,
}

/// What a group held at a level of recursion; `None` from its opening on. Group 0 records `\K`.
struct Capture {
    group: usize,
    span: Option<Span>,
    level: i64,
}

struct Walk<'a> {
    walker: &'a Walker,
    /// The whole pattern, then each group.
    bodies: &'a [&'a Node],
    text: &'a [u8],
    search_start: usize,
    backtracks_left: usize,
    state: State,
    steps: Vec<(Step<'a>, Link)>,
    captures: Vec<Capture>,
    /// Each with how many steps and captures there were.
    alternatives: Vec<(State, usize, usize)>,
}

impl<'a> Walk<'a> {
    fn new(
        walker: &'a Walker,
        bodies: &'a [&'a Node],
        text: &'a [u8],
        search_start: usize,
        backtracks_left: usize,
    ) -> Self {
        let (steps, captures, alternatives) = Default::default();
        Self {
            walker,
            bodies,
            text,
            search_start,
            backtracks_left,
            state: State::default(),
            steps,
            captures,
            alternatives,
        }
    }

    fn begin(&mut self, node: &'a Node, position: usize) {
        self.steps.clear();
        self.captures.clear();
        self.alternatives.clear();
        self.state = State {
            position,
            ..State::default()
        };
        self.offer(&[Step::Match(node)]);
    }

    /// Where the next way of matching ends.
    fn next_end(&mut self) -> Result<Option<usize>, Fault> {
        while let Some((state, steps, captures)) = self.alternatives.pop() {
            self.state = state;
            self.steps.truncate(steps);
            self.captures.truncate(captures);
            self.backtracks_left = self
                .backtracks_left
                .checked_sub(1)
                .ok_or(Fault::OutOfBacktracks)?;
            loop {
                let Some(index) = self.state.next else {
                    return Ok(Some(self.state.position));
                };
                if self.steps.len() > MAX_PENDING_STEPS {
                    let is_stuck =
                        self.state.level as usize > 2 * self.text.len() + self.bodies.len();
                    return Err(Fault::Refused(
                        if is_stuck {
                            "never ending recursion"
                        } else {
                            "match-stack limit over"
                        }
                        .into(),
                    ));
                }
                let step;
                (step, self.state.next) = self.steps[index];
                if !self.take(step)? {
                    break;
                }
            }
        }
        Ok(None)
    }

    /// Puts steps ahead of all the others.
    fn plan(&mut self, steps: &[Step<'a>]) {
        for &step in steps.iter().rev() {
            self.steps.push((step, self.state.next));
            self.state.next = Some(self.steps.len() - 1);
        }
    }

    /// Plans steps only for the case that what follows now fails.
    fn offer(&mut self, steps: &[Step<'a>]) {
        let next = self.state.next;
        self.plan(steps);
        self.alternatives
            .push((self.state, self.steps.len(), self.captures.len()));
        self.state.next = next;
    }

    fn take(&mut self, step: Step<'a>) -> Result<bool, Fault> {
        let position = self.state.position;
        match step {
            Step::Match(node) => return self.enter(node),
            Step::Sequence([]) => {}
            Step::Sequence([first, rest @ ..]) => {
                self.plan(&[Step::Match(first), Step::Sequence(rest)])
            }
            Step::Fail | Step::Choice([]) | Step::ChoiceBehind([]) => return Ok(false),
            Step::Choice([first, rest @ ..]) => {
                self.offer(&[Step::Choice(rest)]);
                self.plan(&[Step::Match(first)]);
            }
            Step::ChoiceBehind([first, rest @ ..]) => {
                self.offer(&[Step::ChoiceBehind(rest)]);
                self.plan(&[Step::Match(first)]);
                let back = (0..first.width().unwrap_or(0))
                    .try_fold(position, |at, _| Some(at - self.char_before(at)?.1));
                return Ok(back.map(|back| self.state.position = back).is_some());
            }
            Step::Close { group, start } => self.record(group, Some(start..position)),
            Step::Repeated {
                repeat,
                count,
                start,
            } => self.repeat(repeat, count, start == position),
            Step::Commit {
                alternatives,
                rewind,
            } => {
                self.alternatives.truncate(alternatives);
                self.state.position = rewind.unwrap_or(position);
            }
            Step::Return => self.state.level -= 1,
        }
        Ok(true)
    }

    fn enter(&mut self, node: &'a Node) -> Result<bool, Fault> {
        let position = self.state.position;
        match node {
            Node::Char { .. } | Node::Set { .. } => {
                let found = self
                    .char_at(position)
                    .filter(|&(char, _)| self.accepts(node, char));
                return Ok(found
                    .map(|(_, length)| self.state.position += length)
                    .is_some());
            }
            Node::Sequence(nodes) => self.plan(&[Step::Sequence(nodes)]),
            Node::Choice(nodes) => self.plan(&[Step::Choice(nodes)]),
            Node::Capture(group, body) => {
                self.record(*group, None);
                self.plan(&[
                    Step::Match(body),
                    Step::Close {
                        group: *group,
                        start: position,
                    },
                ]);
            }
            Node::Repeat { .. } => self.repeat(node, 0, false),
            Node::Special(Special::Absent, body) => return self.absent(body),
            Node::Special(special, body) => self.special(*special, body),
            Node::Anchor(Anchor::Keep) => self.record(0, Some(position..position)),
            Node::Anchor(anchor) => return Ok(self.holds(*anchor)),
            Node::Backreference {
                groups,
                level,
                fold,
            } => {
                let level = level.map(|level| self.state.level.saturating_add(level));
                let end = groups
                    .iter()
                    .rev()
                    .find_map(|&group| self.repetition_end(self.captured(group, level)?, *fold));
                return Ok(end.map(|end| self.state.position = end).is_some());
            }
            Node::Call(callee) => {
                let group = match callee {
                    Callee::Number(group) => *group,
                    Callee::Name(name) => self
                        .walker
                        .tree
                        .groups_named(name.as_bytes())
                        .map_or(0, |groups| groups[0]),
                };
                self.state.level += 1;
                self.plan(&[Step::Match(self.bodies[group]), Step::Return]);
            }
            Node::Condition { group, yes, no } => {
                self.plan(&[Step::Match(if self.captured(*group, None).is_some() {
                    yes
                } else {
                    no
                })]);
            }
        }
        Ok(true)
    }

    fn repeat(&mut self, repeat: &'a Node, count: u32, was_empty: bool) {
        let Node::Repeat {
            body,
            least,
            most,
            lazy,
        } = repeat
        else {
            return;
        };
        let again = [
            Step::Match(body),
            Step::Repeated {
                repeat,
                count: count + 1,
                start: self.state.position,
            },
        ];
        if count < *least {
            self.plan(&again);
        } else if !was_empty && Some(count) != *most {
            let (first, second) = if *lazy {
                (&[][..], &again[..])
            } else {
                (&again[..], &[][..])
            };
            self.offer(second);
            self.plan(first);
        }
    }

    fn special(&mut self, special: Special, body: &'a Node) {
        let rewind = (special != Special::Atomic).then_some(self.state.position);
        let commit = Step::Commit {
            alternatives: self.alternatives.len(),
            rewind,
        };
        let attempt = match (special, body) {
            (Special::Behind | Special::NotBehind, Node::Choice(branches)) => {
                Step::ChoiceBehind(branches)
            }
            (Special::Behind | Special::NotBehind, _) => {
                Step::ChoiceBehind(std::slice::from_ref(body))
            }
            _ => Step::Match(body),
        };
        if matches!(special, Special::NotAhead | Special::NotBehind) {
            self.offer(&[]);
            self.plan(&[Step::Fail]);
        }
        self.plan(&[attempt, commit]);
    }

    /// `(?~body)` can end anywhere before the earliest end of a match of `body`, and prefers the latest.
    fn absent(&mut self, body: &'a Node) -> Result<bool, Fault> {
        if body.any(&|node| matches!(node, Node::Call(_))) {
            return Err(Fault::Unsupported(
                "a subexpression call in an absent group",
            ));
        }
        let mut inner = Walk::new(
            self.walker,
            self.bodies,
            self.text,
            self.search_start,
            self.backtracks_left,
        );
        let mut limit = usize::MAX;
        while self.state.position < limit {
            inner.begin(body, self.state.position);
            while let Some(end) = inner.next_end()? {
                limit = limit.min(end);
            }
            if self.state.position < limit {
                self.offer(&[]);
            }
            let Some((_, length)) = self.char_at(self.state.position) else {
                break;
            };
            self.state.position += length;
        }
        self.backtracks_left = inner.backtracks_left;
        Ok(false)
    }

    fn record(&mut self, group: usize, span: Option<Span>) {
        self.captures.push(Capture {
            group,
            span,
            level: self.state.level,
        });
    }

    fn captured(&self, group: usize, level: Option<i64>) -> Option<Span> {
        let is_meant = |capture: &&Capture| {
            capture.group == group && level.is_none_or(|level| level == capture.level)
        };
        self.captures.iter().rfind(is_meant)?.span.clone()
    }

    /// Where the text of `span` ends if it stands again at the position.
    fn repetition_end(&self, mut span: Span, fold: bool) -> Option<usize> {
        let mut end = self.state.position;
        while !span.is_empty() {
            let ((old, old_length), (new, new_length)) =
                (self.char_at(span.start)?, self.char_at(end)?);
            let has_case = fold && (old.is_ascii() || self.walker.alphabet != Alphabet::Binary);
            if old != new && !(has_case && old.to_lowercase().eq(new.to_lowercase())) {
                return None;
            }
            (span.start, end) = (span.start + old_length, end + new_length);
        }
        Some(end)
    }

    fn holds(&self, anchor: Anchor) -> bool {
        let (before, after) = self.text.split_at(self.state.position);
        match anchor {
            Anchor::LineStart => before.is_empty() || before.ends_with(b"\n") && !after.is_empty(),
            Anchor::LineEnd => matches!(after, [] | [b'\n', ..]),
            Anchor::TextStart => before.is_empty(),
            Anchor::TextEnd => after.is_empty(),
            Anchor::LastLineEnd => matches!(after, [] | [b'\n']),
            Anchor::SearchStart => before.len() == self.search_start,
            Anchor::Keep => true,
            Anchor::Boundary { negated, ascii } => {
                let knows_unicode = !ascii && self.walker.alphabet != Alphabet::Binary;
                let is_word = |found: Option<(char, usize)>| {
                    found.is_some_and(|(char, _)| {
                        (knows_unicode || char.is_ascii()) && regex_syntax::is_word_character(char)
                    })
                };
                (is_word(self.char_before(before.len())) == is_word(self.char_at(before.len())))
                    == negated
            }
        }
    }

    fn accepts(&self, node: &Node, found: char) -> bool {
        if let Node::Char { char, fold: false } = node {
            return *char == found;
        }
        let mut members = self.walker.members.borrow_mut();
        let class = members.entry(node).or_insert_with(|| match node {
            Node::Set { set, fold } => set.members(self.walker.alphabet, *fold),
            Node::Char { char, fold } => {
                Set::Range(*char, *char).members(self.walker.alphabet, *fold)
            }
            _ => ClassUnicode::empty(),
        });
        let ranges = class.ranges();
        ranges
            .get(ranges.partition_point(|range| range.end() < found))
            .is_some_and(|range| range.start() <= found)
    }

    /// With its length.
    fn char_at(&self, offset: usize) -> Option<(char, usize)> {
        if self.walker.alphabet != Alphabet::Utf8 {
            return Some(((*self.text.get(offset)?).into(), 1));
        }
        let (char, length) = bstr::decode_utf8(&self.text[offset..]);
        Some((char?, length))
    }

    fn char_before(&self, offset: usize) -> Option<(char, usize)> {
        if self.walker.alphabet != Alphabet::Utf8 {
            return self.char_at(offset.checked_sub(1)?);
        }
        let (char, length) = bstr::decode_last_utf8(&self.text[..offset]);
        Some((char?, length))
    }
}
